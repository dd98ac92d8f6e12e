//! The readers and writers, through the public interface.

mod hardening;
mod points;
mod stored;
