//! Rounds one corner with each shape, for a vehicle that cannot turn within a radius of 2.

use ph_planar::{Corner, CornerShape, CornerSize, Error};

fn main() -> Result<(), Error> {
    let corner = Corner::new([0.0, 0.0], [40.0, 0.0], [50.0, 40.0])?;
    println!("A turn of {:.1}°", corner.angle().to_degrees());
    println!("{:<12} {:>8} {:>8} {:>10}", "shape", "leg", "length", "deviation");
    for (name, shape) in [
        ("cubic", CornerShape::Cubic),
        ("quintic", CornerShape::Quintic),
        ("septic", CornerShape::SEPTIC),
        ("septic G3", CornerShape::SepticG3),
        ("spliced", CornerShape::SPLICED_G3),
    ] {
        let rounded = corner.round(shape, CornerSize::Curvature(0.5))?;
        let (leg, length, deviation) = (rounded.leg(), rounded.length(), rounded.deviation());
        println!("{name:<12} {leg:>8.3} {length:>8.3} {deviation:>10.3}");
    }
    Ok(())
}
