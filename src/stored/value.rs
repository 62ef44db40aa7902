//! One value of Z as a job that can be stored, and its public parts.

use super::part::add_parts;
use super::{Storable, Work};
use crate::methods::{Point, Recipe, Request, ValueJob};
use crate::run::{Job, Share, UsePlan};
use crate::{Error, Height, Result, Value};
use hardyz_kernels::internal::in_default_mode;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// The job for Z(t), with what the user asked for.
#[derive(Clone, Debug)]
pub(crate) struct StoredValue {
    t: Height,
    method: String,
    job: ValueJob,
}

impl StoredValue {
    pub fn new(request: Request, t: Height) -> Result<Self> {
        Ok(Self { t, method: request.to_string(), job: request.job(t.to_wide())? })
    }
}

/// The first fields of `hardyz-checkpoint` and `hardyz-part`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Description {
    t: String,
    /// The method that was asked for, with its Ω if it has one.
    method: String,
    plan: Recipe,
}

impl Job for StoredValue {
    fn width(&self) -> usize {
        self.job.width()
    }

    fn lend_plan(&self, use_plan: UsePlan) -> Result<()> {
        self.job.lend_plan(use_plan)
    }
}

impl Storable for StoredValue {
    type Description = Description;
    const CHECKPOINT_FORMAT: &'static str = "hardyz-checkpoint";
    const PART_FORMAT: &'static str = "hardyz-part";
    // Version 2 has the fields of version 1, and more kinds of plan.
    const VERSION: u32 = 2;

    fn description(&self) -> Description {
        Description { t: self.t.to_string(), method: self.method.clone(), plan: self.job.recipe }
    }

    fn from_description(Description { t, method, plan }: &Description) -> Option<Self> {
        let t: Height = t.parse().ok()?;
        let job = ValueJob { point: Point::new(t.to_wide()), recipe: *plan };
        plan.is_valid(&job.point).then(|| Self { t, method: method.clone(), job })
    }

    fn request(&self) -> Vec<(&'static str, String)> {
        vec![("height", self.t.to_string()), ("method", self.method.clone())]
    }

    fn has_same_sums(&self, other: &Self) -> bool {
        (self.t, self.job.recipe) == (other.t, other.job.recipe)
    }
}

impl fmt::Display for StoredValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "t = {} by {}", self.t, self.method)
    }
}

/// One part of the sum for a value of Z. It displays as a line of JSON, which `from_str` reads.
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
pub struct Part(pub(crate) Work<StoredValue>);

impl Part {
    /// The height.
    pub fn t(&self) -> Height {
        self.0.job.t
    }

    /// Which part it is.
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
        f.write_str(&self.0.to_line())
    }
}

impl FromStr for Part {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        in_default_mode(|| Work::from_line(text).map(Self))
    }
}

/// The value from all its parts, in any order. If one backend made them all, it has the same bits
/// as a single run. Its `backend` is that of the first part.
///
/// # Errors
/// If a part is missing, repeated or from another job. The message names each.
pub fn merge(parts: &[Part]) -> Result<Value> {
    in_default_mode(|| {
        let (stored, total) = add_parts(&parts.iter().map(|Part(work)| work).collect::<Vec<_>>())?;
        Value::from_total(&stored.job, total[0], parts[0].0.backend)
    })
}
