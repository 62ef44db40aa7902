//! Splits text at spaces or commas, but not inside brackets, quotes, or a number such as `1e12 + 0.5`.

use super::text::opens_comment;
use super::words::is_date;

/// The ways in which programs write the imaginary unit. Where one begins another, the longer is first.
pub const IMAGINARY_UNITS: [&str; 9] = ["im", "i", "j", "I", "J", "%i", "\\[ImaginaryI]", "ⅈ", "𝑖"];
/// What stands between a midpoint and its radius.
pub const PLUS_OR_MINUS: [&str; 4] = ["+/-", "±", "+/−", "+-"];
pub const SIGNS: [char; 4] = ['+', '-', '−', '–'];
pub const OPENING_BRACKETS: [char; 3] = ['(', '[', '{'];

/// The length of the string that the bytes start with, quotes included. It must end on its line.
fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut place = 1;
    loop {
        match *bytes.get(place)? {
            b'\n' => return None,
            b'\\' => place += 2,
            byte if byte == bytes[0] => return Some(place + 1),
            _ => place += 1,
        }
    }
}

/// Scans to the first byte that `stops` accepts, or that closes a bracket which it did not open.
/// Brackets, strings and comments are passed over whole.
///
/// Gives the text before that byte, without any space or comment at its end, and the text from that
/// byte on. `None` means that a bracket or a string was left open.
#[inline]
pub fn scan(text: &str, stops: impl Fn(u8) -> bool) -> Option<(&str, &str)> {
    let bytes = text.as_bytes();
    let (mut place, mut end, mut depth) = (0, 0, 0usize);
    while let Some(&byte) = bytes.get(place) {
        // An apostrophe opens a string only where a value can start: not in 1'000, nor in "it's".
        let starts_value = || end == 0 || b"([{,;:=".contains(&bytes[end - 1]) || end < place;
        match byte {
            _ if depth == 0 && stops(byte) => break,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 0 => break,
            b')' | b']' | b'}' => depth -= 1,
            b'"' => place += string_length(&bytes[place..])? - 1,
            b'\'' if starts_value() => place += string_length(&bytes[place..])? - 1,
            b'#' | b'/' if end < place && opens_comment(&text[place..]) => {
                place = memchr::memchr(b'\n', &bytes[place..]).map_or(bytes.len(), |length| place + length);
                continue;
            }
            _ => {}
        }
        place += 1;
        if !byte.is_ascii_whitespace() {
            end = place;
        }
    }
    (depth == 0).then(|| (&text[..end], &text[place..]))
}

/// What lies inside the bracket that the text starts with, and what follows its closing bracket.
pub fn bracketed(text: &str) -> Option<(&str, &str)> {
    let closing = [')', ']', '}'][OPENING_BRACKETS.iter().position(|&bracket| text.starts_with(bracket))?];
    let (inside, rest) = scan(&text[1..], |_| false)?;
    Some((inside, rest.strip_prefix(closing)?))
}

/// The text from its first character that is no space and in no comment.
pub fn skip_blank(mut text: &str) -> &str {
    loop {
        // Mathematica ends a line that it breaks with a backslash.
        text = text.trim_start();
        text = match text.as_bytes() {
            [b'\\', b'\n', ..] => &text[2..],
            [b'#' | b'/', ..] if opens_comment(text) => &text[text.find('\n').unwrap_or(text.len())..],
            _ => return text,
        };
    }
}

/// The items of a list, which stand between `separator`s. One may follow the last item too.
pub fn separated(mut rest: &str, separator: u8) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = Some(skip_blank(rest)).filter(|rest| !rest.is_empty())?;
        let parts = scan(rest, |byte| byte == separator);
        let parts = parts.filter(|(_, after)| after.bytes().next().is_none_or(|byte| byte == separator));
        let (item, after) = parts.unwrap_or((rest, ""));
        rest = after.get(1..).unwrap_or("");
        Some(item)
    })
}

