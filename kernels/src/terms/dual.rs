//! The dual terms of an arc. The α terms are those of 1/1.

use super::RsTerms;
use crate::arithmetic::{Turns, Wide, in_default_mode};
use crate::special::{Fold, Fraction, GaussPhase};
use std::f64::consts::TAU;

/// tξ in radians, from which the first correction to the phase is the only one that counts.
const LEAN_FROM: f64 = 2e6;
/// ε and tξ (in radians) up to which the per-term loop's series is short and precise enough.
const SERIES_EPSILON: f64 = 0.35;
const SERIES_PHASE: f64 = 5e15;

/// What all arcs at one height share.
#[derive(Clone, Copy, Debug)]
pub struct DualHeight {
    pub(crate) rs: RsTerms,
    pub(crate) fold: Fold,
    /// t, rounded.
    pub(crate) t: f64,
    /// The ε where the lean loop may start, and where the per-term loop must end.
    pub(crate) lean_from: f64,
    pub(crate) series_to: f64,
}

impl DualHeight {
    /// For the height of these terms, which is at least 1000.
    pub fn new(rs: &RsTerms) -> Self {
        in_default_mode(|| {
            let t = rs.cycles_pair.0 * TAU;
            let fold = Fold::new(t);
            let series_to = SERIES_EPSILON.min(fold.epsilon_at(SERIES_PHASE));
            Self { rs: *rs, fold, t, lean_from: fold.epsilon_at(LEAN_FROM), series_to }
        })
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

impl Sides {
    /// The single sides that this stands for.
    #[inline(always)]
    pub(crate) fn each(self) -> &'static [Self] {
        match self {
            Self::Below => &[Self::Below],
            Self::Above => &[Self::Above],
            Self::Both => &[Self::Below, Self::Above],
        }
    }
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
    pub(crate) carrier: [Turns; 3],
    /// The fold F = √(8tpq/π), F² and 1/F.
    pub(crate) fold: Wide,
    fold_square: Wide,
    pub(crate) inverse_fold: Wide,
    /// `origin` − F.
    gap: Wide,
    /// That gap, and F, as doubles.
    pub(crate) rough_gap: f64,
    pub(crate) rough_fold: f64,
    /// Whether terms get the Airy form and Weber's corrections, which the paper's do not.
    pub(crate) exact: bool,
}

/// Identity (72) at one m, where B = F·b = √(m² − F²).
pub struct ExactPhase {
    pub m: Wide,
    /// 1/B.
    pub inverse: Wide,
    /// B/4pq, the turns that tξ gains a term.
    pub slope: Wide,
    /// tξ.
    pub turns: Turns,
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
        // A 64-bit division is several times as fast, and is nearly always enough.
        let reduced = |n: u128| u64::try_from(n).map_or_else(|_| (n % u128::from(modulus)) as u64, |n| n % modulus);
        let times = |a: u64, b: u64| reduced(u128::from(a) * u128::from(b));
        let m = reduced(origin);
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

    /// The 1/t of Weber's corrections, which is 0 if the terms do not take them.
    pub(crate) fn inverse_height(&self) -> f64 {
        if self.exact { self.height.t.recip() } else { 0.0 }
    }

    /// κ and its differences at term i, negated for the side below, so that it adds to tξ.
    pub(crate) fn carrier_at(&self, i: u64, sides: Sides) -> [Turns; 3] {
        // κ repeats, and a small i keeps the rounding of its second difference from growing.
        let period = 16 * self.fraction.p * self.fraction.q;
        let (i, [value, slope, curve]) = (u128::from(if i < period { i } else { i % period }), self.carrier);
        let carrier = [value + slope * i + curve * (i * i.saturating_sub(1) / 2), slope + curve * i, curve];
        if sides == Sides::Below { carrier.map(|angle| -angle) } else { carrier }
    }

    /// Identity (72) at term i, which must lie above the fold.
    pub(crate) fn exact_phase(&self, i: u64) -> ExactPhase {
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

    /// The terms before this index take the Airy form, or vanish if they are not `exact`.
    pub fn fold_end(&self) -> u64 {
        self.count_below(if self.exact { self.height.fold.airy_zone.1 } else { 0.0 })
    }

    /// The size of term i's envelope, for one side.
    pub fn envelope(&self, i: u64) -> f64 {
        let epsilon = (self.offset(i).to_f64() / self.rough_fold).max(self.height.fold.epsilon_at(1.0));
        self.scale() / (epsilon * (2.0 + epsilon)).sqrt().sqrt()
    }
}
