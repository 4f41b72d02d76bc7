//! Solves the aliases, escapes and backward use that each procedure leaves.

use super::Component;
use crate::analysis::analyser::assumed;
use crate::analysis::instantiation::SummaryPart;
use crate::analysis::liveness::local_use::LocalUse;
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::reuse::ProcFacts;
use crate::analysis::sharing::{Effect, State, trace};

pub(in crate::analysis) fn solve_sharing<'s>(
    component: &mut Component<'_, '_, '_>,
    infos: Vec<ProcInfo<'s>>,
    in_use: Vec<LocalUse>,
) -> Vec<ProcFacts<'s>> {
    let bottom = |_| (Effect::default(), None);
    let (solved, cost) = component.solve(bottom, |component, member, (effect, states), round| {
        let info = &infos[member];
        let Component { callees, domain, .. } = component;
        let states = states.insert(trace(info, &in_use[member], callees, State::default(), domain));
        domain.limit = round.limit;
        let grew = match round.gives_up {
            true => effect.give_up(),
            false => effect.absorb(info, states, domain),
        };
        if grew && let Some(summary) = callees.group.get_mut(&info.proc.name) {
            domain.instantiations.invalidate(info.proc.name, SummaryPart::Effect);
            effect.publish(summary, info, domain);
            summary.absorb(assumed(info.proc, domain.selectors.types()));
        }
        grew
    });
    component.tally.sharing += cost;
    let traces = solved.into_iter().map(|(_, trace)| trace.expect("every member is visited"));
    let parts = infos.into_iter().zip(in_use).zip(traces);
    parts.map(|((info, in_use), trace)| ProcFacts::new(info, in_use, trace)).collect()
}
