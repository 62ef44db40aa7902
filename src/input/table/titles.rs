//! Where the data starts, and which row above it is the header.
//!
//! To take a row of data for a title would drop it. So a row that could be either is refused.

use super::separator::Separator;
use super::{Shape, is_example};
use crate::input::Options;
use crate::input::cell::looks_numeric;
use crate::input::text::{Text, content, has_digit, is_blank, no_heights, rows};
use crate::input::totals::{MAX_TOTALS, is_total};
use crate::input::words::{
    EMPTY_CELL, has_decimal, is_count, is_counted, is_damaged_number, is_dated_title, is_missing, is_numbered,
    is_prose, is_rule, is_version, is_year, names_heights, same_word, words,
};
use crate::{Error, Result};
use std::cmp::Ordering;

/// The most rows that may stand above the data, and the most cells of each that are looked at.
const MAX_TITLES: usize = 10_000;
const MAX_HEADINGS: usize = 1 << 14;

/// What stands above the data.
pub struct Top<'a> {
    /// The rows that were passed over, among them any header that is not a comment.
    pub titles: Vec<&'a str>,
    /// The header's row or comment, and its cells.
    pub header_row: Option<&'a str>,
    pub header: Vec<&'a str>,
    pub first_row: &'a str,
}

/// A row or a comment that heads the columns.
struct Header<'a> {
    row: &'a str,
    cells: Vec<&'a str>,
    /// Whether a heading is a name of the heights, or the name that was asked for.
    names_heights: bool,
}

/// What is known of a table when its top is read.
pub struct Reader<'a> {
    pub text: Text<'a>,
    pub separator: Separator,
    /// A row of the most common shape, and that shape.
    pub model_row: &'a str,
    pub model: Shape,
    pub options: &'a Options,
}

