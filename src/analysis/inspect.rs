//! Answers questions about what is live and what is aliased inside one procedure. The analysis
//! keeps only summaries, so the body is traced once more, from the summaries of its callees.

use std::cell::{RefCell, RefMut};

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{
    ArgNode, GoalKind, Point, Proc, Signature, Step, Substitution, Type, TypeTable, VarId,
};
use rustc_hash::FxHashMap;

use super::Options;
use super::analyser::{Analyser, Findings, Task};
use super::domain::{self, Domain, Node, Nodes, Term};
use super::global::GlobalPart;
use super::layout::Layout;
use super::liveness::local_use::LocalUse;
use super::liveness::need::NeededVars;
use super::next_use::UseFinder;
use super::proc_info::{ProcInfo, Setting};
use super::reuse::{LivenessAt, Place, ProcFacts, Use};
use super::sharing::unification::each_pair;
use super::sharing::{State, trace};
use super::summary::{Callees, Summaries};

/// A variable, and a path into its value.
pub(crate) type VarNode = (VarId, Vec<Step>);

/// Why a node is live.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Liveness {
    InUse(Use),
    /// The call pattern says that a caller needs the node.
    Caller,
    /// The node may be a cell of this variable, which is in use.
    Through(VarId),
}

/// Whether a node stands for its own cells only, or also for all the cells below them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum NodeExtent {
    Term,
    Cells,
}

/// What is live and what is aliased at one place. Both lists are sorted.
pub(crate) struct Snapshot {
    pub live: Vec<(Liveness, VarNode, NodeExtent)>,
    pub pairs: Vec<[VarNode; 2]>,
}

/// A node, read as the cells that it denotes. It has a meaning only for the [`Inspector`] that made
/// it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CellNode(Node);

impl CellNode {
    pub fn var(self) -> VarId {
        self.0.var
    }
}

/// A pair that one goal makes by itself.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct GoalPair {
    pub ends: [CellNode; 2],
    /// For a call, the pair of its callee's summary.
    pub promised: Option<[ArgNode; 2]>,
}

/// Analyses one procedure with other code or other options, to see what its reuse would be. The
/// procedure's callers are not analysed again.
pub(crate) fn reanalyse(
    proc: &Proc,
    finished: &dyn Summaries,
    types: &TypeTable,
    options: Options,
) -> Option<Findings> {
    let task = Task::new(proc);
    Analyser::new(types, options).analyse(&[task], finished).pop()?.findings
}

/// A procedure, with its state at every place.
pub(crate) struct Inspector<'a> {
    facts: ProcFacts<'a>,
    entry: State,
    callees: Callees<'a>,
    domain: RefCell<Domain<'a>>,
}

impl<'a> Inspector<'a> {
    /// `None` if the procedure has no code.
    pub fn new(
        proc: &'a Proc,
        global: GlobalPart<'_>,
        finished: &'a dyn Summaries,
        types: &'a TypeTable,
        options: &Options,
    ) -> Option<Self> {
        let callees = Callees { finished, group: FxHashMap::default() };
        let mut domain = Domain::new(types, options);
        let info = ProcInfo::new(
            proc,
            proc.code()?,
            types,
            options,
            Setting::INSPECTION,
            &callees,
            &mut domain,
        );
        let entry = global.entry_state(&info, &callees, &mut domain);
        let local_use = LocalUse::new(&info, &callees, &mut domain);
        let trace = trace(&info, &local_use, &callees, entry.clone(), &mut domain);
        Some(Self {
            facts: ProcFacts::new(info, local_use, trace),
            entry,
            callees,
            domain: domain.into(),
        })
    }

    /// The variable's top cell.
    pub fn top(&self, var: VarId) -> CellNode {
        CellNode(Node::new(var, self.selectors().root(self.facts.info.code.var(var).ty)))
    }

    /// Whether the variable can hold a cell of the heap.
    pub fn is_tracked(&self, var: VarId) -> bool {
        self.facts.info.is_tracked(var)
    }

    /// A node of the procedure's own summary, as a node of its head variables.
    pub fn of_head(&self, node: &ArgNode) -> Option<CellNode> {
        let ProcInfo { proc, code, .. } = &self.facts.info;
        self.of_args(&proc.signature, &code.head, node)
    }

    /// A node of the callee's summary, as a node of the arguments of the call at `point`.
    pub fn of_call(&self, point: Point, node: &ArgNode) -> Option<CellNode> {
        let GoalKind::Call { proc, args, .. } = self.kind(point) else { return None };
        self.of_args(&self.callees.get(*proc).signature, args, node)
    }

