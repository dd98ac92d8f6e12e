use std::f64::consts::PI;

use ph_numerics::singular_values;
use ph_planar::{
    Basis, Bernstein, ComplexPolynomial, Error, InvalidArgument, LegendreBasis, OrthogonalBasis,
    Requirement,
};

use super::*;

fn bernstein(coefficients: impl AsRef<[Complex64]>) -> ComplexPolynomial {
    ComplexPolynomial::new(Basis::Bernstein, coefficients).unwrap()
}

fn polynomial() -> impl Strategy<Value = ComplexPolynomial> {
    complex_numbers(2..9).prop_map(bernstein)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_inner_product_is_an_integral_and_a_legendre_sum(
        [u, v, w] in [polynomial(), polynomial(), polynomial()],
    ) {
        let product = u.inner_product(&v);
        let value = |t: f64| u.polynomial().evaluate(t) * v.polynomial().evaluate(t).conj();
        close(
            (product - Complex64::new(quadrature(|t| value(t).re), quadrature(|t| value(t).im)))
                .norm(),
            0.0,
            1e-13,
        );
        let [a, b] = [&u, &v].map(|p| p.coefficients(Basis::Legendre));
        close(
            (product - a.iter().zip(&b).map(|(a, b)| a * b.conj()).sum::<Complex64>()).norm(),
            0.0,
            1e-13,
        );
        close(ComplexPolynomial::new(Basis::Legendre, a).unwrap().distance(&u), 0.0, 1e-13);
        assert!(
            product.norm() <= u.norm() * v.norm()
                && u.distance(&w) <= u.distance(&v) + v.distance(&w)
        );
        close(u.angle(&v).unwrap().cos() * u.norm() * v.norm(), product.re, 1e-13);
    }

    #[test]
    fn distances_ignore_what_they_should(u in polynomial(), angle in -PI..PI) {
        let image = |factor: Complex64, shift: f64| {
            bernstein(u.polynomial().map(|c| c * factor + shift).coefficients())
        };
        close(
            u.distance(&image(Complex64::cis(angle), 0.0)),
            2.0 * (0.5 * angle).sin().abs() * u.norm(),
            1e-13,
        );
        close(u.shape_distance(&image(Complex64::cis(angle) * 3.0, 2.0)).unwrap(), 0.0, 1e-12);
        close(u.centred_distance(&image(Complex64::ONE, 2.0)), 0.0, 1e-14);
        close(image(Complex64::ONE, 1e9).distance(&image(Complex64::ONE, 1e9 + 0.5)), 0.5, 1e-6);
        close(u.angle(&image(Complex64::cis(1e-10), 0.0)).unwrap(), 1e-10, 1e-15);
    }

    #[test]
    fn the_orthogonal_basis_is_orthonormal(
        mut legendre in complex_numbers(1..6),
        is_mean_zero: bool,
    ) {
        legendre[0].re *= f64::from(!is_mean_zero);
        let own = ComplexPolynomial::new(Basis::Legendre, &legendre).unwrap();
        let basis = OrthogonalBasis::new(&own).unwrap();
        let weights =
            |j: usize| (0..basis.dimension()).map(|k| f64::from(j == k)).collect::<Vec<_>>();
        let all: Vec<_> =
            (0..basis.dimension()).map(|j| basis.combination(&weights(j)).unwrap()).collect();
        for (j, member) in all.iter().enumerate() {
            assert!(member.is_orthogonal_to(&own, 1e-13) && !member.is_orthogonal_to(member, 1.0));
            for (k, other) in all.iter().enumerate() {
                close(member.inner_product(other).re, f64::from(j == k), 1e-13);
                close(basis.weights(member)[k], f64::from(j == k), 1e-13);
            }
        }
    }

    #[test]
    fn orthogonal_cubics_have_the_speed(own in polynomial(), model in curve(2..3)) {
        let speed = model.speed_polynomial();
        let cubics = own.orthogonal_cubics(speed.coefficients().try_into().unwrap()).unwrap();
        assert_eq!(cubics.len(), 6);
        for cubic in cubics {
            assert!(ComplexPolynomial::of_bezier(&cubic).unwrap().is_orthogonal_to(&own, 1e-13));
            assert_eq!(cubic.point(0.0), DVec2::ZERO);
            grid(4).for_each(|t| close(cubic.derivative(t).length(), speed.evaluate(t), 1e-12));
        }
    }

    #[test]
    fn a_preimage_holds_length_and_chord(
        curve in curve(1..7),
        phases in [-PI..PI, -PI..PI, -PI..PI],
    ) {
        let preimage = ComplexPolynomial::of_preimage(&curve);
        close(preimage.norm().powi(2), measured_length(&curve), 1e-12);
        let chord: Complex64 = preimage.coefficients(Basis::Legendre).iter().map(|c| c * c).sum();
        near(curve.start() + DVec2::new(chord.re, chord.im), curve.end(), 1e-13);
        let negated =
            PlanarCurve::new(DVec2::ZERO, (-&curve.preimage_polynomial()).coefficients()).unwrap();
        assert_eq!(ComplexPolynomial::preimage_distance(&curve, &negated), 0.0);

        // Lemma 3, and eq. 21 with the root over the whole numerator.
        let norm = |basis| ComplexPolynomial::from_polar(basis, &[1.0; 3], &phases).unwrap().norm();
        let cos = |j: usize, k: usize| f64::cos(phases[j] - phases[k]);
        close(norm(Basis::Legendre), 3.0_f64.sqrt(), 1e-14);
        close(
            norm(Basis::Bernstein),
            ((3.0 * cos(0, 1) + cos(0, 2) + 3.0 * cos(1, 2) + 8.0) / 15.0).sqrt(),
            1e-14,
        );
    }
}

#[test]
fn the_basis_matrices_have_their_norms_and_inverse() {
    for degree in [0, 1, 4, 7, 15] {
        let basis = LegendreBasis::new(degree).unwrap();
        let largest = |rows: Vec<Vec<f64>>| singular_values(rows)[0].value;
        close(largest(basis.to_bernstein_matrix()) / basis.to_bernstein_norm(), 1.0, 1e-13);
        close(largest(basis.to_legendre_matrix()) / basis.to_legendre_norm(), 1.0, 1e-13);
        let bump = |j: usize| Bernstein::new((0..=degree).map(|k| f64::from(j == k)));
        for (k, polynomial) in basis.polynomials().iter().enumerate() {
            let first = bump(0);
            let with_first =
                |other: &Bernstein<f64>| quadrature(|t| first.evaluate(t) * other.evaluate(t));
            close(basis.to_legendre_matrix()[k][0], with_first(polynomial), 1e-13);
            close(basis.gram_matrix()[0][k], with_first(&bump(k)), 1e-14);
        }
    }
    close(LegendreBasis::new(7).unwrap().condition_number(), 80.0, 0.5);
}

#[test]
fn bad_input_is_named() {
    let (zero, one) = (bernstein([]), bernstein([Complex64::ONE]));
    assert_eq!(one.angle(&zero), Err(Error::ZeroPolynomial));
    assert_eq!(OrthogonalBasis::new(&zero), Err(Error::ZeroPolynomial));
    assert_eq!(one.shape_distance(&one), Err(Error::Closed));
    assert!(matches!(
        one.orthogonal_cubics([1.0, -2.0, 1.0]),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Range { .. }, .. }))
    ));
    assert_eq!(one.orthogonal_cubics([1.0, 2.0, 1.0]).unwrap().len(), 2);
    assert!(LegendreBasis::new(usize::MAX).is_err());
}
