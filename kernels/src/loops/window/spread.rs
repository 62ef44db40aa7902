//! The spreading loop, which moves a wave of any frequency onto evenly spaced frequencies, the bins.
//!
//! A source of strength c at place p adds to each bin k
//!
//! ```text
//! c·φ(k − BUMP_CENTRE − p)      with φ(x) ∝ I₀(40.6·√(1 − (x/8)²)), for |x| ≤ 8
//! ```
//!
//! This is Kaiser and Bessel's bump. By Poisson's formula, the waves of those 16 bins add up to the
//! source's own wave times the bump's Fourier transform, which the value loop divides by. What is left
//! over is an *alias*: the same wave a whole period of the FFT away. It must be very weak, because a great
//! peak of Z may stand there. It is 1e-16 while neighbouring bins differ by at most 3/16 of a turn.
//!
//! The tuned form differs from the one in `plain.rs` in one way: the bump at each of the 16 bins is a
//! polynomial in the fraction of p, so one pass of Horner's rule with a bin in each lane gives them all.

use super::constants::BUMP;
use crate::simd::Vector;

/// The bins that a source adds to.
pub const BUMP_WIDTH: usize = BUMP[0].len();
/// A source at place 0 has the frequency of the bin at this index.
pub const BUMP_CENTRE: usize = BUMP_WIDTH / 2 - 1;

/// A wave of one frequency.
#[derive(Clone, Copy, Debug, Default)]
pub struct Source {
    /// In bins, from 0 up. There must be [`BUMP_WIDTH`] bins from its whole part on.
    pub place: f64,
    /// The real and the imaginary part.
    pub strength: [f64; 2],
}

#[inline(always)]
pub fn run<V: Vector>(sources: &[Source], [real, imaginary]: [&mut [f64]; 2]) {
    let [lower @ .., top] = &BUMP;
    for source in sources {
        let whole = source.place as u32;
        let y = V::splat(2.0 * (source.place - f64::from(whole)) - 1.0);
        let mut bins = [&mut real[whole as usize..][..BUMP_WIDTH], &mut imaginary[whole as usize..][..BUMP_WIDTH]];
        // Room for the narrowest vector, which has two lanes.
        let mut weights = [y; BUMP_WIDTH / 2];
        let weights = &mut weights[..BUMP_WIDTH / V::LANES];
        for (vector, weight) in weights.iter_mut().enumerate() {
            *weight = V::load(&top[vector * V::LANES..]);
        }
        for coefficients in lower.iter().rev() {
            for (vector, weight) in weights.iter_mut().enumerate() {
                *weight = weight.mul_add(y, V::load(&coefficients[vector * V::LANES..])).pinned();
            }
        }
        for (bins, strength) in bins.iter_mut().zip(source.strength) {
            for (vector, weight) in weights.iter().enumerate() {
                let bins = &mut bins[vector * V::LANES..];
                weight.mul_add(V::splat(strength), V::load(bins)).store(bins);
            }
        }
    }
}
