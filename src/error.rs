//! The one error type.

use std::fmt;
use std::path::Path;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument, or a file's contents, could not be used.
    Input,
    /// An argument is beyond a stated limit.
    Range,
    /// The backend is unknown, or this CPU lacks it.
    Backend,
    /// The progress callback asked to stop.
    Cancelled,
    /// The precision is not enough to be sure of the answer, or a check of it failed.
    Doubt,
    /// A file could not be written, or the system refused a thread.
    System,
}

/// An error, whose message names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error of this kind.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn range(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Range, message)
    }

    pub(crate) fn doubt(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Doubt, message)
    }

    /// The same error, said of a file.
    #[doc(hidden)]
    pub fn in_file(self, path: &Path) -> Self {
        Self::new(self.kind, format!("{}: {self}", path.display()))
    }

    #[doc(hidden)]
    pub fn cannot_write(path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::System, format!("cannot write {}: {cause}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<hardyz_kernels::Error> for Error {
    fn from(error: hardyz_kernels::Error) -> Self {
        use hardyz_kernels::Error::{UnavailableBackend, UnknownBackend};
        let backend = matches!(error, UnknownBackend(_) | UnavailableBackend(_));
        Self::new(if backend { ErrorKind::Backend } else { ErrorKind::Range }, error.to_string())
    }
}

impl From<std::convert::Infallible> for Error {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

/// Users' text for a message: quoted, escaped, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(70) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
