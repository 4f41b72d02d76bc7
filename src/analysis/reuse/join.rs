//! Joins the offers of the branches of a goal.
//!
//! Pairs are merged where branches join, which would hide that in a list merge one cell dies in
//! each branch. So a cell that is dead at the end of a branch is *settled* there, with its demand,
//! and a later construction may take one settled cell from each branch. A cell that every branch
//! offers also stays open, since it may yet die.

use std::rc::Rc;

use ctgc_hlds::{Goal, Point};
use smallvec::SmallVec;

use super::candidates::{Offer, Offers, Settled, Status};
use super::dead::Moment;
use super::{Blocker, Facts, Place, Reason};
use crate::analysis::domain::Domain;

/// The end of one branch.
pub(super) struct Exit {
    pub branch: Point,
    pub offers: Offers,
    /// How many places lie on the path before the branch.
    pub first_place: usize,
    /// The places that every path through the branch passes, and its end.
    pub places: Vec<Place>,
}

/// `depth` is the number of places on the path up to and including the one before `goal`.
pub(super) fn join<'a>(
    facts: &'a Facts<'a>,
    goal: &Goal,
    exits: Vec<Exit>,
    depth: usize,
    domain: &mut Domain<'_>,
) -> Option<Offers> {
    let mut joined = Offers { list: Vec::new(), taken: exits.first()?.offers.taken.clone() };
    let next = Point(facts.subject.last_inside(goal.point).0 + 1);
    for exit in &exits {
        joined.taken.join(&exit.offers.taken, domain);
        let moment = Moment::leaving(facts, exit.branch, goal.point)?;
        let branch = Branch { facts, goal: goal.point, exit, moment };
        for offer in exit.offers.list.iter().filter(|o| facts.subject.is_wanted(o.var, next)) {
            let everywhere: Option<SmallVec<[_; 8]>> =
                exits.iter().map(|e| e.offers.find(offer)).collect();
            if let Some(forms) = &everywhere
                && joined.find(offer).is_none()
            {
                joined.push(merge(forms, depth));
            }
            match (&offer.status, everywhere) {
                (Status::Lost(reason), _) => joined.note_loss(offer, *reason),
                (Status::Open { since }, None) => match branch.blocker(offer, domain) {
                    None => joined.push(branch.settle(offer, *since, domain)),
                    Some(blocker) => joined.note_loss(offer, Reason::Live(blocker)),
                },
                (Status::Open { since }, Some(forms)) => {
                    let is_usable_after_join = |domain: &mut Domain<'_>| {
                        forms.iter().all(|form| form.barrier.is_none())
                            && Moment::at(facts, Place::After(goal.point))
                                .is_some_and(|after| after.blocker(offer.var, domain).is_none())
                    };
                    if exits.len() > 1
                        && offer.barrier.is_none()
                        && branch.blocker(offer, domain).is_none()
                        && !is_usable_after_join(domain)
                    {
                        joined.push(branch.settle(offer, *since, domain));
                    }
                }
                // One that was settled before this goal has been taken in another branch.
                (Status::Settled(settled), None) if settled.branches[0].0 > goal.point => {
                    let mut settled = Settled::clone(settled);
                    settled.branches.push((goal.point, exit.branch));
                    joined
                        .push(Offer { status: Status::Settled(Rc::new(settled)), ..offer.clone() });
                }
                (Status::Settled(_), _) => {}
            }
        }
    }
    Some(joined)
}

/// The one offer that all branches make.
fn merge(forms: &[&Offer], depth: usize) -> Offer {
    let mut merged = forms[0].clone();
    merged.barrier = forms.iter().filter_map(|form| form.barrier).min();
    for form in forms {
        merged.fields_known &= form.fields_known && form.deconstruction == merged.deconstruction;
        if let (Status::Open { since }, Status::Open { since: own }) =
            (&mut merged.status, &form.status)
        {
            *since = (*since).max(*own).min(depth);
        }
    }
    merged
}

struct Branch<'a, 'e> {
    facts: &'a Facts<'a>,
    goal: Point,
    exit: &'e Exit,
    moment: Moment<'a>,
}

impl Branch<'_, '_> {
    fn blocker(&self, offer: &Offer, domain: &mut Domain<'_>) -> Option<Blocker> {
        self.moment.blocker(offer.var, domain)
    }

    fn settle(&self, offer: &Offer, since: usize, domain: &mut Domain<'_>) -> Offer {
        let inputs = self.moment.footprint(offer.var, domain).inputs;
        let places = &self.exit.places[since.saturating_sub(self.exit.first_place)..];
        let settled = Settled {
            place: Moment::first_dead(self.facts, offer.var, places, domain),
            demand: self.moment.demand(&inputs, domain),
            branches: vec![(self.goal, self.exit.branch)],
        };
        Offer { status: Status::Settled(Rc::new(settled)), ..offer.clone() }
    }
}
