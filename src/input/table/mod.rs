//! Finds the column of heights in a table of text.
//!
//! The layout comes from the whole file, in passes that keep nothing of each row. `separator` finds
//! what splits the rows. The most common shape of row then shows which columns hold numbers, and by
//! that `titles` finds where the data starts. Then `columns` chooses the column. Last, `summaries` takes
//! off the totals, and `strays` makes sure that no height lies outside the column.

mod one_line;
mod separator;
mod strays;
mod summaries;
mod titles;

use self::one_line::OneLine;
use self::separator::Separator;
use self::titles::{Reader, Top};
use super::base::{doubtful_base, named_base};
use super::cell::looks_numeric;
use super::checked::Cells;
use super::columns::{Entry, Survey, asked, named, names_index};
use super::commas::{has_leading_zero, is_grouped};
use super::text::{Text, is_blank, is_plain, no_heights, rows};
use super::totals::{doubtful_total, is_total, labels_total, surely_labels_total, total_note, without_footer};
use super::words::{is_missing, is_multiplier, is_unit, names_heights, same_word};
use super::{Comma, Options};
use crate::{Height, Result};
use std::ops::Range;

/// In the vote on the shape of a row, one that starts with a number counts this many times. Above a
/// short table, lines such as "seed: 5" may outnumber the data.
const NUMBER_FIRST_VOTES: u64 = 4;

/// How many cells a row has, and which of them are numbers.
#[derive(Clone, Copy, Default, PartialEq)]
struct Shape {
    width: usize,
    /// The cells up to the last that is not empty.
    filled: usize,
    /// A bit for each column that holds a number. The last bit stands for all from there on.
    numbers: u64,
}

impl Shape {
    fn of(separator: Separator, row: &str) -> Self {
        separator.split(row).fold(Self::default(), |shape, cell| Self {
            width: shape.width + 1,
            filled: if cell.is_empty() { shape.filled } else { shape.width + 1 },
            numbers: shape.numbers | u64::from(looks_numeric(cell)) << shape.width.min(63),
        })
    }

    fn is_number(self, column: usize) -> bool {
        self.numbers >> column.min(63) & 1 == 1
    }

    fn has_numbers_of(self, other: Self) -> bool {
        self.numbers & other.numbers == other.numbers
    }

    /// How many cells there are up to the last number.
    fn through_last_number(self) -> usize {
        if self.is_number(63) { self.filled } else { (u64::BITS - self.numbers.leading_zeros()) as usize }
    }
}

/// Whether a row is the example that stands, set apart, in the title of one of Odlyzko's tables:
/// "1/2 + i * 267,653,395,648.8475231278...".
fn is_example(text: Text, row: &str) -> bool {
    row.trim_end().ends_with("...") && row.contains('i') && text.below(row).lines().next().is_some_and(is_blank)
}

/// A row with numbers in the columns where most rows have them, by Boyer and Moore's majority vote.
fn model_row<'a>(text: Text, body: &'a str, separator: Separator) -> Option<&'a str> {
    if separator == Separator::None {
        return rows(body).find(|row| looks_numeric(super::cell::unquoted(row)));
    }
    let (mut model, mut lead) = (None, 0);
    for row in rows(body) {
        let shape = Shape::of(separator, row);
        let votes = if shape.is_number(0) { NUMBER_FIRST_VOTES } else { 1 };
        match model {
            // Whatever stands above a header is no data.
            _ if shape.numbers == 0 && separator.split(row).any(names_heights) => lead = 0,
            _ if shape.numbers == 0 || is_example(text, row) => {}
            // Among rows alike, the later is the less likely to be a title.
            Some((_, numbers)) if numbers == shape.numbers => (model, lead) = (Some((row, numbers)), lead + votes),
            _ if lead <= votes => (model, lead) = (Some((row, shape.numbers)), votes),
            _ => lead -= votes,
        }
    }
    model.map(|(row, _)| row)
}

/// Where the heights lie in a table.
pub enum Table {
    Column(Column),
    OneLine(OneLine),
}

/// A column of heights.
pub struct Column {
    /// The rows of data.
    range: Range<usize>,
    separator: Separator,
    model: Shape,
    column: usize,
    /// How many headings there are, if there is a header of several.
    headings: Option<usize>,
    has_header: bool,
    /// Whether the user has named the column.
    is_asked: bool,
    /// Whether the first rows give their heights a unit, so that a later row may too.
    has_units: bool,
    comma: Option<Comma>,
}

