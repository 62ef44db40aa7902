//! A list without brackets: heights side by side on one line, or as R prints them.

use super::separator::Separator;
use crate::input::base::named_base;
use crate::input::cell::looks_numeric;
use crate::input::checked::Cells;
use crate::input::commas::{ambiguous_comma, has_decimal_comma, has_leading_zero, is_grouped};
use crate::input::text::{Text, has_digit, is_blank, is_fence, rows};
use crate::input::tokens::tokens;
use crate::input::words::{is_damaged_number, is_plainly_title, is_prose, is_rule, names_heights};
use crate::input::{Comma, Options};
use crate::{Height, Result};
use std::ops::Range;

/// A list must start within this many rows.
const MAX_TITLES: usize = 100;
/// Z is seldom larger than this at heights that people type, and the first zero is above it.
const USUAL_Z: f64 = 14.0;

/// Where the heights lie in such a list.
pub struct OneLine {
    range: Range<usize>,
    separator: Separator,
}

/// What follows a label such as "heights:" or "t =", or else the whole row.
fn after_label(row: &str) -> &str {
    let start = row.find(|c: char| c.is_numeric()).unwrap_or(0);
    let label_end = row[..start].rfind([':', '=']).map(|place| place + 1);
    // A table on its side has the heading as its first cell.
    let heading =
        row.trim_start().split([',', ';', '\t', ' ']).next().filter(|first| names_heights(first.trim_matches('"')));
    let heading_end = heading.map(|first| (Text(row).range(first).end + 1).min(row.len()));
    &row[label_end.or(heading_end).unwrap_or(0)..]
}

/// The number with which R starts each line of a vector, as in "[1]".
fn r_index(cell: &str) -> Option<usize> {
    cell.strip_prefix('[')?.strip_suffix(']')?.parse().ok()
}

/// Whether the text is a vector as R prints it: each line starts with the place of its first number.
fn is_r_vector(body: &str) -> bool {
    let mut place = 1;
    let is_in_place = |row| {
        let mut cells = tokens(row);
        let is_in_place = cells.next().and_then(r_index) == Some(place);
        let count = cells.count();
        place += count;
        is_in_place && count > 0
    };
    rows(body).all(is_in_place)
}

/// The separator of a row, if it has one that no number could hold.
fn separator(text: Text, row: &str, options: &Options) -> Result<Option<Separator>> {
    let has_several = |separator: &Separator| separator.split(row).filter(|cell| !cell.is_empty()).nth(1).is_some();
    let by_byte = b";|".map(Separator::Byte).into_iter().find(has_several);
    let is_inside = |cell: &str| is_grouped(cell, ',') || has_decimal_comma(cell);
    let with_commas = || tokens(row).filter(|token| token.contains(',') && !token.starts_with(['"', '\'', '(', '[']));
    let by_commas = match options.comma {
        Some(comma) => comma == Comma::Separator,
        None => {
            with_commas().any(|token| !is_inside(token))
                || row.contains("\",")
                || row.contains("),")
                || row.contains("],")
        }
    };
    if by_byte.is_some() || !by_commas {
        return Ok(by_byte.or(Some(Separator::Spaces).filter(has_several)));
    }
    // In "1,000.5, 17,143.8" only some of the commas separate.
    let mut unsure = with_commas().map(|token| token.trim_end_matches(',')).filter(|token| is_inside(token));
    match unsure.next().filter(|_| options.comma.is_none()) {
        Some(number) => Err(ambiguous_comma(text, number)),
        None => Ok(Some(Separator::Byte(b',')).filter(has_several)),
    }
}

/// Whether a few numbers side by side are likelier one row of a table, or one number, than a list.
fn is_row_of_table(row: &str, separator: Separator) -> bool {
    let cells: Vec<_> = separator.split(row).filter(|cell| !cell.is_empty()).take(4).collect();
    let values: Vec<f64> = cells.iter().map(|cell| cell.replace(',', ".").parse().unwrap_or(f64::NAN)).collect();
    let is_whole = |place: usize| cells[place].trim_end_matches(['.', ':', ')']).parse::<i128>().is_ok();
    let is_index = |place: usize| {
        is_whole(place) && matches!(cells[place].as_bytes(), [b'0' | b'1'] | [b'0' | b'1', b'.' | b':' | b')'])
    };
    let is_typed = separator == Separator::Byte(b',') && row.contains(", ");
    let is_one_number =
        is_grouped(row.trim(), ' ') && (cells[0].len() < 3 || cells.iter().any(|cell| has_leading_zero(cell)));
    let has_index =
        cells.len() == 2 && (is_index(0) || !is_typed && (is_index(1) || is_whole(0) && cells[1].contains('.')));
    let has_z = matches!(values[..], [.., t, z] if values.len() < 4 && z.abs() < USUAL_Z && z < t && !is_typed);
    is_one_number || has_index || has_z
}

