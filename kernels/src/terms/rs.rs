//! The Riemann–Siegel terms.

use super::{MAX_HEIGHT, MIN_HEIGHT};
use crate::arithmetic::{Turns, Wide, in_default_mode};
use crate::error::Error;
use crate::special::theta_turns;

/// The terms 2·cos(θ(t) − t·ln n)/√n at one height.
///
/// ```
/// use hardyz_kernels::{Kernels, RsTerms};
///
/// let terms = RsTerms::new(1e12)?;
/// let main_sum = terms.sum(Kernels::best(), 1..terms.last() + 1)?;
/// assert!((main_sum - 4.3088333548).abs() < 2e-3); // Z(t) also has a small remainder.
/// # Ok::<(), hardyz_kernels::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct RsTerms {
    /// t/2π.
    pub(crate) cycles: Wide,
    /// The same as two doubles.
    pub(crate) cycles_pair: (f64, f64),
    /// θ(t).
    pub(crate) phase: Turns,
}

impl RsTerms {
    /// The terms at this height.
    ///
    /// # Errors
    /// If the height is outside [`MIN_HEIGHT`](crate::MIN_HEIGHT) to [`MAX_HEIGHT`](crate::MAX_HEIGHT).
    pub fn new(height: impl Into<Wide>) -> Result<Self, Error> {
        let height: Wide = height.into();
        if !(MIN_HEIGHT..=MAX_HEIGHT).contains(&height.to_f64()) {
            return Err(Error::Height(height.to_f64()));
        }
        Ok(Self::with_phase(height, theta_turns(height).to_turns()))
    }

    /// The terms at any height from 0 to the greatest, with this in place of θ.
    #[doc(hidden)]
    pub fn with_phase(height: Wide, phase: Turns) -> Self {
        let cycles = height * Wide::INVERSE_TAU;
        Self { cycles, cycles_pair: cycles.to_pair(), phase }
    }

    /// The same terms with this added to θ.
    #[doc(hidden)]
    pub fn shifted(&self, by: Turns) -> Self {
        Self { phase: self.phase + by, ..*self }
    }

    /// t/2π.
    #[doc(hidden)]
    pub fn cycles(&self) -> Wide {
        self.cycles
    }

    /// θ(t) − t·ln n.
    #[doc(hidden)]
    pub fn phase_at(&self, n: Wide) -> Turns {
        if n == Wide::ONE { self.phase } else { self.phase - (self.cycles * n.ln()).to_turns() }
    }

    /// ⌊√(t/2π)⌋, the last n of the Riemann–Siegel sum.
    pub fn last(&self) -> u64 {
        match self.cycles.floor() {
            // A double's root of such a number cannot round up to an integer.
            whole @ ..0x10_0000_0000_0000 => in_default_mode(|| (whole as i64 as f64).sqrt() as u64),
            whole => whole.isqrt() as u64,
        }
    }

    /// One term, in scalar code.
    #[doc(hidden)]
    pub fn term(&self, n: u64) -> f64 {
        2.0 * self.phase_at(Wide::from(n)).cos() / (n as f64).sqrt()
    }
}
