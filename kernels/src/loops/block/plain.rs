//! The block loop, written plainly. It takes the same anchors, and a test holds the two equal.

use super::Shape;
use super::setup::{Anchor, Curve};
use crate::arithmetic::{Turns, Wide, polynomial};
use std::ops::Range;

/// The terms of one block, from the anchor at its centre.
pub fn terms(curve: &impl Curve, block: Range<u64>, shape: &Shape) -> impl Iterator<Item = f64> {
    let (centre, mut anchor) = (block.start.midpoint(block.end), Anchor::default());
    curve.anchor(centre, shape, &mut anchor);
    block.map(move |index| {
        let i = i128::from(index) - i128::from(centre);
        let low_orders = anchor.turns.iter().rev().fold(Turns(0), |sum, &c| sum * i as u128 + c);
        let rest = Wide::from(polynomial(&anchor.phase, i as f64)).to_turns();
        polynomial(&anchor.amplitude, i as f64) * (low_orders + rest).cos()
    })
}
