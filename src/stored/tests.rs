//! A job whose total is many complex numbers goes through parts and checkpoints as one value does.

use super::part::add_parts;
use super::{Storable, Work};
use crate::run::{Context, Fixed, Job, Runner, Share};
use crate::windows::grid::{Grid, GridJob, Strategy};
use crate::{Kernels, Wide};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A grid from this height, with the arcs for its higher terms.
const START: f64 = 1e17;
const STEP: f64 = 0.0625;
const COUNT: usize = 700;

#[derive(Serialize, Deserialize)]
pub struct Description {
    count: usize,
}

fn job(count: usize) -> GridJob {
    GridJob::new(Strategy::new(START, STEP, count), Grid { first: Wide::from(START), step: STEP, count })
}

impl fmt::Display for GridJob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} heights", self.grid.count)
    }
}

impl Storable for GridJob {
    type Description = Description;
    const CHECKPOINT_FORMAT: &'static str = "test-checkpoint";
    const PART_FORMAT: &'static str = "test-part";

    fn description(&self) -> Description {
        Description { count: self.grid.count }
    }

    fn from_description(description: &Description) -> Option<Self> {
        Some(job(description.count))
    }

    fn request(&self) -> Vec<(&'static str, String)> {
        vec![("count", self.grid.count.to_string())]
    }

    fn has_same_sums(&self, other: &Self) -> bool {
        self.grid.count == other.grid.count
    }
}

#[test]
fn a_grid_has_the_same_bits_from_parts_and_checkpoints() {
    let runner = Runner { kernels: Kernels::best(), threads: 2, progress: None, warnings: None };
    let folder = tempfile::tempdir().unwrap();
    let mut expected = vec![Fixed::ZERO; job(COUNT).width()];
    job(COUNT).run(Context::alone(runner.kernels), &mut expected).unwrap();
    assert!(expected.iter().filter(|&&number| number != Fixed::ZERO).count() > 1000);

    let part = |index: u64| {
        let path = folder.path().join(index.to_string());
        let work = || Work::new(job(COUNT), Share::new(index, 3).unwrap(), runner.kernels.backend()).unwrap();
        let run = || runner.call(|context| work().finish_with_checkpoint(&runner, context, &path)).unwrap().to_line();
        let line = run();
        // The time is in the line too, so the second run has read everything from the checkpoint.
        assert!(run() == line);
        Work::<GridJob>::from_line(&line).unwrap()
    };
    assert!(add_parts(&[3, 1, 2].map(part).each_ref()).unwrap().1 == expected);
}
