//! Lengths, transforms and viewports.

use std::str::FromStr;

use ph_spline::glam::DAffine3;
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, Transform, TransformOrigin, ViewBox};

use super::style::Style;
use crate::error::excerpt;
use crate::import::sketch::{Fault, check_regular};
use crate::{DVec2, DVec3, Unit};

const PIXELS_PER_INCH: f64 = 96.0;
/// The size of the default font, in pixels.
const EM: f64 = 16.0;

/// A coordinate system.
#[derive(Clone, Copy)]
pub(super) struct Space {
    /// From its coordinates to millimetres with y up.
    pub map: DAffine3,
    /// The size to which percentages refer.
    viewport: DVec2,
}

impl Space {
    /// The space within the outermost element. The origin is the page's lower left corner, or its
    /// upper left one if it has no size.
    pub fn of_page(root: Node<'_, '_>) -> Result<Self, Fault> {
        let side = |name: &str| -> Result<Option<f64>, Fault> {
            let length = length_of(root, name)?.filter(|length| length.unit != LengthUnit::Percent);
            Ok(length.map(|length| pixels(length, 0.0)))
        };
        let size = match (side("width")?, side("height")?, view_box(root)?) {
            (Some(width), None, Some(view)) => DVec2::new(width, width * view.h / view.w),
            (None, Some(height), Some(view)) => DVec2::new(height * view.w / view.h, height),
            (None, None, Some(view)) => DVec2::new(view.w, view.h),
            (width, height, _) => DVec2::new(width.unwrap_or(0.0), height.unwrap_or(0.0)),
        };
        let scale = Unit::Inch.millimetres() / PIXELS_PER_INCH;
        let map = DAffine3::from_scale(DVec3::new(scale, -scale, 1.0)) * shift(-DVec2::Y * size.y);
        Self { map, viewport: size }.viewed(root, size)
    }

    /// The space within an inner `svg` or a `symbol`, whose size a `use` may set.
    pub fn within(self, node: Node<'_, '_>, user: Option<Node<'_, '_>>) -> Result<Self, Fault> {
        let side = |name: &str, whole: f64| {
            let owner = user.filter(|user| user.has_attribute(name)).unwrap_or(node);
            length_of(owner, name)
                .map(|length| length.map_or(whole, |length| pixels(length, whole)))
        };
        let size = DVec2::new(side("width", self.viewport.x)?, side("height", self.viewport.y)?);
        self.shifted(node)?.viewed(node, size)
    }

    /// The space with its origin at the element's `x` and `y`.
    pub fn shifted(self, node: Node<'_, '_>) -> Result<Self, Fault> {
        Ok(Self { map: self.map * shift(self.point(node, "x", "y")?), ..self })
    }

    /// The space in which the element's `viewBox` fills `size`.
    fn viewed(self, node: Node<'_, '_>, size: DVec2) -> Result<Self, Fault> {
        let Some(view) = view_box(node)? else { return Ok(Self { viewport: size, ..self }) };
        let aspect: AspectRatio = attribute(node, "preserveAspectRatio")?.unwrap_or_default();
        let viewport = DVec2::new(view.w, view.h);
        let stretch = size / viewport;
        let scale = match aspect {
            AspectRatio { align: Align::None, .. } => stretch,
            AspectRatio { slice: true, .. } => DVec2::splat(stretch.max_element()),
            _ => DVec2::splat(stretch.min_element()),
        };
        let corner = (size - viewport * scale) * alignment(aspect.align);
        let fit = shift(corner - DVec2::new(view.x, view.y) * scale)
            * DAffine3::from_scale(scale.extend(1.0));
        check_regular(&fit)?;
        Ok(Self { map: self.map * fit, viewport })
    }

