//! Asks Linux for huge pages under large lists, as numpy does for its arrays. A quick solve would otherwise spend a
//! third of its time on page faults.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

const HUGE_PAGE: usize = 2 << 20;

struct InHugePages;

#[global_allocator]
static ALLOCATOR: InHugePages = InHugePages;

// SAFETY: every call goes to `System` unchanged, and its result is returned.
unsafe impl GlobalAlloc for InHugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract, which is the same.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above, and `old` came from `System`.
        advised(unsafe { System.realloc(old, layout, size) }, size)
    }

    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(old, layout) }
    }
}

#[inline]
fn advised(memory: *mut u8, bytes: usize) -> *mut u8 {
    if bytes >= 2 * HUGE_PAGE && !memory.is_null() {
        // Advice on a part alone would split the mapping, which then could not grow in place.
        let before = memory.addr() % 4096;
        // SAFETY: the advice changes no contents, and where it is refused, nothing changes at all.
        unsafe {
            libc::madvise(memory.wrapping_sub(before).cast(), before + bytes, libc::MADV_HUGEPAGE)
        };
    }
    memory
}
