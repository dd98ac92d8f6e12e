//! Triangle meshes of a profile swept along a path.

use ph_numerics::{check_all_finite, check_count, check_positive};

use super::profile::{MAX_POINTS, Profile};
use crate::{DQuat, DVec2, DVec3, Error, PathFrames, PhPath, Point, Pose, Preimage, Vector};

const MAX_VERTICES: usize = 20_000_000;
/// A mitre reaches at most this many times the profile's size along the path.
const MITRE_LIMIT: f64 = 4.0;

/// A watertight triangle mesh whose faces run anticlockwise seen from outside.
///
/// Positions are shared between faces. Normals have their own indices, so that edges can be sharp.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The vertices.
    pub positions: Vec<DVec3>,
    /// Outward unit normals.
    pub normals: Vec<DVec3>,
    /// For each triangle, its three indices into `positions`.
    pub triangles: Vec<[u32; 3]>,
    /// For each triangle, its three indices into `normals`.
    pub triangle_normals: Vec<[u32; 3]>,
}

/// A cross-section to be swept along a path into a [`Mesh`].
///
/// Open ends are capped and sharp corners are mitred. The mesh crosses itself where the profile
/// is too large for a bend or a gap, which [`overlap`](Self::overlap) finds.
///
/// ```
/// let ring = ph_spline::interpolate_closed(&[[3.0, 0.0, 0.0], [0.0, 3.0, 1.0], [-3.0, 0.0, 0.0], [0.0, -3.0, 1.0]])?;
/// let mesh = ph_spline::Sweep::pipe(0.25, 16)?.mesh(&ring)?;
/// assert_eq!(mesh.triangles.len(), 2 * mesh.positions.len()); // a torus
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub(super) profile: Profile,
    tolerance: Option<f64>,
}

impl Sweep {
    /// A circle about the path, drawn with `sides` edges, from 3 to 10,000.
    ///
    /// # Errors
    ///
    /// If `radius` is not positive and finite, or `sides` is out of range.
    pub fn pipe(radius: f64, sides: usize) -> Result<Self, Error> {
        check_count("sides", sides, 3, MAX_POINTS)?;
        Ok(Self {
            profile: Profile::circle(check_positive("radius", radius)?, sides),
            tolerance: None,
        })
    }

    /// A closed polygon in either sense, with x along the frame's normal and y along its binormal.
    /// It is shaded as sharp where it turns by more than 34°.
    ///
    /// # Errors
    ///
    /// If a point is not finite, there are fewer than 3 or more than 10,000, or it touches itself.
    pub fn profile(points: &[impl Point<Vector = DVec2>]) -> Result<Self, Error> {
        Ok(Self { profile: Profile::polygon(points)?, tolerance: None })
    }

    /// Sets about how far the mesh may stray from the true surface between two rings. By default
    /// that is 1% of the profile's greatest distance from the path.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// The mesh along `path`, with the least twist. On a closed path it has no seam.
    ///
    /// # Errors
    ///
    /// If the tolerance is not positive, or would take more than 20 million vertices.
    pub fn mesh<P: Preimage>(&self, path: &PhPath<P>) -> Result<Mesh, Error> {
        self.mesh_along(&frames_of_least_twist(path)?)
    }

    /// The mesh along any `frames`. On a closed path they should meet themselves at the seam.
    ///
    /// # Errors
    ///
    /// As for [`mesh`](Self::mesh).
    pub fn mesh_along<P: Preimage>(&self, frames: &PathFrames<'_, P>) -> Result<Mesh, Error> {
        let (rings, closed) = (self.rings(frames)?, frames.path.is_closed());
        let mut mesh = Mesh::default();
        let count = rings.len() - usize::from(closed);
        let placed: Vec<Placed> =
            (0..count).map(|k| self.place(&mut mesh, &rings[k], twist_rate(&rings, k))).collect();
        for k in 0..rings.len() - 1 {
            self.add_wall(&mut mesh, placed[k], placed[(k + 1) % count]);
        }
        if !closed {
            self.add_cap(&mut mesh, placed[0], -rings[0].pose.frame.tangent(), [0, 2, 1]);
            self.add_cap(
                &mut mesh,
                placed[count - 1],
                rings[count - 1].pose.frame.tangent(),
                [0, 1, 2],
            );
        }
        check_all_finite("mesh vertex", &mesh.positions)?;
        Ok(mesh)
    }

