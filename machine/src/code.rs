//! The compact form that the machine runs.
//!
//! A frame is a link followed by slots: first the run-time types and the inputs, then the other
//! variables. A variable is bound once on a path, so failure restores nothing. An instruction that
//! can fail names where to go: a label of its own procedure, [`Pc::BACKTRACK`] if a choice point
//! may lie between, or [`Pc::FAIL`] to fail the call.

use ctgc_hlds::{Span, Symbol, Type, TypeVar};

use crate::ids::{Pc, ProcId};
use crate::ops::{FloatOp, IntOp, Relation, Test};
use crate::runtime::Native;
use crate::value::Value;

/// A place in the current frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub u32);

/// A slot, or one of [`Program::constants`], which lie at the bottom of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operand(u32);

impl Operand {
    const CONSTANT: u32 = 1 << 31;

    pub fn constant(index: usize) -> Self {
        Self(index as u32 | Self::CONSTANT)
    }

    pub fn slot(self) -> Option<Slot> {
        (self.0 & Self::CONSTANT == 0).then_some(Slot(self.0))
    }

    /// The index in the stack, when the current frame starts at `frame`.
    #[inline]
    pub fn address(self, frame: usize) -> usize {
        let base = if self.0 & Self::CONSTANT == 0 { frame } else { 0 };
        base + (self.0 & !Self::CONSTANT) as usize
    }
}

impl From<Slot> for Operand {
    fn from(slot: Slot) -> Self {
        Self(slot.0)
    }
}

/// Where an [`Instr::Construct`] builds.
#[derive(Clone, Copy, Debug)]
pub enum CellSource {
    Fresh,
    /// For an elided term, or a static term whose fields or types are known only at run time.
    Static,
    Token(Slot),
}

/// Where a callee is to store a token that it gives back. Storing through an address keeps a last
/// call last, whatever tokens the two procedures give.
#[derive(Clone, Copy, Debug)]
pub enum Destination {
    Nowhere,
    /// A slot of this frame, which is emptied first.
    Here(Slot),
    /// The destination that this procedure has received in the slot.
    Forwarded(Slot),
}

#[derive(Clone, Copy, Debug)]
pub enum Target {
    Proc(ProcId),
    Closure(Operand),
}

#[derive(Debug)]
pub struct Call {
    pub target: Target,
    pub inputs: Box<[Operand]>,
    pub outputs: Box<[Slot]>,
    pub fail: Pc,
    /// The number of slots in the caller's frame.
    pub size: u32,
    /// Whether the callee takes over that frame, and returns or fails to the caller's caller.
    pub is_last: bool,
}

/// A step of a walk over two terms that may meet user-defined equality. The walk leaves its result
/// in `left` and goes on, or leaves a closure and its two arguments and jumps to have it called.
#[derive(Debug)]
pub struct Relate {
    pub relation: Relation,
    /// The type of `left` and `right`; nothing, once that pair has been compared.
    pub ty: Slot,
    pub left: Slot,
    pub right: Slot,
    /// The pairs still to be visited.
    pub rest: Slot,
    pub closure: Slot,
    pub ask_equality: Pc,
    pub ask_order: Pc,
}

/// The steps of a memoised procedure. Each works on one entry: a call and its answers.
#[derive(Clone, Copy, Debug)]
pub enum MemoStep {
    /// Finds the complete entry for the inputs in this table, or starts a new one and fails.
    Find(ProcId),
    /// Gives the answer whose number is in the slot, and increments the slot. Fails after the last
    /// answer.
    Next(Slot),
    /// Adds an answer, or fails if the entry has that answer already.
    Add,
    /// Notes that the entry has all its answers.
    Complete,
}

#[derive(Clone, Copy, Debug)]
pub enum Event {
    Deconstruction,
    Construction,
}

