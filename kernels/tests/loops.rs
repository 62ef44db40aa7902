//! Every backend that this CPU runs, against mpmath and against the scalar reference.

use approx::assert_abs_diff_eq;
use hardyz_kernels::internal::{Cut, DualHeight, DualTerms, Fraction, RsLoop, Sides, Turns, Wheel};
use hardyz_kernels::{AlphaTerms, Backend, Error, Kernels, RsTerms, Wide};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::ops::Range;

fn vectors() -> impl Iterator<Item = Kernels> {
    Backend::available().skip(1).map(|backend| Kernels::new(backend).unwrap())
}

fn scalar() -> Kernels {
    Kernels::new(Backend::Scalar).unwrap()
}

/// `run` gives the sum, or fills the terms. Each is compared on its own, against the largest term.
fn compare(count: u64, what: &str, run: impl Fn(Kernels, Option<&mut [f64]>) -> f64) {
    let mut expected = vec![0.0; count as usize];
    run(scalar(), Some(&mut expected));
    let (sum, size) = (run(scalar(), None), expected.iter().fold(1e-300, |size, term| term.abs().max(size)));
    for kernels in vectors() {
        let mut terms = vec![f64::NAN; expected.len()];
        run(kernels, Some(&mut terms));
        for (i, (term, expected)) in terms.iter().zip(&expected).enumerate() {
            assert!((term - expected).abs() <= 1e-13 * size, "{kernels:?}, {what}, term {i}: {term} and {expected}");
        }
        assert!((run(kernels, None) - sum).abs() <= 1e-13 * size * (count as f64).sqrt(), "{kernels:?}, {what}");
    }
}

fn compare_rs(t: f64, first: u64, count: u64) {
    let terms = RsTerms::new(t).unwrap();
    compare(count, &format!("t = {t:e}, {count} from n = {first}"), |kernels, out| match out {
        Some(out) => terms.fill(kernels, first, out).map(|()| 0.0).unwrap(),
        None => terms.sum(kernels, first..first + count).unwrap(),
    });
}

fn compare_dual(terms: &DualTerms, sides: Sides, first: u64, count: u64) {
    let what = format!("{count} from m = {} + 2·{first}, {sides:?}", terms.origin());
    compare(count, &what, |kernels, out| terms.run(kernels, first..first + count, sides, true, out));
}

#[test]
fn dispatch_matches_the_cpu() {
    // CI names the backend that each emulated CPU must get.
    if let Ok(expected) = std::env::var("HARDYZ_EXPECT_BACKEND") {
        assert_eq!(Backend::best().name(), expected);
    }
    assert_eq!(Some(Kernels::best().backend()), Backend::available().last());
    for &backend in Backend::ALL {
        assert_eq!(backend.name().parse(), Ok(backend));
        match Kernels::new(backend) {
            Ok(kernels) => assert_eq!(kernels.backend(), backend),
            Err(error) => assert!(error.to_string().contains("it has scalar, portable")),
        }
    }
    assert!(!Backend::Neon.is_available() || !Backend::Avx2.is_available());
}

#[test]
fn single_terms_match_mpmath() {
    let file = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/data/reference.tsv")).unwrap();
    let rows: Vec<Vec<_>> =
        file.lines().filter(|row| row.contains("-term")).map(|row| row.split('\t').collect()).collect();
    assert!(rows.len() > 80);
    for row in rows {
        let t = 10u128.pow(row[1][2..].parse().unwrap());
        let (index, expected): (u64, f64) = (row[2].parse().unwrap(), row[3].parse().unwrap());
        for kernels in vectors().chain([scalar()]) {
            // In the company of others, so that a block is used where it can be.
            let mut terms = [0.0; 300];
            match row[0] {
                "rs-term" => RsTerms::new(t).unwrap().fill(kernels, index, &mut terms),
                _ => AlphaTerms::new(t).unwrap().fill(kernels, index, &mut terms),
            }
            .unwrap();
            let size = terms.iter().fold(0.0, |size, term| term.abs().max(size));
            // The reference has no polynomial or block to excuse it.
            let tolerance = if kernels.backend() == Backend::Scalar { 2e-14 } else { 1e-13 };
            assert!((terms[0] - expected).abs() <= tolerance * size, "{kernels:?} gives {} for {row:?}", terms[0]);
        }
    }
}

