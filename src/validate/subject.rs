//! What validation needs to know of a sum.

use crate::{Height, Kernels, Result};
use hardyz_kernels::internal::LoopList;
use rand::rngs::Xoshiro256PlusPlus;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

pub type Random = Xoshiro256PlusPlus;

/// The most that a term of an exact loop may err, over its amplitude. The loops are built for a
/// typical 1e-14, and the worst of many millions of terms is about ten times that.
const TOLERANCE: f64 = 2e-13;

/// A kind of sum, and the heights where the product uses it.
pub struct Family {
    pub heights: RangeInclusive<f64>,
    /// One such sum at a height. It may draw what else it needs, such as an arc.
    pub at: fn(Height, &mut Random) -> Result<Arc<dyn Subject>>,
}

/// A number for each term of a range, and one for their sum.
pub struct Outcome {
    pub terms: Vec<f64>,
    pub sum: f64,
}

impl Outcome {
    /// The sizes of terms whose errors are independent: their sum's is the root of their squares' sum.
    pub fn of_sizes(sizes: impl Iterator<Item = f64>) -> Self {
        let terms: Vec<f64> = sizes.collect();
        Self { sum: terms.iter().map(|size| size * size).sum::<f64>().sqrt(), terms }
    }
}

/// Consecutive ranges of terms, each with the name that a report gives to the loop that runs it.
pub type NamedLoops = Vec<(Range<u64>, &'static str)>;

/// The name for terms that a vector backend leaves to scalar code. They count for no vector loop.
pub const FALLBACK: &str = "scalar-fallback";

/// A sum's own list of loops, with a name for each.
pub fn named<Loop: Copy>(list: LoopList<Loop>, name: impl Fn(Loop) -> &'static str) -> NamedLoops {
    list.iter().map(|(range, kind)| (range, name(kind))).collect()
}

/// One sum at one height. A case is a range of its terms.
pub trait Subject: Send + Sync {
    /// The terms that cases are drawn from.
    fn domain(&self) -> Range<u64>;

    /// The loops that [`run`](Self::run) really runs for a range.
    fn loops(&self, kernels: Kernels, range: Range<u64>) -> NamedLoops;

    /// Each term of a range, and their sum. The two must come from separate calls, since a loop
    /// takes other paths when it adds than when it stores.
    fn run(&self, kernels: Kernels, range: Range<u64>) -> Result<Outcome>;

    /// The sizes that errors are measured against.
    fn sizes(&self, range: Range<u64>) -> Outcome;

    /// A range, in words that let a reader repeat it. The report adds the height.
    fn describe(&self, range: Range<u64>) -> String;

    /// Terms at which a loop changes within itself, each with the steps of a block that starts there,
    /// or 0. Where one loop hands over to another is known from [`loops`](Self::loops).
    fn boundaries(&self) -> Vec<(u64, u64)> {
        Vec::new()
    }

    /// The most terms in a case, for a sum whose cases are slow.
    fn longest_case(&self) -> u64 {
        u64::MAX
    }

    /// Whether the only case is the whole domain.
    fn is_indivisible(&self) -> bool {
        false
    }

    /// The most that an error may be, over its size.
    fn tolerance(&self) -> f64 {
        TOLERANCE
    }
}
