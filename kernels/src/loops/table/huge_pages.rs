//! Asks Linux to back a large table with huge pages of memory.
//!
//! The first touch of each 4 KiB of memory traps into the kernel, and for a large table those traps
//! take longer than computing its rows. A huge page takes one trap for 2 MiB. This is only advice:
//! where the system declines it, a table is slower to fill and otherwise the same.

/// The size of a huge page on x86-64, and on AArch64 as it is usually set up.
const HUGE_PAGE: usize = 2 << 20;
/// A table's first bytes keep small pages. Clearing a huge page takes as long as about 50 traps,
/// which a sum that reads little of the table would not win back.
const SMALL_START: usize = 256 << 10;

/// Call this before the item at `index` is first written. It asks for the huge page that the item ends in.
pub fn ask_for<T>(items: &'static [T], index: usize) {
    let (table, item_end) = (items.as_ptr_range(), items[..=index].as_ptr_range().end.addr());
    let start = (item_end - 1) / HUGE_PAGE * HUGE_PAGE;
    // Only the item that crosses into a huge page asks, and only for one that is all within the table.
    let is_first = item_end - size_of::<T>() <= start;
    if is_first && start >= table.start.addr() + SMALL_START && start + HUGE_PAGE <= table.end.addr() {
        advise(table.start.cast::<u8>().with_addr(start));
    }
}

#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
fn advise(start: *const u8) {
    use std::ffi::c_int;
    const MADV_HUGEPAGE: c_int = 14;
    // SAFETY: this is the signature that the C library declares.
    unsafe extern "C" {
        fn madvise(address: *const u8, length: usize, advice: c_int) -> c_int;
    }
    // SAFETY: this advice changes no byte of memory, and the range lies within a static table.
    unsafe { madvise(start, HUGE_PAGE, MADV_HUGEPAGE) };
}

#[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))))]
fn advise(_: *const u8) {}
