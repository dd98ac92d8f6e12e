//! Showing the progress of long work.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Shorter work shows no bar, which would only flicker.
const QUIET: Duration = Duration::from_millis(500);
const TICKS: u64 = 1000;

/// A bar on standard error, which stays hidden unless that is a terminal. It goes when dropped.
pub struct Meter {
    task: &'static str,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Meter {
    pub fn new(task: &'static str) -> Self {
        Self { task, started: Instant::now(), bar: None }
    }

    /// Shows that `share` of the work is done. The result suits the library's callbacks.
    pub fn show(&mut self, share: f64) -> ControlFlow<()> {
        if self.bar.is_none() && self.started.elapsed() > QUIET {
            let bar = ProgressBar::with_draw_target(Some(TICKS), ProgressDrawTarget::stderr());
            let style = ProgressStyle::with_template("{msg} {bar:30} {percent}% {elapsed}");
            bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            bar.set_message(self.task);
            bar.enable_steady_tick(Duration::from_millis(250));
            self.bar = Some(bar.with_elapsed(self.started.elapsed()));
        }
        if let Some(bar) = &self.bar {
            bar.set_position((share * TICKS as f64) as u64);
        }
        ControlFlow::Continue(())
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
