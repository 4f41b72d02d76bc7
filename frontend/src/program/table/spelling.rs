//! Finds the names that an unknown name may be a misspelling of, without comparing it with all.
//!
//! A typo changes the length of a name little, and leaves its start or its end as it was. So among
//! the names of each length, only the neighbours of the unknown name are tried, in the order of the
//! names read forwards and read backwards. The work for one unknown name does not grow with the
//! size of the program.

use std::cmp::Ordering;

use ctgc_hlds::Symbol;

/// How many names are tried on each side of the place where the unknown name would sort.
const NEIGHBOURS: usize = 8;

/// The names of one table, by length and then by their text.
pub(super) struct SpellingIndex {
    forwards: Vec<Symbol>,
    backwards: Vec<Symbol>,
}

impl SpellingIndex {
    pub fn new(names: impl Iterator<Item = Symbol>) -> Self {
        let mut forwards: Vec<_> = names.collect();
        let mut backwards = forwards.clone();
        forwards.sort_unstable_by(|a, b| a.len().cmp(&b.len()).then_with(|| by_start(a, b)));
        backwards.sort_unstable_by(|a, b| a.len().cmp(&b.len()).then_with(|| by_end(a, b)));
        Self { forwards, backwards }
    }

    /// Some names, each once, that may be within `tolerance` edits of `name`. If the table has
    /// `name` itself, it is among them.
    pub fn near(&self, name: &str, tolerance: usize) -> Vec<Symbol> {
        let mut found: Vec<Symbol> = Vec::new();
        for length in name.len().saturating_sub(tolerance)..=name.len() + tolerance {
            found.extend(around(&self.forwards, length, |other| by_start(other, name)));
            found.extend(around(&self.backwards, length, |other| by_end(other, name)));
        }
        found.retain(|other| unmatched_characters(name, other) <= tolerance);
        found.sort_unstable();
        found.dedup();
        found
    }
}

/// How many characters of one name the other lacks, wherever they stand. This is a lower bound on
/// the edit distance, and much quicker to compute.
fn unmatched_characters(one: &str, other: &str) -> usize {
    const CLASSES: usize = 128;
    let mut unused = [0usize; CLASSES];
    one.chars().for_each(|character| unused[character as usize % CLASSES] += 1);
    let mut matched = 0;
    let mut extra = 0;
    for character in other.chars() {
        match &mut unused[character as usize % CLASSES] {
            0 => extra += 1,
            count => {
                *count -= 1;
                matched += 1;
            }
        }
    }
    extra.max(one.chars().count() - matched)
}

fn by_start(one: &str, other: &str) -> Ordering {
    one.cmp(other)
}

fn by_end(one: &str, other: &str) -> Ordering {
    one.bytes().rev().cmp(other.bytes().rev())
}

/// The names of this length around the first one that `order` does not put before the unknown name.
fn around(sorted: &[Symbol], length: usize, order: impl Fn(&str) -> Ordering) -> &[Symbol] {
    let rest = &sorted[sorted.partition_point(|name| name.len() < length)..];
    let names = &rest[..rest.partition_point(|name| name.len() == length)];
    let middle = names.partition_point(|name| order(name).is_lt());
    &names[middle.saturating_sub(NEIGHBOURS)..names.len().min(middle + NEIGHBOURS)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_of_many_names_are_tried_and_the_likely_one_is_among_them() {
        let names = (0..20_000).map(|number| Symbol::new(&format!("function_{number}_of_many")));
        let index = SpellingIndex::new(names);
        for slip in ["fnuction_12345_of_many", "function_12345_of_man", "function_12345_of_many"] {
            let near = index.near(slip, 3);
            assert!(near.contains(&Symbol::new("function_12345_of_many")), "{slip}");
            assert!(near.len() <= 7 * 4 * NEIGHBOURS, "{slip} has {} neighbours", near.len());
        }
    }
}
