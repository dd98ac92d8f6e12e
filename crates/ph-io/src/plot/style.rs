//! How a line of a picture looks.

use std::fmt;

/// The paint of one element. It is displayed as that element's attributes.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub class: Option<&'static str>,
    pub fill: Fill,
    pub stroke: Option<&'static str>,
    pub opacity: Option<f64>,
    pub width: Option<f64>,
    pub dashes: Option<&'static str>,
}

/// What lies within a line, and its colour.
#[derive(Clone, Copy)]
pub(super) enum Fill {
    None,
    /// Opaque, with holes.
    Solid(&'static str),
    /// A faint wash.
    Tint(&'static str),
}

impl Style {
    /// A line one pixel wide.
    pub const fn hairline(colour: &'static str) -> Self {
        Self { stroke: Some(colour), ..Self::filled(Fill::None) }
    }

    pub const fn line(class: &'static str, colour: &'static str, width: f64) -> Self {
        Self { class: Some(class), width: Some(width), ..Self::hairline(colour) }
    }

    pub const fn filled(fill: Fill) -> Self {
        Self { class: None, fill, stroke: None, opacity: None, width: None, dashes: None }
    }
}

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        attribute(f, "class", self.class)?;
        match self.fill {
            Fill::None => {}
            Fill::Solid(colour) => write!(f, r#" fill="{colour}" fill-rule="evenodd""#)?,
            Fill::Tint(colour) => write!(f, r#" fill="{colour}" fill-opacity="0.1""#)?,
        }
        attribute(f, "stroke", self.stroke)?;
        attribute(f, "stroke-opacity", self.opacity)?;
        attribute(f, "stroke-width", self.width)?;
        attribute(f, "stroke-dasharray", self.dashes)?;
        attribute(f, "fill", matches!(self.fill, Fill::None).then_some("none"))
    }
}

fn attribute(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    value: Option<impl fmt::Display>,
) -> fmt::Result {
    value.map_or(Ok(()), |value| write!(f, r#" {name}="{value}""#))
}
