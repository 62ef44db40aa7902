//! Figures that are ratios of timings from one run: slots a term, threads, growth, and balance.
//!
//! `cargo bench --bench ratios -- [slots] [threads] [growth] [zeros] [parts]`. Each checks its answer.

use approx::assert_abs_diff_eq;
use hardyz::{AlphaTerms, Backend, Evaluator, Kernels, RsTerms, Share};
use hardyz_kernels::internal::{Cut, DualHeight, DualTerms, Fraction, Sides, Turns};
use std::hint::black_box;
use std::time::Instant;

type Sum<'a> = &'a dyn Fn(Kernels) -> f64;

fn seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let answer = black_box(work());
    (start.elapsed().as_secs_f64(), answer)
}

/// Each one's times, taken in turn.
fn in_turn<const N: usize>(rounds: usize, works: [&dyn Fn() -> f64; N]) -> [Vec<f64>; N] {
    let mut times = [(); N].map(|()| Vec::new());
    for _ in 0..rounds {
        times.iter_mut().zip(works).for_each(|(times, work)| times.push(seconds(work).0));
    }
    times
}

fn best(times: &[f64]) -> f64 {
    times.iter().copied().fold(f64::INFINITY, f64::min)
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The ratio of the best times, and the median of each round's ratio, both times `scale`.
fn ratios(top: &[f64], bottom: &[f64], scale: f64) -> [f64; 2] {
    [best(top) / best(bottom), median(top.iter().zip(bottom).map(|(top, bottom)| top / bottom))].map(|r| r * scale)
}

fn on(threads: usize) -> Evaluator {
    Evaluator::builder().threads(threads).build().unwrap()
}

/// A slot is the time of one lane of a vector FMA at full throughput.
fn slots() {
    let (low, high) = (RsTerms::new(1e10).unwrap(), RsTerms::new(1e16).unwrap());
    let (alpha, last) = (AlphaTerms::beside(&high), high.last());
    let alphas = (last as f64 * (1.5 * 2f64.sqrt() - 2.0)) as u64;
    let height = DualHeight::new(&RsTerms::new(1e20).unwrap());
    let (left, right) = (Fraction { p: 101, q: 50 }, Fraction { p: 99, q: 49 });
    let dual = DualTerms::new(&height, left, right, Turns(0));
    let cut = Cut::new(&height, left, right);
    let repeated = |work: &dyn Fn() -> f64| (0..100).map(|_| black_box(work())).sum::<f64>() / 100.0;
    let loops: [(&str, u64, Sum); 5] = [
        ("RS block, all of 1e16", last, &|kernels| high.sum(kernels, 1..last + 1).unwrap()),
        ("α block, all of 1e16", alphas, &|kernels| {
            alpha.sum(kernels, alpha.first()..alpha.first() + 2 * alphas).unwrap()
        }),
        ("RS table, 1e10", 2_000_000, &|kernels| repeated(&|| low.sum(kernels, 1..20_001).unwrap())),
        ("dual pair, 1e20", 400_000, &|kernels| repeated(&|| dual.run(kernels, 0..4000, Sides::Both, true, None))),
        ("seam index, 1e20", 800, &|kernels| repeated(&|| cut.corrections(kernels, &dual).1[3])),
    ];
    for backend in Backend::available().skip(2) {
        let kernels = Kernels::new(backend).unwrap();
        for (name, terms, work) in loops {
            assert_abs_diff_eq!(work(kernels), work(Kernels::new(Backend::Portable).unwrap()), epsilon = 1e-12);
            let [peak, time] = in_turn(301, [&|| kernels.peak(200_000), &|| work(kernels)]);
            let slots = ratios(&time, &peak, kernels.peak(200_000) / terms as f64);
            println!(
                "{backend:7} {name:22} best {:5.1} slots, median {:5.1}; {:.3} ns",
                slots[0],
                slots[1],
                1e9 * best(&time) / terms as f64
            );
        }
    }
}

/// Two separate runs at once show what the machine's second core is worth.
fn threads() {
    let (one, two) = (on(1), on(2));
    for (t, repeats, rounds) in
        [(1e14, 20, 201), (1e15, 8, 201), (1e16, 4, 201), (1e18, 1, 151), (1e20, 1, 41), (1e22, 1, 15), (1e24, 1, 3)]
    {
        assert_eq!(one.z(t), two.z(t));
        let run = |evaluator: &Evaluator| (0..repeats).map(|_| evaluator.z(t).unwrap().z).sum();
        let pair = || {
            std::thread::scope(|scope| {
                scope.spawn(|| run(&one));
                run(&one)
            })
        };
        let [one, two, pair] = in_turn(rounds, [&|| run(&one), &|| run(&two), &pair]);
        let (ours, machine) = (ratios(&one, &two, 1.0), ratios(&one, &pair, 2.0));
        println!(
            "{t:e}: at best and in the median, two threads give {ours:.2?}×, and two separate runs {machine:.2?}×"
        );
    }
}

fn growth() {
    let mut before = None;
    for power in 20..=25 {
        let (time, value) = seconds(|| on(1).z(10i128.pow(power)).unwrap());
        if power == 22 {
            // From a direct sum of every RS term.
            assert_abs_diff_eq!(value.z, -5.227_095_263_388, epsilon = 2e-11);
        }
        let ratio = before.replace(time).map_or(String::new(), |before| format!(", {:.2}× the last", time / before));
        println!("1e{power}: {value} in {time:.2} s{ratio}");
    }
}

fn zeros() {
    // The first zero of each run is from Odlyzko's tables.
    for (first, counts, start) in [
        (10u128.pow(12) + 1, [100_000, 1_000_000], "267653395648.8475231"),
        (10u128.pow(22) + 1, [1000, 10_000], "1370919909931995308226.68016095"),
    ] {
        let single = median(in_turn(3, [&|| on(1).z(start).unwrap().z]).concat());
        for count in counts {
            let (time, zeros) = seconds(|| on(1).zeros(first, count).unwrap());
            assert!((zeros[0].t.to_wide() - start.parse::<hardyz::Height>().unwrap().to_wide()).to_f64().abs() < 1e-6);
            println!("{count} zeros from {first}: {time:.2} s, {:.1}× one value", time / single);
        }
    }
}

fn parts() {
    let part = |index| on(1).z_part("1e26", Share::new(index, 1000).unwrap()).unwrap();
    // The lesser of two timings, so that the machine's noise is not taken for imbalance.
    let runs = [(); 2].map(|()| (1..=1000).map(part).collect::<Vec<_>>());
    assert_eq!(hardyz::merge(&runs[0]), on(0).z("1e26"));
    let times: Vec<_> = runs[0].iter().zip(&runs[1]).map(|(a, b)| a.seconds().min(b.seconds())).collect();
    let (mean, longest) = (times.iter().sum::<f64>() / 1e3, times.iter().copied().fold(0.0, f64::max));
    println!("1000 parts of 1e26: mean {mean:.4} s, longest {:.2}× that", longest / mean);
    let times = [1, 250_001, 500_001, 750_001, 1_000_000]
        .map(|index| on(1).z_part("1e36", Share::new(index, 1_000_000).unwrap()).unwrap().seconds());
    println!("five of 1,000,000 parts of 1e36: {times:.3?} s");
}

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let figures: [(&str, fn()); 5] =
        [("slots", slots), ("threads", threads), ("growth", growth), ("zeros", zeros), ("parts", parts)];
    for (name, figure) in figures {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            figure();
        }
    }
}
