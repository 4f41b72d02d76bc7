//! Fingerprints of sources, by which a summary is known to be out of date.

use std::path::{Path, PathBuf};

use ctgc_hlds::{Diagnostic, Module, Symbol, Version, json, text};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::frontend;
use super::modules::{Content, Role, Unit};
use super::source::{self, FileKind, Sources};
use crate::summary::{ModuleSummary, SourceFingerprint};
use crate::support::fingerprint::Fingerprint;

/// The modules that have been loaded, if any, whose fingerprints are computed on demand.
pub(crate) struct LoadedSources<'a> {
    loaded: Option<(&'a IndexMap<Symbol, Unit>, &'a Sources)>,
}

impl<'a> LoadedSources<'a> {
    pub fn new(units: &'a IndexMap<Symbol, Unit>, sources: &'a Sources) -> Self {
        Self { loaded: Some((units, sources)) }
    }

    pub fn none() -> Self {
        Self { loaded: None }
    }

    pub fn units(&self) -> Option<&'a IndexMap<Symbol, Unit>> {
        self.loaded.map(|(units, _)| units)
    }

    /// `None` unless the module was loaded from source. An embedded module has no fingerprint,
    /// since it changes only with the version of ctgc.
    pub fn fingerprint(&self, module: Symbol) -> Option<SourceFingerprint> {
        let (units, sources) = self.loaded?;
        let unit = units.get(&module).filter(|it| it.role != Role::Library || is_on_disk(it))?;
        let text = sources.get(unit.file).map(|text| of_text(unit.file, text));
        let (text, declarations) = match &unit.content {
            Content::Mercury(source) => {
                (text?, Fingerprint::of(source.interface_text().as_bytes()))
            }
            Content::Hlds(module, document) => {
                let built = || Fingerprint::of_json(module);
                (text.filter(|_| document.is_some()).unwrap_or_else(built), of_outline(module))
            }
            Content::Summary(..) => return None,
        };
        Some(SourceFingerprint { file: unit.file.to_string(), text, declarations })
    }

    /// The fingerprint of every module that has one. A module that was loaded as a summary gets
    /// the fingerprint of the source that the summary was made from. Some may be `known` already.
    pub fn all_fingerprints(
        &self,
        known: &FxHashMap<Symbol, SourceFingerprint>,
    ) -> FxHashMap<Symbol, SourceFingerprint> {
        let units: Vec<_> = self.loaded.iter().flat_map(|(units, _)| units.iter()).collect();
        let fingerprints = units.into_par_iter().filter_map(|(&name, unit)| match &unit.content {
            Content::Summary(summary, _) => {
                let folder = Path::new(&*unit.file).parent()?;
                Some((name, summary.source.clone().resolved(folder)))
            }
            _ => {
                let known = known.get(&name).filter(|it| it.file == *unit.file).cloned();
                Some((name, known.or_else(|| self.fingerprint(name))?))
            }
        });
        fingerprints.collect()
    }
}

fn is_on_disk(unit: &Unit) -> bool {
    unit.folder.is_some() && Path::new(&*unit.file).is_file()
}

fn of_text(file: Symbol, text: &str) -> Fingerprint {
    match FileKind::of(&file) {
        Some(FileKind::Mercury) => Fingerprint::of(frontend::without_layout(text).as_bytes()),
        _ => Fingerprint::of(text.as_bytes()),
    }
}

/// Covers what importers see of an HLDS module: its imports, types and exported signatures.
fn of_outline(module: &Module) -> Fingerprint {
    let exported = module.procs.iter().filter(|it| it.exported && it.version == Version::PLAIN);
    let signatures: Vec<_> = exported.map(|proc| (proc.name, &proc.signature)).collect();
    Fingerprint::of_json(&(&module.imports, &module.types, signatures))
}

/// The fingerprint of a module's source as it now is on the disk. The source is the first of the
/// files `beside` the summary that declares the module, or else the file that was `recorded`.
/// `None` if there is no such file.
pub(crate) fn on_disk(
    module: Symbol,
    recorded: &SourceFingerprint,
    beside: &[PathBuf],
) -> Option<SourceFingerprint> {
    let read = |path: &Path| {
        let file = source::name_of(path);
        let decoded = source::read(path).ok()?;
        let text = of_text(file, &decoded.text);
        let declarations = match text == recorded.text {
            true => Some(recorded.declarations),
            false => of_declarations(module, file, &decoded.text),
        };
        let has_module = declarations.is_some();
        let declarations = declarations.unwrap_or(recorded.declarations);
        Some((SourceFingerprint { file: file.to_string(), text, declarations }, has_module))
    };
    let own = beside.iter().filter_map(|path| read(path)).find(|&(_, has_module)| has_module);
    own.or_else(|| read(Path::new(&recorded.file))).map(|(fingerprint, _)| fingerprint)
}

/// Parses `text` for the declarations of `module`; `None` if the text does not have the module.
fn of_declarations(module: Symbol, file: Symbol, text: &str) -> Option<Fingerprint> {
    let document = match FileKind::of(&file)? {
        FileKind::Mercury => {
            let modules = frontend::parse(file, text).modules;
            let own = modules.iter().find(|found| found.name() == module)?;
            return Some(Fingerprint::of(own.interface_text().as_bytes()));
        }
        FileKind::HldsText => text::read(file, text),
        FileKind::HldsJson => json::read(file, text),
        FileKind::Summary => return None,
    };
    document.ok()?.modules.iter().find(|found| found.name == module).map(of_outline)
}

pub(crate) fn read_summary(path: &Path) -> Result<ModuleSummary, Diagnostic> {
    ModuleSummary::read(source::name_of(path), &source::read(path)?.text)
}
