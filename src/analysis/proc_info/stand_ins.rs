//! Variables that exist in the analysis only, and that some goals read in place of a variable of the
//! code. A stand-in is a constant where the variable is [known to be one](crate::analysis::body::functors),
//! or a [twin](crate::analysis::body::slots) of a container.

use ctgc_hlds::{Goal, GoalKind, Point, Step, VarId};
use rustc_hash::FxHashMap;

use super::{Binding, ProcInfo, VarFacts};
use crate::analysis::body::slots;
use crate::analysis::domain::Domain;
use crate::analysis::summary::Summary;

/// Whether the slot that is looked up is told from the other slots of its container.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::analysis) enum Slots {
    Apart,
    Merged,
}

/// A twin that a lookup binds.
pub(in crate::analysis) struct BoundTwin {
    pub twin: VarId,
    pub container: VarId,
    /// The fields that lead from `container` to the container that the lookup is given.
    pub path: Vec<Step>,
}

#[derive(Default)]
pub(super) struct StandIns {
    /// The variable that each stand-in stands for.
    originals: Vec<VarId>,
    /// The goals that read a stand-in, as the passes see them.
    kinds: FxHashMap<Point, GoalKind>,
    /// The twins that are first bound before each goal, each with its container.
    births: FxHashMap<Point, Vec<(VarId, VarId)>>,
    /// The twins that each lookup binds, with the outermost container first.
    lookups: FxHashMap<Point, Vec<BoundTwin>>,
}

impl StandIns {
    pub fn is_bound_at(&self, point: Point) -> bool {
        !self.births.is_empty()
            && (self.births.contains_key(&point) || self.lookups.contains_key(&point))
    }
}

impl ProcInfo<'_> {
    /// The goal as the passes see it.
    #[inline]
    pub fn kind<'g>(&'g self, goal: &'g Goal) -> &'g GoalKind {
        self.stand_ins.kinds.get(&goal.point).unwrap_or(&goal.kind)
    }

    /// The variable of the code that `var` is, or stands for.
    #[inline]
    pub fn original(&self, var: VarId) -> VarId {
        var.index().checked_sub(self.code.vars.len()).map_or(var, |at| self.stand_ins.originals[at])
    }

    pub fn has_stand_ins(&self) -> bool {
        !self.stand_ins.originals.is_empty()
    }

    /// The twins that become copies of their containers before the goal at `point`.
    #[inline]
    pub fn births(&self, point: Point) -> &[(VarId, VarId)] {
        self.stand_ins.births.get(&point).map_or(&[], |twins| twins)
    }

    /// The twins that the call at `point` binds anew, with the outermost container first.
    #[inline]
    pub fn bound_twins(&self, point: Point) -> &[BoundTwin] {
        self.stand_ins.lookups.get(&point).map_or(&[], |twins| twins)
    }

    /// `callees` is indexed by program point, and has the callee's summary for each call.
    pub(super) fn add_stand_ins(
        &mut self,
        slots: Slots,
        callees: &[Option<&Summary>],
        domain: &mut Domain<'_>,
    ) {
        let twins = match slots {
            Slots::Apart => {
                slots::twins(self.code, &self.goals, &self.flows, callees, domain.selectors.types())
            }
            Slots::Merged => Vec::new(),
        };
        for slots::Twin { container, users, birth, lookups } in twins {
            if !self.is_tracked(container) {
                continue;
            }
            let twin = self.add_stand_in(container, Binding::Other);
            users.into_iter().for_each(|user| self.replace_read(user, container, twin));
            self.stand_ins.births.entry(birth).or_default().push((twin, container));
            for (lookup, path) in lookups {
                let bound = self.stand_ins.lookups.entry(lookup).or_default();
                let outer = bound.partition_point(|other| other.path.len() > path.len());
                bound.insert(outer, BoundTwin { twin, container, path });
            }
        }
        let mut constants = FxHashMap::default();
        for (point, var) in std::mem::take(&mut self.functors.constant_uses) {
            let constant =
                *constants.entry(var).or_insert_with(|| self.add_stand_in(var, Binding::Static));
            self.replace_read(point, var, constant);
        }
    }

    fn add_stand_in(&mut self, original: VarId, binding: Binding) -> VarId {
        self.stand_ins.originals.push(original);
        self.vars.push(VarFacts { binding, head: None, ..self.vars[original.index()] });
        VarId(self.vars.len() as u32 - 1)
    }

    fn replace_read(&mut self, point: Point, old: VarId, new: VarId) {
        self.flows.replace_read(point, old, new);
        let own = &self.goals[point.index()].kind;
        let operands = match self.stand_ins.kinds.entry(point).or_insert_with(|| own.clone()) {
            GoalKind::Assign { from: var, .. } | GoalKind::Deconstruct { var, .. } => {
                std::slice::from_mut(var)
            }
            GoalKind::Construct { args, .. } | GoalKind::Call { args, .. } => args,
            other => unreachable!("no stand-in is made for {other:?}"),
        };
        operands.iter_mut().filter(|var| **var == old).for_each(|var| *var = new);
    }
}
