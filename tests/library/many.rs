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

/// A window's rows end at every 16th sample, and its FFT doubles after 48, 96, 192 and so on. At the
/// longest length for each FFT, the ends of the window have the least accuracy to spare.
#[test]
fn windows_of_every_length_are_right_to_their_ends() {
    // The samples at this height are π/2θ′ apart, rounded down to a multiple of 2^-12.
    let (from, spacing) = (height("1e9"), 681.0 / 4096.0);
    for samples in (43..=66).chain([95, 96, 97, 1535, 1536, 1537, 24_575, 24_576, 24_577]) {
        let count = 2000;
        let step = Height::try_from((f64::from(samples) - 41.5) * spacing / f64::from(count - 1)).unwrap();
        let heights: Vec<_> = from.grid(step, count as u64).unwrap().collect();
        let values = evaluator().z_many(&heights).unwrap();
        assert!(values.iter().all(|value| value.algorithm == Algorithm::Fft), "{samples} samples");
        agree_with_single_values(&heights, &values, 400);
    }
}

#[test]
fn heights_that_a_double_cannot_tell_apart_share_a_window_in_any_order() {
    // These round to a few doubles. Their order is scrambled, and every third is negative.
    let text = |k: u32| format!("{}1000000000000000.{:03}", if k.is_multiple_of(3) { "-" } else { "" }, k * 37 % 400);
    let heights: Vec<_> = (0..400).map(|k| height(&text(k))).collect();
    let values = evaluator().z_many(&heights).unwrap();
    assert!(values.iter().all(|value| value.algorithm == Algorithm::Fft));
    agree_with_single_values(&heights, &values, 25);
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