#[test]
fn a_sum_lists_its_loops() {
    let list = |t: f64, kernels: Kernels, range: Range<u64>| -> Vec<_> {
        RsTerms::new(t).unwrap().loops(kernels, range).iter().collect()
    };
    assert_eq!(list(1e12, scalar(), 5..900), [(5..900, RsLoop::Reference)]);
    for kernels in vectors() {
        assert_eq!(list(1e12, kernels, 5..900), [(5..900, RsLoop::Table)]);
        assert_eq!(list(1e12, kernels, 900..900), []);
        // Two doubles no longer hold a phase here, and the first terms are too rough for a block.
        let [(few, RsLoop::Fallback), (rest, RsLoop::Block)] = &list(1e24, kernels, 1..1_000_000)[..] else {
            panic!("{kernels:?} must start in scalar code, and go on in blocks");
        };
        assert_eq!((few.start, few.end, rest.end), (1, rest.start, 1_000_000));
    }
}

#[test]
fn every_length_about_a_vector_a_pack_and_a_chunk() {
    let height = DualHeight::new(&RsTerms::new(1e20).unwrap());
    let dual = DualTerms::new(&height, Fraction { p: 7, q: 3 }, Fraction { p: 5, q: 2 }, Turns(0));
    for count in (0..=34).chain([64, 128, 256, 512, 1024].into_iter().flat_map(|count| count - 1..=count + 1)) {
        compare_rs(1e10, 4090, count);
        compare_rs(1e16, 30_000_000, count);
        compare_dual(&dual, Sides::Both, 500, count);
    }
}

#[test]
fn every_change_of_loop_or_shape() {
    for t in [1e13, 1e36] {
        let terms = RsTerms::new(t).unwrap();
        let height = DualHeight::new(&terms);
        let dual = DualTerms::new(&height, Fraction { p: 1, q: 1 }, Fraction { p: 2, q: 1 }, Turns(0));
        let around = |(at, steps): (u64, u64)| [(at.max(41) - 40, 80), (at + 1, 80), (at, 2 * steps + 1)];
        terms.boundaries().into_iter().flat_map(around).for_each(|(first, count)| compare_rs(t, first, count));
        for (first, count) in dual.boundaries(terms.last()).into_iter().flat_map(around) {
            compare_dual(&dual, Sides::Below, first, count);
        }
    }
}

/// The sum takes other paths than the single terms: whole chunks, then a part of one, then odd lanes.
#[test]
fn each_shape_sums_every_length_about_a_period_a_chunk_and_a_schedule() {
    let terms = RsTerms::new(1e20).unwrap();
    let boundaries = terms.boundaries();
    assert_eq!(boundaries.len(), 10, "the table and nine shapes");
    for &(first, _) in &boundaries[1..] {
        let mut expected = vec![0.0; 8 * 16 * 128 + 1];
        terms.fill(scalar(), first, &mut expected).unwrap();
        let chunks = [32, 64, 80, 88, 112, 120, 128];
        let steps = [4, 16].into_iter().chain([1, 8, 16].into_iter().flat_map(|n| chunks.map(|chunk| n * chunk)));
        let counts = steps.flat_map(|steps| [2, 4, 8].map(|lanes| lanes * steps)).flat_map(|n| n - 1..=n + 1);
        for (count, kernels) in counts.flat_map(|count| vectors().map(move |kernels| (count, kernels))) {
            let error =
                terms.sum(kernels, first..first + count as u64).unwrap() - expected[..count].iter().sum::<f64>();
            assert!(error.abs() <= 2e-13 * (count as f64 / first as f64).sqrt(), "{kernels:?}, {count} from {first}");
        }
    }
}

/// The error estimates assume that a term errs by about 1e-14 of its amplitude, not just by less than 1e-13.
#[test]
fn a_whole_block_of_each_shape_has_a_small_typical_error() {
    let terms = RsTerms::new(1e16).unwrap();
    for &(first, steps) in &terms.boundaries()[1..] {
        let mut found = vec![0.0; 8 * steps as usize];
        for kernels in vectors() {
            terms.fill(kernels, first, &mut found).unwrap();
            let samples = (first..).zip(&found).step_by((found.len() / 1000) | 1);
            let squares: Vec<_> = samples.map(|(n, term)| (term - terms.term(n)).powi(2) * n as f64 / 4.0).collect();
            let typical = (squares.iter().sum::<f64>() / squares.len() as f64).sqrt();
            assert!(typical < 2e-14, "{kernels:?} errs by {typical:e} from {first}");
        }
    }
}

