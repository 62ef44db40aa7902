//! Tables of ln n and 1/√n, filled a page at a time on first use.
//!
//! They live in zeroed static memory, so they cost nothing until touched. A thread waits only a
//! short while for another that is filling a page, and then works from a copy of its own. So a
//! `fork` at any moment leaves the child able to go on.

use super::Columns;
use super::huge_pages;
use super::members::Members;
use crate::loops::Vectors;
use crate::simd::MAX_LANES;
use std::cell::UnsafeCell;
use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering};

/// The `WORDS` of a page of 4096 n.
pub const SHORT_PAGE: usize = 4096 / 64 + 1;
/// How often a thread yields to the one that is filling its page, before it makes a copy. A page
/// takes tens of µs to fill and a yield about one, so only a stalled or vanished thread outlasts this.
const PATIENCE: u32 = 2000;
const EMPTY: u8 = 0;
const FILLING: u8 = 1;
const READY: u8 = 2;

/// The rows for those n in a page that belong to the table. `ROWS` is a whole number of packs, and
/// leaves a pack to spare. The page covers 64 n for each of its `WORDS` but the last.
#[repr(C, align(64))]
struct Page<const ROWS: usize, const WORDS: usize> {
    /// The three [`Columns`], one straight after another. A page that has fewer rows than `ROWS`
    /// leaves the end untouched, and touching memory for the first time is half of the cost of filling it.
    numbers: [[f64; ROWS]; 3],
    /// A bit for each n that has a row, and the number of rows before each word.
    members: [u64; WORDS],
    rows_before: [u16; WORDS],
}

impl<const ROWS: usize, const WORDS: usize> Page<ROWS, WORDS> {
    const LENGTH: u64 = 64 * (WORDS as u64 - 1);
    const ZERO: Self = Self { numbers: [[0.0; ROWS]; 3], members: [0; WORDS], rows_before: [0; WORDS] };

    /// The rows with their spare pack, in whole cache lines.
    fn column_length(&self) -> usize {
        (usize::from(self.rows_before[WORDS - 1]) + MAX_LANES).next_multiple_of(MAX_LANES)
    }

    fn fill(&mut self, vectors: Vectors, index: usize, members: Members) {
        let first = index as u64 * Self::LENGTH;
        members.mark(first, &mut self.members[..WORDS - 1]);
        for word in 0..WORDS - 1 {
            self.rows_before[word + 1] = self.rows_before[word] + self.members[word].count_ones() as u16;
        }
        let length = self.column_length();
        let (log_high, rest) = self.numbers.as_flattened_mut().split_at_mut(length);
        let (log_low, amplitude) = rest.split_at_mut(length);
        let mut rows = 0;
        for (mut bits, start) in self.members.iter().copied().zip((first as i64..).step_by(64)) {
            while bits != 0 {
                amplitude[rows] = (start + i64::from(bits.trailing_zeros())) as f64;
                (bits, rows) = (bits & (bits - 1), rows + 1);
            }
        }
        vectors.logarithms(rows, [log_high, log_low, amplitude]);
    }

    fn rows(&self, range: Range<u64>) -> Rows<'_> {
        let length = self.column_length();
        let [log_high, log_low, amplitude] = [0, 1, 2].map(|k| &self.numbers.as_flattened()[k * length..][..length]);
        let (columns, page_start) =
            (Columns { log_high, log_low, amplitude }, range.start / Self::LENGTH * Self::LENGTH);
        Rows { columns, range, page_start, members: &self.members, rows_before: &self.rows_before }
    }
}

/// The rows for some n that lie in one page.
pub struct Rows<'a> {
    pub columns: Columns<'a>,
    pub range: Range<u64>,
    page_start: u64,
    members: &'a [u64],
    rows_before: &'a [u16],
}

impl Rows<'_> {
    /// The first row for this n or a later one, with n held to the range.
    #[inline]
    pub fn row(&self, n: u64) -> usize {
        let offset = (n.max(self.range.start).min(self.range.end) - self.page_start) as usize;
        let below = self.members[offset / 64] & ((1 << (offset % 64)) - 1);
        usize::from(self.rows_before[offset / 64]) + below.count_ones() as usize
    }
}

/// The pages of a table. They are all zeros at first, which keeps them out of the program's file.
pub struct Pages<const ROWS: usize, const WORDS: usize, const PAGES: usize> {
    states: [AtomicU8; PAGES],
    pages: [UnsafeCell<Page<ROWS, WORDS>>; PAGES],
}

