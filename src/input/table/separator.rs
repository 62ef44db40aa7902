//! What stands between the cells of a table. Every row has a vote.

use crate::Result;
use crate::input::cell::{Number, is_simple_decimal, looks_numeric, unquoted};
use crate::input::commas::{ambiguous_comma, has_decimal_comma, has_leading_zero, is_grouped};
use crate::input::text::{Text, has_digit, rows};
use crate::input::tokens::{Tokens, tokens};
use crate::input::words::{is_plainly_title, is_prose};
use crate::input::{Comma, Options};
use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use std::cell::RefCell;

/// The bytes that may separate cells. A row that two of them could split is split by the earlier.
const BYTES: [u8; 4] = *b";|\t,";
/// Once a byte has split this many rows, later rows that hold it are counted without being split. It
/// is far more than the lines of a title, and few enough to take no time.
const CLEAR_LEAD: u64 = 200;

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    /// As many tabs as it takes to line the columns up.
    Tabs,
    Spaces,
    /// Each row is one cell.
    None,
}

/// The cells of a row, without their quotes.
pub enum Cells<'a> {
    Delimited { rest: Option<&'a str>, byte: u8, skips_empty: bool },
    Spaced(Tokens<'a>),
    Whole(Option<&'a str>),
}

impl Separator {
    pub fn split(self, row: &str) -> Cells<'_> {
        match self {
            Self::Byte(byte) => Cells::Delimited { rest: Some(row), byte, skips_empty: false },
            Self::Tabs => Cells::Delimited { rest: Some(row), byte: b'\t', skips_empty: true },
            Self::Spaces => Cells::Spaced(tokens(row)),
            Self::None => Cells::Whole(Some(row)),
        }
    }

    /// Whether a cell can be empty, so that each column keeps its place in every row.
    pub fn keeps_places(self) -> bool {
        matches!(self, Self::Byte(_))
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        match self {
            Self::Whole(row) => row.take().map(unquoted),
            Self::Spaced(tokens) => tokens.next().map(unquoted),
            Self::Delimited { rest, byte, skips_empty } => loop {
                // A quote after a separator and a space still opens a cell.
                let row = rest.take()?;
                let row =
                    &row[row.bytes().take_while(|found| found != byte && matches!(found, b' ' | b'\t')).count()..];
                let end = match row.starts_with('"') {
                    true => quoted_cell_end(row, *byte),
                    false => row.bytes().position(|found| found == *byte),
                };
                *rest = end.map(|end| &row[end + 1..]);
                let cell = unquoted(&row[..end.unwrap_or(row.len())]);
                if !(*skips_empty && cell.is_empty()) {
                    return Some(cell);
                }
            },
        }
    }
}

/// The place of the separator that ends a quoted cell, by the rules of the csv crate's parser.
fn quoted_cell_end(row: &str, separator: u8) -> Option<usize> {
    thread_local! {
        /// A parser for each separator that has been used. Building one takes far longer than a row does.
        static PARSERS: RefCell<Vec<(u8, Reader)>> = const { RefCell::new(Vec::new()) };
    }
    PARSERS.with_borrow_mut(|parsers| {
        let place = parsers.iter().position(|(byte, _)| *byte == separator).unwrap_or_else(|| {
            parsers.push((separator, ReaderBuilder::new().delimiter(separator).build()));
            parsers.len() - 1
        });
        let (parser, mut read) = (&mut parsers[place].1, 0);
        parser.reset();
        loop {
            // The unescaped text is not needed, since no number has a quote in it.
            let (result, length, _) = parser.read_field(&row.as_bytes()[read..], &mut [0; 64]);
            read += length;
            match result {
                ReadFieldResult::Field { record_end: false } => return Some(read - 1),
                ReadFieldResult::OutputFull if read < row.len() => {}
                _ => return None,
            }
        }
    })
}

/// Whether any commas in a cell could be inside one number.
fn has_commas_inside(cell: &str) -> bool {
    let is_number = |text: &str| looks_numeric(text) && (is_grouped(text, ',') || has_decimal_comma(text));
    let inside_dressed = || {
        let text = Number::find(cell).text;
        text.len() < cell.len() && (!text.contains(',') || is_number(text))
    };
    !cell.contains(',') || is_number(cell) || inside_dressed()
}

/// Whether a cell is one number, and not several cells that a wrong separator has left together.
fn is_one_number(cell: &str) -> bool {
    let is_one = || tokens(cell).nth(1).is_none() || is_grouped(cell, ' ');
    is_simple_decimal(cell)
        || looks_numeric(cell) && !cell.contains([';', '|', '\t']) && has_commas_inside(cell) && is_one()
}

/// Whether this byte splits the row into cells, of which one is a number.
fn splits(row: &str, byte: u8) -> bool {
    let mut cells = Separator::Byte(byte).split(row);
    // In ",\t" the tab is only space.
    let is_there = row.as_bytes().contains(&byte) && !(byte == b'\t' && row.contains(",\t"));
    // The comma in "Complex[0.5, 14.1]" is part of the number.
    let is_whole = || byte == b',' && row.trim_end().ends_with([')', ']']) && Number::is_dressed(row);
    is_there
        && !is_whole()
        && cells.next().zip(cells.next()).is_some_and(|(a, b)| [a, b].into_iter().chain(cells).any(is_one_number))
}

/// The least and the most of some widths, with one more among them.
fn widened(widths: Option<(usize, usize)>, width: usize) -> Option<(usize, usize)> {
    Some(widths.map_or((width, width), |(least, most)| (least.min(width), most.max(width))))
}

/// What the rows show about commas: whether they separate cells, or stand inside numbers.
#[derive(Default)]
struct CommaVotes<'a> {
    /// The first row whose commas could all be inside numbers, and the row above it.
    first_inside: Option<(&'a str, Option<&'a str>)>,
    /// The least and the most cells that commas would make of a row of numbers.
    widths: Option<(usize, usize)>,
    /// Whether some row has a comma that no number could hold.
    separate: bool,
    /// Whether some row would be a strange row of cells.
    unlike_cells: bool,
}

