//! Explains how a cell has escaped: which goal handed the cell, or a term that shares with it, to
//! code that may keep it, or got it from such code.

use std::iter::once_with;

use ctgc_hlds::{ArgNode, Body, Code, ForeignSharing, GoalKind, Point, ProcName};

use super::Label;
use super::edits::Help;
use super::explainer::{Chain, Explainer, ProcView};
use crate::analysis::{CellNode, Place, Use};
use crate::load::link::ONLY_SUMMARY;
use crate::present::naming::with_quoted_operator;

/// A term that a goal lets escape and, for a call, the node of the callee's summary that says so.
type Leak<'a> = (CellNode, Option<&'a ArgNode>);

impl<'a> Explainer<'a> {
    /// How `cells` have escaped by `place`; `None` if no goal is to blame, as when widening gave
    /// the variable up.
    pub(super) fn escape(
        &self,
        view: &ProcView<'a>,
        cells: CellNode,
        place: Place,
    ) -> Option<Chain> {
        let inspector = view.inspector();
        let layout = &view.names.layout;
        let (Place::Before(point) | Place::After(point)) = place;
        if view.names.proc.memoised && view.names.code.head.contains(&cells.var()) {
            return Some(self.memo_table(view.names.proc.name));
        }
        let tried = |_: &Point| self.may_try();
        let binders = view.binders(cells.var(), place).into_iter().take_while(tried);
        let inherited = binders.filter_map(|at| self.inherited(view, cells, at));
        // Failure does not undo an escape.
        let has_run =
            |&at: &Point| view.precedes(at, place) || layout.leads_to(at, point, Use::OnFailure);
        let goals = layout.goals.iter().filter(|it| it.children().is_empty()).map(|it| it.point);
        let leaked = goals.filter(has_run).take_while(tried).filter_map(|at| {
            let leaks = self.leaks(view, at);
            let leak_of =
                |node| leaks.iter().copied().find(|&(term, _)| inspector.is_within(node, term));
            if let Some(leak) = leak_of(cells) {
                return Some(self.leak(view, at, leak));
            }
            let aliases = leaks.first().map(|_| inspector.aliases(cells, Place::Before(at)))?;
            let (alias, leak) = aliases.into_iter().find_map(|it| Some((it, leak_of(it)?)))?;
            let shared = self.sharing(view, cells, alias, Place::Before(at)).unwrap_or_default();
            Some(shared.then(self.leak(view, at, leak)))
        });
        Chain::best(leaked.chain(inherited)).or_else(|| {
            let at = *layout.mentions(cells.var()).first()?;
            let text = "what is caught here may be kept by whatever threw it";
            matches!(view.goal(at).kind, GoalKind::Try { .. }).then(|| Chain {
                kept_by: Some(view.label(at, None, "whatever threw the exception that is caught")),
                ..Chain::of([view.label(at, None, text)])
            })
        })
    }

    /// The chain, if the goal at `at` binds the variable of `cells` to a part of a term that has
    /// escaped.
    fn inherited(&self, view: &ProcView<'a>, cells: CellNode, at: Point) -> Option<Chain> {
        let inspector = view.inspector();
        let before = Place::Before(at);
        let leaks = self.leaks(view, at);
        let links = inspector.links(at);
        let sources = links
            .iter()
            .flat_map(|pair| inspector.across(pair, cells).into_iter().map(move |old| (pair, old)));
        Chain::best(sources.filter_map(|(pair, old)| {
            let leak = leaks.iter().find(|&&(term, _)| inspector.is_within(old, term));
            let here = leak.into_iter().map(|&leak| self.leak(view, at, leak));
            // A recursive call may be blamed only because its input had escaped already.
            let has_escaped = || inspector.is_in_use(old, Use::Escaped, before);
            let earlier = once_with(|| has_escaped().then(|| self.escape(view, old, before))?);
            let cause = Chain::best(here.chain(earlier.flatten()))?;
            Some(cause.then(self.pair_chain(view, at, pair)))
        }))
    }

