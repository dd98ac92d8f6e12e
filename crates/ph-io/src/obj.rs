//! Meshes as Wavefront OBJ.

use std::io::{self, Write};

use crate::Mesh;

/// Writes a mesh as one object of triangles, with shared vertices and outward normals.
///
/// # Errors
///
/// If `out` fails.
pub fn write_obj(mut out: impl Write, mesh: &Mesh) -> io::Result<()> {
    let mut digits = zmij::Buffer::new();
    writeln!(out, "o sweep")?;
    for (keyword, vectors) in [("v", &mesh.positions), ("vn", &mesh.normals)] {
        for vector in vectors {
            out.write_all(keyword.as_bytes())?;
            for value in vector.to_array() {
                write!(out, " {}", digits.format(value + 0.0))?;
            }
            writeln!(out)?;
        }
    }
    for (positions, normals) in mesh.triangles.iter().zip(&mesh.triangle_normals) {
        out.write_all(b"f")?;
        for (&position, &normal) in positions.iter().zip(normals) {
            write!(out, " {}//{}", u64::from(position) + 1, u64::from(normal) + 1)?;
        }
        writeln!(out)?;
    }
    Ok(())
}
