//! The α transformation at every fraction. `docs/arcs.md` has the mathematics.

use super::estimate::{OTHER_LOOPS, rounding_error};
use super::farey::{self, COORDINATE_BITS};
use super::primes::Bound;
use super::products::{PRODUCT_CUTTING, Products};
use super::riemann_siegel::{REST_COST, TERM_COST, lend_terms};
use super::wheel::Modulus;
use super::{Formula, Point, Tuning, digits, rs_length};
use crate::run::{Cutting, Fixed, Piece, Plan, Pool, Sum, UsePlan};
use crate::{Kernels, Result};
use hardyz_kernels::RsTerms;
use hardyz_kernels::internal::{
    CoprimeSum, Cut, DualHeight, DualTerms, Fraction, PrimeSplit, Sides, TABLE_HEIGHT, Turns,
};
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
/// Below this height few terms are within the wave loop's reach, so the arcs are dear beside the head.
/// A third of the usual top is then a tenth faster.
const LOW_TOP_BELOW: f64 = 3e17;
/// Beyond this many terms from the last cut, its taper is within 1e-18 of 0 or 1.
const TAPER: u64 = 7;
/// The most terms in a head that primes sum. A longer head is faster once the table of primes is
/// filled, but filling it costs as much as summing it twenty times. With the short head, even the first
/// value of a process is faster than without primes. The long one is nearly all that the table holds.
const SHORT_HEAD: f64 = 2e6;
const LONG_HEAD: f64 = 1.67e7;
const _: () = assert!(LONG_HEAD < PrimeSplit::LIMIT as f64);
/// The long head repays its table within about this many further values, as measured at 1e15 and 1e16.
const VALUES_FOR_LONG_HEAD: usize = 11;
/// The cost in ns of the head by the wheel of 6, for each RS term.
const COPRIME_COST: f64 = 0.4 * TERM_COST;
/// Arcs differ much in cost, so their pieces are short, and even in ln(p/q).
pub const ARC_CUTTING: Cutting = Cutting { length_factor: 0.7, granule: 1, boundary };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Arcs {
    #[serde(flatten)]
    pub set: ArcSet,
    #[serde(default, skip_serializing_if = "Sequence::is_by_fraction")]
    by: Sequence,
    #[serde(flatten)]
    head: Head,
}

/// The order in which the arcs are taken, which gives their sum its coordinate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Sequence {
    /// By p/q. Each cut is set up once for its two arcs.
    #[default]
    Fraction,
    /// By pq. Each wave is computed once for all its arcs.
    Product,
}

impl Sequence {
    fn is_by_fraction(&self) -> bool {
        *self == Self::Fraction
    }
}

/// How the RS terms below the arcs are summed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
enum Head {
    /// From the primes, as the method `primes` does.
    Primes { bound: Bound },
    /// By a wheel. Only stored work from the first release has this.
    Wheel { modulus: Modulus },
    /// By a wheel on the block loop, which has no table and so works at any height.
    Coprime {
        #[serde(with = "digits")]
        coprime_to: u64,
    },
    /// Term by term.
    Terms {},
}

impl Arcs {
    /// Arcs that share no cut and no head with those that [`Formula::choose`] gives, to check a value by.
    /// They are taken by fraction, which is slower, so that they share no wave and no wheel with those either.
    pub fn for_checking(t: f64) -> Self {
        Self { set: ArcSet::tuned(t).other(), by: Sequence::Fraction, head: Head::Terms {} }
    }

    /// Lends the plan that has this sum for the arcs.
    fn lend_plan_with(&self, arcs: Sum, terms: &RsTerms, use_plan: UsePlan) -> Result<()> {
        let (set, last) = (self.set, self.set.head_end(terms));
        let add_taper: &Piece =
            &|_, _, total| total.add(set.taper_weights(terms).map(|(n, weight)| weight * terms.term(n)).sum());
        let rest = Sum::new("rest", 0..1, REST_COST, add_taper);
        match self.head {
            Head::Primes { bound } => {
                bound.lend_sums(terms, last, |[smooth, large]| use_plan(&Plan::new(&mut [smooth, large, arcs, rest])))
            }
            Head::Wheel { modulus } => {
                modulus.lend_sum(terms, last, |head| use_plan(&Plan::new(&mut [head, arcs, rest])))
            }
            Head::Coprime { .. } => {
                let sum = CoprimeSum::new(terms, last);
                let add: &Piece = &|kernels, range, total| total.add(sum.sum(kernels, range));
                let head = Sum::new("coprime", 1..last + 1, COPRIME_COST * last as f64, add);
                use_plan(&Plan::new(&mut [head, arcs, rest]))
            }
            Head::Terms {} => lend_terms(terms, last, |head| use_plan(&Plan::new(&mut [head, arcs, rest]))),
        }
    }

