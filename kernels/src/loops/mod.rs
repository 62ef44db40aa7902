//! The hot loops, each written once over [`Vector`].

pub mod block;
pub mod cosine;
pub mod dual;
pub mod seam;
pub mod table;

use crate::simd::{Pack, Vector};
use std::sync::atomic::{Ordering, compiler_fence};

/// Where a loop puts its terms. With `None` it returns their sum; otherwise it returns 0.
pub type Output<'a> = Option<&'a mut [f64]>;

/// The part of an output that `count` terms from `offset` go to.
pub fn part_of<'a>(output: &'a mut Output, offset: u64, count: u64) -> Output<'a> {
    output.as_deref_mut().map(|terms| &mut terms[offset as usize..][..count as usize])
}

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

/// One backend's loops. Calling one is safe exactly when the CPU has the backend's features.
pub struct Loops {
    pub lanes: usize,
    pub table: unsafe fn(&table::TableRun, Output) -> f64,
    pub block: [unsafe fn(&block::Batch, Output) -> f64; block::SHAPES.len()],
    pub dual: unsafe fn(&dual::DualRun, Output) -> f64,
    pub seam: unsafe fn(&seam::SeamRun) -> [f64; seam::SEAM_TERMS],
    pub peak: unsafe fn(u64) -> f64,
}

/// Runs independent multiply-adds at full throughput, and returns how many lanes of them it ran.
#[inline(always)]
pub fn peak<V: Vector>(rounds: u64) -> f64 {
    let one = V::splat(std::hint::black_box(1.0));
    let mut counts = Pack([V::splat(0.0); 12]);
    for _ in 0..rounds {
        counts = counts.mul_add(Pack([one; 12]), Pack([one; 12]));
    }
    counts.total()
}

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

/// Instantiates the loops for one vector type, as `LOOPS`. The packs set how far each is unrolled.
macro_rules! entry_points {
    (#[$attribute:meta] vector: $vector:ty, table: $table:ty, dual: $dual:ty, seam: $seam:ty) => {
        use $crate::loops::{Loops, Output, block, dual, seam, table};

        #[$attribute]
        fn table_loop(run: &table::TableRun, output: Output) -> f64 {
            table::run::<$table, $vector>(run, output)
        }

        #[$attribute]
        fn dual_loop(run: &dual::DualRun, output: Output) -> f64 {
            dual::run::<$dual>(run, output)
        }

        #[$attribute]
        fn peak_loop(rounds: u64) -> f64 {
            $crate::loops::peak::<$vector>(rounds)
        }

        #[$attribute]
        fn seam_loop(run: &seam::SeamRun) -> [f64; seam::SEAM_TERMS] {
            seam::run::<$seam>(run)
        }

        $crate::loops::entry_points!(#[$attribute] $vector, block_loop_0 0, block_loop_1 1, block_loop_2 2,
            block_loop_3 3, block_loop_4 4, block_loop_5 5, block_loop_6 6, block_loop_7 7, block_loop_8 8);

        pub static LOOPS: Loops = Loops {
            lanes: <$vector>::LANES,
            table: table_loop,
            block: [
                block_loop_0, block_loop_1, block_loop_2, block_loop_3, block_loop_4, block_loop_5, block_loop_6, block_loop_7, block_loop_8,
            ],
            dual: dual_loop,
            seam: seam_loop,
            peak: peak_loop,
        };
    };
    (#[$attribute:meta] $vector:ty, $($name:ident $shape:literal),*) => {$(
        #[$attribute]
        fn $name(batch: &block::Batch, output: Output) -> f64 {
            block::run::<$vector, $shape>(batch, output)
        }
    )*};
}
pub(crate) use entry_points;
