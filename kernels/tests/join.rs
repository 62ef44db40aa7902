//! The join integral, which must make the hybrid's value the same for every cut.

use hardyz_kernels::internal::Join;
use hardyz_kernels::{AlphaTerms, Backend, Kernels, RsTerms};

/// The values of Z are FLINT's.
#[test]
fn the_join_makes_the_hybrid_exact_at_any_cut() {
    for (t, z) in [(1e8, 3.645_407_868_093_673), (1e12, 4.308_833_354_808_419)] {
        let terms = RsTerms::new(t).unwrap();
        let alphas = AlphaTerms::beside(&terms);
        for kernels in Backend::available().skip(usize::from(t > 1e8)).map(|backend| Kernels::new(backend).unwrap()) {
            for last in [terms.last() / 2, terms.last() * 7 / 10, *Join::cuts(&terms).end()] {
                let join = Join::new(&terms, last);
                let sums = terms.sum(kernels, 1..last + 1).unwrap()
                    + alphas.sum(kernels, alphas.first()..join.last_alpha() + 1).unwrap();
                approx::assert_abs_diff_eq!(sums - join.value(kernels), z, epsilon = 3e-13);
            }
        }
    }
}
