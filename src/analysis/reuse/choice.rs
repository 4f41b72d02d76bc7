//! Gives dead cells to constructions and calls, from left to right.
//!
//! A cell goes to one taker on each path. Taking it withdraws the offers of everything paired with
//! it, and nothing else can reach it, since it was dead. Failure does not undo an overwrite, so a
//! branch that is tried after another inherits what the other took. Each taking adds its demand to
//! the version's conditions, along with the inputs taken before it: two demands that each hold
//! could otherwise name one cell.

use std::cmp::Reverse;

use ctgc_hlds::{Goal, GoalKind, Point, ProcName, ScopeKind, VarId};
use rustc_hash::FxHashMap;

use super::conditions::{Conditions, Demand};
use super::dead::{Footprint, Moment};
use super::join::{Exit, join};
use super::offers::{Offer, Offers, Status};
use super::{Choices, Direct, Facts, Indirect, Miss, Place, Reason, Source, calls};
use crate::analysis::domain::Domain;
use crate::analysis::subject::Shape;
use crate::analysis::summary::Callees;

/// How many goals ahead a construction looks for one that suits a cell better.
const LOOKAHEAD: usize = 32;

/// What a version may do.
pub(in crate::analysis) struct Policy<'a> {
    /// Where the demands go; `None` for the plain version, which makes none.
    pub conditions: Option<&'a mut Conditions>,
    /// Calls that may not use a reuse version, whatever its conditions now are.
    pub refused: &'a FxHashMap<Point, Miss>,
}

pub(in crate::analysis) fn choose<'a>(
    facts: &'a Facts<'a>,
    callees: &'a Callees<'a>,
    policy: Policy<'a>,
    domain: &mut Domain<'_>,
) -> Choices {
    let (choices, trail, takings) = (Choices::default(), Vec::new(), Vec::new());
    let mut chooser = Chooser { facts, callees, policy, domain, choices, trail, takings };
    chooser.goal(&facts.subject.code.goal, &[], Offers::default());
    chooser.choices
}

/// One overwrite, as the branches that are tried later must know it.
struct Taking {
    by: Point,
    footprint: Footprint,
}

/// A dead cell that a construction may have.
struct Candidate {
    offer: Offer,
    footprint: Footprint,
}

impl Candidate {
    fn is_conditional(&self) -> bool {
        !self.footprint.inputs.is_empty()
    }
}

struct Chooser<'a, 'd, 't> {
    facts: &'a Facts<'a>,
    callees: &'a Callees<'a>,
    policy: Policy<'a>,
    domain: &'d mut Domain<'t>,
    choices: Choices,
    /// The places that every path to the current goal passes, in order.
    trail: Vec<Place>,
    /// Every taking so far, in the order of the text.
    takings: Vec<Taking>,
}

