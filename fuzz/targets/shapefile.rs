//! A `.shp`, a `.dbf` and a `.prj`, in one input with `NEXT` between them.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    roomgraph_fuzz::alone();
    let (folder, mut rest) = (tempfile::tempdir().expect("a scratch folder"), bytes);
    for name in ["a.shp", "a.dbf", "a.prj"] {
        let end = rest.windows(4).position(|mark| mark == b"NEXT").unwrap_or(rest.len());
        std::fs::write(folder.path().join(name), &rest[..end]).expect("a scratch file");
        rest = rest.get(end + 4..).unwrap_or_default();
    }
    let _ = roomgraph::convert(folder.path().join("a.shp"));
});
