use super::*;
use hardyz::{ErrorKind, Part, Share, merge};
use std::fs;
use std::ops::ControlFlow;

fn parts(evaluator: &Evaluator, t: &str, count: u64) -> Vec<Part> {
    let part = |index| evaluator.z_part(t, Share::new(index, count).unwrap()).unwrap().to_string().parse().unwrap();
    (1..=count).rev().map(part).collect()
}

#[test]
fn merged_parts_have_the_bits_of_a_single_run() {
    let auto = ["5", "1e6", "1e13", "2e13", "1e14", "-1e17"].map(|t| (Method::Auto, t));
    for (method, t) in
        auto.into_iter().chain([Method::Rs, Method::Hybrid, Method::Paper].map(|method| (method, "1e14")))
    {
        let evaluator = using(method, Backend::best());
        for count in [1, 2, 3, 7, 300] {
            assert_eq!(merge(&parts(&evaluator, t, count)), evaluator.z(t), "{method} at {t} in {count}");
        }
    }
}

#[test]
fn merge_names_each_fault() {
    let mut all = parts(&evaluator(), "1e15", 6);
    all.drain(1..3);
    all.extend([all[0].clone(), parts(&evaluator(), "2e15", 6).remove(0)]);
    let message = merge(&all).unwrap_err().to_string();
    for fault in [
        "missing: parts 4-5 of 6",
        "repeated: part 6 of 6",
        "part 6/6 of t = 2000000000000000 by auto is from another job",
    ] {
        assert!(message.contains(fault), "{message}");
    }
    let older = include_str!("../data/formats/parts-1.jsonl").lines().map(|line| line.parse::<Part>().unwrap());
    let mut mixed: Vec<_> = older.collect();
    mixed[0] = evaluator().z_part("1e20", mixed[0].share()).unwrap();
    assert!(merge(&mixed).unwrap_err().to_string().contains("another release or another omega made it"));
    let altered = all[0].to_string().replace("\"sum\":\"", "\"sum\":\"1").replace("1-", "1");
    assert!(altered.parse::<Part>().unwrap_err().to_string().contains("altered"));
    assert!(["0/3", "4/3", "1/1000001", "3"].iter().all(|text| text.parse::<Share>().is_err()));
}

#[test]
fn a_run_that_is_stopped_again_and_again_has_the_bits_of_an_unbroken_one() {
    let (folder, t) = (tempfile::tempdir().unwrap(), "1e20");
    let path = folder.path().join("run.json");
    let mut stops = 0;
    let part = loop {
        let stop = move |progress: hardyz::Progress| match progress.fraction > 0.25 * (stops + 1) as f64 {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let evaluator =
            Evaluator::builder().backend(Backend::Portable).threads(1 + stops % 3).progress(stop).build().unwrap();
        match evaluator.z_resumable(t, Share::WHOLE, &path) {
            Ok(part) => break part,
            Err(error) => assert_eq!(error.kind(), ErrorKind::Cancelled),
        }
        stops += 1;
    };
    assert!(stops > 0);
    assert_eq!(merge(&[part]), using(Method::Auto, Backend::Portable).z(t));
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.json");
    evaluator().z_resumable("1e15", Share::WHOLE, &path).unwrap();
    let good = fs::read(&path).unwrap();
    let refuses = |evaluator: Evaluator, t: &str, bytes: &[u8], reason: &str| {
        fs::write(&path, bytes).unwrap();
        let error = evaluator.z_resumable(t, Share::WHOLE, &path).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(reason), "{error}");
        assert_eq!(fs::read(&path).unwrap(), bytes);
    };
    refuses(evaluator(), "1e15+1", &good, "another height");
    refuses(using(Method::Rs, Backend::best()), "1e15", &good, "another method");
    for place in 0..good.len() {
        refuses(evaluator(), "1e15", &good[..place], "truncated");
        let mut altered = good.clone();
        altered[place] ^= 1;
        refuses(evaluator(), "1e15", &altered, "cannot resume");
    }
}

/// The samples were made with other arcs than this release would choose, and must always work.
#[test]
fn version_1_files_still_finish() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.json");
    fs::write(&path, include_str!("../data/formats/checkpoint-1.json")).unwrap();
    let resumed = evaluator().z_resumable("1e20", Share::WHOLE, &path).unwrap();
    let stored: Vec<Part> =
        include_str!("../data/formats/parts-1.jsonl").lines().map(|line| line.parse().unwrap()).collect();
    for parts in [vec![resumed], stored] {
        approx::assert_abs_diff_eq!(merge(&parts).unwrap().z, 3.345_199_766_974, epsilon = 1e-11);
    }
}

