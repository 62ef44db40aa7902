//! The methods that can be asked for, and the algorithms that answer.

use crate::error::quoted;
use crate::{Error, Result};
use std::fmt;
use std::str::FromStr;

/// A way to compute Z.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest accurate algorithm at each height.
    #[default]
    Auto,
    /// The Riemann–Siegel formula (A75), with every term of its sum.
    Rs,
    /// Lewis's hybrid made exact, by the Airy transition term and the join integral.
    Hybrid,
    /// The hybrid as published. It errs by about t^(-1/4).
    Paper,
    /// The α transformation at every fraction, in about t^(1/3) steps.
    Arcs,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Rs, Self::Hybrid, Self::Paper, Self::Arcs];

    /// The least and the greatest |t| that the method takes.
    pub fn range(self) -> (f64, f64) {
        match self {
            Self::Auto => (0.0, 1e36),
            Self::Rs => (1e3, 1e26),
            Self::Hybrid | Self::Paper => (1e4, 1e26),
            Self::Arcs => (1e9, 1e36),
        }
    }

    /// Refuses a |t| outside the range.
    pub(crate) fn check(self, t: f64) -> Result<()> {
        let (least, most) = self.range();
        if t < least || t > most {
            return Err(Error::range(format!(
                "the {self} method takes {least:e} ≤ |t| ≤ {most:e}, not {t:e}; auto takes any |t| ≤ 1e36"
            )));
        }
        Ok(())
    }

    /// The name that `from_str` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Rs => "rs",
            Self::Hybrid => "hybrid",
            Self::Paper => "paper",
            Self::Arcs => "arcs",
        }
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

/// How a value was computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Euler–Maclaurin summation of ζ, below t = 1000.
    EulerMaclaurin,
    /// See [`Method::Rs`].
    Rs,
    /// The Riemann–Siegel formula, with multiples of small primes factored out of its sum.
    Wheel,
    /// See [`Method::Hybrid`].
    Hybrid,
    /// See [`Method::Paper`].
    Paper,
    /// See [`Method::Arcs`].
    Arcs,
    /// Interpolation between samples that nearby heights share, from a non-uniform FFT.
    Fft,
}

impl Algorithm {
    /// The name in the command's output.
    pub fn name(self) -> &'static str {
        match self {
            Self::EulerMaclaurin => "euler-maclaurin",
            Self::Rs => "rs",
            Self::Wheel => "wheel",
            Self::Hybrid => "hybrid",
            Self::Paper => "paper",
            Self::Arcs => "arcs",
            Self::Fft => "fft",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
