//! A method cut into pieces, which add in fixed point.

use crate::context::Context;
use crate::methods::{Recipe, arcs};
use crate::{Backend, Kernels, Result, Value};
use hardyz_kernels::internal::{LONGEST_BATCH, theta_turns};
use hardyz_kernels::{RsTerms, Wide};
use serde::{Deserialize, Serialize};
use std::ops::{Add, Range};
use std::sync::{Mutex, PoisonError};

/// A sum in units of 2^-96. Its additions are exact, so their order does not matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fixed(pub i128);

const FIXED_ONE: f64 = (1u128 << 96) as f64;

impl Fixed {
    pub fn new(value: f64) -> Self {
        Self((value * FIXED_ONE) as i128)
    }

    pub fn to_f64(self) -> f64 {
        self.0 as f64 / FIXED_ONE
    }
}

impl Add for Fixed {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

/// A sum that is part of Z. Each has its own whole-number coordinate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Sum {
    /// Whole arcs, by ⌊2^32·p/q⌋.
    Arcs,
    /// α terms, by α.
    Alpha,
    /// RS terms, by n.
    Terms,
    /// RS terms, by the spoke of n.
    Spokes,
    /// The method's few odd terms, at 0.
    Rest,
}

/// The part of a sum with `from` ≤ coordinate < `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub sum: Sum,
    pub from: u64,
    pub to: u64,
}

/// The cost of the longest piece, in ns.
const LONGEST_PIECE: f64 = 4e5;

/// A whole sum, and how it is cut.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage {
    pub span: Span,
    /// In ns, on a fast backend.
    pub cost: f64,
    pub pieces: u64,
}

impl Stage {
    pub fn new(sum: Sum, range: Range<u64>, cost: f64) -> Self {
        Self { span: Span { sum, from: range.start, to: range.end.max(range.start) }, cost, pieces: 1 }
    }

    /// Chooses the pieces, for a plan of this whole cost. Short ones balance the threads, and long
    /// ones spare their set-up.
    fn cut(&mut self, whole: f64) {
        let (unit, length) = ((whole * 1e3).sqrt(), self.span.to - self.span.from);
        let longest = match self.span.sum {
            Sum::Arcs => 0.7 * unit.min(LONGEST_PIECE),
            Sum::Alpha => (4.0 * unit).min(LONGEST_PIECE),
            _ => (1.5 * unit).min(LONGEST_PIECE),
        };
        self.pieces = ((self.cost / longest) as u64).clamp(1, length.max(1));
        // A piece just over a whole number of batches would set one more up for a few terms.
        let batches = length / self.pieces / LONGEST_BATCH;
        if self.span.sum == Sum::Terms && batches > 0 {
            self.pieces = length.div_ceil(batches * LONGEST_BATCH);
        }
    }

    /// Where a piece starts. The pieces are of about equal cost.
    pub fn boundary(&self, piece: u64) -> u64 {
        let Span { sum, from, to } = self.span;
        match sum {
            _ if piece == 0 => from,
            _ if piece >= self.pieces => to,
            Sum::Arcs => arcs::boundary(from..to, piece as f64 / self.pieces as f64),
            _ => from + (u128::from(to - from) * u128::from(piece) / u128::from(self.pieces)) as u64,
        }
    }

    /// The pieces that meet a span of this sum.
    pub fn pieces_in(&self, span: Span) -> Range<u64> {
        if span == self.span {
            return 0..self.pieces * u64::from(span.from < span.to);
        }
        let starting_below = |coordinate: u64| {
            let (mut low, mut high) = (0, self.pieces);
            while low < high {
                let middle = low.midpoint(high);
                if self.boundary(middle) < coordinate { low = middle + 1 } else { high = middle }
            }
            low
        };
        starting_below(span.from + 1).saturating_sub(1)..starting_below(span.to)
    }
}

/// One value of Z, ready to run. The pieces depend on the height and the recipe alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// |t|.
    pub t: Wide,
    pub terms: RsTerms,
    pub recipe: Recipe,
    /// Whether the α terms may use the block loop.
    pub blocks: bool,
    pub stages: [Stage; 3],
}

impl Plan {
    pub fn terms_at(t: Wide) -> RsTerms {
        RsTerms::with_phase(t.abs(), theta_turns(t.abs()).to_turns())
    }

