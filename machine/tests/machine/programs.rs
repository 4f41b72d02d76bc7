//! The programs in `programs/`, whose pragmas are right, and in `wrong/`, whose pragmas are not.

use std::fmt::Write;

use ctgc_hlds::{Body, GoalKind, Module, Origin, Placement, PredKind, PredName};
use ctgc_machine::{FaultKind, Options};

use crate::{Run, program, run, source};

fn without_reuse(mut modules: Vec<Module>) -> Vec<Module> {
    for proc in modules.iter_mut().flat_map(|module| &mut module.procs) {
        let Body::Code(code) = &mut proc.body else { continue };
        code.goal.retain_tokens(|_| false);
        code.goal.walk_mut(|goal| match &mut goal.kind {
            GoalKind::Free { .. } => goal.kind = GoalKind::Conj(Vec::new()),
            GoalKind::Construct { placement: placement @ Placement::Existing(_), .. } => {
                *placement = Placement::Heap;
            }
            _ => {}
        });
    }
    modules
}

fn transcript(Run { outcome, output, error }: &Run) -> String {
    let mut text = output.clone();
    if !error.is_empty() {
        write!(text, "-- standard error\n{error}").unwrap();
    }
    match &outcome.result {
        Ok(status) => writeln!(text, "-- status {status}").unwrap(),
        Err(fault) => writeln!(text, "-- {:?}: {fault}", fault.kind).unwrap(),
    }
    let stats = outcome.stats;
    let fresh = stats.words_allocated;
    let reused = stats.words_reused;
    let cells = stats.cells_reused;
    writeln!(text, "-- {fresh} words allocated, {reused} reused in {cells} cells").unwrap();
    stats.words_reusable.iter().for_each(|words| writeln!(text, "-- {words} reusable").unwrap());
    for line in &outcome.profile {
        let fresh = line.words_allocated;
        let reused = line.words_reused;
        let lost =
            if line.words_lost > 0 { format!(", {} lost", line.words_lost) } else { String::new() };
        writeln!(text, "-- {}:{}: {fresh} + {reused}{lost}", line.file, line.line).unwrap();
    }
    text
}

/// Checks a run against its snapshot, and against runs whose heaps are so small that the collector
/// is busy. Gives it, with the run of the program without its pragmas.
fn check(folder: &str, name: &str) -> (Run, Run) {
    let file = format!("{name}.hlds");
    let modules = program(&file, &source(&format!("{folder}/{file}")));
    let mut options = Options::default();
    options.arguments = vec!["one".to_owned(), "two words".to_owned()];
    options.profile = matches!(name, "tokens" | "tokens_across_calls" | "cell_cache" | "hindsight");
    options.hindsight = name == "hindsight";
    let annotated = run(&modules, &options);
    let plain = run(&without_reuse(modules.clone()), &options);
    let text = transcript(&annotated);
    insta::with_settings!({
        snapshot_path => "../../../snapshots/machine",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, { insta::assert_snapshot!(format!("{folder}__{name}"), text) });

    for limit in (0..4096).step_by(128) {
        options.heap_limit = limit;
        let squeezed = run(&modules, &options);
        if !squeezed.outcome.result.as_ref().is_err_and(|fault| fault.kind == FaultKind::Limit) {
            assert_eq!(transcript(&squeezed), text, "with a heap of {limit} bytes");
        }
    }
    (annotated, plain)
}

fn programs(name: &str) {
    let (annotated, plain) = check("programs", name);
    assert_eq!(annotated.output, plain.output);
    let stats = annotated.outcome.stats;
    assert_eq!(stats.words_allocated + stats.words_reused, plain.outcome.stats.words_allocated);
    assert_eq!(stats.words_reusable, plain.outcome.stats.words_reusable);
}

fn wrong(name: &str) {
    let (annotated, plain) = check("wrong", name);
    assert_eq!(annotated.outcome.result.map_err(|fault| fault.kind), Err(FaultKind::HeapCheck));
    assert_eq!(plain.outcome.result, Ok(0));
}

macro_rules! cases {
    ($folder:ident: $($name:ident)*) => {
        $(#[test] fn $name() { $folder(stringify!($name)) })*
    };
}

cases!(programs:
    backtracking cell_cache closures exceptions hindsight memo_tables methods mutables no_order
    opaque_code own_equality reflection strings switches tokens tokens_across_calls
    unknown_primitive world writing
);

cases!(wrong:
    after_collection failed_condition kept_by_memo_table narrow_cell overwritten_cell stale_pragma
    token_across_choice_point token_used_twice read_after_free freed_twice token_after_free
    free_in_failed_condition passed_cell_is_live given_cell_is_live other_term
);

#[test]
fn a_clone_is_placed_in_the_file_of_its_original() {
    let mut modules = program("freed_twice.hlds", &source("wrong/freed_twice.hlds"));
    let original = PredName::new(PredKind::Pred, "list", "upto", 3).mode(0);
    modules.last_mut().unwrap().procs[0].origin = Origin::Clone(original);
    let mut options = Options::default();
    options.profile = true;
    let outcome = run(&modules, &options).outcome;
    let sites = outcome.result.unwrap_err().sites;
    let files = sites.iter().map(|site| site.file).chain(outcome.profile.iter().map(|it| it.file));
    assert_eq!(files.map(|file| file.as_str()).collect::<Vec<_>>(), ["prelude.hlds"; 4]);
}
