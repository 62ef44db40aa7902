//! The formulas and tables of the paper, recomputed. The main path uses none of this.
//!
//! D. M. Lewis, "The development of a hybrid asymptotic expansion for the Hardy function Z(t),
//! consisting of just [2√2−2]√(t/2π) main sum terms, some 17% less than the celebrated
//! Riemann-Siegel formula". `docs/paper.md` maps its equations to functions.
//!
//! ```
//! use hardyz::paper;
//!
//! // The paper's Ω of 1.30 saves 14.2%.
//! assert!((1.0 - paper::cost(1.30) - 0.142).abs() < 5e-4);
//! ```

mod equation_62;
mod table_1;
mod table_a1;
mod table_c2;
mod transition;

pub use self::equation_62::{Equation62, equation_62};
pub use self::table_1::{ErrorBin, Rounding, Table1Figures, Table1Row, table_1};
pub use self::table_a1::{FirstTerm, TableA1Figures, TableA1Row, table_a1, table_a1_at};
pub use self::table_c2::{TableC2Figures, TableC2Row, table_c2};
pub use self::transition::{transition_a65, transition_airy, transition_integral};
use crate::methods::{check_omega, paper as published};
use crate::{IntoHeight, Result, RsTerms};
use hardyz_kernels::internal::in_default_mode;
use std::f64::consts::PI;

/// The cut (68), rounded down as in (70): the last RS index N_CO and the last odd α, L_CO.
///
/// # Errors
/// If t is not a height from 1000 up, or Ω is not from 0.1 to 100.
pub fn cut(t: impl IntoHeight, omega: f64) -> Result<(u64, u64)> {
    check_omega(omega)?;
    let terms = RsTerms::new(t.into_height()?)?;
    Ok(in_default_mode(|| published::cuts(&terms, omega)))
}

/// X(Ω) of (69), for Ω > 0: the hybrid's time over the RS sum's, at the best cut.
pub fn cost(omega: f64) -> f64 {
    // The same as (69), without its cancellation.
    in_default_mode(|| 2.0 / (1.0 + (1.0 + omega.recip()).sqrt()))
}

/// 6.15·t^(-1/12), the bound (57) that the paper proves for its error, for t > 0.
pub fn proved_bound(t: f64) -> f64 {
    in_default_mode(|| 6.15 * t.powf(-1.0 / 12.0))
}

/// (32Ω(1+Ω)π/t)^¼, the paper's practical bound, for t > 0. At Ω = 1 it is (74).
pub fn practical_bound(t: f64, omega: f64) -> f64 {
    in_default_mode(|| (32.0 * omega * (1.0 + omega) * PI / t).sqrt().sqrt())
}
