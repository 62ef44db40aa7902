//! The paper's own loops, against the exact ones. `hardyz validate` sets them against their own reference.

use hardyz_kernels::internal::{Turns, theta_tail};
use hardyz_kernels::{AlphaTerms, Backend, Error, Kernels, RsTerms, Wide};
use std::f64::consts::{PI, TAU};

fn backends() -> impl Iterator<Item = Kernels> {
    Backend::available().map(|backend| Kernels::new(backend).unwrap())
}

/// The exact terms with the phase of (63), which lacks θ's terms in 1/t.
fn exact_rs(t: f64) -> RsTerms {
    RsTerms::new(t).unwrap().shifted(Turns(0) - Wide::from(theta_tail(t) / TAU).to_turns())
}

/// Each length about a vector and about a strip of 32 vectors, for 2, 4 and 8 lanes.
fn lengths() -> impl Iterator<Item = usize> {
    (0..=17).chain([64, 128, 256, 512].into_iter().flat_map(|length| length - 1..=length + 1))
}

#[test]
fn rs_terms_lose_only_the_rounding_of_their_phases() {
    for (t, first) in [(1e3, 1), (123_456.789, 1), (1e8, 3000), (1e11, 100_000), (1e3, (1 << 40) - 513)] {
        let mut exact = vec![0.0; 513];
        exact_rs(t).fill(Kernels::best(), first, &mut exact).unwrap();
        let tolerance = |n: u64| 4e-16 * t * (t * n as f64).ln() * 2.0 / (n as f64).sqrt();
        for (kernels, length) in backends().flat_map(|kernels| lengths().map(move |length| (kernels, length))) {
            let mut terms = vec![f64::NAN; length];
            kernels.paper_rs_terms(t, first, &mut terms).unwrap();
            for ((n, term), exact) in (first..).zip(&terms).zip(&exact) {
                assert!((term - exact).abs() < tolerance(n), "{kernels:?}, t = {t}, n = {n}: {term} and {exact}");
            }
            let sum = kernels.paper_rs_sum(t, first..first + length as u64).unwrap();
            assert!((sum - terms.iter().sum::<f64>()).abs() < 2e-14, "{kernels:?}, t = {t}, {length} terms");
        }
    }
}

#[test]
fn alpha_terms_lose_only_the_rounding_of_their_phases() {
    for t in [1e3, 123_456.789, 1e8, 1e11] {
        let (fold, mut exact) = ((8.0 * t / PI).sqrt(), vec![0.0; 513]);
        let first = (fold as u64 + 2) | 1;
        AlphaTerms::new(t).unwrap().as_published().fill(Kernels::best(), first, &mut exact).unwrap();
        let tolerance =
            |alpha: f64| 1e-15 * t * (alpha / fold).powi(2) * 8f64.sqrt() / (alpha * alpha - fold * fold).powf(0.25);
        for (kernels, length) in backends().flat_map(|kernels| lengths().map(move |length| (kernels, length))) {
            let mut terms = vec![f64::NAN; length];
            kernels.paper_alpha_terms(t, first, &mut terms).unwrap();
            for ((alpha, term), exact) in (first..).step_by(2).zip(&terms).zip(&exact) {
                assert!(
                    (term - exact).abs() < tolerance(alpha as f64),
                    "{kernels:?}, t = {t}, α = {alpha}: {term} and {exact}"
                );
            }
            let sum = kernels.paper_alpha_sum(t, first - 1..first + 2 * length as u64).unwrap();
            assert!((sum - terms.iter().sum::<f64>()).abs() < 2e-14, "{kernels:?}, t = {t}, {length} terms");
        }
    }
}

#[test]
fn alpha_terms_start_beyond_the_transition_zone() {
    // α = 1001 lies this many t^(-1/6) above a.
    for (distance, counts) in [(-0.5, false), (0.0, false), (0.99, false), (1.01, true)] {
        let t = PI / 8.0 * (1001.0 - distance * (PI / 8.0 * 1001.0 * 1001.0f64).powf(-1.0 / 6.0)).powi(2);
        for kernels in backends() {
            let mut terms = [f64::NAN; 3];
            kernels.paper_alpha_terms(t, 999, &mut terms).unwrap();
            assert_eq!(terms.map(|term| term.abs() > 0.0), [false, counts, true], "{kernels:?} at {distance}");
            assert!((kernels.paper_alpha_sum(t, 0..1004).unwrap() - terms[1] - terms[2]).abs() < 1e-15);
        }
    }
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn bad_arguments_are_refused_and_the_limits_give_numbers() {
    for kernels in backends() {
        for sum in [Kernels::paper_rs_sum, Kernels::paper_alpha_sum] {
            for t in [f64::NAN, f64::INFINITY, -1e6, 999.9, 1.01e14] {
                assert!(matches!(sum(kernels, t, 1..5), Err(Error::PaperHeight(_))));
            }
            for range in [5..4, 1..(1 << 40) + 1] {
                assert!(matches!(sum(kernels, 1e6, range), Err(Error::Range(_))));
            }
            for t in [1e3, 1e14] {
                assert!(sum(kernels, t, (1 << 40) - 100..1 << 40).unwrap().abs() < 1e-3);
            }
        }
        assert!(kernels.paper_rs_sum(1e6, 0..5).is_err() && kernels.paper_rs_terms(1e6, u64::MAX, &mut [0.0]).is_err());
        assert!(kernels.paper_alpha_terms(1e6, 2000, &mut [0.0]).is_err());
    }
}
