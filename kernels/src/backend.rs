//! The backends, and the one place where their loops are called.

use crate::Error;
use crate::loops::block::Batch;
use crate::loops::dual::DualRun;
use crate::loops::seam::{SEAM_TERMS, SeamRun};
use crate::loops::table::TableRun;
use crate::loops::{Loops, Output};
use crate::simd;
use std::fmt;
use std::str::FromStr;

/// An implementation of the loops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The reference: the formula, a term at a time. It is hundreds of times slower than the rest.
    Scalar,
    /// The `wide` crate, on any CPU.
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512 F and DQ.
    Avx512,
    /// NEON on AArch64.
    Neon,
}

impl Backend {
    /// Every backend, whether or not this CPU runs it.
    pub const ALL: &[Self] = &[Self::Scalar, Self::Portable, Self::Avx2, Self::Avx512, Self::Neon];

    /// The backends that this CPU runs, the slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|backend| backend.is_available())
    }

    /// The fastest backend that this CPU runs.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    /// Whether this CPU runs the backend.
    pub fn is_available(self) -> bool {
        self == Self::Scalar || self.detect().is_some()
    }

    /// The name that `from_str` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
    }

    /// The standard library asks the CPU once, and keeps the answer.
    fn detect(self) -> Option<Vectors> {
        let loops = match self {
            Self::Portable => &simd::portable::LOOPS,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") => &simd::avx2::LOOPS,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq") => {
                &simd::avx512::LOOPS
            }
            #[cfg(target_arch = "aarch64")]
            Self::Neon if std::arch::is_aarch64_feature_detected!("neon") => &simd::neon::LOOPS,
            _ => return None,
        };
        Some(Vectors(loops))
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Reads a backend's name, or `auto` for [`Backend::best`].
impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        if name.eq_ignore_ascii_case("auto") {
            return Ok(Self::best());
        }
        let found = Self::ALL.iter().find(|backend| backend.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| Error::UnknownBackend(name.to_owned()))
    }
}

/// Vector loops that this CPU runs. Only [`Backend::detect`] makes one, so holding one proves it.
#[derive(Clone, Copy)]
pub(crate) struct Vectors(&'static Loops);

impl Vectors {
    pub fn lanes(self) -> usize {
        self.0.lanes
    }

    pub fn table(self, run: &TableRun, output: Output) -> f64 {
        // SAFETY: `detect` found the CPU features, which are all that the loop requires.
        unsafe { (self.0.table)(run, output) }
    }

    pub fn block(self, shape: usize, batch: &Batch, output: Output) -> f64 {
        // SAFETY: as for `table`.
        unsafe { self.0.block[shape](batch, output) }
    }

    pub fn dual(self, run: &DualRun, output: Output) -> f64 {
        // SAFETY: as for `table`.
        unsafe { (self.0.dual)(run, output) }
    }

    pub fn seam(self, run: &SeamRun) -> [f64; SEAM_TERMS] {
        // SAFETY: as for `table`.
        unsafe { (self.0.seam)(run) }
    }
}

/// A backend that this CPU runs. It is cheap to copy, and to share between threads.
#[derive(Clone, Copy)]
pub struct Kernels {
    backend: Backend,
    /// `None` for the scalar reference.
    pub(crate) vectors: Option<Vectors>,
}

impl Kernels {
    /// The fastest backend that this CPU runs.
    pub fn best() -> Self {
        let backend = Backend::best();
        Self { backend, vectors: backend.detect() }
    }

    /// This backend.
    ///
    /// # Errors
    /// If the CPU lacks it. The message lists those that it has.
    pub fn new(backend: Backend) -> Result<Self, Error> {
        if !backend.is_available() {
            return Err(Error::UnavailableBackend(backend));
        }
        Ok(Self { backend, vectors: backend.detect() })
    }

    /// Which backend this is.
    pub fn backend(self) -> Backend {
        self.backend
    }

    /// Runs multiply-adds at the CPU's full throughput, and returns how many lanes of them ran.
    #[doc(hidden)]
    pub fn peak(self, rounds: u64) -> f64 {
        // SAFETY: `detect` found the CPU features, which are all that the loop requires.
        self.vectors.map_or(0.0, |vectors| unsafe { (vectors.0.peak)(rounds) })
    }
}

impl fmt::Debug for Kernels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Kernels").field(&self.backend).finish()
    }
}
