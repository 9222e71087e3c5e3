//! Fuzzes [`allverb_fuzz::state_repair`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| allverb_fuzz::state_repair(bytes));
