//! Hints to the processor's cache.

/// The bytes in a line of the cache.
const LINE: usize = 64;

/// Starts to load the memory at `place`, which need not be valid, and does not wait for it.
#[inline(always)]
#[allow(unsafe_code)]
pub fn prefetch<T>(place: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and it neither reads a value nor faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(place.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = place;
}

/// The same for all of `items`.
#[inline(always)]
pub fn prefetch_all<T>(items: &[T]) {
    let std::ops::Range { start, end } = items.as_ptr_range();
    let mut line = start.cast::<u8>().map_addr(|address| address / LINE * LINE);
    while line < end.cast() {
        prefetch(line);
        line = line.wrapping_add(LINE);
    }
}
