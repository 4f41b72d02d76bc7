//! The answer table and its dependency arcs.
//!
//! * **The order preserves components.** A strongly connected component of the arcs is swept until
//!   nothing in it grows, and only then does anything above it run.
//! * **Dependencies are delayed.** A call outside the component gives no answer until it is final,
//!   so an answer that grows causes work only inside its own component.
//! * **After an addition** answers can only grow, so they are kept and the sweep goes on from them.
//! * **After a deletion or change** the answer starts again from nothing, with all that it is
//!   recursive with. Its callers do so in turn only if it comes out different.

use std::collections::BTreeSet;
use std::hash::Hash;
use std::ops::AddAssign;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::components::bottom_up;

/// An abstract domain, applied to a program.
pub trait Rules {
    /// A procedure, with its call pattern if the domain has them.
    type Call: Clone + Eq + Hash;
    /// What is known of a call.
    type Answer;

    /// The least answer.
    fn bottom(&mut self, call: &Self::Call) -> Self::Answer;

    /// Calls that `call` depends on whatever the answers are. They are solved first, which saves
    /// the evaluation that would find them, and the rules may then keep their answers elsewhere.
    fn known_calls(&self, _call: &Self::Call) -> impl Iterator<Item = Self::Call> {
        std::iter::empty()
    }

    /// Analyses the body once, joins the result into the answer, and says whether the answer grew.
    /// An answer can grow only finitely often.
    fn evaluate(&mut self, visit: &mut Visit<'_, Self::Call, Self::Answer>) -> bool;

    /// Whether an answer is as it was before a change, so that its callers need not be redone.
    fn is_same(&self, _old: &Self::Answer, _new: &Self::Answer) -> bool {
        false
    }
}

/// What a [`Table`] has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// The entries made.
    pub calls: u64,
    /// The bodies analysed.
    pub evaluations: u64,
    /// The evaluations that made an answer grow.
    pub updates: u64,
    /// The answers that were started again from nothing.
    pub restarts: u64,
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.calls += other.calls;
        self.evaluations += other.evaluations;
        self.updates += other.updates;
        self.restarts += other.restarts;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Final,
    /// The answer is final unless an answer that it depends on turns out to have changed.
    Waiting,
    /// The entry must be evaluated.
    Pending,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ArcKind {
    /// From [`Rules::known_calls`].
    Known,
    /// The latest evaluation looked the callee up.
    Used,
    /// Only an earlier evaluation looked the callee up, from answers that have grown since.
    Superseded,
}

/// An entry's dependency on the answer of another entry.
struct Dependency {
    callee: usize,
    kind: ArcKind,
}

struct Entry<A> {
    /// `None` until the entry is first planned.
    answer: Option<A>,
    /// The last final answer, kept while the entry is recomputed from the least answer.
    previous: Option<A>,
    state: State,
    /// Whether the answer has been built up from the least answer since it was last final.
    is_from_bottom: bool,
    has_known_arcs: bool,
    updates: u32,
    /// The arcs to the entry's callees, sorted by callee.
    callees: Vec<Dependency>,
    callers: Vec<usize>,
}

/// The answers to calls of type `C`, and which depends on which.
pub struct Table<C, A> {
    entries: IndexMap<C, Entry<A>, FxBuildHasher>,
    work: Work,
}

impl<C, A> Default for Table<C, A> {
    fn default() -> Self {
        Self { entries: IndexMap::default(), work: Work::default() }
    }
}

impl<C: Clone + Eq + Hash, A> Table<C, A> {
    /// Makes the answers to `calls` final, with those that they depend on and no others. Within a
    /// component, entries are swept in the order in which they were first named.
    pub fn solve<R>(&mut self, rules: &mut R, calls: impl IntoIterator<Item = C>)
    where
        R: Rules<Call = C, Answer = A>,
    {
        let roots: Vec<_> = calls.into_iter().map(|call| self.enter(call)).collect();
        let mut planned = Vec::new();
        self.plan(rules, &roots, &mut planned);
        while let Some(mut members) = planned.pop() {
            members.retain(|&member| self.entries[member].state != State::Final);
            // An old answer in a cycle with a changed one may rest on what is gone.
            if members.iter().any(|&member| self.entries[member].previous.is_some()) {
                members.iter().for_each(|&member| self.restart_if_old(rules, member));
            }
            if self.is_closed(&members) && self.sweep(rules, &members) {
                self.finish(rules, &members);
            } else {
                self.plan(rules, &members, &mut planned);
            }
        }
    }

