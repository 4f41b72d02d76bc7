//! The strongly connected components of the call graph.
//!
//! It has no arc to an *inert* procedure, one whose arguments have no cells: whatever its code does,
//! its summary is empty. So a caller does not depend on all that formats an error message.

use ctgc_hlds::{GoalKind, Proc, ProcName, Signature, TypeGraph, TypeTable};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use rayon::prelude::*;

use super::Summary;
use super::specialise::{Procs, Ranks};

/// Procedures are numbered as in the [`Procs`] that it was made from.
pub(crate) struct CallGraph {
    graph: DiGraph<(), ()>,
    /// For each procedure, whether another one calls it.
    pub is_called: Vec<bool>,
    /// For each inert procedure, its summary.
    pub inert: Vec<Option<Summary>>,
    /// Each comes after those that it calls.
    pub components: Vec<Vec<usize>>,
    /// For each procedure, its component and its place in that.
    pub places: Vec<(usize, usize)>,
}

/// What a procedure calls, with repeats. A closure's code has no bearing on the procedure that
/// makes the closure.
pub(crate) fn calls(proc: &Proc) -> impl Iterator<Item = ProcName> {
    let goals = proc.code().into_iter().flat_map(|code| code.goal.walk());
    goals.filter_map(|goal| match goal.kind {
        GoalKind::Call { proc, .. } => Some(proc),
        _ => None,
    })
}

/// A type variable counts even without cells, since it may choose an instance.
pub(crate) fn is_inert(signature: &Signature, types: &mut TypeGraph<'_>) -> bool {
    signature.params.iter().all(|param| param.ty.is_ground() && !types.has_cells(param.ty))
}

impl CallGraph {
    pub fn new(procs: &Procs<'_>, ranks: &Ranks, types: &TypeTable) -> Self {
        let (signatures, types) =
            (procs.values().map(|it| &it.signature), &mut TypeGraph::new(types));
        let inert: Vec<_> =
            signatures.map(|it| is_inert(it, types).then(|| Summary::best(it))).collect();
        let callees = (0..procs.len()).into_par_iter().map(|caller| {
            let mut callees: Vec<_> =
                calls(&procs[caller]).filter_map(|name| procs.get_index_of(&name)).collect();
            callees.sort_unstable();
            callees.dedup();
            callees
        });
        let mut graph = DiGraph::new();
        procs.iter().for_each(|_| _ = graph.add_node(()));
        let mut is_called = vec![false; procs.len()];
        for (caller, callees) in callees.collect::<Vec<_>>().into_iter().enumerate() {
            for callee in callees {
                is_called[callee] |= callee != caller;
                if inert[callee].is_none() {
                    graph.add_edge(NodeIndex::new(caller), NodeIndex::new(callee), ());
                }
            }
        }
        let mut places = vec![(0, 0); procs.len()];
        let mut components = Vec::new();
        for members in kosaraju_scc(&graph) {
            let mut members: Vec<_> = members.into_iter().map(NodeIndex::index).collect();
            // The order must not depend on what else was loaded, as the names of clones do. Helpers
            // tend to follow their callers in the source, so going backwards meets callees first.
            members.sort_by_cached_key(|&index| {
                let (Proc { name, span, .. }, rank) =
                    (&*procs[index], ranks.get(&procs[index].name));
                // A clone's span may be in another module, where lines move for other reasons.
                (name.pred().module, rank, std::cmp::Reverse(*span), *name)
            });
            for (place, &index) in members.iter().enumerate() {
                places[index] = (components.len(), place);
            }
            components.push(members);
        }
        Self { graph, is_called, inert, components, places }
    }

    /// Each once, and none that is inert.
    pub fn callees(&self, caller: usize) -> impl Iterator<Item = usize> {
        self.graph.neighbors(NodeIndex::new(caller)).map(NodeIndex::index)
    }

    /// For each procedure, whether it is among `roots` or they lead to a call of it.
    pub fn below(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let (mut search, mut reached) = (Dfs::empty(&self.graph), vec![false; self.places.len()]);
        search.stack.extend(roots.into_iter().map(NodeIndex::new));
        while let Some(node) = search.next(&self.graph) {
            reached[node.index()] = true;
        }
        reached
    }
}
