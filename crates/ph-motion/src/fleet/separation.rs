//! How near vehicles come, by branch and bound.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::iter::FusedIterator;

use ph_bezier::Vector;
use ph_numerics::{check_count, check_positive, clamp_parameter, minimize_scalar};

use crate::{Error, PhPath, Preimage, Trajectory};

/// The most intervals that are examined for one pair of vehicles.
const BUDGET: usize = 1_000_000;

/// The least distance between vehicles that set off together, with a proven lower bound.
///
/// A vehicle that has arrived waits at its end. Unlike sampling at a fixed step (Farouki et al.
/// 2018, section 4), the search cannot miss a near miss. Each `tolerance` is a length.
///
/// ```
/// use ph_motion::Separation;
///
/// let east = ph_spline::interpolate(&[[-5.0, 0.0], [5.0, 0.0]])?;
/// let north = ph_spline::interpolate(&[[0.0, -3.0], [0.0, 7.0]])?;
/// let separation = Separation::of_paths(&east, &north, 1e-9)?;
/// assert!((separation.least - 2f64.sqrt()).abs() < 1e-9 && separation.bound > 1.4);
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Separation {
    /// The least distance found, which does occur.
    pub least: f64,
    /// The vehicles never come nearer than this, to rounding. It is within the tolerance of `least`.
    /// They are safe if it exceeds the distance that they need.
    pub bound: f64,
    /// When `least` occurs: the time on trajectories, and the distance travelled on paths.
    pub when: f64,
    /// The indices of the two vehicles, the lower first.
    pub vehicles: [usize; 2],
}

impl Separation {
    /// Of two vehicles with equal speeds, in the plane or in space.
    ///
    /// # Errors
    ///
    /// If `tolerance` is not positive, or is too fine to be proven.
    pub fn of_paths<P: Preimage>(
        first: &PhPath<P>,
        second: &PhPath<P>,
        tolerance: f64,
    ) -> Result<Self, Error> {
        Self::of_swarm([first, second], tolerance)
    }

    /// Of the nearest two among any number of vehicles with equal speeds.
    ///
    /// # Errors
    ///
    /// If there are fewer than two, or `tolerance` is not positive or is too fine to be proven.
    pub fn of_swarm<'a, P: Preimage>(
        paths: impl IntoIterator<Item = &'a PhPath<P>>,
        tolerance: f64,
    ) -> Result<Self, Error> {
        search(&paths.into_iter().collect::<Vec<_>>(), tolerance)
    }

    /// Of the nearest two among vehicles that each have a timing of their own. Where two keep their
    /// least distance for long, the work grows as that length over the tolerance.
    ///
    /// # Errors
    ///
    /// As for [`of_swarm`](Self::of_swarm).
    pub fn of_trajectories<'a, P: Preimage>(
        trajectories: impl IntoIterator<Item = &'a Trajectory<P>>,
        tolerance: f64,
    ) -> Result<Self, Error> {
        search(&trajectories.into_iter().collect::<Vec<_>>(), tolerance)
    }

    /// The distances between two vehicles with equal speeds, each time that they have gone another
    /// `step`, and when the later one arrives.
    ///
    /// # Errors
    ///
    /// As for [`PhPath::every`].
    pub fn profile<'a, P: Preimage>(
        first: &'a PhPath<P>,
        second: &'a PhPath<P>,
        step: f64,
    ) -> Result<impl ExactSizeIterator<Item = f64> + FusedIterator + Clone + Debug + 'a, Error>
    {
        let longer = if first.length() < second.length() { second } else { first };
        Ok(longer
            .every(step)?
            .map(move |sample| Moment::new([first, second], sample.distance).gap()))
    }
}

trait Mover {
    type Vector: Vector;
    /// Whether it has unit speed until its end.
    const IS_STEADY: bool;
    fn finish(&self) -> f64;
    fn progress(&self, when: f64) -> Progress<Self::Vector>;
}

#[derive(Clone, Copy)]
struct Progress<V> {
    position: V,
    distance: f64,
}

impl<P: Preimage> Mover for PhPath<P> {
    type Vector = P::Vector;
    const IS_STEADY: bool = true;

    fn finish(&self) -> f64 {
        self.length()
    }

    fn progress(&self, when: f64) -> Progress<P::Vector> {
        let distance = when.min(self.length());
        Progress { position: self.point_at(distance), distance }
    }
}

