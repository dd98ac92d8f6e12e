//! The quadratic model of the constrained problem, as one banded system.

use ph_numerics::BandedSolver;

use super::expansion::Expansion;
use crate::bspline::grid::Grid;
use crate::interpolate::PreimageSpline;
use crate::interpolate::general::{Conditions, laps};
use crate::{Closure, Coefficient, Preimage, Quaternion};

/// The index of the change in the phase that a closed spatial pre-image gains in a lap.
const PHASE: usize = 0;

/// Where each unknown lies. A coefficient is followed by the multiplier of a span that it acts on,
/// so that no pivot is zero. A closed path is folded to keep its seam within the band.
#[derive(Clone, Copy)]
struct Unknowns {
    blocks: usize,
    block: usize,
    dimension: usize,
    n: usize,
    closure: Closure,
}

impl Unknowns {
    fn new<P: Preimage>(grid: &Grid) -> Self {
        let blocks = grid.widths.len() + if grid.closure == Closure::Open { grid.n } else { 0 };
        Self {
            blocks,
            block: P::DIMENSION + P::Vector::DIMENSION,
            dimension: P::DIMENSION,
            n: grid.n,
            closure: grid.closure,
        }
    }

    fn size(self) -> usize {
        1 + self.blocks * self.block
    }

    fn reach(self) -> usize {
        self.block * (1 + if self.closure == Closure::Open { self.n } else { 2 * self.n })
    }

    fn coefficient(self, index: usize) -> usize {
        let index = index % self.blocks;
        let slot = match self.closure {
            Closure::Open => index,
            Closure::Closed => (2 * index).min(2 * (self.blocks - index) - 1),
        };
        1 + slot * self.block
    }

    fn multiplier(self, span: usize) -> usize {
        self.coefficient(span + self.n.div_ceil(2)) + self.dimension
    }
}

/// How one unknown moves one of the coefficients of a span.
struct Direction<P> {
    unknown: usize,
    local: usize,
    change: P,
}

/// The Hessian of the Lagrangian, bordered by the Jacobian of the interpolation conditions.
pub struct Model {
    unknowns: Unknowns,
    band: Vec<f64>,
    descent: Vec<f64>,
    /// The scale of the damping of each unknown.
    stiffness: Vec<f64>,
    solver: BandedSolver<f64, f64>,
}

/// The minimum of the damped model.
pub struct Step<P: Preimage> {
    /// The spline moved there, which is slightly off its points.
    pub spline: PreimageSpline<P>,
    pub multipliers: Vec<P::Vector>,
    /// The rate at which the objective falls along the step.
    pub slope: f64,
    /// The damping's part in that. It shows a long step whose slope has cancelled near a saddle.
    pub drag: f64,
}

impl Model {
    pub fn new<P: Preimage>(
        conditions: &Conditions<P>,
        spline: &PreimageSpline<P>,
        multipliers: &[P::Vector],
        expansion: impl Fn(usize) -> Expansion,
    ) -> Self {
        let unknowns = Unknowns::new::<P>(&conditions.grid);
        let (band, zeros) =
            (vec![0.0; unknowns.size() * (2 * unknowns.reach() + 1)], vec![0.0; unknowns.size()]);
        let mut model = Self {
            unknowns,
            band,
            descent: zeros.clone(),
            stiffness: zeros,
            solver: BandedSolver::default(),
        };
        for (span, &multiplier) in multipliers.iter().enumerate() {
            model.add_span(conditions, spline, span, multiplier, &expansion(span));
        }
        model
    }

    fn add(&mut self, row: usize, column: usize, value: f64) {
        self.band[(2 * row + 1) * self.unknowns.reach() + column] += value;
    }

