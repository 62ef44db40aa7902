//! What the spectrum of a grid means, as files record it.

use crate::methods::arc_set::ArcSet;
use crate::methods::digits;
use serde::{Deserialize, Serialize};

/// All that a grid's sums and its spectrum depend on, besides its first height and its step.
///
/// The fields and their order are part of the formats in `docs/windows.md`. Their types are narrow,
/// so that no file can make the arithmetic on them overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct GridParameters {
    /// The number of samples.
    pub count: u32,
    /// The index of the sample at t₀.
    pub centre: u32,
    pub fft_size: u32,
    /// The last n that is summed as a plain RS term.
    #[serde(with = "digits")]
    pub head: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arcs: Option<ArcSet>,
    /// The bins in each section of the spectrum.
    pub term_bins: u32,
    pub arc_bins: u32,
    /// The nodes at which each bin of the arcs has its envelope.
    pub nodes: u16,
}

impl GridParameters {
    /// How many real numbers the spectrum has.
    pub fn width(&self) -> u64 {
        2 * (u64::from(self.term_bins) + u64::from(self.nodes) * u64::from(self.arc_bins))
    }
}
