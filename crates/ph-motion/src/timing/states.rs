//! The states of a trajectory at given times.
//!
//! A time's phase gives a distance, and that a segment and a parameter. A block of times takes the
//! path's batch route to those, and the rest of its arithmetic is laid out for vector lanes too.

use fearless_simd::{Level, dispatch};
use ph_bezier::Coefficient;
use ph_bezier::internal::{CurveView, bernstein};
use ph_numerics::for_each_chunk;
use ph_spline::Location;
use ph_spline::internal::locate_each;

use super::phase::PathState;
use super::{State, Timed, Trajectory};
use crate::{DVec3, Preimage, Vector};

/// The times that are taken together.
pub const BLOCK: usize = 32;
/// The states that take 50 µs or more, and so repay waking other threads.
const SHARED: usize = 1024;

impl<P: Preimage> Trajectory<P> {
    /// The state at `time`.
    #[inline]
    pub fn state(&self, time: f64) -> State<P::Vector> {
        let time = self.clamped(time);
        let along = self.scaled(time, &mut 0);
        let location @ Location { segment, t } = self.path().locate(self.distance_of(along));
        let curve = self.path().view(segment);
        let bend = Bend::of(derivatives(curve, t), along, self.units().length);
        let bend = if bend.is_sound() { bend } else { Bend::at_stall(curve, t) };
        self.state_of(time, along, self.path().point(location), bend)
    }

    /// Writes the [`state`](Self::state) at each time until either slice ends, and returns how many.
    /// It does not allocate, and is quickest on sorted times. With the `rayon` feature a large batch
    /// uses all cores, to the same result.
    ///
    /// ```
    /// use ph_motion::{Limits, State, Trajectory};
    ///
    /// let path = ph_spline::interpolate(&[[0.0, 0.0], [2.0, 1.0], [4.0, 0.0]])?;
    /// let trajectory = Trajectory::new(path, Limits::new(2.0, 1.0))?;
    /// let mut states = [State::default(); 3];
    /// trajectory.fill_states_at(&[2.5, 0.0, 1.0], &mut states);
    /// assert!(states[0].velocity.distance(trajectory.state(2.5).velocity) < 1e-12);
    /// # Ok::<(), ph_motion::Error>(())
    /// ```
    pub fn fill_states_at(&self, times: &[f64], buffer: &mut [State<P::Vector>]) -> usize {
        let count = times.len().min(buffer.len());
        for_each_chunk(&mut buffer[..count], BLOCK, SHARED, |offset, states| {
            let times = &times[offset..][..states.len()];
            self.for_each_state(times, |index, state| states[index] = state);
        });
        count
    }

    fn clamped(&self, time: f64) -> f64 {
        if time > 0.0 { time.min(self.duration()) } else { 0.0 }
    }

    /// Gives `keep` the index and the state of each of up to [`BLOCK`] times.
    #[inline(always)]
    fn for_each_state(&self, times: &[f64], mut keep: impl FnMut(usize, State<P::Vector>)) {
        let (path, count) = (self.path(), times.len().min(BLOCK));
        let (mut alongs, mut distances) = ([PathState::default(); BLOCK], [0.0; BLOCK]);
        let mut phase = 0;
        for index in 0..count {
            alongs[index] = self.scaled(self.clamped(times[index]), &mut phase);
            distances[index] = self.distance_of(alongs[index]);
        }

        let mut points = [P::Vector::ZERO; BLOCK];
        let mut locations = [Location { segment: 0, t: 0.0 }; BLOCK];
        locate_each(path, &distances[..count], &mut locations, &mut points);
        let mut preimages = const { [Columns::ZERO; 3] };
        for (index, &Location { segment, t }) in locations[..count].iter().enumerate() {
            for (column, part) in preimages.iter_mut().zip(derivatives(path.view(segment), t)) {
                column.set(index, part);
            }
        }

        let mut bends = const { [Columns::ZERO; 3] };
        let (alongs, length) = (&alongs[..count], self.units().length);
        dispatch!(Level::new(), _simd => find_bends::<P>(&preimages, alongs, length, &mut bends));
        let [tangents, curvatures, jerks] = &bends;
        for index in 0..count {
            let mut bend = Bend {
                tangent: tangents.get(index),
                curvature: curvatures.get(index),
                jerk: jerks.get(index),
            };
            if !bend.is_sound() {
                let Location { segment, t } = locations[index];
                bend = Bend::at_stall(path.view(segment), t);
            }
            keep(
                index,
                self.state_of(self.clamped(times[index]), alongs[index], points[index], bend),
            );
        }
    }

    #[inline(always)]
    fn state_of(
        &self,
        time: f64,
        along: PathState,
        position: P::Vector,
        bend: Bend<P::Vector>,
    ) -> State<P::Vector> {
        let (speed_unit, rate) = (self.units().speed(), self.units().time.recip());
        let speed = along.speed * speed_unit;
        State {
            time,
            distance: self.distance_of(along),
            position,
            velocity: bend.tangent * speed,
            acceleration: bend.tangent * (along.acceleration * speed_unit * rate)
                + bend.curvature * speed * speed,
            // In the law's own units nothing overflows, and so no infinity meets a zero.
            jerk: (bend.tangent * along.jerk + bend.jerk) * speed_unit * rate * rate,
        }
    }
}

