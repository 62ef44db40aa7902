//! The dual terms of an arc, of which the α terms are those of 1/1.

use super::cos;
use super::logarithm::RunningLog;
use crate::arithmetic::{Turns, Wide};
use crate::special::Fraction;
use crate::terms::{DualTerms, Sides};
use std::f64::consts::PI;
use std::ops::Range;

/// arg c_m. A unit test sets the closed form against the sum that defines it.
pub fn gauss_angle(terms: &DualTerms, m: u128) -> Turns {
    let modulus = 8 * terms.fraction.q;
    let m = (m % u128::from(modulus)) as u64;
    Turns::ratio(terms.gauss.constant, modulus) - Turns::ratio(m * m % modulus * terms.gauss.quadratic, modulus)
}

/// (8π/tpq)^¼ times the wave of each side, for m = origin + 2i.
///
/// With ρ = m/√(8tpq/π), b = √(ρ² − 1) and ξ = ρb − ln(ρ + b), a side's wave is
/// cos(tξ − π/4 ± κ)/√b, which is (72). Near the fold ρ = 1 it takes its Airy form instead.
pub fn dual(terms: &DualTerms, indices: Range<u64>, sides: Sides) -> impl Iterator<Item = f64> {
    let Fraction { p, q } = terms.fraction;
    let (cycles, t) = (terms.height.rs.cycles, terms.height.t);
    let inverse_fold = (cycles * Wide::from(16 * p * q)).inverse_sqrt();
    let scale = (8.0 * PI / (t * (p * q) as f64)).sqrt().sqrt();
    // κ = (t/2)·ln(p/q) − π/8 + πm²/8pq + arg c_m.
    let constant = (cycles * RunningLog::new().of(Wide::from(p).over(q)) - Wide::from(0.125)).scaled(-1).to_turns();
    let kappa_at = move |m: u128| {
        let residue = m % u128::from(16 * p * q);
        let square = (residue * residue % u128::from(16 * p * q)) as u64;
        constant + Turns::ratio(square, 16 * p * q) + gauss_angle(terms, m) + terms.shift
    };
    let mut log = RunningLog::new();
    indices.map(move |i| {
        let m = terms.origin + 2 * u128::from(i);
        let (kappa, rho) = (kappa_at(m), Wide::from(m) * inverse_fold);
        let b = || (rho * rho - Wide::ONE).sqrt();
        let mut t_xi = |b: Wide| (cycles * (rho * b - log.of(rho + b))).to_turns();
        let carriers: &[Turns] = match sides {
            Sides::Below => &[-kappa],
            Sides::Above => &[kappa],
            Sides::Both => &[-kappa, kappa],
        };
        if i >= terms.fold_end() {
            let b = b();
            let (correction, stretch) = if terms.exact { weber(t, rho.to_f64(), b.to_f64()) } else { (0.0, 1.0) };
            let psi = t_xi(b) - Turns::EIGHTH + Wide::from(correction / (2.0 * PI)).to_turns();
            carriers.iter().map(|&kappa| scale / (b.to_f64() * stretch).sqrt() * cos(psi + kappa)).sum()
        } else if terms.exact {
            let wave = terms.height.fold.wave((rho - Wide::ONE).to_f64(), || t_xi(b()));
            carriers.iter().map(|&kappa| scale * cos(kappa) * wave).sum()
        } else {
            0.0
        }
    })
}

/// The corrections in 1/t that Weber's equation gives: the radians to add to the phase, and the
/// factor by which b grows in the amplitude.
fn weber(t: f64, rho: f64, b: f64) -> (f64, f64) {
    let (r2, small) = (rho * rho, 1.0 / (t * b.powi(3)));
    let quartic = (((56.0 * r2 - 252.0) * r2 + 441.0) * r2 + 1860.0) * r2 + 3420.0;
    let quadratic = (297.0 * r2 + 732.0) * r2 + 76.0;
    (
        rho * (r2 - 6.0) * small / 48.0 + rho * quartic * small.powi(3) / 46080.0,
        1.0 + (3.0 * r2 + 2.0) * small.powi(2) / 32.0 - quadratic * small.powi(4) / 2048.0,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terms::{DualHeight, RsTerms};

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
