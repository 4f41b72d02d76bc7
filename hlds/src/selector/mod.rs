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

mod rest;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use rest::Rests;

use crate::type_graph::FieldType;
use crate::{Functor, Step, Substitution, Type, TypeGraph, TypeTable};

/// The most levels that can be kept apart.
pub const MAX_UNFOLD: u32 = 8;
/// How many steps a selector may have beyond the unfolded levels.
const MAX_FOLDED_STEPS: usize = 8;

/// An index into [`Selectors`]. Its order means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SelectorId(u32);

/// How much of a path widening keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Coarseness {
    /// The first field, and the type at the end.
    FirstField,
    /// The type at the end.
    Type,
    /// Only whether it is the top.
    Wildcard,
}

impl Coarseness {
    /// From finest to coarsest.
    pub const ALL: [Self; 3] = [Self::FirstField, Self::Type, Self::Wildcard];
}

#[derive(Clone, Copy)]
struct Entry {
    /// All but the last step, and the last step.
    last: Option<(SelectorId, Step)>,
    root: Option<Type>,
    /// Its first step alone, if that is a field. Selectors that differ in this are unrelated.
    first_field: Option<SelectorId>,
    /// Its last step into a field.
    last_field: Option<(Functor, u32)>,
    /// The type of the nodes denoted; `None` in a hidden field or after a wildcard.
    end: Option<Type>,
    len: usize,
    /// It denotes one path.
    exact: bool,
    /// It denotes the empty path, among others perhaps.
    has_top: bool,
}

type Prefixes = SmallVec<[SelectorId; 8]>;

/// The selectors met so far, and the remembered answers about them.
pub struct Selectors<'t> {
    types: TypeGraph<'t>,
    unfold: usize,
    entries: Vec<Entry>,
    roots: FxHashMap<Option<Type>, SelectorId>,
    children: FxHashMap<(SelectorId, Step), SelectorId>,
    pushed: FxHashMap<(SelectorId, Step), SelectorId>,
    appended: FxHashMap<(SelectorId, SelectorId), SelectorId>,
    rests: FxHashMap<(SelectorId, SelectorId), Rests>,
    subsumed: FxHashMap<(SelectorId, SelectorId), bool>,
}

impl<'t> Selectors<'t> {
    /// An empty table that keeps the first `unfold` levels of a type apart from the deeper ones.
    pub fn new(table: &'t TypeTable, unfold: u32) -> Self {
        Self {
            types: TypeGraph::new(table),
            unfold: unfold.min(MAX_UNFOLD) as usize,
            entries: Vec::new(),
            roots: FxHashMap::default(),
            children: FxHashMap::default(),
            pushed: FxHashMap::default(),
            appended: FxHashMap::default(),
            rests: FxHashMap::default(),
            subsumed: FxHashMap::default(),
        }
    }

