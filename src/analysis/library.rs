//! Facts about the standard library that its code does not show. The table that says which procedure
//! has which fact is in `load/stdlib/facts.rs`.

use ctgc_hlds::{ArgNode, ArgPath, Body, Mode, Proc, Signature, Step};

use super::accessor::{Accessor, PlaceStep};
use super::summary::{PartlyRead, Summary};

/// The numbers are those of arguments, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LibraryFact {
    /// The outputs depend on the inputs alone.
    Arithmetic,
    /// Gives the value in the container's slot for the key. It reads no value.
    Search { container: u32, key: u32, value: u32 },
    /// Gives the container with another value in its slot for the key. It reads no value, and the
    /// result does not hold the old value in that slot.
    Store { container: u32, key: u32, result: u32 },
    /// The primitive `unsafe_lookup(Array, Index, Item)`, which is a `Search` too.
    ArrayLookup,
    /// The primitive `unsafe_set(Index, Item, Array0, Array)`, which is a `Store` too. It updates the
    /// old array in place.
    ArraySet,
    /// A primitive that reads no element of the array in its first argument.
    ArraySize,
    /// A primitive that gives a new array with no elements.
    EmptyArray,
    /// A primitive that gives a new array, whose elements are the item itself.
    FilledArray { item: u32, array: u32 },
    /// The same, but the library replaces all the elements except one before any is read.
    UnfinishedArray { item: u32, array: u32 },
}

impl LibraryFact {
    /// Whether a procedure has the arguments that the fact speaks of, in their modes.
    pub fn suits(self, signature: &Signature) -> bool {
        let modes = || signature.params.iter().map(|param| param.mode);
        let has = |arg: u32, mode| modes().nth(arg as usize) == Some(mode);
        let is_function = modes()
            .rev()
            .enumerate()
            .all(|(at, mode)| mode == if at == 0 { Mode::Out } else { Mode::In });
        is_function
            && !signature.determinism.leaves_choice()
            && match self {
                Self::FilledArray { item, array } | Self::UnfinishedArray { item, array } => {
                    has(item, Mode::In) && has(array, Mode::Out)
                }
                _ => self.accessor().is_none_or(|accessor| accessor.is_well_formed(signature)),
            }
    }

    /// The summary of the foreign code, if the fact is about a primitive and `proc` is foreign.
    pub(super) fn summary(self, proc: &Proc) -> Option<Summary> {
        let whole = |arg| ArgNode::new(arg, ArgPath::default());
        let elements = |arg| ArgNode::new(arg, vec![Step::Below(None)]);
        let mut summary = Summary::best(&proc.signature);
        match self {
            _ if !matches!(proc.body, Body::Foreign(_)) => return None,
            Self::Arithmetic | Self::Search { .. } | Self::Store { .. } => return None,
            Self::EmptyArray => {}
            Self::ArrayLookup => summary.pairs.push((elements(0), whole(2))),
            Self::ArraySet => {
                summary.pairs = vec![(whole(1), elements(3)), (whole(2), whole(3))];
                summary.updated.push(whole(2));
            }
            Self::ArraySize => {
                summary.partly_read.push(PartlyRead { arg: 0, cells: vec![ArgPath::default()] });
            }
            Self::FilledArray { item, array } => {
                summary.pairs =
                    vec![(whole(item), elements(array)), (elements(array), elements(array))];
            }
            Self::UnfinishedArray { item, array } => {
                summary.pairs.push((whole(item), elements(array)))
            }
        }
        Some(summary)
    }

    pub(super) fn accessor(self) -> Option<Accessor> {
        let slot = |key| vec![PlaceStep::Key(ArgNode::new(key, ArgPath::default()))];
        match self {
            Self::Search { container, key, value } => {
                Some(Accessor { container, gets: vec![(value, slot(key))], ..Accessor::default() })
            }
            Self::Store { container, key, result } => Some(Accessor {
                container,
                sets: Some((result, vec![slot(key)])),
                ..Accessor::default()
            }),
            Self::ArrayLookup => Self::Search { container: 0, key: 1, value: 2 }.accessor(),
            Self::ArraySet => Self::Store { container: 2, key: 0, result: 3 }.accessor(),
            _ => None,
        }
    }
}