#[derive(Debug)]
pub enum Instr {
    /// Resumes the newest choice point.
    Backtrack,
    /// Leaves the procedure for the failure label of its call.
    Fail,
    Halt,
    Unsupported(Box<str>),
    Jump(Pc),
    Move {
        to: Slot,
        from: Operand,
    },
    /// Jumps by the place of the value's constructor in its type.
    Switch {
        value: Operand,
        arms: Box<[Pc]>,
    },
    /// Jumps by a search among literals in ascending order.
    Select {
        value: Operand,
        arms: Box<[(Value, Pc)]>,
        fail: Pc,
    },
    Test {
        test: Test,
        left: Operand,
        right: Operand,
        fail: Pc,
    },
    Compare {
        to: Slot,
        left: Operand,
        right: Operand,
    },
    Relate(Box<Relate>),
    Int {
        op: IntOp,
        to: Slot,
        left: Operand,
        right: Operand,
    },
    Float {
        op: FloatOp,
        to: Slot,
        left: Operand,
        right: Operand,
    },
    Construct {
        to: Slot,
        ordinal: u16,
        source: CellSource,
        fields: Box<[Operand]>,
    },
    /// Gives the term just built in `term` the types of its existential variables.
    Pack {
        term: Slot,
        types: Box<[Operand]>,
    },
    /// Checks the constructor and copies out the fields that are wanted.
    Deconstruct {
        value: Operand,
        ordinal: u32,
        fields: Box<[(u32, Slot)]>,
        fail: Pc,
    },
    Unpack {
        to: Slot,
        term: Operand,
        position: u32,
    },
    Reuse {
        token: Slot,
        cell: Operand,
    },
    Free(Operand),
    /// Binds `to` to the term in `old`, after checking that a term with this constructor and these
    /// fields would be equal to it.
    Existing {
        to: Slot,
        old: Operand,
        ordinal: u16,
        fields: Box<[Operand]>,
    },
    /// Hands tokens, and the destinations of returned tokens, to the call that follows.
    PassTokens {
        tokens: Box<[Operand]>,
        destinations: Box<[Destination]>,
    },
    /// Starts a procedure that takes or gives tokens. Whatever the caller has not passed is empty.
    ReceiveTokens {
        tokens: Box<[Slot]>,
        destinations: Box<[Slot]>,
    },
    /// Stores a token at the destination that the caller has passed, if any.
    GiveToken {
        token: Slot,
        destination: Slot,
    },
    /// Checks which procedure a closure calls, and copies out the last values that it holds.
    OpenClosure {
        closure: Operand,
        proc: ProcId,
        captured: Box<[Slot]>,
        fail: Pc,
    },
    /// Starts an activation, for hindsight.
    Enter(Slot),
    /// Tells hindsight what the instruction before has done with a term of `width` fields.
    Note {
        event: Event,
        activation: Slot,
        term: Operand,
        width: u16,
    },
    MakeType {
        to: Slot,
        template: Type,
        vars: Box<[(TypeVar, Operand)]>,
    },
    Closure {
        to: Slot,
        proc: ProcId,
        captured: Box<[Operand]>,
    },
    /// Makes a closure of the instance of a method that serves these types.
    Dispatch {
        to: Slot,
        method: ProcId,
        types: Box<[Operand]>,
    },
    Call(Call),
    Return(Box<[Operand]>),
    Primitive {
        native: Native,
        inputs: Box<[Operand]>,
        outputs: Box<[Slot]>,
        fail: Pc,
    },
    /// Notes how many choice points there are.
    Mark(Slot),
    /// Pushes a choice point, which keeps the `keep` slots of this frame and all frames below.
    Choice {
        resume: Pc,
        keep: u32,
    },
    /// Like a choice point, but only a throw resumes it.
    Handler {
        resume: Pc,
        keep: u32,
    },
    /// Drops the choice points made since the mark.
    Cut(Slot),
    /// Gives the first choice point made since the mark another place to resume.
    SoftCut {
        mark: Slot,
        resume: Pc,
    },
    Throw(Operand),
    /// Takes the exception that has just resumed a handler.
    Catch(Slot),
    GetMutable {
        to: Slot,
        mutable: u32,
    },
    SetMutable {
        mutable: u32,
        from: Operand,
        trailed: bool,
    },
    MarkTrail(Slot),
    UndoTrail(Slot),
    Memo {
        step: MemoStep,
        entry: Slot,
        values: Box<[Slot]>,
        fail: Pc,
    },
}

