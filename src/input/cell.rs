//! Finds the height in a cell, inside whatever a program has printed around it.

use super::commas::{is_grouped, without_commas};
use super::text::{has_digit, is_plain};
use super::tokens::{IMAGINARY_UNITS, PLUS_OR_MINUS, SIGNS, bracketed, scan, separated};
use super::words::{is_date, is_like_digits};
use crate::error::quoted;
use crate::{Error, Height, Result};

/// The names that Python and Julia print around a number, as in `np.float64(1.5)` and `mpf('1.5')`.
/// Any module before a name and any digits after it do not count.
const WRAPPERS: [&str; 17] = [
    "float",
    "int",
    "uint",
    "longdouble",
    "str_",
    "decimal",
    "mpf",
    "mpfr",
    "mpz",
    "arb",
    "bigfloat",
    "realnumber",
    "complex",
    "clongdouble",
    "mpc",
    "acb",
    "complexf",
];
/// The longest cell in which a wrapper, a ball or a complex number is looked for.
const MAX_LENGTH: usize = 30_000;

/// The number in a cell.
#[derive(Clone, Copy)]
pub struct Number<'a> {
    /// The text of the height.
    pub text: &'a str,
    /// Whether it is the midpoint of a ball, `text +/- radius`.
    pub is_midpoint: bool,
    /// If it is an imaginary part: the text of the real part, and whether a minus stands between them.
    pub real_part: Option<(&'a str, bool)>,
}

/// A cell without the space and quotes around it, or the `=` that makes it a spreadsheet's formula.
#[inline]
pub fn unquoted(cell: &str) -> &str {
    let is_digit = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_digit);
    if is_digit(cell.as_bytes().first()) && is_digit(cell.as_bytes().last()) {
        return cell;
    }
    cell.trim().trim_start_matches('=').trim_matches(['"', '\'']).trim()
}

/// What one pair of brackets around the whole text holds, or else the text.
fn unbracketed(text: &str) -> &str {
    let inside = bracketed(text).filter(|(_, after)| after.is_empty() && !text.starts_with('{'));
    inside.map_or(text, |(inside, _)| inside.trim())
}

/// Whether the text has the characters of one real number, and is not two numbers side by side.
fn is_one_number(text: &str) -> bool {
    let allowed = |c: char| c.is_numeric() || SIGNS.contains(&c) || ".,eEdD*^×`/_'’ \\\n".contains(c);
    let spaces_join = || text.split(' ').skip(1).all(|word| word.starts_with('E'));
    let comma_joins = || !text.contains(',') || is_grouped(text, ',') || text.matches([',', '.']).count() == 1;
    text.contains(char::is_numeric) && text.chars().all(allowed) && spaces_join() && comma_joins()
}

/// Splits the text at the first place outside brackets where `accepts` takes the two halves.
fn split_outside_brackets(text: &str, accepts: impl Fn(&str, &str) -> bool) -> Option<(&str, &str)> {
    let mut rest = text;
    loop {
        // Each sign is +, -, or a character that starts with one of the two other bytes.
        rest = scan(rest, |byte| matches!(byte, b'+' | b'-' | 0xc2 | 0xe2))?.1;
        let before = text[..text.len() - rest.len()].trim_end();
        let next = rest.chars().next()?;
        if accepts(before, rest) {
            return Some((before, rest));
        }
        rest = &rest[next.len_utf8()..];
    }
}

/// The x of `x +/- r` or `[x +/- r]`.
fn midpoint(text: &str) -> Option<&str> {
    let radius_in = |rest| PLUS_OR_MINUS.iter().find_map(|mark| str::strip_prefix(rest, mark)).map(str::trim);
    let is_mark = |_: &str, rest: &str| PLUS_OR_MINUS.iter().any(|mark| rest.starts_with(mark));
    let (middle, rest) = split_outside_brackets(unbracketed(text), is_mark)?;
    let radius = radius_in(rest)?;
    // A complex ball has a pair of radii in brackets. A comma after any other radius ends the cell.
    let is_radius =
        unbracketed(radius) != radius || is_one_number(radius) && (middle.contains(',') || !radius.contains(','));
    (is_radius && (is_one_number(middle) || complex_parts(middle).is_some())).then_some(middle)
}

