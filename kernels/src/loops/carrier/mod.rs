//! The carrier loop: one arc's sum, from the wave that it shares with the other arcs of its product.
//!
//! ```text
//! Σ weight_i · cos 2π(κ_i + phase_i),      κ an exact quadratic in i
//! ```
//!
//! Where both sides of the arc run, they add up to 2·A·cos ψ·cos κ. The weight is then the wave's
//! real part A·cos ψ, and there is no other phase. Where one side runs, the weight is A and the phase ψ.
//!
//! `plain.rs` is that in four lines. The tuned form differs in three ways:
//! - κ steps by differences in 64-bit integers, which wrap at one turn for free.
//! - The cosine goes through [`CosineStages`], so each step works on several vectors of terms.
//! - κ's differences do not depend on t. So one pass can take the weights of several *nodes*, which are
//!   the heights of a window, and each further node costs one multiply-add.

#[cfg(test)]
pub mod plain;
pub mod setup;

use super::cosine::{CosineStages, DELAY};
use crate::arithmetic::Turns;
use crate::simd::{MAX_LANES, Pack, Vector};

/// The most terms in a run. The rounding of κ's second difference grows as the square of the steps,
/// and after this many terms on four lanes it is at most 3.6e-15 turn.
pub const LONGEST_RUN: usize = 2048;
/// The numbers beyond a run's end that the loop may read. They must be finite, and do not count.
pub const OVERRUN: usize = 2 * MAX_LANES;

/// In units of 2^-64 turn.
const HALF_TURN: u64 = 1 << 63;
/// The most nodes in one pass. Each has a sum in a register, and AVX2 has no more to spare.
pub const MAX_NODES: usize = 6;

/// The loop for one number of nodes.
pub type CarrierLoop = unsafe fn(&CarrierRun) -> [f64; MAX_NODES];

pub struct CarrierRun<'a> {
    pub count: usize,
    /// κ at the first term, and its two differences.
    pub carrier: [Turns; 3],
    /// One slice of weights for each node.
    pub weights: &'a [&'a [f64]],
    /// In turns. A run that has phases has one node.
    pub phases: Option<&'a [f64]>,
}

/// Each lane's carrier, for [`Vector::centred`], and its two differences over a stride of all the lanes.
#[inline(always)]
pub fn lanes<V: Vector>([value, slope, curve]: [Turns; 3]) -> [V; 3] {
    let lanes = V::LANES as u128;
    let (mut values, mut slopes) = ([0; MAX_LANES], [0; MAX_LANES]);
    let stride = (slope * lanes + curve * (lanes * (lanes - 1) / 2)).top();
    let (mut value, mut slope, mut stride) = (value.top().wrapping_add(V::CENTRE), slope.top(), stride);
    for lane in 0..V::LANES {
        (values[lane], slopes[lane]) = (value, stride);
        value = value.wrapping_add(slope);
        slope = slope.wrapping_add(curve.top());
        stride = stride.wrapping_add((curve * lanes).top());
    }
    let curves = [(curve * (lanes * lanes)).top(); MAX_LANES];
    [V::load_integers(&values), V::load_integers(&slopes), V::load_integers(&curves)]
}

/// The cosines of a run, `PACK` vectors at a time.
struct Cosines<V, const PACK: usize, const PHASED: bool> {
    /// κ and its two differences.
    carrier: [V; 3],
    stages: CosineStages<Pack<V, PACK>>,
}

impl<V: Vector, const PACK: usize, const PHASED: bool> Cosines<V, PACK, PHASED> {
    /// Starts on the terms with these phases, and takes the earlier ones a stage further.
    #[inline(always)]
    fn step(&mut self, phases: &[f64]) {
        self.stages.advance();
        let mut turns = Pack::splat(0.0);
        for turns in &mut turns.0 {
            let [value, slope, curve] = self.carrier;
            self.carrier = [value.add_integers(slope).pinned(), slope.add_integers(curve).pinned(), curve];
            *turns = if PHASED { value.to_turns() } else { value.centred(&V::centring()) };
        }
        if PHASED {
            turns = turns.add(Pack::load(phases));
            turns = turns.sub(turns.round());
        }
        self.stages.start(turns);
    }
}

#[inline(always)]
fn sums<'a, V: Vector, const PACK: usize, const NODES: usize, const PHASED: bool>(
    run: &CarrierRun<'a>,
) -> [f64; MAX_NODES] {
    const { assert!(V::LANES >= 4 && (DELAY + 1) * PACK * V::LANES <= OVERRUN) };
    let step = PACK * V::LANES;
    let whole = run.count - run.count % step;
    // Where there are no phases, these stand in for them and are not read.
    let (first, later) = run.phases.unwrap_or(run.weights[0]).split_at(DELAY * step);
    let (later, mut weights) = (&later[..whole], [&[][..]; NODES]);
    for (weights, all) in weights.iter_mut().zip(&run.weights[..NODES]) {
        *weights = &all[..whole];
    }
    let [value, slope, curve] = lanes::<V>(run.carrier);
    // A phase is reduced after it is added, so the carrier need not be centred first.
    let value = if PHASED { value.add_integers(V::splat_integer(V::CENTRE & HALF_TURN)) } else { value };
    let mut cosines = Cosines::<V, PACK, PHASED> { carrier: [value, slope, curve], stages: CosineStages::new() };
    for phases in first.chunks_exact(step) {
        cosines.step(phases);
    }
    let mut sums = [Pack::<V, PACK>::splat(0.0); NODES];
    for place in (0..whole / step).map(|index| index * step) {
        // SAFETY: each slice was cut to `whole` numbers, and `place` + `step` is at most that.
        let here = |numbers: &'a [f64]| unsafe { numbers.get_unchecked(place..place + step) };
        let cosine = cosines.stages.cosine();
        for node in 0..NODES {
            sums[node] = cosine.mul_add(Pack::load(here(weights[node])), sums[node]);
        }
        cosines.step(here(later));
    }
    let (last, mut totals) = (cosines.stages.cosine().mul(Pack::leading_ones(run.count - whole)), [0.0; MAX_NODES]);
    for node in 0..NODES {
        totals[node] = last.mul_add(Pack::load(&run.weights[node][whole..]), sums[node]).total();
    }
    totals
}

/// Each node's sum, over [`SQUARE_SCALE`](super::cosine::SQUARE_SCALE).
///
/// One node takes two vectors a step, since with one the CPU would wait on the stages' own chains.
/// Several nodes fill those waits, and need the registers.
#[inline(always)]
pub fn run<V: Vector, const NODES: usize>(run: &CarrierRun) -> [f64; MAX_NODES] {
    debug_assert!(run.count <= LONGEST_RUN && (NODES == 1 || run.phases.is_none()));
    if const { NODES > 1 } {
        sums::<V, 1, NODES, false>(run)
    } else if run.phases.is_some() {
        sums::<V, 2, 1, true>(run)
    } else {
        sums::<V, 2, 1, false>(run)
    }
}
