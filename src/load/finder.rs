//! Finds the file of an imported module, by what the file declares. The file's name only decides
//! between several files of one folder.

use std::path::{Path, PathBuf};

use ctgc_hlds::{Symbol, json, text};
use rustc_hash::FxHashMap;

use super::frontend;
use super::inputs::Inputs;
use super::module_map::{self, ModuleMap};
use super::source::{self, FileKind};
use crate::summary;

/// The `:- module` line is nearly always within this many bytes of the start.
const HEADER_BYTES: u64 = 4096;

/// Where a module was found.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Location {
    User(PathBuf),
    Stdlib(PathBuf),
    Embedded(Symbol),
}

pub(super) struct Finder<'a> {
    inputs: &'a Inputs,
    /// The folders that have been scanned, each with the best file for every module in it.
    folders: FxHashMap<PathBuf, FxHashMap<Symbol, PathBuf>>,
    mapped: ModuleMap,
}

impl<'a> Finder<'a> {
    pub fn new(inputs: &'a Inputs) -> Self {
        Self { inputs, folders: FxHashMap::default(), mapped: module_map::of(inputs) }
    }

    /// Searches in the order that [`Inputs`] describes. `beside` is the importer's folder, if it
    /// has one.
    pub fn find(&mut self, module: Symbol, beside: Option<&Path>) -> Option<Location> {
        let inputs = self.inputs;
        let mut folders = beside.into_iter().chain(inputs.include.iter().map(PathBuf::as_path));
        if let Some(path) = folders.find_map(|folder| self.find_in(folder, module)) {
            let in_stdlib = path.parent() == inputs.stdlib.as_deref();
            return Some(if in_stdlib { Location::Stdlib(path) } else { Location::User(path) });
        }
        let mut summaries = inputs.summaries.iter().map(|f| f.join(summary::file_name(module)));
        let is_right = |path: &&PathBuf| declared_in(path, FileKind::Mercury).contains(&module);
        let mapped = || self.mapped.get(&module).filter(is_right).cloned();
        (summaries.find(|path| path.is_file()).or_else(mapped).map(Location::User))
            .or_else(|| self.find_in(inputs.stdlib.as_ref()?, module).map(Location::Stdlib))
            .or_else(|| frontend::embedded_module(&module).map(|_| Location::Embedded(module)))
    }

    /// The places that [`Finder::find`] tries, for a message.
    pub fn searched_places(&self, beside: Option<&Path>) -> String {
        let Inputs { include, summaries, stdlib, .. } = self.inputs;
        let named = include.iter().chain(summaries).chain(stdlib).map(PathBuf::as_path);
        let folders = beside.into_iter().chain(named).map(or_current);
        let searched_places = folders.map(|folder| folder.display().to_string());
        searched_places.chain(["the embedded library".to_owned()]).collect::<Vec<_>>().join(", ")
    }

    fn find_in(&mut self, folder: &Path, module: Symbol) -> Option<PathBuf> {
        let likely = |ending| folder.join(format!("{module}{ending}"));
        let is_file_name = !module.contains(['/', '\\']);
        if is_file_name && declared_in(&likely(".m"), FileKind::Mercury).contains(&module) {
            return Some(likely(".m"));
        }
        let index = self.folders.entry(folder.to_owned()).or_insert_with(|| {
            let mut index = FxHashMap::<Symbol, PathBuf>::default();
            for (kind, path) in modules_in(folder).unwrap_or_default() {
                for name in declared_in(&path, kind) {
                    let best = index.entry(name).or_insert_with(|| path.clone());
                    if NameFit::of(&path, name) < NameFit::of(best, name) {
                        best.clone_from(&path);
                    }
                }
            }
            index
        });
        // A file of the right name that cannot be read is tried anyway, so that its error shows.
        let is_broken = |path: &PathBuf| path.is_file() && !index.values().any(|own| own == path);
        let mut named = [".hlds", ".hlds.json"].into_iter().filter(|_| is_file_name).map(likely);
        let best = index.get(&module).cloned();
        let well_named = best.clone().filter(|path| NameFit::of(path, module) == NameFit::Full);
        well_named.or_else(|| named.find(is_broken)).or(best)
    }
}

/// How a file's name fits a module that the file declares, from best to worst. When several files
/// declare the module, the best fit wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NameFit {
    /// `a.b.m` for the module `a.b`.
    Full,
    /// `a.m` for the module `a.b`, which is nested in its parent.
    Ancestor,
    /// `b.m` for the module `a.b`.
    LastParts,
    Other,
}

impl NameFit {
    pub fn of(path: &Path, module: Symbol) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let stem = FileKind::split(&name).map_or(&*name, |(stem, _)| stem);
        match (module.strip_prefix(stem), module.strip_suffix(stem)) {
            (Some(""), _) => Self::Full,
            (Some(child), _) if child.starts_with('.') => Self::Ancestor,
            (_, Some(parent)) if parent.ends_with('.') => Self::LastParts,
            _ => Self::Other,
        }
    }
}

/// The files of modules directly in a folder: Mercury first, and each kind in the order of names.
pub(super) fn modules_in(folder: &Path) -> std::io::Result<Vec<(FileKind, PathBuf)>> {
    let mut files = Vec::new();
    for entry in or_current(folder).read_dir()? {
        let entry = entry?;
        let name = entry.file_name();
        let path = folder.join(&name);
        let kind = FileKind::of(&name.to_string_lossy()).filter(|&kind| kind != FileKind::Summary);
        let is_file = || entry.file_type().is_ok_and(|it| it.is_file()) || path.is_file();
        files.extend(kind.filter(|_| is_file()).map(|kind| (kind, path)));
    }
    files.sort();
    Ok(files)
}

/// Turns the empty path into `.`. The parent of a bare file name is empty, and cannot be opened.
pub(super) fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

/// The modules that a file declares, without the nested modules of a Mercury file.
pub(super) fn declared_in(path: &Path, kind: FileKind) -> Vec<Symbol> {
    let whole = || source::read(path).ok().map(|decoded| decoded.text);
    let read = match kind {
        FileKind::Mercury => {
            let declared = |text: String| frontend::declared_module(&text);
            let start = path.is_file().then(|| source::read_start(path, HEADER_BYTES)).flatten();
            // Cut at a line's end, or `:- module a.` could be the start of `:- module a.b.`
            let lines =
                start.map(|text| text[..text.rfind('\n').map_or(0, |end| end + 1)].to_owned());
            return Vec::from_iter(
                lines.and_then(|text| declared(text).or_else(|| declared(whole()?))),
            );
        }
        FileKind::HldsText => text::read,
        FileKind::HldsJson => json::read,
        FileKind::Summary => return Vec::new(),
    };
    let document = whole().and_then(|text| read(source::name_of(path), &text).ok());
    document.iter().flat_map(|document| &document.modules).map(|module| module.name).collect()
}
