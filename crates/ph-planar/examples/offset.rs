//! Offsets a curve for cutters of several radii, and prints one tool path in rational form.

use ph_planar::{Error, Offset, PlanarHermite};

fn main() -> Result<(), Error> {
    let edge = PlanarHermite::new([0.0, 0.0], [40.0, 0.0], [20.0, 15.0], [0.0, 40.0])?.quintic()?;
    let safe = Offset::cusp_free_range(&edge);
    println!("The edge is {:.4} long; offsets in {safe:.4?} have no cusp.", edge.length());
    for radius in [-3.0, 3.0, 15.0] {
        let offset = Offset::new(&edge, radius)?;
        println!(
            "At {radius:>4}: length {:.4}, cusps at t = {:.4?}",
            offset.length(),
            offset.cusps()
        );
    }

    println!("The offset at 3, as control points and weights:");
    let rational = Offset::new(&edge, 3.0)?.to_rational();
    for (point, weight) in rational.control_points().zip(rational.denominator().coefficients()) {
        match point {
            Some(point) => println!("  {point:.4}  {weight:.4}"),
            None => println!("  at infinity"),
        }
    }
    Ok(())
}
