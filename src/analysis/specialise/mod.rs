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
//! A clone belongs to the module whose code asked for it.

mod constants;
mod copy;
mod rewrite;
mod uses;

use std::collections::BTreeSet;

use ctgc_engine::Work;
use ctgc_hlds::{Proc, ProcName, Symbol, TypeTable};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use rewrite::Rewriter;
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

/// Rewrites the procedures in place, and adds the clones after them. The code of a module that
/// `is_separate` is there only to be copied, and is not rewritten.
pub(crate) fn specialise(
    procs: &mut Procs<'_>,
    types: &TypeTable,
    is_separate: impl Fn(Symbol) -> bool,
) -> Clones {
    let uses = ConstantUses::new(procs);
    let mut modules: IndexMap<Symbol, Vec<&Proc>> = IndexMap::new();
    for proc in procs.values() {
        modules.entry(proc.name.pred().module).or_default().push(proc);
    }
    modules.retain(|&module, _| !is_separate(module));
    let modules: Vec<_> = modules.into_iter().collect();
    let (changed, clones): (Vec<_>, Vec<_>) = modules
        .par_iter()
        .map(|(module, own)| Rewriter::new(*module, procs, &uses, types).rewrite_all(own))
        .unzip();
    changed.into_iter().flatten().for_each(|proc| procs.insert(proc));
    let ranks = clones.into_iter().flatten().zip(0..).collect();
    Clones { ranks, specialisable: uses.specialisable(), work: uses.work }
}
