//! RS terms one at a time, from a table of ln n in two doubles and of 1/√n.

use super::Output;
use super::cosine::{TURNS_SCALE, cosine_of_turns};
use crate::simd::{MAX_LANES, Vector};

/// The terms scale·amplitude·cos 2π(height·log − phase).
pub struct TableRun<'a> {
    /// t/2π as two doubles.
    pub height: (f64, f64),
    /// In turns.
    pub phase: f64,
    pub scale: f64,
    pub count: usize,
    /// The three columns. Each holds finite values for a whole vector past `count`.
    pub log_high: &'a [f64],
    pub log_low: &'a [f64],
    pub amplitude: &'a [f64],
}

/// The amplitudes and the scaled cosines from one index on.
#[inline(always)]
fn factors<V: Vector>(run: &TableRun, index: usize) -> (V, V) {
    let (high, low) = (V::splat(run.height.0), V::splat(run.height.1));
    let log_high = V::load(&run.log_high[index..]);
    let small = high.mul_add(V::load(&run.log_low[index..]), low.mul_add(log_high, V::splat(-run.phase)));
    let reduced = high.residual(log_high, high.mul(log_high).round());
    (V::load(&run.amplitude[index..]), cosine_of_turns(reduced.add(small)))
}

#[inline(always)]
pub fn run<P: Vector, V: Vector>(run: &TableRun, output: Output) -> f64 {
    let scale = run.scale * TURNS_SCALE;
    let mut index = 0;
    if let Some(terms) = output {
        let mut lanes = [0.0; MAX_LANES];
        for chunk in terms.chunks_mut(V::LANES) {
            let (amplitude, cosine) = factors::<V>(run, index);
            amplitude.mul(cosine).mul(V::splat(scale)).store(&mut lanes);
            chunk.copy_from_slice(&lanes[..chunk.len()]);
            index += V::LANES;
        }
        return 0.0;
    }
    let mut packed = P::splat(0.0);
    let count = run.count;
    let whole = TableRun {
        log_high: &run.log_high[..count],
        log_low: &run.log_low[..count],
        amplitude: &run.amplitude[..count],
        ..*run
    };
    for _ in 0..count / P::LANES {
        let (amplitude, cosine) = factors::<P>(&whole, index);
        packed = amplitude.mul_add(cosine, packed);
        index += P::LANES;
    }
    let mut rest = V::splat(0.0);
    while index < count {
        let (amplitude, cosine) = factors::<V>(run, index);
        rest = amplitude.mul(V::leading_ones(count - index)).mul_add(cosine, rest);
        index += V::LANES;
    }
    (packed.total() + rest.total()) * scale
}
