//! Interpolation at Chebyshev nodes on [−1, 1].

use std::f64::consts::PI;

/// The nodes that give exp(ixu) to this tolerance, for |x| ≤ `reach` and |u| ≤ 1.
pub fn needed(reach: f64, tolerance: f64) -> usize {
    let (mut count, mut error) = (1, reach);
    while error > tolerance {
        count += 1;
        error *= 0.5 * reach / count as f64;
    }
    count
}

pub struct Nodes {
    pub places: Vec<f64>,
    /// The barycentric weights.
    pub weights: Vec<f64>,
}

impl Nodes {
    pub fn new(count: usize) -> Self {
        let angle = |k: usize| PI * (k as f64 + 0.5) / count as f64;

        let places = (0..count).map(|k| angle(k).cos()).collect();
        Self { places, weights: (0..count).map(|k| angle(k).sin() * if k % 2 == 0 { 1.0 } else { -1.0 }).collect() }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// A node's weight at u, before the weights are scaled to add up to 1. It is huge at the node itself.
    #[inline]
    pub fn weight_at(&self, node: usize, u: f64) -> f64 {
        self.weights[node] / (u - self.places[node] + 1e-100)
    }

    /// The weight of each node in the value at u.
    pub fn basis(&self, u: f64) -> Vec<f64> {
        let total: f64 = (0..self.len()).map(|node| self.weight_at(node, u)).sum();
        (0..self.len()).map(|node| self.weight_at(node, u) / total).collect()
    }
}
