//! The three fixpoints of a component: use, sharing and conditions. Each runs on the engine, starts
//! from the least element and only grows, and analyses a procedure again when the summary of one of
//! its callees has changed.

mod conditions;
mod reads;
mod sharing;

use std::marker::PhantomData;
use std::ops::AddAssign;
use std::time::{Duration, Instant};

use ctgc_engine::{Rules, Table, Visit, Work};
use ctgc_hlds::ProcName;

pub(super) use conditions::solve_conditions;
pub(super) use reads::{solve_own_reads, solve_reads};
pub(super) use sharing::solve_sharing;

use super::Options;
use super::domain::Domain;
use super::instantiation::SummaryPart;
use super::summary::{Callees, Summary};

/// After this many changes, a summary is widened harder at each further change.
const UPDATES_BEFORE_COARSENING: u32 = 12;

/// A summary that has changed this often goes straight to the worst. Widening cannot bound the
/// changes by itself: a recursion that permutes N arguments adds a new pair of them N times.
const MAX_UPDATES: u32 = 32;

/// How coarse one evaluation of a member is to be.
#[derive(Clone, Copy)]
struct Round {
    /// The widening limit. At 0 all that is new becomes a wildcard, so few changes are left.
    limit: usize,
    /// Whether the answer has changed [`MAX_UPDATES`] times.
    gives_up: bool,
}

/// What the fixpoints have cost so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub reads: Cost,
    pub sharing: Cost,
    pub conditions: Cost,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Cost {
    pub work: Work,
    pub time: Duration,
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.work += other.work;
        self.time += other.time;
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.reads += other.reads;
        self.sharing += other.sharing;
        self.conditions += other.conditions;
    }
}

/// The procedures with code in one component, by number.
pub(super) struct Component<'a, 'c, 't> {
    pub callees: &'a mut Callees<'c>,
    pub domain: &'a mut Domain<'t>,
    pub options: &'a Options,
    /// Indexed by member: the members that the member calls, or makes closures of.
    pub calls: &'a [Vec<usize>],
    pub widened: Vec<bool>,
    pub tally: &'a mut Tally,
}

impl Component<'_, '_, '_> {
    /// Gives the answer of each member, starting from `bottom`. `update` analyses one member,
    /// publishes the member's answer as its summary, and says whether the answer grew.
    fn solve<A>(
        &mut self,
        bottom: impl Fn(usize) -> A,
        mut update: impl FnMut(&mut Self, usize, &mut A, Round) -> bool,
    ) -> (Vec<A>, Cost) {
        let start = Instant::now();
        // Most procedures are not recursive, and need no table.
        if let [calls] = self.calls
            && calls.is_empty()
        {
            let mut answer = bottom(0);
            let mut work = Work::default();
            let grew =
                self.evaluate(0, 0, |component, round| update(component, 0, &mut answer, round));
            work.calls = 1;
            work.evaluations = 1;
            work.updates = grew.into();
            return (vec![answer], Cost { work, time: start.elapsed() });
        }
        let members = 0..self.calls.len();
        let mut table = Table::default();
        table.solve(&mut Pass { component: self, bottom, update, answer: PhantomData }, members);
        let cost = Cost { work: table.work(), time: start.elapsed() };
        (table.into_answers().map(|(_, answer)| answer).collect(), cost)
    }

    /// Runs `update` on a member whose answer has grown `updates` times so far.
    fn evaluate(
        &mut self,
        member: usize,
        updates: u32,
        update: impl FnOnce(&mut Self, Round) -> bool,
    ) -> bool {
        let widening = self.options.widening;
        let limit = match updates.checked_sub(UPDATES_BEFORE_COARSENING) {
            None => widening,
            Some(excess) => widening.min(64).checked_shr(excess).unwrap_or(0),
        };
        let gives_up = updates >= MAX_UPDATES;
        self.domain.widened = gives_up;
        let grew = update(self, Round { limit, gives_up });
        self.domain.limit = widening;
        self.widened[member] |= self.domain.widened;
        grew
    }

    /// A member's summary, so that the caller can change this `part`. The instantiations of the
    /// part are invalidated.
    fn summary(&mut self, member: ProcName, part: SummaryPart) -> &mut Summary {
        self.domain.instantiations.invalidate(member, part);
        self.callees.group.get_mut(&member).expect("every member has a summary")
    }
}

/// One abstract domain, as the engine sees it.
struct Pass<'p, 'a, 'c, 't, A, B, U> {
    component: &'p mut Component<'a, 'c, 't>,
    bottom: B,
    update: U,
    answer: PhantomData<A>,
}

impl<'a, 'c, 't, A, B, U> Rules for Pass<'_, 'a, 'c, 't, A, B, U>
where
    B: Fn(usize) -> A,
    U: FnMut(&mut Component<'a, 'c, 't>, usize, &mut A, Round) -> bool,
{
    type Call = usize;
    type Answer = A;

    fn bottom(&mut self, &member: &usize) -> A {
        (self.bottom)(member)
    }

    fn known_calls(&self, &member: &usize) -> impl Iterator<Item = usize> {
        self.component.calls[member].iter().copied()
    }

    fn evaluate(&mut self, visit: &mut Visit<'_, usize, A>) -> bool {
        let member = *visit.call();
        let update = &mut self.update;
        self.component.evaluate(member, visit.updates(), |component, round| {
            update(component, member, visit.answer(), round)
        })
    }
}
