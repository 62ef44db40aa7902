//! The per-term loop: α terms, and the dual terms of any arc, one at a time by the paper's identity (72).
//!
//! ```text
//! term = scale · cos(ψ + κ)/√b,   or for both sides   scale · 2·cos κ·cos ψ/√b
//! ψ = tξ − π/4,   tξ = 2π·√x·x·G(x),   b = √(ε·(2 + ε)),   x proportional to ε = ρ − 1
//! ```
//!
//! The logarithm of (72) is inside the [`Series`] G, and ψ and b both take Weber's corrections.
//! `plain.rs` is that in a dozen lines. The tuned form differs in four ways:
//! - Only G's leading coefficients are pairs of doubles. The rest add less than a turn, and are single.
//! - One square root, √x, serves the phase and the amplitude. A residual restores its lost bits.
//! - The carrier κ steps by differences in 64-bit integers, which wrap at one turn for free.
//! - Where ε is small and the phase large, a *lean* form takes the first correction alone, and
//!   gets (2 + ε)^(-1/4) from a short series in place of a second root.

#[cfg(test)]
pub mod plain;
pub mod setup;

use super::carrier;
use super::cosine::{SQUARE_MEAN, SQUARE_SCALE, TURNS_SCALE, cosine_of_turns, half_cosine};
use super::series::Series;
use crate::arithmetic::Turns;
use crate::arithmetic::elementary::power;
use crate::simd::{MAX_LANES, Vector};
use crate::terms::Output;
use std::f64::consts::TAU;

/// A run of terms that are all computed the same way.
pub struct DualRun<'a> {
    pub series: &'a Series,
    /// The series' x at the first term.
    pub first: f64,
    pub count: usize,
    /// ε/x.
    pub epsilon_scale: f64,
    /// A term is this/√b times its cosines.
    pub scale: f64,
    /// 1/t, or 0 to leave out the corrections from Weber's equation.
    pub inverse_height: f64,
    /// Whether ε is small and the phase large, so that the first correction alone counts.
    pub lean: bool,
    /// Whether a term is 2cos κ·cos ψ rather than cos(κ + ψ).
    pub both_sides: bool,
    /// The carrier κ at the first term, and its two differences.
    pub carrier: [Turns; 3],
}

/// The phase's first correction, and the amplitude over (2·`epsilon_scale`)^(-1/4).
#[inline(always)]
fn lean_corrections<V: Vector>(run: &DualRun, weber: f64, x: V, root: V) -> (V, V) {
    let half = 0.5 * run.epsilon_scale;
    let amplitude = root.inverse_sqrt();
    let square = amplitude.mul(amplitude);
    let factor = x.polynomial(&[weber, -0.3 * half * weber]).mul(square);
    let stretch = [1.0, -half / 4.0, 5.0 / 32.0 * half * half, -15.0 / 128.0 * half * half * half];
    (factor.mul(square.mul(square)), amplitude.mul(x.polynomial(&stretch)))
}

/// Both corrections to the phase, and the amplitude with both of its own.
#[inline(always)]
fn full_corrections<V: Vector>(run: &DualRun, x: V, root: V) -> (V, V) {
    const PHASE: f64 = 46080.0 * TAU;
    let scale = V::splat(run.epsilon_scale);
    let rho = x.mul_add(scale, V::splat(1.0));
    let amplitude = root.mul(rho.mul_add(scale, scale).sqrt()).inverse_sqrt();
    let cube = amplitude.mul(amplitude).mul(amplitude);
    let small = cube.mul(cube).mul(V::splat(run.inverse_height));
    let (square, smaller) = (rho.mul(rho), small.mul(small));
    let first = square.polynomial(&[-6.0 / (48.0 * TAU), 1.0 / (48.0 * TAU)]);
    let second = square.polynomial(&[3420.0 / PHASE, 1860.0 / PHASE, 441.0 / PHASE, -252.0 / PHASE, 56.0 / PHASE]);
    let stretch = square
        .polynomial(&[-76.0 / 2048.0, -732.0 / 2048.0, -297.0 / 2048.0])
        .mul_add(smaller, square.polynomial(&[2.0 / 32.0, 3.0 / 32.0]))
        .mul(smaller);
    (second.mul_add(smaller, first).mul(rho.mul(small)), amplitude.mul(stretch.polynomial(&[1.0, -0.5, 0.375])))
}

