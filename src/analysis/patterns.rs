//! Goal-dependent analysis: the call patterns that reach each procedure from an entry point.
//!
//! A call pattern is the global part of the state: what the callers still need of the arguments,
//! and their aliases among the inputs. A body is traced with those aliases as its first pairs and
//! that need pinned, and the state at each call in it gives the callee's pattern. The effect of a
//! call does not depend on its pattern, so the summaries serve for every one.

use std::collections::VecDeque;
use std::rc::Rc;

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{
    ArgNode, Code, Goal, GoalKind, Mode, Origin, Proc, ProcName, Step, Type, TypeTable, VarId,
};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::domain::{Domain, Node};
use super::in_use::{InUse, Live};
use super::nodes::Terms;
use super::reuse::{ConditionSet, Facts, Moment, check};
use super::sharing::{Pairs, State, trace};
use super::subject::Subject;
use super::summary::{CallSite, Callees, Summaries, args_with_cells, publish_all};
use crate::Options;

/// Past this many patterns for one procedure, the further ones are taken to be the worst.
const MAX_PATTERNS: usize = 8;

/// Liveness and aliases over a procedure's arguments.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CallPattern {
    pub live: Vec<ArgNode>,
    pub aliases: Vec<(ArgNode, ArgNode)>,
}

/// One way in which a procedure is called.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub call: CallPattern,
    /// What the exit adds: the inputs that live on in live outputs, and the new aliases.
    pub exit: CallPattern,
    /// The conditions that such a call meets.
    pub meets: ConditionSet,
}

/// The variants of each procedure with code that the entries reach through `procs`. An entry is called with no
/// aliases, and with only its outputs live.
pub(crate) fn call_patterns(
    entries: &[ProcName],
    procs: &IndexMap<ProcName, &Proc>,
    finished: &dyn Summaries,
    types: &TypeTable,
    options: &Options,
) -> FxHashMap<ProcName, Vec<Variant>> {
    let mut instances: FxHashMap<ProcName, Vec<&Proc>> = FxHashMap::default();
    for &proc in procs.values() {
        if let Origin::Instance(method) = proc.origin {
            instances.entry(method).or_default().push(proc);
        }
    }
    let callees = Callees { finished, group: FxHashMap::default() };
    let mut search = Search {
        procs,
        instances,
        callees,
        domain: Domain::new(types, options),
        pending: VecDeque::new(),
    };
    for entry in entries.iter().filter(|&entry| procs.contains_key(entry)) {
        let live = search.args(procs[entry], |mode| mode == Mode::Out);
        search.pending.push_back((procs[entry], CallPattern { live, aliases: Vec::new() }));
    }
    let mut variants: FxHashMap<ProcName, Vec<Variant>> = FxHashMap::default();
    while let Some((proc, mut call)) = search.pending.pop_front() {
        let Some(code) = proc.code() else { continue };
        let known = variants.entry(proc.name).or_default();
        let is_known = |call: &CallPattern| known.iter().any(|variant| variant.call == *call);
        if known.len() >= MAX_PATTERNS && !is_known(&call) {
            call = search.worst(proc);
        }
        if !is_known(&call) {
            let subject = Subject::new(
                proc,
                code,
                types,
                options,
                &search.callees,
                &mut search.domain.selectors,
            );
            known.push(search.visit(subject, call));
        }
    }
    variants.values_mut().for_each(|all| all.sort_by(|a, b| a.call.cmp(&b.call)));
    variants
}

struct Search<'a, 't> {
    procs: &'a IndexMap<ProcName, &'a Proc>,
    instances: FxHashMap<ProcName, Vec<&'a Proc>>,
    callees: Callees<'a>,
    domain: Domain<'t>,
    pending: VecDeque<(&'a Proc, CallPattern)>,
}

impl<'a> Search<'a, '_> {
    fn visit(&mut self, subject: Subject<'_>, call: CallPattern) -> Variant {
        let (code, domain) = (subject.code, &mut self.domain);
        let summary = self.callees.finished.summary(subject.proc.name);
        let head = CallSite::new(&subject, &summary.signature, &code.head);
        let live = head.nodes(&call.live, &mut domain.selectors);
        let live_outputs: Vec<_> =
            live.into_iter().filter(|it| !subject.is_input(it.var)).collect();
        let (entry, created) =
            (entry_state(&subject, &call, domain), pairs(&head, &summary.pairs, domain));

        let mut living_on = head.nodes(&summary.escapes, &mut domain.selectors);
        living_on.extend(
            live_outputs
                .iter()
                .flat_map(|&output| created.same_terms(output, &mut domain.selectors)),
        );
        living_on.retain(|&node| {
            subject.is_input(node.var) && !entry.pinned.includes(node, &mut domain.selectors)
        });
        let living_on = Terms::from_nodes(living_on, domain);
        let exit = CallPattern {
            live: publish_all(living_on.nodes(), code, &domain.selectors),
            aliases: summary.pairs.clone(),
        };

        let in_use = InUse::new(&subject, &self.callees, domain);
        let trace = trace(&subject, &in_use, &self.callees, entry.clone(), domain);
        let facts = Facts { subject, in_use, trace };
        let head = CallSite::new(&facts.subject, &summary.signature, &code.head);
        let nothing = Live::new();
        let outside = Moment::outside(&facts, &entry, &nothing);
        let conditions = summary.conditions.iter().enumerate();
        let met = conditions.filter(|(_, condition)| {
            check(&outside, &head, condition, &mut domain.selectors).is_ok()
        });
        let meets = met.map(|(number, _)| number).collect();
        facts.subject.goals.iter().for_each(|goal| self.follow(&facts, goal));
        Variant { call, exit, meets }
    }

