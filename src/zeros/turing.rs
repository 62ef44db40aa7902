//! Turing's method, in Brent's form with Trudgian's constants.
//!
//! If K Gram blocks in a row obey Rosser's rule, with K ≥ 0.0031·ln²t + 0.11·ln t and t > 168π,
//! then N(g_n) ≤ n + 1 at their start and N(g_p) ≥ p + 1 at their end. A Gram point with K such
//! blocks on each side is *confirmed*: N is known there. Between two of those, no zero is missing
//! if as many sign changes were found as N rises by.

/// The first Gram index above 168π.
const FIRST_INDEX: i128 = 290;

/// The blocks in a row that the theorem needs up to this height.
pub fn blocks_needed(t: f64) -> usize {
    (0.0031 * t.ln().powi(2) + 0.11 * t.ln()).ceil() as usize
}

/// A sign change at θ/π = `place` more than the first Gram index, give or take `margin`.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub place: f64,
    pub margin: f64,
}

/// A good Gram point, and the sign changes found before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    pub index: i128,
    pub found: usize,
}

impl Point {
    /// The index of the zero that would be found first, if this point is confirmed and none is missing.
    pub fn first_zero(self) -> i128 {
        self.index + 2 - self.found as i128
    }
}

/// The confirmed points among the `count` Gram points from `first` on. Z is negative at the first or not.
pub fn confirmed_points(first: i128, count: usize, negative: bool, changes: &[Change], needed: usize) -> Vec<Point> {
    // Each good point, with the blocks in a row that obey the rule just before it.
    let mut good: Vec<(Point, usize)> = Vec::with_capacity(count);
    let (mut found, mut broken) = (0, true);
    for offset in 0..count {
        let (index, place) = (first + offset as i128, offset as f64);
        while changes.get(found).is_some_and(|change| change.place < place) {
            found += 1;
        }
        let beside = &changes[found.saturating_sub(1)..changes.len().min(found + 1)];
        if beside.iter().any(|change| (change.place - place).abs() <= change.margin) {
            // The sign here is not certain, and so neither are the blocks around it.
            broken = true;
        } else if (index + found as i128 + i128::from(negative)) % 2 == 0 {
            let obeys = |(start, _): &&(Point, usize)| {
                !broken && start.index >= FIRST_INDEX && (found - start.found) as i128 >= index - start.index
            };
            good.push((Point { index, found }, good.last().filter(obeys).map_or(0, |(_, run)| run + 1)));
            broken = false;
        }
    }
    // No zero lies below g₋₁ = 9.67.
    let bottom = (first == -1).then_some(Point { index: -1, found: 0 });
    let proved = good.iter().zip(good.iter().skip(needed)).filter(|(_, (_, run))| *run >= 2 * needed);
    bottom.into_iter().chain(proved.map(|((point, _), _)| *point)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changes(places: impl Iterator<Item = f64>) -> Vec<Change> {
        places.map(|place| Change { place, margin: 1e-9 }).collect()
    }

    #[test]
    fn confirmed_points_need_enough_blocks_on_both_sides() {
        let regular = changes((0..20).map(|k| f64::from(k) + 0.5));
        let indices: Vec<_> = confirmed_points(1000, 21, false, &regular, 3).iter().map(|point| point.index).collect();
        assert_eq!(indices, (1003..=1017).collect::<Vec<_>>());
        assert_eq!(confirmed_points(100, 21, false, &regular, 3), []);
    }

    #[test]
    fn a_missed_pair_shows_between_confirmed_points() {
        let missed = changes((0..40).filter(|k| !(20..22).contains(k)).map(|k| f64::from(k) + 0.5));
        let found = confirmed_points(1000, 41, false, &missed, 3);
        let steps: Vec<_> = found.windows(2).filter(|pair| pair[0].first_zero() != pair[1].first_zero()).collect();
        assert_eq!(steps, [[Point { index: 1017, found: 17 }, Point { index: 1025, found: 23 }]]);
    }

    #[test]
    fn a_zero_on_a_gram_point_breaks_the_run() {
        let mut close = changes((0..20).map(|k| f64::from(k) + 0.5));
        close[10].place = 10.0 + 1e-10;
        let indices: Vec<_> = confirmed_points(1000, 21, false, &close, 3).iter().map(|point| point.index).collect();
        assert_eq!(indices, [1003, 1004, 1005, 1006, 1014, 1015, 1016, 1017]);
    }
}
