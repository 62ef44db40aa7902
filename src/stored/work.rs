//! Some work on a job, and the record that parts and checkpoints keep of it.
//!
//! The record's fields and their order are part of the formats, which every later release must read.

use super::seal::{Format, NONSENSE};
use crate::height::Print;
use crate::run::ranges::{joined, overlap, without};
use crate::run::{Context, Fixed, Job, Share, SumRange};
use crate::{Backend, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::fmt::Display;
use std::time::Instant;

/// A job that can be saved half done, and split into parts. It displays as a message would name it.
pub(crate) trait Storable: Job + Display + Sized {
    /// The fields of a record that say what the job is.
    type Description: Serialize + DeserializeOwned;
    /// The names of its two formats.
    const CHECKPOINT_FORMAT: &'static str;
    const PART_FORMAT: &'static str;
    /// The version that both are written in. See [`Format::version`].
    const VERSION: u32 = 1;

    fn description(&self) -> Self::Description;

    /// The job that a file describes, if it would give a right answer.
    fn from_description(description: &Self::Description) -> Option<Self>;

    /// What the user asked for, as names and values. A checkpoint resumes where these agree, with
    /// its own parameters, even if this release would choose others.
    fn request(&self) -> Vec<(&'static str, String)>;

    /// Whether parts of the two jobs can be added.
    fn has_same_sums(&self, other: &Self) -> bool;
}

/// One part of a job, and how much of it is done.
#[derive(Clone, Debug)]
pub(crate) struct Work<J> {
    pub job: J,
    pub share: Share,
    /// The ranges that this part has to sum, and those that it has summed.
    pub(super) assigned: Vec<SumRange>,
    pub(super) done: Vec<SumRange>,
    /// The total of `done`.
    pub(super) total: Vec<Fixed>,
    /// The last backend that worked on it, and the time that all of them took.
    pub backend: Backend,
    pub microseconds: u64,
}

/// A range as `[sum, from, to]`. Integers are strings, so that no reader rounds them.
type StoredRange = (String, String, String);

/// A [`Work`] as it is stored.
#[derive(Serialize, Deserialize)]
pub(super) struct Record<D> {
    #[serde(flatten)]
    pub description: D,
    part: String,
    assigned: Vec<StoredRange>,
    done: Vec<StoredRange>,
    /// The numbers of the total in units of 2^-96, with spaces between them.
    sum: String,
    backend: String,
    microseconds: u64,
}

impl<J: Storable> Work<J> {
    pub(super) const CHECKPOINT: Format = Format { name: J::CHECKPOINT_FORMAT, version: J::VERSION };
    pub(super) const PART: Format = Format { name: J::PART_FORMAT, version: J::VERSION };

    pub(super) fn record(&self) -> Record<J::Description> {
        self.record_with(self.job.description())
    }

    /// The work that a record stands for, or the reason why it stands for none.
    pub(super) fn from_record(record: &Record<J::Description>) -> std::result::Result<Self, &'static str> {
        J::from_description(&record.description).and_then(|job| Self::parse_with(job, record)).ok_or(NONSENSE)
    }
}

impl<J: Job> Work<J> {
    /// A part of a job, with nothing done yet.
    pub fn new(job: J, share: Share, backend: Backend) -> Result<Self> {
        let (assigned, total) = (job.with_plan(|plan| Ok(share.ranges(plan)))?, vec![Fixed::ZERO; job.width()]);
        Ok(Self { job, share, assigned, done: Vec::new(), total, backend, microseconds: 0 })
    }

    /// The ranges that are still to do.
    pub(super) fn left(&self) -> Vec<SumRange> {
        without(&self.assigned, &self.done)
    }

    /// Sums some of the ranges that are left. If that fails, the work stays as it was.
    pub(super) fn advance(&mut self, context: Context, ranges: &[SumRange]) -> Result<()> {
        let (start, mut total) = (Instant::now(), self.total.clone());
        self.job.lend_plan(&mut |plan| plan.run(context, ranges, &mut total))?;
        self.total = total;
        self.done = joined([&self.done[..], ranges].concat());
        self.backend = context.kernels.backend();
        self.microseconds = self.microseconds.saturating_add(start.elapsed().as_micros() as u64);
        Ok(())
    }

    /// Does all that is left.
    pub fn finish(mut self, context: Context) -> Result<Self> {
        self.advance(context, &self.left())?;
        Ok(self)
    }

    /// Its record, where these fields say what the job is.
    pub(super) fn record_with<D>(&self, description: D) -> Record<D> {
        let stored = |ranges: &[SumRange]| {
            ranges.iter().map(|range| (range.sum.into(), range.from.to_string(), range.to.to_string())).collect()
        };
        // A spectrum has up to millions of numbers, so they go straight into one string.
        let mut sum = Vec::new();
        for Fixed(units) in &self.total {
            units.print(&mut sum);
            sum.push(b' ');
        }
        sum.pop();
        Record {
            description,
            part: self.share.to_string(),
            assigned: stored(&self.assigned),
            done: stored(&self.done),
            sum: String::from_utf8(sum).expect("only digits are printed"),
            backend: self.backend.to_string(),
            microseconds: self.microseconds,
        }
    }

    /// The work that a record stands for, given the job that it describes.
    pub(super) fn parse_with<D>(job: J, record: &Record<D>) -> Option<Self> {
        let whole = job.with_plan(|plan| Ok(plan.whole())).ok()?;
        let range = |(name, from, to): &StoredRange| {
            let sum = whole.iter().find(|range| range.sum == name)?.sum;
            Some(SumRange { sum, from: from.parse().ok()?, to: to.parse().ok()? })
        };
        let ranges = |stored: &[StoredRange], within: &[SumRange]| {
            let ranges = joined(stored.iter().map(range).collect::<Option<_>>()?);
            (!overlap(&ranges) && without(&ranges, within).is_empty()).then_some(ranges)
        };
        let assigned = ranges(&record.assigned, &whole)?;
        let total: Vec<_> =
            record.sum.split(' ').map(|digits| digits.parse().ok().map(Fixed)).collect::<Option<_>>()?;
        (total.len() == job.width()).then_some(Self {
            job,
            share: record.part.parse().ok()?,
            done: ranges(&record.done, &assigned)?,
            assigned,
            total,
            backend: record.backend.parse().ok()?,
            microseconds: record.microseconds,
        })
    }
}
