//! Windows: what is read off one, and what one refuses.

use super::*;
use hardyz::{ErrorKind, Window};

/// The window from `below` under a height to `above` over it, as its file gives it back.
fn around(t: &str, below: &str, above: &str) -> Window {
    let from = height(t).plus(height(&format!("-{below}"))).unwrap().max(Height::ZERO);
    let window = evaluator().window(from, height(t).plus(height(above)).unwrap()).unwrap();
    Window::from_bytes(&window.to_bytes()).unwrap()
}

fn reading(window: &Window) -> Evaluator {
    evaluator().reading(window)
}

fn is_outside<T>(result: hardyz::Result<T>) -> bool {
    result.is_err_and(|error| error.kind() == ErrorKind::Range && error.to_string().contains("outside the window"))
}

/// The rows include both sides of heights where the RS sum gains a term, of t = 1000, and two great peaks.
#[test]
fn values_match_flint_at_either_end() {
    let rows = reference("z").into_iter().filter(|row| (0.0..3e13).contains(&number(row[0])) || row[0].len() == 16);
    for (place, row) in rows.enumerate() {
        let window = if place % 2 == 0 { around(row[0], "0", "2") } else { around(row[0], "2", "1e-9") };
        let value = reading(&window).z(row[0]).unwrap();
        assert!((value.z - number(row[1])).abs() <= value.error, "{value:?} for {row:?}");
        assert!(value.error < 2e-11 * value.z.abs().max(1.0), "{value:?} for {row:?}");
    }
}

#[test]
fn the_widest_window_from_0_matches_flint_and_single_values() {
    let window = around("0", "0", "10000");
    let reader = reading(&window);
    let heights: Vec<_> = height("0").grid_to(height("1100"), height("0.37")).unwrap().collect();
    for (&t, value) in heights.iter().zip(reader.z_many(&heights).unwrap()) {
        let single = evaluator().z(t).unwrap();
        assert!((value.z - single.z).abs() <= value.error + single.error, "{value:?} and {single:?} at {t}");
    }
    let zeros = reader.zeros_between(window.start(), window.end()).unwrap();
    assert!(zeros.iter().map(|zero| zero.index).eq(1..=10_142));
    for row in reference("zero").iter().filter(|row| row[0].len() < 5) {
        let zero = zeros[row[0].parse::<usize>().unwrap() - 1];
        assert!(distance(zero.t, height(row[1])) <= zero.error, "{zero:?}");
    }
    assert_eq!(window.gram_indices().start, -1);
    assert_eq!(reader.z("-1000"), reader.z("1000"));
}

/// The rows include the first failures of Gram's law and of Rosser's rule, and close pairs.
#[test]
fn zeros_and_counts_match_flint_up_to_each_end() {
    for row in reference("zero") {
        let index: u128 = row[0].parse().unwrap();
        for (below, above) in [("1e-6", "1"), ("1", "1e-6")] {
            let window = around(row[1], below, above);
            let (reader, zero) = (reading(&window), reading(&window).zeros(index, 1).unwrap()[0]);
            assert!(
                distance(zero.t, height(row[1])) <= zero.error && is_rounded(&zero.to_string(), row[1]),
                "{zero:?}"
            );
            if below == "1" {
                assert_eq!(reader.count(window.end()), Ok(index));
                assert!(is_outside(reader.zeros(index, 2)) && is_outside(reader.zeros(index + 1, 1)));
            } else {
                assert_eq!(reader.count(window.start()), Ok(index - 1));
                assert!(index == 1 || is_outside(reader.zeros(index - 1, 2)));
            }
            assert_eq!(reader.count(row[1]).unwrap_err().kind(), ErrorKind::Doubt);
        }
    }
    for row in reference("count").iter().filter(|row| !row[0].starts_with("14.1")) {
        assert_eq!(reading(&around(row[0], "0", "1e-3")).count(row[0]).unwrap().to_string(), row[1]);
    }
}

