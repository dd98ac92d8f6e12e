//! Small dense linear algebra.

use ph_algebra::Number;

/// Solves a square system, given row after row, by elimination with partial pivoting.
///
/// The solution replaces `values`, and the matrix is overwritten. `None` if it is singular.
pub fn solve_dense<T: Number>(matrix: &mut [T], values: &mut [T]) -> Option<()> {
    let size = values.len();
    for k in 0..size {
        let strength = |row: usize| matrix[row * size + k].magnitude();
        let pivot = (k..size).max_by(|&a, &b| strength(a).total_cmp(&strength(b)))?;
        (k..size).for_each(|column| matrix.swap(k * size + column, pivot * size + column));
        values.swap(k, pivot);
        let inverse = matrix[k * size + k].inverse();
        for row in k + 1..size {
            let factor = matrix[row * size + k] * inverse;
            for column in k + 1..size {
                matrix[row * size + column] =
                    matrix[row * size + column] - factor * matrix[k * size + column];
            }
            values[row] = values[row] - factor * values[k];
        }
    }
    for k in (0..size).rev() {
        let rest = (k + 1..size).fold(values[k], |rest, j| rest - matrix[k * size + j] * values[j]);
        values[k] = matrix[k * size + k].inverse() * rest;
    }
    values.iter().all(|value| value.is_finite()).then_some(())
}

/// One term of a singular value decomposition: the matrix takes `right` to `value` times `left`.
#[derive(Clone, Debug, PartialEq)]
pub struct Singular {
    /// The singular value.
    pub value: f64,
    /// A unit vector with an entry for each row; zero if the value is.
    pub left: Vec<f64>,
    /// A unit vector with an entry for each column.
    pub right: Vec<f64>,
}

/// The singular value decomposition of a matrix given by columns of one length, with a term for
/// each column, largest first. The last terms span the null space.
///
/// One-sided Jacobi rotations keep small singular values accurate, and those measure defects.
pub fn singular_values(columns: impl IntoIterator<Item = Vec<f64>>) -> Vec<Singular> {
    let columns: Vec<Vec<f64>> = columns.into_iter().collect();
    let count = columns.len();
    let scale = columns.iter().flatten().fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest));
    let mut terms: Vec<Singular> = (columns.into_iter().enumerate())
        .map(|(index, column)| Singular {
            value: 0.0,
            left: column.into_iter().map(|x| x / scale).collect(),
            right: (0..count).map(|k| f64::from(k == index)).collect(),
        })
        .collect();
    for _ in 0..60 {
        let mut rotated = false;
        for j in 1..count {
            let (earlier, later) = terms.split_at_mut(j);
            for other in earlier {
                rotated |= orthogonalize(other, &mut later[0]);
            }
        }
        if !rotated {
            break;
        }
    }
    for term in &mut terms {
        let norm = dot(&term.left, &term.left).sqrt();
        term.left.iter_mut().for_each(|x| *x = if norm > 0.0 { *x / norm } else { 0.0 });
        term.value = norm * scale;
    }
    terms.sort_by(|a, b| b.value.total_cmp(&a.value));
    terms
}

/// Rotates two columns to right angles; returns whether that changed them.
fn orthogonalize(a: &mut Singular, b: &mut Singular) -> bool {
    let (aa, ab, bb) = (dot(&a.left, &a.left), dot(&a.left, &b.left), dot(&b.left, &b.left));
    let needed = ab.abs() > f64::EPSILON * (aa * bb).sqrt() && aa.min(bb) > 1e-60;
    if needed {
        let (sin, cos) = (0.5 * (2.0 * ab / (aa - bb)).atan()).sin_cos();
        for (x, y) in a.left.iter_mut().zip(&mut b.left).chain(a.right.iter_mut().zip(&mut b.right))
        {
            (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
        }
    }
    needed
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
