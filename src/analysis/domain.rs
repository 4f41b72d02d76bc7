//! What all abstract sets have in common: they hold no element that another implies, and they are
//! widened when they grow past a limit.
//!
//! Widening coarsens only the elements of one variable, or of one pair of variables. It is
//! triggered by counts, and the result does not depend on the order of the elements.

use ctgc_hlds::selector::{Coarseness, SelectorId, Selectors};
use ctgc_hlds::{TypeTable, VarId};

use crate::Options;

/// This many [light](Element::is_light) elements count as one against the limit.
const LIGHT_PER_HEAVY: usize = 8;

/// A set of places in the value of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node {
    pub var: VarId,
    pub selector: SelectorId,
}

impl Node {
    pub fn new(var: VarId, selector: SelectorId) -> Self {
        Self { var, selector }
    }
}

/// An element of an abstract set.
pub(super) trait Element: Copy + Ord {
    /// Whether `self` makes `other` redundant. This must be a partial order.
    fn implies(self, other: Self, selectors: &mut Selectors<'_>) -> bool;

    /// Whether it is of a kind whose number grows only with the fields of a record. Such elements
    /// are cheap and worth keeping, and count for less against the limit.
    fn is_light(self, selectors: &Selectors<'_>) -> bool;

    /// An element that implies this one.
    fn coarsen(self, coarseness: Coarseness, selectors: &mut Selectors<'_>) -> Self;
}

/// The selectors of one thread, and the limit on sets of them.
pub(super) struct Domain<'t> {
    pub selectors: Selectors<'t>,
    pub limit: usize,
    /// Whether anything has been widened since this was last cleared.
    pub widened: bool,
}

impl<'t> Domain<'t> {
    pub fn new(types: &'t TypeTable, options: &Options) -> Self {
        let selectors = Selectors::new(types, options.unfold);
        Self { selectors, limit: options.widening, widened: false }
    }

    /// The most elements that a set can have.
    pub fn light_limit(&self) -> usize {
        self.limit.saturating_mul(LIGHT_PER_HEAVY)
    }

    /// The union of `old`, which is sorted and has no redundancy, and `new`; `None` if `old`
    /// implies it all.
    pub fn merge<E: Element>(&mut self, old: &[E], mut new: Vec<E>) -> Option<Vec<E>> {
        // Comparing elements takes quadratic time, so a larger batch is widened first.
        let batch_limit = self.light_limit();
        let selectors = &mut self.selectors;
        new.sort_unstable();
        new.dedup();
        new.retain(|element| {
            old.binary_search(element).is_err()
                && !old.iter().any(|known| known.implies(*element, selectors))
        });
        if new.is_empty() {
            return None;
        }
        let mut all = old.to_vec();
        if new.len() <= batch_limit {
            new = without_redundancy(&new, selectors);
            all.retain(|&known| !new.iter().any(|element| element.implies(known, selectors)));
        }
        all.append(&mut new);
        for coarseness in Coarseness::ALL {
            let heavy = all.iter().filter(|element| !element.is_light(selectors)).count();
            if heavy + (all.len() - heavy).div_ceil(LIGHT_PER_HEAVY) <= self.limit {
                break;
            }
            self.widened = true;
            all.iter_mut().for_each(|element| *element = element.coarsen(coarseness, selectors));
            all.sort_unstable();
            all.dedup();
            if all.len() <= batch_limit || coarseness == Coarseness::Wildcard {
                all = without_redundancy(&all, selectors);
            }
        }
        all.sort_unstable();
        Some(all)
    }
}

fn without_redundancy<E: Element>(distinct: &[E], selectors: &mut Selectors<'_>) -> Vec<E> {
    let mut is_implied = |element: E| {
        distinct.iter().any(|&other| other != element && other.implies(element, selectors))
    };
    distinct.iter().copied().filter(|&element| !is_implied(element)).collect()
}
