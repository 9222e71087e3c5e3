//! Fuzzes [`allverb_fuzz::audio_file`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| allverb_fuzz::audio_file(bytes));
