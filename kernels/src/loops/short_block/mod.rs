//! The short-block loop: α terms, and the dual terms of any arc, by identity (72) at one anchor in each block.
//!
//! ```text
//! term = scale · cos(ψ + κ)/√b,      ψ = tξ − π/4,   ξ = ρb − ln(ρ + b),   b = √(ρ² − 1)
//! ```
//!
//! ψ and b take Weber's corrections, and the carrier κ is a quadratic in the term's index. Identity
//! (72) needs twice a double's precision, so it costs as much as eight RS terms. Here it is paid once
//! for a block of up to 256 terms. They lie at x = ±½, ±3/2, … from the block's anchor, and are
//!
//! ```text
//! (a₀ + a₁x + a₂x² + …) · cos 2π(c₀ + c₁x + c₂x² + …)
//! ```
//!
//! `plain.rs` is that in a dozen lines. The tuned form has three parts, each of which says why it differs:
//! - [`layout`] cuts a range into sets of 16 blocks, which lengthen as they leave the fold.
//! - [`anchors`] finds the coefficients of a whole set at once, with a lane for each block.
//! - [`passes`] turns them into terms, two at a time, and adds those up.
//!
//! [`setup`] takes each set through those two, and adds the carrier.
//!
//! The [block loop](super::block) costs less for each term but far more for each anchor. It takes
//! over where its blocks can be thousands of terms long.
//!
//! # Errors
//!
//! These are the worst, in turns, and come at the ends of a set's first block. A typical term errs
//! by 6e-15 of its amplitude, and a test holds that below 7e-15.
//!
//! | Source | Size | Held by |
//! |---|---|---|
//! | Cutting the two series short | 4e-15 | `layout::TOLERANCE` |
//! | Rounding c₃, which is one double | 4e-15 | `layout::CUBIC_TURNS` |
//! | Rounding c₂ to 2^-64 turn | 5e-16 | `layout::LONGEST` |
//! | The Weber corrections that are left out | 1e-15 | `layout::LEAST_RADIANS` |
//! | The cosine's polynomial | 1e-15 | [`cosine`](super::cosine) |

pub mod anchors;
pub mod layout;
pub mod passes;
#[cfg(test)]
pub mod plain;
pub mod setup;

use self::layout::{BLOCKS, MAX_DEGREE};
use crate::simd::Vector;

/// One number for each block of a set.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Row<T = f64>([T; BLOCKS]);

impl Row {
    /// The numbers of a vector of blocks, from this one on.
    #[inline(always)]
    fn load<V: Vector>(&self, block: usize) -> V {
        V::load(&self.0[block..])
    }

    #[inline(always)]
    fn store<V: Vector>(&mut self, block: usize, values: V) {
        values.store(&mut self.0[block..]);
    }
}

/// The part of a phase that is too large for doubles, c₀ + c₁x + c₂x², in units of 2^-64 turn.
#[derive(Default)]
pub struct Quadratic<T> {
    /// c₀ + c₂x² at x = ½.
    even: T,
    /// c₁x at x = ½.
    odd: T,
    /// 2c₂, the second difference.
    curvature: T,
}

/// The coefficients of a set of blocks. Those beyond the set's degree are left over from earlier sets.
#[derive(Default)]
pub struct Coefficients {
    /// That of ψ. The rows hold the integers' bits.
    quadratic: Quadratic<Row>,
    /// That of κ, for one side.
    carrier: Quadratic<Row<u64>>,
    /// c_k in turns, from k = 3 on.
    phase: [Row; MAX_DEGREE + 1],
    /// a_k.
    amplitude: [Row; MAX_DEGREE - 2],
}
