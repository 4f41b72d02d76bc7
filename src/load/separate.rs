//! Checks the summaries that a run would use, and in a separate analysis puts them in the place of
//! the imported modules' source.
//!
//! What may no longer be true is never used: such a procedure becomes opaque, and a diagnostic says
//! why. In a separate analysis that is only a warning, since its steps may come in any order.

use std::mem::discriminant;
use std::path::PathBuf;

use ctgc_hlds::{Body, Diagnostic, PredName, Severity, Span, Symbol};
use rustc_hash::FxHashMap;

use super::inputs::Inputs;
use super::link::{Linked, LinkedProc};
use super::modules::{Content, Modules, Role, Unit};
use super::registry::{Registry, Standing};
use super::stamps::Stamps;
use super::{frontend, source, supplements};
use crate::summary::file_name;

/// Whether the source of an imported module is analysed, when it is there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Imports {
    FromSource,
    FromSummaries,
}

/// The imported modules of which only the declarations count, with the reason.
pub(crate) type Withheld = FxHashMap<Symbol, &'static str>;

impl Unit {
    /// The modules that it needs, or may.
    pub(crate) fn imported(&self) -> impl Iterator<Item = Symbol> {
        self.imports().into_iter().map(|import| import.module)
    }

    /// The sub-modules that would hold the clauses given for its foreign procedures.
    pub(crate) fn supplement_names(&self) -> [Symbol; 2] {
        supplements::names(self.name())
    }

    /// Whether it is source that the user has, and that can have a summary.
    pub(crate) fn is_own_source(&self) -> bool {
        let is_supplement = self.source().is_some_and(|source| {
            let parent = source.name().as_str().rsplit_once('.').map(|(parent, _)| parent.into());
            parent.is_some_and(|parent| supplements::names(parent).contains(&source.name()))
        });
        self.role != Role::Library
            && !matches!(self.content, Content::Summary(..))
            && !is_supplement
    }
}

impl Modules {
    pub(crate) fn check_summaries(
        &mut self,
        inputs: &Inputs,
        imports: Imports,
    ) -> (Registry, Withheld) {
        let loaded = self.units.values().filter_map(|unit| match &unit.content {
            Content::Summary(summary, _) => Some((PathBuf::from(&*unit.file), (**summary).clone())),
            _ => None,
        });
        let stamps = Stamps::new(&self.units, &self.sources);
        let registry = Registry::open(&inputs.summaries, loaded.collect(), &stamps);
        let mut withheld = Withheld::default();
        for module in self.units.keys().copied().collect::<Vec<_>>() {
            let Some(unit) = self.units.get(&module) else { continue };
            let is_source = unit.is_own_source();
            if is_source && unit.role == Role::Imported && imports == Imports::FromSummaries {
                let replaced = self.replace_source(module, &registry, inputs);
                withheld.extend(replaced.err().map(|why| (module, why)));
            } else if !matches!(unit.content, Content::Summary(..)) {
                continue;
            }
            let (Some(filed), (standing, reasons)) =
                (registry.file(module), registry.standing(module))
            else {
                continue;
            };
            if standing >= Standing::Waiting {
                let message = format!("the summary of `{module}` is out of date");
                let mut found =
                    Diagnostic::error(source::name_of(&filed.path), Span::default(), message);
                if imports == Imports::FromSummaries {
                    found.severity = Severity::Warning;
                }
                let advice =
                    "what may be wrong in it is not used; `ctgc summarize` writes it again";
                let notes = reasons.into_iter().take(3).chain([advice.to_owned()]);
                self.diagnostics.push(notes.fold(found, Diagnostic::with_note));
            }
        }
        (registry, withheld)
    }

    /// If the module has no summary to use, leaves its source and says why.
    fn replace_source(
        &mut self,
        module: Symbol,
        registry: &Registry,
        inputs: &Inputs,
    ) -> Result<(), &'static str> {
        supplements::names(module).iter().for_each(|child| _ = self.units.shift_remove(child));
        let Some(filed) = registry.file(module) else {
            let name = file_name(module);
            let is_own = |error: &&Diagnostic| PathBuf::from(&*error.file).ends_with(&name);
            let mut error =
                registry.damaged.iter().find(is_own).ok_or("it has no summary yet")?.clone();
            error.severity = Severity::Warning;
            self.diagnostics.push(error);
            return Err("its summary cannot be read");
        };
        let file = source::name_of(&filed.path);
        if discriminant(&filed.summary.library) != discriminant(&inputs.library()) {
            let message =
                format!("the summary rests on {}, so it is not used", filed.summary.library);
            self.diagnostics.push(Diagnostic::warning(file, Span::default(), message));
            return Err("its summary rests on another library");
        }
        filed.edits.is_empty().then_some(()).ok_or("its summary is out of date")?;
        let unit = &mut self.units[&module];
        let mut summary = Box::new(filed.summary.clone());
        summary.source.file =
            PathBuf::from(&*unit.file).canonicalize().unwrap_or_default().display().to_string();
        let interface = summary.interface.as_ref().and_then(|lines| {
            frontend::parse(file, &lines.join("\n"))
                .modules
                .into_iter()
                .find(|it| it.name() == module)
        });
        (unit.content, unit.file) = (Content::Summary(summary, interface), file);
        Ok(())
    }
}

/// Keeps only the signatures of a predicate's procedures.
pub(super) fn withhold(pred: PredName, mut procs: Vec<LinkedProc>, why: &str) -> Vec<LinkedProc> {
    procs.retain(|found| found.proc.name.pred() == pred);
    procs.iter_mut().for_each(|found| found.proc.body = Body::Opaque(why.to_owned()));
    procs
}

/// Makes opaque the procedures whose summaries may be wrong.
pub(crate) fn distrust(linked: &mut Linked, registry: &Registry) {
    for (&name, found) in &mut linked.procs {
        if found.summary.take_if(|_| registry.is_doubtful(name)).is_some() {
            found.proc.body = Body::Opaque("its summary is out of date".to_owned());
        }
    }
}
