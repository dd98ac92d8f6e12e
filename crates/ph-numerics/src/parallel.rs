//! Splitting a batch between threads, when the `rayon` feature is on.

/// Whether `items`, of which `enough` take about 50 µs, repay the waking of other threads.
#[inline]
pub fn is_worth_sharing(items: usize, enough: usize) -> bool {
    #[cfg(feature = "rayon")]
    return items >= enough && rayon::current_num_threads() > 1;
    #[cfg(not(feature = "rayon"))]
    {
        let _ = (items, enough);
        false
    }
}

/// Calls `fill` with the offset and the contents of each chunk of `buffer`, in any order. With
/// `enough` items it uses all threads, and otherwise only this one.
pub fn for_each_chunk<T: Send>(
    buffer: &mut [T],
    chunk: usize,
    enough: usize,
    fill: impl Fn(usize, &mut [T]) + Sync,
) {
    let fill = |(index, part): (usize, &mut [T])| fill(index * chunk, part);
    if is_worth_sharing(buffer.len(), enough) {
        #[cfg(feature = "rayon")]
        {
            use rayon::prelude::*;
            return buffer.par_chunks_mut(chunk).enumerate().for_each(fill);
        }
    }
    buffer.chunks_mut(chunk).enumerate().for_each(fill);
}
