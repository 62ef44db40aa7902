//! Gram points: θ(g_n) = nπ.

use crate::windows::theta::theta_slope;
use crate::{Error, Height, Result};
use hardyz_kernels::internal::{in_default_mode, theta_turns};
use hardyz_kernels::{MAX_HEIGHT, Wide};
use std::f64::consts::TAU;

/// ⌊θ(t)/π⌋, for t ≥ g₋₁.
pub(crate) fn index_below(t: Wide) -> i128 {
    theta_turns(t).scaled(1).floor()
}

/// g_n to about 15 digits: x·(ln x − 1) = n + 1/8 where x = t/2π, by Newton's method.
pub(crate) fn rough(index: i128) -> f64 {
    let target = index as f64 + 0.125;
    TAU * (0..8).fold(target + 4.0, |x, _| (x + target) / libm::log(x))
}

/// g_n, by Newton's method from a start nearby.
fn refine(index: i128, mut t: Wide) -> Wide {
    for _ in 0..12 {
        let size = t.to_f64();
        let step = (theta_turns(t) - Wide::from(index).scaled(-1)) * Wide::from(TAU / theta_slope(size));
        t = t - step;
        // The next step would be this one times the slope's error, or its square times θ″/2θ′.
        let step = step.to_f64().abs();
        if step * (1e-15 + (step + size.powi(-3)) / size) < 1e-21 {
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
            let gap = 0.5 * TAU / theta_slope(size);
            guess = t + Wide::from(0.5 * TAU / theta_slope(size + 0.5 * gap));
            height(t)
        })
    }))
}
