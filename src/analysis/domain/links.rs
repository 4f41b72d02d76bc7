//! The pairs between two variables, or of one variable with itself, stored without the variables so
//! that equal sets are interned once.
//!
//! A link (s, t) says that a cell at some path of s in the first variable may be the cell at some
//! path of t in the second. The same then holds for all that lies below the two. A link of a folded
//! node with itself is about two different paths, and so means sharing inside one term.

use ctgc_hlds::selector::{Coarseness, SelectorId, Selectors};

use super::sets::{Extent, Reading, SelectorSetId};
use super::widening::{Element, Weight};
use super::{Domain, Operation, sorted};

/// The two selectors of a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis) struct Link {
    pub own: SelectorId,
    pub other: SelectorId,
}

impl Link {
    fn reversed(self) -> Self {
        Self { own: self.other, other: self.own }
    }

    /// Within one term, a cell cannot lie at or below itself by another path.
    fn is_possible_within(self, selectors: &Selectors<'_>) -> bool {
        let is_above = |upper, lower| selectors.is_exact(upper) && selectors.covers(upper, lower);
        !is_above(self.own, self.other) && !is_above(self.other, self.own)
    }
}

impl Element for Link {
    /// A link also stands for the links below it, but must not replace them. A link that is later
    /// found to be impossible is dropped, and the real links below it would be lost too.
    #[inline]
    fn implies(self, link: Self, selectors: &Selectors<'_>) -> bool {
        selectors.subsumes(self.own, link.own) && selectors.subsumes(self.other, link.other)
    }

    #[inline]
    fn bits(self, selectors: &Selectors<'_>) -> u64 {
        u64::from(selectors.field_bits(self.own)) << 32
            | u64::from(selectors.field_bits(self.other))
    }

    fn weight(self, selectors: &Selectors<'_>) -> Weight {
        let is_light = selectors.end_alike(self.own, self.other)
            && (selectors.is_shallow(self.own) || selectors.is_shallow(self.other));
        Weight::new(is_light, selectors.is_vast(self.own) || selectors.is_vast(self.other))
    }

    fn coarsen(self, coarseness: Coarseness, selectors: &mut Selectors<'_>) -> Self {
        let own = selectors.coarsen(self.own, coarseness);
        Self { own, other: selectors.coarsen(self.other, coarseness) }
    }
}

/// An interned set of links, which is within the widening limit and in which no link implies
/// another. The order of two ids has no meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis) struct Links(pub(super) u32);

impl Links {
    pub const EMPTY: Self = Self(0);

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }
}

/// Whether a set of links joins two variables, or one variable with itself. In the second case the
/// set holds each link both ways round.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::analysis) enum Between {
    Two,
    Itself,
}

impl Between {
    pub fn of<T: PartialEq>(a: T, b: T) -> Self {
        if a == b { Self::Itself } else { Self::Two }
    }
}

/// Properties of a set of links, each computed on first use.
#[derive(Default)]
pub(super) struct LinkProperties {
    reversed: Option<Links>,
    own_ends: Option<SelectorSetId>,
}

