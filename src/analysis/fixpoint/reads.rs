//! Solves what each procedure may read of its inputs.

use super::Component;
use crate::analysis::instantiation::Part;
use crate::analysis::liveness::local_use::InUse;
use crate::analysis::liveness::need::{Live, Need};
use crate::analysis::proc_info::Subject;
use crate::analysis::summary::PartlyRead;

pub(in crate::analysis) fn solve_reads(
    component: &mut Component<'_, '_, '_>,
    subjects: &[Subject<'_>],
) -> Vec<InUse> {
    let bottom = |member: usize| {
        // A memo table, or foreign code that may run instead, reads everything.
        let Subject { proc, code, inputs, .. } = &subjects[member];
        let read = inputs.iter().filter(|_| proc.memoised || code.foreign.is_some());
        (Live::whole(read.copied()), None)
    };
    for (member, subject) in subjects.iter().enumerate() {
        publish(component, subject, &bottom(member).0);
    }
    let (solved, cost) = component.solve(bottom, |component, member, (reads, in_use), round| {
        let subject = &subjects[member];
        let in_use = in_use.insert(InUse::new(subject, component.callees, component.domain));
        component.domain.limit = round.limit;
        let everything = round.gives_up.then(|| Live::whole(subject.inputs.iter().copied()));
        let needs = everything.as_ref().unwrap_or(in_use.before(subject.code.goal.point)).iter();
        let grew = needs
            .fold(false, |grew, (input, need)| reads.add(input, need, component.domain) | grew);
        if grew {
            publish(component, subject, reads);
        }
        grew
    });
    component.tally.reads += cost;
    solved.into_iter().map(|(_, in_use)| in_use.expect("every member is visited")).collect()
}

fn publish(component: &mut Component<'_, '_, '_>, subject: &Subject<'_>, reads: &Live) {
    let partly = subject.inputs.iter().filter_map(|&input| {
        let cells = match reads.get(input) {
            Some(Need::All) => return None,
            Some(Need::Cells(cells)) => component.domain.paths_of(cells).to_vec(),
            None => Vec::new(),
        };
        Some(PartlyRead { arg: subject.arg(input), cells })
    });
    component.summary(subject.proc.name, Part::Reads).partly_read = partly.collect();
}
