//! IFC.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    roomgraph_fuzz::convert("ISO-10303-21", bytes);
});
