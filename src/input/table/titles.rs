//! Where the data starts, and which row above it is the header.
//!
//! To take a row of data for a title would drop it. So a row that could be either is refused.

use super::separator::Separator;
use super::{Shape, is_example};
use crate::input::Options;
use crate::input::cell::looks_numeric;
use crate::input::text::{Text, has_digit, is_blank, no_heights, rows};
use crate::input::totals::is_total;
use crate::input::words::{
    has_decimal, is_counted, is_damaged_number, is_missing, is_numbered, is_prose, is_rule, names_heights, same_word,
    words,
};
use crate::{Error, Result};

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

    /// Whether a row is the first of the data.
    fn starts_data(&self, row: &'a str) -> Result<bool> {
        let cells = self.cells(row);
        let numeric = self.in_numeric_columns(&cells);
        let introduces = row.trim_end().ends_with(':') && words(row).next().is_some() && !has_decimal(cells[0]);
        let is_header = numeric.iter().any(|cell| self.is_name(cell)) || self.is_numbered_header(row);
        if is_header || introduces || is_total(row) || is_example(self.text, row) {
            return Ok(false);
        } else if self.separator.keeps_places() {
            return Ok(numeric.iter().any(|cell| looks_numeric(cell)));
        }
        let (shape, first) = (Shape::of(self.separator, row), cells[0]);
        let fits = shape.numbers & self.model.numbers == self.model.numbers;
        if cells.iter().all(|cell| looks_numeric(cell) || is_missing(cell)) {
            return Ok(shape.numbers != 0);
        } else if looks_numeric(first) && self.model.is_number(0) {
            // "1000 lowest" is a height with a remark, but "2026 survey" is a title.
            let is_year = first.len() == 4 && first.parse().is_ok_and(|year: u32| (1900..=2100).contains(&year));
            let is_plain_data = has_decimal(row) && fits || has_decimal(first) || shape == self.model;
            return match is_plain_data {
                true => Ok(true),
                false if is_prose(row) && self.has_blank_below(row) => Ok(false),
                false if is_year || self.has_blank_below(row) => Err(self.doubt(row)),
                false => Ok(true),
            };
        }
        // "Run 5" has the shape of "low 1000.5".
        let is_title = is_numbered(first) && !self.separator.split(self.model_row).next().is_some_and(is_numbered);
        let has_height = numeric.iter().any(|cell| has_decimal(cell));
        match fits && self.model.numbers != 0 {
            true if is_title && !has_height => Ok(false),
            true if shape.width == self.model.width || has_height => Ok(true),
            true if !is_prose(row) => Err(self.doubt(row)),
            _ => Ok(false),
        }
    }

    /// Whether these cells could head the columns.
    fn fits_as_header(&self, cells: &[&str]) -> bool {
        match self.separator {
            Separator::Byte(_) => cells.len() > 1 || self.model.filled == 1,
            Separator::None => true,
            // Some columns of remarks may be empty, and pandas and R give their index no heading.
            _ => {
                let least =
                    self.model.through_last_number().saturating_sub(usize::from(self.model.is_number(0))).max(1);
                let is_wider = cells.len() > self.model.width && cells.iter().any(|cell| self.is_name(cell));
                ((least..=self.model.width).contains(&cells.len())
                    || is_wider
                        && self.model.numbers.count_ones() == 1
                        && self.model.is_number(0)
                        && self.is_name(cells[0]))
                    && !cells.iter().any(|cell| is_prose(cell))
            }
        }
    }

    /// Whether a row without a height could be data whose height is missing or damaged.
    fn lacks_height(&self, row: &'a str) -> bool {
        let cells = self.cells(row);
        let numeric = self.in_numeric_columns(&cells);
        let is_gap = |cell: &&str| cell.is_empty() || is_missing(cell);
        let is_short = self.separator.keeps_places() || cells.len() <= self.model.width + 1 && !is_prose(row);
        let all_missing = numeric.iter().all(is_gap) && numeric.iter().any(|cell| is_missing(cell)) && is_short;
        let is_damaged = match self.separator.keeps_places() {
            true => numeric.iter().any(|cell| is_damaged_number(cell)),
            false => is_damaged_number(row) || is_missing(row.trim()),
        };
        (all_missing || is_damaged) && !is_rule(row) && !is_total(row) && !is_example(self.text, row)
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
        cells.iter().all(is_unit)
    }

    /// Whether a row with an empty cell where the heights are, and with no header below it, is a title.
    fn is_padded_title(&self, row: &'a str) -> bool {
        let is_titled = is_prose(row) || words(row).any(|word| is_counted(word) || names_heights(word));
        self.has_blank_below(row) || is_titled && self.cells(row).iter().filter(|cell| !cell.is_empty()).count() == 1
    }

    /// The place of the header among the titles, and whether it names the heights.
    fn header_place(&self, titles: &[&'a str]) -> Option<(usize, bool)> {
        let last_that = |wanted: &dyn Fn(&'a str, &[&'a str]) -> bool| {
            titles.iter().rposition(|row| {
                !is_rule(row) && self.fits_as_header(&self.cells(row)) && wanted(row, &self.cells(row))
            })
        };
        let named = last_that(&|row, cells| {
            // A name in a column of labels may be a label, as in "zero,n/a".
            let is_label = self.lacks_height(row) || self.in_numeric_columns(cells).iter().all(|cell| cell.is_empty());
            cells.iter().any(|cell| self.is_name(cell))
                && !(is_label && cells.len() >= self.model.through_last_number())
        });
        let has_headings = |row, cells: &[&'a str]| {
            self.in_numeric_columns(cells).iter().any(|cell| !cell.is_empty())
                && !self.lacks_height(row)
                && !self.gives_units(row)
        };
        named.map(|place| (place, true)).or_else(|| last_that(&has_headings).map(|place| (place, false)))
    }

    /// Refuses any title that may be a row of data.
    fn check_titles(&self, titles: &[&'a str], header: Option<(usize, bool)>) -> Result<()> {
        let is_full = |row| {
            let cells = self.cells(row);
            cells.len() >= self.model.filled.max(2) && cells[..self.model.filled].iter().all(|cell| !cell.is_empty())
        };
        for (place, &row) in titles.iter().enumerate() {
            let is_doubtful = match header {
                _ if is_rule(row) || is_total(row) || self.is_numbered_header(row) => false,
                Some((header, true)) if place <= header => false,
                // Only units may come between a header and its data. A lone "Heights" is more a title.
                Some((header, named)) if place > header && (named || self.model.filled > 1) => {
                    let heading = titles[header].trim();
                    let is_title = self.model.filled == 1
                        && (is_counted(heading)
                            || is_prose(row)
                            || self.cells(heading).len() > 1
                                && !self.separator.keeps_places()
                                && self.has_blank_below(row));
                    let is_sentence = !self.separator.keeps_places() && is_prose(row) && !named;
                    !self.gives_units(row) && (!is_title && !is_sentence || self.lacks_height(row))
                }
                // Of "name,value" above "a,oops", the second is data, though it too could be a header.
                Some((header, false)) if place == header && place > 0 && self.separator.keeps_places() => {
                    let above = titles[place - 1];
                    let is_title = above.contains(", ") && !row.contains(", ") || self.has_blank_below(above);
                    self.model.numbers.count_ones() == 1
                        && is_full(above)
                        && is_full(row)
                        && !is_title
                        && !is_rule(above)
                }
                Some(_) => self.lacks_height(row),
                None => {
                    let numeric = self.in_numeric_columns(&self.cells(row));
                    let is_empty = !numeric.is_empty() && numeric.iter().all(|cell| cell.is_empty());
                    let is_hint = row.trim().trim_matches('"').starts_with("sep=");
                    self.lacks_height(row) || is_empty && !self.is_padded_title(row) && !is_hint
                }
            };
            if is_doubtful {
                return Err(self.doubt(row));
            }
        }
        Ok(())
    }

    /// A header that is written as a comment, just above the data.
    fn commented_header(&self, first_row: &'a str) -> Option<(&'a str, Vec<&'a str>)> {
        let line = self.text.above(first_row).lines().rfind(|line| !is_blank(line))?;
        let comment =
            line.trim_start().strip_prefix(['#', '%', '!']).or_else(|| line.trim_start().strip_prefix("//"))?;
        let comment = comment.trim_start_matches(['#', '%', ' ']);
        // NumPy's savetxt writes whatever header it is given, so its separator may not be the data's.
        let cells = [self.separator, Separator::Spaces]
            .map(|separator| separator.split(comment).take(MAX_HEADINGS).collect::<Vec<_>>());
        let [own, spaced] = cells;
        let fits_spaced = spaced.len() == self.model.filled && !is_prose(comment) && !has_digit(comment);
        let is_title = comment.contains(", ") && is_prose(comment);
        match self.fits_as_header(&own)
            && !is_title
            && (self.separator.keeps_places() || own.len() >= self.model.through_last_number())
        {
            true => Some((line, own)),
            false => fits_spaced.then_some((line, spaced)),
        }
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
        let place = self.header_place(&titles);
        self.check_titles(&titles, place)?;
        let written = place.map(|(place, _)| (titles[place], self.cells(titles[place])));
        let commented = self.commented_header(first_row);
        let header = match (place, &commented) {
            (Some((_, false)), Some((_, cells))) if cells.iter().any(|cell| self.is_name(cell)) => commented,
            _ => written.or(commented),
        };
        let (header_row, header) = header.unzip();
        Ok(Top { titles, header_row, header: header.unwrap_or_default(), first_row })
    }
}
