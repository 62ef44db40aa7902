//! What the words in a file tell: which rows are titles, and which cells stand for a missing value.

use super::cell::looks_numeric;
use super::text::has_digit;

/// Headings and keys that name the heights, the likeliest first.
pub const HEIGHT_NAMES: [&str; 13] = [
    "t",
    "height",
    "heights",
    "ordinate",
    "gamma",
    "γ",
    "zero",
    "zeros",
    "t_n",
    "gamma_n",
    "gammas",
    "ordinates",
    "ts",
];
/// What people count, as in "100 zeros".
const COUNTED: &WordList = &WordList::new(
    "heights zeros zeroes roots ordinates gammas values numbers points samples rows lines entries \
                       items records results elements",
);
/// Words that a sentence has, and a label or a header has not.
const PROSE: &WordList =
    &WordList::new("the of to for from and at on with near up are is these this my our some here by through");
/// Words that a number follows in a title, as in "Table 2.1".
const NUMBERED: &WordList =
    &WordList::new("table figure fig section chapter page version v run test batch set list experiment");
/// Words that a year goes with in a title, as in "2026 survey". So do the words of [`NUMBERED`].
const DATED: &WordList = &WordList::new("survey data dataset report measurements computation edition update");
/// Names that a version follows in a title, as in "Python 3.11".
const PROGRAMS: &WordList = &WordList::new(
    "python julia numpy scipy pandas mpmath sympy pari gp sage sagemath mathematica maple magma matlab octave \
     arb flint lcalc hardyz excel rust gcc release revision build",
);
/// Words after a number that change its value, so that they are no remark.
const MULTIPLIERS: &WordList = &WordList::new("thousand million billion trillion pi π");
/// Words after a number that make it a running time or a size, as a program prints under its results.
const UNITS: &WordList = &WordList::new(
    "s sec secs second seconds ms msec milliseconds µs μs us ns mins minutes hours elapsed cpu wall real user \
     sys bytes kb mb gb kib mib gib % percent digits bits threads iterations evaluations",
);
/// Words that a value follows.
const APPROXIMATELY: &WordList = &WordList::new("about approx approximately around circa ca roughly");
/// What programs and people write where a value is missing.
const MISSING: &WordList = &WordList::new(
    "n/a n.a. na <na> nat null none nil missing error err fail failed tbd todo unknown undefined \
                       pending indeterminate invalid empty blank",
);
/// How spreadsheets' errors start, in the languages that write them in ASCII. They are listed since
/// "#TODO!" is a comment. The others are known by their letters.
const SPREADSHEET_ERRORS: &str = "#N/A #DIV/0 #VALUE! #REF! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #GETTING_DATA \
                                  #FIELD! #BLOCKED! #UNKNOWN! #BUSY! #CONNECT! #NV #WERT! #BEZUG! #ZAHL! #VALEUR! \
                                  #NOM? #NOMBRE! #N/D #N/B #VALOR! #VALORE! #RIF! #NOME? #WAARDE! #VERW! #NAAM? \
                                  #GETAL! #DEEL/0 #ARG! #ADR! #LICZBA! #NAZWA? #DZIEL/0 #SAKNAS! #NAMN? #VERDI! \
                                  #NAVN? #I/T #ARVO! #PUUTTUU! #JAKO/0 #HODNOTA! #YOK #SAYI/0 #DIVISION/0";
/// The lengths of the `#####` that a spreadsheet shows in a cell too narrow for its number. A shorter
/// run is an empty comment, and a longer one is a banner.
const OVERFLOW_LENGTHS: std::ops::RangeInclusive<usize> = 3..=20;
/// Letters that are typed or scanned in place of 0 and 1. The last two are Cyrillic.
const LIKE_DIGITS: &str = "OoIlОо";
/// What pandas writes for a missing value in a table of one column.
pub const EMPTY_CELL: &str = "\"\"";

/// Whether two words are the same but for their case.
pub fn same_word(a: &str, b: &str) -> bool {
    match a.is_ascii() && b.is_ascii() {
        true => a.eq_ignore_ascii_case(b),
        false => a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase)),
    }
}

/// Whether a word is in a list whose words stand between spaces.
pub fn is_among(word: &str, list: &str) -> bool {
    // No word in our lists changes its length in bytes with its case.
    list.split_ascii_whitespace().any(|listed| listed.len() == word.len() && same_word(word, listed))
}

/// Such a list, for a test that is made on every row. Most words fail it by their first letter and length.
pub struct WordList {
    pub words: &'static str,
    /// For the low five bits of a first byte, which are the same in either case, a bit for each length.
    lengths: [u32; 32],
}

impl WordList {
    pub const fn new(words: &'static str) -> Self {
        let (bytes, mut lengths) = (words.as_bytes(), [0; 32]);
        let (mut start, mut end) = (0, 0);
        while end <= bytes.len() {
            if end == bytes.len() || bytes[end] == b' ' {
                lengths[bytes[start] as usize % 32] |= 1 << ((end - start) % 32);
                start = end + 1;
            }
            end += 1;
        }
        Self { words, lengths }
    }

