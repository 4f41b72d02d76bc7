//! What a user is told of each kind of bad input.

use ctgc_hlds::{Body, Diagnostic, Goal, GoalKind, Span, json, validate, validate_proc};

use crate::{TOUR, environment, faults, read_json, read_text, snapshot};

/// Each fault, below the line of `source` that it points to.
fn report(source: &str, faults: &[Diagnostic]) -> String {
    assert!(!faults.is_empty(), "accepted: {source}");
    let each = faults.iter().map(|fault| {
        let line = source.lines().nth(fault.span.line as usize - 1).unwrap_or_default();
        format!("| {}\n{fault}\n\n", line.replace('\0', "\\0"))
    });
    each.collect()
}

#[test]
fn validation() {
    check_marked_faults("validation_errors", include_str!("faults.hlds"));
}

#[test]
fn validation_of_tokens_across_calls() {
    check_marked_faults("token_errors", include_str!("token_faults.hlds"));
}

fn check_marked_faults(name: &str, source: &str) {
    let mut faults = faults(read_text(source));
    faults.sort();
    let marked = (1..).zip(source.lines()).filter(|line| line.1.ends_with(" %!"));
    assert_eq!(
        faults.iter().map(|fault| fault.span.line).collect::<Vec<_>>(),
        marked.map(|line| line.0).collect::<Vec<_>>()
    );
    snapshot(name, &report(source, &faults));
}

#[test]
fn text_syntax() {
    let files = [
        "",
        "append([], L, L).",
        ":- hlds 3.",
        ":- hlds 1. :- module m. :- pred p is det :- ( true & true ).",
        ":- hlds 0.",
        ":\0-\0 \0h\0",
        ":- hlds 1. :- type t.",
    ];
    let declarations = [
        ":- module m.",
        ":- interface.",
        ":- type t(A, A) is abstract.",
        ":- type t = int.",
        ":- type t ---> 1.",
        ":- pred p(int) is det foreign.",
        ":- pred p is fast foreign.",
        ":- pred p is det.",
        ":- pred p is det generated generated foreign.",
        ":- pred p(in A, in T0) is det foreign.",
        ":- pred p(in int) is det :- true.",
        ":- pred p(in X: int, in X: int) is det :- true.",
        ":- pred p(in X: int) is det foreign sharing(X ~ Y).",
        ":- pred p is det mode 4294967296 foreign.",
        ":- func f(in int) is det foreign.",
        ":- pred p is det :- true",
    ];
    let goals = [
        "Y := X",
        "X = X",
        "X < X",
        "true true",
        "true,",
        "( true",
        "( if true then true )",
        "( switch X true )",
        "reuse(X) as T",
        "true @1:2",
        "true @1",
        "X <= 9223372036854775808",
        "X <= 1e999",
        "X <= 0x1f",
        "X <= \"open",
        "X <= \"\\q\"",
        "X <= char 'ab'",
        "X <= float \"big\"",
        "trace if debug ( true )",
    ];
    let declare = |text: &str| format!(":- hlds 1. :- module m.\n{text}");
    let sources = (files.into_iter().map(str::to_owned))
        .chain(declarations.map(declare))
        .chain(goals.map(|goal| declare(&format!(":- pred p(in X: int) is det :-\n{goal}."))));
    let reports = sources.map(|source| report(&source, &[read_text(&source).unwrap_err()]));
    snapshot("text_errors", &reports.collect::<String>());
}

