//! The join loop: the integral at the hybrid's cut, by the trapezoid rule with its poles taken out.
//!
//! On the path x = x₀ + u, the integrand is a constant times g(u)/(2·cos πu), where ln g is a
//! polynomial. At 45° its leading part makes a Gaussian, for which 24 nodes give full precision. The
//! rule then errs only by the poles at u = ±½, ±3/2, …, and their residues give that error exactly.
//! With d the step from one node to the next, and y = ½, 3/2, … in both sums,
//!
//! ```text
//! ∫ g(u)/(2·cos πu) du = d·Σ (g(yd) + g(−yd))·exp(iπyd)/(1 + exp(2πiyd))
//!                        + Σ (g(y) + g(−y))·exp(iπy − 2πiy/d)/(1 + exp(−2πiy/d))
//! ```
//!
//! Without the second sum the rule would need 130 nodes or more. The two sums have one form, so one
//! loop serves both. `plain.rs` is that loop in a dozen lines. The tuned form has a y in each lane,
//! and g(y) and g(−y) share the even and odd halves of their polynomial.

#[cfg(test)]
pub mod plain;
pub mod setup;

use super::cosine::{TURNS_SCALE, cosine_of_turns};
use super::exponential::exp2;
use crate::simd::{Complex, Pack, Vector};

/// A complex exponent: its real part over ln 2, and its imaginary part in turns.
pub type Exponent = [f64; 2];

/// Σ (exp L(y) + exp L(−y))·exp(`numerator`·y)/(1 + exp(`denominator`·y)), over y = ½, 3/2, ….
pub struct JoinRun<'a> {
    /// L's coefficients, two orders at a time: those of y and y², then of y³ and y⁴, and so on.
    pub polynomial: &'a [[Exponent; 2]],
    pub numerator: Exponent,
    pub denominator: Exponent,
    /// The y that count. The loop may take a few more.
    pub count: usize,
}

#[inline(always)]
fn splat<V: Vector>([doublings, turns]: Exponent) -> Pack<V, 2> {
    Pack([V::splat(doublings), V::splat(turns)])
}

#[inline(always)]
fn exp<V: Vector>(Pack([doublings, turns]): Pack<V, 2>) -> Complex<V> {
    let Pack([cosine, sine]) = cosine_of_turns(Pack([turns, turns.sub(V::splat(0.25))]));
    Complex(cosine, sine).scaled(exp2(doublings).mul(V::splat(TURNS_SCALE)))
}

/// The sum, as its real and imaginary parts.
#[inline(always)]
pub fn run<V: Vector>(run: &JoinRun) -> [f64; 2] {
    let mut sum = Complex::splat([0.0; 2]);
    for first in (0..run.count).step_by(V::LANES) {
        let y = Pack([V::ramp(first as f64 + 0.5, 1.0); 2]);
        let (square, mut odd, mut even) = (y.mul(y), Pack::splat(0.0), Pack::splat(0.0));
        for &[of_odd, of_even] in run.polynomial.iter().rev() {
            (odd, even) = (odd.mul_add(square, splat(of_odd)), even.mul_add(square, splat(of_even)));
        }
        // The numerator joins the exponent, where it cancels the growth of g on one side.
        let (even, numerator) = (even.mul(square), splat(run.numerator));
        let both = exp(numerator.add(odd).mul_add(y, even)).add(exp(numerator.sub(odd).mul_add(y, even)));
        let denominator = exp(splat(run.denominator).mul(y)).add(Complex::splat([1.0, 0.0]));
        sum = both.mul_add(denominator.recip(), sum);
    }
    [sum.0.total(), sum.1.total()]
}
