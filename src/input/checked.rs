//! A file whose every height has been read once, and can be read again without fail.
//!
//! A height takes more memory than its text. So the heights are not kept: the command checks the whole
//! file before it prints anything, and then reads each height again as it needs it.

use super::base::{check_other_bases, named_base};
use super::cell::Number;
use super::commas::are_decimal;
use super::decode::decode;
use super::list::List;
use super::npy::{self, Array};
use super::table::Table;
use super::tally::Tally;
use super::text::{Text, no_heights, without_closing_words};
use super::unpack::unpack;
use super::{Comma, Options};
use crate::height::{plain_decimal, summands};
use crate::{Height, Result};
use hardyz_kernels::internal::in_default_mode;
use std::io::Read;

/// The text of each height, as a slice of the file.
pub type Cells<'a> = Box<dyn Iterator<Item = Result<&'a str>> + 'a>;

enum Layout {
    List(List),
    Table(Table),
}

/// A file of text, and how to read it.
struct Written {
    text: String,
    layout: Layout,
    decimal_comma: bool,
    base: Height,
}

enum Contents {
    Written(Written),
    Array(Array, Height),
}

/// A file of heights that is known to be good.
pub struct CheckedFile {
    contents: Contents,
    count: usize,
    notes: Vec<String>,
}

impl CheckedFile {
    /// Reads and checks a file.
    ///
    /// # Errors
    /// As for [`read`](super::read).
    pub fn read(file: impl Read, options: &Options) -> Result<Self> {
        let (bytes, mut notes) = (unpack(file)?, Vec::new());
        let (contents, count) = in_default_mode(|| -> Result<_> {
            if bytes.starts_with(npy::MARK) {
                let (array, base) = (Array::new(bytes, options, &mut notes)?, options.base.unwrap_or(Height::ZERO));
                let count = array.heights(base).try_fold(0, |count, height| height.map(|_| count + 1))?;
                return Ok((Contents::Array(array, base), count));
            }
            let mut written = Written::new(decode(bytes)?, options, &mut notes)?;
            let count = written.check(options, &mut notes)?;
            Ok((Contents::Written(written), count))
        })?;
        if count == 0 { Err(no_heights()) } else { Ok(Self { contents, count, notes }) }
    }

    /// What the user should know: lines passed over, the column chosen, a base added.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The heights, in order.
    pub fn heights(&self) -> impl ExactSizeIterator<Item = Height> {
        let mut heights: Box<dyn Iterator<Item = Result<Height>>> = match &self.contents {
            Contents::Array(array, base) => Box::new(array.heights(*base)),
            Contents::Written(written) => {
                Box::new(written.cells(false).map(|cell| written.plus_base(written.value(cell?, |_| {})?)))
            }
        };
        (0..self.count).map(move |_| heights.next().and_then(Result::ok).expect("each height has been read once"))
    }
}

impl Written {
    fn new(text: String, options: &Options, notes: &mut Vec<String>) -> Result<Self> {
        let whole = Text(&text);
        let body = without_closing_words(whole, notes);
        let (layout, named) = match List::find(whole, body, options, notes)? {
            Some((list, above)) => {
                let named = named_base(whole, above.lines().filter(|_| options.base.is_none()))?;
                (Layout::List(list), named.map(|(_, base)| base))
            }
            None => Table::find(whole, body, options, notes).map(|(table, base)| (Layout::Table(table), base))?,
        };
        notes.extend(named.map(|base| format!("added the base {base}, which the title names, to each value")));
        let base = options.base.or(named).unwrap_or(Height::ZERO);
        Ok(Self { text, layout, decimal_comma: options.comma == Some(Comma::Decimal), base })
    }

