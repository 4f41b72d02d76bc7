//! The checked heap.
//!
//! A cell's header holds the number of its current generation, and a reference holds the number of
//! the generation that it was made for. Building in a cell starts a new generation, so every older
//! reference differs from the header from then on. [`Heap::term`] is the only way to a cell's
//! fields, and it compares the two.
//!
//! Freeing a cell ends its generation too. The free lists are counts, one for each width: a
//! released cell stays where it is until the collector drops it, so that a stale reference can name
//! the `free`, and the allocation that draws on the list gets other memory instead.

mod collect;

use std::rc::Rc;

use ctgc_hlds::Type;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::Stats;
use crate::counts::WordCounts;
use crate::hindsight::Hindsight;
use crate::ids::Pc;
use crate::trap::{History, Result, Trap};
use crate::types::Types;
use crate::value::{Builder, SLOT_BYTES, Value};

pub type Text = Rc<str>;

/// What a string takes besides its bytes: its entry in the table, and its reference counts.
const STRING_OVERHEAD: usize = 32;

/// A constant, or the current generation of a cell.
pub struct Term<'h> {
    /// The place of the constructor in its type.
    pub ordinal: u32,
    /// The fields; then, in a cell that is wider than its term, [`Value::Nothing`].
    pub fields: &'h [Value],
}

pub struct Heap {
    slots: Vec<Value>,
    strings: Vec<Text>,
    /// The bytes that `strings` take.
    string_bytes: usize,
    /// The slots and strings of the program's constants, which come first and never move.
    fixed_slots: usize,
    fixed_strings: usize,
    /// The last collection's from-space, kept to be the next one's to-space.
    spare: Vec<Value>,
    packs: IndexSet<(Pc, Types), FxBuildHasher>,
    /// The size in bytes at which to collect.
    threshold: usize,
    limit: usize,
    /// How many cells of each width have been freed and not yet allocated again.
    released: Vec<u64>,
    pub hindsight: Option<Box<Hindsight>>,
    pub stats: Stats,
    /// The words that each instruction has built, indexed by instruction.
    pub words: Vec<WordCounts>,
}

impl Heap {
    pub fn new(limit: usize) -> Self {
        Self {
            slots: Vec::new(),
            strings: Vec::new(),
            string_bytes: 0,
            fixed_slots: 0,
            fixed_strings: 0,
            spare: Vec::new(),
            packs: IndexSet::default(),
            threshold: 0,
            // Indices have 32 bits, and garbage may take the heap past its limit.
            limit: limit.min((1usize << 30).saturating_mul(SLOT_BYTES)),
            released: Vec::new(),
            hindsight: None,
            stats: Stats::default(),
            words: Vec::new(),
        }
    }

    /// Fixes all that has been built so far as the constants of a program of this many
    /// instructions, and starts the counts.
    pub fn fix_constants(&mut self, instructions: usize) {
        self.fixed_slots = self.slots.len();
        self.fixed_strings = self.strings.len();
        self.stats = Stats::default();
        self.words = vec![WordCounts::default(); instructions];
        self.plan_collection(0);
    }

    fn bytes(&self) -> usize {
        self.slots.len() * SLOT_BYTES + self.string_bytes
    }

    /// Refuses a single object that could not fit, before any memory is taken for it.
    pub fn check_size(&self, bytes: usize) -> Result<()> {
        if bytes > self.limit { Err(Trap::HeapLimit.into()) } else { Ok(()) }
    }

