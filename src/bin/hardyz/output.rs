//! Rows, written as text, JSON or CSV.

use clap::ValueEnum;
use serde_json::Value;
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
}

/// The fields of a row, in order.
pub type Row = Vec<(&'static str, Value)>;

/// Builds a [`Row`] from `key: value` pairs.
macro_rules! row {
    ($($key:ident: $value:expr),* $(,)?) => { vec![$((stringify!($key), serde_json::json!($value))),*] };
}
pub(crate) use row;

/// Writes rows into a buffer, for the caller to pass on whole.
pub struct Writer {
    format: Format,
    needs_header: bool,
    buffer: Vec<u8>,
}

fn csv_cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(csv_cell).collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    }
}

impl Writer {
    pub fn new(format: Format) -> Self {
        Self { format, needs_header: true, buffer: Vec::new() }
    }

    /// For rows that follow some already written.
    pub fn continuing(format: Format) -> Self {
        Self { needs_header: false, ..Self::new(format) }
    }

    /// A row for each item: a line of text, or else its fields.
    pub fn rows<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        text: impl Fn(T) -> String,
        fields: impl Fn(T) -> Row,
    ) -> io::Result<()> {
        match self.format {
            Format::Text => items.into_iter().try_for_each(|item| writeln!(self.buffer, "{}", text(item))),
            Format::Json => items.into_iter().try_for_each(|item| {
                for (place, (key, value)) in fields(item).iter().enumerate() {
                    write!(self.buffer, "{}\"{key}\":", if place == 0 { '{' } else { ',' })?;
                    serde_json::to_writer(&mut self.buffer, value)?;
                }
                self.buffer.write_all(b"}\n")
            }),
            Format::Csv => {
                let mut csv = csv::Writer::from_writer(&mut self.buffer);
                for row in items.into_iter().map(fields) {
                    if std::mem::take(&mut self.needs_header) {
                        csv.write_record(row.iter().map(|(key, _)| key))?;
                    }
                    csv.write_record(row.iter().map(|(_, value)| csv_cell(value)))?;
                }
                csv.flush()
            }
        }
    }

    /// The same, but as text the cells are lined up under headings, and a note follows.
    pub fn table<T>(
        &mut self,
        items: &[T],
        headings: &[&str],
        cells: impl Fn(&T) -> Vec<Vec<String>>,
        fields: impl Fn(&T) -> Row,
        note: &str,
    ) -> io::Result<()> {
        if self.format != Format::Text {
            return self.rows(items, |_| String::new(), fields);
        }
        let headings = headings.iter().map(|heading| heading.to_string()).collect();
        let lines: Vec<Vec<String>> = [headings].into_iter().chain(items.iter().flat_map(cells)).collect();
        let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
        for line in &lines {
            let padded: Vec<_> =
                line.iter().enumerate().map(|(column, cell)| format!("{cell:0$}", width(column))).collect();
            writeln!(self.buffer, "{}", padded.join("  ").trim_end())?;
        }
        if note.is_empty() { Ok(()) } else { writeln!(self.buffer, "\n{note}") }
    }

    /// What has been written since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.buffer)
    }
}
