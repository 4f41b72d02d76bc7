//! A persistent table with a row for each variable.
//!
//! A table is kept for every program point. Most tables are small, and are sorted vectors that are
//! copied whole when they change. A large table becomes a trie on the digits of the variable's
//! number. A change then copies little, and joining two branches skips the subtries that they
//! share, so a clause with thousands of live variables stays linear.

use std::ops::Range;
use std::rc::Rc;

use ctgc_hlds::VarId;

/// The most items that one vector holds before it is split: at the root of a table, and further
/// down.
const MAX_FLAT: usize = 192;
const MAX_PART: usize = 48;
const DIGIT_BITS: u32 = 4;

/// What a row holds. Items are told apart by their row and column.
pub(in crate::analysis) trait Item: Copy + PartialEq {
    fn key(&self) -> RowKey;
}

/// A row and a column, packed into one number so that searches are quick.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::analysis) struct RowKey(u64);

impl RowKey {
    #[inline]
    pub fn new(row: VarId, column: VarId) -> Self {
        Self(u64::from(row.0) << 32 | u64::from(column.0))
    }

    /// The key of an item that is alone in its row.
    #[inline]
    pub fn of(row: VarId) -> Self {
        Self::new(row, VarId(0))
    }

    #[inline]
    fn row(self) -> VarId {
        VarId((self.0 >> 32) as u32)
    }
}

#[derive(Clone, Debug)]
pub(in crate::analysis) struct Rows<T: Clone>(Option<Rc<Storage<T>>>);

#[derive(Debug)]
enum Storage<T: Clone> {
    /// Sorted by key.
    Flat(Vec<T>),
    /// A trie node: the number of items below it, and the subtable for each digit.
    Fork(usize, Box<[Rows<T>; 1 << DIGIT_BITS]>),
}

impl<T: Clone> Clone for Storage<T> {
    /// A copy is made only in order to be changed, so the copy gets spare capacity.
    fn clone(&self) -> Self {
        match self {
            Self::Flat(items) => {
                let mut copy = Vec::with_capacity(items.len() + items.len().min(24) + 4);
                copy.extend_from_slice(items);
                Self::Flat(copy)
            }
            Self::Fork(count, parts) => Self::Fork(*count, parts.clone()),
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
        let mut is_equal = self.len() == other.len();
        self.each_unshared(other, &mut |item| {
            is_equal = is_equal && other.get(item.key()) == Some(item)
        });
        is_equal
    }
}

impl<T: Item> Rows<T> {
    /// The number of items.
    #[inline]
    pub fn len(&self) -> usize {
        match self.0.as_deref() {
            None => 0,
            Some(Storage::Flat(items)) => items.len(),
            Some(Storage::Fork(count, _)) => *count,
        }
    }

    /// The items, row by row. The order of the rows is deterministic, but not sorted.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        let mut items = [].iter();
        let mut next = Some(self);
        let mut later = Vec::new();
        std::iter::from_fn(move || {
            loop {
                if let Some(&item) = items.next() {
                    return Some(item);
                }
                match next.take().or_else(|| later.pop())?.0.as_deref() {
                    None => {}
                    Some(Storage::Flat(flat)) => items = flat.iter(),
                    Some(Storage::Fork(_, parts)) => later.extend(parts.iter()),
                }
            }
        })
    }

    /// Visits every item that `other` lacks, and perhaps some items that `other` has.
    pub fn each_unshared(&self, other: &Self, visit: &mut impl FnMut(T)) {
        match (self.0.as_deref(), other.0.as_deref()) {
            (Some(own), Some(other)) if std::ptr::eq(own, other) => {}
            (Some(Storage::Fork(_, own)), Some(Storage::Fork(_, others))) => {
                own.iter()
                    .zip(others.iter())
                    .for_each(|(own, other)| own.each_unshared(other, visit));
            }
            _ => self.iter().for_each(visit),
        }
    }

    #[inline]
    pub fn row(&self, var: VarId) -> &[T] {
        let items = self.items_with(var);
        &items[range(items, var)]
    }

    #[inline]
    pub fn get(&self, key: RowKey) -> Option<T> {
        let items = self.items_with(key.row());
        items.binary_search_by_key(&key, T::key).ok().map(|at| items[at])
    }

    /// Replaces any item with the same key.
    pub fn insert(&mut self, item: T) {
        self.edit(item.key().row(), 0, |items| {
            match items.binary_search_by_key(&item.key(), T::key) {
                Ok(at) => items[at] = item,
                Err(at) => items.insert(at, item),
            }
        });
    }

