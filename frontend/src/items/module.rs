//! The structure of a file: modules, sections and imports.

use std::sync::Arc;

use ctgc_hlds::{Span, Symbol};

use rustc_hash::FxHashMap;

use super::{
    ClauseItem, Import, Items, LostClause, Naming, Parsed, PredSpec, Section, SourceModule,
};
use crate::fault::{Fault, Result};
use crate::syntax::{BrokenItem, Name, Reader, Term};

/// The module that `text` declares, or `None` if it does not start as a Mercury module does.
/// Only the first item is read.
pub fn declared_module(text: &str) -> Option<Symbol> {
    let first = Reader::starts_module(text).then(|| Reader::new(text).next()?.ok())??;
    let (":-", [declaration]) = first.shape() else { return None };
    let ("module", [name]) = declaration.shape() else { return None };
    Some(name.atom()?.joined())
}

/// Reads a source file. An item with an error is reported and left out.
pub fn parse(file: Symbol, text: &str) -> Parsed {
    let Some(name) = declared_module(text) else {
        let fault = match Reader::new(text).next() {
            Some(Err(broken)) if Reader::starts_module(text) => broken.fault,
            first => {
                let span = first.map(|it| it.map_or_else(|broken| broken.span, |term| term.span));
                let message = "a Mercury module must start with `:- module NAME.`";
                Fault::error(span.unwrap_or(Span::new(1, 1)), message)
            }
        };
        return Parsed { modules: Vec::new(), diagnostics: vec![fault.in_file(file)] };
    };
    let mut state = File { file, ..File::default() };
    for item in Reader::new(text) {
        match item {
            Ok(term) => state.item(&term).unwrap_or_else(|fault| state.faults.push(fault)),
            Err(broken) => state.broken(*broken),
        }
    }
    let embedded = crate::embedded_module(&name) == Some(text);
    let finish = |items| SourceModule(Arc::new(Items { embedded, ..items }));
    Parsed {
        modules: state.modules.into_iter().map(finish).collect(),
        diagnostics: state.faults.iter().map(|fault| fault.in_file(file)).collect(),
    }
}

/// Reads what [`SourceModule::outline_text`] wrote.
#[doc(hidden)]
pub fn parse_outline(file: Symbol, text: &str) -> Option<SourceModule> {
    let mut words = text.lines().next()?.split(' ').skip(1);
    let mut module = parse(file, text).modules.pop()?;
    let items = Arc::get_mut(&mut module.0)?;
    items.embedded = words.next() == Some(super::EMBEDDED);
    items.implicit = words.map(Symbol::new).collect();
    Some(module)
}

#[derive(Default)]
struct File {
    file: Symbol,
    modules: Vec<Items>,
    /// The modules that have not ended, outermost first, each with its current section.
    open: Vec<OpenModule>,
    faults: Vec<Fault>,
    /// The first definition of each discriminated union, by module, name and arity.
    unions: FxHashMap<(Symbol, &'static str, usize), Term>,
    /// The line of a clause with a syntax error whose predicate is unknown. The next clause's
    /// predicate may be the one that lost it.
    unattributed_line: Option<u32>,
}

/// A module whose `:- end_module` has not been read yet.
struct OpenModule {
    /// An index into [`File::modules`].
    index: usize,
    /// `None` before the first section marker.
    section: Option<Section>,
}

impl File {
    fn current(&mut self) -> &mut Items {
        &mut self.modules[self.open.last().map_or(0, |open| open.index)]
    }

    /// A missing section marker is reported once, and the interface section is assumed.
    fn section(&mut self, span: Span) -> Section {
        let Some(OpenModule { section, .. }) = self.open.last_mut() else {
            return Section::Implementation;
        };
        *section.get_or_insert_with(|| {
            let message = "expected `:- interface.` or `:- implementation.` before this item";
            self.faults.push(Fault::error(span, message));
            Section::Interface
        })
    }

    fn item(&mut self, term: &Term) -> Result<()> {
        if self.open.is_empty() && !self.modules.is_empty() {
            self.open.push(OpenModule { index: 0, section: Some(Section::Implementation) });
            self.faults.push(Fault::error(term.span, "this item follows the end of the module"));
        }
        let (":-", [declaration]) = term.shape() else { return self.clause(term) };
        let mut enter = |section| self.open.last_mut().map(|open| open.section = Some(section));
        match declaration.shape() {
            ("interface", []) => _ = enter(Section::Interface),
            ("implementation", []) => _ = enter(Section::Implementation),
            ("module", [name]) => self.start_module(module_name(name)?, term.span),
            ("end_module", [name]) => {
                let current = self.current().name;
                if !Name::qualified(module_name(name)?, "").fits(current) {
                    let message = format!("expected `:- end_module {current}.`");
                    self.faults.push(Fault::error(name.span, message));
                }
                self.open.pop();
            }
            _ => {
                let section = self.section(term.span);
                if !self.is_repeated_type(declaration) {
                    self.current().declare(declaration, term.span, section)?;
                }
                let mut declaration = declaration.clone();
                declaration.span = term.span;
                self.current().declarations.push((section, declaration));
            }
        }
        Ok(())
    }

