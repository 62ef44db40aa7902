//! The raw loops inside a host that has changed the floating-point mode, or that gives them little stack.

use hardyz_kernels::internal::{Wheel, as_host_with_mode, theta_turns};
use hardyz_kernels::{AlphaTerms, Backend, Kernels, RsTerms, Wide};
use std::hint::black_box;

/// The stack that the crate's documentation says is enough.
const STACK: usize = 64 << 10;

/// The bits of a result from each public entry that computes with doubles, on each backend. This
/// function does no arithmetic in doubles itself.
fn results() -> Vec<u64> {
    let mut values = Vec::new();
    let third = black_box(Wide::ONE) / Wide::from(3u64);
    for wide in [third, -third, third.scaled(-1060), third.scaled(1030), Wide::from(black_box(-5e-324))] {
        values.extend([wide.to_f64(), wide.to_pair().1]);
    }
    let thetas = [3.0, 14.0, 1e12].map(|t| theta_turns(Wide::from(black_box(t))));
    let mut integers: Vec<_> = thetas.iter().chain([&third]).flat_map(|wide| wide.to_digits().0).collect();
    for (backend, t) in Backend::available().flat_map(|backend| [1e4, 1e12, 1e20].map(|t| (backend, black_box(t)))) {
        let (kernels, rs, alpha) =
            (Kernels::new(backend).unwrap(), RsTerms::new(t).unwrap(), AlphaTerms::new(t).unwrap());
        let (last, first) = (rs.last(), alpha.first());
        integers.extend([last, first, alpha.as_published().first(), alpha.fold().to_digits().0[0]]);
        let mut terms = [0.0; 300];
        // Between them these ranges reach every loop.
        for (n, a) in [(1, first), (last, first + 2 * last)] {
            values.extend([rs.sum(kernels, n..n + 300), alpha.sum(kernels, a..a + 600)].map(Result::unwrap));
            rs.fill(kernels, n, &mut terms).unwrap();
            values.extend(terms);
            alpha.fill(kernels, a, &mut terms).unwrap();
            values.extend(terms);
        }
        if Wheel::Large.reaches(&rs, 5000) {
            values.push(Wheel::Large.sum(kernels, &rs, 5000, 1..5001).unwrap());
            values.extend(
                [kernels.paper_rs_sum(t, 1..300), kernels.paper_alpha_sum(t, 0..first + 600)].map(Result::unwrap),
            );
            kernels.paper_rs_terms(t, 1, &mut terms).unwrap();
            values.extend(terms);
            kernels.paper_alpha_terms(t, first, &mut terms).unwrap();
            values.extend(terms);
        }
    }
    integers.extend(values.into_iter().map(f64::to_bits));
    integers
}

#[test]
fn every_mode_gives_the_same_bits_and_is_left_as_it_was() {
    let expected = results();
    for (rounding, flush_to_zero) in (0..4).flat_map(|rounding| [(rounding, false), (rounding, true)]) {
        let (found, mode_is_kept) = as_host_with_mode(rounding, flush_to_zero, results);
        assert!(found == expected && mode_is_kept, "rounding {rounding}, flush to zero {flush_to_zero}");
    }
}

/// A page of the shared table is filled once, by whoever comes first. No other test here reads these pages.
#[test]
fn a_cold_table_is_filled_rightly_in_every_mode() {
    let terms = RsTerms::new(1e12).unwrap();
    for mode in 0..8 {
        let range = (10 + mode) * 4096..(11 + mode) * 4096;
        let sum = |kernels: Kernels| terms.sum(kernels, range.clone()).unwrap();
        let (cold, mode_is_kept) = as_host_with_mode(mode as u8 / 2, mode % 2 == 1, || sum(Kernels::best()));
        assert!(mode_is_kept && cold == sum(Kernels::best()));
        approx::assert_abs_diff_eq!(cold, sum(Kernels::new(Backend::Scalar).unwrap()), epsilon = 5e-15);
    }
}

/// Several threads race for the same cold pages, so that some find them half filled.
#[test]
fn a_small_stack_is_enough() {
    let work = || {
        let cold = RsTerms::new(1e12).unwrap().sum(Kernels::best(), 20 * 4096..30 * 4096).unwrap();
        (cold, results())
    };
    let threads = [(); 4].map(|()| std::thread::Builder::new().stack_size(STACK).spawn(work).unwrap());
    let found = threads.map(|thread| thread.join().unwrap());
    assert!(found.iter().all(|found| *found == work()));
}
