//! Solves the aliases, escapes and backward use that each procedure leaves.

use super::Component;
use crate::analysis::analyser::assumed;
use crate::analysis::global::GlobalPart;
use crate::analysis::instantiation::SummaryPart;
use crate::analysis::liveness::local_use::LocalUse;
use crate::analysis::log;
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::reuse::ProcFacts;
use crate::analysis::sharing::{Effect, trace};

pub(in crate::analysis) fn solve_sharing<'s>(
    component: &mut Component<'_, '_, '_>,
    infos: Vec<ProcInfo<'s>>,
    local_use: Vec<LocalUse>,
) -> Vec<ProcFacts<'s>> {
    let bottom = |_| (Effect::default(), None);
    let (solved, cost) = component.solve(bottom, |component, member, (effect, states), round| {
        let info = &infos[member];
        let _span = log::enter(info);
        let Component { callees, domain, .. } = component;
        let entry = GlobalPart::GoalIndependent.entry_state(info, callees, domain);
        let states = states.insert(trace(info, &local_use[member], callees, entry, domain));
        domain.limit = round.limit;
        let grew = match round.gives_up {
            true => effect.give_up(states, domain),
            false => effect.absorb(info, states, domain),
        };
        if grew && let Some(summary) = callees.group.get_mut(&info.proc.name) {
            domain.instantiations.invalidate(info.proc.name, SummaryPart::Effect);
            effect.publish(summary, info, domain);
            summary.absorb(assumed(info.proc, domain.selectors.types()));
        }
        log::sharing(info, states, callees, grew, domain);
        grew
    });
    component.tally.sharing += cost;
    let traces = solved.into_iter().map(|(_, trace)| trace.expect("every member is visited"));
    let parts = infos.into_iter().zip(local_use).zip(traces);
    parts.map(|((info, local_use), trace)| ProcFacts::new(info, local_use, trace)).collect()
}