    pub fn remove(&mut self, key: RowKey) {
        if let Ok(at) = self.items_with(key.row()).binary_search_by_key(&key, T::key) {
            self.edit(key.row(), 0, |items| _ = items.remove(at));
        }
    }

    pub fn remove_row(&mut self, var: VarId) {
        let row = range(self.items_with(var), var);
        if !row.is_empty() {
            self.edit(var, 0, |items| _ = items.drain(row));
        }
    }

    /// The sorted vector that holds the row of `var`, among other rows.
    #[inline]
    fn items_with(&self, var: VarId) -> &[T] {
        let mut part = self;
        let mut depth = 0;
        loop {
            match part.0.as_deref() {
                None => return &[],
                Some(Storage::Flat(items)) => return items,
                Some(Storage::Fork(_, parts)) => {
                    (part, depth) = (&parts[digit(var, depth)], depth + 1)
                }
            }
        }
    }

    /// Changes the vector that [`Self::items_with`] gives, copying whatever is shared on the way to
    /// it.
    #[inline]
    fn edit(&mut self, var: VarId, depth: u32, change: impl FnOnce(&mut Vec<T>)) {
        let empty = || Rc::new(Storage::Flat(Vec::with_capacity(8)));
        let storage = Rc::make_mut(self.0.get_or_insert_with(empty));
        match storage {
            Storage::Flat(items) => {
                change(items);
                let most = if depth == 0 { MAX_FLAT } else { MAX_PART };
                if items.len() > most && items[0].key().row() != items[items.len() - 1].key().row()
                {
                    *storage = fork(items, depth);
                }
            }
            Storage::Fork(count, parts) => {
                let part = &mut parts[digit(var, depth)];
                *count -= part.len();
                part.edit(var, depth + 1, change);
                *count += part.len();
            }
        }
    }
}

#[cold]
fn fork<T: Item>(items: &[T], depth: u32) -> Storage<T> {
    let part = |own: usize| {
        let items =
            Vec::from_iter(items.iter().copied().filter(|it| digit(it.key().row(), depth) == own));
        Rows((!items.is_empty()).then(|| Rc::new(Storage::Flat(items))))
    };
    Storage::Fork(items.len(), Box::new(std::array::from_fn(part)))
}

/// One digit of the variable's number, counted from the lowest. Two variables differ in some digit
/// before the digits run out.
#[inline]
fn digit(var: VarId, depth: u32) -> usize {
    (var.0 >> (DIGIT_BITS * depth)) as usize % (1 << DIGIT_BITS)
}

#[inline]
fn range<T: Item>(items: &[T], var: VarId) -> Range<usize> {
    let start = items.partition_point(|item| item.key().row() < var);
    start..start + items[start..].iter().take_while(|item| item.key().row() == var).count()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    impl Item for (u32, u32, u8) {
        fn key(&self) -> RowKey {
            RowKey::new(VarId(self.0), VarId(self.1))
        }
    }

    proptest! {
            #![proptest_config(Config {
                cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
            })]

            #[test]
            fn it_is_a_map_at_every_size_and_copies_stay_as_they_were(
                edits in vec((0..40u32, 0..40u32, 0..200u8), 0..1500),
            ) {
    let mut rows = Rows::default();
    let mut model = BTreeMap::new();
                let emptying = (0..40).map(|row| (row, 0, 0));
                let mut copies = Vec::new();
                for item @ (row, column, value) in edits.into_iter().chain(emptying) {
    let before = rows.clone();
    let was = rows.get(item.key());
                    match value {
                        0 => (rows.remove_row(VarId(row)), model.retain(|&(own, _), _| own != row)),
                        1..25 => (rows.remove(item.key()), _ = model.remove(&(row, column))),
                        _ => (rows.insert(item), _ = model.insert((row, column), item)),
                    };
                    prop_assert_eq!(rows.get(item.key()), model.get(&(row, column)).copied());
                    prop_assert!(rows.row(VarId(row)).iter().eq(model.values().filter(|it| it.0 == row)));
                    prop_assert_eq!(rows.len(), model.len());
                    if value >= 25 {
                        let mut is_visited = false;
                        rows.each_unshared(&before, &mut |found| is_visited |= found == item);
                        prop_assert!(is_visited);
                        prop_assert_eq!(rows == before, was == Some(item));
                    }
                    copies.extend((value % 16 == 0).then(|| (rows.clone(), model.clone())));
                }
                for (rows, model) in copies {
                    prop_assert_eq!(BTreeMap::from_iter(rows.iter().map(|it| ((it.0, it.1), it))), model);
                }
            }
        }
}