/// The p and q of Mathematica's `(p I)/q`.
fn imaginary_fraction(term: &str) -> Option<(&str, &str)> {
    let (numerator, denominator) = term.strip_prefix('(')?.split_once("I)/")?;
    let numerator = numerator.trim_end_matches([' ', '*']);
    (is_plain(numerator) && is_plain(denominator)).then_some((numerator, denominator))
}

/// The y of `yi`, `y*I` or `i*y`. A fraction with the unit inside it stays whole.
fn without_unit(term: &str) -> Option<&str> {
    if imaginary_fraction(term).is_some() {
        return Some(term);
    }
    let factor = IMAGINARY_UNITS.iter().find_map(|unit| term.strip_suffix(unit).or_else(|| term.strip_prefix(unit)))?;
    Some(factor.trim().trim_matches(['*', '·', '×']).trim())
}

/// Splits a sum at its sign: the first term, whether the sign is a minus, and the second term.
fn terms(text: &str) -> Option<(&str, bool, &str)> {
    let is_sign = |before: &str, rest: &str| {
        rest.starts_with(SIGNS) && !before.is_empty() && !before.ends_with(['e', 'E', 'd', 'D', '^'])
    };
    let (first, rest) = split_outside_brackets(text, is_sign)?;
    Some((first, !rest.starts_with('+'), rest.strip_prefix(SIGNS)?.trim_start()))
}

/// The real part of `x + yi` or `yi + x`, whether a minus stands before y, and y.
fn complex_parts(text: &str) -> Option<(&str, bool, &str)> {
    let (first, minus, second) = terms(unbracketed(text))?;
    let (real, minus, imaginary) = match (without_unit(first), without_unit(second)) {
        (None, Some(imaginary)) => (first, minus, imaginary),
        (Some(imaginary), None) if !minus => (second, false, imaginary),
        _ => return None,
    };
    // A part may be a ball or a sum, if it has brackets of its own.
    let is_part = |part: &str| {
        unbracketed(part) != part || is_one_number(part) && terms(part).is_none() || imaginary_fraction(part).is_some()
    };
    (is_part(real) && is_part(imaginary)).then_some((real, minus, imaginary))
}

/// The arguments of a wrapper: a number, or the two parts of a complex number.
fn arguments(text: &str) -> Option<(&str, Option<&str>)> {
    let (name, call) = text.split_at(text.find(['(', '['])?);
    let name = name.rsplit('.').next()?.trim_end_matches(|c: char| c.is_ascii_digit());
    let wrapper = *WRAPPERS.iter().find(|wrapper| name.eq_ignore_ascii_case(wrapper))?;
    // Square brackets make a list in Julia. Mathematica's Complex[x, y] is the one exception.
    let (inside, _) = bracketed(call)
        .filter(|(_, after)| after.is_empty() && (call.starts_with('(') || text.starts_with("Complex[")))?;
    let mut values =
        separated(inside, b',').map(|value| unquoted(value.trim_start_matches("real=").trim_start_matches("imag=")));
    match (values.next()?, values.next(), values.next()) {
        // gmpy2 gives the precision as a second argument.
        (value, None, _) => Some((value, None)),
        (value, Some(_), None) if wrapper == "mpfr" || wrapper == "mpc" && value.ends_with('j') => Some((value, None)),
        (real, Some(imaginary), None) if wrapper.starts_with('c') || ["mpc", "acb"].contains(&wrapper) => {
            Some((real, Some(imaginary)))
        }
        _ => None,
    }
}

