//! Gives [`ctgc_fuzz::hlds_json`] the inputs of libFuzzer.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ctgc_fuzz::hlds_json(bytes);
});
