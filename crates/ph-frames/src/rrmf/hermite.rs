//! RRMF quintics through given end points and tangents or frames (Giannelli 2010, chapter 9).

use std::f64::consts::TAU;

use ph_bezier::internal::CurveView;
use ph_bezier::{Coefficient, HopfPair, Preimage};
use ph_numerics::{check_direction, check_finite, least_squares, minimize_scalar};
use ph_spatial::{Shape, SpatialHermite};

use crate::{
    Bernstein, Complex64, DVec2, DVec3, Error, Frame, Measure, Quaternion, RrmfCurve, SpatialCurve,
};

/// The number of phases at which the one-parameter family is sampled.
const SAMPLES: u32 = 64;
/// The log of the greatest ratio of end speeds, over four.
const MAX_IMBALANCE: f64 = 5.0;
/// The greatest length over the chord. Beyond it, rounding would decide whether a loop closes.
const MAX_DETOUR: f64 = 1e3;

/// End points and tangents, to be joined by a quintic with a rational rotation-minimizing frame.
///
/// The interpolants form a family with one free angle, and **often there are none**: for about a
/// quarter of random data. Then split the span, or put a
/// [`RationalMinimalTwist`](crate::RationalMinimalTwist) frame on any PH curve. Loops more than 1,000
/// times as long as the chord are left out.
///
/// ```
/// use ph_frames::{DVec3, Measure, RrmfHermite};
///
/// let data = RrmfHermite::new([0.0; 3], [1.0, 0.0, 1.0], [1.0; 3], [0.0, 1.0, 1.0])?;
/// let fairest = &data.solutions(Measure::BendingEnergy)[0];
/// assert!(fairest.curve().end().distance(DVec3::ONE) < 1e-12);
/// # Ok::<(), ph_frames::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RrmfHermite {
    start: DVec3,
    chord: DVec3,
    /// From the canonical axes, where the chord is along +X and the first tangent has z = 0.
    axes: Quaternion,
    /// Unit pre-images of the end tangents, in the canonical axes.
    first: Quaternion,
    last: Quaternion,
}

impl RrmfHermite {
    /// The data. The lengths of the tangents do not matter.
    ///
    /// # Errors
    ///
    /// If a value is not finite, a tangent is zero, or the points coincide.
    pub fn new(
        start: impl Into<DVec3>,
        start_tangent: impl Into<DVec3>,
        end: impl Into<DVec3>,
        end_tangent: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let start = check_finite("start point", start.into())?;
        let chord = check_finite("chord", check_finite("end point", end.into())? - start)?;
        let leaving = check_direction("start tangent", start_tangent.into())?;
        let arriving = check_direction("end tangent", end_tangent.into())?;
        let along =
            check_direction("chord", chord).or(Err(Error::CoincidentEnds { point: start }))?;
        SpatialCurve::line(DVec3::ZERO, chord)?;
        let any = Frame::along(along);
        let axes = any.facing(leaving).or_else(|| any.facing(arriving)).unwrap_or(any);
        let [first, last] = [leaving, arriving].map(|tangent| lift(axes.to_local(tangent)));
        Ok(Self { start, chord, axes: axes.into(), first, last })
    }

    /// Interpolants from all over the family, best first by `measure`. The first is a local optimum.
    ///
    /// An energy is multiplied by the length, since otherwise a huge loop would have the least.
    /// Planar data also give their default planar PH quintic, so collinear data give the segment.
    pub fn solutions(&self, measure: Measure) -> Vec<RrmfCurve> {
        let at = |phase: f64| self.solve(self.last * Quaternion::from_phase(phase));
        let least = |curves: &[RrmfCurve]| {
            curves.iter().map(|rrmf| score(rrmf, measure)).fold(f64::INFINITY, f64::min)
        };
        // Even steps in the thesis's angle would miss the fair curves on dense data.
        let step = TAU / f64::from(SAMPLES);
        let mut found: Vec<Vec<RrmfCurve>> = phases().map(at).collect();
        let scores = found.iter().map(|curves| least(curves)).enumerate();
        if let Some((index, _)) = scores.min_by(|a, b| a.1.total_cmp(&b.1)) {
            let middle = index as f64 * step;
            let best = minimize_scalar(|phase| least(&at(phase)), middle - step, middle + step, 2);
            found[index] = at(best.at);
        }
        ranked(found.into_iter().flatten().chain(self.planar()), measure)
    }

