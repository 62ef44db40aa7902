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

mod decode;
mod json;
mod separator;
mod table;

use self::separator::{ambiguous_comma, has_decimal_comma, is_grouped};
use crate::error::quoted;
use crate::{Error, Height, Result};
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

/// The most that is read. The whole file is checked before anything is computed.
const MAX_BYTES: u64 = 1 << 28;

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

    /// Both at once, by name.
    ///
    /// # Errors
    /// If `comma` names no [`Comma`].
    pub fn named(column: Option<&str>, comma: Option<&str>) -> Result<Self> {
        Ok(Self { column: column.map(Into::into), comma: comma.map(str::parse).transpose()? })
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

/// The text of one height.
struct Cell {
    line: usize,
    text: String,
}

/// Whether the commas in these cells are decimal marks.
fn uses_decimal_comma(cells: &[Cell], options: &Options) -> Result<bool> {
    let Some(first) = cells.iter().find(|cell| cell.text.contains(',')) else {
        return Ok(options.comma == Some(Comma::Decimal));
    };
    let only_decimal = |cell: &Cell| has_decimal_comma(&cell.text) && !is_grouped(&cell.text, ',');
    let only_thousands = |cell: &Cell| cell.text.contains(['.', ',']) && !has_decimal_comma(&cell.text);
    match options.comma {
        Some(comma @ (Comma::Decimal | Comma::Thousands)) => Ok(comma == Comma::Decimal),
        _ if cells.iter().any(only_decimal) => Ok(true),
        _ if cells.iter().any(only_thousands) => Ok(false),
        _ => Err(ambiguous_comma(first.line, &first.text)),
    }
}

fn parse(Cell { line, text }: &Cell, decimal_comma: bool) -> Result<Height> {
    let spaced = if is_grouped(text, ' ') { text.replace(' ', "") } else { text.clone() };
    let plain = match decimal_comma {
        true if spaced.contains('.') && !is_grouped(&spaced, '.') => {
            let cause = "has a decimal point, in a file that has decimal commas; --comma says which is meant";
            return Err(Error::input(format!("line {line}: {} {cause}", quoted(text))));
        }
        true => spaced.replace('.', "").replace(',', "."),
        false if is_grouped(&spaced, ',') => spaced.replace(',', ""),
        false => spaced,
    };
    plain.parse().map_err(|error: Error| Error::new(error.kind(), format!("line {line}: {error}")))
}

/// The heights in a file of up to 256 MiB.
///
/// # Errors
/// If it cannot be read, holds no heights, has a bad row, or is ambiguous. The message names the
/// line, and the option that settles it.
pub fn read(file: impl Read, options: &Options) -> Result<Heights> {
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| Error::input(format!("cannot read it: {cause}")))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Error::range("the file is larger than 256 MiB; split it"));
    }
    let (text, mut notes) = (decode::decode(&bytes)?, Vec::new());
    let table::Column { cells, base } = match text.trim_start().starts_with(['{', '[']) {
        true => table::Column { cells: json::cells(&text, options)?, base: None },
        false => table::column(&text, options, &mut notes)?,
    };
    if cells.is_empty() {
        return Err(Error::input("the file holds no heights"));
    }
    notes.extend(base.map(|base| format!("added the base {base}, which the title names, to each value")));
    let decimal_comma = uses_decimal_comma(&cells, options)?;
    let height = |cell: &Cell| parse(cell, decimal_comma)?.plus(base.unwrap_or(Height::ZERO));
    Ok(Heights { heights: cells.iter().map(height).collect::<Result<_>>()?, notes })
}

/// [`read`], for the file at a path.
///
/// # Errors
/// As for [`read`]. The message starts with the path.
pub fn read_file(path: &Path, options: &Options) -> Result<Heights> {
    let file = File::open(path).map_err(|cause| Error::input(format!("cannot read it: {cause}")));
    file.and_then(|file| read(file, options)).map_err(|error| error.in_file(path))
}
