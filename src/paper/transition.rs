//! The transition term, for an odd α near a = √(8t/π), three ways.

use crate::{AlphaTerms, Error, Height, IntoHeight, Kernels, Result, Wide};
use hardyz_kernels::internal::{Turns, in_default_mode};
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::RangeInclusive;

/// The greatest |α − a|·t^(1/6) that the integral takes. Further below a, the term is too small to count.
pub(super) const INTEGRAL_REACH: f64 = 4.0;

/// 𝓗(t) of (A42b).
pub(super) fn h_factor(t: f64) -> f64 {
    1.0 + 1.0 / (32.0 * t * t)
}

/// t, the terms there, and the paper's g = (α − a)·t^(1/6), which must be in a range.
fn locate(t: Height, alpha: u64, range: RangeInclusive<f64>) -> Result<(Wide, AlphaTerms, f64)> {
    let t = t.to_wide();
    let terms = AlphaTerms::new(t)?;
    let g = (Wide::from(alpha) - terms.fold()).to_f64() * t.to_f64().cbrt().sqrt();
    if alpha.is_multiple_of(2) {
        return Err(Error::input(format!("α must be odd, not {alpha}")));
    } else if !range.contains(&g) {
        return Err(Error::range(format!("this form needs (α − a)·t^(1/6) in {range:?}, not {g:.3}")));
    }
    Ok((t, terms, g))
}

/// The paper's (A65). Its relative error is of order t^(-1/3) at α = a, and grows with α − a.
///
/// # Errors
/// Unless t ≥ 1000, α is odd, and (α − a)·t^(1/6) is from −0.001 to 0.25.
pub fn transition_a65(t: impl IntoHeight, alpha: u64) -> Result<f64> {
    let t = t.into_height()?;
    in_default_mode(|| by_a65(t, alpha))
}

fn by_a65(t: Height, alpha: u64) -> Result<f64> {
    let (wide, terms, g) = locate(t, alpha, -1e-3..=0.25)?;
    let t = wide.to_f64();
    // √(π/2)·t^(1/3)·g is 2t·(α − a)/a.
    let phase = wide + wide.scaled(1) * (Wide::from(alpha) / terms.fold() - Wide::ONE);
    let cosine = |shift: Turns| ((phase * Wide::INVERSE_TAU).to_turns() + shift).cos();
    let damping = (-(32.0 * PI.powi(3)).powf(0.25) * g.max(0.0).powf(1.5) / 3.0).exp();
    let scale = h_factor(t) * 2f64.powf(0.75) * damping / (3f64.powf(2.0 / 3.0) * PI.powf(0.25) * t.powf(1.0 / 12.0));
    let shift = Turns::ratio(1, 48);
    let second = libm::tgamma(2.0 / 3.0) * 3f64.cbrt() * PI.sqrt() * g * cosine(-shift);
    Ok(scale * (libm::tgamma(1.0 / 3.0) * cosine(shift) + second))
}

/// By numerical integration of Euler's integral (A43).
///
/// With x = (1 + tanh v)/2 it is a multiple of ∫ sech^(3/2) v·exp(it(ρ²·tanh v − v)) dv. The path
/// is a hyperbola below the real axis, where that falls like exp(−t|v|³/3).
///
/// # Errors
/// Unless t ≥ 1000, α is odd, and (α − a)·t^(1/6) is from −4 to 4.
pub fn transition_integral(t: impl IntoHeight, alpha: u64) -> Result<f64> {
    let t = t.into_height()?;
    in_default_mode(|| by_integral(t, alpha))
}

fn by_integral(t: Height, alpha: u64) -> Result<f64> {
    const STEP: f64 = 1.0 / 32.0;
    let (t, terms, _) = locate(t, alpha, -INTEGRAL_REACH..=INTEGRAL_REACH)?;
    let (t, rho) = (t.to_f64(), Wide::from(alpha) / terms.fold());
    let (excess, unit) = ((rho * rho - Wide::ONE).to_f64(), t.cbrt().recip());
    let integrand = |k: i32| {
        let s = f64::from(k) * STEP;
        let depth = (s * s / 3.0 + 0.1).sqrt();
        let v = Complex64::new(s, -depth) * unit;
        // tanh v = v/(1 + v²/(3 + v²/(5 + …))), whose tail gives tanh v − v without cancelling.
        let tail = (1..14).rev().fold(Complex64::ZERO, |tail, j| v * v / (f64::from(2 * j + 1) + tail));
        let phase = t * v * (excess - tail) / (1.0 + tail);
        (Complex64::I * phase).exp() * v.cosh().powf(-1.5) * Complex64::new(1.0, -s / (3.0 * depth))
    };
    let integral = (-224..=224).map(integrand).sum::<Complex64>().re * STEP * unit;
    let sign = if matches!(alpha % 8, 1 | 7) { 1.0 } else { -1.0 };
    Ok(sign * h_factor(t) * alpha as f64 * (FRAC_PI_2 / t).powf(0.25) * integral / 8f64.sqrt())
}

/// Our uniform form, with the Airy function. It is good to about 1e-13 for every odd α.
///
/// # Errors
/// Unless t ≥ 1000 and α is odd.
pub fn transition_airy(t: impl IntoHeight, alpha: u64) -> Result<f64> {
    let (_, terms, _) = locate(t.into_height()?, alpha, f64::MIN..=f64::MAX)?;
    Ok(terms.sum(Kernels::best(), alpha..alpha.saturating_add(1))?)
}
