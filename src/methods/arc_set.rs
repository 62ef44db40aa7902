//! Which arcs a height has, what they cost, and their sum in order of their fractions.

use super::digits;
use super::farey::{self, COORDINATE_BITS};
use crate::run::{Cutting, Fixed};
use crate::{Kernels, Result};
use hardyz_kernels::RsTerms;
use hardyz_kernels::internal::{Cut, DualHeight, DualTerms, Fraction, Sides, Turns};
use serde::{Deserialize, Serialize};
use std::f64::consts::{FRAC_2_SQRT_PI, TAU};
use std::ops::Range;

/// K: an arc with the greatest denominator stands for about K·(q + q′) RS terms. A greater K means fewer
/// arcs to set up, and more terms. The time is within 5% of its least from 7,000 to 14,000. Windows set
/// each arc up at several heights and so prefer the lower, and from `LONG_FROM` single values gain a little by the higher.
const TUNED_LENGTHS: [f64; 2] = [7000.0, 12000.0];
const LONG_FROM: f64 = 1e23;
/// The least K for which the seams are accurate and clear of the fold, and the greatest that is tested.
const LEAST_LENGTH: f64 = 2000.0;
const GREATEST_LENGTH: f64 = 7e6;
/// Beyond this many terms from the last cut, its taper is within 1e-18 of 0 or 1.
const TAPER: u64 = 7;
/// Arcs differ much in cost, so their pieces are short, and even in ln(p/q).
pub const ARC_CUTTING: Cutting = Cutting { length_factor: 0.7, granule: 1, piece_start };

/// The arcs of the fractions p/q from 1 to `top` with pq ≤ `order`. The RS terms below them are the head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ArcSet {
    #[serde(with = "digits")]
    pub order: u64,
    #[serde(with = "digits")]
    pub top: u64,
}

/// Where one of several pieces starts. The cost is even in ln(p/q).
pub fn piece_start(range: Range<u64>, piece: u64, pieces: u64) -> u64 {
    // `libm` gives the same bits on every system, so that parts made apart fit together.
    let piece_start =
        range.start as f64 * libm::pow(range.end as f64 / range.start as f64, piece as f64 / pieces as f64);
    (piece_start as u64).clamp(range.start, range.end)
}

/// A fraction, between its neighbours.
#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub before: Fraction,
    pub fraction: Fraction,
    pub after: Fraction,
}

impl Arc {
    /// Whether this is the arc 1/1, which has no side above its centre.
    pub fn is_first(&self) -> bool {
        self.before.p == 0
    }

    /// What the arc adds to Z between its cuts.
    pub fn value(&self, kernels: Kernels, height: &DualHeight, above: Option<&Cut>, below: &Cut) -> f64 {
        let terms = DualTerms::new(height, self.fraction, self.after, Turns(0));
        let seam = |cut: &Cut| {
            let (count, corrections) = cut.corrections(kernels, &terms);
            (count, corrections.iter().sum::<f64>())
        };
        let (above, below) = (above.map_or((0, 0.0), seam), seam(below));
        let (shorter, longer) = (above.0.min(below.0), above.0.max(below.0));
        let side = if above.0 > below.0 { Sides::Above } else { Sides::Below };
        let run = |range: Range<u64>, sides: Sides| {
            if range.is_empty() { 0.0 } else { terms.run(kernels, range, sides, true, None) }
        };
        run(0..shorter, Sides::Both) + run(shorter..longer, side) + above.1 + below.1
    }
}

impl ArcSet {
    fn order_for(t: f64, length: f64) -> u64 {
        libm::cbrt(t / TAU / (length * length)) as u64
    }

    /// The fastest set at this height.
    pub fn tuned(t: f64) -> Self {
        let order = Self::order_for(t, TUNED_LENGTHS[usize::from(t >= LONG_FROM)]).max(1);
        Self { order, top: (order / 2).max(1) }
    }

    /// A set with other cuts and another head, to check this one by.
    pub fn other(self) -> Self {
        let order = self.order + self.order / 3 + 1;
        Self { order, top: (self.top + self.top / 2 + 1).min(order) }
    }

    /// Whether the set gives full accuracy at this height.
    pub fn is_valid(self, t: f64) -> bool {
        let orders = (Self::order_for(t, GREATEST_LENGTH)..=Self::order_for(t, LEAST_LENGTH)).contains(&self.order);
        orders && (1..=self.order).contains(&self.top) && self.top < 1 << (64 - COORDINATE_BITS)
    }

    pub fn coordinates(self) -> Range<u64> {
        1 << COORDINATE_BITS..(self.top << COORDINATE_BITS) + 1
    }

    /// The cost in ns of the arcs by fraction, where the RS sum has this many terms.
    pub fn cost(self, terms: f64) -> f64 {
        let (order, logarithm) = (self.order as f64, libm::log(self.top as f64 + 0.5));
        logarithm * (550.0 * order + 0.24 * terms / order.sqrt())
    }

    /// The same by product. The wave loop reaches more of the terms as the order grows, and this fits the
    /// timings from 1e16 to 1e28.
    pub fn cost_by_product(self, terms: f64) -> f64 {
        self.cost(terms) * (0.4 + 300.0 / (self.order as f64 + 600.0))
    }

