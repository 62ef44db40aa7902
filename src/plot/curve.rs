//! Z over a range, with its zeros and Gram points.

use super::chart::{Chart, Mark, Series, is_png};
use crate::windows::theta::theta_slope;
use crate::zeros::gram;
use crate::{Error, Evaluator, Height, IntoHeight, Result, Wide};
use hardyz_kernels::internal::in_default_mode;
use std::f64::consts::PI;
use std::path::Path;

/// The most zeros that a picture may span, and the most that are marked one by one.
const MAX_ZEROS: f64 = 50_000.0;
const MAX_MARKED: f64 = 300.0;
/// The columns that a long curve is thinned to.
const COLUMNS: usize = 2000;

/// The zeros and the Gram points with `from` ≤ t ≤ `to`, on the side t > 0.
fn marks(evaluator: &Evaluator, from: Wide, to: Wide) -> Result<[Vec<Wide>; 2]> {
    let index = |t: Wide| gram::index_below(t.max(Wide::from(9.7)));
    let (first, count) = (index(from), (index(to) - index(from)).max(0) as u64);
    let zeros = evaluator.zeros_around(Height::computed(from.max(Wide::ZERO), 18), Height::computed(to, 18))?;
    let within = |points: Vec<Height>| points.iter().map(|t| t.to_wide()).filter(|t| (from..=to).contains(t)).collect();
    Ok([zeros.iter().map(|zero| zero.t).collect(), gram::gram_points(first, count + 1)?.collect()].map(within))
}

/// Draws Z from one height to another. Zeros and Gram points are marked if there are up to 300.
///
/// # Errors
/// If the range is narrower than 1e-9 or spans over 50,000 zeros, if the name does not end in
/// `.svg` or `.png`, or if the values cannot be computed or the file written.
pub fn z(evaluator: &Evaluator, from: impl IntoHeight, to: impl IntoHeight, path: &Path) -> Result<()> {
    is_png(path)?;
    in_default_mode(|| z_chart(evaluator, from.into_height()?, to.into_height()?)?.save(path))
}

fn z_chart(evaluator: &Evaluator, from: Height, to: Height) -> Result<Chart> {
    let (start, end) = (from.to_wide(), to.to_wide());
    let (width, size) = ((end - start).to_f64(), from.to_f64().abs().max(to.to_f64().abs()));
    let zeros = width * theta_slope(size.max(20.0)) / PI;
    if width < 1e-9 {
        return Err(Error::input(format!(
            "the range must run upwards and be at least 1e-9 wide, unlike {from} to {to}"
        )));
    } else if zeros > MAX_ZEROS {
        return Err(Error::range(format!(
            "a picture spans at most {MAX_ZEROS} zeros, and this range has about {zeros:.0}"
        )));
    }
    let (mut zero_marks, mut gram_marks) = (Vec::new(), Vec::new());
    for (sign, low, high) in [(Wide::ONE, start, end), (-Wide::ONE, -end, -start)] {
        if zeros <= MAX_MARKED && high > Wide::ZERO {
            let [zeros, grams] = marks(evaluator, low, high)?;
            zero_marks.extend(zeros.iter().map(|&t| t * sign));
            gram_marks.extend(grams.iter().map(|&t| t * sign));
        }
    }
    let count = ((16.0 * zeros) as usize).max(1200);
    let curve = (0..=count).map(|i| start + (end - start) * Wide::from(i as f64 / count as f64));
    let heights: Vec<_> = curve.chain(gram_marks).map(|t| Height::computed(t, 18)).collect();

    // Where the heights have far more digits than the range, the axis shows offsets from a round base.
    let unit = width.log10().ceil() as i32;
    let base = match size > 1e4 * width || size > 1e7 {
        true => {
            let scale = format!("1e{unit}").parse::<Height>()?.to_wide();
            Height::computed(Wide::from((start / scale + Wide::from(1e-9)).floor()) * scale, (-unit).max(0) as u16)
        }
        false => Height::ZERO,
    };
    let offset = |t: Wide| (t - base.to_wide()).to_f64();
    let mut points: Vec<_> =
        heights.iter().zip(evaluator.z_many(&heights)?).map(|(t, value)| (offset(t.to_wide()), value.z)).collect();
    let gram_points = points.split_off(count + 1);
    if points.len() > 4 * COLUMNS {
        let extremes = |column: &[(f64, f64)]| {
            [f64::min, f64::max].map(|pick| (column[0].0, column.iter().map(|p| p.1).fold(column[0].1, pick)))
        };
        points = points.chunks(points.len() / COLUMNS).flat_map(extremes).collect();
    }
    let mut series = vec![Series::new("Z(t)", Mark::Line, 0, points)];
    if zeros <= MAX_MARKED {
        series.push(Series::new("zeros", Mark::Dots(4), 1, zero_marks.iter().map(|&t| (offset(t), 0.0))));
        series.push(Series::new("Gram points", Mark::Rings, 2, gram_points));
    } else {
        series[0].name = "Z(t), with too many zeros to mark".into();
    }
    let x_label = match base.to_string() {
        _ if base == Height::ZERO => "t".into(),
        digits => digits.strip_prefix('-').map_or(format!("t − {digits}"), |digits| format!("t + {digits}")),
    };
    Ok(Chart {
        title: "Hardy's Z".into(),
        x_label,
        y_label: "Z(t)".into(),
        x: offset(start)..offset(end),
        doubling: false,
        y_doubling: false,
        series,
    })
}
