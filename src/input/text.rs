//! A file's text: its rows without their comments, and errors that name a line.
//!
//! Rows and cells are slices of the text. A slice's address tells its line, so no line is counted
//! until a message needs it.

use super::words::{EMPTY_CELL, is_overflow, is_spreadsheet_error};
use crate::Error;
use crate::error::quoted;
use std::fmt::Display;
use std::ops::Range;

/// The whole of a file, decoded.
#[derive(Clone, Copy)]
pub struct Text<'a>(pub &'a str);

impl<'a> Text<'a> {
    /// Where a slice of this text lies in it.
    pub fn range(self, slice: &str) -> Range<usize> {
        let start = slice.as_ptr().addr() - self.0.as_ptr().addr();
        start..start + slice.len()
    }

    /// The number, from 1, of the line on which a slice starts.
    pub fn line_number(self, slice: &str) -> usize {
        1 + memchr::memchr_iter(b'\n', &self.0.as_bytes()[..self.range(slice).start]).count()
    }

    /// The lines above the one on which a slice starts.
    pub fn above(self, slice: &str) -> &'a str {
        &self.0[..self.0[..self.range(slice).start].rfind('\n').map_or(0, |end| end + 1)]
    }

    /// The lines below the one on which a slice ends.
    pub fn below(self, slice: &str) -> &'a str {
        let rest = &self.0[self.range(slice).end..];
        &rest[rest.find('\n').map_or(rest.len(), |end| end + 1)..]
    }

    /// The same error, said of the line on which a slice starts.
    pub fn locate(self, slice: &str, error: Error) -> Error {
        Error::new(error.kind(), format!("line {}: {error}", self.line_number(slice)))
    }

    /// An error that quotes a slice, and goes on to say what is wrong with it.
    pub fn refuse(self, slice: &str, fault: impl Display) -> Error {
        self.locate(slice, Error::input(format!("{} {fault}", quoted(slice.trim()))))
    }

    /// The note that tells of rows which were taken as titles, if there are any.
    pub fn titles_note(self, titles: &[&str]) -> Option<String> {
        let line = |title: &&str| self.line_number(title).to_string();
        let lines = match titles {
            [] => return None,
            [first, .., last] if titles.len() > 10 => format!("{} to {}", line(first), line(last)),
            _ => titles.iter().map(line).collect::<Vec<_>>().join(", "),
        };
        Some(format!("took line {lines} as a title or header"))
    }
}

pub fn no_heights() -> Error {
    Error::input("the file holds no heights")
}

/// The length of the digits and points that the text starts with.
#[inline(always)]
fn plain_length(text: &str) -> usize {
    text.bytes().position(|byte| !matches!(byte, b'0'..=b'9' | b'.')).unwrap_or(text.len())
}

/// Whether the text is a digit, and then only digits and points. Most cells of most files are, and
/// need none of the slower tests.
#[inline(always)]
pub fn is_plain(text: &str) -> bool {
    text.as_bytes().first().is_some_and(u8::is_ascii_digit) && plain_length(text) == text.len()
}

pub fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

/// Whether a row holds nothing but separators.
pub fn is_blank(row: &str) -> bool {
    row.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"'))
}

/// Whether a line opens or closes a block of code in Markdown.
pub fn is_fence(line: &str) -> bool {
    ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence))
}

/// Whether a comment starts here. `#N/A` is a cell, and to skip it would drop a row.
pub fn opens_comment(text: &str) -> bool {
    text.starts_with("//") || text.starts_with('#') && !is_spreadsheet_error(text)
}

/// Whether what would open a comment belongs to a cell: Julia's `2001//2`, or `#####` after a tab.
fn is_in_cell(before: &str, after: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let has_numerator = before.ends_with(is_digit) && !before.trim_end_matches(is_digit).ends_with('.');
    has_numerator && after.strip_prefix("//").is_some_and(|denominator| denominator.starts_with(is_digit))
        || before.ends_with('\t') && after.split('\t').next().is_some_and(is_overflow)
}

/// The lines of some text that are comments. Only the marks are searched for, so other rows cost nothing.
pub fn comment_lines(text: &str) -> impl Iterator<Item = &str> {
    let bytes = text.as_bytes();
    let marks = memchr::memchr3_iter(b'#', b'%', b'!', bytes).chain(memchr::memmem::find_iter(bytes, "//"));
    let starts_line =
        |&place: &usize| matches!(text[..place].trim_end_matches([' ', '\t']).as_bytes(), [] | [.., b'\n']);
    marks.filter(starts_line).filter_map(|place| text[place..].lines().next()).filter(|line| content(line).is_empty())
}

