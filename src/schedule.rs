//! Analyses the components of the call graph bottom-up, each as soon as its callees are done.

use std::sync::{Condvar, Mutex, OnceLock};

use ctgc_hlds::{GoalKind, Origin, ProcName, TypeTable};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::Options;
use crate::analysis::{Analyser, Outcome, Summaries, Summary, Task};
use crate::cloning::Procs;

/// Gives an outcome for each procedure, in order. It uses every thread of the current pool.
/// `given` has the summary of a procedure that has nothing else.
pub(crate) fn analyse<'a>(
    procs: &Procs<'_>,
    plan: &Plan,
    given: impl Fn(usize) -> Option<&'a Summary> + Sync,
    types: &TypeTable,
    options: Options,
) -> Vec<Outcome> {
    let results = Results { procs, outcomes: procs.iter().map(|_| OnceLock::new()).collect() };
    let queue = Queue::new(plan);
    let task = |&index: &usize| {
        let proc = &*procs[index];
        Task {
            proc,
            is_callable: plan.is_called[index] || !matches!(proc.origin, Origin::Lambda(_)),
        }
    };
    rayon::broadcast(|_| {
        let _stop_others_on_panic = Closer(&queue);
        let mut analyser = Analyser::new(types, options);
        while let Some(component) = queue.take() {
            let members = &plan.components[component];
            let outcomes = match given(members[0]) {
                Some(summary) => vec![Outcome { summary: summary.clone(), findings: None }],
                None => analyser.analyse(&members.iter().map(task).collect::<Vec<_>>(), &results),
            };
            for (&index, outcome) in members.iter().zip(outcomes) {
                results.outcomes[index].get_or_init(|| outcome);
            }
            queue.finish(&plan.callers[component]);
        }
    });
    let outcomes = results.outcomes.into_iter().map(OnceLock::into_inner);
    outcomes.map(|outcome| outcome.expect("every component is analysed")).collect()
}

struct Results<'a> {
    procs: &'a Procs<'a>,
    outcomes: Vec<OnceLock<Outcome>>,
}

impl Summaries for Results<'_> {
    fn summary(&self, name: ProcName) -> &Summary {
        let outcome = self.procs.get_index_of(&name).and_then(|index| self.outcomes[index].get());
        &outcome.expect("callees are linked, and analysed first").summary
    }
}

/// The strongly connected components, and for each the others that call it.
pub(crate) struct Plan {
    /// For each procedure, whether another one calls it.
    pub is_called: Vec<bool>,
    components: Vec<Vec<usize>>,
    callers: Vec<Vec<usize>>,
}

impl Plan {
    pub fn new(procs: &Procs<'_>) -> Self {
        let mut graph = DiGraph::<(), ()>::new();
        procs.iter().for_each(|_| _ = graph.add_node(()));
        let mut is_called = vec![false; procs.len()];
        for (caller, proc) in procs.values().enumerate() {
            let goals = proc.code().into_iter().flat_map(|code| code.goal.walk());
            // A closure's code has no bearing on the procedure that makes the closure.
            for goal in goals {
                if let GoalKind::Call { proc, .. } = &goal.kind
                    && let Some(callee) = procs.get_index_of(proc)
                {
                    is_called[callee] |= callee != caller;
                    graph.add_edge(NodeIndex::new(caller), NodeIndex::new(callee), ());
                }
            }
        }
        let mut component_of = vec![0; procs.len()];
        let mut components = Vec::new();
        for members in kosaraju_scc(&graph) {
            let mut members: Vec<_> = members.into_iter().map(NodeIndex::index).collect();
            // The order must not depend on which modules were named. Helpers tend to follow their
            // callers in the source, so going backwards meets callees first.
            members.sort_by_key(|&index| {
                let proc = &procs[index];
                (proc.name.pred().module, std::cmp::Reverse(proc.span), proc.name)
            });
            members.iter().for_each(|&index| component_of[index] = components.len());
            components.push(members);
        }
        let mut callers = vec![Vec::new(); components.len()];
        for edge in graph.raw_edges() {
            let [caller, callee] =
                [edge.source(), edge.target()].map(|end| component_of[end.index()]);
            if caller != callee {
                callers[callee].push(caller);
            }
        }
        Self { is_called, components, callers }
    }
}

struct Queue {
    state: Mutex<QueueState>,
    changed: Condvar,
}

struct QueueState {
    ready: Vec<usize>,
    /// For each component, its calls of components that are not finished.
    waiting_for: Vec<usize>,
    unfinished: usize,
}

impl Queue {
    fn new(plan: &Plan) -> Self {
        let mut waiting_for = vec![0; plan.components.len()];
        plan.callers.iter().flatten().for_each(|&caller| waiting_for[caller] += 1);
        let ready = (0..waiting_for.len()).filter(|&index| waiting_for[index] == 0).collect();
        let state = QueueState { ready, unfinished: waiting_for.len(), waiting_for };
        Self { state: Mutex::new(state), changed: Condvar::new() }
    }

    /// Waits for a component that is ready; `None` when all are finished.
    fn take(&self) -> Option<usize> {
        let is_idle = |state: &mut QueueState| state.ready.is_empty() && state.unfinished > 0;
        self.changed.wait_while(self.state.lock().ok()?, is_idle).ok()?.ready.pop()
    }

    fn finish(&self, callers: &[usize]) {
        let Ok(mut state) = self.state.lock() else { return };
        state.unfinished = state.unfinished.saturating_sub(1);
        for &caller in callers {
            state.waiting_for[caller] -= 1;
            if state.waiting_for[caller] == 0 {
                state.ready.push(caller);
            }
        }
        // This thread takes the next one itself.
        if state.ready.len() > 1 {
            self.changed.notify_all();
        }
    }
}

/// Lets the other threads go when one leaves, be it because the work is done or by a panic.
struct Closer<'a>(&'a Queue);

impl Drop for Closer<'_> {
    fn drop(&mut self) {
        if let Ok(mut state) = self.0.state.lock() {
            state.unfinished = 0;
        }
        self.0.changed.notify_all();
    }
}
