//! Selectors: interned, normalised names for sets of paths into a term.
//!
//! A selector is a sequence of [`Step`]s from a root type, and denotes the paths that match it as
//! a regular expression would. Normalising only ever enlarges that set:
//!
//! * Past the unfolded levels, a field of a recursive type is followed by `Within` that type. So
//!   with one level unfolded, `list(T)` has four nodes: the top, its head, `tail·Within(list(T))`
//!   for all the tails, and their heads.
//! * A path that comes back to a type that can hold an earlier type step folds into that step.
//! * A path that grows too long ends in a type step, and one that enters a leaf ends in a wildcard.
//!
//! What a selector denotes does not depend on what stands before it or on how type variables are
//! bound, so joining two, or moving one to a caller's types, is just normalising again.

mod alphabet;
mod normal;
mod order;
mod rest;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use alphabet::{Alphabet, EncodedStep, FieldNumber, TypeNumber};
pub use normal::Coarseness;
use rest::Rests;

use crate::{Step, Type, TypeGraph, TypeTable};

/// The most levels that can be kept apart.
pub const MAX_UNFOLD: u32 = 8;
/// A type that can hold more types with cells than this is *vast*.
const MAX_ORDINARY_TYPES: usize = 64;

/// An index into [`Selectors`]. The order of these indices means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SelectorId(u32);

impl SelectorId {
    /// A number below [`Selectors::count`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
struct Entry {
    /// All but the last step, and the last step.
    last: Option<(SelectorId, EncodedStep)>,
    root: Option<TypeNumber>,
    /// The type of the nodes denoted; `None` in a hidden field or after a wildcard.
    end: Option<TypeNumber>,
    /// The selector's first step, if that step is a field. Selectors that differ in this are
    /// unrelated.
    first_field: Option<FieldNumber>,
    last_field: Option<FieldNumber>,
    /// The union of the [bits](FieldNumber::bit) of the selector's fields.
    fields: u32,
    len: u8,
    /// Whether the selector denotes exactly one path.
    exact: bool,
    /// Whether the selector denotes the empty path, among others perhaps.
    has_top: bool,
    is_vast: bool,
}

type Prefixes = SmallVec<[SelectorId; 20]>;

/// The selectors met so far, and the remembered answers about them.
pub struct Selectors<'t> {
    alphabet: Alphabet<'t>,
    unfold: u8,
    entries: Vec<Entry>,
    roots: FxHashMap<Option<TypeNumber>, SelectorId>,
    children: FxHashMap<(SelectorId, EncodedStep), SelectorId>,
    pushed: FxHashMap<(SelectorId, EncodedStep), SelectorId>,
    appended: FxHashMap<(SelectorId, SelectorId), SelectorId>,
    rests: FxHashMap<(SelectorId, SelectorId), Rests>,
    /// The storage that each [`Rests`] is a range of.
    rest_pool: Vec<SelectorId>,
}

impl<'t> Selectors<'t> {
    /// An empty table that keeps the first `unfold` levels of a type apart from the deeper ones.
    pub fn new(table: &'t TypeTable, unfold: u32) -> Self {
        Self::with_room(Alphabet::new(table), unfold.min(MAX_UNFOLD) as u8, 0)
    }

    fn with_room(alphabet: Alphabet<'t>, unfold: u8, count: usize) -> Self {
        Self {
            alphabet,
            unfold,
            entries: Vec::with_capacity(count),
            roots: FxHashMap::default(),
            children: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
            pushed: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
            appended: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
            rests: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
            rest_pool: Vec::with_capacity(count),
        }
    }

    /// How many selectors there are.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// An empty table with room for `count` selectors, which keeps what is known about types.
    #[must_use]
    pub fn emptied(self, count: usize) -> Self {
        Self::with_room(self.alphabet, self.unfold, count)
    }

