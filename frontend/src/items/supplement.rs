//! Clauses, in a file of their own, for predicates that other modules declare.
//!
//! ```text
//! :- module geometry.
//! :- import_module math.
//! distance(X, Y) = sqrt(X * X + Y * Y).
//! ```
//!
//! Each section of the file becomes a sub-module of the module that the section names. The
//! sub-module therefore sees all that its parent sees, keeps its imports and helpers private, and
//! reports its faults in its own file. For each predicate that it defines without declaring, it
//! exports a copy of the parent's declaration.

use std::sync::Arc;

use ctgc_hlds::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ClauseItem, Items, Parsed, PredKey, Section, SourceModule};
use crate::fault::{Fault, Result};
use crate::syntax::{Reader, Term, TermKind};

/// The items after one `:- module` line, which may name several modules.
struct ModulePart {
    modules: Vec<Term>,
    items: Vec<Term>,
}

impl SourceModule {
    /// Reads a file of clauses for the modules that `find` gives. The clauses for the module `m`
    /// become the sub-module `m.SUFFIX`, which exports the predicates that are to stand for `m`'s.
    #[doc(hidden)]
    pub fn supplements<'a>(
        file: Symbol,
        text: &str,
        suffix: &str,
        find: impl Fn(Symbol) -> Option<&'a SourceModule>,
    ) -> Parsed {
        let mut faults = Vec::new();
        let mut children: Vec<(&Items, Items)> = Vec::new();
        for ModulePart { modules, items } in parts(text, &mut faults) {
            let mut members = Vec::new();
            for term in &modules {
                let name = term.atom().map(|name| name.joined());
                let Some(parent) = name.and_then(&find).map(|parent| &*parent.0) else {
                    let message = format!("the program has no Mercury module `{term}`");
                    faults.push(Fault::error(term.span, message));
                    continue;
                };
                let known = children.iter().position(|(known, _)| known.name == parent.name);
                members.push(known.unwrap_or_else(|| {
                    let name = Symbol::new(&format!("{}.{suffix}", parent.name));
                    let implicit = ["builtin", "private_builtin"].map(Symbol::new).to_vec();
                    let span = term.span;
                    children
                        .push((parent, Items { name, file, span, implicit, ..Items::default() }));
                    children.len() - 1
                }));
            }
            for &member in &members {
                let (_, child) = &mut children[member];
                faults.extend(items.iter().filter_map(|item| child.add(item).err()));
            }
        }
        let mut modules = Vec::new();
        for (parent, mut child) in children {
            child.declare_as_in(parent, &mut faults);
            modules.push(SourceModule(Arc::new(child)));
        }
        Parsed { modules, diagnostics: faults.iter().map(|fault| fault.in_file(file)).collect() }
    }
}

fn parts(text: &str, faults: &mut Vec<Fault>) -> Vec<ModulePart> {
    let mut parts: Vec<ModulePart> = Vec::new();
    for item in Reader::new(text) {
        let Ok(term) = item.map_err(|broken| faults.push(broken.fault)) else { continue };
        let declaration = match term.shape() {
            (":-", [declaration]) => declaration.shape(),
            _ => ("", &[][..]),
        };
        match (declaration, parts.last_mut()) {
            (("module", [names]), _) => {
                let modules = names.operands(",").into_iter().cloned().collect();
                parts.push(ModulePart { modules, items: Vec::new() });
            }
            (_, None) => {
                let message = "expected `:- module NAME.`, to say whose clauses these are";
                faults.push(Fault::error(term.span, message));
                break;
            }
            (("interface" | "implementation", []) | ("end_module", [_]), _) => {}
            (_, Some(part)) => part.items.push(term),
        }
    }
    parts
}

impl Items {
    fn add(&mut self, term: &Term) -> Result<()> {
        if let (":-", [declaration]) = term.shape() {
            return self.declare(declaration, term.span, Section::Implementation);
        }
        self.note_implicit_imports(term);
        self.clauses.push(ClauseItem::new(term)?);
        Ok(())
    }

    /// The predicates that the `pred`, `func` and `mode` declarations are for, by name and width.
    /// A declaration that leaves some arguments to `with_type` or `with_inst` has no width.
    fn signatures(&self) -> impl Iterator<Item = (Symbol, Option<PredKey>)> {
        let preds = self.preds.iter().map(|it| {
            let key = PredKey::with_width(it.kind, it.name, it.types.len());
            (it.name, it.with_type.is_none().then_some(key))
        });
        preds.chain(self.pred_modes.iter().map(|it| {
            let key = it.kind.map(|kind| PredKey::with_width(kind, it.name, it.modes.len()));
            (it.name, key.filter(|_| it.with_inst.is_none()))
        }))
    }

    /// Copies from `parent` the declarations of the predicates that have clauses here but no
    /// declaration. Each copy takes the span of the first clause. Clauses that `parent` does not
    /// declare either are reported and dropped.
    fn declare_as_in(&mut self, parent: &Items, faults: &mut Vec<Fault>) {
        let covers = |(name, declared): (Symbol, Option<PredKey>), key: PredKey| {
            declared.map_or(name == key.name, |declared| declared == key)
        };
        let mut wanted = FxHashMap::<Symbol, Vec<(PredKey, Span)>>::default();
        for ClauseItem { key, term, .. } in &self.clauses {
            if !self.signatures().any(|signature| covers(signature, *key)) {
                wanted.entry(key.name).or_default().push((*key, term.span));
            }
        }
        let mut found = FxHashSet::default();
        for (_, declaration) in &parent.declarations {
            if matches!(
                declaration.syntax_name(),
                "pragma" | "type" | "typeclass" | "instance" | "mutable"
            ) {
                continue;
            }
            let mut trial = Items::default();
            _ = trial.declare(declaration, declaration.span, Section::Interface);
            if let Some(signature @ (name, _)) = trial.signatures().next()
                && let Some(clauses) = wanted.get(&name)
                && let Some(&(key, span)) = clauses.iter().find(|&&(key, _)| covers(signature, key))
            {
                found.insert(key);
                faults.extend(
                    self.declare(&with_span(declaration, span), span, Section::Interface).err(),
                );
            }
        }
        let is_undeclared = |key: PredKey| {
            !found.contains(&key)
                && wanted.get(&key.name).is_some_and(|all| all.iter().any(|&(own, _)| own == key))
        };
        for clause in self.clauses.extract_if(.., |clause| is_undeclared(clause.key)) {
            let message =
                format!("`{}` does not declare the {}", parent.name, clause.key.describe());
            let note = "a helper needs a `:- pred` or `:- func` declaration in this file";
            faults.push(Fault::error(clause.term.span, message).note(note));
        }
    }
}

fn with_span(term: &Term, span: Span) -> Term {
    let all = |args: &[Term]| args.iter().map(|arg| with_span(arg, span)).collect();
    let kind = match &term.kind {
        TermKind::Compound(name, args) => TermKind::Compound(*name, all(args)),
        TermKind::List(items) => TermKind::List(all(items)),
        leaf => leaf.clone(),
    };
    Term { kind, span }
}
