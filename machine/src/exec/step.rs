//! What each instruction does.

use std::cmp::Ordering;

use ctgc_hlds::{Type, TypeVar};
use smallvec::SmallVec;

use super::Machine;
use super::walk::{Walk, WalkResult};
use crate::code::{CellSource, Event, Instr, Operand, Relate, Slot};
use crate::generic;
use crate::ids::Pc;
use crate::ops::{Relation, Test};
use crate::runtime::Native;
use crate::trap::{Result, Trap, unsupported};
use crate::types;
use crate::value::Value;

impl Machine<'_, '_> {
    /// Runs the driver to its end. After an error, the runtime holds the instruction at fault.
    pub(super) fn execute(&mut self) -> Result<()> {
        let program = self.program;
        let Some(driver) = program.procs.last() else { return Ok(()) };
        self.runtime.at = driver.start;
        self.grow_stack(self.frame + driver.size as usize)?;
        let mut pc = driver.start;
        loop {
            match self.step(pc, &program.code[pc.index()]) {
                Ok(Some(next)) => pc = next,
                Ok(None) => return Ok(()),
                Err(trap) => {
                    self.runtime.at = pc;
                    return Err(trap);
                }
            }
        }
    }

    /// Runs one instruction, and gives the next.
    #[inline(always)]
    fn step(&mut self, pc: Pc, instr: &Instr) -> Result<Option<Pc>> {
        let go = |pc: Pc| Ok(Some(pc));
        match *instr {
            Instr::Halt => return Ok(None),
            Instr::Backtrack => return go(self.resume(false).ok_or(Trap::IllTyped)?),
            Instr::Fail => {
                let Some((call, _, frame)) = self.caller(self.frame) else { return Ok(None) };
                self.frame = frame;
                return go(call.fail);
            }
            Instr::Unsupported(ref message) => return unsupported(&**message),
            Instr::Jump(to) => return go(to),
            Instr::Move { to, from } => self.set(to, self.get(from)),
            Instr::Switch { value, ref arms } => {
                let ordinal = self.runtime.heap.term(self.get(value))?.ordinal;
                let Some(&arm) = arms.get(ordinal as usize) else {
                    return Err(Trap::IllTyped.into());
                };
                return go(arm);
            }
            Instr::Select { value, ref arms, fail } => {
                let value = self.get(value);
                let heap = &self.runtime.heap;
                let order = |&(literal, _): &(Value, Pc)| {
                    generic::compare_scalars(heap, literal, value).unwrap_or(Ordering::Less)
                };
                return go(arms.binary_search_by(order).map_or(fail, |found| arms[found].1));
            }
            Instr::Test { test, left, right, fail } => {
                if !self.test(test, self.get(left), self.get(right))? {
                    return go(fail);
                }
            }
            Instr::Compare { to, left, right } => {
                let order = self.relate(Relation::Order, self.get(left), self.get(right))?;
                self.set(to, Value::comparison(order));
            }
            Instr::Int { op, to, left, right } => {
                self.set(to, Value::Int(op.apply(self.get(left).int()?, self.get(right).int()?)));
            }
            Instr::Float { op, to, left, right } => {
                let value = op.apply(self.get(left).float()?, self.get(right).float()?);
                self.set(to, Value::Float(value));
            }
            Instr::Construct { to, ordinal, source, ref fields } => {
                let term = self.construct(pc, ordinal, source, fields)?;
                self.set(to, term);
            }
            Instr::Deconstruct { value, ordinal, ref fields, fail } => {
                let term = self.runtime.heap.term(self.get(value))?;
                if term.ordinal != ordinal {
                    return go(fail);
                }
                for &(at, Slot(slot)) in fields {
                    let Some(&field) = term.fields.get(at as usize) else {
                        return Err(Trap::IllTyped.into());
                    };
                    self.stack[self.frame + slot as usize] = field;
                }
            }
            Instr::Reuse { token, cell } => {
                self.set(token, self.runtime.heap.token(self.get(cell))?)
            }
            Instr::PassTokens { ref tokens, ref destinations } => {
                self.pass_tokens(tokens, destinations);
            }
            Instr::ReceiveTokens { ref tokens, ref destinations } => {
                self.receive_tokens(tokens, destinations);
            }
            Instr::Call(ref call) => return go(self.call(pc, call)?),
            Instr::Return(ref outputs) => {
                let Some((call, pc, frame)) = self.caller(self.frame) else { return Ok(None) };
                for (&Slot(slot), &output) in call.outputs.iter().zip(outputs) {
                    self.stack[frame + slot as usize] = self.get(output);
                }
                self.frame = frame;
                return go(Pc(pc.0 + 1));
            }
            Instr::Mark(mark) => self.set(mark, Value::Int(self.choices.len() as i64)),
            Instr::Choice { resume, keep } => self.push_choice(resume, keep, false)?,
            Instr::Cut(mark) => self.choices.truncate(self.get(mark).index()?),
            _ => return self.rare_step(pc, instr).map(Some),
        }
        go(Pc(pc.0 + 1))
    }

