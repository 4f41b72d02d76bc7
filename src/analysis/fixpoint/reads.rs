//! Solves what each procedure may read of its inputs.

use ctgc_hlds::selector::Selectors;

use super::Component;
use crate::analysis::in_use::{InUse, Live};
use crate::analysis::need::Need;
use crate::analysis::subject::Subject;
use crate::analysis::summary::PartlyRead;

pub(in crate::analysis) fn solve_reads(
    component: &mut Component<'_, '_, '_>,
    subjects: &[Subject<'_>],
) -> Vec<InUse> {
    let bottom = |member: usize| {
        // A memo table, or foreign code that may run instead, reads everything.
        let Subject { proc, code, inputs, .. } = &subjects[member];
        let read = inputs.iter().filter(|_| proc.memoised || code.foreign.is_some());
        (read.map(|&input| (input, Need::All)).collect::<Live>(), None)
    };
    for (member, subject) in subjects.iter().enumerate() {
        component.summary(subject.proc.name).partly_read =
            publish(subject, &bottom(member).0, &component.domain.selectors);
    }
    let (solved, cost) = component.solve(bottom, |component, member, (reads, in_use), limit| {
        let subject = &subjects[member];
        let in_use = in_use.insert(InUse::new(subject, component.callees, component.domain));
        component.domain.limit = limit;
        let mut grew = false;
        for (&input, need) in in_use.before(subject.code.goal.point) {
            let grown = reads
                .get(&input)
                .map_or_else(|| Some(need.clone()), |old| old.grown_by(need, component.domain));
            grew |= grown.map(|need| reads.insert(input, need)).is_some();
        }
        if grew {
            component.summary(subject.proc.name).partly_read =
                publish(subject, reads, &component.domain.selectors);
        }
        grew
    });
    component.tally.reads += cost;
    solved.into_iter().map(|(_, in_use)| in_use.expect("every member is visited")).collect()
}

fn publish(subject: &Subject<'_>, reads: &Live, selectors: &Selectors<'_>) -> Vec<PartlyRead> {
    let inputs = subject.code.head.iter().zip(0..).filter(|(var, _)| subject.inputs.contains(var));
    let partly = inputs.filter_map(|(var, arg)| {
        let mut cells: Vec<_> = match reads.get(var) {
            Some(Need::All) => return None,
            Some(Need::Cells(cells)) => cells.iter().map(|&cell| selectors.steps(cell)).collect(),
            None => Vec::new(),
        };
        cells.sort();
        Some(PartlyRead { arg, cells })
    });
    partly.collect()
}
