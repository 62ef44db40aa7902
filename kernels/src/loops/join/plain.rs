//! The join loop, written plainly. It takes the same inputs, and a test holds the two equal.

use super::JoinRun;
use crate::arithmetic::Complex;
use std::f64::consts::TAU;

pub fn run(run: &JoinRun) -> [f64; 2] {
    let complex = |&[real, imaginary]: &[f64; 2]| Complex(real, imaginary);
    let exp = |Complex(doublings, turns)| Complex((TAU * turns).cos(), (TAU * turns).sin()) * doublings.exp2();
    let coefficients = || run.polynomial.as_flattened().iter().map(complex);
    let g = |y: f64| exp(coefficients().rev().fold(Complex(0.0, 0.0), |sum, c| (sum + c) * y));
    let weight = |y: f64| exp(complex(&run.numerator) * y) / (Complex(1.0, 0.0) + exp(complex(&run.denominator) * y));
    let terms = (0..run.count).map(|k| k as f64 + 0.5).map(|y| (g(y) + g(-y)) * weight(y));
    let Complex(real, imaginary) = terms.fold(Complex(0.0, 0.0), |sum, term| sum + term);
    [real, imaginary]
}
