//! Tells by its value whether a row with a label such as "Sum" or "Max" sums up the other rows.
//!
//! The label alone does not tell: `sum` and `count` are also the names of a method and of a command.

use super::Column;
use crate::input::cell::Number;
use crate::input::commas::are_decimal;
use crate::input::tally::{EXACTLY, LEAST_SUMMED, ROUGHLY, is_near};
use crate::input::text::{Text, content, has_digit, is_blank, rows};
use crate::input::totals::{Label, MAX_TOTALS, doubtful_total, is_total, label, total_note};
use crate::input::words::{is_count, is_missing, is_rule, words};
use crate::{Height, Result, Wide};

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Summary,
    Doubt,
    Data,
}

/// What a row could say about some heights.
struct Figures {
    count: u64,
    sum: Wide,
    /// The least and the greatest.
    bounds: Option<(Wide, Wide)>,
    decimal_comma: bool,
}

impl Figures {
    fn value(&self, cell: &str) -> Option<Wide> {
        Number::find(cell).height(self.decimal_comma).ok().map(Height::to_wide)
    }

    /// Adds a height. `None` means that the cell holds none.
    fn add(&mut self, cell: &str) -> Option<()> {
        let value = self.value(cell)?;
        let (least, greatest) = self.bounds.unwrap_or((value, value));
        (self.count, self.sum) = (self.count + 1, self.sum + value);
        self.bounds = Some((least.min(value), greatest.max(value)));
        Some(())
    }

    fn judge(&self, label: Label, value: Wide) -> Verdict {
        let (count, (least, greatest)) = (Wide::from(self.count), self.bounds.unwrap_or((value, value)));
        let is_roughly_sum = is_near(value, self.sum, ROUGHLY);
        let (agrees, nearly_agrees) = match label {
            Label::Total if is_roughly_sum || value == count => return Verdict::Summary,
            Label::Total => return Verdict::Doubt,
            // One height has no summary: "arcs,1000" above "sum,1000" is one height by two methods.
            _ if self.count < 2 => return Verdict::Data,
            Label::Sum => (
                is_near(value, self.sum, EXACTLY) && value != greatest || value == count,
                is_roughly_sum && (value - self.sum).abs() < (value - greatest).abs(),
            ),
            // A count may take in the header, or its own row.
            Label::Count => (value == count, value < least && value == Wide::from(self.count + 1)),
            Label::Least => (value == least, value < greatest && is_near(value, least, ROUGHLY)),
            Label::Greatest => (value == greatest, false),
            Label::Middle => (false, least <= value && value <= greatest),
            Label::Measure => (false, true),
        };
        match agrees {
            true if self.count >= LEAST_SUMMED => Verdict::Summary,
            _ if agrees || nearly_agrees => Verdict::Doubt,
            _ => Verdict::Data,
        }
    }
}

/// The rows of some text, from the last to the first.
fn rows_upwards(text: &str) -> impl Iterator<Item = &str> {
    text.lines().rev().map(content).filter(|row| !is_blank(row))
}

/// The label of a row. One that the row above or below it repeats is a kind of data, and does not count.
fn own_label(text: Text, row: &str) -> Option<Label> {
    let (kind, cell) = label(row)?;
    let spelling = |cell| words(cell).filter(|word| !word.eq_ignore_ascii_case("e"));
    let repeats = |other| has_digit(other) && label(other).is_some_and(|(_, other)| spelling(other).eq(spelling(cell)));
    let mut neighbours = rows_upwards(text.above(row)).take(1).chain(rows(text.below(row)).take(1));
    (kind == Label::Total || !neighbours.any(repeats)).then_some(kind)
}

