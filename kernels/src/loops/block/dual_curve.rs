//! Anchors blocks of dual terms by the paper's identity (72).

use super::Shape;
use super::constants::{STEP_U, STEP_V};
use super::setup::{self, Anchor, Curve, power_coefficient};
use crate::arithmetic::elementary::power;
use crate::arithmetic::{INVERSES, RECIPROCALS, Turns, Wide};
use crate::loops::Vectors;
use crate::special::Fraction;
use crate::terms::{DualTerms, ExactPhase, Output, Sides};
use std::f64::consts::TAU;
use std::ops::Range;

/// The terms of one side, as the block loop sees them.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub terms: &'a DualTerms<'a>,
    pub sides: Sides,
}

impl Side<'_> {
    pub fn run(self, vectors: Vectors, range: Range<u64>, output: Output) -> f64 {
        let [below, above] = [Sides::Below, Sides::Above].map(|sides| Side { sides, ..self });
        match output {
            _ if self.sides != Sides::Both => setup::run(vectors, &self, range, output),
            None => setup::run(vectors, &below, range.clone(), None) + setup::run(vectors, &above, range, None),
            Some(terms) => {
                let mut other = vec![0.0; terms.len()];
                setup::run(vectors, &below, range.clone(), Some(terms));
                setup::run(vectors, &above, range, Some(&mut other));
                terms.iter_mut().zip(other).for_each(|(term, other)| *term += other);
                0.0
            }
        }
    }
}

/// Fills in the Taylor series of (1 + u·i + v·i²)^exponent, times its first entry.
#[inline(always)]
fn continue_power(series: &mut [f64], exponent: f64, u: f64, v: f64) {
    series[1] = u * exponent * series[0];
    for k in 2..series.len() {
        let (a, b) = ((exponent + 1.0) * INVERSES[k] - 1.0, (2.0 * exponent + 2.0) * INVERSES[k] - 1.0);
        series[k] = u * a * series[k - 1] + v * b * series[k - 2];
    }
}

/// The a and b for which the phase's Taylor coefficients have c(k) = a·u·c(k − 1) + b·v·c(k − 2).
/// [`STEP_U`] and [`STEP_V`] hold the same in 192 bits, for the low orders.
#[inline(always)]
fn recurrence(k: usize) -> (f64, f64) {
    let (share, k) = (INVERSES[k] * INVERSES[k - 1], f64::from(k as u8));
    ((2.5 - k) * (k - 1.0) * share, (4.0 - k) * (k - 2.0) * share)
}

impl Curve for Side<'_> {
    fn distance(&self, i: u64) -> f64 {
        0.5 * self.terms.rough_gap + i as f64
    }

    fn phase_bound(&self, i: u64, order: usize) -> f64 {
        // The phase's slope is B/4pq, and B goes as the square root of the distance.
        let (distance, Fraction { p, q }) = (self.distance(i), self.terms.fraction);
        let slope = (distance * (distance + self.terms.rough_fold)).sqrt() / (2 * p * q) as f64;
        let far = distance / (distance + self.terms.rough_fold);
        let near = power_coefficient(-0.5, order - 1) * slope * distance;
        // Far from the fold only the logarithm's part is left.
        (near * (1.0 + far)).min(4.0 * self.terms.height.rs.cycles_pair.0) / order as f64
    }

    fn amplitude_exponent(&self, i: u64) -> f64 {
        let distance = self.distance(i);
        0.25 + 0.25 * distance / (distance + self.terms.rough_fold)
    }

    fn anchor(&self, i: u64, shape: &Shape, anchor: &mut Anchor) {
        let terms = self.terms;
        anchor.phase.fill(0.0);
        let ExactPhase { m, inverse, slope, turns: phase } = terms.exact_phase(i);
        // B² = B₀²·(1 + u·i + v·i²). The phase is the integral of B/4pq.
        let v = (inverse * inverse).scaled(2);
        let u = v * m;
        anchor.turns[1] = slope.to_turns();
        anchor.turns[2] = (slope * u).scaled(-2).to_turns();
        // Its third derivative is −16·(t/2π)/B³, a power of that quadratic, which gives a recurrence.
        let mut before = -(terms.height.rs.cycles * RECIPROCALS[2] * inverse * v).scaled(1);
        let mut last = u * Wide::from(-0.375) * before;
        (anchor.turns[3], anchor.turns[4]) = (before.to_turns(), last.to_turns());
        for k in 5..shape.phase.chunk + 1 {
            (before, last) = (last, u * STEP_U[k - 5] * last + v * STEP_V[k - 5] * before);
            (anchor.turns[k], anchor.phase[k]) = last.split_turns();
        }
        let (u, v, mut latest) = (u.to_f64(), v.to_f64(), [before.to_f64(), last.to_f64()]);
        for k in shape.phase.chunk + 1..shape.phase.block + 1 {
            let (a, b) = recurrence(k);
            latest = [latest[1], u * a * latest[1] + v * b * latest[0]];
            anchor.phase[k] = latest[1];
        }

        let [value, slope, _] = terms.carrier_at(i, self.sides);
        let half_curve = Turns(terms.carrier[2].0 >> 1);
        let half_curve = if self.sides == Sides::Below { -half_curve } else { half_curve };
        anchor.turns[0] = phase - Turns::EIGHTH + value;
        anchor.turns[1] = anchor.turns[1] + slope - half_curve;
        anchor.turns[2] = anchor.turns[2] + half_curve;

        let inverse = inverse.to_f64();
        anchor.amplitude[0] = (8.0 * inverse).sqrt();
        continue_power(&mut anchor.amplitude[..=shape.amplitude.block], -0.25, u, v);
        if terms.exact {
            // Weber's correction ρ(ρ² − 6)/(48t·b³), which is below 4e-8 here.
            let (rho, step) = (m.to_f64() / terms.rough_fold, 2.0 / terms.rough_fold);
            let top =
                [rho * (rho * rho - 6.0), (3.0 * rho * rho - 6.0) * step, 3.0 * rho * step * step, power(step, 3)];
            let mut bottom = [power(inverse * terms.rough_fold, 3) / (48.0 * TAU * terms.height.t); 7];
            continue_power(&mut bottom, -1.5, u, v);
            // The next correction counts only at low t and large ρ, where it is a constant.
            anchor.phase[0] +=
                56.0 / (46080.0 * TAU) * power(rho * inverse * terms.rough_fold, 9) / power(terms.height.t, 3);
            for k in 0..bottom.len() {
                anchor.phase[k] += (0..=k.min(3)).map(|j| top[j] * bottom[k - j]).sum::<f64>();
            }
        }
    }
}
