//! Evenly spaced heights.

use super::Height;
use super::format::{POWERS_OF_TEN, SHORT_PLACES, significant_places};
use crate::{Error, Result};
use hardyz_kernels::Wide;
use std::ops::Range;

/// Two numbers count as equal if they differ by 2^-this of the grid's larger end, or less. A decimal
/// such as 0.1 is held to 192 bits, and each operation on it may lose a few more.
const AGREEING_BITS: i32 = 184;

/// Evenly spaced heights, in order.
#[derive(Clone, Debug)]
#[must_use]
pub struct Grid {
    first: Wide,
    step: Wide,
    /// The decimal places that each height has at most, where they are known to end.
    places: Option<u16>,
    /// The indices that are still to come.
    indices: Range<u64>,
    /// The end that was asked for, where it lies on the grid. It is given as it is, not recomputed.
    end: Option<Height>,
    /// A height of this size or less is what rounding has left of 0.
    noise: Wide,
}

impl Grid {
    fn new(first: Height, step: Height, count: u64) -> Self {
        let (places, first, step) = (first.places_with(step), first.to_wide(), step.to_wide());
        Self { first, step, places, indices: 0..count, end: None, noise: Wide::ZERO }
    }

    #[inline]
    fn value(&self, index: u64) -> Wide {
        self.first + self.step * Wide::from(index)
    }

    /// How many heights are still to come.
    pub fn remaining(&self) -> u64 {
        self.indices.end - self.indices.start
    }
}

impl Iterator for Grid {
    type Item = Height;

    #[inline]
    fn next(&mut self) -> Option<Height> {
        let index = self.indices.next()?;
        if self.indices.is_empty() && self.end.is_some() {
            return self.end;
        }
        let value = self.value(index);
        Some(Height::new(if index > 0 && value.abs() <= self.noise { Wide::ZERO } else { value }, self.places))
    }

    fn last(mut self) -> Option<Height> {
        self.indices.start = self.indices.clone().next_back()?;
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

/// The error that rounding may leave in a height between these two.
fn noise(first: Height, end: Height) -> Wide {
    first.to_wide().abs().max(end.to_wide().abs()).scaled(-AGREEING_BITS)
}

/// How far a double such as 0.1 may be from the decimal that its author wrote. Other heights, and
/// doubles that are short decimals, are exact.
fn rounding(height: Height) -> Wide {
    let ([low, middle, top], _) = height.to_wide().to_digits();
    let is_double = low == 0 && middle == 0 && top.trailing_zeros() >= u64::BITS - f64::MANTISSA_DIGITS;
    let is_long = height.places().is_some_and(|places| u32::from(places) > SHORT_PLACES);
    if is_double && is_long { height.to_wide().abs().scaled(-(f64::MANTISSA_DIGITS as i32)) } else { Wide::ZERO }
}

/// The whole number that is nearest to this one.
fn nearest(number: Wide) -> i128 {
    (number + Wide::ONE.scaled(-1)).floor()
}

impl Height {
    /// The `count` heights self, self + step, self + 2·step, and so on.
    ///
    /// # Errors
    /// If the last is beyond the limit.
    pub fn grid(self, step: Self, count: u64) -> Result<Grid> {
        let grid = Grid::new(self, step, count);
        Self::checked(grid.value(count.saturating_sub(1)), grid.places)?;
        Ok(grid)
    }

    /// The heights self, self + step, and so on as far as `end`, which is included if it lies on the
    /// grid. The step is negative if `end` is below self. A height that was made from a double such
    /// as 0.1 is allowed that double's rounding, so steps of 0.1 from 0 reach 1.
    ///
    /// ```
    /// use hardyz::Height;
    ///
    /// let grid = Height::ZERO.grid_to("0.3".parse()?, "0.1".parse()?)?;
    /// assert_eq!(grid.map(|t| t.to_string()).collect::<Vec<_>>(), ["0", "0.1", "0.2", "0.3"]);
    /// # Ok::<(), hardyz::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the step is 0, leads away from `end`, or would give 2^64 heights or more.
    pub fn grid_to(self, end: Self, step: Self) -> Result<Grid> {
        let length = end.to_wide() - self.to_wide();
        if step == Self::ZERO {
            return Err(Error::input("the step of a grid must not be 0"));
        } else if !length.is_zero() && length.is_negative() != step.to_wide().is_negative() {
            return Err(Error::input(format!("a step of {step} leads from {self} away from {end}; change its sign")));
        }
        let steps = hardyz_kernels::internal::in_default_mode(|| length / step.to_wide());
        let too_many = || Error::range(format!("a step of {step} from {self} to {end} gives 2^64 heights or more"));
        let count = |steps: i128| u64::try_from(steps.saturating_add(1)).map_err(|_| too_many());
        let noise = noise(self, end);
        let grid = Grid { noise, ..Grid::new(self, step, count(nearest(steps))?) };
        let last = grid.remaining() - 1;
        let slack = noise + rounding(self) + rounding(end) + rounding(step) * Wide::from(last);
        Ok(match (grid.value(last) - end.to_wide()).abs() <= slack {
            true => Grid { end: Some(end), ..grid },
            false => Grid { indices: 0..count(steps.floor())?, ..grid },
        })
    }

    /// `count` evenly spaced heights, of which the first is self and the last is `end`.
    ///
    /// # Errors
    /// If `count` is too few to include both.
    pub fn grid_between(self, end: Self, count: u64) -> Result<Grid> {
        let least = if self == end { 1 } else { 2 };
        if count < least {
            let message = format!("a grid that includes {self} and {end} has at least {least} heights, not {count}");
            return Err(Error::input(message));
        }
        let (first, noise, steps) = (self.to_wide(), noise(self, end), (count - 1).max(1));
        let step = (end.to_wide() - first).over(steps);
        // Most steps are short decimals, whose heights print quickly. Otherwise the heights print to
        // the places that rounding leaves right in all of them.
        let ends_within = |&places: &u16| {
            let unit = Wide::from(POWERS_OF_TEN[usize::from(places)]);
            (step * unit - Wide::from(nearest(step * unit))).abs() <= (noise * unit).over(steps)
        };
        let short = self.places_with(end).and_then(|least| (least..=SHORT_PLACES as u16).find(ends_within));
        let right = u16::try_from(significant_places(noise.scaled(AGREEING_BITS)) - 1).ok();
        Ok(Grid { first, step, places: short.or(right), indices: 0..count, end: Some(end), noise })
    }
}
