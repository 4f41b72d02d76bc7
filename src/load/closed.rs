//! What the analysis may assume of a program beyond its procedures' code: which modules are the
//! library's, and whether the program is whole and has one thread.

use ctgc_hlds::{Body, Goal, GoalKind, Mutable, Proc, ProcName, Symbol, TypeDef};

use super::modules::Unit;
use super::{Program, stdlib};
use crate::analysis::LibraryFact;
use crate::analysis::mutables::is_swap_candidate;
use crate::analysis::specialise::Modules;

impl Program {
    pub(crate) fn is_library(&self, module: Symbol) -> bool {
        self.units.get(&module).is_some_and(Unit::is_library)
    }

    pub(crate) fn library_fact(&self, proc: &Proc) -> Option<LibraryFact> {
        stdlib::fact(proc).filter(|_| self.is_library(proc.name.pred().module))
    }

    /// Whether all the code that can run is here, and this run makes it all.
    pub(crate) fn is_whole(&self) -> bool {
        self.linked.annotated.is_empty()
            && !self.units.keys().any(|&module| self.is_separate(module))
            && self.main().is_some()
    }

    /// The program's own mutables, each with its module, if nothing but a call in a body can reach
    /// them. A thread or a user-defined equality can run at times that no body shows, and the program's
    /// foreign code can name a mutable directly.
    pub(crate) fn private_mutables(&self) -> Vec<(Symbol, &Mutable)> {
        let own = || self.linked.outlines.values().filter(|it| !self.is_library(it.name));
        let mutables = own().flat_map(|it| it.mutables.iter().map(|mutable| (it.name, mutable)));
        let mutables: Vec<_> = mutables.collect();
        let is_private = !mutables.is_empty()
            && self.is_whole()
            && !own().flat_map(|module| &module.types).any(TypeDef::has_own_comparison)
            && !self.units.keys().any(|name| name.split('.').next() == Some("thread"))
            && !self.own_procs().any(is_foreign)
            && !self.linked.procs.values().any(|linked| has_parallel_conjunction(&linked.proc));
        if is_private { mutables } else { Vec::new() }
    }

    /// Whether a linked procedure could build a mutable's next value in the cell of the present one.
    /// Only a run that links the whole program can tell whether the procedure may do so.
    pub(crate) fn has_swap_candidate(&self) -> bool {
        let body = |name| self.linked.procs.get(&name).map(|linked| &linked.proc.body);
        let has_mutables = |proc: &&Proc| {
            let module = self.linked.outlines.get(&proc.name.pred().module);
            module.is_some_and(|it| !it.mutables.is_empty())
        };
        let mut codes = self.own_procs().filter(has_mutables).filter_map(Proc::code);
        codes.any(|code| is_swap_candidate(code, body)) && !self.own_procs().any(is_foreign)
    }

    /// Whether a linked procedure of this file calls a closure that it did not make. Only a run that
    /// links the whole module can tell which closures those are.
    pub(crate) fn calls_stored_closure(&self, file: &str) -> bool {
        let in_file = |proc: &&Proc| self.units[&proc.name.pred().module].is_from(file);
        self.own_procs().filter(in_file).filter_map(Proc::code).any(|code| {
            let is_made = |closure| {
                let mut goals = code.goal.walk();
                goals.any(|it| matches!(it.kind, GoalKind::Closure { var, .. } if var == closure))
            };
            code.goal.walk().any(|goal| {
                matches!(goal.kind, GoalKind::CallClosure { closure, .. }
                    if code.var(closure).ty.is_ground() && !is_made(closure))
            })
        })
    }

    fn own_procs(&self) -> impl Iterator<Item = &Proc> {
        let is_own = |proc: &&Proc| !self.is_library(proc.name.pred().module);
        self.linked.procs.values().map(|linked| &linked.proc).filter(is_own)
    }
}

/// Whether foreign code may run for the procedure.
pub(super) fn is_foreign(proc: &Proc) -> bool {
    matches!(proc.body, Body::Foreign(_)) || proc.code().is_some_and(|code| code.foreign.is_some())
}

fn has_parallel_conjunction(proc: &Proc) -> bool {
    let is_parallel = |goal: &Goal| matches!(goal.kind, GoalKind::Parallel(_));
    proc.code().is_some_and(|code| code.goal.walk().any(is_parallel))
}

impl Modules for Program {
    fn is_separate(&self, module: Symbol) -> bool {
        Self::is_separate(self, module)
    }

    fn is_library_container(&self, module: Symbol) -> bool {
        stdlib::is_container(&module) && self.is_library(module)
    }

    fn hooks(&self) -> Vec<ProcName> {
        let types = self.linked.outlines.values().flat_map(|module| &module.types);
        types
            .flat_map(|definition| [definition.equality, definition.comparison])
            .flatten()
            .collect()
    }
}
