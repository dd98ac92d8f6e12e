//! Points found by their cells in a grid.

use std::collections::HashMap;

use ph_bezier::DVec2;

/// Points that are added one by one, and searched within one fixed radius.
pub(crate) struct Grid {
    radius: f64,
    cells: HashMap<[i64; 2], Vec<(usize, DVec2)>>,
}

impl Grid {
    pub fn new(radius: f64) -> Self {
        Self { radius, cells: HashMap::new() }
    }

    fn cell(&self, point: DVec2) -> [i64; 2] {
        (point / (2.0 * self.radius)).floor().to_array().map(|index| index as i64)
    }

    pub fn insert(&mut self, name: usize, point: DVec2) {
        self.cells.entry(self.cell(point)).or_default().push((name, point));
    }

    /// The names of the points within the radius, each with its distance.
    pub fn near(&self, point: DVec2) -> impl Iterator<Item = (usize, f64)> {
        let [x, y] = self.cell(point - self.radius);
        [[x, y], [x + 1, y], [x, y + 1], [x + 1, y + 1]]
            .into_iter()
            .filter_map(|cell| self.cells.get(&cell))
            .flatten()
            .map(move |&(name, other)| (name, other.distance(point)))
            .filter(|&(_, distance)| distance <= self.radius)
    }
}
