//! Compiles calls and closures. A procedure without HLDS code is expanded where it is called.

use ctgc_hlds::execution::primitives::Builtin;
use ctgc_hlds::{Body, GoalKind, Mode, ProcName, Substitution, Type, VarId};

use super::assembler::Assembler;
use super::body::BodyCompiler;
use super::control::Context;
use super::shape::Shape;
use super::{Compiler, needs};
use crate::code::{Call, Instr, Operand, Slot, Target};
use crate::ids::{Pc, ProcId};
use crate::ops::Relation;
use crate::primitives::{self, Primitive};
use crate::types::is_io;
use crate::value::Value;

/// The operands of a call.
pub struct Arguments {
    /// The run-time types that the callee takes.
    pub types: Vec<Operand>,
    pub inputs: Vec<Operand>,
    /// The outputs, then the types that the callee returns.
    pub outputs: Vec<Slot>,
    pub fail: Pc,
}

/// Whether the caller has anything left to do after a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Inner,
    Last,
}

impl BodyCompiler<'_, '_, '_> {
    fn type_arguments(&mut self, id: ProcId, substitution: &Substitution) -> Vec<Operand> {
        let types = self.compiler.catalog[id].type_arguments(substitution);
        types.into_iter().map(|ty| self.read_type(ty)).collect()
    }

    pub fn closure(&mut self, goal: &GoalKind, var: VarId, name: ProcName, captured: &[VarId]) {
        let Some((proc, substitution)) = needs::target(goal, self.code, self.compiler.catalog)
        else {
            return self.compiler.missing(name);
        };
        let mut operands = self.type_arguments(proc, &substitution);
        operands.extend(self.read_all(captured));
        let to = self.write(var);
        self.emit(Instr::Closure { to, proc, captured: operands.into() });
    }

    pub fn open_closure(&mut self, var: VarId, name: ProcName, captured: &[VarId], fail: Pc) {
        let Some(proc) = self.compiler.catalog.plain(name) else {
            return self.emit(Instr::Jump(fail));
        };
        let captured = captured.iter().map(|&held| self.write(held)).collect();
        self.emit(Instr::OpenClosure { closure: self.read(var), proc, captured, fail });
    }

    pub fn call(&mut self, shape: &Shape<'_>, context: Context<'_>) {
        let catalog = self.compiler.catalog;
        let goal = &shape.goal.kind;
        let (target, types, args, modes, received) = match goal {
            GoalKind::CallClosure { closure, args, modes, .. } => {
                (Target::Closure(self.read(*closure)), Vec::new(), args, modes.clone(), Vec::new())
            }
            GoalKind::Call { proc, args, .. } => {
                let Some((id, substitution)) = needs::target(goal, self.code, catalog) else {
                    return self.compiler.missing(*proc);
                };
                // A comparison that is passed no type is structural.
                let is_plain = catalog[id].primitive == Some(Builtin::Compare)
                    && args
                        .iter()
                        .all(|&arg| self.compiler.definitions.is_structural(self.code.var(arg).ty));
                let types =
                    if is_plain { Vec::new() } else { self.type_arguments(id, &substitution) };
                let modes =
                    catalog[id].proc.signature.params.iter().map(|param| param.mode).collect();
                let received = needs::received_types(&catalog[id], &substitution);
                (Target::Proc(id), types, args, modes, received)
            }
            _ => return,
        };
        let of_mode = |wanted| {
            let args = args.iter().zip(&modes).filter(|(_, mode)| **mode == wanted);
            args.map(|(&arg, _)| arg).collect::<Vec<_>>()
        };
        let inputs = self.read_all(&of_mode(Mode::In)).into_vec();
        let results = of_mode(Mode::Out);

        let returns_the_same = context.outputs == Some(&results)
            && (received.iter().map(|var| var.map(|var| Type::var(var.0)))).eq(self
                .callee
                .returned
                .iter()
                .copied()
                .map(Some));
        let position = match returns_the_same && (!shape.can_fail || context.fail == self.failure) {
            true => Position::Last,
            false => Position::Inner,
        };

        let mut outputs: Vec<_> = results.iter().map(|&var| self.write(var)).collect();
        for var in received {
            let slot = var.and_then(|var| self.local_type(var));
            outputs.push(slot.unwrap_or_else(|| self.asm().slot()));
        }
        let arguments = Arguments { types, inputs, outputs, fail: context.fail };
        if position == Position::Last {
            self.give_tokens();
        }
        if let (Some(tokens), Target::Proc(id)) = (&shape.goal.tokens, target) {
            self.pass_tokens(tokens, id, position);
        }
        match target {
            Target::Proc(id) => self.compiler.invoke(id, arguments, position),
            closure => self.compiler.emit_call(closure, arguments, position),
        }
        self.proceed(context);
    }
}

impl Compiler<'_, '_> {
    pub fn missing(&mut self, name: ProcName) {
        self.asm.unsupported(format!("the program has no code for {name}"));
    }

    pub fn emit_call(&mut self, target: Target, arguments: Arguments, position: Position) {
        let Arguments { mut types, inputs, outputs, fail } = arguments;
        types.extend(inputs);
        let is_last = position == Position::Last;
        let inputs = types.into();
        let outputs = outputs.into();
        self.asm.emit(Instr::Call(Call { target, inputs, outputs, fail, size: 0, is_last }));
    }

