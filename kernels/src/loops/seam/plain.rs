//! The seam loop, written plainly. It takes the same inputs, and a test holds the two equal.

use super::{SeamRun, SeamTerms};
use crate::arithmetic::Complex;
use crate::simd::Vector;
use crate::simd::portable::Portable;
use crate::terms::SEAM_TERMS;
use std::f64::consts::{PI, TAU};

pub fn run(run: &SeamRun) -> SeamTerms {
    let [zero, one, i] = [Complex(0.0, 0.0), Complex(1.0, 0.0), Complex(0.0, 1.0)];
    let (curve, w) = (run.curve, Complex(1.0, -0.5 * run.curve));
    let terms: [Complex; SEAM_TERMS] = std::array::from_fn(|index| {
        let slope = run.first_slope + index as f64 * run.slope_step;
        let (saddle, half) = (-slope / curve, if index < SEAM_TERMS / 2 { -0.5 } else { 0.5 });
        let erfc = scaled_erfc(one * saddle.abs() / Complex(1.0, 2.0 / curve).sqrt());
        // Each pair is the moment of order k, and that of order k − 1.
        let mut moment = ((i * (2.0 * PI / curve)).sqrt() * erfc * half, zero);
        let (mut bump, mut integral) = ((one * curve.signum() / w.sqrt(), zero), zero);
        for (k, &[re, im]) in run.polynomial.iter().enumerate() {
            integral = integral + Complex(re, im) * moment.0;
            moment = (moment.0 * saddle + i * (moment.1 * k as f64 + bump.0) * curve.recip(), moment.0);
            bump = ((i * bump.0 * slope + bump.1 * k as f64) / (w * 2.0), bump.0);
        }
        let Complex(decay, angle) = one * (-0.25 * slope * slope) / w + i * (TAU * run.phases[index]);
        integral * Complex(angle.cos(), angle.sin()) * (run.scale * decay.exp())
    });
    [terms.map(|term| term.0), terms.map(|term| term.1)]
}

/// exp(z²)·erfc z.
fn scaled_erfc(Complex(re, im): Complex) -> Complex {
    let super::Complex::<Portable>(re, im) = super::scaled_erfc(super::Complex::splat([re, im]));
    Complex(re.total() / Portable::LANES as f64, im.total() / Portable::LANES as f64)
}