impl Chooser<'_, '_, '_> {
    /// `following` holds the goals after this one in its conjunction.
    fn goal(&mut self, goal: &Goal, following: &[Goal], mut offers: Offers) -> Option<Offers> {
        self.facts.trace.before(goal.point)?;
        if !matches!(goal.kind, GoalKind::Conj(_)) {
            self.trail.push(Place::Before(goal.point));
        }
        let (start, depth) = (self.takings.len(), self.trail.len());
        let mut exits = Vec::new();
        let offers = match &goal.kind {
            GoalKind::Conj(goals) => (goals.iter().enumerate())
                .try_fold(offers, |offers, (at, goal)| self.goal(goal, &goals[at + 1..], offers))?,
            GoalKind::Disj(goals) => {
                if self.facts.in_use.opens_choice(goal.point) {
                    offers.open_choice(goal.point);
                }
                let mut start = start;
                for disjunct in goals {
                    self.inherit(&mut offers, std::mem::replace(&mut start, self.takings.len()));
                    exits.extend(self.branch(disjunct, offers.clone()));
                }
                join(self.facts, goal, exits, depth, self.domain)?
            }
            GoalKind::Switch { cases, .. } => {
                for case in cases {
                    exits.extend(self.branch(&case.goal, offers.clone()));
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
                exits.extend(held.and_then(|held| self.branch(then, held)));
                self.trail.truncate(depth);
                for fallback in &goal.children()[2..] {
                    exits.extend(self.branch(fallback, offers.clone()));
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

    fn branch(&mut self, branch: &Goal, offers: Offers) -> Option<Exit> {
        let first_place = self.trail.len();
        let offers = self.goal(branch, &[], offers);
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

    fn call(&mut self, call: Point, callee: ProcName, args: &[VarId], offers: &mut Offers) {
        let summary = self.callees.get(callee);
        if summary.conditions.is_empty() {
            return;
        }
        if let Some(&miss) = self.policy.refused.get(&call) {
            return self.choices.missed.push(miss);
        }
        let Some(moment) = Moment::during(self.facts, call) else { return };
        let granted = match calls::check(&self.facts.subject, &moment, summary, args, self.domain) {
            Ok(granted) => granted,
            Err((var, reason)) => {
                return self.choices.missed.push(Miss { site: call, var, reason });
            }
        };
        let conditional = !granted.demands.is_empty();
        let reused = summary.conditions.iter().filter_map(|condition| condition.cells.first());
        let args: Vec<_> = reused.map(|cell| args[cell.arg as usize]).collect();
        if conditional && self.policy.conditions.is_none() {
            return self.choices.missed.push(Miss {
                site: call,
                var: args[0],
                reason: Reason::CallersCell,
            });
        }
        self.choices.indirect.push(Indirect { call, callee, args, conditional });
        self.demand(granted.demands, offers);
        // A settled cell was out of the arguments' reach; only merged pairs could say otherwise.
        self.take(call, granted.footprint, offers, Offer::is_open);
    }

    fn construct(&mut self, goal: &Goal, shape: Shape, following: &[Goal], offers: &mut Offers) {
        let Some(moment) = Moment::at(self.facts, Place::Before(goal.point)) else { return };
        let constraint = self.facts.subject.constraint;
        let (mut candidates, mut misses) = (Vec::new(), Vec::new());
        for offer in offers.list.iter().rev().filter(|offer| offer.shape.fits(shape, constraint)) {
            match self.examine(offer, &moment) {
                Ok(found) if found.is_conditional() && self.policy.conditions.is_none() => {
                    misses.push((offer, Reason::CallersCell));
                }
                Ok(found) => candidates.push(found),
                Err(reason) => misses.push((offer, reason)),
            }
        }
        candidates.sort_by_key(|found| {
            let offer = &found.offer;
            let kept = Reverse(self.fields_kept(offer, goal));
            (
                !offer.is_open(),
                found.is_conditional(),
                offer.shape.width,
                kept,
                offer.shape != shape,
            )
        });
        let reserved = self.reserve(goal, following, &mut candidates, offers);
        if candidates.is_empty() {
            let closest = misses.into_iter().min_by_key(|(offer, reason)| {
                let is_spent = matches!(reason, Reason::Taken(_));
                (is_spent, Reverse(self.fields_kept(offer, goal)), offer.shape != shape)
            });
            let miss = reserved.or(closest.map(|(offer, reason)| (offer.var, reason)));
            let site = goal.point;
            return self.choices.missed.extend(miss.map(|(var, reason)| Miss {
                site,
                var,
                reason,
            }));
        }

        let mut chosen: Vec<Candidate> = Vec::new();
        for candidate in candidates {
            if chosen.iter().all(|other| other.offer.excludes(&candidate.offer)) {
                chosen.push(candidate);
            }
        }
        let (mut sources, mut demands) = (Vec::new(), Vec::new());
        for Candidate { offer, footprint } in &chosen {
            let selectors = &mut self.domain.selectors;
            let (place, demand) = match offer.status {
                Status::Settled(ref settled) => (settled.place, settled.demand.clone()),
                Status::Open { since } => (
                    Moment::first_dead(self.facts, offer.var, &self.trail[since..], selectors),
                    moment.demand(&footprint.inputs, selectors),
                ),
                Status::Lost(_) => unreachable!("a lost offer is no candidate"),
            };
            sources.push(Source { cell: offer.var, deconstruction: offer.deconstruction, place });
            demands.push(demand);
        }
        sources.sort_by_key(|source| (source.deconstruction, source.cell));
        let conditional = chosen.iter().any(Candidate::is_conditional);
        self.choices.direct.push(Direct { construction: goal.point, sources, conditional });
        self.demand(demands, offers);
        for Candidate { offer, footprint } in chosen {
            self.take(goal.point, footprint, offers, |other| !other.excludes(&offer));
        }
    }

    fn examine(&mut self, offer: &Offer, moment: &Moment<'_>) -> Result<Candidate, Reason> {
        let (subject, selectors) = (&self.facts.subject, &mut self.domain.selectors);
        let cell = subject.root(offer.var, selectors);
        match &offer.status {
            Status::Lost(reason) => return Err(*reason),
            Status::Open { .. } => {
                moment.blocker(cell, selectors).map_or(Ok(()), |found| Err(Reason::Live(found)))?;
            }
            Status::Settled(_) => {}
        }
        offer.barrier.map_or(Ok(()), |choice| Err(Reason::ChoicePoint(choice)))?;
        let mut footprint = moment.footprint(&[cell], selectors);
        if let Some(settled) = offer.settled() {
            footprint.inputs.clone_from(&settled.demand.cells);
        }
        Ok(Candidate { offer: offer.clone(), footprint })
    }

    /// Sets cells aside for the constructions just ahead that leave more of their fields as they
    /// are, when that cannot cost a reuse. Gives the last cell set aside.
    fn reserve(
        &self,
        goal: &Goal,
        following: &[Goal],
        candidates: &mut Vec<Candidate>,
        offers: &Offers,
    ) -> Option<(VarId, Reason)> {
        let subject = &self.facts.subject;
        let mut reserved = None;
        let mut no_other_cell = offers.list.iter().filter(|offer| !offer.is_lost()).count() == 1;
        for later in following.iter().take(LOOKAHEAD) {
            if !later.children().is_empty() || self.facts.in_use.opens_choice(later.point) {
                break;
            }
            no_other_cell &= !matches!(later.kind, GoalKind::Deconstruct { .. });
            let Some(shape) = subject.allocation(later) else { continue };
            let suits_better = |Candidate { offer, .. }: &Candidate| {
                offer.is_open()
                    && offer.shape.fits(shape, subject.constraint)
                    && self.fields_kept(offer, later) > self.fields_kept(offer, goal)
            };
            let has_spare = candidates.iter().filter(|found| found.offer.is_open()).count() > 1;
            if let Some(at) = candidates.iter().position(suits_better)
                && (has_spare || no_other_cell)
            {
                reserved = Some((candidates.remove(at).offer.var, Reason::Reserved(later.point)));
            }
        }
        reserved
    }

    fn fields_kept(&self, offer: &Offer, construction: &Goal) -> usize {
        match (&self.facts.subject.goals[offer.deconstruction.index()].kind, &construction.kind) {
            (GoalKind::Deconstruct { args: old, .. }, GoalKind::Construct { args: new, .. }) => {
                old.iter().zip(new).filter(|(old, new)| old == new).count()
            }
            _ => 0,
        }
    }

    fn demand(&mut self, demands: Vec<Demand>, offers: &Offers) {
        let Some(conditions) = &mut self.policy.conditions else { return };
        for mut demand in demands {
            demand.taken.extend(offers.taken.nodes());
            conditions.add(demand, self.domain);
        }
    }

    /// Records an overwrite by the goal at `by`, which only the `exposed` offers can suffer from.
    fn take(
        &mut self,
        by: Point,
        footprint: Footprint,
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
