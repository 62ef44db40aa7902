//! N(T) for many heights. Heights near one another share one search for zeros.

use crate::Outcome;
use crate::mode::check_signals;
use hardyz::{Evaluator, Height, Zero};
use pyo3::prelude::*;

/// The widest gap in t between neighbours that share a search. A count of its own takes as long as
/// finding some hundreds of zeros, and this gap holds from about 10 to 200.
const WIDEST_GAP: f64 = 16.0;

fn difference(a: Height, b: Height) -> f64 {
    (a.to_wide() - b.to_wide()).to_f64()
}

/// N(T) for ascending heights: that of the first, plus the zeros passed on the way to each.
fn ascending(evaluator: &Evaluator, heights: &[Height]) -> hardyz::Result<Vec<u128>> {
    let mut passed = evaluator.count(heights[0])?;
    let mut counts = vec![passed];
    if let [first, .., last] = *heights {
        for batch in evaluator.zero_batches_between(first, last)? {
            for Zero { index, t, error, .. } in batch? {
                while let Some(&height) = heights.get(counts.len()).filter(|&&height| difference(height, t) <= error) {
                    // Within the zero's error, only a count of its own can decide the side.
                    counts.push(if difference(t, height) > error { passed } else { evaluator.count(height)? });
                }
                passed = index;
            }
        }
    }
    counts.resize(heights.len(), passed);
    Ok(counts)
}

/// N(T) for each height, in their own order.
pub fn counts(py: Python, evaluator: &Evaluator, heights: &[Height]) -> Outcome<Vec<u128>> {
    let mut order: Vec<_> = (0..heights.len()).collect();
    order.sort_by_key(|&place| heights[place]);
    let mut counts = vec![0; heights.len()];
    for places in order.chunk_by(|&below, &above| difference(heights[above], heights[below]) <= WIDEST_GAP) {
        check_signals(py)?;
        let neighbours: Vec<_> = places.iter().map(|&place| heights[place]).collect();
        for (&place, count) in places.iter().zip(py.detach(|| ascending(evaluator, &neighbours))?) {
            counts[place] = count;
        }
    }
    Ok(counts)
}
