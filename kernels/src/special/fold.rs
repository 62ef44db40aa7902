//! The transition term: the uniform Airy form of a term near the fold ρ = 1.

use super::airy::{NEGLIGIBLE, airy_of_negative};
use super::constants::{AIRY_MAIN, AIRY_SHIFT};
use crate::arithmetic::elementary::{cbrt, power};
use crate::arithmetic::{Turns, Wide, polynomial};
use std::f64::consts::{PI, SQRT_2, TAU};

/// tξ in radians, below which a term takes the Airy form.
const AIRY_BELOW: f64 = 500.0;

/// The neighbourhood of the fold at one height.
#[derive(Clone, Copy, Debug)]
pub struct Fold {
    /// t^(2/3).
    scale: f64,
    /// Terms with ε below the first value vanish. Those below the second take the Airy form.
    pub airy_zone: (f64, f64),
}

impl Fold {
    pub fn new(t: f64) -> Self {
        let fold = Self { scale: power(cbrt(t), 2), airy_zone: (0.0, 0.0) };
        Self { airy_zone: (0.51 * NEGLIGIBLE / fold.scale, fold.epsilon_at(AIRY_BELOW)), ..fold }
    }

    /// The ε = ρ − 1 at which tξ is at least this many radians, and not much more.
    #[inline(always)]
    pub fn epsilon_at(self, radians: f64) -> f64 {
        power(cbrt(0.75 * radians / SQRT_2), 2) / self.scale
    }

    /// √(2πt/z′)·Ai(−z), which tends to cos(tξ − π/4)/√b. `phase` gives tξ when that is large.
    pub fn wave(self, epsilon: f64, phase: impl FnOnce() -> Turns) -> f64 {
        // Term k of each series is below |ε/2|^k, and the first that is left out must be below 1e-17.
        let length = match epsilon.abs() {
            ..1e-5 => 4,
            ..2e-3 => 6,
            ..0.04 => 10,
            _ => AIRY_MAIN.len(),
        };
        let (main_series, shift_series) = (&AIRY_MAIN[..length], &AIRY_SHIFT[..length]);
        let derivative = |series: &[f64]| {
            let terms = series.iter().enumerate().skip(1).rev();
            terms.fold(0.0, |sum, (k, c)| sum * epsilon + k as f64 * c)
        };
        let (stretch, small) = (polynomial(main_series, epsilon), power(self.scale, 2).recip());
        let main = 2.0 * self.scale * epsilon * stretch;
        let shift = small * polynomial(shift_series, epsilon);
        let slope = stretch + epsilon * derivative(main_series) + 0.5 * small / self.scale * derivative(shift_series);
        // (2/3)·main^(3/2) is tξ. The shift is below 2e-6, so two orders in it are enough.
        let angle = || phase() + Wide::from(shift * main.sqrt() * (1.0 + 0.25 * shift / main) / TAU).to_turns();
        (PI * self.scale.sqrt() / slope).sqrt() * airy_of_negative(main + shift, angle)
    }
}