    /// Runs the less common instructions, which would only crowd the main loop.
    #[inline(never)]
    fn rare_step(&mut self, pc: Pc, instr: &Instr) -> Result<Pc> {
        match *instr {
            Instr::Primitive { native, ref inputs, ref outputs, fail } => {
                if !self.primitive(pc, native, inputs, outputs)? {
                    return Ok(fail);
                }
            }
            Instr::Closure { to, proc, ref captured } => {
                self.collect_if_due(pc)?;
                let values = captured.iter().map(|operand| self.stack[operand.address(self.frame)]);
                let index = self.runtime.heap.allocate_block(values);
                let types = self.catalog[proc].passed.len();
                self.runtime.heap.stats.closure_words += (1 + captured.len() - types) as u64;
                self.set(to, Value::Closure { proc, index });
            }
            Instr::Dispatch { to, method, ref types } => {
                self.collect_if_due(pc)?;
                let closure = self.dispatch(method, types)?;
                self.set(to, closure);
            }
            Instr::Free(cell) => self.runtime.heap.free(pc, self.get(cell))?,
            Instr::GiveToken { token, destination } => self.give_token(token, destination),
            Instr::Existing { to, old, ordinal, ref fields } => {
                self.collect_if_due(pc)?;
                let old = self.get(old);
                let fields = fields.iter().map(|field| self.stack[field.address(self.frame)]);
                let term = self.runtime.heap.existing(pc, old, ordinal, fields)?;
                self.set(to, term);
            }
            Instr::OpenClosure { closure, proc, ref captured, fail } => {
                let index = match self.get(closure) {
                    Value::Closure { proc: found, index } if found == proc => index,
                    _ => return Ok(fail),
                };
                let types = self.catalog[proc].passed.len();
                let Some(values) = self.runtime.heap.block(index).get(types..) else {
                    return Err(Trap::IllTyped.into());
                };
                if values.len() != captured.len() {
                    return Ok(fail);
                }
                for (&Slot(slot), &value) in captured.iter().zip(values) {
                    self.stack[self.frame + slot as usize] = value;
                }
            }
            Instr::Enter(slot) => {
                let activation = self.runtime.heap.hindsight.as_mut().map(|it| it.enter());
                self.set(slot, activation.map_or(Value::Nothing, Value::Activation));
            }
            Instr::Note { event, activation, term, width } => {
                self.note(pc, event, activation, term, width)?;
            }
            Instr::MakeType { to, template, ref vars } => {
                let ty = self.make_type(pc, template, vars)?;
                self.set(to, Value::Type(ty));
            }
            Instr::Pack { term, ref types } => {
                let value = self.get(term);
                let types = self.get_types(types.iter().copied())?;
                let packed = self.runtime.heap.pack(value, types);
                self.set(term, packed);
            }
            Instr::Unpack { to, term, position } => {
                let packed = self.runtime.heap.packed_types(self.get(term)).get(position as usize);
                self.set(to, Value::Type(packed.copied().unwrap_or_else(types::unknown)));
            }
            Instr::Relate(ref step) => return self.relate_step(pc, step),
            Instr::SoftCut { mark, resume } => {
                let mark = self.get(mark).index()?;
                if resume == Pc::BACKTRACK && mark + 1 == self.choices.len() {
                    self.choices.pop();
                } else if let Some(choice) = self.choices.get_mut(mark) {
                    choice.resume = resume;
                }
            }
            Instr::Handler { resume, keep } => self.push_choice(resume, keep, true)?,
            Instr::Throw(exception) => return self.throw(self.get(exception)),
            Instr::Catch(to) => {
                let exception = std::mem::replace(&mut self.thrown, Value::Nothing);
                self.set(to, exception);
            }
            Instr::GetMutable { to, mutable } => match self.mutables[mutable as usize] {
                Some(value) => self.set(to, value),
                None => {
                    let name = self.program.mutables[mutable as usize];
                    return unsupported(format!(
                        "the mutable `{name}` is read before it has a value"
                    ));
                }
            },
            Instr::SetMutable { mutable, from, trailed } => {
                let value = self.get(from);
                let earlier = self.mutables[mutable as usize].replace(value);
                if trailed {
                    self.trail.push((mutable, earlier));
                    self.check_stack(self.frame)?;
                }
            }
            Instr::MarkTrail(mark) => self.set(mark, Value::Int(self.trail.len() as i64)),
            Instr::UndoTrail(mark) => {
                let mark = self.get(mark).index()?.min(self.trail.len());
                for (mutable, earlier) in self.trail.drain(mark..).rev() {
                    self.mutables[mutable as usize] = earlier;
                }
            }
            Instr::Memo { step, entry, ref values, fail } => {
                if !self.memo(step, entry, values)? {
                    return Ok(fail);
                }
            }
            _ => unreachable!("the main loop runs {instr:?}"),
        }
        Ok(Pc(pc.0 + 1))
    }

