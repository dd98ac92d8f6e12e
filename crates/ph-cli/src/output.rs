//! Writing a command's result.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use crate::failure::Failure;

const BUFFER_BYTES: usize = 1 << 16;

/// How many names are tried for a draft, in case runs that were killed left theirs behind.
const DRAFT_NAMES: usize = 100;

/// Where a command writes its data.
pub type Sink<'a> = BufWriter<&'a mut dyn Write>;

/// Standard output, or a file.
#[derive(Debug, Default, Args)]
pub struct OutputArgs {
    /// Write to FILE, which is replaced only once the new contents are complete
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputArgs {
    /// Writes the result. Call it once nothing else can fail, so that bad data leaves no output.
    pub fn write(
        &self,
        contents: impl FnOnce(&mut Sink<'_>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let fill = |out: &mut dyn Write| {
            let mut sink = BufWriter::with_capacity(BUFFER_BYTES, out);
            contents(&mut sink)?;
            sink.flush()
        };
        let file = self.output.as_deref().filter(|file| file.as_os_str() != "-");
        let written = match file {
            Some(file) => replace(file, fill),
            None => fill(&mut io::stdout().lock()),
        };
        written.map_err(|error| {
            if error.kind() == ErrorKind::BrokenPipe {
                return Failure::OutputClosed;
            }
            let name = file.unwrap_or(Path::new("standard output")).display();
            Failure::Data(format!("cannot write {name}: {error}"))
        })
    }
}

/// Fills a draft beside `target` and then renames it, so that a failure keeps the old contents.
fn replace(target: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(target).ok();
    if let Some(existing) = &existing {
        // Opening it also refuses a read-only file, which a rename would not.
        let mut opened = File::options().write(true).open(target)?;
        if !existing.is_file() {
            // A device or a pipe cannot be replaced.
            return fill(&mut opened);
        }
    }
    // A link stays, and the file behind it changes.
    let target = fs::canonicalize(target).unwrap_or_else(|_| target.into());
    let mut draft = Draft::beside(&target)?;
    if let Some(existing) = existing {
        draft.file.set_permissions(existing.permissions())?;
    }
    fill(&mut draft.file)?;
    draft.file.sync_all()?;
    fs::rename(&draft.path, target)
}

/// A new file that is removed unless it has been renamed.
struct Draft {
    file: File,
    path: PathBuf,
}

impl Draft {
    fn beside(target: &Path) -> io::Result<Self> {
        for attempt in 0..DRAFT_NAMES {
            let path = target.with_file_name(format!(".ph-{}-{attempt}.tmp", std::process::id()));
            match File::create_new(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                created => return created.map(|file| Self { file, path }),
            }
        }
        Err(io::Error::other("its folder is full of unfinished .ph-*.tmp files"))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
