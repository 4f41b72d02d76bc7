//! Whether a call meets a condition of its callee.
//!
//! The condition's cells (Palias) must be dead after the call, and no pair of the caller's may link
//! those cells to what the callee still uses or has taken (Plive). The callee's own analysis has
//! proved the cells dead inside the callee, so a node that is in both Palias and Plive matters only
//! if the caller pairs the node with itself. The caller's own precondition is the callee's
//! condition, carried one step further through the caller's pairs.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use ctgc_hlds::{Point, VarId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Reason;
use super::conditions::Precondition;
use super::dead::{Footprint, LivenessAt};
use crate::analysis::domain::nodes::Terms;
use crate::analysis::domain::{Cell, Domain, Nodes, Term};
use crate::analysis::instantiation::{CallCondition, CallConditions};
use crate::analysis::proc_info::ProcInfo;

/// Remembers which conditions the calls of one procedure meet. Cells are assigned again in each
/// round of the fixpoint and for the plain version, but a verdict changes only when its condition
/// does.
#[derive(Default)]
pub(super) struct VerdictCache(RefCell<FxHashMap<Point, Rc<CallVerdicts>>>);

pub(super) struct CallVerdicts {
    conditions: Rc<CallConditions>,
    /// The verdict on each of the callee's conditions, computed on first use.
    each: Vec<OnceCell<Result<Met, Reason>>>,
    /// The terms of the caller's inputs that the caller still needs after the call: for a callee that
    /// may fail after an overwrite, and for a callee that does not.
    in_use: [OnceCell<Terms>; 2],
}

pub(super) struct Met {
    /// What the callee may overwrite.
    pub footprint: Rc<Footprint>,
    precondition: OnceCell<Precondition>,
}

impl VerdictCache {
    pub fn of(&self, call: Point, conditions: &Rc<CallConditions>) -> Rc<CallVerdicts> {
        let mut calls = self.0.borrow_mut();
        let known = calls.entry(call).or_insert_with(|| {
            let each = conditions.each.iter().map(|_| OnceCell::new()).collect();
            Rc::new(CallVerdicts {
                conditions: conditions.clone(),
                each,
                in_use: Default::default(),
            })
        });
        if !Rc::ptr_eq(&known.conditions, conditions) {
            let known = Rc::get_mut(known).expect("verdicts are held for one call at a time");
            known.each.resize_with(conditions.each.len(), OnceCell::new);
            let pairs = known.conditions.each.iter().zip(&conditions.each);
            for (verdict, _) in known.each.iter_mut().zip(pairs).filter(|(_, (a, b))| a != b) {
                verdict.take();
            }
            known.conditions = conditions.clone();
        }
        known.clone()
    }
}

impl CallVerdicts {
    pub fn check(
        &self,
        number: usize,
        liveness: &LivenessAt<'_>,
        args: &[VarId],
        domain: &mut Domain<'_>,
    ) -> Result<&Met, Reason> {
        let verdict = self.each[number].get_or_init(|| {
            let condition = &self.conditions.each[number];
            let footprint =
                Rc::new(check(&at_overwrite(liveness, condition), args, condition, domain)?);
            Ok(Met { footprint, precondition: OnceCell::new() })
        });
        verdict.as_ref().map_err(|&reason| reason)
    }

    /// What the call asks of the caller's own callers in order to meet the condition with this
    /// number. The cells that earlier goals have taken are not included.
    pub fn precondition<'m>(
        &self,
        (number, met): (usize, &'m Met),
        liveness: &LivenessAt<'_>,
        args: &[VarId],
        domain: &mut Domain<'_>,
    ) -> &'m Precondition {
        met.precondition.get_or_init(|| {
            let info = liveness.info();
            let condition = &self.conditions.each[number];
            if met.footprint.inputs.is_empty() {
                return Precondition::default();
            }
            let liveness = &at_overwrite(liveness, condition);
            let in_use = &self.in_use[usize::from(condition.intact_on_failure)];
            let in_use = in_use.get_or_init(|| liveness.inputs_in_use(domain)).clone();
            let mut precondition = Precondition::new(&met.footprint.inputs, in_use, domain);
            let is_input = |var| info.is_input(var);
            for terms in info.at_call(args, &condition.in_use) {
                liveness.add_parts(terms, is_input, &mut precondition.in_use, domain);
            }
            for cells in info.at_call(args, &condition.taken) {
                precondition.taken.extend(liveness.aliases(cells, is_input, domain), domain);
            }
            precondition
        })
    }
}

/// The liveness during a call at the time when the callee overwrites the condition's cells.
pub(super) fn at_overwrite<'a>(
    during: &LivenessAt<'a>,
    condition: &CallCondition,
) -> LivenessAt<'a> {
    if condition.intact_on_failure { during.past_last_failure() } else { *during }
}

/// If the call meets the condition, gives the cells that the callee may then overwrite.
pub(in crate::analysis) fn check(
    liveness: &LivenessAt<'_>,
    args: &[VarId],
    condition: &CallCondition,
    domain: &mut Domain<'_>,
) -> Result<Footprint, Reason> {
    let info: &ProcInfo<'_> = liveness.info();
    let mut footprint = Footprint::default();
    let mut in_args = SmallVec::<[Nodes; 8]>::new();
    for cells in info.at_call(args, &condition.cells) {
        let aliases = liveness.aliases(cells, |_| true, domain);
        liveness
            .blocker_among(&aliases, domain)
            .map_or(Ok(()), |found| Err(Reason::Live(found)))?;
        liveness.add_footprint(&aliases, &mut footprint, domain);
        in_args.extend(aliases[1..].iter().copied().filter(|alias| args.contains(&alias.var)));
    }
    let is_rival = |alias: &Nodes| {
        let own = |nodes: &Nodes| nodes.var == alias.var;
        let mut in_use = info.at_call(args, &condition.in_use).filter(own);
        let mut taken = info.at_call(args, &condition.taken).filter(own);
        in_use.any(|terms| domain.may_hold::<Term>(terms.set, alias.set))
            || taken.any(|cells| domain.may_hold::<Cell>(cells.set, alias.set))
    };
    in_args
        .into_iter()
        .find(is_rival)
        .map_or(Ok(footprint), |linked| Err(Reason::Linked(linked.var)))
}