impl Table {
    /// The layout of a table, and the base that its titles name. That is not looked for if the
    /// options give one.
    pub fn find<'a>(
        text: Text<'a>,
        body: &'a str,
        options: &'a Options,
        notes: &mut Vec<String>,
    ) -> Result<(Self, Option<Height>)> {
        let (body, footer) = without_footer(text, body);
        if let Some((line, base)) = OneLine::find(text, body, options, notes)? {
            notes.extend(footer.iter().map(|row| total_note(text, row)));
            return Ok((Self::OneLine(line), base));
        }
        let separator = separator::detect(text, body, options)?;
        let Some(model_row) = model_row(text, body, separator) else {
            // With no number anywhere, the last row shows best what is wrong.
            let last =
                rows(body).last().filter(|row| !separator.split(row).any(names_heights)).ok_or_else(no_heights)?;
            return Err(text.refuse(last, format!("has no number that can be read, so {}", no_heights())));
        };
        let model = Shape::of(separator, model_row);
        let mut top = Reader { text, separator, model_row, model, options }.top(body)?;
        notes.extend(text.titles_note(&top.titles));
        let range = text.range(top.first_row).start..body.len();
        let mut table = Column {
            range,
            separator,
            model,
            column: 0,
            headings: None,
            has_header: false,
            is_asked: options.column.is_some(),
            has_units: false,
            comma: options.comma,
        };
        let survey = table.choose_column(text, &mut top, options, notes)?;
        table.refuse_hidden_row(text, notes)?;
        table.trim_summaries(text, &footer, notes)?;
        if !table.is_asked {
            let rows = table.rows(text).map(|row| (row, separator.split(row)));
            let is_headed = table.has_header || table.headings.is_some() || separator == Separator::None;
            let header = if is_headed { &top.header[..] } else { &[] };
            survey.refuse_lone_index(text, table.column, header, rows)?;
            if separator.keeps_places() && table.headings.is_none() && survey.has_numbers_after(table.column) {
                table.refuse_ragged_list(text, notes)?;
            }
        }
        table.has_units =
            table.rows(text).take(2).all(|row| separator.split(row).nth(table.column + 1).is_some_and(is_unit));
        let base = if options.base.is_none() { table.base(text, &top)? } else { None };
        Ok((Self::Column(table), base))
    }

    /// The text of each height. `checking` adds the tests that need to be made only once.
    pub fn cells<'a>(&'a self, text: Text<'a>, checking: bool) -> Cells<'a> {
        match self {
            Self::OneLine(line) => line.cells(text),
            Self::Column(table) if table.separator == Separator::None => Box::new(table.rows(text).map(Ok)),
            Self::Column(table) if checking => Box::new(table.rows(text).map(move |row| table.checked_cell(text, row))),
            Self::Column(table) => {
                Box::new(table.rows(text).map(|row| Ok(table.separator.split(row).nth(table.column).unwrap_or(row))))
            }
        }
    }
}

