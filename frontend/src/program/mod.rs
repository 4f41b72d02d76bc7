//! The symbol tables of a set of modules.
//!
//! Building the tables only enters each item under its name. What a declaration means is worked out
//! when it is first asked for, so that a large library costs little to a small program.

mod build;
mod inferred;
mod inst;
mod meanings;
mod outline;
mod places;
mod scope;
mod signature;
mod table;
mod types;

use std::path::Path;
use std::sync::OnceLock;

use ctgc_hlds::{PredKind, PredName, Symbol, Type, TypeName};
use rustc_hash::FxHashMap;

pub(crate) use inferred::{Infer, Inferred, Request};
pub(crate) use inst::{
    Alternative, ArgMode, ClosureInst, Inst, Uniqueness, inst_functor, same_flows,
};
pub use meanings::{Meanings, mention};
pub(crate) use scope::Scope;
pub(crate) use signature::{Class, Constraint, Instance, ProcMode, Provenance, Signature};
pub(crate) use table::{Id, Label, ModuleId, Table};
pub(crate) use types::{
    Constructor, TypeVars, Union, builtin_type, closure_parts, io_state, unknown_type,
};

use crate::fault::Fault;
use crate::items::{Items, ModeItem, PragmaKind, PredKey, Section, SourceModule};
use crate::syntax::Term;

/// A set of modules, whose predicates can be translated one by one and from many threads.
///
/// Translation recurses as deeply as the source nests, so give those threads
/// [`STACK_BYTES`](ctgc_hlds::STACK_BYTES) of stack.
#[derive(Default)]
pub struct Program {
    modules: Vec<ModuleEntry>,
    module_ids: FxHashMap<Symbol, ModuleId>,
    type_ids: FxHashMap<TypeName, TypeId>,
    pred_ids: FxHashMap<PredName, PredId>,
    solver_types: Vec<TypeId>,
    pub(crate) types: Table<TypeEntry>,
    pub(crate) constructors: Table<ConstructorEntry>,
    pub(crate) fields: Table<FieldEntry>,
    pub(crate) insts: Table<InstEntry>,
    pub(crate) modes: Table<ModeEntry>,
    pub(crate) classes: Table<ClassEntry>,
    pub(crate) preds: Table<PredEntry>,
    pub(crate) instances: Vec<Instance>,
}

impl Program {
    /// The predicates and functions of a module, in source order. Class methods, their definitions
    /// in instances and the access predicates of mutables are among them; lambdas are not.
    pub fn preds(&self, module: Symbol) -> Vec<PredName> {
        let ids = self.module_id(module).map_or(&[][..], |id| &self.module_entry(id).preds);
        ids.iter().map(|&id| self.pred_name(id)).collect()
    }

    /// The definitions of a class method, in the instances of all modules.
    pub fn instances(&self, method: PredName) -> Vec<PredName> {
        let ids = self.pred_ids.get(&method).map_or(&[][..], |&id| &self.preds[id].definitions);
        ids.iter().map(|&id| self.pred_name(id)).collect()
    }

    /// Whether a predicate outside the standard library has a `foreign_proc` or is external.
    #[doc(hidden)]
    pub fn is_users_foreign_code(&self, pred: PredName) -> bool {
        let mut pragmas =
            self.pred_ids.get(&pred).into_iter().flat_map(|&id| &self.preds[id].pragmas);
        pragmas.any(|it| matches!(it, PragmaKind::ForeignProc(_) | PragmaKind::External))
            && !self.is_library(pred.module)
    }

    /// Whether a module is part of the standard library: it is embedded, or lies in the folder of
    /// the module `builtin`. A name such as `store.store` has its special meaning only there.
    pub(crate) fn is_library(&self, module: Symbol) -> bool {
        let items = |name| self.module_id(name).map(|id| self.items(id));
        let folder = |items: &Items| Path::new(items.file.as_str()).parent();
        items(module).is_some_and(|own| {
            let builtin = items(Symbol::new("builtin"));
            own.embedded || builtin.is_some_and(|builtin| folder(builtin) == folder(own))
        })
    }

    pub(crate) fn module_id(&self, name: Symbol) -> Option<ModuleId> {
        self.module_ids.get(&name).copied()
    }

