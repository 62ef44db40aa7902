//! Tells by its value whether a first or last number without a label is a count, a total or a heading.

use crate::{Height, Wide};

/// A number is taken for a total or a count only beside this many other heights. Beside fewer, as in
/// 1, 2, 3, it is too often so by chance.
pub const LEAST_SUMMED: u64 = 3;
/// A bare total is at least this. Below it lie short grids such as 0, 0.1, 0.2, 0.3, whose last
/// height is the sum of the rest, and above it the sum of the first three zeros.
const LEAST_TOTAL: u64 = 50;
/// A spreadsheet gives a total to 15 digits, so it differs from the sum by at most this share.
pub const EXACTLY: f64 = 1e-14;
/// A number that was rounded for show keeps five digits or more.
pub const ROUGHLY: f64 = 1e-4;
/// A height that is within this share of a sum leaves too few digits of the others to tell a total by.
const NEARLY_ALL: f64 = 1e-12;

/// Whether `other` differs from `value` by at most a share of it.
pub fn is_near(value: Wide, other: Wide, share: f64) -> bool {
    (value - other).abs() <= value.abs() * Wide::from(share)
}

fn is_whole(value: Wide) -> bool {
    Wide::from(value.floor()) == value
}

/// What the heights so far add up to.
pub struct Tally {
    count: u64,
    first: Height,
    second: Height,
    last: Height,
    /// These three are of the heights between the first and the last.
    sum: Wide,
    least: Option<Wide>,
    greatest: Wide,
}

impl Tally {
    pub fn new(first: Height) -> Self {
        Self { count: 1, first, second: first, last: first, sum: Wide::ZERO, least: None, greatest: Wide::ZERO }
    }

    #[inline]
    pub fn add(&mut self, height: Height) {
        if self.count > 1 {
            let inner = self.last.to_wide();
            self.sum = self.sum + inner;
            self.least = Some(self.least.map_or(inner, |least| least.min(inner)));
            self.greatest = self.greatest.max(inner);
        } else {
            self.second = height;
        }
        (self.count, self.last) = (self.count + 1, height);
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn first(&self) -> Height {
        self.first
    }

    fn equals_count(&self, end: Height) -> bool {
        self.count > LEAST_SUMMED && end == Height::from(self.count - 1)
    }

    /// Whether the heights beside one end are seen to have fractions, as a count has not.
    fn others_have_fractions(&self, other_end: Height) -> bool {
        let seen = [self.sum, self.greatest, self.second.to_wide(), other_end.to_wide()];
        !seen.into_iter().chain(self.least).all(is_whole)
    }

    /// Whether `end` is the number of the other heights, and is below them all.
    fn is_count(&self, end: Height, other_end: Height) -> bool {
        let is_below = other_end > end && self.least > Some(end.to_wide());
        self.equals_count(end) && is_below && self.others_have_fractions(other_end)
    }

    pub fn first_equals_count(&self) -> bool {
        self.equals_count(self.first)
    }

    /// Whether the first number is the count of the others and unlike them: it is below them all, or
    /// it breaks their rise, as 100 does above the first 100 zeros.
    pub fn first_is_count(&self) -> bool {
        let others_rise = self.least == Some(self.second.to_wide()) && self.last.to_wide() > self.greatest;
        let breaks_rise = others_rise && self.first > self.second && !is_whole(self.second.to_wide());
        self.is_count(self.first, self.last) || self.first_equals_count() && breaks_rise
    }

    /// Whether the heights could be a grid that starts at 0.
    pub fn is_grid_from_zero(&self) -> bool {
        let end = self.second.to_wide() * Height::from(self.count - 1).to_wide();
        self.count != 2 && is_near(self.last.to_wide(), end, ROUGHLY)
    }

    fn sum_above_last(&self) -> Wide {
        self.sum + self.first.to_wide()
    }

    /// Whether the last height is the sum of the others, perhaps by chance.
    pub fn last_equals_sum(&self) -> bool {
        let (last, sum) = (self.last.to_wide(), self.sum_above_last());
        let is_one_height = is_near(last, self.greatest.max(self.first.to_wide()), NEARLY_ALL);
        let is_small = sum.abs() < Wide::from(LEAST_TOTAL);
        self.count > LEAST_SUMMED && is_near(last, sum, EXACTLY) && !is_small && !is_one_height
    }

    /// Whether the last height is the count or the total of the others. `is_marked` says that its row
    /// is unlike theirs, and then a rough match is enough.
    pub fn last_is_summary(&self, is_marked: bool) -> bool {
        let sum = self.sum_above_last();
        if is_marked && self.count > 2 {
            return is_near(self.last.to_wide(), sum, ROUGHLY) || self.last == Height::from(self.count - 1);
        }
        // A sum of round numbers matches by chance.
        self.last_equals_sum() && !is_whole(sum) || self.is_count(self.last, self.first)
    }
}
