//! Runs compiled code.
//!
//! Frames lie on one stack, above the constants. A new frame goes above its caller's and above all
//! that the newest choice point keeps, so the frames that backtracking will return to stay as they
//! are. A last call starts from the bottom of its caller's frame instead of its top. Backtracking
//! restores nothing on the heap: a cell that has been overwritten stays so.

mod memo;
mod outcome;
mod roots;
mod step;
mod tokens;
mod walk;

use rustc_hash::FxHashMap;

use self::memo::Tables;
use self::tokens::PassedTokens;
use crate::Options;
use crate::catalog::{Catalog, Instance};
use crate::code::{Call, Instr, Operand, Program, Slot, Target};
use crate::ids::{Pc, ProcId};
use crate::runtime::Runtime;
use crate::trap::{Result, Trap, unsupported};
use crate::types::Types;
use crate::value::{SLOT_BYTES, Value};

#[derive(Clone, Copy)]
struct ChoicePoint {
    resume: Pc,
    frame: u32,
    /// The end of the frames that this and all older choice points keep.
    top: u32,
    is_handler: bool,
}

pub struct Machine<'r, 'io> {
    program: &'r Program,
    catalog: &'r Catalog<'r>,
    options: &'r Options,
    runtime: Runtime<'io>,
    stack: Vec<Value>,
    choices: Vec<ChoicePoint>,
    /// The start of the current frame.
    frame: usize,
    /// The exception on its way to a handler.
    thrown: Value,
    passed: PassedTokens,
    /// `None` until the variable has been given its first value.
    mutables: Vec<Option<Value>>,
    /// The earlier values of trailed mutable variables.
    trail: Vec<(u32, Option<Value>)>,
    tables: Tables,
    /// Caches the instance for each method and its type arguments.
    instances: FxHashMap<(ProcId, Types), Instance>,
    /// Caches the last arguments and the result of each `MakeType` instruction.
    made_types: FxHashMap<Pc, (Types, ctgc_hlds::Type)>,
}

impl<'r, 'io> Machine<'r, 'io> {
    pub fn new(
        program: &'r Program,
        catalog: &'r Catalog<'r>,
        runtime: Runtime<'io>,
        options: &'r Options,
    ) -> Self {
        Self {
            program,
            catalog,
            options,
            runtime,
            stack: program.constants.clone(),
            choices: Vec::new(),
            frame: program.constants.len(),
            thrown: Value::Nothing,
            passed: PassedTokens::default(),
            mutables: vec![None; program.mutables.len()],
            trail: Vec::new(),
            tables: Tables::default(),
            instances: FxHashMap::default(),
            made_types: FxHashMap::default(),
        }
    }

    #[inline(always)]
    fn get(&self, operand: impl Into<Operand>) -> Value {
        self.stack[operand.into().address(self.frame)]
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, value: Value) {
        self.stack[self.frame + slot.0 as usize] = value;
    }

    fn get_types(&self, operands: impl IntoIterator<Item = Operand>) -> Result<Types> {
        operands.into_iter().map(|operand| self.get(operand).ty()).collect()
    }

    /// The end of the frames that choice points keep.
    #[inline(always)]
    fn protected_top(&self) -> usize {
        self.choices.last().map_or(0, |choice| choice.top as usize)
    }

    /// Checks that frames up to `end`, with the choice points and the trail, are within the limit.
    fn check_stack(&self, end: usize) -> Result<()> {
        let bytes = (end - self.program.constants.len()) * SLOT_BYTES
            + size_of_val(&self.choices[..])
            + size_of_val(&self.trail[..]);
        match bytes > self.options.stack_limit || end > u32::MAX as usize / 2 {
            true => Err(Trap::StackLimit.into()),
            false => Ok(()),
        }
    }

    /// Makes the stack reach `end`. It grows in small steps, since each step checks the limit.
    #[cold]
    fn grow_stack(&mut self, end: usize) -> Result<()> {
        self.check_stack(end)?;
        self.stack.resize(end + 64, Value::Nothing);
        Ok(())
    }

