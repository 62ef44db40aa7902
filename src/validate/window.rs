//! The loops of a window. They have no scalar form, so their reference is single values of Z.

use super::subject::{Family, NamedLoops, Outcome, Subject};
use crate::run::Context;
use crate::windows::samples::Samples;
use crate::{Backend, Kernels, Result, Value, Wide};
use hardyz_kernels::internal::polynomial;
use hardyz_kernels::internal::window::{CELL_SET, CellSet};
use std::ops::Range;
use std::sync::Arc;

/// From about 4e5 the terms are crowded enough for the moment loop. Higher up the reference is slow.
pub const WINDOWS: Family = Family { heights: 1e3..=3e6, at: |t, _| Ok(Arc::new(Window(t.to_wide()))) };

/// The cells that are compared. Between them they fall in each lane of the widest vector.
const CELLS: [usize; 8] = [0, 5, 10, 15, 17, 22, 27, 28];
/// The place in each, from −1 to 1.
const PLACE: f64 = 0.25;
/// The length of the window in t. It holds a set of cells at any height.
const LENGTH: f64 = 0.5 * CELL_SET as f64;

/// A short window from this height. Each term is Z in one cell, which has been through all five loops.
struct Window(Wide);

impl Subject for Window {
    fn domain(&self) -> Range<u64> {
        0..CELLS.len() as u64
    }

    fn loops(&self, _: Kernels, range: Range<u64>) -> NamedLoops {
        vec![(range, "window")]
    }

    fn run(&self, kernels: Kernels, _: Range<u64>) -> Result<Outcome> {
        let (context, mut set) = (Context::alone(kernels), Box::<CellSet>::default());
        let terms = if kernels.backend() == Backend::Scalar {
            let step = Samples::step(self.0.to_f64() + LENGTH);
            let height = |cell: usize| self.0 + Wide::from((cell as f64 + 0.5 * (PLACE + 1.0)) * step);
            CELLS.iter().map(|&cell| Ok(Value::fastest(height(cell), context)?.z)).collect::<Result<_>>()?
        } else {
            kernels.window_loops().cells(Samples::new(context, self.0, LENGTH)?.set(0), &mut set);
            CELLS.map(|cell| polynomial(&set.coefficients.each_ref().map(|power| power[cell]), PLACE)).to_vec()
        };
        Ok(Outcome { sum: terms.iter().sum(), terms })
    }

    fn sizes(&self, _: Range<u64>) -> Outcome {
        // The root of the sum of the squared amplitudes of the RS terms, roughly.
        Outcome::of_sizes(CELLS.iter().map(|_| (2.0 * libm::log(self.0.to_f64())).sqrt()))
    }

    fn describe(&self, _: Range<u64>) -> String {
        format!("cells {CELLS:?} of a window")
    }

    fn is_indivisible(&self) -> bool {
        true
    }
}
