//! Part I of N of a plan.

use super::ranges::joined;
use super::{Plan, SumRange};
use crate::error::quoted;
use crate::{Error, Result};
use std::fmt;
use std::str::FromStr;

/// More parts than any cluster has cores. It bounds the memory that a merge takes.
const MAX_PARTS: u64 = 1_000_000;
/// Each part has about this many stripes of each sum. More would even out the parts' costs further,
/// and make their files longer.
const STRIPES: u64 = 16;

/// Which part of some work is meant: part I of N, written `I/N`, with I from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    index: u64,
    count: u64,
}

impl Share {
    /// All the work.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Part `index` of `count`.
    ///
    /// # Errors
    /// Unless 1 ≤ `index` ≤ `count` ≤ 1,000,000.
    pub fn new(index: u64, count: u64) -> Result<Self> {
        if index == 0 || index > count || count > MAX_PARTS {
            return Err(Error::range(format!("a part I/N needs 1 ≤ I ≤ N ≤ {MAX_PARTS}, not {index}/{count}")));
        }
        Ok(Self { index, count })
    }

    /// I.
    pub fn index(self) -> u64 {
        self.index
    }

    /// N.
    pub fn count(self) -> u64 {
        self.count
    }

    /// The ranges that this part sums.
    ///
    /// Each sum is dealt out like cards, in rounds. A round gives every part one stripe of whole
    /// pieces. The first rounds have wide stripes, and the pieces left over go one at a time. Every
    /// other round runs backwards, which cancels a steady rise in the cost along the sum.
    pub(crate) fn ranges(self, plan: &Plan) -> Vec<SumRange> {
        let (mut ranges, mut dealt) = (Vec::new(), 0);
        for sum in plan.sums {
            // Each sum starts with the part after the one where the sum before it ended.
            let seat = (self.index - 1 + self.count - dealt % self.count) % self.count;
            let (mut first, mut round) = (0, 0);
            while first < sum.pieces {
                let width = if round < STRIPES { (sum.pieces / (STRIPES * self.count)).max(1) } else { 1 };
                let backwards = round % 2 == 1 && first + width * self.count <= sum.pieces;
                let start = first + width * if backwards { self.count - 1 - seat } else { seat };
                ranges.push(SumRange { from: sum.piece_start(start), to: sum.piece_start(start + width), ..sum.whole });
                (first, round) = (first + width * self.count, round + 1);
            }
            dealt += sum.pieces;
        }
        joined(ranges)
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Share {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers = text.split_once('/').and_then(|(i, n)| i.trim().parse().ok().zip(n.trim().parse().ok()));
        let (index, count) =
            numbers.ok_or_else(|| Error::input(format!("a part is written I/N, not {}", quoted(text))))?;
        Self::new(index, count)
    }
}
