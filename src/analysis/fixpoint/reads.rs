//! Solves what each procedure may read of its inputs.

use ctgc_hlds::{ArgNode, TypeKind};

use super::{Component, Round};
use crate::analysis::instantiation::SummaryPart;
use crate::analysis::liveness::local_use::LocalUse;
use crate::analysis::liveness::need::{Need, NeededVars};
use crate::analysis::log;
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::reuse::ProcFacts;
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
        let grew = absorb(component, info, local_use, reads, round);
        if grew {
            publish(component, info, reads);
        }
        log::local_use(info, local_use, grew, component.domain);
        grew
    });
    component.tally.reads += cost;
    solved.into_iter().map(|(_, local_use)| local_use.expect("every member is visited")).collect()
}

/// Solves what the members that pass a record on read of it themselves, once sharing is solved.
pub(in crate::analysis) fn solve_own_reads(
    component: &mut Component<'_, '_, '_>,
    facts: &[ProcFacts<'_>],
) {
    let wanted: Vec<_> = facts.iter().map(|it| passes_a_record_on(component, &it.info)).collect();
    if !wanted.contains(&true) {
        return;
    }
    let publish = |component: &mut Component<'_, '_, '_>, member: usize, reads: &NeededVars| {
        let info = &facts[member].info;
        let own = partly_read(component, info, reads);
        component.summary(info.proc.name, SummaryPart::Reads).own_reads = own;
    };
    let members = || (0..facts.len()).filter(|&member| wanted[member]);
    members().for_each(|member| publish(component, member, &NeededVars::default()));
    let (_, cost) = component.solve(
        |_| NeededVars::default(),
        |component, member, reads, round| {
            let info = &facts[member].info;
            if !wanted[member] {
                return false;
            }
            let local_use = LocalUse::with_exit(
                info,
                &NeededVars::default(),
                component.callees,
                component.domain,
            );
            let grew = absorb(component, info, &local_use, reads, round);
            if grew {
                publish(component, member, reads);
            }
            grew
        },
    );
    component.tally.reads += cost;
    for member in members() {
        let summary = component.summary(facts[member].info.proc.name, SummaryPart::Reads);
        summary.own_reads.retain(|own| !summary.partly_read.contains(own));
    }
}

/// Whether an output may hold a part of an input whose type has one constructor. A memo table, or
/// foreign code that may run instead, reads everything.
fn passes_a_record_on(component: &mut Component<'_, '_, '_>, info: &ProcInfo<'_>) -> bool {
    let types = component.domain.selectors.types().table();
    let is_record_input = |node: &ArgNode| {
        let var = info.code.head[node.arg as usize];
        let ty = info.variable(var).ty;
        let is_record = types.definition(ty).is_some_and(|it| it.constructors().len() == 1);
        info.is_input(var) && (is_record || matches!(ty.kind(), TypeKind::Tuple(_)))
    };
    let mut pairs = component.callees.get(info.proc.name).pairs.iter();
    !info.proc.memoised
        && info.code.foreign.is_none()
        && pairs.any(|(a, b)| is_record_input(a) || is_record_input(b))
}

/// Adds the use at the start of the body to `reads`, and says whether that was anything new.
fn absorb(
    component: &mut Component<'_, '_, '_>,
    info: &ProcInfo<'_>,
    local_use: &LocalUse,
    reads: &mut NeededVars,
    round: Round,
) -> bool {
    component.domain.limit = round.limit;
    let everything = round.gives_up.then(|| NeededVars::whole(info.inputs.iter().copied()));
    let needs = everything.as_ref().unwrap_or(local_use.before(info.code.goal.point)).iter();
    needs.fold(false, |grew, (input, need)| reads.add(input, need, component.domain) | grew)
}

fn publish(component: &mut Component<'_, '_, '_>, info: &ProcInfo<'_>, reads: &NeededVars) {
    let partly = partly_read(component, info, reads);
    component.summary(info.proc.name, SummaryPart::Reads).partly_read = partly;
}

fn partly_read(
    component: &mut Component<'_, '_, '_>,
    info: &ProcInfo<'_>,
    reads: &NeededVars,
) -> Vec<PartlyRead> {
    let partly = info.inputs.iter().filter_map(|&input| {
        let cells = match reads.get(input) {
            Some(Need::All) => return None,
            Some(Need::Cells(cells)) => component.domain.paths_of(cells).to_vec(),
            None => Vec::new(),
        };
        Some(PartlyRead { arg: info.arg(input), cells })
    });
    partly.collect()
}
