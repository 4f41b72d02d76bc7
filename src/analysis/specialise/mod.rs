//! Copies procedures for the closures and instances that their callers know.
//!
//! The analysis must assume the worst of an unknown closure or method. So before it runs,
//!
//! ```text
//! P <= closure(shift, N), list.map(P, Xs, Ys)      becomes      'map#1'(N, Xs, Ys)
//! ```
//!
//! where the clone `map#1` takes what the closure captured, and calls `shift` directly. Constants
//! travel down chains of calls, since each clone is rewritten in its turn; a recursive call with
//! the same constants finds the clone itself. A method whose instance the types decide is called
//! directly, and a procedure that leads to a method is copied for its caller's types.
//!
//! A closure that comes out of data is called directly too, if [all that it can be](stored) is known.
//!
//! A clone belongs to the module whose code asked for it.

mod constants;
mod copy;
mod dependent;
mod rewrite;
mod stored;
mod uses;

use std::collections::BTreeSet;

use ctgc_engine::Work;
use ctgc_hlds::{Proc, ProcName, Symbol, TypeTable};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use rewrite::Rewriter;
pub(crate) use stored::call_of_no_closure;
use stored::{Surroundings, called_by_clones, open_closures};
use uses::ConstantUses;

use super::Procs;

/// Orders the clones of a module by what they were made for. Their names cannot serve: names are
/// numbered as requests come, and so depend on which procedures were loaded.
pub(crate) type CloneRanks = FxHashMap<ProcName, usize>;

/// The procedures that could gain from a known closure or type. A procedure's set has the positions
/// of the arguments that it calls, and `None` if its types choose an instance.
pub(crate) type SpecialisableArgs = FxHashMap<ProcName, BTreeSet<Option<usize>>>;

/// What [`specialise`] found, beside the procedures that it changed.
#[derive(Default)]
pub(crate) struct Clones {
    pub ranks: CloneRanks,
    pub specialisable: SpecialisableArgs,
    pub work: Work,
}

/// What cloning needs to know of a program's modules.
pub(crate) trait Modules: Sync {
    /// Whether the module's code is there only to be copied, and is not rewritten.
    fn is_separate(&self, module: Symbol) -> bool;

    /// Whether the module is the standard library's, and has only containers that neither build nor
    /// keep values of their own.
    fn is_library_container(&self, module: Symbol) -> bool;

    /// The procedures that declarations name, such as a type's own equality.
    fn hooks(&self) -> Vec<ProcName>;
}

/// Rewrites the procedures in place, and adds the clones after them.
pub(crate) fn specialise(
    procs: &mut Procs<'_>,
    types: &TypeTable,
    program: &impl Modules,
) -> Clones {
    let uses = ConstantUses::new(procs);
    let specialisable = uses.specialisable();
    let mut called_elsewhere = called_by_clones(procs, &specialisable);
    called_elsewhere.extend(program.hooks());
    let (changed, clones): (Vec<_>, Vec<_>) = by_module(procs, program)
        .par_iter()
        .map(|(module, own)| Rewriter::new(*module, procs, &uses, types).rewrite_all(own))
        .unzip();
    changed.into_iter().flatten().for_each(|proc| procs.insert(proc));

    let is_library_container = &|module| program.is_library_container(module);
    let surroundings =
        Surroundings { procs, types, called_elsewhere: &called_elsewhere, is_library_container };
    let modules = by_module(procs, program);
    let opened: Vec<_> =
        modules.par_iter().flat_map_iter(|(_, own)| open_closures(own, &surroundings)).collect();
    opened.into_iter().for_each(|proc| procs.insert(proc));
    let ranks = clones.into_iter().flatten().zip(0..).collect();
    Clones { ranks, specialisable, work: uses.work }
}

/// The procedures of each module that is rewritten.
fn by_module<'a>(procs: &'a Procs<'_>, program: &impl Modules) -> Vec<(Symbol, Vec<&'a Proc>)> {
    let mut modules: IndexMap<Symbol, Vec<&Proc>> = IndexMap::new();
    for proc in procs.values() {
        modules.entry(proc.name.pred().module).or_default().push(proc);
    }
    modules.into_iter().filter(|&(module, _)| !program.is_separate(module)).collect()
}
