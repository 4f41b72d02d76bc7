//! The line at which a missed cell is said to be used.

use std::collections::BTreeSet;

use ctgc::explain::Finding;
use ctgc::hlds::{Goal, GoalKind, Span};
use ctgc::{Inputs, Options, Program};

use super::is_miss;
use crate::{load, mercury_files};

/// Adds the lines of the goals that can run after a goal at `site` has succeeded or failed, and says
/// whether `goal` holds such a site.
fn lines_after(goal: &Goal, site: Span, lines: &mut BTreeSet<u32>) -> bool {
    let parts = goal.children();
    let mut has_site = parts.is_empty() && goal.span == site;
    for (at, part) in parts.iter().enumerate() {
        if lines_after(part, site, lines) {
            has_site = true;
            let is_branch = match goal.kind {
                GoalKind::Switch { .. } => true,
                GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => at > 0,
                _ => false,
            };
            let later = parts[at + 1..].iter().filter(|_| !is_branch).flat_map(|it| it.walk());
            lines.extend(later.map(|goal| goal.span.line));
        }
    }
    has_site
}

fn named_line(reason: &str) -> Option<u32> {
    let (_, rest) =
        reason.split_once("still used at line ").or(reason.split_once("needed at line "))?;
    rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

#[test]
fn reports_and_explanations_name_one_line_and_it_is_yet_to_run() {
    let folders =
        ["cases/reach", "cases/safety", "cases/savings", "sites", "shop", "library", "../examples"];
    let mut checked = 0;
    for path in folders.iter().flat_map(|folder| mercury_files(&format!("tests/{folder}"))) {
        let program = Program::load(&Inputs::new().path(&path)).unwrap();
        let (modules, analysis) = (program.modules(), program.analyze(&Options::default()));
        let (report, findings) = (analysis.report(), analysis.explain_all().findings);
        for procedure in &report.procedures {
            let missed = procedure.missed.iter().map(|it| (it.line, it.column, Some(&it.reason)));
            let partial =
                procedure.indirect.iter().map(|it| (it.line, it.column, it.partial.as_ref()));
            for (line, column, reason) in missed.chain(partial) {
                let Some((reason, used)) = reason.and_then(|it| Some((it, named_line(it)?))) else {
                    continue;
                };
                let place = format!("{}:{line}: {reason}", path.display());
                let at_site = |it: &&Finding| (it.site.line, it.site.column) == (line, column);
                let mut said = findings.iter().filter(at_site).filter(|it| is_miss(it.verdict));
                // A procedure whose every call goes to a clone is explained as its clones.
                let is_cloned = findings
                    .iter()
                    .filter(at_site)
                    .all(|it| it.notes.iter().any(|note| note.contains("know its closures")));
                assert!(is_cloned || said.any(|it| it.message.ends_with(reason)), "{place}");

                let mut later = BTreeSet::new();
                for code in modules.iter().flat_map(|it| &it.procs).filter_map(|it| it.code()) {
                    lines_after(&code.goal, Span::new(line, column), &mut later);
                }
                // The variable may stand a line or two into a goal that takes several.
                let is_to_run = later.range(used.saturating_sub(2)..=used).next().is_some();
                assert!(used >= line && is_to_run, "{place}");
                checked += 1;
            }
        }
    }
    assert!(checked >= 40, "only {checked} misses name a line");
}

/// The reason for the only miss of `p`, which the report and the explanation must both give.
fn reason(clauses: &str) -> String {
    let source = format!(
        ":- module m. :- implementation. :- import_module int, list, maybe. {clauses}
:- type t ---> a(int) ; b(int, int).
:- func flipped(t) = t.
flipped(a(N)) = a(N).
flipped(b(X, Y)) = b(Y, X).
:- func first(list(t)) = t.
first(Ts) = ( if Ts = [T | _] then T else a(0) ).
"
    );
    let program = load(&Inputs::new().text("m.m", source));
    let analysis = program.analyze(&Options::default());
    let report = analysis.report();
    let [miss] = &report.procedures[0].missed[..] else { panic!("{report}") };
    let explained = analysis.explain(&format!("m.m:{}", miss.line).parse().unwrap()).unwrap();
    let finding = explained.findings.iter().find(|it| is_miss(it.verdict)).unwrap();
    assert!(finding.message.ends_with(&miss.reason), "{}", finding.message);
    let past = finding.steps.iter().filter(|step| step.line < miss.line);
    assert!(past.clone().all(|step| !step.text.contains("still used")), "{finding:#?}");
    miss.reason.clone()
}

#[test]
fn a_use_that_is_over_or_in_another_branch_is_not_named() {
    let clauses = |rest: &str| {
        format!(
            ":- pred p(t::in, maybe(int)::out, int::out) is det.
p(T, R, S) :-
    ( T = a(N) ; T = b(N, _) ),
    ( if N > 0 then
        ( T = a(S), R = no ; T = b(_, S), R = no )
    else
        R = yes(N),
        {rest}
    )."
        )
    };
    assert_eq!(
        reason(&clauses("S = 0")),
        "T was still in use at the end of the branch that takes it apart"
    );
    assert_eq!(reason(&clauses("( T = a(S) ; T = b(S, _) )")), "T is still used at line 8");
}

#[test]
fn a_goal_that_reads_only_other_cells_is_not_named() {
    let clauses = ":- pred p(list(t)::in, t::out, int::out, int::out) is det.
p(Ts, U, N, S) :-
    T = first(Ts), U = flipped(T),
    N = length(Ts),
    ( if Ts = [a(X) | _] then S = X else S = 0 ).";
    assert_eq!(reason(clauses), "T may share with Ts, which is still used at line 5");
}

#[test]
fn a_goal_that_starts_above_the_miss_is_named_by_the_line_of_its_argument() {
    let clauses = |arguments: &str| {
        format!(":- pred p(t::in, {{t, t}}::out) is det.\np(T, R) :- R = {{{arguments}}}.")
    };
    assert_eq!(reason(&clauses("\nflipped(T),\nT")), "T is still used at line 4");
    assert_eq!(
        reason(&clauses("T,\nflipped(T)")),
        "T is still used by a goal that is written at line 2 but runs later"
    );
}
