//! Explains the constructions and calls that get a dead cell from another procedure, or pass one on,
//! and the constructions whose term exists already.

use std::collections::VecDeque;

use ctgc_hlds::{Functor, Point, ProcName, VarId};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::explainer::{Explainer, ProcView};
use super::{Finding, Label, Verdict};
use crate::analysis::{Decisions, ProcId, Sink, Supply, TokenOrigin};
use crate::present::naming::tokens::{is_again, supplied_terms};
use crate::present::naming::{builds, listed};

/// Through how many procedures a token is followed, and how many of its suppliers are shown.
const MAX_FOLLOWED: usize = 64;
const MAX_SUPPLIERS: usize = 3;

impl<'a> Explainer<'a> {
    /// `None` unless the construction's term exists already.
    pub(super) fn existing(
        &self,
        view: &ProcView<'a>,
        point: Point,
        functor: Functor,
    ) -> Option<Finding> {
        let of = |decisions: &Decisions| {
            decisions.existing.iter().copied().find(|it| it.construction == point)
        };
        let site = of(&view.findings.plain).or_else(|| of(view.best()))?;
        let opened = view.deconstruction(site.old, point).unwrap_or(point);
        let old = view.names.taken_apart(site.old, opened, point);
        let message = format!("this {}", is_again(&functor.to_string(), &old));
        let mut finding =
            Finding::new(Verdict::Always, message, view.label(point, None, "this exists already"));
        finding.steps.extend(view.taken_apart(site.old, point));
        Some(finding)
    }

    /// `None` unless the construction gets a cell that a callee has given back.
    pub(super) fn in_received_cell(
        &self,
        view: &ProcView<'a>,
        point: Point,
        functor: Functor,
    ) -> Option<Finding> {
        let supply = view.best().supply(Sink::Construction(point))?;
        let Supply::Token(TokenOrigin::Received { call, .. }, needs) = supply else { return None };
        let terms = supplied_terms(supply, point, None, &view.names).into_iter();
        let message = format!("this {}", builds(&functor.to_string(), terms, &[]));
        let verdict = if needs.is_empty() { Verdict::Always } else { Verdict::Conditional };
        let mut finding =
            Finding::new(verdict, message, view.label(point, None, "this is built in place"));
        finding.steps.push(view.label(*call, None, "this call gives a dead cell back"));
        finding.notes.push("it allocates whenever that call has no cell to give".to_owned());
        self.add_conditions(view, supply.needs(), &mut finding);
        Some(finding)
    }

    /// The calls that pass a dead cell for the construction, with the nearest first.
    pub(super) fn suppliers(&self, view: &ProcView<'a>, point: Point) -> Vec<Label> {
        let slots = [&view.findings.plain, view.best()].map(|it| {
            match it.supply(Sink::Construction(point)) {
                Some(Supply::Token(TokenOrigin::Taken(slot), _)) => Some((view.index, *slot)),
                _ => None,
            }
        });
        let mut pending: VecDeque<(ProcId, usize)> = slots.into_iter().flatten().collect();
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        while let Some((callee, slot)) = pending.pop_front().filter(|_| seen.len() < MAX_FOLLOWED) {
            if !seen.insert((callee, slot)) {
                continue;
            }
            for &(user, call) in self.source_map.uses_of(self.analysis.procs[callee].name) {
                let Some(caller) = self.view(user) else { continue };
                match caller.best().supply(Sink::Argument { call, slot }) {
                    Some(Supply::Token(TokenOrigin::Taken(own), _)) => {
                        pending.push_back((user, *own))
                    }
                    Some(supply) if !self.source_map.is_in_library(caller.names.proc) => {
                        let terms = listed(supplied_terms(supply, call, None, &caller.names), "or");
                        found.push(caller.label(
                            call,
                            None,
                            format!("this call passes the cell of {terms}"),
                        ));
                    }
                    _ => {}
                }
            }
        }
        found.truncate(MAX_SUPPLIERS);
        found
    }

    /// Adds to the finding about a call the dead cells that the call passes.
    pub(super) fn with_passed_cells(
        &self,
        view: &ProcView<'a>,
        point: Point,
        callee: ProcName,
        mut finding: Finding,
    ) -> Finding {
        let passed =
            |decisions: &'a Decisions| self.analysis.passed_cells(decisions, point, callee);
        let best = passed(view.best());
        let terms = best.iter().flat_map(|supply| supplied_terms(supply, point, None, &view.names));
        let terms: IndexSet<_> = terms.collect();
        if terms.is_empty() {
            return finding;
        }
        let passes = format!(
            "this lets {} build in the cell of {}",
            view.names.callee(callee),
            listed(terms, "and")
        );
        if finding.verdict != Verdict::Nothing {
            return finding.with_note(format!("also, {passes}"));
        }
        let is_always = passed(&view.findings.plain).len() >= best.len();
        let verdict = if is_always { Verdict::Always } else { Verdict::Conditional };
        let declaration = finding.callee.take();
        finding = Finding::new(verdict, passes, view.label(point, None, "this passes a dead cell"));
        finding.callee = declaration;
        let sources = best.iter().flat_map(|supply| supply.cells());
        finding.steps.extend(sources.filter_map(|source| view.taken_apart(source.cell, point)));
        self.add_conditions(
            view,
            best.iter().flat_map(|supply| supply.needs()).collect(),
            &mut finding,
        );
        finding
    }

    /// `None` unless the cell of `var` goes back to the caller.
    pub(super) fn given_cell(
        &self,
        view: &ProcView<'a>,
        point: Point,
        var: VarId,
        site: &Label,
    ) -> Option<Finding> {
        let given = view.best().transfers.iter().filter(|it| matches!(it.sink, Sink::Given(_)));
        let source = given.flat_map(|it| it.supply.cells()).find(|it| it.cell == var)?;
        let message = format!(
            "the cell of {} goes back to any caller that has a use for it",
            view.names.at(var, point)
        );
        let verdict = if source.needs.is_empty() { Verdict::Always } else { Verdict::Conditional };
        let mut finding = Finding::new(verdict, message, site.clone());
        finding.conditions = self.conditions(view, &source.needs);
        Some(finding)
    }
}
