//! Explains a call: what reuse it gets from its callee, and what it misses.

use std::collections::VecDeque;

use ctgc_hlds::{Body, GoalKind, Mode, Point, ProcName, VarId};
use indexmap::{IndexMap, IndexSet};

use super::explainer::{Explainer, MAX_STEPS, ProcView};
use super::{Finding, Line, Verdict};
use crate::analysis::verdicts::{given_up, has_reuse_version};
use crate::analysis::{CellNode, ConditionSet, Decisions, Miss, ProcId};
use crate::present::naming::conditions::cells_of;
use crate::present::naming::{OWN_CELLS, counted, listed, reasons};

/// How many conditions of procedures below a call are searched for what they overwrite.
const MAX_FOLLOWED: usize = 256;

/// A construction that builds in place if a call meets its callee's conditions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Overwrite {
    pub proc: ProcId,
    pub construction: Point,
    /// The variable whose cell the construction takes.
    cell: VarId,
    /// Whether a recursion lies between the call and the construction.
    pub is_repeated: bool,
}

impl<'a> Explainer<'a> {
    pub(super) fn call(&self, view: &ProcView<'a>, point: Point, callee: ProcName) -> Finding {
        let called = view.names.callee(callee);
        let index = self.analysis.id_of(callee);
        let outcome = &self.analysis.outcomes[index];
        let of = |decisions: &'a Decisions| -> Vec<_> {
            let grants = decisions.indirect.iter().filter(|it| it.call == point);
            given_up(grants.flat_map(|it| &it.grants), outcome).collect()
        };
        let plain = of(&view.findings.plain);
        let best = of(view.best());
        let grants = if plain.len() >= best.len() { &plain } else { &best };
        let misses: Vec<_> = view.findings.misses().filter(|miss| miss.site == point).collect();
        let cells = |numbers: &mut dyn Iterator<Item = usize>| -> Vec<CellNode> {
            let nodes = numbers.flat_map(|number| &outcome.summary.conditions[number].cells);
            nodes.filter_map(|node| view.inspector().of_call(point, node)).collect()
        };

        let terms = grants.iter().filter(|it| !view.names.is_constant(it.arg));
        let lets = match IndexSet::<_>::from_iter(terms.map(|it| view.names.at(it.arg, point))) {
            args if args.is_empty() => format!("this lets {called} {OWN_CELLS}"),
            args => format!("this lets {called} overwrite {}", listed(args, "and")),
        };
        let site = view.label(point, None, "this goes to a reuse version");
        let mut finding = match (grants.is_empty(), misses.is_empty()) {
            (true, true) => self.plain_call(view, point, callee),
            (true, false) => Finding::new(Verdict::Missed, format!("{called} must copy"), site),
            (false, false) => Finding::new(Verdict::Partial, format!("{lets} in part only"), site),
            (false, true) if plain.is_empty() => Finding::new(Verdict::Conditional, lets, site),
            (false, true) => Finding::new(Verdict::Always, lets, site),
        };
        finding.callee = Some(self.line_of(self.proc(callee)));
        self.add_conditions(view, grants.iter().map(|it| it.needs.clone()).collect(), &mut finding);
        if misses.is_empty() {
            let granted = grants.iter().map(|grant| grant.condition).collect();
            self.show_overwrite(view, &self.overwrites(index, &granted), "builds", &mut finding);
            return finding;
        }