    /// The type graph that the selectors are normalised on.
    pub fn types(&mut self) -> &mut TypeGraph<'t> {
        &mut self.types
    }

    /// The empty path in a value of type `ty`.
    pub fn root(&mut self, ty: Type) -> SelectorId {
        self.root_of(Some(ty))
    }

    /// The node of the type graph that the top of a value belongs to. It is the root unless
    /// nothing is unfolded.
    pub fn top(&mut self, ty: Type) -> SelectorId {
        let root = self.root(ty);
        if self.unfold == 0 { self.push(root, Step::Within(Some(ty))) } else { root }
    }

    /// The type of the nodes denoted, if it is known.
    #[inline]
    pub fn end_type(&self, selector: SelectorId) -> Option<Type> {
        self.entry(selector).end
    }

    /// Whether the empty path is among those denoted.
    #[inline]
    pub fn has_top(&self, selector: SelectorId) -> bool {
        self.entry(selector).has_top
    }

    /// Whether exactly one path is denoted.
    #[inline]
    pub fn is_exact(&self, selector: SelectorId) -> bool {
        self.entry(selector).exact
    }

    /// The selector without its last step, and that step.
    #[inline]
    pub fn split_last(&self, selector: SelectorId) -> Option<(SelectorId, Step)> {
        self.entry(selector).last
    }

    /// The steps, as files store them.
    pub fn steps(&self, selector: SelectorId) -> Vec<Step> {
        self.prefixes(selector).iter().filter_map(|&prefix| self.last_step(prefix)).collect()
    }

    /// The normal form of `selector` followed by `step`.
    pub fn push(&mut self, selector: SelectorId, step: Step) -> SelectorId {
        if let Some(&known) = self.pushed.get(&(selector, step)) {
            return known;
        }
        let pushed = match (self.last_step(selector), step) {
            (Some(Step::Within(None) | Step::Below(None)), _) => selector,
            (_, Step::Field(functor, index)) => self.push_field(selector, functor, index),
            (_, Step::Within(_) | Step::Below(_)) => self.push_type(selector, step),
        };
        let pushed = self.shorten(pushed);
        self.pushed.insert((selector, step), pushed);
        pushed
    }

    /// The normal form of `selector` followed by `rest`. If `rest` starts from another type than
    /// `selector` ends in, as after a cast, only the wildcard is safe.
    pub fn append(&mut self, selector: SelectorId, rest: SelectorId) -> SelectorId {
        let Entry { last, root, has_top, .. } = *self.entry(rest);
        let Some((front, step)) = last else { return selector };
        if let Some(&known) = self.appended.get(&(selector, rest)) {
            return known;
        }
        let appended = if root.is_none() || root != self.end_type(selector) {
            self.push(selector, if has_top { Step::Within(None) } else { Step::Below(None) })
        } else {
            let front = self.append(selector, front);
            self.push(front, step)
        };
        self.appended.insert((selector, rest), appended);
        appended
    }

    /// A callee's path on the caller's type `ty`; `None` if it leads to no cells there.
    pub fn instantiate(
        &mut self,
        ty: Type,
        path: &[Step],
        types: &Substitution,
    ) -> Option<SelectorId> {
        let mut selector = self.types.has_cells(ty).then(|| self.root(ty))?;
        for &step in path {
            let step = match step {
                Step::Field(..) => step,
                Step::Within(target) => Step::Within(target.and_then(|ty| types.apply(ty))),
                Step::Below(target) => Step::Below(target.and_then(|ty| types.apply(ty))),
            };
            if target(step).is_some_and(|ty| !self.types.has_cells(ty)) {
                return None;
            }
            selector = self.push(selector, step);
            if self.end_type(selector).is_some_and(|ty| !self.types.has_cells(ty)) {
                return None;
            }
        }
        Some(selector)
    }

    /// A selector that subsumes this one and keeps no more than `coarseness` says.
    pub fn coarsen(&mut self, selector: SelectorId, coarseness: Coarseness) -> SelectorId {
        let prefixes = self.prefixes(selector);
        let kept = match coarseness {
            Coarseness::FirstField
                if prefixes.get(1).is_some_and(|&first| self.is_exact(first)) =>
            {
                1
            }
            _ => 0,
        };
        let rest = &prefixes[kept + 1..];
        if rest.is_empty() {
            return selector;
        }
        let end = self.end_type(selector).filter(|_| coarseness != Coarseness::Wildcard);
        let may_stay = rest.iter().all(|&at| matches!(self.last_step(at), Some(Step::Within(_))));
        self.push(prefixes[kept], if may_stay { Step::Within(end) } else { Step::Below(end) })
    }

    /// Whether `general` denotes every path that `specific` does, judging by their steps. This is
    /// a partial order on the selectors of one root.
    #[inline]
    pub fn subsumes(&mut self, general: SelectorId, specific: SelectorId) -> bool {
        let (wide, narrow) = (self.entry(general), self.entry(specific));
        let may = !wide.exact
            && (wide.end.is_none() || wide.end == narrow.end)
            && (wide.first_field.is_none() || wide.first_field == narrow.first_field);
        general == specific || (may && self.subsumes_by_steps(general, specific))
    }

    fn subsumes_by_steps(&mut self, general: SelectorId, specific: SelectorId) -> bool {
        let Some((front, step)) = self.split_last(general) else { return false };
        if self.split_last(front).is_none() && matches!(step, Step::Below(_)) {
            return !self.has_top(specific);
        }
        if let Some(&known) = self.subsumed.get(&(general, specific)) {
            return known;
        }
        let answer = if let Step::Field(..) = step {
            let last = self.split_last(specific);
            last.is_some_and(|(before, own)| own == step && self.subsumes(front, before))
        } else {
            // The type step stands for some tail of `specific`, which must descend if it does.
            let mut long_enough = matches!(step, Step::Within(_));
            self.prefixes(specific).iter().rev().any(|&prefix| {
                let found = long_enough && self.subsumes(front, prefix);
                long_enough |= !matches!(self.last_step(prefix), Some(Step::Within(_)));
                found
            })
        };
        self.subsumed.insert((general, specific), answer);
        answer
    }

    /// Whether every path of `selector` is at or below some path of `above`.
    pub fn covers(&mut self, above: SelectorId, selector: SelectorId) -> bool {
        let mut prefix = Some(selector).filter(|_| !self.diverge(above, selector));
        while let Some(at) = prefix.filter(|&at| !self.subsumes(above, at)) {
            prefix = self.split_last(at).map(|last| last.0);
        }
        prefix.is_some()
    }

    fn push_field(&mut self, selector: SelectorId, functor: Functor, index: u32) -> SelectorId {
        let field = self.end_type(selector).map(|ty| self.types.field(ty, functor, index));
        let end = match field {
            Some(FieldType::Known(ty)) => Some(ty),
            Some(FieldType::Hidden) => None,
            Some(FieldType::Absent) | None => return self.push(selector, Step::Below(None)),
        };
        let child = self.child(selector, Step::Field(functor, index), end);
        let Entry { len, exact, .. } = *self.entry(child);
        if end.is_none() || (exact && len < self.unfold) {
            return child;
        }
        self.push_type(child, Step::Within(end))
    }

    fn push_type(&mut self, selector: SelectorId, step: Step) -> SelectorId {
        let from = self.end_type(selector);
        let may_stay =
            matches!(step, Step::Within(to) if to.is_none() || from.is_none() || to == from);
        let to = match (from, target(step)) {
            (Some(from), Some(to)) if self.types.has_cells(to) && self.types.holds(from, to) => {
                Some(to)
            }
            (Some(_), Some(_)) if may_stay => return selector,
            _ => None,
        };
        for &prefix in &self.prefixes(selector) {
            let Some((front, earlier)) = self.split_last(prefix) else { continue };
            let Some(earlier_type) = target(earlier) else { continue };
            if prefix == selector || to.is_some_and(|to| self.types.holds(to, earlier_type)) {
                let stays = earlier == Step::Within(to)
                    || (to.is_none() && may_stay && matches!(earlier, Step::Within(_)));
                return self.child(
                    front,
                    if stays { Step::Within(to) } else { Step::Below(to) },
                    to,
                );
            }
        }
        self.child(selector, if may_stay { Step::Within(to) } else { Step::Below(to) }, to)
    }

    fn shorten(&mut self, selector: SelectorId) -> SelectorId {
        let Entry { len, end, .. } = *self.entry(selector);
        let limit = self.unfold + MAX_FOLDED_STEPS;
        if len <= limit {
            return selector;
        }
        // Type steps are never adjacent, so a field is among the steps cut off.
        self.push_type(self.prefixes(selector)[limit - 1], Step::Below(end))
    }

    /// Whether the last field that the two go into is the same one.
    #[inline]
    pub fn end_alike(&self, a: SelectorId, b: SelectorId) -> bool {
        self.entry(a).last_field == self.entry(b).last_field
    }

    /// Whether the selector is one path, or one field of the top with its recursion.
    #[inline]
    pub fn is_shallow(&self, selector: SelectorId) -> bool {
        let Entry { len, exact, last, .. } = *self.entry(selector);
        exact || (len == 2 && matches!(last, Some((_, Step::Within(_)))))
    }

    /// Whether the two start with different fields, so that neither is at or below the other.
    #[inline]
    pub fn diverge(&self, a: SelectorId, b: SelectorId) -> bool {
        self.entry(a).first_field.zip(self.entry(b).first_field).is_some_and(|(a, b)| a != b)
    }

    #[inline]
    fn entry(&self, selector: SelectorId) -> &Entry {
        &self.entries[selector.0 as usize]
    }

    fn last_step(&self, selector: SelectorId) -> Option<Step> {
        self.split_last(selector).map(|last| last.1)
    }

    /// From the root to the selector itself.
    fn prefixes(&self, selector: SelectorId) -> Prefixes {
        let shorter = |&prefix: &SelectorId| self.split_last(prefix).map(|last| last.0);
        let mut prefixes: Prefixes = std::iter::successors(Some(selector), shorter).collect();
        prefixes.reverse();
        prefixes
    }

    fn root_of(&mut self, ty: Option<Type>) -> SelectorId {
        let entry = Entry {
            last: None,
            root: ty,
            first_field: None,
            last_field: None,
            end: ty,
            len: 0,
            exact: true,
            has_top: true,
        };
        *self.roots.entry(ty).or_insert_with(|| intern(&mut self.entries, entry))
    }

    /// `selector` followed by `step`, not normalised.
    fn child(&mut self, selector: SelectorId, step: Step, end: Option<Type>) -> SelectorId {
        let front = *self.entry(selector);
        let entry = Entry {
            last: Some((selector, step)),
            root: front.root,
            last_field: match step {
                Step::Field(functor, index) => Some((functor, index)),
                _ => front.last_field,
            },
            first_field: match step {
                Step::Field(..) if front.len == 0 => Some(SelectorId(self.entries.len() as u32)),
                _ => front.first_field,
            },
            end,
            len: front.len + 1,
            exact: front.exact && matches!(step, Step::Field(..)),
            has_top: front.has_top
                && matches!(step, Step::Within(to) if to.is_none() || to == front.end),
        };
        *self.children.entry((selector, step)).or_insert_with(|| intern(&mut self.entries, entry))
    }
}

fn intern(entries: &mut Vec<Entry>, entry: Entry) -> SelectorId {
    entries.push(entry);
    SelectorId(entries.len() as u32 - 1)
}

/// The type that a type step ends in.
fn target(step: Step) -> Option<Type> {
    match step {
        Step::Field(..) => None,
        Step::Within(target) | Step::Below(target) => target,
    }
}
