//! The loops of a window: from the terms of a sum to its values at evenly spaced heights, and to its roots.
//!
//! They run in this order. The first four are a non-uniform FFT.
//!
//! | Module | What it does |
//! |---|---|
//! | [`moments`] | Reduces many terms with nearly one frequency to a few numbers |
//! | [`spread`] | Shares each frequency out among the 16 nearest bins |
//! | [`fft`] | Sums the bins' waves at every sample |
//! | [`values`] | Undoes the spreading, and turns each complex sum into a value of Z |
//! | [`cells`] | Makes a polynomial for Z between each two samples, and finds its root |
//!
//! `plain.rs` has each in a dozen lines. Their set-up is in the `hardyz` crate, under `windows`.

pub mod cells;
#[rustfmt::skip]
mod constants;
pub mod fft;
pub mod moments;
#[cfg(test)]
mod plain;
pub mod spread;
#[cfg(test)]
mod tests;
pub mod values;

use self::cells::{CellSet, SetSamples};
use self::fft::{Bins, Fft, ROW};
use self::moments::{MomentRun, Moments};
use self::spread::Source;
use self::values::ValueRun;

/// What the `hardyz` crate sets these loops up with.
pub mod interface {
    pub use super::WindowLoops;
    pub use super::cells::{CELL_SET, COEFFICIENTS, CONVERGED, Cell, CellSet, SetSamples, TAPS, cell_polynomial};
    pub use super::fft::{Bins, Fft, ROW};
    pub use super::moments::{MAX_MOMENTS, MAX_RATIO, MomentRun, ln_ratio};
    pub use super::spread::{BUMP_CENTRE, BUMP_WIDTH, Source};
    pub use super::values::{MAX_TURNS, ValueRun};
}

/// One backend's window loops. Calling one is safe exactly when the CPU has the backend's features.
#[derive(Clone, Copy)]
pub struct Compiled {
    pub moments: unsafe fn(&MomentRun) -> Moments,
    pub spread: unsafe fn(&[Source], [&mut [f64]; 2]),
    pub fft: unsafe fn(&mut Fft, Bins),
    pub values: unsafe fn(&ValueRun, &mut [[f64; ROW]]),
    pub cells: unsafe fn(&SetSamples, &mut CellSet),
}

/// Window loops that this CPU runs. Holding one proves it, so its methods are safe.
#[derive(Clone, Copy)]
pub struct WindowLoops(&'static Compiled);

impl WindowLoops {
    /// # Safety
    /// The CPU must have the features that the loops were compiled with.
    pub(crate) unsafe fn new(loops: &'static Compiled) -> Self {
        Self(loops)
    }

    /// The Chebyshev moments of a range of terms, each as its real and imaginary part.
    pub fn moments(self, run: &MomentRun) -> Moments {
        // SAFETY: the caller of `new` found the CPU features, which are all that a loop requires.
        unsafe { (self.0.moments)(run) }
    }

    /// Adds a bump for each source to the bins' real and imaginary parts.
    pub fn spread(self, sources: &[Source], bins: [&mut [f64]; 2]) {
        // SAFETY: as for `moments`.
        unsafe { (self.0.spread)(sources, bins) }
    }

    /// Leaves the transform of the bins in `fft`.
    pub fn fft(self, fft: &mut Fft, bins: Bins) {
        // SAFETY: as for `moments`.
        unsafe { (self.0.fft)(fft, bins) }
    }

    /// Fills the output with real values, read off a transform.
    pub fn values(self, run: &ValueRun, output: &mut [[f64; ROW]]) {
        // SAFETY: as for `moments`.
        unsafe { (self.0.values)(run, output) }
    }

    /// Fills the set with the polynomials and the roots of consecutive cells.
    pub fn cells(self, samples: &SetSamples, set: &mut CellSet) {
        // SAFETY: as for `moments`.
        unsafe { (self.0.cells)(samples, set) }
    }
}
