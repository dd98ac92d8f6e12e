//! Septics through two points and two frames (Knez and Praprotnik 2026, section 5).

mod charts;
mod equations;

use ph_bezier::{Coefficient, DVec3, Preimage, Quaternion, SpatialCurve};
use ph_frames::Frame;
use ph_numerics::{check_finite, check_not_negative, least_squares};

use crate::outer::unit_wedge;
use crate::{DphCurve, Error, Family, Parameters, Root};
use charts::Chart;
use equations::{Bend, Ends, Equations};

/// The miss of the scaled equations, and then of the data, that a solution may have.
const SOLVED: f64 = 1e-10;
const MET: f64 = 1e-9;
/// Hodographs this close, over the length, are one. A double root is only found this well.
const SAME: f64 = 1e-5;
/// Every start gets a few steps, and those that come this near get more.
const FIRST_STEPS: usize = 24;
const NEAR: f64 = 0.02;
const MORE_STEPS: usize = 150;
const MAX_STARTS: usize = 1_000_000;

/// Two points, each with a frame, to be joined by a double PH curve of degree 7.
///
/// The frames are met by the curve's Euler-Rodrigues frame, not by its Frenet frame. Their +X axes
/// are the end tangents.
///
/// Each method returns the solutions that it finds, merged and with the best first. **There are
/// often none**, and the list is then empty. The search runs from a fixed set of starts, so it is
/// repeatable. It is thorough, but it is not proved to be complete.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EndFrames {
    start: DVec3,
    end: DVec3,
    frames: [Frame; 2],
    search: SearchOptions,
}

/// The curvature at each end, in radians per unit length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EndCurvatures {
    /// At the start; zero or more.
    pub start: f64,
    /// At the end; zero or more.
    pub end: f64,
}

/// What makes one solution better than another: a lower value of this.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ranking {
    /// The integral of the squared curvature over distance.
    #[default]
    BendingEnergy,
    /// The greatest curvature.
    PeakCurvature,
}

/// How solutions are sought and ordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchOptions {
    starts: usize,
    ranking: Ranking,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self { starts: 512, ranking: Ranking::default() }
    }
}

impl SearchOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of starts, 512 by default, and kept between 2 and a million. A larger set
    /// holds every smaller one, and the time grows in proportion.
    pub fn starts(self, starts: usize) -> Self {
        Self { starts: starts.clamp(2, MAX_STARTS), ..self }
    }

    /// Sets the order of the solutions.
    pub fn ranking(self, ranking: Ranking) -> Self {
        Self { ranking, ..self }
    }
}

/// A solution, with the values that [`DphCurve::septic`] builds it from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interpolant {
    /// The curve, which meets the data to 1e-9 of their size.
    pub curve: DphCurve,
    /// Its place in its family.
    pub parameters: Parameters,
    /// The positive λ₀: the first coefficient of the pre-image over [`EndFrames::start_frame`].
    pub start_scale: f64,
    /// λ₁, of either sign: the last coefficient over [`EndFrames::end_frame`].
    pub end_scale: f64,
    /// Its value under the [`Ranking`].
    pub cost: f64,
}

impl EndFrames {
    /// The data. The two points may coincide.
    ///
    /// # Errors
    ///
    /// If a point is not finite, or the two tangents have one direction.
    pub fn new(
        start: impl Into<DVec3>,
        start_frame: Frame,
        end: impl Into<DVec3>,
        end_frame: Frame,
    ) -> Result<Self, Error> {
        let start = check_finite("start point", start.into())?;
        let end = check_finite("end point", end.into())?;
        check_finite("chord", (end - start).magnitude())?;
        unit_wedge(start_frame.into(), end_frame.into())?;
        let frames = [start_frame, end_frame.with_sign_of(start_frame)];
        Ok(Self { start, end, frames, search: SearchOptions::default() })
    }

    /// The same data, to be searched in another way.
    pub fn with_search(self, search: SearchOptions) -> Self {
        Self { search, ..self }
    }

    /// The frame at the start.
    pub fn start_frame(&self) -> Frame {
        self.frames[0]
    }

    /// The frame at the end, with the sign that brings its quaternion nearer to the start's.
    pub fn end_frame(&self) -> Frame {
        self.frames[1]
    }

    /// The curves of this length in a family with two parameters: [`Family::Class1Case2`] or
    /// [`Family::Class2Case2B`].
    ///
    /// # Errors
    ///
    /// If the length is not finite or is below the chord, or the family is another.
    pub fn with_length(&self, family: Family, length: f64) -> Result<Vec<Interpolant>, Error> {
        self.check(family, 2, length)?;
        Ok(self.solve::<2>(family, length, &[]))
    }

    /// The curves of this length and with these end curvatures, in a family with four parameters:
    /// [`Family::Class1`], [`Family::Class2`], or [`Family::Class3`] with the first root.
    ///
    /// # Errors
    ///
    /// If a value is not finite, a curvature is negative, the length is below the chord, or the
    /// family is another. For the helices of class 3, the error gives the length that they must have.
    pub fn with_length_and_curvatures(
        &self,
        family: Family,
        length: f64,
        curvatures: EndCurvatures,
    ) -> Result<Vec<Interpolant>, Error> {
        self.check(family, 4, length)?;
        Ok(self.solve::<4>(family, length, &curvatures.bends()?))
    }

