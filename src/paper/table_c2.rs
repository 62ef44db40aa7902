//! Table CII: the Riemann–Siegel integral (A1), by quadrature and by its expansion (C11).

use crate::{Theta, Wide};
use hardyz_kernels::internal::in_default_mode;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

const PUBLISHED: [(f64, [f64; 2], [f64; 2], f64); 5] = [
    (10.0, [-6.138923e3, -8.223933e4], [-6.058749e3, -8.115024e4], 1.32e-2),
    (20.0, [8.148139e10, 3.291390e10], [8.098092e10, 3.271175e10], 6.14e-3),
    (30.0, [1.456097e17, -3.009586e16], [1.450347e17, -2.997701e16], 3.95e-3),
    (40.0, [-2.518034e23, -1.917761e23], [-2.510735e23, -1.912200e23], 2.90e-3),
    (50.0, [7.552e29, 1.865e29], [7.533717e29, 1.860975e29], 2.41e-3),
];

/// The columns of Table CII. Complex numbers are real and imaginary parts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TableC2Figures {
    /// The integral, by quadrature.
    pub integral: [f64; 2],
    /// (C11).
    pub expansion: [f64; 2],
    /// The modulus of the expansion's relative error.
    pub relative_error: f64,
}

/// A row of Table CII.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TableC2Row {
    /// The height.
    pub t: f64,
    /// Our figures.
    pub ours: TableC2Figures,
    /// The paper's.
    pub published: TableC2Figures,
}

/// The path moves right, past some poles, to run near the saddle i·√(t/2π). Then nothing cancels.
fn integral(t: f64) -> Complex64 {
    const STEP: f64 = 1.0 / 32.0;
    let (poles, exponent) = ((t / TAU).sqrt() as u32, Complex64::new(-0.5, -t));
    let direction = Complex64::cis(-FRAC_PI_4);
    let integrand = |k: i32| {
        let z = f64::from(poles) + 0.5 + direction * (f64::from(k) * STEP);
        (exponent * z.ln() - Complex64::I * PI * z * z).exp() / (2.0 * Complex64::I * (PI * z).sin())
    };
    let residues: Complex64 = (1..=poles).map(|n| Complex64::from(f64::from(n)).powc(exponent)).sum();
    (-384..=256).map(integrand).sum::<Complex64>() * direction * STEP + residues
}

fn expansion(t: f64) -> Complex64 {
    let x = (FRAC_PI_2 * t).sqrt();
    let (s1, c1, s2, c2) = (x.sinh(), x.cosh(), (2.0 * x).sinh(), (2.0 * x).cosh());
    let braces = 2.0 * s1 * (s2 / c2) * (24.0 / (c2 * c2) - 7.0) + c1 * (1.0 + 12.0 * (s2 * s2 - 1.0) / (c2 * c2));
    let brackets = (FRAC_PI_2 / t).powf(0.25) * s1 / c2 - PI.powf(1.75) / (48.0 * (2.0 * t).powf(0.75)) * braces / c2;
    let size = (FRAC_PI_2 * t).exp() / (1.0 + (-TAU * t).exp()) * brackets;
    Complex64::I * Complex64::from_polar(size, -Theta::at(Wide::from(t)).reduced())
}

/// Every row of Table CII.
pub fn table_c2() -> Vec<TableC2Row> {
    let row = |&(t, published_integral, published_expansion, relative_error): &(f64, _, _, _)| {
        let (integral, expansion) = (integral(t), expansion(t));
        let ours = TableC2Figures {
            integral: [integral.re, integral.im],
            expansion: [expansion.re, expansion.im],
            relative_error: (expansion / integral - 1.0).norm(),
        };
        let published = TableC2Figures { integral: published_integral, expansion: published_expansion, relative_error };
        TableC2Row { t, ours, published }
    };
    in_default_mode(|| PUBLISHED.iter().map(row).collect())
}
