//! Finds the column of heights in a table of text.

use super::separator::{Separator, looks_numeric};
use super::{Cell, Options};
use crate::error::quoted;
use crate::{Error, Height, Result};

/// Headings that name the heights, the likeliest first.
const NAMES: [&str; 9] = ["t", "height", "heights", "ordinate", "gamma", "γ", "zero", "zeros", "t_n"];

/// The heights' cells, with the base that a title says to add to them.
pub struct Column {
    pub cells: Vec<Cell>,
    pub base: Option<Height>,
}

/// A line without its comment.
fn content(line: &str) -> &str {
    let trimmed = line.trim_start();
    if ["#", "%", "//", "!", "```"].iter().any(|mark| trimmed.starts_with(mark)) {
        return "";
    }
    let opens = |&(place, _): &(usize, &str)| {
        line[..place].matches('"').count().is_multiple_of(2)
            && line[..place].ends_with(|c: char| c.is_whitespace() || c.is_ascii_digit())
    };
    // A mark before a separator is part of a cell, such as "run #2".
    let comment = line.match_indices('#').chain(line.match_indices("//")).filter(opens).min();
    match comment {
        Some((place, _))
            if line[..place].contains(|c: char| c.is_ascii_digit()) && !line[place..].starts_with("#,") =>
        {
            &line[..place]
        }
        _ => line,
    }
}

/// The base in a title such as "Values of gamma - 267653395647".
fn base(title: &str) -> Option<Height> {
    let words: Vec<_> = title.split_whitespace().collect();
    words.windows(3).find_map(|three| {
        let named = NAMES.contains(&three[0].to_lowercase().as_str()) && ["-", "−", "minus"].contains(&three[1]);
        three[2].trim_end_matches([',', '.', ':', ';']).parse().ok().filter(|_| named)
    })
}

/// The column that the user asked for, by name or by number from 1.
fn asked(name: &str, header: &[String], width: usize) -> Result<usize> {
    let exact = header.iter().position(|heading| heading == name);
    let named = exact.or_else(|| header.iter().position(|heading| heading.to_lowercase() == name.to_lowercase()));
    let numbered = name.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
    named.or(numbered.map(|number| number - 1)).ok_or_else(|| {
        let names = if header.is_empty() { String::new() } else { format!(", named {}", quoted(&header.join(", "))) };
        Error::input(format!("there is no column {}; the file has {width}{names}", quoted(name)))
    })
}

/// Of two numeric columns, the one beside a column that only counts the rows.
fn beside_counter(numeric: &[usize], rows: &[(usize, Vec<String>)]) -> Option<usize> {
    let numbers = |column: usize| -> Option<Vec<i128>> {
        rows.iter().map(|(_, cells)| cells.get(column)?.trim_end_matches(['.', ':', ')']).parse().ok()).collect()
    };
    let &[left, right] = numeric else { return None };
    [(left, right), (right, left)].into_iter().find_map(|(counter, other)| {
        let counts =
            numbers(counter).filter(|counts| counts.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])))?;
        // Whole heights beside their values of Z count upwards too, but those values wander.
        let rough = |cells: &[String]| cells.get(other)?.replace(',', ".").parse::<f64>().ok();
        let values: Vec<_> = rows.iter().map(|(_, cells)| rough(cells)).collect();
        let like_zeros = values.is_sorted() && values[0] > Some(14.0) && rows.len() > 1;
        let negative = values.iter().flatten().any(|&value| value < 0.0);
        (like_zeros || matches!(counts[0], 0 | 1) && !negative).then_some(other)
    })
}

/// The numbered rows. A line break inside quotes does not end one.
fn rows_of(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut rest, mut number) = (text, 1);
    std::iter::from_fn(move || {
        let line_end = |from: usize| rest[from..].find('\n').map_or(rest.len(), |place| from + place);
        let mut end = line_end(0);
        let open = rest[..end].rsplit_once('"').filter(|_| content(&rest[..end]).matches('"').count() % 2 == 1);
        if open.is_some_and(|(before, _)| before.ends_with([',', ';', '\t']) || before.is_empty()) {
            // Only if the quote closes at the end of a cell, so that a stray one swallows nothing.
            let close = rest[end..].find('"').map(|place| end + place + 1);
            let closes = |&close: &usize| rest[close..].chars().next().is_none_or(|c| ",;\t\n".contains(c));
            end = close.filter(closes).map_or(end, line_end);
        }
        let row = (!rest.is_empty()).then_some((number, &rest[..end]))?;
        (rest, number) = (rest.get(end + 1..).unwrap_or(""), number + 1 + row.1.matches('\n').count());
        Some(row)
    })
}