#[test]
fn version_1_parts_with_a_wheel_for_the_head_still_merge() {
    let lines = include_str!("../data/formats/parts-1-wheel.jsonl").lines();
    let value = merge(&lines.map(|line| line.parse().unwrap()).collect::<Vec<_>>()).unwrap();
    let row = reference("z").into_iter().find(|row| row[0] == "1e14").unwrap();
    approx::assert_abs_diff_eq!(value.z, number(row[1]), epsilon = value.error);
}

/// The first release wrote these: two parts each by every method that it had.
#[test]
fn version_1_parts_by_every_method_still_merge() {
    let lines: Vec<_> = include_str!("../data/formats/parts-1-methods.jsonl").lines().collect();
    let mut algorithms = Vec::new();
    for lines in lines.chunks(2) {
        let parts: Vec<Part> = lines.iter().map(|line| line.parse().unwrap()).collect();
        let value = merge(&parts).unwrap();
        let row = reference("z").into_iter().find(|row| height(row[0]) == parts[0].t()).unwrap();
        approx::assert_abs_diff_eq!(value.z, number(row[1]), epsilon = value.error);
        assert!(lines[0].contains(&format!("\"algorithm\":\"{}\"", value.algorithm)));
        algorithms.push(value.algorithm.name());
    }
    assert_eq!(algorithms, ["euler-maclaurin", "rs", "wheel", "wheel", "hybrid", "hybrid", "hybrid", "paper", "arcs"]);
}

/// Each of those parts, with its work undone, is a checkpoint as the first release began one.
#[test]
fn version_1_checkpoints_by_every_method_still_resume() {
    let folder = tempfile::tempdir().unwrap();
    let mut parts = Vec::new();
    for (place, line) in include_str!("../data/formats/parts-1-methods.jsonl").lines().enumerate() {
        let fields: serde_json::Value = serde_json::from_str(line).unwrap();
        let text = |key: &str| fields[key].as_str().unwrap();
        let kept = &line[line.find("\"t\"").unwrap()..line.find("\"done\"").unwrap()];
        let record = format!("{kept}\"done\":[],\"sum\":\"0\",\"backend\":\"avx2\",\"microseconds\":0");
        let checksum = crc32fast::hash(format!("{{{record}}}").as_bytes());
        let path = folder.path().join(place.to_string());
        let header = "\"format\":\"hardyz-checkpoint\",\"version\":1";
        fs::write(&path, format!("{{{header},{record},\"checksum\":\"{checksum:08x}\"}}")).unwrap();

        let (method, omega) = text("method").split_once(" (omega ").unwrap_or((text("method"), "1)"));
        let builder = Evaluator::builder().method(method.parse().unwrap());
        let builder = if omega == "1)" { builder } else { builder.omega(number(omega.trim_end_matches(')'))) };
        let resumed = builder.build().unwrap().z_resumable(text("t"), text("part").parse().unwrap(), &path).unwrap();
        parts.push([resumed, line.parse().unwrap()]);
    }
    // Half of each value is computed now, and the other half was computed then.
    for [[first_now, first_then], [second_now, second_then]] in parts.as_chunks().0.iter().cloned() {
        let then = merge(&[first_then.clone(), second_then.clone()]).unwrap();
        for mixed in [[first_now, second_then], [first_then, second_now]] {
            approx::assert_abs_diff_eq!(merge(&mixed).unwrap().z, then.z, epsilon = 1e-12);
        }
    }
}

/// Version 2 adds the primes, the arcs by product and the wheel of 6. Its samples must always work too.
#[test]
fn version_2_files_still_finish() {
    let lines: Vec<_> = include_str!("../data/formats/parts-2.jsonl").lines().collect();
    // The first two values are FLINT's, and the third is from a direct sum in a separate C program.
    for (lines, expected) in lines.chunks(2).zip([4.308_833_354_808_419, 0.458_658_576_302_313, 0.189_704_283_209]) {
        let value = merge(&lines.iter().map(|line| line.parse().unwrap()).collect::<Vec<_>>()).unwrap();
        approx::assert_abs_diff_eq!(value.z, expected, epsilon = 1e-12);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.json");
    fs::write(&path, include_str!("../data/formats/checkpoint-2.json")).unwrap();
    let resumed = evaluator().z_resumable("1e20", Share::WHOLE, &path).unwrap();
    approx::assert_abs_diff_eq!(merge(&[resumed]).unwrap().z, 3.345_199_766_974, epsilon = 1e-11);
}
