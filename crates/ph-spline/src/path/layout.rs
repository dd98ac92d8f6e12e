//! Finding a segment: its coefficients by its index, and its index by a distance.

use std::ops::Range;

/// Where each segment's coefficients lie among those of a whole path.
#[derive(Clone, Debug, PartialEq)]
pub enum Layout {
    /// Each has this many. A spline needs no table, which saves a cache miss in a query.
    Uniform(usize),
    /// Where each starts, and where the last ends.
    Mixed(Vec<usize>),
}

impl Layout {
    pub fn from_offsets(offsets: Vec<usize>) -> Self {
        let uniform = offsets.windows(2).all(|pair| pair[1] - pair[0] == offsets[1]);
        if uniform { Self::Uniform(offsets[1]) } else { Self::Mixed(offsets) }
    }

    #[inline]
    pub fn range(&self, segment: usize) -> Range<usize> {
        match self {
            Self::Uniform(count) => segment * count..(segment + 1) * count,
            Self::Mixed(offsets) => offsets[segment]..offsets[segment + 1],
        }
    }

    /// The most coefficients in a segment.
    pub fn longest(&self) -> usize {
        match self {
            Self::Uniform(count) => *count,
            Self::Mixed(offsets) => {
                offsets.windows(2).map(|pair| pair[1] - pair[0]).fold(1, usize::max)
            }
        }
    }

    pub fn reversed(&self) -> Self {
        match self {
            Self::Uniform(_) => self.clone(),
            Self::Mixed(offsets) => Self::Mixed(
                offsets.iter().rev().map(|offset| offsets[offsets.len() - 1] - offset).collect(),
            ),
        }
    }
}

/// The last segment that starts at or before `s`, given the running lengths.
///
/// On a long path, a binary search misses the cache at most steps. Segments are usually of similar
/// lengths, so two proportional guesses come close, and a window grows from there if they do not.
#[inline]
pub fn segment_at(distances: &[f64], s: f64) -> usize {
    let count = distances.len() - 1;
    let (mut low, mut high) = (0, count - 1);
    if count > 256 {
        let density = count as f64 / distances[count];
        let improve = |guess: usize| {
            ((guess as f64 + (s - distances[guess]) * density) as usize).min(count - 1)
        };
        let (guess, mut reach) = (improve(improve(0)), 8);
        loop {
            (low, high) = (guess.saturating_sub(reach), (guess + reach).min(count - 1));
            if (low == 0 || distances[low] <= s) && (high == count - 1 || s < distances[high + 1]) {
                break;
            }
            reach *= 8;
        }
    }
    low + distances[low + 1..=high].partition_point(|&start| start <= s)
}

#[cfg(test)]
mod tests {
    #[test]
    fn very_uneven_segments_are_found() {
        let distances: Vec<f64> = (0..=5000).map(|k| f64::from(k).powi(5)).collect();
        for (index, pair) in distances.windows(2).enumerate() {
            assert_eq!(
                [pair[0], pair[1].next_down()].map(|s| super::segment_at(&distances, s)),
                [index; 2]
            );
        }
        assert_eq!(super::segment_at(&distances, distances[5000]), 4999);
    }
}
