//! Tables of ln n and 1/√n, filled a page at a time on first use.
//!
//! They live in zeroed static memory, so they cost nothing until touched. A thread waits only a
//! short while for another that is filling a page, and then works from a copy of its own. So a
//! `fork` at any moment leaves the child able to go on.

use super::Columns;
use crate::arithmetic::Wide;
use crate::simd::portable::product_error;
use std::cell::UnsafeCell;
use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering};
use wide::f64x2;

/// Primes, each with its exponent in a wheel's modulus. A table has the spokes of that wheel.
pub type Factors = [(u64, u32)];

/// The values of n in a page.
const PAGE_LENGTH: usize = 4096;
/// How often a thread yields to the one that is filling its page, before it makes a copy. A page
/// takes tens of µs to fill and a yield about one, so only a stalled or vanished thread outlasts this.
const PATIENCE: u32 = 2000;
const EMPTY: u8 = 0;
const FILLING: u8 = 1;
const READY: u8 = 2;

/// The rows for those n in a page that belong to the table. `ROWS` is a whole number of
/// packs, and leaves a vector to spare.
#[repr(C, align(64))]
struct Page<const ROWS: usize> {
    log_high: [f64; ROWS],
    log_low: [f64; ROWS],
    amplitude: [f64; ROWS],
    /// A bit for each n that has a row, and the number of rows before each word.
    members: [u64; PAGE_LENGTH / 64 + 1],
    rows_before: [u16; PAGE_LENGTH / 64 + 1],
}

/// ln n − ln `centre` = 2·atanh((n − centre)/(n + centre)) as two doubles, for |n/centre − 1| < 2^-9.
#[inline(always)]
fn log_ratio(n: f64x2, centre: f64x2) -> (f64x2, f64x2) {
    let (top, bottom) = (n - centre, n + centre);
    let inverse = 1.0 / bottom;
    let z = top * inverse;
    let z_low = (top - z * bottom - product_error(z, bottom, z * bottom)) * inverse;
    let square = z * z;
    let cube = square * z;
    let cube_low = product_error(square, z, cube) + product_error(z, z, square) * z;
    let third = cube * (1.0 / 3.0);
    let third_low = ((cube - 2.0 * third) - third + cube_low) * (1.0 / 3.0) + square * z_low;
    let rest = cube * square * (0.2 + square * (1.0 / 7.0 + square * (1.0 / 9.0)));
    let sum = z + third;
    (2.0 * sum, 2.0 * ((z - sum) + third + z_low + third_low + rest))
}

impl<const ROWS: usize> Page<ROWS> {
    const ZERO: Self = Self {
        log_high: [0.0; ROWS],
        log_low: [0.0; ROWS],
        amplitude: [0.0; ROWS],
        members: [0; PAGE_LENGTH / 64 + 1],
        rows_before: [0; PAGE_LENGTH / 64 + 1],
    };

    fn fill(&mut self, first: u64, factors: &Factors) {
        // For each n, a bit for each prime whose exponent in n keeps it out.
        let mut barred = [0u8; PAGE_LENGTH];
        barred[0] = u8::from(first == 0) << 7;
        for (bit, &(prime, exponent)) in factors.iter().enumerate() {
            let powers = (1..).map(|k| (k, prime.pow(k))).take_while(|&(_, power)| power < first + PAGE_LENGTH as u64);
            for (k, power) in powers.filter(|(k, _)| k % (exponent + 1) <= 1) {
                let start = (first.max(1).next_multiple_of(power) - first) as usize;
                let flag = ((k % (exponent + 1)) as u8) << bit;
                barred
                    .iter_mut()
                    .skip(start)
                    .step_by(power as usize)
                    .for_each(|flags| *flags = *flags & !(1 << bit) | flag);
            }
        }
        let mut rows = 0;
        for word in 0..PAGE_LENGTH / 64 {
            for bit in 0..64 {
                let n = first + (word * 64 + bit) as u64;
                let member = barred[word * 64 + bit] == 0;
                self.amplitude[rows] = n.max(1) as f64;
                self.members[word] |= u64::from(member) << bit;
                rows += usize::from(member);
            }
            self.rows_before[word + 1] = rows as u16;
        }
        let (mut centre, mut log) = (0.0, (0.0, 0.0));
        let mut row = 0;
        while row < rows {
            let (n, next) = (self.amplitude[row], self.amplitude[row + 1]);
            if n * 511.0 >= centre * 512.0 {
                centre = (n * (513.0 / 512.0)).floor();
                log = Wide::from(centre).ln().to_pair();
            }
            let paired = next * 511.0 < centre * 512.0 && row + 1 < rows;
            let values = f64x2::from_array([n, if paired { next } else { n }]);
            let (high, low) = log_ratio(values, f64x2::splat(centre));
            let sum = log.0 + high;
            let low = (log.0 - sum) + high + (low + log.1);
            let normal = sum + low;
            let columns = [normal, (sum - normal) + low, 1.0 / values.sqrt()].map(f64x2::to_array);
            for lane in 0..=usize::from(paired) {
                [self.log_high[row], self.log_low[row], self.amplitude[row]] = columns.map(|column| column[lane]);
                row += 1;
            }
        }
    }

