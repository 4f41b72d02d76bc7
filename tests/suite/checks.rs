//! `--require-reuse`, `--baseline` and `--format sarif`.

mod classes;
mod damaged;

use std::process::Command;

use serde_json::{Value, json};

use crate::{LISTS, Scratch, snapshot, without_library_lines};

const IN_PLACE: &str = ":- module m.
:- interface.
:- import_module list.
:- type shape ---> dot(int) ; box(int, int).
:- pred bump(list(int)::in, list(int)::out) is det.
:- pred twice(list(int)::in, list(int)::out) is det.
:- pred mapped(int::in, list(int)::in, list(int)::out) is det.
:- pred checked(list(int)::in, list(int)::out) is det.
:- pred longer(list(int)::in, list(int)::out) is det.
:- pred keeps(list(int)::in, list(int)::out, int::out) is det.
:- pred grow(shape::in, shape::out) is det.
:- pred unknown(pred(int)::in(pred(out) is det), int::out) is det.
:- pred from_c(list(int)::out) is det.
:- pred via_library(list(int)::in, list(int)::out) is det.
:- implementation.
:- import_module exception, int.
bump([], []).
bump([X | Xs], [X + 1 | Ys]) :- bump(Xs, Ys).
twice(Xs, Zs) :- bump(Xs, Ys), bump(Ys, Zs).
mapped(N, Xs, list.map(func(X) = X + N, Xs)).
checked(Xs, Ys) :- ( if Xs = [0 | _] then throw({Xs, 0}) else Ys = Xs ).
longer(Xs, Ys) :- Ys = [0 | Xs].
keeps(Xs, Ys, N) :- bump(Xs, Ys), N = list.length(Xs).
grow(S, G) :- ( S = dot(N) ; S = box(N, _) ), G = box(N, N).
unknown(P, N) :- P(N).
:- pragma foreign_proc(\"C\", from_c(L::out), [promise_pure], \"\").
via_library(Xs, Ys) :- Ys = list.duplicate(list.length(Xs), 0).
";

#[test]
fn procedures_that_work_in_place_pass() {
    let scratch = Scratch::new(&[("m.m", IN_PLACE)]);
    scratch.output(
        "analyze m.m --require-reuse twice/2 --require-reuse m.mapped/3 --require-reuse checked/2",
    );
}

#[test]
fn each_way_to_allocate_is_told_with_its_place() {
    let scratch = Scratch::new(&[("m.m", IN_PLACE)]);
    let names = [
        "bump/2",
        "longer/2",
        "keeps/3",
        "grow/2",
        "unknown/2",
        "from_c/1",
        "via_library/2",
        "bump/3",
        "nothing",
    ];
    let transcript = names.map(|name| {
        let ran = scratch.ctgc(&format!("analyze m.m --require-reuse {name}"));
        format!(
            "$ --require-reuse {name}: status {}\n{}",
            ran.status,
            without_library_lines(&ran.err)
        )
    });
    snapshot("checks", "require_reuse", &transcript.concat());
}

#[test]
fn an_opaque_procedure_cannot_be_required_to_reuse() {
    let ran = Scratch::with_folder("tests/shop").ctgc("analyze corners.m --require-reuse holes/1");
    assert_eq!(ran.status, 1);
    assert!(
        ran.err.contains("pred corners.holes/1 cannot be shown to work in place"),
        "{}",
        ran.err
    );
}

/// The errors of checking the edited module against the report of `before`.
fn losses(before: &str, edits: &[(&str, &str)]) -> Vec<String> {
    let scratch = Scratch::new(&[("m.m", before)]);
    scratch.write("base.json", scratch.output("analyze m.m --format json"));
    let edit = |text: String, (old, new): &(&str, &str)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    };
    scratch.write("m.m", edits.iter().fold(before.to_owned(), edit));
    let ran = scratch.ctgc("analyze m.m --baseline base.json");
    let errors = ran.err.lines().filter_map(|line| line.strip_prefix("error: "));
    let errors: Vec<_> = errors.map(String::from).collect();
    assert_eq!(ran.status, i32::from(!errors.is_empty()), "{}", ran.err);
    errors
}

#[test]
fn unrelated_edits_lose_nothing() {
    for edits in [
        &[][..],
        &[(":- interface.", "\n\n% moved\n:- interface."), ("Xs", "Numbers")],
        &[("bump(Xs, Ys), bump(Ys, Zs).", "bump(Xs, Zs).")],
        &[("bump(Ys, Zs).", "bump(Ys, Ws), Zs = [0 | Ws].")],
        &[("twice", "double")],
        &[("bump(Xs, Ys), N = list.length(Xs)", "N = list.length(Xs), bump(Xs, Ys)")],
    ] {
        assert_eq!(losses(IN_PLACE, edits), [""; 0], "{edits:?}");
    }
}

#[test]
fn each_kind_of_loss_is_an_error() {
    let read_later = ("bump(Ys, Zs).", "bump(Ys, Ws),\n( if Ys = Ws then Zs = [] else Zs = Ws ).");
    assert_eq!(
        losses(IN_PLACE, &[read_later]),
        [
            "pred m.twice/2 has lost reuse: m.bump/2 must now copy, since Ys is still used at line 20"
        ]
    );
    assert_eq!(
        losses(
            IN_PLACE,
            &[("( S = dot(N) ; S = box(N, _) )", "( if S = dot(M) then N = M else N = 0 )")]
        ),
        [
            "pred m.grow/2 has lost reuse: box/2 is now allocated, since no dead cell that fits it is at hand"
        ]
    );
    let own = IN_PLACE.replace(
        "( S = dot(N) ; S = box(N, _) )",
        "( S = dot(M) ; S = box(M, _) ), B = box(M, M), B = box(N, _)",
    );
    let callers = ("B = box(M, M), B = box(N, _)", "N = M");
    assert_eq!(losses(&own, &[callers]), [""; 0], "a construction that is gone is no loss");
    let broken = losses(IN_PLACE, &[("bump(Ys, Zs).", "bump(Ys, Zs, 0).")]);
    assert!(
        broken[1].starts_with("pred m.twice/2 has lost reuse: it is not analysed"),
        "{broken:?}"
    );
}

