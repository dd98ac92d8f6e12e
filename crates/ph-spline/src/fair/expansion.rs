//! The gradient and Hessian of a weighted sum of energies on one span.

use ph_numerics::GaussRule;

use super::measure::jet;
use crate::Preimage;
use crate::bspline::grid::{Grid, Local, MAX_ORDER};

/// Panels are doubled until two counts agree to this share, which is as good as the differences are.
const PANEL_AGREEMENT: f64 = 1e-6;
/// A span that needs more is near a cusp, where the model is poor anyway.
const MAX_PANELS: usize = 64;
/// The relative step of a difference. It balances the rounding of a second difference with its truncation.
const DIFFERENCE: f64 = 3e-5;
/// A straight span has no slope to scale a step by, and takes this share of its value instead.
const LEAST_SLOPE: f64 = 1e-3;
/// Keeps a step, and its square, from being zero.
const LEAST_DIFFERENCE: f64 = 1e-100;

/// The real components of the coefficients that act on a span.
const UNKNOWNS: usize = 4 * MAX_ORDER;
/// The real components of a value and two derivatives.
const ARGUMENTS: usize = 12;
const GAUSS_POINTS: usize = 10;

/// The derivatives of a function of `N` real variables.
pub struct Derivatives<const N: usize> {
    pub gradient: [f64; N],
    pub hessian: [[f64; N]; N],
}

/// Derivatives by component `c` of local coefficient `a`, at index `a * P::DIMENSION + c`.
pub type Expansion = Derivatives<UNKNOWNS>;

impl<const N: usize> Derivatives<N> {
    const ZERO: Self = Self { gradient: [0.0; N], hessian: [[0.0; N]; N] };
}

/// Expands the integral over `span` of `density`, which uses the first `arguments` of its jet.
pub fn expand<P: Preimage>(
    grid: &Grid,
    span: usize,
    local: &[P],
    arguments: usize,
    density: impl Fn([P; 3]) -> f64,
) -> Expansion {
    let (order, dimension, rule) = (grid.n + 1, P::DIMENSION, GaussRule::get(GAUSS_POINTS));
    let bezier = grid.bezier(span, local);
    let bezier = &bezier[..order];
    let panels = panel_count(|t| density(jet(bezier, t)));
    let mut total = Expansion::ZERO;
    for (panel, node) in
        (0..panels).flat_map(|panel| rule.nodes().iter().map(move |node| (panel, node)))
    {
        let (t, weight) = ((panel as f64 + node.t) / panels as f64, node.weight / panels as f64);
        let at = differentiate(jet(bezier, t), arguments, &density);
        let bases: Local<[f64; 3]> =
            std::array::from_fn(|a| if a < order { jet(grid.basis(span, a), t) } else { [0.0; 3] });
        for (a, c) in (0..order).flat_map(|a| (0..dimension).map(move |c| (a, c))) {
            let mut row = [0.0; ARGUMENTS];
            for (p, basis) in bases[a][..arguments].iter().enumerate() {
                total.gradient[a * dimension + c] +=
                    weight * basis * at.gradient[p * dimension + c];
                row.iter_mut()
                    .zip(at.hessian[p * dimension + c])
                    .for_each(|(sum, h)| *sum += weight * basis * h);
            }
            for (b, d) in (0..order).flat_map(|b| (0..dimension).map(move |d| (b, d))) {
                let entry: f64 = (0..arguments).map(|q| row[q * dimension + d] * bases[b][q]).sum();
                total.hessian[a * dimension + c][b * dimension + d] += entry;
            }
        }
    }
    total
}

/// Enough equal panels for the Gauss rule. One that misses a peak would steer towards a false minimum.
fn panel_count(f: impl Fn(f64) -> f64) -> usize {
    let estimate = |panels: usize| -> f64 {
        let edge = |k: usize| k as f64 / panels as f64;
        (0..panels).map(|k| GaussRule::get(GAUSS_POINTS).integrate(&f, edge(k), edge(k + 1))).sum()
    };
    let settled =
        |&panels: &usize| (estimate(panels) / estimate(2 * panels) - 1.0).abs() < PANEL_AGREEMENT;
    (0..MAX_PANELS.ilog2()).map(|k| 1 << k).find(settled).unwrap_or(MAX_PANELS)
}

/// Central differences, which serve every measure alike. Their error only slows the search,
/// because each step is judged by the true measure.
fn differentiate<P: Preimage>(
    jet: [P; 3],
    arguments: usize,
    f: impl Fn([P; 3]) -> f64,
) -> Derivatives<ARGUMENTS> {
    let size = jet[0].magnitude();
    let scale = jet[1].magnitude() + LEAST_SLOPE * size;
    let steps =
        [size, scale, scale + jet[2].magnitude()].map(|size| DIFFERENCE * size + LEAST_DIFFERENCE);
    let step = |i: usize| steps[i / P::DIMENSION];
    let moved = |mut jet: [P; 3], i: usize, sign: f64| {
        let change =
            P::from_components(|c| if c == i % P::DIMENSION { sign * step(i) } else { 0.0 });
        jet[i / P::DIMENSION] = jet[i / P::DIMENSION] + change;
        jet
    };
    let (centre, mut ahead, mut result) = (f(jet), [0.0; ARGUMENTS], Derivatives::ZERO);
    for i in 0..arguments * P::DIMENSION {
        let (forward, behind) = (moved(jet, i, 1.0), f(moved(jet, i, -1.0)));
        ahead[i] = f(forward);
        result.gradient[i] = (ahead[i] - behind) / (2.0 * step(i));
        result.hessian[i][i] = (ahead[i] - 2.0 * centre + behind) / (step(i) * step(i));
        for j in 0..i {
            let mixed =
                (f(moved(forward, j, 1.0)) - ahead[i] - ahead[j] + centre) / (step(i) * step(j));
            (result.hessian[i][j], result.hessian[j][i]) = (mixed, mixed);
        }
    }
    result
}
