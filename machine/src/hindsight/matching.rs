//! A maximum matching of constructions to cells.
//!
//! A construction is in one group, and a cell in one or more. The construction can have any cell of
//! its group whose last read came before it. Constructions are added one at a time, each by a
//! search for an augmenting path, so a matched construction stays matched, and which constructions
//! succeed does not depend on the order of the cells.

use smallvec::SmallVec;

/// A logical clock: the number of constructions noted so far.
pub type Time = u64;

#[derive(Clone, Default)]
struct Group {
    /// The group's cells, in the order of their last reads.
    cells: SmallVec<[usize; 2]>,
    /// The cells before this index are matched.
    owned: usize,
    /// The cells before this index have been seen by the current search, or by a search that
    /// failed.
    seen: usize,
}

/// A construction that has a cell, or is looking for one.
#[derive(Clone, Copy)]
struct Owner {
    group: usize,
    time: Time,
}

pub struct Matching {
    groups: Vec<Group>,
    last_reads: Vec<Time>,
    owners: Vec<Option<Owner>>,
    is_seen: Vec<bool>,
}

/// A construction that the search for an augmenting path has reached.
struct SearchNode {
    owner: Owner,
    /// The index of the node that would take over this construction's cell, and that cell. `None`
    /// for the construction that is being added.
    vacates: Option<(usize, usize)>,
}

impl Matching {
    /// A matching with no constructions, over cells with these last reads and groups.
    pub fn new(groups: usize, mut cells: Vec<(Time, SmallVec<[usize; 2]>)>) -> Self {
        cells.sort_unstable();
        let mut groups = vec![Group::default(); groups];
        for (cell, (_, own)) in cells.iter().enumerate() {
            own.iter().for_each(|&group| groups[group].cells.push(cell));
        }
        Self {
            groups,
            last_reads: cells.iter().map(|&(last_read, _)| last_read).collect(),
            owners: vec![None; cells.len()],
            is_seen: vec![false; cells.len()],
        }
    }

    /// A cell without an owner that the construction can have.
    fn unmatched_cell(&mut self, Owner { group, time }: Owner) -> Option<usize> {
        let group = &mut self.groups[group];
        while self.owners[*group.cells.get(group.owned)?].is_some() {
            group.owned += 1;
        }
        Some(group.cells[group.owned]).filter(|&cell| self.last_reads[cell] < time)
    }

    /// Tries to match one more construction, and says whether that succeeded.
    pub fn add(&mut self, group: usize, time: Time) -> bool {
        let mut nodes: SmallVec<[_; 4]> = SmallVec::new();
        nodes.push(SearchNode { owner: Owner { group, time }, vacates: None });
        let mut starts = SmallVec::<[_; 4]>::new();
        let mut next = 0;
        while let Some(&SearchNode { owner, .. }) = nodes.get(next) {
            if let Some(cell) = self.unmatched_cell(owner) {
                let mut step = Some((next, cell));
                while let Some((node, cell)) = step {
                    self.owners[cell] = Some(nodes[node].owner);
                    step = nodes[node].vacates;
                }
                starts.into_iter().rev().for_each(|(at, seen)| self.restart(at, seen));
                let vacated = nodes.iter().filter_map(|node| node.vacates);
                vacated.for_each(|(_, cell)| self.is_seen[cell] = false);
                return true;
            }
            let group = &mut self.groups[owner.group];
            starts.push((owner.group, group.seen));
            while let Some(&cell) = group.cells.get(group.seen)
                && self.last_reads[cell] < owner.time
            {
                group.seen += 1;
                if !std::mem::replace(&mut self.is_seen[cell], true) {
                    let vacates = Some((next, cell));
                    nodes.extend(self.owners[cell].map(|owner| SearchNode { owner, vacates }));
                }
            }
            next += 1;
        }
        // No later path can lead through these cells either, so they stay seen.
        false
    }

    fn restart(&mut self, group: usize, seen: usize) {
        self.groups[group].seen = seen;
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::test_runner::TestRunner;

    use super::*;

    /// The time of a cell's last read, and the groups that the cell fits.
    type DeadCell = (Time, Vec<usize>);

    /// The size of the best matching, by trying them all.
    fn best(cells: &[DeadCell], constructions: &[(usize, Time)], used: u32) -> usize {
        let Some((&(group, time), rest)) = constructions.split_first() else { return 0 };
        let fits =
            |&at: &usize| used >> at & 1 == 0 && cells[at].0 < time && cells[at].1.contains(&group);
        let with = (0..cells.len()).filter(fits).map(|at| 1 + best(cells, rest, used | 1 << at));
        with.fold(best(cells, rest, used), usize::max)
    }

    #[test]
    fn the_matching_is_a_largest_one() {
        let cells = vec((0..4_u64, vec(0..4_usize, 1..3)), 0..8);
        let constructions = vec((0..4_usize, 1..6_u64), 0..9);
        let check = |(cells, constructions): (Vec<DeadCell>, Vec<(usize, Time)>)| {
            let given = cells.iter().map(|(time, groups)| (*time, groups[..].into()));
            let mut matching = Matching::new(4, given.collect());
            let size = constructions.iter().filter(|it| matching.add(it.0, it.1)).count();
            assert_eq!(size, best(&cells, &constructions, 0));
            Ok(())
        };
        TestRunner::deterministic().run(&(cells, constructions), check).unwrap();
    }
}
