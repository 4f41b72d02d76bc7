//! A table with a row for each variable, whose copies share their storage.
//!
//! One is kept for every program point. Most are small, and are copied whole when they change. A
//! large one becomes a tree, so that a clause with thousands of live variables stays linear.

use std::ops::Range;
use std::rc::Rc;

use ctgc_hlds::VarId;
use im::OrdMap;

const MAX_FLAT: usize = 192;

/// What a row holds. Items are told apart by their row and column.
pub(super) trait Item: Copy + PartialEq {
    type Column: Ord + Copy;

    fn key(&self) -> (VarId, Self::Column);
}

#[derive(Clone, Debug)]
pub(super) struct Rows<T: Clone>(Option<Rc<Storage<T>>>);

#[derive(Debug)]
enum Storage<T: Clone> {
    /// Sorted by key.
    Flat(Vec<T>),
    Tree(OrdMap<VarId, Rc<Vec<T>>>),
}

impl<T: Clone> Clone for Storage<T> {
    /// A copy is made in order to be changed, so it gets some room.
    fn clone(&self) -> Self {
        match self {
            Self::Flat(items) => {
                let mut copy = Vec::with_capacity(items.len() + items.len() / 2 + 4);
                copy.extend_from_slice(items);
                Self::Flat(copy)
            }
            Self::Tree(rows) => Self::Tree(rows.clone()),
        }
    }
}

impl<T: Clone> Default for Rows<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Item> PartialEq for Rows<T> {
    fn eq(&self, other: &Self) -> bool {
        self.is_copy_of(other) || self.iter().eq(other.iter())
    }
}

impl<T: Item> Rows<T> {
    /// Whether the two share their storage, and so are equal.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    /// The number of items if it is small, and else some large number.
    pub fn size(&self) -> usize {
        match self.0.as_deref() {
            None => 0,
            Some(Storage::Flat(items)) => items.len(),
            Some(Storage::Tree(rows)) => MAX_FLAT + rows.len(),
        }
    }

    /// In the order of their keys.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        let (flat, tree) = match self.0.as_deref() {
            None => (&[][..], None),
            Some(Storage::Flat(items)) => (&items[..], None),
            Some(Storage::Tree(rows)) => (&[][..], Some(Box::new(rows.values()))),
        };
        let (mut row, mut tree) = (flat.iter(), tree);
        std::iter::from_fn(move || {
            row.next().copied().or_else(|| {
                row = tree.as_mut()?.next()?.iter();
                row.next().copied()
            })
        })
    }

    #[inline]
    pub fn row(&self, var: VarId) -> &[T] {
        let items = self.items_with(var);
        &items[range(items, var)]
    }

    #[inline]
    pub fn get(&self, key: (VarId, T::Column)) -> Option<T> {
        let items = self.items_with(key.0);
        items.binary_search_by_key(&key, T::key).ok().map(|at| items[at])
    }

    /// Replaces any item with the same key.
    pub fn insert(&mut self, item: T) {
        self.edit(item.key().0, |items| match items.binary_search_by_key(&item.key(), T::key) {
            Ok(at) => items[at] = item,
            Err(at) => items.insert(at, item),
        });
    }

    pub fn remove(&mut self, key: (VarId, T::Column)) {
        if let Ok(at) = self.items_with(key.0).binary_search_by_key(&key, T::key) {
            self.edit(key.0, |items| _ = items.remove(at));
        }
    }

    pub fn remove_row(&mut self, var: VarId) {
        let row = range(self.items_with(var), var);
        if !row.is_empty() {
            self.edit(var, |items| _ = items.drain(row));
        }
    }

    /// Some sorted items, with those of `var` among them.
    #[inline]
    fn items_with(&self, var: VarId) -> &[T] {
        match self.0.as_deref() {
            None => &[],
            Some(Storage::Flat(items)) => items,
            Some(Storage::Tree(rows)) => rows.get(&var).map_or(&[], |row| row),
        }
    }

    /// Changes what [`Self::items_with`] gives.
    #[inline]
    fn edit(&mut self, var: VarId, change: impl FnOnce(&mut Vec<T>)) {
        let empty = || Rc::new(Storage::Flat(Vec::with_capacity(8)));
        let storage = Rc::make_mut(self.0.get_or_insert_with(empty));
        match storage {
            Storage::Flat(items) => {
                change(items);
                if items.len() > MAX_FLAT {
                    let rows = items.chunk_by(|a, b| a.key().0 == b.key().0);
                    let rows = rows.map(|row| (row[0].key().0, Rc::new(row.to_vec())));
                    *storage = Storage::Tree(rows.collect());
                }
            }
            Storage::Tree(rows) => {
                let row = Rc::make_mut(rows.entry(var).or_default());
                change(row);
                if row.is_empty() {
                    rows.remove(&var);
                }
                // A row may be long, so this does not wait until the tree is small enough.
                if rows.len() < MAX_FLAT / 24 && rows.values().all(|row| row.len() < 12) {
                    *storage =
                        Storage::Flat(rows.values().flat_map(|row| row.iter().copied()).collect());
                }
            }
        }
    }
}

#[inline]
fn range<T: Item>(items: &[T], var: VarId) -> Range<usize> {
    let start = items.partition_point(|item| item.key().0 < var);
    start..start + items[start..].iter().take_while(|item| item.key().0 == var).count()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    impl Item for (u32, u32, u8) {
        type Column = u32;

        fn key(&self) -> (VarId, u32) {
            (VarId(self.0), self.1)
        }
    }

    proptest! {
        #![proptest_config(Config {
            cases: 20, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
        })]

        #[test]
        fn it_is_a_map_at_every_size_and_copies_stay_as_they_were(
            edits in vec((0..30u32, 0..20u32, 0..40u8), 0..900),
        ) {
            let (mut rows, mut model) = (Rows::default(), BTreeMap::new());
            let emptying = (0..30).map(|row| (row, 0, 0));
            let mut copies = Vec::new();
            for item @ (row, column, value) in edits.into_iter().chain(emptying) {
                match value {
                    0 => (rows.remove_row(VarId(row)), model.retain(|&(own, _), _| own != row)),
                    1..5 => (rows.remove(item.key()), _ = model.remove(&(row, column))),
                    _ => (rows.insert(item), _ = model.insert((row, column), item)),
                };
                prop_assert_eq!(rows.get(item.key()), model.get(&(row, column)).copied());
                prop_assert!(rows.row(VarId(row)).iter().eq(model.values().filter(|it| it.0 == row)));
                copies.push((rows.clone(), Vec::from_iter(model.values().copied())));
            }
            prop_assert!(copies.into_iter().all(|(rows, items)| rows.iter().eq(items)));
        }
    }
}
