//! The exact hybrid: RS terms up to a cut, α terms beyond it, less the join integral.
//!
//! The hybrid and its cut (68) are the paper's. The integral, which makes it exact, is ours.

use super::estimate::{OTHER_LOOPS, rounding_error};
use super::riemann_siegel::{REST_COST, TERM_COST, TERM_CUTTING, VALUE_COST};
use super::{Formula, Point, Tuning, digits, rs_length};
use crate::run::{Cutting, Plan, Sum, UsePlan};
use crate::{Kernels, Result};
use hardyz_kernels::internal::Join;
use hardyz_kernels::{AlphaTerms, RsTerms, Wide};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The cost in ns of a unit of α. Only the odd α have a term.
const ALPHA_COST: f64 = 0.6 * TERM_COST;
/// A piece of α terms is dearer to set up than one of RS terms.
const ALPHA_CUTTING: Cutting = Cutting { length_factor: 4.0, ..Cutting::EVEN };

/// Heights, each with the Ω of the fastest cut below it. From the last on, that Ω is 1.
///
/// A short sum has its cut near the fold, where blocks are short and α terms dear. These are the best
/// of several cuts timed on AVX2, which `benches/hybrid.py --omegas` repeats.
const FASTEST_OMEGAS: [(f64, f64); 5] = [(4e9, 8.0), (5e10, 1.8), (4e12, 1.35), (5e13, 1.2), (1e15, 1.1)];

/// N_CO of (68), unrounded.
pub fn cut(terms: &RsTerms, omega: f64) -> Wide {
    (terms.cycles() / (Wide::ONE + Wide::from(omega).recip())).sqrt()
}

/// The last n that makes the hybrid fastest.
///
/// That is (68), with the Ω of the terms at the cut and not of all of them. The time is flat about
/// its least, so one rule serves every backend, as parts from different machines require.
fn fastest_cut(Point { t, terms }: &Point) -> u64 {
    match FASTEST_OMEGAS.iter().find(|(below, _)| t < below) {
        // Any n near the cut will do, and at low heights a wide square root would show in the time.
        Some((_, omega)) => (rs_length(*t) / (1.0 + omega.recip()).sqrt()) as u64,
        None => cut(terms, 1.0).floor() as u64,
    }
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

/// The exact hybrid with one cut. Its value does not depend on where that lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hybrid {
    /// The last n of the RS terms, and the last odd α.
    #[serde(with = "digits")]
    last_n: u64,
    #[serde(with = "digits")]
    last_alpha: u64,
    /// Keeps the α terms out of blocks, so that `omega` can time the per-term loop.
    #[serde(skip)]
    pub without_blocks: bool,
}

impl Formula for Hybrid {
    const NAME: &'static str = "hybrid";
    // Below, too few α terms lie between the fold and any cut. Above, one value takes hours.
    const HEIGHTS: (f64, f64) = (1e4, 1e26);
    const TAKES_OMEGA: bool = true;

    /// A cut that is too near the fold for the join integral moves away from it.
    fn choose(point: &Point, tuning: Tuning) -> Self {
        let wanted = tuning.omega.map_or_else(|| fastest_cut(point), |omega| cut(&point.terms, omega).floor() as u64);
        let last_n = wanted.min(*Join::cuts(&point.terms).end());
        Self { last_n, last_alpha: Join::new(&point.terms, last_n).last_alpha(), without_blocks: false }
    }

    fn is_valid(&self, Point { terms, .. }: &Point) -> bool {
        Join::cuts(terms).contains(&self.last_n) && self.last_alpha == Join::new(terms, self.last_n).last_alpha()
    }

    fn cost(t: f64) -> f64 {
        4.0 * VALUE_COST + TERM_COST * rs_length(t)
    }

    fn lend_plan(&self, Point { terms, .. }: &Point, use_plan: UsePlan) -> Result<()> {
        let alpha_terms = AlphaTerms::beside(terms);
        let alpha_terms = if self.without_blocks { alpha_terms.without_blocks() } else { alpha_terms };
        let rest = |kernels| Ok(-Join::new(terms, self.last_n).value(kernels));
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
