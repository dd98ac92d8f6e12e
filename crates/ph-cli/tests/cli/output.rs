use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use crate::run::{Run, command, finish, ph};

pub fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

pub fn write_to(file: &Path, arguments: &str) -> Run {
    finish(command(arguments).arg("-o").arg(file), "")
}

#[test]
fn a_closed_pipe_ends_an_endless_table_quietly() {
    let mut child = command("sample two-points.csv --step 1e-7 --frame rmf").spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(first.starts_with("s,x,y,z"));
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_file_is_replaced_only_by_a_complete_result() {
    let folder = empty_folder("replace");
    let file = folder.join("path.json");
    fs::write(&file, "old").unwrap();
    write_to(&file, "fit not-a-number.csv").assert_fails(1, "line 4");
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");

    assert_eq!(write_to(&file, "fit two-points.csv").text(), "");
    assert_eq!(fs::read_to_string(&file).unwrap(), ph("fit two-points.csv").text());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);

    write_to(&folder.join("absent/path.json"), "fit two-points.csv")
        .assert_fails(1, "cannot write");
    write_to(&folder, "fit two-points.csv").assert_fails(1, "cannot write");
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_keeps_the_old_file() {
    let folder = empty_folder("halfway");
    fs::write(folder.join("out.csv"), "old").unwrap();
    fs::write(folder.join("in.csv"), "0,0\n1,1\n").unwrap();
    // A limit on the size of files stands in for a full disk.
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" sample in.csv --count 10000 -o out.csv";
    let mut shell = std::process::Command::new("sh");
    let output =
        shell.args(["-c", script, env!("CARGO_BIN_EXE_ph")]).current_dir(&folder).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(fs::read_to_string(folder.join("out.csv")).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = empty_folder("link");
    let (file, link) = (folder.join("file"), folder.join("link"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&file, &link).unwrap();
    assert_eq!(write_to(&link, "info two-points.csv").text(), "");
    assert!(link.is_symlink());
    assert!(fs::read_to_string(&file).unwrap().starts_with("dimension"));
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o600);
}

#[cfg(unix)]
#[test]
fn a_link_that_dangles_is_followed_and_never_replaced() {
    let folder = empty_folder("dangling");
    fs::create_dir(folder.join("runs")).unwrap();
    let links =
        [("latest", "runs/next"), ("runs/next", "result"), ("loop", "loop"), ("lost", "no/file")];
    for (link, target) in links {
        std::os::unix::fs::symlink(target, folder.join(link)).unwrap();
    }
    assert_eq!(write_to(&folder.join("latest"), "fit two-points.csv").text(), "");
    let written = fs::read_to_string(folder.join("runs/result")).unwrap();
    assert_eq!(written, ph("fit two-points.csv").text());
    for link in ["loop", "lost"] {
        write_to(&folder.join(link), "fit two-points.csv").assert_fails(1, "cannot write");
    }
    assert!(links.iter().all(|(link, _)| folder.join(link).is_symlink()));
}

/// The links are private, so that a fault here cannot replace the system's own.
#[cfg(target_os = "linux")]
#[test]
fn a_log_behind_a_descriptor_keeps_its_lines() {
    let table = ph("sample two-points.csv --count 2");
    for descriptor in 1..=3 {
        let folder = empty_folder(&format!("descriptor-{descriptor}"));
        let link = folder.join("link");
        std::os::unix::fs::symlink(format!("/proc/self/fd/{descriptor}"), &link).unwrap();
        fs::write(folder.join("log"), "kept\n").unwrap();
        let run = "\"$0\" sample \"$1\" --count 2 -o link";
        let script = format!("{{ {run} && {run}; }} {descriptor}>>log");
        let points = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/two-points.csv");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_ph"), points]).current_dir(&folder);
        assert!(shell.status().unwrap().success());
        assert!(link.is_symlink());
        let log = fs::read_to_string(folder.join("log")).unwrap();
        assert_eq!(log, format!("kept\n{0}{0}", table.text()));
    }
}
