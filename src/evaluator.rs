//! The evaluator, and single values.

use crate::context::Context;
use crate::methods::arcs::ArcSet;
use crate::methods::{Recipe, check_omega};
use crate::plan::Plan;
use crate::progress::{Callback, Watch};
use crate::{Backend, Error, Height, IntoHeight, Kernels, Method, Progress, Result, Theta, Value, Zeta};
use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

/// The most threads that may be asked for.
const MAX_THREADS: usize = 1024;
/// The Ω that sets the cut unless another is given. It is the same for every backend.
pub(crate) const DEFAULT_OMEGA: f64 = 1.0;

/// The settings of an [`Evaluator`].
#[derive(Clone, Default)]
#[must_use]
pub struct Builder {
    method: Method,
    omega: Option<f64>,
    backend: Option<Backend>,
    threads: usize,
    progress: Option<Arc<Callback>>,
}

impl Builder {
    /// The method for values of Z. The default is [`Method::Auto`].
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The Ω, from 0.1 to 100, that sets the cut of the hybrid and paper methods by (68). The default is 1.
    pub fn omega(self, omega: f64) -> Self {
        Self { omega: Some(omega), ..self }
    }

    /// The backend. The default is the one that `HARDYZ_BACKEND` names, or else the fastest.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// The most threads to use, up to 1024. With 1, none is started. The default, 0, means all cores.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// A function to call about every 50 ms of a long call, on the calling thread. If it
    /// breaks, the call fails with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn progress(self, callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }

    /// The evaluator.
    ///
    /// # Errors
    /// If the CPU lacks the backend, or a setting is beyond its limit.
    pub fn build(self) -> Result<Evaluator> {
        let omega = self.omega.unwrap_or(DEFAULT_OMEGA);
        check_omega(omega)?;
        if self.threads > MAX_THREADS {
            return Err(Error::range(format!("at most {MAX_THREADS} threads can be used, not {}", self.threads)));
        }
        let backend = match self.backend {
            Some(backend) => backend,
            None => match std::env::var_os("HARDYZ_BACKEND").filter(|name| !name.is_empty()) {
                Some(name) => name.to_string_lossy().parse()?,
                None => Backend::best(),
            },
        };
        let Self { method, threads, progress, .. } = self;
        Ok(Evaluator { method, omega, kernels: Kernels::new(backend)?, threads, progress })
    }
}

/// Computes values and zeros of Z. One evaluator may serve many threads at once.
///
/// A result has the same bits for any number of threads. With one thread, [`Evaluator::z`] does
/// not use the heap.
///
/// ```
/// use hardyz::{Evaluator, Method};
///
/// let evaluator = Evaluator::builder().method(Method::Hybrid).threads(1).build()?;
/// let value = evaluator.z("1e12")?;
/// assert!((value.z - 4.308_833_354_808_419).abs() <= value.error);
/// # Ok::<(), hardyz::Error>(())
/// ```
#[derive(Clone)]
pub struct Evaluator {
    pub(crate) method: Method,
    pub(crate) omega: f64,
    pub(crate) kernels: Kernels,
    threads: usize,
    progress: Option<Arc<Callback>>,
}

impl Evaluator {
    /// The default settings, to change.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// An evaluator with the default settings.
    ///
    /// # Errors
    /// If `HARDYZ_BACKEND` names a backend that the CPU lacks.
    pub fn new() -> Result<Self> {
        Self::builder().build()
    }

    /// The method that it was built with.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Its backend, for the raw loops.
    pub fn kernels(&self) -> Kernels {
        self.kernels
    }

    pub(crate) fn watch(&self) -> Watch<'_> {
        Watch::new(self.progress.as_deref())
    }

    pub(crate) fn context<'a>(&self, watch: &'a Watch<'a>) -> Context<'a> {
        Context::new(self.kernels, self.threads, Some(watch))
    }

    pub(crate) fn plan(&self, t: Height) -> Result<Plan> {
        let terms = Plan::terms_at(t.to_wide());
        Ok(Plan::new(t.to_wide(), terms, Recipe::choose(self.method, self.omega, t.to_f64().abs(), &terms)?))
    }

    /// Z(t).
    ///
    /// # Errors
    /// If t is not a height in the method's range, or the call is cancelled.
    pub fn z(&self, t: impl IntoHeight) -> Result<Value> {
        self.plan(t.into_height()?)?.evaluate(self.context(&self.watch()))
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
        let (plan, size) = (self.plan(t)?, t.to_f64().abs());
        Method::Arcs.check(size)?;
        let other = Plan::new(plan.t, plan.terms, Recipe::Arcs { set: ArcSet::tuned(size).other(), wheel: None });
        let [cost, other_cost] = [plan, other].map(|plan| plan.cost(&plan.spans()));
        let (watch, share) = (self.watch(), cost / (cost + other_cost));
        let value = plan.evaluate(self.context(&watch).part(0.0, share))?;
        let check = other.evaluate(self.context(&watch).part(share, 1.0))?;
        if (value.z - check.z).abs() > value.error + check.error {
            let (first, second) = (value.z, check.z);
            return Err(Error::doubt(format!("Z({t}) is {first}, but a second set of arcs gives {second}")));
        }
        Ok((value, check))
    }
}

impl fmt::Debug for Evaluator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { method, omega, kernels, threads, .. } = self;
        write!(
            f,
            "Evaluator {{ method: {method}, omega: {omega}, backend: {}, threads: {threads} }}",
            kernels.backend()
        )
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
