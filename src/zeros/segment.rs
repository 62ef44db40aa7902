//! Finds a run of zeros by index, and confirms them. Each run stands alone.

use super::Zero;
use super::gram;
use super::roots::{self, Root};
use super::turing::{self, Change};
use crate::run::Context;
use crate::windows::samples::Samples;
use crate::windows::theta::{LocalTheta, theta_slope};
use crate::windows::{interval_cost, window_width};
use crate::{Error, Height, Result, Value};
use hardyz_kernels::Wide;
use hardyz_kernels::internal::in_default_mode;
use std::f64::consts::PI;
use std::ops::Range;

/// An ordinate whose error is above this is refined by a single value of Z.
const GOAL: f64 = 1e-9;
/// The decimal places that an ordinate is written with.
const PLACES: u16 = 15;

/// The Gram points to look at beyond each end, which nearly always hold a confirmed one.
fn margin(t: f64) -> i128 {
    8 * turing::blocks_needed(t) as i128 + 16
}

/// The zeros in a segment that starts at this index: at most what one window holds.
pub fn length(first: u128) -> u128 {
    in_default_mode(|| {
        let t = gram::rough(first as i128);
        let window = (window_width(t) * theta_slope(t) / PI) as i128 - 2 * margin(t) - 8;
        // Low down the sum is cheap, and shorter segments share out better among threads.
        window.min((0.5 * t.sqrt()).max(8192.0) as i128).max(256) as u128
    })
}

/// The cost of a segment in ns.
pub fn cost(indices: &Range<u128>) -> f64 {
    let (t, count) = (gram::rough(indices.start as i128), (indices.end - indices.start) as f64);
    interval_cost(t, (count + 2.0 * margin(t) as f64) * PI / theta_slope(t + count)) + 300.0 * count
}

fn ordinate(samples: &Samples, root: &Root) -> Wide {
    samples.origin + Wide::from(root.cell as f64 * samples.step) + Wide::from(root.offset)
}

/// The zero at a root, refined if it has to be.
fn zero(context: Context, samples: &Samples, root: &Root, index: u128) -> Result<Zero> {
    let (mut t, mut error) = (ordinate(samples, root), root.error);
    if error > GOAL {
        // The interpolant's error is all but constant over so short a way, so its slope is good.
        let value = Value::fastest(t, context.within(1.0, 1.0))?;
        let step = -value.z / root.slope;
        let bend = ((samples.at(t + Wide::from(step)).0 - samples.at(t).0) + value.z).abs();
        t = t + Wide::from(step);
        error = 1.3 * (value.error + bend) / root.slope.abs();
    }
    Ok(Zero { index, t: Height::computed(t, PLACES), error: error + 0.1f64.powi(PLACES.into()) })
}

fn in_doubt(from: i128, to: i128, reason: &str) -> Error {
    let [from, to] = [from, to].map(|index| Height::computed(gram::exact(index), 6));
    Error::doubt(format!("the zeros between t = {from} and t = {to} are in doubt: {reason}"))
}

/// The zeros with these indices.
pub fn zeros(context: Context, indices: Range<u128>) -> Result<Vec<Zero>> {
    let wanted = indices.start as i128..indices.end as i128;
    let mut margin = margin(gram::rough(wanted.end));
    for attempt in 0..4 {
        // Below the theorem's range, the count starts from the bottom.
        let first = if wanted.start - margin < 320 { -1 } else { wanted.start - margin };
        let last = wanted.end.max(320) + margin;
        let origin = gram::exact(first);
        let context = if attempt == 0 { context } else { context.within(1.0, 1.0) };
        let samples = Samples::new(context, origin, (gram::exact(last) - origin).to_f64())?;
        let roots = roots::find(&samples);

        let (theta, slope) = (LocalTheta::new(origin.to_f64()), theta_slope(gram::rough(last)));
        let change = |root: &Root| Change {
            place: theta.rise(root.cell as f64 * samples.step + root.offset) / PI,
            margin: 1e-8 + root.error.min(1.0) * slope,
        };
        let changes: Vec<_> = roots.iter().map(change).collect();
        let needed = turing::blocks_needed(gram::rough(last));
        let confirmed =
            turing::confirmed_points(first, (last - first) as usize, samples.value(0) < 0.0, &changes, needed);
        // A confirmed g_n has the zeros up to index n + 1 below it.
        let below = confirmed.iter().rposition(|point| point.index + 1 < wanted.start);
        let above = confirmed.iter().position(|point| point.index + 2 >= wanted.end);
        let Some((below, above)) = below.zip(above) else {
            margin *= 4;
            continue;
        };
        for pair in confirmed[below..=above].windows(2) {
            let between = &roots[pair[0].found..pair[1].found];
            let expected = pair[1].index - pair[0].index;
            if between.len() as i128 != expected {
                let reason = format!("Turing's method counts {expected}, but Z changes sign {} times", between.len());
                return Err(in_doubt(pair[0].index, pair[1].index, &reason));
            } else if between.iter().any(|root| !root.error.is_finite()) {
                return Err(in_doubt(pair[0].index, pair[1].index, "two are too close together to tell apart"));
            }
        }
        let roots = &roots[(wanted.start - confirmed[below].first_zero()) as usize..];
        return indices.zip(roots).map(|(index, root)| zero(context, &samples, root, index)).collect();
    }
    Err(in_doubt((wanted.start - 2).max(-1), wanted.end, "too few Gram blocks nearby obey Rosser's rule"))
}