    fn add_span<P: Preimage>(
        &mut self,
        conditions: &Conditions<P>,
        spline: &PreimageSpline<P>,
        span: usize,
        multiplier: P::Vector,
        energy: &Expansion,
    ) {
        let (grid, dimension) = (&conditions.grid, P::DIMENSION);
        let (products, moments) =
            (grid.products(span), grid.moments(span, &spline.coefficients[span..]));
        let along = |values: &[f64], local: usize, change: P| {
            P::from_components(|c| values[local * dimension + c]).dot(change)
        };
        let count = (grid.n + 1) * dimension;
        let stiffness = (0..count).map(|i| energy.hessian[i][i].abs()).sum::<f64>() / count as f64;

        let directions = self.directions(conditions, spline, span);
        for &Direction { unknown, local, change } in &directions {
            self.descent[unknown] -= along(&energy.gradient, local, change);
            self.stiffness[unknown] += stiffness * change.dot(change);
            for axis in 0..P::Vector::DIMENSION {
                let (row, value) = (
                    self.unknowns.multiplier(span) + axis,
                    2.0 * moments[local].star(change).component(axis),
                );
                self.add(row, unknown, value);
                self.add(unknown, row, value);
            }
            for other in &directions {
                let column = P::from_components(|c| {
                    along(&energy.hessian[local * dimension + c], other.local, other.change)
                });
                let bend =
                    2.0 * products[local][other.local] * multiplier.dot(change.star(other.change));
                self.add(unknown, other.unknown, column.dot(change) + bend);
            }
            // The phase turns a copied coefficient and its changes, which is of second order.
            if let Some(spin) = self.spin::<P>(span + local) {
                let turned = change * spin;
                let value = along(&energy.gradient, local, turned)
                    + 2.0 * multiplier.dot(moments[local].star(turned));
                self.add(unknown, PHASE, value);
                if unknown != PHASE {
                    self.add(PHASE, unknown, value);
                }
            }
        }
    }

    /// The right factor by which the phase moves a coefficient, if that is a copy in space.
    fn spin<P: Preimage>(&self, index: usize) -> Option<P> {
        let laps = index / self.unknowns.blocks;
        (laps > 0 && P::DIMENSION == 4)
            .then(|| P::from_components(|c| if c == 1 { laps as f64 } else { 0.0 }))
    }

    fn directions<P: Preimage>(
        &self,
        conditions: &Conditions<P>,
        spline: &PreimageSpline<P>,
        span: usize,
    ) -> Vec<Direction<P>> {
        let mut directions = Vec::new();
        for (local, index) in (span..=span + self.unknowns.n).enumerate() {
            let turn = laps(spline.lap, (index / self.unknowns.blocks) as isize);
            let changes = (self.unknowns.coefficient(index)..)
                .zip(conditions.changes(index, spline.coefficients[index]));
            directions.extend(changes.map(|(unknown, change)| Direction {
                unknown,
                local,
                change: change * turn,
            }));
            let by_phase = |spin: P| Direction {
                unknown: PHASE,
                local,
                change: spline.coefficients[index] * spin,
            };
            directions.extend(self.spin(index).map(by_phase));
        }
        directions
    }

    /// Solves the system with `damping` times each unknown's stiffness added to the diagonal.
    pub fn step<P: Preimage>(
        &mut self,
        conditions: &Conditions<P>,
        from: &PreimageSpline<P>,
        damping: f64,
    ) -> Step<P> {
        let grid = &conditions.grid;
        let (unknowns, reach) = (self.unknowns, self.unknowns.reach());
        let solution =
            self.solver.solve(unknowns.size(), &mut vec![0.0; 2 * reach + 1], |index, row| {
                row.copy_from_slice(&self.band[index * row.len()..][..row.len()]);
                // An empty row is a place in the unknowns that this problem does not use.
                let unused = row.iter().all(|&entry| entry == 0.0);
                row[reach] += damping * self.stiffness[index] + f64::from(unused);
                self.descent[index]
            });
        let mut spline = from.clone();
        for (index, z) in spline.free_mut(grid).iter_mut().enumerate() {
            let changes =
                conditions.changes(index, *z).zip(&solution[unknowns.coefficient(index)..]);
            *z = changes.fold(*z, |z, (change, &amount)| z + change * amount);
        }
        let turn = Quaternion::from_phase(solution[PHASE]);
        spline.lap = spline.lap * P::from_components(|c| turn.component(c));
        let multiplier = |span: usize| {
            P::Vector::from_components(|axis| solution[unknowns.multiplier(span) + axis])
        };
        let slope = solution.iter().zip(&self.descent).map(|(x, descent)| x * descent).sum();
        let drag = solution
            .iter()
            .zip(&self.stiffness)
            .map(|(x, stiffness)| damping * stiffness * x * x)
            .sum();
        Step { spline, multipliers: (0..grid.widths.len()).map(multiplier).collect(), slope, drag }
    }
}
