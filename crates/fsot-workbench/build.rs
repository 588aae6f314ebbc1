//! Lists the examples, so that the workbench carries them.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = |name| PathBuf::from(env::var_os(name).unwrap_or_default());
    // Packaging copies the examples in through this link. Git on Windows makes it a plain file.
    let linked = folder("CARGO_MANIFEST_DIR").join("gallery");
    let examples = if linked.is_dir() { linked } else { linked.with_file_name("../../examples") };
    println!("cargo::rerun-if-changed={}", examples.display());
    let mut rows = Vec::new();
    for entry in fs::read_dir(examples)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        // On some disks, macOS leaves `._cv.ot` beside `cv.ot`.
        if !name.starts_with('.') && (name.ends_with(".ot") || name.ends_with(".tsv")) {
            rows.push(format!("({name:?}, include_str!({path:?})),\n"));
        }
    }
    rows.sort();
    fs::write(folder("OUT_DIR").join("examples.rs"), format!("&[\n{}]", rows.concat()))
}
