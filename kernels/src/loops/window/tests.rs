//! Holds each backend's window loops equal to their plain versions.

use super::interface::*;
use super::plain;
use crate::arithmetic::{CompensatedSum, Turns, Wide, polynomial};
use crate::{Backend, Kernels};
use approx::assert_abs_diff_eq;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::f64::consts::FRAC_PI_2;

fn each_backend() -> impl Iterator<Item = WindowLoops> {
    Backend::available().map(|backend| Kernels::new(backend).unwrap().window_loops())
}

/// Random numbers from −1 to 1.
fn numbers(seed: u64, count: usize) -> Vec<f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..count).map(|_| random.random_range(-1.0..1.0)).collect()
}

#[test]
fn the_moment_loop_equals_its_plain_version() {
    for length in [1, 7, 8, 9, 15, 16, 17, 31, 32, 33, 200] {
        let (real, imaginary, below) = (numbers(1, length), numbers(2, length), (length / 2) as f64);
        let run =
            MomentRun { terms: [&real, &imaginary], anchor: 1700.0, below, radius: MAX_RATIO, count: MAX_MOMENTS };
        assert_abs_diff_eq!(ln_ratio(1700.0, below), (below / (1700.0 - below)).ln_1p(), epsilon = 3e-17);
        for loops in each_backend() {
            for (k, moment) in loops.moments(&run).iter().enumerate() {
                assert_abs_diff_eq!(moment[..], plain::moment(&run, k)[..], epsilon = 1e-13);
            }
        }
    }
}

#[test]
fn the_spreading_loop_equals_its_plain_version() {
    let places = [0.0, 0.3, 1f64.next_down(), 1.0, 2.5, 2.51, 8.99];
    let sources = places.map(|place| Source { place, strength: [1.0 - 0.2 * place, 0.1 * place] });
    for loops in each_backend() {
        let mut bins = [[0.0; 8 + BUMP_WIDTH]; 2];
        loops.spread(&sources, bins.each_mut().map(|part| &mut part[..]));
        for (part, bins) in bins.iter().enumerate() {
            for (bin, &value) in bins.iter().enumerate() {
                assert_abs_diff_eq!(value, plain::spread(&sources, part, bin), epsilon = 1e-14);
            }
        }
    }
}

/// Over a bin's places the aliases turn once round, so this mean picks out the nearest. Rounding averages away.
#[test]
fn a_spread_wave_has_no_alias_at_the_end_of_a_window() {
    const PLACES: u32 = 1024;
    let angle = Turns::ratio((MAX_TURNS * 256.0) as u64, 256);
    for loops in each_backend() {
        let [mut wave, mut alias] = [CompensatedSum::default(); 2];
        for step in 0..PLACES {
            let (place, mut bins) = (f64::from(step) / f64::from(PLACES), [[0.0; BUMP_WIDTH]; 2]);
            loops.spread(&[Source { place, strength: [1.0, 0.0] }], bins.each_mut().map(|part| &mut part[..]));
            let turns = |turns: f64| Wide::from(turns).to_turns();
            for (bin, weight) in bins[0].into_iter().enumerate() {
                let phase = angle * bin as u128 - angle * BUMP_CENTRE as u128 - turns(place * MAX_TURNS);
                wave.add(weight * phase.cos() / f64::from(PLACES));
                alias.add(weight * (phase + turns(place)).cos() / f64::from(PLACES));
            }
        }
        let expected = plain::bump_transform(angle.radians()) / plain::bump_transform(0.0);
        assert_abs_diff_eq!(wave.total(), expected, epsilon = 5e-15);
        assert!(alias.total().abs() < 3e-16 * expected, "{:e}", alias.total() / expected);
    }
}

