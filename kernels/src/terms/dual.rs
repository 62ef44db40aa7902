//! The dual terms of an arc. The α terms are those of 1/1.

use super::{Product, RsTerms};
use crate::arithmetic::{Turns, Wide, in_default_mode, remainder};
use crate::special::{Fold, Fraction, GaussPhase};
use std::f64::consts::TAU;
use std::ops::Deref;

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
    /// t/2π: its whole part, and the rest in units of 2^-64.
    pub(crate) fixed_cycles: (u128, u64),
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
            let fixed_cycles = (rs.cycles.floor() as u128, (rs.cycles.to_turns().0 >> 64) as u64);
            Self { rs: *rs, fold, fixed_cycles, t, lean_from: fold.epsilon_at(LEAN_FROM), series_to }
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
/// All but the *carrier* κ belongs to the [`Product`], whose fields and methods this type lends.
#[derive(Clone, Copy, Debug)]
pub struct DualTerms<'a> {
    pub(crate) product: Product<'a>,
    pub(crate) fraction: Fraction,
    pub(crate) gauss: GaussPhase,
    /// An angle added to every phase.
    pub(crate) shift: Turns,
    /// κ at the origin, and its two differences.
    pub(crate) carrier: [Turns; 3],
}

impl<'a> Deref for DualTerms<'a> {
    type Target = Product<'a>;

    #[inline(always)]
    fn deref(&self) -> &Product<'a> {
        &self.product
    }
}

impl<'a> DualTerms<'a> {
    /// `neighbour` is any Farey neighbour of the fraction. `shift` is added to every κ.
    pub fn new(height: &'a DualHeight, fraction: Fraction, neighbour: Fraction, shift: Turns) -> Self {
        let Fraction { p, q } = fraction;
        let logarithm = if p == q { Wide::ZERO } else { Wide::from(p).over(q).ln() };
        Self::of_product(&Product::from_first_term(height, p * q), fraction, neighbour, logarithm).shifted(shift)
    }

    /// The same for a caller that has the fraction's product, and its `logarithm` ln(p/q).
    pub fn of_product(product: &Product<'a>, fraction: Fraction, neighbour: Fraction, logarithm: Wide) -> Self {
        let (Fraction { p, q }, gauss) = (fraction, GaussPhase::new(fraction, neighbour));
        debug_assert_eq!(p * q, product.pq);

        // In turns, κ = (t/4π)·ln(p/q) − 1/16 + m²/16pq + arg c_m, whose last three are n/16pq.
        let modulus = 16 * p * q;
        let times = |a: u64, b: u64| remainder(u128::from(a) * u128::from(b), modulus);
        let m = remainder(product.origin, modulus);
        let weight = modulus + 1 - 2 * p * gauss.quadratic;
        let linear = times(m, weight);
        let value = times(m, linear) + 2 * p * gauss.constant + modulus - p * q;
        let mut carrier = [value, 4 * (linear + weight), 8 * weight].map(|n| Turns::ratio(n, modulus));
        carrier[0] = carrier[0] + (product.height.rs.cycles * logarithm).scaled(-1).to_turns();
        Self { product: *product, fraction, gauss, shift: Turns(0), carrier }
    }

    /// The same arc with its product [at a nearby height](Product::at), and with the same carrier. Its
    /// sum there is this one's, times the wave of the angle that is returned. `logarithm` is ln(p/q).
    #[inline]
    pub fn at<'b>(&self, product: &Product<'b>, logarithm: Wide) -> (DualTerms<'b>, Turns) {
        let Self { fraction, gauss, shift, carrier, .. } = *self;
        let gain = ((product.height.rs.cycles - self.height.rs.cycles) * logarithm).scaled(-1).to_turns();
        (DualTerms { product: *product, fraction, gauss, shift: shift - gain, carrier }, gain)
    }

    /// The same terms with this added to every κ.
    #[inline]
    pub fn shifted(mut self, by: Turns) -> Self {
        (self.shift, self.carrier[0]) = (self.shift + by, self.carrier[0] + by);
        self
    }

    /// κ and its differences at term i, negated for the side below, so that it adds to tξ.
    pub(crate) fn carrier_at(&self, i: u64, sides: Sides) -> [Turns; 3] {
        // κ repeats, and a small i keeps the rounding of its second difference from growing.
        let period = 16 * self.pq;
        let (i, [value, slope, curve]) = (u128::from(if i < period { i } else { i % period }), self.carrier);
        let carrier = [value + slope * i + curve * (i * i.saturating_sub(1) / 2), slope + curve * i, curve];
        if sides == Sides::Below { carrier.map(|angle| -angle) } else { carrier }
    }
}
