//! How a command ends when it does not succeed, and what it says on the way.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// Why a command stopped.
#[derive(Debug)]
pub enum Failure {
    /// The input is bad, or a file cannot be read or written.
    Data(String),
    /// The arguments do not go together.
    Usage(String),
    /// The reader of the output has seen enough, as `head` does. That is no fault.
    OutputClosed,
}

impl Failure {
    /// Prints the message, and gives the exit status.
    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Data(message) => (message, 1),
            Self::Usage(message) => (message, 2),
            Self::OutputClosed => return ExitCode::SUCCESS,
        };
        say("error", message);
        ExitCode::from(status)
    }
}

impl From<ph_spline::Error> for Failure {
    fn from(error: ph_spline::Error) -> Self {
        Self::Data(error.to_string())
    }
}

impl From<ph_motion::Error> for Failure {
    fn from(error: ph_motion::Error) -> Self {
        Self::Data(error.to_string())
    }
}

/// Tells the user of something that does not stop the command.
pub fn note(message: impl Display) {
    say("note", message);
}

/// Tells the user that the result may not be fit for use.
pub fn warn(message: impl Display) {
    say("warning", message);
}

/// The first few items, and a count of the rest.
pub fn list(items: impl ExactSizeIterator<Item: Display>) -> String {
    const LISTED: usize = 8;
    let more = items.len().saturating_sub(LISTED);
    let listed = items.take(LISTED).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    if more > 0 { format!("{listed} and {more} more") } else { listed }
}

fn say(kind: &str, message: impl Display) {
    // `eprintln!` would panic if standard error is closed, and then nobody is left to tell.
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}
