//! How much of a variable may still be read: the USE side of the analysis.
//!
//! A later call that only counts a list needs its spine and not its elements, and a later access
//! to one field needs the record's cell and that field. A pointer to a cell that is not needed may
//! still be copied, but is never followed.

use std::rc::Rc;

use ctgc_hlds::Step;
use ctgc_hlds::selector::{SelectorId, Selectors};

use super::domain::Domain;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Need {
    All,
    /// The cells at these nodes only. They are sorted, and there is at least one.
    Cells(Rc<[SelectorId]>),
}

impl Need {
    /// `None` if there are no cells. Past the widening limit, everything is needed.
    pub fn of_cells(mut cells: Vec<SelectorId>, domain: &Domain<'_>) -> Option<Self> {
        cells.sort_unstable();
        cells.dedup();
        match cells.len() {
            0 => None,
            count if count > domain.light_limit().max(1) => Some(Self::All),
            _ => Some(Self::Cells(cells.into())),
        }
    }

    /// The need of a term whose node `part` has this need.
    pub fn under(&self, part: SelectorId, selectors: &mut Selectors<'_>) -> Vec<SelectorId> {
        match self {
            Self::All => vec![selectors.push(part, Step::Within(None))],
            Self::Cells(cells) => cells.iter().map(|&cell| selectors.append(part, cell)).collect(),
        }
    }

    /// The union of the two; `None` if that is just `self`.
    pub fn grown_by(&self, other: &Self, domain: &Domain<'_>) -> Option<Self> {
        match (self, other) {
            (Self::All, _) => None,
            (_, Self::All) => Some(Self::All),
            (Self::Cells(own), Self::Cells(other)) => {
                let is_new = other.iter().any(|cell| own.binary_search(cell).is_err());
                is_new.then(|| Self::of_cells([&own[..], other].concat(), domain))?
            }
        }
    }

    pub fn may_read(&self, cell: SelectorId, selectors: &mut Selectors<'_>) -> bool {
        match self {
            Self::All => true,
            Self::Cells(cells) => cells.iter().any(|&needed| selectors.overlap(needed, cell)),
        }
    }
}
