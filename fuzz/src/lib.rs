//! What the solver's targets share.

use libfuzzer_sys::fuzzer_mutate;

/// The bytes of a problem of about eight arcs.
const SHORT: usize = 88;

/// libFuzzer's own mutation, of an input that is cut short seven times in eight.
///
/// Left alone, a corpus drifts toward long inputs, since each new count of a loop looks like new
/// coverage. Those are slow, and most faults show on a few arcs.
pub fn mutate_mostly_short(bytes: &mut [u8], length: usize, longest: usize, seed: u32) -> usize {
    let longest = match seed % 32 {
        0 => longest,
        1..4 => longest.min(3 * SHORT),
        _ => longest.min(SHORT),
    };
    fuzzer_mutate(bytes, length.min(longest), longest)
}
