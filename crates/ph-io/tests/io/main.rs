//! The readers and writers, through the public interface.

mod exports;
mod hardening;
mod plots;
mod points;
mod saved;
mod stored;
