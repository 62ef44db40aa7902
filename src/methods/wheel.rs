//! The Riemann–Siegel formula, with the multiples of a few small primes factored out of its sum.

use super::estimate::{TABLE_LOOP, rounding_error};
use super::riemann_siegel::{REST_COST, TERM_COST, VALUE_COST, remainder_at};
use super::{Formula, Point, Tuning, rs_length};
use crate::Result;
use crate::run::{Plan, Sum, UsePlan};
use hardyz_kernels::internal as kernels;
use serde::{Deserialize, Serialize};

/// The cost in ns of an RS term by the large wheel, which computes 27% of the cosines.
pub const WHEEL_TERM_COST: f64 = 0.3 * TERM_COST;
/// From this height the large wheel's fewer cosines pay for its longer set-up, as measured.
const LARGE_FROM: f64 = 4e9;

/// A wheel, stored as its modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Modulus(pub kernels::Wheel);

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
    // The large wheel's table ends soon after.
    const HEIGHTS: (f64, f64) = (1e3, 2e13);
    const TAKES_OMEGA: bool = false;

    fn choose(point: &Point, _: Tuning) -> Self {
        Self { modulus: Modulus(if point.t < LARGE_FROM { kernels::Wheel::Small } else { kernels::Wheel::Large }) }
    }

    fn is_valid(&self, Point { terms, .. }: &Point) -> bool {
        self.modulus.0.reaches(terms, terms.last())
    }

    fn cost(t: f64) -> f64 {
        2.0 * VALUE_COST + WHEEL_TERM_COST * rs_length(t)
    }

    fn lend_plan(&self, Point { terms, .. }: &Point, use_plan: UsePlan) -> Result<()> {
        let (Modulus(wheel), last) = (self.modulus, terms.last());
        use_plan(&Plan::new(&mut [
            Sum::new("spokes", 1..last + 1, WHEEL_TERM_COST * last as f64, &|kernels, spokes, total| {
                total.add(wheel.sum(kernels, terms, last, spokes)?)
            }),
            Sum::new("rest", 0..1, REST_COST, &|_, _, total| total.add(remainder_at(terms))),
        ]))
    }

    fn error(&self, point: &Point, z: f64) -> Result<f64> {
        Ok(rounding_error(TABLE_LOOP, point, z))
    }
}
