//! Compiles unifications, pragmas, and the test at the head of a switch.

use ctgc_hlds::{Case, Functor, GoalKind, Placement, TypeDef, TypeKind, VarId};

use super::assembler::Assembler;
use super::body::BodyCompiler;
use super::needs;
use crate::code::{CellSource, Event, Instr, Operand};
use crate::generic::compare_scalars;
use crate::ids::Pc;
use crate::ops::{Relation, Test};
use crate::value::Value;

/// How the terms of a functor are stored.
enum Layout {
    Literal(Value),
    /// Stored as the term's one field.
    Wrapper,
    /// Stored as this position among the constructors, with a cell if there are fields.
    Constructor(u32),
    /// The type's definition is not available.
    Unknown,
}

impl BodyCompiler<'_, '_, '_> {
    fn is_wrapper(&self, var: VarId) -> bool {
        self.compiler.definitions.table.definition(self.ty(var)).is_some_and(TypeDef::is_wrapper)
    }

    fn layout(&mut self, var: VarId, functor: Functor) -> Layout {
        match functor {
            Functor::Int(value) => Layout::Literal(Value::Int(value)),
            Functor::Uint(value) => Layout::Literal(Value::Uint(value)),
            Functor::Float(value) => Layout::Literal(Value::Float(value.value())),
            Functor::Char(value) => Layout::Literal(Value::Int(u32::from(value).into())),
            Functor::String(text) => Layout::Literal(self.compiler.heap.allocate_string(&*text)),
            Functor::Tuple(_) => Layout::Constructor(0),
            _ if self.is_wrapper(var) => Layout::Wrapper,
            _ => match self.compiler.definitions.table.constructor(self.ty(var), functor) {
                Some((ordinal, _)) => Layout::Constructor(ordinal as u32),
                None => Layout::Unknown,
            },
        }
    }

    fn unknown_functor(&mut self, var: VarId, functor: Functor) {
        let message = format!("the type `{}` has no known constructor {functor}", self.ty(var));
        self.asm().unsupported(message);
    }

    /// The destination and the source of a goal that only copies a value.
    pub fn copy(&self, goal: &GoalKind) -> Option<(VarId, VarId)> {
        match goal {
            GoalKind::Assign { to, from } => Some((*to, *from)),
            GoalKind::Cast { to, from } if self.callee.local.is_empty() => Some((*to, *from)),
            GoalKind::Construct { var, args, .. } if self.is_wrapper(*var) => {
                Some((*var, *args.first()?))
            }
            GoalKind::Deconstruct { var, args, .. } if self.is_wrapper(*var) => {
                Some((*args.first()?, *var))
            }
            _ => None,
        }
    }

    pub fn atomic(&mut self, goal: &GoalKind, fail: Pc) {
        if let Some((to, from)) = self.copy(goal) {
            return self.assign(to, self.read(from));
        }
        match goal {
            GoalKind::Cast { to, from } => {
                for (var, ty) in needs::cast_types(self.code, *to, *from) {
                    if let Some(to) = self.local_type(var) {
                        let from = self.read_type(ty);
                        self.emit(Instr::Move { to, from });
                    }
                }
                self.assign(*to, self.read(*from));
            }
            GoalKind::Test { left, right } => {
                let ty = self.ty(*left);
                let left = self.read(*left);
                let right = self.read(*right);
                if self.compiler.definitions.is_structural(ty) {
                    self.emit(Instr::Test { test: Test::Equal, left, right, fail });
                } else {
                    let inputs = [self.read_type(ty), left, right];
                    self.emit(self.compiler.walk_call(Relation::Equality, inputs, &[], fail));
                }
            }
            GoalKind::Construct { var, functor, args, placement } => {
                self.construct(*var, *functor, args, *placement);
            }
            GoalKind::Deconstruct { var, functor, args } => {
                self.deconstruct(*var, *functor, args, fail);
            }
            GoalKind::Closure { var, proc, captured } => self.closure(goal, *var, *proc, captured),
            GoalKind::OpenClosure { var, proc, captured } => {
                self.open_closure(*var, *proc, captured, fail);
            }
            GoalKind::Reuse { cell, token } => {
                // The cell behind a wrapper belongs to its field, so the token is empty.
                let cell =
                    if self.is_wrapper(*cell) { Assembler::nothing() } else { self.read(*cell) };
                self.bound_tokens.push(*token);
                let token = self.token(*token);
                self.emit(Instr::Reuse { token, cell });
            }
            GoalKind::Free { cell } if self.is_wrapper(*cell) => {}
            GoalKind::Free { cell } => self.emit(Instr::Free(self.read(*cell))),
            _ => self.asm().unsupported("the machine does not know this kind of goal"),
        }
    }

    fn construct(&mut self, var: VarId, functor: Functor, args: &[VarId], placement: Placement) {
        let value = match self.layout(var, functor) {
            Layout::Literal(value) => value,
            Layout::Constructor(ordinal) if args.is_empty() => Value::Int(ordinal.into()),
            Layout::Constructor(ordinal) => {
                match (u16::try_from(ordinal), u16::try_from(args.len())) {
                    (Ok(ordinal), Ok(_)) => {
                        return self.build_cell(var, functor, ordinal, args, placement);
                    }
                    _ => {
                        let message =
                            "a cell has at most 65535 fields and 65536 possible constructors";
                        return self.asm().unsupported(message);
                    }
                }
            }
            Layout::Wrapper | Layout::Unknown => return self.unknown_functor(var, functor),
        };
        let constant = self.asm().constant(value);
        self.assign(var, constant);
    }

    fn build_cell(
        &mut self,
        var: VarId,
        functor: Functor,
        ordinal: u16,
        args: &[VarId],
        placement: Placement,
    ) {
        let fields = self.read_all(args);
        let packed = needs::packed_types(self.code, self.compiler.definitions, var, functor, args);
        let source = match placement {
            Placement::Static | Placement::Elided => CellSource::Static,
            Placement::Reuse(token) if self.bound_tokens.contains(&token) => {
                CellSource::Token(self.token(token))
            }
            _ => CellSource::Fresh,
        };
        let asm = &mut self.compiler.asm;
        if placement == Placement::Static
            && packed.iter().all(|ty| ty.is_ground())
            && let Some(values) =
                fields.iter().map(|&field| asm.constant_value(field)).collect::<Option<Vec<_>>>()
        {
            let heap = &mut *self.compiler.heap;
            let mut term = heap.allocate_static(asm.here(), ordinal, values.into_iter());
            if !packed.is_empty() {
                term = heap.pack(term, packed.into());
            }
            let constant = asm.constant(term);
            return self.assign(var, constant);
        }
        let to = self.write(var);
        self.emit(match placement {
            Placement::Existing(old) if packed.is_empty() => {
                Instr::Existing { to, old: self.read(old), ordinal, fields }
            }
            _ => Instr::Construct { to, ordinal, source, fields },
        });
        if !matches!(source, CellSource::Static) {
            self.note(Event::Construction, to.into(), args.len());
        }
        if !packed.is_empty() {
            let types = packed.into_iter().map(|ty| self.read_type(ty)).collect();
            self.emit(Instr::Pack { term: to, types });
        }
    }

    fn deconstruct(&mut self, var: VarId, functor: Functor, args: &[VarId], fail: Pc) {
        let value = self.read(var);
        match self.layout(var, functor) {
            Layout::Literal(literal) => {
                let right = self.asm().constant(literal);
                self.emit(Instr::Test { test: Test::Equal, left: value, right, fail });
            }
            Layout::Constructor(ordinal) => {
                let wanted: Vec<_> =
                    (0..).zip(args).filter(|&(_, &arg)| self.is_read(arg)).collect();
                let fields = wanted.into_iter().map(|(at, &arg)| (at, self.write(arg))).collect();
                self.emit(Instr::Deconstruct { value, ordinal, fields, fail });
                self.note(Event::Deconstruction, value, args.len());
                self.unpack(var, value, functor, args);
            }
            Layout::Wrapper | Layout::Unknown => self.unknown_functor(var, functor),
        }
    }

    fn unpack(&mut self, var: VarId, term: Operand, functor: Functor, args: &[VarId]) {
        let packed = needs::packed_types(self.code, self.compiler.definitions, var, functor, args);
        for (position, ty) in (0..).zip(packed) {
            if let TypeKind::Var(var) = ty.kind()
                && let Some(to) = self.local_type(*var)
            {
                self.emit(Instr::Unpack { to, term, position });
            }
        }
    }

    /// Emits the jump to the right one of `cases`, and gives their labels.
    pub fn switch(&mut self, var: VarId, cases: &[Case], fail: Pc) -> Vec<Pc> {
        let labels: Vec<_> = cases.iter().map(|_| self.asm().label()).collect();
        let definition = self.compiler.definitions.table.definition(self.ty(var));
        let mut arms = vec![fail; definition.map_or(1, |def| def.constructors().len())];
        let mut literals = Vec::new();
        for (case, &label) in cases.iter().zip(&labels) {
            for &functor in &case.functors {
                match self.layout(var, functor) {
                    Layout::Literal(Value::Float(value)) if value.is_nan() => {}
                    Layout::Literal(value) => literals.push((value, label)),
                    Layout::Wrapper => self.emit(Instr::Jump(label)),
                    Layout::Constructor(ordinal) if (ordinal as usize) < arms.len() => {
                        arms[ordinal as usize] = label;
                    }
                    _ => self.unknown_functor(var, functor),
                }
            }
        }
        let value = self.read(var);
        let heap = &*self.compiler.heap;
        literals.sort_by(|&(a, _), &(b, _)| {
            compare_scalars(heap, a, b).unwrap_or(std::cmp::Ordering::Equal)
        });
        let instr = match self.ty(var).kind() {
            _ if cases.is_empty() => Instr::Jump(fail),
            TypeKind::Primitive(_) => Instr::Select { value, arms: literals.into(), fail },
            _ => Instr::Switch { value, arms: arms.into() },
        };
        self.emit(instr);
        labels
    }
}
