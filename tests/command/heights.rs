//! The ways to give the command its heights.

use super::*;

fn first_column(text: &str) -> Vec<&str> {
    text.lines().map(|line| line.split('\t').next().unwrap()).collect()
}

#[test]
fn a_grid_takes_its_end_with_a_step_or_a_count() {
    let expected = ["-0.1", "0", "0.1", "0.2"];
    for grid in ["--to 0.2 --step 0.1", "--to 0.25 --step 0.1", "--to 0.2 --count 4", "--step 0.1 --count 4"] {
        for name in ["z", "theta", "zeta", "count"] {
            assert_eq!(first_column(&run(&format!("{name} --from -0.1 {grid}"))), expected, "{name} {grid}");
        }
    }
    for grid in ["", " --to 2", " --to 2 --step 1 --count 2", " --to 2 --step -1", " --to 2 --step 0"] {
        let ran = finish(&mut command(&format!("z --from 1{grid}")), "");
        assert!(ran.status == Some(2) && ran.out.is_empty() && ran.err.contains("step"), "{grid}: {}", ran.err);
    }
}

#[test]
fn the_base_flag_outranks_the_title() {
    for (flag, expected) in [("", "1000.5"), (" --base 0", "0.5"), (" --base -10^2", "-99.5")] {
        assert_eq!(first_column(&piped(&format!("theta --input -{flag}"), "# t - 1000\n0.5\n")), [expected]);
    }
}

#[test]
fn a_bad_last_row_stops_all_output() {
    let ran = finish(&mut command("theta --input -"), &format!("{}oops\n", "100.5\n".repeat(20_000)));
    assert!(ran.status == Some(2) && ran.out.is_empty() && ran.err.contains("line 20001"), "{}", ran.err);
}

#[test]
fn a_value_may_start_with_a_dash() {
    let folder = tempfile::tempdir().unwrap();
    let succeeds = |arguments: &str| {
        let ran = finish(command(arguments).current_dir(&folder), "");
        assert_eq!(ran.status, Some(0), "{arguments}: {}", ran.err);
        ran.out
    };
    succeeds("plot --from -20 --to -1e1 --output -1.svg");
    succeeds("zeros 1 --output -2.txt --checkpoint -.3");
    assert!(["-1.svg", "-2.txt", "-.3"].iter().all(|name| folder.path().join(name).exists()));
    std::fs::write(folder.path().join("-4.csv"), "a,-5abc\n1,7\n3,9\n").unwrap();
    assert_eq!(first_column(&succeeds("theta --input -4.csv --column -5abc")), ["7", "9"]);
    std::fs::write(folder.path().join("-6.json"), succeeds("z -1e6 --part 1/1")).unwrap();
    assert_eq!(succeeds("merge -6.json"), succeeds("z -1e6"));
    assert_eq!(first_column(&succeeds("--threads 1 theta 3 -2^2 --format text -.5 -- -6")), ["3", "-4", "-0.5", "-6"]);
    assert!(finish(&mut command("z 1 -x"), "").err.contains("unexpected argument"));
}

#[test]
fn a_sum_that_looks_like_a_complex_number_gets_a_note() {
    for sum in ["0.5+453", "1/2-14.25", "2+3"] {
        let ran = finish(&mut command(&format!("zeta {sum}")), "");
        assert!(ran.status == Some(0) && ran.err.contains("not as a complex number"), "{sum}: {}", ran.err);
    }
    assert!(finish(&mut command("zeta 0.5+453"), "").err.contains("453.5"));
    assert_eq!(finish(&mut command("zeta 1e6+0.25 5e+1 2^-1 -3"), "").err, "");
}

#[test]
fn zeta_shows_the_sign_that_json_has() {
    for t in ["10000.3", "10001.3", "10002.9", "-10000.3"] {
        let arguments = format!("zeta {t} --method paper");
        let im = json(&run(&format!("{arguments} --format json")))["im"].as_f64().unwrap();
        assert_eq!(run(&arguments).contains(" - "), im < 0.0, "{t}");
    }
}
