//! Several paths and their unit.

use crate::{Bounds, Complex64, PhPath, Preimage, Quaternion};

/// A drawing in the plane.
pub type PlanarDrawing = Drawing<Complex64>;

/// A drawing in space.
pub type SpatialDrawing = Drawing<Quaternion>;

/// The paths of a part or a program, in order, with the unit of their coordinates if it is known.
///
/// ```
/// use ph_spline::{Drawing, Unit, interpolate};
///
/// let strokes = [interpolate(&[[0.0, 0.0], [3.0, 4.0]])?, interpolate(&[[0.0, 1.0], [2.0, 1.0]])?];
/// let drawing = Drawing::new(strokes, Some(Unit::Millimetre));
/// assert!((drawing.length() - 7.0).abs() < 1e-12);
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing<P: Preimage> {
    paths: Vec<PhPath<P>>,
    unit: Option<Unit>,
}

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// `nm`.
    Nanometre,
    /// `um`.
    Micrometre,
    /// `mm`.
    Millimetre,
    /// `cm`.
    Centimetre,
    /// `dm`.
    Decimetre,
    /// `m`.
    Metre,
    /// `km`.
    Kilometre,
    /// `uin`.
    Microinch,
    /// `mil`, a thousandth of an inch.
    Mil,
    /// `in`.
    Inch,
    /// `ft`.
    Foot,
    /// `us-ft`, the survey foot of the United States.
    SurveyFoot,
    /// `yd`.
    Yard,
    /// `mi`.
    Mile,
}

impl Unit {
    /// Every unit.
    pub const ALL: &[Self] = &[
        Self::Nanometre,
        Self::Micrometre,
        Self::Millimetre,
        Self::Centimetre,
        Self::Decimetre,
        Self::Metre,
        Self::Kilometre,
        Self::Microinch,
        Self::Mil,
        Self::Inch,
        Self::Foot,
        Self::SurveyFoot,
        Self::Yard,
        Self::Mile,
    ];

    /// The unit with this [`symbol`](Self::symbol).
    pub fn from_symbol(symbol: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|unit| unit.symbol() == symbol)
    }

    /// Its short name, as files and messages give it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Nanometre => "nm",
            Self::Micrometre => "um",
            Self::Millimetre => "mm",
            Self::Centimetre => "cm",
            Self::Decimetre => "dm",
            Self::Metre => "m",
            Self::Kilometre => "km",
            Self::Microinch => "uin",
            Self::Mil => "mil",
            Self::Inch => "in",
            Self::Foot => "ft",
            Self::SurveyFoot => "us-ft",
            Self::Yard => "yd",
            Self::Mile => "mi",
        }
    }

    /// Its length in millimetres.
    pub fn millimetres(self) -> f64 {
        match self {
            Self::Nanometre => 1e-6,
            Self::Micrometre => 1e-3,
            Self::Millimetre => 1.0,
            Self::Centimetre => 10.0,
            Self::Decimetre => 100.0,
            Self::Metre => 1e3,
            Self::Kilometre => 1e6,
            Self::Microinch => 25.4e-6,
            Self::Mil => 25.4e-3,
            Self::Inch => 25.4,
            Self::Foot => 304.8,
            Self::SurveyFoot => 1_200_000.0 / 3937.0,
            Self::Yard => 914.4,
            Self::Mile => 1_609_344.0,
        }
    }
}

impl<P: Preimage> Drawing<P> {
    /// The drawing of these paths, of which there may be none.
    pub fn new(paths: impl IntoIterator<Item = PhPath<P>>, unit: Option<Unit>) -> Self {
        Self { paths: paths.into_iter().collect(), unit }
    }

    /// The paths, in order.
    pub fn paths(&self) -> &[PhPath<P>] {
        &self.paths
    }

    /// The paths, to keep.
    pub fn into_paths(self) -> Vec<PhPath<P>> {
        self.paths
    }

    /// The unit of the coordinates, if it is known.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// The exact length of all the paths.
    pub fn length(&self) -> f64 {
        self.paths.iter().map(PhPath::length).fold(0.0, |sum, length| sum + length)
    }

    /// The least axis-aligned box that holds the paths, if there are any.
    pub fn bounds(&self) -> Option<Bounds<P::Vector>> {
        self.paths.iter().map(PhPath::bounds).reduce(Bounds::union)
    }
}

impl<P: Preimage> From<PhPath<P>> for Drawing<P> {
    /// The drawing of one path, with no unit.
    fn from(path: PhPath<P>) -> Self {
        Self::new([path], None)
    }
}
