//! Sets of a procedure's conditions.

use std::fmt;

use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use smallvec::SmallVec;

const BITS: usize = u64::BITS as usize;
/// No procedure has as many conditions as this, so a file that says so is damaged.
const MAX_NUMBER: usize = 1 << 20;

/// Some of a procedure's conditions, by number. The last word of bits is never zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ConditionSet(SmallVec<[u64; 1]>);

impl ConditionSet {
    #[inline]
    pub fn insert(&mut self, number: usize) {
        while self.0.len() <= number / BITS {
            self.0.push(0);
        }
        self.0[number / BITS] |= 1 << (number % BITS);
    }

    #[inline]
    pub fn extend(&mut self, more: &Self) {
        while self.0.len() < more.0.len() {
            self.0.push(0);
        }
        self.0.iter_mut().zip(&more.0).for_each(|(word, more)| *word |= more);
    }

    pub fn contains(&self, number: usize) -> bool {
        self.0.get(number / BITS).is_some_and(|word| word >> (number % BITS) & 1 == 1)
    }

    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.len() <= other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The numbers, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let rests = rests.take_while(|&rest| rest != 0);
            rests.map(move |rest| at * BITS + rest.trailing_zeros() as usize)
        })
    }

    /// The largest of `sets` that is a subset of `self`, with its index. Of sets of equal size, the
    /// first wins.
    pub fn nearest<'s>(&self, sets: impl Iterator<Item = &'s Self>) -> Option<(usize, &'s Self)> {
        let safe = sets.enumerate().filter(|(_, set)| set.is_subset(self));
        safe.min_by_key(|(_, set)| std::cmp::Reverse(set.len()))
    }

    /// The union of the sets in `needs` that are subsets of `self`: the conditions that enable some
    /// reuse.
    pub fn useful_for(&self, needs: &[Self]) -> Self {
        let mut useful = Self::default();
        needs.iter().filter(|needs| needs.is_subset(self)).for_each(|met| useful.extend(met));
        useful
    }
}

impl FromIterator<usize> for ConditionSet {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> Self {
        let mut set = Self::default();
        numbers.into_iter().for_each(|number| set.insert(number));
        set
    }
}

/// In a file, a set is the list of its numbers.
impl Serialize for ConditionSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.len()))?;
        self.iter().try_for_each(|number| list.serialize_element(&number))?;
        list.end()
    }
}

impl<'de> Deserialize<'de> for ConditionSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for ConditionSet {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of the numbers of conditions")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(number) = list.next_element()? {
            if number >= MAX_NUMBER {
                return Err(A::Error::custom(format!("there is no condition {number}")));
            }
            self.insert(number);
        }
        Ok(self)
    }
}

#[test]
fn it_has_room_for_any_number_of_conditions() {
    let set = |numbers: &[usize]| ConditionSet::from_iter(numbers.iter().copied());
    let all = set(&[130, 0, 63, 64]);
    assert_eq!(serde_json::to_string(&all).unwrap(), "[0,63,64,130]");
    assert!(set(&[64]).is_subset(&all) && !all.is_subset(&set(&[0, 63, 64])));
    let needs = [set(&[0, 1]), set(&[64, 0]), set(&[63])];
    assert_eq!(all.useful_for(&needs), set(&[0, 63, 64]));
    assert!(serde_json::from_str::<ConditionSet>("[1000000000000]").is_err());
}
