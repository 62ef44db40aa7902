//! The scalar reference: each formula, a term at a time, with the standard library's cosine.
//!
//! It shares no polynomial, table or block with the vector loops. Even its logarithm is its own.

mod logarithm;
mod seam;

use self::logarithm::RunningLog;
pub use self::seam::seam;
use crate::RsTerms;
use crate::dual::{DualTerms, Sides};
use crate::gauss::Fraction;
use crate::loops::Output;
use crate::precise::{CompensatedSum, Turns, Wide};
use std::f64::consts::PI;
use std::ops::Range;

fn deliver(terms: impl Iterator<Item = f64>, output: Output) -> f64 {
    let mut sum = CompensatedSum::default();
    match output {
        Some(output) => output.iter_mut().zip(terms).for_each(|(place, term)| *place = term),
        None => terms.for_each(|term| sum.add(term)),
    }
    sum.total()
}

/// 2·cos(θ − t·ln n)/√n, for n = `multiplier` times each index.
pub fn rs(terms: &RsTerms, indices: impl Iterator<Item = u64>, multiplier: u64, output: Output) -> f64 {
    let mut log = RunningLog::new();
    let term = |index: u64| {
        let n = index * multiplier;
        let phase = terms.phase - (terms.cycles * log.of(Wide::from(n))).to_turns();
        2.0 * phase.cos() / (n as f64).sqrt()
    };
    deliver(indices.map(term), output)
}

/// arg c_m. A unit test sets the closed form against the sum that defines it.
fn gauss_angle(terms: &DualTerms, m: u128) -> Turns {
    let modulus = 8 * terms.fraction.q;
    let m = (m % u128::from(modulus)) as u64;
    Turns::ratio(terms.gauss.constant, modulus) - Turns::ratio(m * m % modulus * terms.gauss.quadratic, modulus)
}

/// The dual terms away from the fold: (72), with the corrections from Weber's equation.
pub fn dual(terms: &DualTerms, indices: Range<u64>, sides: Sides, output: Output) -> f64 {
    let Fraction { p, q } = terms.fraction;
    let (cycles, t) = (terms.height.rs.cycles, terms.height.t);
    let inverse_fold = (cycles * Wide::from(16 * p * q)).inverse_sqrt();
    let carrier = (cycles * RunningLog::new().of(Wide::from(p).over(q)) - Wide::from(0.125)).scaled(-1).to_turns();
    let mut log = RunningLog::new();
    let term = |i: u64| {
        let m = terms.origin + 2 * u128::from(i);
        let residue = m % u128::from(16 * p * q);
        let square = (residue * residue % u128::from(16 * p * q)) as u64;
        let kappa = carrier + Turns::ratio(square, 16 * p * q) + gauss_angle(terms, m) + terms.shift;
        let rho = Wide::from(m) * inverse_fold;
        let b = (rho * rho - Wide::ONE).sqrt();
        let psi = (cycles * (rho * b - log.of(rho + b))).to_turns() - Turns::EIGHTH;
        let (rho, b) = (rho.to_f64(), b.to_f64());
        let (r2, small) = (rho * rho, if terms.exact { 1.0 / (t * b.powi(3)) } else { 0.0 });
        let quartic = (((56.0 * r2 - 252.0) * r2 + 441.0) * r2 + 1860.0) * r2 + 3420.0;
        let correction = rho * (r2 - 6.0) * small / 48.0 + rho * quartic * small.powi(3) / 46080.0;
        let stretch =
            1.0 + (3.0 * r2 + 2.0) * small.powi(2) / 32.0 - ((297.0 * r2 + 732.0) * r2 + 76.0) * small.powi(4) / 2048.0;
        let size = (8.0 * PI / (t * (p * q) as f64)).sqrt().sqrt() / (b * stretch).sqrt();
        let psi = psi + Wide::from(correction / (2.0 * PI)).to_turns();
        let side = |carrier: Turns| size * (psi + carrier).cos();
        match sides {
            Sides::Below => side(-kappa),
            Sides::Above => side(kappa),
            Sides::Both => side(-kappa) + side(kappa),
        }
    };
    deliver(indices.map(term), output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dual::DualHeight;

    #[test]
    fn the_closed_form_is_the_gauss_sum() {
        let height = DualHeight::new(&RsTerms::new(1e12).unwrap());
        let mut checked = 0;
        for (q, p) in (1..34u64).flat_map(|q| (q..80).map(move |p| (q, p))) {
            // Both neighbours, where p and q are coprime.
            for (other, sign) in (1..=q).flat_map(|other| [(other, 1), (other, -1)]) {
                let top = (p * other).wrapping_add_signed(sign);
                if top % q != 0 {
                    continue;
                }
                let terms = DualTerms::new(&height, Fraction { p, q }, Fraction { p: top / q, q: other }, Turns(0));
                for m in (p * q % 2..4 * q).step_by(2) {
                    let angle = gauss_angle(&terms, m.into()).radians();
                    let phases = (0..q).map(|n| PI * ((p * n * n + (4 * q - m) * n) % (2 * q)) as f64 / q as f64);
                    let along: f64 = phases.map(|phase| (phase - angle).cos()).sum();
                    approx::assert_abs_diff_eq!(along, (q as f64).sqrt(), epsilon = 1e-11);
                    checked += 1;
                }
            }
        }
        assert!(checked > 50_000);
    }
}