    pub(crate) fn pred_id(&self, name: PredName) -> Option<PredId> {
        self.pred_ids.get(&name).copied()
    }

    pub(crate) fn module_entry(&self, id: ModuleId) -> &ModuleEntry {
        &self.modules[id.0 as usize]
    }

    pub(crate) fn items(&self, id: ModuleId) -> &Items {
        &self.module_entry(id).source.0
    }

    pub(crate) fn pred_name(&self, id: PredId) -> PredName {
        let label = self.preds.label(id);
        let module = self.items(label.module).name;
        PredName::new(self.preds[id].kind, module, label.name, label.arity as u32)
    }

    pub(crate) fn pred_key(&self, id: PredId) -> PredKey {
        let label = self.preds.label(id);
        PredKey { kind: self.preds[id].kind, name: label.name, arity: label.arity }
    }

    pub(crate) fn local_pred(&self, module: ModuleId, key: PredKey) -> Option<PredId> {
        let name = PredName::new(key.kind, self.items(module).name, key.name, key.arity as u32);
        self.pred_ids.get(&name).copied()
    }
}

/// A module, and the entries that it has added to the tables.
pub(crate) struct ModuleEntry {
    source: SourceModule,
    types: Vec<TypeId>,
    insts: Vec<InstId>,
    modes: Vec<Id<ModeEntry>>,
    classes: Vec<ClassId>,
    pub preds: Vec<PredId>,
    /// The faults that came to light while the tables were built.
    faults: Vec<Fault>,
    imports: OnceLock<scope::Imports>,
    /// Filled by `infer` when an undeclared signature of the module is first asked for.
    inferred: OnceLock<Inferred>,
    infer: Infer,
}

pub(crate) type TypeId = Id<TypeEntry>;
pub(crate) type InstId = Id<InstEntry>;
pub(crate) type ClassId = Id<ClassEntry>;
pub(crate) type PredId = Id<PredEntry>;

pub(crate) struct TypeEntry {
    pub name: TypeName,
    /// The index of the item that says most about the type.
    item: usize,
    /// What an equivalence type stands for, or a subtype's supertype, with the faults in it.
    target: OnceLock<(Type, Vec<Fault>)>,
    union: OnceLock<Union>,
}

#[derive(Clone, Copy)]
pub(crate) struct ConstructorEntry {
    pub ty: TypeId,
    pub position: usize,
}

/// A field's name within one type.
pub(crate) struct FieldEntry {
    pub ty: TypeId,
    /// The positions of the constructors that have the field, each with the field's position there.
    pub places: Vec<(usize, usize)>,
}

pub(crate) struct InstEntry {
    item: usize,
    body: OnceLock<crate::fault::Result<Inst>>,
    without_closures: OnceLock<crate::fault::Result<Inst>>,
}

pub(crate) struct ModeEntry {
    item: usize,
    body: OnceLock<(Inst, Inst)>,
}

pub(crate) struct ClassEntry {
    item: usize,
    methods: Vec<PredId>,
    /// Indices into [`Program::instances`].
    pub instances: Vec<usize>,
    /// The same indices, grouped by the type constructor of the instance's first argument.
    pub instances_for: FxHashMap<TypeName, Vec<usize>>,
    class: OnceLock<Class>,
}

/// Where a predicate's signature comes from.
#[derive(Clone, Copy)]
pub(crate) enum Declaration {
    /// The module's `PredItem` with this index.
    Item(usize),
    /// A method, at the types of the instance with this index.
    Instance { instance: usize, method: PredId },
    /// The predicate has no `pred` or `func` declaration.
    Missing,
}

pub(crate) struct PredEntry {
    pub kind: PredKind,
    pub declaration: Declaration,
    modes: Vec<ModeItem>,
    pub clauses: Vec<Term>,
    pub pragmas: Vec<PragmaKind>,
    /// The line of a clause that a syntax error may have cost this predicate.
    pub lost_clause: Option<u32>,
    /// A method's definitions in instances; empty for other predicates.
    definitions: Vec<PredId>,
    signature: OnceLock<Signature>,
}

impl Label {
    pub(crate) fn is_exported(&self) -> bool {
        self.section == Section::Interface
    }
}
