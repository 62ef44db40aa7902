//! What the kernels refuse.

use crate::backend::Backend;
use std::fmt;

/// Why a call was refused.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// No backend has this name.
    UnknownBackend(String),
    /// This CPU cannot run the backend.
    UnavailableBackend(Backend),
    /// The height is not a number from [`MIN_HEIGHT`](crate::MIN_HEIGHT) to
    /// [`MAX_HEIGHT`](crate::MAX_HEIGHT).
    Height(f64),
    /// The range of terms breaks this rule.
    Range(&'static str),
    /// The height is not a number from [`MIN_HEIGHT`](crate::MIN_HEIGHT) to
    /// [`MAX_PAPER_HEIGHT`](crate::MAX_PAPER_HEIGHT), where the paper's plain doubles run out of digits.
    PaperHeight(f64),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let available = || Backend::available().map(Backend::name).collect::<Vec<_>>().join(", ");
        match self {
            Self::UnknownBackend(name) => write!(f, "no backend is called {name:?}; this CPU has {}", available()),
            Self::UnavailableBackend(backend) => {
                write!(f, "this CPU cannot run the {backend} backend; it has {}", available())
            }
            Self::Height(t) => write!(f, "the loops take heights from 1000 to 1e36, not {t:e}"),
            Self::PaperHeight(t) => {
                write!(f, "the paper's loops in plain doubles take heights from 1000 to 1e14, not {t:e}")
            }
            Self::Range(rule) => write!(f, "bad range of terms: {rule}"),
        }
    }
}

impl std::error::Error for Error {}