    /// Notes that clauses were added for the calls that pass `test`.
    pub fn add(&mut self, test: impl Fn(&C) -> bool) {
        for index in self.matching(test) {
            self.reopen(index);
            self.entries[index].has_known_arcs = false;
        }
    }

    /// Notes that clauses were deleted or changed for the calls that pass `test`.
    pub fn change<R>(&mut self, rules: &mut R, test: impl Fn(&C) -> bool)
    where
        R: Rules<Call = C, Answer = A>,
    {
        for index in self.matching(test) {
            self.reopen(index);
            self.restart_if_old(rules, index);
        }
    }

    /// The answer to a call, if it is final.
    pub fn answer(&self, call: &C) -> Option<&A> {
        self.entries.get(call).filter(|entry| entry.state == State::Final)?.answer.as_ref()
    }

    /// The calls that the answer to `call` follows from.
    pub fn arcs(&self, call: &C) -> impl Iterator<Item = &C> {
        let arcs = self.entries.get(call).into_iter().flat_map(|entry| &entry.callees);
        let current = arcs.filter(|arc| arc.kind != ArcKind::Superseded);
        current.filter_map(|arc| self.entries.get_index(arc.callee)).map(|(call, _)| call)
    }

    /// The final answers, in the order in which their calls were first named.
    pub fn into_answers(self) -> impl Iterator<Item = (C, A)> {
        let solved = self.entries.into_iter().filter(|(_, entry)| entry.state == State::Final);
        solved.filter_map(|(call, entry)| Some((call, entry.answer?)))
    }

    /// All that the table has done so far.
    pub fn work(&self) -> Work {
        self.work
    }

    fn matching(&self, test: impl Fn(&C) -> bool) -> Vec<usize> {
        let calls = self.entries.keys().enumerate();
        calls.filter(|(_, call)| test(call)).map(|(index, _)| index).collect()
    }

    fn call(&self, index: usize) -> &C {
        self.entries.get_index(index).expect("entries are never removed").0
    }

    fn enter(&mut self, call: C) -> usize {
        let entry = self.entries.entry(call);
        let index = entry.index();
        entry.or_insert_with(|| {
            self.work.calls += 1;
            Entry {
                answer: None,
                previous: None,
                state: State::Pending,
                is_from_bottom: true,
                has_known_arcs: false,
                updates: 0,
                callees: Vec::new(),
                callers: Vec::new(),
            }
        });
        index
    }

    fn add_arc(&mut self, caller: usize, callee: usize, kind: ArcKind) {
        let arcs = &mut self.entries[caller].callees;
        match arcs.binary_search_by_key(&callee, |arc| arc.callee) {
            Ok(at) if arcs[at].kind == ArcKind::Known => {}
            Ok(at) => arcs[at].kind = kind,
            Err(at) => {
                arcs.insert(at, Dependency { callee, kind });
                self.entries[callee].callers.push(caller);
            }
        }
    }

    /// Makes an entry pending, and makes every final entry that depends on it wait.
    fn reopen(&mut self, index: usize) {
        let mut reached = vec![index];
        while let Some(next) = reached.pop() {
            let entry = &mut self.entries[next];
            if entry.state == State::Final {
                entry.state = State::Waiting;
                reached.extend(&entry.callers);
            }
        }
        self.entries[index].state = State::Pending;
    }

    fn restart_if_old(&mut self, rules: &mut impl Rules<Call = C, Answer = A>, index: usize) {
        if self.entries[index].is_from_bottom {
            return;
        }
        self.work.restarts += 1;
        let bottom = rules.bottom(self.call(index));
        let entry = &mut self.entries[index];
        entry.previous = entry.answer.replace(bottom);
        entry.state = State::Pending;
        entry.is_from_bottom = true;
        entry.has_known_arcs = false;
        for Dependency { callee, .. } in std::mem::take(&mut entry.callees) {
            self.entries[callee].callers.retain(|&caller| caller != index);
        }
    }

    /// Pushes the unsolved components that `roots` reach, with the first to solve on top.
    fn plan(
        &mut self,
        rules: &mut impl Rules<Call = C, Answer = A>,
        roots: &[usize],
        planned: &mut Vec<Vec<usize>>,
    ) {
        let components = bottom_up(roots, |index| {
            if self.entries[index].answer.is_none() {
                self.entries[index].answer = Some(rules.bottom(self.call(index)));
            }
            if !std::mem::replace(&mut self.entries[index].has_known_arcs, true) {
                for call in rules.known_calls(&self.call(index).clone()) {
                    let callee = self.enter(call);
                    self.add_arc(index, callee, ArcKind::Known);
                }
            }
            self.unsolved_callees(index).collect()
        });
        planned.extend(components.into_iter().rev());
    }

