//! `--stdlib`, on the small stand-in for Mercury's library in `tests/stdlib/library`.

use ctgc::{Inputs, Options};

use crate::{Scratch, load, mercury_files};

const LIBRARY: &str = "tests/stdlib/library";

#[test]
fn programs_run_on_the_machines_clauses() {
    let scratch = Scratch::new(&[]);
    for path in mercury_files(LIBRARY) {
        let name = path.file_name().unwrap().display();
        scratch.write(&format!("library/{name}"), std::fs::read(&path).unwrap());
    }
    for path in mercury_files("tests/stdlib") {
        scratch.write("main.m", std::fs::read(&path).unwrap());
        let expected = std::fs::read_to_string(path.with_extension("exp")).unwrap();
        for flags in ["--no-reuse", ""] {
            assert_eq!(scratch.output(&format!("run main.m --stdlib library {flags}")), expected);
        }
    }
}

/// The procedures of `terms.m` that build in a dead cell.
fn reusers(inputs: Inputs) -> Vec<String> {
    let report = load(&inputs).analyze(&Options::default()).report();
    let reusers = report.procedures.iter().filter(|proc| !proc.direct.is_empty());
    reusers.map(|proc| proc.name.to_string()).collect()
}

#[test]
fn facts_apply_to_the_library_alone() {
    let terms = || Inputs::new().path("tests/stdlib/terms.m");
    assert_eq!(reusers(terms().stdlib(LIBRARY)), ["read"]);
    assert_eq!(reusers(terms().stdlib(LIBRARY).runnable()), ["read"]);
    assert_eq!(reusers(terms().path(LIBRARY).stdlib(format!("./{LIBRARY}/"))), ["read"]);
    // Anywhere else, code that promises nothing keeps its inputs, and a promise is believed.
    assert_eq!(reusers(terms().include(LIBRARY)), ["kept"]);
}