impl<'a> CommaVotes<'a> {
    fn count_cells(&mut self, width: usize) {
        self.widths = widened(self.widths, width);
    }

    /// Counts a row that commas split. `past_titles` says that too many have come for it to be a title.
    fn add(&mut self, row: &'a str, above: Option<&'a str>, past_titles: bool) {
        if self.separate {
            return;
        }
        let starts_with_number = tokens(row).next().is_some_and(|first| looks_numeric(unquoted(first)));
        // A remark after the numbers may have commas of its own.
        let numbers = || tokens(row).filter(|token| !starts_with_number || has_digit(token));
        let has_inside = numbers().any(|token| token.contains(',')) && numbers().all(has_commas_inside);
        if has_inside {
            self.first_inside.get_or_insert((row, above));
            self.count_cells(row.split(',').count());
            // No column of numbers holds 000.5, or has a space inside.
            self.unlike_cells |= row.contains(",00") && row.contains('.') || tokens(row).nth(1).is_some();
        } else {
            // Words with a number among them may still be a title, while no row of numbers has come.
            self.separate =
                past_titles || self.first_inside.is_some() || looks_numeric(row.split(',').next().unwrap_or(row));
        }
    }

    fn commas_separate(&self, text: Text, options: &Options) -> Result<bool> {
        if let Some(comma) = options.comma {
            return Ok(comma == Comma::Separator);
        }
        let (Some((first, above)), Some((least, most)), false) = (self.first_inside, self.widths, self.separate) else {
            return Ok(true);
        };
        let headings = |row: &str| Separator::Byte(b',').split(row).count();
        // "Heights, second run" is a title, and not two headings.
        let is_title =
            |row: &str| row.contains(", ") && (is_prose(row) || row.split(", ").any(|cell| cell.contains(' ')));
        let header = above.filter(|row| !is_one_number(row.trim()));
        if header.is_some_and(|row| headings(row) >= most.max(2) && !is_title(row)) {
            Ok(true)
        } else if least != most || self.unlike_cells || header.is_some_and(|row| !row.trim().contains([' ', ','])) {
            Ok(false)
        } else if options.column.is_some() {
            Ok(true)
        } else {
            Err(ambiguous_comma(text, first))
        }
    }
}

/// What the rows show about tabs: whether each is a separator, or they come in runs that line columns up.
#[derive(Default)]
struct TabVotes {
    /// Of the first row: its tabs, its cells that are not empty, and which of those are numbers.
    first: Option<(usize, (usize, u64))>,
    has_runs: bool,
    tabs_differ: bool,
    cells_differ: bool,
}

impl TabVotes {
    fn add(&mut self, row: &str) {
        let (row, shape) = (row.trim_end(), super::Shape::of(Separator::Tabs, row));
        let found = (row.matches('\t').count(), (shape.width, shape.numbers));
        let first = *self.first.get_or_insert(found);
        self.has_runs |= row.contains("\t\t");
        self.tabs_differ |= found.0 != first.0;
        self.cells_differ |= found.1 != first.1;
    }
}

/// What the rows show about spaces: whether they separate cells, or stand between thousands.
#[derive(Default)]
struct SpaceVotes {
    /// Whether some row has a number, and spaces that are not between its thousands.
    separate: bool,
    /// The least and the most cells that spaces would make of a row that could be one number.
    widths: Option<(usize, usize)>,
    has_leading_zero: bool,
}

