//! Rows of totals and counts, which must never be read as heights.
//!
//! One with a label is known by its words. One without is known by its value.

use super::cell::unquoted;
use super::text::{Text, content, has_digit, is_blank};
use super::words::{WordList, has_decimal, is_among, is_count, is_counted, is_rule, names_heights, words};
use crate::{Error, Height, Result, Wide};

const TOTALS: &WordList = &WordList::new(
    "total totals subtotal sum count summe gesamt gesamtsumme gesamtergebnis insgesamt anzahl somme \
                      totale totaal somma suma soma итого всего сумма σ 合计 总计 合計 總計 합계",
);
/// Words that may stand beside one of those, as in "Grand total" and "Sum of all".
const FILLERS: &str = "grand sub overall running row line of the all in général general number no n";
/// These may label a height as well as a summary, so a last row that has one is in doubt.
const STATISTICS: &str = "mean average avg median std stdev variance mittelwert durchschnitt moyenne promedio";
/// These label heights often enough that they count only beside another summary.
const EXTREMES: &str = "min max minimum maximum";
/// The most rows that a footer has. More with such labels are data, or a mistake.
const MAX_TOTALS: usize = 8;
/// A bare number is taken for a total or a count only beside this many other heights. Beside fewer,
/// as in 1, 2, 3, it is too often so by chance.
const LEAST_SUMMED: u64 = 3;
/// A bare total is at least this. Below it lie short grids such as 0, 0.1, 0.2, 0.3, whose last
/// height is the sum of the rest, and above it the sum of the first three zeros.
const LEAST_TOTAL: u64 = 50;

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

fn cells(row: &str) -> impl Iterator<Item = &str> {
    row.split([',', ';', '|', '\t']).map(unquoted).filter(|cell| !cell.is_empty())
}

/// Whether a row starts by saying that it is a total or a count.
pub fn is_total(row: &str) -> bool {
    let is_size = |cell: &str| cell.contains(['=', ':']) && is_label(cell, "n length size") && !has_decimal(row);
    is_count(row) || cells(row).next().is_some_and(|first| labels_total(first) || is_size(first))
}

/// The error for a row that may be a summary, where it cannot safely be passed over.
pub fn doubtful_total(text: Text, row: &str) -> Error {
    text.refuse(row, "looks like a total or a count; if it is one, remove it or start its line with #")
}

/// The text without the rows at its end that sum it up or close it. A note tells of each total.
pub fn without_footer<'a>(text: Text<'a>, body: &'a str, notes: &mut Vec<String>) -> Result<&'a str> {
    let (mut end, mut totals) = (body.len(), Vec::new());
    // A last "min" and "max" stay, but the rows above them are looked at too.
    let mut extremes = 0;
    for row in body.lines().rev().map(content).filter(|row| !is_blank(row)) {
        let labelled = |list| cells(row).any(|cell| is_label(cell, list));
        let starts_like_total = words(row).next().is_some_and(|first| TOTALS.has(first) && first != "σ");
        if is_rule(row) || row.contains("dtype: ") && !row.trim_start().starts_with(char::is_numeric) {
            // Nothing is lost with a rule, or with the type that pandas prints under a series.
        } else if (is_total(row) || labelled("total totals")) && extremes == 0 && totals.len() < MAX_TOTALS {
            totals.push(row);
        } else if has_digit(row)
            && (labelled(STATISTICS)
                || starts_like_total && !row.trim_start().starts_with(char::is_numeric)
                || cells(row).any(labels_total))
        {
            return Err(doubtful_total(text, row));
        } else if labelled(EXTREMES) && extremes < 2 {
            extremes += 1;
        } else {
            break;
        }
        if extremes == 0 {
            end = text.above(row).len();
        }
    }
    let note = |row: &&str| format!("passed over line {}, which is a total or a count", text.line_number(row));
    notes.extend(totals.iter().rev().map(note));
    Ok(&body[..end])
}

/// What the heights so far add up to. It is kept to tell whether the first or last of them is their
/// count or their total.
pub struct Tally {
    count: u64,
    first: Height,
    last: Height,
    /// These three are of the heights between the first and the last.
    sum: Wide,
    least: Option<Wide>,
    greatest: Wide,
}

impl Tally {
    pub fn new(first: Height) -> Self {
        Self { count: 1, first, last: first, sum: Wide::ZERO, least: None, greatest: Wide::ZERO }
    }

    #[inline]
    pub fn add(&mut self, height: Height) {
        if self.count > 1 {
            let inner = self.last.to_wide();
            self.sum = self.sum + inner;
            self.least = Some(self.least.map_or(inner, |least| least.min(inner)));
            self.greatest = self.greatest.max(inner);
        }
        (self.count, self.last) = (self.count + 1, height);
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    /// Whether `end` is the number of the other heights, and unlike them: they are all greater, and
    /// their sum is not whole.
    fn is_count(&self, end: Height, other_end: Height) -> bool {
        let (others, sum) = (Height::from(self.count - 1), self.sum + other_end.to_wide());
        let stands_apart = other_end > end && self.least > Some(end.to_wide()) && Wide::from(sum.floor()) != sum;
        self.count > LEAST_SUMMED && end == others && stands_apart
    }

    pub fn first_is_count(&self) -> bool {
        self.is_count(self.first, self.last)
    }

    /// Whether the last height is the count or the total of the others. `unlabelled` says that its
    /// row lacks the label that the others have, and then a rough match is enough.
    pub fn last_is_summary(&self, unlabelled: bool) -> bool {
        let (last, sum) = (self.last.to_wide(), self.sum + self.first.to_wide());
        let is_near = |other: Wide, share: f64| (last - other).abs() <= last.abs() * Wide::from(share);
        if unlabelled && self.count > 2 {
            return is_near(sum, 1e-4) || self.last == Height::from(self.count - 1);
        }
        // A spreadsheet gives a total to 15 digits. A sum of round numbers matches by chance, and so
        // does any sum of which one height is nearly the whole.
        let is_round = Wide::from(sum.floor()) == sum || sum.abs() < Wide::from(LEAST_TOTAL);
        let is_one_height = is_near(self.greatest.max(self.first.to_wide()), 1e-12);
        let is_total = self.count > LEAST_SUMMED && is_near(sum, 1e-14) && !is_round && !is_one_height;
        is_total || self.is_count(self.last, self.first)
    }
}
