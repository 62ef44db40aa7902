//! Heights in brackets: JSON, and lists as Python, NumPy, Julia, PARI, R and Mathematica print them.
//!
//! One scanner reads them all, since they differ from JSON only in their brackets, quotes and commas.
//! A file is a series of values. Each list among them gives its entries, and each entry is a height,
//! a record that has one under a key, or a row that has one in a column.

use super::base::{doubtful_base, is_base_key, named_base};
use super::cell::{Number, looks_numeric, unquoted};
use super::checked::Cells;
use super::columns::{Entry, Survey, asked, named};
use super::commas::{ambiguous_comma, has_decimal_comma, has_leading_zero, is_grouped};
use super::text::{Text, content, has_digit, is_blank, is_fence, is_plain};
use super::tokens::{OPENING_BRACKETS, bracketed, scan, separated, skip_blank, tokens};
use super::totals::{doubtful_total, label, surely_labels_total};
use super::words::{is_among, is_counted, is_plainly_title, names_heights, same_word};
use super::{Comma, Options};
use crate::error::quoted;
use crate::{Error, Height, Result, Wide};
use std::borrow::Cow;
use std::ops::Range;

/// The functions that make a list of what their round brackets hold. Others, such as `range`, do not.
const FUNCTIONS: &str = "array asarray tensor matrix list vec vector c";
/// The types that stand before square brackets in Julia, without their digits, and Mathematica's `List`.
const TYPES: &str = "float int uint bigfloat bigint complex complexf rational any real number arb acb string list";
/// A list must start within this many lines that are not comments.
const MAX_TITLES: usize = 100;
/// How deep in records a list of heights is looked for.
const MAX_DEPTH: usize = 6;

/// The name that a value starts with, such as `np.array` or `Complex{BigFloat}`, and what follows it.
fn split_name(value: &str) -> (&str, &str) {
    if !value.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return ("", value);
    }
    let rest = value.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '.');
    let name = value[..value.len() - rest.len()].rsplit('.').next().unwrap_or("");
    let after_parameters = bracketed(rest).filter(|_| rest.starts_with('{')).map(|(_, after)| after);
    (name.trim_end_matches(|c: char| c.is_ascii_digit()), after_parameters.unwrap_or(rest))
}

/// The text from its bracket on, if it starts like a list or a record.
fn opening(value: &str) -> Option<&str> {
    let (name, rest) = split_name(value);
    let is_known = name.is_empty() || is_among(name, if rest.starts_with('(') { FUNCTIONS } else { TYPES });
    (is_known && rest.starts_with(OPENING_BRACKETS)).then_some(rest)
}

/// The key that a member of a record starts with, and its value.
fn member(item: &str) -> Option<(Cow<'_, str>, &str)> {
    let (key, rest) = scan(item, |byte| matches!(byte, b':' | b','))?;
    let value = skip_blank(rest.strip_prefix(':')?);
    let unescaped = key.contains('\\').then(|| serde_json::from_str::<String>(key).ok()).flatten();
    Some((unescaped.map_or(unquoted(key).into(), Cow::Owned), value))
}

fn is_record(value: &str) -> bool {
    value.strip_prefix('{').is_some_and(|inside| member(skip_blank(inside)).is_some())
}

/// The keys and values of a record that is known to close.
pub fn members(record: &str) -> impl Iterator<Item = (Cow<'_, str>, &str)> {
    separated(record.get(1..record.len().saturating_sub(1)).unwrap_or(""), b',').filter_map(member)
}

