//! Gives dead cells to constructions and calls, from left to right.
//!
//! A cell goes to one taker on each path. Taking it withdraws the offers of everything paired with
//! it, and nothing else can reach it, since it was dead. Failure does not undo an overwrite, so a
//! branch that is tried after another inherits what the other took. Each taking adds its demand to
//! the version's conditions, along with the inputs taken before it: two demands that each hold
//! could otherwise name one cell.

use std::rc::Rc;

use ctgc_hlds::{Goal, GoalKind, Point, ProcName, ScopeKind};

use super::candidates::{Offer, Offers, Status};
use super::conditions::{Conditions, Demand};
use super::dead::{Footprint, Moment};
use super::join::{Exit, join};
use super::upcoming::Ahead;
use super::{Choices, ConditionSet, Facts, Place, Reason, Source};
use crate::analysis::Options;
use crate::analysis::domain::Domain;
use crate::analysis::proc_info::Subject;
use crate::analysis::summary::Callees;

/// What the choice may do.
pub(in crate::analysis) struct Policy<'a> {
    pub options: &'a Options,
    /// Where the demands go; `None` for the plain version, which makes none.
    pub conditions: Option<&'a mut Conditions>,
    /// Why a call may not meet its callee's condition of this number, whatever it now says.
    pub refused: &'a dyn Fn(Point, ProcName, usize) -> Option<Reason>,
}

pub(in crate::analysis) fn choose<'a>(
    facts: &'a Facts<'a>,
    callees: &'a Callees<'a>,
    policy: Policy<'a>,
    domain: &mut Domain<'_>,
) -> Choices {
    let (choices, trail, takings) = (Choices::default(), Vec::new(), Vec::new());
    let ahead = policy.options.cell_cache.then(|| Ahead::new(&facts.subject));
    let mut chooser = Chooser { facts, callees, policy, domain, choices, trail, takings, ahead };
    let body = &facts.subject.code.goal;
    chooser.branch(body, body, Offers::default());
    chooser.choices
}

/// One overwrite, as the branches that are tried later must know it.
struct Taking {
    by: Point,
    footprint: Rc<Footprint>,
}

pub(super) struct Chooser<'a, 'd, 't> {
    pub facts: &'a Facts<'a>,
    pub callees: &'a Callees<'a>,
    pub policy: Policy<'a>,
    pub domain: &'d mut Domain<'t>,
    pub choices: Choices,
    /// The places that every path to the current goal passes, in order.
    pub trail: Vec<Place>,
    /// Every taking so far, in the order of the text.
    takings: Vec<Taking>,
    /// Only with the cell cache.
    ahead: Option<Ahead>,
}