/// The cells of a row that stand between spaces.
pub struct Tokens<'a> {
    rest: &'a str,
    /// Cleared by the first bracket or quote that does not close, so that the search for its end is
    /// not made again from every later word.
    nests: bool,
}

pub fn tokens(row: &str) -> Tokens<'_> {
    Tokens { rest: row, nests: true }
}

impl<'a> Tokens<'a> {
    /// The next word of the text, and what follows it.
    fn word(&mut self, text: &'a str) -> (&'a str, &'a str) {
        let text = text.trim_ascii_start();
        let to_space = |text: &str| text.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(text.len());
        let (simple, rest) = text.split_at(to_space(text));
        if !self.nests || !simple.bytes().any(|byte| matches!(byte, b'(' | b'[' | b'{' | b'"' | b'\'')) {
            return (simple, rest);
        }
        let nested = scan(text, |byte| byte.is_ascii_whitespace()).map(|(_, after)| text.len() - after.len());
        self.nests = nested.is_some();
        let end = nested.unwrap_or(0);
        text.split_at(end + to_space(&text[end..]))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let start = Some(self.rest.trim_ascii_start()).filter(|start| !start.is_empty())?;
        let (mut last, mut rest) = self.word(start);
        loop {
            let token = &start[..start.len() - rest.len()];
            let ahead = rest.trim_ascii_start();
            // The usual case, of one number after another, needs no closer look.
            let is_digit = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_digit);
            let apart = ahead.is_empty() || is_digit(token.as_bytes().last()) && is_digit(ahead.as_bytes().first());
            if !apart {
                let (next, after_next) = self.word(ahead);
                if continues(token, last, next) {
                    (last, rest) = (next, after_next);
                    continue;
                }
                // An operator with a space on each side joins two numbers, or two words.
                if ["+", "-", "−", "^", "*", "×", "**"].contains(&next) {
                    let (operand, after_operand) = self.word(after_next);
                    if !operand.is_empty() && is_operand(last) == is_operand(operand) {
                        (last, rest) = (operand, after_operand);
                        continue;
                    }
                }
            }
            self.rest = rest;
            return Some(token);
        }
    }
}

/// Whether a word could be a term or a factor of a number.
fn is_operand(word: &str) -> bool {
    let after_unit = IMAGINARY_UNITS.iter().find_map(|unit| word.strip_prefix(unit));
    let body = after_unit.unwrap_or(word).trim_start_matches(SIGNS).trim_start_matches(['(', '[', '.', '*']);
    body.starts_with(char::is_numeric) && !is_date(body) || after_unit.is_some() && body.is_empty()
}

/// Whether the word `next` is more of the number `token`, whose last word is `last`.
fn continues(token: &str, last: &str, next: &str) -> bool {
    if !is_operand(token) {
        return false;
    }
    let is_unit = |word: &str| IMAGINARY_UNITS.contains(&word);
    let is_radius = PLUS_OR_MINUS.iter().any(|mark| next.starts_with(mark) || last.ends_with(mark));
    // PARI writes 1.5e12 as "1.5000 E12".
    let mantissa = last.rsplit(SIGNS).next().unwrap_or(last);
    let is_exponent = matches!(mantissa.as_bytes(), [b'0'..=b'9', b'.', ..])
        && matches!(next.as_bytes(), [b'E', b'0'..=b'9', ..] | [b'E', b'-' | b'+', b'0'..=b'9', ..]);
    // NumPy pads the real part, as in "0.5 +14.1j". Others write "0.5 + 14.1 I" or "1/2 + i 14.1".
    let is_imaginary = next.starts_with(SIGNS) && is_operand(next) && next.ends_with('j') && !last.ends_with('j');
    let is_half_plus =
        || ["0.5", "1/2", "1//2", "½", "0,5"].iter().any(|half| token.starts_with(half)) && token.contains(SIGNS);
    let is_product = is_unit(next) && !is_unit(last)
        || is_unit(last) && is_operand(next) && next != "*" && token.trim_end_matches(last).trim_end().ends_with(SIGNS);
    is_radius || is_exponent || is_imaginary || is_product && is_half_plus()
}