impl<'a> Reader<'a> {
    fn cells(&self, row: &'a str) -> Vec<&'a str> {
        self.separator.split(row).take(MAX_HEADINGS).collect()
    }

    /// Of these cells, those in the columns where the data has numbers.
    fn in_numeric_columns(&self, cells: &[&'a str]) -> Vec<&'a str> {
        (0..cells.len()).filter(|&place| self.model.is_number(place)).map(|place| cells[place]).collect()
    }

    fn is_name(&self, cell: &str) -> bool {
        let is_asked = self.options.column.as_ref().is_some_and(|name| same_word(cell, name) && !looks_numeric(cell));
        is_asked || names_heights(cell)
    }

    fn has_blank_below(&self, row: &str) -> bool {
        self.text.below(row).lines().next().is_some_and(is_blank)
    }

    fn doubt(&self, row: &str) -> Error {
        let fault = "may be a row of data, but has no height that can be read; if it is a title, start its line with #";
        self.text.refuse(row, fault)
    }

    /// Whether a row is a header such as ",0,1". pandas numbers the columns that have no names, and
    /// leaves the heading of its index empty.
    fn is_numbered_header(&self, row: &'a str) -> bool {
        let cells = self.cells(row);
        let are_numbered = (0..).zip(cells.iter().skip(1)).all(|(number, cell)| cell.parse() == Ok(number));
        cells.len() > 1 && cells[0].is_empty() && self.model.is_number(0) && are_numbered
    }

    /// Whether a blank line, a comment or a row of words stands between this row and any numbers.
    fn is_set_apart(&self, row: &str) -> bool {
        self.text.below(row).lines().next().is_some_and(|line| !has_digit(content(line)))
    }

    /// Whether a row is a total or a count that stands outside the table. One that is written like the
    /// rows below it is taken as data here, and `summaries` judges it by its value.
    fn is_total_apart(&self, row: &'a str) -> bool {
        if !is_total(row) {
            return false;
        }
        let shape = Shape::of(self.separator, row);
        let is_aligned = self.separator.keeps_places() || shape.width == self.model.width || shape.is_number(0);
        let below = rows(self.text.below(row)).take(MAX_TOTALS).find(|below| !is_total(below));
        let is_above_header = below.is_some_and(|below| self.cells(below).iter().all(|cell| !has_digit(cell)));
        is_count(row) || !shape.has_numbers_of(self.model) || !is_aligned || is_above_header
    }

    /// Whether a row is the first of the data.
    fn starts_data(&self, row: &'a str) -> Result<bool> {
        let cells = self.cells(row);
        let numeric = self.in_numeric_columns(&cells);
        let introduces = row.trim_end().ends_with(':') && words(row).next().is_some() && !has_decimal(cells[0]);
        let is_header = numeric.iter().any(|cell| self.is_name(cell)) || self.is_numbered_header(row);
        if is_header || introduces || self.is_total_apart(row) || is_example(self.text, row) {
            Ok(false)
        } else if self.separator.keeps_places() {
            Ok(numeric.iter().any(|cell| looks_numeric(cell)))
        } else if cells.iter().all(|cell| looks_numeric(cell) || is_missing(cell)) {
            Ok(cells.iter().any(|cell| looks_numeric(cell)))
        } else if looks_numeric(cells[0]) && self.model.is_number(0) {
            self.number_and_words_are_data(row, cells[0])
        } else {
            self.words_and_number_are_data(row, &cells)
        }
    }

    /// Between spaces, "1000 lowest" is a height with a remark, but "2026 survey" is a title.
    fn number_and_words_are_data(&self, row: &'a str, number: &str) -> Result<bool> {
        let shape = Shape::of(self.separator, row);
        if has_decimal(number) || shape == self.model || has_decimal(row) && shape.has_numbers_of(self.model) {
            Ok(true)
        } else if is_prose(row) && self.has_blank_below(row) || is_dated_title(row) {
            Ok(false)
        } else if is_year(number) || self.has_blank_below(row) {
            Err(self.doubt(row))
        } else {
            Ok(true)
        }
    }

    /// Between spaces, "low 1000.5" is a height with a label, but "Run 5" and "Seed: 7" are titles.
    fn words_and_number_are_data(&self, row: &'a str, cells: &[&'a str]) -> Result<bool> {
        let shape = Shape::of(self.separator, row);
        if !shape.has_numbers_of(self.model) {
            return Ok(false);
        }
        let has_height = self.in_numeric_columns(cells).iter().any(|cell| has_decimal(cell));
        let is_titled = |cells: &[&str]| {
            let mut labels = cells.iter().take_while(|cell| !looks_numeric(cell));
            labels.any(|label| is_numbered(label) || label.ends_with([':', '=']))
        };
        let is_count = cells.iter().any(|cell| is_counted(cell)) && !has_height && shape.width != self.model.width;
        let is_program = is_version(row) && !is_version(self.model_row);
        if is_count || is_program || is_titled(cells) && !is_titled(&self.cells(self.model_row)) {
            if has_height && !self.is_set_apart(row) { Err(self.doubt(row)) } else { Ok(false) }
        } else if shape.width == self.model.width || has_height {
            Ok(true)
        } else if is_prose(row) {
            Ok(false)
        } else {
            Err(self.doubt(row))
        }
    }

    /// The headings of a row, if it could head the columns.
    fn headings(&self, row: &'a str) -> Option<Vec<&'a str>> {
        let mut cells = self.cells(row);
        let fits = match self.separator {
            Separator::Byte(_) => cells.len() > 1 || self.model.filled == 1,
            Separator::None => true,
            Separator::Tabs | Separator::Spaces => {
                // A unit, as in "t (s)", heads no column.
                if cells.len() != self.model.width || self.is_name(cells[0]) {
                    cells.retain(|cell| !cell.starts_with(['(', '[']));
                }
                // pandas and R give their index no heading, and a column of remarks may be empty.
                let least = self.model.through_last_number() - usize::from(self.model.is_number(0));
                let heads_remarks = self.model.numbers == 1 && cells.first().is_some_and(|first| self.is_name(first));
                let is_sentence = cells.iter().any(|cell| is_prose(cell) || looks_numeric(cell));
                cells.len() >= least.max(1) && (cells.len() <= self.model.width || heads_remarks) && !is_sentence
            }
        };
        Some(cells).filter(|_| fits && !is_rule(row))
    }

    /// Whether a row without a height could be data whose height is missing, damaged or out of place.
    fn lacks_height(&self, row: &'a str) -> bool {
        let cells = self.cells(row);
        let numeric = self.in_numeric_columns(&cells);
        let is_gap = |cell: &&str| cell.is_empty() || is_missing(cell);
        let is_short = self.separator.keeps_places() || cells.len() <= self.model.width + 1 && !is_prose(row);
        let all_missing = numeric.iter().all(is_gap) && numeric.iter().any(|cell| is_missing(cell)) && is_short;
        let is_damaged = if self.separator.keeps_places() {
            // A label that is lost, or that has a separator in it, moves the height to another column.
            let is_moved = self.model.filled > 1 && cells.iter().any(|cell| looks_numeric(cell) && !is_year(cell));
            is_moved || numeric.iter().any(|cell| is_damaged_number(cell))
        } else {
            is_damaged_number(row) || is_missing(row.trim())
        };
        let is_setting = row.contains([':', '=']) && self.is_set_apart(row);
        (all_missing || is_damaged && !is_setting) && !is_rule(row) && !is_total(row) && !is_example(self.text, row)
    }

    /// Whether a row under the header gives units, such as "(s)". It has no labels where the data has.
    fn gives_units(&self, row: &'a str) -> bool {
        let (cells, model) = (self.cells(row), self.cells(self.model_row));
        let is_bracketed =
            |cell: &&str| cell.starts_with(['(', '[']) && cell.ends_with([')', ']']) && !has_decimal(cell);
        let lacks_label = !self.model.is_number(0) && !model[0].is_empty() && cells[0].is_empty();
        let is_unit = |cell: &&str| {
            cell.is_empty() || is_bracketed(cell) || *cell == "-" && (lacks_label || cells.iter().any(is_bracketed))
        };
        let has_no_units = cells.len() > 1 && cells.iter().all(|cell| *cell == "-");
        has_no_units || cells.iter().all(is_unit) && row.trim() != EMPTY_CELL
    }

    /// Whether a row is empty where the heights are, and is no title that a spreadsheet has padded.
    fn has_empty_height(&self, row: &'a str) -> bool {
        let cells = self.cells(row);
        let numeric = self.in_numeric_columns(&cells);
        let is_title_word = |word| is_counted(word) || names_heights(word) || is_numbered(word);
        let is_worded = is_prose(row) || row.contains([':', '=']) || words(row).any(is_title_word);
        let is_title = self.is_set_apart(row) || is_worded && cells.iter().filter(|cell| !cell.is_empty()).count() <= 1;
        !numeric.is_empty() && numeric.iter().all(|cell| cell.is_empty()) && !is_title
    }

    /// The header among the titles: the last that names the heights, or else the last that could.
    fn written_header(&self, titles: &[&'a str]) -> Option<Header<'a>> {
        let candidates = || titles.iter().rev().filter_map(|&row| Some(self.header(row, self.headings(row)?)));
        // A name in a column of labels may be a label, as in "zero,n/a".
        let heads_numbers = |header: &Header<'a>| {
            self.in_numeric_columns(&header.cells).iter().any(|cell| !cell.is_empty()) && !self.lacks_height(header.row)
        };
        // A header with too few cells must come last, or it is a title such as "Ordinates (t > 0)".
        let is_short = |header: &Header| header.cells.len() < self.model.through_last_number();
        let is_last = |header: &Header| candidates().next().is_some_and(|last| std::ptr::eq(last.row, header.row));
        let named = candidates().find(|header| {
            header.names_heights && if is_short(header) { is_last(header) } else { heads_numbers(header) }
        });
        named.or_else(|| candidates().find(|header| heads_numbers(header) && !self.gives_units(header.row)))
    }

    fn header(&self, row: &'a str, cells: Vec<&'a str>) -> Header<'a> {
        Header { row, names_heights: cells.iter().any(|cell| self.is_name(cell)), cells }
    }

    /// A header that is written as a comment, just above the data.
    fn commented_header(&self, first_row: &'a str) -> Option<Header<'a>> {
        let line = self.text.above(first_row).lines().rfind(|line| !is_blank(line))?;
        let comment = ["#", "%", "!", "//"].iter().find_map(|mark| line.trim_start().strip_prefix(mark))?;
        let comment = comment.trim_start_matches(['#', '%', ' ']);
        let is_title = is_blank(comment) || comment.contains(", ") && is_prose(comment);
        let is_whole =
            |cells: &Vec<_>| self.separator.keeps_places() || cells.len() >= self.model.through_last_number();
        // NumPy's savetxt writes whatever header it is given, so it may have spaces where the data has commas.
        let spaced = || {
            let cells: Vec<_> = Separator::Spaces.split(comment).take(MAX_HEADINGS).collect();
            Some(cells).filter(|cells| cells.len() == self.model.filled && !is_prose(comment) && !has_digit(comment))
        };
        let cells = (!is_title).then(|| self.headings(comment).filter(is_whole).or_else(spaced))??;
        Some(self.header(line, cells))
    }

    /// Whether a row between the header and the first height may be data. Units are not, nor is more
    /// of a title, where the header is only a title such as "Heights".
    fn is_data_under(&self, header: &Header<'a>, row: &'a str) -> bool {
        let may_be_title = match self.model.filled {
            1 => {
                !header.names_heights
                    || is_counted(header.row.trim())
                    || is_prose(row)
                    || self.is_set_apart(row) && header.cells.len() > 1
            }
            _ => !header.names_heights && !self.separator.keeps_places() && is_prose(row),
        };
        !self.gives_units(row) && (!may_be_title || self.lacks_height(row))
    }

    /// Whether the row taken for the header may be data under the true header, as "a,oops" is under
    /// "name,value". With two columns of numbers, such data would have one of its numbers.
    fn is_second_header(&self, above: &'a str, row: &'a str) -> bool {
        let is_full =
            |row| self.cells(row).iter().take_while(|cell| !cell.is_empty()).count() >= self.model.filled.max(2);
        let is_title = is_prose(above) || above.contains(", ") && !row.contains(", ") || self.has_blank_below(above);
        let has_one_number = self.separator.keeps_places() && self.model.numbers.count_ones() == 1;
        has_one_number && is_full(above) && is_full(row) && !is_title && !is_rule(above)
    }

    /// Refuses any title that may be a row of data.
    fn check_titles(&self, titles: &[&'a str], header: Option<&Header<'a>>) -> Result<()> {
        for (place, &row) in titles.iter().enumerate() {
            let position = header.map(|header| (header, row.as_ptr().cmp(&header.row.as_ptr())));
            let is_doubtful = match position {
                _ if is_rule(row) || is_total(row) || self.is_numbered_header(row) => false,
                Some((header, Ordering::Greater)) => self.is_data_under(header, row),
                // Nothing above a header that names the heights is data.
                Some((header, _)) if header.names_heights => false,
                Some((_, Ordering::Equal)) => place > 0 && self.is_second_header(titles[place - 1], row),
                Some((_, Ordering::Less)) => self.lacks_height(row),
                None => self.lacks_height(row) || self.has_empty_height(row),
            };
            if is_doubtful {
                return Err(self.doubt(row));
            }
        }
        Ok(())
    }

    pub fn top(&self, body: &'a str) -> Result<Top<'a>> {
        let (mut titles, mut rows) = (Vec::new(), rows(body));
        let first_row = loop {
            let row = rows.next().filter(|_| titles.len() < MAX_TITLES).ok_or_else(no_heights)?;
            if self.starts_data(row)? {
                break row;
            }
            titles.push(row);
        };
        let written = self.written_header(&titles);
        self.check_titles(&titles, written.as_ref())?;
        let header = match self.commented_header(first_row) {
            Some(commented) if commented.names_heights && !written.as_ref().is_some_and(|row| row.names_heights) => {
                Some(commented)
            }
            commented => written.or(commented),
        };
        let (header_row, header) = header.map(|header| (header.row, header.cells)).unzip();
        Ok(Top { titles, header_row, header: header.unwrap_or_default(), first_row })
    }
}
