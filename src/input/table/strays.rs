//! Heights that a table would lose: those beside its column, and those in rows that look like comments.

use super::separator::Separator;
use super::{Column, Shape};
use crate::Result;
use crate::input::cell::looks_numeric;
use crate::input::columns::BELOW_FIRST_ZERO;
use crate::input::text::{Text, comment_lines};
use crate::input::words::is_overflow;

impl Column {
    /// Refuses a wrapped or ragged list, which looks like a table with gaps in its later columns.
    pub(super) fn refuse_ragged_list(&self, text: Text, notes: &mut Vec<String>) -> Result<()> {
        let mut widths = self.rows(text).map(|row| self.separator.split(row).count());
        let first_width = widths.next();
        let is_ragged = widths.any(|width| Some(width) != first_width);
        let mut first_stray = None;
        for row in self.rows(text) {
            let mut cells = self.separator.split(row).skip(self.column).filter(|cell| !cell.is_empty());
            let (Some(height), Some(stray)) = (cells.next(), cells.next().filter(|cell| looks_numeric(cell))) else {
                continue;
            };
            let size = |cell: &str| cell.replace(',', ".").parse().map_or(f64::NAN, f64::abs);
            // One small number beside a large height is its Z, or a mark.
            let is_value =
                size(stray) < BELOW_FIRST_ZERO && size(height) > BELOW_FIRST_ZERO && !cells.any(looks_numeric);
            // People type a space after a comma. Programs that write tables do not.
            let is_typed =
                self.column == 0 && [", ", "; "].iter().any(|mark| row[..Text(row).range(stray).start].ends_with(mark));
            if is_typed || is_ragged && !is_value {
                let advice = "put a list of heights in [ ], or name the column of a table with --column";
                return Err(text.refuse(row, format!("has more numbers than other rows; {advice}")));
            }
            first_stray.get_or_insert(row);
        }
        notes.extend(first_stray.map(|row| {
            format!("read column {}, and not the number after it on line {}", self.column + 1, text.line_number(row))
        }));
        Ok(())
    }

    /// In a table whose rows start with labels, refuses a comment that is likelier a row with the label
    /// `#2`. A note tells of any other comment among the rows that has their shape.
    pub(super) fn refuse_hidden_row(&self, text: Text, notes: &mut Vec<String>) -> Result<()> {
        if self.separator == Separator::None || self.column == 0 {
            return Ok(());
        }
        let is_row = |line: &&str| {
            let shape = Shape::of(self.separator, line);
            shape.width == self.model.width && shape.is_number(self.column)
        };
        let mut first_hidden = None;
        for line in comment_lines(&text.0[..self.range.end]).filter(is_row) {
            let label = self.separator.split(line).next().unwrap_or("");
            // Where the rows are numbered, "#2" is row 2 made a comment.
            let is_numbered = label.strip_prefix('#').is_some_and(|number| number.parse::<u64>().is_ok());
            if is_overflow(label) || is_numbered && !self.model.is_number(0) {
                let advice = "put its label in quotes, or put \"# \" before it if it is a comment";
                return Err(text.refuse(line, format!("may be a row whose label starts with #; {advice}")));
            } else if text.range(line).start > self.range.start && !self.model.is_number(0) {
                first_hidden.get_or_insert(line);
            }
        }
        notes.extend(first_hidden.map(|line| format!("took line {} as a comment", text.line_number(line))));
        Ok(())
    }
}
