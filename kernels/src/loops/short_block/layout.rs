//! How long each short block is, and the degree of its polynomials.
//!
//! At a distance of d terms from the fold the phase goes as d^(3/2), and the amplitude as d^(-1/4).
//! So a block that reaches x terms from its anchor has series in x/d. Three things limit x: that
//! ratio, the size of the phase's cubic term, and [`LONGEST`]. The layout is the same on every backend.

use crate::arithmetic::elementary::{cbrt, power};
use crate::terms::DualTerms;
use std::ops::Range;

/// The blocks in a set. Finding an anchor is one long chain of operations, and with fewer at once
/// the CPU would wait on it. More would hold back the blocks' growth near the fold.
pub const BLOCKS: usize = 16;
/// The terms that a set gains for each step that its blocks take.
pub const GRANULE: u64 = 2 * BLOCKS as u64;
/// The most steps in a block, each of which gives two terms. The anchors then take under a tenth of
/// the time, and the passes 16 KiB of stack at most. The rounding of c₂ grows as its square.
pub const LONGEST: usize = 128;

/// The degrees of the phase that the loop is compiled for. The amplitude's degree is three less,
/// which gives both series the same power of x/d as their error. Each degree adds 7% to a term's cost.
pub const DEGREES: [usize; 5] = [7, 8, 9, 11, 13];
/// The greatest of them.
pub const MAX_DEGREE: usize = DEGREES[DEGREES.len() - 1];

/// The most turns that cutting the series short may cost a term. It is the block loop's, near enough.
const TOLERANCE: f64 = 4e-15;
/// The most turns that the cubic term may reach. Its coefficient is off by up to 5e-16 of itself, so
/// doubling this would double that error, and lengthen the blocks by only a quarter.
const CUBIC_TURNS: f64 = 8.0;
/// A block starts at least this many times its reach from the fold. It is what [`MAX_DEGREE`] allows.
const CLEARANCE: f64 = 18.5;
/// The least tξ in a block, in radians. From here on, Weber's second correction to the phase is
/// below 1e-16, and three orders are enough for his first to the amplitude.
pub const LEAST_RADIANS: f64 = 6e4;

/// A bound, in turns, on the error of the two series, where x/d = `ratio` and the cubic term reaches
/// `cubic_turns`. The phase's first missing coefficient is at most 1/16 of the cubic's, and the
/// amplitude's is at most 0.19 radian, both in units of d.
const fn truncation(degree: usize, ratio: f64, cubic_turns: f64) -> f64 {
    (cubic_turns / 16.0 + 1.0 / 32.0) * power(ratio, degree - 2)
}

const _: () = assert!(truncation(MAX_DEGREE, 1.0 / (CLEARANCE + 1.0), CUBIC_TURNS) <= TOLERANCE);

/// [`BLOCKS`] blocks of one length, one after another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockSet {
    /// The first block's first term.
    pub first: u64,
    /// The terms on each side of an anchor.
    pub steps: usize,
    /// Which of [`DEGREES`] the phase has.
    pub shape: usize,
}

impl BlockSet {
    /// The degree of its phase.
    #[inline(always)]
    pub fn degree(self) -> usize {
        DEGREES[self.shape]
    }

    /// Its number of terms.
    pub fn length(self) -> u64 {
        GRANULE * self.steps as u64
    }
}

/// What the layout of one arc's blocks depends on.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The distance of term 0 from the fold, in terms.
    first_distance: f64,
    /// At distance d, the cubic term stays within [`CUBIC_TURNS`] for a reach of this times √d.
    cubic_reach: f64,
}

impl Layout {
    pub fn new(terms: &DualTerms) -> Self {
        // The cubic coefficient is at most √F/(48pq·d^(3/2)) turns.
        let product = terms.pq as f64;
        let cubic_reach = cbrt(48.0 * CUBIC_TURNS * product / terms.rough_fold.sqrt());
        Self { first_distance: 0.5 * terms.rough_gap, cubic_reach }
    }

    /// The first term from which a block may take this many steps.
    pub fn start(self, steps: usize) -> u64 {
        let reach = steps as f64 - 0.5;
        let distance = (CLEARANCE * reach).max(power(reach / self.cubic_reach, 2));
        (distance - self.first_distance) as u64 + 1
    }

    /// The longest set that starts at term `first` and ends by `end`, with the least degree that it allows.
    #[inline(always)]
    fn set(self, first: u64, end: u64) -> BlockSet {
        // The first block is the nearest to the fold, so what suits it suits them all.
        let distance = self.first_distance + first as i64 as f64;
        let cubic_limit = self.cubic_reach * distance.sqrt();
        let longest = (cubic_limit.min(distance * (1.0 / CLEARANCE)) + 0.5) as i64 as usize;
        let steps = longest.clamp(1, LONGEST).min(((end - first) / GRANULE) as usize);
        let reach = steps as i64 as f64 - 0.5;
        let (ratio, cubic_turns) = (reach / (distance + reach), CUBIC_TURNS * power(reach / cubic_limit, 3));
        let enough = DEGREES.into_iter().position(|degree| truncation(degree, ratio, cubic_turns) <= TOLERANCE);
        BlockSet { first, steps, shape: enough.unwrap_or(DEGREES.len() - 1) }
    }

    /// The sets that cover a range. It must begin at or after `start(1)`, and hold whole [`GRANULE`]s.
    #[inline(always)]
    pub fn sets(self, Range { mut start, end }: Range<u64>) -> impl Iterator<Item = BlockSet> {
        debug_assert!(start >= self.start(1) && (end - start).is_multiple_of(GRANULE));
        std::iter::from_fn(move || {
            let set = (start + GRANULE <= end).then(|| self.set(start, end))?;
            start += set.length();
            Some(set)
        })
    }
}
