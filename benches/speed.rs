//! Criterion benchmarks on one thread. Each checks its answer before it is timed.

use approx::assert_abs_diff_eq;
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use hardyz::{AlphaTerms, Backend, Evaluator, Height, Kernels, Method, RsTerms};
use std::hint::black_box;

const TERMS: u64 = 100_000;

fn loops(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("loops");
    group.throughput(Throughput::Elements(TERMS));
    let (low, high) = (RsTerms::new(1e11).unwrap(), RsTerms::new(1e16).unwrap());
    let alpha = AlphaTerms::beside(&high);
    let alphas = |skipped: u64| alpha.first() + 2 * skipped..alpha.first() + 2 * (skipped + TERMS);
    let sums: [(_, &dyn Fn(Kernels) -> f64); 4] = [
        ("rs-table", &|kernels| low.sum(kernels, 1..TERMS + 1).unwrap()),
        ("rs-block", &|kernels| high.sum(kernels, 20_000_000..20_000_000 + TERMS).unwrap()),
        ("alpha-term", &|kernels| alpha.without_blocks().sum(kernels, alphas(0)).unwrap()),
        ("alpha-block", &|kernels| alpha.sum(kernels, alphas(2_000_000)).unwrap()),
    ];
    for (name, sum) in sums {
        let expected = sum(Kernels::new(Backend::Scalar).unwrap());
        for kernels in Backend::available().skip(1).map(|backend| Kernels::new(backend).unwrap()) {
            assert_abs_diff_eq!(sum(kernels), expected, epsilon = 1e-13);
            group.bench_function(format!("{name}/{}", kernels.backend()), |bencher| {
                bencher.iter(|| sum(black_box(kernels)))
            });
        }
    }
}

fn values(criterion: &mut Criterion) {
    // From FLINT.
    let known = [
        (1e8, 3.645_407_868_093_673),
        (1e10, 0.457_593_713_139_804),
        (1e12, 4.308_833_354_808_419),
        (1e14, 8.019_537_408_842_283),
    ];
    for method in [Method::Auto, Method::Rs, Method::Hybrid] {
        let evaluator = Evaluator::builder().method(method).threads(1).build().unwrap();
        for (t, expected) in known {
            assert_abs_diff_eq!(evaluator.z(t).unwrap().z, expected, epsilon = 1e-12);
            criterion
                .bench_function(&format!("z/{method}/{t:e}"), |bencher| bencher.iter(|| evaluator.z(black_box(t))));
        }
    }
}

fn many(criterion: &mut Criterion) {
    let evaluator = Evaluator::builder().threads(1).build().unwrap();
    let mut group = criterion.benchmark_group("many");
    group.sample_size(10).throughput(Throughput::Elements(TERMS));
    let grid: Vec<_> = Height::from(10u64.pow(12)).grid("0.1".parse().unwrap(), TERMS).unwrap().collect();
    assert_abs_diff_eq!(evaluator.z_many(&grid).unwrap()[0].z, 4.308_833_354_808_419, epsilon = 1e-11);
    group.bench_function("grid/1e12", |bencher| bencher.iter(|| evaluator.z_many(&grid)));
    // From Odlyzko's table.
    assert_abs_diff_eq!(evaluator.zeros(1, TERMS).unwrap()[99_999].t.to_f64(), 74_920.827_498_994, epsilon = 1e-8);
    group.bench_function("zeros/first", |bencher| bencher.iter(|| evaluator.zeros(1, TERMS)));
}

criterion_group!(benches, loops, values, many);
criterion_main!(benches);