impl Column {
    fn rows<'a>(&self, text: Text<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
        rows(&text.0[self.range.clone()])
    }

    pub fn has_header(&self) -> bool {
        self.has_header
    }

    /// Whether the last row lacks the label or number that the first row starts with.
    pub fn ends_unlabelled(&self, text: Text, last_cell: &str) -> bool {
        let is_labelled = |row: &str| self.separator.split(row).take(self.column).any(|cell| !cell.is_empty());
        let last_row = &text.0[text.above(last_cell).len()..];
        self.rows(text).next().is_some_and(is_labelled) && !is_labelled(last_row)
    }

    /// Chooses the column, and gives the survey of the rows. That is empty if it was not needed.
    fn choose_column(
        &mut self,
        text: Text,
        top: &mut Top,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Survey> {
        let is_short = !top.header.is_empty() && top.header.len() < self.model.through_last_number();
        // The survey is a pass over the file, which a plain list or a plain header makes needless.
        let heads_t = named(&top.header).is_some_and(|place| same_word(top.header[place], "t"));
        let is_settled = self.is_asked || heads_t && (top.header.len() > 1 || !self.separator.keeps_places());
        let mut survey = Survey::default();
        let may_be_index = matches!(top.header[..], [heading] if names_index(heading));
        if (self.separator != Separator::None || may_be_index) && (is_short || !is_settled) {
            self.rows(text).for_each(|row| survey.add_row(self.separator.split(row).map(Entry::of)));
        }
        if is_short
            && (survey.is_index(0) || survey.is_counter(0))
            && top.header.len() + 1 == self.model.filled
            && !self.separator.keeps_places()
        {
            // pandas and R give their index no heading.
            top.header.insert(0, "");
        } else if is_short && !self.separator.keeps_places() {
            top.header.clear();
        }
        self.column = match &options.column {
            Some(name) => asked(name, &top.header, self.model.width.max(top.header.len()))?,
            None => survey.choose(&top.header, notes)?,
        };
        self.has_header = named(&top.header).is_some();
        let is_comment = top.header_row.is_some_and(|row| !top.titles.contains(&row));
        self.headings = Some(top.header.len()).filter(|&count| count > 1 && (self.has_header || !is_comment));
        Ok(survey)
    }

    /// The base that the titles name. Of a header's cells, only the heights' own heading counts.
    fn base(&self, text: Text, top: &Top) -> Result<Option<Height>> {
        let header_start = top.header_row.filter(|_| self.headings.is_some()).map(|row| text.range(row).start);
        let titles = text.above(top.first_row).lines().filter(|line| Some(text.range(line).start) != header_start);
        let found = named_base(text, titles.chain(header_start.and(top.header.get(self.column).copied())))?;
        match found {
            // Under "x = t - 1000", a column t beside a column x has the base in it already.
            Some((title, base)) if self.has_header && self.headings.is_some() && title.contains('=') => {
                Err(doubtful_base(text, title, base))
            }
            _ => Ok(found.map(|(_, base)| base)),
        }
    }

    /// The height's cell in a row, once the row is seen to have its cells in their columns.
    fn checked_cell<'a>(&self, text: Text, row: &'a str) -> Result<&'a str> {
        let numbers_end = self.model.through_last_number().max(self.column + 1);
        let (mut height, mut next, mut after_numbers) = (None, "", "");
        let (mut width, mut filled, mut has_gap) = (0, 0, false);
        for (place, cell) in self.separator.split(row).enumerate() {
            if place == self.column {
                height = Some(cell);
            } else if place < self.column && !is_plain(cell) && labels_total(cell) {
                if surely_labels_total(cell) {
                    return Err(doubtful_total(text, row));
                }
                self.refuse_subtotal(text, row)?;
            } else if !self.separator.keeps_places() && self.model.is_number(place) {
                has_gap |= !looks_numeric(cell) && !is_missing(cell);
            }
            if place == self.column + 1 {
                next = cell;
            }
            if place == numbers_end {
                after_numbers = cell;
            }
            (width, filled) = (place + 1, if cell.is_empty() { filled } else { place + 1 });
        }
        let expected = self.headings.unwrap_or(self.model.width);
        let is_shifted = match self.separator {
            Separator::Byte(byte) => {
                // A comma between thousands, in a number without quotes, splits it in two.
                let is_split = byte == b','
                    && !self.model.is_number(self.column + 1)
                    && next.starts_with(|c: char| c.is_ascii_digit())
                    && height.is_some_and(|cell| !cell.contains('.'))
                    && (width > self.model.width || has_leading_zero(next) && is_grouped(&format!("1,{next}"), ','));
                is_split
                    || filled > expected
                        && (self.headings.is_some()
                            || filled > numbers_end && self.column + 1 < numbers_end && looks_numeric(after_numbers))
            }
            // Spaces cannot show an empty cell, so every number must be there. A remark may follow.
            _ => {
                let is_remark = after_numbers.is_empty()
                    || !looks_numeric(after_numbers)
                        && !after_numbers.starts_with(['+', '*', '×', '/', '^', '%'])
                        && !is_exponent(after_numbers);
                let is_extra_column = self.headings.is_some_and(|count| count == width);
                has_gap
                    || width < numbers_end
                    || !is_remark && !is_extra_column && (width != self.model.width || looks_numeric(after_numbers))
            }
        };
        if !self.separator.keeps_places() && !next.is_empty() {
            self.check_word_after(text, row, next)?;
        }
        if !self.separator.keeps_places() && width != self.model.width && is_total(row) {
            self.refuse_subtotal(text, row)?;
        }
        height.filter(|_| !is_shifted).ok_or_else(|| text.refuse(row, format!("has {width} columns, not {expected}")))
    }

    /// Refuses a row whose height is followed, after a space, by a word that is no mere remark.
    fn check_word_after(&self, text: Text, row: &str, word: &str) -> Result<()> {
        let is_own_column = self.is_asked || self.headings.is_some();
        let fault = if is_multiplier(word) {
            "has a word that multiplies its number; write the height in digits"
        } else if !is_own_column && is_cut_off(word) {
            "may have a space inside its number; remove the space, or name the column with --column"
        } else if !is_own_column && !self.has_units && is_unit(word.trim_end_matches(['.', ','])) {
            "has a unit that other rows lack; if it is no height, start its line with #"
        } else {
            return Ok(());
        };
        Err(text.refuse(row, fault))
    }
}

/// Whether a word is an exponent or a factor that a space has cut off its number, such as "e12" or "×10^3".
fn is_cut_off(word: &str) -> bool {
    let exponent = word
        .strip_prefix(['e', 'E'])
        .or_else(|| word.strip_prefix(['d', 'D']).filter(|rest| rest.starts_with(['+', '-'])));
    let factor = || {
        word.strip_prefix(['*', '×', '·', '/', '^'])
            .or_else(|| word.strip_prefix('x').filter(|rest| rest.contains('^')))
    };
    exponent
        .or_else(factor)
        .is_some_and(|rest| rest.trim_start_matches(['+', '-', '−', '*', '^']).starts_with(char::is_numeric))
}

/// Whether a word in a row that is longer than the others may be part of its number, as "e12" and "x" may.
fn is_exponent(word: &str) -> bool {
    word.strip_prefix(['e', 'E', 'x']).is_some_and(|rest| rest.is_empty() || looks_numeric(rest))
}
