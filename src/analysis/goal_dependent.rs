//! Goal-dependent analysis: the call patterns that reach each procedure from an entry point.
//!
//! A call pattern is a [global part](super::global) of the state. A body is traced from the
//! pattern's entry state, and the state at each call in the body gives the callee's pattern. The
//! effect of a call does not depend on the call's pattern, so the goal-independent summaries serve
//! for every pattern.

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
use super::global::{CallPattern, GlobalPart, GlobalUse, HeadMapping};
use super::liveness::local_use::LocalUse;
use super::liveness::need::NeededVars;
use super::proc_info::{ProcInfo, Setting};
use super::reuse::{ConditionSet, LivenessAt, ProcFacts, Use, check};
use super::sharing::{Edge, Pairs, trace};
use super::summary::{Callees, Summaries, args_with_cells, publish};

/// The most patterns for one procedure. Any further pattern is replaced by the worst pattern.
const MAX_PATTERNS: usize = 8;

/// Whether call patterns tell the global forward use from the global backward use. Doing so makes
/// more patterns, and changes no reuse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UseDetail {
    Merged,
    Apart,
}

/// One way in which a procedure is called.
#[derive(Clone, Debug)]
pub(crate) struct CallVariant {
    pub call: CallPattern,
    /// What the procedure adds by its exit: the inputs that live on in live outputs, and the new
    /// aliases.
    pub exit: CallPattern,
    /// The conditions that such a call meets.
    pub meets: ConditionSet,
}

/// The variants of each procedure with code that the entries reach through `procs`. An entry is
/// called with no aliases, and with only its outputs live.
pub(crate) fn call_patterns(
    entries: &[ProcName],
    detail: UseDetail,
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
        detail,
    };
    for entry in entries.iter().filter(|&entry| procs.contains_key(entry)) {
        let live = search.args(procs[entry], |mode| mode == Mode::Out);
        let pattern = search.without_aliases(live, Vec::new());
        search.pending.push_back((procs[entry], pattern));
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
            let info = ProcInfo::new(
                proc,
                code,
                types,
                options,
                Setting::INSPECTION,
                &search.callees,
                &mut search.domain,
            );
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
    detail: UseDetail,
}

impl<'a> PatternSearch<'a, '_> {
    fn visit(&mut self, info: ProcInfo<'_>, call: CallPattern) -> CallVariant {
        let code = info.code;
        let domain = &mut self.domain;
        let summary = self.callees.finished.summary(info.proc.name);
        let head = HeadMapping::new(&info, &self.callees, domain);
        let entry = GlobalPart::Called(&call).entry_state(&info, &self.callees, domain);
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
            uses: None,
        };

        let conditions = head.instantiation.conditions(&self.callees, domain);
        // To keep the two uses apart, only the backward one goes into the state.
        let mut start = entry.clone();
        let mut global_forward = Terms::default();
        if let Some(GlobalUse { forward, backward }) = &call.uses {
            global_forward = head.inputs(forward, domain);
            start.retry_use = head.inputs(backward, domain);
        }
        let local_use = LocalUse::new(&info, &self.callees, domain);
        let trace = trace(&info, &local_use, &self.callees, start, domain);
        let facts = ProcFacts::new(info, local_use, trace);
        let nothing = NeededVars::default();
        let outside = LivenessAt::outside(&facts, &entry, &nothing);
        let met = (conditions.each.iter().enumerate())
            .filter(|(_, condition)| check(&outside, &code.head, condition, domain).is_ok());
        let meets = met.map(|(number, _)| number).collect();
        facts.info.goals.iter().for_each(|goal| self.follow(&facts, &global_forward, goal));
        CallVariant { call, exit, meets }
    }

    /// Queues the call patterns of the goal's callees, if the goal can be reached.
    fn follow(&mut self, facts: &ProcFacts<'_>, global_forward: &Terms, goal: &Goal) {
        let (GoalKind::Call { proc, .. } | GoalKind::Closure { proc, .. }) = goal.kind else {
            return;
        };
        let (Some(state), Some(&callee)) = (facts.trace.before(goal.point), self.procs.get(&proc))
        else {
            return;
        };
        let (GoalKind::Call { args, .. }, Some(code)) = (&goal.kind, callee.code()) else {
            // The callers of a closure or of a class instance are not known.
            for unknown in self.instances.get(&proc).cloned().unwrap_or_else(|| vec![callee]) {
                let worst = self.worst(unknown);
                self.pending.push_back((unknown, worst));
            }
            return;
        };
        let Some(liveness) = LivenessAt::during(facts, goal.point) else { return };
        let info = &facts.info;
        let domain = &mut self.domain;
        let tracked: Vec<_> = args.iter().copied().filter(|&arg| info.is_tracked(arg)).collect();
        let arg = |var| args.iter().position(|&arg| arg == var).expect("an argument");
        let formal = |var: VarId, selector, domain: &mut Domain<'_>| {
            let types = (info.code.var(var).ty, code.var(code.head[arg(var)]).ty);
            to_formal(selector, types, &mut domain.selectors)
        };
        let in_use = |counts: fn(Use) -> bool, domain: &mut Domain<'_>| {
            let mut actual = liveness.terms_in_use(&tracked, counts, domain);
            for terms in global_forward.iter().filter(|_| counts(Use::Forward)) {
                liveness.add_parts(terms, |var| tracked.contains(&var), &mut actual, domain);
            }
            let mut terms = Terms::default();
            for Nodes { var, set } in actual.iter() {
                let selectors = domain.members(set).to_vec();
                let selectors = selectors.into_iter().map(|it| formal(var, it, domain)).collect();
                terms.add(Nodes::new(var, domain.set(selectors)), domain);
            }
            publish(terms.iter(), |var| arg(var) as u32, domain)
        };
        let live = in_use(|_| true, domain);
        let uses = (self.detail == UseDetail::Apart).then(|| GlobalUse {
            forward: in_use(|how| how == Use::Forward, domain),
            backward: in_use(|how| how != Use::Forward, domain),
        });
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
        let aliases = aliases.publish(|var| arg(var) as u32, domain);
        self.pending.push_back((callee, CallPattern { live, aliases, uses }));
    }

    /// The pattern in which every argument is live. Aliases then make no difference.
    fn worst(&mut self, proc: &Proc) -> CallPattern {
        let all = self.args(proc, |mode| mode != Mode::Unused);
        self.without_aliases(all.clone(), all)
    }

    /// `backward` is the part of `live` that is in backward use as well as in forward use.
    fn without_aliases(&self, live: Vec<ArgNode>, backward: Vec<ArgNode>) -> CallPattern {
        let is_apart = self.detail == UseDetail::Apart;
        let uses = is_apart.then(|| GlobalUse { forward: live.clone(), backward });
        CallPattern { live, aliases: Vec::new(), uses }
    }

    fn args(&mut self, proc: &Proc, wanted: impl Fn(Mode) -> bool) -> Vec<ArgNode> {
        args_with_cells(&proc.signature, self.domain.selectors.types(), wanted)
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
        // A loop on one type stays the callee's own loop, unless the loop may pass through a type
        // argument.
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
