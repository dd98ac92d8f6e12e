//! DXF and OBJ, parsed and evaluated without the library.

use std::collections::HashSet;

use ph_io::{DVec3, Nurbs, Vector, write_dxf, write_obj};
use ph_spline::{Sweep, interpolate, interpolate_closed};

struct Drawing(Vec<(u16, String)>);

impl Drawing {
    fn of<V: Vector>(curve: &Nurbs<V>) -> Self {
        let mut bytes = Vec::new();
        write_dxf(&mut bytes, curve).unwrap();
        let lines: Vec<&str> = str::from_utf8(&bytes).unwrap().lines().collect();
        Self(lines.chunks(2).map(|tag| (tag[0].trim().parse().unwrap(), tag[1].into())).collect())
    }

    fn spline(&self, code: u16) -> Vec<f64> {
        let tags = self.0.iter().skip_while(|tag| tag.1 != "SPLINE").skip(1);
        tags.take_while(|tag| tag.0 != 0)
            .filter(|tag| tag.0 == code)
            .map(|tag| tag.1.parse().unwrap())
            .collect()
    }

    /// The point at a share of the parameter's range, by the recursion of Cox and de Boor.
    fn point(&self, share: f64) -> DVec3 {
        let [knots, weights, x, y, z] = [40, 41, 10, 20, 30].map(|code| self.spline(code));
        assert_eq!([self.spline(72), self.spline(73)], [[knots.len() as f64], [x.len() as f64]]);
        let t = share * knots.last().unwrap();
        let mut basis: Vec<f64> =
            knots.windows(2).map(|k| f64::from(k[0] <= t && t < k[1])).collect();
        for p in 1..=self.spline(71)[0] as usize {
            let ramp = |i: usize| {
                if knots[i + p] > knots[i] {
                    (t - knots[i]) / (knots[i + p] - knots[i])
                } else {
                    0.0
                }
            };
            basis = (0..basis.len() - 1)
                .map(|i| ramp(i) * basis[i] + (1.0 - ramp(i + 1)) * basis[i + 1])
                .collect();
        }
        let weight = |i: usize| basis[i] * weights.get(i).unwrap_or(&1.0);
        let top: DVec3 = (0..x.len()).map(|i| DVec3::new(x[i], y[i], z[i]) * weight(i)).sum();
        top / (0..x.len()).map(weight).sum::<f64>()
    }
}

#[test]
fn a_spline_entity_lies_on_the_path_or_its_offset() {
    let spatial = interpolate(&[[0.0, 0.0, 0.0], [3.0, 1.0, 2.0], [4.0, 5.0, 1.0]]).unwrap();
    let planar = interpolate_closed(&[[2.0, 0.0], [0.0, 1.5], [-2.0, 0.0], [0.0, -1.0]]).unwrap();
    let curve = Drawing::of(&spatial.to_nurbs());
    let offset = Drawing::of(&planar.offset(-0.25).unwrap().to_positive_nurbs().unwrap());
    assert_eq!([curve.spline(70), offset.spline(70)], [[0.0], [12.0]]);
    assert_eq!(curve.point(0.0), spatial.start());
    for share in (0..40).map(|step| f64::from(step) / 40.0) {
        assert!(spatial.nearest(curve.point(share)).unwrap().separation < 1e-10);
        let lateral = planar.nearest(offset.point(share).truncate()).unwrap().lateral();
        assert!((lateral + 0.25).abs() < 1e-10);
    }
}

#[test]
fn a_drawing_is_complete_and_its_handles_resolve() {
    let Drawing(tags) = Drawing::of(&interpolate(&[[0.0, 0.0], [1.0, 1.0]]).unwrap().to_nurbs());
    let sections = tags.windows(2).filter(|pair| pair[0].1 == "SECTION").map(|pair| &pair[1].1);
    assert!(sections.eq(["HEADER", "CLASSES", "TABLES", "BLOCKS", "ENTITIES", "OBJECTS"]));
    assert_eq!(tags.last(), Some(&(0, "EOF".into())));
    let handles = |codes: &[u16]| -> Vec<u32> {
        tags.iter()
            .filter(|tag| codes.contains(&tag.0))
            .map(|tag| u32::from_str_radix(&tag.1, 16).unwrap())
            .collect()
    };
    let own = handles(&[5]);
    assert!(own[1..].iter().all(|&handle| handle < own[0]), "the seed is above the rest");
    assert_eq!(own.iter().collect::<HashSet<_>>().len(), own.len());
    assert!(
        handles(&[330, 340, 350, 390]).iter().all(|handle| *handle == 0 || own.contains(handle))
    );
}

#[test]
fn an_obj_is_watertight_with_outward_faces_and_normals() {
    let path = interpolate(&[[1.0, 0.0, 0.0], [3.0, 3.0, 6.0]]).unwrap();
    let sweep = Sweep::profile(&[[0.0, 0.0], [0.0, 0.5], [1.0, 0.5], [1.0, 0.0]]).unwrap();
    let mut bytes = Vec::new();
    write_obj(&mut bytes, &sweep.mesh(&path).unwrap()).unwrap();
    let records = |key: &'static str| -> Vec<Vec<f64>> {
        let lines =
            str::from_utf8(&bytes).unwrap().lines().filter_map(|line| line.strip_prefix(key));
        lines
            .map(|line| line.replace("//", " ").split(' ').map(|n| n.parse().unwrap()).collect())
            .collect()
    };
    let (positions, normals) = (records("v "), records("vn "));
    let (mut edges, mut volume) = (HashSet::new(), 0.0);
    for face in records("f ") {
        let [a, b, c] = [0, 2, 4].map(|at| DVec3::from_slice(&positions[face[at] as usize - 1]));
        volume += a.dot(b.cross(c)) / 6.0;
        for at in [0, 2, 4] {
            assert!(edges.insert([face[at] as usize, face[(at + 2) % 6] as usize]));
            let normal = DVec3::from_slice(&normals[face[at + 1] as usize - 1]);
            assert!(normal.distance((b - a).cross(c - a).normalize()) < 1e-9);
        }
    }
    assert!(edges.iter().all(|&[from, to]| edges.contains(&[to, from])));
    assert!((volume - 0.5 * 7.0).abs() < 1e-12);
}
