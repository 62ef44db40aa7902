//! The Riemann–Siegel formula, with the multiples of a few small primes factored out of its sum.

use super::estimate::{TABLE_LOOP, rounding_error};
use super::riemann_siegel::{REST_COST, TERM_COST, VALUE_COST, remainder_at};
use super::{Formula, Point, Tuning, rs_length};
use crate::Result;
use crate::run::{Plan, Sum, UsePlan};
use hardyz_kernels::{RsTerms, internal as kernels};
use serde::{Deserialize, Serialize};

/// The cost in ns of an RS term by the large wheel. The small one costs a little more.
const WHEEL_TERM_COST: f64 = 0.3 * TERM_COST;

/// A wheel, stored as its modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Modulus(pub kernels::Wheel);

impl Modulus {
    /// Lends the sum of the RS terms up to n = `last`, by their spokes.
    #[inline]
    pub(super) fn lend_sum(self, terms: &RsTerms, last: u64, use_sum: impl FnOnce(Sum) -> Result<()>) -> Result<()> {
        use_sum(Sum::new("spokes", 1..last + 1, WHEEL_TERM_COST * last as f64, &|kernels, spokes, total| {
            total.add(self.0.sum(kernels, terms, last, spokes)?)
        }))
    }
}

impl From<Modulus> for String {
    fn from(Modulus(wheel): Modulus) -> Self {
        wheel.modulus().to_string()
    }
}

impl TryFrom<String> for Modulus {
    type Error = &'static str;

    fn try_from(text: String) -> std::result::Result<Self, Self::Error> {
        let wheels = [kernels::Wheel::Small, kernels::Wheel::Large].map(Self);
        wheels.into_iter().find(|&wheel| String::from(wheel) == text).ok_or("no wheel has that modulus")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Wheel {
    modulus: Modulus,
}

impl Formula for Wheel {
    const NAME: &'static str = "wheel";
    // The small wheel's table ends soon after. Only stored work from the first release has the large one.
    const HEIGHTS: (f64, f64) = (1e3, 1e10);
    const TAKES_OMEGA: bool = false;

    fn choose(_: &Point, _: Tuning) -> Self {
        Self { modulus: Modulus(kernels::Wheel::Small) }
    }

    fn is_valid(&self, Point { terms, .. }: &Point) -> bool {
        self.modulus.0.reaches(terms, terms.last())
    }

    fn cost(t: f64) -> f64 {
        2.0 * VALUE_COST + WHEEL_TERM_COST * rs_length(t)
    }

    fn lend_plan(&self, Point { terms, .. }: &Point, use_plan: UsePlan) -> Result<()> {
        self.modulus.lend_sum(terms, terms.last(), |main_sum| {
            use_plan(&Plan::new(&mut [
                main_sum,
                Sum::new("rest", 0..1, REST_COST, &|_, _, total| total.add(remainder_at(terms))),
            ]))
        })
    }

    fn error(&self, point: &Point, z: f64) -> Result<f64> {
        Ok(rounding_error(TABLE_LOOP, point, z))
    }
}