#[test]
fn random_runs() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
    for _ in 0..40 {
        let t = 10f64.powf(random.random_range(3.0..36.0));
        let terms = RsTerms::new(t).unwrap();
        let first = (terms.last() as f64).powf(random.random()) as u64;
        compare_rs(t, first, 500);
        let (height, q) = (DualHeight::new(&terms), if t < 1e12 { 1 } else { random.random_range(1..6) });
        let dual = DualTerms::new(&height, Fraction { p: q + 1, q }, Fraction { p: 1, q: 1 }, Turns(0));
        compare_dual(&dual, [Sides::Below, Sides::Above, Sides::Both][random.random_range(0..3)], first, 500);
    }
}

#[test]
fn seams_match_the_reference() {
    for (t, left, right) in
        [(1e10, (1, 1), (2, 1)), (1e20, (101, 50), (99, 49)), (1e36, (30_001, 30_000), (30_000, 29_999))]
    {
        let height = DualHeight::new(&RsTerms::new(t).unwrap());
        let [left, right] = [left, right].map(|(p, q)| Fraction { p, q });
        let cut = Cut::new(&height, left, right);
        for (fraction, neighbour) in [(left, right), (right, left)] {
            let terms = DualTerms::new(&height, fraction, neighbour, Turns(0));
            let (count, expected) = cut.corrections(scalar(), &terms);
            for kernels in vectors() {
                let (found, corrections) = cut.corrections(kernels, &terms);
                assert_eq!(found, count);
                assert_abs_diff_eq!(corrections[..], expected[..], epsilon = 2e-14 * terms.envelope(count));
            }
        }
    }
}

#[test]
fn a_wheel_gives_the_plain_sum() {
    let terms = RsTerms::new(1e10).unwrap();
    for last in [1, 23, 24, 25, 2519, 2520, 2521, 4095, 4096, 4097, 9000] {
        let expected = terms.sum(scalar(), 1..last + 1).unwrap();
        for (kernels, wheel) in vectors().chain([scalar()]).flat_map(|k| [(k, Wheel::Small), (k, Wheel::Large)]) {
            let halves = [1..last / 2 + 1, last / 2 + 1..last + 1]
                .map(|spokes| wheel.sum(kernels, &terms, last, spokes).unwrap());
            assert_abs_diff_eq!(halves[0] + halves[1], expected, epsilon = 1e-13);
        }
    }
}

/// The stretches of a wheel share packs, and a range may start and end anywhere among them.
#[test]
fn a_wheel_may_be_cut_at_any_spoke() {
    let (terms, last) = (RsTerms::new(1e10).unwrap(), 5000);
    for wheel in [Wheel::Small, Wheel::Large] {
        let mut expected = 0.0;
        for cut in 1..400 {
            expected += wheel.sum(scalar(), &terms, last, cut..cut + 1).unwrap();
            for kernels in vectors() {
                let [below, above] =
                    [1..cut + 1, cut + 1..last + 9].map(|spokes| wheel.sum(kernels, &terms, last, spokes).unwrap());
                assert_abs_diff_eq!(below, expected, epsilon = 1e-13);
                assert_abs_diff_eq!(below + above, terms.sum(kernels, 1..last + 1).unwrap(), epsilon = 1e-13);
            }
        }
        assert_eq!(wheel.sum(Kernels::best(), &terms, last, last + 1..last + 5), Ok(0.0));
    }
}

/// A bias of 1e-17 in each cosine would show here, and would spoil Z at great heights.
#[test]
fn the_cosines_have_no_bias() {
    let (terms, range) = (RsTerms::new(1e18).unwrap(), 100_000_000..100_400_000);
    for kernels in vectors().chain([scalar()]) {
        // Half a turn on each phase negates the true sum, and leaves a bias as it is.
        let sums = [terms, terms.shifted(Turns::QUARTER * 2)].map(|terms| terms.sum(kernels, range.clone()).unwrap());
        assert!((sums[0] + sums[1]).abs() < 2e-15, "{kernels:?}: {sums:?}");
    }
}

