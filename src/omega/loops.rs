//! The pairs of loops that Ω is measured for, and the heights where each really runs.

use super::LEAST_HEIGHT;
use crate::methods::paper::{cuts, transition_zone};
use crate::{AlphaTerms, Backend, Height, Kernels, RsTerms};
use hardyz_kernels::internal::DualLoop;
use std::fmt;
use std::ops::Range;

/// The power of ten that a pair takes, when it is asked for a height above its own. The paper's Ω is
/// for heights up to this one.
const USUAL_POWER: u32 = 11;
/// The greatest power of ten for a term at a time. It is the last row of the paper's Table I.
const GREATEST_PER_TERM_POWER: u32 = 12;
/// The greatest for blocks. Above it one round of a timing takes over a second.
const GREATEST_POWER: u32 = 17;

/// A pair of loops, one for each kind of term, of the same accuracy.
///
/// A pair is named for the loop that takes its α terms, and is measured only at heights where that
/// loop takes most of them. Asked for a lower height, it takes the first power of ten where it does.
/// Asked for a higher one, it takes 1e11, or for blocks 1e17.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loops {
    /// The paper's algorithm in plain doubles, at its own low accuracy. Up to 1e12.
    Paper,
    /// The table loop, and identity (72) at each term. Up to 1e12.
    PerTerm,
    /// The block loop for both, anchored by (72) for the α terms. Up to 1e17.
    Block,
    /// The RS sum's usual loops, and short blocks of α terms. The hybrid uses these at ordinary heights.
    ShortBlock,
}

/// The α that Ω is timed on, for the cut that this Ω gives: from the end of the paper's transition zone.
pub(super) fn alphas(terms: &RsTerms, omega: f64) -> Range<u64> {
    transition_zone(terms, 1.0).end..cuts(terms, omega).1 + 1
}

fn power_of_ten(power: u32) -> Height {
    Height::from(10u64.pow(power))
}

impl Loops {
    /// Every pair, in the order of a backend's rows.
    pub const ALL: &[Self] = &[Self::Paper, Self::PerTerm, Self::ShortBlock, Self::Block];

    /// The name in the command's output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::PerTerm => "per-term",
            Self::ShortBlock => "short-block",
            Self::Block => "block",
        }
    }

    /// The exact α terms, as this pair sums them.
    pub(super) fn alpha_terms(self, terms: &RsTerms) -> AlphaTerms {
        let alpha_terms = AlphaTerms::beside(terms);
        if self == Self::PerTerm { alpha_terms.without_blocks() } else { alpha_terms }
    }

    /// Whether a timing at this height would be of these loops, by the α sum's own list.
    fn runs_at(self, height: Height) -> bool {
        let (named, greatest) = match self {
            Self::Paper => return height <= power_of_ten(GREATEST_PER_TERM_POWER),
            Self::PerTerm => (DualLoop::PerTerm, GREATEST_PER_TERM_POWER),
            Self::ShortBlock => (DualLoop::ShortBlock, GREATEST_POWER),
            Self::Block => (DualLoop::Block, GREATEST_POWER),
        };
        // The list is the same on every vector backend.
        let (Ok(terms), Ok(kernels)) = (RsTerms::new(height), Kernels::new(Backend::Portable)) else {
            return false;
        };
        let list = self.alpha_terms(&terms).loops(kernels, alphas(&terms, 1.0));
        let count = |wanted: bool| -> u64 {
            list.iter().filter(|&(_, kind)| (kind == named) == wanted).map(|(range, _)| range.end - range.start).sum()
        };
        height <= power_of_ten(greatest) && count(true) > count(false)
    }

    /// The powers of ten at which these loops run, the least first.
    pub(super) fn decades(self) -> impl DoubleEndedIterator<Item = Height> {
        (0..=GREATEST_POWER)
            .map(power_of_ten)
            .filter(move |&height| height.to_f64() >= LEAST_HEIGHT && self.runs_at(height))
    }

    /// The height to measure at, when this one is wanted.
    pub(super) fn height_for(self, wanted: Height) -> Option<Height> {
        let usual = power_of_ten(USUAL_POWER);
        if self.runs_at(wanted) {
            return Some(wanted);
        }
        let above = self.decades().find(|&height| height > wanted);
        above.or_else(|| self.runs_at(usual).then_some(usual)).or_else(|| self.decades().next_back())
    }
}

impl fmt::Display for Loops {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
