//! The base that a title names, as Odlyzko's "Values of gamma - 267653395647" does.
//!
//! A dash is punctuation as often as it is a minus: "heights - 3 of them" names no base. Only a formula
//! above the data adds a base. Any other mention of one stops the reading, or is told in a note.

use super::formula::{Term, term, untypeset};
use super::text::{Text, comment_lines, has_digit};
use super::words::{is_among, is_counted, is_multiplier, is_timestamp, is_year, names_heights, words};
use crate::{Error, Height, Result};

/// Names that only a formula uses. After any other name of the heights, a dash is likely punctuation.
const SYMBOLS: &str = "t gamma γ";
/// The names of the imaginary part, as in "Im(rho)".
const IMAGINARY_PARTS: &str = "im imag ℑ";
/// Words with which a sentence goes on after a formula.
const AFTER_FORMULA: &str = "where for with in is are at as and so";
/// Words and keys that speak of a base, as in "base = 1e12" and "offsets from 1e12".
const BASE_WORDS: &str = "base offset offsets origin shift shifted relative add plus subtract subtracted t0 t_0 t₀";
/// Words that may stand between one of those and its number.
const LINKS: &str = "is of from to by at height value t";
const DASHES: [char; 3] = ['-', '−', '–'];
/// After a dash that may be punctuation, a number below this is a count or a label, and no base.
const SMALL: f64 = 1e3;
/// And one from this up is too large for a count or a date.
const LARGE: f64 = 1e9;
/// A name such as "T-1000" has at most this many digits.
const MODEL_DIGITS: usize = 4;
/// A longer line is data in JSON, and is not searched for words about a base.
const MAX_TITLE_BYTES: usize = 2000;

enum Reading {
    Base(Height),
    /// It may be a base, or a count, or a date.
    Doubt(Height),
}

pub fn doubtful_base(text: Text, title: &str, base: impl std::fmt::Display) -> Error {
    text.refuse(title, format!("may name a base; settle it with --base {base}, or with --base 0 for none"))
}

/// Whether a key of a record speaks of a base, as `base`, `t0` and `height_offset` do.
pub fn is_base_key(key: &str) -> bool {
    let is_part = |word| is_among(word, "base offset") || is_among(word, LINKS) || names_heights(word);
    is_among(key, BASE_WORDS) || words(key).any(|word| is_among(word, "base offset")) && words(key).all(is_part)
}

/// Splits off the name that the text ends with.
fn split_name(text: &str) -> (&str, &str) {
    let text = text.trim_end();
    text.split_at(text.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len())
}

/// If the text ends with a name of the heights: what leads up to it, and whether only a formula uses it.
fn subject(before: &str) -> Option<(&str, bool)> {
    // "Im(rho)", "gamma(n)" and "t_{n}" are known by what stands before their brackets.
    let bracket = before.rfind(['(', '[', '{']).filter(|_| before.trim_end().ends_with([')', ']', '}']));
    let (lead, name) = split_name(&before[..bracket.unwrap_or(before.len())]);
    let letter = name.split_once('_').filter(|(_, index)| index.len() < 2).map_or(name, |(letter, _)| letter);
    let is_imaginary = is_among(name, IMAGINARY_PARTS) && bracket.is_some()
        || is_among(split_name(lead).1, IMAGINARY_PARTS) && is_among(letter, "rho ρ s");
    let is_symbol = is_among(letter, SYMBOLS) || is_imaginary;
    // "Z(t - 5)" names no base.
    let is_argument = lead.strip_suffix('(').is_some_and(|lead| lead.ends_with(char::is_alphabetic));
    ((is_symbol || names_heights(name) && bracket.is_none()) && !is_argument).then_some((lead, is_symbol))
}

/// The word with which the title goes on after a number.
fn next_word(rest: &str) -> Option<&str> {
    let word = rest.strip_prefix(' ')?.split_whitespace().next()?;
    word.starts_with(char::is_alphanumeric).then(|| word.trim_end_matches([',', '.', ':']))
}

fn stands_alone(rest: &str) -> bool {
    next_word(rest).is_none_or(|word| is_among(word, AFTER_FORMULA))
}

/// The term that follows another after a sign, as in "t - 1e12 - 5". It is certain only after a spaced
/// minus: "t - 1e12+5" may lack its brackets, and "t - 1000-2000" may be a range.
fn further_term(rest: &str) -> Option<Term<'_>> {
    let after = rest.trim_start().strip_prefix(|c| c == '+' || DASHES.contains(&c))?;
    let is_minus = rest.starts_with(' ') && after.starts_with(' ') && !rest.trim_start().starts_with('+');
    let next = term(after)?;
    Some(Term { is_certain: next.is_certain && is_minus && !is_year(next.text) && stands_alone(next.rest), ..next })
}

/// What the number after a dash is, given the text before the dash and the text after it.
fn reading(before: &str, dash: &str, after: &str) -> Option<Reading> {
    let (lead, is_symbol) = subject(before)?;
    let first = term(after)?;
    let next = next_word(first.rest);
    let is_model = before.ends_with(char::is_uppercase)
        && after.starts_with(first.text)
        && first.text.len() <= MODEL_DIGITS
        && first.text.bytes().all(|byte| byte.is_ascii_digit());
    if is_model && dash == "-" || next.is_some_and(|word| is_counted(word) || is_among(word, "of total")) {
        return None;
    }
    let is_formula = dash == "minus"
        || dash == "−"
        || is_symbol && before.ends_with(char::is_whitespace)
        || words(lead).any(|word| is_among(word, "values offsets"));
    let (mut base, mut rest, mut is_certain) = (first.value, first.rest, first.is_certain);
    while let Some(further) = further_term(rest) {
        is_certain &= further.is_certain && is_formula;
        (base, rest) = (base.plus(further.value).ok().filter(|_| is_certain).unwrap_or(base), further.rest);
    }
    let (size, is_year, stands_alone) = (first.value.to_f64(), is_year(first.text), stands_alone(first.rest));
    if is_certain && stands_alone && (is_formula && !is_year || size >= LARGE && !is_timestamp(first.text)) {
        return Some(Reading::Base(base));
    }
    let goes_on = next.is_some_and(|word| word.starts_with(char::is_numeric) || is_multiplier(word));
    let may_be_base = size >= SMALL && !is_year || is_formula && (stands_alone || goes_on);
    may_be_base.then_some(Reading::Doubt(base))
}