#[test]
fn each_shape_takes_out_the_mean_of_its_squared_cosines() {
    let terms = RsTerms::new(1e16).unwrap();
    for &(first, steps) in &terms.boundaries()[1..] {
        let range = first..first + 32 * steps;
        let size = 2.0 * (range.end as f64 / first as f64).ln().sqrt();
        for kernels in vectors() {
            let sums =
                [terms, terms.shifted(Turns::QUARTER * 2)].map(|terms| terms.sum(kernels, range.clone()).unwrap());
            assert!((sums[0] + sums[1]).abs() < 3e-14 * size, "{kernels:?} from {first}: {sums:?}");
        }
    }
}

#[test]
fn terms_below_the_fold_vanish() {
    let (terms, mut filled) = (AlphaTerms::new(1e12).unwrap(), [1.0; 4]);
    terms.fill(Kernels::best(), terms.first() - 6, &mut filled).unwrap();
    assert_eq!(filled[..3], [0.0; 3]);
    assert_eq!(terms.sum(Kernels::best(), 0..terms.first() + 1), Ok(filled[3]));
}

#[test]
fn bad_arguments_are_refused() {
    for t in [f64::NAN, f64::INFINITY, -1e6, 999.9, 1.1e36] {
        assert!(matches!(RsTerms::new(t), Err(Error::Height(_))));
    }
    let (rs, alpha, kernels) = (RsTerms::new(1e6).unwrap(), AlphaTerms::new(1e6).unwrap(), Kernels::best());
    let refused = [rs.sum(kernels, 0..5), rs.sum(kernels, 1..u64::MAX), alpha.sum(kernels, 1..u64::MAX)];
    assert!(refused.iter().all(|result| matches!(result, Err(Error::Range(_)))));
    assert!(alpha.fill(kernels, 2000, &mut [0.0]).is_err() && rs.fill(kernels, u64::MAX, &mut [0.0]).is_err());
    // The last terms that are allowed are still right.
    compare_rs(1e36, (1 << 62) - 300, 300);
    for t in [1e3, 1e36] {
        let terms = AlphaTerms::new(t).unwrap();
        compare(300, "the last α", |kernels, out| match out {
            Some(out) => terms.fill(kernels, (1 << 62) - 601, out).map(|()| 0.0).unwrap(),
            None => terms.sum(kernels, (1 << 62) - 601..(1 << 62) - 1).unwrap(),
        });
    }
}

#[test]
fn wide_arithmetic_keeps_its_identities() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    let close = |a: Wide, b: Wide| (a - b).abs() <= (a.abs() + Wide::ONE).scaled(-180);
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| Wide::from_digits(random.random()).scaled(random.random_range(-250..-100)));
        let (x, y): (u64, u64) = (random.random(), random.random::<u64>() >> random.random_range(0..63) | 1);
        assert_eq!(Wide::from(x) * Wide::from(y), Wide::from(u128::from(x) * u128::from(y)));
        assert_eq!(Wide::from(x).over(y).floor(), i128::from(x / y));
        assert_eq!((-Wide::from(x).scaled(-7)).floor(), (-i128::from(x)).div_euclid(128));
        assert!(close(a / b * b, a) && close(a.sqrt() * a.sqrt(), a) && close(a.over(y) * Wide::from(y), a));
        assert!(close((a * b).ln() - a.ln(), b.ln()));
        assert_abs_diff_eq!(a.ln().to_f64(), a.to_f64().ln(), epsilon = 1e-13);
        assert_eq!(a < b, (a - b).is_negative());
    }
}

#[test]
fn roots_beside_each_power_of_two_are_right() {
    for (exponent, nudge) in (-70..130).flat_map(|exponent| [-191, -120, -60, -53, -1].map(|nudge| (exponent, nudge))) {
        for x in [Wide::ONE - Wide::ONE.scaled(nudge), Wide::ONE, Wide::ONE + Wide::ONE.scaled(nudge)] {
            let (x, root) = (x.scaled(exponent), x.scaled(exponent).inverse_sqrt());
            assert!((x * root * root - Wide::ONE).abs() < Wide::ONE.scaled(-186), "{x:?}");
        }
    }
}

#[test]
fn the_last_term_changes_exactly_at_a_square() {
    for n in [13, 4096, (1 << 26) - 1, 1 << 26, (1 << 26) + 1, 1 << 58] {
        for (side, expected) in [(-1e-6, n - 1), (1e-6, n)] {
            let t = (Wide::from(n) * Wide::from(n) + Wide::from(side)) * Wide::TAU;
            assert_eq!(RsTerms::new(t).unwrap().last(), expected);
        }
    }
}
