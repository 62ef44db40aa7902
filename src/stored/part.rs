//! Parts of one value, computed apart and merged.

use super::Share;
use super::record::{Record, Work};
use super::share::joined;
use super::store::{seal, unseal};
use crate::plan::Fixed;
use crate::{Error, Evaluator, Height, IntoHeight, Method, Result, Value};
use std::fmt;
use std::str::FromStr;
use std::time::Instant;

const FORMAT: &str = "hardyz-part";

/// One share of the sum for a value of Z. It displays as a line of JSON, which `from_str` reads.
///
/// ```
/// use hardyz::{Evaluator, Share};
///
/// let evaluator = Evaluator::new()?;
/// let parts = [1, 2, 3].map(|index| evaluator.z_part("1e15", Share::new(index, 3)?));
/// let parts = parts.into_iter().collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(hardyz::merge(&parts)?, evaluator.z("1e15")?);
/// # Ok::<(), hardyz::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Part(pub(super) Work);

impl Part {
    /// The height.
    pub fn t(&self) -> Height {
        self.0.t
    }

    /// Which share it is.
    pub fn share(&self) -> Share {
        self.0.share
    }

    /// The time that it took, over all the runs that worked on it.
    pub fn seconds(&self) -> f64 {
        self.0.microseconds as f64 / 1e6
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&seal(FORMAT, &self.0.record()))
    }
}

impl FromStr for Part {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let work = unseal::<Record>(FORMAT, text.as_bytes()).and_then(|record| {
            record.work().filter(|work| work.left().is_empty()).ok_or_else(|| "its contents make no sense".into())
        });
        work.map(Self).map_err(|reason| Error::input(format!("cannot use this part: {reason}")))
    }
}

impl Evaluator {
    /// A share's work, with nothing done yet.
    pub(super) fn work(&self, t: Height, share: Share) -> Result<Work> {
        let plan = self.plan(t)?;
        let method = match self.method {
            Method::Hybrid | Method::Paper => format!("{} (omega {})", self.method, self.omega),
            method => method.to_string(),
        };
        let (assigned, backend) = (share.spans(&plan), self.kernels.backend());
        Ok(Work { t, method, plan, share, assigned, done: Vec::new(), sum: Fixed(0), backend, microseconds: 0 })
    }

    /// One of several shares of Z(t) that cost nearly the same. [`merge`] adds them.
    ///
    /// # Errors
    /// As for [`Evaluator::z`].
    pub fn z_part(&self, t: impl IntoHeight, share: Share) -> Result<Part> {
        let (start, work) = (Instant::now(), self.work(t.into_height()?, share)?);
        let sum = work.plan.run(self.context(&self.watch()), &work.assigned)?;
        Ok(Part(Work { done: work.assigned.clone(), sum, microseconds: start.elapsed().as_micros() as u64, ..work }))
    }
}

/// "part 2" or "parts 2, 5-9", for numbers in order.
fn named(numbers: &[u64]) -> String {
    let run = |run: &[u64]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let runs: Vec<_> = numbers.chunk_by(|a, b| a + 1 == *b).map(run).collect();
    format!("{} {}", if numbers.len() == 1 { "part" } else { "parts" }, runs.join(", "))
}

/// The value from all its parts, in any order. If one backend made them all, it has the same bits
/// as a single run. Its `backend` is that of the first part.
///
/// # Errors
/// If a part is missing, repeated or from another job. The message names each.
pub fn merge(parts: &[Part]) -> Result<Value> {
    let job = |part: &Part| (part.0.t, part.0.plan.recipe, part.0.share.count());
    let describe = |Part(work): &Part| format!("part {} of t = {} by {}", work.share, work.t, work.method);
    // The job that most parts belong to, if one has a majority.
    let vote = |(leader, lead): (Option<_>, usize), part| match leader {
        Some(leader) if lead > 0 => (Some(leader), if job(leader) == job(part) { lead + 1 } else { lead - 1 }),
        _ => (Some(part), 1),
    };
    let model =
        parts.iter().rev().fold((None, 0), vote).0.ok_or_else(|| Error::input("there are no parts to merge"))?;
    let (own, foreign): (Vec<_>, Vec<_>) = parts.iter().partition(|part| job(part) == job(model));
    let mut problems: Vec<_> =
        foreign.iter().map(|part| format!("{} is from another job than {}", describe(part), describe(model))).collect();
    let count = model.share().count();
    let mut seen = vec![0usize; count as usize + 1];
    own.iter().for_each(|part| seen[part.share().index() as usize] += 1);
    for (fault, times) in [("missing", 0..=0), ("repeated", 2..=usize::MAX)] {
        let numbers: Vec<_> = (1..=count).filter(|&index| times.contains(&seen[index as usize])).collect();
        if !numbers.is_empty() {
            problems.push(format!("{fault}: {} of {count}", named(&numbers)));
        }
    }
    let (plan, spans) = (&model.0.plan, own.iter().flat_map(|part| part.0.done.iter().copied()));
    if problems.is_empty() && joined(spans.collect()) != joined(plan.spans().to_vec()) {
        problems.push("the parts do not fit together, so releases that share work out differently made them".into());
    }
    if !problems.is_empty() {
        return Err(Error::input(format!("cannot merge: {}", problems.join("; "))));
    }
    Ok(plan.value(own.iter().fold(Fixed(0), |sum, part| sum + part.0.sum), parts[0].0.backend))
}
