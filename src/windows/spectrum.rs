//! The main sum over a window of t, sorted by frequency: a non-uniform FFT.
//!
//! Near a centre t₀, with τ = t − t₀, the main sum is Re(F(τ)·exp(i·bend(τ))). The bend is what is
//! not linear in θ, and
//!
//! ```text
//! F(τ) = Σ c_n·exp(iτν_n)      with c_n = 2·exp(i(θ(t₀) − t₀·ln n))/√n and ν_n = ln(√(t₀/2π)/n)
//! ```
//!
//! An FFT gives F at every τ = i·step, if its frequencies are those of the *bins*: the multiples of
//! 2π/(size·step). There are two ways to put a part of the sum into bins, and the job's total has a
//! section for each:
//! 1. A term has one frequency. It is spread over the 16 nearest bins, and one FFT serves all terms.
//!    The section holds each bin's real and imaginary part.
//! 2. An arc has a band of frequencies, and is known only by its values. It goes to the nearest bin,
//!    which leaves a slowly varying *envelope*. The section holds, for each bin, that envelope at a
//!    few Chebyshev nodes in τ. It takes an FFT for each node, and interpolation between them.

use super::nodes::{self, Nodes};
use crate::Result;
use crate::run::{Adder, Fixed};
use hardyz_kernels::Wide;
use hardyz_kernels::internal::window::{BUMP_CENTRE, BUMP_WIDTH, Bins, Fft, MAX_TURNS, ROW, ValueRun, WindowLoops};
use std::f64::consts::PI;

/// What interpolating a bin's envelope may lose, relative to its size. It is about a term's own error.
const TOLERANCE: f64 = 3e-14;
/// The same for the nodes that a file names. It is looser, so that retuning the first refuses no file.
const STORED_TOLERANCE: f64 = 1e-12;
/// A file may name this many nodes, and an FFT this many times the shortest that serves. Both are over
/// twice what we choose, and they bound the memory that a wrong file can ask for.
const MOST_STORED_NODES: usize = 128;
const MOST_STORED_OVERSIZE: usize = 4;
/// How many bins a source may lie from the frequency of any term that it stands for.
pub const STRAY_BINS: usize = 1;
/// The bins from a term's own up, that its sources may touch. One is for rounding.
pub const BINS_TOUCHED: usize = BUMP_WIDTH + 2 * STRAY_BINS + 1;
/// The number of the first bin in the terms' section.
const FIRST_BIN: isize = -((BUMP_CENTRE + STRAY_BINS) as isize);
/// The complex numbers that are added to the total at once. Each addition may take a lock, and these fill 2 KB of stack.
const ADDED_AT_ONCE: usize = 64;

/// The arcs of a window.
#[derive(Clone, Copy)]
pub struct ArcBands {
    /// The last n below them.
    pub head: u64,
    /// The greatest distance of an arc's frequencies from their own middle.
    pub widest: f64,
}

/// Where a window's samples and bins lie.
pub struct Layout {
    /// The samples on each side of the centre.
    half_count: usize,
    /// The greatest |τ|.
    pub half_width: f64,
    /// The length of the FFT.
    pub size: usize,
    /// ln √(t₀/2π), the frequency of n = 1.
    pub top_frequency: Wide,
    /// The bins in a unit of frequency.
    pub density: Wide,
    /// The bins in each section of the total.
    pub term_bins: usize,
    pub arc_bins: usize,
    /// Those of the arcs' envelopes. There is one if there are no arcs.
    pub nodes: Nodes,
}

/// A frequency, in bins.
#[derive(Clone, Copy)]
pub struct Position {
    pub bin: usize,
    /// From 0 to 1.
    pub fraction: f64,
}

/// What turns F into Z, as Chebyshev series in τ over the half width.
pub struct Corrections {
    /// The bend, in turns.
    pub phase: Vec<f64>,
    /// The remainder of the Riemann–Siegel formula.
    pub remainder: Vec<f64>,
}

impl Layout {
    /// The index of the sample at the centre, among `count`. The FFT gives whole rows on each side of it.
    pub fn centre_index(count: usize) -> usize {
        count.div_ceil(2).next_multiple_of(ROW)
    }

    /// The length of the FFT, for this many samples on each side of the centre.
    pub const fn size_for(half_count: usize) -> usize {
        ((half_count as f64 / MAX_TURNS).ceil() as usize).next_power_of_two()
    }

    /// For `count` samples, where t₀/2π is `cycles`.
    pub fn new(cycles: Wide, step: f64, count: usize, arcs: Option<ArcBands>) -> Self {
        const { assert!(ROW as f64 / MAX_TURNS >= Fft::LEAST_SIZE as f64) };
        let size = Self::size_for(Self::centre_index(count));
        Self::sized(cycles, step, count, arcs, size, nodes::needed(Self::reach(step, count, arcs, size), TOLERANCE))
    }

    /// The same with the FFT and the nodes that a file names, if those give right samples.
    pub fn stored(
        cycles: Wide,
        step: f64,
        count: usize,
        arcs: Option<ArcBands>,
        size: usize,
        nodes: usize,
    ) -> Option<Self> {
        let least_size = Self::size_for(Self::centre_index(count));
        let reach = Self::reach(step, count, arcs, size);
        // There are always more nodes than radians of reach. That test comes first, and bounds the next.
        let is_valid = size.is_power_of_two()
            && (least_size..=MOST_STORED_OVERSIZE * least_size).contains(&size)
            && nodes <= MOST_STORED_NODES
            && reach < nodes as f64
            && nodes::needed(reach, STORED_TOLERANCE) <= nodes;
        is_valid.then(|| Self::sized(cycles, step, count, arcs, size, nodes))
    }

