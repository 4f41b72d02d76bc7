//! The sharing part of a procedure's summary, which grows until the procedure's component is
//! solved.

use super::pairs::Pairs;
use super::walk::Trace;
use crate::analysis::domain::nodes::{Cells, Terms};
use crate::analysis::domain::{Domain, Nodes};
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::summary::{Summary, publish};

/// The aliases, escapes and backward use that a call leaves, over the callee's head variables.
#[derive(Default)]
pub(in crate::analysis) struct Effect {
    pairs: Pairs,
    escapes: Terms,
    thrown: Terms,
    updated: Cells,
    backward_use: Terms,
    /// Whether all arguments escape, which covers whatever else the call does.
    is_worst: bool,
}

impl Effect {
    /// Adds what one analysis of the body found, and says whether that was anything new.
    pub fn absorb(&mut self, info: &ProcInfo<'_>, trace: &Trace, domain: &mut Domain<'_>) -> bool {
        let mut grew = self.escapes.extend(trace.escaped_inputs.iter().copied(), domain)
            | self.thrown.extend(trace.thrown_inputs.iter().copied(), domain)
            | self.updated.extend(trace.updated_inputs.iter(), domain);
        let Some(exit) = &trace.exit else { return grew };
        let of_head = |nodes: &Nodes| info.is_head(nodes.var);
        for &edge in info.outputs().flat_map(|output| exit.pairs.of(output)) {
            grew |= info.is_head(edge.other) && self.pairs.add(edge, domain);
        }
        let mut needed: Vec<_> = exit.retry_use.iter().collect();
        exit.retry_use.iter().for_each(|terms| needed.extend(exit.pairs.same_terms(terms, domain)));
        grew | self.escapes.extend(exit.escaped.iter().filter(of_head), domain)
            | self.backward_use.extend(needed.into_iter().filter(of_head), domain)
    }

    /// Makes this the effect of unknown code that updates the same arrays, and says whether that was anything new.
    pub fn give_up(&mut self, trace: &Trace, domain: &mut Domain<'_>) -> bool {
        !std::mem::replace(&mut self.is_worst, true)
            | self.updated.extend(trace.updated_inputs.iter(), domain)
    }

    /// Writes the effect into `summary`.
    pub fn publish(&self, summary: &mut Summary, info: &ProcInfo<'_>, domain: &mut Domain<'_>) {
        let arg = |var| info.arg(var);
        summary.updated = publish(self.updated.iter(), arg, domain);
        if self.is_worst {
            summary.thrown = Vec::new();
            summary.escapes = Summary::worst(&summary.signature, domain.selectors.types()).escapes;
            summary.pairs = Vec::new();
            summary.backward_use = Vec::new();
            return;
        }
        let not_escaped =
            |it: Nodes| Nodes::new(it.var, domain.outside(it.set, self.escapes.of(it.var)));
        let thrown: Vec<_> = self.thrown.iter().map(not_escaped).collect();
        summary.thrown = publish(thrown.into_iter(), arg, domain);
        summary.pairs = self.pairs.publish(arg, domain);
        summary.escapes = publish(self.escapes.iter(), arg, domain);
        summary.backward_use = publish(self.backward_use.iter(), arg, domain);
    }
}
