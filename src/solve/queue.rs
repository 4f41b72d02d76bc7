//! Hands the components of the call graph to threads, each once its callees are done.
//!
//! A thread stays in one module while it can, and then moves to a module that no other thread is
//! in. The procedures of a module have the same types and callees, so the thread's memo tables
//! already have more of what it needs.

use std::collections::{BTreeSet, VecDeque};
use std::sync::{Condvar, Mutex};

use typed_index_collections::{TiSlice, TiVec, ti_vec};

use crate::analysis::call_graph::ComponentId;
use crate::support::index_type;

index_type! {
    /// The position of a module among those that were loaded.
    pub(super) struct ModuleId;
}

pub(super) struct Queue {
    /// The components that call a component, once for each arc of the call graph.
    callers: TiVec<ComponentId, Vec<ComponentId>>,
    /// The module of a component's first member.
    modules: TiVec<ComponentId, ModuleId>,
    state: Mutex<QueueState>,
    changed: Condvar,
}

struct QueueState {
    /// The components that can be solved now.
    ready: TiVec<ModuleId, VecDeque<ComponentId>>,
    /// The front of each non-empty queue in `ready`, with its module.
    fronts: BTreeSet<(ComponentId, ModuleId)>,
    /// The module that each working thread is in.
    busy: Vec<ModuleId>,
    /// How many arcs lead from a component to unfinished components.
    waiting_for: TiVec<ComponentId, usize>,
    unfinished: usize,
    sleepers: usize,
}

impl Queue {
    /// Only the wanted components are handed out. `callers` must list only wanted components.
    pub fn new(
        callers: TiVec<ComponentId, Vec<ComponentId>>,
        is_wanted: &TiSlice<ComponentId, bool>,
        modules: TiVec<ComponentId, ModuleId>,
    ) -> Self {
        debug_assert!(callers.iter().flatten().all(|&caller| is_wanted[caller]));
        let module_count = modules.iter().max().map_or(0, |&last| usize::from(last) + 1);
        let mut state = QueueState {
            ready: ti_vec![VecDeque::new(); module_count],
            fronts: BTreeSet::new(),
            busy: Vec::new(),
            waiting_for: ti_vec![0; callers.len()],
            unfinished: 0,
            sleepers: 0,
        };
        callers.iter().flatten().for_each(|&caller| state.waiting_for[caller] += 1);
        for component in callers.keys().filter(|&component| is_wanted[component]) {
            state.unfinished += 1;
            if state.waiting_for[component] == 0 {
                state.add(component, modules[component]);
            }
        }
        Self { callers, modules, state: Mutex::new(state), changed: Condvar::new() }
    }

    /// Solves components on this thread until all are finished, by this thread or by others.
    pub fn work(&self, mut solve: impl FnMut(ComponentId)) {
        let _stop_others_on_panic = ReleaseOnDrop(self);
        let mut last = None;
        while let Some(component) = self.next(last) {
            solve(component);
            last = Some(component);
        }
    }

    /// Marks the `last` component as finished, and waits for another; `None` when all are finished.
    fn next(&self, last: Option<ComponentId>) -> Option<ComponentId> {
        let mut state = self.state.lock().ok()?;
        if let Some(last) = last {
            state.unfinished = state.unfinished.saturating_sub(1);
            let own = state.busy.iter().position(|&module| module == self.modules[last])?;
            state.busy.swap_remove(own);
            for &caller in &self.callers[last] {
                state.waiting_for[caller] -= 1;
                if state.waiting_for[caller] == 0 {
                    state.add(caller, self.modules[caller]);
                }
            }
        }
        state.sleepers += 1;
        let is_idle = |state: &mut QueueState| state.fronts.is_empty() && state.unfinished > 0;
        let mut state = self.changed.wait_while(state, is_idle).ok()?;
        state.sleepers -= 1;
        let next = state.take(last.map(|last| self.modules[last]));
        if state.sleepers > 0 && !state.fronts.is_empty() {
            self.changed.notify_one();
        }
        next
    }
}

impl QueueState {
    fn add(&mut self, component: ComponentId, module: ModuleId) {
        if self.ready[module].is_empty() {
            self.fronts.insert((component, module));
        }
        self.ready[module].push_back(component);
    }

    /// Takes a ready component: from the thread's `current` module, or else from a module that no
    /// thread is in, or else from any.
    fn take(&mut self, current: Option<ModuleId>) -> Option<ComponentId> {
        let modules = || self.fronts.iter().map(|&(_, module)| module);
        let current = current.filter(|&module| !self.ready[module].is_empty());
        let free = || modules().find(|module| !self.busy.contains(module));
        let module = current.or_else(free).or_else(|| modules().next())?;
        let component = self.ready[module].pop_front()?;
        self.fronts.remove(&(component, module));
        self.fronts.extend(self.ready[module].front().map(|&next| (next, module)));
        self.busy.push(module);
        Some(component)
    }
}

/// Wakes the other threads when one thread leaves, because the work is done or by a panic.
struct ReleaseOnDrop<'a>(&'a Queue);

impl Drop for ReleaseOnDrop<'_> {
    fn drop(&mut self) {
        let Self(queue) = self;
        if let Ok(mut state) = queue.state.lock() {
            state.unfinished = 0;
        }
        queue.changed.notify_all();
    }
}
