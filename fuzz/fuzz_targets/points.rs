#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| clusterflow_harness::fuzz("points", bytes));
