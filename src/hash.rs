//! Choices that look random, and are the same in every run.

/// A number below `count`, which is at most 2^32.
#[inline(always)]
pub fn hashed(key: usize, count: usize) -> usize {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let once = (key as u64).wrapping_add(1).wrapping_mul(GOLDEN);
    let twice = (once ^ once >> 29).wrapping_mul(GOLDEN);
    (((twice >> 32) * count as u64) >> 32) as usize
}
