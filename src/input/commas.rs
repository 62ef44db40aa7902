//! Commas inside numbers: decimal marks, or marks between thousands.

use super::Comma;
use super::cell::Number;
use super::text::Text;
use crate::error::quoted;
use crate::{Error, Result};
use std::borrow::Cow;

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

/// Whether a cell starts with 0 and another digit, as a group of thousands may but a number does not.
pub fn has_leading_zero(cell: &str) -> bool {
    matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..])
}

pub fn ambiguous_comma(text: Text, slice: &str) -> Error {
    let message = format!(
        "the comma in {} could be read in more than one way; \
         settle it with --comma decimal, --comma thousands or --comma separator",
        quoted(slice.trim())
    );
    text.locate(slice, Error::input(message))
}

/// Whether the commas in these cells are decimal marks. One number that can be read in only one way
/// settles it for all.
pub fn are_decimal<'a>(text: Text, cells: impl Iterator<Item = &'a str>, comma: Option<Comma>) -> Result<bool> {
    if let Some(comma @ (Comma::Decimal | Comma::Thousands)) = comma {
        return Ok(comma == Comma::Decimal);
    }
    let (mut first_with_comma, mut has_decimal_point) = (None, false);
    for number in cells.map(|cell| Number::find(cell).text) {
        if !has_decimal_comma(number) {
            has_decimal_point |= number.contains(['.', ',']);
        } else if is_grouped(number, ',') {
            first_with_comma.get_or_insert(number);
        } else {
            return Ok(true);
        }
    }
    first_with_comma.filter(|_| !has_decimal_point).map_or(Ok(false), |number| Err(ambiguous_comma(text, number)))
}

/// A number with a decimal point, and with no commas, points or spaces between its thousands.
pub fn without_commas(number: &str, decimal_comma: bool) -> Result<Cow<'_, str>> {
    let spaced: Cow<str> = if is_grouped(number, ' ') { number.replace(' ', "").into() } else { number.into() };
    Ok(match decimal_comma {
        true if spaced.contains('.') && !is_grouped(&spaced, '.') => {
            let fault = "has a decimal point, in a file that has decimal commas; --comma says which is meant";
            return Err(Error::input(format!("{} {fault}", quoted(number))));
        }
        true => spaced.chars().filter(|&c| c != '.').map(|c| if c == ',' { '.' } else { c }).collect(),
        false if is_grouped(&spaced, ',') => spaced.replace(',', "").into(),
        false => spaced,
    })
}
