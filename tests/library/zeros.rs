use super::*;
use approx::assert_abs_diff_eq;
use hardyz::{ErrorKind, Zero};

#[test]
fn zeros_match_flint() {
    for backend in Backend::available() {
        for row in reference("zero").iter().filter(|row| backend != Backend::Scalar || row[0].len() < 3) {
            let zero = using(Method::Auto, backend).zeros(row[0].parse().unwrap(), 1).unwrap()[0];
            assert!(distance(zero.t, height(row[1])) <= zero.error && zero.error <= 1e-9, "{zero:?} for {row:?}");
            assert!(is_rounded(&zero.to_string(), row[1]));
        }
    }
}

#[test]
fn a_long_run_misses_and_misnumbers_none() {
    let zeros = evaluator().zeros(1, 100_000).unwrap();
    assert!(zeros.iter().map(|zero| zero.index).eq(1..=100_000) && zeros.is_sorted_by(|a, b| a.t < b.t));
    for row in reference("zero").iter().filter(|row| row[0].len() < 6) {
        let zero = zeros[row[0].parse::<usize>().unwrap() - 1];
        assert!(distance(zero.t, height(row[1])) <= zero.error, "{zero:?}");
    }
    assert!(zeros == on_threads(1).zeros(1, 100_000).unwrap());
    for done in [8191, 8192, 8193, 99_999, 100_000] {
        let rest: Vec<Zero> =
            evaluator().zero_batches(1, 100_000).unwrap().after(done).flat_map(Result::unwrap).collect();
        assert!(rest == zeros[done as usize..], "after {done}");
    }
}

/// Single values of Z share nothing with a window but the terms.
#[test]
fn z_changes_sign_within_each_error_across_the_joint_of_two_segments() {
    let (evaluator, first) = (evaluator(), 10u128.pow(8));
    let (_, length) = evaluator.zero_batches(first, 1_000_000).unwrap().segments().next().unwrap();
    let zeros = evaluator.zeros(first, length + 300).unwrap();
    for zero in zeros[..300].iter().chain(&zeros[length as usize - 300..]) {
        let z = |offset: f64| evaluator.z(zero.t.plus(Height::try_from(offset).unwrap()).unwrap()).unwrap().z;
        // Z is positive just above a zero of odd index.
        let sign = if zero.index % 2 == 1 { 1.0 } else { -1.0 };
        assert!(sign * z(-zero.error) < 0.0 && sign * z(zero.error) > 0.0, "{zero:?}");
    }
}

#[test]
fn a_pair_that_a_double_cannot_separate() {
    let zeros = evaluator().zeros(8_637_740_722_917, 2).unwrap();
    for (zero, expected) in zeros.iter().zip(["2124447368584.39296466", "2124447368584.39298171"]) {
        assert!(distance(zero.t, height(expected)) < 6e-9 && zero.error <= 1e-9, "{zero:?}");
        let sign = |offset: f64| hardyz::z(zero.t.plus(Height::try_from(offset).unwrap()).unwrap()).unwrap().z < 0.0;
        assert_ne!(sign(-zero.error), sign(zero.error));
    }
    assert_eq!(evaluator().count("2124447368584.39297"), Ok(8_637_740_722_917));
}

/// From A. M. Odlyzko's tables, which are good to about 1e-6.
#[test]
fn zero_number_ten_to_the_twenty() {
    let zero = evaluator().zeros(10u128.pow(20), 1).unwrap()[0];
    assert!(distance(zero.t, height("15202440115920747268.6290299")) < 1e-6, "{zero:?}");
}

#[test]
fn counts_match_flint_or_say_that_they_cannot_decide() {
    for row in reference("count") {
        assert_eq!(evaluator().count(row[0]).unwrap().to_string(), row[1], "{row:?}");
    }
    assert_eq!(evaluator().count(-100.0), Ok(0));
    for row in &reference("zero")[..20] {
        assert_eq!(evaluator().count(row[1]).unwrap_err().kind(), ErrorKind::Doubt);
        let around = ["-1e-9", "+1e-9"].map(|side| evaluator().count(format!("{}{side}", row[1]).as_str()).unwrap());
        assert_eq!(around, [row[0].parse::<u128>().unwrap() - 1, row[0].parse().unwrap()]);
    }
}

#[test]
fn a_range_holds_just_its_own_zeros() {
    let indices = |from: &str, to: &str| {
        evaluator().zeros_between(from, to).unwrap().iter().map(|zero| zero.index).collect::<Vec<_>>()
    };
    assert_eq!(indices("-5", "25"), [1, 2]);
    assert_eq!(indices("15", "21"), []);
    assert_eq!(indices("7005.06", "7005.11"), [6709, 6710]);
    assert_eq!(indices("1000", "1e4"), (650..=10_142).collect::<Vec<_>>());
    let errors = [
        evaluator().zeros_between("2", "1"),
        evaluator().zeros(0, 1),
        evaluator().zeros(u128::MAX, 1),
        evaluator().zeros(1, u64::MAX),
    ];
    assert!(errors.iter().all(Result::is_err));
}

#[test]
fn gram_points_match_flint() {
    for row in reference("gram") {
        let (index, expected) = (row[0].parse::<i128>().unwrap(), height(row[1]));
        let tolerance = if expected.to_f64() > 1e3 { 1e-18 } else { 1e-13 };
        let in_a_run = hardyz::gram_points((index - 3).max(-1), 4).unwrap().nth((index + 1).min(3) as usize).unwrap();
        for point in [hardyz::gram_point(index).unwrap(), in_a_run] {
            assert!(distance(point, expected) < tolerance, "{point} for {row:?}");
            assert_abs_diff_eq!(hardyz::z(point).unwrap().z, number(row[2]), epsilon = 1e-11);
        }
    }
    let top = hardyz::gram_point(10i128.pow(37) + 1).unwrap();
    assert_abs_diff_eq!(top.theta().reduced().abs(), std::f64::consts::PI, epsilon = 1e-14);
    assert!([-2, 2 * 10i128.pow(37), i128::MAX].iter().all(|&index| hardyz::gram_point(index).is_err()));
}
