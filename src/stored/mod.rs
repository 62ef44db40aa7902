//! Long runs: parts for a cluster, and checkpoints. `docs/long-runs.md` has the formats.

mod checkpoint;
mod part;
mod record;
mod share;
mod store;

pub use self::part::{Part, merge};
pub use self::share::Share;
pub use self::store::Store;
