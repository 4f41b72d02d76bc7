//! Whether a call meets a condition of its callee.
//!
//! The condition's cells must be dead after the call, and no pair of the caller's may link them to
//! what the callee still uses or has taken. That they are dead inside the callee is proved there,
//! so a node that is both among the cells and in use matters only if it is paired with itself. The
//! caller's own demand is the callee's, one step further through its pairs.

use ctgc_hlds::Condition;
use ctgc_hlds::selector::Selectors;

use super::Reason;
use super::conditions::Demand;
use super::dead::{Footprint, Moment};
use crate::analysis::domain::Node;
use crate::analysis::subject::Subject;
use crate::analysis::summary::CallSite;

/// Gives what the callee may then overwrite.
pub(in crate::analysis) fn check(
    moment: &Moment<'_>,
    site: &CallSite<'_>,
    condition: &Condition,
    selectors: &mut Selectors<'_>,
) -> Result<Footprint, Reason> {
    let mut footprint = Footprint::default();
    let mut in_args = Vec::new();
    // The first reason found is reported, so the order must be the summary's.
    for cell in site.nodes(&condition.cells, selectors) {
        let aliases = moment.aliases(cell, selectors);
        moment
            .blocker_among(&aliases, selectors)
            .map_or(Ok(()), |found| Err(Reason::Live(found)))?;
        moment.add_footprint(&aliases, &mut footprint, selectors);
        in_args.extend(aliases[1..].iter().filter(|alias| site.is_arg(alias.var)));
    }
    if !in_args.is_empty() {
        in_args.sort_unstable();
        in_args.dedup();
        let (in_use, taken) =
            (site.nodes(&condition.in_use, selectors), site.nodes(&condition.taken, selectors));
        let is_rival = |alias: &&Node| {
            let own = |node: &&Node| node.var == alias.var;
            in_use.iter().filter(own).any(|term| selectors.reaches(term.selector, alias.selector))
                || taken
                    .iter()
                    .filter(own)
                    .any(|cell| selectors.overlap(cell.selector, alias.selector))
        };
        in_args.iter().find(is_rival).map_or(Ok(()), |linked| Err(Reason::Linked(linked.var)))?;
    }
    Ok(footprint)
}

/// What a condition that is met asks of the caller's own caller, apart from earlier takings.
pub(super) fn demand(
    subject: &Subject<'_>,
    moment: &Moment<'_>,
    site: &CallSite<'_>,
    condition: &Condition,
    footprint: &Footprint,
    selectors: &mut Selectors<'_>,
) -> Demand {
    let mut demand = moment.demand(&footprint.inputs, selectors);
    if !demand.cells.is_empty() {
        let is_input = |node: &Node| subject.is_input(node.var);
        for term in site.nodes(&condition.in_use, selectors) {
            demand.in_use.extend(moment.parts(term, selectors).into_iter().filter(is_input));
        }
        for cell in site.nodes(&condition.taken, selectors) {
            demand.taken.extend(moment.aliases(cell, selectors).into_iter().filter(is_input));
        }
    }
    demand
}