    /// Whether `declaration` defines a type in the same words as an earlier one, which is harmless.
    fn is_repeated_type(&mut self, declaration: &Term) -> bool {
        let ("type", [definition]) = declaration.shape() else { return false };
        let ("--->", [head, _]) = definition.shape() else { return false };
        let (name, params) = head.shape();
        let key = (self.current().name, name, params.len());
        let first = self.unions.entry(key).or_insert_with(|| definition.clone());
        first.span != definition.span && first.to_string() == definition.to_string()
    }

    /// A nested module may come in two parts, one in each section of its parent.
    fn start_module(&mut self, written: Symbol, span: Span) {
        let mut name = written;
        if !self.open.is_empty() {
            let section = self.section(span);
            let parent = self.current();
            name = parent.add_child(written);
            let child = Term::apply(last_part(&name), Vec::new(), span);
            parent.declarations.push((section, Term::apply("include_module", vec![child], span)));
        }
        let index = self.modules.iter().position(|items| items.name == name).unwrap_or_else(|| {
            let implicit = ["builtin", "private_builtin"].map(Symbol::new).to_vec();
            self.modules.push(Items { name, file: self.file, span, implicit, ..Items::default() });
            self.modules.len() - 1
        });
        self.open.push(OpenModule { index, section: None });
    }

    fn clause(&mut self, term: &Term) -> Result<()> {
        let clause = ClauseItem::new(term)?;
        if self.section(term.span) == Section::Interface {
            let message = "clauses belong in the implementation section";
            self.faults.push(Fault::error(term.span, message));
        }
        if let Some(line) = self.unattributed_line.take() {
            let pred = PredSpec::exactly(clause.key, term.span);
            self.current().lost.push(LostClause { pred, line });
        }
        self.current().note_implicit_imports(term);
        self.current().clauses.push(clause);
        Ok(())
    }

    fn broken(&mut self, broken: BrokenItem) {
        let span = broken.span;
        let line = broken.span.line;
        let mut keys =
            Vec::from_iter(broken.clause.and_then(|it| Some(ClauseItem::new(&it).ok()?.key)));
        if broken.unattributed {
            keys.extend(self.current().clauses.last().map(|clause| clause.key));
            self.unattributed_line = Some(line);
        }
        let exact = keys.into_iter().map(|key| PredSpec::exactly(key, span));
        let named =
            broken.names.iter().map(|&name| PredSpec { kind: None, name, arity: None, span });
        self.current().lost.extend(exact.chain(named).map(|pred| LostClause { pred, line }));
        self.faults.push(broken.fault);
    }
}

fn module_name(term: &Term) -> Result<Symbol> {
    let name = term.atom().ok_or_else(|| Fault::error(term.span, "expected a module's name"))?;
    Ok(name.joined())
}

impl Items {
    pub(super) fn import(&mut self, list: &Term, section: Section, naming: Naming) -> Result<()> {
        for term in list.operands(",") {
            let module = module_name(term)?;
            self.imports.push(Import { module, span: term.span, section, naming });
        }
        Ok(())
    }

    pub(super) fn include(&mut self, list: &Term) -> Result<()> {
        for term in list.operands(",") {
            self.add_child(module_name(term)?);
        }
        Ok(())
    }

    /// Records a sub-module and returns its full name, however much of that name is written.
    fn add_child(&mut self, written: Symbol) -> Symbol {
        let name = Symbol::new(&format!("{}.{}", self.name, last_part(&written)));
        self.children.push(name);
        name
    }

    pub(super) fn need(&mut self, module: &str) {
        let module = Symbol::new(module);
        if !self.implicit.contains(&module) {
            self.implicit.push(module);
        }
    }

    /// Notes the library modules that the goals in `clause` expand to calls of.
    pub(super) fn note_implicit_imports(&mut self, clause: &Term) {
        for term in clause.walk() {
            match term.shape() {
                ("try", [params, _]) if params.elements().is_some() => {
                    ["exception", "univ"].into_iter().for_each(|module| self.need(module));
                }
                ("trace", [params, _]) if params.elements().is_some() => self.need("io"),
                _ => {}
            }
        }
    }
}

fn last_part(module: &str) -> &str {
    module.rsplit('.').next().unwrap_or_default()
}
