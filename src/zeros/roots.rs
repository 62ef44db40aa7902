//! Every root of the interpolant, cell by cell.

use crate::windows::samples::{COEFFICIENTS, Cell, Samples};

/// Halvings of a cell after which two roots are one to a double.
const MAX_DEPTH: u32 = 40;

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

/// The value, the slope and half the curvature.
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

/// The root of a monotonic polynomial with these values at its ends, by Newton's method.
fn solve(cell: &Cell, [left, right]: [f64; 2]) -> (f64, [f64; 3]) {
    let (mut x, mut low, mut high) = ((left + right) / (left - right), -1.0, 1.0);
    let mut local = [0.0; 3];
    for _ in 0..60 {
        local = evaluate(cell, x);
        let [value, slope, curve] = local;
        *(if (value < 0.0) == (left < 0.0) { &mut low } else { &mut high }) = x;
        let step = -value / slope;
        let bend = step * curve / slope;
        if step.abs() < 1e-6 && bend.abs() < 1e-6 {
            return (x + step * (1.0 - bend), local);
        }
        let next = x + step / (1.0 + bend);
        x = if low < next && next < high { next } else { 0.5 * (low + high) };
    }
    (x, local)
}

/// Calls `found` with the place in [−1, 1] of each sign change, in order, and the slope and half
/// the curvature there. The polynomial stands for the part of a cell within `radius` of `middle`.
fn isolate(cell: &Cell, ends: [f64; 2], middle: f64, depth: u32, found: &mut impl FnMut(f64, f64, f64)) {
    let changes = (ends[0] < 0.0) != (ends[1] < 0.0);
    let (rest, rest_of_slope) =
        (2..).zip(&cell[2..]).fold((0.0, 0.0), |(a, b), (k, c)| (a + c.abs(), b + f64::from(k) * c.abs()));
    let radius = 1.0 / (1u64 << depth) as f64;
    if cell[1].abs() > rest_of_slope || depth == MAX_DEPTH {
        if changes {
            let (x, [_, slope, curve]) = solve(cell, ends);
            found(middle + radius * x, slope / radius, curve / (radius * radius));
        }
    } else if changes || cell[0].abs() <= cell[1].abs() + rest && cell[0] != 0.0 {
        isolate(&half(*cell, -0.5), [ends[0], cell[0]], middle - 0.5 * radius, depth + 1, found);
        isolate(&half(*cell, 0.5), [cell[0], ends[1]], middle + 0.5 * radius, depth + 1, found);
    }
}

/// The sign changes of Z over the samples' interval, in order.
pub fn find(samples: &Samples) -> Vec<Root> {
    let mut roots = Vec::with_capacity(samples.cells() / 2 + 16);
    let radius = 0.5 * samples.step;
    for cell in 0..samples.cells() {
        let ends = [samples.value(cell), samples.value(cell + 1)];
        isolate(&samples.cell(cell), ends, 0.0, 0, &mut |x, slope, curve| {
            let shift = samples.error(cell) / slope.abs();
            // Where Z turns back within a few such shifts, its sign there is not certain.
            let bend = shift * (curve / slope).abs();
            let error = if bend < 0.1 { (shift * (1.0 + 2.0 * bend) + 1e-15) * radius } else { f64::INFINITY };
            roots.push(Root { cell, offset: (x + 1.0) * radius, error, slope: slope / radius });
        });
    }
    roots
}
