//! Address space that is held back for when memory runs out.
//!
//! The library asks before it takes much, and raises an error if that cannot be had. But a small list is just taken, and to
//! fail there would abort Python. So the allocator then gives up this reserve, and the next call takes it back first.
#![allow(unsafe_code)]

use pyo3::PyResult;
use pyo3::exceptions::PyMemoryError;

/// Call it before any work on a user's arrays.
pub fn ensure() -> PyResult<()> {
    if system::renew() {
        Ok(())
    } else {
        Err(PyMemoryError::new_err("there is not enough memory to begin"))
    }
}

#[cfg(target_os = "linux")]
pub use system::give_up;
pub use system::is_capped;

#[cfg(target_os = "linux")]
mod system {
    use std::ptr::null_mut;
    use std::sync::atomic::{AtomicPtr, Ordering};

    /// More than the small lists of any step take together.
    const BYTES: usize = 24 << 20;

    static RESERVE: AtomicPtr<libc::c_void> = AtomicPtr::new(null_mut());

    pub fn renew() -> bool {
        if RESERVE.load(Ordering::Relaxed).is_null() {
            let (rights, kind) =
                (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
            // SAFETY: a new mapping overlaps nothing. Its pages are never touched.
            let map = || unsafe { libc::mmap(null_mut(), BYTES, rights, kind, -1, 0) };
            let mut start = map();
            if start == libc::MAP_FAILED {
                crate::allocator::give_up_kept();
                start = map();
            }
            if start == libc::MAP_FAILED {
                return false;
            }
            replace(start);
        }
        true
    }

    pub fn give_up() {
        replace(null_mut());
    }

    fn replace(new: *mut libc::c_void) {
        let old = RESERVE.swap(new, Ordering::Relaxed);
        if !old.is_null() {
            // SAFETY: the mapping is ours, holds nothing, and the swap has given it to this thread alone.
            unsafe { libc::munmap(old, BYTES) };
        }
    }

    /// Whether the process has a limit on its address space or its data.
    pub fn is_capped() -> bool {
        [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().any(|resource| {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: it only writes to `limit`.
            unsafe {
                libc::getrlimit(resource, &mut limit) == 0 && limit.rlim_cur != libc::RLIM_INFINITY
            }
        })
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub fn renew() -> bool {
        true
    }

    pub fn is_capped() -> bool {
        false
    }
}
