//! The dual terms of an arc, and which loop runs which of them. The α terms are those of 1/1.

mod per_term;
mod side;

use self::side::Side;
use crate::fold::Fold;
use crate::gauss::{Fraction, GaussPhase};
use crate::loops::{Output, part_of};
use crate::precise::{CompensatedSum, Turns, Wide};
use crate::{Kernels, RsTerms, blocks, reference};
use std::f64::consts::TAU;
use std::ops::Range;

/// tξ in radians, from which the first correction to the phase is the only one that counts.
const LEAN_FROM: f64 = 2e6;
/// ε up to which the lean loop's amplitude is good.
const LEAN_EPSILON: f64 = 1e-3;
/// ε and tξ (in radians) up to which the per-term loop's series is short and precise enough.
const SERIES_EPSILON: f64 = 0.35;
const SERIES_PHASE: f64 = 5e15;
/// Terms that share one series and one seeding of the carrier.
const RUN: u64 = 4096;
/// Blocks are not worth asking about before this index.
const BLOCKS_FROM: u64 = 8192;

/// What all arcs at one height share.
#[derive(Clone, Copy, Debug)]
pub struct DualHeight {
    pub(crate) rs: RsTerms,
    pub(crate) fold: Fold,
    /// t, rounded.
    pub(crate) t: f64,
    /// The ε where the lean loop may start, and where the per-term loop must end.
    lean_from: f64,
    series_to: f64,
}

impl DualHeight {
    /// For the height of these terms, which is at least 1000.
    pub fn new(rs: &RsTerms) -> Self {
        let t = rs.cycles_pair.0 * TAU;
        let fold = Fold::new(t);
        let series_to = SERIES_EPSILON.min(fold.epsilon_at(SERIES_PHASE));
        Self { rs: *rs, fold, t, lean_from: fold.epsilon_at(LEAN_FROM), series_to }
    }
}

/// Which sides of an arc's centre x_c a term stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sides {
    /// x < x_c.
    Below,
    /// x > x_c.
    Above,
    /// Their sum.
    Both,
}

/// The terms (8π/tpq)^¼·b^(-1/2)·cos(κ_m ∓ (tξ − π/4)) of the arc at p/q.
///
/// Term i has m = `origin` + 2i. The terms before the origin vanish.
#[derive(Clone, Copy, Debug)]
pub struct DualTerms<'a> {
    pub(crate) height: &'a DualHeight,
    pub(crate) fraction: Fraction,
    pub(crate) gauss: GaussPhase,
    pub(crate) origin: u128,
    /// An angle added to every phase.
    pub(crate) shift: Turns,
    /// κ at the origin, and its two differences.
    carrier: [Turns; 3],
    /// The fold F = √(8tpq/π), F² and 1/F.
    pub(crate) fold: Wide,
    fold_square: Wide,
    inverse_fold: Wide,
    /// `origin` − F.
    gap: Wide,
    rough_gap: f64,
    rough_fold: f64,
    /// Whether terms get the Airy form and Weber's corrections, which the paper's do not.
    pub(crate) exact: bool,
}

/// Identity (72) at one m, where B = F·b = √(m² − F²).
struct ExactPhase {
    m: Wide,
    /// 1/B.
    inverse: Wide,
    /// B/4pq, the turns that tξ gains a term.
    slope: Wide,
    /// tξ.
    turns: Turns,
}

impl<'a> DualTerms<'a> {
    /// `neighbour` is any Farey neighbour of the fraction. `shift` is added to every κ.
    pub fn new(height: &'a DualHeight, fraction: Fraction, neighbour: Fraction, shift: Turns) -> Self {
        let Fraction { p, q } = fraction;
        let cycles = height.rs.cycles;
        let square = cycles * Wide::from(16 * p * q);
        let inverse_fold = square.inverse_sqrt();
        let fold = square * inverse_fold;
        let rough_fold = fold.to_f64();
        let lowest = (fold + Wide::from(height.fold.airy_zone.0 * rough_fold)).floor() as u128 + 1;
        let origin = lowest + (lowest + u128::from(p * q)) % 2;
        let gap = Wide::from(origin) - fold;
        let gauss = GaussPhase::new(fraction, neighbour);

        // In turns, κ = (t/4π)·ln(p/q) − 1/16 + m²/16pq + arg c_m, whose last three are n/16pq.
        let modulus = 16 * p * q;
        let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64;
        let m = (origin % u128::from(modulus)) as u64;
        let weight = modulus + 1 - 2 * p * gauss.quadratic;
        let linear = times(m, weight);
        let value = times(m, linear) + 2 * p * gauss.constant + modulus - p * q;
        let log = if p == q { Turns(0) } else { (cycles * Wide::from(p).over(q).ln()).scaled(-1).to_turns() };
        let mut carrier = [value, 4 * (linear + weight), 8 * weight].map(|n| Turns::ratio(n, modulus));
        carrier[0] = carrier[0] + log + shift;
        let rough_gap = gap.to_f64();
        Self {
            height,
            fraction,
            gauss,
            origin,
            shift,
            carrier,
            fold,
            fold_square: square,
            inverse_fold,
            gap,
            rough_gap,
            rough_fold,
            exact: true,
        }
    }

    /// The m of term 0.
    pub fn origin(&self) -> u128 {
        self.origin
    }

    /// The number of terms with m up to and including this.
    pub fn count_through(&self, m: u128) -> u64 {
        ((m + 2).saturating_sub(self.origin) / 2) as u64
    }

    /// The number of terms with ε below this.
    pub(crate) fn count_below(&self, epsilon: f64) -> u64 {
        (0.5 * (epsilon * self.rough_fold - self.rough_gap) + 1.0) as u64
    }

