//! What the arcs of one product pq share: their indices, their amplitude and their phase tξ.

use super::DualHeight;
use crate::arithmetic::{Turns, Wide};

/// The *wave* (8π/tpq)^¼·b^(-1/2)·exp(i(tξ − π/4)) of the arcs p/q with one product pq.
///
/// Term i has m = `origin` + 2i. The terms before the origin vanish.
#[derive(Clone, Copy, Debug)]
pub struct Product<'a> {
    pub(crate) height: &'a DualHeight,
    pub(crate) pq: u64,
    pub(crate) origin: u128,
    /// The fold F = √(8tpq/π), F² and 1/F.
    pub(crate) fold: Wide,
    fold_square: Wide,
    pub(crate) inverse_fold: Wide,
    /// `origin` − F.
    pub(crate) gap: Wide,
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

impl<'a> Product<'a> {
    /// With the origin at the first term that does not vanish.
    pub(crate) fn from_first_term(height: &'a DualHeight, pq: u64) -> Self {
        Self::reaching_back(height, pq, 0.0)
    }

    /// With the origin no later than the term that is nearest to the fold, as the wave loop needs it.
    pub fn new(height: &'a DualHeight, pq: u64) -> Self {
        Self::reaching_back(height, pq, 1.0)
    }

    /// The origin is the first m above F − `reach`, unless an earlier term does not vanish.
    fn reaching_back(height: &'a DualHeight, pq: u64, reach: f64) -> Self {
        Self::with_origin(height, pq, |fold| {
            let lowest = (fold + Wide::from((height.fold.airy_zone.0 * fold.to_f64()).min(-reach))).floor() as u128 + 1;
            lowest + (lowest + u128::from(pq)) % 2
        })
    }

    /// The same terms at a nearby height, where the fold has moved by a small fraction of a term.
    pub fn at<'b>(&self, height: &'b DualHeight) -> Product<'b> {
        Product::with_origin(height, self.pq, |_| self.origin)
    }

    #[inline]
    fn with_origin(height: &'a DualHeight, pq: u64, origin_for: impl FnOnce(Wide) -> u128) -> Self {
        let fold_square = height.rs.cycles * Wide::from(16 * pq);
        let inverse_fold = fold_square.inverse_sqrt();
        let fold = fold_square * inverse_fold;
        let origin = origin_for(fold);
        let gap = Wide::from(origin) - fold;
        let (rough_gap, rough_fold) = (gap.to_f64(), fold.to_f64());
        Self { height, pq, origin, fold, fold_square, inverse_fold, gap, rough_gap, rough_fold, exact: true }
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

    /// Identity (72) at term i, which must lie above the fold.
    pub(crate) fn exact_phase(&self, i: u64) -> ExactPhase {
        let m = Wide::from(self.origin + 2 * u128::from(i));
        let square = m * m - self.fold_square;
        let inverse = square.inverse_sqrt();
        let root = square * inverse;
        let slope = if self.pq == 1 { root } else { root.over(self.pq) }.scaled(-2);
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