/// What lies between the brackets of a list. A ball or a complex number in brackets is no list.
fn inside_list(mut value: &str) -> Option<&str> {
    // `array([1, 2], dtype=int)` is the list that is its first argument.
    for _ in 0..MAX_DEPTH {
        let brackets = opening(value).filter(|_| !is_record(value) && !Number::is_dressed(value))?;
        // PARI marks a column with a tilde.
        let (inside, _) = bracketed(brackets).filter(|(_, after)| after.is_empty() || *after == "~")?;
        if !brackets.starts_with('(') {
            return Some(inside);
        }
        let is_call = brackets.len() < value.len();
        match separated(inside, b',').next() {
            Some(first) if is_call && first.starts_with('[') => value = first,
            // Without a comma, (5) is no tuple. It may be an accountant's −5.
            _ => return (is_call || inside.contains(',')).then_some(inside),
        }
    }
    None
}

/// The items of a list. NumPy and MATLAB put only spaces between them, and a column has semicolons.
fn items(inside: &str) -> Box<dyn Iterator<Item = &str> + '_> {
    let inside = skip_blank(inside);
    match scan(inside, |byte| matches!(byte, b',' | b';')).and_then(|(_, rest)| rest.bytes().next()) {
        Some(separator) => Box::new(separated(inside, separator)),
        None => Box::new(tokens(inside)),
    }
}

/// Whether what lies in a list's brackets is a matrix as PARI and Julia print it, with `;` between its rows.
fn is_matrix(inside: &str) -> bool {
    let first_row = inside.contains(';').then(|| scan(inside, |byte| byte == b';')).flatten();
    first_row.is_some_and(|(row, rest)| {
        // "1250,5; 98765,25" and "1 250.5; 98 765.25" are columns.
        let is_one_number = has_decimal_comma(row.trim()) && !row.contains(", ") || is_grouped(row.trim(), ' ');
        rest.starts_with(';') && !is_one_number && items(row).nth(1).is_some()
    })
}

/// The values of a file, one after another. One that does not close takes the rest of the text.
fn values(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            rest = skip_blank(rest);
            match rest.strip_prefix([',', ';']) {
                Some(after) => rest = after,
                None if is_fence(rest) => rest = rest.split_once('\n').map_or("", |(_, after)| after),
                None => break,
            }
        }
        let after = match opening(rest) {
            Some(brackets) => bracketed(brackets).map(|(_, after)| after.strip_prefix('~').unwrap_or(after)),
            None => scan(rest, |byte| byte.is_ascii_whitespace() || byte == b',').map(|(_, after)| after),
        };
        let length = after.map(|after| rest.len() - after.len()).filter(|&length| length > 0).unwrap_or(rest.len());
        let value = Some(&rest[..length]).filter(|value| !value.is_empty())?;
        rest = &rest[length..];
        Some(value)
    })
}

/// Where the first value starts, if the file is lists or records under any titles.
fn start<'a>(body: &'a str, titles: &mut Vec<&'a str>) -> Option<&'a str> {
    for line in body.split_inclusive('\n') {
        // PARI labels its results as "%1 = ", which elsewhere would be a comment.
        let is_result =
            line.starts_with('%') && line[1..].trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(" = ");
        let row = if is_result { line } else { content(line) };
        if is_blank(row) {
            continue;
        }
        let from = |part: &str| &body[Text(body).range(part.trim_start()).start..];
        if is_list(from(row), true) {
            return Some(from(row));
        }
        // A label such as "heights = ", "x <- " or "Out[1]:" may stand before the list.
        let label_ends = row.match_indices([':', '=']).chain(row.match_indices("<-")).take(4);
        let mut after_labels =
            label_ends.map(|(place, mark)| &row[place + mark.len()..]).filter(|rest| !is_blank(rest));
        if let Some(rest) = after_labels.find(|rest| is_list(from(rest), false)) {
            return Some(from(rest)).filter(|_| !row.trim_start().starts_with(char::is_numeric));
        }
        if !is_plainly_title(row) || titles.len() == MAX_TITLES {
            return None;
        }
        titles.push(row);
    }
    None
}

