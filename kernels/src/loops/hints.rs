//! Ways to steer the compiler's unrolling and its use of registers. None changes a result.

use crate::simd::Vector;
use std::sync::atomic::{Ordering, compiler_fence};

/// Writes out a loop over indices below 18, so that its arrays can stay in registers.
macro_rules! unrolled {
    ($index:ident in ($range:expr).rev() => $body:expr) => {
        unrolled!(@ $index, $range, $body, 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0)
    };
    ($index:ident in $range:expr => $body:expr) => {
        unrolled!(@ $index, $range, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17)
    };
    (@ $index:ident, $range:expr, $body:expr, $($value:literal)*) => {{$({
        let $index: usize = $value;
        if ($range).contains(&$index) {
            $body;
        }
    })*}};
}
pub(crate) use unrolled;

/// Makes the compiler align the calling function's stack, and with it the vectors that it spills.
#[inline(always)]
pub fn align_stack() {
    #[repr(align(64))]
    struct Line(#[allow(dead_code)] u8);
    std::hint::black_box(&Line(std::hint::black_box(0)));
}

/// With few registers, leaves a loop's constants in memory, where an instruction reads them at no
/// cost. Each step must call [`forget_constants`].
#[inline(always)]
pub fn in_memory<V: Vector, T>(constants: &T) -> &T {
    if V::FEW_REGISTERS { std::hint::black_box(constants) } else { constants }
}

/// Stops the compiler from keeping in registers what [`in_memory`] left there.
#[inline(always)]
pub fn forget_constants<V: Vector>() {
    if V::FEW_REGISTERS {
        compiler_fence(Ordering::SeqCst);
    }
}
