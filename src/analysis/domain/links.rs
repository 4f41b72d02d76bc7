//! All the pairs between two variables, or of one with itself, without the variables.
//!
//! A link (s, t) says that the first variable at some path of s may be the second at some path of
//! t, and implies the same of everything below. A link of a folded node with itself speaks of two
//! different paths, and so means sharing inside one term.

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
    /// A pair also stands for the pairs below it, but it may not replace them: a pair that is
    /// later found impossible is dropped, and would take the real ones below it along.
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

/// An interned set of links, within the limit and without redundancy. Its order means nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis) struct Links(pub(super) u32);

impl Links {
    pub const EMPTY: Self = Self(0);

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }
}

/// Whose nodes some links join. Those of one variable hold each link both ways round.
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

/// Each is worked out when it is first asked for.
#[derive(Default)]
pub(super) struct LinkProperties {
    reversed: Option<Links>,
    own_ends: Option<SelectorSetId>,
}

impl Domain<'_> {
    /// A set that implies all the possible ones among these links.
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

    /// The links as the other variable has them.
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

    /// The union, which is `old` exactly if nothing is new.
    #[inline]
    pub fn merge(&mut self, old: Links, new: Links) -> Links {
        if new.is_empty() || old == new {
            return old;
        }
        Links(self.memoise(Operation::Merge, [old.0, new.0, self.limit_operand()], |domain| {
            let (known, new) = (domain.links.get(old.0).clone(), domain.each_link(new).to_vec());
            domain.widened_union(&known, new).map_or(old, |all| domain.sorted_links(&all)).0
        }))
    }

    /// The union of different sets, in order, none of them empty.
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

    /// The links (a, c) that follow from (a, b) and (b, c), when either b may lie below the other.
    #[inline]
    pub fn compose(&mut self, first: Links, second: Links, between: Between) -> Links {
        let operands = [first.0, second.0, self.limit_operand()];
        Links(self.memoise(Operation::Compose(between), operands, |domain| {
            let (selectors, mut found) = (&mut domain.selectors, Vec::new());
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

    /// The nodes of the second variable that may be, or be part of, what `set` means in the first.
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
            let (selectors, mut found) = (&mut domain.selectors, Vec::new());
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

    /// The links of the first variable's top cell.
    pub fn of_top(&mut self, links: Links, between: Between) -> Links {
        let is_within = between == Between::Itself;
        Links(self.memoise(Operation::KeepTop, [links.0, is_within.into(), 0], |domain| {
            let has_top = |selector| domain.selectors.has_top(selector);
            let kept = domain.each_link(links).iter().copied();
            let kept = kept.filter(|link| has_top(link.own) && (!is_within || has_top(link.other)));
            domain.sorted_links(&Vec::from_iter(kept)).0
        }))
    }

    /// The links that do not lie both among the terms `own` and among the terms `other`.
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

    /// What is impossible must go before widening, which would make it possible.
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
