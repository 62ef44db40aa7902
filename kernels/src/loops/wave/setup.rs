//! A product's coefficients for the wave loop, and the terms that they are accurate for.

use super::{Coefficients, MAX_DEGREE, Powers, SHAPES, Shape, WaveRun, table};
use crate::arithmetic::elementary::power;
use crate::loops::Vectors;
use crate::loops::cosine::SQUARE_SCALE;
use crate::simd::MAX_LANES;
use crate::terms::Product;
use std::f64::consts::PI;
use std::ops::Range;

/// Runs start at multiples of this, so that they are whole packs on every backend. It is also the least
/// i, since nearer the fold the series in g/i would need more than [`MAX_DEGREE`] terms.
const GRANULE: u64 = MAX_LANES as u64;
/// The least range that is worth the set-up. It also keeps ε at the first terms so small that Weber's
/// corrections may take ρ to be 1.
const LEAST_END: u64 = 256;
/// The greatest ε. The first terms that are left out, ε³/384 of the phase and 5ε²/128 of the amplitude,
/// are then below 3e-15 turn and 2e-15.
const GREATEST_EPSILON: f64 = 2e-7;
/// The least c, from which Weber's second correction to the phase is below 1e-15 turn. Every valid set of
/// arcs has 29 or more.
const LEAST_LEADING: f64 = 20.0;
/// The greatest |g|. It is ½ at a window's centre, and the fold moves a little over the window.
const GREATEST_SHIFT: f64 = 0.51;
/// The most turns that a part of the phase may reach, if it is held in one double. Its few roundings
/// then come to 2e-15 turn at most.
const FLOATING_TURNS: f64 = 3.0;
/// The same for the term in g², which falls as i grows, and so is this large only at a few terms. The
/// per-term loop takes the terms before them, at three times the cost.
const NEAR_TURNS: f64 = 8.0;
/// The most turns that cutting the series short may cost a term. It is the other loops' tolerance.
const TOLERANCE: f64 = 4e-15;
/// The degree is chosen again each time i has grown by this factor. A run costs as much as a dozen terms.
const RUN_GROWTH: u64 = 3;

/// The coefficients of the binomial series of a power.
const fn binomials(exponent: f64) -> [f64; MAX_DEGREE + 4] {
    let (mut series, mut k) = ([1.0; MAX_DEGREE + 4], 1);
    while k < series.len() {
        series[k] = series[k - 1] * (exponent + 1.0 - k as f64) / k as f64;
        k += 1;
    }
    series
}

/// The binomial series of the phase's leading power, and of the amplitude's.
const LEADING: [f64; MAX_DEGREE + 4] = binomials(1.5);
const AMPLITUDE: [f64; MAX_DEGREE + 4] = binomials(-0.25);

impl<const RISING: usize> Powers<RISING> {
    const ZERO: Self = Self { rising: [0.0; RISING], falling: [0.0; MAX_DEGREE] };

    /// Adds size·i^top·(1 + g/i)^exponent, given that binomial series and the powers of g.
    #[inline(always)]
    fn add(&mut self, size: f64, top: isize, binomials: &[f64], powers: &[f64]) {
        for k in 0..(top + MAX_DEGREE as isize + 1) as usize {
            let term = size * (binomials[k] * powers[k]);
            match top - k as isize {
                order @ 0.. => self.rising[order as usize] += term,
                order => self.falling[order.unsigned_abs() - 1] += term,
            }
        }
    }
}

/// c = √F/3pq, the phase in turns at one term from the fold.
fn leading(product: &Product) -> f64 {
    product.rough_fold.sqrt() / (3 * product.pq) as f64
}

/// The terms that the wave loop is accurate for. Both ends are multiples of [`GRANULE`].
pub fn reach(product: &Product) -> Range<u64> {
    let (c, g) = (leading(product), 0.5 * product.rough_gap);
    if c < LEAST_LEADING || g.abs() > GREATEST_SHIFT || !product.exact {
        return 0..0;
    }
    // The start keeps the term in g² small. The end does the same for the term in ε, and for what the
    // line's leading bits leave. Those two both go as i^(5/2).
    let start = power(LEADING[2] * c * g * g / NEAR_TURNS, 2) as u64;
    let growth = c * (3.0 / 20.0 * 2.0 / product.rough_fold).max(f64::EPSILON);
    let mut end = table::END.min(product.count_below(GREATEST_EPSILON));
    // Steps of an eighth find the end without a fifth root, and to stop that much early costs little.
    while growth * power(end as f64, 2) * (end as f64).sqrt() > FLOATING_TURNS {
        end = end * 7 / 8;
    }
    let range = start.clamp(GRANULE, table::END).next_multiple_of(GRANULE)..end - end % GRANULE;
    if range.is_empty() || end < LEAST_END { 0..0 } else { range }
}

