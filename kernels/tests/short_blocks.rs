//! The short-block loop on every backend that this CPU runs, against the scalar reference.

use hardyz_kernels::internal::{DualHeight, DualLoop, DualTerms, Fraction, Sides, Turns};
use hardyz_kernels::{AlphaTerms, Backend, Kernels, RsTerms};
use std::ops::Range;

/// The terms that a set of blocks gains with each step, and the most that it has.
const GRANULE: u64 = 32;
const LONGEST_SET: u64 = 4096;

/// A fraction, one of its neighbours, and the sides to sum.
type Arc = (Fraction, Fraction, Sides);
const ALPHAS: Arc = (Fraction { p: 1, q: 1 }, Fraction { p: 2, q: 1 }, Sides::Below);
const BOTH_SIDES: Arc = (Fraction { p: 7, q: 3 }, Fraction { p: 5, q: 2 }, Sides::Both);
const HIGH_ORDER: Arc = (Fraction { p: 1001, q: 500 }, Fraction { p: 2, q: 1 }, Sides::Above);

fn vectors() -> impl Iterator<Item = Kernels> {
    Backend::available().skip(1).map(|backend| Kernels::new(backend).unwrap())
}

/// An arc's terms from 0 on, with the reference's value and the envelope of each.
struct Checker<'a> {
    terms: DualTerms<'a>,
    sides: Sides,
    expected: Vec<f64>,
    sizes: Vec<f64>,
}

impl<'a> Checker<'a> {
    fn new(height: &'a DualHeight, (fraction, neighbour, sides): Arc, end: u64) -> Self {
        let terms = DualTerms::new(height, fraction, neighbour, Turns::ratio(3, 7));
        let mut expected = vec![0.0; end as usize];
        terms.run(Kernels::new(Backend::Scalar).unwrap(), 0..end, sides, true, Some(&mut expected));
        // The errors of the two sides are independent.
        let factor = if sides == Sides::Both { std::f64::consts::SQRT_2 } else { 1.0 };
        Self { terms, sides, expected, sizes: (0..end).map(|i| factor * terms.envelope(i)).collect() }
    }

    /// The part of a range that short blocks take.
    fn in_blocks(&self, range: Range<u64>) -> Option<Range<u64>> {
        let list = self.terms.loops(Kernels::best(), range, self.sides, true);
        list.iter().find(|&(_, kind)| kind == DualLoop::ShortBlock).map(|(range, _)| range)
    }

    /// Checks each term and their sum, and returns the greatest typical error of a term on any backend.
    fn check(&self, range: Range<u64>) -> f64 {
        let places = range.start as usize..range.end as usize;
        let (expected, sizes) = (&self.expected[places.clone()], &self.sizes[places]);
        let typical_error = |kernels: Kernels| {
            let mut found = vec![f64::NAN; expected.len()];
            self.terms.run(kernels, range.clone(), self.sides, true, Some(&mut found));
            let errors: Vec<_> = (0..found.len()).map(|i| (found[i] - expected[i]).abs() / sizes[i]).collect();
            assert!(errors.iter().all(|&error| error < 1e-13), "{kernels:?}, the terms {range:?}");
            let error = self.terms.run(kernels, range.clone(), self.sides, true, None) - expected.iter().sum::<f64>();
            assert!(error.abs() < 5e-14 * root_sum_square(sizes), "{kernels:?}, the sum of {range:?}: {error:e}");
            root_sum_square(&errors) / (errors.len() as f64).sqrt()
        };
        vectors().map(typical_error).fold(0.0, f64::max)
    }
}

fn root_sum_square(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum::<f64>().sqrt()
}

fn height(t: f64) -> DualHeight {
    DualHeight::new(&RsTerms::new(t).unwrap())
}

/// The error estimates assume this. At the least heights, the blocks run to the end of the series of (72).
#[test]
fn a_typical_term_errs_by_under_7e_15() {
    let alphas = [1e6, 1e8, 1e11, 1e14, 1e24].map(|t| (t, ALPHAS));
    for (t, arc) in alphas.into_iter().chain([(1e6, BOTH_SIDES), (1e16, BOTH_SIDES), (1e24, HIGH_ORDER)]) {
        let height = height(t);
        let checker = Checker::new(&height, arc, 30_000);
        let typical = checker.check(checker.in_blocks(0..30_000).unwrap());
        assert!(typical < 7e-15, "t = {t:e}, {arc:?}: {typical:e}");
    }
}

#[test]
fn a_range_may_start_or_end_beside_any_change_of_degree() {
    for (t, arc, end) in [(1e7, ALPHAS, 1200), (1e12, ALPHAS, 49_000), (1e14, BOTH_SIDES, 30_000)] {
        let height = height(t);
        let checker = Checker::new(&height, arc, end + 2 * LONGEST_SET);
        let whole = checker.in_blocks(0..end).unwrap();
        let changes = checker.terms.boundaries(end).into_iter().map(|(i, _)| i).filter(|i| whole.contains(i));
        for i in changes.chain([whole.start, whole.end]).flat_map(|i| i - 1..=i + 1) {
            // Whole granules, so that the blocks start at the range's own start.
            checker.check(i..i + LONGEST_SET);
            checker.check(i.saturating_sub(8 * GRANULE)..i);
        }
    }
}

#[test]
fn every_length_about_a_granule_and_a_set() {
    let (height, first) = (height(1e11), 40_000);
    let checker = Checker::new(&height, ALPHAS, first + 3 * LONGEST_SET);
    let granules = (1..12).chain([127, 128, 129, 256]);
    for count in granules.flat_map(|granules| granules * GRANULE - 1..=granules * GRANULE + 1) {
        let expected = (count >= 6 * GRANULE).then_some(first + count % GRANULE..first + count);
        assert_eq!(checker.in_blocks(first..first + count), expected);
        checker.check(first..first + count);
    }
}

/// The scalar loops would give the same values, so only the list shows that the fast one runs.
#[test]
fn the_public_sums_use_short_blocks_from_within_128_terms_of_the_fold() {
    for t in [1e8, 1e11, 1e14] {
        let exact = AlphaTerms::new(t).unwrap();
        for terms in [exact, exact.as_published()] {
            let range = terms.first()..terms.first() + 2000;
            let (blocks, kind) = terms.loops(Kernels::best(), range.clone()).iter().last().unwrap();
            assert!(kind == DualLoop::ShortBlock && blocks.start < 128, "t = {t:e}: {kind:?} has {blocks:?}");
            let expected = terms.sum(Kernels::new(Backend::Scalar).unwrap(), range.clone()).unwrap();
            assert!((terms.sum(Kernels::best(), range).unwrap() - expected).abs() < 3e-14);
        }
    }
}

/// Half a turn on each phase negates the true sum, and would leave a bias of the cosine as it is.
#[test]
fn the_sum_has_no_bias() {
    let (height, (fraction, neighbour, sides)) = (height(1e12), ALPHAS);
    for kernels in vectors() {
        let shifted = [0, 2].map(|quarters| DualTerms::new(&height, fraction, neighbour, Turns::QUARTER * quarters));
        let sums = shifted.map(|terms| terms.run(kernels, 1000..49_000, sides, true, None));
        assert!((sums[0] + sums[1]).abs() < 2e-14, "{kernels:?}: {sums:?}");
    }
}