    /// Rings at the vertices of the path's polyline, and more wherever the frame turns quickly.
    pub(super) fn rings<P: Preimage>(
        &self,
        frames: &PathFrames<'_, P>,
    ) -> Result<Vec<Ring>, Error> {
        let (path, reach) = (frames.path, self.profile.reach());
        let whole = check_positive("tolerance", self.tolerance.unwrap_or(0.01 * reach))?;
        // The path's chords get half of it, and the turning of the profile the rest.
        let tolerance = (0.5 * whole).max(f64::MIN_POSITIVE);
        let locations = path.flatten(tolerance).map_err(|error| match error {
            Error::ToleranceTooSmall { least, .. } => {
                Error::ToleranceTooSmall { tolerance: whole, least: 2.0 * least }
            }
            error => error,
        })?;
        let ring = |s: f64| {
            let (location, pose) = (path.locate(s), frames.pose_at(s));
            let corner = location.t == 0.0
                && path.continuity(location.segment).is_some_and(|join| join.is_corner());
            let before = (location.segment + path.segment_count() - 1) % path.segment_count();
            let arriving = corner.then(|| path.view(before).tangent(1.0).to_spatial());
            Ring {
                pose,
                arriving,
                bend: path.view(location.segment).curvature_vector(location.t).to_spatial(),
            }
        };
        let most_turn = (8.0 * tolerance / reach).sqrt().min(0.5);
        let mut pending: Vec<Ring> =
            locations.into_iter().rev().map(|at| ring(path.distance_to(at))).collect();
        let mut rings: Vec<Ring> = pending.pop().into_iter().collect();
        while let (Some(last), Some(next)) = (rings.last(), pending.last()) {
            let (from, to) = (last.pose.distance, next.pose.distance);
            if next.turn_from(last) > most_turn && to - from > 1e-9 * path.length() {
                pending.push(ring(0.5 * (from + to)));
            } else {
                rings.extend(pending.pop());
            }
            if (rings.len() + pending.len()) * self.profile.points.len() > MAX_VERTICES {
                return Err(Error::TooLarge { name: "mesh vertices", limit: MAX_VERTICES });
            }
        }
        Ok(rings)
    }

    fn place(&self, mesh: &mut Mesh, ring: &Ring, twist_rate: f64) -> Placed {
        let frame = ring.pose.frame;
        let lift = |point: DVec2| ring.lift(point);
        let placed = Placed {
            positions: mesh.positions.len(),
            leaving: mesh.normals.len(),
            arriving: mesh.normals.len(),
        };
        mesh.positions
            .extend(ring.offsets(&self.profile).map(|offset| ring.pose.position + offset));
        mesh.normals.extend(self.profile.normals.iter().map(|normal| {
            // A twisting wall leans along the path.
            let point = self.profile.points[normal.point];
            let stretch = (1.0 - ring.bend.dot(lift(point))).max(0.1);
            let lean = twist_rate * point.perp_dot(normal.direction) / stretch;
            (lift(normal.direction) - frame.tangent() * lean).normalize_or(lift(normal.direction))
        }));
        if ring.arriving.is_none() {
            return placed;
        }
        let arriving = mesh.normals.len();
        mesh.normals.extend_from_within(placed.leaving..);
        mesh.normals[arriving..].iter_mut().for_each(|normal| *normal = ring.unturn() * *normal);
        Placed { arriving, ..placed }
    }