impl<'a> Number<'a> {
    /// The number in a cell. Text in no form that we know is left as it is, for the parser to refuse.
    pub fn find(cell: &'a str) -> Self {
        let mut number = Self { text: unquoted(cell), is_midpoint: false, real_part: None };
        // Each form has a bracket or a sign, and most labels have neither.
        let may_be_dressed = number.text.bytes().any(|byte| matches!(byte, b'(' | b'[' | b'+' | b'-' | 0x80..));
        if !may_be_dressed
            || is_simple_decimal(number.text)
            || number.text.len() > MAX_LENGTH
            || !number.text.contains(char::is_numeric)
        {
            return number;
        }
        let (first, second) = arguments(number.text).unwrap_or((number.text, None));
        number.text = number.centre(first);
        if let Some((real, minus, imaginary)) = second.map(|y| (first, false, y)).or_else(|| complex_parts(number.text))
        {
            number.real_part = Some((number.centre(real), minus));
            number.text = unbracketed(number.centre(imaginary));
        }
        number
    }

    /// The midpoint if the text is a ball, and otherwise the text.
    fn centre(&mut self, text: &'a str) -> &'a str {
        midpoint(text).inspect(|_| self.is_midpoint = true).unwrap_or(text)
    }

    /// Whether the cell is a number in a wrapper, a ball or a complex number.
    pub fn is_dressed(cell: &str) -> bool {
        Number::find(cell).text.len() < unquoted(cell).len()
    }

    /// The height. `decimal_comma` says what any commas in it are.
    pub fn height(self, decimal_comma: bool) -> Result<Height> {
        let parse = |text: &str| -> Result<Height> {
            let is_marked = |byte| matches!(byte, b'\\' | b'/');
            if !text.bytes().any(is_marked) {
                return without_commas(text, decimal_comma)?.parse();
            }
            // Mathematica breaks a long number with a backslash, and JSON may escape any character.
            // Julia writes a fraction as 2001//2.
            let text = text.replace("\\\n", "").replacen("//", "/", 1);
            without_commas(&serde_json::from_str(&format!("\"{text}\"")).unwrap_or(text), decimal_comma)?.parse()
        };
        let height = match self.real_part.and_then(|_| imaginary_fraction(self.text)) {
            Some((numerator, denominator)) => parse(&format!("{numerator}/{denominator}"))?,
            None => parse(self.text)?,
        };
        let Some((real, minus)) = self.real_part else { return Ok(height) };
        if real != "½" && parse(real)? != Height::try_from(0.5)? {
            return Err(off_the_line(quoted(real)));
        }
        Ok(if minus { height.negated() } else { height })
    }
}

pub fn off_the_line(real_part: impl std::fmt::Display) -> Error {
    Error::input(format!("the real part is {real_part}, but a complex number must be 1/2 + it to give a height t"))
}

/// Whether a cell was meant as a number, even if it is mistyped.
#[inline]
pub fn looks_numeric(cell: &str) -> bool {
    is_simple_decimal(cell) || looks_numeric_closely(cell)
}

/// Whether a cell is digits, perhaps with a minus, a point and an exponent. It is the quick test that
/// settles most cells.
#[inline]
pub fn is_simple_decimal(cell: &str) -> bool {
    let digits = |bytes: &[u8]| bytes.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(bytes.len());
    let body = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
    let whole = digits(body);
    let rest = body[whole..].strip_prefix(b".").map_or(&body[whole..], |fraction| &fraction[digits(fraction)..]);
    let is_exponent =
        || matches!(rest, [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', more @ ..] if digits(more) == more.len());
    whole > 0 && (rest.is_empty() || is_exponent())
}

fn looks_numeric_closely(cell: &str) -> bool {
    let body = cell.trim().trim_start_matches(SIGNS).trim_start_matches('.');
    if !body.starts_with(char::is_numeric) {
        let is_named = ["nan", "inf", "infinity"].iter().any(|name| body.eq_ignore_ascii_case(name));
        return is_named || has_digit(body) && Number::is_dressed(cell);
    }
    let has_word =
        body.split(|c: char| !c.is_alphabetic()).any(|run| run.chars().nth(2).is_some() && !is_like_digits(run));
    let is_ordinal = ["st", "nd", "rd", "th"].contains(&body.trim_start_matches(|c: char| c.is_ascii_digit()));
    !(has_word || is_ordinal || is_date(body)) || Number::is_dressed(cell)
}
