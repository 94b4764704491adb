//! The last defence against a lack of memory. The library asks before each large step, and gives an
//! error. Should an allocation fail all the same, the command still ends as it does for that error.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{Write, stderr};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::failure::Exit;
use crate::output::temporary;

struct ExitsCleanly;

#[global_allocator]
static ALLOCATOR: ExitsCleanly = ExitsCleanly;

// SAFETY: every call goes to `System` unchanged, and `or_exit` returns its result or never returns.
unsafe impl GlobalAlloc for ExitsCleanly {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract, which is the same.
        or_exit(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        or_exit(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above, and `old` came from `System`.
        or_exit(unsafe { System.realloc(old, layout, size) }, size)
    }

    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(old, layout) }
    }
}

#[inline]
fn or_exit(memory: *mut u8, bytes: usize) -> *mut u8 {
    static EXITING: AtomicBool = AtomicBool::new(false);
    // A failure on the way out is left to abort.
    if memory.is_null() && !EXITING.swap(true, Ordering::Relaxed) {
        let needed = bytes.div_ceil(1_000_000);
        let _ = writeln!(
            stderr(),
            "error: not enough memory: the next step needs at least {needed} MB more"
        );
        temporary::remove_all_if_free();
        std::process::exit(Exit::BadInput as i32);
    }
    memory
}
