//! The algebra behind Pythagorean-hodograph (PH) curves.
//!
//! The derivative of a PH curve is the *square* of a polynomial, its pre-image. In the plane that
//! is the square of a complex number. In space it is `A i A*` for a [`Quaternion`] `A`. The
//! [`Preimage`] trait covers both, so that one piece of code serves both dimensions.
//!
//! ```
//! use ph_algebra::{DVec3, Preimage, Quaternion};
//!
//! let velocity = DVec3::new(-3.0, 0.0, 4.0);
//! let root = Quaternion::root_with_phase(velocity, 0.7);
//! assert!(root.square().distance(velocity) < 1e-14);
//! // The speed needs no square root, which is why arc length is exact.
//! assert!((root.dot(root) - 5.0).abs() < 1e-14);
//! ```
//!
//! # Features
//!
//! - `mint`: `mint` points and vectors are accepted as a [`Point`].
//! - `serde`: the value types are serializable.

mod coefficient;
mod hopf;
mod preimage;
mod quaternion;
mod vector;

pub use coefficient::{Coefficient, Number};
pub use glam::{self, DQuat, DVec2, DVec3};
pub use hopf::HopfPair;
pub use num_complex::{self, Complex64};
pub use preimage::Preimage;
pub use quaternion::Quaternion;
pub use vector::{Point, Vector};

/// What the higher crates of this family share. It carries no promise of stability.
#[doc(hidden)]
pub mod internal {
    use crate::{Coefficient, Number, Preimage};

    /// A matrix entry that can multiply unknowns of type `X`.
    pub trait Entry<X>: Number {
        /// `self` times `x`, from the left.
        fn times(self, x: X) -> X;
    }

    impl<X: Coefficient> Entry<X> for f64 {
        #[inline(always)]
        fn times(self, x: X) -> X {
            x * self
        }
    }

    impl<P: Preimage> Entry<P> for P {
        #[inline(always)]
        fn times(self, x: P) -> P {
            self * x
        }
    }
}

mod sealed {
    pub trait Sealed {}
}
