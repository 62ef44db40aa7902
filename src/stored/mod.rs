//! Long runs: parts for a cluster, and checkpoints. `docs/long-runs.md` has the formats.
//!
//! `work`, `part` and `checkpoint` serve any job that implements [`Storable`]. `value` does that
//! for one value of Z. `seal`, `store` and `lock` are how any record reaches a file safely.

mod checkpoint;
mod lock;
mod output;
mod part;
mod seal;
mod store;
#[cfg(test)]
mod tests;
mod value;
mod work;

pub use self::output::ResumableOutput;
pub(crate) use self::value::StoredValue;
pub use self::value::{Part, merge};
pub(crate) use self::work::{Storable, Work};
