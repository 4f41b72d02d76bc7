//! Sets of selectors of one variable. The analysis reads a selector in two ways: as the cells at a
//! node, or as the terms there, with all that lies below them.

use std::rc::Rc;

use ctgc_hlds::selector::{Coarseness, SelectorId, Selectors};
use ctgc_hlds::{Step, Type};

use super::widening::{Element, Weight};
use super::{Domain, Operation, sorted};

/// An interned set of selectors. The order of two ids has no meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis) struct SelectorSetId(pub(super) u32);

impl SelectorSetId {
    pub const EMPTY: Self = Self(0);

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }
}

#[derive(Default)]
pub(super) struct SetProperties {
    has_root: bool,
    has_top: bool,
    by_kind: Option<Rc<[(CellKind, SelectorSetId)]>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::analysis) enum Extent {
    Cell,
    Term,
}

/// The kinds of cell in one input that get separate conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis) enum CellKind {
    Top,
    OfType(Type),
    Other,
}

/// One reading of a selector.
pub(in crate::analysis) trait Reading: Element {
    const EXTENT: Extent;

    fn new(selector: SelectorId, selectors: &Selectors<'_>) -> Self;
    fn selector(self) -> SelectorId;
    /// Whether one of the cells at `cell` may be among the cells that `self` denotes.
    fn may_hold(self, cell: SelectorId, selectors: &mut Selectors<'_>) -> bool;
}

/// The cells at a node only: what may be overwritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::analysis) struct Cell(SelectorId);

impl Element for Cell {
    #[inline]
    fn implies(self, other: Self, selectors: &Selectors<'_>) -> bool {
        selectors.subsumes(self.0, other.0)
    }

    #[inline]
    fn bits(self, selectors: &Selectors<'_>) -> u64 {
        selectors.field_bits(self.0).into()
    }

    fn weight(self, selectors: &Selectors<'_>) -> Weight {
        Weight::new(selectors.is_shallow(self.0), selectors.is_vast(self.0))
    }

    fn coarsen(self, coarseness: Coarseness, selectors: &mut Selectors<'_>) -> Self {
        Self(selectors.coarsen(self.0, coarseness))
    }
}

impl Reading for Cell {
    const EXTENT: Extent = Extent::Cell;

    fn new(selector: SelectorId, _: &Selectors<'_>) -> Self {
        Self(selector)
    }

    fn selector(self) -> SelectorId {
        self.0
    }

    fn may_hold(self, cell: SelectorId, selectors: &mut Selectors<'_>) -> bool {
        selectors.overlap(self.0, cell)
    }
}

/// A node and everything below it: what may be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::analysis) struct Term(SelectorId);

impl Element for Term {
    #[inline]
    fn implies(self, other: Self, selectors: &Selectors<'_>) -> bool {
        selectors.covers(self.0, other.0)
    }

    #[inline]
    fn bits(self, selectors: &Selectors<'_>) -> u64 {
        selectors.field_bits(self.0).into()
    }

    fn weight(self, selectors: &Selectors<'_>) -> Weight {
        Weight::new(selectors.is_shallow(self.0), selectors.is_vast(self.0))
    }

    fn coarsen(self, coarseness: Coarseness, selectors: &mut Selectors<'_>) -> Self {
        Self::new(selectors.coarsen(self.0, coarseness), selectors)
    }
}

impl Reading for Term {
    const EXTENT: Extent = Extent::Term;

    /// A final `Within` adds nothing to a term, and would let two selectors imply each other.
    fn new(selector: SelectorId, selectors: &Selectors<'_>) -> Self {
        Self(selectors.without_loop(selector))
    }

    fn selector(self) -> SelectorId {
        self.0
    }

    fn may_hold(self, cell: SelectorId, selectors: &mut Selectors<'_>) -> bool {
        selectors.reaches(self.0, cell)
    }
}

impl Domain<'_> {
    /// The set of exactly these selectors, even if some imply others.
    pub fn set(&mut self, members: Vec<SelectorId>) -> SelectorSetId {
        self.sorted_set(&sorted(members))
    }

    pub fn single(&mut self, selector: SelectorId) -> SelectorSetId {
        self.sorted_set(&[selector])
    }

    /// The set of the root selector of a value of this type; empty if the type can hold no cells.
    pub fn root(&mut self, ty: Type) -> SelectorSetId {
        if let Some(&known) = self.roots.get(&ty) {
            return known;
        }
        let root = self.selectors.types().has_cells(ty).then(|| self.selectors.root(ty));
        let root = self.sorted_set(root.as_slice());
        *self.roots.entry(ty).or_insert(root)
    }

    /// The type of the elements of the arrays at a selector, if it is known.
    pub fn element_type(&self, arrays: SelectorId) -> Option<Type> {
        match self.selectors.end_type(arrays)?.args() {
            [element] => Some(*element),
            _ => None,
        }
    }

    #[inline]
    pub fn members(&self, set: SelectorSetId) -> &[SelectorId] {
        self.sets.get(set.0)
    }

    #[inline]
    pub fn has_root(&self, set: SelectorSetId) -> bool {
        self.sets.properties[set.0 as usize].has_root
    }

    /// Whether some member denotes the empty path, perhaps among other paths.
    #[inline]
    pub fn has_top(&self, set: SelectorSetId) -> bool {
        self.sets.properties[set.0 as usize].has_top
    }

    pub fn without_root(&mut self, set: SelectorSetId) -> SelectorSetId {
        match self.has_root(set) {
            false => set,
            true if self.members(set).len() == 1 => SelectorSetId::EMPTY,
            true => SelectorSetId(self.memoise(Operation::WithoutRoot, [set.0, 0, 0], |domain| {
                domain.filtered(set, |member, selectors| !selectors.is_root(member)).0
            })),
        }
    }

    /// Splits the set by the kind of cell that each member denotes. The result is sorted by kind.
    pub fn by_kind(&mut self, set: SelectorSetId) -> Rc<[(CellKind, SelectorSetId)]> {
        if let Some(known) = &self.sets.properties[set.0 as usize].by_kind {
            return known.clone();
        }
        let kind = |&member: &SelectorId| match self.selectors.end_type(member) {
            _ if self.selectors.is_root(member) => (CellKind::Top, member),
            end => (end.map_or(CellKind::Other, CellKind::OfType), member),
        };
        let members = sorted(self.members(set).iter().map(kind).collect());
        let groups = members.chunk_by(|a, b| a.0 == b.0);
        let groups = groups.map(|all| (all[0].0, self.set(all.iter().map(|it| it.1).collect())));
        let groups = groups.collect();
        self.sets.properties[set.0 as usize].by_kind.insert(groups).clone()
    }

    /// The members of both sets, even if some imply others.
    pub fn union(&mut self, a: SelectorSetId, b: SelectorSetId) -> SelectorSetId {
        let (a, b) = (a.min(b), a.max(b));
        if a.is_empty() || a == b {
            return b;
        }
        SelectorSetId(self.memoise(Operation::Union, [a.0, b.0, 0], |domain| {
            domain.set([domain.members(a), domain.members(b)].concat()).0
        }))
    }

    /// The widened union of `old` and `new`. `old` must be empty, or a result of this function. The
    /// result is within the limit and no member implies another, so the result is `old` exactly if
    /// `new` adds nothing.
    #[inline]
    pub fn add<R: Reading>(&mut self, old: SelectorSetId, new: SelectorSetId) -> SelectorSetId {
        if new.is_empty() || old == new || (R::EXTENT == Extent::Term && self.has_root(old)) {
            return old;
        }
        if R::EXTENT == Extent::Term && self.has_root(new) && self.members(new).len() == 1 {
            return new;
        }
        let operands = [old.0, new.0, self.limit_operand()];
        SelectorSetId(self.memoise(Operation::WidenedUnion(R::EXTENT), operands, |domain| {
            let read = |set| -> Vec<R> {
                domain.members(set).iter().map(|&it| R::new(it, &domain.selectors)).collect()
            };
            let known = read(old);
            let new = read(new);
            let Some(all) = domain.widened_union(&known, new) else { return old.0 };
            domain.sorted_set(&Vec::from_iter(all.into_iter().map(R::selector))).0
        }))
    }

    /// Whether one of the `cells` may be among the cells that `set` denotes under the reading `R`.
    #[inline]
    pub fn may_hold<R: Reading>(&mut self, set: SelectorSetId, cells: SelectorSetId) -> bool {
        if set.is_empty() || cells.is_empty() {
            return false;
        }
        if set == cells || (R::EXTENT == Extent::Term && self.has_root(set)) {
            return true;
        }
        let found = self.memoise(Operation::MayHold(R::EXTENT), [set.0, cells.0, 0], |domain| {
            let selectors = &mut domain.selectors;
            let cells = domain.sets.get(cells.0);
            u32::from(domain.sets.get(set.0).iter().any(|&own| {
                cells.iter().any(|&cell| R::new(own, selectors).may_hold(cell, selectors))
            }))
        });
        found != 0
    }

    /// Whether all of the term at `term` is surely among the `terms`.
    pub fn includes(&self, terms: SelectorSetId, term: SelectorId) -> bool {
        let term = self.selectors.without_loop(term);
        self.members(terms).iter().any(|&known| self.selectors.covers(known, term))
    }

    /// The members of `set` that the `terms` do not [include](Self::includes).
    pub fn outside(&mut self, set: SelectorSetId, terms: SelectorSetId) -> SelectorSetId {
        if terms.is_empty() {
            return set;
        }
        SelectorSetId(self.memoise(Operation::Uncovered, [set.0, terms.0, 0], |domain| {
            let members = domain.members(set).iter().copied();
            domain.set(members.filter(|&it| !domain.includes(terms, it)).collect()).0
        }))
    }

    /// Prefixes the path `part` to each of the `cells`. With `None`, gives all the cells at or
    /// below `part`.
    pub fn under(&mut self, part: SelectorId, cells: Option<SelectorSetId>) -> SelectorSetId {
        let operands = [part.index() as u32, cells.unwrap_or_default().0, 0];
        SelectorSetId(self.memoise(Operation::Under, operands, |domain| {
            let selectors = &mut domain.selectors;
            let found = match cells {
                None => vec![selectors.push(part, Step::Within(None))],
                Some(cells) => (domain.sets.get(cells.0).iter())
                    .map(|&cell| selectors.append(part, cell))
                    .collect(),
            };
            domain.set(found).0
        }))
    }

    fn filtered(
        &mut self,
        set: SelectorSetId,
        keep: impl Fn(SelectorId, &Selectors<'_>) -> bool,
    ) -> SelectorSetId {
        let members = self.members(set).iter().copied();
        self.sorted_set(&Vec::from_iter(members.filter(|&member| keep(member, &self.selectors))))
    }

    fn sorted_set(&mut self, members: &[SelectorId]) -> SelectorSetId {
        SelectorSetId(self.sets.intern(members, || SetProperties {
            has_root: members.iter().any(|&member| self.selectors.is_root(member)),
            has_top: members.iter().any(|&member| self.selectors.has_top(member)),
            by_kind: None,
        }))
    }
}
