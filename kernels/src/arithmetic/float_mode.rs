//! The floating-point mode: the rounding direction, flush-to-zero, and which exceptions trap.
//!
//! The mode belongs to a thread, and a host program may have changed it. Interval libraries leave
//! the rounding upward, and `-ffast-math` turns flush-to-zero on. Our sums in pairs of doubles and
//! our reduction of phases are exact only when rounding is to nearest. So every public function
//! that computes with doubles does its work inside [`in_default_mode`].

use std::cell::Cell;
use std::hint::black_box;

#[cfg(target_arch = "x86_64")]
mod registers {
    use std::arch::asm;

    /// MXCSR, and the x87 control word. Some systems' maths libraries still use the x87 unit.
    #[derive(Clone, Copy, PartialEq)]
    pub struct Mode(u32, u16);

    /// The bits of MXCSR that record past exceptions. They do not affect any result.
    const RECORDED: u32 = 0x3f;
    const DEFAULT_MXCSR: u32 = 0x1f80;
    /// The x87 unit's rounding direction, and its masks on exceptions. Its precision is left as
    /// it is, because the default differs between systems.
    const X87_ROUNDING: u16 = 0xc00;
    const X87_MASKS: u16 = 0x3f;

    impl Mode {
        #[inline]
        pub fn read() -> Self {
            let mut mode = Self(0, 0);
            // SAFETY: each instruction writes one field of `mode`, of the size that it expects.
            unsafe {
                asm!("stmxcsr [{}]", "fnstcw [{}]", in(reg) &raw mut mode.0, in(reg) &raw mut mode.1, options(nostack));
            }
            mode
        }

        pub fn set(self) {
            // SAFETY: both values came from the registers, or differ from those only in defined
            // bits. `fnclex` drops pending x87 exceptions, which would trap once they are unmasked.
            unsafe {
                if self.1 & X87_MASKS != X87_MASKS {
                    asm!("fnclex", options(nostack));
                }
                asm!("ldmxcsr [{}]", "fldcw [{}]", in(reg) &raw const self.0, in(reg) &raw const self.1, options(nostack));
            }
        }

        #[inline]
        pub fn is_default(self) -> bool {
            self.0 & !RECORDED == DEFAULT_MXCSR && self.1 & (X87_ROUNDING | X87_MASKS) == X87_MASKS
        }

        pub fn to_default(self) -> Self {
            Self(DEFAULT_MXCSR, self.1 & !X87_ROUNDING | X87_MASKS)
        }

        pub fn altered(self, rounding: u8, flush_to_zero: bool) -> Self {
            let flush = if flush_to_zero { 0x8040 } else { 0 };
            let default = self.to_default();
            Self(default.0 | u32::from(rounding & 3) << 13 | flush, default.1 | u16::from(rounding & 3) << 10)
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod registers {
    use std::arch::asm;

    /// FPCR, whose default is 0.
    #[derive(Clone, Copy, PartialEq)]
    pub struct Mode(u64);

    impl Mode {
        #[inline]
        pub fn read() -> Self {
            let bits;
            // SAFETY: the instruction only reads a register that every program may read.
            unsafe { asm!("mrs {}, fpcr", out(reg) bits, options(nostack)) };
            Self(bits)
        }

        pub fn set(self) {
            // SAFETY: the value came from the register, or differs from 0 only in defined bits.
            unsafe { asm!("msr fpcr, {}", in(reg) self.0, options(nostack)) };
        }

        #[inline]
        pub fn is_default(self) -> bool {
            self.0 == 0
        }

        pub fn to_default(self) -> Self {
            Self(0)
        }

        pub fn altered(self, rounding: u8, flush_to_zero: bool) -> Self {
            Self(u64::from(rounding & 3) << 22 | u64::from(flush_to_zero) << 24)
        }
    }
}

/// On other processors only the rounding direction is set, through the C library.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod registers {
    use std::ffi::c_int;

    #[cfg(unix)]
    // SAFETY: these are the signatures of C99, and neither function touches memory.
    unsafe extern "C" {
        safe fn fegetround() -> c_int;
        safe fn fesetround(direction: c_int) -> c_int;
    }

    /// WebAssembly and the like have one mode.
    #[cfg(not(unix))]
    fn fegetround() -> c_int {
        0
    }

    #[cfg(not(unix))]
    fn fesetround(_: c_int) -> c_int {
        0
    }

    /// The rounding direction. `FE_TONEAREST` is 0 on every processor that Rust supports.
    #[derive(Clone, Copy, PartialEq)]
    pub struct Mode(c_int);

    impl Mode {
        pub fn read() -> Self {
            Self(fegetround())
        }

        pub fn set(self) {
            fesetround(self.0);
        }

        pub fn is_default(self) -> bool {
            self.0 == 0
        }

        pub fn to_default(self) -> Self {
            Self(0)
        }

        pub fn altered(self, rounding: u8, _: bool) -> Self {
            Self(rounding.into())
        }
    }
}

use self::registers::Mode;

thread_local! {
    /// The host's mode, while this thread has put it aside.
    static HOST: Cell<Option<Mode>> = const { Cell::new(None) };
}

/// Puts a mode back when it is dropped, so that it does so after a panic too.
struct Restore {
    mode: Mode,
    host: Option<Mode>,
}

impl Restore {
    fn after_setting(mode: Mode, host: Option<Mode>) -> Self {
        let restore = Self { mode: Mode::read(), host: HOST.replace(host) };
        if mode != restore.mode {
            mode.set();
        }
        restore
    }
}

impl Drop for Restore {
    fn drop(&mut self) {
        HOST.set(self.host);
        // Reading the mode is several times cheaper than setting it.
        if Mode::read() != self.mode {
            self.mode.set();
        }
    }
}

/// The compiler takes arithmetic to be the same in every mode, and may move it. Hiding the inputs
/// and the result keeps it between the two changes of mode.
#[inline(always)]
fn pinned<T>(work: impl FnOnce() -> T) -> T {
    black_box(black_box(work)())
}

/// Runs `work` with rounding to nearest, subnormal numbers kept and no exception trapping, and then
/// puts the thread's mode back. Where the mode is the default already, this costs a few ns.
#[inline]
pub fn in_default_mode<T>(work: impl FnOnce() -> T) -> T {
    let mode = Mode::read();
    let _restore = (!mode.is_default()).then(|| Restore::after_setting(mode.to_default(), Some(mode)));
    pinned(work)
}

/// Runs the host's own code, such as a progress callback, from inside [`in_default_mode`]. It sees
/// the mode that the host had set, and whatever mode it leaves does not reach our arithmetic.
pub fn in_host_mode<T>(callback: impl FnOnce() -> T) -> T {
    let _restore = Restore::after_setting(HOST.get().unwrap_or_else(Mode::read), None);
    pinned(callback)
}

/// For tests in crates that have no `unsafe`: runs `work` as a host would that has changed the mode.
/// `rounding` is 0 for nearest, and 1 to 3 for the other directions in the processor's own order.
///
/// Returns the result, and whether `work` left that mode as it found it.
pub fn as_host_with_mode<T>(rounding: u8, flush_to_zero: bool, work: impl FnOnce() -> T) -> (T, bool) {
    // These results differ between any two modes.
    let probe = || {
        let [one, tiny, least] = black_box([1.0f64, 1e-30, f64::MIN_POSITIVE]);
        black_box([one + tiny, one - tiny, -one - tiny, least * 0.5].map(f64::to_bits))
    };
    let _restore = Restore::after_setting(Mode::read().altered(rounding, flush_to_zero), None);
    let before = probe();
    let result = pinned(work);
    (result, probe() == before)
}
