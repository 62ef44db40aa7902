//! The RS sum from the primes, against the same sum taken term by term.

use approx::assert_abs_diff_eq;
use hardyz_kernels::internal::PrimeSplit;
use hardyz_kernels::{Backend, Kernels, RsTerms};

fn by_primes(kernels: Kernels, terms: &RsTerms, last: u64, bound: u64) -> f64 {
    let split = PrimeSplit::new(terms, last, bound).unwrap();
    split.smooth_sum(kernels, terms) + split.large_sum(kernels, terms, split.large())
}

#[test]
fn every_length_and_bound_gives_the_plain_sum() {
    let terms = RsTerms::new(1e13).unwrap();
    // Squares, cubes and fourth powers of primes; 64 and 128 stretches; the ends of pages.
    let lengths = [49, 343, 2401, 64 * 65, 128 * 129, 32768, 65536].into_iter().flat_map(|n| n - 1..=n + 1);
    for last in (1..40u64).chain(lengths) {
        let expected = terms.sum(Kernels::best(), 1..last + 1).unwrap();
        for bound in [last.isqrt(), last.min(last.isqrt() + 1), PrimeSplit::best_bound(last), last.min(8161)] {
            for kernels in Backend::available().map(|backend| Kernels::new(backend).unwrap()) {
                assert_abs_diff_eq!(by_primes(kernels, &terms, last, bound), expected, epsilon = 8e-14);
            }
        }
    }
}

#[test]
fn the_whole_table_gives_the_plain_sum_however_it_is_cut() {
    let (kernels, terms, last) = (Kernels::best(), RsTerms::new(2e16).unwrap(), PrimeSplit::LIMIT);
    let split = PrimeSplit::new(&terms, last, PrimeSplit::best_bound(last)).unwrap();
    let expected = terms.sum(kernels, 1..last + 1).unwrap() - split.smooth_sum(kernels, &terms);
    for cut in [0, 8167, 8168, 32768, last / 64, last / 64 + 1, last / 2, last / 2 + 1, last] {
        let halves = [0..cut, cut..u64::MAX].map(|primes| split.large_sum(kernels, &terms, primes));
        assert_abs_diff_eq!(halves[0] + halves[1], expected, epsilon = 2e-13);
    }
}

#[test]
fn a_split_beyond_its_limits_is_refused() {
    let (terms, limit) = (RsTerms::new(1e12).unwrap(), PrimeSplit::LIMIT);
    for (last, bound) in [(0, 0), (100, 9), (100, 101), (10_000, 8162), (limit + 1, 8161)] {
        assert!(PrimeSplit::new(&terms, last, bound).is_err(), "{last}, {bound}");
    }
    assert!(PrimeSplit::new(&RsTerms::new(2.1e16).unwrap(), 100, 10).is_err());
}
