//! The roots of the whole numbers, for the wave loop. A page is filled when it is first read, and then kept.

use crate::loops::carrier::LONGEST_RUN;
use crate::simd::MAX_LANES;
use std::sync::OnceLock;

/// The terms in a page. A wave is made a page at a time, and each page is one run of the carrier loop.
pub const PAGE: usize = LONGEST_RUN;
/// The pages take up to 4 MB. At great heights, under 2% of the arcs' terms lie beyond them.
const PAGES: usize = 64;
/// The first i that the table lacks.
pub const END: u64 = (PAGES * PAGE) as u64;

/// A column of a page. The spare rows keep the columns out of each other's sets in the cache.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Column([f64; PAGE + MAX_LANES]);

static TABLE: [OnceLock<Vec<Column>>; PAGES] = [const { OnceLock::new() }; PAGES];

/// √i, what that double lacks of the root, 1/i, and (−1)^i·i^(-1/4).
fn row(i: u64) -> [f64; 4] {
    let x = i.max(1) as f64;
    let root = x.sqrt();
    // The root has at most 52 bits after the point, so its square is exact in integers.
    let units = u128::from((root * (1u64 << 52) as f64) as u64);
    let excess = (u128::from(i.max(1)) << 104).wrapping_sub(units * units) as i128;
    // The excess is below 2^70, and its top bits are enough.
    let tail = (excess >> 8) as i64 as f64 / (1u128 << 97) as f64 / root;
    [root, tail, 1.0 / x, [1.0, -1.0][i as usize % 2] / root.sqrt()]
}

/// The columns from this i to the end of its page.
pub fn columns(i: u64) -> [&'static [f64]; 4] {
    let (page, place) = (i as usize / PAGE, i as usize % PAGE);
    let columns = TABLE[page].get().unwrap_or_else(|| {
        // Each thread that misses the page fills its own copy, so that none waits for another.
        let mut columns = vec![Column([0.0; PAGE + MAX_LANES]); 4];
        for place in 0..PAGE + MAX_LANES {
            columns.iter_mut().zip(row((page * PAGE + place) as u64)).for_each(|(column, x)| column.0[place] = x);
        }
        TABLE[page].get_or_init(|| columns)
    });
    std::array::from_fn(|column| &columns[column].0[place..])
}