    fn rows(&self, range: Range<u64>) -> Rows<'_> {
        let columns = Columns { log_high: &self.log_high, log_low: &self.log_low, amplitude: &self.amplitude };
        Rows { columns, range, members: &self.members, rows_before: &self.rows_before }
    }
}

/// The rows for some n that lie in one page.
pub struct Rows<'a> {
    pub columns: Columns<'a>,
    pub range: Range<u64>,
    members: &'a [u64; PAGE_LENGTH / 64 + 1],
    rows_before: &'a [u16; PAGE_LENGTH / 64 + 1],
}

impl Rows<'_> {
    /// The first row for this n or a later one, with n held to the range.
    #[inline]
    pub fn row(&self, n: u64) -> usize {
        let offset = n.max(self.range.start).min(self.range.end) as usize
            - self.range.start as usize / PAGE_LENGTH * PAGE_LENGTH;
        let below = self.members[offset / 64] & ((1 << (offset % 64)) - 1);
        usize::from(self.rows_before[offset / 64]) + below.count_ones() as usize
    }
}

/// A table for n below `PAGES`·4096, with at most `ROWS` − 8 members in each page.
pub struct LogTable<const ROWS: usize, const PAGES: usize> {
    states: [AtomicU8; PAGES],
    pages: [UnsafeCell<Page<ROWS>>; PAGES],
}

// SAFETY: a page is written only by the thread that moved its state from EMPTY to FILLING,
// and read only after that thread has released READY.
unsafe impl<const ROWS: usize, const PAGES: usize> Sync for LogTable<ROWS, PAGES> {}

impl<const ROWS: usize, const PAGES: usize> LogTable<ROWS, PAGES> {
    pub const fn new() -> Self {
        Self { states: [const { AtomicU8::new(EMPTY) }; PAGES], pages: [const { UnsafeCell::new(Page::ZERO) }; PAGES] }
    }

    /// One more than the greatest n.
    pub const fn end(&self) -> u64 {
        (PAGES * PAGE_LENGTH) as u64
    }

    /// Shows `visit` the rows for a range of n, a page at a time. A table always gets the same `factors`.
    #[inline]
    pub fn visit(&self, range: Range<u64>, factors: &Factors, mut visit: impl FnMut(Rows)) {
        let mut n = range.start;
        while n < range.end {
            let index = n as usize / PAGE_LENGTH;
            let part = n..range.end.min(((index + 1) * PAGE_LENGTH) as u64);
            n = part.end;
            if self.states[index].load(Ordering::Acquire) == READY || self.claim_and_fill(index, factors) {
                // SAFETY: the page is READY, and is never written again.
                visit(unsafe { &*self.pages[index].get() }.rows(part));
            } else {
                Self::visit_copy(index, part, factors, &mut visit);
            }
        }
    }

    /// Fills the page, or waits a little for the thread that does. Returns whether it is ready.
    #[cold]
    fn claim_and_fill(&self, index: usize, factors: &Factors) -> bool {
        let state = &self.states[index];
        let claimed = state.compare_exchange(EMPTY, FILLING, Ordering::Acquire, Ordering::Acquire);
        if claimed.is_ok() {
            // SAFETY: only this thread won the exchange, and nobody reads before READY.
            unsafe { &mut *self.pages[index].get() }.fill((index * PAGE_LENGTH) as u64, factors);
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
    fn visit_copy(index: usize, range: Range<u64>, factors: &Factors, visit: &mut dyn FnMut(Rows)) {
        let mut page = Box::<Page<ROWS>>::new_uninit();
        // SAFETY: the box has room for one page, and a page is all numbers, for which zero bytes are valid.
        let mut page = unsafe {
            page.as_mut_ptr().write_bytes(0, 1);
            page.assume_init()
        };
        page.fill((index * PAGE_LENGTH) as u64, factors);
        visit(page.rows(range));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// After a `fork`, a page may be claimed by a thread that no longer exists.
    #[test]
    fn a_page_that_is_never_finished_is_read_from_a_copy_on_a_small_stack() {
        static TABLES: [LogTable<4128, 2>; 2] = [const { LogTable::new() }; 2];
        TABLES[1].states[1].store(FILLING, Ordering::Relaxed);
        let logs = |table: &'static LogTable<4128, 2>| {
            let mut logs = Vec::new();
            table.visit(4096..8192, &[], |rows| logs.extend_from_slice(&rows.columns.log_high[..4096]));
            logs
        };
        let small = std::thread::Builder::new().stack_size(64 << 10);
        let copy = small.spawn(move || logs(&TABLES[1])).unwrap().join().unwrap();
        assert_eq!(copy, logs(&TABLES[0]));
        approx::assert_relative_eq!(copy[904], 5000f64.ln());
    }
}
