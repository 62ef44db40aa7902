//! The special functions that terms are made of: θ, the Airy form at a fold, and Gauss sums.

mod airy;
#[rustfmt::skip]
mod constants;
mod fold;
mod gauss;
mod theta;

pub use self::fold::Fold;
pub use self::gauss::{Fraction, GaussPhase};
pub use self::theta::{theta_tail, theta_turns};
