#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| clusterflow_harness::fuzz("edits", bytes));
libfuzzer_sys::fuzz_mutator!(|bytes: &mut [u8], length: usize, longest: usize, seed: u32| {
    clusterflow_fuzz::mutate_mostly_short(bytes, length, longest, seed)
});
