//! The flags that choose a spline, and the progress of fairing.

use std::ops::ControlFlow;
use std::time::Duration;

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use ph_spline::{Closure, Error, Fairness, Fit, Knots, Point, SplineOptions, Stop};

use crate::failure::note;
use crate::progress::Meter;
use crate::values;

const MAX_ITERATIONS: usize = 300;

/// How points become a spline.
#[derive(Debug, Args)]
pub struct SplineArgs {
    /// Pass within D of each point instead of through it; for noisy, rounded or repeated points
    #[arg(long, value_name = "D", conflicts_with_all = ["degree", "knots", "fair"], allow_negative_numbers = true, value_parser = values::positive)]
    within: Option<f64>,
    /// The degree: 3, 5, 7 or 9, for a spline of class C1 to C4 [default: 5]
    #[arg(long, value_parser = degree)]
    degree: Option<usize>,
    /// How the parameter is shared between the spans [default: chordal]
    #[arg(long)]
    knots: Option<Spacing>,
    /// Minimise this measure, keeping the points
    #[arg(long, value_name = "MEASURE")]
    fair: Option<Measure>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Spacing {
    /// By the distance between the points
    Chordal,
    /// By the square root of that distance
    Centripetal,
    /// Equally
    Uniform,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Measure {
    /// The squared curvature; the usual choice
    Bending,
    /// The squared curvature and torsion
    BendingAndTorsion,
    /// The squared rate of change of the curvature
    CurvatureVariation,
    /// The same for the curvature vector
    CurvatureVectorVariation,
    /// The twist of the Euler-Rodrigues frame
    Twist,
    /// Bending and that twist, in equal parts
    BendingAndTwist,
    /// The length
    Length,
}

fn degree(text: &str) -> Result<usize, &'static str> {
    text.parse()
        .ok()
        .filter(|degree| [3, 5, 7, 9].contains(degree))
        .ok_or("it must be 3, 5, 7 or 9")
}

impl SplineArgs {
    /// The first of these flags that was given.
    pub fn given(&self) -> Option<&'static str> {
        self.degree
            .and(Some("--degree"))
            .or(self.knots.and(Some("--knots")))
            .or(self.fair.and(Some("--fair")))
            .or(self.within.and(Some("--within")))
    }

    pub fn fit<T: Point>(&self, points: &[T], closure: Closure) -> Result<Fit<T::Preimage>, Error> {
        let knots = self.knots.map_or(Knots::default(), Knots::from);
        let options =
            SplineOptions::new().closure(closure).degree(self.degree.unwrap_or(5)).knots(knots);
        if let Some(tolerance) = self.within {
            let mut meter = Meter::new("fitting");
            let options = options.within(tolerance);
            return options.fit_with_progress(points, |progress| meter.show(progress.share_done));
        }
        let Some(measure) = self.fair else { return options.fit(points) };

        let bar = progress_bar();
        let options = options.fair(measure.into()).max_iterations(MAX_ITERATIONS);
        let fit = options.fit_with_progress(points, |progress| {
            bar.set_position(progress.iterations as u64);
            bar.set_message(format!("{:.6e}", progress.measure));
            ControlFlow::Continue(())
        });
        bar.finish_and_clear();
        if let Ok(Fit { fairing: Some(fairing), .. }) = &fit {
            let (progress, ending) = (
                fairing.progress,
                match fairing.stop {
                    Stop::Converged => "",
                    Stop::Stalled => "; it stopped early, as no step lowered it further",
                    _ => "; it stopped early, at the limit on steps",
                },
            );
            note(format!(
                "fairing took the measure from {:.6e} to {:.6e} in {} steps{ending}",
                progress.initial, progress.measure, progress.iterations
            ));
        }
        fit
    }
}

/// A bar on standard error, which stays hidden unless that is a terminal.
fn progress_bar() -> ProgressBar {
    let bar =
        ProgressBar::with_draw_target(Some(MAX_ITERATIONS as u64), ProgressDrawTarget::stderr());
    let style = ProgressStyle::with_template(
        "fairing {bar:30} step {pos} of at most {len}, {msg} {elapsed}",
    );
    bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.enable_steady_tick(Duration::from_millis(250));
    bar
}

impl From<Spacing> for Knots {
    fn from(spacing: Spacing) -> Self {
        match spacing {
            Spacing::Chordal => Self::Chordal,
            Spacing::Centripetal => Self::Centripetal,
            Spacing::Uniform => Self::Uniform,
        }
    }
}

impl From<Measure> for Fairness {
    fn from(measure: Measure) -> Self {
        match measure {
            Measure::Bending => Self::Bending,
            Measure::BendingAndTorsion => Self::BendingAndTorsion,
            Measure::CurvatureVariation => Self::CurvatureVariation,
            Measure::CurvatureVectorVariation => Self::CurvatureVectorVariation,
            Measure::Twist => Self::Twist,
            Measure::BendingAndTwist => Self::BendingAndTwist { weight: 1.0 },
            Measure::Length => Self::Length,
        }
    }
}
