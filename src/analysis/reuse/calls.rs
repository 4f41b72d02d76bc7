//! Whether a call may go to its callee's reuse version.
//!
//! For each condition, the cells must be dead after the call, and no pair of the caller's may link
//! them to what the callee still uses or has taken. That they are dead inside the callee is proved
//! there, so a node that is both among the cells and in use matters only if it is paired with
//! itself. The caller's own condition is the callee's, one step further through its pairs.

use ctgc_hlds::VarId;

use super::Reason;
use super::conditions::Demand;
use super::dead::{Footprint, Moment};
use crate::analysis::domain::{Domain, Node};
use crate::analysis::nodes::{Cells, Terms};
use crate::analysis::subject::Subject;
use crate::analysis::summary::{CallSite, Summary};

/// A call that meets its callee's conditions.
pub(super) struct Granted {
    pub footprint: Footprint,
    /// Leaves out what the caller has taken before.
    pub demands: Vec<Demand>,
}

/// On refusal, gives the argument at fault and the reason.
pub(super) fn check(
    subject: &Subject<'_>,
    moment: &Moment<'_>,
    callee: &Summary,
    args: &[VarId],
    domain: &mut Domain<'_>,
) -> Result<Granted, (VarId, Reason)> {
    let site = CallSite::new(subject, &callee.signature, args);
    let mut checked = Vec::new();
    for condition in &callee.conditions {
        let cells = site.nodes(&condition.cells, &mut domain.selectors);
        for &cell in &cells {
            if let Some(blocker) = moment.blocker(cell, &mut domain.selectors) {
                return Err((cell.var, Reason::Live(blocker)));
            }
        }
        if cells.is_empty() {
            continue;
        }
        let in_use =
            Terms::from_nodes(site.nodes(&condition.in_use, &mut domain.selectors), domain);
        let taken = Cells::from_nodes(site.nodes(&condition.taken, &mut domain.selectors), domain);
        let selectors = &mut domain.selectors;
        for &cell in &cells {
            let aliases = moment.aliases(cell, selectors);
            let mut others = aliases[1..].iter();
            if let Some(linked) = others.find(|&&other| {
                in_use.may_hold(other, selectors) || taken.may_hold(other, selectors)
            }) {
                return Err((cell.var, Reason::Linked(linked.var)));
            }
        }
        checked.push((cells, in_use, taken));
    }

    let selectors = &mut domain.selectors;
    let is_input = |node: &Node| subject.is_input(node.var);
    let mut granted = Granted { footprint: Footprint::default(), demands: Vec::new() };
    for (cells, in_use, taken) in checked {
        let Footprint { tops, inputs } = moment.footprint(&cells, selectors);
        granted.footprint.tops.extend(tops);
        granted.footprint.inputs.extend(&inputs);
        if !inputs.is_empty() {
            let mut demand = moment.demand(&inputs, selectors);
            for &term in in_use.nodes() {
                demand.in_use.extend(moment.parts(term, selectors).into_iter().filter(is_input));
            }
            for &cell in taken.nodes() {
                demand.taken.extend(moment.aliases(cell, selectors).into_iter().filter(is_input));
            }
            granted.demands.push(demand);
        }
    }
    Ok(granted)
}
