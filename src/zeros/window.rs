//! What zeros need of a window, and which zeros and Gram points one holds.

use super::{Zero, gram, indices_around, segment};
use crate::run::Context;
use crate::windows::sampling::Interval;
use crate::windows::window::Extent;
use crate::{Error, Height, Result, Window};
use hardyz_kernels::Wide;
use hardyz_kernels::internal::in_default_mode;
use std::ops::Range;

/// A window has this many times the margin that a segment first tries, because it cannot be widened
/// afterwards. Beside a great peak or a record of S(t), Rosser's rule fails again and again. This margin
/// has room for some twenty separate runs of the Gram blocks that confirm a point, and one is enough. It
/// adds at most about one node to each arc.
const MARGIN_FACTOR: i128 = 8;

/// The interval to sample, so that every zero and count within an extent can be confirmed.
pub(crate) fn interval_for(Extent { start, end }: Extent) -> Interval {
    let indices = indices_around(start).start..indices_around(end).end;
    segment::interval(segment::gram_span(&indices, MARGIN_FACTOR))
}

/// Refuses indices unless the window holds all their zeros. One within its error of an end counts as inside.
pub(crate) fn check_indices(context: Context, window: &Window, wanted: Range<u128>) -> Result<()> {
    let extent = window.0.extent;
    let [low, high] = [extent.start, extent.end].map(indices_around);
    if wanted.is_empty() || low.end <= wanted.start && wanted.end <= high.start {
        return Ok(());
    }
    let above = |zero: &Zero, end: Height| (zero.t.to_wide() - end.to_wide()).to_f64();
    let first_that_is_not = |indices: Range<u128>, test: &dyn Fn(&Zero) -> bool| {
        segment::zeros(context, window, indices.clone())
            .map(|zeros| indices.start + zeros.partition_point(test) as u128)
    };
    let first = first_that_is_not(low, &|zero| above(zero, extent.start) < -zero.error)?;
    let end = first_that_is_not(high, &|zero| above(zero, extent.end) <= zero.error)?;
    if first <= wanted.start && wanted.end <= end {
        return Ok(());
    }
    let stray = if wanted.start < first { wanted.start } else { wanted.start.max(end) };
    let held = if first < end { format!("the zeros from index {first} to {}", end - 1) } else { "no zero".into() };
    Err(Error::range(format!("zero number {stray} is outside {extent}, which holds {held}")))
}

impl Window {
    /// The indices of the Gram points that it holds.
    pub fn gram_indices(&self) -> Range<i128> {
        in_default_mode(|| {
            // θ is least near t = 6.3, and is below −π from there up to g₋₁.
            let after = |t: Height| gram::index_below(t.to_wide().max(Wide::from(7u64))) + 1;
            let (first, end) = (after(self.start()), after(self.end()));
            // An end may be a Gram point as it was printed, which rounding puts on either side of the true one.
            let is_held = |index| gram::gram_point(index).is_ok_and(|t| self.0.extent.check(t).is_ok());
            first - i128::from(is_held(first - 1))..end + i128::from(is_held(end))
        })
    }
}
