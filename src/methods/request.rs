//! The method that a caller asks for, and the job that it gives at a height.

use super::{Algorithm, Entry, Method, Point, Tuning, ValueJob, fastest};
use crate::error::quoted;
use crate::{Error, Result};
use hardyz_kernels::{MAX_HEIGHT, Wide};
use std::fmt;
use std::str::FromStr;

/// A method, with what the caller said of how it is to work.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Request {
    pub method: Method,
    pub tuning: Tuning,
}

impl Request {
    /// The formula that answers at |t|.
    #[inline]
    fn entry(self, t: f64) -> Entry {
        self.method.fixed_entry().unwrap_or_else(|| fastest(t))
    }

    /// The work for Z(t).
    ///
    /// # Errors
    /// If the height is outside the method's range.
    #[inline]
    pub fn job(self, t: Wide) -> Result<ValueJob> {
        let point = Point::new(t);
        self.method.check(point.t)?;
        Ok(ValueJob { point, recipe: (self.entry(point.t).choose)(&point, self.tuning) })
    }

    /// About how long one value takes at |t|, in ns.
    pub fn cost(self, t: f64) -> f64 {
        (self.entry(t).cost)(t)
    }

    /// Whether this asks at |t| for what `auto` would use there.
    pub fn is_fastest(self, t: f64) -> bool {
        self.method.fixed_entry().is_none_or(|entry| entry.name == fastest(t).name)
    }
}

/// As a checkpoint records it. Version 1 of that format writes "omega 1" where none was given.
impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.method.takes_omega() {
            true => write!(f, "{} (omega {})", self.method, self.tuning.omega.unwrap_or(1.0)),
            false => write!(f, "{}", self.method),
        }
    }
}

impl Method {
    /// The least and the greatest |t| that the method takes.
    pub fn range(self) -> (f64, f64) {
        self.fixed_entry().map_or((0.0, MAX_HEIGHT), |entry| entry.heights)
    }

    /// Whether [`Builder::omega`](crate::Builder::omega) has an effect on it.
    pub fn takes_omega(self) -> bool {
        self.fixed_entry().is_some_and(|entry| entry.takes_omega)
    }

    /// Refuses a |t| outside the range.
    #[inline]
    pub(crate) fn check(self, t: f64) -> Result<()> {
        let (least, most) = self.range();
        if t < least || t > most {
            return Err(Error::range(format!(
                "the {self} method takes {least:e} ≤ |t| ≤ {most:e}, not {t:e}; auto takes any |t| ≤ {MAX_HEIGHT:e}"
            )));
        }
        Ok(())
    }

    /// The name that `from_str` reads.
    pub fn name(self) -> &'static str {
        self.fixed_entry().map_or("auto", |entry| entry.name)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|method| method.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
            Error::input(format!("no method is called {}; there are {}", quoted(name), names.join(", ")))
        })
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
