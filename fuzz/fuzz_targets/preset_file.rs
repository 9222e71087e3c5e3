//! Fuzzes [`allverb_fuzz::preset_file`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| allverb_fuzz::preset_file(bytes));
