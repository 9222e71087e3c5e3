//! Fuzzes [`allverb_fuzz::typed_value`].
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| allverb_fuzz::typed_value(text));
