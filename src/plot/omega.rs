//! Ω and what the hybrid saves: against each other, or both against the height.

use super::chart::{Chart, Mark, Picture, Series};
use crate::omega::{Loops, Measurement};
use crate::{Backend, Error, Result, paper};
use hardyz_kernels::internal::in_default_mode;
use std::path::Path;

/// The colour of what is the paper's own.
const GREY: usize = 5;
/// The Ω that the paper measured, in Maple and in Fortran.
const PUBLISHED: [f64; 2] = [1.17, 1.30];
/// The least saving that a sweep draws to scale. At low heights a hybrid's set-up may cost several
/// times the whole RS sum, which would squeeze the savings of interest into a line.
const LEAST_SAVING: f64 = -0.3;

/// Each pair of loops has one colour in every picture.
fn colour(loops: Loops) -> usize {
    Loops::ALL.iter().take_while(|&&other| other != loops).count()
}

/// The fastest backend that was measured.
fn fastest(measurements: &[Measurement]) -> Option<Backend> {
    Backend::ALL.iter().copied().rfind(|&backend| measurements.iter().any(|row| row.backend == backend))
}

/// The paper's Fig. 2, the saving against Ω, with its points and these.
///
/// # Errors
/// If the name does not end in `.svg` or `.png`, or the file cannot be written.
pub fn omega(measurements: &[Measurement], path: &Path) -> Result<()> {
    in_default_mode(|| saving_by_omega(measurements).save(path))
}

fn saving_by_omega(measurements: &[Measurement]) -> Chart {
    // Most points lie near 1, so the axis is logarithmic.
    let (least, most) =
        measurements.iter().fold((0.9f64, 2.0f64), |(low, high), m| (low.min(m.omega), high.max(m.omega)));
    let x = least.log2() - 0.1..most.log2() + 0.1;
    let predicted = |omega: f64| (omega.log2(), 100.0 * (1.0 - paper::cost(omega)));
    let curve = (0..=200).map(|i| predicted((x.start + (x.end - x.start) * f64::from(i) / 200.0).exp2()));
    let mut series = vec![
        Series::new("predicted by (69)", Mark::Line, GREY, curve),
        Series::new("the paper: Ω = 1.17 and 1.30", Mark::Rings, GREY, PUBLISHED.map(predicted)),
    ];
    for row in measurements {
        let mark = match row.backend {
            backend if Some(backend) == fastest(measurements) => Mark::Dots(7),
            Backend::Scalar => Mark::Dots(3),
            Backend::Portable => Mark::Rings,
            _ => Mark::Dots(5),
        };
        let name = format!("{} {}: {:.2}", row.backend, row.loops, row.omega);
        series.push(Series::new(name, mark, colour(row.loops), [(row.omega.log2(), 100.0 * row.measured_saving)]));
    }
    let (title, y_label) = ("What the hybrid saves, measured on this CPU".into(), "time saved (%)".into());
    Chart { title, x_label: "Ω".into(), y_label, x, doubling: true, y_doubling: false, series }
}

/// Ω against the height, and below it the saving, predicted and measured, for each pair of loops.
/// It shows the fastest backend among the measurements, which come from [`Options::sweep`].
///
/// # Errors
/// If there are no measurements, the name does not end in `.svg` or `.png`, or the file cannot be written.
///
/// [`Options::sweep`]: crate::omega::Options::sweep
pub fn omega_sweep(measurements: &[Measurement], path: &Path) -> Result<()> {
    let backend = fastest(measurements).ok_or_else(|| Error::input("there are no measurements to draw"))?;
    let rows: Vec<_> = measurements.iter().filter(|row| row.backend == backend).collect();
    in_default_mode(|| Picture(&sweep_charts(backend, &rows)).save(path))
}

fn sweep_charts(backend: Backend, rows: &[&Measurement]) -> [Chart; 2] {
    let place = |row: &Measurement| row.height.to_f64().log10();
    let (low, high) =
        rows.iter().fold((f64::MAX, f64::MIN), |(low, high), row| (low.min(place(row)), high.max(place(row))));
    let x = low - 0.3..high + 0.3;
    let level = |name: &str, y: f64| Series::new(name, Mark::Line, GREY, [(x.start, y), (x.end, y)]);
    let mut omegas = vec![level("the paper's Ω = 1.30", PUBLISHED[1].log2())];
    let mut savings = vec![level("no saving", 0.0)];
    for &loops in Loops::ALL.iter().filter(|&&loops| rows.iter().any(|row| row.loops == loops)) {
        let series = |name: String, mark: Mark, y: fn(&Measurement) -> Option<f64>| {
            let points = rows.iter().filter(|row| row.loops == loops).filter_map(|row| Some((place(row), y(row)?)));
            Series::new(name, mark, colour(loops), points)
        };
        omegas.push(series(String::new(), Mark::Line, |row| Some(row.omega.log2())));
        omegas.push(series(loops.to_string(), Mark::Dots(5), |row| Some(row.omega.log2())));
        savings.push(series(format!("{loops}, by (69)"), Mark::Line, |row| Some(100.0 * row.predicted_saving)));
        savings.push(series(format!("{loops}, measured"), Mark::Dots(5), |row| {
            (row.measured_saving >= LEAST_SAVING).then_some(100.0 * row.measured_saving)
        }));
        savings.push(series(String::new(), Mark::Rings, |row| {
            (row.measured_saving < LEAST_SAVING).then_some(100.0 * LEAST_SAVING)
        }));
    }
    if rows.iter().any(|row| row.measured_saving < LEAST_SAVING) {
        savings.push(Series::new(format!("a loss of over {:.0}%", -100.0 * LEAST_SAVING), Mark::Rings, GREY, []));
    }
    let chart = |title: String, y_label: &str, y_doubling: bool, series: Vec<Series>| Chart {
        title,
        x_label: "log₁₀ t".into(),
        y_label: y_label.into(),
        x: x.clone(),
        doubling: false,
        y_doubling,
        series,
    };
    [
        chart(format!("The cost of an α term over an RS term, on {backend}"), "Ω", true, omegas),
        chart("What the hybrid saves, with the cut that this Ω gives".into(), "time saved (%)", false, savings),
    ]
}
