//! Defines each item that the program reaches, starting from the driver.

use std::collections::BTreeSet;

use ctgc_hlds::c::CModule;
use ctgc_hlds::execution::catalog::Catalog;
use ctgc_hlds::execution::types::Definitions;
use ctgc_hlds::{Diagnostic, GoalKind, Module, Placement, ProcName, Symbol, Type};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::Options;
use crate::items::foreign::OwnC;
use crate::last_calls::{Plan, Survey};
use crate::layout::{CellClass, Layouts};
use crate::symbols::{Constant, Item, ItemId, Relation, Symbols};

/// The runtime's primitives use this many of `ct_results`.
const LEAST_REGISTERS: usize = 4;

/// The C for one item.
#[derive(Default)]
pub struct Definition {
    /// The module in whose file the item belongs.
    pub home: Symbol,
    pub placement: Linkage,
    /// The declaration, without a storage class or a semicolon.
    pub declaration: String,
    /// Private helpers, which come before the definition.
    pub helpers: String,
    /// What follows the declaration in the definition.
    pub rest: String,
    /// A comment and a `#line` directive, which come right before the definition.
    pub heading: String,
    /// Roughly how much work the C compiler has, in goals.
    pub size: usize,
    pub uses: BTreeSet<ItemId>,
}

/// In which files an item may be defined.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Linkage {
    /// In its module's file.
    #[default]
    Single,
    /// A function that may also be copied into each file that calls it, for inlining.
    Inlinable,
    /// Data that is copied into each file that uses it.
    Copied,
    /// In the file of its module's own C. `rest` is then the whole definition.
    Foreign,
}

pub type Items = IndexMap<ItemId, Definition, FxBuildHasher>;

pub struct Generator<'m> {
    pub modules: &'m [Module],
    pub entry: ProcName,
    pub catalog: &'m Catalog<'m>,
    pub types: &'m Definitions,
    pub options: &'m Options,
    pub layouts: Layouts<'m>,
    pub own_c: OwnC<'m>,
    pub symbols: Symbols,
    /// The classes of cell of which the program has static terms.
    pub static_cells: FxHashSet<CellClass>,
    pub has_trail: bool,
    pub survey: Survey,
    pub plan: Plan,
    /// The relations that code may ask of a type through the type's descriptor.
    pub passed_relations: FxHashSet<(Relation, Type)>,
    /// Remembers for which types a term is known to equal itself.
    pub reflexive: FxHashMap<Type, bool>,
    /// How long `ct_results` and `ct_arguments` must be.
    pub registers: usize,
    pub errors: BTreeSet<Diagnostic>,
    /// What the item that is being defined has named so far.
    uses: BTreeSet<ItemId>,
}

impl<'m> Generator<'m> {
    pub fn new(
        modules: &'m [Module],
        own_c: &'m [CModule],
        entry: ProcName,
        catalog: &'m Catalog<'m>,
        types: &'m Definitions,
        options: &'m Options,
    ) -> Self {
        let layouts = Layouts::new(&types.table, modules.iter().flat_map(|it| &it.types));
        Self {
            modules,
            entry,
            catalog,
            types,
            options,
            static_cells: static_cells(modules, &layouts),
            layouts,
            own_c: OwnC::new(own_c),
            symbols: Symbols::default(),
            has_trail: modules.iter().flat_map(|it| &it.mutables).any(|it| it.trailed),
            survey: Survey::default(),
            plan: Plan::default(),
            passed_relations: FxHashSet::default(),
            reflexive: FxHashMap::default(),
            registers: LEAST_REGISTERS,
            errors: BTreeSet::new(),
            uses: BTreeSet::new(),
        }
    }

    pub fn define_all(&mut self) -> Items {
        let mut items = Items::default();
        let mut pending = vec![self.intern(Item::Driver)];
        while let Some(id) = pending.pop() {
            if !items.contains_key(&id) {
                let definition = self.define(id);
                let uses = std::mem::take(&mut self.uses);
                pending.extend(uses.iter().rev());
                items.insert(id, Definition { uses, ..definition });
            }
        }
        items
    }

    pub fn intern(&mut self, item: Item) -> ItemId {
        self.symbols.intern(item, self.catalog)
    }

    /// The name of an item that the current definition refers to.
    pub fn name(&mut self, item: Item) -> String {
        let id = self.intern(item);
        self.uses.insert(id);
        self.symbols.name(id).to_owned()
    }

    /// The C for a constant that the current definition holds.
    pub fn constant(&mut self, constant: &Constant) -> String {
        if let Constant::Address(id) | Constant::Term { words: id, .. } = *constant {
            self.uses.insert(id);
        }
        self.symbols.constant(constant)
    }

    /// Notes that a call has this many inputs or results.
    pub fn need_registers(&mut self, count: usize) {
        self.registers = self.registers.max(count + 1);
    }
}

fn static_cells(modules: &[Module], layouts: &Layouts<'_>) -> FxHashSet<CellClass> {
    let mut classes = FxHashSet::default();
    for code in modules.iter().flat_map(|it| &it.procs).filter_map(|it| it.code()) {
        for goal in code.goal.walk() {
            if let GoalKind::Construct { var, functor, placement, .. } = goal.kind
                && matches!(placement, Placement::Static | Placement::Elided)
                && let Some(cell) = layouts.of(code.var(var).ty, functor).and_then(|it| it.cell())
            {
                classes.insert(cell.class);
            }
        }
    }
    classes
}