    /// Reads a constant or a cell, and checks that the reference is to the cell's current
    /// generation.
    #[inline(always)]
    pub fn term(&self, value: Value) -> Result<Term<'_>> {
        match value {
            Value::Int(ordinal) => return Ok(Term { ordinal: ordinal as u32, fields: &[] }),
            Value::Cell { ordinal, index, generation, .. } => {
                let index = index as usize;
                if let Value::Header { width, generation: current, .. } = self.slots[index]
                    && current == generation
                {
                    if let Some(hindsight) = &self.hindsight {
                        hindsight.read((index as u32, generation));
                    }
                    let fields = &self.slots[index + 1..][..width as usize];
                    return Ok(Term { ordinal: ordinal.into(), fields });
                }
            }
            _ => {}
        }
        Err(self.trap_for(value, Trap::StaleRead))
    }

    #[cold]
    fn trap_for(&self, value: Value, trap: fn(History) -> Trap) -> Box<Trap> {
        let stale = match value {
            Value::Cell { index, .. } => stale(value, self.slots[index as usize]),
            _ => Some(value),
        };
        Box::new(match stale {
            Some(Value::Stale { overwrites, builder, allocator, overwriter }) => {
                trap(History { allocator, builder, overwriter, overwrites })
            }
            _ => Trap::IllTyped,
        })
    }

    #[inline(always)]
    fn push_cell(
        &mut self,
        at: Pc,
        ordinal: u16,
        is_static: bool,
        generation: u32,
        fields: impl ExactSizeIterator<Item = Value>,
    ) -> Value {
        let index = self.slots.len() as u32;
        let builder = Builder(at.0);
        if let Some(hindsight) = self.hindsight.as_mut().filter(|_| !is_static) {
            hindsight.whole_run.built((index, generation), fields.len());
        }
        debug_assert!(fields.len() <= u16::MAX.into(), "a cell's width has 16 bits");
        let width = fields.len() as u16;
        self.slots.push(Value::Header {
            is_static,
            width,
            generation,
            allocator: builder,
            builder,
        });
        self.slots.extend(fields);
        Value::Cell { ordinal, index, generation, builder }
    }

    /// Builds a term in a released cell or else a fresh one, on behalf of the instruction `at`.
    /// Only a fresh cell has the generation 0.
    #[inline(always)]
    pub fn allocate(
        &mut self,
        at: Pc,
        ordinal: u16,
        fields: impl ExactSizeIterator<Item = Value>,
    ) -> Value {
        if let Some(released @ 1..) = self.released.get_mut(fields.len()) {
            *released -= 1;
            self.stats.cells_reused += 1;
            self.words[at.index()].reused += fields.len() as u64;
            return self.push_cell(at, ordinal, false, 1, fields);
        }
        self.stats.cells_allocated += 1;
        self.words[at.index()].allocated += fields.len() as u64;
        self.push_cell(at, ordinal, false, 0, fields)
    }

    /// Gives the term `old` in place of a new term, and counts that as a reuse. The constructors must
    /// agree, and so must the fields that are numbers or constants. A field that is a cell may be a
    /// stale reference that nothing will follow, so it is not looked at.
    pub fn existing(
        &mut self,
        at: Pc,
        old: Value,
        ordinal: u16,
        fields: impl ExactSizeIterator<Item = Value> + Clone,
    ) -> Result<Value> {
        let hindsight = self.hindsight.take();
        let term = self.term(old)?;
        let differs = |pair| matches!(pair, (Value::Int(new), &Value::Int(old)) if new != old);
        if term.ordinal != u32::from(ordinal) || fields.clone().zip(term.fields).any(differs) {
            return Err(Trap::OtherTerm.into());
        }
        // The check above is no read of the program's.
        self.hindsight = hindsight;
        self.stats.cells_reused += 1;
        self.words[at.index()].reused += fields.len() as u64;
        // Hindsight's limits must not depend on reuse, so there the term gets a cell of its own.
        Ok(if self.hindsight.is_some() {
            self.push_cell(at, ordinal, false, 1, fields)
        } else {
            old
        })
    }

    /// Builds a term that is not counted and that no token can take.
    pub fn allocate_static(
        &mut self,
        at: Pc,
        ordinal: u16,
        fields: impl ExactSizeIterator<Item = Value>,
    ) -> Value {
        self.push_cell(at, ordinal, true, 0, fields)
    }

    /// The token for the cell of `value`: the reference itself, or nothing.
    #[inline(always)]
    pub fn token(&self, value: Value) -> Result<Value> {
        match value {
            Value::Cell { index, generation, .. } => match self.slots[index as usize] {
                Value::Header { is_static: true, .. } => Ok(Value::Nothing),
                Value::Header { generation: current, .. } if current == generation => Ok(value),
                _ => Err(self.trap_for(value, Trap::StaleRead)),
            },
            Value::Stale { .. } => Err(self.trap_for(value, Trap::StaleRead)),
            _ => Ok(Value::Nothing),
        }
    }

    /// Ends the generation of the cell of `value`, unless it is static, and releases the cell.
    pub fn free(&mut self, at: Pc, value: Value) -> Result<()> {
        let token = self.token(value).map_err(|_| self.trap_for(value, Trap::StaleFree))?;
        if let Value::Cell { index, .. } = token
            && let Value::Header { width, generation, builder, .. } =
                &mut self.slots[index as usize]
        {
            *generation = generation.wrapping_add(1);
            *builder = Builder(at.0);
            let width = *width as usize;
            if self.released.len() <= width {
                self.released.resize(width + 1, 0);
            }
            self.released[width] += 1;
        }
        Ok(())
    }

    /// Builds a term in the cell of a token that is not empty, and so starts the cell's next
    /// generation.
    #[inline(always)]
    pub fn overwrite(
        &mut self,
        at: Pc,
        token: Value,
        ordinal: u16,
        fields: impl ExactSizeIterator<Item = Value>,
    ) -> Result<Value> {
        let Value::Cell { index, generation: taken, .. } = token else {
            return Err(self.trap_for(token, Trap::SpentToken));
        };
        let (width, allocator) = match self.slots[index as usize] {
            Value::Header { width, generation, allocator, .. } if generation == taken => {
                (width, allocator)
            }
            _ => return Err(self.trap_for(token, Trap::SpentToken)),
        };
        let words = fields.len();
        if words > width as usize {
            return Err(Trap::NarrowCell { fields: words, width, allocator }.into());
        }
        let generation = taken.wrapping_add(1);
        let builder = Builder(at.0);
        let cell = &mut self.slots[index as usize..][..=width as usize];
        cell[0] = Value::Header { is_static: false, width, generation, allocator, builder };
        cell[1..].iter_mut().zip(fields).for_each(|(slot, field)| *slot = field);
        cell[1 + words..].fill(Value::Nothing);
        if let Some(hindsight) = &mut self.hindsight {
            hindsight.whole_run.built((index, generation), words);
        }
        self.stats.cells_reused += 1;
        self.words[at.index()].reused += words as u64;
        Ok(Value::Cell { ordinal, index, generation, builder })
    }

    /// Attaches the types of its existential variables to a term that has just been built. The
    /// types are found through the reference, so they take no room in the cell.
    pub fn pack(&mut self, mut term: Value, types: Types) -> Value {
        if let Value::Cell { builder, .. } = &mut term {
            let (entry, _) = self.packs.insert_full((Pc(builder.0), types));
            *builder = Builder(Builder::PACKED | entry as u32);
        }
        term
    }

    fn pack_of(&self, builder: Builder) -> Option<&(Pc, Types)> {
        self.packs.get_index(builder.0.checked_sub(Builder::PACKED)? as usize)
    }

    /// The types that were packed with a term, in the order of their variables' numbers.
    pub fn packed_types(&self, term: Value) -> &[Type] {
        match term {
            Value::Cell { builder, .. } => self.pack_of(builder).map_or(&[], |(_, types)| types),
            _ => &[],
        }
    }

    /// The instruction behind a builder.
    pub fn instruction(&self, builder: Builder) -> Pc {
        self.pack_of(builder).map_or(Pc(builder.0), |&(at, _)| at)
    }

    /// Stores values that are not a cell, and gives the block's index.
    pub fn allocate_block(&mut self, values: impl ExactSizeIterator<Item = Value>) -> u32 {
        let index = self.slots.len() as u32;
        self.slots.push(Value::Block(values.len() as u32));
        self.slots.extend(values);
        index
    }

    #[inline]
    fn block_range(&self, index: u32) -> std::ops::Range<usize> {
        let start = index as usize + 1;
        match self.slots[start - 1] {
            Value::Block(length) => start..start + length as usize,
            _ => start..start,
        }
    }

    #[inline]
    pub fn block(&self, index: u32) -> &[Value] {
        &self.slots[self.block_range(index)]
    }

    pub fn block_mut(&mut self, index: u32) -> &mut [Value] {
        let range = self.block_range(index);
        &mut self.slots[range]
    }

    /// Sets a field of a cell, or an element of a block, that nothing else has seen yet.
    pub fn fill_in(&mut self, fresh: Value, position: usize, value: Value) {
        if let Value::Cell { index, .. } | Value::Array(index) = fresh {
            self.slots[index as usize + 1 + position] = value;
        }
    }

    pub fn allocate_string(&mut self, text: impl Into<Text>) -> Value {
        let text = text.into();
        self.stats.string_bytes += text.len() as u64;
        self.string_bytes += text.len() + STRING_OVERHEAD;
        self.strings.push(text);
        Value::String(self.strings.len() as u32 - 1)
    }

    pub fn string(&self, value: Value) -> Result<&Text> {
        match value {
            Value::String(index) => Ok(&self.strings[index as usize]),
            _ => Err(Trap::IllTyped.into()),
        }
    }
}

/// The [`Value::Stale`] for a reference, if its cell's header shows a later generation.
#[inline]
fn stale(reference: Value, header: Value) -> Option<Value> {
    match (reference, header) {
        (
            Value::Cell { generation, builder, .. },
            Value::Header { generation: current, allocator, builder: overwriter, .. },
        ) if generation != current => {
            let overwrites = u16::try_from(current.wrapping_sub(generation)).unwrap_or(u16::MAX);
            Some(Value::Stale { overwrites, builder, allocator, overwriter })
        }
        _ => None,
    }
}
