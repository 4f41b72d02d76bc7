//! How much of a variable may still be read: the USE sets of Cooper, Kennedy and Torczon, refined
//! to nodes.
//!
//! A later call that only counts a list needs the list's spine and not its elements. A later access
//! to one field needs the record's cell and that field. A pointer to a cell that is not needed may
//! still be copied, but is never followed.

use ctgc_hlds::VarId;

use crate::analysis::domain::rows::{Item, RowKey, Rows};
use crate::analysis::domain::{Cell, Domain, SelectorSetId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Need {
    All,
    /// The cells at these nodes only. There is at least one.
    Cells(SelectorSetId),
}

impl Need {
    /// The need for these cells; `None` if the set is empty. Past the widening limit, the whole
    /// term is needed.
    pub fn of_cells(cells: SelectorSetId, domain: &Domain<'_>) -> Option<Self> {
        match domain.members(cells).len() {
            0 => None,
            count if count > domain.light_limit().max(1) => Some(Self::All),
            _ => Some(Self::Cells(cells)),
        }
    }

    /// The nodes whose cells are needed; `None` if the whole term is.
    pub fn cells(self) -> Option<SelectorSetId> {
        match self {
            Self::All => None,
            Self::Cells(cells) => Some(cells),
        }
    }

    pub fn may_read(self, cells: SelectorSetId, domain: &mut Domain<'_>) -> bool {
        self.cells().is_none_or(|needed| domain.may_hold::<Cell>(needed, cells))
    }

    fn union(self, other: Self, domain: &mut Domain<'_>) -> Self {
        let (Self::Cells(own), Self::Cells(other)) = (self, other) else { return Self::All };
        let both = domain.union(own, other);
        if both == own { self } else { Self::of_cells(both, domain).unwrap_or(self) }
    }
}

impl Item for (VarId, Need) {
    #[inline]
    fn key(&self) -> RowKey {
        RowKey::of(self.0)
    }
}

/// The variables in use, and how much of each is needed. Copies share their storage.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct NeededVars(Rows<(VarId, Need)>);

impl NeededVars {
    /// The state that needs each of `vars` whole.
    pub fn whole(vars: impl IntoIterator<Item = VarId>) -> Self {
        let mut live = Self::default();
        vars.into_iter().for_each(|var| live.0.insert((var, Need::All)));
        live
    }

    #[inline]
    pub fn get(&self, var: VarId) -> Option<Need> {
        self.0.get(RowKey::of(var)).map(|found| found.1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (VarId, Need)> {
        self.0.iter()
    }

    pub fn vars(&self) -> impl Iterator<Item = VarId> {
        self.iter().map(|(var, _)| var)
    }

    /// Joins `need` into the variable's need, and says whether that grew.
    pub fn add(&mut self, var: VarId, need: Need, domain: &mut Domain<'_>) -> bool {
        let old = self.get(var);
        let need = old.map_or(need, |old| old.union(need, domain));
        if old != Some(need) {
            self.0.insert((var, need));
        }
        old != Some(need)
    }

    pub fn remove(&mut self, var: VarId) {
        self.0.remove(RowKey::of(var));
    }

    pub fn union(self, other: Self, domain: &mut Domain<'_>) -> Self {
        let (small, mut large) =
            if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        small
            .0
            .each_unshared(&large.0.clone(), &mut |(var, need)| _ = large.add(var, need, domain));
        large
    }
}
