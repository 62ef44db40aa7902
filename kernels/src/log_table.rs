//! Tables of ln n and 1/√n, filled a segment at a time on first use.
//!
//! They live in zeroed static memory, so they cost nothing until touched and never use the heap.
//! No thread ever waits for another, so a `fork` at any moment leaves the child able to go on.

use crate::loops::table::Columns;
use crate::precise::Wide;
use crate::simd::portable::product_error;
use std::cell::UnsafeCell;
use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering};
use wide::f64x2;

/// Primes, each with its exponent in a wheel's modulus. A table has the spokes of that wheel.
pub type Factors = [(u64, u32)];

/// The values of n in a segment.
const SPAN: usize = 4096;
const EMPTY: u8 = 0;
const FILLING: u8 = 1;
const READY: u8 = 2;

/// The rows for those n in a span that belong to the table. `ROWS` is a whole number of
/// packs, and leaves a vector to spare.
#[repr(C, align(64))]
struct Segment<const ROWS: usize> {
    log_high: [f64; ROWS],
    log_low: [f64; ROWS],
    amplitude: [f64; ROWS],
    /// A bit for each n that has a row, and the number of rows before each word.
    members: [u64; SPAN / 64 + 1],
    rows_before: [u16; SPAN / 64 + 1],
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

impl<const ROWS: usize> Segment<ROWS> {
    const ZERO: Self = Self {
        log_high: [0.0; ROWS],
        log_low: [0.0; ROWS],
        amplitude: [0.0; ROWS],
        members: [0; SPAN / 64 + 1],
        rows_before: [0; SPAN / 64 + 1],
    };

    fn fill(&mut self, first: u64, factors: &Factors) {
        // For each n, a bit for each prime whose exponent in n keeps it out.
        let mut barred = [0u8; SPAN];
        barred[0] = u8::from(first == 0) << 7;
        for (bit, &(prime, exponent)) in factors.iter().enumerate() {
            let powers = (1..).map(|k| (k, prime.pow(k))).take_while(|&(_, power)| power < first + SPAN as u64);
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
        for word in 0..SPAN / 64 {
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

    fn rows(&self, span: Range<u64>) -> Rows<'_> {
        let columns = Columns { log_high: &self.log_high, log_low: &self.log_low, amplitude: &self.amplitude };
        Rows { columns, span, members: &self.members, rows_before: &self.rows_before }
    }
}

/// The rows for some n that lie in one segment.
pub struct Rows<'a> {
    pub columns: Columns<'a>,
    pub span: Range<u64>,
    members: &'a [u64; SPAN / 64 + 1],
    rows_before: &'a [u16; SPAN / 64 + 1],
}

impl Rows<'_> {
    /// The first row for this n or a later one, with n held to the span.
    #[inline]
    pub fn row(&self, n: u64) -> usize {
        let offset = n.max(self.span.start).min(self.span.end) as usize - self.span.start as usize / SPAN * SPAN;
        let below = self.members[offset / 64] & ((1 << (offset % 64)) - 1);
        usize::from(self.rows_before[offset / 64]) + below.count_ones() as usize
    }
}

/// A table for n below `SEGMENTS`·4096, with at most `ROWS` − 8 members in each segment.
pub struct LogTable<const ROWS: usize, const SEGMENTS: usize> {
    states: [AtomicU8; SEGMENTS],
    segments: [UnsafeCell<Segment<ROWS>>; SEGMENTS],
}

// SAFETY: a segment is written only by the thread that moved its state from EMPTY to FILLING,
// and read only after that thread has released READY.
unsafe impl<const ROWS: usize, const SEGMENTS: usize> Sync for LogTable<ROWS, SEGMENTS> {}

impl<const ROWS: usize, const SEGMENTS: usize> LogTable<ROWS, SEGMENTS> {
    pub const fn new() -> Self {
        Self {
            states: [const { AtomicU8::new(EMPTY) }; SEGMENTS],
            segments: [const { UnsafeCell::new(Segment::ZERO) }; SEGMENTS],
        }
    }

    /// One more than the greatest n.
    pub const fn end(&self) -> u64 {
        (SEGMENTS * SPAN) as u64
    }

    /// Shows `visit` the rows for a range of n, a segment at a time. A table always gets the same `factors`.
    #[inline]
    pub fn visit(&self, range: Range<u64>, factors: &Factors, mut visit: impl FnMut(Rows)) {
        let mut n = range.start;
        while n < range.end {
            let index = n as usize / SPAN;
            let span = n..range.end.min(((index + 1) * SPAN) as u64);
            n = span.end;
            if self.states[index].load(Ordering::Acquire) == READY || self.claim_and_fill(index, factors) {
                // SAFETY: the segment is READY, and is never written again.
                visit(unsafe { &*self.segments[index].get() }.rows(span));
            } else {
                Self::visit_copy(index, span, factors, &mut visit);
            }
        }
    }

    #[cold]
    fn claim_and_fill(&self, index: usize, factors: &Factors) -> bool {
        let state = &self.states[index];
        let claimed = state.compare_exchange(EMPTY, FILLING, Ordering::Acquire, Ordering::Acquire);
        if claimed.is_ok() {
            // SAFETY: only this thread won the exchange, and nobody reads before READY.
            unsafe { &mut *self.segments[index].get() }.fill((index * SPAN) as u64, factors);
            state.store(READY, Ordering::Release);
        }
        claimed != Err(FILLING)
    }

    /// Works from a private copy while another thread fills the segment.
    #[cold]
    #[inline(never)]
    fn visit_copy(index: usize, span: Range<u64>, factors: &Factors, visit: &mut dyn FnMut(Rows)) {
        let mut segment = Segment::<ROWS>::ZERO;
        segment.fill((index * SPAN) as u64, factors);
        visit(segment.rows(span));
    }
}