    /// Every interpolant with the thesis's free angle η, least bending energy times length first.
    ///
    /// The azimuth of the end tangent about the chord is taken in `[0, 2π)`. The frame at the end
    /// turns with `2η`, and η and η + π give different curves.
    ///
    /// # Errors
    ///
    /// If `angle` is not finite.
    pub fn solutions_with_angle(&self, angle: f64) -> Result<Vec<RrmfCurve>, Error> {
        let end = self.last * Quaternion::from_phase(check_finite("angle", angle)?);
        Ok(ranked(self.ending_on(end).into_iter(), Measure::BendingEnergy))
    }

    /// The interpolants whose frame goes from the quaternion `first` to `end`, and not to `-end`.
    fn ending_on(&self, end: Quaternion) -> Vec<RrmfCurve> {
        match last_coefficient(self.first, end) {
            Some(last) => self.solve(last),
            None => phases()
                .filter(|phase| phase.cos() < -1e-9)
                .flat_map(|phase| self.solve(end * Quaternion::from_phase(phase)))
                .collect(),
        }
    }

    /// The interpolants whose last coefficient is a positive multiple of `last`.
    fn solve(&self, last: Quaternion) -> Vec<RrmfCurve> {
        let size = self.chord.magnitude().sqrt();
        let build = |preimage: [Quaternion; 3]| {
            let world = preimage.map(|c| self.axes * c * size);
            RrmfCurve::of_full_degree(SpatialCurve::new(self.start, world).ok()?).ok()
        };
        ChordCondition::new(self.first, last).solutions().into_iter().filter_map(build).collect()
    }

    /// The default PH quintic, if the data are planar. With an inflection it is outside the family.
    fn planar(&self) -> Option<RrmfCurve> {
        let [leaving, arriving] = [self.first, self.last].map(Preimage::square);
        let data = SpatialHermite::new(DVec3::ZERO, leaving, DVec3::X, arriving).ok()?;
        let curve = (leaving.cross(arriving).x.abs() <= 1e-12).then(|| data.quintic().ok())??;
        let gauge = curve.preimage()[0].gauge_towards(self.first);
        let size = self.chord.magnitude().sqrt();
        let world = curve.preimage_polynomial().map(|c| self.axes * c * gauge * size);
        RrmfCurve::recognize(&SpatialCurve::new(self.start, world.coefficients()).ok()?).ok()?
    }
}

impl RrmfCurve {
    /// Every rigid-body motion from one pose to another along an RRMF quintic, least bending energy
    /// times length first. The body's +X follows the tangent, and it never turns about that.
    ///
    /// **For two thirds of random poses the list is empty.** Then add a pose between them, or put a
    /// [`RationalMinimalTwist`](crate::RationalMinimalTwist) frame on any PH curve that joins them.
    /// Planar poses also give their default planar PH quintic. Poses with one orientation have a
    /// whole family, which is sampled.
    ///
    /// ```
    /// use ph_frames::{DVec3, Frame, RrmfCurve};
    ///
    /// let (from, to) = (Frame::level([1.0, 0.0, 0.0])?, Frame::level([0.0, 1.0, 0.2])?);
    /// match RrmfCurve::between_poses(DVec3::ZERO, from, [1.0, 1.0, 0.3], to)?.first() {
    ///     Some(motion) => println!("{}", motion.rational_frame().frame(0.5).rotation()),
    ///     None => println!("use a minimal-twist frame"),
    /// }
    /// # Ok::<(), ph_frames::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a position is not finite, or the two coincide.
    pub fn between_poses(
        start: impl Into<DVec3>,
        start_frame: Frame,
        end: impl Into<DVec3>,
        end_frame: Frame,
    ) -> Result<Vec<Self>, Error> {
        let data = RrmfHermite::new(start, start_frame.tangent(), end, end_frame.tangent())?;
        let [first, last] =
            [start_frame, end_frame].map(|f| data.axes.conjugate() * Quaternion::from(f));
        let data = RrmfHermite { first, last, ..data };
        let arrives = |rrmf: &Self| {
            let reached = rrmf.rational_frame().frame(1.0);
            reached.twist_to(end_frame).abs() <= 1e-10
        };
        let found = [last, -last].into_iter().flat_map(|end| data.ending_on(end));
        Ok(ranked(found.chain(data.planar()).filter(arrives), Measure::BendingEnergy))
    }
}

