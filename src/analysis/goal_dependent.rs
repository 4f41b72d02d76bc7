//! Goal-dependent analysis: the call patterns that reach each procedure from an entry point.
//!
//! A call pattern is the global part of the state: what the callers still need of the arguments,
//! and their aliases among the inputs. A body is traced with those aliases as its first pairs and
//! that need pinned, and the state at each call in it gives the callee's pattern. The effect of a
//! call does not depend on its pattern, so the summaries serve for every one.

use std::collections::VecDeque;

use ctgc_hlds::selector::{SelectorId, Selectors};
use ctgc_hlds::{
    ArgNode, Goal, GoalKind, Mode, Origin, Proc, ProcName, Step, Type, TypeTable, VarId,
};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Options;
use super::domain::nodes::Terms;
use super::domain::{Domain, Link, Nodes};
use super::instantiation::InstanceId;
use super::liveness::local_use::InUse;
use super::liveness::need::Live;
use super::proc_info::Subject;
use super::reuse::{ConditionSet, Facts, Moment, check};
use super::sharing::{Edge, Pairs, State, trace};
use super::summary::{Callees, Summaries, args_with_cells, publish};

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
            let subject =
                Subject::new(proc, code, types, options, &search.callees, &mut search.domain);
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
        let head = Head::new(&subject, &self.callees, domain);
        let entry = entry_state(&subject, &call, &self.callees, domain);
        let created = head.pairs(&summary.pairs, domain);

        let mut living_on = head.nodes(&summary.escapes, domain);
        for live in
            head.nodes(&call.live, domain).into_iter().filter(|it| !subject.is_input(it.var))
        {
            living_on.extend(created.same_terms(live, domain));
        }
        living_on.retain(|nodes| subject.is_input(nodes.var));
        living_on
            .iter_mut()
            .for_each(|it| it.set = domain.outside(it.set, entry.pinned.of(it.var)));
        let living_on = Terms::from_nodes(living_on, domain);
        let exit = CallPattern {
            live: publish(living_on.iter(), |var| subject.arg(var), domain),
            aliases: summary.pairs.clone(),
        };

        let conditions = head.instance.conditions(&self.callees, domain);
        let in_use = InUse::new(&subject, &self.callees, domain);
        let trace = trace(&subject, &in_use, &self.callees, entry.clone(), domain);
        let facts = Facts::new(subject, in_use, trace);
        let nothing = Live::default();
        let outside = Moment::outside(&facts, &entry, &nothing);
        let met = (conditions.each.iter().enumerate())
            .filter(|(_, condition)| check(&outside, &code.head, condition, domain).is_ok());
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
        let arg = |var| args.iter().position(|&arg| arg == var).expect("an argument");
        let formal = |var: VarId, selector, domain: &mut Domain<'_>| {
            let types = (subject.code.var(var).ty, code.var(code.head[arg(var)]).ty);
            to_formal(selector, types, &mut domain.selectors)
        };
        let mut live = Terms::default();
        for Nodes { var, set } in moment.terms_in_use(&tracked, domain).iter() {
            let selectors = domain.members(set).to_vec();
            let selectors = selectors.into_iter().map(|it| formal(var, it, domain)).collect();
            live.add(Nodes::new(var, domain.set(selectors)), domain);
        }
        let mut aliases = Pairs::default();
        for &edge in tracked.iter().flat_map(|&arg| state.pairs.of(arg)) {
            if tracked.contains(&edge.other) {
                let links = domain.each_link(edge.links).to_vec();
                let links = links.into_iter().map(|Link { own, other }| Link {
                    own: formal(edge.var, own, domain),
                    other: formal(edge.other, other, domain),
                });
                let links = links.collect();
                aliases.add(Edge { links: domain.links(links, edge.between()), ..edge }, domain);
            }
        }
        let arg = |var| arg(var) as u32;
        let (live, aliases) = (publish(live.iter(), arg, domain), aliases.publish(arg, domain));
        self.pending.push_back((callee, CallPattern { live, aliases }));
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
    callees: &Callees<'_>,
    domain: &mut Domain<'_>,
) -> State {
    let head = Head::new(subject, callees, domain);
    let mut live = head.nodes(&call.live, domain);
    live.retain(|nodes| subject.is_input(nodes.var));
    let pinned = Terms::from_nodes(live, domain);
    State { pairs: head.pairs(&call.aliases, domain), pinned, ..State::default() }
}

/// Carries the nodes of a procedure's arguments over to its own head variables.
struct Head<'a> {
    subject: &'a Subject<'a>,
    instance: InstanceId,
}

impl<'a> Head<'a> {
    fn new(subject: &'a Subject<'a>, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Self {
        let Subject { proc, code, .. } = subject;
        Self { subject, instance: InstanceId::new(proc.name, &code.head, code, callees, domain) }
    }

    fn nodes(&self, nodes: &[ArgNode], domain: &mut Domain<'_>) -> Vec<Nodes> {
        let nodes: Vec<_> = self.instance.site(domain).nodes(nodes);
        self.subject.at_call(&self.subject.code.head, &nodes).collect()
    }

    fn pairs(&self, aliases: &[(ArgNode, ArgNode)], domain: &mut Domain<'_>) -> Pairs {
        let mut pairs = Pairs::default();
        for (a, b, links) in self.instance.site(domain).pairs(aliases) {
            let [var, other] = [a, b].map(|arg| self.subject.code.head[arg as usize]);
            if self.subject.is_tracked(var) && self.subject.is_tracked(other) {
                pairs.add(Edge { var, other, links }, domain);
            }
        }
        pairs
    }
}

/// Moves a selector of an argument to the callee's head variable, whose type may be more general.
fn to_formal(
    given: SelectorId,
    (actual, formal): (Type, Type),
    selectors: &mut Selectors<'_>,
) -> SelectorId {
    let mut selector = selectors.root(formal);
    for step in selectors.steps(given) {
        let here = selectors.end_type(selector);
        // A loop on one type is the callee's own loop, unless it may pass through a type argument.
        let mut is_own_loop = |ty: Type| {
            here.is_some_and(|here| here.args().len() == ty.args().len() && !here.args().is_empty())
                && selectors.without_loop(selector) != selector
                && !ty.args().iter().any(|&arg| selectors.types().holds(arg, ty))
        };
        selector = match step {
            Step::Within(Some(ty)) if actual != formal && is_own_loop(ty) => selector,
            Step::Within(_) if actual != formal => selectors.push(selector, Step::Within(None)),
            Step::Below(_) if actual != formal => selectors.push(selector, Step::Below(None)),
            _ => selectors.push(selector, step),
        };
    }
    selector
}
