//! What all abstract sets have in common: they hold no element that another implies, and they are
//! widened when they grow past a limit.
//!
//! Widening coarsens only the elements of one variable, or of one pair of variables. It is
//! triggered by counts, and the result does not depend on the order of the elements.

use ctgc_hlds::selector::{Coarseness, Selectors};
use smallvec::SmallVec;

use super::{Domain, sorted};

/// What an element counts for against the limit, in eighths.
#[derive(Clone, Copy)]
pub(in crate::analysis) enum Weight {
    /// An element of which there are only as many as a record has fields. Such elements are cheap,
    /// and worth keeping.
    Light = 1,
    Heavy = 8,
    /// An element that is not light, in a [vast](Selectors::is_vast) type.
    Vast = 32,
}

impl Weight {
    pub fn new(is_light: bool, is_vast: bool) -> Self {
        match (is_light, is_vast) {
            (true, _) => Self::Light,
            (false, false) => Self::Heavy,
            (false, true) => Self::Vast,
        }
    }
}

/// An element of an abstract set.
pub(in crate::analysis) trait Element: Copy + Ord {
    /// Whether `self` makes `other` redundant. This must be a partial order.
    fn implies(self, other: Self, selectors: &Selectors<'_>) -> bool;

    /// A filter for [`Self::implies`]: if `a` implies `b`, every bit of `a` is also a bit of `b`.
    fn bits(self, selectors: &Selectors<'_>) -> u64;

    fn weight(self, selectors: &Selectors<'_>) -> Weight;

    /// A coarser element, which implies `self`.
    fn coarsen(self, coarseness: Coarseness, selectors: &mut Selectors<'_>) -> Self;
}

impl Domain<'_> {
    /// The most elements that a set can have, which is when all are light.
    pub fn light_limit(&self) -> usize {
        self.limit.saturating_mul(Weight::Heavy as usize)
    }

    /// The sorted, widened union of `old` and `new`; `None` if `old` implies all of `new`. `old`
    /// must be sorted, and none of its elements may imply another.
    pub(super) fn widened_union<E: Element>(&mut self, old: &[E], new: Vec<E>) -> Option<Vec<E>> {
        // Comparing elements takes quadratic time, so a larger batch is widened first.
        let batch_limit = self.light_limit();
        let selectors = &mut self.selectors;
        let mut new = sorted(new);
        if !old.is_empty() {
            let known = WithBits::new(old, selectors);
            new.retain(|&it| old.binary_search(&it).is_err() && !known.imply(it, selectors));
        }
        if new.is_empty() {
            return None;
        }
        let mut all = Vec::with_capacity(old.len() + new.len());
        all.extend_from_slice(old);
        if new.len() <= batch_limit {
            let added = WithBits::new(&new, selectors);
            new.retain(|&element| !added.imply(element, selectors));
            all.retain(|&known| !added.imply(known, selectors));
        }
        all.append(&mut new);
        for coarseness in Coarseness::ALL {
            if all.iter().map(|it| it.weight(selectors) as usize).sum::<usize>() <= batch_limit {
                break;
            }
            self.widened = true;
            all.iter_mut().for_each(|element| *element = element.coarsen(coarseness, selectors));
            all = sorted(all);
            if all.len() <= batch_limit || coarseness == Coarseness::Wildcard {
                let coarse = WithBits::new(&all, selectors);
                all.retain(|&element| !coarse.imply(element, selectors));
            }
        }
        all.sort_unstable();
        Some(all)
    }
}

/// Elements with their [bits](Element::bits).
struct WithBits<E: Element>(SmallVec<[(u64, E); 32]>);

impl<E: Element> WithBits<E> {
    fn new(elements: &[E], selectors: &Selectors<'_>) -> Self {
        Self(elements.iter().map(|&element| (element.bits(selectors), element)).collect())
    }

    /// Whether an element of the list, other than `element` itself, implies `element`.
    #[inline]
    fn imply(&self, element: E, selectors: &Selectors<'_>) -> bool {
        let lacked = !element.bits(selectors);
        let mut likely = self.0.iter().filter(|(bits, _)| bits & lacked == 0);
        likely.any(|&(_, other)| other != element && other.implies(element, selectors))
    }
}
