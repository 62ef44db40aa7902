//! The Taylor coefficients of a set of blocks, with a lane for each block.
//!
//! Write B = √(m² − F²) = F·b. At x terms from an anchor, B² = B₀²·(1 + u·x + v·x²) exactly. All
//! that a block needs is a power of that quadratic, or follows from one:
//!
//! | What | Goes as | Precision |
//! |---|---|---|
//! | The phase at the anchor | (72), by the [`Series`](crate::loops::series::Series) | Two doubles, then integers |
//! | Its slope and curvature there | B and m/B | Two doubles, then integers |
//! | Its third derivative, and so all later ones | B⁻³ | One double |
//! | Weber's correction to it | (ρ³ − 6ρ)·B⁻³ | One double |
//! | The amplitude | B^(-1/2) | One double |

use super::Coefficients;
use super::layout::{BLOCKS, BlockSet, MAX_DEGREE};
use crate::arithmetic::{INVERSES, Wide};
use crate::loops::hints::{align_stack, unrolled};
use crate::loops::series::Series;
use crate::simd::{Pair, Vector};
use crate::terms::DualTerms;
use std::f64::consts::TAU;

/// The orders of Weber's correction to the phase that count. It is at most 2e-7 turn, and each order
/// is under a sixteenth of the one before.
const WEBER_ORDERS: usize = 7;

/// The constants of scale·cos ψ/√b, which is an arc's term without its carrier.
///
/// Lengths along m are in the units of the series' x.
pub struct WaveConstants<'a> {
    series: &'a Series,
    /// F, as two doubles.
    fold: (f64, f64),
    /// The turns that ψ gains in a term, over B, as two doubles.
    slope_scale: (f64, f64),
    scale: f64,
    /// 1/t, or 0 to leave out Weber's corrections.
    inverse_height: f64,
}

impl<'a> WaveConstants<'a> {
    pub fn new(terms: &DualTerms, series: &'a Series) -> Self {
        // m gains 2 from one term to the next, and ψ gains √(m² − F²)/4pq turns.
        let unit = 2.0 / series.step;
        let slope_scale = match terms.pq {
            1 => (0.25 * unit, 0.0),
            product => Wide::from(unit).over(4 * product).to_pair(),
        };
        let (high, low) = terms.fold.to_pair();
        let fold = (high / unit, low / unit);
        Self { series, fold, slope_scale, scale: terms.scale(), inverse_height: terms.inverse_height() }
    }
}

/// A vector of anchors, in single doubles.
#[derive(Clone, Copy)]
struct Anchors<V> {
    /// Which block of the set the first belongs to.
    block: usize,
    rho: V,
    inverse_b: V,
    u: V,
    v: V,
}

/// The Taylor coefficients, in turn, of a constant times (1 + u·x + v·x²)^exponent.
struct PowerSeries<V> {
    exponent: f64,
    u: V,
    v: V,
    /// The latest coefficient, and the one before it.
    latest: [V; 2],
}

impl<V: Vector> PowerSeries<V> {
    /// Coefficient k, given that the latest is k − 1.
    ///
    /// The power p of a quadratic q obeys q·p′ = exponent·q′·p, which gives each from the two before.
    #[inline(always)]
    fn next(&mut self, k: usize) -> V {
        let ([last, before], share) = (self.latest, (self.exponent + 1.0) * INVERSES[k]);
        let older = self.v.mul(V::splat(2.0 * share - 1.0)).mul(before);
        self.latest = [self.u.mul(V::splat(share - 1.0)).mul_add(last, older), last];
        self.latest[0]
    }
}