impl SpaceVotes {
    fn count_cells(&mut self, width: usize) {
        self.widths = widened(self.widths, width);
    }

    fn add_number(&mut self, number: &str) {
        let width = if is_grouped(number, ' ') { number.split(' ').count() } else { 1 };
        self.count_cells(width);
        self.has_leading_zero |= width > 1 && number.split(' ').any(has_leading_zero);
    }

    fn separator(&self) -> Separator {
        let is_one_cell = self.widths.is_some_and(|(least, most)| most == 1 || least != most || self.has_leading_zero);
        if is_one_cell && !self.separate { Separator::None } else { Separator::Spaces }
    }
}

/// What the rows so far show about each possible separator.
#[derive(Default)]
struct Votes<'a> {
    /// For each of [`BYTES`]: the rows that it splits, and the rows from then on that it fails to.
    split: [u64; BYTES.len()],
    unsplit: [u64; BYTES.len()],
    commas: CommaVotes<'a>,
    tabs: TabVotes,
    spaces: SpaceVotes,
    /// Tabs at the ends of a row are only space, until some row has had one between its cells.
    has_inner_tab: bool,
}

impl<'a> Votes<'a> {
    /// The place in [`BYTES`] of the byte that splits the most rows, if it splits more than it fails to.
    fn leader(&self) -> Option<usize> {
        let winners = (0..BYTES.len()).rev().filter(|&place| self.split[place] > self.unsplit[place]);
        winners.max_by_key(|&place| self.split[place])
    }

    /// Counts a row without splitting it, if it can only add to a lead that is clear already.
    fn add_quickly(&mut self, row: &str) -> bool {
        let Some(place) = self.leader() else {
            return self.spaces.separate
                && self.split == [0; BYTES.len()]
                && !row.bytes().any(|byte| BYTES.contains(&byte));
        };
        let is_settled = match BYTES[place] {
            b',' => self.commas.separate,
            b'\t' => self.tabs.cells_differ,
            _ => true,
        };
        let is_counted = is_settled && self.split[place] >= CLEAR_LEAD && row.as_bytes().contains(&BYTES[place]);
        self.split[place] += u64::from(is_counted);
        is_counted
    }

    /// Counts a row that has a digit in it.
    fn add(&mut self, row: &'a str, above: Option<&'a str>) {
        let chosen = BYTES.iter().position(|&byte| (byte != b'\t' || self.has_inner_tab) && splits(row, byte));
        // A row that is one quoted cell may hold anything.
        let whole = Some(unquoted(row)).filter(|cell| is_one_number(cell) && !cell.contains('"'));
        match chosen.map(|place| BYTES[place]) {
            Some(b',') => self.commas.add(row, above, self.split[BYTES.len() - 1] >= CLEAR_LEAD),
            Some(b'\t') => self.tabs.add(row),
            None if whole.is_some() => self.commas.count_cells(1),
            _ => {}
        }
        let has_number = chosen.is_some() || tokens(row).any(|token| looks_numeric(unquoted(token)));
        if let Some(number) = whole {
            self.spaces.add_number(number);
        } else if has_number && !self.spaces.separate {
            // Words above the first number may be a title.
            self.spaces.separate = self.spaces.widths.is_some() || !is_plainly_title(row);
        }
        for place in 0..BYTES.len() {
            if chosen == Some(place) {
                self.split[place] += 1;
            } else if self.split[place] > 0 && has_number && whole.is_none() {
                self.unsplit[place] += 1;
            }
        }
    }
}

/// The separator of a table.
///
/// A byte is the separator if it splits more rows than it fails to split from there on. So titles,
/// which come first, do not count against it, and a row that is one number suits any separator.
pub fn detect(text: Text, body: &str, options: &Options) -> Result<Separator> {
    let (mut votes, mut last_row) = (Votes::default(), None);
    for row in rows(body) {
        let above = last_row.replace(row);
        if is_simple_decimal(row.trim_ascii_start()) && !(votes.has_inner_tab && row.starts_with('\t')) {
            votes.commas.count_cells(1);
            votes.spaces.count_cells(1);
        } else if !votes.add_quickly(row) {
            votes.has_inner_tab = votes.has_inner_tab || row.trim().contains('\t');
            if row.contains(char::is_numeric) && !super::is_example(text, row) {
                votes.add(row, above);
            }
        }
    }
    let Votes { commas, tabs, spaces, .. } = &votes;
    Ok(match votes.leader().map(|place| BYTES[place]) {
        Some(b'\t') if tabs.has_runs && tabs.tabs_differ && !tabs.cells_differ => Separator::Tabs,
        Some(byte) if byte != b',' || commas.commas_separate(text, options)? => Separator::Byte(byte),
        _ => spaces.separator(),
    })
}
