//! Modules that were read from a file, and where their parts stand in it.

use rustc_hash::FxHashMap;

use super::{Environment, Fault, declaration_faults, proc_faults};
use crate::{Diagnostic, Module, Point, Proc, ProcName, Span, Symbol, Version};

/// A declaration, by its place in one of its module's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Type(usize),
    Mutable(usize),
    Initialiser(usize),
    Finaliser(usize),
    /// A procedure, with the number of earlier ones of the same name and version.
    Proc(ProcName, Version, usize),
}

/// Where the parts of one module stand in the file.
#[derive(Clone, Debug)]
pub(crate) struct Positions {
    module: Span,
    items: FxHashMap<Item, Span>,
    /// The positions of each procedure's goals, indexed by point. An invalid module may have
    /// several procedures with one name and version.
    goals: FxHashMap<(ProcName, Version), Vec<Vec<Span>>>,
}

impl Positions {
    pub(crate) fn new(module: Span) -> Self {
        Self { module, items: FxHashMap::default(), goals: FxHashMap::default() }
    }

    pub(crate) fn add(&mut self, item: Item, at: Span) {
        self.items.insert(item, at);
    }

    pub(crate) fn add_proc(&mut self, proc: &Proc, at: Span, goals: Vec<Span>) {
        let same_name = self.goals.entry((proc.name, proc.version)).or_default();
        self.items.insert(Item::Proc(proc.name, proc.version, same_name.len()), at);
        same_name.push(goals);
    }

    fn find(&self, item: Item, point: Option<Point>) -> Span {
        let goal = point.and_then(|point| match item {
            Item::Proc(name, version, repeat) => {
                self.goals.get(&(name, version))?.get(repeat)?.get(point.index())
            }
            _ => None,
        });
        *goal.or_else(|| self.items.get(&item)).unwrap_or(&self.module)
    }
}

/// The contents of a `.hlds` or `.hlds.json` file.
///
/// The methods validate as the free functions of the same names do, but locate each fault in the
/// file that was read. They find modules and procedures by name, so the modules may be moved out of
/// the document first.
#[derive(Clone, Debug)]
pub struct Document {
    /// The modules, in the order of the file.
    pub modules: Vec<Module>,
    file: Symbol,
    /// The format that the file claims.
    format: u32,
    positions: FxHashMap<Symbol, Positions>,
}

impl Document {
    pub(crate) fn new(file: Symbol, format: u32) -> Self {
        Self { modules: Vec::new(), file, format, positions: FxHashMap::default() }
    }

    pub(crate) fn push(&mut self, module: Module, positions: Positions) -> Result<(), Diagnostic> {
        let at = positions.module;
        if self.positions.insert(module.name, positions).is_some() {
            let message = format!("the file has a module `{}` already", module.name);
            return Err(Diagnostic::error(self.file, at, message));
        }
        if module.format() > self.format {
            let message = format!(
                "module `{}` needs format {}, but the file says format {}",
                module.name,
                module.format(),
                self.format
            );
            return Err(Diagnostic::error(self.file, at, message));
        }
        self.modules.push(module);
        Ok(())
    }

    /// Like [`validate_declarations`](crate::validate_declarations).
    pub fn validate_declarations(&self, module: &Module, env: &Environment) -> Vec<Diagnostic> {
        self.locate(module, declaration_faults(module, env))
    }

    /// Like [`validate_proc`](crate::validate_proc).
    pub fn validate_proc(
        &self,
        module: &Module,
        proc: &Proc,
        env: &Environment,
    ) -> Vec<Diagnostic> {
        self.locate(module, proc_faults(module, proc, env))
    }

    fn locate(&self, module: &Module, faults: Vec<Fault>) -> Vec<Diagnostic> {
        let locate = |Fault { item, point, mut diagnostic }| {
            let Some(positions) = self.positions.get(&module.name) else { return diagnostic };
            let Diagnostic { file, span, .. } = diagnostic;
            diagnostic.file = self.file;
            diagnostic.span = positions.find(item, point);
            if span.line > 0 && (file, span) != (diagnostic.file, diagnostic.span) {
                diagnostic
                    .notes
                    .push(format!("its source is {file}:{}:{}", span.line, span.column));
            }
            diagnostic
        };
        faults.into_iter().map(locate).collect()
    }
}
