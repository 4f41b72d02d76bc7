//! Indirect reuse: which of the callee's conditions a call meets, and which cells the call then
//! takes.

use ctgc_hlds::{Point, ProcName, VarId};
use smallvec::SmallVec;

use super::assign::Assigner;
use super::candidates::{Candidates, ReuseCandidate};
use super::dead::LivenessAt;
use super::{ConditionSet, Grant, Indirect, Miss, Reason};

impl Assigner<'_, '_, '_> {
    pub(super) fn call(
        &mut self,
        call: Point,
        callee: ProcName,
        args: &[VarId],
        candidates: &mut Candidates,
    ) {
        let Some(instantiation) = self.facts.info.instantiation(call) else { return };
        let conditions = instantiation.conditions(self.callees, self.domain);
        let liveness = LivenessAt::during(self.facts, call).filter(|_| !conditions.each.is_empty());
        let Some(liveness) = liveness else { return };
        let verdicts = self.facts.verdicts.of(call, &conditions);
        let mut met = SmallVec::<[_; 16]>::new();
        for (number, condition) in conditions.each.iter().enumerate() {
            let var = args[condition.arg as usize];
            let verdict = match (self.policy.refused)(call, callee, number) {
                Some(reason) => Err(reason),
                None => verdicts.check(number, &liveness, args, self.domain),
            };
            let reason = match verdict {
                Ok(found)
                    if found.footprint.inputs.is_empty() || self.policy.conditions.is_some() =>
                {
                    met.push((number, var, found));
                    continue;
                }
                Ok(_) => Reason::CallersCell,
                Err(reason) => reason,
            };
            self.decisions.missed.push(Miss { site: call, var, reason, condition: Some(number) });
        }

        // The call takes cells only for conditions that some version of the callee can have.
        if !conditions.versions.is_empty() {
            let wanted: ConditionSet = met.iter().map(|&(number, ..)| number).collect();
            let nearest = wanted.nearest(conditions.versions.iter());
            met.retain(|&mut (number, ..)| {
                nearest.is_some_and(|(_, version)| version.contains(number))
            });
        } else if self.policy.options.max_versions <= 2 && met.len() < conditions.each.len() {
            met.clear();
        }
        let mut grants = Vec::with_capacity(met.len());
        let mut asked = ConditionSet::default();
        for &(number, arg, found) in &met {
            let needs = self.policy.conditions.as_mut().map(|own| {
                own.add(
                    verdicts.precondition((number, found), &liveness, args, self.domain),
                    self.domain,
                )
            });
            let needs = needs.unwrap_or_default();
            asked.extend(&needs);
            grants.push(Grant { condition: number, arg, needs });
        }
        if let Some(own) = &mut self.policy.conditions {
            own.record_taken_before(&asked, &candidates.taken, self.domain);
        }
        for (_, _, found) in met {
            // The arguments could not reach a settled cell at the end of its branch. Only the
            // imprecision of the join could say otherwise, so settled candidates stay.
            self.take(call, found.footprint.clone(), candidates, ReuseCandidate::is_open);
        }
        if !grants.is_empty() {
            self.decisions.indirect.push(Indirect { call, callee, grants });
        }
    }
}