    /// A call of the walk that takes a type and two values, and heeds user-defined equality.
    pub fn walk_call(
        &self,
        relation: Relation,
        inputs: [Operand; 3],
        outputs: &[Slot],
        fail: Pc,
    ) -> Instr {
        let target = Target::Proc(ProcId(self.first_walk + relation as u32));
        let inputs = inputs.into();
        let outputs = outputs.into();
        Instr::Call(Call { target, inputs, outputs, fail, size: 0, is_last: false })
    }

    /// Emits a call of a procedure, or what stands for its body.
    pub fn invoke(&mut self, id: ProcId, arguments: Arguments, position: Position) {
        let proc = self.catalog[id].proc;
        if proc.memoised || proc.code().is_some() {
            self.emit_call(Target::Proc(id), arguments, position);
        } else {
            self.expand(id, arguments, position);
        }
    }

    /// Emits what stands for the body of a procedure without HLDS code.
    pub fn expand(&mut self, id: ProcId, mut arguments: Arguments, position: Position) {
        let callee = &self.catalog[id];
        let name = callee.proc.name;
        let instr = match &callee.proc.body {
            Body::Method => {
                let types = std::mem::take(&mut arguments.types).into();
                let closure = self.asm.compute(|to| Instr::Dispatch { to, method: id, types });
                return self.emit_call(Target::Closure(closure.into()), arguments, position);
            }
            Body::Opaque(reason) => {
                return self.asm.unsupported(format!("{name} cannot be run: {reason}"));
            }
            Body::GetMutable(mutable) => {
                (self.mutables.get_index_of(&(callee.module.name, *mutable)))
                    .zip(arguments.outputs.first())
                    .map(|(mutable, &to)| Instr::GetMutable { to, mutable: mutable as u32 })
            }
            Body::SetMutable(mutable) => (self.mutables.get_full(&(callee.module.name, *mutable)))
                .zip(arguments.inputs.first())
                .map(|((at, _, &trailed), &from)| Instr::SetMutable {
                    mutable: at as u32,
                    from,
                    trailed,
                }),
            _ => (callee.primitive)
                .and_then(|builtin| primitives::find(builtin, &callee.proc.signature))
                .and_then(|primitive| self.primitive(id, primitive, &arguments)),
        };
        match instr {
            Some(instr) => self.asm.emit(instr),
            None => self.asm.unsupported(format!("the machine has no primitive for {name}")),
        }
        // The I/O state is no value, but a generic caller may store or compare it.
        let outputs = callee.proc.signature.params.iter().filter(|param| param.mode == Mode::Out);
        let table = &self.definitions.table;
        for (_, &to) in outputs.zip(&arguments.outputs).filter(|(it, _)| is_io(it.ty, table)) {
            self.asm.emit(Instr::Move { to, from: Assembler::nothing() });
        }
    }

    /// The instruction for a primitive, if the procedure has the arguments that it expects.
    fn primitive(
        &mut self,
        id: ProcId,
        primitive: Primitive,
        arguments: &Arguments,
    ) -> Option<Instr> {
        let Arguments { types, inputs, outputs, fail } = arguments;
        let fail = *fail;
        Some(match (primitive, &inputs[..], &outputs[..]) {
            (Primitive::Int(op), &[left, right], &[to]) => Instr::Int { op, to, left, right },
            (Primitive::Float(op), &[left, right], &[to]) => Instr::Float { op, to, left, right },
            (Primitive::Test(test), &[left, right], []) => Instr::Test { test, left, right, fail },
            (Primitive::Identity, &[from], &[to]) => Instr::Move { to, from },
            (Primitive::Throw, &[exception], _) => Instr::Throw(exception),
            (Primitive::Compare, &[left, right], &[to]) => match types[..] {
                [ty] => self.walk_call(Relation::Order, [ty, left, right], &[to], fail),
                _ => Instr::Compare { to, left, right },
            },
            (
                Primitive::Plain(native) | Primitive::Typed(native) | Primitive::Numeric(native),
                ..,
            ) => {
                let params = &self.catalog[id].proc.signature.params;
                let table = &self.definitions.table;
                let is_value = |mode| {
                    let params = params.iter().filter(move |param| param.mode == mode);
                    params.map(|param| !is_io(param.ty, table)).chain(std::iter::repeat(true))
                };
                let inputs =
                    inputs.iter().zip(is_value(Mode::In)).filter(|&(_, is_value)| is_value);
                let outputs =
                    outputs.iter().zip(is_value(Mode::Out)).filter(|&(_, is_value)| is_value);
                let types = match primitive {
                    Primitive::Typed(_) => types.clone(),
                    Primitive::Numeric(_) => [params.first()?, params.last()?]
                        .map(|param| self.asm.constant(Value::Type(param.ty)))
                        .into(),
                    _ => Vec::new(),
                };
                Instr::Primitive {
                    native,
                    inputs: types.iter().chain(inputs.map(|(input, _)| input)).copied().collect(),
                    outputs: outputs.map(|(&output, _)| output).collect(),
                    fail,
                }
            }
            _ => return None,
        })
    }
}
