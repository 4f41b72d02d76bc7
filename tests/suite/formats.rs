//! The files in `tests/formats/N` are in format N. They never change, and every release must go on
//! reading them. Damaged copies of them must not make it panic.

use std::cell::Cell;

use ctgc::hlds::{json, text};
use ctgc::{Inputs, Options, Program};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};

use crate::{Scratch, load};

pub const TOUR: &str = include_str!("../formats/1/tour.hlds");
const TOUR_JSON: &str = include_str!("../formats/1/tour.hlds.json");
const CLIENT: &str = include_str!("../formats/1/client.m");
pub const SUMMARIES: [(&str, &str); 2] = [
    ("out/lower.summary.json", include_str!("../formats/1/lower.summary.json")),
    ("out/middle.summary.json", include_str!("../formats/1/middle.summary.json")),
];

/// A summary on the embedded library lapses with the release, so these rest on an empty one.
fn client(scratch: &Scratch) -> Inputs {
    let folder = scratch.path("out");
    Inputs::new().text("client.m", CLIENT).summaries(&folder).stdlib(folder)
}

/// The JSON pointers of `value` and of all inside it.
pub fn pointers(value: &Value) -> Vec<String> {
    let parts: Vec<_> = match value {
        Value::Array(items) => {
            items.iter().enumerate().map(|it| (it.0.to_string(), it.1)).collect()
        }
        Value::Object(fields) => fields.iter().map(|it| (it.0.clone(), it.1)).collect(),
        _ => Vec::new(),
    };
    let inner = parts.iter().flat_map(|(key, part)| {
        pointers(part).into_iter().map(move |rest| format!("/{key}{rest}"))
    });
    [String::new()].into_iter().chain(inner).collect()
}

#[test]
fn both_forms_of_hlds_are_read_alike_and_are_valid() {
    let modules = text::read("tour.hlds".into(), TOUR).unwrap().modules;
    assert_eq!(json::read("tour.hlds.json".into(), TOUR_JSON).unwrap().modules, modules);
    let program = load(&Inputs::new().text("tour.hlds.json", TOUR_JSON));
    let report = program.analyze(&Options::default()).report();
    assert_eq!((&*report.procedures[0].name, report.procedures[0].direct.len()), ("append", 1));
}

#[test]
fn summaries_allow_and_forbid_what_they_did() {
    let scratch = Scratch::new(&SUMMARIES);
    let report = load(&client(&scratch)).analyze(&Options::default()).report();
    let calls = report.procedures.iter().map(|it| (&*it.name, it.indirect.len()));
    assert_eq!(
        calls.collect::<Vec<_>>(),
        [
            ("spent", 1),
            ("still_used", 0),
            ("after_escape", 0),
            ("under_choice", 0),
            ("through_middle", 2),
            ("cloned", 2)
        ]
    );
}

#[test]
fn a_checksum_holds_for_a_file_without_a_later_setting() {
    let scratch = Scratch::new(&SUMMARIES);
    let mut summary: Value = serde_json::from_str(SUMMARIES[1].1).unwrap();
    summary["options"].as_object_mut().unwrap().shift_remove("cloning");
    summary.as_object_mut().unwrap().shift_remove("checksum");
    let checksum = xxhash_rust::xxh3::xxh3_128(summary.to_string().as_bytes());
    summary["checksum"] = format!("{checksum:032x}").into();
    scratch.write(SUMMARIES[1].0, summary.to_string());
    load(&client(&scratch));
}