#[test]
fn the_fft_loop_equals_its_plain_version() {
    // An odd and an even number of levels, bins that wrap round, and more roots than one table has.
    for (size, first, count) in
        [(32, 0, 1), (32, -8, 70), (64, -8, 30), (128, 5, 128), (2048, -8, 530), (8192, 0, 2100)]
    {
        let values = numbers(size as u64, 2 * count);
        let (bins, mut fft) = (Bins { first, values: values.as_chunks().0 }, Fft::new(size));
        for loops in each_backend() {
            loops.fft(&mut fft, bins);
            for i in (-(size as isize) / 2..size as isize / 2).step_by((size / 128) | 1) {
                let found = fft.at(i);
                let expected = plain::fft(bins, size, i);
                assert_abs_diff_eq!(found[..], expected[..], epsilon = 5e-15 * (count as f64).sqrt());
            }
        }
    }
}

#[test]
fn the_value_loop_equals_its_plain_version() {
    let (mut fft, half_width) = (Fft::new(128), (128.0 * MAX_TURNS) as usize);
    for loops in each_backend() {
        loops.fft(&mut fft, Bins { first: 0, values: &[[0.1, 0.0], [0.0, -0.05], [0.02, 0.03]] });
        for (is_spread, offset) in [(true, &[0.3, -0.2, 0.1, 0.05][..]), (false, &[])] {
            let run = ValueRun { fft: &fft, half_width, is_spread, phase: &[0.2, 0.01, 0.2], offset };
            let mut values = vec![[0.0; ROW]; 2 * half_width / ROW];
            loops.values(&run, &mut values);
            for (i, &value) in (-(half_width as isize)..).zip(values.as_flattened()) {
                assert_abs_diff_eq!(value, plain::value(&run, i), epsilon = 1e-14);
            }
        }
    }
}

#[test]
fn the_cell_loop_equals_its_plain_version_and_settles_no_cell_wrongly() {
    let (mut solved, mut open) = (0, 0);
    for seed in 0..40 {
        // A few waves within the band that the samples are meant for.
        let waves = numbers(seed, 12);
        let wave = |j: usize, wave: &[f64]| wave[0] * (FRAC_PI_2 * wave[1] * j as f64 + 3.0 * wave[2]).cos();
        let samples: SetSamples = std::array::from_fn(|j| waves.chunks(3).map(|each| wave(j, each)).sum());
        for loops in each_backend() {
            let mut set = CellSet::default();
            loops.cells(&samples, &mut set);
            (solved, open) = (solved + set.solved.count_ones(), open + set.open.count_ones());
            for (cell, samples) in samples.windows(2 * TAPS).enumerate() {
                let coefficients = set.coefficients.map(|power| power[cell]);
                assert_abs_diff_eq!(
                    coefficients[..],
                    cell_polynomial(samples.try_into().unwrap())[..],
                    epsilon = 2e-15
                );
                let at = |x: f64| plain::interpolate(samples, x);
                assert_abs_diff_eq!(polynomial(&coefficients, 0.37), at(0.37), epsilon = 5e-14);
                let signs: Vec<_> = (-50..=50).map(|k| polynomial(&coefficients, f64::from(k) / 50.0) < 0.0).collect();
                let changes = signs.windows(2).filter(|pair| pair[0] != pair[1]).count() as u32;
                assert!(set.open >> cell & 1 == 1 || changes == set.solved >> cell & 1, "seed {seed}, cell {cell}");
                if set.solved >> cell & 1 == 1 {
                    let (root, step) = (set.root[cell], 1e-4);
                    assert_abs_diff_eq!(at(root), 0.0, epsilon = 5e-14);
                    let [below, above] = [-step, step].map(|offset| polynomial(&coefficients, root + offset));
                    assert_abs_diff_eq!(set.slope[cell], (above - below) / (2.0 * step), epsilon = 1e-8);
                    assert_abs_diff_eq!(set.curve[cell], (above + below) / (2.0 * step * step), epsilon = 1e-5);
                }
            }
        }
    }
    assert!(open > 0 && solved > 5 * open, "{solved} cells were solved, and {open} left open");
}