#[test]
fn a_call_that_now_gets_only_some_reuse_is_a_loss() {
    let scratch = Scratch::with_folder("tests/shop");
    let text = scratch.read("shop.m");
    scratch.write("shop.m", text.replace("io.write_line(Before, !IO)", "_ = Before"));
    scratch.write("base.json", scratch.output("analyze shop.m stock.m --format json"));
    scratch.write("shop.m", text);
    let ran = scratch.ctgc("analyze shop.m stock.m --baseline base.json");
    assert_eq!(ran.status, 1);
    assert!(
        ran.err.contains("stock.restock/3 must now copy in part")
            && ran.err.contains("shop.m:16:9"),
        "{}",
        ran.err
    );
}

#[test]
fn a_baseline_that_will_not_do_is_refused_with_the_reason() {
    let scratch = Scratch::new(&[("lists.m", LISTS), ("m.m", IN_PLACE)]);
    let report = scratch.output("analyze lists.m --format json");
    let cases = [
        (String::new(), "it is empty"),
        (scratch.output("analyze lists.m"), "it is not JSON"),
        (report[..report.len() / 2].to_owned(), "it is cut short"),
        (scratch.output("analyze lists.m --format sarif"), "it is JSON of another kind"),
        (report.replacen("\"format\": 1", "\"format\": 2", 1), "it has format 2"),
        (scratch.output("analyze m.m --format json"), "it has none of the named modules"),
    ];
    for (text, why) in cases {
        scratch.write("base.json", text);
        let ran = scratch.ctgc("analyze lists.m --baseline base.json");
        assert_eq!(ran.status, 1);
        assert!(
            ran.err.starts_with(&format!("error: cannot use base.json as a baseline: {why}")),
            "{}",
            ran.err
        );
    }
    let utf16 =
        format!("\u{feff}{report}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    scratch.write("base.json", utf16);
    scratch.output("analyze lists.m --baseline base.json");
    scratch.output("analyze lists.m --baseline base.json --cache-dir cache");
    assert!(
        scratch
            .ctgc("analyze lists.m --baseline base.json --unfold 2")
            .err
            .contains("other settings")
    );
}

/// A log with a result of every rule, in a folder whose name a URI cannot have.
fn full_log() -> Value {
    let scratch = Scratch::new(&[]);
    for name in ["shop.m", "stock.m", "corners.m"] {
        scratch.write(&format!("é#1/{name}"), std::fs::read(format!("tests/shop/{name}")).unwrap());
    }
    let text = scratch.read("é#1/shop.m");
    scratch.write("é#1/shop.m", text.replace("++ Names", ""));
    scratch.write("base.json", scratch.ctgc("analyze é#1 --format json").out);
    scratch.write("é#1/shop.m", text);
    let ran = scratch.ctgc(
        "analyze ./é#1 absent.m --baseline base.json --require-reuse shrink/2 --format sarif",
    );
    assert_eq!(ran.status, 1);
    serde_json::from_str(&ran.out).unwrap()
}

#[test]
fn sarif_has_a_result_for_each_thing_that_deserves_a_look() {
    let log = full_log();
    let (rules, results) = (&log["runs"][0]["tool"]["driver"]["rules"], &log["runs"][0]["results"]);
    let lines = results.as_array().unwrap().iter().map(|result| {
        assert_eq!(rules[result["ruleIndex"].as_u64().unwrap() as usize]["id"], result["ruleId"]);
        let place = &result["locations"][0]["physicalLocation"];
        let (uri, line) = (&place["artifactLocation"]["uri"], &place["region"]["startLine"]);
        format!("{}\n", json!([result["ruleId"], result["level"], uri, line]))
    });
    snapshot("checks", "sarif", &lines.collect::<String>());
}

#[test]
#[ignore = "needs the crates that `cargo fetch` gets; .ci/run runs it"]
fn sarif_meets_the_schema_of_the_standard() {
    let metadata =
        Command::new(env!("CARGO")).args(["metadata", "--format-version=1", "--locked"]).output();
    let metadata: Value = serde_json::from_slice(&metadata.unwrap().stdout).unwrap();
    let carrier =
        metadata["packages"].as_array().unwrap().iter().find(|it| it["name"] == "serde-sarif");
    let manifest = std::path::Path::new(carrier.unwrap()["manifest_path"].as_str().unwrap());
    let schema = std::fs::read(manifest.with_file_name("src").join("schema.json")).unwrap();

    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.enable_format_assertions();
    compiler.add_resource("urn:sarif", serde_json::from_slice(&schema).unwrap()).unwrap();
    let sarif = compiler.compile("urn:sarif", &mut schemas).unwrap();
    let mut log = full_log();
    schemas.validate(&log, sarif).unwrap_or_else(|error| panic!("{error:#}"));
    log["runs"][0]["results"][0]["level"] = "fatal".into();
    assert!(schemas.validate(&log, sarif).is_err());
}
