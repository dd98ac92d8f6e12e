//! C1 Hermite interpolation by two cubics (Bastl et al. 2014).

use std::f64::consts::PI;

use ph_bezier::{DVec3, Preimage, SpatialCurve};
use ph_numerics::{check_between, check_finite, clamp_parameter};

use crate::position::{phase, root};
use crate::search::Choice;
use crate::{Error, Measure, Optimum, Search, Shape, SpatialHermite};

/// The three free parameters of a [`Biarc`]. The default has the least error on smooth data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BiarcOptions {
    joint: f64,
    angles: [f64; 2],
}

impl Default for BiarcOptions {
    fn default() -> Self {
        Self { joint: 0.5, angles: [0.0; 2] }
    }
}

impl BiarcOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the parameter τ at which the arcs meet, strictly between 0 and 1. The default is ½.
    pub fn joint(self, joint: f64) -> Self {
        Self { joint, ..self }
    }

    /// Sets the angles α and β of the pre-image at the ends, in radians from
    /// [`PhaseAxis::Data`](crate::PhaseAxis::Data). Only the default, zero, has order 3.
    pub fn angles(self, start: f64, end: f64) -> Self {
        Self { angles: [start, end], ..self }
    }
}

/// Two PH cubics that share the parameter range `[0, 1]` and are C1 where they meet.
///
/// Each arc has its own parameter in `[0, 1]`, so its derivatives are those of the biarc times its
/// share of the range.
///
/// ```
/// use ph_spatial::SpatialHermite;
///
/// let biarc = SpatialHermite::new([0.0; 3], [1.0, 0.0, 1.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0])?.biarc()?;
/// let [first, second] = biarc.arcs();
/// assert!(first.tangent(1.0).distance(second.tangent(0.0)) < 1e-15);
/// # Ok::<(), ph_spatial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Biarc {
    arcs: [SpatialCurve; 2],
    joint: f64,
}

impl SpatialHermite {
    /// The biarc with the default options. It is planar for planar data, approximates a smooth
    /// curve with order 3, and does not allocate.
    ///
    /// # Errors
    ///
    /// Only if an arc is beyond the range of `f64`.
    pub fn biarc(&self) -> Result<Biarc, Error> {
        self.biarc_with(BiarcOptions::default())
    }

    /// The biarc with these options (Bastl et al. 2014, eq. 16).
    ///
    /// # Errors
    ///
    /// If an option is out of range, or an arc is beyond the range of `f64`.
    pub fn biarc_with(&self, options: BiarcOptions) -> Result<Biarc, Error> {
        let joint = check_joint(options.joint)?;
        let (data, rest) = (self.standard(), 1.0 - joint);
        // The pre-image in the biarc's own parameter, at the start, the end and the joint.
        let first = root(data.start_derivative) * phase("start angle", options.angles[0])?;
        let last = root(data.end_derivative) * phase("end angle", options.angles[1])?;
        let shift = (first * joint + last * rest) * 0.5;
        let mean_derivative = data.start_derivative * joint + data.end_derivative * rest;
        let middle = root(data.chord * 3.0 - mean_derivative + shift.square()) - shift;

        let before = data.position.curve(data.start, [first, middle].map(|c| c * joint.sqrt()))?;
        let after = data.position.curve(before.end(), [middle, last].map(|c| c * rest.sqrt()))?;
        Ok(Biarc { arcs: [before, after], joint })
    }

    /// The four biarcs whose angles are 0 or π, starting with `(0, 0)`, `(0, π)` and `(π, 0)`.
    /// For planar data they are the planar ones (Bastl et al. 2014, proposition 1).
    ///
    /// # Errors
    ///
    /// As for [`biarc_with`](Self::biarc_with).
    pub fn planar_biarcs(&self, joint: f64) -> Result<[Biarc; 4], Error> {
        planar_choices(|angles| self.biarc_with(BiarcOptions { joint, angles }))
    }

    /// The biarcs at which a measure has a local minimum, best first. What the search does not
    /// vary is taken from `options`.
    ///
    /// The length often falls all the way to a joint of 0 or 1; see [`Optimum::on_boundary`].
    ///
    /// ```
    /// use ph_spatial::{BiarcOptions, SpatialHermite, Measure, Search};
    ///
    /// let data = SpatialHermite::new([0.0; 3], [0.0, -13.0, 20.0], [-2.0, 2.0, 5.0], [4.0, 13.0, -20.0])?;
    /// let search = Search::new(Measure::BendingEnergy).range(0.01..=0.99);
    /// let best = &data.best_biarcs(search, BiarcOptions::default())?[0];
    /// assert!((best.parameter - 0.13124).abs() < 1e-5);
    /// # Ok::<(), ph_spatial::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the range or an option is not valid, or no biarc has a finite measure.
    pub fn best_biarcs(
        &self,
        search: Search,
        options: BiarcOptions,
    ) -> Result<Vec<Optimum<Biarc>>, Error> {
        search.run(
            Choice { parameter: options.joint, angles: options.angles },
            |choice| {
                self.biarc_with(BiarcOptions { joint: choice.parameter, angles: choice.angles })
            },
            |biarc| biarc.measure(search.measure),
        )
    }
}

