//! The paper's own loops, in plain doubles.

use crate::boundary::{Outcome, hardyz_status, present};
use crate::evaluator::hardyz_evaluator;
use crate::height::hardyz_height;
use crate::values::{single, terms};
use hardyz::Kernels;

fn kernels(evaluator: Option<&hardyz_evaluator>) -> Outcome<Kernels> {
    Ok(present(evaluator, "evaluator")?.0.kernels())
}

/// hardyz_rs_sum by the paper's own algorithm, in plain doubles, for 1000 <= t <= 1e14 and indices up
/// to 2^40. It rounds t to a double, and keeps 3 or 4 decimals at 1e11.
///
/// # Safety
/// See the crate's contract.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hardyz_paper_rs_sum(
    evaluator: Option<&hardyz_evaluator>,
    t: hardyz_height,
    first: u64,
    end: u64,
    out: *mut f64,
) -> hardyz_status {
    // SAFETY: by the contract.
    unsafe { single(t, out, |t| Ok(kernels(evaluator)?.paper_rs_sum(t.to_f64(), first..end)?)) }
}

/// The same for hardyz_alpha_sum. Terms up to alpha = a + t^(-1/6) count as 0.
///
/// # Safety
/// See the crate's contract.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hardyz_paper_alpha_sum(
    evaluator: Option<&hardyz_evaluator>,
    t: hardyz_height,
    first: u64,
    end: u64,
    out: *mut f64,
) -> hardyz_status {
    // SAFETY: by the contract.
    unsafe { single(t, out, |t| Ok(kernels(evaluator)?.paper_alpha_sum(t.to_f64(), first..end)?)) }
}

/// The same for hardyz_rs_terms.
///
/// # Safety
/// See the crate's contract.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hardyz_paper_rs_terms(
    evaluator: Option<&hardyz_evaluator>,
    t: hardyz_height,
    first: u64,
    count: usize,
    out: *mut f64,
) -> hardyz_status {
    // SAFETY: by the contract.
    unsafe { terms(t, count, out, |t, out| Ok(kernels(evaluator)?.paper_rs_terms(t.to_f64(), first, out)?)) }
}

/// The same for hardyz_alpha_terms.
///
/// # Safety
/// See the crate's contract.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hardyz_paper_alpha_terms(
    evaluator: Option<&hardyz_evaluator>,
    t: hardyz_height,
    first: u64,
    count: usize,
    out: *mut f64,
) -> hardyz_status {
    // SAFETY: by the contract.
    unsafe { terms(t, count, out, |t, out| Ok(kernels(evaluator)?.paper_alpha_terms(t.to_f64(), first, out)?)) }
}