impl<P: Preimage> Timed<P::Vector> for Trajectory<P> {
    fn duration(&self) -> f64 {
        self.duration()
    }

    fn fill(&self, times: &[f64], states: &mut [State<DVec3>]) {
        self.for_each_state(times, |index, state| states[index] = state.map(Vector::to_spatial));
    }

    fn own_state(&self, state: &State<DVec3>) -> State<P::Vector> {
        state.map(|vector| P::Vector::from_components(|axis| vector[axis]))
    }
}

impl<V> State<V> {
    #[inline(always)]
    fn map<W>(self, convert: impl Fn(V) -> W) -> State<W> {
        State {
            time: self.time,
            distance: self.distance,
            position: convert(self.position),
            velocity: convert(self.velocity),
            acceleration: convert(self.acceleration),
            jerk: convert(self.jerk),
        }
    }
}

/// A block of vectors or quaternions, with each component in an array of its own.
#[derive(Clone, Copy)]
struct Columns([[f64; BLOCK]; 4]);

impl Columns {
    const ZERO: Self = Self([[0.0; BLOCK]; 4]);

    #[inline(always)]
    fn get<T: Coefficient>(&self, index: usize) -> T {
        T::from_components(|axis| self.0[axis][index])
    }

    #[inline(always)]
    fn set<T: Coefficient>(&mut self, index: usize, value: T) {
        for axis in 0..T::DIMENSION {
            self.0[axis][index] = value.component(axis);
        }
    }
}

/// Writes the three parts of each [`Bend`]. With no branch and no call, the loop becomes vector
/// instructions.
#[inline(always)]
fn find_bends<P: Preimage>(
    [values, slopes, seconds]: &[Columns; 3],
    alongs: &[PathState],
    length: f64,
    [tangents, curvatures, jerks]: &mut [Columns; 3],
) {
    for (index, &along) in alongs[..alongs.len().min(BLOCK)].iter().enumerate() {
        let preimage: [P; 3] = [values.get(index), slopes.get(index), seconds.get(index)];
        let bend = Bend::of(preimage, along, length);
        tangents.set(index, bend.tangent);
        curvatures.set(index, bend.curvature);
        jerks.set(index, bend.jerk);
    }
}

/// The pre-image and its first two derivatives.
#[inline(always)]
fn derivatives<P: Preimage>(curve: CurveView<'_, P>, t: f64) -> [P; 3] {
    match *curve.preimage {
        [a, b, c] => {
            let (rise, turn) = ((b - a) * 2.0, ((c - b) - (b - a)) * 2.0);
            [bernstein::evaluate(&[a, b, c], t), rise + turn * t, turn]
        }
        _ => [curve.value(t), curve.slope(t), bernstein::derivative(curve.preimage, 2, t)],
    }
}

/// What the shape of the path gives to a state.
struct Bend<V> {
    tangent: V,
    /// The curvature vector `K`.
    curvature: V,
    /// The part `3 v a K + v³ K′` of the jerk, in the units of the law.
    jerk: V,
}

impl<V: Vector> Bend<V> {
    /// From the pre-image and its derivatives, for a law whose unit is this `length`.
    #[inline(always)]
    fn of<P>([value, slope, second]: [P; 3], along: PathState, length: f64) -> Self
    where
        P: Preimage<Vector = V>,
    {
        let inverse = value.dot(value).recip();
        let scale = inverse.sqrt();
        let (value, slope, second) = (value * scale, slope * scale, second * scale);
        // Derivatives in the parameter: of the parametric speed, relative to itself, and of the tangent.
        let growth = 2.0 * value.dot(slope);
        let second_growth = 2.0 * (slope.dot(slope) + value.dot(second));
        let tangent = value.square();
        let turn = value.star(slope) * 2.0 - tangent * growth;
        let change = (slope.square() + value.star(second)) * 2.0
            - turn * (3.0 * growth)
            - tangent * second_growth;
        let rate = along.speed * length * inverse;
        let jerk = (turn * (3.0 * along.acceleration) + change * (along.speed * rate)) * rate;
        Self { tangent, curvature: turn * inverse, jerk }
    }

    /// Whether the parametric speed was neither 0 nor beyond the range of a float.
    #[inline(always)]
    fn is_sound(&self) -> bool {
        // Any part that is not finite makes this NaN.
        self.tangent.dot(self.tangent + (self.curvature + self.jerk) * 0.0) > 0.0
    }

    /// Where the curve stalls, the bend adds no jerk.
    #[cold]
    fn at_stall<P: Preimage<Vector = V>>(curve: CurveView<'_, P>, t: f64) -> Self {
        Self { tangent: curve.tangent(t), curvature: curve.curvature_vector(t), jerk: V::ZERO }
    }
}