    /// The type graph that the selectors are normalised on.
    pub fn types(&mut self) -> &mut TypeGraph<'t> {
        &mut self.alphabet.graph
    }

    /// The empty path in a value of type `ty`.
    pub fn root(&mut self, ty: Type) -> SelectorId {
        let ty = self.alphabet.number(ty);
        self.root_of(Some(ty))
    }

    /// The node of the type graph that the top of a value belongs to, from its `root`. That node is
    /// `root` itself unless nothing is unfolded.
    #[inline]
    pub fn top(&mut self, root: SelectorId) -> SelectorId {
        if self.unfold == 0 {
            self.step(root, EncodedStep::Within(self.entry(root).end))
        } else {
            root
        }
    }

    /// The type of the nodes denoted, if it is known.
    pub fn end_type(&self, selector: SelectorId) -> Option<Type> {
        self.entry(selector).end.map(|end| self.alphabet.ty(end))
    }

    /// Whether the selector has no steps.
    #[inline]
    pub fn is_root(&self, selector: SelectorId) -> bool {
        self.entry(selector).len == 0
    }

    /// Whether the empty path is among the paths that the selector denotes.
    #[inline]
    pub fn has_top(&self, selector: SelectorId) -> bool {
        self.entry(selector).has_top
    }

    /// Whether the selector's root type can hold very many others, as the state of a compiler does.
    /// Such a type has far more paths than are worth telling apart.
    #[inline]
    pub fn is_vast(&self, selector: SelectorId) -> bool {
        self.entry(selector).is_vast
    }

    /// Whether exactly one path is denoted.
    #[inline]
    pub fn is_exact(&self, selector: SelectorId) -> bool {
        self.entry(selector).exact
    }

    /// Whether the selector is one path, or one field of the top with its recursion.
    #[inline]
    pub fn is_shallow(&self, selector: SelectorId) -> bool {
        let Entry { len, exact, last, .. } = *self.entry(selector);
        exact || (len == 2 && matches!(last, Some((_, EncodedStep::Within(_)))))
    }

    /// Whether the two selectors have the same last field step, or both have none.
    #[inline]
    pub fn end_alike(&self, a: SelectorId, b: SelectorId) -> bool {
        self.entry(a).last_field == self.entry(b).last_field
    }

    /// The selector without its last step if that is a `Within`, and else as it is.
    #[inline]
    pub fn without_loop(&self, selector: SelectorId) -> SelectorId {
        match self.entry(selector).last {
            Some((front, EncodedStep::Within(_))) => front,
            _ => selector,
        }
    }

    /// The steps, as files store them.
    pub fn steps(&self, selector: SelectorId) -> Vec<Step> {
        let prefixes = self.prefixes(selector);
        prefixes[1..].iter().map(|&prefix| self.alphabet.decode(self.last_step(prefix))).collect()
    }

    #[inline]
    fn entry(&self, selector: SelectorId) -> &Entry {
        &self.entries[selector.index()]
    }

    #[inline]
    fn last_step(&self, selector: SelectorId) -> EncodedStep {
        self.entry(selector).last.expect("it is not a root").1
    }

    /// The prefixes of the selector, from the selector itself down to the root.
    #[inline]
    fn shorter(&self, selector: SelectorId) -> impl Iterator<Item = SelectorId> {
        std::iter::successors(Some(selector), |&at| self.entry(at).last.map(|(front, _)| front))
    }

    /// The prefixes of the selector, from the root up to the selector itself.
    #[inline]
    fn prefixes(&self, selector: SelectorId) -> Prefixes {
        let mut prefixes = Prefixes::from_elem(selector, usize::from(self.entry(selector).len) + 1);
        prefixes.iter_mut().rev().zip(self.shorter(selector)).for_each(|(place, at)| *place = at);
        prefixes
    }

    fn root_of(&mut self, ty: Option<TypeNumber>) -> SelectorId {
        if let Some(&known) = self.roots.get(&ty) {
            return known;
        }
        let entry = Entry {
            is_vast: ty.is_some_and(|ty| self.alphabet.breadth(ty) > MAX_ORDINARY_TYPES),
            last: None,
            root: ty,
            end: ty,
            first_field: None,
            last_field: None,
            fields: 0,
            len: 0,
            exact: true,
            has_top: true,
        };
        let root = intern(&mut self.entries, entry);
        self.roots.insert(ty, root);
        root
    }

    /// `selector` followed by `step`, not normalised.
    fn child(
        &mut self,
        selector: SelectorId,
        step: EncodedStep,
        end: Option<TypeNumber>,
    ) -> SelectorId {
        *self.children.entry((selector, step)).or_insert_with(|| {
            let front = self.entries[selector.index()];
            let field = if let EncodedStep::Field(field) = step { Some(field) } else { None };
            let entry = Entry {
                last: Some((selector, step)),
                root: front.root,
                is_vast: front.is_vast,
                end,
                first_field: if front.len == 0 { field } else { front.first_field },
                last_field: field.or(front.last_field),
                fields: front.fields | field.map_or(0, FieldNumber::bit),
                len: front.len + 1,
                exact: front.exact && field.is_some(),
                has_top: front.has_top
                    && matches!(step, EncodedStep::Within(to) if to.is_none() || to == front.end),
            };
            intern(&mut self.entries, entry)
        })
    }
}

fn intern(entries: &mut Vec<Entry>, entry: Entry) -> SelectorId {
    entries.push(entry);
    SelectorId(entries.len() as u32 - 1)
}
