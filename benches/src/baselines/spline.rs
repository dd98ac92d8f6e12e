//! The ordinary C2 cubic spline, with chord-length knots and natural ends.

use ph_bezier::Vector;

#[derive(Default)]
pub struct CubicSpline<V> {
    /// The parameter span of each segment.
    pub spans: Vec<f64>,
    /// Bézier control points; neighbouring segments share one.
    control_points: Vec<V>,
}

impl<V: Vector> CubicSpline<V> {
    /// Solves for the derivatives at two or more distinct `points` by the Thomas algorithm. The
    /// right-hand sides wait among the control points, which saves a buffer.
    pub fn new(points: &[V]) -> Self {
        let count = points.len() - 1;
        let mut spans = Vec::with_capacity(count);
        let mut uppers = Vec::with_capacity(count);
        let mut control_points = Vec::with_capacity(3 * count + 1);
        // With w = 1 / span and c = 3 w² chord on either side of a point, its equation is
        // w₋ d₋ + 2 (w₋ + w₊) d + w₊ d₊ = c₋ + c₊. Beyond an end, w is zero.
        let (mut before, mut load_before, mut upper, mut right) = (0.0, V::ZERO, 0.0, V::ZERO);
        for pair in points.windows(2) {
            let chord = pair[1] - pair[0];
            let span = chord.dot(chord).sqrt();
            let after = span.recip();
            let load = chord * (3.0 * after * after);
            let pivot = (2.0 * (before + after) - before * upper).recip();
            (upper, right) = (after * pivot, (load_before + load - right * before) * pivot);
            (before, load_before) = (after, load);
            spans.push(span);
            uppers.push(upper);
            control_points.extend_from_slice(&[pair[0], right, pair[1]]);
        }
        control_points.push(points[count]);

        let mut derivative = (load_before - right * before) / (before * (2.0 - upper));
        let segments = control_points.chunks_exact_mut(3).zip(&spans).zip(&uppers);
        for ((segment, span), &upper) in segments.rev() {
            let third = span * (1.0 / 3.0);
            segment[2] = segment[2] - derivative * third;
            derivative = segment[1] - derivative * upper;
            segment[1] = segment[0] + derivative * third;
        }
        Self { spans, control_points }
    }

    pub fn segment(&self, index: usize) -> [V; 4] {
        std::array::from_fn(|k| self.control_points[3 * index + k])
    }
}