    fn of_args(&self, signature: &Signature, args: &[VarId], node: &ArgNode) -> Option<CellNode> {
        let type_of = |var| self.facts.info.code.var(var).ty;
        let mut types = Substitution::default();
        if !signature
            .params
            .iter()
            .zip(args)
            .all(|(param, &arg)| types.bind(param.ty, type_of(arg)))
        {
            types = Substitution::default();
        }
        let var = Some(args[node.arg as usize]).filter(|&var| self.is_tracked(var))?;
        Some(CellNode(Node::new(
            var,
            self.selectors().instantiate(type_of(var), &node.path, &types)?,
        )))
    }

    pub fn steps(&self, part: CellNode) -> Vec<Step> {
        self.selectors().steps(part.0.selector)
    }

    /// The type of the cells, if it is known.
    pub fn type_of(&self, part: CellNode) -> Option<Type> {
        self.selectors().end_type(part.0.selector)
    }

    /// Whether the two nodes may denote one cell by the same path.
    pub fn overlap(&self, a: CellNode, b: CellNode) -> bool {
        a.var() == b.var() && self.selectors().overlap(a.0.selector, b.0.selector)
    }

    /// Whether `cells` may lie in the term at `term`.
    pub fn is_within(&self, cells: CellNode, term: CellNode) -> bool {
        cells.var() == term.var() && self.selectors().reaches(term.0.selector, cells.0.selector)
    }

    /// The other nodes that the cells may be at a place.
    pub fn aliases(&self, cells: CellNode, place: Place) -> Vec<CellNode> {
        let Some(liveness) = LivenessAt::at(&self.facts, place) else { return Vec::new() };
        let cells = self.as_set(cells);
        let domain = &mut *self.domain.borrow_mut();
        let all = liveness.aliases(cells, |_| true, domain);
        all[1..].iter().flat_map(|nodes| nodes.each(domain)).map(CellNode).collect()
    }

    /// Whether the cells are in use in this way, through their own variable.
    pub fn is_in_use(&self, cells: CellNode, how: Use, place: Place) -> bool {
        let Some((state, forward, point)) = self.at(place) else { return false };
        let may_fail = self.facts.info.may_fail(place);
        let cells = self.as_set(cells);
        let domain = &mut *self.domain.borrow_mut();
        let mut has = |live: &NeededVars| {
            live.get(cells.var).is_some_and(|it| it.may_read(cells.set, domain))
        };
        match how {
            Use::Forward => has(forward),
            Use::OnFailure | Use::InParallel => self
                .facts
                .local_use
                .elsewhere(point, may_fail)
                .any(|(own, live)| own == how && has(live)),
            Use::OnRetry => state.retry_use.may_hold(cells, domain),
            Use::Escaped => state.escaped.may_hold(cells, domain),
        }
    }

    /// The first goal that needs the cells through their own variable. The search covers the goals
    /// that the success of the goal at `point` leads to or, if `how` says so, that its failure
    /// leads to.
    pub fn next_use(
        &self,
        cells: CellNode,
        point: Point,
        how: Use,
        layout: &Layout<'_>,
    ) -> Option<Point> {
        let cells = self.as_set(cells);
        let domain = &mut *self.domain.borrow_mut();
        let mut finder = UseFinder { facts: &self.facts, callees: &self.callees, layout, domain };
        finder.after(&[cells], point, how)
    }

    pub fn opens_choice(&self, point: Point) -> bool {
        self.facts.local_use.opens_choice(point)
    }

    /// What the goal itself reads, and what it binds.
    pub fn flow(&self, point: Point) -> (Vec<VarId>, Vec<VarId>) {
        let info = &self.facts.info;
        let flow = info.flow(point);
        (flow.reads.iter().map(|&var| info.original(var)).collect(), flow.binds.to_vec())
    }

    /// The pairs that a unification or a call makes by itself.
    pub fn links(&self, point: Point) -> Vec<GoalPair> {
        let goal = self.facts.info.goals[point.index()];
        if let GoalKind::Call { proc, .. } = goal.kind {
            let link = |(a, b): &(ArgNode, ArgNode)| {
                let ends = [self.of_call(point, a)?, self.of_call(point, b)?];
                Some(GoalPair { ends, promised: Some([a.clone(), b.clone()]) })
            };
            return self.callees.get(proc).pairs.iter().filter_map(link).collect();
        }
        let domain = &mut *self.domain.borrow_mut();
        let mut links = Vec::new();
        // A goal that lets its variables escape reports no pair.
        let _ = each_pair(
            &self.facts.info,
            goal,
            |_| true,
            domain,
            |whole, part, _| {
                links.push(GoalPair { ends: [CellNode(whole), CellNode(part)], promised: None });
            },
        );
        if let (GoalKind::Construct { var, .. }, Some(same)) =
            (&goal.kind, self.facts.info.same_term(point))
        {
            let top = |var| CellNode(Node::new(var, self.facts.info.root_selector(var, domain)));
            links.push(GoalPair { ends: [top(*var), top(same.old)], promised: None });
        }
        links
    }

