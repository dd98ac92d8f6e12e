//! Writing to a named file without harm to a link, a log or the old contents.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// How many names are tried for a draft, in case runs that were killed left theirs behind.
const DRAFT_NAMES: usize = 100;

/// The longest chain of links that is followed, as in Linux.
const MAX_LINKS: usize = 40;

/// Fills what `name` leads to. A link is followed, even to a file that is not there yet.
pub fn write(name: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = match fs::metadata(name) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        found => Some(found?),
    };
    if let Some(mut stream) = existing.as_ref().and_then(own_stream) {
        return fill(&mut stream);
    }
    let target = follow_links(name)?;
    if is_descriptor(&target) {
        // Whoever opened it has emptied it already, if that was wanted.
        return fill(&mut File::options().append(true).open(name)?);
    }
    if let Some(existing) = &existing {
        // Opening it also refuses a read-only file, which a rename would not.
        let mut opened = File::options().write(true).open(name)?;
        if !existing.is_file() {
            // A device or a pipe cannot be replaced.
            return fill(&mut opened);
        }
    }
    // A draft is renamed once it is complete, so that a failure keeps the old contents.
    let mut draft = Draft::beside(&target)?;
    if let Some(existing) = existing {
        draft.file.set_permissions(existing.permissions())?;
    }
    fill(&mut draft.file)?;
    draft.file.sync_all()?;
    fs::rename(&draft.path, target)
}

/// Our standard output or error, if it is this file. It keeps its place in a log, as no new
/// descriptor would.
#[cfg(unix)]
fn own_stream(file: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let is_same = |other: Metadata| (other.dev(), other.ino()) == (file.dev(), file.ino());
    [io::stdout().as_fd(), io::stderr().as_fd()]
        .into_iter()
        .filter_map(|descriptor| descriptor.try_clone_to_owned().ok().map(File::from))
        .find(|stream| stream.metadata().is_ok_and(is_same))
}

#[cfg(not(unix))]
fn own_stream(_: &Metadata) -> Option<File> {
    None
}

/// The end of a chain of links, or the first descriptor in it.
fn follow_links(name: &Path) -> io::Result<PathBuf> {
    let mut path = name.to_owned();
    for _ in 0..=MAX_LINKS {
        if !path.is_symlink() || is_descriptor(&path) {
            return Ok(path);
        }
        path = path.with_file_name("").join(fs::read_link(&path)?);
    }
    Err(io::Error::other("it leads through too many links"))
}

/// Whether a name stands for a file that a process has open, as `/dev/fd/3` does.
fn is_descriptor(name: &Path) -> bool {
    fs::canonicalize(name.with_file_name(".")).is_ok_and(|folder| {
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
    })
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