    /// The helices of class 3 with these end curvatures and with `middle_curvature` at `t = 1/2`.
    /// All have the [`helical_length`](Self::helical_length).
    ///
    /// # Errors
    ///
    /// If a curvature is negative or not finite, or the frames fix no length.
    pub fn helices(
        &self,
        curvatures: EndCurvatures,
        middle_curvature: f64,
    ) -> Result<Vec<Interpolant>, Error> {
        let [start, end] = curvatures.bends()?;
        let middle =
            Bend { t: 0.5, curvature: check_not_negative("middle curvature", middle_curvature)? };
        let length = self.helical_length()?;
        Ok(self.solve::<4>(Family::Class3(Root::Second), length, &[start, end, middle]))
    }

    /// The length that the data force on a helix of class 3: its rise along the axis that the
    /// frames fix, over the cosine of its pitch angle. Where that is below the chord, there is none.
    ///
    /// # Errors
    ///
    /// If the frames differ by no twist about the tangent. Such a helix is then planar, and has any
    /// length if the chord lies in its plane.
    pub fn helical_length(&self) -> Result<f64, Error> {
        self.ends().helical_length().ok_or(Error::Untwisted)
    }

    fn ends(&self) -> Ends {
        let [first, last] = self.frames.map(Quaternion::from);
        let back = first.conjugate();
        Ends { turn: back * last, chord: back.transform(self.end - self.start) }
    }

    fn check(&self, family: Family, needed: usize, length: f64) -> Result<(), Error> {
        if family == Family::Class3(Root::Second) {
            return Err(Error::ForcedLength { length: self.helical_length()? });
        }
        let (parameters, chord) = (family.parameter_count(), (self.end - self.start).magnitude());
        if parameters != needed {
            return Err(Error::WrongFamily { family, parameters, needed });
        }
        if check_finite("length", length)? < chord || length == 0.0 {
            return Err(Error::TooShort { length, chord });
        }
        if !(1e-290..=1e290).contains(&length) {
            return Err(ph_bezier::Error::LengthOutOfRange { length }.into());
        }
        Ok(())
    }

    /// Solves `N` equations for the `N` parameters of the family.
    fn solve<const N: usize>(
        &self,
        family: Family,
        length: f64,
        bends: &[Bend],
    ) -> Vec<Interpolant> {
        let Some(equations) = Equations::new(self.ends(), length, bends) else { return Vec::new() };
        let mut found: Vec<Interpolant> = Vec::new();
        for index in 0..self.search.starts {
            let sign = if index % 2 == 0 { 1.0 } else { -1.0 };
            // A period of 11 shares no factor with the bases of the starts.
            let chart = if index / 2 % 11 < 7 { Chart::Direct } else { Chart::NearSingular };
            let member = |x: [f64; N]| charts::parameters(family, chart, &x);
            let misses = |x: [f64; N]| equations.misses::<N>(&member(x), chart, sign);
            let start = charts::start(family, chart, index / 2);
            let mut best = least_squares(misses, start, FIRST_STEPS);
            if best.value > 1e-14 && best.value < NEAR {
                best = least_squares(misses, best.at, MORE_STEPS);
            }
            if best.value > SOLVED {
                continue;
            }
            let parameters = member(best.at);
            let scales = equations.scales(&parameters, sign).map(|scale| scale * length.sqrt());
            let [first, last] = [0, 1].map(|k| Quaternion::from(self.frames[k]) * scales[k]);
            let Ok(preimage) = parameters.preimage(first, last) else { continue };
            let Ok(curve) = SpatialCurve::new(self.start, preimage) else { continue };
            if found.iter().any(|other| is_same(other.curve.curve(), &curve))
                || !self.is_met_by(&curve, length, bends)
            {
                continue;
            }
            let cost = match self.search.ranking {
                Ranking::BendingEnergy => curve.bending_energy(),
                Ranking::PeakCurvature => curve.peak_curvature().curvature,
            };
            if let Ok(curve) = DphCurve::septic(self.start, first, last, parameters) {
                let [start_scale, end_scale] = scales;
                found.push(Interpolant { curve, parameters, start_scale, end_scale, cost });
            }
        }
        found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        found
    }

    fn is_met_by(&self, curve: &SpatialCurve, length: f64, bends: &[Bend]) -> bool {
        let gap = curve.hodograph().integral() - (self.end - self.start);
        let bent = |bend: &Bend| {
            (curve.curvature(bend.t) - bend.curvature).abs()
                <= MET * (bend.curvature + 1.0 / length)
        };
        gap.magnitude().max((curve.length() - length).abs()) <= MET * length
            && bends.iter().all(bent)
    }
}

impl EndCurvatures {
    fn bends(self) -> Result<[Bend; 2], Error> {
        Ok([
            Bend { t: 0.0, curvature: check_not_negative("start curvature", self.start)? },
            Bend { t: 1.0, curvature: check_not_negative("end curvature", self.end)? },
        ])
    }
}

fn is_same(a: &SpatialCurve, b: &SpatialCurve) -> bool {
    (&a.hodograph() - &b.hodograph()).max_magnitude() <= SAME * a.length()
}
