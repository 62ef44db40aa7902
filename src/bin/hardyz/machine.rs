//! The commands about this CPU: `cpu`, `validate` and `omega`.

use crate::output::row;
use crate::terminal::say;
use crate::{App, Outcome};
use hardyz::omega::Measurement;
use hardyz::validate::Report;
use hardyz::{Backend, Error, ErrorKind, Height, omega, plot, validate};
use std::path::Path;

/// The CPU's name, where the system tells it.
fn cpu_name() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let name = info.lines().find_map(|line| Some(line.strip_prefix("model name")?.split_once(':')?.1.trim()));
    name.unwrap_or(std::env::consts::ARCH).into()
}

pub fn cpu(app: &mut App) -> Outcome {
    let backends: Vec<_> = Backend::available().map(Backend::name).collect();
    let (chosen, name) = (app.evaluator.kernels().backend().name(), cpu_name());
    let text = |()| format!("cpu: {name}\nbackends: {}\nchosen: {chosen}", backends.join(" "));
    Ok(app.writer.rows([()], text, |()| row![backends: backends, chosen: chosen, cpu: name])?)
}

pub fn validate(app: &mut App, seed: u64, cases: usize, height: Option<Height>) -> Outcome {
    let forced = app.common.forced_backend()?;
    let options =
        height.into_iter().fold(validate::Options::default().seed(seed).cases(cases), validate::Options::height);
    let reports = validate::run(&app.evaluator, &forced.into_iter().fold(options, validate::Options::backend))?;
    let cells = |report: &Report| {
        vec![vec![
            report.backend.to_string(),
            report.kernel.into(),
            report.cases.to_string(),
            format!("{:.1e}", report.worst_error),
            format!("{:.0e}", report.tolerance),
            if report.passed() { "passed" } else { "FAILED" }.into(),
            report.worst_case.clone(),
        ]]
    };
    let fields = |report: &Report| {
        row![
            backend: report.backend.name(),
            kernel: report.kernel,
            cases: report.cases,
            worst_error: report.worst_error,
            tolerance: report.tolerance,
            passed: report.passed(),
            worst_case: report.worst_case,
            seed: seed.to_string(),
        ]
    };
    let headings = ["backend", "kernel", "cases", "worst", "tolerance", "result", "worst case"];
    let note = format!(
        "Errors are relative to the terms' size, and for the paper's loops to their phases' too.\n\
         --seed {seed} --cases {cases} repeats this run."
    );
    app.writer.table(&reports, &headings, cells, fields, &note)?;
    app.flush()?;
    for backend in Backend::ALL.iter().filter(|backend| forced.is_none() && !backend.is_available()) {
        say(format_args!("skipped {backend}: this CPU cannot run it"));
    }
    match reports.iter().filter(|report| !report.passed()).count() {
        0 => Ok(()),
        failed => Err(Error::new(ErrorKind::Doubt, format!("{failed} of {} checks failed", reports.len())).into()),
    }
}

pub fn omega(app: &mut App, height: Height, seconds: f64, sweep: bool, picture: Option<&Path>) -> Outcome {
    picture.map(hardyz::internal::is_png).transpose()?;
    let options = omega::Options::default().height(height).seconds(seconds).sweep(sweep);
    let rows = omega::measure(
        &app.evaluator,
        &app.common.forced_backend()?.into_iter().fold(options, omega::Options::backend),
    )?;
    let cells = |row: &Measurement| {
        vec![vec![
            row.backend.to_string(),
            row.loops.to_string(),
            format!("{:e}", row.height.to_f64()),
            format!("{:.3}", row.rs_ns),
            format!("{:.3}", row.alpha_ns),
            format!("{:.3} [{:.3}, {:.3}]", row.omega, row.omega_interval.0, row.omega_interval.1),
            format!("{:.3}", row.cut),
            format!("{:.1}%", 100.0 * row.predicted_saving),
            format!("{:.1}%", 100.0 * row.measured_saving),
            format!("{:.1}", row.digits),
        ]]
    };
    let fields = |row: &Measurement| {
        row![
            backend: row.backend.name(),
            loops: row.loops.name(),
            height: row.height.to_string(),
            rs_ns: row.rs_ns,
            alpha_ns: row.alpha_ns,
            omega: row.omega,
            omega_low: row.omega_interval.0,
            omega_high: row.omega_interval.1,
            cut: row.cut,
            predicted_saving: row.predicted_saving,
            measured_saving: row.measured_saving,
            digits: row.digits,
        ]
    };
    let headings = [
        "backend",
        "loops",
        "t",
        "RS ns",
        "α ns",
        "Ω [95% interval]",
        "cut pc",
        "predicted saving",
        "measured",
        "digits",
    ];
    let note = format!(
        "{}, one thread. The paper has Ω = 1.30 and a saving of 14.2%.\n\
         Digits are the decimal places that rounding leaves right.\n\
         To use an Ω: hardyz z T --method hybrid --omega Ω",
        cpu_name()
    );
    app.writer.table(&rows, &headings, cells, fields, &note)?;
    app.flush()?;
    let draw = if sweep { plot::omega_sweep } else { plot::omega };
    Ok(picture.map_or(Ok(()), |path| draw(&rows, path))?)
}
