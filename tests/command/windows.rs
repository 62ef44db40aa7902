use super::long_runs::{in_folder, signal, start};
use super::*;
use std::fs;
use std::path::Path;

/// The output of a command that must succeed.
fn done(arguments: &str, folder: &Path) -> String {
    let ran = in_folder(arguments, folder);
    assert_eq!(ran.status, Some(0), "{arguments}: {}", ran.err);
    ran.out
}

fn first_column(text: &str) -> Vec<&str> {
    text.lines().map(|row| row.split('\t').next().unwrap()).collect()
}

/// The values are FLINT's.
#[test]
fn every_command_reads_a_window() {
    let folder = tempfile::tempdir().unwrap();
    let done = |arguments: &str| done(arguments, folder.path());
    let row = json(&done("window --from 990 --to 1002 --output w --format json"));
    assert!(row["from"] == "990" && row["to"] == "1002" && row["seconds"].is_number() && row["backend"].is_string());
    assert!(done("z 1000 --window w").starts_with("0.997794637"));
    assert_eq!(json(&done("z -1000 --window w --format json"))["method"], "fft");
    assert!(done("zeta 1000 --window w").starts_with("0.356334367"));
    assert_eq!(done("z --from 990 --to 1002 --step 0.1 --window w").lines().count(), 121);
    assert_eq!(done("count 1000 --window w"), "649\n");
    assert!(done("zeros 649 --window w").starts_with("649\t999.79157155"));
    assert_eq!(first_column(&done("zeros --from 999 --window w")), ["649", "650"]);
    assert_eq!(done("zeros --window w"), done("zeros --to 1002 --window w"));
    assert_eq!(first_column(&done("zeros --window w")), first_column(&run("zeros --from 990 --to 1002")));
    assert_eq!(first_column(&done("gram --window w")), first_column(&run("gram 640 --count 10")));
    assert_eq!(done("gram 640 --count 10 --window w"), done("gram --window w"));
    done("plot --window w --output a.svg");
    done("plot --from 990 --to 1002 --output b.svg");
    let marks = |name| fs::read_to_string(folder.path().join(name)).unwrap().matches("<circle").count();
    assert!(marks("a.svg") == marks("b.svg") && marks("a.svg") > 15);
}

#[test]
fn bad_input_exits_2_with_the_cause_and_harms_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    done("window --from 990 --to 1002 --output w", folder);
    for (name, arguments) in [("p1", "1002 --part 1/2"), ("p2", "1002 --part 2/2"), ("other", "1003 --part 2/2")] {
        done(&format!("window --from 990 --output {name} --to {arguments}"), folder);
    }
    let good = fs::read(folder.join("w")).unwrap();
    fs::write(folder.join("short"), &good[..good.len() - 1]).unwrap();
    fs::write(folder.join("value"), run("z 1e6 --part 1/1")).unwrap();
    for (arguments, reason) in [
        ("z 1000 1002.001 --window w", "outside the window from 990 to 1002"),
        ("z --from 1000 --step 1e-9 --count 1e15 --window w", "outside"),
        ("zeta 989.999 --window w", "outside"),
        ("count 1000 1003 --window w", "outside"),
        ("zeros 649 --count 3 --window w", "zero number 651 is outside"),
        ("zeros --from 989 --window w", "outside"),
        ("gram 639 --window w", "from 640 to 649"),
        ("gram 640 --count 11 --window w", "Gram point 650 is outside"),
        ("plot --to 1003 --window w --output z.svg", "outside"),
        ("z 1000 --window short", "truncated"),
        ("z 1000 --window nothing", "cannot read the window nothing"),
        ("z 1000 --window p1", "not a hardyz-window"),
        ("z 1000 --window w --check", "cannot be used with"),
        ("z 1000 --window w --method rs", "cannot be used with"),
        ("zeros --window w --output ./w", "different files"),
        ("zeros --window w --count 2", "INDEX"),
        ("zeros --from 990", "--to"),
        ("zeros 1 --from 990 --window w", "cannot be used with"),
        ("window --from 1e32 --to 1e32+10001 --output w", "width is 10000"),
        ("window --from 1e32 --to 1e32+1 --output .", "not an ordinary file"),
        ("window --from 1e32 --to 1e32+1 --output w --checkpoint w", "different files"),
        ("window --from 1e32 --to 1e32+1 --output x --checkpoint w", "cannot resume"),
        ("window --from 1e32 --to 1e32+1", "--output"),
        ("merge p1 --output w", "missing: part 2"),
        ("merge p1 p2 p1 --output w", "repeated: part 1"),
        ("merge p1 other --output w", "another job"),
        ("merge p1 nothing p2 --output w", "nothing: cannot read"),
        ("merge value --output w", "not a hardyz-window-part"),
        ("merge p1 p2", "--output"),
    ] {
        let ran = in_folder(arguments, folder);
        assert!(ran.status == Some(2) && ran.err.contains(reason) && ran.out.is_empty(), "{arguments}: {}", ran.err);
    }
    let ran = in_folder("window --from 1e32 --to 1e32+1 --output nowhere/w", folder);
    assert!(ran.status == Some(1) && ran.err.contains("cannot write"), "{}", ran.err);
    assert!(fs::read(folder.join("w")).unwrap() == good);
    assert!(fs::read_dir(folder).unwrap().all(|entry| !entry.unwrap().file_name().to_string_lossy().ends_with(".new")));
}

#[test]
fn parts_and_a_killed_run_give_the_bytes_of_one_run() {
    let (folder, window) = (tempfile::tempdir().unwrap(), "window --from 1e19 --to 1e19+5");
    let (folder, resumable) = (folder.path(), format!("{window} --checkpoint saved --output resumed"));
    done(&format!("{window} --output whole"), folder);
    let parts = [3, 1, 2].map(|index| run(&format!("{window} --part {index}/3"))).concat();
    assert_eq!(finish(command("merge - --output merged").current_dir(folder), &parts).status, Some(0));
    for name in ["KILL", "INT"] {
        let child = start(&format!("{resumable} --threads 1"), folder, |_| true);
        std::thread::sleep(std::time::Duration::from_millis(150));
        signal(child, name);
    }
    done(&resumable, folder);
    let [whole, merged, resumed] = ["whole", "merged", "resumed"].map(|name| fs::read(folder.join(name)).unwrap());
    assert!(merged == whole && resumed == whole);
}

/// Neither run could finish its sums in the time that a test may take.
#[test]
fn the_work_on_a_window_or_a_segment_at_a_great_height_is_saved_as_it_goes() {
    for arguments in ["window --from 1e30 --to 1e30+1 --output w", "zeros 10^31 --output rows"] {
        let (folder, arguments) = (tempfile::tempdir().unwrap(), format!("{arguments} --checkpoint saved --threads 1"));
        let child = start(&arguments, folder.path(), |text| text.contains("\"done\":[["));
        assert_eq!(signal(child, "TERM"), Some(1));
        assert!(!folder.path().join("w").exists());
    }
}