/// A line without its comment.
pub fn content(line: &str) -> &str {
    let trimmed = line.trim_start();
    if trimmed.starts_with(['%', '!']) || opens_comment(trimmed) || is_fence(trimmed) {
        return &line[..0];
    }
    let (mut in_quotes, mut counted) = (false, 0);
    for place in memchr::memchr2_iter(b'#', b'/', line.as_bytes()) {
        let (before, after) = line.split_at(place);
        in_quotes ^= before[counted..].matches('"').count() % 2 == 1;
        counted = place;
        let ends_cell = before.ends_with(|c: char| c.is_whitespace() || c.is_ascii_digit());
        if !in_quotes && ends_cell && opens_comment(after) && !is_in_cell(before, after) {
            // A mark that comes before any number is part of a cell, such as "run #2".
            return if has_digit(before) && !after.starts_with("#,") { before } else { line };
        }
    }
    line
}

/// Where the row that the text starts with ends. A line break inside a quoted cell does not end it.
fn row_end(text: &str) -> usize {
    let line_end = |from| memchr::memchr(b'\n', &text.as_bytes()[from..]).map_or(text.len(), |place| from + place);
    let (mut start, mut end) = (0, line_end(0));
    while text[start..end].contains('"') {
        let Some(open) = unclosed_quote(if start == 0 { content(&text[..end]) } else { &text[start..end] }) else {
            break;
        };
        // A cell must start and end at its quotes, so that a stray quote swallows no rows.
        let borders = |next: Option<char>| next.is_none_or(|c| ",;|\t\n".contains(c));
        let opens = borders(text[..start + open].trim_end_matches(' ').chars().next_back());
        match closing_quote(text, end).filter(|&close| opens && borders(text[close + 1..].chars().next())) {
            Some(close) => (start, end) = (close + 1, line_end(close)),
            None => break,
        }
    }
    end
}

/// The place of a quote that opens on this line, and does not close on it.
fn unclosed_quote(line: &str) -> Option<usize> {
    let mut open = line.find('"')?;
    while let Some(close) = closing_quote(line, open + 1) {
        open = close + 1 + line[close + 1..].find('"')?;
    }
    Some(open)
}

/// The place of the next quote that is not doubled.
fn closing_quote(text: &str, mut from: usize) -> Option<usize> {
    loop {
        let place = from + text[from..].find('"')?;
        if !text[place + 1..].starts_with('"') {
            return Some(place);
        }
        from = place + 2;
    }
}

/// The rows of some text that are not blank, without their comments.
pub fn rows(mut rest: &str) -> impl Iterator<Item = &str> {
    // How much text was left after the last line that was passed over.
    let mut after_skipped = usize::MAX;
    std::iter::from_fn(move || {
        while !rest.is_empty() {
            let plain = plain_length(rest);
            if plain > 0 && rest.as_bytes().get(plain) == Some(&b'\n') {
                let row = &rest[..plain];
                rest = &rest[plain + 1..];
                return Some(row);
            }
            let end = row_end(rest);
            let (line, follows_skipped) = (&rest[..end], rest.len() == after_skipped);
            let row = content(line);
            rest = rest.get(end + 1..).unwrap_or("");
            if !is_blank(row) || row.trim() == EMPTY_CELL {
                return Some(row);
            }
            // Beside a comment or a blank line, "#####" is a banner. Among rows it is a cell.
            let leads_skipped = || !is_blank(rest) && rest.lines().next().map(content).is_some_and(is_blank);
            if is_overflow(line.trim()) && !follows_skipped && !leads_skipped() {
                return Some(line);
            }
            after_skipped = rest.len();
        }
        None
    })
}

/// The text without what a chat message says after its last block of code. Lines that might hold
/// heights are kept, and are then read or refused like any others.
pub fn without_closing_words<'a>(text: Text<'a>, notes: &mut Vec<String>) -> &'a str {
    let is_words = |line: &&str| !is_fence(line) && (is_blank(line) || super::words::is_plainly_title(line));
    let closing = text.0.lines().rev().find(|line| !is_words(line)).filter(|line| line.trim() == "```");
    let Some(fence) = closing.filter(|fence| has_digit(text.above(fence))) else { return text.0 };
    if rows(text.below(fence)).next().is_some() {
        notes.push(format!("passed over the words after the code block that ends on line {}", text.line_number(fence)));
    }
    &text.0[..text.range(fence).end]
}
