//! The ranges of terms that validation tries: every boundary, awkward lengths, then seeded random ones.

use super::subject::{Family, Random, Subject};
use crate::{Height, Kernels, Result, Wide};
use rand::RngExt;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// Heights that between them use every loop and shape.
const HEIGHTS: [f64; 6] = [1e4, 1e10, 1e13, 2e16, 1e24, 1e36];
/// These multiples of a vector, a pack and a chunk are tried as lengths, each at ±1.
const LENGTHS: [u64; 12] = [1, 4, 8, 16, 32, 64, 128, 256, 480, 512, 960, 1024];
/// The terms on one side of a boundary: two of the widest packs, and part of a third.
const BESIDE_BOUNDARY: u64 = 70;
/// The lanes of the widest vector, each of which takes the steps of a block.
const LANES: u64 = 8;
/// The terms that the per-term loop sets up at a time, and the n in a page of a table.
pub const PAGE: u64 = 4096;
/// The most terms in a random case. The reference takes about a µs for each.
const LONGEST_RANDOM: f64 = 3000.0;
/// Heights are drawn up to this many times for each random case that is asked for. A loop that
/// runs at fewer of the heights gets fewer cases.
const DRAWS: usize = 12;

/// Some terms of one sum at one height.
pub struct Case {
    pub t: Height,
    pub subject: Arc<dyn Subject>,
    pub range: Range<u64>,
}

impl Case {
    /// As many of these terms as the subject has.
    fn new(t: Height, subject: &Arc<dyn Subject>, first: u64, length: u64) -> Self {
        let domain = subject.domain();
        let within = |term: u64| term.clamp(domain.start, domain.end);
        let range = within(first)..within(within(first) + length.min(subject.longest_case()));
        Self { t, subject: subject.clone(), range: if subject.is_indivisible() { domain } else { range } }
    }
}

/// A height near `t` that prints exactly, so that a reader can repeat its case.
fn printable(t: f64) -> Height {
    Height::computed(Wide::from((t * 1024.0).floor() / 1024.0), 10)
}

fn log_uniform(random: &mut Random, low: f64, high: f64) -> f64 {
    low * (high / low).powf(random.random())
}

/// Each length within each loop, and each side of each boundary.
fn fixed_cases(t: Height, subject: &Arc<dyn Subject>, kernels: Kernels) -> Vec<Case> {
    if subject.is_indivisible() {
        return vec![Case::new(t, subject, 0, 0)];
    }
    let (mut cases, mut boundaries) = (Vec::new(), subject.boundaries());
    for (range, _) in subject.loops(kernels, subject.domain()) {
        let (room, middle) = (range.end - range.start, range.start.midpoint(range.end));
        let lengths = LENGTHS.into_iter().flat_map(|length| length - 1..=length + 1);
        for length in lengths.filter(|&length| length <= room.min(subject.longest_case())) {
            cases.push(Case::new(t, subject, middle.min(range.end - length), length));
        }
        boundaries.push((range.start, 0));
    }
    for (boundary, steps) in boundaries.into_iter().filter(|(boundary, _)| subject.domain().contains(boundary)) {
        let length = BESIDE_BOUNDARY.min(subject.longest_case());
        for place in boundary.saturating_sub(1)..=boundary + 1 {
            let firsts = [place, place.saturating_sub(length)];
            cases.extend(firsts.map(|first| Case::new(t, subject, first, length)));
        }
        // Whole blocks in every lane, or a whole page, and one term more.
        cases.push(Case::new(t, subject, boundary, (LANES * steps).max(PAGE) + 1));
    }
    cases
}

/// A family's cases, with `count` random ones for each of its loops: at `height` if there is one,
/// or else at all heights. They are placed by the loops that `kernels` would run.
pub fn all(
    family: &Family,
    height: Option<Height>,
    count: usize,
    kernels: Kernels,
    random: &mut Random,
) -> Result<Vec<Case>> {
    let heights = height.map_or_else(|| HEIGHTS.map(printable).to_vec(), |height| vec![height]);
    let (mut cases, mut drawn) = (Vec::new(), BTreeMap::new());
    for t in heights.into_iter().filter(|t| family.heights.contains(&t.to_f64())) {
        let subject = (family.at)(t, random)?;
        drawn.extend(subject.loops(kernels, subject.domain()).into_iter().map(|(_, name)| (name, 0)));
        cases.extend(fixed_cases(t, &subject, kernels));
    }
    for _ in 0..DRAWS * count {
        if drawn.values().all(|&drawn| drawn == count) {
            break;
        }
        let t =
            height.unwrap_or_else(|| printable(log_uniform(random, *family.heights.start(), *family.heights.end())));
        let subject = (family.at)(t, random)?;
        for (range, name) in subject.loops(kernels, subject.domain()) {
            let drawn = drawn.entry(name).or_default();
            if *drawn < count {
                *drawn += 1;
                // A term's difficulty goes by the logarithm of its index.
                let first = log_uniform(random, range.start as f64 + 1.0, range.end as f64 + 1.0) as u64 - 1;
                let length = log_uniform(random, 1.0, LONGEST_RANDOM) as u64;
                cases.push(Case::new(t, &subject, first.clamp(range.start, range.end - 1), length));
            }
        }
    }
    Ok(cases)
}