    /// m − F.
    pub(crate) fn offset(&self, i: u64) -> Wide {
        self.gap + Wide::from(i).scaled(1)
    }

    /// (8π/tpq)^¼.
    pub(crate) fn scale(&self) -> f64 {
        (8.0 / self.rough_fold).sqrt()
    }

    /// κ and its differences at term i, negated for the side below, so that it adds to tξ.
    pub(crate) fn carrier_at(&self, i: u64, sides: Sides) -> [Turns; 3] {
        // κ repeats, and a small i keeps the rounding of its second difference from growing.
        let period = 16 * self.fraction.p * self.fraction.q;
        let (i, [value, slope, curve]) = (u128::from(if i < period { i } else { i % period }), self.carrier);
        let carrier = [value + slope * i + curve * (i * i.saturating_sub(1) / 2), slope + curve * i, curve];
        if sides == Sides::Below { carrier.map(|angle| -angle) } else { carrier }
    }

    fn exact_phase(&self, i: u64) -> ExactPhase {
        let m = Wide::from(self.origin + 2 * u128::from(i));
        let square = m * m - self.fold_square;
        let inverse = square.inverse_sqrt();
        let root = square * inverse;
        let product = self.fraction.p * self.fraction.q;
        let slope = if product == 1 { root } else { root.over(product) }.scaled(-2);
        let log = ((m + root) * self.inverse_fold).ln();
        let turns = (m * slope).scaled(-2).to_turns() - (self.height.rs.cycles * log).to_turns();
        ExactPhase { m, inverse, slope, turns }
    }

    /// A term in its Airy form.
    pub(crate) fn fold_term(&self, i: u64, sides: Sides) -> f64 {
        let epsilon = self.offset(i).to_f64() / self.rough_fold;
        let wave = self.height.fold.wave(epsilon, || self.exact_phase(i).turns);
        let count = if sides == Sides::Both { 2.0 } else { 1.0 };
        count * self.scale() * self.carrier_at(i, sides)[0].cos() * wave
    }

    /// The terms before this index take the Airy form, or vanish if they are not `exact`.
    pub fn fold_end(&self) -> u64 {
        self.count_below(if self.exact { self.height.fold.airy_zone.1 } else { 0.0 })
    }

    /// The sum of a range of terms, or with an output the terms themselves.
    ///
    /// With `blocks` false, the per-term loop runs wherever it is able to.
    pub fn run(&self, kernels: Kernels, range: Range<u64>, sides: Sides, blocks: bool, mut output: Output) -> f64 {
        let mut sum = CompensatedSum::default();
        let within = |i: u64| i.clamp(range.start, range.end);
        let fold_end = within(self.fold_end());
        for i in range.start..fold_end {
            let term = if self.exact { self.fold_term(i, sides) } else { 0.0 };
            match &mut output {
                Some(terms) => terms[(i - range.start) as usize] = term,
                None => sum.add(term),
            }
        }
        let Some(vectors) = kernels.vectors else {
            let output = part_of(&mut output, fold_end - range.start, range.end - fold_end);
            return sum.total() + reference::dual(self, fold_end..range.end, sides, output);
        };
        let lean_from = self.count_below(self.height.lean_from);
        let series_end = within(self.count_below(self.height.series_to)).max(fold_end);
        let side = Side { terms: self, sides };
        let earliest = within(if self.exact { lean_from } else { 0 }).max(fold_end);
        let mut blocks_start = blocks::start(&side, series_end.max(earliest)..range.end, 8);
        if blocks && series_end > earliest.max(BLOCKS_FROM) {
            let cheaper = blocks::start(&side, earliest.max(BLOCKS_FROM)..series_end, self.worthwhile_steps(sides));
            if cheaper < series_end {
                blocks_start = cheaper;
            }
        }
        let series_end = series_end.min(blocks_start);
        let mut part = |start: u64, end: u64, run: &dyn Fn(Range<u64>, Output) -> f64| {
            if start < end {
                sum.add(run(start..end, part_of(&mut output, start - range.start, end - start)));
            }
        };
        for start in (fold_end..series_end).step_by(RUN as usize) {
            let end = series_end.min(start + RUN);
            part(start, end, &|run, output| self.per_term(vectors, run, sides, lean_from, output));
        }
        // Far from the fold at a low height, neither loop applies. The terms there are few.
        part(series_end, blocks_start, &|run, output| reference::dual(self, run, sides, output));
        part(blocks_start, range.end, &|run, output| side.run(vectors, run, output));
        sum.total()
    }

    /// The indices below `end` where the loop or its shape changes, each with the steps of a block
    /// that starts there.
    pub fn seams(&self, end: u64) -> Vec<(u64, u64)> {
        let limits = [self.height.lean_from, self.height.series_to, LEAN_EPSILON];
        let plain = limits.map(|epsilon| self.count_below(epsilon)).into_iter().chain([self.fold_end(), BLOCKS_FROM]);
        let shapes = blocks::seams(&Side { terms: self, sides: Sides::Below }, self.fold_end()..end);
        plain.filter(|&i| i < end).map(|i| (i, 0)).chain(shapes).collect()
    }

    /// The size of term i's envelope, for one side.
    pub fn envelope(&self, i: u64) -> f64 {
        let epsilon = (self.offset(i).to_f64() / self.rough_fold).max(self.height.fold.epsilon_at(1.0));
        self.scale() / (epsilon * (2.0 + epsilon)).sqrt().sqrt()
    }

    /// The steps that a lane must take for a block to beat the per-term loop, whose cost grows
    /// with the length of its series.
    fn worthwhile_steps(&self, sides: Sides) -> usize {
        match sides {
            Sides::Both => 1200,
            _ if self.rough_fold > 1e11 => 400,
            _ => 128,
        }
    }
}
