//! The base that a title names, as Odlyzko's "Values of gamma - 267653395647" does.
//!
//! A dash is punctuation as often as it is a minus: "heights - 3 of them" names no base.

use super::text::Text;
use super::tokens::tokens;
use super::words::{is_among, is_counted, is_date, is_year, names_heights, words};
use crate::{Error, Height, Result};

/// Names that only a formula uses. After any other name of the heights, a dash is likely punctuation.
const SYMBOLS: &str = "t t_n gamma gamma_n γ";
/// Words with which a sentence goes on after a formula.
const AFTER_FORMULA: &str = "where for with in is are at as and so";
/// After a dash that may be punctuation, a number below this is a count or a label, and no base.
const SMALL: f64 = 1e3;
/// And one from this up is too large for a count or a date.
const LARGE: f64 = 1e9;

enum Reading {
    Base(Height),
    /// It may be a base, or a count, or a date.
    Doubt(Height),
}

pub fn doubtful_base(text: Text, title: &str, base: impl std::fmt::Display) -> Error {
    text.refuse(title, format!("may name a base; settle it with --base {base}, or with --base 0 for none"))
}

/// What the number after a dash is, given the text before the dash and the text after it.
fn reading(before: &str, dash: &str, after: &str) -> Option<Reading> {
    let lead = before.trim_end().trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    let name = before[lead.len()..].trim_end();
    // "Z(t - 5)" names no base.
    let is_argument = lead.strip_suffix('(').is_some_and(|lead| lead.ends_with(char::is_alphabetic));
    if !names_heights(name) || is_argument {
        return None;
    }
    let after = after.trim_start();
    let token = tokens(after).next()?;
    // The number ends at a separator, unless that is a comma between its digits.
    let ends =
        |&(place, mark): &(usize, &str)| mark != "," || !token[place + 1..].starts_with(|c: char| c.is_ascii_digit());
    let end = token
        .match_indices([',', ';', ':', '|', '"', '\'', ')', ']'])
        .find(ends)
        .map_or(token.len(), |(place, _)| place);
    let number = token[..end].trim_end_matches('.');
    let base: Height = number.parse().ok().filter(|_| !is_date(number) && !number.starts_with(['-', '+']))?;

    let rest = &after[number.len()..];
    let next = rest.strip_prefix(' ').and_then(|rest| rest.split_whitespace().next());
    let next =
        next.filter(|word| word.starts_with(char::is_alphanumeric)).map(|word| word.trim_end_matches([',', '.', ':']));
    if next.is_some_and(|word| is_counted(word) || is_among(word, "of total")) {
        return None;
    }
    let size = base.to_f64();
    let is_year = is_year(number);
    let is_spaced = before.ends_with(char::is_whitespace);
    let is_formula = dash == "minus"
        || dash == "−"
        || is_among(name, SYMBOLS) && is_spaced
        || words(lead).any(|word| is_among(word, "values offsets"));
    let stands_alone = next.is_none_or(|word| is_among(word, AFTER_FORMULA));
    let more_digits = next.is_some_and(|word| word.starts_with(char::is_numeric));
    if stands_alone && (is_formula && !is_year || size >= LARGE) {
        return Some(Reading::Base(base));
    }
    let may_be_base = size >= SMALL && !is_year || is_formula && (stands_alone || more_digits);
    may_be_base.then_some(Reading::Doubt(base))
}

/// The base that these titles name, if they name one.
///
/// # Errors
/// If they may name one, or name two.
pub fn named_base<'a>(text: Text, titles: impl Iterator<Item = &'a str>) -> Result<Option<(&'a str, Height)>> {
    let mut found = None;
    for title in titles {
        let dashes = title.match_indices(['-', '−', '–']).chain(title.match_indices("minus"));
        for (place, dash) in dashes {
            match reading(&title[..place], dash, &title[place + dash.len()..]) {
                Some(Reading::Base(base)) if found.is_none_or(|(_, first)| first == base) => {
                    found = Some((title, base))
                }
                Some(Reading::Base(base) | Reading::Doubt(base)) => return Err(doubtful_base(text, title, base)),
                None => {}
            }
        }
    }
    Ok(found)
}
