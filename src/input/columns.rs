//! Chooses the column of heights, in a table, a list of rows or an array.

use super::cell::{Number, looks_numeric};
use super::text::Text;
use super::words::{HEIGHT_NAMES, has_decimal, is_among, is_missing, same_word};
use crate::error::quoted;
use crate::{Error, Result};

/// Only this many columns are surveyed. `--column` and a heading reach the rest.
const MAX_SURVEYED: usize = 64;
/// The first zero is just above this.
pub const BELOW_FIRST_ZERO: f64 = 14.0;
/// Headings of a column that numbers the rows.
const INDEX_NAMES: &str = "n nr no num number index idx i k id row #";
/// Headings of a column that may well be empty.
const REMARK_NAMES: &str = "note notes comment comments remark remarks label name";

/// What one cell holds.
#[derive(Clone, Copy)]
pub enum Entry {
    Whole(i128),
    /// Roughly its value, or NaN if it is mistyped.
    Number(f64),
    /// Text with a number such as 1000.5 in it.
    Damaged,
    Other,
}

impl Entry {
    pub fn of(cell: &str) -> Self {
        // Rows are numbered as 1, 1., 1: or 1).
        if let Ok(whole) = cell.trim_end_matches(['.', ':', ')']).trim_end_matches(['\'', '"']).parse() {
            Self::Whole(whole)
        } else if looks_numeric(cell) {
            let closely = |_| Number::find(cell).text.replace(',', ".").parse();
            Self::Number(cell.parse().or_else(closely).unwrap_or(f64::NAN))
        } else if has_decimal(cell) {
            Self::Damaged
        } else {
            Self::Other
        }
    }
}

/// What the cells of one column have in common.
#[derive(Clone, Default)]
struct Column {
    /// How many of its cells are numbers, and the last row that has one, from 1.
    numbers: u64,
    last_row: u64,
    first: f64,
    last: f64,
    last_whole: Option<i128>,
    /// Whether some number is not one more than the number above.
    skips: bool,
    /// Whether some number is below the number above, or is mistyped.
    falls: bool,
    varies: bool,
    has_negative: bool,
    has_damaged: bool,
}

impl Column {
    fn add(&mut self, entry: Entry, row: u64) {
        let (value, whole) = match entry {
            Entry::Whole(whole) => (whole as f64, Some(whole)),
            Entry::Number(value) => (value, None),
            Entry::Damaged => return self.has_damaged = true,
            Entry::Other => return,
        };
        if self.numbers == 0 {
            (self.first, self.skips) = (value, whole.is_none());
        } else {
            self.skips |= whole.is_none() || self.last_whole.and_then(|above| above.checked_add(1)) != whole;
            self.falls |= value < self.last || value.is_nan();
            self.varies |= value != self.last;
        }
        self.has_negative |= value < 0.0;
        (self.numbers, self.last_row, self.last, self.last_whole) = (self.numbers + 1, row, value, whole);
    }

    fn counts(&self) -> bool {
        self.numbers > 0 && !self.skips
    }

    fn counts_from_start(&self) -> bool {
        self.counts() && (self.first == 0.0 || self.first == 1.0)
    }

    fn rises_like_zeros(&self) -> bool {
        self.numbers > 1 && !self.falls && self.first > BELOW_FIRST_ZERO
    }
}

/// What the rows of data show about each column.
#[derive(Default)]
pub struct Survey {
    columns: Vec<Column>,
    rows: u64,
}

impl Survey {
    pub fn add_row(&mut self, entries: impl Iterator<Item = Entry>) {
        self.rows += 1;
        for (place, entry) in entries.take(MAX_SURVEYED).enumerate() {
            if place == self.columns.len() {
                self.columns.push(Column::default());
            }
            self.columns[place].add(entry, self.rows);
        }
    }

    /// Whether a column counts the rows from 0 or 1.
    pub fn is_index(&self, column: usize) -> bool {
        self.columns.get(column).is_some_and(Column::counts_from_start)
    }

    /// Whether a column goes up by one from each row to the next.
    pub fn is_counter(&self, column: usize) -> bool {
        self.rows > 1 && self.columns.get(column).is_some_and(Column::counts)
    }

    /// Whether a column after this one has numbers that may be more heights.
    pub fn has_numbers_after(&self, column: usize) -> bool {
        let is_other = |later: &Column| later.numbers == self.rows && (later.counts() || later.first == 0.5);
        self.columns.iter().skip(column + 1).any(|later| later.numbers > 0 && !is_other(later))
    }

