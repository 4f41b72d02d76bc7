//! Hands the components of the call graph to threads, each once its callees are done.
//!
//! A thread stays in one module while it can, and then moves to one that no other thread is in. The
//! procedures of a module have the same types and callees, so it finds more that it has worked out
//! already.

use std::collections::{BTreeSet, VecDeque};
use std::sync::{Condvar, Mutex};

pub(crate) struct Queue {
    /// For each component, those that call it, once for each call.
    callers: Vec<Vec<usize>>,
    /// For each component.
    modules: Vec<usize>,
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    /// For each module, the components that can be solved now.
    ready: Vec<VecDeque<usize>>,
    /// The modules that have some, by the oldest.
    oldest: BTreeSet<(usize, usize)>,
    /// The module that each thread at work is in.
    busy: Vec<usize>,
    /// For each component, its calls of components that are not finished.
    waiting_for: Vec<usize>,
    unfinished: usize,
    sleepers: usize,
}

impl Queue {
    /// Only the wanted components are handed out.
    pub fn new(callers: Vec<Vec<usize>>, is_wanted: &[bool], modules: Vec<usize>) -> Self {
        let mut state = State {
            ready: vec![VecDeque::new(); modules.iter().max().map_or(0, |last| last + 1)],
            oldest: BTreeSet::new(),
            busy: Vec::new(),
            waiting_for: vec![0; callers.len()],
            unfinished: 0,
            sleepers: 0,
        };
        callers.iter().flatten().for_each(|&caller| state.waiting_for[caller] += 1);
        for component in (0..callers.len()).filter(|&index| is_wanted[index]) {
            state.unfinished += 1;
            if state.waiting_for[component] == 0 {
                state.add(component, modules[component]);
            }
        }
        Self { callers, modules, state: Mutex::new(state), changed: Condvar::new() }
    }

    /// Solves components on this thread until all are finished, here or elsewhere.
    pub fn work(&self, mut solve: impl FnMut(usize)) {
        let _stop_others_on_panic = Closer(self);
        let mut last = None;
        while let Some(component) = self.next(last) {
            solve(component);
            last = Some(component);
        }
    }

    /// Finishes the `last` component, and waits for another; `None` when all are finished.
    fn next(&self, last: Option<usize>) -> Option<usize> {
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
        let is_idle = |state: &mut State| state.oldest.is_empty() && state.unfinished > 0;
        let mut state = self.changed.wait_while(state, is_idle).ok()?;
        state.sleepers -= 1;
        let next = state.take(last.map(|last| self.modules[last]));
        if state.sleepers > 0 && !state.oldest.is_empty() {
            self.changed.notify_one();
        }
        next
    }
}

impl State {
    fn add(&mut self, component: usize, module: usize) {
        if self.ready[module].is_empty() {
            self.oldest.insert((component, module));
        }
        self.ready[module].push_back(component);
    }

    fn take(&mut self, near: Option<usize>) -> Option<usize> {
        let modules = || self.oldest.iter().map(|ready| ready.1);
        let near = near.filter(|&module| !self.ready[module].is_empty());
        let free = || modules().find(|module| !self.busy.contains(module));
        let module = near.or_else(free).or_else(|| modules().next())?;
        let component = self.ready[module].pop_front()?;
        self.oldest.remove(&(component, module));
        self.oldest.extend(self.ready[module].front().map(|&next| (next, module)));
        self.busy.push(module);
        Some(component)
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
