//! How a cell has escaped: which goal handed it, or something that shares with it, to code that may
//! keep it, or got it from such code.

use ctgc_hlds::{ArgNode, Body, Code, ForeignSharing, GoalKind, Point, ProcName};

use super::frame::{Chain, Explainer, Frame};
use crate::analysis::{CellNode, Place, Use};

/// A term that a goal lets escape, and for a call the node of its summary that says so.
type Leak<'a> = (CellNode, Option<&'a ArgNode>);

impl<'a> Explainer<'a> {
    /// `None` if no goal is to blame, as when the variable was given up by widening.
    pub(super) fn escape(&self, frame: &Frame<'a>, cells: CellNode, place: Place) -> Option<Chain> {
        let (heap, layout) = (frame.heap(), &frame.names.layout);
        let (Place::Before(point) | Place::After(point)) = place;
        if frame.names.proc.memoised && frame.names.code.head.contains(&cells.var()) {
            return Some(self.memo_table(frame.names.proc.name));
        }
        let tried = |_: &Point| self.may_try();
        let binders = frame.binders(cells.var(), place).into_iter().take_while(tried);
        let inherited = binders.filter_map(|at| self.inherited(frame, cells, at));
        // Failure does not undo an escape.
        let has_run =
            |&at: &Point| frame.precedes(at, place) || layout.leads_to(at, point, Use::OnFailure);
        let goals = layout.goals.iter().filter(|it| it.children().is_empty()).map(|it| it.point);
        let leaked = goals.filter(has_run).take_while(tried).filter_map(|at| {
            let leaks = self.leaks(frame, at);
            let leak_of = |part| leaks.iter().copied().find(|leak| heap.is_within(part, leak.0));
            if let Some(leak) = leak_of(cells) {
                return Some(self.leak(frame, at, leak));
            }
            let aliases = leaks.first().map(|_| heap.aliases(cells, Place::Before(at)))?;
            let (alias, leak) = aliases.into_iter().find_map(|it| Some((it, leak_of(it)?)))?;
            let shared = self.sharing(frame, cells, alias, Place::Before(at)).unwrap_or_default();
            Some(shared.then(self.leak(frame, at, leak)))
        });
        Chain::best(leaked.chain(inherited)).or_else(|| {
            let at = *layout.mentions(cells.var()).first()?;
            let text = "what is caught here may be kept by whatever threw it";
            matches!(frame.goal(at).kind, GoalKind::Try { .. })
                .then(|| Chain::of([frame.label(at, None, text)]))
        })
    }

    /// The goal at `at` binds the variable to a part of something that has escaped.
    fn inherited(&self, frame: &Frame<'a>, cells: CellNode, at: Point) -> Option<Chain> {
        let (heap, before, leaks) = (frame.heap(), Place::Before(at), self.leaks(frame, at));
        heap.links(at).iter().find_map(|link| {
            heap.across(link, cells).into_iter().find_map(|old| {
                let cause = match leaks.iter().find(|leak| heap.is_within(old, leak.0)) {
                    Some(&leak) => self.leak(frame, at, leak),
                    None if heap.is_in_use(old, Use::Escaped, before) => {
                        self.escape(frame, old, before)?
                    }
                    None => return None,
                };
                Some(cause.then(self.link(frame, at, link)))
            })
        })
    }

    fn leaks(&self, frame: &Frame<'a>, at: Point) -> Vec<Leak<'a>> {
        let (heap, goal, types) = (frame.heap(), frame.goal(at), self.written.types());
        let lets_all_escape = match goal.kind {
            GoalKind::Call { proc, .. } => {
                let nodes = &self.analysis.outcomes[self.analysis.id_of(proc)].summary.escapes;
                return nodes
                    .iter()
                    .filter_map(|it| Some((heap.of_call(at, it)?, Some(it))))
                    .collect();
            }
            GoalKind::CallClosure { .. } => true,
            GoalKind::Cast { to, from } => heap.is_tracked(to) != heap.is_tracked(from),
            GoalKind::Construct { var, .. } => (types.definition(frame.names.code.var(var).ty))
                .is_some_and(|found| found.equality.or(found.comparison).is_some()),
            _ => false,
        };
        let vars = goal.vars().into_iter().filter(|&var| lets_all_escape && heap.is_tracked(var));
        vars.map(|var| (heap.top(var), None)).collect()
    }

    fn leak(&self, frame: &Frame<'a>, at: Point, (term, node): Leak<'a>) -> Chain {
        let (names, var) = (&frame.names, term.var());
        let (name, is_output) = (names.at(var, at), frame.heap().flow(at).1.contains(&var));
        let step = |text| Chain::of([frame.label(at, Some(var), text)]);
        let passes = |keeper: &str| match is_output {
            true if names.code.var(var).name.is_none() => step(format!("this comes from {keeper}")),
            true => step(format!("{name} comes from {keeper}")),
            false => step(format!("{name} goes to {keeper}")),
        };
        let (&GoalKind::Call { proc, .. }, Some(node)) = (&frame.goal(at).kind, node) else {
            return match frame.goal(at).kind {
                GoalKind::CallClosure { .. } => {
                    passes("a closure that is not known here, which may keep it")
                }
                GoalKind::Construct { .. } => passes(
                    "a term whose type has its own equality or comparison, which may keep it",
                ),
                _ => passes("a value of a type that is not known here"),
            };
        };
        let (callee, called) = (self.proc(proc), names.callee(proc));
        let determinism = callee.signature.determinism;
        let is_own = !self.written.is_in_library(callee);
        match &callee.body {
            _ if callee.memoised => {
                passes(&format!("{called}, which is memoised")).then(self.memo_table(proc))
            }
            Body::GetMutable(mutable) | Body::SetMutable(mutable) => {
                passes(&format!("the mutable {mutable}, which keeps it"))
            }
            _ if !determinism.can_succeed() && !determinism.can_fail() => {
                passes(&format!("{called}, which may throw it"))
            }
            Body::Method => passes(&format!(
                "the method {called}, whose instance is not known here and may keep it"
            )),
            Body::Foreign(promise) | Body::Code(Code { foreign: Some(promise), .. }) => {
                let mut chain = passes(&format!("{called}, which is foreign code and may keep it"));
                if is_own && *promise == ForeignSharing::Unknown {
                    chain.help.push(format!(
                        "if {called} keeps nothing, say what its outputs share with the attribute \
                         no_sharing or sharing(...)"
                    ));
                }
                chain
            }
            Body::Opaque(why) => {
                passes(&format!("{called}, which is not analysed ({why}) and may keep it"))
            }
            _ => {
                let inner =
                    self.within(proc, |it| self.escape(it, it.heap().of_head(node)?, it.exit()));
                passes(&format!("{called}, which may keep it")).then(inner)
            }
        }
    }

    fn memo_table(&self, memoised: ProcName) -> Chain {
        let (proc, pred) = (self.proc(memoised), memoised.pred());
        let text = format!(
            "the memo table of {}/{} keeps its arguments and answers",
            pred.name, pred.arity
        );
        Chain::of((!self.written.is_in_library(proc)).then(|| self.declaration(proc, text)))
    }
}
