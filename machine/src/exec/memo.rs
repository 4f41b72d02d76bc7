//! Memo tables. They keep the very terms that they are given, and hand out those same terms, so a
//! wrong reuse of an input or an answer is caught at the next call.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Machine;
use crate::code::{MemoStep, Slot};
use crate::generic;
use crate::heap::Heap;
use crate::ids::ProcId;
use crate::ops::Relation;
use crate::trap::Result;
use crate::value::Value;

/// What a row of values belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    /// The row is the inputs of a call of this procedure.
    Table(ProcId),
    /// The row is an answer of this entry.
    Entry(usize),
}

/// One call and its answers.
#[derive(Default)]
struct Entry {
    /// Where each answer starts in [`Tables::values`].
    answers: SmallVec<[usize; 1]>,
    is_complete: bool,
}

#[derive(Default)]
pub struct Tables {
    /// All rows, end to end.
    values: Vec<Value>,
    /// The starts of the rows that have one owner and one hash.
    rows: FxHashMap<(Owner, u64), SmallVec<[usize; 1]>>,
    /// Maps the start of a row of inputs to the newest entry for those inputs.
    calls: FxHashMap<usize, usize>,
    entries: Vec<Entry>,
}

impl Tables {
    pub fn values(&mut self) -> impl Iterator<Item = &mut Value> {
        self.values.iter_mut()
    }

    /// Roughly the memory that the tables themselves take.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + size_of_val(&self.entries[..]) + 64 * self.rows.len()
    }

    /// The start of the owner's row that equals `row`, and whether it had to be added.
    fn intern(&mut self, heap: &Heap, owner: Owner, row: &[Value]) -> Result<(usize, bool)> {
        let starts = self.rows.entry((owner, generic::hash(heap, row)?)).or_default();
        'candidates: for &start in starts.iter() {
            for (&kept, &given) in self.values[start..].iter().zip(row) {
                if generic::by_structure(heap, Relation::Equality, kept, given)?.is_ne() {
                    continue 'candidates;
                }
            }
            return Ok((start, false));
        }
        let start = self.values.len();
        starts.push(start);
        self.values.extend(row);
        // An empty row still needs a start of its own.
        self.values.extend(row.is_empty().then_some(Value::Nothing));
        Ok((start, true))
    }
}

impl Machine<'_, '_> {
    /// Takes one step on the entry in the slot `entry`, and says whether it succeeded.
    pub(super) fn memo(&mut self, step: MemoStep, entry: Slot, slots: &[Slot]) -> Result<bool> {
        let row: SmallVec<[Value; 4]> = slots.iter().map(|&slot| self.get(slot)).collect();
        match step {
            MemoStep::Find(table) => {
                let tables = &mut self.tables;
                let (inputs, _) = tables.intern(&self.runtime.heap, Owner::Table(table), &row)?;
                let found = tables.calls.get(&inputs).copied();
                let complete = found.filter(|&entry| tables.entries[entry].is_complete);
                let index = complete.unwrap_or_else(|| {
                    tables.calls.insert(inputs, tables.entries.len());
                    tables.entries.push(Entry::default());
                    tables.entries.len() - 1
                });
                self.runtime.heap.check_size(self.tables.bytes())?;
                self.set(entry, Value::Int(index as i64));
                Ok(complete.is_some())
            }
            MemoStep::Next(count) => {
                let given = self.get(count).index()?;
                let answers = &self.tables.entries[self.get(entry).index()?].answers;
                let Some(&start) = answers.get(given) else { return Ok(false) };
                self.set(count, Value::Int(given as i64 + 1));
                (start..).zip(slots).for_each(|(at, &slot)| self.set(slot, self.tables.values[at]));
                Ok(true)
            }
            MemoStep::Add => {
                let entry = self.get(entry).index()?;
                let (start, is_new) =
                    self.tables.intern(&self.runtime.heap, Owner::Entry(entry), &row)?;
                self.tables.entries[entry].answers.extend(is_new.then_some(start));
                self.runtime.heap.check_size(self.tables.bytes())?;
                Ok(is_new)
            }
            MemoStep::Complete => {
                let entry = self.get(entry).index()?;
                self.tables.entries[entry].is_complete = true;
                Ok(true)
            }
        }
    }
}