    fn cells(&self, checking: bool) -> Cells<'_> {
        match &self.layout {
            Layout::List(list) => list.cells(Text(&self.text), checking),
            Layout::Table(table) => table.cells(Text(&self.text), checking),
        }
    }

    /// The value in a cell. `notice` sees each number that is not a plain decimal.
    #[inline]
    fn value<'a>(&self, cell: &'a str, notice: impl FnOnce(Number<'a>)) -> Result<Height> {
        if let Some(value) = plain_decimal(cell).filter(|_| !self.decimal_comma) {
            return Ok(value);
        }
        let number = Number::find(cell);
        notice(number);
        number.height(self.decimal_comma)
    }

    #[inline]
    fn plus_base(&self, value: Height) -> Result<Height> {
        if self.base == Height::ZERO { Ok(value) } else { value.plus(self.base) }
    }

    /// Settles what commas mean, reads every height, and gives their number.
    fn check(&mut self, options: &Options, notes: &mut Vec<String>) -> Result<usize> {
        // Most files have no comma in any number, and need only this one pass.
        let mut has_comma = false;
        let outcome = self.read_all(options, notes, |number| {
            has_comma = number.text.contains(',');
            !has_comma
        });
        // A cell that failed may be the victim of a comma further on, as 1.000.000 above 2,5 is.
        if !has_comma && (outcome.is_ok() || !self.text.contains(',')) {
            return outcome;
        }
        self.decimal_comma = are_decimal(Text(&self.text), self.cells(false).flatten(), options.comma)?;
        self.read_all(options, notes, |_| true)
    }

    /// Reads every height, and gives their number. It stops early if `goes_on` refuses a number.
    fn read_all(
        &self,
        options: &Options,
        notes: &mut Vec<String>,
        mut goes_on: impl FnMut(Number) -> bool,
    ) -> Result<usize> {
        let text = Text(&self.text);
        let (mut tally, mut ends) = (None::<Tally>, None);
        let (mut ball, mut complex, mut sum) = (None, None, None);
        for cell in self.cells(true) {
            let (cell, mut stops) = (cell?, false);
            let value = self.value(cell, |number| {
                stops = !goes_on(number);
                ball = ball.or(number.is_midpoint.then_some(cell));
                complex = complex.or(number.real_part.map(|_| cell));
                let starts_with_half = |text| summands(text).is_some_and(|(first, _)| first.to_f64() == 0.5);
                sum = sum.or_else(|| {
                    Some(number.text).filter(|text| text.starts_with(['0', '.', '1']) && starts_with_half(text))
                });
            });
            if stops {
                return Ok(0);
            }
            let value = value
                .and_then(|value| self.plus_base(value).map(|_| value))
                .map_err(|error| text.locate(cell, error))?;
            match &mut tally {
                Some(tally) => tally.add(value),
                None => tally = Some(Tally::new(value)),
            }
            ends = Some((ends.map_or(cell, |(first, _)| first), cell));
        }
        let (Some(tally), Some((first, last))) = (tally, ends) else { return Ok(0) };
        self.check_ends(&tally, (first, last), options, notes)?;
        if options.base.is_none() {
            check_other_bases(text, (first, tally.first()), self.base, notes)?;
        }
        let told = [
            (ball, "took the midpoint of each ball"),
            (complex, "took the t of each 1/2 + it"),
            (sum, "read 1/2 + t, which has no i, as a sum and not as a complex number"),
        ];
        let note = |(cell, what): (Option<&str>, &str)| Some(format!("{what}, as on line {}", text.line_number(cell?)));
        notes.extend(told.into_iter().filter_map(note));
        Ok(tally.count() as usize)
    }

    /// Refuses a first or last cell that is the count or the total of the others. A note tells of one
    /// that may be so by chance.
    fn check_ends(
        &self,
        tally: &Tally,
        (first, last): (&str, &str),
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        let text = Text(&self.text);
        let table = match &self.layout {
            Layout::Table(Table::Column(table)) => table,
            Layout::List(list) if tally.last_is_summary(true) => return list.refuse_labelled_end(text),
            _ => return Ok(()),
        };
        // To name the column is to say that all of it is heights, unless a row lacks its label.
        let (is_asked, unlabelled) = (options.column.is_some(), table.ends_unlabelled(text, last));
        let is_bare = !table.has_header() && !is_asked;
        let counts = tally.first_is_count() && is_bare;
        let sums = tally.last_is_summary(unlabelled) && (unlabelled || !is_asked);
        if let Some(cell) = counts.then_some(first).or(sums.then_some(last)) {
            let advice = if unlabelled { "give its row a label" } else { "name its column with --column" };
            let fault = "is the total or the count of the other rows; if it is meant so, start its line with #";
            return Err(text.refuse(cell, format!("{fault}, and if it is a height, {advice}")));
        }
        let may_be_heading = is_bare && text.0.starts_with("0\n") && !tally.is_grid_from_zero();
        let doubts = [
            (may_be_heading, first, "the heading 0 that pandas gives a series"),
            (is_bare && tally.first_equals_count(), first, "the count of the other rows"),
            (!is_asked && tally.last_equals_sum(), last, "the total of the other rows"),
        ];
        notes.extend(doubts.into_iter().filter(|&(applies, ..)| applies).map(|(_, cell, what)| {
            format!("read line {} as a height; if it is {what}, start it with #", text.line_number(cell))
        }));
        Ok(())
    }
}
