//! The procedures that have no HLDS code: builtins as closures see them, memo tables, the walks
//! that call user-defined equality, and the driver.

use std::cmp::Ordering;

use ctgc_hlds::{Mode, Module, ProcName, Span, Symbol};

use super::Compiler;
use super::assembler::{Assembler, operands};
use super::call::{Arguments, Position};
use crate::code::{Instr, MemoStep, Relate, Slot, Target};
use crate::ids::{Pc, ProcId};
use crate::ops::{Relation, Test};
use crate::types;
use crate::value::Value;

impl Compiler<'_, '_> {
    fn count(&self, id: ProcId, mode: Mode) -> usize {
        self.catalog[id].proc.signature.params.iter().filter(|param| param.mode == mode).count()
    }

    /// Starts the frame of a procedure: the slots that its callers fill, and the slots of its
    /// results.
    fn open_frame(&mut self, id: ProcId) -> (Box<[Slot]>, Box<[Slot]>) {
        let callee = &self.catalog[id];
        let inputs = callee.passed.len() + self.count(id, Mode::In);
        let outputs = self.count(id, Mode::Out) + callee.returned.len();
        self.asm.span = callee.proc.span;
        (self.asm.slots(inputs), self.asm.slots(outputs))
    }

    pub fn builtin_procedure(&mut self, id: ProcId) {
        let callee = &self.catalog[id];
        let (slots, outputs) = self.open_frame(id);
        let mut types = operands(&slots).into_vec();
        let inputs = types.split_off(callee.passed.len());
        let fail = if callee.determinism.leaves_choice() { Pc::BACKTRACK } else { Pc::FAIL };
        let arguments = Arguments { types, inputs, outputs: outputs.to_vec(), fail };
        self.expand(id, arguments, Position::Last);
        self.asm.emit(Instr::Return(operands(&outputs)));
        self.asm.finish(callee.file, slots.len());
    }

    /// The key of a memo table: the procedure's run-time types and inputs, without the
    /// `promise_implied` inputs.
    fn table_key(&self, id: ProcId, inputs: &[Slot]) -> Vec<Slot> {
        let callee = &self.catalog[id];
        let (types, values) = inputs.split_at(callee.passed.len());
        let args = (0..).zip(&callee.proc.signature.params).filter(|(_, it)| it.mode == Mode::In);
        let keyed = args.zip(values).filter(|((arg, _), _)| !callee.proc.implied.contains(arg));
        types.iter().chain(keyed.map(|(_, slot)| slot)).copied().collect()
    }

    /// A memoised procedure: it hands out the answers of a complete entry, or else calls `body` and
    /// adds each new answer to a fresh entry. All versions of a procedure have one table.
    pub fn memo_table(&mut self, id: ProcId, body: ProcId) {
        let callee = &self.catalog[id];
        let table = self.catalog.plain(callee.proc.name).unwrap_or(id);
        let is_nondet = callee.determinism.leaves_choice();
        let fail = if is_nondet { Pc::BACKTRACK } else { Pc::FAIL };
        let (inputs, outputs) = self.open_frame(id);
        let entry = self.asm.slot();
        let memo =
            |step, values: &[Slot], fail| Instr::Memo { step, entry, values: values.into(), fail };
        let [next, compute, exhausted] = [(); 3].map(|()| self.asm.label());

        self.asm.emit(memo(MemoStep::Find(table), &self.table_key(id, &inputs), compute));
        let zero = self.asm.constant(Value::Int(0));
        let count = self.asm.compute(|to| Instr::Move { to, from: zero });
        self.asm.place(next);
        self.asm.emit(memo(MemoStep::Next(count), &outputs, fail));
        if is_nondet {
            self.asm.emit(Instr::Choice { resume: next, keep: 0 });
        }
        self.asm.emit(Instr::Return(operands(&outputs)));

        self.asm.place(compute);
        if is_nondet {
            self.asm.emit(Instr::Choice { resume: exhausted, keep: 0 });
        }
        let no_answer = if is_nondet { Pc::BACKTRACK } else { exhausted };
        let arguments = Arguments {
            types: Vec::new(),
            inputs: operands(&inputs).into(),
            outputs: outputs.to_vec(),
            fail: no_answer,
        };
        self.emit_call(Target::Proc(body), arguments, Position::Inner);
        self.asm.emit(memo(MemoStep::Add, &outputs, no_answer));
        if !is_nondet {
            self.asm.emit(memo(MemoStep::Complete, &[], fail));
        }
        self.asm.emit(Instr::Return(operands(&outputs)));

        self.asm.place(exhausted);
        self.asm.emit(memo(MemoStep::Complete, &[], fail));
        self.asm.emit(Instr::Jump(fail));
        self.asm.finish(callee.file, inputs.len());
    }