/// The last coefficient, scaled to norm one, of an RRMF quintic whose frame goes from the unit
/// quaternion `first` to `end` (Giannelli 2010, eq. 9.2.11). `None` if they are equal.
pub(crate) fn last_coefficient(first: Quaternion, end: Quaternion) -> Option<Quaternion> {
    let turn = first.conjugate() * end;
    let squared = turn.vector().length_squared();
    let gap = if turn.w > 0.0 { squared / (1.0 + turn.w) } else { 1.0 - turn.w };
    // A roll ρ between frames an angle θ apart takes a detour of about ρ / θ, so rounding is no roll.
    let roll = if turn.x.abs() > 4.0 * f64::EPSILON { turn.x } else { 0.0 };
    let phase = Complex64::new(gap, roll).unit().filter(|_| gap > 1e-26)?;
    Some(end * Quaternion::from(phase))
}

/// The thesis's unit pre-image of a unit tangent (eqs. 9.2.1 and 9.2.2).
fn lift(tangent: DVec3) -> Quaternion {
    let across = tangent.y.hypot(tangent.z);
    let (sin, cos) = (0.5 * across.atan2(tangent.x)).sin_cos();
    let azimuth = tangent.z.atan2(tangent.y);
    // Rounding must not choose between an azimuth of 0 and one of 2π.
    let azimuth = match azimuth {
        _ if across <= 1e-15 => 0.0,
        ..-1e-9 => azimuth + TAU,
        _ => azimuth,
    };
    let half = Complex64::cis(0.5 * azimuth);
    HopfPair::new(half * cos, half.conj() * sin).into()
}

fn phases() -> impl Iterator<Item = f64> {
    (0..SAMPLES).map(|k| TAU * f64::from(k) / f64::from(SAMPLES))
}

fn score(rrmf: &RrmfCurve, measure: Measure) -> f64 {
    let value = Shape::new(rrmf.curve()).measure(measure).unwrap_or(f64::INFINITY);
    if measure == Measure::Length { value } else { value * rrmf.curve().length() }
}

fn ranked(curves: impl Iterator<Item = RrmfCurve>, measure: Measure) -> Vec<RrmfCurve> {
    let mut scored: Vec<_> = curves.map(|rrmf| (score(&rrmf, measure), rrmf)).collect();
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    scored.into_iter().map(|(_, rrmf)| rrmf).collect()
}

/// The condition that the chord lie along +X (eq. 9.1.8).
///
/// Its unknowns `[x, ξ]` give the pre-image `first e⁻ˣ`, `middle exp(i ξ)`, `last eˣ`, which meets
/// the RRMF condition (eq. 6.6.1) whatever they are.
struct ChordCondition {
    first: Quaternion,
    middle: Quaternion,
    last: Quaternion,
}

impl ChordCondition {
    fn new(first: Quaternion, last: Quaternion) -> Self {
        Self { first, middle: Quaternion::root(first.star(last)), last }
    }

    fn preimage(&self, [x, angle]: [f64; 2]) -> [Quaternion; 3] {
        let ratio = x.exp();
        [self.first / ratio, self.middle * Quaternion::from_phase(angle), self.last * ratio]
    }

