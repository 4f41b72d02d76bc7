//! Joins the reuse candidates of the branches of a goal.
//!
//! The join of the sharing states would hide that, in a list merge, a different cell dies in each
//! branch. So a cell that is dead at the end of a branch is *settled* there, with its precondition,
//! and a later construction may take one settled cell from each branch. A cell that is a candidate
//! in every branch also stays open, since the cell may yet die.

use std::rc::Rc;

use ctgc_hlds::{Goal, Point};
use smallvec::SmallVec;

use super::candidates::{
    BranchOf, CandidateStatus, Candidates, ReuseCandidate, Settled, SpareToken,
};
use super::dead::{Footprint, LivenessAt};
use super::{Blocker, Place, ProcFacts, Reason, TokenOrigin};
use crate::analysis::domain::Domain;

/// The end of one branch.
pub(super) struct Exit {
    pub branch: Point,
    pub candidates: Candidates,
    /// How many places lie on the path before the branch.
    pub first_place: usize,
    /// The places that every path through the branch passes, and its end.
    pub places: Vec<Place>,
}

/// `depth` is the number of places on the path up to and including the one before `goal`.
pub(super) fn join<'a>(
    facts: &'a ProcFacts<'a>,
    goal: &Goal,
    exits: Vec<Exit>,
    depth: usize,
    domain: &mut Domain<'_>,
) -> Option<Candidates> {
    let mut joined =
        Candidates { taken: exits.first()?.candidates.taken.clone(), ..Candidates::default() };
    let next = Point(facts.info.last_inside(goal.point).0 + 1);
    for exit in &exits {
        joined.taken.join(&exit.candidates.taken, domain);
        joined.given |= exit.candidates.given;
        join_tokens(goal.point, exit, &exits, &mut joined);
        let liveness = LivenessAt::leaving(facts, exit.branch, goal.point)?;
        let branch = Branch { facts, goal: goal.point, exit, liveness };
        for candidate in exit.candidates.list.iter().filter(|o| facts.info.is_wanted(o.var, next)) {
            let everywhere: Option<SmallVec<[_; 8]>> =
                exits.iter().map(|e| e.candidates.find(candidate)).collect();
            if let Some(forms) = &everywhere
                && joined.find(candidate).is_none()
            {
                joined.push(merge(forms, depth));
            }
            match (&candidate.status, everywhere) {
                (CandidateStatus::Lost(reason), _) => joined.note_loss(candidate, *reason),
                (CandidateStatus::Open { since }, None) => {
                    match branch.blocker(candidate, domain) {
                        None => joined.push(branch.settle(candidate, *since, domain)),
                        Some(blocker) => joined.note_loss(candidate, Reason::Live(blocker)),
                    }
                }
                (CandidateStatus::Open { since }, Some(forms)) => {
                    let is_usable_after_join = |domain: &mut Domain<'_>| {
                        forms.iter().all(|form| form.barrier.is_none())
                            && LivenessAt::at(facts, Place::After(goal.point))
                                .is_some_and(|after| after.blocker(candidate.var, domain).is_none())
                    };
                    if exits.len() > 1
                        && candidate.barrier.is_none()
                        && branch.blocker(candidate, domain).is_none()
                        && !is_usable_after_join(domain)
                    {
                        joined.push(branch.settle(candidate, *since, domain));
                    }
                }
                // If a candidate was settled before this goal and another branch lacks it, that
                // branch has taken the cell. Only candidates that were settled inside this goal go
                // on.
                (CandidateStatus::Settled(settled), None)
                    if settled.branches[0].goal > goal.point =>
                {
                    let mut settled = Settled::clone(settled);
                    settled.branches.push(BranchOf { goal: goal.point, branch: exit.branch });
                    joined.push(ReuseCandidate {
                        status: CandidateStatus::Settled(Rc::new(settled)),
                        ..candidate.clone()
                    });
                }
                (CandidateStatus::Settled(_), _) => {}
            }
        }
    }
    Some(joined)
}

/// Adds the tokens of one exit that are still spare after the goal at `point`. A token from inside a
/// branch is empty on the other branches. An older token must be spare on all.
fn join_tokens(point: Point, exit: &Exit, exits: &[Exit], joined: &mut Candidates) {
    for token in &exit.candidates.tokens {
        if matches!(token.origin, TokenOrigin::Received { call, .. } if call > point) {
            joined.push_token(token.clone());
        } else if exit.branch == exits[0].branch {
            let barriers = exits.iter().map(|exit| {
                exit.candidates
                    .tokens
                    .iter()
                    .find(|it| it.origin == token.origin)
                    .map(|it| it.barrier)
            });
            if let Some(barriers) = barriers.collect::<Option<SmallVec<[_; 8]>>>() {
                joined.push_token(SpareToken {
                    barrier: barriers.into_iter().flatten().min(),
                    ..token.clone()
                });
            }
        }
    }
}

/// The candidate after the join, from its forms in all the branches.
fn merge(forms: &[&ReuseCandidate], depth: usize) -> ReuseCandidate {
    let mut merged = forms[0].clone();
    merged.barrier = forms.iter().filter_map(|form| form.barrier).min();
    for form in forms {
        merged.is_unopened |= form.is_unopened;
        merged.fields_known &= form.fields_known && form.deconstruction == merged.deconstruction;
        if let (CandidateStatus::Open { since }, CandidateStatus::Open { since: own }) =
            (&mut merged.status, &form.status)
        {
            *since = (*since).max(*own).min(depth);
        }
    }
    merged
}

struct Branch<'a, 'e> {
    facts: &'a ProcFacts<'a>,
    goal: Point,
    exit: &'e Exit,
    liveness: LivenessAt<'a>,
}

impl Branch<'_, '_> {
    fn blocker(&self, candidate: &ReuseCandidate, domain: &mut Domain<'_>) -> Option<Blocker> {
        self.liveness.blocker(candidate.var, domain)
    }

    fn settle(
        &self,
        candidate: &ReuseCandidate,
        since: usize,
        domain: &mut Domain<'_>,
    ) -> ReuseCandidate {
        let Footprint { inputs, tops } = self.liveness.footprint(candidate.var, domain);
        let places = &self.exit.places[since.saturating_sub(self.exit.first_place)..];
        let settled = Settled {
            place: LivenessAt::first_dead(self.facts, candidate.var, places, domain),
            precondition: self.liveness.precondition(&inputs, domain),
            tops,
            branches: vec![BranchOf { goal: self.goal, branch: self.exit.branch }],
        };
        ReuseCandidate { status: CandidateStatus::Settled(Rc::new(settled)), ..candidate.clone() }
    }
}
