//! The wave loop: the amplitude and the phase that all the arcs of one product pq share.
//!
//! Term i lies x = i + g terms from the fold F, with |g| ≤ ½. At a great height ε = 2x/F is tiny, and
//! identity (72) with Weber's corrections comes down to a few powers of x:
//!
//! ```text
//! ψ = c·x^(3/2)·(1 + 3ε/20 − 3ε²/224) − 5/(288π²c)·x^(-3/2) − 1/8   turns,      c = √F/3pq
//! A = 2·F^(-1/4)·x^(-1/4)·(1 − ε/8 − 5/(576π²c²)·x^(-3))
//! ```
//!
//! Each power of i + g is a binomial series in g/i. So, with u = 1/i,
//!
//! ```text
//! ψ = √i·(h₃i³ + h₂i² + h₁i + h₀ + h₋₁u + h₋₂u² + …) − 1/8
//! A = i^(-1/4)·(a₁i + a₀ + a₋₁u + a₋₂u² + …)
//! ```
//!
//! The roots of i are the same for every product and height, and come from a [`table`]. So a term needs
//! no root and a product no anchor. `plain.rs` is those two lines. The tuned form differs in three ways:
//! - Only √i·(h₁i + h₀) is too large for a double. The leading bits of h₁ and h₀ are split off, such that
//!   their line is exact, and one multiply-add takes the whole turns from its exact product with √i.
//! - Odd terms get half a turn more and the opposite amplitude. A bias in the cosine then cancels.
//! - The cosines are left to a second pass, [`real_parts`]. Where an arc has only one side it does not
//!   want them, but adds its carrier to the phase.
//!
//! [`setup`] works out the coefficients, and which terms the series are accurate for.

#[cfg(test)]
pub mod plain;
pub mod setup;
mod table;

pub use self::table::PAGE;
use super::cosine::{CosineStages, DELAY};
use super::hints::align_stack;
use crate::arithmetic::polynomial;
use crate::simd::{MAX_LANES, Vector};

/// Which terms of the two series one instance of the loop has.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The greatest power of u. Each adds two multiply-adds to a term's 20 or so.
    pub degree: usize,
    /// Whether h₃ is left out, and a₁i held constant over a run. That is enough from about t = 1e27.
    pub lean: bool,
}

/// The shapes, the cheapest first.
pub const SHAPES: [Shape; 6] = [
    Shape { degree: 3, lean: true },
    Shape { degree: 3, lean: false },
    Shape { degree: 4, lean: true },
    Shape { degree: 4, lean: false },
    Shape { degree: 5, lean: false },
    Shape { degree: MAX_DEGREE, lean: false },
];
const MAX_DEGREE: usize = 7;

/// The loop for one shape. It fills the phases and the amplitudes, in whole vectors.
pub type WaveLoop = unsafe fn(&WaveRun, [&mut [f64]; 2]);

/// A sum of powers of i: those from i⁰ up, and those from u¹ up.
pub struct Powers<const RISING: usize> {
    rising: [f64; RISING],
    falling: [f64; MAX_DEGREE],
}

/// One product's series.
pub struct Coefficients {
    /// The leading bits of h₀ and h₁.
    exact: [f64; 2],
    /// The h, less those bits.
    phase: Powers<4>,
    /// The a, times [`SQUARE_SCALE`](super::cosine::SQUARE_SCALE).
    amplitude: Powers<2>,
}

pub struct WaveRun<'a> {
    pub coefficients: &'a Coefficients,
    /// The first i, which is even.
    pub first: u64,
    pub count: usize,
    /// The table's columns, from that i on.
    pub columns: [&'a [f64]; 4],
}

/// The constant part of the phase, in turns.
const OFFSETS: [[f64; 2]; MAX_LANES / 2] = [[-0.125, 0.375]; MAX_LANES / 2];

/// Each phase is left in turns from −½ to ½.
#[inline(always)]
pub fn run<V: Vector, const SHAPE: usize>(run: &WaveRun, [phases, amplitudes]: [&mut [f64]; 2]) {
    align_stack();
    let (Coefficients { exact, phase, amplitude }, length) = (run.coefficients, run.count.next_multiple_of(V::LANES));
    let [roots, root_tails, inverses, fourth_roots] = run.columns;
    let (roots, root_tails) = (&roots[..length], &root_tails[..length]);
    let (inverses, fourth_roots) = (&inverses[..length], &fourth_roots[..length]);
    let (phases, amplitudes) = (&mut phases[..length], &mut amplitudes[..length]);
    let Shape { degree, lean } = const { SHAPES[SHAPE] };
    let middle_size = polynomial(&amplitude.rising, (run.first + run.count as u64 / 2) as f64);
    let mut i = V::ramp(run.first as f64, 1.0);
    // The line is exact, so it can step by additions, for which AMD's cores have pipes to spare.
    let (mut line, rise) = (i.polynomial(exact), V::splat(exact[1] * V::LANES as f64));
    let mut place = 0;
    while place + V::LANES <= length {
        let (u, root) = (V::load(&inverses[place..]), V::load(&roots[place..]));
        let whole = line.mul(root).round();
        let rising = i.polynomial(if lean { &phase.rising[..3] } else { &phase.rising });
        let falling = u.polynomial(&phase.falling[..degree]);
        let turns = line.residual(root, whole.sub(V::load(OFFSETS.as_flattened())));
        let turns = line.mul_add(V::load(&root_tails[place..]), turns);
        let turns = falling.mul_add(u, rising).mul_add(root, turns);
        // The amplitude is worked out here, where it fills the wait for that last chain.
        let rising = if lean { V::splat(middle_size) } else { i.polynomial(&amplitude.rising) };
        let size = u.polynomial(&amplitude.falling[..degree]).mul_add(u, rising);
        turns.sub(turns.round()).store(&mut phases[place..]);
        size.mul(V::load(&fourth_roots[place..])).store(&mut amplitudes[place..]);
        (i, line, place) = (i.add(V::splat(V::LANES as f64)), line.add(rise), place + V::LANES);
    }
}

/// The second pass: amplitude·cos(phase), over [`SQUARE_SCALE`](super::cosine::SQUARE_SCALE). It writes whole
/// vectors, and reads [`DELAY`] more vectors of phases than that.
#[inline(always)]
pub fn real_parts<V: Vector>(count: usize, [phases, amplitudes]: [&[f64]; 2], output: &mut [f64]) {
    let (mut stages, length) = (CosineStages::<V>::new(), count.next_multiple_of(V::LANES));
    let (first, later) = phases.split_at(DELAY * V::LANES);
    for phases in first.chunks_exact(V::LANES) {
        stages.advance();
        stages.start(V::load(phases));
    }
    let terms = later[..length].chunks_exact(V::LANES).zip(amplitudes[..length].chunks_exact(V::LANES));
    for ((phases, amplitudes), output) in terms.zip(output[..length].chunks_exact_mut(V::LANES)) {
        stages.cosine().mul(V::load(amplitudes)).store(output);
        stages.advance();
        stages.start(V::load(phases));
    }
}
