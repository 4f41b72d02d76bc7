//! Counts the words that perfect knowledge would have saved if any dead cell could go to any later
//! construction of its width, in whatever procedure.
//!
//! A term needs a cell from its construction to its last read. So the terms of one width need as
//! many cells as the most such intervals that overlap, and all other terms could have been built in
//! place. Time is counted in constructions of that width, and an overlap is greatest at one of them.
//!
//! An interval is known once the collector finds the term gone, and may lie far in the past. Each
//! collection adds those intervals to a timeline, and then merges the stretches of the timeline that
//! no reachable term can tell apart. So memory grows only with the live heap.

use std::cell::Cell;
use std::mem;

use rustc_hash::FxHashMap;

use super::CellGeneration;

/// The number of a construction among those of its width, from 1.
type Time = u64;

/// A term that may still be read.
struct Interval {
    width: usize,
    built: Time,
    /// The last construction that ran while the term was still needed.
    needed_until: Cell<Time>,
}

/// The terms of one width.
#[derive(Default)]
struct Timeline {
    now: Time,
    /// The first time of each stretch, in order, and the most finished intervals that overlap at a
    /// time in the stretch.
    stretches: Vec<(Time, u64)>,
    /// The last time that the stretches cover.
    settled: Time,
}

#[derive(Default)]
pub struct WholeRun {
    reachable: FxHashMap<CellGeneration, Interval>,
    /// Indexed by width.
    timelines: Vec<Timeline>,
    /// How many terms the last collection kept.
    kept: usize,
}

impl WholeRun {
    pub fn built(&mut self, generation: CellGeneration, width: usize) {
        if self.timelines.len() <= width {
            self.timelines.resize_with(width + 1, Timeline::default);
        }
        self.timelines[width].now += 1;
        let built = self.timelines[width].now;
        self.reachable.insert(generation, Interval { width, built, needed_until: built.into() });
    }

    pub fn read(&self, generation: CellGeneration) {
        if let Some(term) = self.reachable.get(&generation) {
            term.needed_until.set(self.timelines[term.width].now);
        }
    }

    /// How many terms have been built since the last collection.
    pub fn new_terms(&self) -> usize {
        self.reachable.len() - self.kept
    }

    /// Ends a collection. `moved` gives each reachable generation's place.
    pub fn settle(&mut self, moved: impl Fn(CellGeneration) -> Option<CellGeneration>) {
        let mut gone = vec![Vec::new(); self.timelines.len()];
        let mut bounds = vec![Vec::new(); self.timelines.len()];
        for (generation, term) in mem::take(&mut self.reachable) {
            let interval = [term.built, term.needed_until.get() + 1];
            match moved(generation) {
                Some(generation) => {
                    bounds[term.width].extend(interval);
                    self.reachable.insert(generation, term);
                }
                None => gone[term.width].push(interval),
            }
        }
        self.kept = self.reachable.len();
        for ((timeline, gone), bounds) in self.timelines.iter_mut().zip(gone).zip(bounds) {
            timeline.add(&gone);
            timeline.merge_except_at(bounds);
        }
    }

    /// The limit, once every term has been settled as gone.
    pub fn words_reusable(&self) -> u64 {
        let of_width = |(timeline, width): (&Timeline, u64)| {
            let cells = timeline.stretches.iter().map(|&(_, overlap)| overlap).max();
            (timeline.now - cells.unwrap_or(0)) * width
        };
        self.timelines.iter().zip(0..).map(of_width).sum()
    }
}

impl Timeline {
    /// Adds intervals, each from its first time to the time after its last. A bound that is not past
    /// `settled` starts a stretch.
    fn add(&mut self, intervals: &[[Time; 2]]) {
        self.stretches.extend((self.settled + 1..=self.now).map(|time| (time, 0)));
        self.settled = self.now;
        let mut changes = vec![0_i64; self.stretches.len() + 1];
        for interval in intervals {
            let [first, end] =
                interval.map(|time| self.stretches.partition_point(|&(start, _)| start < time));
            changes[first] += 1;
            changes[end] -= 1;
        }
        let mut overlap = 0;
        for ((_, most), change) in self.stretches.iter_mut().zip(changes) {
            overlap += change;
            *most += overlap as u64;
        }
    }

    /// Merges each stretch into the one before it, unless it starts at one of the `bounds`.
    fn merge_except_at(&mut self, mut bounds: Vec<Time>) {
        bounds.sort_unstable();
        self.stretches.dedup_by(|(start, overlap), (_, before)| {
            let merges = bounds.binary_search(start).is_err();
            if merges {
                *before = (*before).max(*overlap);
            }
            merges
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Term 0 is read again after term 2 is built, and term 1 after term 3 is. A collection comes
    /// after every `period` constructions, and keeps the first two terms only.
    fn words_with_collections(period: u32) -> u64 {
        let mut run = WholeRun::default();
        for term in 0..10 {
            run.built((term, 0), 2);
            if let 2 | 3 = term {
                run.read((term - 2, 0));
            }
            if term % period == 0 {
                run.settle(|generation| (generation.0 < 2).then_some(generation));
            }
        }
        run.settle(|_| None);
        run.words_reusable()
    }

    #[test]
    fn the_limit_is_all_but_the_greatest_overlap_whenever_collections_come() {
        assert_eq!([1, 2, 3, 100].map(words_with_collections), [(10 - 3) * 2; 4]);
    }
}