    /// The fastest set for a head by the wheel of 6.
    fn set_for_products(t: f64) -> ArcSet {
        let set = ArcSet::tuned(t);
        if t < LOW_TOP_BELOW { ArcSet { top: set.top.div_ceil(3), ..set } } else { set }
    }

    /// The fastest set whose head is short enough for primes to sum it, if there is one.
    fn set_for_primes(t: f64, tuning: Tuning) -> Option<ArcSet> {
        let longest = if tuning.other_values < VALUES_FOR_LONG_HEAD { SHORT_HEAD } else { LONG_HEAD };
        // The head has N/√(top + ½) terms.
        let (set, ratio) = (ArcSet::tuned(t), rs_length(t) / longest);
        let top = (ratio * ratio + 0.5) as u64;
        (t <= TABLE_HEIGHT && top <= set.top).then_some(ArcSet { top: top.max(1), ..set })
    }
}

impl Formula for Arcs {
    const NAME: &'static str = "arcs";
    // Below, even one arc is too short for its seam. Above, 192 bits do not hold a phase.
    const HEIGHTS: (f64, f64) = (1e9, 1e36);
    const TAKES_OMEGA: bool = false;

    fn choose(point: &Point, tuning: Tuning) -> Self {
        match Self::set_for_primes(point.t, tuning) {
            // Its top is low, so that few of its arcs have the same product.
            Some(set) => Self {
                set,
                by: Sequence::Fraction,
                head: Head::Primes { bound: Bound::best(set.head_end(&point.terms)) },
            },
            None => {
                let head = Head::Coprime { coprime_to: CoprimeSum::MODULUS };
                Self { set: Self::set_for_products(point.t), by: Sequence::Product, head }
            }
        }
    }

    fn is_valid(&self, Point { t, terms }: &Point) -> bool {
        self.set.is_valid(*t)
            && match self.head {
                Head::Primes { bound } => bound.reaches(terms, self.set.head_end(terms)),
                Head::Wheel { modulus: Modulus(wheel) } => wheel.reaches(terms, self.set.head_end(terms)),
                Head::Coprime { coprime_to } => coprime_to == CoprimeSum::MODULUS,
                Head::Terms {} => true,
            }
    }

    fn cost(t: f64) -> f64 {
        let (length, usual) = (rs_length(t), Self::set_for_products(t));
        match Self::set_for_primes(t, Tuning::default()) {
            Some(set) => set.cost(length) + Bound::cost(set.head_length(length)),
            None => usual.cost_by_product(length) + COPRIME_COST * usual.head_length(length),
        }
    }

    fn lend_plan(&self, Point { terms, .. }: &Point, use_plan: UsePlan) -> Result<()> {
        let (set, length) = (self.set, terms.last() as f64);
        match self.by {
            Sequence::Fraction => {
                let add: &Piece =
                    &|kernels, range, total| set.sum(kernels, terms, range).map(|sum| total.add_at(0, &[sum]));
                self.lend_plan_with(
                    Sum::new("arcs", set.coordinates(), set.cost(length), add).cut_by(ARC_CUTTING),
                    terms,
                    use_plan,
                )
            }
            Sequence::Product => {
                let (products, height, pool) = (Products::new(set), DualHeight::new(terms), Pool::default());
                let add: &Piece = &|kernels, range, total| {
                    pool.lend(|memory| products.sum(kernels, &height, range, memory)).map(|sum| total.add_at(0, &[sum]))
                };
                let arcs = Sum::new("products", products.coordinates(), set.cost_by_product(length), add)
                    .cut_by(PRODUCT_CUTTING);
                self.lend_plan_with(arcs, terms, use_plan)
            }
        }
    }

    fn error(&self, point: &Point, z: f64) -> Result<f64> {
        Ok(rounding_error(OTHER_LOOPS, point, z))
    }
}

/// The arcs of the fractions p/q from 1 to `top` with pq ≤ `order`. The RS terms below them are the head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ArcSet {
    #[serde(with = "digits")]
    pub order: u64,
    #[serde(with = "digits")]
    pub top: u64,
}