/// Whether the text starts with a list or a record, and not with a row of a table that has brackets in it.
fn is_list(text: &str, starts_line: bool) -> bool {
    let Some(brackets) = opening(text) else { return false };
    let Some((inside, after)) = bracketed(brackets) else {
        // The error for a file that is cut short comes later.
        return starts_line && !brackets.starts_with('(') || has_digit(brackets.lines().next().unwrap_or(""));
    };
    let first = &text[..text.len() - after.len()];
    let next = values(after.strip_prefix('~').unwrap_or(after)).next();
    let on_same_line = next.is_some_and(|next| !after[..Text(after).range(next).start].contains('\n'));
    let may_follow = |next: &str| match brackets.starts_with('(') || on_same_line {
        true => opening(next).is_some(),
        false => opening(next).is_some() || is_record(first) || !is_plainly_title(inside),
    };
    let holds_values = is_record(first)
        || inside_list(first).is_some_and(|inside| has_digit(inside) || next.is_none() || inside.trim().is_empty());
    holds_values && next.is_none_or(|next| starts_line && may_follow(next))
}

/// Whether a value is a list that has a number, a row or a record in it.
fn holds_data(value: &str, key: Option<&str>) -> bool {
    let is_data = |item: &str| match is_record(item) {
        true => key_of(item, key).is_some(),
        false => looks_numeric(unquoted(item)) || inside_list(item).is_some_and(has_digit),
    };
    inside_list(value).is_some_and(|inside| items(inside).any(is_data))
}

/// The key of the heights among a record's own: the one that was asked for, or the likeliest name.
fn key_of(record: &str, asked_for: Option<&str>) -> Option<String> {
    let keys: Vec<_> = members(record).map(|(key, _)| key).collect();
    let keys: Vec<&str> = keys.iter().map(|key| &**key).collect();
    let place = asked_for.map_or_else(|| named(&keys), |name| asked(name, &keys, 0).ok());
    place.map(|place| keys[place].into())
}

/// The value under a key. An exact match comes before one in another case.
fn value_at<'a>(record: &'a str, key: &str) -> Option<&'a str> {
    let find = |matches: fn(&str, &str) -> bool| members(record).find(|(name, _)| matches(name, key));
    find(|a, b| a == b).or_else(|| find(same_word)).map(|(_, value)| value)
}

/// Adds the lists of data in a record, and in the records within it, with their keys.
fn lists_within<'a>(record: &'a str, key: Option<&str>, depth: usize, lists: &mut Vec<(Cow<'a, str>, &'a str)>) {
    for (name, value) in members(record) {
        if is_record(value) && depth < MAX_DEPTH {
            lists_within(value, key, depth + 1, lists);
        } else if holds_data(value, key) {
            lists.push((name, value));
        }
    }
}

/// Refuses a record that gives a base, under a key or in a title, at any depth.
fn refuse_base(text: Text, record: &str, depth: usize) -> Result<()> {
    let size = |value: &str| unquoted(value).parse::<Height>().ok().map(|number| number.to_wide().abs());
    // A single height that is as large as the base has it in it already.
    let height = value_at(record, "t").and_then(size).unwrap_or(Wide::ZERO);
    for (key, value) in members(record) {
        if is_record(value) && depth < MAX_DEPTH {
            refuse_base(text, value, depth + 1)?;
        } else if is_base_key(&key) && size(value).is_some_and(|base| base > height) {
            return Err(doubtful_base(text, value, unquoted(value)));
        } else if value.starts_with(['"', '\''])
            && let Some((_, base)) = named_base(text, [value].into_iter())?
        {
            return Err(doubtful_base(text, value, base));
        }
    }
    Ok(())
}

/// Whether a list beside a single height may be the heights instead. A pair is likelier an interval or a
/// complex value, unless its key says otherwise.
fn rivals_height(key: &str, list: &str) -> bool {
    let is_pair = inside_list(list).is_some_and(|inside| items(inside).take(3).count() == 2);
    !is_pair || names_heights(key) || is_counted(key) || is_among(key, "data list")
}

