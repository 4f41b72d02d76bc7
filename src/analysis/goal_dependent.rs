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
use super::instantiation::InstantiationId;
use super::liveness::local_use::LocalUse;
use super::liveness::need::NeededVars;
use super::proc_info::ProcInfo;
use super::reuse::{ConditionSet, LivenessAt, ProcFacts, check};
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
pub(crate) struct CallVariant {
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
) -> FxHashMap<ProcName, Vec<CallVariant>> {
    let mut instances: FxHashMap<ProcName, Vec<&Proc>> = FxHashMap::default();
    for &proc in procs.values() {
        if let Origin::Instance(method) = proc.origin {
            instances.entry(method).or_default().push(proc);
        }
    }
    let callees = Callees { finished, group: FxHashMap::default() };
    let mut search = PatternSearch {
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
    let mut variants: FxHashMap<ProcName, Vec<CallVariant>> = FxHashMap::default();
    while let Some((proc, mut call)) = search.pending.pop_front() {
        let Some(code) = proc.code() else { continue };
        let known = variants.entry(proc.name).or_default();
        let is_known = |call: &CallPattern| known.iter().any(|variant| variant.call == *call);
        if known.len() >= MAX_PATTERNS && !is_known(&call) {
            call = search.worst(proc);
        }
        if !is_known(&call) {
            let info =
                ProcInfo::new(proc, code, types, options, &search.callees, &mut search.domain);
            known.push(search.visit(info, call));
        }
    }
    variants.values_mut().for_each(|all| all.sort_by(|a, b| a.call.cmp(&b.call)));
    variants
}

struct PatternSearch<'a, 't> {
    procs: &'a IndexMap<ProcName, &'a Proc>,
    instances: FxHashMap<ProcName, Vec<&'a Proc>>,
    callees: Callees<'a>,
    domain: Domain<'t>,
    pending: VecDeque<(&'a Proc, CallPattern)>,
}

impl<'a> PatternSearch<'a, '_> {
    fn visit(&mut self, info: ProcInfo<'_>, call: CallPattern) -> CallVariant {
        let (code, domain) = (info.code, &mut self.domain);
        let summary = self.callees.finished.summary(info.proc.name);
        let head = HeadMapping::new(&info, &self.callees, domain);
        let entry = entry_state(&info, &call, &self.callees, domain);
        let created = head.pairs(&summary.pairs, domain);

        let mut living_on = head.nodes(&summary.escapes, domain);
        for live in head.nodes(&call.live, domain).into_iter().filter(|it| !info.is_input(it.var)) {
            living_on.extend(created.same_terms(live, domain));
        }
        living_on.retain(|nodes| info.is_input(nodes.var));
        living_on
            .iter_mut()
            .for_each(|it| it.set = domain.outside(it.set, entry.retry_use.of(it.var)));
        let living_on = Terms::from_nodes(living_on, domain);
        let exit = CallPattern {
            live: publish(living_on.iter(), |var| info.arg(var), domain),
            aliases: summary.pairs.clone(),
        };

        let conditions = head.instantiation.conditions(&self.callees, domain);
        let in_use = LocalUse::new(&info, &self.callees, domain);
        let trace = trace(&info, &in_use, &self.callees, entry.clone(), domain);
        let facts = ProcFacts::new(info, in_use, trace);
        let nothing = NeededVars::default();
        let outside = LivenessAt::outside(&facts, &entry, &nothing);
        let met = (conditions.each.iter().enumerate())
            .filter(|(_, condition)| check(&outside, &code.head, condition, domain).is_ok());
        let meets = met.map(|(number, _)| number).collect();
        facts.info.goals.iter().for_each(|goal| self.follow(&facts, goal));
        CallVariant { call, exit, meets }
    }

    /// Queues the patterns of what the goal calls, if it can be reached.
    fn follow(&mut self, facts: &ProcFacts<'_>, goal: &Goal) {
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
        let Some(liveness) = LivenessAt::during(facts, goal.point) else { return };
        let (info, domain) = (&facts.info, &mut self.domain);
        let tracked: Vec<_> = args.iter().copied().filter(|&arg| info.is_tracked(arg)).collect();
        let arg = |var| args.iter().position(|&arg| arg == var).expect("an argument");
        let formal = |var: VarId, selector, domain: &mut Domain<'_>| {
            let types = (info.code.var(var).ty, code.var(code.head[arg(var)]).ty);
            to_formal(selector, types, &mut domain.selectors)
        };
        let mut live = Terms::default();
        for Nodes { var, set } in liveness.terms_in_use(&tracked, domain).iter() {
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
    info: &ProcInfo<'_>,
    call: &CallPattern,
    callees: &Callees<'_>,
    domain: &mut Domain<'_>,
) -> State {
    let head = HeadMapping::new(info, callees, domain);
    let mut live = head.nodes(&call.live, domain);
    live.retain(|nodes| info.is_input(nodes.var));
    let retry_use = Terms::from_nodes(live, domain);
    State { pairs: head.pairs(&call.aliases, domain), retry_use, ..State::default() }
}

/// Carries the nodes of a procedure's arguments over to its own head variables.
struct HeadMapping<'a> {
    info: &'a ProcInfo<'a>,
    instantiation: InstantiationId,
}

impl<'a> HeadMapping<'a> {
    fn new(info: &'a ProcInfo<'a>, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Self {
        let ProcInfo { proc, code, .. } = info;
        Self {
            info,
            instantiation: InstantiationId::new(proc.name, &code.head, code, callees, domain),
        }
    }

    fn nodes(&self, nodes: &[ArgNode], domain: &mut Domain<'_>) -> Vec<Nodes> {
        let nodes: Vec<_> = self.instantiation.instantiator(domain).nodes(nodes);
        self.info.at_call(&self.info.code.head, &nodes).collect()
    }

    fn pairs(&self, aliases: &[(ArgNode, ArgNode)], domain: &mut Domain<'_>) -> Pairs {
        let mut pairs = Pairs::default();
        for (a, b, links) in self.instantiation.instantiator(domain).pairs(aliases) {
            let [var, other] = [a, b].map(|arg| self.info.code.head[arg as usize]);
            if self.info.is_tracked(var) && self.info.is_tracked(other) {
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
