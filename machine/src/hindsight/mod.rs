//! Counts the words that perfect knowledge would have saved by reuse within procedures.
//! [`whole_run`] counts the second, higher limit.
//!
//! A construction could have had a cell of its width if the same activation had deconstructed that
//! cell, and nothing read it from the construction on. Each generation of a cell counts as a cell
//! of its own and pragmas are not reads, so the count is the same with and without reuse.
//!
//! A cell's last read is known once the collector finds the cell gone, and an activation's last
//! construction once the collector no longer meets the activation in a frame. Each collection
//! matches the cells and constructions that no later event can affect, and then forgets them.

mod matching;
mod whole_run;

use std::cell::Cell;
use std::mem;

use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use self::matching::{Matching, Time};
use self::whole_run::WholeRun;
use crate::counts::WordCounts;
use crate::ids::{Activation, Pc};

/// The events that may be noted between two collections, however few are unsettled.
const LEAST_GROWTH: usize = 1 << 15;

/// One generation of a cell: its index in the heap, and the number of the generation.
pub type CellGeneration = (u32, u32);

/// A cell that has been deconstructed.
struct DeconstructedCell {
    width: u16,
    last_read: Cell<Time>,
    activations: SmallVec<[Activation; 2]>,
}

#[derive(Clone, Copy)]
struct Construction {
    time: Time,
    at: Pc,
    is_reuse: bool,
}

#[derive(Default)]
pub struct Hindsight {
    pub whole_run: WholeRun,
    now: Time,
    activations: u64,
    /// The cells that may still be read.
    reachable: FxHashMap<CellGeneration, DeconstructedCell>,
    gone: Vec<DeconstructedCell>,
    /// Maps an activation and a width to the activation's constructions of that width, in order,
    /// from its first deconstruction of that width on.
    groups: IndexMap<(Activation, u16), SmallVec<[Construction; 1]>, FxBuildHasher>,
    /// The activations that the current collection has met, which may construct again.
    open: FxHashSet<Activation>,
    events: usize,
    /// A measure of the last collection's work. That many events may be noted before hindsight asks
    /// for the next one.
    backlog: usize,
}

impl Hindsight {
    pub fn enter(&mut self) -> Activation {
        self.activations += 1;
        Activation(self.activations)
    }

    pub fn read(&self, generation: CellGeneration) {
        self.whole_run.read(generation);
        if let Some(cell) = self.reachable.get(&generation) {
            cell.last_read.set(self.now);
        }
    }

    pub fn deconstructed(
        &mut self,
        activation: Activation,
        generation: CellGeneration,
        width: u16,
    ) {
        let last_read = Cell::new(self.now);
        let new = DeconstructedCell { width, last_read, activations: SmallVec::new() };
        let cell = self.reachable.entry(generation).or_insert(new);
        if cell.activations.last() != Some(&activation) {
            cell.activations.push(activation);
        }
        self.groups.entry((activation, width)).or_default();
        self.events += 1;
    }

    pub fn constructed(&mut self, activation: Activation, at: Pc, width: u16, is_reuse: bool) {
        if let Some(group) = self.groups.get_mut(&(activation, width)) {
            self.now += 1;
            group.push(Construction { time: self.now, at, is_reuse });
            self.events += 1;
        }
    }

    pub fn wants_collection(&self) -> bool {
        self.events + self.whole_run.new_terms() > self.backlog.max(LEAST_GROWTH)
    }

    pub fn keep(&mut self, activation: Activation) {
        self.open.insert(activation);
    }

    /// Ends a collection that looked at `slots` values. `moved` gives each reachable generation's
    /// place.
    pub fn settle(
        &mut self,
        moved: impl Fn(CellGeneration) -> Option<CellGeneration>,
        slots: usize,
        words: &mut [WordCounts],
    ) {
        self.whole_run.settle(&moved);
        let groups = mem::take(&mut self.groups);
        let open = mem::take(&mut self.open);
        let group = |activation, width| groups.get_index_of(&(activation, width)).unwrap_or(0);
        // This closure keeps the activations that could have used the cell or may yet, and says if
        // any are left.
        let is_wanted = |cell: &mut DeconstructedCell| {
            cell.activations.retain(|&mut activation| {
                let last = groups[group(activation, cell.width)].last();
                open.contains(&activation) || last.is_some_and(|it| it.time > cell.last_read.get())
            });
            !cell.activations.is_empty()
        };
        let groups_of = |cell: &DeconstructedCell| -> SmallVec<[usize; 2]> {
            cell.activations.iter().map(|&activation| group(activation, cell.width)).collect()
        };

        let mut gone = mem::take(&mut self.gone);
        for (generation, mut cell) in mem::take(&mut self.reachable) {
            match moved(generation) {
                Some(generation) if is_wanted(&mut cell) => {
                    _ = self.reachable.insert(generation, cell)
                }
                Some(_) => {}
                None => gone.push(cell),
            }
        }
        gone.retain_mut(&is_wanted);

        // Groups that compete for a cell are settled together.
        let mut component = UnionFind::new(groups.len());
        for cell in &gone {
            groups_of(cell).windows(2).for_each(|pair| _ = component.union(pair[0], pair[1]));
        }
        let component = component.into_labeling();
        let mut waits = vec![false; groups.len()];
        let still_open =
            (0..).zip(groups.keys()).filter(|(_, (activation, _))| open.contains(activation));
        for at in self.reachable.values().flat_map(groups_of).chain(still_open.map(|(at, _)| at)) {
            waits[component[at]] = true;
        }

        let mut cells = Vec::new();
        for cell in gone {
            let groups = groups_of(&cell);
            match waits[component[groups[0]]] {
                true => self.gone.push(cell),
                false => cells.push((cell.last_read.get(), groups)),
            }
        }
        let mut matching = Matching::new(groups.len(), cells);
        let mut constructions = Vec::new();
        for (at, (key @ (_, width), group)) in groups.into_iter().enumerate() {
            match waits[component[at]] {
                true => _ = self.groups.insert(key, group),
                false => constructions.extend(group.into_iter().map(|it| (at, width, it))),
            }
        }
        // The constructions that did reuse are matched first, so that the other matched ones are
        // the losses.
        constructions.sort_unstable_by_key(|(_, _, it)| (!it.is_reuse, it.time));
        for (group, width, Construction { time, at, is_reuse }) in constructions {
            if matching.add(group, time) {
                words[at.index()].reusable += u64::from(width);
                words[at.index()].lost += if is_reuse { 0 } else { width.into() };
            }
        }
        self.events = 0;
        self.backlog = slots / 4 + self.gone.len() + self.reachable.len() + self.groups.len();
    }
}
