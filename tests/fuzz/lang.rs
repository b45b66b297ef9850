#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pentoxide_fuzz::holds("lang", bytes));
