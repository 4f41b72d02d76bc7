//! Equality and order that follow the types, and so heed user-defined equality and comparison.
//!
//! Only the machine can call a type's own predicate. The walk therefore stops at such a type, and
//! leaves the pairs that it has yet to visit on the heap, for a later walk to go on from.

use std::cmp::Ordering;

use ctgc_hlds::{Type, TypeDef};

use crate::catalog::Catalog;
use crate::generic::{by_structure, compare_tops};
use crate::heap::Heap;
use crate::ops::Relation;
use crate::runtime::Runtime;
use crate::trap::{Result, unsupported};
use crate::types;
use crate::value::Value;

/// How a [`Walk`] ends.
pub enum WalkResult {
    Done(Ordering),
    /// A type has its own equality but no order, which is a `software_error` with this message.
    Throw(String),
    /// The walk has met a type's own predicate for `relation`. If the closure finds its two
    /// arguments equal, a new walk goes on from `rest`.
    Ask {
        relation: Relation,
        closure: Value,
        left: Value,
        right: Value,
        rest: Value,
    },
}

/// A walk that follows the types, to find those with their own equality or comparison.
pub struct Walk {
    relation: Relation,
    pending: Vec<(Type, Value, Value)>,
    /// The pairs to visit after `pending`: a chain of blocks, which the collector can see.
    rest: Value,
}

impl Walk {
    pub fn new(relation: Relation, first: Option<(Type, Value, Value)>, rest: Value) -> Self {
        Self { relation, pending: first.into_iter().collect(), rest }
    }

    fn next(&mut self, heap: &Heap) -> Option<(Type, Value, Value)> {
        self.pending.pop().or_else(|| {
            let Value::Array(index) = self.rest else { return None };
            let &[Value::Type(ty), left, right, rest] = heap.block(index) else { return None };
            self.rest = rest;
            Some((ty, left, right))
        })
    }

    pub fn run(mut self, runtime: &mut Runtime<'_>, catalog: &Catalog<'_>) -> Result<WalkResult> {
        let Runtime { heap, definitions, .. } = runtime;
        while let Some((ty, left, right)) = self.next(heap) {
            let order = match definitions.table.definition(ty) {
                Some(definition) if definition.has_own_comparison() => {
                    return self.ask(heap, catalog, definition, (ty, left, right));
                }
                definition => {
                    let is_wrapper = definition.is_some_and(TypeDef::is_wrapper);
                    self.descend(heap, definitions, is_wrapper, (ty, left, right))?
                }
            };
            if order.is_ne() {
                return Ok(WalkResult::Done(order));
            }
        }
        Ok(WalkResult::Done(Ordering::Equal))
    }

    /// Compares the tops of a pair, and queues the pairs of their arguments to be visited next.
    fn descend(
        &mut self,
        heap: &Heap,
        definitions: &mut types::Definitions,
        is_wrapper: bool,
        (ty, left, right): (Type, Value, Value),
    ) -> Result<Ordering> {
        if definitions.is_structural(ty) {
            return by_structure(heap, self.relation, left, right);
        }
        if is_wrapper {
            self.pending.push((definitions.field_types(ty, 0, &[])[0], left, right));
            return Ok(Ordering::Equal);
        }
        let (order, lefts, rights) = compare_tops(heap, self.relation, left, right)?;
        let pairs = lefts.iter().zip(rights);
        match (left, ty.args()) {
            (Value::Cell { ordinal, .. }, _) => {
                let fields = definitions.field_types(ty, ordinal.into(), heap.packed_types(left));
                let pairs = fields.iter().zip(pairs).rev();
                self.pending.extend(pairs.map(|(&ty, (&left, &right))| (ty, left, right)));
            }
            (Value::Array(_), &[element]) => {
                self.pending.extend(pairs.rev().map(|(&left, &right)| (element, left, right)));
            }
            _ => return by_structure(heap, self.relation, left, right),
        }
        Ok(order)
    }

    fn ask(
        self,
        heap: &mut Heap,
        catalog: &Catalog<'_>,
        definition: &TypeDef,
        (ty, left, right): (Type, Value, Value),
    ) -> Result<WalkResult> {
        let (relation, name) = match (self.relation, definition.equality, definition.comparison) {
            (Relation::Equality, Some(equality), _) => (Relation::Equality, equality),
            (_, _, Some(comparison)) => (Relation::Order, comparison),
            _ => {
                let (module, name, _) = types::constructor_name(ty);
                let message = format!("call to compare/3 for non-canonical type `{module}.{name}'");
                return Ok(WalkResult::Throw(message));
            }
        };
        let Some(proc) = catalog.plain(name) else {
            return unsupported(format!("the program has no code for {name}"));
        };
        let substitution =
            types::matching(catalog[proc].param_types().next_back().map(|last| (last, ty)));
        let types = catalog[proc].type_arguments(&substitution);
        let index = heap.allocate_block(types.into_iter().map(Value::Type));
        let rest = self.pending.into_iter().fold(self.rest, |rest, (ty, left, right)| {
            Value::Array(heap.allocate_block([Value::Type(ty), left, right, rest].into_iter()))
        });
        Ok(WalkResult::Ask { relation, closure: Value::Closure { proc, index }, left, right, rest })
    }
}
