//! A cut's corrections, an index at a time, with erfc from its series and continued fraction.

use super::dual::gauss_angle;
use super::logarithm::RunningLog;
use super::{exp, polar};
use crate::arithmetic::{Complex, Turns, Wide};
use crate::special::Fraction;
use crate::terms::{Cut, DualTerms, SEAM_TERMS};
use std::f64::consts::{FRAC_2_SQRT_PI, PI, TAU};

/// Of the Taylor series of the part that is not quadratic phase: a few more than the loop ever takes.
const DEGREE: usize = 27;

const ZERO: Complex = Complex(0.0, 0.0);
const ONE: Complex = Complex(1.0, 0.0);
const I: Complex = Complex(0.0, 1.0);

/// erfc z, for z near the positive axis.
fn erfc(z: Complex) -> Complex {
    let gaussian = exp(z * z * -1.0) * FRAC_2_SQRT_PI;
    if z.0 < 2.0 {
        let series = (1..60).rev().fold(ONE, |sum, k| ONE + sum * z * z * (2.0 / f64::from(2 * k + 1)));
        ONE + gaussian * z * series * -1.0
    } else {
        gaussian * 0.5 / (1..80).rev().fold(z, |tail, k| z + ONE * (0.5 * f64::from(k)) / tail)
    }
}

/// The corrections to the terms from m = `first` on. Distances from the cut are in units of σ.
pub fn seam(terms: &DualTerms, cut: &Cut, first: u128) -> [f64; SEAM_TERMS] {
    let (Fraction { p, q }, rs) = (terms.fraction, &terms.height.rs);
    let (x0, sigma) = (Wide::from(cut.position), cut.width);
    let curve = TAU * (rs.cycles / (x0 * x0) - Wide::from(p).over(q)).to_f64() * sigma * sigma;
    let side = -curve.signum();
    let edge = (rs.cycles * Wide::from(q) / x0 + Wide::from(p) * x0).scaled(1);
    let phase = rs.phase - (rs.cycles * RunningLog::new().of(x0)).to_turns() + terms.shift;

    // The Taylor series of all that is not quadratic phase: first of its logarithm, times k.
    let log = |k: usize| Complex(0.5, if k > 2 { terms.height.t } else { 0.0 }) * (-sigma / x0.to_f64()).powi(k as i32);
    let mut series = [ONE; DEGREE + 1];
    for k in 1..=DEGREE {
        series[k] = (1..=k).fold(ZERO, |sum, j| sum + log(j) * series[k - j]) * (k as f64).recip();
    }
    let width = Complex(1.0, -0.5 * curve);
    std::array::from_fn(|index| {
        let m = first + 2 * index as u128;
        let slope = PI * (Wide::from(m) - edge).to_f64() * sigma / q as f64;
        let saddle = -slope / curve;
        let fresnel = (I * (TAU / curve)).sqrt() * polar(1.0, -slope * slope / (2.0 * curve));
        let taper = erfc(ONE * saddle.abs() / Complex(1.0, 2.0 / curve).sqrt());
        let mut moment = (fresnel * taper * if slope > 0.0 { 0.5 } else { -0.5 }, ZERO);
        let mut bump = (exp(ONE * (-0.25 * slope * slope) / width) * -side / width.sqrt(), ZERO);
        let mut value = ZERO;
        for (k, &coefficient) in series.iter().enumerate() {
            value = value + coefficient * moment.0;
            moment = (moment.0 * saddle + I * (moment.1 * k as f64 + bump.0) * curve.recip(), moment.0);
            bump = ((I * bump.0 * slope + bump.1 * k as f64) / (width * 2.0), bump.0);
        }
        let rational = ((Wide::from(m) - Wide::from(p) * x0) * x0).over(2 * q).to_turns();
        let angle: Turns = phase + rational + gauss_angle(terms, m);
        (polar(2.0 * sigma / (q as f64 * x0.to_f64()).sqrt(), angle.radians()) * value).0
    })
}
