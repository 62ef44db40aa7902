//! The runs of terms that validation tries: every seam, then seeded random ones.

use crate::methods::arcs::{Arc, ArcSet};
use crate::plan::Plan;
use crate::{Height, Kernels, Result};
use hardyz_kernels::internal::{Cut, DualHeight, DualTerms, Fraction, Sides, TABLE_HEIGHT, Turns, Wheel};
use hardyz_kernels::{RsTerms, Wide};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus as Random;
use std::fmt;
use std::ops::Range;

const FIRST_ARC: Arc =
    Arc { before: Fraction { p: 0, q: 1 }, fraction: Fraction { p: 1, q: 1 }, after: Fraction { p: 2, q: 1 } };
/// Lengths about these multiples of a vector, a pack and a chunk are tried at ±1.
const LENGTHS: [u64; 12] = [1, 4, 8, 16, 32, 64, 128, 256, 480, 512, 960, 1024];
/// Heights that between them use every loop and shape.
const HEIGHTS: [f64; 6] = [1e4, 1e10, 1e13, 2e16, 1e24, 1e36];

/// A loop, as a report names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loop {
    RsTable,
    RsBlock,
    RsWheel,
    AlphaTerm,
    AlphaBlock,
    DualTerm,
    DualBlock,
    Seam,
}

impl Loop {
    pub const ALL: [Self; 8] = [
        Self::RsTable,
        Self::RsBlock,
        Self::RsWheel,
        Self::AlphaTerm,
        Self::AlphaBlock,
        Self::DualTerm,
        Self::DualBlock,
        Self::Seam,
    ];

    pub fn name(self) -> &'static str {
        ["rs-table", "rs-block", "rs-wheel", "alpha-term", "alpha-block", "dual-term", "dual-block", "seam"]
            [self as usize]
    }

    /// The heights where the product uses it.
    pub fn heights(self) -> std::ops::RangeInclusive<f64> {
        match self {
            Self::RsTable | Self::RsWheel => 1e3..=TABLE_HEIGHT,
            Self::AlphaTerm => 1e3..=1e36,
            Self::RsBlock | Self::AlphaBlock => 1e12..=1e36,
            Self::DualTerm | Self::Seam => 1e9..=1e36,
            Self::DualBlock => 1e20..=1e36,
        }
    }
}

/// What one backend made of a case.
pub struct Outcome {
    pub terms: Vec<f64>,
    pub sum: f64,
}

/// Some terms of one loop at one height.
#[derive(Clone, Debug)]
pub struct Case {
    pub kind: Loop,
    t: Height,
    range: Range<u64>,
    arc: Arc,
    sides: Sides,
}

impl Case {
    fn rs(&self) -> RsTerms {
        Plan::terms_at(self.t.to_wide())
    }

    fn with_dual<T>(&self, work: impl FnOnce(&DualHeight, &DualTerms) -> T) -> T {
        let height = DualHeight::new(&self.rs());
        work(&height, &DualTerms::new(&height, self.arc.fraction, self.arc.after, Turns(0)))
    }

    /// The cut on the case's side of its arc.
    fn cut(&self, height: &DualHeight) -> Cut {
        let Arc { before, fraction, after } = self.arc;
        let (left, right) = if self.sides == Sides::Above { (before, fraction) } else { (fraction, after) };
        Cut::new(height, Cut::position(height, left, right), left, right)
    }

    pub fn run(&self, kernels: Kernels) -> Result<Outcome> {
        let (rs, range) = (self.rs(), self.range.clone());
        let mut terms = vec![0.0; (range.end - range.start) as usize];
        let sum = match self.kind {
            Loop::RsTable | Loop::RsBlock => {
                rs.fill(kernels, range.start, &mut terms)?;
                rs.sum(kernels, range)?
            }
            // The last spokes one at a time, with each wheel, and then the whole sum.
            Loop::RsWheel => {
                let last = range.end - 1;
                let wheel = if last % 2 == 0 && last <= Wheel::Small.limit() { Wheel::Small } else { Wheel::Large };
                for (term, k) in terms.iter_mut().zip(range) {
                    *term = wheel.sum(kernels, &rs, last, k..k + 1)?;
                }
                wheel.sum(kernels, &rs, last, 1..last + 1)?
            }
            Loop::Seam => {
                terms = self.with_dual(|height, dual| self.cut(height).corrections(kernels, dual).1.to_vec());
                terms.iter().sum()
            }
            kind => self.with_dual(|_, dual| {
                let blocks = matches!(kind, Loop::AlphaBlock | Loop::DualBlock);
                dual.run(kernels, range.clone(), self.sides, blocks, Some(&mut terms));
                dual.run(kernels, range, self.sides, blocks, None)
            }),
        };
        Ok(Outcome { terms, sum })
    }

    /// The sizes that the errors of the terms, and of the sum, are measured against.
    pub fn scales(&self) -> Outcome {
        let terms: Vec<f64> = match self.kind {
            Loop::RsTable | Loop::RsBlock | Loop::RsWheel => {
                self.range.clone().map(|n| 2.0 / (n as f64).sqrt()).collect()
            }
            // The size of the arc's terms at the cut, times σ/q: the seam's phases grow like that.
            Loop::Seam => self.with_dual(|height, _| {
                let cut = self.cut(height);
                vec![2.0 * cut.width.powf(1.5) / (self.arc.fraction.q as f64 * (cut.position as f64).sqrt()); 8]
            }),
            _ => {
                let sides = if self.sides == Sides::Both { 2.0 } else { 1.0 };
                self.with_dual(|_, dual| self.range.clone().map(|i| sides * dual.envelope(i)).collect())
            }
        };
        let whole = if self.kind == Loop::RsWheel { 4.0 * (self.range.end as f64).ln() } else { 1e-300 };
        Outcome { sum: (whole + terms.iter().map(|size| size * size).sum::<f64>()).sqrt(), terms }
    }

