//! Joins the files of the lexicon, so that adding a language needs no change to the code.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lexicon");
    let mut files =
        fs::read_dir("lexicon")?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "txt"));
    files.sort();
    let texts = files.iter().map(fs::read_to_string).collect::<io::Result<Vec<_>>>()?;
    fs::write(
        PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("lexicon.txt"),
        texts.join("\n"),
    )
}
