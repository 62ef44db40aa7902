//! A run that saves its work as it goes, and resumes.

use super::record::{Record, Work};
use super::share::{front, joined};
use super::{Part, Share, Store};
use crate::{Evaluator, IntoHeight, Result};
use std::path::Path;
use std::time::{Duration, Instant};

const FORMAT: &str = "hardyz-checkpoint";
const SAVE_EVERY: Duration = Duration::from_secs(2);
/// Work is done in rounds of about this length. Stopping loses at most the one under way.
const ROUND: Duration = Duration::from_millis(200);

/// The saved work, if it is the work that is wanted.
fn resume(store: &Store, saved: &Record, wanted: &Work) -> Result<Work> {
    let asked = wanted.record();
    for (name, saved, asked) in
        [("height", &saved.t, &asked.t), ("method", &saved.method, &asked.method), ("part", &saved.part, &asked.part)]
    {
        if saved != asked {
            return Err(store.refuse(format!("it was made for another {name}: {saved}, not {asked}")));
        }
    }
    saved.work().ok_or_else(|| store.refuse("its contents make no sense"))
}

impl Evaluator {
    /// [`Evaluator::z_part`], saved to a file every two seconds and when it is cancelled.
    ///
    /// If the file exists, the run resumes from it. With one backend, the result has the same bits
    /// as an unbroken run. For a whole value, pass [`Share::WHOLE`] and [`merge`](crate::merge) the part.
    ///
    /// # Errors
    /// As for [`Evaluator::z`], or if the file cannot be written. Also if it is in use, damaged or
    /// made for other work; it is then left untouched.
    pub fn z_resumable(&self, t: impl IntoHeight, share: Share, checkpoint: &Path) -> Result<Part> {
        let mut work = self.work(t.into_height()?, share)?;
        let store = Store::open(checkpoint, FORMAT)?;
        match store.load()? {
            Some(saved) => work = resume(&store, &saved, &work)?,
            None => store.save(&work.record())?,
        }
        let (watch, plan) = (self.watch(), work.plan);
        let (mut pieces, mut saved_at) = (4, Instant::now());
        loop {
            let (start, left) = (Instant::now(), work.left());
            if left.is_empty() {
                return Ok(Part(work));
            }
            let round = front(&plan, &left, pieces);
            let [total, to_do, now] = [&work.assigned, &left, &round].map(|spans| plan.cost(spans));
            let context = self.context(&watch).part(1.0 - to_do / total, 1.0 - (to_do - now) / total);
            let sum = plan.run(context, &round).or_else(|error| store.save(&work.record()).and(Err(error)))?;
            let finished = round == left;
            (work.sum, work.done) = (work.sum + sum, joined([work.done, round].concat()));
            work.backend = self.kernels.backend();
            work.microseconds = work.microseconds.saturating_add(start.elapsed().as_micros() as u64);
            let growth = (ROUND.as_secs_f64() / start.elapsed().as_secs_f64()).min(4.0);
            pieces = ((pieces as f64 * growth) as u64).clamp(1, 1 << 20);
            if finished || saved_at.elapsed() > SAVE_EVERY {
                store.save(&work.record())?;
                saved_at = Instant::now();
            }
        }
    }
}