/// From A. M. Odlyzko's tables, which are good to about 1e-6. This window uses the arcs.
#[test]
fn zero_number_ten_to_the_twenty() {
    let t = "15202440115920747268.6290299";
    let zero = reading(&around(t, "1", "1")).zeros(10u128.pow(20), 1).unwrap()[0];
    assert!(distance(zero.t, height(t)) < 1e-6, "{zero:?}");
}

#[test]
fn a_window_of_several_grids_with_arcs_agrees_with_single_values() {
    let window = around("3e15", "0", "3000");
    let reader = reading(&window);
    for t in window.start().grid_between(window.end(), 12).unwrap() {
        let (value, single) = (reader.z(t).unwrap(), evaluator().z(t).unwrap());
        assert!((value.z - single.z).abs() <= value.error + single.error, "{value:?} and {single:?} at {t}");
    }
    let [first, last] = [window.start(), window.end()].map(|t| evaluator().count(t).unwrap());
    let zeros = reader.zeros_between(window.start(), window.end()).unwrap();
    assert!(zeros.iter().map(|zero| zero.index).eq(first + 1..=last) && zeros.is_sorted_by(|a, b| a.t < b.t));
}

#[test]
fn what_is_outside_is_refused() {
    let window = evaluator().window("1e6+1/3", "1000010.1").unwrap();
    let reader = reading(&window);
    for t in ["1e6+1/3", "1000010.1"] {
        assert!(reader.z(t).is_ok() && reader.zeta(t).is_ok() && reader.count(t).is_ok());
    }
    for t in ["1000000.333333333333333", "1000010.100000000000001", "0", "1e36"] {
        assert!(is_outside(reader.z(t)) && is_outside(reader.count(t)) && is_outside(reader.z_many(&[height(t)])));
        assert!(is_outside(reader.z_batches([height(t)]).next().unwrap()));
        assert!(is_outside(reader.zeros_between(height(t).min(window.end()), height(t).max(window.end()))));
    }
    assert!(is_outside(reader.count("-1000005")) && is_outside(reader.zeros(1, 1)));
    assert!(is_outside(reader.zeros(10u128.pow(37), 1)));
    let needs_computing = [
        reader.z_checked("1000005").map(drop),
        reader.z_part("1000005", hardyz::Share::WHOLE).map(drop),
        reader.window("1000005", "1000006").map(drop),
    ];
    assert!(needs_computing.into_iter().all(|result| result.unwrap_err().to_string().contains("must be computed")));
}

#[test]
fn gram_points_at_the_ends_are_held_and_the_next_are_not() {
    for row in reference("gram") {
        let index: i128 = row[0].parse().unwrap();
        assert_eq!(around(row[1], "1e-9", "1e-9").gram_indices(), index..index + 1);
        let [after, before] = [["+1e-9", "+2e-9"], ["-2e-9", "-1e-9"]]
            .map(|ends| ends.map(|end| height(&format!("{}{end}", row[1]))))
            .map(|[from, to]| evaluator().window(from, to).unwrap().gram_indices());
        assert_eq!((after, before), (index + 1..index + 1, index..index));
    }
    let [from, to] = [1_747_145, 1_747_150].map(|index| hardyz::gram_point(index).unwrap());
    assert_eq!(evaluator().window(from, to).unwrap().gram_indices(), 1_747_145..1_747_151);
}

#[test]
fn a_bad_interval_is_refused_before_any_work() {
    for (from, to, reason) in [
        ("1e32", "1e32+10000.000001", "width is 10000"),
        ("0", "1e36", "width"),
        ("1e32", "1e32", "above its start"),
        ("2", "1", "above its start"),
        ("-1e-9", "1", "0 or above"),
    ] {
        assert!(evaluator().window(from, to).unwrap_err().to_string().contains(reason), "{from} to {to}");
    }
}
