//! Linear equations whose unknown is a polynomial.

use ph_bezier::{Bernstein, Coefficient};
use ph_numerics::LeastNorm;

/// A linear map from the polynomials of one degree to other polynomials, as a matrix.
#[derive(Clone, Debug)]
pub struct LinearMap<T> {
    matrix: LeastNorm,
    unknown: std::marker::PhantomData<T>,
}

impl<T: Coefficient> LinearMap<T> {
    /// The map on polynomials of `degree` whose result is the coefficients of a polynomial.
    pub fn new<U: Coefficient>(degree: usize, map: impl Fn(&Bernstein<T>) -> Bernstein<U>) -> Self {
        let count = (degree + 1) * T::DIMENSION;
        let column = |index: usize| {
            let unit: Vec<f64> = (0..count).map(|k| f64::from(k == index)).collect();
            components(&map(&polynomial(&unit)))
        };
        Self { matrix: LeastNorm::new((0..count).map(column)), unknown: std::marker::PhantomData }
    }

    /// The polynomials that the map shrinks to `threshold` of its norm or less, the most shrunk
    /// first. They are orthonormal.
    pub fn null_space(&self, threshold: f64) -> impl Iterator<Item = Bernstein<T>> {
        self.matrix.null_space(threshold).map(polynomial)
    }

    /// The unit polynomial that the map shrinks most.
    pub fn null_vector(&self) -> Bernstein<T> {
        polynomial(self.matrix.null_vector())
    }

    /// The least polynomial whose image is nearest to `target`. Directions that the map shrinks
    /// to `threshold` of its norm are left out.
    pub fn solve<U: Coefficient>(&self, target: &Bernstein<U>, threshold: f64) -> Bernstein<T> {
        polynomial(&self.matrix.solve(&components(target), threshold))
    }
}

fn components<T: Coefficient>(polynomial: &Bernstein<T>) -> Vec<f64> {
    let each = |&c: &T| (0..T::DIMENSION).map(move |index| c.component(index));
    polynomial.coefficients().iter().flat_map(each).collect()
}

fn polynomial<T: Coefficient>(components: &[f64]) -> Bernstein<T> {
    Bernstein::new(components.chunks(T::DIMENSION).map(|chunk| T::from_components(|k| chunk[k])))
}

/// The polynomial of least degree whose coefficients, raised again, are within `tolerance` of
/// these, relative to the largest.
pub fn lowered<T: Coefficient>(polynomial: &Bernstein<T>, tolerance: f64) -> Bernstein<T> {
    let (degree, allowed) = (polynomial.degree(), tolerance * polynomial.max_magnitude());
    let fit = |lower: usize| {
        let raise = LinearMap::<f64>::new(lower, |p| p.elevated(degree));
        let parts: Vec<Bernstein<f64>> = (0..T::DIMENSION)
            .map(|k| raise.solve(&polynomial.map(|c| c.component(k)), 0.0))
            .collect();
        Bernstein::new((0..=lower).map(|i| T::from_components(|k| parts[k].coefficients()[i])))
    };
    let fits = (0..degree).rev().map(fit);
    let close = fits.take_while(|lower| (lower - polynomial).max_magnitude() <= allowed);
    close.last().unwrap_or_else(|| polynomial.clone())
}