    fn add_wall(&self, mesh: &mut Mesh, from: Placed, to: Placed) {
        for (point, &[first, second]) in self.profile.edges.iter().enumerate() {
            let next = (point + 1) % self.profile.points.len();
            let positions = [
                from.positions + point,
                from.positions + next,
                to.positions + next,
                to.positions + point,
            ];
            let normals = [
                from.leaving + first,
                from.leaving + second,
                to.arriving + second,
                to.arriving + first,
            ];
            for corners in [[0, 1, 2], [0, 2, 3]] {
                mesh.triangles.push(corners.map(|k| positions[k] as u32));
                mesh.triangle_normals.push(corners.map(|k| normals[k] as u32));
            }
        }
    }

    fn add_cap(&self, mesh: &mut Mesh, ring: Placed, outward: DVec3, order: [usize; 3]) {
        for triangle in &self.profile.cap {
            mesh.triangles.push(order.map(|k| (ring.positions + triangle[k]) as u32));
            mesh.triangle_normals.push([mesh.normals.len() as u32; 3]);
        }
        mesh.normals.push(outward);
    }
}

/// The frames of a mesh: with no seam on a closed path, and no twist on an open one.
pub fn frames_of_least_twist<P: Preimage>(path: &PhPath<P>) -> Result<PathFrames<'_, P>, Error> {
    if path.is_closed() { path.closed_frames() } else { Ok(path.rotation_minimizing_frames()) }
}

/// The profile at one place on the path.
pub struct Ring {
    pub pose: Pose,
    /// At a sharp corner, the tangent before it.
    pub arriving: Option<DVec3>,
    /// The curvature vector.
    bend: DVec3,
}

impl Ring {
    /// The points of `profile` from the path. At a corner they lie in the plane that halves it.
    pub fn offsets(&self, profile: &Profile) -> impl Iterator<Item = DVec3> {
        let (tangent, slope) =
            (self.pose.frame.tangent(), self.mitre().clamp_length_max(MITRE_LIMIT));
        let offsets = profile.points.iter().map(|&point| self.lift(point));
        offsets.map(move |offset| offset + tangent * slope.dot(offset))
    }

    /// Whether it is a corner whose mitre is cut short.
    pub fn is_too_sharp(&self) -> bool {
        // The slope of a mitre is the tangent of half the turn.
        let least_cosine = (2.0 * MITRE_LIMIT.atan()).cos();
        self.arriving.is_some_and(|arriving| arriving.dot(self.pose.frame.tangent()) < least_cosine)
    }

    /// The angle by which the frame turns on the way from `last`, without the corner here.
    pub fn turn_from(&self, last: &Self) -> f64 {
        last.pose.frame.rotation().angle_between(self.unturn() * self.pose.frame.rotation())
    }

    fn lift(&self, point: DVec2) -> DVec3 {
        self.pose.frame.normal() * point.x + self.pose.frame.binormal() * point.y
    }

    /// Sliding along the tangent by this slope reaches the plane that halves the corner.
    fn mitre(&self) -> DVec3 {
        let tangent = self.pose.frame.tangent();
        self.arriving.map_or(DVec3::ZERO, |arriving| {
            let cosine = arriving.dot(tangent);
            (tangent * cosine - arriving) / (1.0 + cosine).max(1e-9)
        })
    }

    /// The rotation that undoes a corner.
    fn unturn(&self) -> DQuat {
        self.arriving.map_or(DQuat::IDENTITY, |arriving| {
            DQuat::from_rotation_arc(self.pose.frame.tangent(), arriving)
        })
    }
}

/// Where a ring's vertices and normals start in the mesh.
#[derive(Clone, Copy)]
struct Placed {
    positions: usize,
    leaving: usize,
    arriving: usize,
}

/// The turn about the tangent per unit of distance, towards a neighbouring ring.
fn twist_rate(rings: &[Ring], index: usize) -> f64 {
    let first = index.min(rings.len() - 2);
    let (from, to) = (rings[first].pose, rings[first + 1].pose);
    Some(from.frame.twist_to(to.frame) / (to.distance - from.distance))
        .filter(|rate| rate.is_finite())
        .unwrap_or(0.0)
}