    /// Refuses a column that was chosen only because the heights beside it are all missing, and that
    /// numbers the rows. `rows` gives each row with its cells.
    pub fn refuse_lone_index<'a>(
        &self,
        text: Text,
        column: usize,
        header: &[&str],
        rows: impl Iterator<Item = (&'a str, impl Iterator<Item = &'a str>)>,
    ) -> Result<()> {
        let is_headed_index = header.get(column).is_some_and(|name| names_index(name));
        let is_index = is_headed_index || self.is_index(column);
        if !is_index && !self.is_counter(column) || named(header) == Some(column) || self.candidates().len() > 1 {
            return Ok(());
        }
        let is_expected = |place: usize| {
            is_index && header.get(place).is_some_and(|name| !name.is_empty() && !is_among(name, REMARK_NAMES))
        };
        let counts_under_its_name = is_headed_index && self.is_index(column);
        for (row, cells) in rows {
            if counts_under_its_name && header.len() == 1 {
                let fault = "starts a column that seems to number the rows; if those are the heights, give --column 1";
                return Err(text.refuse(row, fault));
            }
            // A row that is cut short has empty cells under the rest of the headings.
            let mut cells = cells.map(Some).chain(std::iter::repeat(None)).enumerate().take(MAX_SURVEYED);
            let is_lost = |&(place, cell): &(usize, Option<&str>)| {
                let cell = cell.unwrap_or("");
                place != column
                    && (is_missing(cell) || is_expected(place) && (cell.is_empty() || counts_under_its_name))
            };
            if let Some((place, _)) = cells.find(is_lost) {
                let (empty, index) = (place + 1, column + 1);
                let fault = format!("has no height in column {empty}, and column {index} seems to number the rows");
                return Err(text.refuse(row, format!("{fault}; if those are the heights, give --column {index}")));
            }
        }
        Ok(())
    }

    /// The columns that could hold the heights.
    fn candidates(&self) -> Vec<usize> {
        let with = |wanted: &dyn Fn(&Column) -> bool| -> Vec<usize> {
            (0..self.columns.len()).filter(|&place| wanted(&self.columns[place])).collect()
        };
        // A column that is mostly empty holds remarks. One that is ½ throughout holds real parts.
        let is_full = |column: &Column| {
            2 * column.numbers > self.rows || 2 * column.numbers == self.rows && column.last_row == self.rows
        };
        let is_half = |column: &Column| column.numbers > 1 && column.first == 0.5 && !column.varies;
        match with(&|column| is_full(column) && !is_half(column))[..] {
            // Beside nothing but a count of the rows, even a column with gaps is what was meant.
            [only] if self.is_counter(only) && self.is_index(only) => {
                with(&|column| column.numbers > 0 && !is_half(column) || column.has_damaged)
            }
            [] => with(&|column| column.numbers > 0),
            ref full => full.to_vec(),
        }
    }

    /// Of two columns of numbers, the one beside a column that only counts the rows.
    fn beside_counter(&self) -> Option<usize> {
        let [left, right] = self.candidates()[..] else { return None };
        [(left, right), (right, left)].into_iter().find_map(|(counter, place)| {
            let (counter, other) = (&self.columns[counter], &self.columns[place]);
            // Whole heights beside their values of Z count upwards too, but those values wander.
            let is_index = counter.counts_from_start() && !other.has_negative;
            (is_index || counter.counts() && other.rises_like_zeros()).then_some(place)
        })
    }

    /// The column of heights, where the user has asked for none.
    pub fn choose(&self, header: &[&str], notes: &mut Vec<String>) -> Result<usize> {
        if let Some(named) = named(header) {
            // A heading such as "zero" may stand over the zeros' numbers.
            let numbers_rows = self.is_index(named) || is_among(header[named], "zero zeros");
            let is_zeros = |&other: &usize| other != named && self.columns[other].rises_like_zeros();
            if !numbers_rows || same_word(header[named], "t") || self.beside_counter().filter(is_zeros).is_none() {
                return Ok(named);
            }
        }
        match self.candidates()[..] {
            [] => Ok(0),
            [only] => Ok(only),
            ref several => {
                let column = self.beside_counter().ok_or_else(|| several_columns(several.len()))?;
                notes.push(format!("read column {}, since the other only counts the rows", column + 1));
                Ok(column)
            }
        }
    }
}

pub fn names_index(heading: &str) -> bool {
    is_among(heading.trim_end_matches('.'), INDEX_NAMES)
}

pub fn several_columns(count: usize) -> Error {
    Error::input(format!("the file has {count} columns of numbers and none is named t; choose one with --column"))
}

/// The column whose heading is the likeliest name of the heights.
pub fn named(header: &[&str]) -> Option<usize> {
    HEIGHT_NAMES.iter().find_map(|name| header.iter().position(|heading| same_word(heading, name)))
}

/// The column that the user asked for, by its heading or by its number from 1.
pub fn asked(name: &str, header: &[&str], width: usize) -> Result<usize> {
    let exact = header.iter().position(|heading| *heading == name);
    let named = exact.or_else(|| header.iter().position(|heading| same_word(heading, name)));
    let numbered = name.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
    named.or(numbered.map(|number| number - 1)).ok_or_else(|| {
        let names = if header.is_empty() { String::new() } else { format!(", named {}", quoted(&header.join(", "))) };
        Error::input(format!("there is no column {}; the file has {width}{names}", quoted(name)))
    })
}
