//! Whether a construction in a token may be moved before the call that precedes it.
//!
//! The pragmas hold for the goals in their given order, in which the call is over before the cell is
//! overwritten. A caller may pass a second way to that cell in another argument, as in
//! `zip(Tail, List)`, and the callee may then still read it. So the cell is overwritten first only if
//! the HLDS itself shows that no input of the call leads to the cell.

use ctgc_hlds::execution::shape::Shape;
use ctgc_hlds::{Condition, GoalKind, Placement, TokenId, Type, TypeKind, VarId};

use super::Body;
use super::calls::Call;
use super::cells::Opened;
use super::variables::Value;

impl Body<'_, '_> {
    pub(super) fn may_build_first(&self, call: &Call<'_>, goals: &[&Shape<'_>]) -> bool {
        // A caller may need the cells again after a failure.
        let must_stay_intact = call.determinism.can_fail()
            && self.callee.proc.conditions.iter().any(|it| it.intact_on_failure);
        goals.iter().all(|shape| match &shape.goal.kind {
            GoalKind::Construct { placement: Placement::Reuse(token), args, .. } => {
                let is_received = call.tokens.is_some_and(|it| it.received.contains(&Some(*token)));
                let is_apart =
                    |opened| call.inputs.iter().all(|&input| self.is_apart(input, opened, args));
                match self.known.cell_of(*token) {
                    Some(opened) => !must_stay_intact && is_apart(opened),
                    None => !is_received && !self.is_bound_by_pragma(*token),
                }
            }
            _ => true,
        })
    }

    /// Any other token has crossed a call, so only its holder can reach its cell.
    fn is_bound_by_pragma(&self, token: TokenId) -> bool {
        let mut goals = self.code.goal.walk();
        self.known.is_bound(token)
            && goals.any(|it| matches!(it.kind, GoalKind::Reuse { token: own, .. } if own == token))
    }

    /// Whether `input` cannot lead to the cell, in which a term with these `fields` is to be built.
    pub(super) fn is_apart(&self, input: VarId, cell: &Opened, fields: &[VarId]) -> bool {
        let value = self.value(input);
        // A term has no cycles. And what goes into the new term is in use when the cell is overwritten.
        matches!(value, Value::Constant(_))
            || self.wholes(&value).skip(1).any(|whole| *whole == cell.term)
            || self.values(fields).contains(&value)
            || self.is_promised_apart(&value, &cell.term)
            || !self.may_hold(self.specialised(self.ty(input)), cell)
    }

    /// A term, and the terms that it was taken from.
    fn wholes<'v>(&'v self, term: &'v Value) -> impl Iterator<Item = &'v Value> {
        std::iter::successors(Some(term), |part| self.known.parent(part).map(|it| &it.term))
    }

    /// Whether the two terms are parts of different parameters, and the version's conditions forbid
    /// callers to link the cells of the second parameter to anything in the first.
    fn is_promised_apart(&self, input: &Value, dead: &Value) -> bool {
        let parameter = |term| {
            let whole = self.wholes(term).last()?;
            (0..)
                .zip(&self.code.head)
                .find(|&(_, &var)| self.value(var) == *whole)
                .map(|(arg, _)| arg)
        };
        let (Some::<u32>(input), Some(dead)) = (parameter(input), parameter(dead)) else {
            return false;
        };
        let is_on_dead = |it: &&Condition| it.cells.iter().any(|node| node.arg == dead);
        let mut conditions = self.callee.proc.conditions.iter().filter(is_on_dead).peekable();
        input != dead
            && conditions.peek().is_some()
            && conditions
                .all(|it| it.in_use.iter().any(|node| node.arg == input && node.path.is_empty()))
    }

    fn may_hold(&self, ty: Type, cell: &Opened) -> bool {
        let generator = &*self.generator;
        let has_class = |part| {
            generator
                .layouts
                .all_of(part)
                .iter()
                .filter_map(|it| it.cell())
                .any(|it| it.class == cell.cell.class)
        };
        generator.has_part(ty, |part| match part.kind() {
            TypeKind::Primitive(_) => false,
            TypeKind::Tuple(_) => has_class(part),
            _ if generator
                .types
                .table
                .definition(part)
                .is_some_and(|it| it.body == ctgc_hlds::TypeBody::Atomic) =>
            {
                false
            }
            _ => generator.visible_definition(part).is_none() || has_class(part),
        })
    }
}
