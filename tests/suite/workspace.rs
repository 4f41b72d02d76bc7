//! A program in an editor: unsaved texts, one file on demand, and cancelling.

use ctgc::report::Procedure;
use ctgc::{Cache, Callees, Inputs, Options, Program, Progress, Translated, Workspace};

use crate::Scratch;
use crate::edits::seeds;
use crate::report_cache::history;

/// The entries of one file. How many versions a procedure has is up to all its callers.
fn entries(mut procedures: Vec<Procedure>, file: &str) -> Vec<Procedure> {
    procedures.retain(|it| it.file == file);
    procedures.iter_mut().for_each(|it| it.versions = 0);
    procedures
}

#[test]
fn a_file_on_demand_has_the_results_of_a_whole_run_on_the_unsaved_texts() {
    for seed in seeds(2) {
        let scratch = Scratch::new(&[]);
        let (states, ..) = history(seed, 8);
        states[0].iter().for_each(|(name, text)| scratch.write(&format!("src/{name}"), text));
        let path = |name: &str| scratch.path(&format!("src/{name}"));
        let options = Options::default();
        let mut workspace = Workspace::new(
            Inputs::new().path(scratch.path("src")),
            options,
            Cache::new(scratch.path("cache")),
        );
        for (step, files) in states.iter().enumerate() {
            files.iter().for_each(|(name, text)| workspace.set_text(&path(name), Some(text)));
            let texts = files.iter().fold(Inputs::new(), |inputs, (name, text)| {
                inputs.text(path(name).display().to_string(), text)
            });
            let fresh = Program::load(&texts).unwrap().analyze(&options).report().procedures;
            let translated = workspace.update(&Progress::default()).unwrap().unwrap();
            assert_eq!(translated == Translated::Everything, step == 0);
            let file = path(&files[step % files.len()].0);
            for callees in [Callees::Summaries, Callees::Code] {
                let found =
                    workspace.program(&file, callees, &Progress::default()).unwrap().unwrap();
                assert!(found.callees == callees && !found.lacks_summaries);
                let own =
                    entries(workspace.analyze(&found.program).report().procedures, &found.file);
                assert!(!own.is_empty());
                assert_eq!(
                    own,
                    entries(fresh.clone(), &found.file),
                    "seed {seed}, step {step}, {callees:?}"
                );
            }
        }
        assert!(states[0].iter().all(|(name, text)| scratch.read(&format!("src/{name}")) == *text));
    }
}

#[test]
fn outdated_summaries_are_not_used_and_cancelled_work_is_not_kept() {
    let lower = ":- module lower. :- interface. :- import_module upper. :- func turn(t) = t. :- implementation. turn(T) = T.";
    let upper = ":- module upper. :- interface. :- type t ---> t(int, int). :- func f(t) = t.
        :- implementation. :- import_module lower. f(T) = t(B, A) :- turn(T) = t(A, B).";
    let scratch = Scratch::new(&[("src/lower.m", lower), ("src/upper.m", upper)]);
    let inputs = Inputs::new().path(scratch.path("src"));
    let mut workspace =
        Workspace::new(inputs, Options::default(), Cache::new(scratch.path("cache")));
    let file = &scratch.path("src/upper.m");
    let cancelled = Progress::default();
    cancelled.cancel();
    assert_eq!(workspace.update(&cancelled).unwrap(), None);
    assert!(workspace.program(file, Callees::Summaries, &cancelled).unwrap().is_none());
    assert_eq!(workspace.update(&Progress::default()).unwrap(), Some(Translated::Everything));

    workspace.set_text(file, Some(&upper.replace("t(int, int)", "t({int, int}, {int, int})")));
    let look = |workspace: &mut Workspace| {
        let found =
            workspace.program(file, Callees::Summaries, &Progress::default()).unwrap().unwrap();
        (
            found.lacks_summaries,
            workspace.analyze(&found.program).report().procedures[0].direct.len(),
        )
    };
    assert_eq!(workspace.update(&cancelled).unwrap(), None);
    assert_eq!(look(&mut workspace), (true, 0));
    assert_eq!(workspace.update(&Progress::default()).unwrap(), Some(Translated::Files(2)));
    assert_eq!(look(&mut workspace), (false, 1));
}
