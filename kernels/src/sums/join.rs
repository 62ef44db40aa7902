//! The join integral. All of it goes to one loop, so it needs no list.

use crate::arithmetic::in_default_mode;
use crate::dispatch::Kernels;
use crate::loops::join;
use crate::reference;
use crate::terms::Join;

impl Join<'_> {
    /// J, for a cut that is one of [`cuts`](Self::cuts).
    pub fn value(&self, kernels: Kernels) -> f64 {
        in_default_mode(|| match kernels.vectors {
            Some(vectors) => join::setup::value(vectors, self),
            None => reference::join(self),
        })
    }
}