    fn unsolved_callees(&self, index: usize) -> impl Iterator<Item = usize> {
        let callees = self.entries[index].callees.iter().map(|arc| arc.callee);
        callees.filter(|&callee| self.entries[callee].state != State::Final)
    }

    /// Whether all that the members are known to need from outside is final.
    fn is_closed(&self, members: &[usize]) -> bool {
        members.iter().all(|&member| {
            self.entries[member].has_known_arcs
                && self.unsolved_callees(member).all(|to| members.binary_search(&to).is_ok())
        })
    }

    /// Evaluates the pending members, in rounds, until none is pending. Returns false if an
    /// evaluation meets a call outside the component that must be solved first.
    fn sweep(&mut self, rules: &mut impl Rules<Call = C, Answer = A>, members: &[usize]) -> bool {
        debug_assert!(members.is_sorted(), "members are found by binary search");
        let is_pending = |member: &usize| self.entries[*member].state == State::Pending;
        let mut pending: BTreeSet<_> = members.iter().copied().filter(is_pending).collect();
        let mut cursor = 0;
        while let Some(&index) = pending.range(cursor..).next().or(pending.first()) {
            pending.remove(&index);
            cursor = index + 1;
            let entry = &mut self.entries[index];
            entry.state = State::Waiting;
            for arc in entry.callees.iter_mut().filter(|arc| arc.kind == ArcKind::Used) {
                arc.kind = ArcKind::Superseded;
            }
            self.work.evaluations += 1;
            let mut visit = Visit { table: self, members, index, must_wait: false };
            let grew = rules.evaluate(&mut visit);
            let must_wait = visit.must_wait;
            if grew {
                self.work.updates += 1;
                self.entries[index].updates += 1;
                for at in 0..self.entries[index].callers.len() {
                    let caller = self.entries[index].callers[at];
                    let is_member = members.binary_search(&caller).is_ok();
                    // A restarted entry's callers outside the component are reopened later, once
                    // the new answer can be compared with the previous one.
                    if is_member || self.entries[index].previous.is_none() {
                        self.entries[caller].state = State::Pending;
                    }
                    pending.extend(is_member.then_some(caller));
                }
            }
            if must_wait {
                self.entries[index].state = State::Pending;
                return false;
            }
        }
        true
    }

    fn finish(&mut self, rules: &mut impl Rules<Call = C, Answer = A>, members: &[usize]) {
        for &member in members {
            let entry = &mut self.entries[member];
            debug_assert!(entry.state == State::Waiting, "a sweep leaves no member pending");
            entry.state = State::Final;
            entry.is_from_bottom = false;
            entry.updates = 0;
        }
        for &member in members {
            let entry = &mut self.entries[member];
            let (Some(old), Some(new)) = (entry.previous.take(), &entry.answer) else { continue };
            let is_same = rules.is_same(&old, new);
            for caller in entry.callers.clone() {
                let Entry { state, is_from_bottom, .. } = &mut self.entries[caller];
                if *state == State::Final {
                } else if *is_from_bottom {
                    *state = State::Pending;
                } else if !is_same {
                    self.restart_if_old(rules, caller);
                }
            }
        }
    }
}

/// One evaluation of one entry.
pub struct Visit<'a, C, A> {
    table: &'a mut Table<C, A>,
    members: &'a [usize],
    index: usize,
    must_wait: bool,
}

impl<C: Clone + Eq + Hash, A> Visit<'_, C, A> {
    /// The call to evaluate.
    pub fn call(&self) -> &C {
        self.table.call(self.index)
    }

    /// The call's answer so far.
    pub fn answer(&mut self) -> &mut A {
        self.table.entries[self.index].answer.as_mut().expect("planning gives an answer")
    }

    /// How often the answer has grown since it was last final: the count that widening goes by.
    pub fn updates(&self) -> u32 {
        self.table.entries[self.index].updates
    }

    /// The answer to another call, on which this one then depends. `None` counts as the least
    /// answer: this call is evaluated again once the other is solved.
    pub fn lookup(&mut self, call: &C) -> Option<&A> {
        let callee = self.table.enter(call.clone());
        self.table.add_arc(self.index, callee, ArcKind::Used);
        let entry = &self.table.entries[callee];
        let is_ready = entry.state == State::Final || self.members.binary_search(&callee).is_ok();
        self.must_wait |= !is_ready;
        entry.answer.as_ref().filter(|_| is_ready)
    }
}