impl Chooser<'_, '_, '_> {
    /// `following` holds the goals after this one in its conjunction.
    fn goal(&mut self, goal: &Goal, following: &[Goal], mut offers: Offers) -> Option<Offers> {
        self.facts.trace.before(goal.point)?;
        if !matches!(goal.kind, GoalKind::Conj(_)) {
            let place = Place::Before(goal.point);
            self.trail.push(place);
            if self.ahead.is_some() {
                self.release(place, Moment::at(self.facts, place), &mut offers);
            }
        }
        if self.facts.subject.is_idle(goal.point) {
            return Some(offers);
        }
        let (start, depth) = (self.takings.len(), self.trail.len());
        let mut exits = Vec::new();
        let offers = match &goal.kind {
            GoalKind::Conj(goals) => (goals.iter().enumerate())
                .try_fold(offers, |offers, (at, goal)| self.goal(goal, &goals[at + 1..], offers))?,
            // The offers of one conjunct stay in it, so no token passes from thread to thread.
            GoalKind::Parallel(conjuncts) => {
                for conjunct in conjuncts {
                    let start = self.takings.len();
                    self.goal(conjunct, &[], offers.clone());
                    self.trail.truncate(depth);
                    self.inherit(&mut offers, start);
                }
                offers
            }
            GoalKind::Disj(goals) => {
                if self.facts.in_use.opens_choice(goal.point) {
                    offers.open_choice(goal.point);
                }
                let mut start = start;
                for disjunct in goals {
                    self.inherit(&mut offers, std::mem::replace(&mut start, self.takings.len()));
                    exits.extend(self.branch(goal, disjunct, offers.clone()));
                }
                join(self.facts, goal, exits, depth, self.domain)?
            }
            GoalKind::Switch { cases, .. } => {
                for case in cases {
                    exits.extend(self.branch(goal, &case.goal, offers.clone()));
                }
                join(self.facts, goal, exits, depth, self.domain)?
            }
            GoalKind::IfThenElse { cond: attempt, then, .. }
            | GoalKind::Try { body: attempt, then, .. } => {
                let mut held = self.goal(attempt, &[], offers.clone());
                self.inherit(&mut offers, start);
                if let (GoalKind::Try { .. }, Some(held)) = (&goal.kind, &mut held) {
                    held.commit(goal.point);
                }
                exits.extend(held.and_then(|held| self.branch(goal, then, held)));
                self.trail.truncate(depth);
                for fallback in &goal.children()[2..] {
                    exits.extend(self.branch(goal, fallback, offers.clone()));
                }
                join(self.facts, goal, exits, depth, self.domain)?
            }
            GoalKind::Scope { kind: ScopeKind::Commit, goal: inner } => {
                let mut offers = self.goal(inner, &[], offers)?;
                offers.commit(goal.point);
                offers
            }
            GoalKind::Not(inner) | GoalKind::Scope { goal: inner, .. } => {
                self.goal(inner, &[], offers.clone());
                self.trail.truncate(depth);
                self.inherit(&mut offers, start);
                offers
            }
            _ => {
                self.atomic(goal, following, &mut offers);
                offers
            }
        };
        self.facts.trace.after(goal.point).map(|_| offers)
    }

    fn branch(&mut self, branched: &Goal, branch: &Goal, offers: Offers) -> Option<Exit> {
        let first_place = self.trail.len();
        let mut offers = self.goal(branch, &[], offers);
        if let Some(offers) =
            offers.as_mut().filter(|_| self.ahead.is_some() && ends_in_unification(branch))
        {
            let moment = Moment::leaving(self.facts, branch.point, branched.point);
            self.release(Place::After(branch.point), moment, offers);
        }
        let places = self.trail.drain(first_place..).chain([Place::After(branch.point)]).collect();
        Some(Exit { branch: branch.point, offers: offers?, first_place, places })
    }

    fn atomic(&mut self, goal: &Goal, following: &[Goal], offers: &mut Offers) {
        let subject = &self.facts.subject;
        match &goal.kind {
            &GoalKind::Deconstruct { var, functor, .. } => {
                if let Some(shape) = subject.shape(var, functor)
                    && subject.is_tracked(var)
                    && subject.is_wanted(var, goal.point)
                {
                    let status = Status::Open { since: self.trail.len() };
                    offers.list.retain(|offer| offer.var != var);
                    offers.push(Offer {
                        var,
                        shape,
                        deconstruction: goal.point,
                        status,
                        barrier: None,
                        fields_known: true,
                    });
                }
            }
            GoalKind::Call { proc, args, .. } => self.call(goal.point, *proc, args, offers),
            _ => {
                if let Some(shape) = subject.allocation(goal) {
                    self.construct(goal, shape, following, offers);
                }
            }
        }
        if self.facts.in_use.opens_choice(goal.point) {
            offers.open_choice(goal.point);
        }
    }

    /// With the cell cache, releases the dead cells that no construction after `place` could take.
    fn release(&mut self, place: Place, moment: Option<Moment<'_>>, offers: &mut Offers) {
        let (Some(moment), subject) = (moment, &self.facts.subject) else { return };
        let (Place::Before(point) | Place::After(point)) = place;
        for index in 0..offers.list.len() {
            let offer = &offers.list[index];
            if !offer.is_open()
                || !subject.is_wanted(offer.var, last_point(subject, place))
                || offer.barrier.is_some()
                || self
                    .ahead
                    .as_ref()
                    .is_none_or(|ahead| ahead.has_taker(subject, place, offer.shape))
                || moment.blocker(offer.var, self.domain).is_some()
            {
                continue;
            }
            let footprint = moment.footprint(offer.var, self.domain);
            if footprint.inputs.is_empty() || self.policy.conditions.is_some() {
                let demand = moment.demand(&footprint.inputs, self.domain);
                let (cell, deconstruction) = (offer.var, offer.deconstruction);
                let needs = self.ask(&demand, offers);
                self.choices.released.push(Source { cell, deconstruction, place, needs });
                self.take(point, Rc::new(footprint), offers, |_| true);
            }
        }
    }

    /// Adds a demand to the conditions, along with what has been taken before it.
    pub(super) fn ask(&mut self, demand: &Demand, offers: &Offers) -> ConditionSet {
        let Some(conditions) = &mut self.policy.conditions else { return ConditionSet::default() };
        let numbers = conditions.add(demand, self.domain);
        conditions.follow(&numbers, &offers.taken, self.domain);
        numbers
    }

    /// Records an overwrite by the goal at `by`, which only the `exposed` offers can suffer from.
    pub(super) fn take(
        &mut self,
        by: Point,
        footprint: Rc<Footprint>,
        offers: &mut Offers,
        exposed: impl Fn(&Offer) -> bool,
    ) {
        offers.overwrite(by, &footprint, exposed, self.domain);
        self.takings.push(Taking { by, footprint });
    }

    /// Applies the takings since `start` to a path that is reached by failing out of them.
    fn inherit(&mut self, offers: &mut Offers, start: usize) {
        for Taking { by, footprint } in &self.takings[start..] {
            offers.overwrite(*by, footprint, |_| true, self.domain);
        }
    }
}

/// The last goal that starts before `place` is reached, or at it.
fn last_point(subject: &Subject<'_>, place: Place) -> Point {
    match place {
        Place::Before(point) => point,
        Place::After(point) => subject.last_inside(point),
    }
}

/// A pragma after any other goal could keep a last call from being last.
fn ends_in_unification(goal: &Goal) -> bool {
    match &goal.kind {
        GoalKind::Conj(goals) => goals.last().is_none_or(ends_in_unification),
        GoalKind::Call { .. } | GoalKind::CallClosure { .. } => false,
        _ => goal.children().is_empty(),
    }
}