impl Biarc {
    /// The two cubics.
    pub fn arcs(&self) -> &[SpatialCurve; 2] {
        &self.arcs
    }

    /// The two cubics, by value.
    pub fn into_arcs(self) -> [SpatialCurve; 2] {
        self.arcs
    }

    /// The parameter at which the arcs meet.
    pub fn joint(&self) -> f64 {
        self.joint
    }

    /// The point at parameter `t`.
    pub fn point(&self, t: f64) -> DVec3 {
        self.on_arc(t, |arc, u, _| arc.point(u))
    }

    /// The first derivative at parameter `t`.
    pub fn derivative(&self, t: f64) -> DVec3 {
        self.on_arc(t, |arc, u, width| arc.derivative(u) / width)
    }

    /// The point at distance `s` from the start.
    pub fn point_at(&self, s: f64) -> DVec3 {
        let [before, after] = &self.arcs;
        let beyond = s - before.length();
        if beyond > 0.0 { after.point_at(beyond) } else { before.point_at(s) }
    }

    /// The exact length.
    pub fn length(&self) -> f64 {
        self.arcs.iter().map(SpatialCurve::length).sum()
    }

    /// The integral of the squared curvature over distance, as by [`Shape::bending_energy`].
    pub fn bending_energy(&self) -> f64 {
        self.arcs.iter().map(|arc| Shape::new(arc).bending_energy()).sum()
    }

    /// The length or an energy.
    ///
    /// # Errors
    ///
    /// If the energy does not converge.
    pub fn measure(&self, measure: Measure) -> Result<f64, Error> {
        self.arcs.iter().map(|arc| Shape::new(arc).measure(measure)).sum()
    }

    /// Calls `f` with the arc that holds `t`, the parameter on that arc, and its share of `[0, 1]`.
    fn on_arc(&self, t: f64, f: impl Fn(&SpatialCurve, f64, f64) -> DVec3) -> DVec3 {
        let (t, rest) = (clamp_parameter(t), 1.0 - self.joint);
        if t <= self.joint {
            f(&self.arcs[0], t / self.joint, self.joint)
        } else {
            f(&self.arcs[1], (t - self.joint) / rest, rest)
        }
    }
}

/// The `c` for which the biarc of angles zero misses a short piece of a smooth curve by `c h³` at
/// equal parameters, where `h` is the piece's length (Bastl et al. 2014, theorem 2).
///
/// The curve is taken at unit speed, and `curvature_rate` is the derivative of its curvature.
///
/// # Errors
///
/// If a value is not finite, or `joint` is not strictly between 0 and 1.
pub fn biarc_error_coefficient(
    joint: f64,
    curvature: f64,
    curvature_rate: f64,
    torsion: f64,
) -> Result<f64, Error> {
    // On the first arc the error is a multiple of t³ − a t². Its inner extremum lies on the arc
    // only for a > 0, which the theorem overlooks.
    let peak = |joint: f64| {
        let a = 1.5 - 0.5 / joint;
        (8.0 / 27.0 * a.powi(3)).max((joint * (2.0 * joint * joint - 3.0 * joint + 1.0)).abs())
    };
    let constant = peak(check_joint(joint)?).max(peak(1.0 - joint));
    let curvature = check_finite("curvature", curvature)?;
    let twist = check_finite("torsion", torsion)? * curvature;
    let rate = check_finite("curvature rate", curvature_rate)?;
    Ok(check_finite(
        "error coefficient",
        constant * (2.0 * twist.hypot(rate)).hypot(curvature * curvature) / 24.0,
    )?)
}

fn check_joint(value: f64) -> Result<f64, Error> {
    Ok(check_between("joint", value, 0.0, 1.0)?)
}

/// What `build` makes of the four pairs of end angles that keep planar data planar.
pub(crate) fn planar_choices<C>(
    build: impl Fn([f64; 2]) -> Result<C, Error>,
) -> Result<[C; 4], Error> {
    Ok([build([0.0, 0.0])?, build([0.0, PI])?, build([PI, 0.0])?, build([PI, PI])?])
}
