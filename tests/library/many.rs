use super::*;
use approx::assert_abs_diff_eq;
use hardyz::{Algorithm, Value};

fn grid(from: &str, step: &str, count: u64) -> Vec<Height> {
    height(from).grid(height(step), count).unwrap().collect()
}

fn agree_with_single_values(heights: &[Height], values: &[Value], stride: usize) {
    assert_eq!(heights.len(), values.len());
    for (&t, value) in heights.iter().zip(values).step_by(stride).chain(heights.iter().zip(values).next_back()) {
        assert_abs_diff_eq!(value.z, hardyz::z(t).unwrap().z, epsilon = value.error);
        assert!(value.error <= 1e-10 * value.z.abs().max(1.0));
    }
}

#[test]
fn shared_values_match_flint() {
    for row in reference("z").iter().filter(|row| (1.1e4..1e13).contains(&number(row[0]))) {
        let heights = grid(&format!("{}-1", row[0]), "0.001", 1500);
        let value = evaluator().z_many(&heights).unwrap()[1000];
        assert_eq!(value.algorithm, Algorithm::Fft);
        assert_abs_diff_eq!(value.z, number(row[1]), epsilon = value.error);
    }
}

#[test]
fn grids_cross_every_seam() {
    // Through 0, t = 1000 and the start of sharing; a step of the RS sum; several windows; downwards; over the arcs.
    for (from, step, count, stride) in [
        ("-50", "0.37", 30_000, 7),
        ("6283185307179.5", "0.001", 2000, 40),
        ("1e9", "1.7", 120_000, 101),
        ("-1e10", "-0.25", 3000, 13),
        ("1e17", "0.31", 3000, 333),
    ] {
        let heights = grid(from, step, count);
        let values = evaluator().z_many(&heights).unwrap();
        assert_eq!(values[values.len() / 2].algorithm == Algorithm::Fft, from != "-50", "{from}");
        agree_with_single_values(&heights, &values, stride);
    }
}

#[test]
fn lists_keep_their_order_at_each_length_about_the_least_that_shares() {
    for count in [0, 1, 23, 24, 25] {
        let mut heights = grid("1e16", "0.125", count);
        heights.reverse();
        heights.insert(heights.len() / 2, height("100"));
        let values = evaluator().z_many(&heights).unwrap();
        assert_eq!(values.iter().any(|value| value.algorithm == Algorithm::Fft), count >= 24);
        agree_with_single_values(&heights, &values, 1);
    }
    assert_eq!(evaluator().z_many(&[]), Ok(vec![]));
}

#[test]
fn batches_are_bounded_and_do_not_depend_on_the_threads() {
    let heights = grid("1e8", "0.01", (1 << 18) + 1);
    let [one, three] =
        [1, 3].map(|threads| on_threads(threads).z_batches(heights.clone()).map(Result::unwrap).collect::<Vec<_>>());
    assert!(one == three);
    assert_eq!(one.iter().map(Vec::len).collect::<Vec<_>>(), [1 << 18, 1]);
    let heights = grid("1e15", "0.1", 100);
    assert_eq!(on_threads(1).z_many(&heights), on_threads(3).z_many(&heights));
}

#[test]
fn a_named_method_shares_nothing() {
    let values = using(Method::Hybrid, Backend::best()).z_many(&grid("1e8", "0.01", 100)).unwrap();
    assert!(values.iter().all(|value| value.algorithm == Algorithm::Hybrid));
}
