use super::*;
use std::fs;
use std::path::Path;
use std::process::Child;
use std::time::{Duration, Instant};

fn in_folder(arguments: &str, folder: &Path) -> Ran {
    finish(command(arguments).current_dir(folder), "")
}

/// Starts a run, and waits until its checkpoint satisfies `ready`, or it has ended.
fn start(arguments: &str, folder: &Path, ready: impl Fn(&str) -> bool) -> Child {
    let (mut child, begun) = (command(arguments).current_dir(folder).spawn().unwrap(), Instant::now());
    while !fs::read_to_string(folder.join("saved")).is_ok_and(|text| ready(&text))
        && child.try_wait().unwrap().is_none()
    {
        assert!(begun.elapsed() < Duration::from_secs(120));
        std::thread::sleep(Duration::from_millis(2));
    }
    child
}

/// Sends a signal, and returns the exit status. Windows has no signals, so there each one kills.
fn signal(mut child: Child, name: &str) -> Option<i32> {
    if cfg!(unix) {
        Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap();
    } else {
        child.kill().unwrap();
    }
    child.wait().unwrap().code()
}

#[test]
fn signals_save_and_a_second_process_is_turned_away() {
    let (folder, arguments) = (tempfile::tempdir().unwrap(), "z 1e30 --checkpoint saved --threads 1");
    let folder = folder.path();
    let child = start(arguments, folder, |_| true);
    let second = in_folder(arguments, folder);
    assert!(second.status == Some(2) && second.err.contains("in use"));
    assert_eq!(signal(child, "TERM"), Some(1));
    if !cfg!(unix) {
        return;
    }
    let saved = fs::read_to_string(folder.join("saved")).unwrap();
    assert!(!saved.contains("\"done\":[]"));
    assert_eq!(signal(start(arguments, folder, |text| text != saved), "INT"), Some(1));
}

#[test]
fn a_killed_run_resumes_to_the_same_bits() {
    let (folder, arguments) = (tempfile::tempdir().unwrap(), "z 3e21 --checkpoint saved --format json");
    for name in ["KILL", "TERM"] {
        let child = start(arguments, folder.path(), |_| true);
        std::thread::sleep(Duration::from_millis(100));
        signal(child, name);
    }
    let resumed = in_folder(&format!("{arguments} --threads 3"), folder.path());
    assert_eq!(json(&resumed.out)["z"], json(&run("z 3e21 --format json"))["z"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_the_checkpoint_whole() {
    let (folder, sample) = (tempfile::tempdir().unwrap(), include_str!("../data/formats/checkpoint-1.json"));
    fs::write(folder.path().join("saved"), sample).unwrap();
    std::os::unix::fs::symlink("/dev/full", folder.path().join("saved.new")).unwrap();
    let ran = in_folder("z 1e20 --checkpoint saved", folder.path());
    assert!(ran.status == Some(1) && ran.err.contains("No space"), "{}", ran.err);
    assert_eq!(fs::read_to_string(folder.path().join("saved")).unwrap(), sample);
}

#[test]
fn zeros_resume_with_no_row_lost_or_repeated() {
    let (folder, zeros) = (tempfile::tempdir().unwrap(), "zeros 1 --count 60000 --format csv --threads 1");
    let (folder, arguments) = (folder.path(), format!("{zeros} --output rows --checkpoint saved"));
    signal(start(&arguments, folder, |text| !text.contains("\"last_index\":\"0\"")), "KILL");
    // As if it had died in the middle of a row.
    fs::File::options().append(true).open(folder.join("rows")).unwrap().write_all(b"99,12").unwrap();
    for _ in 0..2 {
        assert_eq!(in_folder(&arguments, folder).status, Some(0));
        assert!(fs::read_to_string(folder.join("rows")).unwrap() == run(zeros));
    }
    assert!(in_folder(&arguments.replace("60000", "60001"), folder).err.contains("made for"));
    assert!(in_folder(&arguments.replace("saved", "other"), folder).err.contains("not empty"));
    fs::write(folder.join("rows"), "index").unwrap();
    assert!(in_folder(&arguments, folder).err.contains("has changed"));
}

#[test]
fn a_version_1_run_of_zeros_still_finishes() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("saved"), include_str!("../data/formats/zeros-checkpoint-1.json")).unwrap();
    fs::write(folder.path().join("rows"), include_str!("../data/formats/zeros-1.txt")).unwrap();
    assert_eq!(in_folder("zeros 1 --count 5 --output rows --checkpoint saved", folder.path()).status, Some(0));
    let rows = fs::read_to_string(folder.path().join("rows")).unwrap();
    let starts: Vec<_> = rows.lines().map(|row| &row[..9]).collect();
    assert_eq!(starts, ["1\t14.1347", "2\t21.0220", "3\t25.0108", "4\t30.4248", "5\t32.9350"]);
}