    /// Queues the patterns of what the goal calls, if it can be reached.
    fn follow(&mut self, facts: &Facts<'_>, goal: &Goal) {
        let (GoalKind::Call { proc, .. } | GoalKind::Closure { proc, .. }) = goal.kind else {
            return;
        };
        let (Some(state), Some(&callee)) = (facts.trace.before(goal.point), self.procs.get(&proc))
        else {
            return;
        };
        let (GoalKind::Call { args, .. }, Some(code)) = (&goal.kind, callee.code()) else {
            // Who calls a closure or an instance is not known.
            for unknown in self.instances.get(&proc).cloned().unwrap_or_else(|| vec![callee]) {
                let worst = self.worst(unknown);
                self.pending.push_back((unknown, worst));
            }
            return;
        };
        let Some(moment) = Moment::during(facts, goal.point) else { return };
        let (subject, domain) = (&facts.subject, &mut self.domain);
        let tracked: Vec<_> = args.iter().copied().filter(|&arg| subject.is_tracked(arg)).collect();
        let live = moment.terms_in_use(&tracked, &mut domain.selectors);
        let formal = |node, selectors: &mut Selectors<'_>| {
            to_formal(node, subject.code, args, code, selectors)
        };
        let live = live.into_iter().map(|node| formal(node, &mut domain.selectors)).collect();
        let live = Terms::from_nodes(live, domain);
        let among = tracked
            .iter()
            .flat_map(|&arg| state.pairs.of(arg))
            .filter(|pair| tracked.contains(&pair.1.var));
        let among = among
            .map(|(a, b)| (formal(a, &mut domain.selectors), formal(b, &mut domain.selectors)));
        let mut aliases = Pairs::default();
        aliases.extend(among.collect(), domain);
        let live = publish_all(live.nodes(), code, &domain.selectors);
        self.pending.push_back((
            callee,
            CallPattern { live, aliases: aliases.publish(code, &domain.selectors) },
        ));
    }

    /// With everything live, aliases make no difference.
    fn worst(&mut self, proc: &Proc) -> CallPattern {
        CallPattern { live: self.args(proc, |mode| mode != Mode::Unused), aliases: Vec::new() }
    }

    fn args(&mut self, proc: &Proc, wanted: impl Fn(Mode) -> bool) -> Vec<ArgNode> {
        args_with_cells(&proc.signature, self.domain.selectors.types(), wanted)
    }
}

/// The state in which a body starts when it is called so.
pub(super) fn entry_state(
    subject: &Subject<'_>,
    call: &CallPattern,
    domain: &mut Domain<'_>,
) -> State {
    let head = CallSite::new(subject, &subject.proc.signature, &subject.code.head);
    let mut live = head.nodes(&call.live, &mut domain.selectors);
    live.retain(|node| subject.is_input(node.var));
    let pinned = Rc::new(Terms::from_nodes(live, domain));
    State { pairs: pairs(&head, &call.aliases, domain), pinned, ..State::default() }
}

fn pairs(head: &CallSite<'_>, aliases: &[(ArgNode, ArgNode)], domain: &mut Domain<'_>) -> Pairs {
    let selectors = &mut domain.selectors;
    let pair = |(a, b): &_| head.node(a, selectors).zip(head.node(b, selectors));
    let (found, mut pairs) = (aliases.iter().filter_map(pair).collect(), Pairs::default());
    pairs.extend(found, domain);
    pairs
}

/// Moves a node of an argument to the callee's head variable, whose type may be more general.
fn to_formal(
    node: Node,
    caller: &Code,
    args: &[VarId],
    callee: &Code,
    selectors: &mut Selectors<'_>,
) -> Node {
    let head = callee.head[args.iter().position(|&arg| arg == node.var).expect("an argument")];
    let (actual, formal) = (caller.var(node.var).ty, callee.var(head).ty);
    let mut selector = selectors.root(formal);
    for step in selectors.steps(node.selector) {
        let here = selectors.end_type(selector);
        // A loop on one type is the callee's own loop, unless it may pass through a type argument.
        let mut is_own_loop = |ty: Type| {
            here.is_some_and(|here| here.args().len() == ty.args().len() && !here.args().is_empty())
                && selectors
                    .split_last(selector)
                    .is_some_and(|(_, last)| last == Step::Within(here))
                && !ty.args().iter().any(|&arg| selectors.types().holds(arg, ty))
        };
        selector = match step {
            Step::Within(Some(ty)) if actual != formal && is_own_loop(ty) => selector,
            Step::Within(_) if actual != formal => selectors.push(selector, Step::Within(None)),
            Step::Below(_) if actual != formal => selectors.push(selector, Step::Below(None)),
            _ => selectors.push(selector, step),
        };
    }
    Node::new(head, selector)
}
