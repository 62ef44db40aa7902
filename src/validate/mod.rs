//! Checks every vector loop against the scalar reference.
//!
//! ```
//! use hardyz::{Evaluator, validate};
//!
//! let options = validate::Options::default().cases(3).height("1e6".parse()?);
//! let reports = validate::run(&Evaluator::new()?, &options)?;
//! assert!(reports.iter().all(|report| report.passed()));
//! # Ok::<(), hardyz::Error>(())
//! ```

mod cases;

use self::cases::{Case, Loop, Outcome};
use crate::{Backend, Error, Evaluator, Height, Kernels, Result, RsTerms};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// The most that a term may err, over its amplitude. A sum is measured against the root of the
/// sum of its squared amplitudes.
const TOLERANCE: f64 = 2e-13;
const MAX_CASES: usize = 100_000;

/// What to check.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Options {
    seed: u64,
    cases: usize,
    height: Option<Height>,
    backend: Option<Backend>,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 1, cases: 200, height: None, backend: None }
    }
}

impl Options {
    /// The seed of the random cases. The default is 1.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The random cases for each loop, besides the seams: 200 by default, and 100,000 at most.
    pub fn cases(self, cases: usize) -> Self {
        Self { cases, ..self }
    }

    /// Only this height, from 1000 up, and only the loops that run there.
    pub fn height(self, height: Height) -> Self {
        Self { height: Some(height), ..self }
    }

    /// Only this backend.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }
}

/// How one loop of one backend did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The backend.
    pub backend: Backend,
    /// The loop.
    pub kernel: &'static str,
    /// The runs of terms that were tried.
    pub cases: usize,
    /// The worst error of a single term or a sum, relative to its size.
    pub worst_error: f64,
    /// The input that gave it.
    pub worst_case: String,
    /// The most that is allowed.
    pub tolerance: f64,
}

impl Report {
    /// Whether the worst error is within the tolerance.
    pub fn passed(&self) -> bool {
        self.worst_error <= self.tolerance
    }
}

/// Checks each loop of each vector backend that this CPU runs. The evaluator gives the threads
/// and the progress callback.
///
/// # Errors
/// If an option is beyond its limit, or the call is cancelled. A loop that fails is no error: see
/// [`Report::passed`].
pub fn run(evaluator: &Evaluator, options: &Options) -> Result<Vec<Report>> {
    check(evaluator, options, &Case::run)
}

/// The worst relative error, and the place of its term, or none for the sum.
fn worst(outcome: &Outcome, reference: &Outcome, scales: &Outcome) -> (f64, Option<usize>) {
    // `min` turns a NaN into the greatest error.
    let error = |value: f64, right: f64, scale: f64| ((value - right).abs() / scale).min(f64::MAX);
    let terms =
        (0..reference.terms.len()).map(|i| (error(outcome.terms[i], reference.terms[i], scales.terms[i]), Some(i)));
    terms.fold((error(outcome.sum, reference.sum, scales.sum), None), |a, b| if b.0 > a.0 { b } else { a })
}

fn check(
    evaluator: &Evaluator,
    options: &Options,
    subject: &(dyn Fn(&Case, Kernels) -> Result<Outcome> + Sync),
) -> Result<Vec<Report>> {
    if options.cases > MAX_CASES {
        return Err(Error::range(format!("at most {MAX_CASES} cases can be asked for, not {}", options.cases)));
    } else if options.backend == Some(Backend::Scalar) {
        return Err(Error::input("the scalar backend is the reference; choose another to check against it"));
    }
    options.height.map(RsTerms::new).transpose()?;
    let vectors = Backend::available().filter(|&backend| backend != Backend::Scalar);
    let backends = options.backend.map_or_else(|| vectors.collect(), |backend| vec![backend]);
    let kernels = backends.into_iter().map(Kernels::new).collect::<std::result::Result<Vec<_>, _>>()?;
    let (scalar, watch) = (Kernels::new(Backend::Scalar)?, evaluator.watch());
    let mut random = Xoshiro256PlusPlus::seed_from_u64(options.seed);
    let mut reports = Vec::new();
    for (place, kind) in Loop::ALL.into_iter().enumerate() {
        let cases = Case::all(kind, options.height, options.cases, &mut random);
        let share = |place: usize| place as f64 / Loop::ALL.len() as f64;
        let context = evaluator.context(&watch).part(share(place), share(place + 1));
        let errors = context.map(cases.len(), 1e9, |i| {
            let (reference, scales) = (cases[i].run(scalar)?, cases[i].scales());
            let error = |&kernels: &Kernels| Ok(worst(&subject(&cases[i], kernels)?, &reference, &scales));
            kernels.iter().map(error).collect::<Result<Vec<_>>>()
        })?;
        for (column, kernels) in kernels.iter().enumerate() {
            let found = errors.iter().map(|row| row[column]).zip(&cases).max_by(|a, b| a.0.0.total_cmp(&b.0.0));
            reports.extend(found.map(|((worst_error, term), case)| Report {
                backend: kernels.backend(),
                kernel: kind.name(),
                cases: cases.len(),
                worst_error,
                worst_case: format!("{case}, {}", term.map_or("the sum".into(), |i| format!("term {i}"))),
                tolerance: TOLERANCE,
            }));
        }
    }
    reports.sort_by_key(|report| Backend::ALL.iter().position(|&backend| backend == report.backend));
    Ok(reports)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The loops that fail when a fault is planted in one loop of the portable backend.
    fn failures(kind: Loop, fault: fn(&mut Outcome)) -> Vec<(Backend, &'static str)> {
        let faulty = move |case: &Case, kernels: Kernels| {
            let mut outcome = case.run(kernels)?;
            if case.kind == kind && kernels.backend() == Backend::Portable {
                fault(&mut outcome);
            }
            Ok(outcome)
        };
        let options = Options::default().cases(2).height(Height::from(10_000_000_000));
        let reports = check(&Evaluator::new().unwrap(), &options, &faulty).unwrap();
        reports.iter().filter(|report| !report.passed()).map(|report| (report.backend, report.kernel)).collect()
    }

    #[test]
    fn catches_two_faults_that_cancel_in_the_sum() {
        let found = failures(Loop::RsTable, |outcome| {
            if let [first, second, ..] = &mut outcome.terms[..] {
                (*first, *second) = (*first + 1e-13, *second - 1e-13);
            }
        });
        assert_eq!(found, [(Backend::Portable, "rs-table")]);
    }

    #[test]
    fn catches_a_sum_that_drops_the_term_after_a_whole_vector() {
        let found = failures(Loop::AlphaTerm, |outcome| {
            if outcome.terms.len() == 9 {
                outcome.sum -= outcome.terms[8];
            }
        });
        assert_eq!(found, [(Backend::Portable, "alpha-term")]);
    }

    #[test]
    fn catches_a_nan() {
        assert_eq!(failures(Loop::Seam, |outcome| outcome.terms[3] = f64::NAN), [(Backend::Portable, "seam")]);
    }
}
