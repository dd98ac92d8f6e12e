//! Minimisation without derivatives. A value that is NaN counts as infinite.

/// The best point found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Minimum<X> {
    /// Where it lies.
    pub at: X,
    /// The function's value there, which is infinite if no usable point was found.
    pub value: f64,
}

fn probe<X: Copy>(f: &mut impl FnMut(X) -> f64, at: X) -> Minimum<X> {
    let value = f(at);
    Minimum { at, value: if value.is_nan() { f64::INFINITY } else { value } }
}

/// The least value of `f` on `[low, high]`: the best of a scan in `steps` equal steps, refined by
/// golden sections. It suits functions with kinks, poles and several minima, and a minimum on a
/// bound is returned exactly there.
pub fn minimize_scalar(
    mut f: impl FnMut(f64) -> f64,
    low: f64,
    high: f64,
    steps: usize,
) -> Minimum<f64> {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let steps = steps.max(1);
    let step = (high - low) / steps as f64;
    let mut best = probe(&mut f, low);
    for k in 1..=steps {
        let trial = probe(&mut f, if k == steps { high } else { low + k as f64 * step });
        best = if trial.value < best.value { trial } else { best };
    }
    let (mut low, mut high) = ((best.at - step).max(low), (best.at + step).min(high));
    // This narrows the bracket by 1e-12, which a kink can use in full.
    for _ in 0..58 {
        let far = if high - best.at > best.at - low { high } else { low };
        let mut trial = probe(&mut f, best.at + GOLDEN * (far - best.at));
        if trial.value < best.value {
            std::mem::swap(&mut trial, &mut best);
        }
        (low, high) = if trial.at < best.at { (trial.at, high) } else { (low, trial.at) };
    }
    best
}

/// Every local minimum of `f` that a scan in `steps` steps shows, refined, from left to right.
pub fn local_minima(
    f: impl Fn(f64) -> f64,
    low: f64,
    high: f64,
    steps: usize,
) -> impl Iterator<Item = Minimum<f64>> {
    let at = move |k: usize| {
        if k >= steps { high } else { low + (high - low) * k as f64 / steps as f64 }
    };
    let (mut before, mut here) = (f64::INFINITY, f(low));
    (0..=steps).filter_map(move |k| {
        let after = if k < steps { f(at(k + 1)) } else { f64::INFINITY };
        let lowest = here < before && here <= after;
        (before, here) = (here, after);
        lowest.then(|| minimize_scalar(&f, at(k.saturating_sub(1)), at(k + 1), 2))
    })
}

/// A local minimum of `f` near `start`, by the simplex method of Nelder and Mead (1965).
///
/// `step` is the size of the first simplex. A smooth minimum is located to about 1e-8 of it.
pub fn minimize<const N: usize>(
    mut f: impl FnMut([f64; N]) -> f64,
    start: [f64; N],
    step: f64,
) -> Minimum<[f64; N]> {
    // A simplex can collapse short of the minimum, and a fresh one then carries on.
    let first = probe(&mut f, start);
    [step, 1e-2 * step]
        .into_iter()
        .fold(first, |best, size| simplex_search(&mut f, best, size, 1e-9 * step.abs()))
}

fn simplex_search<const N: usize>(
    f: &mut impl FnMut([f64; N]) -> f64,
    start: Minimum<[f64; N]>,
    size: f64,
    resolution: f64,
) -> Minimum<[f64; N]> {
    let along = |from: [f64; N], to: [f64; N], share: f64| -> [f64; N] {
        std::array::from_fn(|k| from[k] + share * (to[k] - from[k]))
    };
    let mut simplex = vec![start];
    simplex.extend((0..N).map(|axis| {
        probe(f, std::array::from_fn(|k| start.at[k] + if k == axis { size } else { 0.0 }))
    }));
    for _ in 0..400 * N {
        simplex.sort_by(|a, b| a.value.total_cmp(&b.value));
        let (best, worst) = (simplex[0], simplex[N]);
        if simplex
            .iter()
            .all(|corner| (0..N).all(|k| (corner.at[k] - best.at[k]).abs() <= resolution))
        {
            break;
        }
        let centre =
            std::array::from_fn(|k| simplex[..N].iter().map(|c| c.at[k]).sum::<f64>() / N as f64);
        let reflected = probe(f, along(centre, worst.at, -1.0));
        if reflected.value < best.value {
            let expanded = probe(f, along(centre, worst.at, -2.0));
            simplex[N] = if expanded.value < reflected.value { expanded } else { reflected };
        } else if reflected.value < simplex[N - 1].value {
            simplex[N] = reflected;
        } else {
            let nearer = if reflected.value < worst.value { reflected } else { worst };
            simplex[N] = probe(f, along(centre, nearer.at, 0.5));
            if simplex[N].value >= nearer.value {
                simplex[N] = worst;
                for corner in &mut simplex[1..] {
                    *corner = probe(f, along(best.at, corner.at, 0.5));
                }
            }
        }
    }
    simplex.into_iter().min_by(|a, b| a.value.total_cmp(&b.value)).unwrap_or(start)
}
