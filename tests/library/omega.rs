//! Which rows `omega` gives, and the digits in them. No test asserts a time.

use hardyz::omega::{self, Loops, Measurement, Options};
use hardyz::{Backend, Evaluator, Height, paper};

fn rows(options: Options) -> Vec<Measurement> {
    omega::measure(&Evaluator::new().unwrap(), &options.seconds(0.0)).unwrap()
}

fn power_of_ten(power: u32) -> Height {
    Height::from(10u64.pow(power))
}

#[test]
fn each_vector_backend_has_every_pair_where_its_loops_run() {
    let found = rows(Options::default().height(power_of_ten(10)).backend(Backend::best()));
    let names: Vec<_> = found.iter().map(|row| row.loops.name()).collect();
    assert_eq!(names, ["paper", "per-term", "short-block", "block"]);
    assert!(found[..3].iter().all(|row| row.height == power_of_ten(10)));
    // An α sum at 1e10 has under 5000 terms, far too few for the block loop.
    assert!(found[3].height >= power_of_ten(13));
    assert!(found.iter().all(|row| row.predicted_saving == 1.0 - paper::cost(row.omega)));
    assert!(found.iter().all(|row| (row.omega_interval.0..=row.omega_interval.1).contains(&row.omega)));
    assert!(found[1..].iter().all(|row| (10.0..15.0).contains(&row.digits)), "{found:?}");
}

#[test]
fn a_sweep_shows_the_papers_loops_lose_a_digit_with_each_power_of_ten() {
    let found = rows(Options::default().height("5e9".parse().unwrap()).sweep(true));
    assert!(found.iter().all(|row| row.loops != Loops::Block && row.height <= power_of_ten(9)));
    for backend in Backend::available() {
        let paper: Vec<_> = found.iter().filter(|row| (row.backend, row.loops) == (backend, Loops::Paper)).collect();
        assert_eq!(paper.iter().map(|row| row.height).collect::<Vec<_>>(), [6, 7, 8, 9].map(power_of_ten));
        for row in paper {
            // A phase near t·ln t is rounded to 53 bits, and the terms' errors add up to a few times that.
            let t = row.height.to_f64();
            let expected = -(t * t.ln() * f64::EPSILON).log10();
            assert!((row.digits - expected).abs() < 0.7, "{row:?} should keep about {expected} digits");
        }
    }
}