    /// The most that an envelope turns over half the grid, in radians. It has its arc's band, and lies up
    /// to half a bin from its bin.
    fn reach(step: f64, count: usize, arcs: Option<ArcBands>, size: usize) -> f64 {
        arcs.map_or(0.0, |arcs| step * Self::centre_index(count) as f64 * (arcs.widest + PI / (step * size as f64)))
    }

    /// With an FFT of this size, and this many nodes.
    fn sized(cycles: Wide, step: f64, count: usize, arcs: Option<ArcBands>, size: usize, nodes: usize) -> Self {
        let half_count = Self::centre_index(count);
        let mut layout = Self {
            half_count,
            half_width: step * half_count as f64,
            size,
            top_frequency: cycles.ln().scaled(-1),
            density: Wide::from(step * size as f64) * Wide::INVERSE_TAU,
            term_bins: 0,
            arc_bins: 0,
            nodes: Nodes::new(nodes),
        };
        layout.term_bins = layout.position(Wide::ZERO).bin + BINS_TOUCHED;
        layout.arc_bins = arcs.map_or(0, |arcs| layout.position_of(arcs.head).bin + 2);
        layout
    }

    /// How many numbers the job's total has.
    pub fn width(&self) -> usize {
        2 * (self.term_bins + self.nodes.len() * self.arc_bins)
    }

    /// How far the waves of two neighbouring bins turn apart over half the window.
    pub fn turns_per_bin(&self) -> f64 {
        self.half_count as f64 / self.size as f64
    }

    /// The frequency of the n with this logarithm.
    pub fn position(&self, logarithm: Wide) -> Position {
        // Rounding may put the last term just below 0.
        let bins = ((self.top_frequency - logarithm) * self.density).max(Wide::ZERO);
        Position { bin: bins.floor() as usize, fraction: (bins.to_turns().0 >> 65) as i64 as f64 / (1u64 << 63) as f64 }
    }

    /// The frequency of a term.
    pub fn position_of(&self, n: u64) -> Position {
        self.position(Wide::from(n).ln())
    }

    /// Adds to the terms' section, from an index on. A source at place [`STRAY_BINS`] from an index has
    /// the frequency of the bin with that number.
    pub fn add_spread(&self, index: usize, values: impl Iterator<Item = [f64; 2]>, total: &mut Adder) -> Result<()> {
        add(index, values, total)
    }

    /// Adds an envelope, given at each node, to a bin of the arcs' section.
    pub fn add_envelope(&self, bin: usize, values: impl Iterator<Item = [f64; 2]>, total: &mut Adder) -> Result<()> {
        add(self.term_bins + self.nodes.len() * bin, values, total)
    }

    /// Fills `output` with Z from the first sample on. `kept` saves the FFT's tables for the next window.
    pub fn read_off(
        &self,
        loops: WindowLoops,
        total: &[Fixed],
        corrections: &Corrections,
        kept: &mut Option<Fft>,
        output: &mut [[f64; ROW]],
    ) {
        kept.take_if(|fft| fft.size() != self.size);
        let fft = kept.get_or_insert_with(|| Fft::new(self.size));
        let (terms, arcs) = total.as_chunks().0.split_at(self.term_bins);
        let (half_width, phase) = (self.half_count, &corrections.phase[..]);

        let mut values: Vec<_> = terms.iter().map(|pair| pair.map(to_f64)).collect();
        loops.fft(fft, Bins { first: FIRST_BIN, values: &values });
        loops.values(&ValueRun { fft, half_width, is_spread: true, phase, offset: &corrections.remainder }, output);
        if arcs.is_empty() {
            return;
        }

        // For each sample, the numerator and the denominator of the barycentric formula.
        let (mut at_node, mut fractions) = (output.to_vec(), vec![[0.0; 2]; output.len() * ROW]);
        for node in 0..self.nodes.len() {
            values.clear();
            values.extend(arcs[node..].iter().step_by(self.nodes.len()).map(|pair| pair.map(to_f64)));
            loops.fft(fft, Bins { first: 0, values: &values });
            loops.values(&ValueRun { fft, half_width, is_spread: false, phase, offset: &[] }, &mut at_node);
            for ((i, [above, below]), value) in (-(half_width as i32)..).zip(&mut fractions).zip(at_node.as_flattened())
            {
                let weight = self.nodes.weight_at(node, f64::from(i) / half_width as f64);
                (*above, *below) = (*above + weight * value, *below + weight);
            }
        }
        output.as_flattened_mut().iter_mut().zip(fractions).for_each(|(z, [above, below])| *z += above / below);
    }
}

/// Adds complex numbers to those of the total from this place on.
fn add(mut place: usize, mut values: impl Iterator<Item = [f64; 2]>, total: &mut Adder) -> Result<()> {
    let mut numbers = [[Fixed::ZERO; 2]; ADDED_AT_ONCE];
    loop {
        let mut count = 0;
        for (pair, [real, imaginary]) in numbers.iter_mut().zip(&mut values) {
            (*pair, count) = ([Fixed::new(real)?, Fixed::new(imaginary)?], count + 1);
        }
        total.add_at(2 * place, numbers[..count].as_flattened());
        if count < ADDED_AT_ONCE {
            return Ok(());
        }
        place += count;
    }
}

/// [`Fixed::to_f64`], but for a second rounding. It takes two instructions where that takes a call.
#[inline]
fn to_f64(Fixed(units): Fixed) -> f64 {
    let (high, low) = ((units >> 64) as i64 as f64, (units as u64 >> 1) as i64 as f64);
    (high + low / (1u64 << 63) as f64) / (1u64 << 32) as f64
}
