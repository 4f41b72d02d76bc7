//! Solves what each procedure may read of its inputs.

use super::Component;
use crate::analysis::instantiation::SummaryPart;
use crate::analysis::liveness::local_use::LocalUse;
use crate::analysis::liveness::need::{Need, NeededVars};
use crate::analysis::log;
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::summary::PartlyRead;

pub(in crate::analysis) fn solve_reads(
    component: &mut Component<'_, '_, '_>,
    infos: &[ProcInfo<'_>],
) -> Vec<LocalUse> {
    let bottom = |member: usize| {
        // A memo table, or foreign code that may run instead, reads everything.
        let ProcInfo { proc, code, inputs, .. } = &infos[member];
        let read = inputs.iter().filter(|_| proc.memoised || code.foreign.is_some());
        (NeededVars::whole(read.copied()), None)
    };
    for (member, info) in infos.iter().enumerate() {
        publish(component, info, &bottom(member).0);
    }
    let (solved, cost) = component.solve(bottom, |component, member, (reads, local_use), round| {
        let info = &infos[member];
        let _span = log::enter(info);
        let local_use = local_use.insert(LocalUse::new(info, component.callees, component.domain));
        component.domain.limit = round.limit;
        let everything = round.gives_up.then(|| NeededVars::whole(info.inputs.iter().copied()));
        let needs = everything.as_ref().unwrap_or(local_use.before(info.code.goal.point)).iter();
        let grew = needs
            .fold(false, |grew, (input, need)| reads.add(input, need, component.domain) | grew);
        if grew {
            publish(component, info, reads);
        }
        log::local_use(info, local_use, grew, component.domain);
        grew
    });
    component.tally.reads += cost;
    solved.into_iter().map(|(_, local_use)| local_use.expect("every member is visited")).collect()
}

fn publish(component: &mut Component<'_, '_, '_>, info: &ProcInfo<'_>, reads: &NeededVars) {
    let partly = info.inputs.iter().filter_map(|&input| {
        let cells = match reads.get(input) {
            Some(Need::All) => return None,
            Some(Need::Cells(cells)) => component.domain.paths_of(cells).to_vec(),
            None => Vec::new(),
        };
        Some(PartlyRead { arg: info.arg(input), cells })
    });
    component.summary(info.proc.name, SummaryPart::Reads).partly_read = partly.collect();
}
