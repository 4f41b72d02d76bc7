//! Embeds every module in `library/` and `library/families/`, so that adding one needs no change to
//! a list.
//!
//! A line `%include NAME` stands for the file `NAME.part` beside the module. In that file `SELF` is
//! the module's name, and `BITS` the digits that the name ends in.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=library");
    let mut modules = BTreeMap::new();
    for folder in ["library", "library/families"].map(Path::new) {
        for entry in folder.read_dir()? {
            let file = entry?.file_name();
            if let Some(name) = file.to_str().and_then(|file| file.strip_suffix(".m")) {
                modules.insert(name.to_owned(), expand(folder, name)?);
            }
        }
    }
    let table = format!("const LIBRARY: &[(&str, &str)] = &{:?};\n", Vec::from_iter(modules));
    fs::write(PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("library.rs"), table)
}

fn expand(folder: &Path, module: &str) -> io::Result<String> {
    let bits = module.trim_start_matches(|c: char| !c.is_ascii_digit());
    let expand_line = |line: &str| match line.strip_prefix("%include ") {
        Some(part) => fs::read_to_string(folder.join(format!("{part}.part")))
            .map(|text| text.replace("SELF", module).replace("BITS", bits)),
        None => Ok(format!("{line}\n")),
    };
    fs::read_to_string(folder.join(format!("{module}.m")))?.lines().map(expand_line).collect()
}