// SAFETY: a page is written only by the thread that moved its state from EMPTY to FILLING,
// and read only after that thread has released READY.
unsafe impl<const ROWS: usize, const WORDS: usize, const PAGES: usize> Sync for Pages<ROWS, WORDS, PAGES> {}

impl<const ROWS: usize, const WORDS: usize, const PAGES: usize> Pages<ROWS, WORDS, PAGES> {
    pub const fn new() -> Self {
        Self { states: [const { AtomicU8::new(EMPTY) }; PAGES], pages: [const { UnsafeCell::new(Page::ZERO) }; PAGES] }
    }
}

/// A table of some n, from 1 up to where its pages end.
pub struct LogTable<const ROWS: usize, const WORDS: usize, const PAGES: usize> {
    members: Members,
    storage: &'static Pages<ROWS, WORDS, PAGES>,
}

impl<const ROWS: usize, const WORDS: usize, const PAGES: usize> LogTable<ROWS, WORDS, PAGES> {
    /// No other table may use the same pages.
    pub const fn new(members: Members, storage: &'static Pages<ROWS, WORDS, PAGES>) -> Self {
        Self { members, storage }
    }

    /// One more than the greatest n.
    pub const fn end(&self) -> u64 {
        PAGES as u64 * Page::<ROWS, WORDS>::LENGTH
    }

    /// Shows `visit` the rows for a range of n, a page at a time.
    #[inline]
    pub fn visit(&self, vectors: Vectors, range: Range<u64>, mut visit: impl FnMut(Rows)) {
        let mut n = range.start;
        while n < range.end {
            let index = (n / Page::<ROWS, WORDS>::LENGTH) as usize;
            let part = n..range.end.min((index as u64 + 1) * Page::<ROWS, WORDS>::LENGTH);
            n = part.end;
            if self.storage.states[index].load(Ordering::Acquire) == READY || self.claim_and_fill(vectors, index) {
                // SAFETY: the page is READY, and is never written again.
                visit(unsafe { &*self.storage.pages[index].get() }.rows(part));
            } else {
                self.visit_copy(vectors, index, part, &mut visit);
            }
        }
    }

    /// Fills the page, or waits a little for the thread that does. Returns whether it is ready.
    #[cold]
    fn claim_and_fill(&self, vectors: Vectors, index: usize) -> bool {
        let state = &self.storage.states[index];
        let claimed = state.compare_exchange(EMPTY, FILLING, Ordering::Acquire, Ordering::Acquire);
        if claimed.is_ok() {
            huge_pages::ask_for(&self.storage.pages, index);
            // SAFETY: only this thread won the exchange, and nobody reads before READY.
            unsafe { &mut *self.storage.pages[index].get() }.fill(vectors, index, self.members);
            state.store(READY, Ordering::Release);
        }
        for _ in 0..PATIENCE {
            if state.load(Ordering::Acquire) == READY {
                return true;
            }
            std::thread::yield_now();
        }
        false
    }

    /// Works from a private copy while another thread fills the page. The copy is on the heap,
    /// because a page takes up to 97 KiB, and a thread of musl has 128 KiB of stack in all.
    #[cold]
    #[inline(never)]
    fn visit_copy(&self, vectors: Vectors, index: usize, range: Range<u64>, visit: &mut dyn FnMut(Rows)) {
        let mut page = Box::<Page<ROWS, WORDS>>::new_uninit();
        // SAFETY: the box has room for one page, and a page is all numbers, for which zero bytes are valid.
        let mut page = unsafe {
            page.as_mut_ptr().write_bytes(0, 1);
            page.assume_init()
        };
        page.fill(vectors, index, self.members);
        visit(page.rows(range));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// After a `fork`, a page may be claimed by a thread that no longer exists.
    #[test]
    fn a_page_that_is_never_finished_is_read_from_a_copy_on_a_small_stack() {
        static TABLES: [Pages<4128, SHORT_PAGE, 2>; 2] = [const { Pages::new() }; 2];
        TABLES[1].states[1].store(FILLING, Ordering::Relaxed);
        let logs = |pages: &'static Pages<4128, SHORT_PAGE, 2>| {
            let mut logs = Vec::new();
            LogTable::new(Members::All, pages).visit(crate::Kernels::best().vectors.unwrap(), 4096..8192, |rows| {
                logs.extend_from_slice(&rows.columns.log_high[..4096])
            });
            logs
        };
        let small = std::thread::Builder::new().stack_size(64 << 10);
        let copy = small.spawn(move || logs(&TABLES[1])).unwrap().join().unwrap();
        assert_eq!(copy, logs(&TABLES[0]));
        approx::assert_relative_eq!(copy[904], 5000f64.ln());
    }
}
