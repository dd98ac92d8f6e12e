//! The integral of a rational function in closed form, from its partial fractions.

use std::f64::consts::TAU;

use ph_algebra::{Coefficient, Complex64};

/// Points on each contour. Its radius is half way to the next pole, so the error falls as 2⁻⁶⁴.
const NODES: usize = 64;
const MAX_TERMS: usize = 30;

/// A real rational function that vanishes at infinity, as a sum over its poles.
///
/// Residues at close poles are huge and cancel, so such poles are taken together, as one series in
/// `1 / (t − centre)`. For a repeated pole that series is the rational part of Horowitz's
/// reduction. Its coefficients are contour integrals, which need no accurate roots.
#[derive(Clone, Debug, PartialEq)]
pub struct PartialFractions {
    poles: Vec<Pole>,
}

/// One pole, or several close ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Pole {
    centre: Complex64,
    radius: f64,
    /// The coefficient of `(t − centre)^−(k+1)`, over `radius^k`. There is at least one.
    terms: Vec<Complex64>,
}

impl PartialFractions {
    /// The widest grouping, which gives the most accurate integral.
    pub const WIDE: f64 = 0.25;

    /// Expands `function`, given all `roots` of its denominator with their multiplicities.
    ///
    /// Roots are grouped when their spread is below `grouping`, at most [`Self::WIDE`], times their
    /// distance from the others and from `[0, 1]`. A root in `[0, 1]` gives meaningless terms.
    pub fn new(
        function: impl Fn(Complex64) -> Complex64,
        roots: &[Complex64],
        grouping: f64,
    ) -> Self {
        let mut taken = vec![false; roots.len()];
        let mut poles = Vec::new();
        for seed in 0..roots.len() {
            if !taken[seed] {
                let group = Group::around(seed, roots, &taken, grouping);
                group.members.iter().for_each(|&member| taken[member] = true);
                poles.push(Pole::new(&function, group.centre, 0.5 * group.clearance));
            }
        }
        Self { poles }
    }

    /// The poles, conjugates included.
    pub fn poles(&self) -> &[Pole] {
        &self.poles
    }

    /// The integral from 0 to a `t` in `[0, 1]`.
    pub fn integral_to(&self, t: f64) -> f64 {
        self.poles.iter().map(|pole| pole.integral_to(t)).sum()
    }
}

impl Pole {
    fn new(function: &impl Fn(Complex64) -> Complex64, centre: Complex64, radius: f64) -> Self {
        let mut terms = vec![Complex64::ZERO; MAX_TERMS];
        for node in 0..NODES {
            let turn = Complex64::cis(TAU * (node as f64 + 0.5) / NODES as f64);
            let mut moment = function(centre + turn * radius) * (radius / NODES as f64);
            for term in &mut terms {
                moment *= turn;
                *term += moment;
            }
        }
        let reach = radius / distance_from_domain(centre);
        let matters = |&k: &usize| terms[k].magnitude() * reach.powi(k as i32) > 1e-16;
        terms.truncate((0..MAX_TERMS).rfind(matters).unwrap_or(0) + 1);
        Self { centre, radius, terms }
    }

    /// Where it lies. A simple pole is located to rounding, even at a repeated root.
    pub fn location(&self) -> Complex64 {
        let shift = self.terms.get(1).map(|term| term.fdiv(self.terms[0]));
        self.centre + shift.filter(|x| x.magnitude() < 0.1).unwrap_or_default() * self.radius
    }

    /// The coefficient of `1 / (t − location)`.
    pub fn residue(&self) -> Complex64 {
        self.terms[0]
    }

    fn integral_to(&self, t: f64) -> f64 {
        let rational = |t: f64| {
            let x = (t - self.centre).finv() * self.radius;
            let terms = self.terms.iter().enumerate().skip(1).rev();
            terms.fold(Complex64::ZERO, |sum, (k, term)| (sum + term / k as f64) * x)
        };
        // The principal value of this logarithm is continuous in t.
        let logarithm = (1.0 - self.centre.finv() * t).ln();
        (self.terms[0] * logarithm + rational(0.0) - rational(t)).re
    }
}

struct Group {
    members: Vec<usize>,
    centre: Complex64,
    /// The distance from the centre to the nearest other root, or to `[0, 1]`.
    clearance: f64,
}

impl Group {
    /// The largest tight group of the roots nearest to `roots[seed]`.
    fn around(seed: usize, roots: &[Complex64], taken: &[bool], grouping: f64) -> Self {
        let mut order: Vec<usize> = (0..roots.len()).filter(|&k| k != seed).collect();
        let distance = |k: usize| (roots[k] - roots[seed]).magnitude();
        order.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        order.insert(0, seed);
        let of_size = |size: usize| {
            let (inside, outside) = order.split_at(size);
            let centre = inside.iter().map(|&k| roots[k]).sum::<Complex64>() / size as f64;
            let gaps = outside.iter().map(|&k| (roots[k] - centre).magnitude());
            let clearance = gaps.fold(distance_from_domain(centre), f64::min);
            Self { members: inside.to_vec(), centre, clearance }
        };
        let is_tight = |group: &Self| {
            let limit = grouping * group.clearance;
            group.members.iter().all(|&k| (roots[k] - group.centre).magnitude() <= limit)
        };
        let free = order.iter().take_while(|&&k| !taken[k]).count();
        (2..=free).rev().map(of_size).find(is_tight).unwrap_or_else(|| of_size(1))
    }
}

fn distance_from_domain(z: Complex64) -> f64 {
    (z - z.re.clamp(0.0, 1.0)).magnitude()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn merging_poles_keep_their_digits() {
        for gap in (0..18).map(|k| 10f64.powi(-k)).chain([0.0]) {
            let upper = [0.0, gap, -2.0 * gap].map(|shift| Complex64::new(0.4 + shift, 0.3));
            let roots = [upper, upper.map(|z| z.conj())].concat();
            let function = |z: Complex64| {
                0.01 * (z * z + 1.0) / roots.iter().map(|root| z - root).product::<Complex64>()
            };
            let exact = crate::integrate(|t| function(t.into()).re, 0.0, 0.8, 0.0, 1e-15).value;
            let sum = PartialFractions::new(function, &roots, PartialFractions::WIDE);
            assert!((sum.integral_to(0.8) - exact).abs() < 1e-13 * exact, "gap {gap:e}");
        }
    }
}
