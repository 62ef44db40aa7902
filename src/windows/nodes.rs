//! Interpolation at Chebyshev nodes on [−1, 1].

use hardyz_kernels::internal::Turns;

/// Added to the distance from a node, so that a weight at the node itself is huge and not infinite.
const NUDGE: f64 = 1e-100;

/// The nodes that give exp(ixu) to this tolerance, for |x| ≤ `reach` and |u| ≤ 1.
///
/// With n nodes the error is at most 2·(reach/2)^n/n!.
pub const fn needed(reach: f64, tolerance: f64) -> usize {
    let (mut count, mut error) = (1, reach);
    while error > tolerance {
        count += 1;
        error *= 0.5 * reach / count as f64;
    }
    count
}

/// The roots of one Chebyshev polynomial, from the greatest down.
pub struct Nodes {
    pub places: Vec<f64>,
    /// The barycentric weights.
    weights: Vec<f64>,
    /// For each k and then each node, the weight of that node's value in the coefficient of T_k.
    transform: Vec<f64>,
}

impl Nodes {
    pub fn new(count: usize) -> Self {
        // Node j is at an angle of 2j + 1 units, and T_k there is the cosine of k times that.
        let (period, unit) = (4 * count, Turns::ratio(1, 4 * count as u64));
        let waves: Vec<_> = (0..period).map(|units| (unit * units as u128).sin_cos()).collect();
        let wave = |k: usize, node: usize| waves[k * (2 * node + 1) % period];
        let mut transform = Vec::with_capacity(count * count);
        for k in 0..count {
            let scale = if k == 0 { 1.0 } else { 2.0 } / count as f64;
            transform.extend((0..count).map(|node| scale * wave(k, node).1));
        }
        Self {
            places: (0..count).map(|node| wave(1, node).1).collect(),
            weights: (0..count).map(|node| wave(1, node).0 * if node % 2 == 0 { 1.0 } else { -1.0 }).collect(),
            transform,
        }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// A node's weight at u, before the weights are scaled to add up to 1.
    #[inline]
    pub fn weight_at(&self, node: usize, u: f64) -> f64 {
        self.weights[node] / (u - self.places[node] + NUDGE)
    }

    /// The weight of each node in the value at u.
    pub fn basis(&self, u: f64) -> Vec<f64> {
        let total: f64 = (0..self.len()).map(|node| self.weight_at(node, u)).sum();
        (0..self.len()).map(|node| self.weight_at(node, u) / total).collect()
    }

    /// For each T_k in turn, the weight of each node's value in its coefficient.
    pub fn transform(&self) -> impl Iterator<Item = &[f64]> {
        self.transform.chunks_exact(self.len())
    }

    /// The Chebyshev series of a function, without the last coefficients if they are below `negligible`.
    pub fn series(&self, function: impl Fn(f64) -> f64, negligible: f64) -> Vec<f64> {
        let values: Vec<_> = self.places.iter().map(|&place| function(place)).collect();
        let coefficient = |weights: &[f64]| weights.iter().zip(&values).map(|(weight, value)| weight * value).sum();
        let mut series: Vec<f64> = self.transform().map(coefficient).collect();
        series.truncate(series.iter().rposition(|c| c.abs() > negligible).map_or(0, |last| last + 1));
        series
    }
}
