//! The seam of an arc: its corrections at a cut. All of them go to one loop, so it needs no list.

use crate::arithmetic::{Turns, in_default_mode};
use crate::dispatch::Kernels;
use crate::loops::seam::{self, SeamTerms};
use crate::reference;
use crate::terms::{Cut, DualTerms, SEAM_TERMS};

impl Cut {
    /// The number of the arc's terms on this side, and the corrections to the four terms before
    /// that end and the four after.
    pub fn corrections(&self, kernels: Kernels, terms: &DualTerms) -> (u64, [f64; SEAM_TERMS]) {
        let (count, [real, _]) = in_default_mode(|| self.complex_corrections(kernels, terms));
        (count, real)
    }

    /// The same, with the corrections' imaginary parts too.
    #[inline]
    pub fn complex_corrections(&self, kernels: Kernels, terms: &DualTerms) -> (u64, SeamTerms) {
        let edge = self.edge(terms);
        let corrections = match kernels.vectors {
            Some(vectors) => seam::setup::corrections(vectors, self, terms, &edge),
            None => [*terms, terms.shifted(-Turns::QUARTER)].map(|terms| reference::seam(&terms, self, edge.first)),
        };
        (edge.count, corrections)
    }
}
