//! The labels of rows that sum up a table, such as totals and counts. They must never be read as heights.
//!
//! `table::summaries` checks the value of a row with such a label, and `tally` that of a row with none.

use super::cell::unquoted;
use super::text::{Text, content, has_digit, is_blank};
use super::words::{WordList, has_decimal, is_among, is_count, is_counted, is_rule, names_heights, words};
use crate::Error;

/// What a label says that its row is.
#[derive(Clone, Copy, PartialEq)]
pub enum Label {
    /// A total or a count, in words that label no height. Each of the others may label one.
    Total,
    Sum,
    Count,
    Least,
    Greatest,
    /// A mean or a median.
    Middle,
    /// A spread or a running time, which may have any value.
    Measure,
}

const TOTALS: &WordList = &WordList::new(
    "total totals subtotal sum count summe gesamt gesamtsumme gesamtergebnis insgesamt anzahl somme \
                      totale totaal somma suma soma итого всего сумма σ 合计 总计 合計 總計 합계",
);
/// Words that may stand beside one of those, as in "Grand total" and "Sum of all".
const FILLERS: &str = "grand sub overall running row line of the all in général general number no n";
/// Words that make a summary only at the start of a row. Further on, "n" may be the answer no.
const LEADING: [(Label, &str); 4] = [
    (Label::Sum, "all overall altogether combined together cumulative aggregate"),
    (Label::Count, "n no num number len length size cnt nobs nrow nrows"),
    (Label::Least, "min minimum smallest lowest least"),
    (Label::Greatest, "max maximum largest highest greatest"),
];
const STATISTICS: [(Label, &str); 2] = [
    (Label::Middle, "mean average avg median mittelwert durchschnitt moyenne promedio"),
    (
        Label::Measure,
        "std stdev stddev sd dev deviation standard variance stderr standardabweichung elapsed runtime duration",
    ),
];
/// The most rows that a footer has. More with such labels are data, or a mistake.
pub const MAX_TOTALS: usize = 8;

/// Whether the text has a word of this list, and otherwise only fillers and numbers.
fn is_label(text: &str, list: &str) -> bool {
    let is_exponent = |word: &str| matches!(word, "e" | "E");
    let is_filler = |word| is_among(word, FILLERS) || is_counted(word) || names_heights(word) || is_exponent(word);
    words(text).all(|word| is_among(word, list) || is_filler(word)) && words(text).any(|word| is_among(word, list))
}

/// Whether a cell says that its row is a total or a count.
pub fn labels_total(cell: &str) -> bool {
    if !words(cell).any(|word| TOTALS.has(word) || is_counted(word)) {
        return false;
    }
    let counts =
        is_label(cell, "number no") && words(cell).any(is_counted) || is_label(cell, "rows lines entries records");
    // The Greek letter is listed for its capital. In lower case it is the real part of s.
    (counts || is_label(cell, TOTALS.words)) && !cell.contains('σ')
}

/// The kind of a label that has a word for a total. Alone, "sum" and "count" may be a method or a command.
fn kind_of_total(label: &str) -> Label {
    let is_only = |name| words(label).all(|word| is_among(word, name) || is_among(word, "e"));
    match (is_only("sum"), is_only("count")) {
        (true, _) => Label::Sum,
        (_, true) => Label::Count,
        _ => Label::Total,
    }
}

/// Whether a cell says so in words that label no height.
pub fn surely_labels_total(cell: &str) -> bool {
    labels_total(cell) && kind_of_total(cell) == Label::Total
}

/// The label by which a row may be a summary, and the text that has it.
pub fn label(row: &str) -> Option<(Label, &str)> {
    let first = cells(row).next()?;
    if is_count(row) {
        return Some((Label::Total, row));
    }
    // "Total for today" is known by its first word.
    let opening = words(first).next().filter(|word| TOTALS.has(word) && *word != "σ");
    let total = cells(row).find(|cell| labels_total(cell)).or(opening.filter(|_| !first.starts_with(char::is_numeric)));
    let among = |lists: &[(Label, &str)], cell| Some((lists.iter().find(|(_, list)| is_label(cell, list))?.0, cell));
    let statistic = || cells(row).find_map(|cell| among(&STATISTICS, cell));
    total.map(|cell| (kind_of_total(cell), cell)).or_else(statistic).or_else(|| among(&LEADING, first))
}

fn cells(row: &str) -> impl Iterator<Item = &str> {
    row.split([',', ';', '|', '\t']).map(unquoted).filter(|cell| !cell.is_empty())
}

/// Whether a row starts by saying that it is a total or a count.
pub fn is_total(row: &str) -> bool {
    let is_size = |cell: &str| cell.contains(['=', ':']) && is_label(cell, "n length size") && !has_decimal(row);
    let says_so = |first: &str| surely_labels_total(first) || has_digit(row) && labels_total(first) || is_size(first);
    is_count(row) || cells(row).next().is_some_and(says_so)
}

/// The error for a row that may be a summary, where it cannot safely be passed over.
pub fn doubtful_total(text: Text, row: &str) -> Error {
    let advice = "if it is one, start its line with #, and if it is a height, give it another label";
    text.refuse(row, format!("looks like a total, a count or a statistic; {advice}"))
}

pub fn total_note(text: Text, row: &str) -> String {
    format!("passed over line {}, which is a total, a count or a statistic", text.line_number(row))
}

/// Whether a row is written like the row above it, so that it could be one more of the same table.
fn is_like_row_above(text: Text, row: &str) -> bool {
    let mark = row.chars().find(|&c| ",;|\t:=".contains(c)).unwrap_or(' ');
    let above = text.above(row).lines().map(content).rfind(|line| has_digit(line));
    row.trim_start().starts_with(char::is_numeric) || above.is_none_or(|above| above.trim().contains(mark))
}

/// The text without the rows at its end that close it or are surely totals, and those totals. They are
/// set aside so that they have no say in the layout.
pub fn without_footer<'a>(text: Text<'a>, body: &'a str) -> (&'a str, Vec<&'a str>) {
    let (mut end, mut totals) = (body.len(), Vec::new());
    for row in body.lines().rev().map(content).filter(|row| !is_blank(row)) {
        let says_total = is_total(row) || cells(row).any(|cell| is_label(cell, "total totals"));
        let is_sure = || label(row).is_some_and(|(label, _)| label == Label::Total) || !is_like_row_above(text, row);
        if is_rule(row) || row.contains("dtype: ") && !row.trim_start().starts_with(char::is_numeric) {
            // Nothing is lost with a rule, or with the type that pandas prints under a series.
        } else if says_total && is_sure() && totals.len() < MAX_TOTALS {
            totals.insert(0, row);
        } else {
            break;
        }
        end = text.above(row).len();
    }
    (&body[..end], totals)
}