    /// Makes the frame for the call at `pc`, and gives the callee's first instruction.
    #[inline(always)]
    fn call(&mut self, pc: Pc, call: &Call) -> Result<Pc> {
        let (id, closure) = match call.target {
            Target::Proc(id) => (id, None),
            Target::Closure(operand) => match self.get(operand) {
                Value::Closure { proc, index } => (proc, Some(index)),
                _ => return Err(Trap::IllTyped.into()),
            },
        };
        let callee = &self.program.procs[id.index()];
        let captured = closure.map_or(0, |index| self.runtime.heap.block(index).len());
        let kept = self.protected_top();
        let filled = 1 + captured + call.inputs.len();
        // The inputs of a last call are gathered above the frame that they come from.
        let start = kept.max(self.frame + call.size as usize);
        let end = start + filled.max(callee.size as usize);
        if end > self.stack.len() {
            self.grow_stack(end)?;
        }
        if let Some(index) = closure {
            self.stack[start + 1..][..captured].copy_from_slice(self.runtime.heap.block(index));
        }
        for (at, &input) in (start + 1 + captured..).zip(&call.inputs) {
            self.stack[at] = self.get(input);
        }
        if !call.is_last {
            self.stack[start] = Value::Link { call: pc, frame: self.frame as u32 };
            self.frame = start;
        } else if kept > self.frame {
            self.stack[start] = self.stack[self.frame];
            self.frame = start;
        } else {
            for offset in 1..filled {
                self.stack[self.frame + offset] = self.stack[start + offset];
            }
        }
        Ok(callee.start)
    }

    /// The call that made a frame, with its place and the frame that it was made from.
    #[inline(always)]
    fn caller(&self, frame: usize) -> Option<(&'r Call, Pc, usize)> {
        let Value::Link { call: pc, frame } = self.stack[frame] else { return None };
        match &self.program.code[pc.index()] {
            Instr::Call(call) => Some((call, pc, frame as usize)),
            _ => None,
        }
    }

    fn push_choice(&mut self, resume: Pc, keep: u32, is_handler: bool) -> Result<()> {
        let top = self.protected_top().max(self.frame + keep as usize);
        self.choices.push(ChoicePoint {
            resume,
            frame: self.frame as u32,
            top: top as u32,
            is_handler,
        });
        self.check_stack(top)
    }

    /// Pops choice points up to the newest handler if `handler` is set, and otherwise up to the
    /// newest ordinary choice point. Restores that one's frame, and returns where to resume.
    #[inline]
    fn resume(&mut self, handler: bool) -> Option<Pc> {
        loop {
            let choice = self.choices.pop()?;
            if choice.is_handler == handler {
                self.frame = choice.frame as usize;
                return Some(choice.resume);
            }
        }
    }

    /// Goes to the newest handler with an exception, which is a `univ`.
    fn throw(&mut self, exception: Value) -> Result<Pc> {
        self.thrown = exception;
        self.resume(true).ok_or_else(|| Trap::Uncaught(exception).into())
    }

    /// A closure of the instance that serves a call of `method`.
    fn dispatch(&mut self, method: ProcId, operands: &[Operand]) -> Result<Value> {
        let key = (method, self.get_types(operands.iter().copied())?);
        let (_, given_types) = &key;
        if !self.instances.contains_key(&key) {
            match self.catalog.instance(method, given_types) {
                Ok(instance) => self.instances.insert(key.clone(), instance),
                Err(actuals) => {
                    let name = self.catalog[method].proc.name;
                    let types: Vec<_> = actuals.into_iter().map(crate::types::name).collect();
                    return unsupported(format!(
                        "no instance of {name} takes ({})",
                        types.join(", ")
                    ));
                }
            };
        }
        let Instance { proc, types, method_types } = &self.instances[&key];
        for ((operand, given), &found) in operands.iter().zip(given_types).zip(method_types) {
            if !given.is_ground() && found.is_ground() && operand.slot().is_some() {
                self.stack[operand.address(self.frame)] = Value::Type(found);
            }
        }
        let index = self.runtime.heap.allocate_block(types.iter().copied().map(Value::Type));
        Ok(Value::Closure { proc: *proc, index })
    }
}
