//! Where a procedure's variables, tokens and types are.

use ctgc_hlds::execution::needs::Need;
use ctgc_hlds::execution::{flow, types};
use ctgc_hlds::{Code, Mode, TokenId, Type, TypeKind, TypeVar, VarId};

use super::Body;
use crate::spelling::{elements, identifier};
use crate::symbols::{Constant, Item, Relation};

/// A C variable that holds a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Var(VarId),
    Type(TypeVar),
    Token(TokenId),
    /// Where the caller wants the token that is given at this position.
    Destination(usize),
    /// The procedure's continuation.
    Next,
    Temporary(&'static str, u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Slot(Slot),
    Constant(Constant),
}

impl Value {
    pub const ZERO: Self = Self::Constant(Constant::Int(0));
}

#[derive(Clone, Default)]
pub struct Variable {
    /// A variable that only one goal binds, to a constant or to another variable, has no slot of its
    /// own.
    alias: Option<Value>,
    bindings: u32,
    pub is_read: bool,
}

/// Counts the goals that bind each variable, and finds the variables that are read.
pub fn survey(
    code: &Code,
    outputs: &[VarId],
    catalog: &ctgc_hlds::execution::catalog::Catalog<'_>,
) -> Vec<Variable> {
    let mut variables = vec![Variable::default(); code.vars.len()];
    outputs.iter().for_each(|var| variables[var.index()].is_read = true);
    for goal in code.goal.walk() {
        flow::each_var(goal, catalog, |var, mode| {
            let variable = &mut variables[var.index()];
            variable.bindings += u32::from(mode == Mode::Out);
            variable.is_read |= mode == Mode::In;
        });
    }
    variables
}

impl Body<'_, '_> {
    pub(super) fn slot_name(&self, slot: Slot) -> String {
        match slot {
            Slot::Var(var) => match self.code.var(var).name {
                Some(name) => format!("v{}_{}", var.0, identifier(name.trim_start_matches('!'))),
                None => format!("v{}", var.0),
            },
            Slot::Type(var) => format!("type{}", var.0),
            Slot::Token(token) => format!("token{}", token.0),
            Slot::Destination(position) => format!("destination{position}"),
            Slot::Next => "next".to_owned(),
            Slot::Temporary(purpose, number) => format!("{purpose}{number}"),
        }
    }

    pub(super) fn slot(&mut self, slot: Slot) -> String {
        self.out.slots.insert(slot);
        let name = self.slot_name(slot);
        if self.shared.contains(&slot) { format!("frame->{name}") } else { name }
    }

    pub(super) fn text(&mut self, value: &Value) -> String {
        match value {
            Value::Slot(slot) => self.slot(*slot),
            Value::Constant(constant) => self.generator.constant(constant),
        }
    }

    pub(super) fn texts(&mut self, values: &[Value]) -> Vec<String> {
        values.iter().map(|value| self.text(value)).collect()
    }

    pub(super) fn value(&self, var: VarId) -> Value {
        self.variables[var.index()].alias.clone().unwrap_or(Value::Slot(Slot::Var(var)))
    }

    pub(super) fn values(&self, vars: &[VarId]) -> Vec<Value> {
        vars.iter().map(|&var| self.value(var)).collect()
    }

    pub(super) fn read(&mut self, var: VarId) -> String {
        self.text(&self.value(var))
    }

    pub(super) fn set(&mut self, slot: Slot, expression: &str) {
        let place = self.slot(slot);
        self.emit(format_args!("{place} = {expression};"));
    }

    /// The slot for a goal to bind a variable in. A goal that is copied into several branches may
    /// have given the variable an alias in another branch.
    pub(super) fn bind(&mut self, var: VarId) -> Slot {
        self.variables[var.index()].alias = None;
        Slot::Var(var)
    }

    pub(super) fn assign(&mut self, var: VarId, value: Value) {
        if self.variables[var.index()].bindings == 1 {
            self.variables[var.index()].alias = Some(value);
        } else {
            let text = self.text(&value);
            self.set(Slot::Var(var), &text);
        }
    }

    pub(super) fn temporary(&mut self, purpose: &'static str, expression: &str) -> Slot {
        let slot = Slot::Temporary(purpose, self.number());
        self.set(slot, expression);
        slot
    }

    /// A variable's type as the procedure declares it.
    pub(super) fn ty(&self, var: VarId) -> Type {
        self.code.var(var).ty
    }

    /// Whether the type of this variable is in a slot.
    pub(super) fn has_slot(&self, var: TypeVar) -> bool {
        let mut passed = self.callee.passed.iter().zip(&self.function.scalars);
        self.callee.local.contains(&var)
            || passed.any(|(&own, scalar)| own == var && scalar.is_none())
    }

    /// The type with the scalar types that this copy of the procedure is made for.
    pub(super) fn specialised(&self, ty: Type) -> Type {
        ty.replace_vars(&|var| {
            self.function.scalars[self.callee.passed.iter().position(|&it| it == var)?]
        })
    }

    /// Where the descriptor for a [specialised](Self::specialised) type is, once the code that this
    /// emits has run.
    pub(super) fn type_value(&mut self, ty: Type) -> Value {
        match *ty.kind() {
            TypeKind::Var(var) if self.has_slot(var) => Value::Slot(Slot::Type(var)),
            _ if ty.has_var(&|var| self.has_slot(var)) => {
                let arguments: Vec<_> = ty.args().iter().map(|&arg| self.type_value(arg)).collect();
                let definition = self.generator.definition_address(ty);
                let words = elements(self.texts(&arguments));
                let call =
                    format!("ct_make_type({definition}, {}, (Word[]){words})", arguments.len());
                Value::Slot(self.temporary("made", &call))
            }
            _ => Value::Constant(match ty.replace_vars(&|_| Some(types::unknown())) {
                closed if closed == types::unknown() => Constant::UnknownType,
                closed => Constant::Address(self.generator.intern(Item::Type(closed))),
            }),
        }
    }

    /// Like [`Self::type_value`], for code that will use the type as `need` says.
    pub(super) fn passed_type(&mut self, ty: Type, need: Need) -> Value {
        for (asked, relation) in
            [(Need::EQUALITY, Relation::Equality), (Need::ORDER, Relation::Order)]
        {
            if need.includes(asked) && ty.is_ground() {
                self.generator.passed_relations.insert((relation, ty));
            }
        }
        self.type_value(ty)
    }
}
