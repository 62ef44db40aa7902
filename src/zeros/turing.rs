//! Turing's method, in Brent's form with Trudgian's constants.
//!
//! A Gram point g_n is *good* if (−1)^n·Z(g_n) > 0. A *Gram block* runs from one good point to the next,
//! and obeys Rosser's rule if Z changes sign in it at least as often as it has Gram intervals.
//!
//! If K Gram blocks in a row obey Rosser's rule, with K ≥ 0.0031·ln²t + 0.11·ln t and t > 168π,
//! then N(g_n) ≤ n + 1 at their start and N(g_p) ≥ p + 1 at their end. A Gram point with K such
//! blocks on each side is *confirmed*: N is known there. Between two of those, no zero is missing
//! if as many sign changes were found as N rises by.

/// The first Gram index above 168π.
pub const FIRST_INDEX: i128 = 290;

/// The Gram blocks in a row that the theorem needs up to this height.
pub fn blocks_needed(t: f64) -> usize {
    let logarithm = libm::log(t);
    (0.0031 * logarithm * logarithm + 0.11 * logarithm).ceil() as usize
}

/// A sign change at θ/π = `place` more than the first Gram index, give or take `margin`.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub place: f64,
    pub margin: f64,
}

/// A good Gram point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    /// Its index less the first Gram index.
    pub offset: u32,
    /// The sign changes found before it.
    pub found: u32,
}

/// For each of the first `count` Gram points, the sign changes before it, and whether its own sign is certain.
fn tally(count: usize, changes: impl Iterator<Item = Change>) -> Vec<(u32, bool)> {
    // One more entry takes whatever lies beyond the last point.
    let mut points = vec![(0, true); count + 1];
    for Change { place, margin } in changes {
        // The cast rounds towards 0, so this is the first point above the change, but for one just below the first.
        let next = ((place + 1.0) as u32 as usize).min(count);
        points[next].0 += 1;
        if (place - next as f64 + 0.5).abs() + margin >= 0.5 {
            let (low, high) = ((place - margin).ceil() as usize, (place + margin + 1.0) as usize);
            points[low.min(count)..high.min(count)].iter_mut().for_each(|point| point.1 = false);
        }
    }
    points.truncate(count);
    let mut found = 0;
    for point in &mut points {
        found += point.0;
        point.0 = found;
    }
    points
}

/// The confirmed points among the `count` Gram points from index `first` on. `is_negative` is the sign of Z
/// before all the changes, some of which may lie below the first point, and `needed` is K.
pub fn confirmed_points(
    first: i128,
    count: usize,
    is_negative: bool,
    changes: impl Iterator<Item = Change>,
    needed: usize,
) -> Vec<Point> {
    // The good points, each with the number of uncertain ones before it. Whether a point is good cannot be
    // predicted, so each is written, and a bad one is then overwritten.
    let mut good = vec![(Point { offset: 0, found: 0 }, 0u32); count];
    let (parity, mut length, mut uncertain) = (first as u32 ^ u32::from(is_negative), 0, 0);
    for (offset, (found, is_certain)) in (0..).zip(tally(count, changes)) {
        good[length] = (Point { offset, found }, uncertain);
        length += usize::from(is_certain & ((parity ^ offset ^ found) & 1 == 0));
        uncertain += u32::from(!is_certain);
    }
    // No zero lies below g₋₁ = 9.67.
    let mut confirmed = Vec::with_capacity(length + 1);
    confirmed.extend((first == -1).then_some(Point { offset: 0, found: 0 }));
    let (least_offset, mut in_a_row) = ((FIRST_INDEX - first).max(0) as u32, 0);
    for end in 1..length {
        let [(from, uncertain_before), (to, uncertain_after)] = [good[end - 1], good[end]];
        // Where the sign at a Gram point is not certain, neither is the Gram block around it.
        let is_known = from.offset >= least_offset && uncertain_before == uncertain_after;
        in_a_row = if is_known && to.found - from.found >= to.offset - from.offset { in_a_row + 1 } else { 0 };
        if in_a_row >= 2 * needed {
            confirmed.push(good[end - needed].0);
        }
    }
    confirmed
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The confirmed points for K = 3, where Z starts positive and changes sign at these places.
    fn confirmed(first: i128, count: usize, places: impl Iterator<Item = f64>) -> Vec<Point> {
        confirmed_points(first, count, false, places.map(|place| Change { place, margin: 1e-9 }), 3)
    }

    fn offsets(points: Vec<Point>) -> Vec<u32> {
        points.iter().map(|point| point.offset).collect()
    }

    fn regular(count: u32) -> impl Iterator<Item = f64> {
        (0..count).map(|k| f64::from(k) + 0.5)
    }

    #[test]
    fn confirmed_points_need_enough_blocks_on_both_sides() {
        assert_eq!(offsets(confirmed(1000, 21, regular(20))), (3..=17).collect::<Vec<_>>());
        assert_eq!(confirmed(100, 21, regular(20)), []);
        assert_eq!(offsets(confirmed(FIRST_INDEX - 10, 21, regular(20))), (13..=17).collect::<Vec<_>>());
        // With the other parity, every point is bad.
        assert_eq!(confirmed(1001, 21, regular(20)), []);
    }

    #[test]
    fn a_missed_pair_shows_between_confirmed_points() {
        let found = confirmed(1000, 41, regular(40).filter(|place| !(20.0..22.0).contains(place)));
        let missing = |point: Point| point.offset - point.found;
        let steps: Vec<_> = found.windows(2).filter(|pair| missing(pair[0]) != missing(pair[1])).collect();
        assert_eq!(steps, [[Point { offset: 17, found: 17 }, Point { offset: 25, found: 23 }]]);
    }

    #[test]
    fn a_zero_on_a_gram_point_breaks_the_run() {
        for (from, to) in [(10.5, 10.0 + 1e-10), (10.5, 10.0), (9.5, 10.0 - 1e-10)] {
            let places = regular(20).map(|place| if place == from { to } else { place });
            assert_eq!(offsets(confirmed(1000, 21, places)), [3, 4, 5, 6, 14, 15, 16, 17]);
        }
    }
}
