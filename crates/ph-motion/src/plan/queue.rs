//! A queue that gives its least key first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

pub struct Queue<T>(BinaryHeap<Keyed<T>>);

struct Keyed<T> {
    key: f64,
    item: T,
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        Self(BinaryHeap::new())
    }

    pub fn push(&mut self, key: f64, item: T) {
        self.0.push(Keyed { key, item });
    }

    /// The items in any order.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|entry| &entry.item)
    }

    pub fn least_key(&self) -> Option<f64> {
        self.0.peek().map(|entry| entry.key)
    }

    /// The first item, unless its key is above `limit`.
    pub fn pop_within(&mut self, limit: f64) -> Option<T> {
        self.least_key().filter(|&key| key <= limit)?;
        self.0.pop().map(|entry| entry.item)
    }
}

impl<T> Ord for Keyed<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.total_cmp(&self.key)
    }
}

impl<T> PartialOrd for Keyed<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Keyed<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Keyed<T> {}