/// The series of one product, for the terms within its [`reach`].
pub struct WaveSeries {
    coefficients: Coefficients,
    /// c and |g|.
    leading: f64,
    shift: f64,
    /// Whether the lean shapes are accurate.
    is_lean: bool,
}

impl WaveSeries {
    /// `end` is that of the product's reach.
    pub fn new(product: &Product, end: u64) -> Self {
        let wide_leading = product.fold.sqrt().over(3 * product.pq);
        let line =
            [wide_leading * (product.gap.scaled(-1) + product.gap.scaled(-2)), wide_leading].map(|q| q.to_pair());
        // ε is `unit` times x.
        let (c, g, unit) = (line[1].0, 0.5 * product.rough_gap, 2.0 / product.rough_fold);
        let mut powers = [1.0; MAX_DEGREE + 4];
        (1..powers.len()).for_each(|k| powers[k] = powers[k / 2] * powers[(k - 1) / 2] * g);

        let mut coefficients = Coefficients { exact: [0.0; 2], phase: Powers::ZERO, amplitude: Powers::ZERO };
        let Coefficients { exact, phase, amplitude } = &mut coefficients;
        // Adding this rounds to a grid on which the line stays exact.
        let coarse = 2.0 * c * end as f64;
        for (k, (high, low)) in line.into_iter().enumerate() {
            exact[k] = (high + coarse) - coarse;
            phase.rising[k] = (high - exact[k]) + low;
        }
        phase.add(c * unit * unit * (-3.0 / 224.0), 3, &const { binomials(3.5) }, &powers);
        phase.add(c * unit * (3.0 / 20.0), 2, &const { binomials(2.5) }, &powers);
        phase.add(-5.0 / (288.0 * PI * PI) / c, -2, &const { binomials(-1.5) }, &powers);
        phase.add(c, -1, &LEADING[2..], &powers[2..]);

        let size = 2.0 * SQUARE_SCALE / product.rough_fold.sqrt().sqrt();
        amplitude.add(size * unit * -0.125, 1, &const { binomials(0.75) }, &powers);
        amplitude.add(size * (-5.0 / (576.0 * PI * PI)) / (c * c), -3, &const { binomials(-3.25) }, &powers);
        amplitude.add(size, 0, &AMPLITUDE, &powers);
        // What a lean shape loses, in turns: a₁ over half a page, and h₃ at the end.
        let lost = unit * 0.125 * (table::PAGE / 2) as f64 / (2.0 * PI)
            + phase.rising[3].abs() * power(end as f64, 3) * (end as f64).sqrt();
        Self { coefficients, leading: c, shift: g.abs(), is_lean: lost <= 0.5 * TOLERANCE }
    }

    /// The first of [`SHAPES`] that is enough from this i on.
    fn shape(&self, i: u64) -> usize {
        // With a smaller g, the first term that is left out would be one of Weber's.
        const LEAST_SHIFT: f64 = 0.125;
        let (i, shift) = (i as f64, self.shift.max(LEAST_SHIFT));
        let is_enough = |&Shape { degree, lean }: &Shape| {
            let phase = LEADING[degree + 2].abs() * self.leading * shift * i.sqrt();
            (self.is_lean || !lean)
                && (phase + AMPLITUDE[degree + 1].abs() / (2.0 * PI)) * power(shift / i, degree + 1) <= TOLERANCE
        };
        SHAPES[..SHAPES.len() - 1].iter().take_while(|shape| !is_enough(shape)).count()
    }

    /// Fills in the terms of a range, which lies within one page. The output starts where that page does.
    ///
    /// Runs are counted from `first`, the first term of the page that is within reach. So a term's shape
    /// does not depend on the range that it is asked for in.
    pub fn fill(&self, vectors: Vectors, mut first: u64, range: Range<u64>, [phases, amplitudes]: [&mut [f64]; 2]) {
        while first < range.end {
            let (start, end) = (first.max(range.start - range.start % GRANULE), range.end.min(RUN_GROWTH * first));
            if start < end {
                let (count, place) = ((end - start) as usize, start as usize % table::PAGE);
                let run =
                    WaveRun { coefficients: &self.coefficients, first: start, count, columns: table::columns(start) };
                vectors.wave(self.shape(first), &run, [&mut phases[place..], &mut amplitudes[place..]]);
            }
            first = end;
        }
    }
}