/// Finds the coefficients of a set, but for its carrier.
#[inline(always)]
pub fn expand<V: Vector>(wave: &WaveConstants, set: BlockSet, coefficients: &mut Coefficients) {
    align_stack();
    let (series, step, steps) = (wave.series, wave.series.step, set.steps as i64 as f64);
    let (fold, slope_scale) = (Pair::splat(wave.fold), Pair::splat(wave.slope_scale));
    for block in (0..BLOCKS).step_by(V::LANES) {
        let x =
            V::ramp(series.x(set.first + (2 * block * set.steps) as u64) + (steps - 0.5) * step, 2.0 * steps * step);
        let excess = Pair::sum(x, V::splat(series.offset));
        let m = fold.plus_smaller(excess);
        let (root, inverse_root) = fold.scaled(2.0).plus_smaller(excess).mul(excess).sqrt();
        let psi = series.phase(x).0;
        let m_over_root = m.div(root, inverse_root);
        let (slope, curvature) = (root.mul(slope_scale), m_over_root.mul(slope_scale.scaled(step)));

        let step_over_root = inverse_root.mul(V::splat(step));
        let anchors = Anchors {
            block,
            rho: m.high.mul(V::splat(wave.fold.0.recip())),
            inverse_b: inverse_root.mul(V::splat(wave.fold.0)),
            u: m_over_root.high.mul(step_over_root.add(step_over_root)),
            v: step_over_root.mul(step_over_root),
        };
        expand_amplitude(wave, anchors, set.degree() - 3, coefficients);
        expand_phase(wave, anchors, set.degree(), coefficients);

        let Coefficients { quadratic, phase: [weber_0, weber_1, weber_2, ..], .. } = coefficients;
        let curvature = curvature.plus_tiny(weber_2.load::<V>(block).mul(V::splat(2.0)));
        let even = curvature.scaled(0.125).plus_tiny(psi.add(weber_0.load(block)));
        quadratic.even.store(block, even.to_integer_turns());
        quadratic.odd.store(block, slope.plus_tiny(weber_1.load(block)).scaled(0.5).to_integer_turns());
        quadratic.curvature.store(block, curvature.to_integer_turns());
    }
}

/// The series of scale/√b, where Weber's correction makes b² larger by (3/b² + 5/b⁴)/16t².
#[inline(always)]
fn expand_amplitude<V: Vector>(
    wave: &WaveConstants,
    anchors: Anchors<V>,
    degree: usize,
    coefficients: &mut Coefficients,
) {
    // That correction is below 3e-11 of b². So its own series may stop at x², and then the corrected
    // b² is still a quadratic. `first` and `second` are its two parts, over b².
    let Anchors { block, inverse_b, u, v, .. } = anchors;
    let inverse_square = inverse_b.mul(inverse_b);
    let first =
        inverse_square.mul(inverse_square).mul(V::splat(3.0 / 16.0 * wave.inverse_height * wave.inverse_height));
    let second = first.mul(inverse_square).mul(V::splat(5.0 / 3.0));
    let loss = second.mul_add(V::splat(3.0), first.add(first));
    let (u, v) = (loss.sub_product(u, u), u.mul(u).mul_add(loss.sub(first), loss.sub_product(v, v)));
    let at_anchor = inverse_b.sqrt().mul(first.add(second).polynomial(&[wave.scale, -0.25 * wave.scale]));

    let mut series = PowerSeries { exponent: -0.25, u, v, latest: [at_anchor, V::splat(0.0)] };
    coefficients.amplitude[0].store(block, at_anchor);
    unrolled!(k in 1..degree.min(MAX_DEGREE - 3) + 1 => coefficients.amplitude[k].store(block, series.next(k)));
}

/// The phase's series from its cubic term on, plus that of Weber's correction (ρ³ − 6ρ)/(48t·b³).
/// So the first three rows get Weber's alone.
#[inline(always)]
fn expand_phase<V: Vector>(wave: &WaveConstants, anchors: Anchors<V>, degree: usize, coefficients: &mut Coefficients) {
    let Anchors { block, rho, inverse_b, u, v } = anchors;
    // ρ gains `rho_step` in a term, and the phase's third derivative is `third`/b³ turns.
    let rho_step = wave.series.step / wave.fold.0;
    let (third, weber) = (-rho_step * wave.series.step * wave.slope_scale.0, wave.inverse_height / (48.0 * TAU));
    let square = rho.mul(rho);
    let numerator = [
        square.polynomial(&[-6.0 * weber, weber]).mul(rho),
        square.polynomial(&[-6.0 * weber * rho_step, 3.0 * weber * rho_step]),
        rho.mul(V::splat(3.0 * weber * rho_step * rho_step)),
        V::splat(weber * rho_step * rho_step * rho_step),
    ];

    let mut inverse_cube = [inverse_b.mul(inverse_b).mul(inverse_b); MAX_DEGREE - 2];
    let mut series = PowerSeries { exponent: -1.5, u, v, latest: [inverse_cube[0], V::splat(0.0)] };
    unrolled!(k in 0..degree.min(MAX_DEGREE) - 2 => {
        if k > 0 {
            inverse_cube[k] = series.next(k);
        }
        let integrated = third * (1.0 / ((k + 1) * (k + 2) * (k + 3)) as f64);
        coefficients.phase[k + 3].store(block, inverse_cube[k].mul(V::splat(integrated)));
        if k < WEBER_ORDERS {
            let mut sum = if k < 3 { V::splat(0.0) } else { coefficients.phase[k].load(block) };
            for j in 0..k.min(3) + 1 {
                sum = numerator[j].mul_add(inverse_cube[k - j], sum);
            }
            coefficients.phase[k].store(block, sum);
        }
    });
}
