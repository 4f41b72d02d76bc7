//! Each folder of `src` uses only the folders below it.

use std::path::{Path, PathBuf};

/// Lowest first. `cli` is a crate of its own, so it can use only the public API.
const LAYERS: [&str; 7] =
    ["support", "analysis", "summary", "load", "solve", "present", "incremental"];

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// The lines of a module, `depth` levels below the crate's root, that reach outside the `allowed`
/// layers. A path through a re-export at the root counts, since it hides the layer.
fn upward_lines<'t>(text: &'t str, depth: usize, allowed: &[&str]) -> Vec<&'t str> {
    let to_root = "super::".repeat(depth);
    let reaches_up = |line: &&str| {
        let code = line.split("//").next().unwrap();
        let paths = code.split("crate::").skip(1).chain(code.split(&to_root).skip(1));
        let mut roots =
            paths.map(|path| path.split(|c: char| !c.is_alphanumeric()).next().unwrap());
        roots.any(|root| !allowed.contains(&root))
    };
    // Inside a module of tests, `super` is the file's own module.
    text.lines().take_while(|line| *line != "mod tests {").filter(reaches_up).collect()
}

#[test]
fn no_layer_uses_one_above_it() {
    for (index, layer) in LAYERS.iter().enumerate() {
        for path in rust_files(&Path::new("src").join(layer)) {
            let depth = path.components().count() - 1 - usize::from(path.ends_with("mod.rs"));
            let text = std::fs::read_to_string(&path).unwrap();
            assert_eq!(
                upward_lines(&text, depth, &LAYERS[..=index]),
                [""; 0],
                "{}",
                path.display()
            );
        }
    }
}

/// The machine judges the analysis, so a fault must not be able to hide in code that both use.
#[test]
fn the_analysis_shares_no_logic_with_what_runs_programs() {
    for path in rust_files(Path::new("src/analysis")) {
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(!text.contains("execution::"), "{}", path.display());
    }
}

#[test]
fn every_folder_is_a_layer() {
    for entry in Path::new("src").read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let others = ["cli", "lib.rs", "main.rs", "panic_tests.rs"];
        assert!(LAYERS.contains(&&*name) || others.contains(&&*name), "src/{name} has no layer");
    }
}

#[test]
fn every_way_of_reaching_up_is_seen() {
    let text = "use crate::support::atomic;\nuse super::sibling;\n/// [`crate::Program`]\n\
        use crate::load::Program;\nuse crate::{Program, support};\nuse super::super::solve::Cache;";
    assert_eq!(upward_lines(text, 2, &LAYERS[..2]), Vec::from_iter(text.lines().skip(3)));
}
