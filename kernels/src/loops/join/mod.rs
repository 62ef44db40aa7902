//! The join loop: the trapezoid rule for the integral at the hybrid's cut, with a node in each lane.
//!
//! The path is x = x₀ + u, with u = s·e^(iπ/4) and s real. Apart from a constant factor,
//!
//! ```text
//! J = Σ exp(L(s))/(2·cos πu)      over s = ±½, ±3/2, … times STEP
//! ```
//!
//! where L is a polynomial whose leading part makes a Gaussian. `plain.rs` is that in a dozen lines.
//! The tuned form differs in two ways:
//! - The nodes at ±s share L's even and odd halves, and their cos πu.
//! - 1/(2·cos πu) is z/(1 + z²) with z = exp(iπu), and each z is a constant times the one a vector before.

#[cfg(test)]
pub mod plain;
pub mod setup;

use super::cosine::{TURNS_SCALE, cosine_of_turns};
use super::exponential::exp2;
use crate::arithmetic::elementary::exp;
use crate::arithmetic::{Turns, Wide};
use crate::simd::{Complex, Pack, Vector};
use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E, PI};

/// The distance between nodes. The nearest poles lie 1/√8 from the path, so the rule errs by
/// exp(−2π/(√8·STEP)) = 4e-16 of the integrand's size.
pub const STEP: f64 = 1.0 / 16.0;

pub struct JoinRun<'a> {
    /// L's coefficients, from that of s on, in an even number. The real parts are in doublings, which
    /// is to say over ln 2, and the imaginary parts in turns.
    pub exponent: &'a [[f64; 2]],
    /// The nodes on each side that count. The loop may take a few more.
    pub nodes: usize,
}

/// 2^real·(cos + i·sin of `turns`)/[`TURNS_SCALE`].
#[inline(always)]
fn scaled_exp<V: Vector>(Complex(real, turns): Complex<V>) -> Complex<V> {
    Complex(cosine_of_turns(turns), cosine_of_turns(turns.sub(V::splat(0.25)))).scaled(exp2(real))
}

/// The sum over the nodes, as its real and imaginary parts.
#[inline(always)]
pub fn run<V: Vector>(run: &JoinRun) -> [f64; 2] {
    // For each unit of s, z shrinks by a factor of e^DECAY and turns by TURNS.
    const DECAY: f64 = PI * FRAC_1_SQRT_2;
    const TURNS: f64 = 0.5 * FRAC_1_SQRT_2;
    let stride = STEP * V::LANES as f64;
    let (sine, cosine) = Turns::sin_cos(Wide::from(TURNS * stride).to_turns());
    let ratio = Complex::splat([cosine, sine]).scaled(V::splat(exp(-DECAY * stride)));

    let mut s = V::ramp(0.5 * STEP, STEP);
    let mut z = scaled_exp(Complex::splat([-DECAY * LOG2_E, TURNS]).scaled(s)).scaled(V::splat(TURNS_SCALE));
    let mut sum = Complex::splat([0.0; 2]);
    for _ in 0..run.nodes.div_ceil(V::LANES) {
        // The real and imaginary parts of L(s) = s·odd + s²·even.
        let (square, mut odd, mut even) = (Pack([s.mul(s); 2]), Pack::splat(0.0), Pack::splat(0.0));
        for [of_odd, of_even] in run.exponent.as_chunks().0.iter().rev() {
            odd = odd.mul_add(square, Pack([V::splat(of_odd[0]), V::splat(of_odd[1])]));
            even = even.mul_add(square, Pack([V::splat(of_even[0]), V::splat(of_even[1])]));
        }
        let (odd, even) = (odd.mul(Pack([s; 2])), even.mul(square));
        let (Pack(above), Pack(below)) = (even.add(odd), even.sub(odd));
        let Complex(Pack(real), Pack(imaginary)) =
            scaled_exp(Complex(Pack([above[0], below[0]]), Pack([above[1], below[1]])));
        let both = Complex(real[0], imaginary[0]).add(Complex(real[1], imaginary[1]));
        sum = both.mul_add(z.mul(z.mul_add(z, Complex::splat([1.0, 0.0])).recip()), sum);
        (s, z) = (s.add(V::splat(stride)), z.mul(ratio));
    }
    [sum.0.total() * TURNS_SCALE, sum.1.total() * TURNS_SCALE]
}
