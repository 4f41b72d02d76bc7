//! Solves the aliases, escapes and backward use that each procedure leaves.

use super::Component;
use crate::analysis::analyser::assumed;
use crate::analysis::instantiation::Part;
use crate::analysis::liveness::local_use::InUse;
use crate::analysis::proc_info::Subject;
use crate::analysis::reuse::Facts;
use crate::analysis::sharing::{Effect, State, trace};

pub(in crate::analysis) fn solve_sharing<'s>(
    component: &mut Component<'_, '_, '_>,
    subjects: Vec<Subject<'s>>,
    in_use: Vec<InUse>,
) -> Vec<Facts<'s>> {
    let bottom = |_| (Effect::default(), None);
    let (solved, cost) = component.solve(bottom, |component, member, (effect, states), round| {
        let subject = &subjects[member];
        let Component { callees, domain, .. } = component;
        let states =
            states.insert(trace(subject, &in_use[member], callees, State::default(), domain));
        domain.limit = round.limit;
        let grew = match round.gives_up {
            true => effect.give_up(),
            false => effect.absorb(subject, states, domain),
        };
        if grew && let Some(summary) = callees.group.get_mut(&subject.proc.name) {
            domain.instances.withdraw(subject.proc.name, Part::Effect);
            effect.publish(summary, subject, domain);
            summary.absorb(assumed(subject.proc, domain.selectors.types()));
        }
        grew
    });
    component.tally.sharing += cost;
    let traces = solved.into_iter().map(|(_, trace)| trace.expect("every member is visited"));
    let parts = subjects.into_iter().zip(in_use).zip(traces);
    parts.map(|((subject, in_use), trace)| Facts::new(subject, in_use, trace)).collect()
}