impl Domain<'_> {
    /// Interns these links, after dropping the impossible ones and widening the rest.
    pub fn links(&mut self, links: Vec<Link>, between: Between) -> Links {
        let links = sorted(links);
        let operands = [self.sorted_links(&links).0, 0, self.limit_operand()];
        Links(self.memoise(Operation::Normal(between), operands, |domain| {
            domain.normal(links, between).0
        }))
    }

    /// One link between two variables.
    pub fn link(&mut self, own: SelectorId, other: SelectorId) -> Links {
        let operands = [own.index() as u32, other.index() as u32, self.limit_operand()];
        Links(self.memoise(Operation::Single, operands, |domain| {
            domain.normal(vec![Link { own, other }], Between::Two).0
        }))
    }

    #[inline]
    pub fn each_link(&self, links: Links) -> &[Link] {
        self.links.get(links.0)
    }

    /// The same links, from the second variable to the first.
    #[inline]
    pub fn reversed(&mut self, links: Links) -> Links {
        self.links.properties[links.0 as usize].reversed.unwrap_or_else(|| {
            let reversed = self.each_link(links).iter().map(|link| link.reversed());
            let reversed = self.sorted_links(&sorted(reversed.collect()));
            self.links.properties[reversed.0 as usize].reversed = Some(links);
            *self.links.properties[links.0 as usize].reversed.insert(reversed)
        })
    }

    /// The nodes of the first variable that have a link.
    pub fn own_ends(&mut self, links: Links) -> SelectorSetId {
        self.links.properties[links.0 as usize].own_ends.unwrap_or_else(|| {
            let ends = self.set(self.each_link(links).iter().map(|link| link.own).collect());
            *self.links.properties[links.0 as usize].own_ends.insert(ends)
        })
    }

    /// The widened union, which is `old` exactly if `new` adds nothing.
    #[inline]
    pub fn merge(&mut self, old: Links, new: Links) -> Links {
        if new.is_empty() || old == new {
            return old;
        }
        Links(self.memoise(Operation::Merge, [old.0, new.0, self.limit_operand()], |domain| {
            let known = domain.links.get(old.0).clone();
            let new = domain.each_link(new).to_vec();
            domain.widened_union(&known, new).map_or(old, |all| domain.sorted_links(&all)).0
        }))
    }

    /// The widened union of several sets, which must be sorted, distinct and not empty.
    pub fn merge_all(&mut self, all: &[Links]) -> Links {
        if let [only] = all {
            return *only;
        }
        let operands = [self.lists.intern(all, || ()), 0, self.limit_operand()];
        Links(self.memoise(Operation::MergeAll, operands, |domain| {
            let links = all.iter().flat_map(|&links| domain.each_link(links)).copied().collect();
            domain.normal(links, Between::Two).0
        }))
    }

    /// The links (a, c) that follow from (a, b) in `first` and (b', c) in `second`, where b may lie
    /// at or below b', or b' below b.
    #[inline]
    pub fn compose(&mut self, first: Links, second: Links, between: Between) -> Links {
        let operands = [first.0, second.0, self.limit_operand()];
        Links(self.memoise(Operation::Compose(between), operands, |domain| {
            let selectors = &mut domain.selectors;
            let mut found = Vec::new();
            for &Link { own, other: near } in domain.links.get(first.0).iter() {
                for &Link { own: far, other } in domain.links.get(second.0).iter() {
                    if !selectors.diverge(near, far) {
                        selectors.follow(near, far, own, |own| found.push(Link { own, other }));
                        selectors.follow(far, near, other, |other| found.push(Link { own, other }));
                    }
                }
            }
            domain.normal(found, between).0
        }))
    }

    /// The nodes of the second variable that may be among the cells that `set` denotes in the first
    /// variable, under the reading `R`.
    #[inline]
    pub fn image<R: Reading>(&mut self, links: Links, set: SelectorSetId) -> SelectorSetId {
        if set.is_empty() {
            return SelectorSetId::EMPTY;
        }
        if R::EXTENT == Extent::Term && self.has_root(set) {
            let reversed = self.reversed(links);
            return self.own_ends(reversed);
        }
        SelectorSetId(self.memoise(Operation::Image(R::EXTENT), [links.0, set.0, 0], |domain| {
            let selectors = &mut domain.selectors;
            let mut found = Vec::new();
            for &Link { own, other } in domain.links.get(links.0).iter() {
                let members = domain.sets.get(set.0);
                if R::EXTENT == Extent::Term && members.iter().any(|&it| selectors.reaches(it, own))
                {
                    found.push(other);
                } else {
                    for &member in members.iter() {
                        selectors.follow(own, member, other, |node| found.push(node));
                    }
                }
            }
            domain.set(found).0
        }))
    }

    /// The subset of the links whose end in the first variable may be its top cell.
    pub fn of_top(&mut self, links: Links, between: Between) -> Links {
        let is_within = between == Between::Itself;
        Links(self.memoise(Operation::KeepTop, [links.0, is_within.into(), 0], |domain| {
            let has_top = |selector| domain.selectors.has_top(selector);
            let kept = domain.each_link(links).iter().copied();
            let kept = kept.filter(|link| has_top(link.own) && (!is_within || has_top(link.other)));
            domain.sorted_links(&Vec::from_iter(kept)).0
        }))
    }

    /// Drops each link whose first end lies in the terms `own` and whose second end lies in the
    /// terms `other`.
    #[inline]
    pub fn not_both_in(&mut self, links: Links, own: SelectorSetId, other: SelectorSetId) -> Links {
        if own.is_empty() || other.is_empty() {
            return links;
        }
        Links(self.memoise(Operation::NotBothIn, [links.0, own.0, other.0], |domain| {
            let kept = domain.each_link(links).iter().copied().filter(|link| {
                !(domain.includes(own, link.own) && domain.includes(other, link.other))
            });
            domain.sorted_links(&Vec::from_iter(kept)).0
        }))
    }

    /// Impossible links are dropped before widening, since a widened link would look possible.
    fn normal(&mut self, mut links: Vec<Link>, between: Between) -> Links {
        if between == Between::Itself {
            links.retain(|link| link.is_possible_within(&self.selectors));
            links.extend_from_within(..);
            let half = links.len() / 2;
            links[half..].iter_mut().for_each(|link| *link = link.reversed());
        }
        self.widened_union(&[], links).map_or(Links::EMPTY, |all| self.sorted_links(&all))
    }

    fn sorted_links(&mut self, links: &[Link]) -> Links {
        Links(self.links.intern(links, LinkProperties::default))
    }
}