/// Where one of several pieces starts. The cost is even in ln(p/q).
pub fn boundary(range: Range<u64>, piece: u64, pieces: u64) -> u64 {
    // `libm` gives the same bits on every system, so that parts made apart fit together.
    let boundary = range.start as f64 * libm::pow(range.end as f64 / range.start as f64, piece as f64 / pieces as f64);
    (boundary as u64).clamp(range.start, range.end)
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

    /// What the arc adds to Z between its cuts, with `shift` added to every phase.
    pub fn value(&self, kernels: Kernels, height: &DualHeight, above: Option<&Cut>, below: &Cut, shift: Turns) -> f64 {
        let terms = DualTerms::new(height, self.fraction, self.after, shift);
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
            total += Fixed::new(arc.value(kernels, &height, above.as_ref(), &below, Turns(0)))?;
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
    use crate::methods::products::PlacedArc;
    use crate::{Backend, Wide};
    use hardyz_kernels::internal::{Product, Wheel};

    /// An arc is the sum of the RS terms between its cuts, under their tapers.
    #[test]
    fn single_arcs_at_the_limit_match_the_direct_sum_of_their_terms() {
        let terms = RsTerms::new(Wide::from(10u128.pow(36))).unwrap();
        let (set, height) = (ArcSet::tuned(1e36), DualHeight::new(&terms));
        for percent in [55, 70, 80, 90, 99] {
            let arcs = set.arcs(boundary(set.coordinates(), percent, 100)..set.coordinates().end);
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
                let value = arc.value(kernels, &height, Some(&above), &below, Turns(0));
                approx::assert_abs_diff_eq!(value, expected, epsilon = 2e-13 * size);
            }
        }
    }

    /// The two sequences share the seams and nothing else. Each band of products is summed alone, so that
    /// its error is set against its own size.
    #[test]
    fn arcs_by_product_equal_the_same_arcs_one_at_a_time() {
        for t in [1e15, 3e17, 1e20, 1e24, 1e28, 1e32, 1e36] {
            let (height, set) = (DualHeight::new(&RsTerms::new(t).unwrap()), ArcSet::tuned(t));
            let products = Products::new(set);
            // A product of the first primes has the most arcs, and a low one has the longest.
            let primorial = [223_092_870, 9_699_690, 510_510, 30_030, 2310, 210].into_iter().find(|&pq| pq < set.order);
            for first in [set.order - 5, set.order / 7, set.order / 300 + 1, primorial.unwrap_or(1)] {
                let (range, mut expected, mut squares) = (first..first + 6, 0.0, 0.0);
                let add = |_: &Product, arcs: &[PlacedArc]| {
                    for PlacedArc { arc, above, below, .. } in arcs {
                        expected += arc.value(Kernels::best(), &height, above.as_ref(), below, Turns(0));
                        squares +=
                            4.0 * (above.map_or(rs_length(t), |cut| cut.position as f64) / below.position as f64).ln();
                    }
                    Ok(())
                };
                products.for_each(&height, range.clone(), add).unwrap();
                for kernels in Backend::available().skip(1).map(|backend| Kernels::new(backend).unwrap()) {
                    let found = products.sum(kernels, &height, range.clone(), &mut Default::default()).unwrap();
                    approx::assert_abs_diff_eq!(found.to_f64(), expected, epsilon = 4e-14 * f64::sqrt(squares));
                }
            }
        }
    }

    #[test]
    fn the_products_have_every_arc_once_however_they_are_cut() {
        let height = DualHeight::new(&RsTerms::new(1e20).unwrap());
        for (order, top, length) in [(1, 1, 1), (2, 1, 1), (30, 30, 7), (169, 9, 1), (2500, 1250, 49), (2500, 3, 2500)]
        {
            let (set, mut found) = (ArcSet { order, top }, Vec::new());
            let three = |arc: Arc| [arc.before, arc.fraction, arc.after];
            for first in (1..=order).step_by(length) {
                let list = |_: &Product, arcs: &[PlacedArc]| {
                    for &PlacedArc { arc, logarithm, .. } in arcs {
                        let expected = Wide::from(arc.fraction.p).over(arc.fraction.q).ln();
                        assert!((logarithm - expected).to_f64().abs() < 1e-53);
                        found.push(three(arc));
                    }
                    Ok(())
                };
                Products::new(set).for_each(&height, first..(first + length as u64).min(order + 1), list).unwrap();
            }
            found.sort_by(|[_, a, _], [_, b, _]| (a.p * b.q).cmp(&(b.p * a.q)));
            assert_eq!(found, set.arcs(set.coordinates()).map(three).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_head_is_refused_a_wheel_that_cannot_reach_it() {
        for (t, wheel, is_valid) in [
            (1e14, Wheel::Large, true),
            (1e14, Wheel::Small, false),
            (1e16, Wheel::Large, false),
            (1e9, Wheel::Small, true),
        ] {
            let arcs =
                Arcs { set: ArcSet::tuned(t), by: Sequence::Fraction, head: Head::Wheel { modulus: Modulus(wheel) } };
            assert_eq!(arcs.is_valid(&Point::new(Wide::from(t))), is_valid, "{t:e}, {wheel:?}");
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
