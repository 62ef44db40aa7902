//! The floating-point mode, for the Python half: our code runs in the default mode, and the host's in its own.

use hardyz_kernels::internal::{in_default_mode, in_host_mode};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

/// Calls a function of ours with rounding to nearest, and then puts the host's mode back.
#[pyfunction]
#[pyo3(name = "in_default_mode", signature = (function, /, *arguments))]
pub fn call_in_default_mode<'py>(
    function: &Bound<'py, PyAny>,
    arguments: &Bound<'py, PyTuple>,
) -> PyResult<Bound<'py, PyAny>> {
    in_default_mode(|| function.call1(arguments))
}

/// Calls a function of the host's, in the mode that the host had set.
#[pyfunction]
#[pyo3(name = "in_host_mode", signature = (function, /))]
pub fn call_in_host_mode<'py>(function: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    in_host_mode(|| function.call0())
}

/// Runs the handlers of pending signals, such as Ctrl-C. They are the host's code.
pub fn check_signals(py: Python) -> PyResult<()> {
    in_host_mode(|| py.check_signals())
}
