//! Finding imports, and analysing an importer from summaries alone.

use serde_json::{Value, json};

use crate::Scratch;

fn lower(second: &str) -> String {
    format!(
        ":- module lower.
        :- interface.
        :- type cell.
        :- pred make(int::in, cell::out, cell::out) is det.
        :- pred turn(cell::in, cell::out) is det.
        :- implementation.
        :- import_module pair.
        :- type cell == pair(int, int).
        make(N, A, B) :- A = N - 1, B = {second}.
        turn(X - Y, Y - X).
        "
    )
}

const UPPER: &str = ":- module upper.
    :- interface.
    :- import_module lower.
    :- pred use(int::in, cell::out, cell::out) is det.
    :- implementation.
    use(N, Turned, Kept) :- make(N, Spent, Kept), turn(Spent, Turned).
";

const USES_SWAP: &str = ":- module uses_swap.
    :- interface.
    :- import_module swap.
    :- pred go(int::in, pair(string, int)::out) is det.
    :- implementation.
    go(N, Swapped) :- swap(pair(N, \"n\"), Swapped).
";

fn callees(report: &Value) -> Vec<&str> {
    let sites = report["procedures"][0]["indirect"].as_array().unwrap();
    sites.iter().map(|site| site["callee"].as_str().unwrap()).collect()
}

#[test]
fn a_summary_serves_an_importer_as_the_source_does() {
    for (second, reused) in [("N - 2", vec!["lower.turn/2"]), ("A", vec![])] {
        let scratch = Scratch::new(&[("lib/lower.m", &lower(second)), ("app/upper.m", UPPER)]);
        let from_source = scratch.json("analyze app/upper.m -I lib");
        scratch.output("summarize lib --out out/new");
        std::fs::remove_dir_all(scratch.path("lib")).unwrap();
        let from_summary = scratch.json("analyze app/upper.m --summaries out/new");
        assert_eq!(callees(&from_summary), reused);
        assert_eq!(from_summary["procedures"], from_source["procedures"]);
        assert_eq!(from_source["work"]["procedures_analysed"], 3);
        assert_eq!(from_summary["work"]["procedures_analysed"], 1);
    }
}

#[test]
fn mercury_imports_hlds_and_its_summary() {
    let swap = include_str!("../../examples/swap.hlds");
    let scratch = Scratch::new(&[("lib/any name.hlds", swap), ("uses_swap.m", USES_SWAP)]);
    assert_eq!(callees(&scratch.json("analyze uses_swap.m -I lib")), ["swap.swap/2"]);
    scratch.output("summarize lib --out out");
    assert_eq!(callees(&scratch.json("analyze uses_swap.m --summaries out")), ["swap.swap/2"]);
}

#[test]
fn modules_are_found_by_their_module_line_and_nearest_first() {
    let scratch = Scratch::new(&[
        ("app/upper.m", UPPER),
        ("app/lower.m", ":- module something_else.\n"),
        ("far/lower.m", &lower("A")),
        ("near/renamed.m", &lower("N - 2")),
    ]);
    assert_eq!(callees(&scratch.json("analyze app/upper.m -I near -I far")), ["lower.turn/2"]);
    assert!(callees(&scratch.json("analyze app/upper.m -I far -I near")).is_empty());
    scratch.write("app/beside.m", lower("N - 2"));
    assert_eq!(callees(&scratch.json("analyze app/upper.m -I far")), ["lower.turn/2"]);
}

#[test]
fn the_file_named_after_a_module_wins_over_a_stray_copy() {
    let [own, stray] = ["N - 2", "A"].map(|second| {
        lower(second)
            .replace(":- import_module pair.", "")
            .replace("== pair(int, int)", "---> int - int")
    });
    let scratch = Scratch::new(&[("own/lower.m", &own), ("old/lower.m", &stray)]);
    let [own_hlds, stray_hlds] = ["own", "old"].map(|it| scratch.output(&format!("annotate {it}")));
    let broken = format!("{stray}:- module inner.\n:- end_module inner.\n)(.\n");
    for files in [
        [("lower.m", &*own), ("a_copy.m", &*stray)],
        [("lower.M", &own), ("a_copy.m", &broken)],
        [("lower.hlds", &own_hlds), ("a_copy.m", &stray)],
        [("lower.hlds", &own_hlds), ("lower.annotated.hlds", &stray_hlds)],
    ] {
        let scratch = Scratch::new(&files);
        scratch.write("upper.m", UPPER);
        assert_eq!(callees(&scratch.json("analyze upper.m")), ["lower.turn/2"], "{}", files[0].0);
        let ran = scratch.ctgc("analyze upper.m . --format json");
        assert_eq!(callees(&serde_json::from_str(&ran.out).unwrap()), ["lower.turn/2"]);
        let warning = format!("warning: module `lower` is also in ./{}, so", files[0].0);
        assert!(ran.status == 0 && ran.err.starts_with(&warning), "{}", ran.err);
    }
    // A file that is asked for by name is no stray.
    let scratch = Scratch::new(&[("lower.m", &own), ("a_copy.m", &stray), ("upper.m", UPPER)]);
    let ran = scratch.ctgc("analyze upper.m a_copy.m . --format json");
    assert!(callees(&serde_json::from_str(&ran.out).unwrap()).is_empty());
}

#[test]
fn a_summary_that_cannot_be_trusted_is_refused() {
    let scratch = Scratch::new(&[("lib/lower.m", &lower("N - 2")), ("upper.m", UPPER)]);
    scratch.output("summarize lib --out out");
    let good = scratch.read("out/lower.summary.json");
    let edited = |pointer: &str, value: Value| {
        let mut summary: Value = serde_json::from_str(&good).unwrap();
        *summary.pointer_mut(pointer).unwrap() = value;
        // A file from another writer has none, and is checked in every other way.
        if !pointer.ends_with("determinism") {
            summary.as_object_mut().unwrap().remove("checksum");
        }
        summary.to_string()
    };
    for (text, complaint) in [
        (good[..good.len() / 2].to_owned(), "lower.summary.json"),
        (edited("/format", json!(99)), "format"),
        (edited("/procedures/0/summary/signature/determinism", json!("failure")), "checksum"),
        (edited("/module", json!("other")), "summary of `other`"),
        (
            edited("/library", json!({"kind": "stdlib", "path": "there"})),
            "rests on the library in there",
        ),
        (edited("/interface/1", json!(":- ) (.")), "interface is damaged"),
        (edited("/procedures/1/summary/conditions/0/cells/0/arg", json!(7)), "turn/2 is damaged"),
    ] {
        scratch.write("out/lower.summary.json", text);
        let ran = scratch.ctgc("analyze upper.m --summaries out --format json");
        assert_eq!(ran.status, 1, "{complaint}");
        assert!(ran.err.contains(complaint), "{complaint}: {}", ran.err);
        assert!(!ran.out.contains("lower.turn"), "{complaint}");
    }
}

#[test]
fn an_opaque_import_is_reported_and_assumed_to_retain() {
    let scratch = Scratch::new(&[("lower.m", &lower("no_such_name")), ("upper.m", UPPER)]);
    let ran = scratch.ctgc("analyze upper.m --format json");
    let report: Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(ran.status, 1);
    assert_eq!(report["procedures"][0]["status"], "analysed");
    assert!(callees(&report).is_empty());
    assert_eq!(report["opaque_imports"][0]["name"], "lower.make/3");
}
