//! Faults planted in the portable backend must be caught, and laid on the loop that has them.

use super::*;

/// The rows that fail at a height, when `fault` alters what one loop gave. It gets that loop's terms,
/// and the sum of the whole case.
fn failures(height: &str, kernel: &str, fault: fn(&mut [f64], &mut f64)) -> Vec<&'static str> {
    let faulty = |case: &Case, kernels: Kernels| {
        let mut outcome = case.subject.run(kernels, case.range.clone())?;
        for (range, _) in case.subject.loops(kernels, case.range.clone()).iter().filter(|(_, name)| *name == kernel) {
            let places = (range.start - case.range.start) as usize..(range.end - case.range.start) as usize;
            fault(&mut outcome.terms[places], &mut outcome.sum);
        }
        Ok(outcome)
    };
    let options = Options::default().cases(2).height(height.parse().unwrap()).backend(Backend::Portable);
    let reports = check(&Evaluator::new().unwrap(), &options, &faulty).unwrap();
    reports.iter().filter(|report| !report.passed()).map(|report| report.kernel).collect()
}

#[test]
fn catches_two_faults_that_cancel_in_the_sum() {
    let fault = |terms: &mut [f64], _: &mut f64| {
        if let [first, second, ..] = terms {
            (*first, *second) = (*first + 1e-13, *second - 1e-13);
        }
    };
    assert_eq!(failures("1e6", "rs-table", fault), ["rs-table"]);
}

#[test]
fn catches_a_sum_that_drops_the_term_after_a_whole_vector() {
    let found = failures("1e8", "alpha-term", |terms, sum| *sum -= if terms.len() == 9 { terms[8] } else { 0.0 });
    assert!(found == ["alpha-term"] || found == ["alpha-term", BOUNDARY], "{found:?}");
}

#[test]
fn catches_a_nan() {
    assert_eq!(failures("1e10", "seam", |terms, _| terms[3] = f64::NAN), ["seam"]);
}

#[test]
fn a_fault_in_scalar_code_counts_for_no_vector_loop() {
    let fault = |terms: &mut [f64], sum: &mut f64| (terms[0], *sum) = (terms[0] + 1e-9, *sum + 1e-9);
    let mut found = failures("1e4", subject::FALLBACK, fault);
    found.sort_unstable();
    assert_eq!(found, [BOUNDARY, subject::FALLBACK]);
}

#[test]
fn a_loop_that_does_not_run_at_a_height_is_not_reported() {
    let options = Options::default().cases(5).height(Height::from(10_000)).backend(Backend::Portable);
    let names: Vec<_> = run(&Evaluator::new().unwrap(), &options).unwrap().iter().map(|report| report.kernel).collect();
    assert!(names.contains(&"rs-table") && !names.contains(&"rs-block") && !names.contains(&"seam"), "{names:?}");
}
