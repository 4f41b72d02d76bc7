//! Fingerprints of sources, by which a summary is known to be out of date.

use std::path::{Path, PathBuf};

use ctgc_hlds::{Diagnostic, Module, Symbol, Version, json, text};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::frontend;
use super::modules::{Content, Role, Unit};
use super::source::{self, FileKind, Sources};
use crate::summary::{ModuleSummary, Stamp};
use crate::support::fingerprint::Fingerprint;

/// The stamps of the modules that have been loaded, made as they are asked for.
pub(crate) struct Stamps<'a>(Option<(&'a IndexMap<Symbol, Unit>, &'a Sources)>);

impl<'a> Stamps<'a> {
    pub fn new(units: &'a IndexMap<Symbol, Unit>, sources: &'a Sources) -> Self {
        Self(Some((units, sources)))
    }

    pub fn none() -> Self {
        Self(None)
    }

    /// `None` unless the module was loaded from source. What is embedded goes with our version.
    pub fn of_source(&self, module: Symbol) -> Option<Stamp> {
        let (units, sources) = self.0?;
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
        Some(Stamp { file: unit.file.to_string(), text, declarations })
    }

    /// For a module that was loaded as a summary, it is the source that this was made from.
    pub fn all(&self) -> FxHashMap<Symbol, Stamp> {
        let units: Vec<_> = self.0.iter().flat_map(|(units, _)| units.iter()).collect();
        let stamps = units.into_par_iter().filter_map(|(&name, unit)| match &unit.content {
            Content::Summary(summary, _) => {
                let folder = Path::new(&*unit.file).parent()?;
                Some((name, summary.source.clone().resolved(folder)))
            }
            _ => Some((name, self.of_source(name)?)),
        });
        stamps.collect()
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

fn of_outline(module: &Module) -> Fingerprint {
    let exported = module.procs.iter().filter(|it| it.exported && it.version == Version::PLAIN);
    let signatures: Vec<_> = exported.map(|proc| (proc.name, &proc.signature)).collect();
    Fingerprint::of_json(&(&module.imports, &module.types, signatures))
}

/// The stamp of the first file `beside` its summary that has the module, or else of the file that
/// was `recorded`. `None` if there is no such file.
pub(crate) fn on_disk(module: Symbol, recorded: &Stamp, beside: &[PathBuf]) -> Option<Stamp> {
    // Also says whether the module is in the file.
    let read = |path: &Path| {
        let (file, decoded) = (source::name_of(path), source::read(path).ok()?);
        let text = of_text(file, &decoded.text);
        let declarations = match text == recorded.text {
            true => Some(recorded.declarations),
            false => declarations(module, file, &decoded.text),
        };
        let file = file.to_string();
        Some((
            Stamp { file, text, declarations: declarations.unwrap_or(recorded.declarations) },
            declarations.is_some(),
        ))
    };
    let own = beside.iter().filter_map(|path| read(path)).find(|found| found.1);
    own.or_else(|| read(Path::new(&recorded.file))).map(|found| found.0)
}

fn declarations(module: Symbol, file: Symbol, text: &str) -> Option<Fingerprint> {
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