        let refused = cells(&mut misses.iter().filter_map(|miss| miss.condition));
        finding.site.text = format!("this cannot have {}", in_words(view, point, &refused));
        let mut whys = IndexSet::new();
        let mut shown: Vec<&Miss> = Vec::new();
        for &miss in &misses {
            let is_like = |other: &&Miss| (other.var, other.reason) == (miss.var, miss.reason);
            if !shown.iter().any(is_like) {
                shown.push(miss);
                let like = misses.iter().copied().filter(is_like);
                let (why, chain) =
                    self.miss(view, miss, &cells(&mut like.filter_map(|it| it.condition)));
                if whys.is_empty() {
                    finding.kept_by = chain.kept_by;
                }
                whys.insert(why);
                if finding.steps.is_empty() || finding.steps.len() + chain.steps.len() <= MAX_STEPS
                {
                    finding.steps.extend(chain.steps);
                }
                finding.add_help(chain.help);
            }
        }
        finding.message += &format!(", since {}", whys[0]);
        finding.notes.extend(whys.iter().skip(1).map(|why| format!("also, {why}")));
        let copies = self.overwrites(index, &misses.iter().filter_map(|it| it.condition).collect());
        self.show_overwrite(view, &copies, "would build", &mut finding);
        finding.copies.extend(copies.iter().filter_map(|copy| {
            let below = self.view(copy.proc)?;
            Some(Line {
                line: below.names.line(copy.construction),
                ..self.line_of(below.names.proc)
            })
        }));
        finding.copies.sort();
        finding.copies.dedup();
        finding
    }

    /// A call that neither gets nor misses any reuse.
    fn plain_call(&self, view: &ProcView<'a>, point: Point, name: ProcName) -> Finding {
        let called = view.names.callee(name);
        let callee = self.proc(name);
        let index = self.analysis.id_of(name);
        let GoalKind::Call { args, .. } = &view.goal(point).kind else {
            unreachable!("it is a call")
        };
        let mut inputs =
            args.iter().zip(&callee.signature.params).filter(|(_, param)| param.mode == Mode::In);
        let why = match &callee.body {
            _ if !inputs.any(|(&arg, _)| view.inspector().is_tracked(arg)) => {
                "none of its inputs has a cell on the heap".into()
            }
            _ if has_reuse_version(&self.analysis.outcomes[index]) => {
                "the version that it could go to would overwrite nothing".into()
            }
            Body::Code(_) if callee.memoised => "it is memoised, so its inputs are kept".into(),
            Body::Code(_) => "it has no version that reuses its inputs".into(),
            Body::Method => "it is a method whose instance is not known here".into(),
            Body::Opaque(why) => format!("it is not analysed: {why}"),
            _ => "it has no Mercury code".to_owned(),
        };
        let message = format!("{called} is given nothing to overwrite, since {why}");
        let mut finding = Finding::new(
            Verdict::Nothing,
            message,
            view.label(point, None, "this goes to the plain version"),
        );
        if let Some(below) = self.view(index) {
            let own = below.findings.plain.direct.len() + below.findings.plain.indirect.len();
            let note = format!("it reuses cells of its own making at {}", counted(own, "site"));
            finding.notes.extend((own > 0).then_some(note));
            if let Some(miss) =
                below.findings.misses().next().filter(|_| !self.source_map.is_in_library(callee))
            {
                let why = reasons::in_words(miss, &below.names);
                finding.steps.push(below.label(
                    miss.site,
                    None,
                    format!("{called} misses a reuse here, since {why}"),
                ));
            }
        }
        finding
    }

    /// The constructions that build in place when these conditions of `proc` are met, in `proc` and
    /// in what it calls, with the nearest first.
    pub(super) fn overwrites(&self, proc: ProcId, conditions: &ConditionSet) -> Vec<Overwrite> {
        let mut seen: IndexSet<_> = conditions.iter().map(|number| (proc, number)).collect();
        let mut pending = VecDeque::from_iter(seen.iter().map(|&it| (it, false)));
        let mut found = IndexSet::new();
        while let Some(((proc, number), is_repeated)) =
            pending.pop_front().filter(|_| seen.len() <= MAX_FOLLOWED)
        {
            let findings = self.analysis.outcomes[proc].findings.as_ref();
            let Some(decisions) = findings.and_then(|it| it.conditional.as_ref()) else { continue };
            let component = |proc| self.analysis.graph.component_of(proc);
            let mut callees = decisions.indirect.iter().map(|it| self.analysis.id_of(it.callee));
            let is_repeated = is_repeated || callees.any(|it| component(it) == component(proc));
            for site in &decisions.direct {
                let sources = site.sources.iter().filter(|it| it.needs.contains(number));
                let construction = site.construction;
                found.extend(sources.map(|it| Overwrite {
                    proc,
                    construction,
                    cell: it.cell,
                    is_repeated,
                }));
            }
            for site in &decisions.indirect {
                let grants = site.grants.iter().filter(|grant| grant.needs.contains(number));
                let below = grants.map(|grant| (self.analysis.id_of(site.callee), grant.condition));
                pending.extend(below.filter(|&it| seen.insert(it)).map(|it| (it, is_repeated)));
            }
        }
        found.into_iter().collect()
    }

    /// Adds the nearest overwrite in the user's own code as a step. If there is none, a note says
    /// where a library has one.
    fn show_overwrite(
        &self,
        view: &ProcView<'a>,
        all: &[Overwrite],
        verb: &str,
        finding: &mut Finding,
    ) {
        let own =
            all.iter().find(|it| !self.source_map.is_in_library(&self.analysis.procs[it.proc]));
        let Some((below, point, cell)) = own
            .or(all.first())
            .and_then(|it| Some((self.view(it.proc)?, it.construction, it.cell)))
        else {
            return;
        };
        let who = view.names.callee(below.names.proc.name);
        let name = below.names.taken_apart(
            cell,
            below.deconstruction(cell, point).unwrap_or(point),
            point,
        );
        let label = below.label(point, None, format!("{who} {verb} this in the cell of {name}"));
        match own {
            Some(_) => finding.steps.push(label),
            None => finding
                .notes
                .push(format!("{who} {verb} in place at {}:{}", label.file, label.line)),
        }
    }
}

/// Words for some cells: "the list cells of Xs, or the top cell of P".
fn in_words(view: &ProcView<'_>, point: Point, cells: &[CellNode]) -> String {
    let mut by_name: IndexMap<_, Vec<CellNode>> = IndexMap::new();
    for &cell in cells {
        by_name.entry(view.names.at(cell.var(), point)).or_default().push(cell);
    }
    let each = by_name.iter().map(|(name, cells)| {
        let is_top = |cell: &&CellNode| view.inspector().steps(**cell).is_empty();
        let tops = cells.iter().filter(is_top).count();
        let words = cells_of(
            name,
            tops == cells.len(),
            cells.iter().map(|&it| view.inspector().type_of(it)),
        );
        let own = Some(view.names.code.var(cells[0].var()).ty);
        let is_below = tops == 0 && cells.iter().any(|&cell| view.inspector().type_of(cell) == own);
        if is_below { words + " below its top" } else { words }
    });
    Some(listed(each, "or"))
        .filter(|it| !it.is_empty())
        .unwrap_or_else(|| "its arguments' cells".into())
}
