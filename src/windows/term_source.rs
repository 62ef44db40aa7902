//! RS terms as envelopes: the terms of a bin are fixed, over the window, by a few moments.

use super::spectrum::{Layout, TOLERANCE};
use crate::run::Adder;
use crate::{Kernels, Result};
use hardyz_kernels::internal::Turns;
use hardyz_kernels::{RsTerms, Wide};
use num_complex::Complex64;
use std::ops::Range;
use wide::f64x4;

const MAX_MOMENTS: usize = 24;
/// Terms whose moments are taken together.
const GROUP: usize = 16;

pub struct TermSource<'a> {
    layout: &'a Layout,
    terms: &'a RsTerms,
    moments: usize,
    /// (−i·node)^k/k!, for each node and each moment k.
    taylor: Vec<Complex64>,
}

impl<'a> TermSource<'a> {
    /// The cost of a term in ns.
    pub const COST: f64 = 6.0;

    pub fn new(layout: &'a Layout, terms: &'a RsTerms) -> Self {
        let reach = 0.5 * layout.rough_spacing * layout.half_width;
        let (mut moments, mut error) = (1, reach);
        while error > TOLERANCE && moments < MAX_MOMENTS {
            moments += 1;
            error *= reach / moments as f64;
        }
        let row = |&node: &f64| {
            let next = move |power: &mut Complex64, k| {
                Some(std::mem::replace(power, *power * Complex64::new(0.0, -node / k as f64)))
            };
            (1..=moments).scan(Complex64::ONE, next)
        };
        Self { layout, terms, moments, taylor: layout.nodes.places.iter().flat_map(row).collect() }
    }

    /// Adds the envelopes of a range of terms, each times its weight, if weights are given.
    pub fn add(&self, kernels: Kernels, range: Range<u64>, weights: Option<&[f64]>, total: &mut Adder) -> Result<()> {
        let count = (range.end - range.start) as usize;
        let mut parts = [vec![0.0; count], vec![0.0; count]];
        for (part, shift) in parts.iter_mut().zip([Turns(0), -Turns::QUARTER]) {
            self.terms.shifted(shift).fill(kernels, range.start, part)?;
            part.iter_mut().zip(weights.unwrap_or(&[])).for_each(|(term, weight)| *term *= weight);
        }
        let mut n = range.start;
        while n < range.end {
            let log = Wide::from(n).ln();
            let bin = self.layout.bin(log.to_f64());
            let offset = self.layout.offset(log, bin);
            // To the end of the bin, but no further than a short series for the logarithm serves.
            let room = (0.5 * self.layout.rough_spacing - offset / self.layout.half_width).min(1.0 / 512.0);
            let length = ((room * n as f64) as u64 + 1).min(range.end - n) as usize;
            let first = (n - range.start) as usize;
            let moments = self.moments(offset, n as f64, parts.each_ref().map(|part| &part[first..first + length]));
            let value = |row: &[Complex64]| row.iter().zip(&moments).map(|(a, b)| a * b).sum::<Complex64>();
            self.layout.add(bin, self.taylor.chunks_exact(self.moments).map(value), total)?;
            n += length as u64;
        }
        Ok(())
    }

    /// Σ term·offset^k, for terms from `n` on, the first of which has this offset.
    fn moments(&self, offset: f64, n: f64, [re, im]: [&[f64]; 2]) -> [Complex64; MAX_MOMENTS] {
        let mut sums = [[f64x4::ZERO; 2]; MAX_MOMENTS];
        let inverse = n.recip();
        for (group, (re, im)) in re.chunks(GROUP).zip(im.chunks(GROUP)).enumerate() {
            let [mut re, mut im] = [re, im].map(|part| {
                let lanes = <[f64; GROUP]>::try_from(part)
                    .unwrap_or_else(|_| std::array::from_fn(|i| part.get(i).copied().unwrap_or(0.0)));
                wide::bytemuck::cast::<_, [f64x4; GROUP / 4]>(lanes)
            });
            let offsets: [f64x4; GROUP / 4] = std::array::from_fn(|i| {
                let x = (f64x4::from_array([0.0, 1.0, 2.0, 3.0]) + (group * GROUP + 4 * i) as f64) * inverse;
                let log = x + x * x * (x * (1.0 / 3.0 + x * (x * (0.2 - x * (1.0 / 6.0)) - 0.25)) - 0.5);
                log * self.layout.half_width + offset
            });
            for sums in &mut sums[..self.moments] {
                for (sum, part) in sums.iter_mut().zip([&mut re, &mut im]) {
                    *sum += (part[0] + part[1]) + (part[2] + part[3]);
                    part.iter_mut().zip(offsets).for_each(|(terms, offsets)| *terms *= offsets);
                }
            }
        }
        sums.map(|[re, im]| Complex64::new(re.reduce_add(), im.reduce_add()))
    }
}
