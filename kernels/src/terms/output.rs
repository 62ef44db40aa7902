//! Where terms go: into a sum, or one by one into the caller's slice.

use crate::arithmetic::CompensatedSum;

/// Where a loop puts its terms. With `None` it returns their sum; otherwise it returns 0.
pub type Output<'a> = Option<&'a mut [f64]>;

/// The part of an output that `count` terms from `offset` go to.
pub fn part_of<'a>(output: &'a mut Output, offset: u64, count: u64) -> Output<'a> {
    output.as_deref_mut().map(|terms| &mut terms[offset as usize..][..count as usize])
}

/// Writes terms to the output if there is one, and otherwise adds them to `sum`.
pub fn deliver(terms: impl Iterator<Item = f64>, output: Output, sum: &mut CompensatedSum) {
    match output {
        Some(output) => output.iter_mut().zip(terms).for_each(|(place, term)| *place = term),
        None => terms.for_each(|term| sum.add(term)),
    }
}