/// In a file that is one record, the list that holds the heights. `None` leaves it to the record's
/// own keys. With the list comes whether it used up the name that was asked for.
fn list_in_record<'a>(
    text: Text,
    record: &'a str,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Option<(&'a str, bool)>> {
    let asked_for = options.column.as_deref();
    let own_key = key_of(record, asked_for);
    let under_t = own_key.as_deref().filter(|key| same_word(key, "t")).and_then(|key| value_at(record, key));
    let holds_several = |value: &str| is_record(value) || inside_list(value).is_some();
    if own_key.is_some() && asked_for.is_some() || under_t.is_some_and(holds_several) {
        return Ok(None);
    }
    let mut lists = Vec::new();
    lists_within(record, asked_for, 0, &mut lists);
    if under_t.is_some() && !lists.is_empty() && !lists.iter().any(|(key, list)| rivals_height(key, list)) {
        notes.push(format!("read the key t, and not the list {}", quoted(&lists[0].0)));
        return Ok(None);
    }
    let keys: Vec<&str> = lists.iter().map(|(key, _)| &**key).collect();
    let by_name = asked_for.map_or_else(|| named(&keys), |name| asked(name, &keys, 0).ok());
    let by_name = by_name.filter(|&place| keys.iter().filter(|key| **key == keys[place]).count() == 1);
    // A name that no list has may still be a key of its records, or a column of its rows.
    let has_entries = |list| {
        inside_list(list)
            .and_then(|inside| items(inside).next())
            .is_some_and(|first| is_record(first) || inside_list(first).is_some())
    };
    // Beside a single t, even a list of "zeros" may be something else.
    match (by_name.filter(|_| under_t.is_none()), &lists[..]) {
        (Some(place), _) => Ok(Some((lists[place].1, true))),
        (None, []) => Ok(None),
        (None, [(key, list)]) if own_key.is_none() && (asked_for.is_none() || has_entries(list)) => {
            notes.push(format!("read {}, the only list of numbers", quoted(key)));
            Ok(Some((list, false)))
        }
        _ => {
            let keys = quoted(&own_key.as_deref().into_iter().chain(keys).collect::<Vec<_>>().join(", "));
            let fault =
                asked_for.map_or("no list is named t".into(), |name| format!("not just one is named {}", quoted(name)));
            let message = format!("the file has numbers under the keys {keys}, and {fault}; choose one with --column");
            Err(text.locate(lists[0].1, Error::input(message)))
        }
    }
}

/// Where the heights lie in a file of lists or records.
pub struct List {
    /// The values. Any titles lie before it, and in a record it may be just the list of heights.
    range: Range<usize>,
    /// Whether each value is itself an entry, as in a file with a row on each line.
    values_are_rows: bool,
    /// Whether the one value is a matrix, whose rows have no brackets of their own.
    is_matrix: bool,
    /// The key of the heights in each record.
    key: String,
    /// The column of heights in each row, and the number of columns. `None` if the entries are not rows.
    column: Option<(usize, usize)>,
    /// Whether the user has said that commas separate.
    commas_separate: bool,
}

