//! Where a search for zeros gets Z from. The search itself is the same for every source.

use crate::run::Context;
use crate::windows::samples::Samples;
use crate::windows::sampling::{Interval, Sampling};
use crate::{Height, Result, Value, Window};
use std::ops::Range;

/// A way to Z: computing it, computing it with a checkpoint, or reading it off a window.
pub(crate) trait Source: Sync {
    /// Samples over as much of the interval as the source has, for the segment with these indices.
    fn samples(&self, context: Context, segment: &Range<u128>, interval: Interval) -> Result<Samples>;

    /// A single value, which is more accurate than the samples, if the source can give one.
    fn single_value(&self, context: Context, t: Height) -> Result<Option<Value>>;
}

/// Computes whatever is asked for, and keeps nothing.
pub(crate) struct Afresh;

impl Source for Afresh {
    fn samples(&self, context: Context, _: &Range<u128>, interval: Interval) -> Result<Samples> {
        Sampling::new(interval).compute(context)
    }

    fn single_value(&self, context: Context, t: Height) -> Result<Option<Value>> {
        Value::fastest(t.to_wide(), context).map(Some)
    }
}

/// A window computes nothing, since at a great height one value takes hours.
impl Source for Window {
    fn samples(&self, context: Context, _: &Range<u128>, Interval { start, length }: Interval) -> Result<Samples> {
        context.report(0.0)?;
        Ok(self.0.samples.within(start, length))
    }

    fn single_value(&self, _: Context, _: Height) -> Result<Option<Value>> {
        Ok(None)
    }
}
