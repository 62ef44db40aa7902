//! Gram points, zeros and counts.

use crate::boundary::{cancelled, chars, guard, hardyz_status, outputs, present, text};
use crate::evaluator::hardyz_evaluator;
use crate::height::hardyz_height;
use crate::values::{fill, hardyz_value, single};
use hardyz::Height;
use hardyz::internal::parse_index;
use hardyz_kernels::internal::in_host_mode;
use std::ffi::{c_char, c_int, c_void};

/// A numbered height. It is `t` in decimal, and high + low to 32 digits.
#[repr(C)]
pub struct hardyz_point {
    pub index: [c_char; 48],
    pub t: [c_char; 64],
    pub high: f64,
    pub low: f64,
}

/// `error` is that of the decimal ordinate.
#[repr(C)]
pub struct hardyz_zero {
    pub point: hardyz_point,
    pub error: f64,
}

#[repr(C)]
pub struct hardyz_gram_point {
    pub point: hardyz_point,
    pub value: hardyz_value,
}

fn point(index: impl ToString, t: Height) -> hardyz_point {
    let (high, low) = t.to_pair();
    hardyz_point { index: chars(index), t: chars(t), high, low }
}

fn zero(zero: &hardyz::Zero) -> hardyz_zero {
    hardyz_zero { point: point(zero.index, zero.t), error: zero.error }
}

/// Gram points from an index of -1 or more, with Z at each.
///
/// # Safety
/// See the crate's contract.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hardyz_gram(
    evaluator: Option<&hardyz_evaluator>,
    first: *const c_char,
    count: usize,
    out: *mut hardyz_gram_point,
) -> hardyz_status {
    guard(|| {
        // SAFETY: by the contract.
        let (out, mut index): (_, i128) = unsafe { (outputs(out, count)?, parse_index(text(first, "first")?)?) };
        fill(evaluator, hardyz::gram_points(index, count as u64)?, out, |t, value| {
            index += 1;
            hardyz_gram_point { point: point(index - 1, t), value: value.into() }
        })
    })
}

/// Zeros from an index of 1 or more, confirmed by Turing's method.
///
/// # Safety
/// See the crate's contract.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hardyz_zeros(
    evaluator: Option<&hardyz_evaluator>,
    first: *const c_char,
    count: usize,
    out: *mut hardyz_zero,
) -> hardyz_status {
    guard(|| {
        // SAFETY: by the contract.
        let (mut out, first) = unsafe { (outputs(out, count)?.iter_mut(), text(first, "first")?) };
        for batch in present(evaluator, "evaluator")?.0.zero_batches(parse_index(first)?, count as u64)? {
            for (found, place) in batch?.iter().zip(&mut out) {
                place.write(zero(found));
            }
        }
        Ok(())
    })
}

/// Calls `each` with the zeros that have from < t <= to, in order. Nonzero cancels. `user` may be null.
///
/// # Safety
/// See the crate's contract.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hardyz_zeros_between(
    evaluator: Option<&hardyz_evaluator>,
    from: hardyz_height,
    to: hardyz_height,
    each: Option<unsafe extern "C" fn(zero: *const hardyz_zero, user: *mut c_void) -> c_int>,
    user: *mut c_void,
) -> hardyz_status {
    guard(|| {
        // SAFETY: by the contract.
        let (from, to, each) = unsafe { (from.read()?, to.read()?, present(each, "each")?) };
        for batch in present(evaluator, "evaluator")?.0.zero_batches_between(from, to)? {
            // SAFETY: C gave this function and this pointer to be called together.
            if batch?.iter().map(zero).any(|found| in_host_mode(|| unsafe { each(&found, user) }) != 0) {
                return Err(cancelled());
            }
        }
        Ok(())
    })
}

/// N(T), the number of zeros with 0 < t <= T, in decimal.
///
/// # Safety
/// See the crate's contract.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hardyz_count(
    evaluator: Option<&hardyz_evaluator>,
    t: hardyz_height,
    out: *mut [c_char; 48],
) -> hardyz_status {
    // SAFETY: by the contract.
    unsafe { single(t, out, |t| Ok(chars(present(evaluator, "evaluator")?.0.count(t)?))) }
}
