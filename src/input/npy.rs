//! Heights from NumPy's `.npy` files. A double is taken exactly as it is stored.
//!
//! A file is a mark, a version, the length of a header, the header as a Python dictionary, and then
//! the items with nothing between them.

use super::Options;
use super::cell::{Number, off_the_line, unquoted};
use super::columns::{Entry, Survey, asked};
use super::list::members;
use super::tokens::{bracketed, separated};
use crate::error::quoted;
use crate::{Error, Height, Result};

pub const MARK: &[u8] = b"\x93NUMPY";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Float,
    Signed,
    Unsigned,
    Complex,
    /// Text, with this many bytes to a character.
    Text(usize),
}

/// An array of one or two dimensions, and its column of heights.
pub struct Array {
    bytes: Vec<u8>,
    /// Where the items start.
    start: usize,
    kind: Kind,
    item_bytes: usize,
    big_endian: bool,
    pub rows: usize,
    /// How many items apart the rows lie, and the columns.
    strides: [usize; 2],
    column: usize,
}

fn damaged() -> Error {
    Error::input("the file looks like NumPy's .npy, but is damaged or cut short")
}

/// The header, and where it ends.
fn header(bytes: &[u8]) -> Option<(&str, usize)> {
    let (length, start) = match *bytes.get(MARK.len()..)? {
        [1, _, a, b, ..] => (u16::from_le_bytes([a, b]).into(), MARK.len() + 4),
        [2 | 3, _, a, b, c, d, ..] => (u32::from_le_bytes([a, b, c, d]) as usize, MARK.len() + 6),
        _ => return None,
    };
    Some((std::str::from_utf8(bytes[start..].get(..length)?).ok()?.trim(), start + length))
}

/// The kind and size of the items that a type such as `<f8` describes.
fn item_type(description: &str) -> Option<(Kind, usize)> {
    let (letter, size) = description.strip_prefix(['<', '>', '|', '='])?.split_at_checked(1)?;
    Some(match (letter, size.parse::<u16>().ok()?.into()) {
        ("f", size @ (4 | 8)) => (Kind::Float, size),
        ("i", size @ (1 | 2 | 4 | 8)) => (Kind::Signed, size),
        ("u", size @ (1 | 2 | 4 | 8)) => (Kind::Unsigned, size),
        ("c", size @ (8 | 16)) => (Kind::Complex, size),
        ("S", length @ 1..) => (Kind::Text(1), length),
        ("U", length @ 1..) => (Kind::Text(4), 4 * length),
        _ => return None,
    })
}

impl Array {
    pub fn new(bytes: Vec<u8>, options: &Options, notes: &mut Vec<String>) -> Result<Self> {
        let (header, start) = header(&bytes).ok_or_else(damaged)?;
        let value = |key| members(header).find(|(name, _)| name == key).map(|(_, value)| value).ok_or_else(damaged);
        let description = unquoted(value("descr")?);
        let (kind, item_bytes) = item_type(description).ok_or_else(|| {
            let wanted = "save it as float64, float32, integers, complex numbers or strings";
            Error::input(format!("the array's type, {}, cannot be read; {wanted}", quoted(description)))
        })?;
        let (shape, _) = bracketed(value("shape")?).ok_or_else(damaged)?;
        let lengths = separated(shape, b',').map(|length| length.trim_end_matches('L').parse().map_err(|_| damaged()));
        let mut lengths: Vec<usize> = lengths.collect::<Result<_>>()?;
        // A single row is a list, unless a column of it is asked for.
        lengths.retain(|&length| length != 1 || options.column.is_some());
        let [rows, width] = match lengths[..] {
            [] => [1, 1],
            [rows] => [rows, 1],
            [rows, width] => [rows, width],
            _ => {
                return Err(Error::input(format!(
                    "the array's shape is ({shape}); save it with one or two dimensions"
                )));
            }
        };
        if rows.checked_mul(width).and_then(|items| items.checked_mul(item_bytes)) != Some(bytes.len() - start) {
            return Err(damaged());
        }
        let strides = if value("fortran_order")? == "True" { [1, rows] } else { [width, 1] };
        let (big_endian, rows) = (description.starts_with('>'), if width == 0 { 0 } else { rows });
        let mut array = Self { bytes, start, kind, item_bytes, big_endian, rows, strides, column: 0 };
        if let Some(name) = &options.column {
            array.column = asked(name, &[], width)?;
        } else if width > 1 {
            let mut survey = Survey::default();
            (0..rows).for_each(|row| survey.add_row((0..width).map(|column| array.entry(row, column))));
            array.column = survey.choose(&[], notes)?;
        }
        if (kind, item_bytes) == (Kind::Float, 4) || (kind, item_bytes) == (Kind::Complex, 8) {
            notes.push("the array has single precision, which keeps only 7 digits of a height".into());
        }
        Ok(array)
    }

    fn entry(&self, row: usize, column: usize) -> Entry {
        match self.item(row, column).map(Height::to_wide) {
            Ok(value) if value == value.floor().into() => Entry::Whole(value.floor()),
            Ok(value) => Entry::Number(value.to_f64()),
            Err(_) => Entry::Number(f64::NAN),
        }
    }

    /// Up to eight bytes, as a whole number.
    fn word(&self, bytes: &[u8]) -> u64 {
        let push = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
    }

    fn float(&self, bytes: &[u8]) -> f64 {
        let word = self.word(bytes);
        // A host that flushes to zero would lose the tiniest single-precision numbers.
        let widened = || hardyz_kernels::internal::in_default_mode(|| f32::from_bits(word as u32).into());
        if bytes.len() == 4 { widened() } else { f64::from_bits(word) }
    }

    fn item(&self, row: usize, column: usize) -> Result<Height> {
        let place = self.start + (row * self.strides[0] + column * self.strides[1]) * self.item_bytes;
        let bytes = &self.bytes[place..place + self.item_bytes];
        match self.kind {
            Kind::Float => self.float(bytes).try_into(),
            Kind::Unsigned => Ok(self.word(bytes).into()),
            Kind::Signed => {
                let unused = 64 - 8 * bytes.len();
                i128::from((self.word(bytes) << unused) as i64 >> unused).try_into()
            }
            Kind::Complex => {
                let (real, imaginary) = bytes.split_at(bytes.len() / 2);
                if self.float(real) != 0.5 {
                    return Err(off_the_line(self.float(real)));
                }
                self.float(imaginary).try_into()
            }
            Kind::Text(width) => {
                let character = |unit| char::from_u32(self.word(unit) as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
                let text: String = bytes.chunks(width).map(character).collect();
                Number::find(text.trim_end_matches('\0')).height(false)
            }
        }
    }

    /// The heights, each with the base added. An error names the item's index, as NumPy counts.
    pub fn heights(&self, base: Height) -> impl Iterator<Item = Result<Height>> {
        (0..self.rows).map(move |row| {
            let height = self.item(row, self.column).and_then(|height| height.plus(base));
            height.map_err(|error| Error::new(error.kind(), format!("index {row}: {error}")))
        })
    }
}
