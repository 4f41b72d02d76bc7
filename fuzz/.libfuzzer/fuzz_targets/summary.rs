//! Gives [`ctgc_fuzz::summary`] the inputs of libFuzzer.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ctgc_fuzz::summary(bytes);
});
