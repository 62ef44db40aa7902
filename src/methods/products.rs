//! The arcs of a set, taken by their product pq, so that those of one product share a wave.

use super::arc_set::{Arc, ArcSet};
use super::farey;
use crate::run::{Cutting, Fixed};
use crate::{Kernels, Result};
use hardyz_kernels::Wide;
use hardyz_kernels::internal::{
    ArcSum, Components, Cut, DualHeight, DualTerms, Fraction, Product, ProductAdder, WaveMemory,
};
use std::ops::Range;

/// The most distinct primes in a product. The first ten multiply to 6.5e9, and no valid order reaches that.
const MOST_PRIMES: usize = 9;
/// The share of the time that is the same for each product: its set-up, and that of its arcs. The rest
/// goes to the terms, whose number falls as 1/√(pq). It is from a profile at 1e24.
const SET_UP_SHARE: f64 = 0.3;
/// Pieces of about equal cost.
pub const PRODUCT_CUTTING: Cutting = Cutting { length_factor: 1.0, granule: 1, piece_start };

/// Where one of several pieces starts. The products up to a share y² of the order cost s·y² + (1 − s)·y.
fn piece_start(range: Range<u64>, piece: u64, pieces: u64) -> u64 {
    let (share, half) = (piece as f64 / pieces as f64, 0.5 * (1.0 - SET_UP_SHARE));
    let y = share / (half + (half * half + SET_UP_SHARE * share).sqrt());
    (range.start + ((range.end - range.start) as f64 * (y * y)) as u64).min(range.end)
}

/// An arc, with what is the same for it at every height of a window.
#[derive(Clone, Copy)]
pub struct PlacedArc {
    pub arc: Arc,
    /// ln(p/q).
    pub logarithm: Wide,
    /// Its two cuts. The arc 1/1 has none above.
    pub above: Option<Cut>,
    pub below: Cut,
}

impl PlacedArc {
    /// Its dual terms, given its product.
    #[inline]
    pub fn terms<'a>(&self, product: &Product<'a>) -> DualTerms<'a> {
        DualTerms::of_product(product, self.arc.fraction, self.arc.after, self.logarithm)
    }

    /// The sum of those terms between its cuts, with the seams in it and the terms still to add.
    #[inline]
    pub fn start_sum<'a>(&self, kernels: Kernels, terms: DualTerms<'a>) -> ArcSum<'a> {
        let mut seams = [0.0; 2];
        let mut count = |cut: &Cut| {
            let (count, parts) = cut.complex_corrections(kernels, &terms);
            seams.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part.iter().sum::<f64>());
            count
        };
        let counts = [self.above.as_ref().map_or(0, &mut count), count(&self.below)];
        ArcSum::new(terms, counts, seams)
    }
}

/// Lists the arcs of any range of products.
pub struct Products {
    set: ArcSet,
    /// The primes up to the greatest product's square root, each with its logarithm.
    primes: Vec<(u32, Wide)>,
}

/// The primes of one product that the sieve has found, by their places in the list.
#[derive(Clone, Copy, Default)]
struct Factors {
    count: u16,
    places: [u16; MOST_PRIMES],
}

impl Products {
    pub fn new(set: ArcSet) -> Self {
        Self::up_to(set, set.order)
    }

    /// For the products up to this one only.
    pub fn up_to(set: ArcSet, greatest: u64) -> Self {
        let (mut is_composite, mut primes) = (vec![false; greatest.isqrt() as usize + 1], Vec::new());
        for n in 2..is_composite.len() {
            if !is_composite[n] {
                is_composite.iter_mut().step_by(n).for_each(|multiple| *multiple = true);
                primes.push((n as u32, Wide::from(n as u64).ln()));
            }
        }
        Self { set, primes }
    }

    /// Every product of the set.
    pub fn coordinates(&self) -> Range<u64> {
        1..self.set.order + 1
    }

