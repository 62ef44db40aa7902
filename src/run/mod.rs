//! Runs sums on threads, and adds their pieces exactly. This layer knows no method.
//!
//! A [`Job`] lists its [`Sum`]s. A [`Plan`] cuts each sum into pieces, and a [`Context`] hands the
//! pieces to threads. Every piece adds to the job's *total*, a list of [`Fixed`] numbers: one for
//! a value of Z, two for a complex sum, and many for a window. Those additions are exact, so the
//! total has the same bits whether the pieces ran on one thread, on many, or on other machines.

mod context;
mod fixed;
mod plan;
mod pool;
mod progress;
pub(crate) mod ranges;
mod runner;
mod share;
mod sum;
mod threads;

pub(crate) use self::context::Context;
pub(crate) use self::fixed::{Adder, Fixed};
pub(crate) use self::plan::{Job, Plan, UsePlan};
pub(crate) use self::pool::Pool;
pub use self::progress::Progress;
pub(crate) use self::progress::{ProgressCallback, Watch};
pub(crate) use self::ranges::SumRange;
pub(crate) use self::runner::{Runner, WarningCallback};
pub use self::share::Share;
pub(crate) use self::sum::{Cutting, Piece, Sum};
