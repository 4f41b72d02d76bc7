//! Translates Mercury source to HLDS.

use ctgc_hlds::{Diagnostic, Module, PredName, Proc, Span, Symbol};

include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The source text of a module of the embedded library.
pub fn embedded_module(name: &str) -> Option<&'static str> {
    LIBRARY.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

/// What [`parse`] found in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The top module, then its nested sub-modules.
    pub modules: Vec<SourceModule>,
    /// Syntax errors.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a source file.
pub fn parse(file: Symbol, text: &str) -> Parsed {
    let modules = declared_module(text).map(|name| SourceModule { name, file });
    Parsed { modules: modules.into_iter().collect(), diagnostics: Vec::new() }
}

/// The module that the text declares.
pub fn declared_module(text: &str) -> Option<Symbol> {
    let name = text.lines().find_map(|line| line.strip_prefix(":- module "))?;
    Some(Symbol::new(name.trim().trim_end_matches('.')))
}

/// A module that another one needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dependency {
    /// Its name.
    pub module: Symbol,
    /// Where it is asked for.
    pub span: Span,
    /// Whether the language asks for it, so that it may be missing.
    pub implicit: bool,
}

/// A parsed module.
#[derive(Clone, Debug)]
pub struct SourceModule {
    name: Symbol,
    file: Symbol,
}

impl SourceModule {
    /// The full name.
    pub fn name(&self) -> Symbol {
        self.name
    }

    /// The file that it was read from.
    pub fn file(&self) -> Symbol {
        self.file
    }

    /// The modules that it needs.
    pub fn dependencies(&self) -> Vec<Dependency> {
        Vec::new()
    }

    /// Source text that stands for this module in its importers.
    pub fn interface_text(&self) -> String {
        format!(":- module {}.\n", self.name)
    }
}

/// The procedures of one predicate.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Compiled {
    /// One for each mode, then its lambdas.
    pub procs: Vec<Proc>,
    /// Why some are opaque.
    pub diagnostics: Vec<Diagnostic>,
}

/// A set of modules.
pub struct Program {
    modules: Vec<SourceModule>,
}

impl Program {
    /// The program made of `modules`.
    pub fn new(modules: Vec<SourceModule>) -> Program {
        Self { modules }
    }

    /// The faults in a module's declarations.
    pub fn diagnostics(&self, _module: Symbol) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// A module without its procedures.
    pub fn outline(&self, module: Symbol) -> Module {
        let source = self.modules.iter().find(|source| source.name == module);
        Module::new(module, source.map_or(module, SourceModule::file))
    }

    /// A module's predicates and functions.
    pub fn preds(&self, _module: Symbol) -> Vec<PredName> {
        Vec::new()
    }

    /// The instance definitions of a class method.
    pub fn instances(&self, _method: PredName) -> Vec<PredName> {
        Vec::new()
    }

    /// Translates one predicate or function.
    pub fn compile(&self, _pred: PredName) -> Compiled {
        Compiled::default()
    }
}
