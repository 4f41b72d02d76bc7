//! The call graph and its strongly connected components.
//!
//! The graph has no arc to an *inert* procedure, one whose arguments have no cells: whatever its
//! code does, its summary is empty. So a caller does not depend on all the code that formats an
//! error message.

use std::cmp::Reverse;

use ctgc_hlds::{GoalKind, Proc, ProcName, Signature, TypeGraph, TypeTable};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::Dfs;
use rayon::prelude::*;
use typed_index_collections::{TiVec, ti_vec};

use super::specialise::CloneRanks;
use super::{ProcId, Procs, Summary};
use crate::support::index_type;

index_type! {
    /// The number of a strongly connected component. Callees have lower numbers than their callers.
    pub(crate) struct ComponentId;
}

/// The calls among some [`Procs`].
pub(crate) struct CallGraph {
    graph: DiGraph<(), ()>,
    /// Whether the procedure is called by another procedure.
    pub is_called: TiVec<ProcId, bool>,
    /// The procedure's empty summary, if the procedure is inert.
    pub inert: TiVec<ProcId, Option<Summary>>,
    /// The members of each component, in the order in which they are analysed.
    pub components: TiVec<ComponentId, Vec<ProcId>>,
    pub membership: TiVec<ProcId, Membership>,
}

/// Where a procedure is in [`CallGraph::components`].
#[derive(Clone, Copy)]
pub(crate) struct Membership {
    pub component: ComponentId,
    /// The procedure's position among the members.
    pub position: usize,
}

/// The procedures that `proc` calls, with repeats. A closure's code has no bearing on the procedure
/// that makes the closure, so making one is not a call.
pub(crate) fn calls(proc: &Proc) -> impl Iterator<Item = ProcName> {
    let goals = proc.code().into_iter().flat_map(|code| code.goal.walk());
    goals.filter_map(|goal| match goal.kind {
        GoalKind::Call { proc, .. } => Some(proc),
        _ => None,
    })
}

/// Whether no argument can hold a cell. A type variable rules that out even where it has no cells,
/// since it may choose an instance.
pub(crate) fn is_inert(signature: &Signature, types: &mut TypeGraph<'_>) -> bool {
    signature.params.iter().all(|param| param.ty.is_ground() && !types.has_cells(param.ty))
}

impl CallGraph {
    pub fn new(procs: &Procs<'_>, ranks: &CloneRanks, types: &TypeTable) -> Self {
        let types = &mut TypeGraph::new(types);
        let inert: TiVec<ProcId, _> = (procs.values().map(|proc| &proc.signature))
            .map(|signature| is_inert(signature, types).then(|| Summary::best(signature)))
            .collect();
        let callees = procs.par_ids().map(|caller| {
            let mut callees: Vec<_> =
                calls(&procs[caller]).filter_map(|name| procs.id_of(&name)).collect();
            callees.sort_unstable();
            callees.dedup();
            callees
        });
        let mut graph = DiGraph::new();
        procs.ids().for_each(|_| _ = graph.add_node(()));
        let mut is_called: TiVec<ProcId, _> = ti_vec![false; procs.len()];
        for (caller, callees) in procs.ids().zip(callees.collect::<Vec<_>>()) {
            for callee in callees {
                is_called[callee] |= callee != caller;
                if inert[callee].is_none() {
                    graph.add_edge(caller.node(), callee.node(), ());
                }
            }
        }
        let unset = Membership { component: ComponentId(0), position: 0 };
        let mut membership: TiVec<ProcId, _> = ti_vec![unset; procs.len()];
        let mut components = TiVec::new();
        for members in kosaraju_scc(&graph) {
            let mut members: Vec<_> = members.into_iter().map(ProcId::of_node).collect();
            // The order must not depend on what else was loaded, as the names of clones do. Helpers
            // tend to follow their callers in the source, so going backwards meets callees first.
            members.sort_by_cached_key(|&member| {
                let Proc { name, span, .. } = &*procs[member];
                // A clone's span may be in another module, where lines move for other reasons.
                (name.pred().module, ranks.get(name), Reverse(*span), *name)
            });
            for (position, &member) in members.iter().enumerate() {
                membership[member] = Membership { component: components.next_key(), position };
            }
            components.push(members);
        }
        let graph = Self { graph, is_called, inert, components, membership };
        debug_assert!(procs.ids().all(|caller| {
            graph.callees(caller).all(|it| graph.component_of(it) <= graph.component_of(caller))
        }));
        graph
    }

    pub fn component_of(&self, proc: ProcId) -> ComponentId {
        self.membership[proc].component
    }

    /// The procedures that `caller` calls, each once, without the inert ones.
    pub fn callees(&self, caller: ProcId) -> impl Iterator<Item = ProcId> {
        self.graph.neighbors(caller.node()).map(ProcId::of_node)
    }

    /// Marks the `roots` and every procedure that they call, however indirectly.
    pub fn reachable_from(&self, roots: impl IntoIterator<Item = ProcId>) -> TiVec<ProcId, bool> {
        let mut reached: TiVec<ProcId, _> = ti_vec![false; self.membership.len()];
        let mut search = Dfs::empty(&self.graph);
        search.stack.extend(roots.into_iter().map(ProcId::node));
        while let Some(node) = search.next(&self.graph) {
            reached[ProcId::of_node(node)] = true;
        }
        reached
    }
}