    pub fn head_length(self, terms: f64) -> f64 {
        terms / (self.top as f64 + 0.5).sqrt()
    }

    /// The arcs whose coordinates are in a range.
    pub fn arcs(self, range: Range<u64>) -> impl Iterator<Item = Arc> {
        let arc = move |before, fraction| {
            let within = !farey::reaches(fraction, range.end);
            within.then(|| Arc { before, fraction, after: farey::successor(self.order, self.top, before, fraction) })
        };
        let (before, fraction) = farey::locate(self.order, range.start);
        std::iter::successors(arc(before, fraction), move |last| arc(last.fraction, last.after))
    }

    /// The sum of those arcs. Each joins the fixed point alone, so the ranges do not affect the bits.
    pub fn sum(self, kernels: Kernels, terms: &RsTerms, range: Range<u64>) -> Result<Fixed> {
        let height = DualHeight::new(terms);
        let cut = |left, right| Cut::new(&height, left, right);
        let (mut total, mut above) = (Fixed::ZERO, None);
        for arc in self.arcs(range) {
            if above.is_none() && !arc.is_first() {
                above = Some(cut(arc.before, arc.fraction));
            }
            let below = cut(arc.fraction, arc.after);
            total += Fixed::new(arc.value(kernels, &height, above.as_ref(), &below))?;
            above = Some(below);
        }
        Ok(total)
    }

    /// The n under the last cut's taper. Those before have weight 1.
    pub fn taper(self, terms: &RsTerms) -> Range<u64> {
        let [left, right] = [self.top, self.top + 1].map(|p| Fraction { p, q: 1 });
        let cut = Cut::position(&DualHeight::new(terms), left, right);
        cut - TAPER..cut + TAPER + 1
    }

    /// The last n that has weight 1.
    pub fn head_end(self, terms: &RsTerms) -> u64 {
        self.taper(terms).start - 1
    }

    /// Each n under that taper, with its weight.
    pub fn taper_weights(self, terms: &RsTerms) -> impl Iterator<Item = (u64, f64)> {
        let weight = |place: usize| 0.5 * libm::erfc((place as f64 - TAPER as f64) / FRAC_2_SQRT_PI);
        self.taper(terms).enumerate().map(move |(place, n)| (n, weight(place)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Backend, Wide};

    /// An arc is the sum of the RS terms between its cuts, under their tapers.
    #[test]
    fn single_arcs_at_the_limit_match_the_direct_sum_of_their_terms() {
        let terms = RsTerms::new(Wide::from(10u128.pow(36))).unwrap();
        let (set, height) = (ArcSet::tuned(1e36), DualHeight::new(&terms));
        for percent in [55, 70, 80, 90, 99] {
            let arcs = set.arcs(piece_start(set.coordinates(), percent, 100)..set.coordinates().end);
            let arc = arcs.take(20).max_by_key(|arc| arc.fraction.q).unwrap();
            let cut = |left, right| Cut::new(&height, left, right);
            let (above, below) = (cut(arc.before, arc.fraction), cut(arc.fraction, arc.after));
            let first = below.position - (7.0 * below.width) as u64;
            let mut direct = vec![0.0; (above.position + (7.0 * above.width) as u64 - first) as usize];
            terms.fill(Kernels::best(), first, &mut direct).unwrap();
            let window = |cut: &Cut, n: u64| 0.5 * libm::erfc((n as i64 - cut.position as i64) as f64 / cut.width);
            let expected: f64 =
                (first..).zip(&direct).map(|(n, term)| term * (window(&above, n) - window(&below, n))).sum();
            let size = 2.0 * (direct.len() as f64 / first as f64).sqrt();
            for kernels in Backend::available().map(|backend| Kernels::new(backend).unwrap()) {
                let value = arc.value(kernels, &height, Some(&above), &below);
                approx::assert_abs_diff_eq!(value, expected, epsilon = 2e-13 * size);
            }
        }
    }

    /// Arcs at low fractions stand for too many terms to sum directly.
    #[test]
    fn low_and_last_arcs_at_the_limit_match_the_reference() {
        let (terms, set) = (RsTerms::new(1e36).unwrap(), ArcSet::tuned(1e36));
        let Range { start, end } = set.coordinates();
        for range in [6_949_403_065..6_949_403_085, end - (1 << 33)..end] {
            let [fast, slow] = [Backend::best(), Backend::Scalar]
                .map(|b| set.sum(Kernels::new(b).unwrap(), &terms, range.clone()).unwrap());
            assert_ne!(slow, Fixed(0));
            approx::assert_abs_diff_eq!(fast.to_f64(), slow.to_f64(), epsilon = 1e-17);
        }
        // The arc 1/1 has 3e7 terms, in blocks whose ends depend on the number of lanes.
        let [fast, portable] = [Backend::best(), Backend::Portable]
            .map(|b| set.sum(Kernels::new(b).unwrap(), &terms, start..start + 1).unwrap());
        approx::assert_abs_diff_eq!(fast.to_f64(), portable.to_f64(), epsilon = 1e-14);
    }
}
