//! Ranges of sums, and arithmetic on lists of them. They say what a part or a checkpoint covers.

/// The terms of the sum with this name whose coordinate is at least `from` and below `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SumRange {
    pub sum: &'static str,
    pub from: u64,
    pub to: u64,
}

/// The ranges in order, with those that touch made one, and no empty ones. Overlaps stay apart,
/// so that work which was done twice still shows.
pub(crate) fn joined(mut ranges: Vec<SumRange>) -> Vec<SumRange> {
    ranges.retain(|range| range.from < range.to);
    ranges.sort_unstable();
    ranges.dedup_by(|next, last| {
        let touch = next.sum == last.sum && next.from == last.to;
        if touch {
            last.to = next.to;
        }
        touch
    });
    ranges
}

/// Whether any two ranges overlap, in a list that [`joined`] made.
pub(crate) fn overlap(ranges: &[SumRange]) -> bool {
    ranges.windows(2).any(|pair| pair[0].sum == pair[1].sum && pair[0].to > pair[1].from)
}

/// What is left of some ranges without others. `others` must be in order.
pub(crate) fn without(ranges: &[SumRange], others: &[SumRange]) -> Vec<SumRange> {
    let mut left = Vec::new();
    for &(mut range) in ranges {
        for other in others.iter().filter(move |other| other.sum == range.sum) {
            left.push(SumRange { to: other.from.min(range.to), ..range });
            range.from = range.from.max(other.to);
        }
        left.push(range);
    }
    joined(left)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list(ranges: &[(&'static str, u64, u64)]) -> Vec<SumRange> {
        ranges.iter().map(|&(sum, from, to)| SumRange { sum, from, to }).collect()
    }

    #[test]
    fn only_ranges_of_one_sum_that_touch_are_joined() {
        let ranges = joined(list(&[("b", 9, 12), ("a", 5, 9), ("a", 1, 5), ("b", 13, 14), ("c", 3, 3)]));
        assert_eq!(ranges, list(&[("a", 1, 9), ("b", 9, 12), ("b", 13, 14)]));
        assert!(!overlap(&ranges) && !overlap(&joined(list(&[("a", 1, 5), ("b", 1, 5)]))));
        assert!(overlap(&joined(list(&[("a", 1, 5), ("a", 4, 9)]))));
    }

    #[test]
    fn subtraction_cuts_ends_and_holes() {
        let left = without(&list(&[("a", 2, 20), ("b", 0, 4)]), &list(&[("a", 0, 3), ("a", 7, 9), ("a", 19, 30)]));
        assert_eq!(left, list(&[("a", 3, 7), ("a", 9, 19), ("b", 0, 4)]));
    }
}
