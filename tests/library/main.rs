//! The library, through its public interface.

mod file_forms;
mod files;
mod heights;
mod hosts;
mod jobs;
mod many;
mod omega;
mod paper;
#[cfg(feature = "plot")]
mod plots;
mod values;
mod window_files;
mod windows;
mod zeros;

use hardyz::{Backend, Evaluator, Height, Method};

/// The rows of one kind in the file of reference values, without that kind.
fn reference(kind: &str) -> Vec<Vec<&'static str>> {
    let rows = include_str!("../data/reference.tsv").lines().map(|row| row.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> = rows.filter(|row| row[0] == kind).map(|row| row[1..].to_vec()).collect();
    assert!(rows.len() > 5, "no rows of {kind}");
    rows
}

fn height(text: &str) -> Height {
    text.parse().unwrap()
}

fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

fn distance(a: Height, b: Height) -> f64 {
    (a.to_wide() - b.to_wide()).to_f64().abs()
}

fn evaluator() -> Evaluator {
    Evaluator::new().unwrap()
}

fn using(method: Method, backend: Backend) -> Evaluator {
    Evaluator::builder().method(method).backend(backend).build().unwrap()
}

fn on_threads(threads: usize) -> Evaluator {
    Evaluator::builder().threads(threads).build().unwrap()
}

/// Whether a decimal is the true value, correctly rounded to the places that it has.
fn is_rounded(shown: &str, truth: &str) -> bool {
    let places = shown.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    distance(height(shown), height(truth)) <= 0.5 * 0.1f64.powi(places as i32)
}
