//! The list of (range, loop) that a sum makes before it runs.

use crate::arithmetic::CompensatedSum;
use crate::terms::{Output, part_of};
use std::ops::Range;

/// The most ranges in a list. No sum changes its loop more often.
const CAPACITY: usize = 8;

/// Consecutive ranges of terms, none of them empty, each with the loop that takes it. It is not on the heap.
#[derive(Clone, Copy, Debug)]
pub struct LoopList<Loop> {
    /// Range k runs from `bounds[k]` to `bounds[k + 1]`.
    bounds: [u64; CAPACITY + 1],
    loops: [Option<Loop>; CAPACITY],
    length: usize,
}

impl<Loop: Copy> LoopList<Loop> {
    /// An empty list, whose first range will start at this term.
    #[inline]
    pub(crate) fn starting_at(first: u64) -> Self {
        Self { bounds: [first; CAPACITY + 1], loops: [None; CAPACITY], length: 0 }
    }

    /// Gives a loop the terms from the list's end up to `end`, if there are any.
    #[inline]
    pub(crate) fn until(mut self, end: u64, kind: Loop) -> Self {
        if end > self.bounds[self.length] {
            self.loops[self.length] = Some(kind);
            self.length += 1;
            self.bounds[self.length] = end;
        }
        self
    }

    /// Each range with its loop, in order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (Range<u64>, Loop)> {
        let ranges = self.bounds.windows(2).map(|pair| pair[0]..pair[1]);
        ranges.zip(self.loops.iter().map_while(|&kind| kind))
    }

    /// Calls `run` with each range, its loop, its part of the output and the sum to add to. Returns that sum.
    #[inline]
    pub(crate) fn run(
        &self,
        mut output: Output,
        mut run: impl FnMut(Range<u64>, Loop, Output, &mut CompensatedSum),
    ) -> f64 {
        let mut sum = CompensatedSum::default();
        for (range, kind) in self.iter() {
            let output = part_of(&mut output, range.start - self.bounds[0], range.end - range.start);
            run(range, kind, output, &mut sum);
        }
        sum.total()
    }
}
