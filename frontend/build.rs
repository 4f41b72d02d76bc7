//! Embeds every module in `library/`, so that adding one needs no change to a list.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=library");
    let variable = |name| PathBuf::from(env::var_os(name).unwrap_or_default());
    let mut paths = match fs::read_dir(variable("CARGO_MANIFEST_DIR").join("library")) {
        Ok(entries) => entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?,
        Err(_) => Vec::new(),
    };
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "m"));
    paths.sort();

    let mut table = String::from("const LIBRARY: &[(&str, &str)] = &[\n");
    for path in &paths {
        let name = Path::file_stem(path).unwrap_or_default();
        writeln!(table, "    ({name:?}, include_str!({path:?})),").map_err(io::Error::other)?;
    }
    table.push_str("];\n");
    fs::write(variable("OUT_DIR").join("library.rs"), table)
}
