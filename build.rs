//! Compiles every file of `fixtures/` into the program, so that a new paper needs no code.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=fixtures");
    let mut files = Vec::new();
    for entry in fs::read_dir("fixtures")? {
        files.push(entry?.path());
    }
    files.sort();
    let entries: String = files.iter().filter_map(|file| entry(file)).collect();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("built_in.rs"), format!("&[\n{entries}]\n"))
}

/// The Rust source of a fixture's id and text.
fn entry(file: &Path) -> Option<String> {
    let (id, name) = (file.file_stem()?.to_str()?, file.file_name()?.to_str()?);
    let is_fixture = matches!(file.extension()?.to_str()?, "yaml" | "yml") && !id.starts_with('.');
    let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/", {name:?})"#);
    is_fixture.then(|| format!("({id:?}, include_str!({path})),\n"))
}
