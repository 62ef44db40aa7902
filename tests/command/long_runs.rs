use super::*;
use std::fs;
use std::path::Path;
use std::process::Child;
use std::time::{Duration, Instant};

pub fn in_folder(arguments: &str, folder: &Path) -> Ran {
    finish(command(arguments).current_dir(folder), "")
}

/// Starts a run, and waits until its checkpoint satisfies `ready`, or it has ended.
pub fn start(arguments: &str, folder: &Path, ready: impl Fn(&str) -> bool) -> Child {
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
pub fn signal(mut child: Child, name: &str) -> Option<i32> {
    if let Some(ended) = child.try_wait().unwrap() {
        return ended.code();
    } else if cfg!(unix) {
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
    // A signal saves the rounds that have ended. A busy machine may need longer for the first, but each of these
    // waits is too short for a save by the clock.
    let saved_after = |milliseconds: u64| {
        let child = start(arguments, folder, |_| true);
        std::thread::sleep(Duration::from_millis(milliseconds));
        assert_eq!(signal(child, "TERM"), Some(1));
        fs::read_to_string(folder.join("saved")).ok().filter(|saved| !saved.contains("\"done\":[]"))
    };
    let saved = [300, 800, 1600].into_iter().find_map(saved_after).unwrap();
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

/// The scalar backend is slow enough for the segment to be saved. Single values refine this close pair.
#[cfg(unix)]
#[test]
fn a_segment_that_is_stopped_again_and_again_has_the_rows_of_an_unbroken_one() {
    let (folder, zeros) =
        (tempfile::tempdir().unwrap(), "zeros 8637740722917 --count 2 --backend scalar --format json");
    let (folder, arguments) = (folder.path(), format!("{zeros} --threads 1 --output rows --checkpoint saved"));
    let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap_or_default();
    for _ in 0..2 {
        let before = read("saved");
        signal(start(&arguments, folder, |text| text != before), "TERM");
    }
    assert_eq!(in_folder(&arguments, folder).status, Some(0));
    assert!(read("rows") == run(zeros) && !read("saved").contains("segment"));
}

/// The sample was stopped half way through the segment. The ordinates are FLINT's.
#[test]
fn a_version_2_run_of_zeros_still_finishes_from_its_saved_sums() {
    let (folder, sample) = (tempfile::tempdir().unwrap(), include_str!("../data/formats/zeros-checkpoint-2.json"));
    let finish_from = |checkpoint: &str| {
        fs::write(folder.path().join("saved"), checkpoint).unwrap();
        let ran = in_folder("zeros 10^12+1 --count 3 --output rows --checkpoint saved", folder.path());
        (ran.status, fs::read_to_string(folder.path().join("rows")).unwrap())
    };
    let (status, rows) = finish_from(sample);
    let ordinates: Vec<_> = rows.lines().map(|row| &row[14..35]).collect();
    assert_eq!(ordinates, ["267653395648.84752312", "267653395649.36236696", "267653395649.68163091"]);
    assert_eq!(status, Some(0));

    // With the saved sums a little too large the zeros move, which shows that those are not computed again.
    let (start, end) = (sample.find("\"job\"").unwrap(), sample.find(",\"checksum\"").unwrap());
    let sums = sample.split("\"sum\":\"").nth(1).unwrap().split('"').next().unwrap();
    let larger = sums.split(' ').map(|units| (units.parse::<i128>().unwrap() / 1000 * 1001).to_string());
    let record = sample[start..end].replace(sums, &larger.collect::<Vec<_>>().join(" "));
    let checksum = crc32fast::hash(format!("{{{record}}}").as_bytes());
    assert_ne!(finish_from(&format!("{}{record},\"checksum\":\"{checksum:08x}\"}}", &sample[..start])).1, rows);
}
