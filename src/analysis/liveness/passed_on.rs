//! The need for a term that a goal only passes on, when just a part of the goal's result is needed.
//!
//! A pointer to a cell that is not needed may be copied, but is never followed. So a record can go
//! through a construction or a setter while the old value of one of its fields is dead.

use ctgc_hlds::{Step, VarId};

use super::need::{Need, NeededVars};
use crate::analysis::domain::{Cell, Domain, SelectorSetId};
use crate::analysis::instantiation::{ArgNodes, CallEffect};
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::sharing::unification::node;

/// The need for `arg`, which becomes the `field` of a term of which the `cells` are needed.
pub(super) fn to_field(
    info: &ProcInfo<'_>,
    (built, cells): (VarId, SelectorSetId),
    field: Step,
    arg: VarId,
    domain: &mut Domain<'_>,
) -> Option<Need> {
    let field = node(info, built, &[field], domain).selector;
    let links = domain.link(field, info.root_selector(arg, domain));
    let cells = domain.image::<Cell>(links, cells);
    need_of(info, arg, cells, domain)
}

/// The need for one input of a call: the cells that the callee reads itself, those that escape, and
/// those that may be the needed cells of an output.
pub(super) fn to_outputs(
    info: &ProcInfo<'_>,
    (input, mut cells): ArgNodes,
    effect: &CallEffect,
    args: &[VarId],
    after: &NeededVars,
    domain: &mut Domain<'_>,
) -> Option<Need> {
    let mut terms = SelectorSetId::EMPTY;
    for &(_, escaped) in effect.escapes.iter().filter(|(arg, _)| *arg == input) {
        terms = domain.union(terms, escaped);
    }
    for &(output, _, links) in effect.pairs.iter().filter(|(_, arg, _)| *arg == input) {
        match after.get(args[output as usize]) {
            None => {}
            Some(Need::All) => {
                let reversed = domain.reversed(links);
                let held = domain.own_ends(reversed);
                terms = domain.union(terms, held);
            }
            Some(Need::Cells(needed)) => {
                let held = domain.image::<Cell>(links, needed);
                cells = domain.union(cells, held);
            }
        }
    }
    for term in domain.members(terms).to_vec() {
        let below = domain.under(term, None);
        cells = domain.union(cells, below);
    }
    need_of(info, args[input as usize], cells, domain)
}

fn need_of(
    info: &ProcInfo<'_>,
    var: VarId,
    cells: SelectorSetId,
    domain: &mut Domain<'_>,
) -> Option<Need> {
    let everything = domain.under(info.root_selector(var, domain), None);
    match domain.members(cells).contains(&domain.members(everything)[0]) {
        true => Some(Need::All),
        false => Need::of_cells(cells, domain),
    }
}