    /// The terms that the goal at `at` lets escape.
    fn leaks(&self, view: &ProcView<'a>, at: Point) -> Vec<Leak<'a>> {
        let inspector = view.inspector();
        let goal = view.goal(at);
        let types = self.source_map.types();
        let lets_all_escape = match goal.kind {
            GoalKind::Call { proc, .. } => {
                let nodes = &self.analysis.outcomes[self.analysis.id_of(proc)].summary.escapes;
                return nodes
                    .iter()
                    .filter_map(|it| Some((inspector.of_call(at, it)?, Some(it))))
                    .collect();
            }
            GoalKind::CallClosure { .. } => true,
            GoalKind::Cast { to, from } => inspector.is_tracked(to) != inspector.is_tracked(from),
            GoalKind::Construct { var, .. } => (types.definition(view.names.code.var(var).ty))
                .is_some_and(|found| found.equality.or(found.comparison).is_some()),
            _ => false,
        };
        let vars =
            goal.vars().into_iter().filter(|&var| lets_all_escape && inspector.is_tracked(var));
        vars.map(|var| (inspector.top(var), None)).collect()
    }

    /// Says who keeps a term that the goal at `at` lets escape.
    fn leak(&self, view: &ProcView<'a>, at: Point, (term, node): Leak<'a>) -> Chain {
        let names = &view.names;
        let var = term.var();
        let name = names.at(var, at);
        let is_output = view.bound_by(at).contains(&var);
        let step = |text| Chain::of([view.label(at, Some(var), text)]);
        let passes = |keeper: &str| match is_output {
            true if names.code.var(var).name.is_none() => step(format!("this comes from {keeper}")),
            true => step(format!("{name} comes from {keeper}")),
            false => step(format!("{name} goes to {keeper}")),
        };
        let ends = |text: &str, keeper: String| Chain {
            kept_by: Some(view.label(at, Some(var), keeper)),
            ..passes(text)
        };
        let (&GoalKind::Call { proc, .. }, Some(node)) = (&view.goal(at).kind, node) else {
            let (text, keeper) = match view.goal(at).kind {
                GoalKind::CallClosure { .. } => {
                    ("a closure that is not known here, which may keep it", "an unknown closure")
                }
                GoalKind::Construct { .. } => (
                    "a term whose type has its own equality or comparison, which may keep it",
                    "a term with its own equality",
                ),
                _ => ("a value of a type that is not known here", "a cast"),
            };
            let owner = self.source_map.callee(self.source_map.owner(names.proc));
            return ends(text, format!("{keeper} in {}", with_quoted_operator(&owner)));
        };
        let callee = self.proc(proc);
        let called = names.callee(proc);
        let full_name = with_quoted_operator(&self.source_map.callee(proc));
        let determinism = callee.signature.determinism;
        let is_own = !self.source_map.is_in_library(callee);
        match &callee.body {
            _ if callee.memoised => {
                passes(&format!("{called}, which is memoised")).then(self.memo_table(proc))
            }
            Body::GetMutable(mutable) | Body::SetMutable(mutable) => ends(
                &format!("the mutable {mutable}, which keeps it"),
                format!("the mutable {}.{mutable}", proc.pred().module),
            ),
            _ if !determinism.can_succeed() && !determinism.can_fail() => ends(
                &format!("{called}, which may throw it"),
                format!("an exception from {full_name}"),
            ),
            Body::Method => ends(
                &format!("the method {called}, whose instance is not known here and may keep it"),
                format!("an unknown instance of the method {full_name}"),
            ),
            Body::Foreign(promise) | Body::Code(Code { foreign: Some(promise), .. }) => {
                let mut chain = ends(
                    &format!("{called}, which is foreign code and may keep it"),
                    format!("the foreign code of {full_name}"),
                );
                if is_own && *promise == ForeignSharing::Unknown {
                    chain.help.push(Help::from(format!(
                        "if {called} keeps nothing, say what its outputs share with the attribute \
                         no_sharing or sharing(...)"
                    )));
                }
                chain
            }
            Body::Opaque(why) if why == ONLY_SUMMARY => ends(
                &format!("{called}, which may keep it, as its summary says"),
                format!("{full_name} or something that it calls"),
            ),
            Body::Opaque(why) => ends(
                &format!("{called}, which is not analysed ({why}) and may keep it"),
                format!("{full_name}, which is not analysed"),
            ),
            // Without this, the search could take each of exponentially many ways to one callee.
            _ if self.fruitless.borrow().contains(&(proc, node)) => {
                Chain { is_circular: true, ..passes(&format!("{called}, which may keep it")) }
            }
            _ => {
                let mut inner = self
                    .enter(proc, |it| self.escape(it, it.inspector().of_head(node)?, it.exit()));
                self.fruitless.borrow_mut().extend(inner.kept_by.is_none().then_some((proc, node)));
                // The programmer can change only the call that leads into the library.
                if !is_own && !self.source_map.is_in_library(names.proc) {
                    let keeper = |it: Label| format!("{}, by way of {full_name}", it.text);
                    inner.kept_by = inner.kept_by.map(|it| view.label(at, Some(var), keeper(it)));
                }
                passes(&format!("{called}, which may keep it")).then(inner)
            }
        }
    }

    fn memo_table(&self, memoised: ProcName) -> Chain {
        let proc = self.proc(memoised);
        let pred = memoised.pred();
        let text = format!(
            "the memo table of {}/{} keeps its arguments and answers",
            pred.name, pred.arity
        );
        Chain {
            kept_by: Some(self.declaration(proc, format!("the memo table of {pred}"))),
            ..Chain::of(
                (!self.source_map.is_in_library(proc)).then(|| self.declaration(proc, text)),
            )
        }
    }
}