    /// The other nodes that the cells may be because of this one pair.
    pub fn across(&self, link: &GoalPair, cells: CellNode) -> Vec<CellNode> {
        let [a, b] = link.ends.map(|end| end.0);
        let set = self.as_set(cells).set;
        let domain = &mut *self.domain.borrow_mut();
        let mut found = Vec::new();
        for (own, other) in [(a, b), (b, a)].into_iter().filter(|(own, _)| own.var == cells.var()) {
            let links = domain.link(own.selector, other.selector);
            let image = domain.image::<domain::Cell>(links, set);
            found.extend(Nodes::new(other.var, image).each(domain).map(CellNode));
        }
        found
    }

    fn as_set(&self, part: CellNode) -> Nodes {
        Nodes::new(part.var(), self.domain.borrow_mut().single(part.0.selector))
    }

    fn selectors(&self) -> RefMut<'_, Selectors<'a>> {
        RefMut::map(self.domain.borrow_mut(), |domain| &mut domain.selectors)
    }

    fn kind(&self, point: Point) -> &'a GoalKind {
        &self.facts.info.goals[point.index()].kind
    }

    fn at(&self, place: Place) -> Option<(&State, &NeededVars, Point)> {
        let ProcFacts { local_use, trace, .. } = &self.facts;
        Some(match place {
            Place::Before(point) => (trace.before(point)?, local_use.before(point), point),
            Place::After(point) => (trace.after(point)?, local_use.after(point), point),
        })
    }

    /// All that is live or aliased at a place; `None` if it cannot be reached.
    pub fn snapshot(&self, place: Place) -> Option<Snapshot> {
        let ProcFacts { info, local_use, .. } = &self.facts;
        let entry = &self.entry;
        let (state, forward, point) = self.at(place)?;
        let domain = &mut *self.domain.borrow_mut();
        let mut live = Vec::new();
        for (how, needs) in [(Use::Forward, forward)]
            .into_iter()
            .chain(local_use.elsewhere(point, info.may_fail(place)))
        {
            let nodes = needed(needs, info, domain).into_iter();
            live.extend(nodes.map(|(node, extent)| (Liveness::InUse(how), node, extent)));
        }
        for node in state.retry_use.nodes(domain) {
            let is_callers = domain.includes(entry.retry_use.of(node.var), node.selector);
            let why = if is_callers { Liveness::Caller } else { Liveness::InUse(Use::OnRetry) };
            live.push((why, node, NodeExtent::Term));
        }
        let mut shared = Vec::new();
        for &(_, node, extent) in &live {
            let set = domain.single(node.selector);
            for edge in state.pairs.of(node.var).iter().filter(|edge| edge.other != node.var) {
                let aliases = match extent {
                    NodeExtent::Term => domain.image::<Term>(edge.links, set),
                    NodeExtent::Cells => domain.image::<domain::Cell>(edge.links, set),
                };
                let aliases = Nodes::new(edge.other, aliases).each(domain);
                shared.extend(aliases.map(|alias| (Liveness::Through(node.var), alias, extent)));
            }
        }
        let escaped = state.escaped.nodes(domain).into_iter();
        let selectors = &domain.selectors;
        live.extend(escaped.map(|node| (Liveness::InUse(Use::Escaped), node, NodeExtent::Term)));
        shared.retain(|&(_, alias, _)| {
            !live.iter().any(|&(_, node, extent)| {
                (node.var, extent) == (alias.var, NodeExtent::Term)
                    && selectors.covers(node.selector, alias.selector)
            })
        });

        let portable = |node: Node| (node.var, selectors.steps(node.selector));
        let live = live.into_iter().chain(shared);
        let mut live: Vec<_> =
            live.map(|(why, node, extent)| (why, portable(node), extent)).collect();
        live.sort();
        live.dedup();
        let pairs = state.pairs.edges().flat_map(|edge| edge.pairs(domain));
        let mut pairs: Vec<_> = pairs.map(|(a, b)| [portable(a), portable(b)]).collect();
        pairs.iter_mut().for_each(|pair| pair.sort());
        pairs.sort();
        pairs.dedup();
        Some(Snapshot { live, pairs })
    }
}

fn needed(live: &NeededVars, info: &ProcInfo<'_>, domain: &Domain<'_>) -> Vec<(Node, NodeExtent)> {
    let needs = live.iter().map(|(var, need)| match need.cells() {
        None => (info.root(var), NodeExtent::Term),
        Some(cells) => (Nodes::new(var, cells), NodeExtent::Cells),
    });
    needs.flat_map(|(nodes, extent)| nodes.each(domain).map(move |node| (node, extent))).collect()
}