impl OneLine {
    /// The list and the base that its titles name, if the file is such a list.
    pub fn find(
        text: Text,
        body: &str,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Option<(Self, Option<Height>)>> {
        let mut titles: Vec<_> = rows(body)
            .take(MAX_TITLES)
            .take_while(|row| is_plainly_title(row) && !row.trim_start().starts_with("[1]"))
            .collect();
        // "Heights: 1000 2000 3000" has words enough to pass for a title, but is the last row.
        let row = rows(body).nth(titles.len()).or_else(|| titles.pop());
        let Some(row) = row.filter(|_| options.column.is_none()) else { return Ok(None) };
        let rest = &body[text.range(row).start..];
        let list = if is_r_vector(rest) {
            Self { range: text.range(rest), separator: Separator::Spaces }
        } else {
            let list = after_label(row);
            let has_headings =
                || list.contains(',') && has_header(text, row, Separator::Byte(b','), list.split(',').count());
            if rows(rest).nth(1).is_some() || has_headings() {
                return Ok(None);
            }
            let Some(separator) = separator(text, list, options)? else { return Ok(None) };
            let cells = || separator.split(list).filter(|cell| !cell.is_empty());
            // A damaged number makes it a list too, which is then refused for that number.
            let is_number = |cell: &str| {
                looks_numeric(cell)
                    || cell.starts_with(char::is_numeric) && is_damaged_number(cell)
                    || cell.contains(" and ") && has_digit(cell)
            };
            let is_list =
                cells().next().is_some_and(is_number) && cells().filter(|cell| is_number(cell)).nth(1).is_some();
            if !is_list
                || has_header(text, row, separator, cells().count())
                || list.len() == row.len() && is_row_of_table(list, separator)
            {
                return Ok(None);
            }
            notes.push(format!("read line {} as a list of heights", text.line_number(row)));
            Self { range: text.range(list), separator }
        };
        notes.extend(text.titles_note(&titles));
        let titles = body[..list.range.start].lines().filter(|_| options.base.is_none());
        Ok(Some((list, named_base(text, titles)?.map(|(_, base)| base))))
    }

    pub fn cells<'a>(&'a self, text: Text<'a>) -> Cells<'a> {
        let cells = rows(&text.0[self.range.clone()]).flat_map(|row| {
            // Separators at the ends of a row hide no height, but an empty cell between two does.
            let row = row.trim_matches(|c: char| c.is_whitespace() || ",;|".contains(c));
            self.separator.split(row).enumerate().filter(|&(place, cell)| place > 0 || r_index(cell).is_none())
        });
        Box::new(cells.map(|(_, cell)| Ok(cell)))
    }
}

/// Whether the line above a row, perhaps a comment, has a heading for each of its cells.
fn has_header(text: Text, row: &str, separator: Separator, width: usize) -> bool {
    let is_drawn = |line: &str| is_blank(line) || is_fence(line) || is_rule(line);
    let Some(line) = text.above(row).lines().rfind(|line| !is_drawn(line)) else { return false };
    let headings = line.trim_start_matches(['#', '%', '!', '/', ' ']);
    let is_comment = headings.len() < line.trim_start().len();
    let fits = |separator: Separator| {
        let count = separator.split(headings).count();
        let is_named = separator.split(headings).any(names_heights);
        // Some columns may be empty, and pandas gives its index no heading.
        let is_enough = count == width
            || count > 1 && (separator.keeps_places() || line.contains('\t'))
            || count + 1 == width && is_named && !is_comment && count > 1;
        is_enough && (is_named || !is_comment)
    };
    !is_prose(headings)
        && !headings.trim_end().ends_with(':')
        && (fits(separator) || is_comment && fits(Separator::Spaces))
}
