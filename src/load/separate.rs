//! Checks the summaries that a run would use. In a separate analysis, also puts them in the place
//! of the imported modules' source.
//!
//! A procedure's summary that may no longer be true is never used: the procedure becomes opaque,
//! and a diagnostic says why. In a separate analysis that diagnostic is only a warning, since the
//! steps may come in any order.

use std::mem::discriminant;
use std::path::PathBuf;

use ctgc_hlds::{Body, Diagnostic, Severity, Span, Symbol};
use rustc_hash::FxHashMap;

use super::fingerprints::LoadedSources;
use super::inputs::Inputs;
use super::link::Linked;
use super::modules::{Content, Modules, Role, Unit};
use super::registry::{Registry, Standing, SummaryFile};
use super::{frontend, source, supplements};
use crate::summary::file_name;

/// Whether the source of an imported module is analysed, when it is there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Imports {
    FromSource,
    FromSummaries,
}

/// The imported modules whose source gives only declarations, each with the reason why its
/// procedures are opaque.
pub(crate) type OpaqueModules = FxHashMap<Symbol, &'static str>;

impl Unit {
    /// The modules that this module imports, the optional ones included.
    pub(crate) fn imported(&self) -> impl Iterator<Item = Symbol> {
        self.imports().into_iter().map(|import| import.module)
    }

    /// The sub-modules that would hold the clauses given for this module's foreign procedures.
    pub(crate) fn supplement_names(&self) -> [Symbol; 2] {
        supplements::names(self.name())
    }

    /// Whether the module is the user's own source, and so can have a summary.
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
    /// Opens the registry, and adds a diagnostic for each summary in use that is out of date.
    pub(crate) fn check_summaries(
        &mut self,
        inputs: &Inputs,
        imports: Imports,
    ) -> (Registry, OpaqueModules) {
        let loaded = self.units.values().filter_map(|unit| match &unit.content {
            Content::Summary(summary, _) => Some((PathBuf::from(&*unit.file), (**summary).clone())),
            _ => None,
        });
        let fingerprints = LoadedSources::new(&self.units, &self.sources);
        let registry = Registry::open(&inputs.summaries, loaded.collect(), &fingerprints);
        let mut opaque_modules = OpaqueModules::default();
        for module in self.units.keys().copied().collect::<Vec<_>>() {
            let Some(unit) = self.units.get(&module) else { continue };
            let is_source = unit.is_own_source();
            if is_source && unit.role == Role::Imported && imports == Imports::FromSummaries {
                let replaced = self.replace_source(module, &registry, inputs);
                opaque_modules.extend(replaced.err().map(|why| (module, why)));
            } else if !matches!(unit.content, Content::Summary(..)) {
                continue;
            }
            let Some(file) = registry.file(module) else { continue };
            let (standing, reasons) = registry.standing(module);
            if standing >= Standing::Waiting {
                let message = format!("the summary of `{module}` is out of date");
                let mut found =
                    Diagnostic::error(source::name_of(&file.path), Span::default(), message);
                if imports == Imports::FromSummaries {
                    found.severity = Severity::Warning;
                }
                let advice =
                    "what may be wrong in it is not used; `ctgc summarize` writes it again";
                let notes = reasons.into_iter().take(3).chain([advice.to_owned()]);
                self.diagnostics.push(notes.fold(found, Diagnostic::with_note));
            }
        }
        (registry, opaque_modules)
    }

    /// Replaces a module's source by its summary. If there is no summary to use, leaves the source
    /// and gives the reason.
    fn replace_source(
        &mut self,
        module: Symbol,
        registry: &Registry,
        inputs: &Inputs,
    ) -> Result<(), &'static str> {
        supplements::names(module).iter().for_each(|child| _ = self.units.shift_remove(child));
        let Some(SummaryFile { path, summary, edits }) = registry.file(module) else {
            let name = file_name(module);
            let is_own = |error: &&Diagnostic| PathBuf::from(&*error.file).ends_with(&name);
            let mut error =
                registry.damaged.iter().find(is_own).ok_or("it has no summary yet")?.clone();
            error.severity = Severity::Warning;
            self.diagnostics.push(error);
            return Err("its summary cannot be read");
        };
        let file = source::name_of(path);
        if discriminant(&summary.library) != discriminant(&inputs.library()) {
            let message = format!("the summary rests on {}, so it is not used", summary.library);
            self.diagnostics.push(Diagnostic::warning(file, Span::default(), message));
            return Err("its summary rests on another library");
        }
        edits.is_empty().then_some(()).ok_or("its summary is out of date")?;
        let unit = &mut self.units[&module];
        let mut summary = Box::new(summary.clone());
        summary.source.file =
            PathBuf::from(&*unit.file).canonicalize().unwrap_or_default().display().to_string();
        let interface = summary.interface.as_ref().and_then(|lines| {
            frontend::parse(file, &lines.join("\n"))
                .modules
                .into_iter()
                .find(|it| it.name() == module)
        });
        unit.content = Content::Summary(summary, interface);
        unit.file = file;
        Ok(())
    }
}

/// Makes opaque the procedures whose summaries may be wrong.
pub(crate) fn drop_doubtful_summaries(linked: &mut Linked, registry: &Registry) {
    for (&name, found) in &mut linked.procs {
        if found.summary.take_if(|_| registry.is_doubtful(name)).is_some() {
            found.proc.body = Body::Opaque("its summary is out of date".to_owned());
        }
    }
}
