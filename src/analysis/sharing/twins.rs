//! The pairs that a lookup makes for the [twins](crate::analysis::body::slots) of its containers.
//!
//! Every new pair leads to the outermost container. The alternating closure then pairs the value with
//! a twin only through a pair of that container with itself.

use ctgc_hlds::{Goal, GoalKind, Step, VarId};

use super::pairs::Edge;
use super::state::{Interest, NewPairs, State};
use super::unification::node;
use crate::analysis::domain::{Between, Domain, Links};
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::summary::Callees;

/// Forgets the twins that `lookup` binds, and adds their pairs to `new`, which has the call's own.
pub(super) fn rebind(
    info: &ProcInfo<'_>,
    lookup: &Goal,
    callees: &Callees<'_>,
    state: &mut State,
    new: &mut NewPairs,
    domain: &mut Domain<'_>,
) {
    let twins = info.bound_twins(lookup.point);
    let GoalKind::Call { proc, args, .. } = info.kind(lookup) else {
        unreachable!("a lookup is a call")
    };
    let getter = callees.get(*proc).accessor.as_ref().expect("a lookup has an accessor");
    let given = args[getter.container as usize];
    let outermost = &twins[0];
    // The links from a part to the whole that has the part at the end of `path`.
    let part_of = |part: VarId, whole: VarId, path: &[Step], domain: &mut Domain<'_>| -> Links {
        let place = node(info, whole, path, domain).selector;
        domain.link(info.root_selector(part, domain), place)
    };
    for edge in
        new.with_old.iter_mut().filter(|edge| edge.other == given && given != outermost.container)
    {
        let upwards = part_of(given, outermost.container, &outermost.path, domain);
        edge.links = domain.compose(edge.links, upwards, Between::Two);
        edge.other = outermost.container;
    }
    for (at, own) in twins.iter().enumerate() {
        state.forget(own.twin, Interest::None, domain);
        let below = |outer: &[Step]| outer[..outer.len() - own.path.len()].to_vec();
        let links = part_of(own.twin, outermost.container, &below(&outermost.path), domain);
        new.with_old.push(Edge { var: own.twin, other: outermost.container, links });
        for outer in &twins[..at] {
            let links = part_of(own.twin, outer.twin, &below(&outer.path), domain);
            new.with_fresh.push(Edge { var: own.twin, other: outer.twin, links });
        }
    }
}
