//! Gram points: θ(g_n) = nπ.

use crate::windows::theta::theta_slope;
use crate::{Error, Height, Result};
use hardyz_kernels::internal::{in_default_mode, theta_turns};
use hardyz_kernels::{MAX_HEIGHT, Wide};
use std::f64::consts::TAU;

/// Steps of Newton's method in doubles. The slowest index, −1, has converged after six.
const ROUGH_STEPS: usize = 8;
/// They start this far above n + 1/8, which is beyond the minimum of x·(ln x − 1) for every n.
const ROUGH_START: f64 = 4.0;
/// The most steps in wide numbers. Each gains at least as many digits as the slope has, so none but the
/// lowest points take more than three.
const MAX_STEPS: usize = 12;
/// The relative error of θ′ as a double.
const SLOPE_ERROR: f64 = 1e-15;
/// The steps end when the next would be below this, a thousandth of the last place that is shown.
const LEAST_STEP: f64 = 1e-21;

/// ⌊θ(t)/π⌋, for t ≥ g₋₁.
pub(crate) fn index_below(t: Wide) -> i128 {
    theta_turns(t).scaled(1).floor()
}

/// θ(t)/π − n: where a height lies among the Gram points, counted from g_n.
pub(crate) fn place(t: Wide, index: i128) -> f64 {
    (theta_turns(t).scaled(1) - Wide::from(index)).to_f64()
}

/// g_n to about 15 digits: x·(ln x − 1) = n + 1/8 where x = t/2π, by Newton's method.
pub(crate) fn rough(index: i128) -> f64 {
    let target = index as f64 + 0.125;
    TAU * (0..ROUGH_STEPS).fold(target + ROUGH_START, |x, _| (x + target) / libm::log(x))
}

/// g_n, by Newton's method from a start nearby.
fn refine(index: i128, mut t: Wide) -> Wide {
    for _ in 0..MAX_STEPS {
        let size = t.to_f64();
        let step = (theta_turns(t) - Wide::from(index).scaled(-1)) * Wide::from(TAU / theta_slope(size));
        t = t - step;
        // The next step would be this one times the slope's error, or its square times θ″/2θ′. The slope
        // errs by its rounding, and by the term in 1/t⁴ that it lacks.
        let step = step.to_f64().abs();
        if step * (SLOPE_ERROR + (step + (size * size * size).recip()) / size) < LEAST_STEP {
            break;
        }
    }
    t
}

pub(crate) fn exact(index: i128) -> Wide {
    refine(index, Wide::from(rough(index)))
}

fn check(index: i128) -> Result<()> {
    if index < -1 || rough(index) > MAX_HEIGHT {
        return Err(Error::range(format!("Gram points run from index -1 up to t = 1e36 (index 1.27e37), not {index}")));
    }
    Ok(())
}

/// With the decimal places that the error of θ leaves it.
fn height(t: Wide) -> Height {
    let places = match t.to_f64() {
        ..12.0 => 13,
        ..1e3 => 14,
        _ => 18,
    };
    Height::computed(t, places)
}

/// The Gram point g_n, for n ≥ −1. It is good to 18 decimal places from t = 1000 on, and to 13 below.
///
/// ```
/// assert!(hardyz::gram_point(3_945_951_430_271)?.to_string().starts_with("1000000000000.178513219520072"));
/// # Ok::<(), hardyz::Error>(())
/// ```
///
/// # Errors
/// If the index is below −1, or the point beyond 1e36.
pub fn gram_point(index: i128) -> Result<Height> {
    in_default_mode(|| check(index).map(|()| height(exact(index))))
}

/// `count` Gram points from this index on.
///
/// # Errors
/// As for [`gram_point`].
pub fn gram_points(first: i128, count: u64) -> Result<impl Iterator<Item = Height>> {
    let mut guess = in_default_mode(|| -> Result<Wide> {
        check(first)?;
        check(first + i128::from(count.max(1)) - 1)?;
        Ok(Wide::from(rough(first)))
    })?;
    Ok((0..count).map(move |offset| {
        in_default_mode(|| {
            let t = refine(first + i128::from(offset), guess);
            let size = t.to_f64();
            // The next point is π/θ′ further on, with θ′ taken half way there.
            let gap = 0.5 * TAU / theta_slope(size);
            guess = t + Wide::from(0.5 * TAU / theta_slope(size + 0.5 * gap));
            height(t)
        })
    }))
}
