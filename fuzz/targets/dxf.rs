//! DXF and DWG.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    roomgraph_fuzz::convert("", bytes);
});
