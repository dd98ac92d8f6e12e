//! Running the binary in the folder of the data files.

use std::io::Write;
use std::process::{Command, Stdio};

pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// `ph` with these arguments, which are split at spaces.
pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ph"));
    command.args(arguments.split_whitespace());
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn finish(command: &mut Command, stdin: &str) -> Run {
    let mut child = command.spawn().unwrap();
    // After a usage error the command may be gone before it reads anything.
    let _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn ph(arguments: &str) -> Run {
    piped(arguments, "")
}

pub fn piped(arguments: &str, stdin: &str) -> Run {
    finish(&mut command(arguments), stdin)
}

impl Run {
    #[track_caller]
    pub fn text(&self) -> &str {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        &self.stdout
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(self.text()).unwrap()
    }

    /// The rows of a table with this header.
    #[track_caller]
    pub fn rows(&self, header: &str) -> Vec<Vec<f64>> {
        let mut lines = self.text().lines();
        assert_eq!(lines.next(), Some(header));
        lines.map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect()
    }

    #[track_caller]
    pub fn assert_fails(&self, status: i32, expected: &str) {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        assert_eq!(self.stdout, "");
        assert!(self.stderr.contains(expected), "{:?} lacks {expected:?}", self.stderr);
    }
}
