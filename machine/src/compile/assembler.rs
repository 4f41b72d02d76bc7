//! Assembles one procedure at a time: its instructions, labels and slots.

use ctgc_hlds::{Span, Symbol};

use crate::code::{Instr, InstrPart, Lifetime, Operand, Procedure, Program, ProgramPoint, Slot};
use crate::ids::Pc;
use crate::value::Value;

pub struct Assembler {
    pub program: Program,
    /// The source of the instructions to come.
    pub span: Span,
    start: Pc,
    /// Until its procedure is finished, a [`Pc`] in an instruction is an index into this table.
    labels: Vec<Pc>,
    slots: u32,
}

impl Assembler {
    /// The constant [`Value::Nothing`].
    pub fn nothing() -> Operand {
        Operand::constant(0)
    }

    pub fn new() -> Self {
        let program = Program {
            code: vec![Instr::Backtrack, Instr::Fail],
            spans: vec![Span::default(); 2],
            constants: vec![Value::Nothing],
            ..Program::default()
        };
        let labels = vec![Pc::BACKTRACK, Pc::FAIL];
        Self { program, span: Span::default(), start: Pc(2), labels, slots: 1 }
    }

    /// The place of the next instruction.
    pub fn here(&self) -> Pc {
        Pc(self.program.code.len() as u32)
    }

    pub fn emit(&mut self, instr: Instr) {
        self.program.code.push(instr);
        self.program.spans.push(self.span);
    }

    pub fn unsupported(&mut self, message: impl Into<Box<str>>) {
        self.emit(Instr::Unsupported(message.into()));
    }

    /// A new slot. A procedure's first slots receive its inputs.
    pub fn slot(&mut self) -> Slot {
        self.slots += 1;
        Slot(self.slots - 1)
    }

    pub fn slots(&mut self, count: usize) -> Box<[Slot]> {
        (0..count).map(|_| self.slot()).collect()
    }

    /// Emits an instruction that fills a new slot.
    pub fn compute(&mut self, instr: impl FnOnce(Slot) -> Instr) -> Slot {
        let slot = self.slot();
        self.emit(instr(slot));
        slot
    }

    pub fn constant(&mut self, value: Value) -> Operand {
        self.program.constants.push(value);
        Operand::constant(self.program.constants.len() - 1)
    }

    pub fn constant_value(&self, operand: Operand) -> Option<Value> {
        operand.slot().is_none().then(|| self.program.constants[operand.address(0)])
    }

    pub fn label(&mut self) -> Pc {
        self.labels.push(Pc::FAIL);
        Pc(self.labels.len() as u32 - 1)
    }

    /// Puts a label before the next instruction.
    pub fn place(&mut self, label: Pc) {
        debug_assert!(label > Pc::FAIL, "the two fixed labels never move");
        debug_assert_eq!(self.labels[label.index()], Pc::FAIL, "a label is placed once");
        self.labels[label.index()] = self.here();
    }

    /// Ends a procedure whose first `inputs` slots are filled by its callers.
    ///
    /// A slot is needed from its first write to its last read, since jumps go forwards; if any jump
    /// goes backwards, all slots are kept throughout.
    pub fn finish(&mut self, file: Symbol, inputs: usize) {
        let mut lifetimes = vec![
            Lifetime { first: ProgramPoint::LAST, last: ProgramPoint::FIRST };
            self.slots as usize
        ];
        lifetimes[..=inputs].iter_mut().for_each(|lifetime| lifetime.first = ProgramPoint::FIRST);
        let mut loops = false;
        for (instr, pc) in self.program.code[self.start.index()..].iter_mut().zip(self.start.0..) {
            instr.parts(|part| match part {
                InstrPart::Read(operand) => {
                    if let Some(Slot(slot)) = operand.slot() {
                        lifetimes[slot as usize].last = ProgramPoint::before(Pc(pc));
                    }
                }
                InstrPart::Write(Slot(slot)) => {
                    let first = &mut lifetimes[slot as usize].first;
                    *first = ProgramPoint::before(Pc(pc + 1)).min(*first);
                }
                InstrPart::Label(label) => {
                    *label = self.labels[label.index()];
                    loops |= (self.start..=Pc(pc)).contains(label);
                }
                InstrPart::FrameSize(size) => *size = self.slots,
            });
        }
        if loops {
            lifetimes.fill(Lifetime { first: ProgramPoint::FIRST, last: ProgramPoint::LAST });
        }
        let lifetimes = lifetimes.into();
        self.program.procs.push(Procedure { start: self.start, size: self.slots, file, lifetimes });
        self.start = self.here();
        self.labels.truncate(2);
        self.slots = 1;
    }
}

pub fn operands(slots: &[Slot]) -> Box<[Operand]> {
    slots.iter().map(|&slot| slot.into()).collect()
}