    fn sieve(&self, range: Range<u64>) -> Vec<Factors> {
        let mut sieved = vec![Factors::default(); (range.end - range.start) as usize];
        let needed = self.primes.iter().take_while(|&&(prime, _)| u64::from(prime).pow(2) < range.end);
        for (place, &(prime, _)) in needed.enumerate() {
            let first = range.start.next_multiple_of(prime.into()) - range.start;
            for factors in sieved.iter_mut().skip(first as usize).step_by(prime as usize) {
                factors.places[usize::from(factors.count)] = place as u16;
                factors.count += 1;
            }
        }
        sieved
    }

    /// Lists each q ≤ √pq that is coprime to pq/q, with its logarithm. Returns ln pq.
    fn denominators(&self, pq: u64, factors: &Factors, list: &mut Vec<(u64, Wide)>) -> Wide {
        list.clear();
        list.push((1, Wide::ZERO));
        let (mut rest, mut whole) = (pq as u32, Wide::ZERO);
        for &place in &factors.places[..factors.count.into()] {
            // A prime's whole power goes to p or to q.
            let ((prime, unit), mut power, mut logarithm) = (self.primes[usize::from(place)], 1, Wide::ZERO);
            while rest.is_multiple_of(prime) {
                (rest, power, logarithm) = (rest / prime, power * u64::from(prime), logarithm + unit);
            }
            whole = whole + logarithm;
            for index in 0..list.len() {
                let (q, its_logarithm) = list[index];
                list.extend(((q * power).pow(2) <= pq).then(|| (q * power, its_logarithm + logarithm)));
            }
        }
        // What is left is a prime above the root, and so belongs to p.
        if rest > 1 { whole + Wide::from(u64::from(rest)).ln() } else { whole }
    }

    /// Calls `visit` with each product in a range that has arcs, and with those. Their cuts are placed for `height`.
    pub fn for_each<'a>(
        &self,
        height: &'a DualHeight,
        range: Range<u64>,
        mut visit: impl FnMut(&Product<'a>, &[PlacedArc]) -> Result<()>,
    ) -> Result<()> {
        let (ArcSet { order, top }, mut denominators, mut arcs) = (self.set, Vec::new(), Vec::new());
        let cut = |left, right| Cut::new(height, left, right);
        for (pq, factors) in range.clone().zip(self.sieve(range)) {
            let whole = self.denominators(pq, &factors, &mut denominators);
            arcs.clear();
            arcs.extend(denominators.iter().filter(|&&(q, _)| pq <= top.saturating_mul(q * q)).map(
                |&(q, logarithm)| {
                    let fraction = Fraction { p: pq / q, q };
                    let [before, after] = farey::neighbours(order, top, fraction);
                    let arc = Arc { before, fraction, after };
                    PlacedArc {
                        arc,
                        logarithm: whole - logarithm.scaled(1),
                        above: (!arc.is_first()).then(|| cut(before, fraction)),
                        below: cut(fraction, after),
                    }
                },
            ));
            if !arcs.is_empty() {
                visit(&Product::new(height, pq), &arcs)?;
            }
        }
        Ok(())
    }

    /// The sum of the arcs of some products. Each arc joins the fixed point alone, so the ranges do not affect the bits.
    pub fn sum(
        &self,
        kernels: Kernels,
        height: &DualHeight,
        range: Range<u64>,
        memory: &mut WaveMemory,
    ) -> Result<Fixed> {
        let (mut total, adder, mut sums) =
            (Fixed::ZERO, ProductAdder { kernels, components: Components::Real }, Vec::new());
        self.for_each(height, range, |product, arcs| {
            sums.clear();
            sums.extend(arcs.iter().map(|arc| arc.start_sum(kernels, arc.terms(product))));
            adder.add(&mut sums, 1, 0..u64::MAX, memory);
            sums.iter().try_for_each(|arc| Fixed::new(arc.sum[0]).map(|value| total += value))
        })?;
        Ok(total)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::rs_length;
    use crate::{Backend, RsTerms};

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
                        expected += arc.value(Kernels::best(), &height, above.as_ref(), below);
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
}
