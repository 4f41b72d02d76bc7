//! Terms to modules of items. Names are not resolved here, so types and modes are still terms.

mod clause;
mod declaration;
mod interface;
mod item;
mod module;
mod parts;
mod pragma;
mod supplement;
mod types;

use std::sync::Arc;

use ctgc_hlds::{Span, Symbol};

pub(crate) use clause::ClauseParts;
use interface::Instances;
pub(crate) use item::{
    ClassItem, ClauseItem, ConstructorItem, Definition, ForeignProc, Header, Import, InstanceItem,
    Items, LostClause, ModeItem, MutableItem, Naming, Pragma, PragmaKind, PredItem, PredKey,
    PredSpec, Role, Section, Tabling, TypeItem, TypeItemBody, kind_noun,
};
pub use module::{declared_module, parse, parse_outline};
pub(crate) use parts::determinism;
pub(crate) use pragma::moded_head;

/// The first line of an outline is a comment with this word or another, and then the implicit imports.
const EMBEDDED: &str = "embedded";

/// What [`parse`] found in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The top module, then its nested sub-modules. Empty if there is no `:- module` line.
    pub modules: Vec<SourceModule>,
    /// Syntax errors and malformed declarations.
    pub diagnostics: Vec<ctgc_hlds::Diagnostic>,
}

/// A module that another one needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dependency {
    /// The full name of the needed module.
    pub module: Symbol,
    /// Where the module is asked for.
    pub span: Span,
    /// Whether the language needs the module without an import by the programmer. An implicit
    /// dependency may be missing.
    pub implicit: bool,
}

/// A parsed module. Clones share their contents.
#[derive(Clone, Debug)]
pub struct SourceModule(pub(crate) Arc<Items>);

impl SourceModule {
    /// The module's full name.
    pub fn name(&self) -> Symbol {
        self.0.name
    }

    /// The file that the module was read from.
    pub fn file(&self) -> Symbol {
        self.0.file
    }

    /// The module's imports, its ancestors, and the library modules that its syntax calls on, each
    /// once.
    pub fn dependencies(&self) -> Vec<Dependency> {
        let items = &self.0;
        let needed = |module, span, implicit| Dependency { module, span, implicit };
        let imports = items.imports.iter().map(|it| needed(it.module, it.span, false));
        let ancestors = items.ancestors().map(|module| needed(module, items.span, false));
        let implicit = items.implicit.iter().map(|&module| needed(module, items.span, true));
        let mut seen = rustc_hash::FxHashSet::from_iter([items.name]);
        imports.chain(ancestors).chain(implicit).filter(|it| seen.insert(it.module)).collect()
    }

    /// The modules that belong to a program with this one even if nothing imports them: its
    /// sub-modules, and the modules that its foreign code imports.
    #[doc(hidden)]
    pub fn companions(&self) -> Vec<Symbol> {
        let foreign = self.0.declarations.iter().filter_map(|(_, declaration)| {
            let ("pragma", [pragma]) = declaration.shape() else { return None };
            let ("foreign_import_module", [_, module]) = pragma.shape() else { return None };
            module.atom().map(|it| it.joined())
        });
        self.0.children.iter().copied().chain(foreign).collect()
    }

    /// Mercury source, without clauses, against which importers and sub-modules compile to the same
    /// HLDS as against the module itself. Comments and layout make no difference to the text.
    #[doc(hidden)]
    pub fn interface_text(&self) -> String {
        interface::text(&self.0, Instances::Abstract)
    }

    /// Like [`Self::interface_text`], but the methods of all its classes and instances remain
    /// predicates, and [`parse_outline`] gives a module with the same dependencies. `None` if another
    /// module can see a signature that follows from the clauses.
    #[doc(hidden)]
    pub fn outline_text(&self) -> Option<String> {
        self.is_all_declared().then(|| {
            let origin = if self.0.embedded { EMBEDDED } else { "read" };
            let implicit = Vec::from_iter(self.0.implicit.iter().map(|it| it.as_str())).join(" ");
            format!("% {origin} {implicit}\n{}", interface::text(&self.0, Instances::Empty))
        })
    }

    pub(crate) fn is_all_declared(&self) -> bool {
        interface::is_all_declared(&self.0)
    }
}
