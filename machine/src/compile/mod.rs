//! Compiles HLDS to the form in [`crate::code`].
//!
//! Every procedure gets code, under its number in the [`Catalog`]. After these procedures come the
//! bodies of the memoised ones, the two walks that call user-defined equality, and the program's
//! driver.

mod assembler;
mod atomic;
mod body;
mod call;
mod control;
mod parallel;
mod stubs;
mod tokens;

use ctgc_hlds::execution::needs::Values;
use ctgc_hlds::execution::{flow, needs, shape};
use ctgc_hlds::{Module, ProcName, Symbol};
use indexmap::IndexMap;

use self::assembler::Assembler;
use crate::ConjunctOrder;
use crate::catalog::Catalog;
use crate::code::Program;
use crate::heap::Heap;
use crate::ids::ProcId;
use crate::ops::Relation;
use crate::types::Definitions;

/// Compiles a whole program, and builds its constants in `heap`.
pub fn compile<'m>(
    modules: &'m [Module],
    entry: ProcName,
    conjunct_order: ConjunctOrder,
    definitions: &mut Definitions,
    heap: &mut Heap,
) -> (Program, Catalog<'m>) {
    let mut catalog = Catalog::new(modules);
    needs::find(&mut catalog, definitions, Values::SelfDescribing);
    let memoised: Vec<_> = catalog.ids().filter(|&id| catalog[id].proc.memoised).collect();
    let mutables: IndexMap<_, _> = (modules.iter())
        .flat_map(|module| module.mutables.iter().map(|it| ((module.name, it.name), it.trailed)))
        .collect();
    let mut compiler = Compiler {
        asm: Assembler::new(),
        catalog: &catalog,
        definitions,
        heap,
        conjunct_order,
        has_trail: mutables.values().any(|&trailed| trailed),
        mutables,
        first_walk: (catalog.callees.len() + memoised.len()) as u32,
    };
    for id in catalog.ids() {
        match memoised.binary_search(&id) {
            Ok(at) => compiler.memo_table(id, ProcId((catalog.callees.len() + at) as u32)),
            Err(_) => compiler.procedure(id),
        }
    }
    memoised.iter().for_each(|&id| compiler.procedure(id));
    compiler.walk(Relation::Equality);
    compiler.walk(Relation::Order);
    compiler.driver(modules, entry);

    let mut program = compiler.asm.program;
    debug_assert_eq!(
        program.procs.len(),
        compiler.first_walk as usize + 3,
        "the two walks and the driver come last"
    );
    program.mutables = compiler.mutables.keys().map(|&(_, name)| name).collect();
    heap.fix_constants(program.code.len());
    (program, catalog)
}

/// What the procedures of a program share while they are compiled.
struct Compiler<'c, 'm> {
    asm: Assembler,
    catalog: &'c Catalog<'m>,
    definitions: &'c mut Definitions,
    heap: &'c mut Heap,
    conjunct_order: ConjunctOrder,
    /// Whether each mutable variable is trailed, by module and name.
    mutables: IndexMap<(Symbol, Symbol), bool>,
    has_trail: bool,
    /// The number of the walk for equality; the walk for order has the next number.
    first_walk: u32,
}

impl Compiler<'_, '_> {
    fn procedure(&mut self, id: ProcId) {
        let callee = &self.catalog[id];
        self.asm.span = callee.proc.span;
        match callee.proc.code() {
            Some(code) => body::compile(self, callee, code),
            None => self.builtin_procedure(id),
        }
    }
}
