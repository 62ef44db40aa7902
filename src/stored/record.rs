//! Version 1 of what parts and checkpoints store. It must stay readable in every later release.

use super::Share;
use super::share::{joined, without};
use crate::methods::arcs::ArcSet;
use crate::methods::{Recipe, hybrid};
use crate::plan::{Fixed, Plan, Span, Sum};
use crate::{Backend, Height, Method};
use hardyz_kernels::internal::Wheel;
use serde::{Deserialize, Serialize};

/// A recipe as stored. Integers are strings, so that no reader rounds them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "algorithm", rename_all = "kebab-case")]
pub enum StoredPlan {
    EulerMaclaurin {
        tail: String,
    },
    Rs,
    Wheel {
        modulus: String,
    },
    Hybrid {
        last_n: String,
        last_alpha: String,
    },
    Paper {
        last_n: String,
        last_alpha: String,
    },
    Arcs {
        order: String,
        top: String,
        /// That of the wheel that sums the head, if one does.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        modulus: Option<String>,
    },
}

impl From<Recipe> for StoredPlan {
    fn from(recipe: Recipe) -> Self {
        let text = |number: u64| number.to_string();
        match recipe {
            Recipe::EulerMaclaurin { tail } => Self::EulerMaclaurin { tail: text(tail) },
            Recipe::RiemannSiegel => Self::Rs,
            Recipe::Wheel { wheel } => Self::Wheel { modulus: text(wheel.modulus()) },
            Recipe::Hybrid { last_n, last_alpha } => {
                Self::Hybrid { last_n: text(last_n), last_alpha: text(last_alpha) }
            }
            Recipe::Paper { last_n, last_alpha } => Self::Paper { last_n: text(last_n), last_alpha: text(last_alpha) },
            Recipe::Arcs { set, wheel } => Self::Arcs {
                order: text(set.order),
                top: text(set.top),
                modulus: wheel.map(|wheel| text(wheel.modulus())),
            },
        }
    }
}

impl StoredPlan {
    /// The plan, if its parameters give a right answer at this height.
    fn at(&self, t: Height) -> Option<Plan> {
        let (size, terms) = (t.to_f64().abs(), Plan::terms_at(t.to_wide()));
        let reaches = |method: Method| size >= method.range().0;
        let number = |text: &String| text.parse::<u64>().ok();
        let cuts = |last_n: &String, last_alpha: &String| {
            let (last_n, last_alpha) = (number(last_n)?, number(last_alpha)?);
            let near = |alpha: u64| alpha.abs_diff(hybrid::matching_alpha(&terms, last_n)) < 24;
            (reaches(Method::Hybrid) && (terms.last() / 4..=terms.last()).contains(&last_n) && near(last_alpha))
                .then_some((last_n, last_alpha))
        };
        let wheel_to = |last: u64, modulus: &String| {
            let wheel = [Wheel::Small, Wheel::Large].into_iter().find(|wheel| number(modulus) == Some(wheel.modulus()));
            wheel.filter(|wheel| reaches(Method::Rs) && wheel.reaches(&terms, last))
        };
        let recipe = match self {
            Self::EulerMaclaurin { tail } => number(tail)
                .filter(|&tail| (size / 3.0 + 9.0..1e5).contains(&(tail as f64)))
                .map(|tail| Recipe::EulerMaclaurin { tail }),
            Self::Rs => reaches(Method::Rs).then_some(Recipe::RiemannSiegel),
            Self::Wheel { modulus } => wheel_to(terms.last(), modulus).map(|wheel| Recipe::Wheel { wheel }),
            Self::Hybrid { last_n, last_alpha } => {
                cuts(last_n, last_alpha).map(|(last_n, last_alpha)| Recipe::Hybrid { last_n, last_alpha })
            }
            Self::Paper { last_n, last_alpha } => {
                cuts(last_n, last_alpha).map(|(last_n, last_alpha)| Recipe::Paper { last_n, last_alpha })
            }
            Self::Arcs { order, top, modulus } => {
                let set = Some(ArcSet { order: number(order)?, top: number(top)? }).filter(|set| set.is_valid(size))?;
                let wheel = match modulus {
                    Some(modulus) => Some(wheel_to(set.head_window(&terms).start - 1, modulus)?),
                    None => None,
                };
                Some(Recipe::Arcs { set, wheel })
            }
        };
        Some(Plan::new(t.to_wide(), terms, recipe?))
    }
}

type StoredSpan = (Sum, String, String);

/// Some work on one value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub t: String,
    /// The method that was asked for, with its Ω if it has one.
    pub method: String,
    pub plan: StoredPlan,
    pub part: String,
    /// What this run has to sum, what it has summed, and that sum in units of 2^-96.
    pub assigned: Vec<StoredSpan>,
    pub done: Vec<StoredSpan>,
    pub sum: String,
    pub backend: String,
    pub microseconds: u64,
}

/// A [`Record`], ready to work on.
#[derive(Clone, Debug)]
pub struct Work {
    pub t: Height,
    pub method: String,
    pub plan: Plan,
    pub share: Share,
    pub assigned: Vec<Span>,
    pub done: Vec<Span>,
    pub sum: Fixed,
    pub backend: Backend,
    pub microseconds: u64,
}

impl Work {
    pub fn left(&self) -> Vec<Span> {
        without(&self.assigned, &self.done)
    }

    pub fn record(&self) -> Record {
        let stored = |spans: &[Span]| spans.iter().map(|s| (s.sum, s.from.to_string(), s.to.to_string())).collect();
        Record {
            t: self.t.to_string(),
            method: self.method.clone(),
            plan: self.plan.recipe.into(),
            part: self.share.to_string(),
            assigned: stored(&self.assigned),
            done: stored(&self.done),
            sum: self.sum.0.to_string(),
            backend: self.backend.to_string(),
            microseconds: self.microseconds,
        }
    }
}

impl Record {
    /// The work, if the record makes sense.
    pub fn work(&self) -> Option<Work> {
        let spans = |stored: &[StoredSpan]| {
            let span =
                |(sum, from, to): &StoredSpan| Some(Span { sum: *sum, from: from.parse().ok()?, to: to.parse().ok()? });
            let spans = joined(stored.iter().map(span).collect::<Option<_>>()?);
            spans.windows(2).all(|pair| (pair[0].sum, pair[0].to) < (pair[1].sum, pair[1].from)).then_some(spans)
        };
        let t = self.t.parse().ok()?;
        let work = Work {
            t,
            method: self.method.clone(),
            plan: self.plan.at(t)?,
            share: self.part.parse().ok()?,
            assigned: spans(&self.assigned)?,
            done: spans(&self.done)?,
            sum: Fixed(self.sum.parse().ok()?),
            backend: self.backend.parse().ok()?,
            microseconds: self.microseconds,
        };
        let nested =
            without(&work.assigned, &work.plan.spans()).is_empty() && without(&work.done, &work.assigned).is_empty();
        nested.then_some(work)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_head_is_refused_a_wheel_that_cannot_reach_it() {
        for (t, modulus, is_valid) in
            [(14, "2520", true), (14, "24", false), (14, "7", false), (16, "2520", false), (9, "24", true)]
        {
            let set = ArcSet::tuned(10f64.powi(t));
            let (order, top) = (set.order.to_string(), set.top.to_string());
            let stored = StoredPlan::Arcs { order, top, modulus: Some(modulus.into()) };
            assert_eq!(stored.at(Height::from(10u64.pow(t as u32))).is_some(), is_valid, "1e{t}, {modulus}");
        }
    }
}
