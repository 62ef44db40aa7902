//! The seam of an arc: its corrections at a cut. All of them go to one loop, so it needs no list.

use crate::arithmetic::in_default_mode;
use crate::dispatch::Kernels;
use crate::loops::seam;
use crate::reference;
use crate::terms::{Cut, DualTerms, SEAM_TERMS};

impl Cut {
    /// The number of the arc's terms on this side, and the corrections to the four terms before
    /// that end and the four after.
    pub fn corrections(&self, kernels: Kernels, terms: &DualTerms) -> (u64, [f64; SEAM_TERMS]) {
        let edge = self.edge(terms.fraction);
        let (count, first) = self.seam_start(terms, edge);
        let corrections = in_default_mode(|| match kernels.vectors {
            Some(vectors) => seam::setup::corrections(vectors, self, terms, edge, first),
            None => reference::seam(terms, self, first),
        });
        (count, corrections)
    }
}
