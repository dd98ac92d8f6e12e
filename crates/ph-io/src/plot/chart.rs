//! One quantity against another, beneath the picture.

use ph_spline::Bounds;

use super::axis::Axis;
use super::canvas::{Canvas, EDGE, Panel};
use super::style::{Fill, Style};
use crate::DVec2;

const HEIGHT: f64 = 120.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Series {
    pub points: Vec<DVec2>,
    pub colour: &'static str,
}

/// What a chart shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quantity {
    Curvature,
    Speed,
    Acceleration,
}

impl Quantity {
    fn name(self) -> &'static str {
        match self {
            Self::Curvature => "curvature",
            Self::Speed => "speed",
            Self::Acceleration => "acceleration",
        }
    }

    /// The name of what it is charted against.
    fn against(self) -> &'static str {
        match self {
            Self::Curvature => "distance",
            Self::Speed | Self::Acceleration => "time",
        }
    }
}

pub(super) struct Chart<'a> {
    pub quantity: Quantity,
    pub series: &'a [Series],
}

impl Chart<'_> {
    pub fn draw(&self, canvas: &mut Canvas) {
        let points = self.series.iter().flat_map(|series| &series.points).copied();
        let Bounds { min, max, .. } =
            points.fold(Bounds::from_point(DVec2::ZERO), Bounds::including);
        if max.x <= 0.0 {
            return;
        }
        // The curvature of a straight path is rounding, which must not be magnified.
        let is_flat = (max.y - min.y) * max.x < 1e-9 && self.quantity == Quantity::Curvature;
        let margin = if is_flat || max.y == min.y { max.x.recip() } else { 0.08 * (max.y - min.y) };
        let low = DVec2::new(0.0, if min.y < 0.0 || is_flat { min.y - margin } else { 0.0 });
        let high = max + DVec2::Y * margin;
        let panel = Panel { top: canvas.reserve(HEIGHT), height: HEIGHT, low, high };
        canvas.axes(
            panel,
            &Axis::new(self.quantity.against(), 0.0, high.x, high.x / 12.0),
            &Axis::new(self.quantity.name(), low.y, high.y, (high.y - low.y) / 6.0),
        );
        let on_axis = |x: f64| panel.place(DVec2::X * x);
        canvas.lines(EDGE, [[on_axis(0.0), on_axis(high.x)]]);
        for Series { points, colour } in self.series {
            let line: Vec<DVec2> = points.iter().map(|&point| panel.place(point)).collect();
            if let [_] = self.series {
                let area = [&[on_axis(0.0)], &line[..], &[on_axis(high.x)]].concat();
                canvas.lines(Style::filled(Fill::Tint(colour)), [area]);
            }
            canvas.lines(Style::line(self.quantity.name(), colour, 1.5), [line]);
        }
    }
}
