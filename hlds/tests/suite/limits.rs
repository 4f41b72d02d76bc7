//! Input up to each stated limit works on the stated stack, and input past it is refused.

use ctgc_hlds::{Body, Diagnostic, Document, Goal, GoalKind, Span, Type, TypeKind, validate};

use crate::{assert_round_trips, environment, faults, read_json, read_text};

const NESTING: usize = 20_000;
const TYPE_SIZE: usize = 10_000;

fn on_stated_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new()
        .stack_size(ctgc_hlds::STACK_BYTES)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

fn nest(open: &str, inner: &str, close: &str, times: usize) -> String {
    format!("{}{inner}{}", open.repeat(times), close.repeat(times))
}

fn with_goal(vars: &str, goal: &str) -> Result<Document, Diagnostic> {
    read_text(&format!(":- hlds 1. :- module m. :- pred p(in N: int) is nondet {vars} :- {goal}."))
}

fn assert_accepted(read: Result<Document, Diagnostic>) {
    assert_round_trips(&read.as_ref().unwrap().modules);
    assert_eq!(faults(read), []);
}

fn assert_refused(read: Result<Document, Diagnostic>, message: &str) {
    assert_eq!(read.err().map(|fault| fault.message).as_deref(), Some(message));
}

#[test]
fn nested_goals() {
    on_stated_stack(|| {
        let shapes: [fn(usize) -> String; 5] = [
            |n| nest("( ", "true", " )", n),
            |n| nest("not ( ", "true", " )", n),
            |n| nest("( switch N case 1 -> ", "N => 1", " )", n),
            |n| format!("( {} true )", "if N => 1 then true else ".repeat(n)),
            |n| format!("trace if {} ( true )", nest("all(", "env(\"X\")", ")", n - 1)),
        ];
        for shape in shapes {
            assert_accepted(with_goal("", &shape(NESTING - 1)));
            assert_refused(with_goal("", &shape(NESTING)), "goals are nested more than 20000 deep");
        }
    });
}

#[test]
fn nested_json() {
    on_stated_stack(|| {
        let with_goal = |goal: String| {
            read_json(&format!(
                r#"{{"format": 1, "modules": [{{"name": "m", "file": "", "procs": [{{
                    "name": "pred m.p/0", "signature": {{"params": [], "determinism": "det"}},
                    "body": {{"code": {{"vars": [], "head": [], "goal": {goal}}}}}}}]}}]}}"#
            ))
        };
        let negations = |times| with_goal(nest(r#"{"not":"#, r#"{"conj":[]}"#, "}", times));
        assert_eq!(faults(negations(80_000))[0].message, "goals are nested more than 20000 deep");
        assert_refused(negations(1_000_000), "arrays and objects are nested more than 80016 deep");
    });
}

#[test]
fn large_types() {
    on_stated_stack(|| {
        let too_large = "a type has more than 10000 names in it";
        let text =
            |size: usize| with_goal(&format!("vars X: {}", nest("{", "T", "}", size - 1)), "true");
        assert_accepted(text(TYPE_SIZE));
        assert_refused(text(TYPE_SIZE + 1), too_large);

        let mut modules = text(TYPE_SIZE).unwrap().modules;
        let mut grow = |times| {
            let Body::Code(code) = &mut modules[0].procs[0].body else { unreachable!() };
            for _ in 0..times {
                code.vars[1].ty = Type::new(TypeKind::Tuple(vec![code.vars[1].ty; 2]));
            }
            modules.clone()
        };
        assert_refused(read_json(&ctgc_hlds::json::write(&grow(1))), too_large);
        let modules = grow(100);
        assert_eq!(validate(&modules[0], &environment(&modules))[0].message, too_large);
    });
}

#[test]
fn a_body_built_too_deep_is_invalid() {
    on_stated_stack(|| {
        let mut modules = with_goal("", "true").unwrap().modules;
        let Body::Code(code) = &mut modules[0].procs[0].body else { unreachable!() };
        let leaf = code.goal.clone();
        let negate = |goal, _| Goal::new(GoalKind::Not(Box::new(goal)), Span::default());
        code.goal = (0..NESTING).fold(leaf, negate);
        code.number_points();
        let faults = validate(&modules[0], &environment(&modules));
        assert_eq!(faults[0].message, "goals are nested more than 20000 deep");
    });
}

/// 200,000 bindings that each pass out through up to 9,000 branched goals.
#[test]
fn long_bodies() {
    on_stated_stack(|| {
        let names: Vec<_> = (0..200_000).map(|number| format!("X{number}")).collect();
        let vars = format!("vars {}: int", names.join(", "));
        let bindings = format!("{} := N", names.join(" := N, "));
        for other in ["fail", "true"] {
            let goal = nest("( N => 1, ", &bindings, &format!(" ; {other} )"), 9000);
            let faults = faults(with_goal(&vars, &format!("{goal}, X0 == X199999")));
            assert_eq!(faults.len(), usize::from(other == "true"));
        }
    });
}
