//! Values of Z and ζ.

use super::Evaluator;
use crate::methods::ValueJob;
use crate::methods::arcs::Arcs;
use crate::run::Job;
use crate::windows::many;
use crate::{Error, Height, IntoHeight, Method, Result, Theta, Value, Zeta};

impl Evaluator {
    /// Z(t).
    ///
    /// # Errors
    /// If t is not a height in the method's range, or the call is cancelled.
    pub fn z(&self, t: impl IntoHeight) -> Result<Value> {
        self.z_at(t.into_height()?)
    }

    /// The part of [`Evaluator::z`] that is not generic, and so is compiled once.
    fn z_at(&self, t: Height) -> Result<Value> {
        self.runner.call(|context| match &self.window {
            None => Value::compute(&self.request.job(t.to_wide())?, context),
            Some(window) => window.value(context, t),
        })
    }

    /// ζ(½ + it).
    ///
    /// # Errors
    /// As for [`Evaluator::z`].
    pub fn zeta(&self, t: impl IntoHeight) -> Result<Zeta> {
        let t = t.into_height()?;
        Ok(Zeta::new(self.z(t)?, t.theta()))
    }

    /// Z(t) twice: by the evaluator's method, and by a set of arcs that it does not use.
    ///
    /// # Errors
    /// As for [`Evaluator::z`], if |t| < 1e9, or if the two differ by more than their errors allow.
    pub fn z_checked(&self, t: impl IntoHeight) -> Result<(Value, Value)> {
        let t = t.into_height()?;
        self.check_computes("a check")?;
        self.runner.call(|context| {
            let job = self.request.job(t.to_wide())?;
            Method::Arcs.check(job.point.t)?;
            let other = ValueJob { recipe: Arcs::for_checking(job.point.t).into(), ..job };
            let cost = |job: &ValueJob| job.with_plan(|plan| Ok(plan.whole_cost()));
            let fraction = cost(&job)? / (cost(&job)? + cost(&other)?);
            let value = Value::compute(&job, context.within(0.0, fraction))?;
            let check = Value::compute(&other, context.within(fraction, 1.0))?;
            if (value.z - check.z).abs() > value.error + check.error {
                let (first, second) = (value.z, check.z);
                return Err(Error::doubt(format!("Z({t}) is {first}, but a second set of arcs gives {second}")));
            }
            Ok((value, check))
        })
    }

    /// Z at each height, in their order.
    ///
    /// With [`Method::Auto`] or [`Method::Arcs`], two dozen or more heights close together share
    /// their work where that is faster. Their errors are then a few times those of single values.
    /// A dozen or more heights from 2e14 to 2e16 share a larger table than one value would fill, so
    /// their last bits may differ from those of [`Evaluator::z`].
    ///
    /// ```
    /// use hardyz::{Evaluator, Height};
    ///
    /// let start: Height = "1e12".parse()?;
    /// let heights: Vec<_> = start.grid("0.01".parse()?, 10_000)?.collect();
    /// let values = Evaluator::new()?.z_many(&heights)?;
    /// assert!((values[0].z - 4.308_833_354_808_419).abs() <= values[0].error);
    /// # Ok::<(), hardyz::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a height is outside the method's range, or the call is cancelled.
    pub fn z_many(&self, heights: &[Height]) -> Result<Vec<Value>> {
        self.runner.call(|context| match &self.window {
            None => many::values(context, self.request, heights),
            Some(window) => {
                let mut values = window.values(context);
                heights.iter().map(|&t| values.at(t)).collect()
            }
        })
    }

    /// The same in bounded memory: the heights with their values, a batch at a time, in order.
    pub fn z_batches(
        &self,
        heights: impl IntoIterator<Item = Height>,
    ) -> impl Iterator<Item = Result<Vec<(Height, Value)>>> {
        // The two iterators have different types, and a box would not be `Send`.
        let (computed, read) = match &self.window {
            None => (Some(many::batches(&self.runner, self.request, heights.into_iter())), None),
            Some(window) => (None, Some(window.batches(&self.runner, heights.into_iter()))),
        };
        computed.into_iter().flatten().chain(read.into_iter().flatten())
    }
}

/// Z(t), with the default settings.
///
/// # Errors
/// If t is not a height.
pub fn z(t: impl IntoHeight) -> Result<Value> {
    Evaluator::new()?.z(t)
}

/// ζ(½ + it), with the default settings.
///
/// # Errors
/// If t is not a height.
pub fn zeta(t: impl IntoHeight) -> Result<Zeta> {
    Evaluator::new()?.zeta(t)
}

/// The Riemann–Siegel θ(t).
///
/// ```
/// assert!(hardyz::theta("1e20")?.to_string().starts_with("2160691239673578409839.56578"));
/// # Ok::<(), hardyz::Error>(())
/// ```
///
/// # Errors
/// If t is not a height.
pub fn theta(t: impl IntoHeight) -> Result<Theta> {
    Ok(t.into_height()?.theta())
}
