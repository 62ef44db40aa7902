//! Bare multiply-adds, against which the benchmarks measure the other loops.

use crate::simd::{Pack, Vector};

/// Runs independent multiply-adds at full throughput, and returns how many lanes of them it ran.
#[inline(always)]
pub fn run<V: Vector>(rounds: u64) -> f64 {
    let one = V::splat(std::hint::black_box(1.0));
    let mut counts = Pack([V::splat(0.0); 12]);
    for _ in 0..rounds {
        counts = counts.mul_add(Pack([one; 12]), Pack([one; 12]));
    }
    counts.total()
}
