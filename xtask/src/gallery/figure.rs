//! A figure, and what several of them draw with.

use ph_io::Plot;
use ph_spatial::SpatialHermite;
use ph_spline::{PhCurve, PhPath, Preimage};

use crate::Result;

pub struct Figure {
    /// The stem of its file.
    pub name: &'static str,
    pub title: &'static str,
    /// What to look at, and the items that draw it, in Markdown.
    pub caption: &'static str,
    pub draw: fn() -> Result<Plot>,
}

impl Figure {
    pub fn to_svg(&self) -> Result<String> {
        let plot = (self.draw)().map_err(|error| format!("figure {}: {error}", self.name))?;
        Ok(plot.title(self.title).to_svg())
    }
}

/// Adds one curve to a picture, under a label.
pub fn with_curve<P: Preimage>(plot: Plot, curve: &PhCurve<P>, label: impl Into<String>) -> Plot {
    plot.path(&PhPath::from(curve.clone())).label(label)
}

/// The values of `f` at `steps` equal steps from 0 to 1, both ends included.
pub fn trace<T>(steps: u32, f: impl Fn(f64) -> T) -> Vec<T> {
    (0..=steps).map(|k| f(f64::from(k) / f64::from(steps))).collect()
}

/// The end data that the figures in space share.
pub fn ends() -> Result<SpatialHermite> {
    Ok(SpatialHermite::new([0.0; 3], [7.0, 0.0, 3.0], [1.0, 5.0, 1.0], [3.0, 3.0, -5.0])?)
}