pub fn column(text: &str, options: &Options, notes: &mut Vec<String>) -> Result<Column> {
    let is_blank = |row: &str| row.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c));
    let rows: Vec<_> =
        rows_of(text).map(|(number, line)| (number, content(line))).filter(|(_, row)| !is_blank(row)).collect();
    // The last row with a number shows the layout. Anything after it is reported as a bad row.
    let has_number = |row: &str| row.split([' ', '\t', ',', ';', '|', '"', '\'']).any(looks_numeric);
    let end = rows.iter().rposition(|(_, row)| has_number(row)).map_or(rows.len(), |place| place + 1);
    let separator = Separator::detect(&rows[..end], options)?;
    let mut rows: Vec<_> = rows.into_iter().map(|(number, row)| (number, separator.split(row))).collect();
    let model = rows[end - 1].1.clone();
    let numeric: Vec<_> = (0..model.len()).filter(|&column| looks_numeric(&model[column])).collect();

    let is_data = |cells: &[String]| {
        let holds_number = |&column: &usize| cells.get(column).is_some_and(|cell| looks_numeric(cell));
        match separator {
            Separator::Space => {
                cells.len() == model.len() && numeric.iter().all(holds_number)
                    || cells.iter().all(|cell| looks_numeric(cell))
            }
            _ => numeric.iter().any(holds_number),
        }
    };
    let start = rows.iter().position(|(_, cells)| is_data(cells)).unwrap_or(end - 1);
    let titles: Vec<_> = rows.drain(..start).collect();
    let above: Vec<_> = text.lines().take(rows[0].0 - 1).collect();
    // A header may be written as a comment.
    let comment = above
        .iter()
        .rfind(|line| !is_blank(line))
        .map(|line| separator.split(line.trim_start_matches(['#', '%', ' '])));
    let header = [titles.last().map(|(_, cells)| cells.clone()), comment].into_iter().flatten();
    let header = header
        .into_iter()
        .find(|cells| separator != Separator::Space || cells.len() == model.len())
        .unwrap_or_default();
    if !titles.is_empty() {
        let numbers: Vec<_> = titles.iter().map(|(number, _)| number.to_string()).collect();
        notes.push(format!("took line {} as a title or header", numbers.join(", ")));
    }

    let by_name = NAMES.iter().find_map(|name| header.iter().position(|heading| heading.to_lowercase() == *name));
    let column = match (&options.column, by_name, &numeric[..]) {
        (Some(name), ..) => asked(name, &header, model.len())?,
        (None, Some(column), _) | (None, None, &[column]) => column,
        (None, None, []) => 0,
        _ => {
            let column = beside_counter(&numeric, &rows).ok_or_else(|| {
                let count = numeric.len();
                Error::input(format!(
                    "the file has {count} columns of numbers and none is named t; choose one with --column"
                ))
            })?;
            notes.push(format!("read column {}, since the other only counts the rows", column + 1));
            column
        }
    };
    let filled = |cells: &[String]| cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |place| place + 1);
    let width = if header.len() > 1 { header.len() } else { rows[0].1.len() };
    let cell = |(line, mut cells): (usize, Vec<String>)| {
        let shifted = filled(&cells) > width || separator == Separator::Space && cells.len() != width;
        if shifted || cells.len() <= column {
            let row = quoted(text.lines().nth(line - 1).unwrap_or("").trim());
            return Err(Error::input(format!("line {line}: {row} has {} columns, not {width}", cells.len())));
        }
        Ok(Cell { line, text: cells.swap_remove(column) })
    };
    Ok(Column {
        cells: rows.into_iter().map(cell).collect::<Result<_>>()?,
        base: above.iter().find_map(|line| base(line)),
    })
}
