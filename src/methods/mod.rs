//! The methods. Each only turns a height into sums, and says how far to trust their total.

pub(crate) mod arcs;
mod estimate;
mod euler_maclaurin;
mod farey;
pub(crate) mod hybrid;
mod names;
pub(crate) mod published;
pub(crate) mod riemann_siegel;

use self::arcs::ArcSet;
pub(crate) use self::estimate::rounding_error;
pub use self::names::{Algorithm, Method};
use crate::plan::{Stage, Sum};
use crate::{Error, Kernels, Result};
use hardyz_kernels::internal::Wheel;
use hardyz_kernels::{AlphaTerms, RsTerms};

/// The cost of a term of the table or block loop, in ns. Costs steer choices that must repeat
/// on every machine, so they are fixed numbers: those of a Zen 4 core.
pub(crate) const TERM_COST: f64 = 0.45;
/// That of an RS term by the large wheel.
const WHEEL_TERM_COST: f64 = 0.3 * TERM_COST;
/// The Ω that may set a cut.
pub(crate) const OMEGAS: std::ops::RangeInclusive<f64> = 0.1..=100.0;

/// Refuses any other Ω.
pub(crate) fn check_omega(omega: f64) -> Result<()> {
    if !OMEGAS.contains(&omega) {
        return Err(Error::range(format!("omega must be from 0.1 to 100, not {omega}")));
    }
    Ok(())
}

/// The sum that gives RS terms with or without a wheel, and the cost of each.
fn direct_sum(wheel: Option<Wheel>) -> (Sum, f64) {
    wheel.map_or((Sum::Terms, TERM_COST), |_| (Sum::Spokes, WHEEL_TERM_COST))
}

/// A method, with every parameter that the meaning of its sums depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Recipe {
    /// RS terms below `tail`, then the Euler–Maclaurin formula.
    EulerMaclaurin {
        tail: u64,
    },
    RiemannSiegel,
    Wheel {
        wheel: Wheel,
    },
    /// RS terms up to `last_n`, and α terms up to `last_alpha`.
    Hybrid {
        last_n: u64,
        last_alpha: u64,
    },
    Paper {
        last_n: u64,
        last_alpha: u64,
    },
    /// The arcs, and their head, which a wheel may sum.
    Arcs {
        set: ArcSet,
        wheel: Option<Wheel>,
    },
}

impl Recipe {
    /// The recipe of a method at t ≥ 0.
    pub fn choose(method: Method, omega: f64, t: f64, terms: &RsTerms) -> Result<Self> {
        method.check(t)?;
        Ok(match method {
            Method::Auto => Self::fastest(t),
            Method::Rs => Self::RiemannSiegel,
            Method::Hybrid => hybrid::recipe(terms, omega),
            Method::Paper => published::recipe(terms, omega),
            Method::Arcs => Self::arcs(t),
        })
    }

    /// What `auto` uses. The heights where it changes were measured.
    pub fn fastest(t: f64) -> Self {
        match t {
            ..1e3 => Self::EulerMaclaurin { tail: euler_maclaurin::tail_start(t) },
            ..3e7 => Self::RiemannSiegel,
            ..4e9 => Self::Wheel { wheel: Wheel::Small },
            ..2e13 => Self::Wheel { wheel: Wheel::Large },
            _ => Self::arcs(t),
        }
    }

    /// Higher up, the wheel's table for the head outgrows the cache, and blocks are nearly as fast.
    fn arcs(t: f64) -> Self {
        Self::Arcs { set: ArcSet::tuned(t), wheel: (t < 5e14).then_some(Wheel::Large) }
    }

    /// The cost in ns of one value by [`Recipe::fastest`].
    pub fn fastest_cost(t: f64) -> f64 {
        let terms = (t / std::f64::consts::TAU).sqrt();
        match Self::fastest(t) {
            Self::Arcs { set, wheel } => set.cost(terms) + direct_sum(wheel).1 * set.head_length(terms),
            Self::Wheel { .. } => 1e3 + WHEEL_TERM_COST * terms,
            _ => 600.0 + TERM_COST * terms,
        }
    }

    pub fn algorithm(self) -> Algorithm {
        match self {
            Self::EulerMaclaurin { .. } => Algorithm::EulerMaclaurin,
            Self::RiemannSiegel => Algorithm::Rs,
            Self::Wheel { .. } => Algorithm::Wheel,
            Self::Hybrid { .. } => Algorithm::Hybrid,
            Self::Paper { .. } => Algorithm::Paper,
            Self::Arcs { .. } => Algorithm::Arcs,
        }
    }

    pub fn alpha_terms(self, terms: &RsTerms) -> AlphaTerms {
        let exact = AlphaTerms::beside(terms);
        if matches!(self, Self::Paper { .. }) { exact.as_published() } else { exact }
    }

    /// The sums, with the shortest pieces last, where they even out the threads. The second may be empty.
    pub fn stages(self, terms: &RsTerms) -> [Stage; 3] {
        let up_to = |sum: Sum, last: u64, cost: f64| Stage::new(sum, 1..last + 1, cost * last as f64);
        let none = Stage::new(Sum::Alpha, 0..0, 0.0);
        let (dual, direct) = match self {
            Self::EulerMaclaurin { tail } => (none, up_to(Sum::Terms, tail - 1, TERM_COST)),
            Self::RiemannSiegel => (none, up_to(Sum::Terms, terms.last(), TERM_COST)),
            Self::Wheel { .. } => (none, up_to(Sum::Spokes, terms.last(), WHEEL_TERM_COST)),
            Self::Hybrid { last_n, last_alpha } | Self::Paper { last_n, last_alpha } => {
                let range = self.first_alpha(terms)..last_alpha + 1;
                let cost = 0.6 * TERM_COST * range.end.saturating_sub(range.start) as f64;
                (Stage::new(Sum::Alpha, range, cost), up_to(Sum::Terms, last_n, TERM_COST))
            }
            Self::Arcs { set, wheel } => {
                let (head, cost) = direct_sum(wheel);
                let arcs = Stage::new(Sum::Arcs, set.coordinates(), set.cost(terms.last() as f64));
                (arcs, up_to(head, set.head_window(terms).start - 1, cost))
            }
        };
        [direct, dual, Stage::new(Sum::Rest, 0..1, 200.0)]
    }

    fn first_alpha(self, terms: &RsTerms) -> u64 {
        match self {
            Self::Paper { .. } => published::transition_zone(terms, published::TRANSITION_WIDTH).end,
            _ => self.alpha_terms(terms).first(),
        }
    }

    /// The terms that belong to no run.
    pub fn rest(self, kernels: Kernels, t: f64, terms: &RsTerms) -> Result<f64> {
        Ok(match self {
            Self::EulerMaclaurin { tail } => euler_maclaurin::tail(t, terms, tail),
            Self::RiemannSiegel | Self::Wheel { .. } => riemann_siegel::remainder_at(terms),
            Self::Hybrid { last_n, last_alpha } => -hybrid::join(t, terms, last_n, last_alpha + 1),
            Self::Paper { last_alpha, .. } => published::transition_terms(kernels, terms, last_alpha)?,
            Self::Arcs { set, .. } => set.window_weights(terms).map(|(n, weight)| weight * terms.term(n)).sum(),
        })
    }

    /// An estimate of the absolute error of the total `z`.
    pub fn error(self, t: f64, terms: &RsTerms, z: f64) -> f64 {
        let rounding = rounding_error(self.algorithm(), t, terms, z);
        match self {
            Self::Paper { last_n, last_alpha } => published::error(t, terms, last_n, last_alpha) + rounding,
            _ => rounding,
        }
    }
}