impl Column {
    fn cell<'a>(&self, row: &'a str) -> &'a str {
        self.separator.split(row).nth(self.column).unwrap_or("")
    }

    /// No figures yet, for heights whose commas mean what they do in these rows.
    fn no_figures<'a>(&self, text: Text, rows: impl Iterator<Item = &'a str>) -> Result<Figures> {
        let decimal_comma = are_decimal(text, rows.map(|row| self.cell(row)), self.comma)?;
        Ok(Figures { count: 0, sum: Wide::ZERO, bounds: None, decimal_comma })
    }

    fn verdict(&self, figures: &Figures, row: &str) -> Verdict {
        let Some((label, _)) = label(row).filter(|_| !is_count(row)) else { return Verdict::Summary };
        let cell = self.cell(row);
        match figures.value(cell) {
            Some(value) => figures.judge(label, value),
            None if label == Label::Total || is_total(row) && !is_missing(cell) && !self.fits(row) => Verdict::Summary,
            // It sums up another column.
            None if cell.is_empty() && self.separator.keeps_places() && has_digit(row) => Verdict::Summary,
            None => Verdict::Data,
        }
    }

    /// Whether a row has its numbers where the rows of data have them.
    fn fits(&self, row: &str) -> bool {
        super::Shape::of(self.separator, row).has_numbers_of(self.model)
    }

    /// Of the labelled rows at one end, listed from the inside out, those that sum up the table. The
    /// others are heights, and join the figures.
    fn summaries<'a, 'b>(
        &self,
        text: Text,
        mut block: &'b [&'a str],
        figures: &mut Figures,
        notes: &mut Vec<String>,
    ) -> Result<&'b [&'a str]> {
        while !block.iter().all(|row| self.verdict(figures, row) == Verdict::Summary) {
            let row = block[0];
            block = &block[1..];
            if is_rule(row) {
                continue;
            } else if self.verdict(figures, row) != Verdict::Data || text.range(row).start >= self.range.end {
                return Err(doubtful_total(text, row));
            }
            figures.add(self.cell(row));
            let line = text.line_number(row);
            notes.push(format!("read line {line} as a height, since its value does not sum up the other rows"));
        }
        notes.extend(block.iter().filter(|row| !is_rule(row)).map(|row| total_note(text, row)));
        Ok(block)
    }

    /// Takes the rows that sum up the table off its two ends. `footer` has those that were set aside
    /// before the layout was known, whose values are checked here too.
    pub(super) fn trim_summaries(&mut self, text: Text, footer: &[&str], notes: &mut Vec<String>) -> Result<()> {
        let data = &text.0[self.range.clone()];
        let is_closing = |row: &&str| is_rule(row) || own_label(text, row).is_some();
        let mut bottom: Vec<_> = rows_upwards(data).take(MAX_TOTALS).take_while(is_closing).collect();
        let end = bottom.last().map_or(self.range.end, |row| text.range(row).start);
        let is_opening = |row: &&str| {
            own_label(text, row).is_some_and(|label| is_total(row) || matches!(label, Label::Sum | Label::Count))
        };
        let mut top: Vec<_> = rows(&text.0[self.range.start..end]).take(MAX_TOTALS).take_while(is_opening).collect();
        if top.is_empty() && bottom.is_empty() && footer.iter().all(|row| is_count(row)) {
            notes.extend(footer.iter().map(|row| total_note(text, row)));
            return Ok(());
        }
        let mut figures = self.no_figures(text, rows(data))?;
        let mut between = rows(&text.0[self.range.start..end]).skip(top.len());
        if between.try_for_each(|row| figures.add(self.cell(row))).is_none() {
            // The check of each row will name the one that is bad.
            return Ok(());
        }
        top.reverse();
        bottom.reverse();
        bottom.extend(footer);
        if let Some(row) = self.summaries(text, &top, &mut figures, notes)?.first() {
            self.range.start = text.range(text.below(row)).start.min(end);
        }
        if let Some(row) = self.summaries(text, &bottom, &mut figures, notes)?.first() {
            self.range.end = self.range.end.min(text.range(row).start);
        }
        Ok(())
    }

    /// Refuses a row inside the table that may sum up the rows since the last one with such a label.
    pub(super) fn refuse_subtotal(&self, text: Text, row: &str) -> Result<()> {
        if own_label(text, row).is_none() {
            return Ok(());
        }
        let above = &text.0[self.range.start..text.range(row).start];
        let group = || rows_upwards(above).take_while(|row| label(row).is_none());
        // A comma that is in doubt here is settled, or refused, for the whole column later.
        let Ok(mut figures) = self.no_figures(text, group().chain([row])) else { return Ok(()) };
        group().for_each(|row| _ = figures.add(self.cell(row)));
        if self.verdict(&figures, row) == Verdict::Data { Ok(()) } else { Err(doubtful_total(text, row)) }
    }
}
