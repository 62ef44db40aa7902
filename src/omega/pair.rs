//! One row: a pair of loops on one backend at one height.

use super::loops::alphas;
use super::race::Race;
use super::{Loops, Measurement};
use crate::methods::hybrid::Hybrid;
use crate::methods::paper::cuts;
use crate::methods::riemann_siegel::Rs;
use crate::methods::{Formula, OMEGAS, Point, Recipe, Tuning, ValueJob};
use crate::run::Context;
use crate::{AlphaTerms, Error, Height, Kernels, Result, RsTerms, Value, Wide, paper};
use hardyz_kernels::internal::theta_tail;
use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::Duration;

/// The heights at which the paper's loops are set against the exact ones. The root of their mean
/// squared error is then good to about a fifth of a digit.
const DIGITS_SAMPLES: u32 = 16;
/// The step between those heights. It is over ten gaps between zeros, and doubles hold each exactly.
const DIGITS_STEP: f64 = 7.0;

/// What a row is measured on.
pub struct Pair {
    pub kernels: Kernels,
    pub loops: Loops,
    pub height: Height,
}

impl Pair {
    /// Spends half of the time on Ω, and half on the hybrid with the cut that it gives.
    pub fn measure(&self, context: Context, time: Duration) -> Result<Measurement> {
        let (kernels, t, terms) = (self.kernels, self.height.to_f64(), RsTerms::new(self.height)?);
        let (ns, alphas, alpha_terms) = (1..terms.last() + 1, alphas(&terms, 1.0), self.loops.alpha_terms(&terms));
        let is_paper = self.loops == Loops::Paper;
        let rs = || {
            Ok(if is_paper { kernels.paper_rs_sum(black_box(t), ns.clone()) } else { terms.sum(kernels, ns.clone()) }?)
        };
        let alpha = || {
            let alphas = black_box(alphas.clone());
            Ok(if is_paper { kernels.paper_alpha_sum(t, alphas) } else { alpha_terms.sum(kernels, alphas) }?)
        };
        let sums = Race::run(context.within(0.0, 0.5), time / 2, [&rs, &alpha])?;
        let per_term = terms.last() as f64 / (alphas.end - alphas.start).div_ceil(2) as f64;
        let (omega, rs_ns) = (sums.ratio() * per_term, sums.first_ns / terms.last() as f64);

        let (context, usable) = (context.within(0.5, 1.0), omega.clamp(*OMEGAS.start(), *OMEGAS.end()));
        let (wholes, error) = match is_paper {
            true => self.paper_hybrid(context, time / 2, usable)?,
            false => self.exact_hybrid(context, time / 2, usable)?,
        };
        Ok(Measurement {
            backend: kernels.backend(),
            loops: self.loops,
            height: self.height,
            rs_ns,
            alpha_ns: rs_ns * omega,
            omega,
            omega_interval: (sums.interval().0 * per_term, sums.interval().1 * per_term),
            cut: 1.0 + omega.recip(),
            predicted_saving: 1.0 - paper::cost(omega),
            measured_saving: 1.0 - wholes.ratio(),
            digits: -error.log10(),
        })
    }

    /// Races the RS formula against the exact hybrid. Also gives the hybrid's error estimate.
    fn exact_hybrid(&self, context: Context, time: Duration, omega: f64) -> Result<(Race, f64)> {
        let point = Point::new(self.height.to_wide());
        let mut hybrid = Hybrid::choose(&point, Tuning { omega: Some(omega), ..Tuning::default() });
        hybrid.without_blocks = self.loops == Loops::PerTerm;
        let value = |recipe: Recipe| Value::compute(&ValueJob { point, recipe }, Context::alone(self.kernels));
        let race = Race::run(context, time, [&|| Ok(value(Rs {}.into())?.z), &|| Ok(value(hybrid.into())?.z)])?;
        let [rs_error, hybrid_error] = [value(Rs {}.into())?.error, value(hybrid.into())?.error];
        self.confirm(&race, rs_error + hybrid_error)?;
        Ok((race, hybrid_error))
    }

    /// Races the RS sum against the two sums of (70), all in plain doubles. Also gives what rounding costs those.
    fn paper_hybrid(&self, context: Context, time: Duration, omega: f64) -> Result<(Race, f64)> {
        let (kernels, t, terms) = (self.kernels, self.height.to_f64(), RsTerms::new(self.height)?);
        let (ns, alphas, last) = (1..cuts(&terms, omega).0 + 1, alphas(&terms, omega), terms.last());
        let rs = || Ok(kernels.paper_rs_sum(black_box(t), 1..last + 1)?);
        let hybrid =
            || Ok(kernels.paper_rs_sum(black_box(t), ns.clone())? + kernels.paper_alpha_sum(t, alphas.clone())?);
        let race = Race::run(context, time, [&rs, &hybrid])?;
        self.confirm(&race, paper::proved_bound(t))?;
        let errors = (0..DIGITS_SAMPLES).map(|k| paper_rounding(kernels, t + f64::from(k) * DIGITS_STEP, omega));
        let squares = errors.map(|error| Ok(error?.powi(2))).sum::<Result<f64>>()?;
        Ok((race, (squares / f64::from(DIGITS_SAMPLES)).sqrt()))
    }

    /// A timing counts only if both sides found the same Z.
    fn confirm(&self, race: &Race, tolerance: f64) -> Result<()> {
        let (Self { loops, height, .. }, [by_rs, by_hybrid]) = (self, race.answers);
        if (by_rs - by_hybrid).abs() <= tolerance {
            return Ok(());
        }
        Err(Error::doubt(format!("the {loops} loops disagree at t = {height}: {by_rs} and {by_hybrid}")))
    }
}

/// The two sums of (70) in the paper's loops, less the same terms in the exact loops.
fn paper_rounding(kernels: Kernels, t: f64, omega: f64) -> Result<f64> {
    // The phase of (63) is θ without its terms in 1/t.
    let terms = RsTerms::new(t)?.shifted(-Wide::from(theta_tail(t) / TAU).to_turns());
    let (ns, alphas, best) = (1..cuts(&terms, omega).0 + 1, alphas(&terms, omega), Kernels::best());
    let exact = terms.sum(best, ns.clone())? + AlphaTerms::beside(&terms).as_published().sum(best, alphas.clone())?;
    Ok(kernels.paper_rs_sum(t, ns)? + kernels.paper_alpha_sum(t, alphas)? - exact)
}
