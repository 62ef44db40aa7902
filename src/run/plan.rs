//! A job's sums, cut into pieces and ready to run.

use super::fixed::add_each;
use super::ranges::joined;
use super::{Adder, Context, Fixed, Sum, SumRange};
use crate::Result;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// A job that costs less than this, in ns, is not cut: waking a thread would take as long.
const LEAST_COST_TO_CUT: f64 = 1e5;
/// Ranges whose pieces are handed to the threads together. A whole job has no more sums than
/// this, and so needs no list on the heap. A part has a few dozen ranges, and takes them in turns.
const RANGES_AT_ONCE: usize = 4;

/// What a caller wants done with a plan.
pub(crate) type UsePlan<'a> = &'a mut dyn FnMut(&Plan) -> Result<()>;

/// Work that adds up to a fixed number of real numbers. Whatever implements this can run on
/// threads. For checkpoints and parts it also implements `stored::Storable`.
pub(crate) trait Job {
    /// How many numbers the total has.
    fn width(&self) -> usize;

    /// Makes the job's [`Plan`], and calls `use_plan` with it once.
    ///
    /// The plan is lent and not returned, because its sums borrow closures and set-up that live
    /// on this call's stack. That is how a single value stays off the heap.
    fn lend_plan(&self, use_plan: UsePlan) -> Result<()>;

    /// [`Job::lend_plan`], for a caller that has a result.
    fn with_plan<T: Default>(&self, mut work: impl FnMut(&Plan) -> Result<T>) -> Result<T> {
        let mut result = T::default();
        self.lend_plan(&mut |plan| work(plan).map(|value| result = value))?;
        Ok(result)
    }

    /// Adds the whole job to `total`, which has [`Job::width`] numbers.
    #[inline]
    fn run(&self, context: Context, total: &mut [Fixed]) -> Result<()> {
        self.lend_plan(&mut |plan| plan.run_whole(context, total))
    }
}

/// Sums with their pieces. The pieces depend on the sums alone, and never on the threads or the backend.
pub(crate) struct Plan<'a> {
    pub(super) sums: &'a [Sum<'a>],
}

impl<'a> Plan<'a> {
    /// Cuts the sums into pieces. They run in this order, so list those with short pieces last,
    /// where they even out the threads.
    #[inline]
    pub fn new<const COUNT: usize>(sums: &'a mut [Sum<'a>; COUNT]) -> Self {
        const { assert!(COUNT <= RANGES_AT_ONCE) };
        let cost: f64 = sums.iter().map(|sum| sum.cost).sum();
        if cost > LEAST_COST_TO_CUT {
            sums.iter_mut().for_each(|sum| sum.cut(cost));
        }
        Self { sums }
    }

    /// All of each sum, in the order of [`joined`].
    pub fn whole(&self) -> Vec<SumRange> {
        joined(self.sums.iter().map(|sum| sum.whole).collect())
    }

    /// The cost of the whole job, in ns.
    pub fn whole_cost(&self) -> f64 {
        self.sums.iter().map(|sum| sum.cost).sum()
    }

    /// The sum that a range lies in. Ranges come from this plan, or were checked against it.
    fn sum_of(&self, range: SumRange) -> &Sum<'a> {
        self.sums.iter().find(|sum| sum.whole.sum == range.sum).expect("a range names a sum of its plan")
    }

    /// The cost of some ranges, in ns.
    pub fn cost(&self, ranges: &[SumRange]) -> f64 {
        let cost = |&range: &SumRange| {
            let sum = self.sum_of(range);
            let pieces = sum.pieces_in(range);
            sum.cost * (pieces.end - pieces.start) as f64 / sum.pieces as f64
        };
        ranges.iter().map(cost).sum()
    }

    /// The first `count` pieces of some ranges.
    pub fn front(&self, ranges: &[SumRange], mut count: u64) -> Vec<SumRange> {
        let front = ranges.iter().map(|&range| {
            let sum = self.sum_of(range);
            let pieces = sum.pieces_in(range);
            let taken = count.min(pieces.end - pieces.start);
            count -= taken;
            SumRange { to: sum.piece_start(pieces.start + taken).min(range.to), ..range }
        });
        joined(front.collect())
    }

    /// Adds every sum to `total`. After an error, `total` holds only some of the pieces.
    pub fn run_whole(&self, context: Context, total: &mut [Fixed]) -> Result<()> {
        if context.is_brief(self.whole_cost()) {
            // Each sum is one piece. This is the path of every value at an ordinary height.
            let mut adder = Adder(&mut |place, numbers| add_each(&mut total[place..], numbers));
            let mut sums = self.sums.iter().filter(|sum| sum.whole.from < sum.whole.to);
            return sums.try_for_each(|sum| (sum.piece)(context.kernels, sum.whole.from..sum.whole.to, &mut adder));
        }
        let mut ranges = [self.sums[0].whole; RANGES_AT_ONCE];
        ranges.iter_mut().zip(self.sums).for_each(|(range, sum)| *range = sum.whole);
        self.run(context, &ranges[..self.sums.len()], total)
    }

    /// Adds some ranges to `total`. After an error, `total` holds only some of their pieces.
    pub fn run(&self, context: Context, ranges: &[SumRange], total: &mut [Fixed]) -> Result<()> {
        let (cost, kernels, total) = (self.cost(ranges).max(1.0), context.kernels, Mutex::new(total));
        let mut done = 0.0;
        for ranges in ranges.chunks(RANGES_AT_ONCE) {
            let mut pieces: [Range<u64>; RANGES_AT_ONCE] = Default::default();
            for (pieces, &range) in pieces.iter_mut().zip(ranges) {
                *pieces = self.sum_of(range).pieces_in(range);
            }
            let count: u64 = pieces.iter().map(|pieces| pieces.end - pieces.start).sum();
            let cost_now = self.cost(ranges);
            context.within(done / cost, (done + cost_now) / cost).for_each(count as usize, cost_now, &|index| {
                let (which, piece) = locate(&pieces, index as u64);
                let (range, sum) = (ranges[which], self.sum_of(ranges[which]));
                let coordinates = sum.piece_start(piece).max(range.from)..sum.piece_start(piece + 1).min(range.to);
                let mut add = |place: usize, numbers: &[Fixed]| {
                    add_each(&mut total.lock().unwrap_or_else(PoisonError::into_inner)[place..], numbers);
                };
                (sum.piece)(kernels, coordinates, &mut Adder(&mut add))
            })?;
            done += cost_now;
        }
        Ok(())
    }
}

/// Counts `index` places along runs of piece numbers, and gives the run and the number there.
fn locate(runs: &[Range<u64>], mut index: u64) -> (usize, u64) {
    let mut which = 0;
    while index >= runs[which].end - runs[which].start {
        index -= runs[which].end - runs[which].start;
        which += 1;
    }
    (which, runs[which].start + index)
}

const _: () = assert!(super::context::WORK_PER_THREAD <= LEAST_COST_TO_CUT, "a brief job must be one that is not cut");
