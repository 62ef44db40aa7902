//! The Riemann–Siegel terms.

use super::cos;
use super::logarithm::RunningLog;
use crate::arithmetic::Wide;
use crate::terms::RsTerms;

/// 2·cos(θ − t·ln n)/√n, for each n.
pub fn rs(terms: &RsTerms, indices: impl Iterator<Item = u64>) -> impl Iterator<Item = f64> {
    let mut log = RunningLog::new();
    indices.map(move |n| {
        let phase = terms.phase - (terms.cycles * log.of(Wide::from(n))).to_turns();
        2.0 * cos(phase) / (n as f64).sqrt()
    })
}
