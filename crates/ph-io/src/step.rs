//! NURBS curves as a STEP wireframe: ISO 10303-21, with the schema of AP214.

use std::fmt::Display;
use std::io::{self, Write};

use crate::nurbs::check_weights;
use crate::shop::{ShopUnit, refusal};
use crate::{Nurbs, Unit, Vector};

/// All but the curves. Instance 1 is the unit of length, 2 the set of curves, and the curves start at
/// [`FIRST_FREE`]. There is no date, so that the same curves give the same file.
const PREAMBLE: &str = "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('A wireframe of B-spline curves'),'2;1');
FILE_NAME('curves','',(''),(''),'ph-io','ph-io','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));
ENDSEC;
DATA;
#3=APPLICATION_CONTEXT('core data for automotive mechanical design processes');
#4=APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#3);
#5=PRODUCT_CONTEXT('',#3,'mechanical');
#6=PRODUCT('curves','curves','',(#5));
#7=PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#6));
#8=PRODUCT_DEFINITION_FORMATION('','',#6);
#9=PRODUCT_DEFINITION_CONTEXT('part definition',#3,'design');
#10=PRODUCT_DEFINITION('design','',#8,#9);
#11=PRODUCT_DEFINITION_SHAPE('','',#10);
#12=(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.));
#13=(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT());
#14=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-7),#1,'distance_accuracy_value','');
#15=(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#14))
GLOBAL_UNIT_ASSIGNED_CONTEXT((#1,#12,#13)) REPRESENTATION_CONTEXT('','3D'));
#16=GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION('curves',(#2),#15);
#17=SHAPE_DEFINITION_REPRESENTATION(#11,#16);
";
const MILLIMETRE: &str = "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))";
const INCH: &str = "#1=(CONVERSION_BASED_UNIT('INCH',#19) LENGTH_UNIT() NAMED_UNIT(#20));
#19=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#18);
#20=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);";
const FIRST_FREE: usize = 21;

/// Lists are broken into lines, since some readers limit their length.
const ITEMS_PER_LINE: usize = 8;

/// Writes the curves exactly, as the B-spline curves of one part. Inches stay inches, and any other
/// unit becomes millimetres. Numbers of no unit are taken as millimetres.
///
/// # Errors
///
/// If `out` fails, or, before anything is written, if there is no curve or a weight is not positive.
pub fn write_step<V: Vector>(
    mut out: impl Write,
    curves: &[Nurbs<V>],
    unit: Option<Unit>,
) -> io::Result<()> {
    check_weights("STEP", curves)?;
    if curves.is_empty() {
        return Err(refusal("a STEP wireframe needs at least one curve"));
    }
    let (unit, scale) = ShopUnit::of(unit);
    out.write_all(PREAMBLE.as_bytes())?;
    match unit {
        ShopUnit::Millimetre => writeln!(out, "#1={MILLIMETRE};")?,
        ShopUnit::Inch => writeln!(out, "#18={MILLIMETRE};\n{INCH}")?,
    }
    let (mut next, mut members) = (FIRST_FREE, Vec::new());
    for curve in curves {
        let points = next..next + curve.control_points().len();
        for (id, point) in points.clone().zip(curve.control_points()) {
            let coordinates = (point.to_spatial() * scale).to_array().map(real);
            writeln!(out, "#{id}=CARTESIAN_POINT('',{});", list(coordinates))?;
        }
        writeln!(out, "#{}={};", points.end, spline(curve, &list(points.clone().map(reference))))?;
        members.push(reference(points.end));
        next = points.end + 1;
    }
    writeln!(out, "#2=GEOMETRIC_CURVE_SET('',{});\nENDSEC;\nEND-ISO-10303-21;", list(members))
}

fn spline<V: Vector>(curve: &Nurbs<V>, points: &str) -> String {
    let closed =
        if curve.control_points().first() == curve.control_points().last() { ".T." } else { ".U." };
    let shape = format!("{},{points},.UNSPECIFIED.,{closed},.U.", curve.degree());
    let distinct = || curve.knots().chunk_by(|a, b| a == b);
    let (repeats, values) =
        (list(distinct().map(<[f64]>::len)), list(distinct().map(|same| real(same[0]))));
    let knots = format!("{repeats},\n{values},.UNSPECIFIED.");
    if curve.weights().iter().all(|&weight| weight == 1.0) {
        return format!("B_SPLINE_CURVE_WITH_KNOTS('',{shape},\n{knots})");
    }
    // A rational curve is an instance of several types, which stand in alphabetical order.
    let weights = list(curve.weights().iter().copied().map(real));
    format!(
        "(BOUNDED_CURVE() B_SPLINE_CURVE({shape})\nB_SPLINE_CURVE_WITH_KNOTS({knots})\nCURVE() GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_CURVE({weights})\nREPRESENTATION_ITEM(''))"
    )
}

fn reference(id: usize) -> String {
    format!("#{id}")
}

fn list(items: impl IntoIterator<Item: Display>) -> String {
    let mut text = String::from("(");
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            text += if index % ITEMS_PER_LINE == 0 { ",\n" } else { "," };
        }
        text += &item.to_string();
    }
    text + ")"
}

/// A real always has a point, and a capital before any exponent.
fn real(value: f64) -> String {
    let text = zmij::Buffer::new().format(value + 0.0).to_owned();
    match text.split_once('e') {
        Some((digits, exponent)) if !digits.contains('.') => format!("{digits}.E{exponent}"),
        _ => text.replace('e', "E"),
    }
}
