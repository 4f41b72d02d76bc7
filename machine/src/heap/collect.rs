//! The garbage collector: a breadth-first copy of all that the roots reach.
//!
//! A reference to a past generation of a cell does not keep the cell. It becomes a
//! [`Value::Stale`], which holds the cell's history, so reading it later is still caught and still
//! explained.

use std::mem;

use super::{Heap, STRING_OVERHEAD, Text, stale};
use crate::trap::Result;
use crate::value::{SLOT_BYTES, Value};

/// The bytes that may be allocated between two collections, however little is reachable.
const LEAST_GROWTH: usize = 2 << 20;

/// A collection under way. The heap is the to-space, and this holds the from-space.
pub struct Collection<'h> {
    heap: &'h mut Heap,
    slots: Vec<Value>,
    /// The strings that are not constants.
    strings: Vec<Text>,
    moved_strings: Vec<Option<u32>>,
}

impl Heap {
    #[inline(always)]
    pub fn wants_collection(&self) -> bool {
        self.bytes() > self.threshold
    }

    /// Starts a collection. Every root must then go through [`Collection::keep`].
    pub fn start_collection(&mut self) -> Collection<'_> {
        let slots = mem::replace(&mut self.slots, mem::take(&mut self.spare));
        self.slots.extend_from_slice(&slots[..self.fixed_slots]);
        let strings = self.strings.split_off(self.fixed_strings);
        self.string_bytes -= strings.iter().map(|text| text.len() + STRING_OVERHEAD).sum::<usize>();
        self.stats.collections += 1;
        Collection { heap: self, slots, moved_strings: vec![None; strings.len()], strings }
    }

    /// Lets the program allocate as much as a collection has to look at, so that collecting takes a
    /// bounded share of the time. Near the limit the gaps shrink, so that a heap past the limit is
    /// noticed soon.
    pub(super) fn plan_collection(&mut self, root_bytes: usize) {
        let live = self.bytes();
        let work = live + root_bytes;
        let room = self.limit.saturating_sub(live).max(work / 4);
        self.threshold = live + work.max(LEAST_GROWTH).min(room);
    }
}

impl Collection<'_> {
    /// Copies what `value` refers to, unless it has been copied already, and points `value` at the
    /// copy.
    #[inline]
    pub fn keep(&mut self, value: &mut Value) {
        let reference = *value;
        match value {
            Value::Cell { index, .. } if *index as usize >= self.heap.fixed_slots => {
                let header = match self.slots[*index as usize] {
                    Value::Moved(to) => self.heap.slots[to as usize],
                    header => header,
                };
                match stale(reference, header) {
                    Some(stale) => *value = stale,
                    None => *index = self.copy(*index as usize),
                }
            }
            Value::Closure { index, .. } | Value::Array(index) | Value::Mutvar { index, .. }
                if *index as usize >= self.heap.fixed_slots =>
            {
                *index = self.copy(*index as usize);
            }
            Value::String(index) if *index as usize >= self.heap.fixed_strings => {
                let old = *index as usize - self.heap.fixed_strings;
                *index = *self.moved_strings[old].get_or_insert_with(|| {
                    self.heap.string_bytes += self.strings[old].len() + STRING_OVERHEAD;
                    self.heap.strings.push(self.strings[old].clone());
                    self.heap.strings.len() as u32 - 1
                });
            }
            Value::Activation(activation) => {
                self.heap.hindsight.iter_mut().for_each(|hindsight| hindsight.keep(*activation));
            }
            _ => {}
        }
    }

    #[inline]
    fn copy(&mut self, index: usize) -> u32 {
        let length = match self.slots[index] {
            Value::Moved(to) => return to,
            Value::Header { width, .. } => width as usize,
            Value::Block(length) => length as usize,
            _ => 0,
        };
        let to = self.heap.slots.len() as u32;
        self.heap.slots.extend_from_slice(&self.slots[index..=index + length]);
        self.slots[index] = Value::Moved(to);
        to
    }

    /// Copies all that the kept values reach. Finding the roots meant looking at `root_bytes`, and
    /// `table_bytes` outside the heap count towards its limit.
    pub fn finish(mut self, root_bytes: usize, table_bytes: usize) -> Result<()> {
        let mut next = self.heap.fixed_slots;
        while let Some(&(mut value)) = self.heap.slots.get(next) {
            self.keep(&mut value);
            self.heap.slots[next] = value;
            next += 1;
        }
        if let Heap { hindsight: Some(hindsight), slots, words, .. } = self.heap {
            let moved = |(index, generation)| {
                let Value::Moved(to) = self.slots[index as usize] else { return None };
                matches!(slots[to as usize], Value::Header { generation: now, .. } if now == generation)
                    .then_some((to, generation))
            };
            hindsight.settle(moved, slots.len() + root_bytes / SLOT_BYTES, words);
        }
        self.slots.clear();
        self.heap.spare = self.slots;
        self.heap.plan_collection(root_bytes);
        self.heap.check_size(self.heap.bytes() + table_bytes)
    }
}
