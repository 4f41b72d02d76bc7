//! The choice at a call: which of the callee's conditions it meets, and what that takes.

use ctgc_hlds::{Point, ProcName, VarId};

use super::choice::Chooser;
use super::dead::Moment;
use super::offers::{Offer, Offers};
use super::{ConditionSet, Grant, Indirect, Miss, Reason, calls};
use crate::analysis::summary::CallSite;

impl Chooser<'_, '_, '_> {
    pub(super) fn call(
        &mut self,
        call: Point,
        callee: ProcName,
        args: &[VarId],
        offers: &mut Offers,
    ) {
        let (summary, subject) = (self.callees.get(callee), &self.facts.subject);
        let moment = Moment::during(self.facts, call).filter(|_| !summary.conditions.is_empty());
        let Some(moment) = moment else { return };
        let site = CallSite::new(subject, &summary.signature, args);
        let mut met = Vec::new();
        for (number, condition) in summary.conditions.iter().enumerate() {
            let var = args[condition.cells[0].arg as usize];
            let verdict = match (self.policy.refused)(call, callee, number) {
                Some(reason) => Err(reason),
                None => calls::check(&moment, &site, condition, &mut self.domain.selectors),
            };
            let reason = match verdict {
                Ok(footprint)
                    if footprint.inputs.is_empty() || self.policy.conditions.is_some() =>
                {
                    met.push((number, var, footprint));
                    continue;
                }
                Ok(_) => Reason::CallersCell,
                Err(reason) => reason,
            };
            self.choices.missed.push(Miss { site: call, var, reason, condition: Some(number) });
        }

        // Nothing is taken for a version that cannot exist.
        let wanted: ConditionSet = met.iter().map(|found| found.0).collect();
        if !summary.versions.is_empty() {
            let nearest = wanted.nearest(summary.versions.iter());
            met.retain(|found| nearest.is_some_and(|(_, version)| version.contains(found.0)));
        } else if self.policy.options.max_versions <= 2 && met.len() < summary.conditions.len() {
            met.clear();
        }
        let mut grants = Vec::new();
        for &(number, arg, ref footprint) in &met {
            let (condition, selectors) = (&summary.conditions[number], &mut self.domain.selectors);
            let demand = calls::demand(subject, &moment, &site, condition, footprint, selectors);
            grants.push(Grant { condition: number, arg, needs: self.ask(demand, offers) });
        }
        for (_, _, footprint) in met {
            // A settled cell was out of the arguments' reach; only merged pairs could say otherwise.
            self.take(call, footprint, offers, Offer::is_open);
        }
        if !grants.is_empty() {
            self.choices.indirect.push(Indirect { call, callee, grants });
        }
    }
}
