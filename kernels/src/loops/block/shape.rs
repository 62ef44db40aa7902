//! The degrees and lengths that the block loop is compiled for, and the errors that follow.

use crate::arithmetic::elementary::power;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};

/// One more than the highest degree of any shape.
pub const ORDERS: usize = 18;
/// The most steps in a chunk. Beyond this the rounding of even the lowest shape's differences grows too large.
pub const MAX_CHUNK: usize = 128;
/// The steps in a group, which is also the number of terms in flight in each lane.
pub const GROUP: usize = 4;

/// The degrees of one polynomial: the phase or the amplitude.
#[derive(Clone, Copy)]
pub struct Degrees {
    /// Within a period. Each order up to this costs an addition at every step.
    pub fast: usize,
    /// The steps in a period: a power of two that divides the chunk. The phase's is up to four
    /// groups, and the amplitude's one group, or 1 if it is [geometric](Self::geometric).
    pub period: usize,
    /// Within a chunk. Each further order costs an addition a period.
    pub chunk: usize,
    /// Of the chunk's Chebyshev basis. Each further order costs an addition a chunk.
    pub chebyshev: usize,
    /// Over the whole block.
    pub block: usize,
}

/// One instance of the loop.
#[derive(Clone, Copy)]
pub struct Shape {
    pub phase: Degrees,
    pub amplitude: Degrees,
    /// Steps between carries: as many as keep the rounding of the differences below 3e-15 turn each.
    pub chunk: usize,
    /// The most steps before the rounding of a level, left alone, would grow to four turns. The
    /// schedule holds it in doubles.
    pub reach: usize,
}

/// Each list has the fields of [`Degrees`] in order.
const fn shape(phase: [usize; 5], amplitude: [usize; 5], chunk: usize, reach: usize) -> Shape {
    const fn degrees([fast, period, chunk, chebyshev, block]: [usize; 5]) -> Degrees {
        Degrees { fast, period, chunk, chebyshev, block }
    }
    Shape { phase: degrees(phase), amplitude: degrees(amplitude), chunk, reach }
}

/// The shapes, the cheapest first. The later ones have higher degrees, and serve nearer a singularity.
///
/// More shapes would fit each range more closely, but each is compiled for every backend, and together they
/// are half of this crate's code. `tests/loops.rs` holds each to its error over a whole block.
pub const SHAPES: [Shape; 9] = [
    shape([4, 16, 4, 5, 10], [1, 4, 2, 3, 5], 128, 49152),
    shape([4, 16, 5, 6, 12], [1, 4, 2, 3, 6], 128, 49152),
    shape([4, 8, 5, 6, 13], [1, 1, 2, 3, 7], 128, 42880),
    shape([4, 4, 6, 7, 15], [1, 1, 2, 3, 8], 112, 11200),
    shape([4, 4, 6, 7, 15], [2, 4, 3, 4, 8], 112, 11200),
    shape([5, 4, 6, 7, 15], [1, 1, 2, 3, 8], 88, 8800),
    shape([5, 4, 7, 9, 17], [2, 4, 3, 4, 10], 80, 4000),
    shape([6, 4, 8, 11, 17], [3, 4, 4, 5, 10], 64, 1984),
    shape([10, 4, 10, 16, 16], [6, 4, 6, 8, 10], 32, 320),
];

// What the loop takes for granted.
const _: () = {
    let mut index = 0;
    while index < SHAPES.len() {
        let Shape { phase, amplitude, chunk, reach } = SHAPES[index];
        assert!(phase.period == GROUP || phase.period == 2 * GROUP || phase.period == 4 * GROUP);
        assert!(amplitude.period == GROUP || amplitude.geometric() && amplitude.fast == 1 && amplitude.chunk == 2);
        assert!(chunk <= MAX_CHUNK && chunk % phase.period == 0 && reach % chunk == 0);
        assert!(phase.block < ORDERS && amplitude.block < ORDERS && reach <= SHAPES[0].reach);
        assert!(phase.fast >= GROUP && phase.chunk < phase.chebyshev && amplitude.chunk < amplitude.chebyshev);
        index += 1;
    }
};

/// `DIFFERENCES[k][j]` is the k-th forward difference of i^j at 0.
pub const DIFFERENCES: [[u64; ORDERS]; ORDERS] = {
    let mut table = [[0; ORDERS]; ORDERS];
    table[0][0] = 1;
    let mut cell = ORDERS;
    while cell < ORDERS * ORDERS {
        let (k, j) = (cell / ORDERS, cell % ORDERS);
        if j > 0 {
            table[k][j] = k as u64 * (table[k][j - 1] + table[k - 1][j - 1]);
        }
        cell += 1;
    }
    table
};

/// A geometric series gives most of the amplitude's cubic term, but the schedule's fit misses by a few per cent.
const FIT_MARGIN: f64 = 1.05;
/// The first basis polynomial that is dropped is like Bernoulli's, whose height is about 2·k!/(2π)^k.
/// This has a margin for the orders after it.
const BERNOULLI_HEIGHT: f64 = 3.0;
/// The height of the sawtooth from holding a difference for one group, and for longer. It fades slowly
/// with distance, so each counts for about a third more than its true height.
const SHORT_SAWTOOTH: f64 = 3.2;
const LONG_SAWTOOTH: f64 = 2.8;

impl Degrees {
    /// Whether the first difference grows by a ratio at each step, in place of a second level.
    /// That costs a multiply-add for the add, and follows the curvature with no sawtooth.
    #[inline(always)]
    pub const fn geometric(&self) -> bool {
        self.period == 1
    }

    /// How many levels step after this many steps.
    #[inline(always)]
    pub const fn stepping(&self, steps: usize) -> usize {
        if steps.is_multiple_of(self.period) { self.chunk } else { self.fast }
    }

    /// How far the loop strays, within a chunk of this length, from a function whose Taylor
    /// coefficients are at most `size(order)`/`distance`^order.
    #[inline]
    pub fn error(&self, chunk: usize, distance: f64, size: impl Fn(usize) -> f64) -> f64 {
        let (length, inverse) = ((chunk - 1) as f64, distance.recip());
        let term = |order: usize, unit: f64| size(order) * power(unit * inverse, order);
        let derivative = |order: usize, unit: f64| term(order, unit) * DIFFERENCES[order][order] as f64;
        // The first Chebyshev term that is dropped. A lane's last chunk may overhang its block.
        let mut error = 2.0 * term(self.chunk + 1, 0.25 * length) * (1.0 + (self.chunk + 1) as f64 * length * inverse);
        if self.geometric() {
            // The ratio gives most of the cubic term too.
            error *= FIT_MARGIN - 2.0 / 3.0 * power(size(2), 2) / (size(1) * size(3));
        }
        if self.chebyshev < self.block {
            error += BERNOULLI_HEIGHT * derivative(self.chebyshev + 1, length / TAU);
        }
        if self.fast < self.chunk && !self.geometric() {
            // Holding a difference for a period adds a sawtooth to it, which each summation scales.
            let (height, gain) = match self.period {
                GROUP => (SHORT_SAWTOOTH, FRAC_1_SQRT_2),
                period => (LONG_SAWTOOTH, period as f64 / TAU),
            };
            error += height * derivative(self.fast + 1, gain);
        }
        error
    }
}
