//! A window that is kept, and the values of Z that are read off it.

use super::parameters::GridParameters;
use super::samples::{Reader, Samples};
use super::sampling::{Interval, Sampling};
use crate::run::{Context, Runner};
use crate::{Algorithm, Backend, Error, Height, Result, Value};
use hardyz_kernels::Wide;
use hardyz_kernels::internal::in_host_mode;
use std::fmt;
use std::sync::Arc;

/// A height this far beyond an end still counts as inside. A file has the ends to 55 digits, which at
/// 1e36 is to within a tenth of this, and the last height of a grid may be rounded too.
const END_SLACK: f64 = 1e-18;
/// Every window's samples reach down to its start or else to this height. Below it Z is far from
/// band-limited, and a single value takes a microsecond.
const SAMPLED_FROM: f64 = 10.0;
/// The heights in a batch. They take a few ms, and 4 MB.
const BATCH_LENGTH: usize = 1 << 16;

/// Z over an interval of t: computed once, and then read at almost no cost.
///
/// [`Evaluator::window`](crate::Evaluator::window) computes one, and
/// [`Evaluator::reading`](crate::Evaluator::reading) gives values, zeros and counts from it.
/// A clone shares the contents.
///
/// ```
/// let evaluator = hardyz::Evaluator::new()?;
/// let window = evaluator.window("1e12-1", "1e12+1")?;
/// let reader = evaluator.reading(&window);
/// assert!(reader.z("1e12")?.to_string().starts_with("4.308833354"));
/// assert_eq!(reader.count("1e12")?, 3_945_951_430_271);
/// assert!(reader.z("1e12+2").is_err());
/// # Ok::<(), hardyz::Error>(())
/// ```
#[derive(Clone)]
pub struct Window(pub(crate) Arc<Contents>);

/// What a window holds.
pub(crate) struct Contents {
    pub extent: Extent,
    /// The samples reach beyond both ends, by the margins of Turing's method.
    pub sampling: Sampling,
    pub samples: Samples,
    /// The loops that computed them.
    pub backend: Backend,
    /// The grids that the samples came from, and the spectrum of each in turn. A spectrum keeps the
    /// frequencies apart, so it also fixes the sum off the real line, where the samples lose digits.
    pub grids: Vec<GridParameters>,
    pub spectra: Vec<f64>,
}

/// The heights that a window was asked to hold. It displays as a message names the window.
#[derive(Clone, Copy, PartialEq)]
pub struct Extent {
    /// The least.
    pub start: Height,
    /// The greatest.
    pub end: Height,
}

impl Extent {
    /// The extent from one height to another. It needs the default floating-point mode.
    ///
    /// # Errors
    /// Unless the heights run upwards from 0 or above, and are at most [`Window::MAX_WIDTH`] apart.
    pub fn new(start: Height, end: Height) -> Result<Self> {
        // As a file will have them, so that a window is the same once it has been saved.
        let (start, end): (Height, Height) = (start.to_string().parse()?, end.to_string().parse()?);
        let width = end.to_wide() - start.to_wide();
        if end <= start {
            Err(Error::input(format!("a window must end above its start, unlike one from {start} to {end}")))
        } else if start < Height::ZERO {
            Err(Error::range(format!("a window starts at 0 or above, not at {start}; Z is even, so it serves −t too")))
        } else if width > Wide::from(Window::MAX_WIDTH) + Wide::from(END_SLACK) {
            let most = Window::MAX_WIDTH;
            Err(Error::range(format!(
                "the limit on a window's width is {most}, and from {start} to {end} is more; make several windows"
            )))
        } else {
            Ok(Self { start, end })
        }
    }

    /// The least and the greatest height that count as inside.
    fn bounds(self) -> [Wide; 2] {
        [self.start.to_wide() - Wide::from(END_SLACK), self.end.to_wide() + Wide::from(END_SLACK)]
    }

    /// Whether these samples give Z at every height inside.
    pub(crate) fn is_sampled_by(self, sampling: Sampling) -> bool {
        let [low, high] = self.bounds().map(|t| t.max(Wide::from(SAMPLED_FROM)));
        sampling.covers(Interval { start: low, length: (high - low).to_f64().next_up() })
    }

    /// Refuses a height that is outside.
    pub(crate) fn check(self, t: Height) -> Result<()> {
        let [low, high] = self.bounds();
        if (low..=high).contains(&t.to_wide()) { Ok(()) } else { Err(self.outside(t)) }
    }

    #[cold]
    fn outside(self, t: Height) -> Error {
        Error::range(format!("t = {t} is outside {self}"))
    }
}

impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the window from {} to {}", self.start, self.end)
    }
}

impl Window {
    /// The most by which a window's end may lie above its start. It keeps a checkpoint or a part
    /// below about 100 MB.
    pub const MAX_WIDTH: f64 = 10_000.0;

    /// The least height that it holds.
    pub fn start(&self) -> Height {
        self.0.extent.start
    }

    /// The greatest height that it holds.
    pub fn end(&self) -> Height {
        self.0.extent.end
    }

    /// The loops that computed it.
    pub fn backend(&self) -> Backend {
        self.0.backend
    }

    /// One value. It is not inlined, so that it does not lengthen the path of a computed one.
    #[inline(never)]
    pub(crate) fn value(&self, context: Context, t: Height) -> Result<Value> {
        self.values(context).at(t)
    }

    /// Something to read values with. It is fastest for heights in order.
    pub(crate) fn values<'a>(&'a self, context: Context<'a>) -> Values<'a> {
        Values { contents: &self.0, context, bounds: self.0.extent.bounds(), reader: self.0.samples.reader() }
    }

    /// The heights with their values, a batch at a time.
    pub(crate) fn batches(
        &self,
        runner: &Runner,
        heights: impl Iterator<Item = Height>,
    ) -> impl Iterator<Item = Result<Vec<(Height, Value)>>> {
        let (mut heights, watch) = (heights.fuse(), runner.watch());
        let (total, mut done) = (heights.size_hint().0.max(1) as f64, 0);
        std::iter::from_fn(move || {
            runner.resume(&watch, |context| {
                // The iterator is the host's code, and may count on the host's rounding.
                let batch: Vec<_> = in_host_mode(|| heights.by_ref().take(BATCH_LENGTH).collect());
                let (mut values, fraction) = (self.values(context), done as f64 / total);
                done += batch.len() as u64;
                (!batch.is_empty()).then(|| {
                    context.report(fraction)?;
                    batch.into_iter().map(|t| Ok((t, values.at(t)?))).collect()
                })
            })
        })
    }
}

impl fmt::Debug for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Window({} to {})", self.start(), self.end())
    }
}

/// Reads values of Z off a window.
pub(crate) struct Values<'a> {
    contents: &'a Contents,
    context: Context<'a>,
    bounds: [Wide; 2],
    reader: Reader<'a>,
}

impl Values<'_> {
    /// Z(t), where t or −t is inside the window.
    pub fn at(&mut self, t: Height) -> Result<Value> {
        let (size, [low, high]) = (t.to_wide().abs(), self.bounds);
        if size < low || size > high {
            return Err(self.contents.extent.outside(t));
        } else if size < Wide::from(SAMPLED_FROM) {
            return Value::fastest(size, self.context);
        }
        let (z, error) = self.reader.at(size);
        Ok(Value { z, error, algorithm: Algorithm::Fft, backend: self.contents.backend })
    }
}