    /// The procedure that relates two values of a type. It runs [`Instr::Relate`] until the
    /// instruction has a result, and in between calls the user-defined predicates that the
    /// instruction asks for.
    pub fn walk(&mut self, relation: Relation) {
        self.asm.span = Span::default();
        let [ty, left, right, rest, closure] = [(); 5].map(|()| self.asm.slot());
        let [step, ask_equality, ask_order, verdict] = [(); 4].map(|()| self.asm.label());
        let equal = self.asm.constant(Value::comparison(Ordering::Equal));
        let is_equal =
            |fail| Instr::Test { test: Test::Equal, left: left.into(), right: equal, fail };
        let ask = |compiler: &mut Self, outputs| {
            let inputs = operands(&[left, right]).into();
            let arguments = Arguments { types: Vec::new(), inputs, outputs, fail: Pc::FAIL };
            compiler.emit_call(Target::Closure(closure.into()), arguments, Position::Inner);
        };

        self.asm.emit(Instr::Move { to: rest, from: Assembler::nothing() });
        self.asm.place(step);
        let relate = Relate { relation, ty, left, right, rest, closure, ask_equality, ask_order };
        self.asm.emit(Instr::Relate(Box::new(relate)));
        self.asm.place(verdict);
        if relation == Relation::Equality {
            self.asm.emit(is_equal(Pc::FAIL));
        }
        self.asm.emit(Instr::Return([left.into()].into()));

        self.asm.place(ask_equality);
        ask(self, Vec::new());
        self.asm.emit(Instr::Jump(step));

        self.asm.place(ask_order);
        ask(self, vec![left]);
        self.asm.emit(is_equal(verdict));
        self.asm.emit(Instr::Jump(step));
        self.asm.finish(Symbol::default(), 3);
    }

    /// The procedure that runs the whole program: initial values and initialisers, `entry`, and
    /// then the finalisers.
    pub fn driver(&mut self, modules: &[Module], entry: ProcName) {
        self.asm.span = Span::default();
        for module in modules {
            for mutable in &module.mutables {
                // A variable that the program never uses may come without its first value.
                if self.catalog.plain(mutable.initial).is_some()
                    && let Some(&value) = self.run_step(mutable.initial).first()
                    && let Some(at) = self.mutables.get_index_of(&(module.name, mutable.name))
                {
                    let mutable = at as u32;
                    let from = value.into();
                    self.asm.emit(Instr::SetMutable { mutable, from, trailed: false });
                }
            }
            module.initialisers.iter().for_each(|&name| _ = self.run_step(name));
        }
        self.run_step(entry);
        for &name in modules.iter().flat_map(|module| &module.finalisers) {
            self.run_step(name);
        }
        self.asm.emit(Instr::Halt);
        self.asm.finish(Symbol::default(), 0);
    }

    /// Emits a call that takes at most the I/O state, and gives the slots of its outputs.
    fn run_step(&mut self, name: ProcName) -> Box<[Slot]> {
        let Some(id) = self.catalog.plain(name) else {
            self.missing(name);
            return [].into();
        };
        let [failed, done] = [(); 2].map(|()| self.asm.label());
        let outputs = self.asm.slots(self.count(id, Mode::Out));
        let arguments = Arguments {
            types: vec![
                self.asm.constant(Value::Type(types::unknown()));
                self.catalog[id].passed.len()
            ],
            inputs: vec![Assembler::nothing(); self.count(id, Mode::In)],
            outputs: outputs.to_vec(),
            fail: Pc::BACKTRACK,
        };
        let mark = self.asm.compute(Instr::Mark);
        self.asm.emit(Instr::Choice { resume: failed, keep: 0 });
        self.emit_call(Target::Proc(id), arguments, Position::Inner);
        self.asm.emit(Instr::Cut(mark));
        self.asm.emit(Instr::Jump(done));
        self.asm.place(failed);
        self.asm.unsupported(format!("{name} failed, which a whole program may not do"));
        self.asm.place(done);
        outputs
    }
}
