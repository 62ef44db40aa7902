//! The scalar reference: each formula, a term at a time, with the standard library's cosine.
//!
//! It shares no polynomial, table or block with the vector loops. Even its logarithm is its own.
//! Only the scalar backend runs it. Where no vector loop applies, the others use `loops::fallback`.

mod dual;
mod logarithm;
mod rs;
mod seam;

pub use self::dual::dual;
pub use self::rs::rs;
pub use self::seam::seam;
