//! One sum of a job, and how it is cut into pieces.

use super::{Adder, SumRange};
use crate::{Kernels, Result};
use std::ops::Range;

/// The cost of the longest piece, in ns. It bounds how long a cancelled call goes on, and how long
/// one thread may wait for another at the end. A piece's set-up is under 1% of this.
const LONGEST_PIECE: f64 = 4e5;
/// Roughly what it costs to start a piece, in ns. With pieces of cost c, a job of cost C loses
/// `PIECE_SET_UP`·C/c to set-up and about c to the last piece, which is least at c = √(C·`PIECE_SET_UP`).
const PIECE_SET_UP: f64 = 1e3;

/// What computes a piece: it takes the terms in a range of coordinates, and adds them to the total.
pub(crate) type Piece<'a> = dyn Fn(Kernels, Range<u64>, &mut Adder) -> Result<()> + Sync + 'a;

/// How a sum likes to be cut.
#[derive(Clone, Copy)]
pub(crate) struct Cutting {
    /// A factor on the usual cost of a piece. It is larger for a sum whose pieces are dear to set up.
    pub length_factor: f64,
    /// The number of coordinates that the sum's loop sets up at a time, or 1. A piece that is just
    /// over a multiple of it would pay for one more set-up, for the sake of a few terms.
    pub granule: u64,
    /// Where piece `i` of `n` starts, given the whole range, `i` and `n`, so that pieces cost the
    /// same. It must give the same result on every system, or parts made apart would not fit.
    pub piece_start: fn(Range<u64>, u64, u64) -> u64,
}

impl Cutting {
    /// For terms that all cost the same. A range of them takes about twice [`PIECE_SET_UP`] to start,
    /// and the best length goes as the root of that.
    pub const EVEN: Self = Self { length_factor: 1.5, granule: 1, piece_start: even_piece_start };
}

fn even_piece_start(range: Range<u64>, piece: u64, pieces: u64) -> u64 {
    range.start + (u128::from(range.end - range.start) * u128::from(piece) / u128::from(pieces)) as u64
}

/// A series with a whole-number coordinate, any range of which can be computed on its own.
pub(crate) struct Sum<'a> {
    /// All of it. Its name is stored in checkpoints and parts, and so can never change.
    pub(super) whole: SumRange,
    /// In ns, on a fast backend. Costs decide the pieces, and so are fixed numbers and not timings.
    pub(super) cost: f64,
    pub(super) pieces: u64,
    pub(super) piece: &'a Piece<'a>,
    cutting: Cutting,
}

impl<'a> Sum<'a> {
    /// A sum over these coordinates, whose whole cost is `cost` ns. Each of a job's sums has its own name.
    #[inline]
    pub fn new(name: &'static str, coordinates: Range<u64>, cost: f64, piece: &'a Piece<'a>) -> Self {
        let whole = SumRange { sum: name, from: coordinates.start, to: coordinates.end.max(coordinates.start) };
        Self { whole, cost, pieces: 1, piece, cutting: Cutting::EVEN }
    }

    /// The same sum, cut in another way than [`Cutting::EVEN`].
    #[inline]
    pub fn cut_by(self, cutting: Cutting) -> Self {
        Self { cutting, ..self }
    }

    /// Chooses the number of pieces, given the cost of the whole job.
    pub(super) fn cut(&mut self, job_cost: f64) {
        let Cutting { length_factor, granule, .. } = self.cutting;
        let piece_cost = (length_factor * (job_cost * PIECE_SET_UP).sqrt()).min(LONGEST_PIECE);
        let length = self.whole.to - self.whole.from;
        self.pieces = ((self.cost / piece_cost) as u64).clamp(1, length.max(1));
        let granules = length / self.pieces / granule;
        if granules > 0 {
            self.pieces = length.div_ceil(granules * granule);
        }
    }

    /// Where a piece starts. For a number beyond the last piece, that is the end of the sum.
    pub(super) fn piece_start(&self, piece: u64) -> u64 {
        let SumRange { from, to, .. } = self.whole;
        match piece {
            0 => from,
            _ if piece >= self.pieces => to,
            _ => (self.cutting.piece_start)(from..to, piece, self.pieces),
        }
    }

    /// The numbers of the pieces that meet a range of this sum.
    pub(super) fn pieces_in(&self, range: SumRange) -> Range<u64> {
        if range.from >= range.to {
            return 0..0;
        } else if range == self.whole {
            return 0..self.pieces;
        }
        let starting_below = |coordinate: u64| {
            let (mut low, mut high) = (0, self.pieces);
            while low < high {
                let middle = low.midpoint(high);
                if self.piece_start(middle) < coordinate { low = middle + 1 } else { high = middle }
            }
            low
        };
        starting_below(range.from + 1).saturating_sub(1)..starting_below(range.to)
    }
}
