//! Finds what the garbage collector must keep.
//!
//! A frame can be resumed at the call that it is waiting for, and at each of its choice points. A
//! slot is a root if its lifetime includes one of those points. All other slots are emptied, so the
//! stack never holds a reference from before the last collection.

use fixedbitset::FixedBitSet;

use super::Machine;
use crate::code::{Lifetime, ProgramPoint};
use crate::ids::Pc;
use crate::trap::Result;
use crate::value::{SLOT_BYTES, Value};

impl Machine<'_, '_> {
    /// To be called only at the start of the instruction `pc`, before the instruction has read any
    /// value.
    #[inline(always)]
    pub(super) fn collect_if_due(&mut self, pc: Pc) -> Result<()> {
        if self.runtime.heap.wants_collection() { self.collect(pc) } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn collect(&mut self, pc: Pc) -> Result<()> {
        let top =
            self.protected_top().max(self.frame + self.program.procedure_at(pc).size as usize);
        self.stack[top..].fill(Value::Nothing);
        let mut roots = FixedBitSet::with_capacity(top);
        self.mark_frames(&mut roots, self.frame, ProgramPoint::before(pc));
        for choice in &self.choices {
            self.mark_frames(
                &mut roots,
                choice.frame as usize,
                ProgramPoint::before(choice.resume),
            );
        }

        let length = self.stack.len();
        let mut collection = self.runtime.heap.start_collection();
        for (at, slot) in
            self.stack[..top].iter_mut().enumerate().skip(self.program.constants.len())
        {
            match roots.contains(at) {
                true => collection.keep(slot),
                false => *slot = Value::Nothing,
            }
        }
        let earlier = self.trail.iter_mut().map(|(_, value)| value);
        let mut others = 0;
        for value in self.mutables.iter_mut().chain(earlier).flatten().chain(self.tables.values()) {
            collection.keep(value);
            others += 1;
        }
        collection.finish((length + others) * SLOT_BYTES, self.tables.bytes())
    }

    /// Marks what a frame needs from `point` on, and what its callers need after it.
    fn mark_frames(&self, roots: &mut FixedBitSet, mut frame: usize, mut point: ProgramPoint) {
        loop {
            // A frame that is resumed only to fail needs nothing but its link.
            if point.pc() > Pc::FAIL {
                let lifetimes = &self.program.procedure_at(point.pc()).lifetimes;
                for (slot, &Lifetime { first, last }) in lifetimes.iter().enumerate().skip(1) {
                    if first <= point && point <= last {
                        roots.insert(frame + slot);
                    }
                }
            }
            let seen_before = roots.put(frame);
            match self.caller(frame) {
                Some((_, call, caller)) if !seen_before => {
                    frame = caller;
                    point = ProgramPoint::during(call);
                }
                _ => return,
            }
        }
    }
}
