//! A polyline in Wavefront OBJ: `v` records, in the order in which `l` records join them.

use ph_motion::text::{FENCE, lines};

use super::body::after_comments;
use super::records::{Record, malformed, to_points};
use super::{Note, PointFile, ReadOptions};
use crate::Error;
use crate::error::excerpt;

/// Records that hold numbers, and so would pass for rows of a table of `v` records.
const ELEMENTS: [&str; 7] = ["l", "f", "p", "vn", "vt", "vp", "curv"];

const OTHER_RECORDS: [&str; 10] =
    ["v", "o", "g", "s", "mtllib", "usemtl", "cstype", "deg", "parm", "end"];

/// Whether the text is a model. Vertices alone are a table.
pub(super) fn is_model(text: &str) -> bool {
    let inside = lines(text).take_while(|line| !line.trim_start().starts_with(FENCE));
    let (mut has_vertex, mut has_element) = (false, false);
    for keyword in inside.filter_map(|line| after_comments(line).split_whitespace().next()) {
        if !ELEMENTS.contains(&keyword) && !OTHER_RECORDS.contains(&keyword) {
            return false;
        }
        has_vertex |= keyword == "v";
        has_element |= ELEMENTS.contains(&keyword);
    }
    has_vertex && has_element
}

/// An `l` record.
struct Stretch {
    line: usize,
    /// Two or more, counted from 0.
    vertices: Vec<usize>,
}

pub(super) fn parse(text: &str, options: &ReadOptions) -> Result<PointFile, Error> {
    let mut vertices = Vec::new();
    let mut stretches = Vec::new();
    let mut first_other_shape = None;
    for (content, line) in text.split('\n').zip(1..) {
        let mut words = content.split_whitespace();
        match words.next() {
            // A weight or a colour may follow.
            Some("v") => vertices.push(Record { line, cells: words.take(3).collect() }),
            Some("l") => stretches.push(Stretch::new(line, words, vertices.len())?),
            Some("f" | "curv") => first_other_shape = first_other_shape.or(Some(line)),
            _ => {}
        }
    }
    let order = match first_other_shape {
        _ if !stretches.is_empty() => chain(&stretches, vertices.len())?,
        Some(line) => {
            return Err(malformed(
                line,
                "the OBJ file holds a mesh or a spline, and no polyline (an l record)",
            ));
        }
        None => (0..vertices.len()).collect(),
    };
    let records: Vec<Record<'_>> = order.iter().map(|&index| vertices[index].clone()).collect();
    let dimension = records.first().map_or(3, |first| first.cells.len().max(2));
    let mut file = to_points(&records, &["x", "y", "z"][..dimension], options)?;

    let mut is_used = vec![false; vertices.len()];
    order.iter().for_each(|&index| is_used[index] = true);
    let count = is_used.iter().filter(|&&is_used| !is_used).count();
    file.notes.extend((count > 0).then_some(Note::UnusedVertices { count }));
    Ok(file)
}

impl Stretch {
    /// Indices count from 1, or back from the `above` vertices. A texture's may follow a slash.
    fn new<'a>(
        line: usize,
        words: impl Iterator<Item = &'a str>,
        above: usize,
    ) -> Result<Self, Error> {
        let vertex = |word: &str| match word.split('/').next()?.parse::<isize>().ok()? {
            number @ 0.. => number.unsigned_abs().checked_sub(1),
            back => above.checked_add_signed(back),
        };
        let vertices = words.map(|word| {
            vertex(word).ok_or_else(|| malformed(line, format!("{:?} is no vertex", excerpt(word))))
        });
        let vertices: Vec<usize> = vertices.collect::<Result<_, _>>()?;
        if vertices.len() < 2 {
            return Err(malformed(line, "a polyline needs two vertices"));
        }
        Ok(Self { line, vertices })
    }

    fn ends(&self) -> [usize; 2] {
        [self.vertices[0], self.vertices[self.vertices.len() - 1]]
    }
}

/// The vertices along all the stretches, in the direction of the first.
///
/// Modellers write one stretch for each edge, in any order and direction.
fn chain(stretches: &[Stretch], vertex_count: usize) -> Result<Vec<usize>, Error> {
    let mut ending_at = vec![Vec::new(); vertex_count];
    for (index, stretch) in stretches.iter().enumerate() {
        if let Some(vertex) = stretch.vertices.iter().find(|&&vertex| vertex >= vertex_count) {
            return Err(malformed(stretch.line, format!("there is no vertex {}", vertex + 1)));
        }
        stretch.ends().into_iter().for_each(|end| ending_at[end].push(index));
    }
    let mut order = stretches[0].vertices.clone();
    if stretches.windows(2).all(|pair| pair[0].ends()[1] == pair[1].ends()[0]) {
        order.extend(stretches[1..].iter().flat_map(|stretch| &stretch.vertices[1..]));
        return Ok(order);
    }
    let mut is_joined = vec![false; stretches.len()];
    is_joined[0] = true;
    // Onwards, and then back from the start. A branch stops the walk.
    for _ in 0..2 {
        while let end = order[order.len() - 1]
            && let [one, other] = ending_at[end][..]
            && let Some(next) = [one, other].into_iter().find(|&index| !is_joined[index])
        {
            is_joined[next] = true;
            let vertices = &stretches[next].vertices;
            if vertices[0] == end {
                order.extend(&vertices[1..]);
            } else {
                order.extend(vertices.iter().rev().skip(1));
            }
        }
        order.reverse();
    }
    match is_joined.iter().position(|&is_joined| !is_joined) {
        Some(loose) => Err(malformed(
            stretches[loose].line,
            "this polyline branches off the first, or lies apart from it; a path has one",
        )),
        None => Ok(order),
    }
}
