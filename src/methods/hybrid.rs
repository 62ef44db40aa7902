//! The exact hybrid: RS terms up to a cut, α terms beyond it, less the join integral.
//!
//! The hybrid and its cut (68) are the paper's. The integral, which makes it exact, is ours.

use super::estimate::{OTHER_LOOPS, rounding_error};
use super::riemann_siegel::{REST_COST, TERM_COST, TERM_CUTTING, VALUE_COST};
use super::{Formula, Point, Tuning, digits, rs_length};
use crate::run::{Cutting, Plan, Sum, UsePlan};
use crate::{Kernels, Result};
use hardyz_kernels::internal::{INVERSES, Turns};
use hardyz_kernels::{AlphaTerms, RsTerms, Wide};
use num_complex::Complex64;
use serde::{Deserialize, Serialize};
use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};
use std::ops::Range;

/// The fewest α terms that the join integral needs between the fold and the cut.
const CLEARANCE: f64 = 4.0;
/// The cost in ns of a unit of α. Only the odd α have a term.
const ALPHA_COST: f64 = 0.6 * TERM_COST;
/// A piece of α terms is dearer to set up than one of RS terms.
const ALPHA_CUTTING: Cutting = Cutting { length_factor: 4.0, ..Cutting::EVEN };
/// How far the paper's rounding can move the last α from the one that matches the last n, at Ω = 0.1.
const ALPHA_SLACK: u64 = 24;

/// N_CO of (68), unrounded.
pub fn cut(terms: &RsTerms, omega: f64) -> Wide {
    (terms.cycles() / (Wide::ONE + Wide::from(omega).recip())).sqrt()
}

/// t/2πx + x: half the α that stands for x.
pub fn half_alpha(terms: &RsTerms, x: Wide) -> Wide {
    terms.cycles() / x + x
}

/// The last odd α that goes with a sharp cut after `last_n`.
pub fn matching_alpha(terms: &RsTerms, last_n: u64) -> u64 {
    let half = Wide::ONE.scaled(-1);
    2 * (half_alpha(terms, Wide::from(last_n) + half) + half).floor() as u64 - 1
}

/// Whether stored cuts could be those of a hybrid at this height.
pub fn are_cuts(terms: &RsTerms, last_n: u64, last_alpha: u64) -> bool {
    (terms.last() / 4..=terms.last()).contains(&last_n)
        && last_alpha.abs_diff(matching_alpha(terms, last_n)) < ALPHA_SLACK
}

