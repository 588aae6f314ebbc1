//! Lists the workbench's page, so that the program carries it.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = |name| PathBuf::from(env::var_os(name).unwrap_or_default());
    let (package, out) = (folder("CARGO_MANIFEST_DIR"), folder("OUT_DIR"));
    fs::write(out.join("page.rs"), table(&package.join("web/page"))?)
}

/// Rust source for a slice with the name and bytes of each file under `root`.
fn table(root: &Path) -> io::Result<String> {
    println!("cargo::rerun-if-changed={}", root.display());
    let (mut folders, mut rows) = (vec![(String::new(), root.to_owned())], Vec::new());
    while let Some((prefix, folder)) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let (name, path) =
                (prefix.clone() + &entry.file_name().to_string_lossy(), entry.path());
            // macOS leaves `.DS_Store` in folders, and `._api.js` beside `api.js` on some disks.
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if path.is_dir() {
                folders.push((name + "/", path));
            } else {
                rows.push(format!("({name:?}, include_bytes!({path:?})),\n"));
            }
        }
    }
    rows.sort();
    Ok(format!("&[\n{}]", rows.concat()))
}
