//! Every root of the interpolant, cell by cell.
//!
//! The kernels' cell loop settles nearly every cell: it shows that there is no root, or finds the only
//! one. A cell that it leaves open is halved here, until each part is monotonic or free of roots. So
//! a close pair is found without any search.

use crate::Kernels;
use crate::windows::samples::Samples;
use hardyz_kernels::internal::window::{CELL_SET, COEFFICIENTS, CONVERGED, Cell, CellSet};

/// Halvings of a cell after which two roots are one to a double.
const MAX_DEPTH: u32 = 40;
/// The most steps to one root. Bisection alone would need 53.
const MAX_STEPS: usize = 60;
/// A root is certain if the slope changes by less than twice this fraction over the root's error.
/// Otherwise Z may turn back before it reaches 0.
const MAX_BEND: f64 = 0.1;
/// What rounding adds to the error of a root, as a fraction of half a cell.
const ROUNDING: f64 = 1e-15;

/// A sign change of Z.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    pub cell: usize,
    /// From the cell's start, in t.
    pub offset: f64,
    /// In t. It is infinite where the sign change may be an effect of rounding.
    pub error: f64,
    /// Z′.
    pub slope: f64,
}

/// The value, the slope and half the second derivative.
fn evaluate(cell: &Cell, x: f64) -> [f64; 3] {
    cell.iter().rev().fold([0.0; 3], |[value, slope, curve], c| [value * x + c, slope * x + value, curve * x + slope])
}

/// The polynomial on the half of [−1, 1] whose middle is `middle`, stretched to [−1, 1].
fn half(mut cell: Cell, middle: f64) -> Cell {
    let mut scale = 1.0;
    for k in 0..COEFFICIENTS {
        for j in (k..COEFFICIENTS - 1).rev() {
            cell[j] += middle * cell[j + 1];
        }
        cell[k] *= scale;
        scale *= 0.5;
    }
    cell
}

/// The root of a monotonic polynomial with these values at its ends, and what [`evaluate`] gives near it.
/// It takes Halley's steps, and bisects where one would leave the bracket.
fn solve(cell: &Cell, [left, right]: [f64; 2]) -> (f64, [f64; 3]) {
    let (mut x, mut low, mut high) = ((left + right) / (left - right), -1.0, 1.0);
    let mut local = [0.0; 3];
    for _ in 0..MAX_STEPS {
        local = evaluate(cell, x);
        let [value, slope, curve] = local;
        *(if (value < 0.0) == (left < 0.0) { &mut low } else { &mut high }) = x;
        let step = -value / slope;
        let bend = step * curve / slope;
        if step.abs() < CONVERGED && bend.abs() < CONVERGED {
            return (x + step * (1.0 - bend), [0.0, slope + 2.0 * curve * step, curve]);
        }
        let next = x + step / (1.0 + bend);
        x = if low < next && next < high { next } else { 0.5 * (low + high) };
    }
    (x, local)
}

/// Calls `found` with the place in [−1, 1] of each sign change, in order, and the slope and half the
/// second derivative there. The polynomial stands for the part of a cell within 2^-`depth` of `middle`,
/// and has the values `ends` at the ends of that part.
fn isolate(cell: &Cell, ends: [f64; 2], middle: f64, depth: u32, found: &mut impl FnMut([f64; 3])) {
    let changes = (ends[0] < 0.0) != (ends[1] < 0.0);
    // The most that the powers from x² on can add to the value, and to the slope.
    let (rest, rest_of_slope) =
        (2..).zip(&cell[2..]).fold((0.0, 0.0), |(a, b), (k, c)| (a + c.abs(), b + f64::from(k) * c.abs()));
    let radius = 1.0 / (1u64 << depth) as f64;
    if cell[1].abs() > rest_of_slope || depth == MAX_DEPTH {
        if changes {
            let (x, [_, slope, curve]) = solve(cell, ends);
            found([middle + radius * x, slope / radius, curve / (radius * radius)]);
        }
    } else if changes || cell[0].abs() <= cell[1].abs() + rest && cell[0] != 0.0 {
        isolate(&half(*cell, -0.5), [ends[0], cell[0]], middle - 0.5 * radius, depth + 1, found);
        isolate(&half(*cell, 0.5), [cell[0], ends[1]], middle + 0.5 * radius, depth + 1, found);
    }
}

impl Root {
    /// The root at x in a cell, where its polynomial has this slope and half this second derivative.
    #[inline]
    fn new(samples: &Samples, cell: usize, [x, slope, curve]: [f64; 3]) -> Self {
        let (radius, inverse) = (0.5 * samples.step, slope.abs().recip());
        // How far the error of Z can move the root, and how much the slope changes over that way.
        let shift = samples.error(cell) * inverse;
        let bend = shift * curve.abs() * inverse;
        let error = if bend < MAX_BEND { (shift * (1.0 + 2.0 * bend) + ROUNDING) * radius } else { f64::INFINITY };
        Self { cell, offset: (x + 1.0) * radius, error, slope: slope / radius }
    }
}

/// The sign changes of Z over the samples' interval, in order.
pub fn find(kernels: Kernels, samples: &Samples) -> Vec<Root> {
    // There are at least two cells to a zero, but for the swings of S(t).
    let mut roots = Vec::with_capacity(samples.cells() / 2 + CELL_SET);
    let (loops, mut set) = (kernels.window_loops(), Box::<CellSet>::default());
    for first in (0..samples.cells()).step_by(CELL_SET) {
        loops.cells(samples.set(first), &mut set);
        let within = u32::MAX >> CELL_SET.saturating_sub(samples.cells() - first);
        let mut left = (set.solved | set.open) & within;
        while left != 0 {
            let lane = left.trailing_zeros() as usize;
            left &= left - 1;
            let cell = first + lane;
            if set.solved >> lane & 1 == 1 {
                roots.push(Root::new(samples, cell, [set.root[lane], set.slope[lane], set.curve[lane]]));
            } else {
                let polynomial = set.coefficients.each_ref().map(|power| power[lane]);
                let ends = [samples.value(cell), samples.value(cell + 1)];
                isolate(&polynomial, ends, 0.0, 0, &mut |local| roots.push(Root::new(samples, cell, local)));
            }
        }
    }
    roots
}
