//! Indirect reuse: which of the callee's conditions a call meets, and which cells the call then
//! takes.

use ctgc_hlds::{Point, ProcName, VarId};
use smallvec::SmallVec;

use super::assign::Assigner;
use super::calls::{CallVerdicts, Met, at_overwrite};
use super::candidates::{Candidates, ReuseCandidate};
use super::dead::LivenessAt;
use super::{Blocker, ConditionSet, Grant, Indirect, Miss, Place, Reason, Use};
use crate::analysis::NextUse;
use crate::analysis::instantiation::CallConditions;
use crate::analysis::summary::Purpose;

/// A call, and what its callee offers.
struct CallSite<'a> {
    point: Point,
    callee: ProcName,
    args: &'a [VarId],
    conditions: &'a CallConditions,
    verdicts: &'a CallVerdicts,
    liveness: LivenessAt<'a>,
}

impl CallSite<'_> {
    fn arg(&self, condition: usize) -> VarId {
        self.args[self.conditions.each[condition].arg as usize]
    }

    fn purpose(&self, condition: usize) -> Purpose {
        self.conditions.each[condition].purpose
    }
}

/// The conditions that a call meets, by number.
type MetConditions<'a> = SmallVec<[(usize, &'a Met); 16]>;

impl Assigner<'_, '_, '_> {
    pub(super) fn call(
        &mut self,
        point: Point,
        callee: ProcName,
        args: &[VarId],
        candidates: &mut Candidates,
    ) {
        let facts = self.facts;
        let Some((instantiation, liveness)) =
            facts.info.instantiation(point).zip(LivenessAt::during(facts, point))
        else {
            return self.give_before_last_call(point, candidates);
        };
        let conditions = &instantiation.conditions(self.callees, self.domain);
        let verdicts = &*facts.verdicts.of(point, conditions);
        let site = CallSite { point, callee, args, conditions, verdicts, liveness };
        let met = self.met_conditions(&site);
        self.pass_tokens(point, &conditions.tokens, met.is_empty(), candidates);
        self.give_before_last_call(point, candidates);
        let grants = self.grant(&site, &met, candidates);
        self.receive_tokens(point, &conditions.tokens, &grants, candidates);
        if !grants.is_empty() {
            self.decisions.indirect.push(Indirect { call: point, callee, grants });
        }
    }

    fn give_before_last_call(&mut self, call: Point, candidates: &mut Candidates) {
        if self.last_call == Some(call) {
            self.give_cells(
                Place::Before(call),
                LivenessAt::at(self.facts, Place::Before(call)),
                call,
                candidates,
            );
        }
    }

    /// The conditions that the call meets and has a use for. Records the others as misses.
    fn met_conditions<'s>(&mut self, site: &CallSite<'s>) -> MetConditions<'s> {
        let mut met = MetConditions::new();
        // A lookup's twins are bound with its outputs, so the state before the call lacks them.
        if !self.facts.info.bound_twins(site.point).is_empty() {
            return met;
        }
        let mut refused = SmallVec::<[_; 16]>::new();
        for number in 0..site.conditions.each.len() {
            match self.verdict(site, number) {
                Ok(found) => met.push((number, found)),
                Err(reason) => refused.push((number, reason)),
            }
        }
        for (number, reason) in refused {
            let is_replaced =
                met.iter().any(|&(other, _)| site.purpose(other) == Purpose::InsteadOf(number));
            let is_miss = site.purpose(number) == Purpose::Overwrite && !is_replaced;
            let reason = if is_miss { reason } else { Reason::NothingToGain };
            let var = site.arg(number);
            self.decisions.missed.push(Miss {
                site: site.point,
                var,
                reason,
                condition: Some(number),
            });
        }
        let all = met.clone();
        met.retain(|&mut (number, found)| self.is_of_use(site, number, found, &all));

        // The call takes cells only for conditions that some version of the callee can have.
        if !site.conditions.versions.is_empty() {
            let wanted: ConditionSet = met.iter().map(|&(number, _)| number).collect();
            let nearest = wanted.nearest(site.conditions.versions.iter());
            met.retain(|&mut (number, _)| {
                nearest.is_some_and(|(_, version)| version.contains(number))
            });
        } else if self.policy.options.max_versions <= 2 && met.len() < site.conditions.each.len() {
            met.clear();
        }
        met
    }

    fn verdict<'s>(&mut self, site: &CallSite<'s>, number: usize) -> Result<&'s Met, Reason> {
        if let Some(reason) = (self.policy.refused)(site.point, site.callee, number) {
            return Err(reason);
        }
        let found = site.verdicts.check(number, &site.liveness, site.args, self.domain)?;
        if self.facts.trace.shared_updates.contains(&site.point) {
            let holder = site.arg(number);
            return Err(Reason::Live(Blocker {
                holder,
                how: Use::Escaped,
                at: site.point,
                next_use: NextUse::Unlocated,
            }));
        }
        let is_allowed = found.footprint.inputs.is_empty() || self.policy.conditions.is_some();
        if is_allowed { Ok(found) } else { Err(Reason::CallersCell) }
    }

    /// Whether granting a condition that is met would gain anything.
    fn is_of_use(
        &mut self,
        site: &CallSite<'_>,
        number: usize,
        found: &Met,
        met: &MetConditions<'_>,
    ) -> bool {
        match site.purpose(number) {
            Purpose::Overwrite => true,
            Purpose::InsteadOf(first) => !met
                .iter()
                .any(|&(other, found)| other == first && found.footprint.inputs.is_empty()),
            Purpose::Give => {
                let giving = self.facts.info.find_giving(site.arg(number), self.domain);
                self.builds_in_given(site, number) || self.may_give(giving, &found.footprint)
            }
        }
    }

    /// Whether a goal after the call could use a token that the callee gives under this condition.
    fn builds_in_given(&self, site: &CallSite<'_>, number: usize) -> bool {
        let info = &self.facts.info;
        let mut given = site.conditions.tokens.gives.iter().filter(|it| it.needs.contains(number));
        info.passes_tokens && given.any(|it| info.demand.after(site.point, it.width).possible > 0)
    }

    /// Adds what the `met` conditions ask of the procedure's own callers, and takes their cells.
    fn grant(
        &mut self,
        site: &CallSite<'_>,
        met: &MetConditions<'_>,
        candidates: &mut Candidates,
    ) -> Vec<Grant> {
        let mut grants: Vec<Grant> = Vec::with_capacity(met.len());
        let mut taken = SmallVec::<[_; 16]>::new();
        for &(number, found) in met {
            let purpose = match site.purpose(number) {
                Purpose::Give if !self.builds_in_given(site, number) => Purpose::Give,
                Purpose::InsteadOf(first)
                    if let Some(first) = grants.iter().find(|it| it.condition == first) =>
                {
                    first.needs.iter().next().map_or(Purpose::Overwrite, Purpose::InsteadOf)
                }
                _ => Purpose::Overwrite,
            };
            let may_fail = at_overwrite(&site.liveness, &site.conditions.each[number]).may_fail;
            let mut needs = ConditionSet::default();
            if let Some(own) = &mut self.policy.conditions {
                let precondition = site.verdicts.precondition(
                    (number, found),
                    &site.liveness,
                    site.args,
                    self.domain,
                );
                if purpose != Purpose::Overwrite && !own.has_room(precondition, purpose) {
                    continue;
                }
                needs = own.add(precondition, purpose, self.domain);
                own.record_overwrite(&needs, &candidates.taken, may_fail, self.domain);
            }
            grants.push(Grant { condition: number, arg: site.arg(number), needs });
            taken.push((found.footprint.clone(), may_fail));
        }
        for (footprint, may_fail) in taken {
            // The arguments could not reach a settled cell at the end of its branch. Only the
            // imprecision of the join could say otherwise, so settled candidates stay.
            self.take(site.point, footprint, may_fail, candidates, ReuseCandidate::is_open);
        }
        grants
    }
}
