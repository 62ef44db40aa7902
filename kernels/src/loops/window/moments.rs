//! The moment loop: Chebyshev moments of consecutive terms c_n in their frequency.
//!
//! ```text
//! m_k = Σ c_n·T_k(x_n)      with x_n = ln(anchor/n)/radius, from −1 to 1
//! ```
//!
//! The tuned form differs from the one in `plain.rs` in two ways:
//! - The logarithm is a short series, and each T_k follows from the two before it.
//! - Four vectors of terms go up the recurrence together, which hides its latency, and they share one
//!   load and one store of each moment.

use crate::arithmetic::polynomial;
use crate::simd::{MAX_LANES, Pack, Vector};

/// The most moments that the loop takes.
pub const MAX_MOMENTS: usize = 16;
/// The most that n may differ from the anchor, over the lesser of the two.
pub const MAX_RATIO: f64 = 1.0 / 16.0;
/// ln(a/n) over z, as a series in z², where z = (a − n)/(a + n). Within [`MAX_RATIO`], the next term
/// is below 6e-17 of the first.
const LOGARITHM: [f64; 5] = [2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0, 2.0 / 9.0];
/// The vectors that step together.
const PACK: usize = 4;

pub type Moments = [[f64; 2]; MAX_MOMENTS];

/// A range of terms, and the moments that are wanted of it.
pub struct MomentRun<'a> {
    /// The terms' real parts, and as many imaginary parts.
    pub terms: [&'a [f64]; 2],
    /// The n whose frequency is at x = 0.
    pub anchor: f64,
    /// The anchor less the first term's n.
    pub below: f64,
    /// The difference in frequency that x = 1 stands for.
    pub radius: f64,
    /// How many moments to take. The rest are 0.
    pub count: usize,
}

/// ln(anchor/n), where n is `below` less than the anchor, and within [`MAX_RATIO`] of it.
#[inline]
pub fn ln_ratio(anchor: f64, below: f64) -> f64 {
    let z = below / (2.0 * anchor - below);
    z * polynomial(&LOGARITHM, z * z)
}

/// The first lanes of some values, with zeros where those run out.
#[inline(always)]
fn load_padded<V: Vector>(values: &[f64]) -> V {
    if values.len() >= V::LANES {
        return V::load(values);
    }
    let mut lanes = [0.0; MAX_LANES];
    lanes[..values.len()].copy_from_slice(values);
    V::load(&lanes)
}

#[inline(always)]
pub fn run<V: Vector>(run: &MomentRun) -> Moments {
    let (lanes, [real, imaginary]) = (PACK * V::LANES, run.terms);
    let mut sums = [[V::splat(0.0); 2]; MAX_MOMENTS];
    for first in (0..real.len()).step_by(lanes) {
        let below = Pack::<V, PACK>::ramp(run.below - first as f64, -1.0);
        let z = below.div(Pack::splat(2.0 * run.anchor).sub(below));
        let x = z.mul(Pack::splat(run.radius.recip())).mul(z.mul(z).polynomial(&LOGARITHM));
        let terms: [Pack<V, PACK>; 2] = [load_padded(&real[first..]), load_padded(&imaginary[first..])];
        // T₋₁ is x, as T₁ is.
        let (twice, mut before, mut chebyshev) = (x.add(x), x, Pack::<V, PACK>::splat(1.0));
        for moment in &mut sums[..run.count] {
            for (sum, part) in moment.iter_mut().zip(&terms) {
                for vector in 0..PACK {
                    *sum = part.0[vector].mul_add(chebyshev.0[vector], *sum);
                }
            }
            (before, chebyshev) = (chebyshev, twice.mul_add(chebyshev, Pack::splat(0.0).sub(before)));
        }
    }
    let mut moments = [[0.0; 2]; MAX_MOMENTS];
    for (moment, sum) in moments.iter_mut().zip(&sums[..run.count]) {
        *moment = [sum[0].total(), sum[1].total()];
    }
    moments
}
