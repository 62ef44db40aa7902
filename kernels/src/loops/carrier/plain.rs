//! The carrier loop, written plainly. It takes the same inputs, and a test holds the two equal.

use super::{CarrierRun, MAX_NODES};
use crate::arithmetic::Wide;
use crate::loops::cosine::SQUARE_SCALE;

pub fn run(&CarrierRun { count, carrier: [value, slope, curve], weights, phases }: &CarrierRun) -> [f64; MAX_NODES] {
    let carrier = |i: u128| value + slope * i + curve * (i * i.saturating_sub(1) / 2);
    let phase = |i: usize| Wide::from(phases.map_or(0.0, |phases| phases[i])).to_turns();
    let sum = |weights: &&[f64]| (0..count).map(|i| weights[i] * (carrier(i as u128) + phase(i)).cos()).sum::<f64>();
    std::array::from_fn(|node| weights.get(node).map_or(0.0, sum) / SQUARE_SCALE)
}
