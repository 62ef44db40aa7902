//! Fills a table's columns: ln n in two doubles, and 1/√n.
//!
//! A wide logarithm is taken at a centre c, and for the n near it
//!
//! ```text
//! ln n = ln c + 2·(z + z³/3 + z⁵/5 + …),      z = (n − c)/(n + c).
//! ```
//!
//! Every backend reads the same tables, whichever filled them, so each must find the same bits.
//! This code therefore fuses no multiply-add but [`Vector::residual`], which is exact on all of them.

use crate::arithmetic::Wide;
use crate::simd::{MAX_LANES, Vector};

/// The n within this fraction of a centre share it. Then z < 2^-10, and only z and z³/3 need a
/// second double. A longer reach would need more terms, and a shorter one more wide logarithms.
const REACH: f64 = 1.0 / 512.0;

/// a·b, and what its rounding lost.
#[inline(always)]
fn product<V: Vector>(a: V, b: V) -> (V, V) {
    (a.mul(b), a.residual(b, a.mul(b)))
}

/// a + b, and what its rounding lost, for |a| ≥ |b| or a = 0.
#[inline(always)]
fn sum<V: Vector>(a: V, b: V) -> (V, V) {
    (a.add(b), a.sub(a.add(b)).add(b))
}

/// ln n as two doubles, given that of the centre.
#[inline(always)]
fn logarithm<V: Vector>(n: V, centre: f64, (log_high, log_low): (f64, f64)) -> (V, V) {
    let (top, bottom) = (n.sub(V::splat(centre)), n.add(V::splat(centre)));
    let (inverse, third) = (V::splat(1.0).div(bottom), V::splat(1.0 / 3.0));
    let z = top.mul(inverse);
    let z_excess = z.residual(bottom, top).mul(inverse);
    let (square, square_low) = product(z, z);
    let (cube, cube_low) = product(square, z);
    let term = cube.mul(third);
    let term_low = cube.sub(term.add(term)).sub(term).add(square_low.mul(z).add(cube_low)).mul(third);
    let rest =
        cube.mul(square).mul(square.mul(V::splat(1.0 / 9.0)).add(V::splat(1.0 / 7.0)).mul(square).add(V::splat(0.2)));
    let (half, lost) = sum(z, term);
    // The series' slope, 1 + z², carries the error of z.
    let half_low = lost.sub(z_excess).add(term_low.sub(square.mul(z_excess))).add(rest);
    let (high, lost) = sum(V::splat(log_high), half.add(half));
    sum(high, lost.add(half_low.add(half_low).add(V::splat(log_low))))
}

/// Turns each of the first `count` numbers, in rising order, from n into 1/√n, and writes ln n at its
/// place in the other two columns. All three have room for a vector more, and stay finite there.
#[inline(always)]
pub fn fill<V: Vector>(count: usize, [log_high, log_low, numbers]: [&mut [f64]; 3]) {
    let last = numbers[count - 1];
    numbers[count..count + MAX_LANES].fill(last);
    // A vector may run past the n that share its centre. The next centre then writes those rows again.
    let mut start = 0;
    while start < count {
        let centre = (numbers[start] * (1.0 + REACH)) as i64 as f64;
        let log = Wide::from(centre).ln().to_pair();
        let end = start + numbers[start..count].partition_point(|&n| n * (1.0 - REACH) < centre);
        for row in (start..end).step_by(V::LANES) {
            let (high, low) = logarithm(V::load(&numbers[row..]), centre, log);
            high.store(&mut log_high[row..]);
            low.store(&mut log_low[row..]);
        }
        start = end;
    }
    for row in (0..count).step_by(V::LANES) {
        V::splat(1.0).div(V::load(&numbers[row..]).sqrt()).store(&mut numbers[row..]);
    }
}
