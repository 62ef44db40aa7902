//! The paper's own algorithm (§3.2): each term from its formula, in plain doubles.
//!
//! ```text
//! RS term = 2·cos(θ − t·ln n)/√n
//! α term  = c·cos(t·(b·(b − ρ) + ln(b + ρ)) + y)/√b,    ρ = α/a,   b = √(ρ² − 1)          (72)
//! ```
//!
//! Each takes one logarithm, one cosine and one inverse root. An α term also takes the root b, which
//! its phase and its amplitude share. No table, block or pair of doubles helps either, so the ratio
//! of their costs is the Ω that the paper speaks of. A phase errs by about t·1e-16 radians or more.
//!
//! `plain.rs` is the two formulas in a dozen lines. The tuned form differs in three ways:
//! - Phases are in turns, so that taking out the whole ones is a rounding and a subtraction.
//! - The logarithm and the cosine are polynomials, with no branch and no table.
//! - A term is a chain of over thirty operations, too long for the CPU to overlap with the next.
//!   So the chain is cut into three short stages, each a loop over a *strip* of a few dozen vectors.
//!   The next strip's roots b are taken beside this one's cosines, while the divider would be idle.

#[rustfmt::skip]
mod constants;
#[cfg(test)]
pub mod plain;
pub mod setup;

use self::constants::LOGARITHM;
use super::cosine::{TURNS_SCALE, cosine_of_turns};
use crate::simd::{MAX_LANES, ROUNDER, Vector};
use crate::terms::Output;
use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

/// The packs of terms that pass through each stage together. They take 6 KiB of stack at most.
/// Twice as many were no faster on a Zen 3.
const STRIP: usize = 16;

/// Consecutive terms `scale`·cos 2π(`cycles`·f + `phase`)/√g, for the f and g of a [`Formula`].
pub struct PaperRun {
    /// The first n, or the first α.
    pub first: f64,
    pub count: usize,
    /// t/2π.
    pub cycles: f64,
    /// In turns.
    pub phase: f64,
    /// 1/a. The RS terms do not use it.
    pub inverse_fold: f64,
    pub scale: f64,
}

/// One kind of term, as `scale`·cos 2π(`cycles`·ln x + rest)/√g.
pub trait Formula {
    /// From one index to the next.
    const STEP: f64;
    /// g, at an index.
    fn radicand<V: Vector>(run: &PaperRun, index: V) -> V;
    /// x, and the rest of the phase in turns.
    fn phase<V: Vector>(run: &PaperRun, index: V, g: V) -> (V, V);
}

/// The RS term, with x = g = n. The cosine is even, so its phase is taken as t·ln n − θ.
pub struct Rs;

impl Formula for Rs {
    const STEP: f64 = 1.0;

    #[inline(always)]
    fn radicand<V: Vector>(_: &PaperRun, n: V) -> V {
        n
    }

    #[inline(always)]
    fn phase<V: Vector>(run: &PaperRun, n: V, _: V) -> (V, V) {
        (n, V::splat(run.phase))
    }
}

/// The α term by (72), with x = b + ρ and g = b.
pub struct Alpha;

impl Formula for Alpha {
    const STEP: f64 = 2.0;

    #[inline(always)]
    fn radicand<V: Vector>(run: &PaperRun, alpha: V) -> V {
        let rho = alpha.mul(V::splat(run.inverse_fold));
        rho.mul_add(rho, V::splat(-1.0)).sqrt()
    }

    #[inline(always)]
    fn phase<V: Vector>(run: &PaperRun, alpha: V, b: V) -> (V, V) {
        let rho = alpha.mul(V::splat(run.inverse_fold));
        (b.add(rho), b.mul(b.sub(rho)).mul_add(V::splat(run.cycles), V::splat(run.phase)))
    }
}

/// k and z such that ln x = k·ln 2 + 2·atanh z, for a normal x > 0. 2^k is the power of two nearest x.
#[inline(always)]
fn reduce_logarithm<V: Vector>(x: V) -> (V, V) {
    // Adding this carries into the exponent from a mantissa of √2 on.
    let nudge = V::splat(f64::from_bits(1f64.to_bits() - FRAC_1_SQRT_2.to_bits()));
    let biased = x.add_integers(nudge).exponent_bits();
    let (k, power) = (biased.add_integers(V::splat(ROUNDER)).sub(V::splat(ROUNDER + 1023.0)), biased.to_exponent());
    (k, x.sub(power).div(x.add(power)))
}

/// One pack of terms, between stages.
#[derive(Clone, Copy)]
struct Slot<V> {
    /// First g, then the amplitude 1/√g.
    size: V,
    /// The z of the logarithm.
    z: V,
    /// In turns: first without 2·atanh z, then whole.
    phase: V,
}

#[inline(always)]
pub fn run<V: Vector, F: Formula>(run: &PaperRun, mut output: Output) -> f64 {
    let (zero, stride) = (V::splat(0.0), V::splat(F::STEP * V::LANES as f64));
    let mut slots = [Slot { size: zero, z: zero, phase: zero }; STRIP];
    // Each g is computed a strip ahead, beside the cosines of the strip before.
    let mut index = V::ramp(run.first, F::STEP);
    let mut ahead = index;
    for slot in slots.iter_mut().take(run.count.div_ceil(V::LANES)) {
        (slot.size, ahead) = (F::radicand(run, ahead), ahead.add(stride));
    }
    let (mut sum, scale) = (zero, run.scale * TURNS_SCALE);
    for start in (0..run.count).step_by(STRIP * V::LANES) {
        let count = (run.count - start).min(STRIP * V::LANES);
        let slots = &mut slots[..count.div_ceil(V::LANES)];
        // First stage: the argument of the logarithm, and its reduction.
        for slot in &mut *slots {
            let (x, rest) = F::phase(run, index, slot.size);
            let (k, z) = reduce_logarithm(x);
            (slot.z, slot.phase, index) = (z, k.mul_add(V::splat(run.cycles * LN_2), rest), index.add(stride));
        }
        // Second stage: the logarithm's series, and the amplitude.
        for Slot { size, z, phase } in &mut *slots {
            *phase = z.mul(*z).polynomial(&LOGARITHM).mul_add(z.mul(V::splat(run.cycles)), *phase);
            *size = size.inverse_sqrt();
        }
        // Third stage: the cosine, and the term is stored or added.
        if let Some(terms) = &mut output {
            for (slot, terms) in slots.iter_mut().zip(terms[start..].chunks_mut(V::LANES)) {
                let mut lanes = [0.0; MAX_LANES];
                cosine_of_turns(slot.phase).mul(slot.size).mul(V::splat(scale)).store(&mut lanes);
                terms.iter_mut().zip(&lanes[..V::LANES]).for_each(|(term, lane)| *term = *lane);
                (slot.size, ahead) = (F::radicand(run, ahead), ahead.add(stride));
            }
            continue;
        }
        if let Some(partial) = slots.get_mut(count / V::LANES) {
            partial.size = partial.size.mul(V::leading_ones(count % V::LANES));
        }
        for slot in slots {
            sum = cosine_of_turns(slot.phase).mul_add(slot.size, sum);
            (slot.size, ahead) = (F::radicand(run, ahead), ahead.add(stride));
        }
    }
    sum.total() * scale
}