    #[inline]
    pub fn has(&self, word: &str) -> bool {
        let may_be_listed = |first: u8| self.lengths[usize::from(first) % 32] >> (word.len() % 32) & 1 == 1;
        word.bytes().next().is_some_and(|first| !first.is_ascii() || may_be_listed(first)) && is_among(word, self.words)
    }
}

/// The runs of letters in some text.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

pub fn names_heights(heading: &str) -> bool {
    HEIGHT_NAMES.iter().any(|name| name.len() == heading.len() && same_word(heading, name))
}

pub fn is_counted(word: &str) -> bool {
    COUNTED.has(word)
}

/// Whether the text reads like a sentence or a title, rather than like labels.
pub fn is_prose(text: &str) -> bool {
    text.split_whitespace().any(|word| PROSE.has(word))
}

pub fn is_numbered(word: &str) -> bool {
    NUMBERED.has(word)
}

pub fn is_multiplier(word: &str) -> bool {
    MULTIPLIERS.has(word)
}

pub fn is_unit(word: &str) -> bool {
    UNITS.has(word)
}

/// Whether a row is a program and its version, such as "Python 3.11".
pub fn is_version(row: &str) -> bool {
    let is_short = |number: &str| number.split('.').all(|part| matches!(part.len(), 1 | 2));
    let number = row.split_whitespace().find(|word| word.starts_with(char::is_numeric));
    words(row).next().is_some_and(|name| PROGRAMS.has(name)) && number.is_some_and(is_short)
}

/// Whether a row is a year and what it dates, such as "2026 run". A round 2000 is likelier a height.
pub fn is_dated_title(row: &str) -> bool {
    let has_year = row.split_whitespace().next().is_some_and(|first| is_year(first) && !first.ends_with("00"));
    has_year && words(row).any(|word| DATED.has(word) || is_numbered(word) || names_heights(word))
}

/// Whether a cell is the `#####` of a number that did not fit.
pub fn is_overflow(cell: &str) -> bool {
    OVERFLOW_LENGTHS.contains(&cell.len()) && cell.bytes().all(|byte| byte == b'#')
}

/// Whether a run of letters may be mistyped digits, as in `1OOO.5`.
pub fn is_like_digits(letters: &str) -> bool {
    letters.chars().all(|c| LIKE_DIGITS.contains(c))
}

/// Whether the text starts with an error such as `#DIV/0!`.
pub fn is_spreadsheet_error(text: &str) -> bool {
    let ends_word = |rest: &str| !rest.starts_with(char::is_alphabetic);
    let is_listed = || SPREADSHEET_ERRORS.split(' ').filter_map(|error| text.strip_prefix(error)).any(ends_word);
    // "#ЗНАЧ!" and "#Н/Д" are in capitals, and have a mark.
    let is_foreign = |rest: &str| {
        let name = rest.split([' ', '\t', '\n', ',', ';', '|', '"']).next().unwrap_or(rest);
        let is_capitals = name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase);
        !name.is_ascii() && is_capitals && (name.ends_with(['!', '?']) || name.contains('/'))
    };
    text.strip_prefix('#').is_some_and(|rest| rest.starts_with(['¡', '¿']) || is_listed() || is_foreign(rest))
}

/// Whether a cell stands for a value that is missing.
pub fn is_missing(cell: &str) -> bool {
    let is_mark = !cell.is_empty() && cell.chars().all(|c| "-–—?.…*#".contains(c)) && cell != "#";
    let is_denial = cell.split_once(' ').is_some_and(|(first, rest)| is_among(first, "not no") && !rest.contains(' '));
    is_mark
        || is_denial
        || MISSING.has(cell)
        || is_spreadsheet_error(cell)
        || cell.starts_with("Err:")
        || cell == EMPTY_CELL
}

/// Whether a number may be a year, alone or with its month.
pub fn is_year(number: &str) -> bool {
    let (year, month) = number.split_once('-').unwrap_or((number, "01"));
    year.len() == 4 && month.len() == 2 && year.parse().is_ok_and(|year: u32| (1900..=2100).contains(&year))
}

/// Whether a whole number may be a moment: a date and a time such as 20260301120000, or Unix time.
pub fn is_timestamp(number: &str) -> bool {
    /// Unix time from 2008 to 2033. It leaves out 1e9 and 2e9, which are likelier bases.
    const UNIX_SECONDS: std::ops::Range<u64> = 1_200_000_000..2_000_000_000;
    if !number.bytes().all(|byte| byte.is_ascii_digit()) || number.len() < 10 {
        return false;
    }
    let part = |range: std::ops::Range<usize>| number[range].parse::<u64>().unwrap_or(0);
    let is_calendar = is_year(&number[..4]) && (1..=12).contains(&part(4..6)) && (1..=31).contains(&part(6..8));
    // Either may be given to the millisecond.
    matches!(number.len(), 10 | 12 | 14 | 17) && is_calendar
        || matches!(number.len(), 10 | 13) && UNIX_SECONDS.contains(&part(0..10))
}

