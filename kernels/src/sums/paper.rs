//! Sums by the paper's own algorithm. Each has just one loop, so it needs no list.

use crate::arithmetic::elementary::cbrt;
use crate::arithmetic::in_default_mode;
use crate::dispatch::Kernels;
use crate::error::Error;
use crate::loops::paper::setup;
use crate::reference;
use crate::terms::{MAX_PAPER_HEIGHT, MIN_HEIGHT, Output, part_of};
use std::f64::consts::PI;
use std::ops::Range;

/// The greatest n or α. With the greatest height, it keeps a phase within the cosine's 2^49 turns.
const LAST_INDEX: u64 = 1 << 40;
const _: () = assert!(MAX_PAPER_HEIGHT / (2.0 * PI) * 0.7 * LAST_INDEX.ilog2() as f64 <= (1u64 << 49) as f64);

/// The paper's own algorithm (§3.2): a term at a time in plain doubles, each with its logarithm, its
/// cosine and its roots.
///
/// These are the loops whose ratio of costs is the paper's Ω. A phase errs by about 1e-16·t·ln t
/// radians, which leaves a sum some nine decimals at t = 1e6, three or four at 1e11 and none beyond 1e14.
/// [`RsTerms`](crate::RsTerms) and [`AlphaTerms`](crate::AlphaTerms) keep their digits at every height.
///
/// ```
/// use hardyz_kernels::Kernels;
///
/// // The hybrid (70) at t = 1e8. Its own error is up to (64π/t)^¼ = 0.04.
/// let (kernels, t) = (Kernels::best(), 1e8);
/// let root = (t / std::f64::consts::PI).sqrt();
/// let (last_n, last_alpha) = ((root / 2.0) as u64, (3.0 * root) as u64);
/// let z = kernels.paper_rs_sum(t, 1..last_n + 1)? + kernels.paper_alpha_sum(t, 0..last_alpha + 1)?;
/// assert!((z - 3.6454).abs() < 0.04);
/// # Ok::<(), hardyz_kernels::Error>(())
/// ```
impl Kernels {
    /// The sum of 2·cos(θ − t·ln n)/√n for n in the range, with θ = (t/2)·ln(t/2π) − t/2 − π/8 as in (63).
    ///
    /// # Errors
    /// If t is outside [`MIN_HEIGHT`] to [`MAX_PAPER_HEIGHT`], or the range runs backwards, starts at 0
    /// or passes 2^40.
    pub fn paper_rs_sum(self, t: f64, range: Range<u64>) -> Result<f64, Error> {
        in_default_mode(|| self.paper_rs(t, range, None))
    }

    /// Fills `terms` with those terms, from n = `first` on.
    ///
    /// # Errors
    /// As for [`paper_rs_sum`](Self::paper_rs_sum).
    pub fn paper_rs_terms(self, t: f64, first: u64, terms: &mut [f64]) -> Result<(), Error> {
        in_default_mode(|| self.paper_rs(t, first..first.saturating_add(terms.len() as u64), Some(terms)).map(drop))
    }

    /// The sum of the terms (72) with an odd α in the range.
    ///
    /// Those up to α = a + t^(-1/6) count as 0, since the paper gives them its transition term instead.
    /// Far beyond a, the rounding of a phase grows like (α/a)².
    ///
    /// # Errors
    /// If t is outside [`MIN_HEIGHT`] to [`MAX_PAPER_HEIGHT`], or the range runs backwards or passes 2^40.
    pub fn paper_alpha_sum(self, t: f64, range: Range<u64>) -> Result<f64, Error> {
        in_default_mode(|| self.paper_alpha(t, range, None))
    }

    /// Fills `terms` with those terms, for α = `first`, `first` + 2, and so on.
    ///
    /// # Errors
    /// As for [`paper_alpha_sum`](Self::paper_alpha_sum), or if `first` is even.
    pub fn paper_alpha_terms(self, t: f64, first: u64, terms: &mut [f64]) -> Result<(), Error> {
        if first.is_multiple_of(2) {
            return Err(Error::Range("the first α must be odd"));
        }
        terms.fill(0.0);
        let range = first..first.saturating_add(2 * terms.len() as u64);
        in_default_mode(|| self.paper_alpha(t, range, Some(terms)).map(drop))
    }

    fn paper_rs(self, t: f64, range: Range<u64>, output: Output) -> Result<f64, Error> {
        check(t, &range)?;
        if range.start == 0 {
            return Err(Error::Range("n must be at least 1"));
        }
        Ok(match self.vectors {
            Some(vectors) => vectors.paper_rs(&setup::rs(t, range.start, (range.end - range.start) as usize), output),
            None => plainly(reference::paper::rs(t, range), output),
        })
    }

    fn paper_alpha(self, t: f64, range: Range<u64>, mut output: Output) -> Result<f64, Error> {
        check(t, &range)?;
        // Term k has α = 2k + 1.
        let (start, end) = (range.start / 2, range.end / 2);
        let transition_end = (8.0 * t / PI).sqrt() + cbrt(t).sqrt().recip();
        let first = (transition_end as u64).div_ceil(2).clamp(start, end);
        let output = part_of(&mut output, first - start, end - first);
        Ok(match self.vectors {
            Some(vectors) => vectors.paper_alpha(&setup::alpha(t, 2 * first + 1, (end - first) as usize), output),
            None => plainly(reference::paper::alpha(t, (first..end).map(|k| 2 * k + 1)), output),
        })
    }
}

fn check(t: f64, range: &Range<u64>) -> Result<(), Error> {
    if !(MIN_HEIGHT..=MAX_PAPER_HEIGHT).contains(&t) {
        return Err(Error::PaperHeight(t));
    } else if range.start > range.end || range.end > LAST_INDEX {
        return Err(Error::Range("the paper's loops run upwards, to at most 2^40"));
    }
    Ok(())
}

/// Writes terms to the output, or adds them with no compensation, as the paper does. The scalar
/// backend's Ω is timed through this.
fn plainly(terms: impl Iterator<Item = f64>, output: Output) -> f64 {
    let Some(output) = output else {
        return terms.fold(0.0, |sum, term| sum + term);
    };
    output.iter_mut().zip(terms).for_each(|(place, term)| *place = term);
    0.0
}