/// The plan of either hybrid: the RS terms up to `last_n`, the α terms in a range, and what `rest` gives.
pub fn lend_hybrid_plan(
    (terms, last_n): (&RsTerms, u64),
    (alpha_terms, alphas): (&AlphaTerms, Range<u64>),
    rest: &(dyn Fn(Kernels) -> Result<f64> + Sync),
    use_plan: UsePlan,
) -> Result<()> {
    let alpha_cost = ALPHA_COST * alphas.end.saturating_sub(alphas.start) as f64;
    use_plan(&Plan::new(&mut [
        Sum::new("terms", 1..last_n + 1, TERM_COST * last_n as f64, &|kernels, range, total| {
            total.add(terms.sum(kernels, range)?)
        })
        .cut_by(TERM_CUTTING),
        Sum::new("alpha", alphas, alpha_cost, &|kernels, range, total| total.add(alpha_terms.sum(kernels, range)?))
            .cut_by(ALPHA_CUTTING),
        Sum::new("rest", 0..1, REST_COST, &|kernels, _, total| total.add(rest(kernels)?)),
    ]))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hybrid {
    /// The last n of the RS terms, and the last odd α.
    #[serde(with = "digits")]
    last_n: u64,
    #[serde(with = "digits")]
    last_alpha: u64,
    /// Keeps the α terms out of the block loop, so that `omega` can time the other one.
    #[serde(skip)]
    pub without_blocks: bool,
}

impl Formula for Hybrid {
    const NAME: &'static str = "hybrid";
    // Below, too few α terms lie between the fold and any cut. Above, one value takes hours.
    const HEIGHTS: (f64, f64) = (1e4, 1e26);
    const TAKES_OMEGA: bool = true;

    /// The cut is (68), unless that is so near the fold that it has to move away.
    fn choose(Point { terms, .. }: &Point, tuning: Tuning) -> Self {
        let (last, cut) = (terms.last() as f64, cut(terms, tuning.omega.unwrap_or(1.0)));
        let last_n = (cut.floor() as u64).min((last - (CLEARANCE * last).sqrt()) as u64);
        Self { last_n, last_alpha: matching_alpha(terms, last_n), without_blocks: false }
    }

    fn is_valid(&self, point: &Point) -> bool {
        are_cuts(&point.terms, self.last_n, self.last_alpha)
    }

    fn cost(t: f64) -> f64 {
        4.0 * VALUE_COST + TERM_COST * rs_length(t)
    }

    fn lend_plan(&self, Point { t, terms }: &Point, use_plan: UsePlan) -> Result<()> {
        let alpha_terms = AlphaTerms::beside(terms);
        let alpha_terms = if self.without_blocks { alpha_terms.without_blocks() } else { alpha_terms };
        let rest = |_| Ok(-join(*t, terms, self.last_n, self.last_alpha + 1));
        lend_hybrid_plan(
            (terms, self.last_n),
            (&alpha_terms, alpha_terms.first()..self.last_alpha + 1),
            &rest,
            use_plan,
        )
    }

    fn error(&self, point: &Point, z: f64) -> Result<f64> {
        Ok(rounding_error(OTHER_LOOPS, point, z))
    }
}

/// (1 + w)^(-1/2 − it), less the phase that is linear or quadratic in w.
#[inline(always)]
fn slow_factor(t: f64, w: Complex64) -> Complex64 {
    let log = |length: usize| {
        let cubic = INVERSES[3..length + 3].iter().rfold(Complex64::ZERO, |sum, share| share - w * sum) * (w * w * w);
        -0.5 * (w - 0.5 * w * w + cubic) - Complex64::new(0.0, t) * cubic
    };
    let log = match w.l1_norm() {
        ..1e-6 => log(2),
        ..2e-4 => log(4),
        _ => log((-39.0 / w.norm_sqr().sqrt().ln()).min(80.0) as usize + 1),
    };
    let exp = |length: usize| INVERSES[1..length].iter().rfold(Complex64::ONE, |sum, share| 1.0 + sum * (log * share));
    match log.l1_norm() {
        ..1e-4 => exp(4),
        ..0.02 => exp(8),
        _ => log.exp(),
    }
}

/// J = 2·Re ∫ exp(i(θ − t·ln x − πx² + πEx))/(2i·√x·sin πx) dx, where x runs through
/// x₀ = `last_n` + ½ at 45°, and E is `even`. The trapezoid rule converges geometrically.
pub fn join(t: f64, terms: &RsTerms, last_n: u64, even: u64) -> f64 {
    let centre = Wide::from(2 * last_n + 1).scaled(-1);
    // With x = x₀ + u, the phase is its value at x₀, plus slope·u + curve·u², plus a little.
    let slope = TAU * (Wide::from(even / 2) - half_alpha(terms, centre)).to_f64();
    let curve = PI * (terms.cycles() / (centre * centre) - Wide::ONE).to_f64();
    let step = 0.05 / (curve / PI).sqrt().max(1.0);
    let (ray, x0) = (Complex64::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2), centre.to_f64());
    // sin πx = ±cos πu = ±exp(−iπv)·(1 + exp(2πiv))/2, where v = ±u has Im v ≥ 0. Along each half
    // of the path, the exponentials follow from those of the point before.
    let (turn, shrink) = (Complex64::I * PI * ray * step, (-curve * step * step).exp());
    let half = |stride: Complex64| {
        let (mut fast, mut ratio) = (Complex64::ONE, (Complex64::I * slope * stride + turn).exp() * shrink);
        let (mut pole, pole_ratio) = (Complex64::ONE, (2.0 * turn).exp());
        let (mut sum, mut w, w_step) = (Complex64::ZERO, Complex64::ZERO, stride / x0);
        while fast.l1_norm() > 1e-18 {
            (fast, ratio, pole, w) = (fast * ratio, ratio * (shrink * shrink), pole * pole_ratio, w + w_step);
            sum += fast / (1.0 + pole) * slow_factor(t, w);
        }
        sum
    };
    let sum = (0.5 + half(ray * step) + half(-ray * step)) / x0.sqrt();
    // x₀² is ¼ more than an even number. E·x₀ is E/2 more, and sin πx₀ is (−1)^last_n.
    let half_turns = u128::from(even / 2 + last_n);
    let phase = terms.phase_at(centre) - Turns::EIGHTH + Turns::QUARTER * (2 * half_turns);
    2.0 * step * (sum * ray * Complex64::cis(phase.radians())).im
}