/// Whether a cell starts with a date or a time of day, such as 2026-01-05, 5/1/2026 or 12:30.
pub fn is_date(cell: &str) -> bool {
    let stamp = cell.split([' ', 'T']).next().unwrap_or(cell);
    let lengths = |mark: char| {
        let mut parts = stamp.split(mark);
        [(); 4].map(|()| parts.next().map_or(0, str::len))
    };
    let Some(mark) = stamp.chars().find(|c| !c.is_ascii_digit()) else { return false };
    let fits = match mark {
        '-' | '/' | '.' => matches!(lengths(mark), [4, 1..=2, 1..=2, 0] | [1..=2, 1..=2, 4, 0]),
        ':' => matches!(lengths(mark), [1..=2, 2, ..]),
        _ => false,
    };
    fits && stamp.chars().all(|c| c.is_ascii_digit() || c == mark)
}

/// Whether the text has a number with a fraction or an exponent, as heights do and counts do not.
pub fn has_decimal(text: &str) -> bool {
    let is_decimal = |number: &str| {
        let mut marks = number
            .as_bytes()
            .windows(3)
            .filter(|three| three[0].is_ascii_digit() && b".,eE^".contains(&three[1]) && three[2].is_ascii_digit());
        // A version such as 0.1.0 has two points.
        marks.next().is_some() && number.trim_end_matches('.').matches('.').count() < 2
    };
    text.split_whitespace().any(is_decimal)
}

/// Whether one word is a number with letters in it or after it, such as `lOOO.5`, `1xxx.5` or `1000abc`.
fn is_mistyped(word: &str) -> bool {
    let has_fraction = word.rsplit_once('.').is_some_and(|(_, fraction)| fraction.starts_with(char::is_numeric));
    let is_mostly_digits = word.matches(char::is_numeric).count() >= word.matches(char::is_alphabetic).count();
    let is_word = word.chars().all(|c| c.is_alphanumeric() || c == '.') && word.matches('.').count() < 2;
    let is_like_number = match word.starts_with(char::is_numeric) {
        true => has_fraction || is_mostly_digits,
        false => has_fraction && words(word).all(is_like_digits),
    };
    is_word && is_like_number
}

/// Whether text that is no number looks like a damaged one, such as `about 1000.5` or `~1000`, rather
/// than like a heading such as `t1` or a title such as `Zeros near 1000.5`.
pub fn is_damaged_number(text: &str) -> bool {
    if !has_digit(text) || text.trim_end().ends_with(':') || is_version(text) {
        return false;
    } else if is_mistyped(text.trim()) {
        return true;
    }
    let long_words = || words(text).filter(|word| word.chars().nth(1).is_some() && !APPROXIMATELY.has(word));
    if has_decimal(text) {
        let is_title = is_prose(text) || words(text).any(|word| is_counted(word) || is_numbered(word));
        // A heading may give its unit or its base, as in "t/1e3" and "t - 1e12".
        let is_formula = words(text).next().is_some_and(names_heights) && text.contains(['-', '−', '–', '(', '[']);
        return !is_title && !is_formula && long_words().count() <= 2;
    }
    let longest_number = text.split(|c: char| !c.is_ascii_digit()).map(str::len).max().unwrap_or(0);
    let is_heading = text.starts_with(char::is_alphabetic) && (longest_number <= 2 || text.contains(['-', '−', '–']));
    long_words().next().is_none()
        && (!is_heading || text.contains('=') || words(text).any(|word| APPROXIMATELY.has(word)))
}

/// Whether a row is a whole number and what it counts, such as "100 zeros" or "(3 rows)".
pub fn is_count(row: &str) -> bool {
    let mut cells = row.split_whitespace().map(|cell| cell.trim_matches(['(', ')', '[', ']', ',', '.', ':']));
    let is_whole = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit()) && !cell.contains('.');
    cells.next().is_some_and(is_whole) && cells.take(2).take_while(|cell| !has_digit(cell)).any(is_counted)
}

/// Whether a row is words, whatever the layout of the file turns out to be.
pub fn is_plainly_title(row: &str) -> bool {
    let has_cell = row.split([',', ';', '|', '\t']).any(|cell| cell.trim().parse::<crate::Height>().is_ok());
    let starts_with_number = row.split_whitespace().next().is_some_and(looks_numeric);
    let introduces = row.trim_end().ends_with(':') || is_count(row);
    !has_cell && !is_missing(row.trim()) && !is_damaged_number(row) && (!starts_with_number || introduces)
}

/// Whether a row is a rule, such as Markdown draws under a header.
pub fn is_rule(row: &str) -> bool {
    row.chars().all(|c| "-=+|:_*─━┼ \t,;".contains(c))
        && ["---", "===", "___", "***", "──", "━━", "-|"].iter().any(|run| row.contains(run))
}