/// Gives `check` copies of `original` with a few parts dropped, or replaced by others of their
/// kind. It says whether the copy was accepted, and a fair share must be, to reach the analysis.
fn damage(original: &str, check: impl Fn(&str) -> bool) {
    let mut original: Value = serde_json::from_str(original).unwrap();
    original.as_object_mut().unwrap().shift_remove("checksum");
    let places = pointers(&original).split_off(1);
    let kind =
        |place: &str| place.rsplit('/').find(|key| key.parse::<u32>().is_err()).map(String::from);
    let shape = |place: &str| std::mem::discriminant(original.pointer(place).unwrap());
    let kinds: Vec<_> = places.iter().map(|place| (kind(place), shape(place))).collect();
    let odd =
        [json!(0), json!(3), json!(u32::MAX), json!(null), json!([]), json!("T9"), json!("a.b")];

    let cases = std::env::var("CTGC_FUZZ_CASES").map_or(80, |cases| cases.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let accepted = Cell::new(0);
    let edits = prop::collection::vec((0..6, any::<Index>(), any::<Index>()), 1..4);
    let outcome = TestRunner::new(config).run(&edits, |edits| {
        let mut copy = original.clone();
        for (edit, place, other) in edits {
            let place = place.index(places.len());
            let Some(part) = copy.pointer_mut(&places[place]) else { continue };
            let alike: Vec<_> = (0..places.len()).filter(|&it| kinds[it] == kinds[place]).collect();
            match (edit, part) {
                (0, Value::Array(items)) if !items.is_empty() => {
                    _ = items.remove(other.index(items.len()))
                }
                (1, Value::Array(items)) if !items.is_empty() => {
                    items.push(other.get(items).clone())
                }
                (2, part) => *part = other.get(&odd).clone(),
                (_, part) => *part = original.pointer(&places[*other.get(&alike)]).unwrap().clone(),
            }
        }
        accepted.set(accepted.get() + u32::from(check(&copy.to_string())));
        Ok(())
    });
    outcome.unwrap();
    assert!(accepted.get() > cases / 10, "only {} copies were accepted", accepted.get());
}

/// Asks for every result, and says whether the inputs were free of errors.
fn analyse(inputs: &Inputs) -> bool {
    let program = Program::load(inputs).unwrap();
    program.diagnostics().iter().for_each(|found| assert!(!program.render(found).is_empty()));
    let analysis = program.analyze(&Options::default());
    assert!(analysis.report().to_string().contains("procedure"));
    let annotated = analysis.annotated();
    assert_eq!(json::read("copy".into(), &json::write(&annotated)).unwrap().modules, annotated);
    analysis.summaries().iter().for_each(|summary| assert!(summary.to_json().contains("checksum")));
    !program.has_errors()
}

#[test]
fn damaged_summaries_are_refused_or_analysed() {
    for (file, original) in SUMMARIES {
        let scratch = Scratch::new(&SUMMARIES);
        damage(original, |copy| {
            scratch.write(file, copy);
            analyse(&client(&scratch))
        });
    }
}

#[test]
fn damaged_hlds_is_refused_or_analysed() {
    damage(TOUR_JSON, |copy| analyse(&Inputs::new().text("tour.hlds.json", copy)));
}

#[test]
fn a_summary_may_not_name_a_procedure_twice() {
    let scratch = Scratch::new(&SUMMARIES);
    let mut summary: Value = serde_json::from_str(SUMMARIES[0].1).unwrap();
    summary.as_object_mut().unwrap().shift_remove("checksum");
    let entries = summary["procedures"].as_array_mut().unwrap();
    entries.push(entries[1].clone());
    scratch.write(SUMMARIES[0].0, summary.to_string());
    let program = Program::load(&client(&scratch)).unwrap();
    let complaint = "the summary of pred lower.join/3 is damaged";
    assert!(program.diagnostics().iter().any(|found| found.message == complaint));
}

#[test]
fn a_procedure_that_is_named_for_another_module_is_refused() {
    let stray = TOUR_JSON.replace("pred tour.inner.get_count/1", "pred elsewhere.get_count/1");
    assert!(!analyse(&Inputs::new().text("tour.hlds.json", stray)));
}

const NEWER_CONSTRUCTS: &str = "
    :- module newer.
    :- interface.
    :- import_module list.
    :- type handle ---> handle(int).
    :- pred both(pred(int, int)::in(pred(in, out) is det), int::out, int::out) is det.
    :- pred first(int::in, list(int)::in, int::out) is det.
    :- func zero_head(list(int)) = list(int).
    :- implementation.
    zero_head([]) = [].
    zero_head([_ | Rest]) = [0 | Rest].
    :- pragma foreign_type(\"C\", handle, \"void *\").
    both(P, A, B) :- ( P(1, A) & P(2, B) ).
    :- pragma memo(first(in, in, out), [specified([value, promise_implied, output])]).
    first(N, _, N).
";

#[test]
fn a_back_end_gets_newer_constructs_only_when_it_asks() {
    let scratch = Scratch::new(&[("newer.m", NEWER_CONSTRUCTS)]);
    for (flag, format) in [("", 1), ("--hlds-format 1", 1), ("--hlds-format 2", 2)] {
        let written = scratch.output(&format!("annotate newer.m --format json {flag}"));
        let document: Value = serde_json::from_str(&written).unwrap();
        assert_eq!(document["format"], format, "{flag}");
        for construct in
            ["\"par\"", "\"implied\"", "\"reuse_variables\":[\"V_0\"]", "\"foreign\":true"]
        {
            assert_eq!(written.contains(construct), format == 2, "{construct} with `{flag}`");
        }
        scratch.output(&format!("summarize newer.m --out out --code {flag}"));
        let code = scratch.read("out/newer.annotated.hlds");
        assert_eq!(code, scratch.output(&format!("annotate newer.m {flag}")));
    }
    assert_eq!(scratch.ctgc("annotate newer.m --hlds-format 3").status, 2);
    let rules = scratch.output("deps newer.m --out out --code --hlds-format 2");
    assert!(rules.contains("--hlds-format=2"), "{rules}");
}

#[test]
fn format_2_is_read_whole() {
    let text = include_str!("../formats/2/newer.hlds");
    let modules = text::read("newer.hlds".into(), text).unwrap().modules;
    assert_eq!((modules[0].format(), &*text::write(&modules)), (2, text));
    let json = include_str!("../formats/2/newer.hlds.json");
    assert_eq!(json::read("newer.hlds.json".into(), json).unwrap().modules, modules);

    // `both` would let `turn` overwrite the point, if its carried code had lost the `&`.
    let summary = ("out/newer.summary.json", include_str!("../formats/2/newer.summary.json"));
    let scratch = Scratch::new(&[summary]);
    let folder = scratch.path("out");
    let client = include_str!("../formats/2/client.m");
    let inputs = Inputs::new().text("client.m", client).summaries(&folder).stdlib(folder);
    let report = load(&inputs).analyze(&Options::default()).report();
    let calls = report.procedures.iter().map(|it| (&*it.name, it.indirect.len()));
    assert_eq!(calls.collect::<Vec<_>>(), [("turn", 0), ("together", 0), ("in_turn", 1)]);
}
