//! The fractions p/q from 1/1 to `top`/1 with pq ≤ `order`, in order and from any starting point.
//!
//! The set holds each member's ancestors in the Stern–Brocot tree, so members that follow one
//! another are Farey neighbours.

use hardyz_kernels::internal::Fraction;

/// Bits after the point in a fraction's coordinate, ⌊2^32·p/q⌋.
pub const COORDINATE_BITS: u32 = 32;

/// Whether the fraction's coordinate is at least this.
pub fn reaches(fraction: Fraction, coordinate: u64) -> bool {
    u128::from(fraction.p) << COORDINATE_BITS >= u128::from(coordinate) * u128::from(fraction.q)
}

/// The first member whose coordinate is at least this, after the member before it (0/1 before 1/1).
pub fn locate(order: u64, coordinate: u64) -> (Fraction, Fraction) {
    let whole = (coordinate - 1) >> COORDINATE_BITS;
    let (mut left, mut right) = (Fraction { p: whole, q: 1 }, Fraction { p: whole + 1, q: 1 });
    loop {
        let mediant = Fraction { p: left.p + right.p, q: left.q + right.q };
        if whole == 0 || mediant.p * mediant.q > order {
            return (left, right);
        }
        *(if reaches(mediant, coordinate) { &mut right } else { &mut left }) = mediant;
    }
}

/// The member after two that follow one another. After `top`/1 comes (`top` + 1)/1.
pub fn successor(order: u64, top: u64, before: Fraction, Fraction { p, q }: Fraction) -> Fraction {
    if p >= top * q {
        return Fraction { p: p + 1, q: 1 };
    }
    nearest_neighbour(order, Fraction { p, q }, before)
}

/// The member that is next to a fraction, on the other side from this neighbour of it.
fn nearest_neighbour(order: u64, Fraction { p, q }: Fraction, opposite: Fraction) -> Fraction {
    // Every neighbour on that side is k·(p, q) − opposite. The nearest has the greatest k.
    let mut k = ((order as f64 / (p * q) as f64).sqrt() + opposite.q as f64 / q as f64) as u64 + 1;
    loop {
        let next = Fraction { p: k * p - opposite.p, q: k * q - opposite.q };
        if next.p * next.q <= order {
            return next;
        }
        k -= 1;
    }
}

/// The members before and after any member.
pub fn neighbours(order: u64, top: u64, fraction: Fraction) -> [Fraction; 2] {
    // Euclid's algorithm gives the convergents of p/q. The last but one is a neighbour, on the left
    // if it took an odd number of steps. A valid order, and so p, is below 2^32.
    let (mut large, mut small) = (fraction.p as u32, fraction.q as u32);
    let (mut older, mut newer, mut is_left) = (Fraction { p: 0, q: 1 }, Fraction { p: 1, q: 0 }, false);
    while !large.is_multiple_of(small) {
        let k = u64::from(large / small);
        (older, newer) = (newer, Fraction { p: k * newer.p + older.p, q: k * newer.q + older.q });
        (large, small, is_left) = (small, large % small, !is_left);
    }
    let left = if is_left { newer } else { Fraction { p: fraction.p - newer.p, q: fraction.q - newer.q } };
    let after = successor(order, top, left, fraction);
    [if left.p == 0 { left } else { nearest_neighbour(order, fraction, after) }, after]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_walk_meets_every_fraction_once_from_any_start() {
        for (order, top) in [(1, 1), (2, 2), (6, 3), (7, 7), (30, 11), (500, 250)] {
            let coprime = |p: u64, q: u64| (2..=q).all(|d| !p.is_multiple_of(d) || !q.is_multiple_of(d));
            let pairs = (1..=order).flat_map(|q| (q..=order / q).map(move |p| Fraction { p, q }));
            let mut members: Vec<_> = pairs.filter(|f| f.p <= top * f.q && coprime(f.p, f.q)).collect();
            members.sort_by(|a, b| (a.p * b.q).cmp(&(b.p * a.q)));
            members.insert(0, Fraction { p: 0, q: 1 });
            members.push(Fraction { p: top + 1, q: 1 });
            for three in members.windows(3) {
                let coordinate = (three[1].p << COORDINATE_BITS) / three[1].q;
                assert_eq!(locate(order, coordinate), (three[0], three[1]));
                assert_eq!(successor(order, top, three[0], three[1]), three[2]);
                assert_eq!(neighbours(order, top, three[1]), [three[0], three[2]]);
                assert!(reaches(three[1], coordinate) && !reaches(three[1], coordinate + 1));
            }
        }
    }
}