    #[inline(always)]
    fn construct(
        &mut self,
        pc: Pc,
        ordinal: u16,
        source: CellSource,
        fields: &[Operand],
    ) -> Result<Value> {
        let token = match source {
            CellSource::Token(token) => self.get(token),
            CellSource::Fresh | CellSource::Static => Value::Nothing,
        };
        let is_empty = matches!(token, Value::Nothing);
        if is_empty {
            self.collect_if_due(pc)?;
        }
        let fields = fields.iter().map(|field| self.stack[field.address(self.frame)]);
        let heap = &mut self.runtime.heap;
        match source {
            CellSource::Static => Ok(heap.allocate_static(pc, ordinal, fields)),
            _ if is_empty => Ok(heap.allocate(pc, ordinal, fields)),
            _ => heap.overwrite(pc, token, ordinal, fields),
        }
    }

    fn note(
        &mut self,
        pc: Pc,
        event: Event,
        activation: Slot,
        term: Operand,
        width: u16,
    ) -> Result<()> {
        // Reuse makes no garbage, but its notes pile up, so hindsight can ask for a collection too.
        if self.runtime.heap.hindsight.as_ref().is_some_and(|it| it.wants_collection()) {
            self.collect(pc)?;
        }
        let activation = self.get(activation);
        let cell = self.runtime.heap.token(self.get(term))?;
        if let (Value::Activation(activation), Value::Cell { index, generation, .. }) =
            (activation, cell)
            && let Some(hindsight) = &mut self.runtime.heap.hindsight
        {
            match event {
                Event::Deconstruction => {
                    hindsight.deconstructed(activation, (index, generation), width)
                }
                Event::Construction => {
                    hindsight.constructed(activation, Pc(pc.0 - 1), width, generation > 0)
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn relate(&self, relation: Relation, left: Value, right: Value) -> Result<Ordering> {
        match (left, right) {
            (Value::Int(left), Value::Int(right)) => Ok(left.cmp(&right)),
            _ => generic::by_structure(&self.runtime.heap, relation, left, right),
        }
    }

    #[inline(always)]
    fn test(&self, test: Test, left: Value, right: Value) -> Result<bool> {
        let order = match (left, right) {
            (Value::Int(left), Value::Int(right)) => Some(left.cmp(&right)),
            _ if test == Test::Equal => Some(self.relate(Relation::Equality, left, right)?),
            _ => generic::compare_scalars(&self.runtime.heap, left, right),
        };
        Ok(order.is_some_and(|order| test.accepts(order)))
    }

    /// Runs a primitive, and says whether it succeeded.
    fn primitive(
        &mut self,
        pc: Pc,
        native: Native,
        inputs: &[Operand],
        outputs: &[Slot],
    ) -> Result<bool> {
        self.collect_if_due(pc)?;
        self.runtime.at = pc;
        let inputs: SmallVec<[Value; 6]> = inputs.iter().map(|&input| self.get(input)).collect();
        let Some(results) = native(&mut self.runtime, &inputs)? else { return Ok(false) };
        if results.len() != outputs.len() {
            return Err(Trap::IllTyped.into());
        }
        outputs.iter().zip(results).for_each(|(&slot, value)| self.set(slot, value));
        Ok(true)
    }

    fn make_type(&mut self, pc: Pc, template: Type, vars: &[(TypeVar, Operand)]) -> Result<Type> {
        let arguments = self.get_types(vars.iter().map(|&(_, operand)| operand))?;
        if let Some((last, made)) = self.made_types.get(&pc)
            && *last == arguments
        {
            return Ok(*made);
        }
        let made = template.replace_vars(&|var| {
            let position = vars.iter().position(|&(bound, _)| bound == var);
            Some(position.map_or_else(types::unknown, |position| arguments[position]))
        });
        self.made_types.insert(pc, (arguments, made));
        Ok(made)
    }

    fn relate_step(&mut self, pc: Pc, step: &Relate) -> Result<Pc> {
        self.collect_if_due(pc)?;
        let first = match self.get(step.ty) {
            Value::Type(ty) => Some((ty, self.get(step.left), self.get(step.right))),
            _ => None,
        };
        let walk = Walk::new(step.relation, first, self.get(step.rest));
        match walk.run(&mut self.runtime, self.catalog)? {
            WalkResult::Done(order) => {
                self.set(step.left, Value::comparison(order));
                Ok(Pc(pc.0 + 1))
            }
            WalkResult::Throw(message) => {
                // A `software_error` is a wrapper around its message. No line of the program built
                // the `univ`, so it is not counted.
                let heap = &mut self.runtime.heap;
                let error = heap.allocate_string(message);
                let univ = heap.allocate_static(pc, 0, [error].into_iter());
                let exception = heap.pack(univ, [types::software_error()][..].into());
                self.throw(exception)
            }
            WalkResult::Ask { relation, closure, left, right, rest } => {
                self.set(step.ty, Value::Nothing);
                self.set(step.closure, closure);
                self.set(step.left, left);
                self.set(step.right, right);
                self.set(step.rest, rest);
                Ok(if relation == Relation::Equality { step.ask_equality } else { step.ask_order })
            }
        }
    }
}
