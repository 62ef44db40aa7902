//! Reads heights from files as people save them. `docs/files.md` has the rules.
//!
//! ```
//! use hardyz::input;
//!
//! let file = "Nr;Höhe\r\n1;1000,5\r\n2;17143,803905\r\n";
//! let read = input::read(file.as_bytes(), &input::Options::default())?;
//! assert_eq!(read.heights, ["1000.5".parse()?, "17143.803905".parse()?]);
//! # Ok::<(), hardyz::Error>(())
//! ```

// A file goes through these steps:
//
//     unpack → npy ─────────────────────────────┐
//            → decode → list or table → cell ───┴→ checked
//
// `list` and `table` find the layout, and then give the text of each height as a slice of the file.
// `cell` finds the number in such a slice. `checked` reads every height once, and keeps none.
// The other modules serve `list` and `table` alike.

mod base;
mod cell;
pub(crate) mod checked;
mod columns;
mod commas;
mod decode;
mod formula;
mod list;
mod npy;
mod table;
mod tally;
mod text;
mod tokens;
mod totals;
pub(crate) mod unpack;
mod words;

use self::checked::CheckedFile;
use self::unpack::cannot_read;
use crate::error::quoted;
use crate::{Error, Height, Result};
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

/// What a comma means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comma {
    /// It stands between columns.
    Separator,
    /// It is the decimal mark.
    Decimal,
    /// It stands between thousands.
    Thousands,
}

/// Reads `separator`, `decimal` or `thousands`.
impl FromStr for Comma {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "separator" => Ok(Self::Separator),
            "decimal" => Ok(Self::Decimal),
            "thousands" => Ok(Self::Thousands),
            _ => Err(Error::input(format!("a comma is a separator, decimal or thousands, not {}", quoted(name)))),
        }
    }
}

/// What settles an ambiguous file.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    column: Option<String>,
    comma: Option<Comma>,
    base: Option<Height>,
}

impl Options {
    /// The column of heights: its heading, its JSON key, or its number from 1.
    pub fn column(self, column: impl Into<String>) -> Self {
        Self { column: Some(column.into()), ..self }
    }

    /// What a comma means.
    pub fn comma(self, comma: Comma) -> Self {
        Self { comma: Some(comma), ..self }
    }

    /// The base to add to each value, in place of any that a title names. [`Height::ZERO`] adds none.
    pub fn base(self, base: Height) -> Self {
        Self { base: Some(base), ..self }
    }

    /// The column and the comma at once, by name.
    ///
    /// # Errors
    /// If `comma` names no [`Comma`].
    pub fn named(column: Option<&str>, comma: Option<&str>) -> Result<Self> {
        Ok(Self { column: column.map(Into::into), comma: comma.map(str::parse).transpose()?, base: None })
    }
}

/// What a file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Heights {
    /// The heights, in order.
    pub heights: Vec<Height>,
    /// What the user should know: lines passed over, the column chosen, a base added.
    pub notes: Vec<String>,
}

/// The heights in a file of up to 256 MiB, or in a gzipped one that unpacks to no more.
///
/// # Errors
/// If it cannot be read, holds no heights, has a bad row, or is ambiguous. The message names the
/// line, and the option that settles it.
pub fn read(file: impl Read, options: &Options) -> Result<Heights> {
    let file = CheckedFile::read(file, options)?;
    Ok(Heights { heights: file.heights().collect(), notes: file.notes().to_vec() })
}

/// [`read`], for the file at a path.
///
/// # Errors
/// As for [`read`]. The message starts with the path.
pub fn read_file(path: &Path, options: &Options) -> Result<Heights> {
    File::open(path).map_err(cannot_read).and_then(|file| read(file, options)).map_err(|error| error.in_file(path))
}
