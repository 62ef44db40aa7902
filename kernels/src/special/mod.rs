//! The special functions that terms are made of: θ, the Airy form at a fold, Weber's corrections, and Gauss sums.

mod airy;
#[rustfmt::skip]
mod constants;
mod fold;
mod gauss;
mod theta;
mod weber;

pub use self::fold::Fold;
pub use self::gauss::{Fraction, GaussPhase};
pub use self::theta::{theta_tail, theta_turns};
pub use self::weber::weber;
