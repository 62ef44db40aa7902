//! How rows split into cells.

use super::{Comma, Options};
use crate::error::quoted;
use crate::{Error, Result};

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    Space,
    /// Each row is one cell.
    None,
}

/// Whether this was meant as a number, even if it is mistyped.
pub fn looks_numeric(cell: &str) -> bool {
    let body = cell.trim().trim_start_matches(['+', '-', '−', '–', '.']);
    let has_word = body.split(|c: char| !c.is_alphabetic()).any(|run| run.chars().count() > 2);
    let special = ["nan", "inf", "infinity"].iter().any(|name| body.eq_ignore_ascii_case(name));
    special || body.starts_with(|c: char| c.is_ascii_digit()) && !has_word && !body.contains("...")
}

/// Whether the digits before any decimal mark are in threes, with `mark` between them.
pub fn is_grouped(cell: &str, mark: char) -> bool {
    let body = cell.trim_start_matches(['+', '-', '−']);
    let whole = body.split(|c: char| !c.is_ascii_digit() && c != mark).next().unwrap_or("");
    let mut groups = whole.split(mark);
    let leads = groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
    leads && whole.contains(mark) && groups.all(|group| group.len() == 3) && !body[whole.len()..].contains(mark)
}

/// Whether a cell's one comma could be a decimal mark.
pub fn has_decimal_comma(cell: &str) -> bool {
    cell.split_once(',').is_some_and(|(whole, fraction)| {
        let digits = fraction.starts_with(|c: char| c.is_ascii_digit()) && !fraction.contains([',', '.']);
        digits && (!whole.contains('.') || is_grouped(whole, '.'))
    })
}

/// The parts of a row that are outside quotes.
fn unquoted(row: &str) -> impl Iterator<Item = &str> {
    row.split('"').step_by(2)
}

impl Separator {
    pub fn split(self, row: &str) -> Vec<String> {
        let clean = |cell: &str| cell.trim().trim_start_matches('=').trim_matches(['"', '\'']).trim().to_owned();
        match self {
            Self::None => vec![clean(row)],
            Self::Byte(byte) if !row.contains('"') => row.split(char::from(byte)).map(clean).collect(),
            Self::Byte(byte) => {
                // A quote after a separator and a space still opens a cell.
                let row = row.replace(&format!("{} \"", char::from(byte)), &format!("{}\"", char::from(byte)));
                let mut reader =
                    csv::ReaderBuilder::new().delimiter(byte).has_headers(false).from_reader(row.as_bytes());
                reader.records().flatten().flat_map(|record| record.iter().map(clean).collect::<Vec<_>>()).collect()
            }
            Self::Space => {
                // A sign with a space on each side is part of a sum.
                let glued = ["+", "-", "−", "^", "*"]
                    .iter()
                    .fold(row.to_owned(), |row, sign| row.replace(&format!(" {sign} "), sign));
                glued.split_ascii_whitespace().map(clean).collect()
            }
        }
    }

    /// The separator of these rows, the last of which is data.
    pub fn detect(rows: &[(usize, &str)], options: &Options) -> Result<Self> {
        let &(_, last) = rows.last().ok_or_else(|| Error::input("the file holds no heights"))?;
        let has = |row: &str, byte: u8| unquoted(row).any(|part| part.contains(char::from(byte)));
        let marked = |byte: &u8| {
            has(if *byte == b'\t' { last.trim() } else { last }, *byte) || {
                // Empty cells at the end of a row are part of the table if the row above has some too.
                *byte == b'\t'
                    && has(last, b'\t')
                    && rows.iter().rev().nth(1).is_some_and(|(_, row)| has(row.trim(), b'\t'))
            }
        };
        if let Some(byte) = b";|\t".iter().copied().find(marked) {
            // Tabs that line columns up come in runs.
            let padded = byte == b'\t'
                && last.contains("\t\t")
                && rows.iter().any(|(_, row)| row.split('\t').count() != last.split('\t').count());
            return Ok(if padded { Self::Space } else { Self::Byte(byte) });
        }
        let is_data =
            |row: &str| row.split([',', ' ']).all(|cell| cell.is_empty() || looks_numeric(cell) || cell.len() < 2);
        let start = rows.iter().rposition(|(_, row)| !is_data(row)).map_or(0, |place| place + 1);
        let (header, body) = (start.checked_sub(1).map(|place| rows[place].1), &rows[start..]);
        let commas = Self::Byte(b',');
        if has(last, b',') && Self::comma_separates(last, header, body, options)? {
            return Ok(commas);
        }
        let widths = || body.iter().map(|(_, row)| Self::Space.split(row).len());
        let grouped = body.iter().all(|(_, row)| !row.trim().contains(' ') || is_grouped(row.trim(), ' '));
        let not_columns = widths().min() != widths().max() || body.iter().any(|(_, row)| row.trim().contains(" 00"));
        let single = widths().all(|width| width == 1) && Self::Space.split(last).len() == 1;
        Ok(
            if single
                || grouped && not_columns
                || last.trim().starts_with('"') && last.matches('"').count() == 2 && last.trim().ends_with('"')
            {
                Self::None
            } else {
                Self::Space
            },
        )
    }

    /// Whether commas stand between cells, rather than inside numbers.
    fn comma_separates(last: &str, header: Option<&str>, body: &[(usize, &str)], options: &Options) -> Result<bool> {
        if let Some(comma) = options.comma {
            return Ok(comma == Comma::Separator);
        }
        let inside = |row: &str| {
            let cell = |cell: &String| !cell.contains(',') || is_grouped(cell, ',') || has_decimal_comma(cell);
            Self::Space.split(row).iter().all(|text| cell(text) && (!text.contains(',') || looks_numeric(text)))
        };
        let width = |row: &str| Self::Byte(b',').split(row).len();
        if !inside(last)
            || !body.iter().all(|(_, row)| inside(row))
            || header.is_some_and(|row| width(row) == width(last))
        {
            return Ok(true);
        }
        let ragged = body.iter().any(|(_, row)| width(row) != width(last));
        // No column of numbers holds 000.5, or has a space inside.
        let unlike_columns =
            |(_, row): &(usize, &str)| row.contains(",00") && row.contains('.') || Self::Space.split(row).len() > 1;
        if ragged
            || header.is_some_and(|row| width(row) == 1 && !row.trim().contains(' '))
            || body.iter().any(unlike_columns)
        {
            return Ok(false);
        } else if options.column.is_some() {
            return Ok(true);
        }
        let &(line, row) = body.first().unwrap_or(&(0, last));
        Err(ambiguous_comma(line, row))
    }
}

pub fn ambiguous_comma(line: usize, text: &str) -> Error {
    Error::input(format!(
        "line {line}: the comma in {} could be read in more than one way; \
         settle it with --comma decimal, --comma thousands or --comma separator",
        quoted(text.trim())
    ))
}
