//! Keeps a token from holding garbage alive during a call.
//!
//! The collector sees the old fields of a token's cell until the construction overwrites them. So the
//! fields that are to change are set to zero before a call, which may run long. That is a part of the
//! construction done early, and so it needs the proof in `early.rs`.

use ctgc_hlds::execution::flow;
use ctgc_hlds::execution::shape::Shape;
use ctgc_hlds::{GoalKind, Mode, Placement, Primitive, TokenId, VarId};

use super::Body;
use super::variables::{Slot, Value};

/// How far after a call its constructions are looked for.
const MOST_GOALS: usize = 32;

/// Stands for the contents of a cleared field, and equals no value of the program.
const CLEARED: Value = Value::Slot(Slot::Temporary("cleared", 0));

impl Body<'_, '_> {
    /// `goals` are about to run in this order. Does nothing unless the first is a call.
    pub(super) fn clear_before<'a, 's: 'a>(&mut self, goals: impl Iterator<Item = &'a Shape<'s>>) {
        let mut goals = goals.take(MOST_GOALS).peekable();
        if !goals.peek().is_some_and(|first| self.may_run_long(first)) {
            return;
        }
        // The variables that are bound now and read on the way, and those that are bound on the way.
        let (mut read, mut bound) = (Vec::new(), Vec::new());
        // After a failure the cell may be needed again.
        for shape in
            goals.take_while(|it| it.children.is_empty() && !it.can_fail && !it.leaves_choice)
        {
            if let GoalKind::Construct { placement: Placement::Reuse(token), args, .. } =
                &shape.goal.kind
            {
                self.clear(*token, args, &read);
            }
            flow::each_var(shape.goal, self.generator.catalog, |var, mode| match mode {
                Mode::Out => bound.push(var),
                _ if bound.contains(&var) => {}
                _ => read.push(var),
            });
        }
    }

    fn may_run_long(&self, shape: &Shape<'_>) -> bool {
        let catalog = self.generator.catalog;
        match shape.goal.kind {
            GoalKind::Call { proc, version, .. } => {
                catalog.find(proc, version).is_some_and(|id| catalog[id].primitive.is_none())
            }
            GoalKind::CallClosure { .. } => true,
            _ => false,
        }
    }

    /// Clears the token's cell for a term with these fields, unless a variable in `read` may lead to it.
    fn clear(&mut self, token: TokenId, args: &[VarId], read: &[VarId]) {
        let Some(mut old) = self.known.cell_of(token).cloned() else { return };
        if !read.iter().all(|&var| self.is_apart(var, &old, args)) {
            return;
        }
        let kept = self.values(args);
        let offset = old.cell.offset() as usize;
        for (index, field) in old.fields.iter_mut().enumerate() {
            let Value::Slot(Slot::Var(var)) = *field else { continue };
            let scalar = self.generator.scalar(self.specialised(self.ty(var)));
            if !kept.contains(field) && matches!(scalar, None | Some(Primitive::String)) {
                *field = CLEARED;
                let slot = self.slot(Slot::Token(token));
                self.emit(format_args!("ct_clear({slot}, {});", offset + index));
            }
        }
        self.known.note_token(token, old);
    }
}
