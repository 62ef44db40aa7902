//! Heights as C gives them.

use crate::boundary::{Outcome, check_array, text};
use hardyz::Height;
use std::ffi::{c_char, c_int};

/// A height. Make one with `hardyz_double`, `hardyz_pair` or `hardyz_text`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct hardyz_height {
    pub high: f64,
    pub low: f64,
    pub text: *const c_char,
    pub is_text: c_int,
}

#[unsafe(no_mangle)]
pub extern "C" fn hardyz_double(t: f64) -> hardyz_height {
    hardyz_pair(t, 0.0)
}

/// The exact sum of two doubles.
#[unsafe(no_mangle)]
pub extern "C" fn hardyz_pair(high: f64, low: f64) -> hardyz_height {
    hardyz_height { high, low, text: std::ptr::null(), is_text: 0 }
}

/// A string such as "1e20+0.25". It is read when the height is used.
#[unsafe(no_mangle)]
pub extern "C" fn hardyz_text(text: *const c_char) -> hardyz_height {
    hardyz_height { high: 0.0, low: 0.0, text, is_text: 1 }
}

impl hardyz_height {
    /// # Safety
    /// See the crate's contract.
    pub unsafe fn read(self) -> Outcome<Height> {
        Ok(if self.is_text == 0 {
            Height::from_pair(self.high, self.low)?
        } else {
            // SAFETY: by the contract.
            unsafe { text(self.text, "text") }?.parse()?
        })
    }

    /// # Safety
    /// See the crate's contract.
    pub unsafe fn read_all(heights: *const Self, count: usize) -> Outcome<Vec<Height>> {
        check_array(heights, count, "t")?;
        // SAFETY: it is not null, so by the contract it holds `count` valid heights.
        unsafe { std::slice::from_raw_parts(heights, count).iter().map(|height| height.read()).collect() }
    }
}
