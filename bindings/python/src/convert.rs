//! Python's numbers as heights.

use crate::Outcome;
use hardyz::Height;
use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyString};

/// The height, unrounded, or `None` for what is not a single number.
pub fn scalar(t: &Bound<PyAny>) -> Outcome<Option<Height>> {
    Ok(Some(if let Ok(float) = t.cast::<PyFloat>() {
        Height::try_from(float.value())?
    } else if let Some(whole) = t.is_instance_of::<PyInt>().then(|| t.extract::<i64>().ok()).flatten() {
        Height::try_from(i128::from(whole))?
    } else if let Ok(text) = t.cast::<PyString>() {
        text.to_cow()?.parse()?
    } else {
        match t.py().import("hardyz._numbers")?.call_method1("text", (t,))?.extract::<Option<String>>()? {
            Some(text) => text.parse()?,
            None => return Ok(None),
        }
    }))
}

pub fn height(t: &Bound<PyAny>) -> Outcome<Height> {
    match scalar(t)? {
        Some(height) => Ok(height),
        None => {
            Err(PyTypeError::new_err(format!("a height must be a real number or a str, not {}", t.get_type().name()?))
                .into())
        }
    }
}

/// The heights of a list, or of a flat array of doubles.
pub fn heights(flat: &Bound<PyAny>) -> Outcome<Vec<Height>> {
    if let Ok(list) = flat.cast::<PyList>() {
        return list.iter().map(|t| flat.py().check_signals().map_err(Into::into).and_then(|()| height(&t))).collect();
    }
    let array: PyReadonlyArray1<f64> = flat.extract()?;
    Ok(array.as_array().iter().map(|&t| Height::try_from(t)).collect::<Result<_, _>>()?)
}
