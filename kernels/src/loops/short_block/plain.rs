//! The short-block loop, written plainly. It takes the same sets, and a test holds the two equal.

use super::layout::BlockSet;
use crate::arithmetic::{Wide, polynomial};
use crate::loops::series::Series;
use crate::special::weber;
use crate::terms::{DualTerms, Sides};

/// The Taylor series of (1 + u·x + v·x²)^exponent.
fn power_series(exponent: f64, u: f64, v: f64, length: usize) -> Vec<f64> {
    let mut series = vec![1.0, exponent * u];
    for k in 2..length {
        let order = k as f64;
        let sum = (exponent + 1.0 - order) * u * series[k - 1] + (2.0 * exponent + 2.0 - order) * v * series[k - 2];
        series.push(sum / order);
    }
    series
}

/// Term i of a set. Weber's corrections are taken at the term, where the tuned form expands them too.
pub fn term(terms: &DualTerms, series: &Series, set: BlockSet, i: u64, sides: Sides) -> f64 {
    // The anchor lies half a term below term `upper`, and term i lies x terms above the anchor.
    let upper = set.first + (((i - set.first) / set.steps as u64) | 1) * set.steps as u64;
    let x = i as f64 - upper as f64 + 0.5;
    let m = Wide::from(terms.origin + 2 * u128::from(upper) - 1);
    let square = m * m - terms.fold * terms.fold;
    let (u, v) = (4.0 * (m / square).to_f64(), 4.0 / square.to_f64());

    // The phase's slope is √(m² − F²)/4pq, whose series integrates to the phase's own.
    let slope = square.sqrt().over(4 * terms.pq);
    let quadratic = slope * Wide::from(x) * (Wide::ONE + m / square * Wide::from(x));
    let later = power_series(0.5, u, v, set.degree()).into_iter().zip(1..).skip(2);
    let rest: f64 = later.map(|(c, k)| slope.to_f64() * c * x.powi(k) / f64::from(k)).sum();
    let psi = series.plain_phase(series.x(upper) - 0.5 * series.step) + (quadratic + Wide::from(rest)).to_turns();

    let shape = polynomial(&power_series(-0.25, u, v, set.degree() - 2), x);
    let (rho, inverse_b) = ((m.to_f64() + 2.0 * x) / terms.rough_fold, (terms.fold / square.sqrt()).to_f64());
    let (correction, amplitude) = weber(terms.inverse_height(), rho, inverse_b * shape * shape);
    let cosines = sides.each().iter().map(|&side| (psi + correction + terms.carrier_at(i, side)[0]).cos());
    terms.scale() * amplitude * cosines.sum::<f64>()
}