    /// The distinct pre-images whose chord is +X.
    fn solutions(&self) -> Vec<[Quaternion; 3]> {
        let ends = [self.first, self.middle, self.last];
        let size = ends.iter().map(|c| c.y.hypot(c.z)).fold(0.0, f64::max);
        if size <= 1e-14 {
            return Vec::new();
        }
        let miss = |unknowns: [f64; 2]| {
            let chord = spanned(&self.preimage(unknowns)).chord();
            [chord.y, chord.z].map(|part| part / (size * (2.0 * unknowns[0]).cosh()))
        };
        let mut found: Vec<[Quaternion; 3]> = Vec::new();
        for guess in self.guesses(size) {
            if DVec2::from(miss(guess)).length() > 1e-4 {
                continue;
            }
            let unknowns = least_squares(miss, guess, 30).at;
            let preimage = self.preimage(unknowns);
            let chord = spanned(&preimage).chord();
            // Where two solutions merge, a search for the best one uses up any slack beyond rounding.
            let slack = (1e-14 * spanned(&preimage).length()).min(2e-13 * chord.x);
            let closes = chord.y.hypot(chord.z) <= slack
                && spanned(&preimage).length() < MAX_DETOUR * chord.x;
            if closes && unknowns[0].abs() <= MAX_IMBALANCE {
                let scaled = preimage.map(|c| c / chord.x.sqrt());
                let is_same = |other: &[Quaternion; 3]| {
                    (0..3).all(|k| (other[k] - scaled[k]).magnitude() < 1e-5)
                };
                found.extend((!found.iter().any(is_same)).then_some(scaled));
            }
        }
        found
    }

    /// With `e²ˣ = τ / (1 − τ)`, the part of the chord across +X is a multiple of
    /// `p + √(τ (1 − τ)) (c cos ξ + s sin ξ)`. Eliminating ξ leaves the sextic of eq. 9.2.18.
    fn guesses(&self, size: f64) -> Vec<[f64; 2]> {
        let across = |v: DVec3| DVec2::new(v.y, v.z) / size;
        let squares = [self.first.square(), 0.5 * self.middle.square(), self.last.square()];
        let p = Bernstein::new(squares.map(across));
        let [c, s] = [self.middle, self.middle * Quaternion::I].map(|middle| {
            Bernstein::new([self.first, self.last].map(|end| across(end.star(middle))))
        });
        let cross = |a: &Bernstein<DVec2>, b: &Bernstein<DVec2>| a.product(b, DVec2::perp_dot);
        let (cosine, sine, determinant) = (cross(&p, &s), cross(&c, &p), cross(&c, &s));
        let sextic = &(&(&cosine * &cosine) + &(&sine * &sine))
            - &(&(&determinant * &determinant) * &Bernstein::new([0.0, 0.5, 0.0]));
        // Planar data have double roots, which rounding can lift off the axis.
        let roots = [sextic.roots(), determinant.roots(), sextic.derivative().roots()];
        let candidates = roots.into_iter().flatten().chain([0.5]);
        let guesses = candidates.filter(|&tau| 0.0 < tau && tau < 1.0).flat_map(|tau| {
            // Cramer's rule is 0/0 at such roots, so the stronger equation alone gives two angles.
            let row = |axis: usize| Complex64::new(c.evaluate(tau)[axis], s.evaluate(tau)[axis]);
            let axis = usize::from(row(1).norm_sqr() > row(0).norm_sqr());
            let reach = row(axis).norm() * (tau * (1.0 - tau)).sqrt();
            let spread = (-p.evaluate(tau)[axis] / reach.max(1e-300)).clamp(-1.0, 1.0).acos();
            let x = 0.5 * (tau / (1.0 - tau)).ln();
            [[x, row(axis).arg() + spread], [x, row(axis).arg() - spread]]
        });
        guesses.collect()
    }
}

fn spanned(preimage: &[Quaternion]) -> CurveView<'_, Quaternion> {
    CurveView { start: DVec3::ZERO, preimage }
}
