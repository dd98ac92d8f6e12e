//! Quintics of a prescribed length (Farouki 2016).

use ph_bezier::{Complex64, PlanarCurve, Preimage};
use ph_numerics::check_positive;

use super::{PlanarHermite, Quadratic, ranking};
use crate::Error;

/// A length within this share of the chord equals it.
const SAME_LENGTH: f64 = 4.0 * f64::EPSILON;
/// Tangents within this angle of the chord add no length that `f64` can show.
const STRAIGHT: f64 = 1e-7;

impl PlanarHermite {
    /// The good PH quintic of exactly this `length`, with these points and tangent directions.
    ///
    /// Its two end speeds are equal. A length that equals the chord to 1e-15, with tangents along
    /// the chord to 1e-7 radians, gives the straight segment. Any more length with such tangents
    /// must go into loops.
    ///
    /// # Errors
    ///
    /// If the length is not finite or is shorter than the chord, or equals the chord although a
    /// tangent leaves it.
    pub fn quintic_with_length(&self, length: f64) -> Result<PlanarCurve, Error> {
        let candidates = self.candidates_of_length(length)?;
        self.place(ranking::best(&candidates[..self.preferred()]))
    }

    /// All four PH quintics of this `length` with equal end speeds, the good one first.
    ///
    /// The first pair is Farouki's, whose angles from the chord lie in (−π, π]. In the second, the
    /// end tangent has gone once more round. Each pair is ordered by absolute rotation index. A
    /// closed loop has no chord to prefer a pair, so all four are ordered by the index.
    ///
    /// # Errors
    ///
    /// As for [`quintic_with_length`](Self::quintic_with_length).
    pub fn quintics_with_length(&self, length: f64) -> Result<[PlanarCurve; 4], Error> {
        let mut candidates = self.candidates_of_length(length)?;
        candidates.chunks_mut(self.preferred()).for_each(ranking::sort);
        self.place_all(candidates)
    }

    /// How far `curve` is from having this chord and `length`: the three equations of Farouki 2016,
    /// Proposition 1, in units of the chord, or of the curve's length for a closed loop.
    ///
    /// # Errors
    ///
    /// If the length is not finite and positive.
    pub fn length_residuals(&self, curve: &PlanarCurve, length: f64) -> Result<[f64; 3], Error> {
        let excess = curve.length() - check_positive("length", length)?;
        let chord = self.axis.conj().transform(curve.view().chord());
        let along = chord.x - self.chord;
        let unit = if self.chord > 0.0 { self.chord } else { curve.length() };
        Ok([excess + along, chord.y, excess - along].map(|miss| 15.0 * miss / unit))
    }

    /// How many of the leading candidates compete to be the good one.
    fn preferred(&self) -> usize {
        if self.chord > 0.0 { 2 } else { 4 }
    }

    fn candidates_of_length(&self, length: f64) -> Result<[Quadratic; 4], Error> {
        let excess = length - self.chord;
        let taut = excess.abs() <= SAME_LENGTH * self.chord && self.chord > 0.0;
        if taut && self.follows_chord(STRAIGHT) {
            return Self { speeds: [self.chord; 2], ..*self }.candidates();
        }
        if excess <= SAME_LENGTH * self.chord {
            return Err(Error::LengthTooShort { length, chord: self.chord });
        }
        let (length, [first, last]) = (check_positive("length", length)?, self.roots);
        let pair = |last: Complex64| {
            let size = (length * self.end_speed(last, length)).sqrt();
            self.spanning(first * size, last * size)
        };
        let ([a, b], [c, d]) = (pair(last)?, pair(-last)?);
        Ok([a, b, c, d])
    }

    /// The end speed over the length: the smaller root of Farouki 2016, eq. 12. His eq. 25 cancels
    /// as the tangents become parallel; this form has only positive terms.
    fn end_speed(&self, last: Complex64, length: f64) -> f64 {
        let first = self.roots[0];
        let form = |a: f64, b: f64| 3.0 * (a * a + b * b) - 2.0 * a * b;
        let (slack, span) = ((length - self.chord) / length, 1.0 + self.chord / length);
        let (along, across) = (form(first.re, last.re) * slack, form(first.im, last.im) * span);
        let skew = 3.0 * (first.square().y + last.square().y) - 2.0 * first.star(last).y;
        24.0 * slack * span
            / (along + across + (along - across).hypot(skew * (slack * span).sqrt()))
    }
}