impl List {
    /// The layout and the text above it, if the file is lists or records.
    pub fn find<'a>(
        text: Text<'a>,
        body: &'a str,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Option<(Self, &'a str)>> {
        let mut titles = Vec::new();
        let Some(whole) = start(body, &mut titles) else { return Ok(None) };
        notes.extend(text.titles_note(&titles));
        let (mut source, mut asked_for) = (whole, options.column.as_deref());
        let mut first_two = values(whole);
        let (first, is_alone) = (first_two.next().unwrap_or(whole), first_two.next().is_none());
        refuse_unclosed(text, first)?;
        if is_record(first) && options.base.is_none() {
            refuse_base(text, first, 0)?;
        }
        if is_alone
            && is_record(first)
            && let Some((list, by_name)) = list_in_record(text, first, options, notes)?
        {
            (source, asked_for) = (list, asked_for.filter(|_| !by_name));
        }
        let commas_separate = options.comma == Some(Comma::Separator);
        let mut list = Self {
            range: text.range(source),
            values_are_rows: false,
            is_matrix: is_alone && source.contains(';') && inside_list(source.trim_end()).is_some_and(is_matrix),
            key: String::new(),
            column: None,
            commas_separate,
        };

        let record = values(source).next().filter(|first| is_record(first));
        let record = record.or_else(|| list.entries(text).next().filter(|first| is_record(first)));
        if let Some(record) = record.filter(|record| options.base.is_none() && !std::ptr::eq(*record, first)) {
            refuse_base(text, record, 0)?;
        }
        list.key = record.and_then(|record| key_of(record, asked_for)).unwrap_or(asked_for.unwrap_or("t").into());
        // The name has been used up if it was a key.
        let asked_for = asked_for.filter(|_| record.is_none());
        list.values_are_rows = !is_alone && are_rows(source, asked_for);
        list.find_column(text, asked_for, notes)?;
        Ok(Some((list, &body[..text.range(whole).start])))
    }

    /// If the entries are rows, chooses their column of heights.
    fn find_column(&mut self, text: Text, asked_for: Option<&str>, notes: &mut Vec<String>) -> Result<()> {
        let first_two: Vec<_> = self.entries(text).take(2).collect();
        let Some(inside) = first_two.first().and_then(|first| self.inside_row(first)) else { return Ok(()) };
        let width = items(inside).count();
        if let Some(name) = asked_for {
            self.column = Some((asked(name, &[], width)?, width));
        } else if first_two.len() == 1 && width != 2 && !self.is_matrix {
            // A matrix of one row is a list.
            self.range = text.range(first_two[0]);
        } else {
            let rows = || self.entries(text).filter_map(|row| Some((row, self.inside_row(row)?)));
            let survey = survey(rows().map(|(_, inside)| inside));
            let column = survey.choose(&[], notes)?;
            survey.refuse_lone_index(
                text,
                column,
                &[],
                rows().map(|(row, inside)| (row, items(inside).map(unquoted))),
            )?;
            self.column = Some((column, width));
        }
        Ok(())
    }

    /// The items of an entry that is a row, as text.
    fn inside_row<'a>(&self, entry: &'a str) -> Option<&'a str> {
        if self.is_matrix { Some(entry) } else { inside_list(entry) }
    }

    /// Refuses a last entry that has a label such as "Sum", where the entry before it has not. Its value
    /// is known to be the total or the count of the others.
    pub fn refuse_labelled_end(&self, text: Text) -> Result<()> {
        let labelled = |entry| {
            let mut strings = members(entry).map(|(_, value)| value).filter(|value| value.starts_with(['"', '\'']));
            is_record(entry).then(|| strings.find_map(label)).flatten().map(|(_, name)| name)
        };
        let (before, last) = self.entries(text).fold(("", ""), |(_, before), entry| (before, entry));
        match labelled(last) {
            Some(name) if labelled(before) != Some(name) => Err(doubtful_total(text, last)),
            _ => Ok(()),
        }
    }

    fn entries<'a>(&self, text: Text<'a>) -> impl Iterator<Item = &'a str> {
        values(&text.0[self.range.clone()]).flat_map(move |value| {
            let several = if self.values_are_rows { None } else { self.entries_within(value) };
            let alone = several.is_none().then_some(value);
            several.into_iter().flatten().chain(alone)
        })
    }

    /// The entries of a value that is a list, or that is a record with a list under the key.
    fn entries_within<'a>(&self, value: &'a str) -> Option<Box<dyn Iterator<Item = &'a str> + 'a>> {
        if self.is_matrix {
            return Some(Box::new(separated(inside_list(value)?, b';')));
        } else if !is_record(value) {
            return inside_list(value).map(items);
        }
        let under_key = value_at(value, &self.key).filter(|_| value.ends_with('}'))?;
        // pandas writes a column as a record whose keys are the rows' numbers.
        if is_record(under_key) && members(under_key).all(|(key, _)| is_plain(&key)) {
            return Some(Box::new(members(under_key).map(|(_, value)| value)));
        }
        inside_list(under_key).map(items)
    }

    /// The text of the height in an entry.
    fn cell<'a>(&self, text: Text, entry: &'a str, checking: bool) -> Result<&'a str> {
        if checking && !is_plain(entry) {
            refuse_unclosed(text, entry)?;
        }
        if is_record(entry) {
            if checking && members(entry).any(|(_, value)| value.starts_with(['"', '\'']) && surely_labels_total(value))
            {
                return Err(doubtful_total(text, entry));
            }
            let missing = || format!("has no key {}; --column names another", quoted(&self.key));
            return value_at(entry, &self.key).ok_or_else(|| text.refuse(entry, missing()));
        }
        let Some((column, width)) = self.column else { return Ok(entry) };
        let row = self.inside_row(entry).filter(|inside| !checking || items(inside).count() == width);
        row.and_then(|inside| items(inside).nth(column))
            .ok_or_else(|| text.refuse(entry, format!("is not a row of {width}")))
    }

    /// Refuses an item without quotes that may be a piece of a number, or two numbers run together.
    fn check_item(&self, text: Text, item: &str) -> Result<()> {
        let range = text.range(item);
        if item.starts_with(['"', '\'']) {
            return Ok(());
        } else if has_leading_zero(item) {
            return Err(text.refuse(item, "starts with 0, like a piece of a number; put such numbers in quotes"));
        } else if !is_plain(item)
            && (is_grouped(item, ' ') || item.contains('\n') && !item.contains('\\'))
            && !Number::is_dressed(item)
        {
            return Err(text.refuse(item, "is two numbers with no comma between them"));
        }
        // In "[17,143.8, 21,022.5]" only some of the commas separate.
        let after = &text.0[range.start..];
        if item.len() <= 3 && !self.commas_separate {
            // No number with marks between its thousands is longer than this, and a list without spaces may be.
            let length = after.bytes().take(80).position(|byte| b" \n])}".contains(&byte));
            let word = &after[..length.unwrap_or(0)];
            let is_spaced =
                word.ends_with(',') && after[word.len()..].starts_with(' ') || text.0[..range.start].ends_with(", ");
            if is_spaced && is_grouped(word.trim_end_matches(','), ',') {
                return Err(ambiguous_comma(text, word.trim_end_matches(',')));
            }
        }
        Ok(())
    }

    /// The text of each height. `checking` adds the tests that need to be made only once.
    pub fn cells<'a>(&'a self, text: Text<'a>, checking: bool) -> Cells<'a> {
        Box::new(self.entries(text).map(move |entry| {
            let cell = self.cell(text, entry, checking)?;
            if checking {
                self.check_item(text, cell)?;
            }
            Ok(cell)
        }))
    }
}

fn refuse_unclosed(text: Text, value: &str) -> Result<()> {
    match opening(value).map(bracketed) {
        Some(None) => Err(text.refuse(value, "has a bracket or a quote that does not close; is the file cut short?")),
        _ => Ok(()),
    }
}

/// The survey of rows, each given by what lies in its brackets.
fn survey<'a>(rows: impl Iterator<Item = &'a str>) -> Survey {
    let mut survey = Survey::default();
    rows.for_each(|inside| survey.add_row(items(inside).map(|item| Entry::of(unquoted(item)))));
    survey
}

/// Whether lists that follow one another are the rows of a table, rather than pieces of one list.
fn are_rows(source: &str, asked_for: Option<&str>) -> bool {
    let mut widths = values(source).map(|value| inside_list(value).map(|inside| items(inside).count()));
    let Some(width @ Some(2..)) = widths.next() else { return false };
    widths.all(|other| other == width)
        && (source.starts_with('(')
            || asked_for.is_some()
            || survey(values(source).filter_map(inside_list)).is_counter(0))
}