/// A file with one procedure, whose goal starts on line 5.
fn json_with_goal(goal: &str) -> String {
    let start = r#"{"format": 1, "modules": [{"name": "m", "file": "m.m", "procs": [
        {"name": "pred m.p/0", "span": [7, 1],
         "signature": {"params": [], "determinism": "det"},
         "body": {"code": {"vars": [{"type": "int"}], "head": [], "goal":"#;
    format!("{start}\n{goal}\n}}}}}}]}}]}}")
}

#[test]
fn json_syntax_and_validation() {
    let files = [
        "",
        "[1, []]",
        r#"{"modules": []}"#,
        r#"{"modules": "of a new shape", "format": 3}"#,
        r#"{"format": "1", "modules": []}"#,
        r#"{"format": 1, "modules": [], "extra": 0}"#,
        r#"{"format": 1, "modules": []} {}"#,
        r#"{"format": 1, "modules": ["#,
        r#"{"format": 1, "modules": [{"name": "éé"}]}"#,
        r#"{"format": 1, "modules": [{"name": "m", "file": ""}, {"name": "m", "file": ""}]}"#,
    ];
    let fields = [
        r#""proc": []"#,
        r#""initialisers": ["m.p/0"]"#,
        r#""initialisers": ["pred m.p/0"]"#,
        r#""types": [{"name": "m.t", "body": "atomic"}]"#,
        r#""types": [{"name": "n.t/0", "body": "atomic"}]"#,
        r#""mutables": [{"name": "v", "type": "integer", "initial": "pred m.p/1"}]"#,
        r#""mutables": [{"name": "v", "type": ["int", "int"], "initial": "pred m.p/1"}]"#,
    ];
    let goals = [
        r#"{"span": [1, 1]}"#,
        r#"{"loop": []}"#,
        r#"{"conj": [], "disj": []}"#,
        r#"{"conj": [], "span": [1]}"#,
        r#"{"assign": {"to": 0, "from": -1}}"#,
        r#"{"assign": {"to": 0, "from": 1, "type": "int"}}"#,
        r#"{"assign": {"to": 0, "from": 4294967295}}"#,
        r#"{"construct": {"var": 0, "functor": "leaf", "args": []}}"#,
        r#"{"construct": {"var": 0, "functor": {"int": 1, "uint": 1}, "args": []}}"#,
        r#"{"construct": {"var": 0, "functor": {"float": "big"}, "args": []}}"#,
        r#"{"if": {"else":
            {"span": [9, 5], "reuse": {"cell": 0, "token": 0}},
            "cond": {"conj": []}, "then": {"conj": []}}}"#,
    ];
    let module = |field| {
        format!(r#"{{"format": 1, "modules": [{{"name": "m", "file": "m.m",{}{field}}}]}}"#, '\n')
    };
    let sources = (files.into_iter().map(str::to_owned))
        .chain(fields.map(module))
        .chain(goals.map(json_with_goal));
    let reports = sources.map(|source| report(&source, &faults(read_json(&source))));
    snapshot("json_errors", &reports.collect::<String>());
}

/// Breaks each goal of the tour in turn; both forms must point at that goal's own text.
#[test]
fn every_goal_is_located() {
    fn at_point(goal: &mut Goal, point: usize) -> Option<&mut Goal> {
        if goal.point.index() == point {
            return Some(goal);
        }
        goal.children_mut().find_map(|child| at_point(child, point))
    }
    let tour = read_text(TOUR).unwrap().modules;
    let broken = GoalKind::Reuse { cell: ctgc_hlds::VarId(999), token: ctgc_hlds::TokenId(0) };
    for (module, proc) in [(0, 1), (0, 2), (1, tour[1].procs.len() - 1)] {
        for point in 0..tour[module].procs[proc].code().unwrap().goal.walk().count() {
            let mut modules = tour.clone();
            let Body::Code(code) = &mut modules[module].procs[proc].body else { unreachable!() };
            at_point(&mut code.goal, point).unwrap().kind = broken.clone();
            code.number_points();
            let text = ctgc_hlds::text::write(&modules);
            let json = json::write(&modules);
            for (source, read, start) in [
                (&text, read_text(&text), "reuse(#999)"),
                (&json, read_json(&json), r#"{"reuse":{"cell":999"#),
            ] {
                let [fault] = &faults(read)[..] else { panic!("not one fault:\n{source}") };
                let line = source.lines().nth(fault.span.line as usize - 1).unwrap();
                assert!(line[fault.span.column as usize - 1..].starts_with(start), "{fault}");
            }
        }
    }
}

#[test]
fn without_a_document_faults_are_at_source_spans() {
    let modules =
        read_json(&json_with_goal(r#"{"reuse": {"cell": 0, "token": 0}, "span": [9, 5]}"#))
            .unwrap()
            .modules;
    assert_eq!(
        validate(&modules[0], &environment(&modules))[0].to_string(),
        "m.m:9:5: error: `V_0` is read before it is bound\n  in `pred m.p/0`"
    );
}

#[test]
fn stale_points_are_refused() {
    let mut modules = read_json(&json_with_goal(r#"{"conj": []}"#)).unwrap().modules;
    let env = environment(&modules);
    let mut proc = modules[0].procs.remove(0);
    assert_eq!(validate_proc(&modules[0], &proc, &env), []);
    let Body::Code(code) = &mut proc.body else { unreachable!() };
    code.goal.kind = GoalKind::Conj(vec![Goal::new(GoalKind::Conj(Vec::new()), Span::default())]);
    assert!(validate_proc(&modules[0], &proc, &env)[0].message.contains("`Code::number_points`"));
}