/// Each dash of a title, between the text before it and the text after it.
fn dashes(title: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let places = title.match_indices(DASHES).chain(title.match_indices("minus"));
    places.map(|(place, dash)| (&title[..place], dash, &title[place + dash.len()..]))
}

fn readings(title: &str) -> Vec<Reading> {
    if !has_digit(title) || dashes(title).next().is_none() {
        return Vec::new();
    }
    dashes(&untypeset(title)).filter_map(|(before, dash, after)| reading(before, dash, after)).collect()
}

/// The base that these titles name, if they name one.
///
/// # Errors
/// If they may name one, or name two.
pub fn named_base<'a>(text: Text, titles: impl Iterator<Item = &'a str>) -> Result<Option<(&'a str, Height)>> {
    let (mut found, mut titles) = (None, titles.peekable());
    while let Some(title) = titles.next() {
        // A title may be wrapped at its minus.
        let wrapped = titles.peek().filter(|_| title.trim_end().ends_with(DASHES));
        let joined = wrapped.map(|next| format!("{title} {}", next.trim_start_matches(['#', '%', '!', '/', ' '])));
        for reading in readings(joined.as_deref().unwrap_or(title)) {
            match reading {
                Reading::Base(base) if found.is_none_or(|(_, first)| first == base) => found = Some((title, base)),
                Reading::Base(base) | Reading::Doubt(base) => return Err(doubtful_base(text, title, base)),
            }
        }
    }
    Ok(found)
}

/// The number that a title gives as a base in words, as "offsets from 1e12" and "t = 1e12 + x" do.
fn base_in_words(title: &str) -> Option<Height> {
    let starts = title.match_indices(|c: char| c.is_ascii_digit() || c == '(').map(|(place, _)| title.split_at(place));
    starts.filter(|(before, _)| before.ends_with([' ', '\t', '=', ':', ',', ';', '"'])).find_map(|(before, after)| {
        let parts = before.rsplit(|c: char| !c.is_alphanumeric() && c != '_');
        let mut leading = parts.filter(|word| !word.is_empty());
        let number = term(after).filter(|number| !next_word(number.rest).is_some_and(is_counted))?;
        let is_sum = before.trim_end().strip_suffix('=').and_then(subject).is_some()
            && number.rest.trim_start().strip_prefix('+').is_some_and(|offset| term(offset).is_none());
        (is_sum || leading.find(|word| !is_among(word, LINKS)).is_some_and(is_base_key)).then_some(number.value)
    })
}

/// A large number that a title takes from something which we do not know as the heights, as in "x - 1e12".
fn base_of_unknown(title: &str) -> Option<Height> {
    let numbers = dashes(title).filter(|(before, ..)| subject(before).is_none()).filter_map(|(.., after)| term(after));
    let mut bases = numbers.filter(|number| stands_alone(number.rest) && !is_timestamp(number.text));
    bases.find(|number| number.value.to_f64() >= LARGE).map(|number| number.value)
}

/// Looks for a base that was not added: in words above the first height, or in a comment below it.
/// `first` is that height's cell and value, and `added` is the base that the titles name.
pub fn check_other_bases(text: Text, first: (&str, Height), added: Height, notes: &mut Vec<String>) -> Result<()> {
    let (above, below) = text.0.split_at(text.range(first.0).start);
    for comment in comment_lines(below) {
        // Among rows without a base, "zeros - 2001052" only heads a section, but "t - 2000" does not.
        let has_symbol = || dashes(comment).any(|(before, ..)| subject(before).is_some_and(|(_, is_symbol)| is_symbol));
        let is_another = |reading| match reading {
            Reading::Base(base) => base != added,
            Reading::Doubt(base) => base != added && (added != Height::ZERO || has_symbol()),
        };
        if readings(comment).into_iter().any(is_another) {
            let advice = "split the file there, or give one base for all rows with --base";
            return Err(text.refuse(comment, format!("names a base that the rows above it do not have; {advice}")));
        }
    }
    let titles = above.lines().filter(|_| added == Height::ZERO).chain(comment_lines(below));
    let mut note = None;
    for title in titles.filter(|title| title.len() <= MAX_TITLE_BYTES && has_digit(title)) {
        let plain = untypeset(title);
        let in_words = base_in_words(&plain);
        let mentioned = in_words.or_else(|| base_of_unknown(&plain));
        let Some(base) = mentioned.filter(|&base| base != Height::ZERO && base != added) else { continue };
        // Values that are as large as the base most likely have it in them already.
        if in_words.is_some() && base.to_f64() >= SMALL && first.1.to_wide().abs() < base.to_wide() {
            return Err(doubtful_base(text, title, base));
        }
        note.get_or_insert_with(|| {
            format!("did not add the {base} on line {}; if it is a base, give it with --base", text.line_number(title))
        });
    }
    notes.extend(note);
    Ok(())
}