    pub fn new(t: Wide, terms: RsTerms, recipe: Recipe) -> Self {
        let mut stages = recipe.stages(&terms);
        let cost: f64 = stages.iter().map(|stage| stage.cost).sum();
        if cost > 1e5 {
            stages.iter_mut().for_each(|stage| stage.cut(cost));
        }
        Self { t: t.abs(), terms, recipe, blocks: true, stages }
    }

    pub fn spans(&self) -> [Span; 3] {
        self.stages.map(|stage| stage.span)
    }

    /// The last n of the RS terms that are summed with weight 1.
    fn last_direct(&self) -> u64 {
        self.stages[0].span.to - 1
    }

    /// The stage that a span of this plan lies in.
    pub fn stage(&self, span: Span) -> &Stage {
        self.stages.iter().rfind(|stage| stage.span.sum == span.sum).unwrap_or(&self.stages[2])
    }

    /// The cost of some spans, in ns.
    pub fn cost(&self, spans: &[Span]) -> f64 {
        let cost = |&span: &Span| {
            let (stage, pieces) = (self.stage(span), self.stage(span).pieces_in(span));
            stage.cost * (pieces.end - pieces.start) as f64 / stage.pieces as f64
        };
        spans.iter().map(cost).sum()
    }

    /// The sum of some spans of this plan.
    pub fn run(&self, context: Context, spans: &[Span]) -> Result<Fixed> {
        // Parts and resumed runs have a few dozen spans. Their pieces are looked up in groups.
        const GROUP: usize = 4;
        let (cost, kernels) = (self.cost(spans).max(1.0), context.kernels);
        let total = Mutex::new(Ok(Fixed(0)));
        let mut done = 0.0;
        for spans in spans.chunks(GROUP) {
            let mut pieces: [Range<u64>; GROUP] = Default::default();
            pieces.iter_mut().zip(spans).for_each(|(range, &span)| *range = self.stage(span).pieces_in(span));
            let count: u64 = pieces.iter().map(|range| range.end - range.start).sum();
            let share = self.cost(spans);
            context.part(done / cost, (done + share) / cost).for_each(count as usize, share, &|index| {
                let (mut piece, mut place) = (index as u64 + pieces[0].start, 0);
                while piece >= pieces[place].end {
                    piece = piece - pieces[place].end + pieces[place + 1].start;
                    place += 1;
                }
                let (span, stage) = (spans[place], self.stage(spans[place]));
                let range = stage.boundary(piece).max(span.from)..stage.boundary(piece + 1).min(span.to);
                let value = self.piece(kernels, span.sum, range);
                let mut total = total.lock().unwrap_or_else(PoisonError::into_inner);
                *total = total.clone().and_then(|sum| Ok(sum + value?));
            })?;
            done += share;
        }
        total.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn piece(&self, kernels: Kernels, sum: Sum, range: Range<u64>) -> Result<Fixed> {
        Ok(match (sum, self.recipe) {
            (Sum::Arcs, Recipe::Arcs { set, .. }) => set.sum(kernels, &self.terms, range),
            (Sum::Spokes, Recipe::Wheel { wheel } | Recipe::Arcs { wheel: Some(wheel), .. }) => {
                Fixed::new(wheel.sum(kernels, &self.terms, self.last_direct(), range)?)
            }
            (Sum::Terms, Recipe::EulerMaclaurin { .. }) => Fixed::new(0.5 * self.terms.sum(kernels, range)?),
            (Sum::Terms, _) => Fixed::new(self.terms.sum(kernels, range)?),
            (Sum::Alpha, recipe) => {
                let terms = recipe.alpha_terms(&self.terms);
                Fixed::new(if self.blocks { terms } else { terms.without_blocks() }.sum(kernels, range)?)
            }
            (_, recipe) => Fixed::new(recipe.rest(kernels, self.t.to_f64(), &self.terms)?),
        })
    }

    /// The value that the sum of all the spans gives.
    pub fn value(&self, total: Fixed, backend: Backend) -> Value {
        let z = total.to_f64();
        Value {
            z,
            error: self.recipe.error(self.t.to_f64(), &self.terms, z),
            algorithm: self.recipe.algorithm(),
            backend,
        }
    }

    pub fn evaluate(&self, context: Context) -> Result<Value> {
        Ok(self.value(self.run(context, &self.spans())?, context.kernels.backend()))
    }
}
