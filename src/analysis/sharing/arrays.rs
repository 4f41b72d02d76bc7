//! Arrays that a call updates in place.
//!
//! The summary of `array.set` pairs the item with the new array alone, though every alias of the old
//! array holds the item too, and Mercury does not check that the old array is unique. So:
//!
//! * If the old array is still in use, has escaped, or can be reached twice from the arguments, all the
//!   call's arguments escape, and the call meets no condition.
//! * If the old array may be part of an input, the procedure's summary lists that part as updated, and
//!   its callers make the same test. Every reuse in the procedure of a cell that the array could hold
//!   then [needs a condition](crate::analysis::reuse::LivenessAt), which those callers can refuse.

use ctgc_hlds::{Point, VarId};

use super::State;
use crate::analysis::body::failure::MayFail;
use crate::analysis::domain::nodes::Cells;
use crate::analysis::domain::{Cell, Domain, Nodes};
use crate::analysis::instantiation::ArgNodes;
use crate::analysis::liveness::local_use::LocalUse;
use crate::analysis::proc_info::ProcInfo;

/// A call that updates arrays, with the state before it.
pub(super) struct Update<'a> {
    pub info: &'a ProcInfo<'a>,
    pub local_use: &'a LocalUse,
    pub state: &'a State,
    pub point: Point,
    pub args: &'a [VarId],
}

impl Update<'_> {
    /// Whether nothing but the call can reach the `updated` arrays any more. Adds the input nodes
    /// that they may be to `inputs`.
    pub fn is_unique(
        &self,
        updated: &[ArgNodes],
        inputs: &mut Cells,
        domain: &mut Domain<'_>,
    ) -> bool {
        let mut is_unique = !self.local_use.opens_choice(self.point);
        for arrays in self.info.at_call(self.args, updated) {
            let mut names = vec![arrays];
            for edge in self.state.pairs.of(arrays.var) {
                let alias = Nodes::new(edge.other, domain.image::<Cell>(edge.links, arrays.set));
                if !alias.set.is_empty() {
                    is_unique &= !self.args.contains(&alias.var);
                    names.push(alias);
                }
            }
            for name in names {
                is_unique &= !self.is_in_use(name, domain);
                if self.info.is_input(name.var) {
                    inputs.add(name, domain);
                }
            }
        }
        is_unique
    }

    fn is_in_use(&self, arrays: Nodes, domain: &mut Domain<'_>) -> bool {
        let elsewhere = self.local_use.elsewhere(self.point, MayFail::ALL).map(|(_, live)| live);
        let mut needs = elsewhere.chain([self.local_use.after(self.point)]);
        needs.any(|live| live.get(arrays.var).is_some_and(|need| need.may_read(arrays.set, domain)))
            || self.state.retry_use.may_hold(arrays, domain)
            || self.state.escaped.may_hold(arrays, domain)
    }
}
