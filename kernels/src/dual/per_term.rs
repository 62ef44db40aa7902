//! Sets up runs of dual terms for the per-term loop.

use super::{DualTerms, LEAN_EPSILON, Sides};
use crate::backend::Vectors;
use crate::constants::fold::AREA;
use crate::constants::precise::{AREA_SCALE, AREA_WIDE};
use crate::loops::dual::{DualRun, MAX_SERIES, Series};
use crate::loops::{Output, part_of};
use crate::precise::power_of_two;
use std::ops::Range;

impl DualTerms<'_> {
    /// The series for a run, with x = (m − F)·2^-shift, and the x of its first term.
    fn series(&self, range: &Range<u64>, shift: i32) -> (Series, f64) {
        let (high, low) = self.offset(range.start).scaled(-shift).to_pair();
        let last = high + (range.end - range.start) as f64 * power_of_two(1 - shift);
        // Round the first x so that every later one, and a vector beyond, is a double too.
        let coarse = last + 64.0 * power_of_two(1 - shift);
        let first = (high + coarse) - coarse;
        let offset = (high - first) + low;
        let mut series = Series { offset, high: [0.0; MAX_SERIES / 2], low: [0.0; MAX_SERIES], wide: 0, length: 0 };

        let ratio = self.inverse_fold.scaled(shift);
        let mut power = AREA_SCALE * self.height.rs.cycles * ratio * ratio.sqrt();
        (series.high[0], series.low[0]) = power.to_pair();
        let rough_ratio = ratio.to_f64();
        let (mut rough_power, mut reach) = (series.high[0], last * last.sqrt());
        let mut k = 1;
        while k < MAX_SERIES {
            rough_power *= rough_ratio;
            reach *= last;
            let coefficient = rough_power * AREA[k];
            let turns = (coefficient * reach).abs();
            if turns < 2e-16 {
                break;
            } else if turns > 1.0 {
                power = power * ratio;
                (series.high[k], series.low[k]) = (power * AREA_WIDE[k]).to_pair();
                series.wide = k;
            } else {
                series.low[k] = coefficient;
            }
            series.low[k - 1] += offset * k as f64 * coefficient;
            k += 1;
        }
        series.length = k;
        (series, first)
    }

    pub(super) fn per_term(
        &self,
        vectors: Vectors,
        range: Range<u64>,
        sides: Sides,
        lean_from: u64,
        mut output: Output,
    ) -> f64 {
        let shift = self.fold.to_digits().1 + 191;
        let (series, first) = self.series(&range, shift);
        let lean_start = if !self.exact {
            range.start
        } else {
            // Whole packs, since the loop would compute the lanes anyway.
            range.end.min(range.start + lean_from.saturating_sub(range.start).next_multiple_of(32))
        };
        let lean_start = if range.end > self.count_below(LEAN_EPSILON) { range.end } else { lean_start };
        let step = power_of_two(1 - shift);
        let mut sum = 0.0;
        for (lean, part) in [(false, range.start..lean_start), (true, lean_start..range.end)] {
            if part.is_empty() {
                continue;
            }
            let run = DualRun {
                series: &series,
                first: first + (part.start - range.start) as f64 * step,
                step,
                count: (part.end - part.start) as usize,
                epsilon_scale: power_of_two(shift) / self.rough_fold,
                scale: self.scale(),
                inverse_height: if self.exact { 1.0 / self.height.t } else { 0.0 },
                lean,
                both_sides: sides == Sides::Both,
                carrier: self.carrier_at(part.start, sides),
            };
            sum += vectors.dual(&run, part_of(&mut output, part.start - range.start, part.end - part.start));
        }
        sum
    }
}
