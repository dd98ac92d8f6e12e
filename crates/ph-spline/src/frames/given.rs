//! Poses at distances that the caller gives.

use crate::given::{BLOCK, Neighbours, for_each_block};
use crate::{Coefficient, Frame, PathFrames, Pose, Preimage, Vector};

impl<P: Preimage> PathFrames<'_, P> {
    /// Writes the [`pose_at`](Self::pose_at) each distance until either slice ends, and returns
    /// how many. It does not allocate, and is quickest on sorted distances. Neighbouring
    /// quaternions never flip sign.
    ///
    /// ```
    /// let path = ph_spline::interpolate(&[[0.0, 0.0, 0.0], [4.0, 1.0, 0.0], [6.0, 5.0, 2.0]])?;
    /// let frames = path.rotation_minimizing_frames();
    /// let mut poses = [ph_spline::Pose::default(); 3];
    /// frames.fill_poses_at(&[0.5, 2.0, 7.5], &mut poses);
    /// assert!(poses[2].frame.normal().distance(frames.frame_at(7.5).normal()) < 1e-12);
    /// # Ok::<(), ph_spline::Error>(())
    /// ```
    pub fn fill_poses_at(&self, distances: &[f64], buffer: &mut [Pose]) -> usize {
        let count = for_each_block(self.path, distances, buffer, |block, poses| {
            let (mut points, mut frames) = ([P::Vector::ZERO; BLOCK], [Frame::IDENTITY; BLOCK]);
            block.fill_points(&mut points);
            for Neighbours { segment, indices } in block.runs(BLOCK) {
                let parameters = &block.parameters[indices.clone()];
                // A march starts again whenever it has to go back.
                if self.repays_march(parameters) && block.distances[indices.clone()].is_sorted() {
                    let curve = self.path.view(segment);
                    self.march(block.batch, segment).fill(curve, parameters, &mut frames[indices]);
                } else {
                    self.fill_singly(segment, parameters, &mut frames[indices]);
                }
            }
            for (index, pose) in poses.iter_mut().enumerate() {
                let (distance, position) = (block.distances[index], points[index].to_spatial());
                *pose = Pose { distance, position, frame: frames[index] };
            }
        });
        let mut previous = Frame::IDENTITY;
        for pose in &mut buffer[..count] {
            previous = pose.frame.with_sign_of(previous);
            pose.frame = previous;
        }
        count
    }
}
