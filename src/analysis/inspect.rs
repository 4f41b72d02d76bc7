//! What is live and what is aliased at one place. The analysis keeps only summaries, so the body is
//! traced once more, from those of its callees.

use ctgc_hlds::{Proc, Step, TypeTable, VarId};
use rustc_hash::FxHashMap;

use super::domain::{Cell, Domain, Node, Nodes, Term};
use super::in_use::InUse;
use super::need::Live;
use super::patterns::{CallPattern, entry_state};
use super::reuse::{Place, Use};
use super::sharing::trace;
use super::subject::Subject;
use super::summary::{Callees, Summaries};
use crate::Options;

/// A variable, and a path into its value.
pub(crate) type VarNode = (VarId, Vec<Step>);

/// Why a node is live.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Liveness {
    InUse(Use),
    /// The call pattern says that a caller needs it.
    Caller,
    /// It may be a cell of this variable, which is in use.
    Through(VarId),
}

/// Whether a node stands for its own cells, or for all below them too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Extent {
    Term,
    Cells,
}

/// Both lists are sorted.
pub(crate) struct Snapshot {
    pub live: Vec<(Liveness, VarNode, Extent)>,
    pub pairs: Vec<[VarNode; 2]>,
}

/// `None` if the place cannot be reached.
pub(crate) fn inspect(
    proc: &Proc,
    place: Place,
    call: &CallPattern,
    finished: &dyn Summaries,
    types: &TypeTable,
    options: &Options,
) -> Option<Snapshot> {
    let callees = Callees { finished, group: FxHashMap::default() };
    let domain = &mut Domain::new(types, options);
    let subject = Subject::new(proc, proc.code()?, types, options, &callees, domain);
    let entry = entry_state(&subject, call, &callees, domain);
    let in_use = InUse::new(&subject, &callees, domain);
    let trace = trace(&subject, &in_use, &callees, entry.clone(), domain);
    let (state, forward, point) = match place {
        Place::Before(point) => (trace.before(point)?, in_use.before(point), point),
        Place::After(point) => (trace.after(point)?, in_use.after(point), point),
    };

    let mut live = Vec::new();
    let on_failure = in_use.on_failure(point).map(|live| (Use::OnFailure, live));
    for (how, needs) in [(Use::Forward, forward)].into_iter().chain(on_failure) {
        let nodes = needed(needs, &subject, domain).into_iter();
        live.extend(nodes.map(|(node, extent)| (Liveness::InUse(how), node, extent)));
    }
    for node in state.pinned.nodes(domain) {
        let is_callers = domain.includes(entry.pinned.of(node.var), node.selector);
        let why = if is_callers { Liveness::Caller } else { Liveness::InUse(Use::OnRetry) };
        live.push((why, node, Extent::Term));
    }
    let mut shared = Vec::new();
    for &(_, node, extent) in &live {
        let set = domain.single(node.selector);
        for edge in state.pairs.of(node.var).iter().filter(|edge| edge.other != node.var) {
            let aliases = match extent {
                Extent::Term => domain.image::<Term>(edge.links, set),
                Extent::Cells => domain.image::<Cell>(edge.links, set),
            };
            let aliases = Nodes::new(edge.other, aliases).each(domain);
            shared.extend(aliases.map(|alias| (Liveness::Through(node.var), alias, extent)));
        }
    }
    let escaped = state.escaped.nodes(domain).into_iter();
    let selectors = &domain.selectors;
    live.extend(escaped.map(|node| (Liveness::InUse(Use::Escaped), node, Extent::Term)));
    shared.retain(|&(_, alias, _)| {
        !live.iter().any(|&(_, node, extent)| {
            (node.var, extent) == (alias.var, Extent::Term)
                && selectors.covers(node.selector, alias.selector)
        })
    });

    let portable = |node: Node| (node.var, selectors.steps(node.selector));
    let live = live.into_iter().chain(shared);
    let mut live: Vec<_> = live.map(|(why, node, extent)| (why, portable(node), extent)).collect();
    live.sort();
    live.dedup();
    let pairs = state.pairs.edges().flat_map(|edge| edge.pairs(domain));
    let mut pairs: Vec<_> = pairs.map(|(a, b)| [portable(a), portable(b)]).collect();
    pairs.iter_mut().for_each(|pair| pair.sort());
    pairs.sort();
    pairs.dedup();
    Some(Snapshot { live, pairs })
}

fn needed(live: &Live, subject: &Subject<'_>, domain: &Domain<'_>) -> Vec<(Node, Extent)> {
    let needs = live.iter().map(|(var, need)| match need.cells() {
        None => (subject.root(var), Extent::Term),
        Some(cells) => (Nodes::new(var, cells), Extent::Cells),
    });
    needs.flat_map(|(nodes, extent)| nodes.each(domain).map(move |node| (node, extent))).collect()
}