    /// The first term of each loop on this case's arc, with no range yet.
    fn at(kind: Loop, t: Height, random: &mut Random) -> Self {
        let mut case = Self { kind, t, range: 1..1, arc: FIRST_ARC, sides: Sides::Below };
        if matches!(kind, Loop::DualTerm | Loop::DualBlock | Loop::Seam) {
            let set = ArcSet::tuned(t.to_f64().abs());
            // Only arcs with small p and q are long enough for blocks.
            let set = if kind == Loop::DualBlock { ArcSet { order: 30, top: 10 } } else { set };
            let from = crate::methods::arcs::boundary(set.coordinates(), random.random());
            case.arc = set.arcs(from.min(set.coordinates().end - 1)..set.coordinates().end).next().unwrap_or(FIRST_ARC);
            if !case.arc.is_first() {
                case.sides = [Sides::Below, Sides::Above, Sides::Both][random.random_range(0..3)];
            }
        }
        case
    }

    /// Where the loop's terms lie, and the seams among them with the steps of a block there.
    fn domain(&self) -> (Range<u64>, Vec<(u64, u64)>) {
        let rs = self.rs();
        let table_end = rs.boundaries()[0].0;
        match self.kind {
            Loop::RsTable => (1..table_end, vec![(4096, 0), (8192, 0), (table_end, 0)]),
            Loop::RsBlock => (table_end..rs.last(), rs.boundaries()),
            Loop::RsWheel => (1..20_000, vec![(24, 0), (2520, 0), (4096, 0)]),
            Loop::Seam => (1..2, vec![]),
            kind => self.with_dual(|height, dual| {
                let end = match kind {
                    Loop::DualTerm => self.cut(height).corrections(Kernels::best(), dual).0,
                    Loop::DualBlock => rs.last() / 100,
                    _ => rs.last(),
                };
                let blocks = matches!(kind, Loop::AlphaBlock | Loop::DualBlock);
                let seams = dual.boundaries(end).into_iter().filter(|&(_, steps)| blocks || steps == 0);
                (if blocks { 8192 } else { 0 }..end, seams.collect())
            }),
        }
    }

    fn over(&self, first: u64, length: u64) -> Self {
        let least = u64::from(matches!(self.kind, Loop::RsTable | Loop::RsBlock | Loop::RsWheel));
        Self { range: first.max(least)..first.max(least) + length, ..self.clone() }
    }

    /// The cases for one loop: at `height` if there is one, or else at all heights.
    pub fn all(kind: Loop, height: Option<Height>, count: usize, random: &mut Random) -> Vec<Self> {
        let to_height = |t: f64| Height::computed(Wide::from((t * 1024.0).floor() / 1024.0), 10);
        let heights = height.map_or_else(|| HEIGHTS.map(to_height).to_vec(), |height| vec![height]);
        let mut cases = Vec::new();
        for t in heights.into_iter().filter(|t| kind.heights().contains(&t.to_f64().abs())) {
            let case = Self::at(kind, t, random);
            let (domain, seams) = case.domain();
            let lengths = if matches!(kind, Loop::RsWheel | Loop::Seam) { &LENGTHS[..1] } else { &LENGTHS };
            for length in lengths.iter().flat_map(|&length| length - 1..=length + 1) {
                cases.push(case.over(domain.start.midpoint(domain.end.min(1 << 40)), length));
            }
            for (seam, steps) in seams {
                for place in seam.saturating_sub(1)..=seam + 1 {
                    cases.extend([case.over(place, 70), case.over(place.saturating_sub(70), 70)]);
                }
                // Whole blocks in eight lanes, or a whole run of the per-term loop, and one term more.
                if kind != Loop::RsWheel {
                    cases.push(case.over(seam, (8 * steps).max(4096) + 1));
                }
            }
        }
        let log_uniform = |random: &mut Random, low: f64, high: f64| low * (high / low).powf(random.random());
        let (low, high) = kind.heights().into_inner();
        for _ in 0..if cases.is_empty() { 0 } else { count } {
            let t = height.unwrap_or_else(|| to_height(log_uniform(random, low, high)));
            let case = Self::at(kind, t, random);
            let domain = case.domain().0;
            let first = log_uniform(random, domain.start.max(1) as f64, domain.end as f64) as u64 - 1;
            let longest = if kind == Loop::RsWheel { 30.0 } else { 3000.0 };
            cases.push(case.over(first, log_uniform(random, 1.0, longest) as u64));
        }
        cases
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Range { start, end }, Fraction { p, q }) = (&self.range, self.arc.fraction);
        let m = |i: u64| self.with_dual(|_, dual| dual.origin() + 2 * u128::from(i));
        write!(f, "t = {}, ", self.t)?;
        match self.kind {
            Loop::RsTable | Loop::RsBlock | Loop::RsWheel => write!(f, "n = {start}..{end}"),
            Loop::AlphaTerm | Loop::AlphaBlock => write!(f, "α = {}..{}", m(*start), m(*end)),
            Loop::Seam => write!(f, "arc {p}/{q}, side {:?}", self.sides),
            _ => write!(f, "arc {p}/{q}, side {:?}, m = {}..{}", self.sides, m(*start), m(*end)),
        }
    }
}
