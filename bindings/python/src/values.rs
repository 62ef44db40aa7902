//! `z`, `theta`, `zeta` and `count`. A single number stays in Rust; anything else goes through `hardyz._arrays`.

use crate::Outcome;
use crate::convert::scalar;
use crate::settings::Settings;
use hardyz::Theta;
use hardyz_kernels::internal::in_default_mode;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyDict};

type Object<'py> = Bound<'py, PyAny>;

fn with<'py>(value: Object<'py>, error: f64, with_error: bool) -> Outcome<Object<'py>> {
    let py = value.py();
    Ok(if with_error { (value, error).into_bound_py_any(py)? } else { value })
}

/// θ as a double, and the error of that.
pub fn rounded(theta: Theta, reduced: bool) -> (f64, f64) {
    let value = if reduced { theta.reduced() } else { theta.to_f64() };
    (value, theta.error() + 2.0 * f64::EPSILON * value.abs())
}

/// Hardy's Z(t): a float for a number or a str, and an array for an array or a list.
///
/// with_error=True gives (value, error). check=True confirms a value from 1e9 up by a second set of
/// arcs. executor= spreads the work, in `parts` parts, over a Dask client or any Executor. The
/// settings are method, omega, backend, threads, progress and window.
#[pyfunction]
#[pyo3(signature = (t, *, with_error = false, check = false, executor = None, parts = None, **settings))]
pub fn z<'py>(
    t: &Object<'py>,
    with_error: bool,
    check: bool,
    executor: Option<&Object<'py>>,
    parts: Option<&Object<'py>>,
    settings: Option<&Bound<'py, PyDict>>,
) -> Outcome<Object<'py>> {
    in_default_mode(|| {
        let (py, Settings(evaluator)) = (t.py(), Settings::from_keywords(settings)?);
        let Some(height) = scalar(t)?.filter(|_| executor.is_none() && parts.is_none()) else {
            return Ok(py
                .import("hardyz._arrays")?
                .call_method1("z", (t, with_error, check, executor, parts, settings))?);
        };
        let value =
            py.detach(|| if check { evaluator.z_checked(height).map(|both| both.0) } else { evaluator.z(height) })?;
        with(value.z.into_bound_py_any(py)?, value.error, with_error)
    })
}

/// ζ(½ + it): a complex for a number or a str, and an array for an array or a list.
#[pyfunction]
#[pyo3(signature = (t, *, with_error = false, **settings))]
pub fn zeta<'py>(t: &Object<'py>, with_error: bool, settings: Option<&Bound<'py, PyDict>>) -> Outcome<Object<'py>> {
    in_default_mode(|| {
        let (py, Settings(evaluator)) = (t.py(), Settings::from_keywords(settings)?);
        let Some(height) = scalar(t)? else {
            return Ok(py.import("hardyz._arrays")?.call_method1("zeta", (t, with_error, settings))?);
        };
        let zeta = py.detach(|| evaluator.zeta(height))?;
        with(PyComplex::from_doubles(py, zeta.re, zeta.im).into_any(), zeta.error, with_error)
    })
}

/// The Riemann–Siegel θ(t). reduced=True gives it modulo 2π, which keeps its accuracy at any height.
#[pyfunction]
#[pyo3(signature = (t, *, with_error = false, reduced = false))]
pub fn theta<'py>(t: &Object<'py>, with_error: bool, reduced: bool) -> Outcome<Object<'py>> {
    in_default_mode(|| {
        let Some(height) = scalar(t)? else {
            return Ok(t.py().import("hardyz._arrays")?.call_method1("theta", (t, with_error, reduced))?);
        };
        let (value, error) = rounded(height.theta(), reduced);
        with(value.into_bound_py_any(t.py())?, error, with_error)
    })
}

/// N(T), the number of zeros with 0 < t <= T: an int for a number or a str, and an array for an array or a list.
///
/// The array holds int64, or float64 if a height is missing and gives NaN. It holds Python's own
/// integers where that type would round a count. Raises DoubtError where T is too near a zero to decide.
#[pyfunction]
#[pyo3(signature = (t, **settings))]
pub fn count<'py>(t: &Object<'py>, settings: Option<&Bound<'py, PyDict>>) -> Outcome<Object<'py>> {
    in_default_mode(|| {
        let (py, Settings(evaluator)) = (t.py(), Settings::from_keywords(settings)?);
        let Some(height) = scalar(t)? else {
            return Ok(py.import("hardyz._arrays")?.call_method1("count", (t, settings))?);
        };
        Ok(py.detach(|| evaluator.count(height))?.into_bound_py_any(py)?)
    })
}