    /// The space after an element's transform.
    pub fn transformed(self, style: &Style<'_>) -> Result<Self, Fault> {
        let Some(text) = style.get("transform").filter(|&text| text != "none") else {
            return Ok(self);
        };
        // CSS writes the units that the attribute implies.
        let Transform { a, b, c, d, e, f } =
            parsed("transform", &text.replace("px", "").replace("deg", ""))?;
        let map = DAffine3::from_cols_array(&[a, b, 0.0, c, d, 0.0, 0.0, 0.0, 1.0, e, f, 0.0]);
        check_regular(&map)?;
        let origin = style.get("transform-origin").map(|text| parsed("transform-origin", text));
        let origin = origin.transpose()?.map_or(DVec2::ZERO, |origin: TransformOrigin| {
            DVec2::new(
                pixels(origin.x_offset, self.viewport.x),
                pixels(origin.y_offset, self.viewport.y),
            )
        });
        Ok(Self { map: self.map * shift(origin) * map * shift(-origin), ..self })
    }

    /// Two attributes that are lengths along x and y, if they are given.
    pub fn lengths(self, node: Node<'_, '_>, x: &str, y: &str) -> Result<[Option<f64>; 2], Fault> {
        let along =
            |name: &str, whole: f64| length_of(node, name).map(|l| l.map(|l| pixels(l, whole)));
        Ok([along(x, self.viewport.x)?, along(y, self.viewport.y)?])
    }

    /// The same, with 0 for one that is missing.
    pub fn point(self, node: Node<'_, '_>, x: &str, y: &str) -> Result<DVec2, Fault> {
        Ok(self.lengths(node, x, y)?.map(Option::unwrap_or_default).into())
    }

    pub fn radius(self, node: Node<'_, '_>) -> Result<f64, Fault> {
        let whole = self.viewport.length() * std::f64::consts::FRAC_1_SQRT_2;
        Ok(length_of(node, "r")?.map_or(0.0, |length| pixels(length, whole)))
    }
}

fn shift(by: DVec2) -> DAffine3 {
    DAffine3::from_translation(by.extend(0.0))
}

/// The share of the spare room that lies before the view, along each axis.
fn alignment(align: Align) -> DVec2 {
    let x = match align {
        Align::XMidYMin | Align::XMidYMid | Align::XMidYMax => 0.5,
        Align::XMaxYMin | Align::XMaxYMid | Align::XMaxYMax => 1.0,
        _ => 0.0,
    };
    let y = match align {
        Align::XMinYMid | Align::XMidYMid | Align::XMaxYMid => 0.5,
        Align::XMinYMax | Align::XMidYMax | Align::XMaxYMax => 1.0,
        _ => 0.0,
    };
    DVec2::new(x, y)
}

/// A length in user units. A percentage is of `whole`.
fn pixels(length: Length, whole: f64) -> f64 {
    let of = |unit: Unit| PIXELS_PER_INCH * unit.millimetres() / Unit::Inch.millimetres();
    length.number
        * match length.unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::Em => EM,
            LengthUnit::Ex => 0.5 * EM,
            LengthUnit::In => PIXELS_PER_INCH,
            LengthUnit::Cm => of(Unit::Centimetre),
            LengthUnit::Mm => of(Unit::Millimetre),
            LengthUnit::Pt => PIXELS_PER_INCH / 72.0,
            LengthUnit::Pc => PIXELS_PER_INCH / 6.0,
            LengthUnit::Percent => whole / 100.0,
        }
}

fn length_of(node: Node<'_, '_>, name: &str) -> Result<Option<Length>, Fault> {
    attribute(node, name)
}

fn view_box(node: Node<'_, '_>) -> Result<Option<ViewBox>, Fault> {
    attribute(node, "viewBox")
}

fn attribute<T: FromStr>(node: Node<'_, '_>, name: &str) -> Result<Option<T>, Fault> {
    let text =
        node.attribute(name).map(str::trim).filter(|&text| !text.is_empty() && text != "auto");
    text.map(|text| parsed(name, text)).transpose()
}

fn parsed<T: FromStr>(name: &str, text: &str) -> Result<T, Fault> {
    text.parse().map_err(|_| format!("{:?} is no valid {name}", excerpt(text)).into())
}
