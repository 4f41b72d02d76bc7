//! Estimates how often each goal runs, without running the program.
//!
//! A procedure that nothing calls runs once. The branches of a goal share its runs equally, except that
//! a branch that only throws gets none. A call adds its runs to its callee's, and a recursive component
//! multiplies the runs that enter it by [`ROUNDS`]. So does a closure, which is mostly called in a loop.

use ctgc_hlds::{Goal, GoalKind, Origin, Point, ScopeKind};
use petgraph::Direction::Incoming;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;
use rayon::prelude::*;
use typed_index_collections::{TiVec, ti_vec};

use crate::analysis::verdicts::never_returns;
use crate::analysis::{ProcId, Procs};

/// How often a recursion is taken to go round.
pub(super) const ROUNDS: f64 = 10.0;

/// Keeps the estimates of a very deep call graph finite.
const MAX_RUNS: f64 = 1e100;

pub(super) struct Estimate {
    runs: TiVec<ProcId, f64>,
    /// Indexed by point: the share of its procedure's runs in which the goal runs.
    chances: TiVec<ProcId, Vec<f64>>,
}

impl Estimate {
    pub fn new(procs: &Procs<'_>) -> Self {
        let chances = procs.par_ids().map(|id| {
            let mut chances = Vec::new();
            procs[id].code().inspect(|code| add_chances(&code.goal, 1.0, procs, &mut chances));
            chances
        });
        let chances = TiVec::from(Vec::from_par_iter(chances));
        let graph = calls(procs, &chances);
        let mut runs: TiVec<ProcId, _> = ti_vec![0.0; procs.len()];
        for members in kosaraju_scc(&graph).iter().rev() {
            let arcs = || members.iter().flat_map(|&it| graph.edges_directed(it, Incoming));
            // The members themselves have no runs yet.
            let entering: f64 =
                arcs().map(|it| runs[ProcId::of_node(it.source())] * it.weight()).sum();
            let is_recursive = members.len() > 1 || arcs().any(|it| it.source() == it.target());
            let is_root = arcs().all(|it| members.contains(&it.source()));
            let each =
                if is_root { 1.0 } else { entering } * if is_recursive { ROUNDS } else { 1.0 };
            members.iter().for_each(|&it| runs[ProcId::of_node(it)] = each.min(MAX_RUNS));
        }
        for (id, proc) in procs.iter_enumerated() {
            if let Origin::Clone(original) = proc.origin
                && let Some(original) = procs.id_of(&original)
            {
                runs[original] += runs[id];
            }
        }
        Self { runs, chances }
    }

    /// The share of its procedure's runs in which a goal runs.
    pub fn chance(&self, proc: ProcId, goal: Point) -> f64 {
        self.chances[proc][goal.index()]
    }

    /// How often a goal runs in the whole program.
    pub fn runs(&self, proc: ProcId, goal: Point) -> f64 {
        self.runs[proc] * self.chance(proc, goal)
    }
}

/// Appends the chances of the goal and of all the goals in it, in the order of their points.
fn add_chances(goal: &Goal, chance: f64, procs: &Procs<'_>, chances: &mut Vec<f64>) {
    chances.push(chance);
    let parts = goal.children();
    let first_branch = match goal.kind {
        GoalKind::Switch { .. } | GoalKind::Disj(_) => 0,
        GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => 1,
        GoalKind::Scope { kind: ScopeKind::Trace(_), .. } => {
            return parts.iter().for_each(|part| add_chances(part, 0.0, procs, chances));
        }
        _ => parts.len(),
    };
    let (always, branches) = parts.split_at(first_branch);
    always.iter().for_each(|part| add_chances(part, chance, procs, chances));
    let returns: Vec<_> = branches.iter().map(|branch| !never_returns(branch, procs)).collect();
    let share = chance / returns.iter().filter(|&&it| it).count().max(1) as f64;
    for (branch, returns) in branches.iter().zip(returns) {
        add_chances(branch, if returns { share } else { 0.0 }, procs, chances);
    }
}

/// The call graph, with how often each run of the caller leads to the callee. A method leads to each of
/// its instances.
fn calls(procs: &Procs<'_>, chances: &TiVec<ProcId, Vec<f64>>) -> DiGraph<(), f64> {
    let mut graph = DiGraph::new();
    procs.ids().for_each(|_| _ = graph.add_node(()));
    for (id, proc) in procs.iter_enumerated() {
        if let Origin::Instance(method) = proc.origin
            && let Some(method) = procs.id_of(&method)
        {
            graph.add_edge(method.node(), id.node(), 1.0);
        }
        for goal in proc.code().into_iter().flat_map(|code| code.goal.walk()) {
            let (callee, times) = match &goal.kind {
                GoalKind::Call { proc, .. } => (proc, 1.0),
                GoalKind::Closure { proc, .. } => (proc, ROUNDS),
                _ => continue,
            };
            if let Some(callee) = procs.id_of(callee) {
                graph.add_edge(id.node(), callee.node(), times * chances[id][goal.point.index()]);
            }
        }
    }
    graph
}
