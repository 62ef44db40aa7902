//! The vector loops behind the `hardyz` crate: the Riemann–Siegel terms and the
//! α terms of D. M. Lewis's hybrid formula for Hardy's Z(t).
//!
//! The loops are written once, and compiled for AVX2, AVX-512, NEON and the `wide` crate.
//! [`Kernels`] picks one at run time. [`Backend::Scalar`] is an independent reference. No call
//! starts a thread, prints or allocates, and each may be made from many threads at once.
//!
//! ```
//! use hardyz_kernels::{Backend, Kernels, RsTerms};
//!
//! let terms = RsTerms::new(1e16)?;
//! let range = 5_000_000..5_002_000;
//! let fast = terms.sum(Kernels::best(), range.clone())?;
//! let reference = terms.sum(Kernels::new(Backend::Scalar)?, range)?;
//! assert!((fast - reference).abs() < 1e-14);
//! # Ok::<(), hardyz_kernels::Error>(())
//! ```
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

mod airy;
mod alpha;
mod backend;
mod blocks;
mod constants;
mod dual;
mod error;
mod fold;
mod gauss;
mod log_table;
mod loops;
mod precise;
mod reference;
mod rs;
mod seam;
mod simd;
mod theta;
mod wheel;

pub use alpha::AlphaTerms;
pub use backend::{Backend, Kernels};
pub use error::Error;
pub use precise::Wide;
pub use rs::RsTerms;

/// What the `hardyz` crate builds on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::dual::{DualHeight, DualTerms, Sides};
    pub use crate::gauss::Fraction;
    pub use crate::loops::block::LONGEST_BATCH;
    pub use crate::precise::{INVERSES, Turns, as_host_with_mode, in_default_mode, in_host_mode, polynomial};
    pub use crate::rs::TABLE_HEIGHT;
    pub use crate::seam::Cut;
    pub use crate::theta::{theta_tail, theta_turns};
    pub use crate::wheel::Wheel;
}

/// The least height that the loops take.
pub const MIN_HEIGHT: f64 = 1e3;
/// The greatest height that the loops take.
pub const MAX_HEIGHT: f64 = 1e36;

fn check_height(height: Wide) -> Result<Wide, Error> {
    let rough = height.to_f64();
    if (MIN_HEIGHT..=MAX_HEIGHT).contains(&rough) { Ok(height) } else { Err(Error::Height(rough)) }
}