impl<P: Preimage> Mover for Trajectory<P> {
    type Vector = P::Vector;
    const IS_STEADY: bool = false;

    fn finish(&self) -> f64 {
        self.duration()
    }

    fn progress(&self, when: f64) -> Progress<P::Vector> {
        let state = self.state(when);
        Progress { position: state.position, distance: state.distance }
    }
}

/// Two vehicles at one time.
#[derive(Clone, Copy)]
struct Moment<V> {
    when: f64,
    both: [Progress<V>; 2],
}

impl<V: Vector> Moment<V> {
    fn new<M: Mover<Vector = V>>(pair: [&M; 2], when: f64) -> Self {
        Self { when, both: pair.map(|mover| mover.progress(when)) }
    }

    fn offset(&self) -> V {
        self.both[1].position - self.both[0].position
    }

    fn gap(&self) -> f64 {
        self.offset().magnitude()
    }

    /// A gap that holds until `later`, at any speeds: it closes by no more than the two travel.
    fn bound_by_travel(&self, later: &Self) -> f64 {
        let travel = |k: usize| later.both[k].distance - self.both[k].distance;
        0.5 * (self.gap() + later.gap() - travel(0) - travel(1))
    }

    /// The same for steady speeds, of second order. By Stewart's theorem, a vehicle that travels
    /// `h` over a chord `c` stays within `√(h² − c²) / 2` of one that keeps to the chord.
    fn bound_by_chords(&self, later: &Self) -> f64 {
        let stray = |k: usize| {
            let travel = later.both[k].distance - self.both[k].distance;
            let chord = (later.both[k].position - self.both[k].position).magnitude();
            0.5 * (travel - chord).max(0.0).sqrt() * (travel + chord).sqrt()
        };
        let change = later.offset() - self.offset();
        let along = -self.offset().dot(change.unit().unwrap_or(V::ZERO));
        let nearest = self.offset() + change * clamp_parameter(along / change.magnitude());
        nearest.magnitude() - stray(0) - stray(1)
    }
}

fn search<M: Mover>(movers: &[&M], tolerance: f64) -> Result<Separation, Error> {
    let (tolerance, count) = (check_positive("tolerance", tolerance)?, movers.len());
    check_count("vehicles", count, 2, usize::MAX)?;
    let pairs = || (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b]));
    let mut best =
        Separation { least: f64::INFINITY, bound: f64::INFINITY, when: 0.0, vehicles: [0, 1] };
    let offer = |best: &mut Separation, vehicles: [usize; 2], when: f64, least: f64| {
        if least < best.least {
            *best = Separation { least, when, vehicles, ..*best };
        }
    };
    // A good first guess lets most intervals be dismissed while they are still long.
    for vehicles in pairs() {
        let pair = vehicles.map(|index| movers[index]);
        let finish = pair[0].finish().max(pair[1].finish());
        let guess = minimize_scalar(|when| Moment::new(pair, when).gap(), 0.0, finish, 32);
        offer(&mut best, vehicles, guess.at, guess.value);
    }
    let too_fine = Error::OutOfProportion { name: "tolerance" };
    for vehicles in pairs() {
        let pair = vehicles.map(|index| movers[index]);
        let [a, b] = pair.map(M::finish);
        let [start, stop, end] = [0.0, a.min(b), a.max(b)].map(|when| Moment::new(pair, when));
        // Taking the intervals level by level finds a deeper dip before it refines a shallower one.
        let mut open = VecDeque::from([[start, stop], [stop, end]]);
        for _ in 0..BUDGET {
            let Some([from, to]) = open.pop_front() else { break };
            let by_chords = if M::IS_STEADY { from.bound_by_chords(&to) } else { 0.0 };
            let bound = from.bound_by_travel(&to).max(by_chords).max(0.0);
            if bound >= best.least - tolerance {
                best.bound = best.bound.min(bound);
            } else {
                let middle = Moment::new(pair, f64::midpoint(from.when, to.when));
                offer(&mut best, vehicles, middle.when, middle.gap());
                open.extend([[from, middle], [middle, to]]);
            }
        }
        if !open.is_empty() {
            return Err(too_fine);
        }
    }
    let found = Separation { bound: best.bound.min(best.least), ..best };
    if found.least.is_finite() { Ok(found) } else { Err(too_fine) }
}
