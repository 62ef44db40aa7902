//! The window loops, written plainly. They use none of the loops' tables, and tests hold the two equal.

use super::cells::TAPS;
use super::fft::Bins;
use super::moments::MomentRun;
use super::spread::{BUMP_CENTRE, BUMP_WIDTH, Source};
use super::values::ValueRun;
use crate::arithmetic::{CompensatedSum, Turns};
use std::f64::consts::{PI, TAU};

/// The bump's shape parameter, and half its width in bins.
const BETA: f64 = 40.6;
const RADIUS: f64 = 0.5 * BUMP_WIDTH as f64;

fn chebyshev(k: usize, x: f64) -> f64 {
    (k as f64 * x.acos()).cos()
}

pub fn moment(run: &MomentRun, k: usize) -> [f64; 2] {
    let x = |place: usize| -((place as f64 - run.below) / run.anchor).ln_1p() / run.radius;
    run.terms.map(|part| part.iter().enumerate().map(|(place, term)| term * chebyshev(k, x(place))).sum())
}

/// The bump's Fourier transform, before the bump is scaled to have area 1.
pub fn bump_transform(radians_per_bin: f64) -> f64 {
    let root = (BETA * BETA - (RADIUS * radians_per_bin).powi(2)).sqrt();
    2.0 * RADIUS * root.sinh() / root
}

/// What the sources add to the real or the imaginary part of one bin.
pub fn spread(sources: &[Source], part: usize, bin: usize) -> f64 {
    let bessel = |x: f64| (1..80).rev().fold(1.0, |sum, k| 1.0 + sum * (0.5 * x / f64::from(k)).powi(2));
    let bump = |x: f64| if x.abs() <= 1.0 { bessel(BETA * (1.0 - x * x).sqrt()) / bump_transform(0.0) } else { 0.0 };
    let weight = |source: &Source| bump((bin as f64 - BUMP_CENTRE as f64 - source.place) / RADIUS);
    sources.iter().map(|source| source.strength[part] * weight(source)).sum()
}

pub fn fft(bins: Bins, size: usize, i: isize) -> [f64; 2] {
    let mut sums = [CompensatedSum::default(); 2];
    for (k, &[real, imaginary]) in (bins.first..).zip(bins.values) {
        let (sine, cosine) = Turns::ratio((k * i).rem_euclid(size as isize) as u64, size as u64).sin_cos();
        sums[0].add(real * cosine - imaginary * sine);
        sums[1].add(real * sine + imaginary * cosine);
    }
    sums.map(CompensatedSum::total)
}

pub fn value(run: &ValueRun, i: isize) -> f64 {
    let u = i as f64 / run.half_width as f64;
    let series = |coefficients: &[f64]| coefficients.iter().enumerate().map(|(k, c)| c * chebyshev(k, u)).sum::<f64>();
    let gain = bump_transform(0.0) / bump_transform(TAU * i as f64 / run.fft.size() as f64);
    let [real, imaginary] = run.fft.at(i);
    let (sine, cosine) = (TAU * series(run.phase)).sin_cos();
    (real * cosine - imaginary * sine) * if run.is_spread { gain } else { 1.0 } + series(run.offset)
}

/// Z at x, strictly inside the cell in the middle of these samples.
pub fn interpolate(samples: &[f64], x: f64) -> f64 {
    let weight = |j: usize| {
        let (distance, taps) = (j as f64 - TAPS as f64 + 0.5 - 0.5 * x, TAPS as f64);
        (PI * distance).sin() / (PI * distance)
            * (0.5 * PI * taps * ((1.0 - (distance / taps).powi(2)).sqrt() - 1.0)).exp()
    };
    (0..2 * TAPS).map(|j| samples[j] * weight(j)).sum()
}
