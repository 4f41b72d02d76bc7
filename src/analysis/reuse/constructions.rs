//! The choice at a construction: which dead cell it gets.
//!
//! A cell that every path offers comes first, then one that asks nothing of the caller, then the
//! narrowest, then the one that leaves the most fields as they are.

use std::cmp::Reverse;
use std::rc::Rc;

use ctgc_hlds::{Goal, GoalKind, VarId};

use super::assign::Chooser;
use super::candidates::{Offer, Offers, Status};
use super::dead::{Footprint, Moment};
use super::{Direct, Miss, Place, Reason, Source};
use crate::analysis::proc_info::Shape;

/// How many goals ahead a construction looks for one that suits a cell better.
const LOOKAHEAD: usize = 32;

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

impl Chooser<'_, '_, '_> {
    pub(super) fn construct(
        &mut self,
        goal: &Goal,
        shape: Shape,
        following: &[Goal],
        offers: &mut Offers,
    ) {
        let Some(moment) = Moment::at(self.facts, Place::Before(goal.point)) else { return };
        let subject = &self.facts.subject;
        let (mut candidates, mut misses) = (Vec::new(), Vec::new());
        // Of a cell that is no longer wanted, the pairs are gone.
        let fits = |offer: &&Offer| {
            offer.shape.fits(shape, subject.constraint) && subject.is_wanted(offer.var, goal.point)
        };
        for offer in offers.list.iter().rev().filter(fits) {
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
                condition: None,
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
        chosen.sort_by_key(|Candidate { offer, .. }| (offer.deconstruction, offer.var));
        let mut sources = Vec::new();
        for Candidate { offer, footprint } in &chosen {
            let (place, demand) = match offer.status {
                Status::Settled(ref settled) => (settled.place, settled.demand.clone()),
                Status::Open { since } => (
                    Moment::first_dead(self.facts, offer.var, &self.trail[since..], self.domain),
                    moment.demand(&footprint.inputs, self.domain),
                ),
                Status::Lost(_) => unreachable!("a lost offer is no candidate"),
            };
            let needs = self.ask(&demand, offers);
            sources.push(Source {
                cell: offer.var,
                deconstruction: offer.deconstruction,
                place,
                needs,
            });
        }
        // An offer does not outlive a failed branch that may have written to its cell.
        let unchanged = match &chosen[..] {
            [only] if only.offer.shape == shape => self.kept_fields(&only.offer, goal).collect(),
            _ => Vec::new(),
        };
        self.choices.direct.push(Direct { construction: goal.point, sources, unchanged });
        for Candidate { offer, footprint } in chosen {
            self.take(goal.point, Rc::new(footprint), offers, |other| !other.excludes(&offer));
        }
    }

    fn examine(&mut self, offer: &Offer, moment: &Moment<'_>) -> Result<Candidate, Reason> {
        match &offer.status {
            Status::Lost(reason) => return Err(*reason),
            Status::Open { .. } => {
                moment
                    .blocker(offer.var, self.domain)
                    .map_or(Ok(()), |found| Err(Reason::Live(found)))?;
            }
            Status::Settled(_) => {}
        }
        offer.barrier.map_or(Ok(()), |choice| Err(Reason::ChoicePoint(choice)))?;
        let mut footprint = moment.footprint(offer.var, self.domain);
        if let Some(settled) = offer.settled() {
            footprint.inputs = settled.demand.cells().collect();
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
        self.kept_fields(offer, construction).count()
    }

    fn kept_fields(&self, offer: &Offer, construction: &Goal) -> impl Iterator<Item = usize> {
        let deconstruction = self.facts.subject.goals[offer.deconstruction.index()];
        let (old, new) = match (&deconstruction.kind, &construction.kind) {
            (GoalKind::Deconstruct { args: old, .. }, GoalKind::Construct { args: new, .. })
                if offer.fields_known =>
            {
                (&old[..], &new[..])
            }
            _ => Default::default(),
        };
        old.iter().zip(new).enumerate().filter(|(_, (old, new))| old == new).map(|kept| kept.0)
    }
}
