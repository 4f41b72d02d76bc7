//! `--stdlib`, on the small stand-in for Mercury's library in `tests/stdlib/library`.

use ctgc::{Inputs, Options};

use crate::{Scratch, load, mercury_files};

const LIBRARY: &str = "tests/stdlib/library";

/// A folder that has the stand-in in `library`.
fn with_library() -> Scratch {
    let scratch = Scratch::new(&[]);
    for path in mercury_files(LIBRARY) {
        let name = path.file_name().unwrap().display();
        scratch.write(&format!("library/{name}"), std::fs::read(&path).unwrap());
    }
    scratch
}

#[test]
fn programs_run_on_the_machines_clauses() {
    let scratch = with_library();
    for path in mercury_files("tests/stdlib") {
        scratch.write("main.m", std::fs::read(&path).unwrap());
        let expected = std::fs::read_to_string(path.with_extension("exp")).unwrap();
        for flags in ["--no-reuse", ""] {
            assert_eq!(scratch.output(&format!("run main.m --stdlib library {flags}")), expected);
        }
    }
}

/// The procedures of `terms.m` that build a pair in a dead cell.
fn reusers(inputs: Inputs) -> Vec<String> {
    let report = load(&inputs).analyze(&Options::default()).report();
    let reusers =
        report.procedures.iter().filter(|proc| proc.direct.iter().any(|it| it.functor == "p/2"));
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

#[test]
fn the_table_of_streams_is_built_once() {
    let scratch = with_library();
    let table = "
        :- interface.
        :- import_module map.
        :- type info ---> stream(int, direction, content, source).
        :- type direction ---> input ; output.
        :- type content ---> preopen.
        :- type source ---> stdin ; stdout ; stderr.
        :- pred get_stream_db(map(int, info)::out, io::di, io::uo) is det.
        :- pred set_stream_db(map(int, info)::in, io::di, io::uo) is det.
        :- implementation.
        :- pragma external_pred(get_stream_db/3).
        :- pragma external_pred(set_stream_db/3).";
    scratch.write("library/io.m", scratch.read("library/io.m") + table);
    let words = |lookups: usize| {
        let body = vec!["get_stream_db(_, !IO)"; lookups].join(", ");
        let head = ":- module m. :- interface. :- import_module io.
            :- pred main(io::di, io::uo) is det. :- implementation.";
        scratch.write("m.m", format!("{head} main(!IO) :- {body}."));
        scratch.output("run m.m --stdlib library --no-reuse --stats stats.json");
        let stats: serde_json::Value = serde_json::from_str(&scratch.read("stats.json")).unwrap();
        stats["words_allocated"].as_u64().unwrap()
    };
    let once = words(1);
    assert!(once > 0);
    assert_eq!(words(5), once);
}

/// The copy of a term with its own equality escapes, as the term would if a construction had built it.
#[test]
fn what_copy_gives_is_not_overwritten() {
    let builtin = ":- module builtin. :- interface.
        :- mode in == ground >> ground. :- mode out == free >> ground.
        :- pred copy(T::in, T::out) is det.
        :- implementation.
        :- pragma foreign_proc(\"C\", copy(X::in, Y::out), [promise_pure, no_sharing], \"\").";
    let main = ":- module m. :- interface. :- pred p({int, int}::in, {int, int}::out) is det.
        :- implementation. p(Old, {B, A}) :- copy(Old, {A, B}).";
    let scratch = Scratch::new(&[("library/builtin.m", builtin), ("m.m", main)]);
    let report = scratch.json("analyze m.m --stdlib library");
    assert_eq!(report["procedures"][0]["direct"], serde_json::json!([]));
    assert!(report["procedures"][0]["missed"][0]["reason"].as_str().unwrap().contains("retained"));
}
