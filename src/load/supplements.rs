//! Supplements: clauses that stand in for the bodies of other modules' procedures. A user gives
//! them for foreign code, and the machine has its own for Mercury's library.
//!
//! The clauses for a module become a sub-module of that module, and the body of each procedure that
//! they replace becomes a call into the sub-module. This happens before the analysis, which
//! therefore sees the code that will run.

use std::borrow::Cow;
use std::path::Path;

use ctgc_hlds::{Diagnostic, PredName, Severity, Symbol};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::closed::is_foreign;
use super::frontend::{self, Compiled, SourceModule};
use super::inputs::Inputs;
use super::modules::{Content, Modules, Role, Unit};
use super::{source, stdlib};

/// The last part of the name of the sub-module that holds a user's clauses.
const USER: &str = "ctgc_clauses";
/// The last part of the name of the sub-module that holds the machine's clauses.
const MACHINE: &str = "ctgc_machine";

/// The names of the supplements that `module` may have: the user's, which prevails, and the
/// machine's.
pub(super) fn names(module: Symbol) -> [Symbol; 2] {
    [USER, MACHINE].map(|suffix| Symbol::new(&format!("{module}.{suffix}")))
}

impl Modules {
    pub(super) fn add_user_clauses(&mut self, path: &Path) {
        let file = source::name_of(path);
        let decoded = match source::read(path) {
            Ok(decoded) => decoded,
            Err(error) => return self.diagnostics.push(error),
        };
        let mut parsed = SourceModule::supplements(file, &decoded.text, USER, |name| {
            self.units.get(&name).and_then(Unit::source)
        });
        // A procedure that has lost a clause would be analysed as doing less than it does.
        if parsed.diagnostics.iter().any(|found| found.severity == Severity::Error) {
            parsed.modules.clear();
        }
        self.diagnostics.extend(decoded.warning.into_iter().chain(parsed.diagnostics));
        self.add_children(parsed.modules, |parent| match parent {
            Role::Library => Role::Imported,
            role => role,
        });
        self.sources.insert(file, Cow::Owned(decoded.text));
    }

    /// Adds the machine's clauses for the modules of Mercury's library that lack them so far.
    pub(super) fn add_machine_clauses(&mut self, inputs: &Inputs) {
        if !inputs.is_runnable || !self.units.values().any(|unit| unit.is_stdlib) {
            return;
        }
        for (file, text) in stdlib::CLAUSES {
            let parsed = SourceModule::supplements(file.into(), text, MACHINE, |name| {
                let is_due = |unit: &&Unit| {
                    let [_, machine] = names(name);
                    unit.is_stdlib && !self.units.contains_key(&machine)
                };
                self.units.get(&name).filter(is_due).and_then(Unit::source)
            });
            self.add_children(parsed.modules, |_| Role::Library);
            self.sources.insert(file.into(), Cow::Borrowed(text));
        }
        let (file, text) = stdlib::PRIMITIVES;
        for module in frontend::parse(file.into(), text).modules {
            self.units.entry(module.name()).or_insert(Unit {
                role: Role::Library,
                content: Content::Mercury(module),
                file: file.into(),
                folder: None,
                is_stdlib: true,
                is_embedded: false,
                hides_primitives: false,
            });
        }
        self.sources.insert(file.into(), Cow::Borrowed(text));
    }

    /// Adds supplements. `role` gives a supplement's role from that of its parent.
    fn add_children(&mut self, children: Vec<SourceModule>, role: fn(Role) -> Role) {
        for child in children {
            let name = child.name();
            let file = child.file();
            let parent = name.rsplit_once('.').map(|(parent, _)| Symbol::new(parent));
            let Some(parent) = parent.and_then(|parent| self.units.get(&parent)) else { continue };
            let role = role(parent.role);
            let folder = parent.folder.clone();
            let content = Content::Mercury(child);
            self.units.entry(name).or_insert(Unit {
                role,
                content,
                file,
                folder,
                is_stdlib: false,
                is_embedded: false,
                hides_primitives: false,
            });
        }
    }
}

/// Makes the procedures of `pred` call the clauses that were given for it, if any were.
pub(super) fn redirect(
    pred: PredName,
    compiled: &mut Compiled,
    front: &frontend::Program,
    units: &IndexMap<Symbol, Unit>,
) {
    let [user, machine] = names(pred.module);
    let mut redirected = FxHashSet::default();
    for module in [user, machine].into_iter().filter(|module| units.contains_key(module)) {
        let given = PredName::new(pred.kind, module, pred.name, pred.arity);
        let clauses = front.compile(given).procs;
        // A private predicate of the sub-module is a helper that happens to have this name.
        let Some(first) = clauses.first().filter(|proc| proc.exported) else { continue };
        let own = compiled.procs.iter_mut().filter(|proc| proc.name.pred() == pred);
        let mut replaced = own.filter(|proc| module == machine || is_foreign(proc)).peekable();
        if replaced.peek().is_none() {
            let message = format!("{pred} is not foreign code, so it cannot be given clauses");
            compiled.diagnostics.push(Diagnostic::error(units[&module].file, first.span, message));
        }
        for proc in replaced.filter(|proc| redirected.insert(proc.name)) {
            proc.forward_to(given.mode(proc.name.mode()));
        }
    }
}