/// What the lean form takes for constant: the factor that its amplitudes lack, and that of Weber's correction.
#[inline(always)]
fn lean_constants(run: &DualRun) -> (f64, f64) {
    let b_over_root = (2.0 * run.epsilon_scale).sqrt();
    (b_over_root.sqrt().recip(), -5.0 / (48.0 * TAU) * run.inverse_height / power(b_over_root, 3))
}

#[inline(always)]
fn fill_wave<V: Vector, const LEAN: bool>(run: &DualRun, [phases, amplitudes]: [&mut [f64]; 2]) {
    let (factor, weber) = if LEAN { lean_constants(run) } else { (1.0, 0.0) };
    let signs = V::load([[SQUARE_SCALE, -SQUARE_SCALE]; MAX_LANES / 2].as_flattened());
    let (scale, mut x) = (signs.mul(V::splat(run.scale * factor)), V::ramp(run.first, run.series.step));
    for index in (0..run.count).step_by(V::LANES) {
        let (phase, root) = run.series.phase(x);
        let (shift, amplitude) =
            if LEAN { lean_corrections(run, weber, x, root) } else { full_corrections(run, x, root) };
        let phase = phase.add(shift).add(V::load([[0.0, 0.5]; MAX_LANES / 2].as_flattened()));
        phase.sub(phase.round()).store(&mut phases[index..]);
        amplitude.mul(scale).store(&mut amplitudes[index..]);
        x = x.add(V::splat(run.series.step * V::LANES as f64));
    }
}

/// The phases and the amplitudes alone, in the form of the [wave loop](super::wave). It writes whole vectors.
#[inline(always)]
pub fn wave<V: Vector>(run: &DualRun, output: [&mut [f64]; 2]) {
    super::hints::align_stack();
    if run.lean { fill_wave::<V, true>(run, output) } else { fill_wave::<V, false>(run, output) }
}

#[inline(always)]
fn terms<V: Vector, const LEAN: bool, const BOTH: bool>(run: &DualRun, mut output: Output) -> f64 {
    let (factor, weber) = if LEAN { lean_constants(run) } else { (1.0, 0.0) };
    let scale = run.scale * factor * TURNS_SCALE * if BOTH { 2.0 * SQUARE_SCALE } else { 1.0 };
    let [mut carrier, mut slope, curve] = carrier::lanes::<V>(run.carrier);
    let mut x = V::ramp(run.first, run.series.step);
    let mut sum = V::splat(0.0);
    for index in (0..run.count).step_by(V::LANES) {
        let (phase, root) = run.series.phase(x);
        let (shift, mut amplitude) =
            if LEAN { lean_corrections(run, weber, x, root) } else { full_corrections(run, x, root) };
        let mut phase = phase.add(shift);
        if BOTH {
            let half = half_cosine(carrier.centred(&V::centring()));
            amplitude = amplitude.mul(half.mul_add(half, V::splat(-SQUARE_MEAN)));
        } else {
            phase = phase.add(carrier.centred(&V::centring()));
        }
        let cosine = cosine_of_turns(phase);
        let left = run.count - index;
        if let Some(terms) = &mut output {
            let mut lanes = [0.0; MAX_LANES];
            amplitude.mul(cosine).mul(V::splat(scale)).store(&mut lanes);
            for (term, lane) in terms[index..].iter_mut().zip(&lanes[..V::LANES]) {
                *term = *lane;
            }
        } else if left < V::LANES {
            sum = amplitude.mul(V::leading_ones(left)).mul_add(cosine, sum);
        } else {
            sum = amplitude.mul_add(cosine, sum);
        }
        x = x.add(V::splat(run.series.step * V::LANES as f64));
        carrier = carrier.add_integers(slope);
        slope = slope.add_integers(curve);
    }
    sum.total() * scale
}

#[inline(always)]
pub fn run<V: Vector>(run: &DualRun, output: Output) -> f64 {
    super::hints::align_stack();
    match (run.lean, run.both_sides, output) {
        (true, true, None) => terms::<V, true, true>(run, None),
        (true, false, None) => terms::<V, true, false>(run, None),
        (true, true, output) => terms::<V, true, true>(run, output),
        (true, false, output) => terms::<V, true, false>(run, output),
        (false, true, output) => terms::<V, false, true>(run, output),
        (false, false, output) => terms::<V, false, false>(run, output),
    }
}
