//! Shares of a plan, and arithmetic on spans.

use crate::error::quoted;
use crate::plan::{Plan, Span};
use crate::{Error, Result};
use std::fmt;
use std::str::FromStr;

const MAX_PARTS: u64 = 1_000_000;
/// Each share has about this many stripes of each sum, so that uneven costs average out.
const STRIPES: u64 = 16;

/// Share I of N, written `I/N`, with I from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    index: u64,
    count: u64,
}

impl Share {
    /// All the work.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Share `index` of `count`.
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

    /// Its spans. Stripes of whole pieces are dealt out to and fro, first wide ones and then single pieces.
    pub(crate) fn spans(self, plan: &Plan) -> Vec<Span> {
        let (mut spans, mut dealt) = (Vec::new(), 0);
        for stage in &plan.stages {
            let (mut first, mut round) = (0, 0);
            while first < stage.pieces {
                let width = if round < STRIPES { (stage.pieces / (STRIPES * self.count)).max(1) } else { 1 };
                let place = (self.index - 1 + self.count - dealt % self.count) % self.count;
                let whole_round = first + width * self.count <= stage.pieces;
                let start = first + width * if round % 2 == 1 && whole_round { self.count - 1 - place } else { place };
                spans.push(Span { from: stage.boundary(start), to: stage.boundary(start + width), ..stage.span });
                (first, round) = (first + width * self.count, round + 1);
            }
            dealt += stage.pieces;
        }
        joined(spans)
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

/// The spans in order, with those that touch made one, and no empty ones. Overlaps stay apart.
pub(super) fn joined(mut spans: Vec<Span>) -> Vec<Span> {
    spans.retain(|span| span.from < span.to);
    spans.sort_unstable();
    spans.dedup_by(|next, last| {
        let touch = next.sum == last.sum && next.from == last.to;
        if touch {
            last.to = next.to;
        }
        touch
    });
    spans
}

/// What is left of some spans without others. Both lists are in order.
pub(super) fn without(spans: &[Span], others: &[Span]) -> Vec<Span> {
    let mut left = Vec::new();
    for &(mut span) in spans {
        for other in others.iter().filter(move |other| other.sum == span.sum) {
            left.push(Span { to: other.from.min(span.to), ..span });
            span.from = span.from.max(other.to);
        }
        left.push(span);
    }
    joined(left)
}

/// The first `count` pieces of some spans.
pub(super) fn front(plan: &Plan, spans: &[Span], mut count: u64) -> Vec<Span> {
    let front = spans.iter().map(|&span| {
        let (stage, pieces) = (plan.stage(span), plan.stage(span).pieces_in(span));
        let taken = count.min(pieces.end - pieces.start);
        count -= taken;
        Span { to: stage.boundary(pieces.start + taken).min(span.to), ..span }
    });
    joined(front.collect())
}
