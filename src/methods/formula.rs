//! What a method must provide.

use crate::run::UsePlan;
use crate::{Error, Result};
use hardyz_kernels::internal::theta_turns;
use hardyz_kernels::{RsTerms, Wide};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::f64::consts::TAU;
use std::ops::RangeInclusive;

/// The Ω that may set a cut.
pub(crate) const OMEGAS: RangeInclusive<f64> = 0.1..=100.0;

/// Refuses any other Ω.
pub(crate) fn check_omega(omega: f64) -> Result<()> {
    if !OMEGAS.contains(&omega) {
        return Err(Error::range(format!("omega must be from 0.1 to 100, not {omega}")));
    }
    Ok(())
}

/// A height, with what every method needs to know of it. Z is even, so its sign is dropped.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    /// |t|, rounded. It serves for sizes and choices, and never for a phase.
    pub t: f64,
    /// The RS terms there. They hold t/2π and θ(t) to full precision.
    pub terms: RsTerms,
}

impl Point {
    #[inline]
    pub fn new(t: Wide) -> Self {
        let t = t.abs();
        Self { t: t.to_f64(), terms: RsTerms::with_phase(t, theta_turns(t).to_turns()) }
    }
}

/// √(t/2π), the number of terms in the RS sum.
pub(crate) fn rs_length(t: f64) -> f64 {
    (t / TAU).sqrt()
}

/// What the caller may say about how a method is to work.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tuning {
    /// The Ω that sets a hybrid's cut, if the caller gave one.
    pub omega: Option<f64>,
    /// How many more values the same call wants at about this height. They share the cost of filling a table.
    pub other_values: usize,
}

/// One method of computing Z. The type's fields are the method's parameters at one height: all
/// that the meaning of its sums depends on.
///
/// Those fields are also its stored form. Checkpoints and parts hold them as JSON, so neither they
/// nor the names and coordinates of its sums can change once they are released.
pub(crate) trait Formula: Copy + Serialize + DeserializeOwned {
    /// The name in the command's output. Stored files have the type's own name in kebab case, so keep the two alike.
    const NAME: &'static str;
    /// The least and the greatest |t| at which it is accurate.
    const HEIGHTS: (f64, f64);
    /// Whether [`Tuning::omega`] has an effect.
    const TAKES_OMEGA: bool;

    /// The best parameters at a point. They must not depend on the backend, the system or a clock,
    /// because parts that different machines computed have to fit together.
    fn choose(point: &Point, tuning: Tuning) -> Self;

    /// Whether parameters that were read from a file give a right answer at this point.
    fn is_valid(&self, point: &Point) -> bool;

    /// About how long one value takes, in ns.
    fn cost(t: f64) -> f64;

    /// Lists the sums whose total is Z, each with the closure that computes a piece of it, and
    /// calls `use_plan` with their plan.
    fn lend_plan(&self, point: &Point, use_plan: UsePlan) -> Result<()>;

    /// An estimate of the absolute error of that total, `z`.
    fn error(&self, point: &Point, z: f64) -> Result<f64>;
}

/// For `#[serde(with = "digits")]`: stores an integer as a string, so that no reader rounds it.
pub(crate) mod digits {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};
    use std::fmt::Display;
    use std::str::FromStr;

    pub fn serialize<S: Serializer>(number: &impl Display, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(number)
    }

    pub fn deserialize<'de, T: FromStr<Err: Display>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}
