//! Expected values are the paper's, but where `docs/paper.md` lists a misprint.

use super::*;
use approx::{assert_abs_diff_eq, assert_relative_eq};
use hardyz::paper;
use std::f64::consts::PI;

#[test]
fn the_first_row_of_table_1() {
    let [plain, nearest] = paper::table_1(&evaluator(), "1e6").unwrap();
    for row in [&plain, &nearest] {
        assert_abs_diff_eq!(row.ours.mean_error, row.published.unwrap().mean_error, epsilon = 5e-5);
        assert_abs_diff_eq!(row.ours.exponent, row.published.unwrap().exponent, epsilon = 5e-4);
        assert_relative_eq!(row.ours.max_error, row.published.unwrap().max_error, max_relative = 5e-3);
    }
    assert_eq!((plain.ours.max_index, nearest.above_bound), (Some(1_757_119), 0));
}

#[test]
fn table_a1() {
    let rows = paper::table_a1(&evaluator()).unwrap();
    assert_eq!(rows.len(), 11);
    for row in &rows {
        let (ours, published, t) = (row.ours, row.published.unwrap(), row.t.to_string());
        if t != "1103.09172" {
            assert_relative_eq!(ours.main_sum, published.main_sum, max_relative = 1e-4, epsilon = 1e-6);
        }
        if t != "100148.08331" {
            assert_relative_eq!(ours.half_term, published.half_term, max_relative = 1e-4);
        }
        assert_relative_eq!(ours.bernoulli, published.bernoulli, max_relative = 4e-3);
        assert_relative_eq!(ours.integral, published.integral, max_relative = 4e-3);
        assert_abs_diff_eq!(ours.z, published.z, epsilon = 6e-4);
        assert_abs_diff_eq!(ours.actual, published.actual, epsilon = 1e-5);
    }
    assert_eq!(paper::table_a1_at(&evaluator(), "1100").unwrap().ours, rows[2].ours);
}

#[test]
fn table_c2_and_equation_62() {
    for row in paper::table_c2() {
        assert_relative_eq!(
            row.ours.integral[..],
            row.published.integral[..],
            max_relative = if row.t < 50.0 { 1e-6 } else { 2e-4 }
        );
        assert_relative_eq!(
            row.ours.expansion[..],
            row.published.expansion[..],
            max_relative = if row.t > 10.0 { 1e-6 } else { 1e-4 }
        );
    }
    let sides = paper::equation_62(&evaluator()).unwrap();
    assert_eq!((sides.alpha, sides.indices), (1_595_769_121_607, 398_941_625_041..=398_942_280_401));
    assert_abs_diff_eq!(sides.alpha_term, 4.744e-4, epsilon = 5e-8);
    assert_abs_diff_eq!(sides.rs_sum, 4.727e-4, epsilon = 5e-8);
}

#[test]
fn the_three_transition_terms_agree_where_each_holds() {
    for alpha in [61u64, 505, 20_003, 1_595_769] {
        for g in [-3.9, -1.0, 0.0, 0.02, 0.25, 1.0, 3.9] {
            let rough = PI * (alpha as f64).powi(2) / 8.0;
            let t = PI * (alpha as f64 - 0.99 * g * rough.powf(-1.0 / 6.0)).powi(2) / 8.0;
            let (airy, size) = (paper::transition_airy(t, alpha).unwrap(), t.powf(-1.0 / 12.0));
            assert_abs_diff_eq!(paper::transition_integral(t, alpha).unwrap(), airy, epsilon = 1e-11 * size);
            match paper::transition_a65(t, alpha) {
                // The paper allows it 24% at g = 0.25.
                Ok(a65) => assert_relative_eq!(a65, airy, max_relative = g + t.powf(-1.0 / 3.0)),
                Err(_) => assert!(!(0.0..=0.25).contains(&g)),
            }
        }
    }
    assert!(paper::transition_airy(1e6, 1596).is_err());
}

#[test]
fn the_cut_the_cost_and_the_bounds() {
    assert_eq!(paper::cut("1e12", 1.0), Ok((282_094, 1_692_567)));
    for (omega, saving) in [(1.0, 0.1716), (1.17, 0.153), (1.30, 0.142)] {
        assert_abs_diff_eq!(1.0 - paper::cost(omega), saving, epsilon = 5e-4);
    }
    assert_abs_diff_eq!(paper::practical_bound(1e6, 1.0), 1.191e-1, epsilon = 5e-5);
    assert_abs_diff_eq!(paper::proved_bound(1e12), 0.615, epsilon = 1e-12);
}
