//! Reads a number inside a title, where it may be typeset as `3 × 10¹²` or `10^{12}`.

use super::commas::is_grouped;
use super::tokens::bracketed;
use super::words::is_date;
use crate::Height;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// The title with its products and powers spelled as in a height, and without TeX's marks.
pub fn untypeset(title: &str) -> String {
    let mut plain = String::new();
    let (mut is_raised, mut closing) = (false, None);
    for c in title.replace("\\times", "*").replace("\\cdot", "*").replace("**", "^").chars() {
        let raised = SUPERSCRIPTS.chars().position(|digit| digit == c);
        match (c, raised) {
            (_, Some(digit)) => plain += &format!("{}{digit}", if is_raised { "" } else { "^" }),
            ('{', _) if plain.ends_with('^') => closing = Some('}'),
            ('(', _) if plain.ends_with('^') => closing = Some(')'),
            _ if closing == Some(c) => closing = None,
            ('$' | '\\', _) => {}
            (' ', _) if plain.ends_with(['*', '^']) => {}
            ('*' | '×' | '·' | '^', _) => {
                plain.truncate(plain.trim_end().len());
                plain.push(if c == '^' { c } else { '*' });
            }
            _ => plain.push(c),
        }
        is_raised = raised.is_some();
    }
    [" x 10^", " x10^", "x10^"].iter().fold(plain, |plain, times| plain.replace(times, "*10^"))
}

/// A number in a title.
pub struct Term<'a> {
    pub value: Height,
    pub text: &'a str,
    /// The title from the end of the number on.
    pub rest: &'a str,
    /// False for `1,000`, which has two readings, and for the 2 of `2*pi`.
    pub is_certain: bool,
}

/// The length of the number that the text starts with. Each mark inside it has a digit after it.
fn number_length(text: &str) -> usize {
    const MARKS: [&str; 20] =
        ["", ".", ",", "_", "'", "’", "*", "/", "^", "^-", "*^", "e", "E", "D", "e+", "E+", "D+", "e-", "E-", " E"];
    let mut rest = text;
    let after_digit = |rest, mark: &&str| str::strip_prefix(rest, mark)?.strip_prefix(|c: char| c.is_ascii_digit());
    while let Some(after) = MARKS.iter().find_map(|mark| after_digit(rest, mark)) {
        rest = after;
    }
    text.len() - rest.len()
}

/// The number that the text starts with, unless it is a date or part of a word such as "2nd" or "64-bit".
pub fn term(text: &str) -> Option<Term<'_>> {
    let text = text.trim_start();
    let (number, rest) = match text.chars().next()? {
        '(' => bracketed(text)?,
        '0'..='9' => text.split_at(number_length(text)),
        _ => return None,
    };
    let word = text.split([' ', ',', ';', ')', '"']).next()?.trim_end_matches(['.', ':']);
    let is_in_word = rest.strip_prefix(['.', '-', '_']).unwrap_or(rest).starts_with(char::is_alphabetic);
    if is_date(word) || is_in_word || rest.starts_with('%') {
        return None;
    }
    let goes_on = |operand: &str| operand.starts_with(|c: char| c.is_alphanumeric() || c == '(');
    let is_factor = rest.strip_prefix(['*', '/', '^']).is_some_and(goes_on);
    let exact = number.parse().ok();
    let value = exact.or_else(|| number.replace(',', "").parse().ok().filter(|_| is_grouped(number, ',')))?;
    Some(Term { value, text: number, rest, is_certain: exact.is_some() && !is_factor })
}