/// One part of an instruction, for the passes that treat all instructions alike.
pub enum InstrPart<'a> {
    Read(Operand),
    Write(Slot),
    Label(&'a mut Pc),
    FrameSize(&'a mut u32),
}

impl Instr {
    /// Shows `visit` each operand, result, label and frame size.
    pub fn parts(&mut self, mut visit: impl FnMut(InstrPart<'_>)) {
        use InstrPart::{FrameSize, Label, Read, Write};
        macro_rules! parts {
            ($($parts:expr),*) => {{ $($parts.into_iter().for_each(&mut visit);)* }};
        }
        fn reads<'a>(operands: &[Operand]) -> impl Iterator<Item = InstrPart<'a>> {
            operands.iter().copied().map(Read)
        }
        fn writes<'a>(slots: &[Slot]) -> impl Iterator<Item = InstrPart<'a>> {
            slots.iter().copied().map(Write)
        }
        let updates = |slot: Slot| [Read(slot.into()), Write(slot)];
        match self {
            Self::Backtrack | Self::Fail | Self::Halt | Self::Unsupported(_) => {}
            Self::Jump(to) => parts!([Label(to)]),
            Self::Move { to, from }
            | Self::Unpack { to, term: from, .. }
            | Self::Reuse { token: to, cell: from } => parts!([Read(*from), Write(*to)]),
            Self::Switch { value, arms } => parts!([Read(*value)], arms.iter_mut().map(Label)),
            Self::Select { value, arms, fail } => {
                parts!([Read(*value), Label(fail)], arms.iter_mut().map(|(_, to)| Label(to)))
            }
            Self::Test { left, right, fail, .. } => parts!(reads(&[*left, *right]), [Label(fail)]),
            Self::Compare { to, left, right }
            | Self::Int { to, left, right, .. }
            | Self::Float { to, left, right, .. } => parts!(reads(&[*left, *right]), [Write(*to)]),
            Self::Relate(step) => parts!(
                [step.ty, step.left, step.right, step.rest, step.closure]
                    .map(updates)
                    .into_iter()
                    .flatten(),
                [Label(&mut step.ask_equality), Label(&mut step.ask_order)]
            ),
            Self::Construct { to, source, fields, .. } => {
                if let CellSource::Token(token) = *source {
                    visit(Read(token.into()));
                }
                parts!(reads(fields), [Write(*to)])
            }
            Self::Existing { to, old, fields, .. } => {
                parts!(reads(fields), [Read(*old), Write(*to)])
            }
            Self::PassTokens { tokens, destinations } => {
                let parts = destinations.iter().filter_map(|destination| match *destination {
                    Destination::Nowhere => None,
                    Destination::Here(slot) => Some(Write(slot)),
                    Destination::Forwarded(slot) => Some(Read(slot.into())),
                });
                parts!(reads(tokens), parts)
            }
            Self::ReceiveTokens { tokens, destinations } => {
                parts!(writes(tokens), writes(destinations))
            }
            Self::GiveToken { token, destination } => {
                parts!(reads(&[(*token).into(), (*destination).into()]))
            }
            Self::OpenClosure { closure, captured, fail, .. } => {
                parts!([Read(*closure), Label(fail)], writes(captured))
            }
            Self::Pack { term, types } => parts!(reads(types), updates(*term)),
            Self::Deconstruct { value, fields, fail, .. } => {
                parts!([Read(*value), Label(fail)], fields.iter().map(|&(_, to)| Write(to)))
            }
            Self::MakeType { to, vars, .. } => {
                parts!(vars.iter().map(|&(_, ty)| Read(ty)), [Write(*to)])
            }
            Self::Closure { to, captured: inputs, .. }
            | Self::Dispatch { to, types: inputs, .. } => {
                parts!(reads(inputs), [Write(*to)])
            }
            Self::Call(Call { target, inputs, outputs, fail, size, .. }) => {
                if let Target::Closure(closure) = *target {
                    visit(Read(closure));
                }
                parts!(reads(inputs), writes(outputs), [Label(fail), FrameSize(size)])
            }
            Self::Return(outputs) => parts!(reads(outputs)),
            Self::Primitive { inputs, outputs, fail, .. } => {
                parts!(reads(inputs), writes(outputs), [Label(fail)])
            }
            Self::Mark(to)
            | Self::Enter(to)
            | Self::MarkTrail(to)
            | Self::Catch(to)
            | Self::GetMutable { to, .. } => {
                parts!([Write(*to)])
            }
            Self::Choice { resume, keep } | Self::Handler { resume, keep } => {
                parts!([Label(resume), FrameSize(keep)])
            }
            Self::Cut(mark) | Self::UndoTrail(mark) => parts!([Read((*mark).into())]),
            Self::SoftCut { mark, resume } => parts!([Read((*mark).into()), Label(resume)]),
            Self::Note { activation, term, .. } => parts!(reads(&[(*activation).into(), *term])),
            Self::Throw(from) | Self::Free(from) | Self::SetMutable { from, .. } => {
                parts!([Read(*from)])
            }
            Self::Memo { step, entry, values, fail } => {
                if let MemoStep::Next(count) = *step {
                    parts!(updates(count));
                }
                parts!(updates(*entry), values.iter().copied().flat_map(updates), [Label(fail)])
            }
        }
    }
}

/// A point in a procedure: before an instruction, or during it. Points are ordered as the code is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProgramPoint(u32);

impl ProgramPoint {
    pub const FIRST: Self = Self(0);
    pub const LAST: Self = Self(u32::MAX);

    pub fn before(pc: Pc) -> Self {
        Self(2 * pc.0)
    }

    pub fn during(pc: Pc) -> Self {
        Self(2 * pc.0 + 1)
    }

    pub fn pc(self) -> Pc {
        Pc(self.0 / 2)
    }
}

/// The points outside which the value of a slot is not needed.
#[derive(Clone, Copy, Debug)]
pub struct Lifetime {
    pub first: ProgramPoint,
    pub last: ProgramPoint,
}

/// A compiled procedure.
#[derive(Debug)]
pub struct Procedure {
    pub start: Pc,
    /// The number of slots in the procedure's frame, the link included.
    pub size: u32,
    pub file: Symbol,
    /// The first and the last point at which each slot's value is needed.
    pub lifetimes: Box<[Lifetime]>,
}

#[derive(Debug, Default)]
pub struct Program {
    pub code: Vec<Instr>,
    /// Where each instruction comes from.
    pub spans: Vec<Span>,
    /// The procedures, in the order of their code. The last is the driver, which runs the whole
    /// program.
    pub procs: Vec<Procedure>,
    pub constants: Vec<Value>,
    /// The names of the mutable variables.
    pub mutables: Vec<Symbol>,
}

impl Program {
    /// The procedure that holds the instruction.
    pub fn procedure_at(&self, pc: Pc) -> &Procedure {
        &self.procs[self.procs.partition_point(|proc| proc.start <= pc).saturating_sub(1)]
    }
}
