//! Reads the named files and, wave by wave, all that they import.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::mem::discriminant;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ctgc_hlds::{Diagnostic, Document, Missing, Module, Severity, Span, Symbol, json, text};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::finder::{Finder, Location, NameFit, modules_in, or_current};
use super::frontend::{self, SourceModule};
use super::inputs::{Inputs, Root};
use super::project;
use super::reload::{FileId, SourceFile, read_fingerprinted};
use super::source::{self, FileKind, Sources};
use crate::summary::{Library, ModuleSummary};
use crate::support::fingerprint::Fingerprint;

/// Why a module was loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Role {
    /// The module was asked for, and is reported.
    Named,
    /// The module is the user's, and is imported.
    Imported,
    /// The module is imported from a standard library, whose faults are not the user's.
    Library,
    /// The module's results are kept from an earlier run, so only what other modules need of it is
    /// loaded.
    Kept,
}

impl Role {
    /// Whether errors in the module's code are reported. They are not for a standard library, and a
    /// kept module has its diagnostics from the earlier run.
    pub(super) fn is_reported(self) -> bool {
        matches!(self, Self::Named | Self::Imported)
    }
}

/// A module, in the form in which it was given.
pub(crate) enum Content {
    Mercury(SourceModule),
    /// An HLDS module. If it was read from a file, the document knows where each goal stands there.
    Hlds(Box<Module>, Option<Arc<Document>>),
    /// A summary, with the parsed interface if the module was written in Mercury.
    Summary(Box<ModuleSummary>, Option<SourceModule>),
}

impl Content {
    fn name(&self) -> Symbol {
        match self {
            Self::Mercury(source) => source.name(),
            Self::Hlds(module, _) => module.name,
            Self::Summary(summary, _) => summary.module(),
        }
    }
}

/// A module that has been read.
pub(crate) struct Unit {
    pub role: Role,
    pub content: Content,
    /// The file that was read.
    pub file: Symbol,
    /// The folder in which the module's imports are looked for first.
    pub(super) folder: Option<PathBuf>,
    /// Whether the module is part of Mercury's own library, whatever its role.
    pub(super) is_stdlib: bool,
    pub(super) is_embedded: bool,
    /// Whether the program is to be run, and this module is not the library's but has the name of a
    /// library module. The machine would take its foreign procedures for the library's, by name.
    pub(super) hides_primitives: bool,
}

/// A module that another one needs.
pub(super) struct Import {
    pub module: Symbol,
    span: Span,
    /// Whether the importer can do without the module.
    pub optional: bool,
}

impl Unit {
    pub(crate) fn name(&self) -> Symbol {
        self.content.name()
    }

    /// Whether the module is the source of Mercury's own library or of the embedded one, and not
    /// merely named like a module of theirs.
    pub(crate) fn is_library(&self) -> bool {
        (self.is_stdlib || self.is_embedded) && matches!(self.content, Content::Mercury(_))
    }

    /// What the front end can see of the module: its source, or the interface in its summary.
    pub(super) fn mercury(&self) -> Option<&SourceModule> {
        match &self.content {
            Content::Mercury(source) | Content::Summary(_, Some(source)) => Some(source),
            Content::Hlds(..) | Content::Summary(_, None) => None,
        }
    }

    /// The module, if it was read from Mercury source.
    pub(crate) fn source(&self) -> Option<&SourceModule> {
        self.mercury().filter(|_| matches!(self.content, Content::Mercury(_)))
    }

    pub(super) fn imports(&self) -> Vec<Import> {
        let unplaced = |module, optional| Import { module, span: Span::default(), optional };
        let mut imports: Vec<_> = (self.mercury().into_iter().flat_map(SourceModule::dependencies))
            .map(|on| Import { module: on.module, span: on.span, optional: on.implicit })
            .collect();
        match &self.content {
            Content::Mercury(_) => {}
            Content::Hlds(module, _) => {
                imports.extend(module.imports.iter().map(|&m| unplaced(m, false)))
            }
            Content::Summary(summary, _) => {
                imports.iter_mut().for_each(|import| import.span = Span::default());
                // If such an import is missing, its types count as abstract.
                imports.extend(summary.imports.iter().map(|&module| unplaced(module, true)));
            }
        }
        // A nested module is in the file of one of its ancestors.
        for index in 0..imports.len() {
            let name = imports[index].module.as_str();
            let ancestors = name.match_indices('.').map(|(end, _)| Symbol::new(&name[..end]));
            imports.extend(ancestors.map(|module| unplaced(module, true)));
        }
        imports
    }
}

/// All the modules of a program, with the named ones first.
#[derive(Default)]
pub(crate) struct Modules {
    pub units: IndexMap<Symbol, Unit>,
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// The files that were read, in order, apart from those that were given in memory.
    pub files: TiVec<FileId, SourceFile>,
    /// Remembers whether a folder is that of Mercury's own library.
    is_stdlib_folder: FxHashMap<PathBuf, bool>,
}

/// One file to read.
pub(super) struct FileRequest<'a> {
    pub origin: FileOrigin<'a>,
    pub role: Role,
    /// How bad it is if the file adds no module: a folder may hold stray files.
    pub if_useless: Severity,
}

pub(super) enum FileOrigin<'a> {
    Disk(PathBuf),
    Memory { file: &'a str, text: &'a str },
    Embedded(Symbol),
    Built(&'a Module),
}

/// What one file held.
#[derive(Default)]
pub(super) struct FileRead {
    pub file: Symbol,
    pub text: Option<Cow<'static, str>>,
    pub fingerprint: Fingerprint,
    pub contents: Vec<Content>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads the inputs and all that they import. A fault becomes a diagnostic.
pub(crate) fn load(inputs: &Inputs) -> Modules {
    load_with(inputs, |request| request.read(inputs))
}

/// Like [`load`], with another way to read each file.
pub(super) fn load_with(
    inputs: &Inputs,
    read: impl Fn(&FileRequest<'_>) -> FileRead + Sync,
) -> Modules {
    let mut modules = Modules::default();
    let mut finder = Finder::new(inputs);
    let mut requests = modules.named_files(inputs);
    let mut tried = IndexSet::new();
    let mut followed = 0;
    let mut clauses = inputs.clauses.as_deref();
    loop {
        let files: Vec<_> = requests.par_iter().map(&read).collect();
        modules.add_all(&requests, files, inputs);
        // Clauses are added once their modules are there, and may import more.
        if requests.is_empty() {
            clauses.take().into_iter().for_each(|path| modules.add_user_clauses(path));
            modules.add_machine_clauses(inputs);
            if followed == modules.units.len() {
                break;
            }
        }
        let first_new = tried.len();
        let mut found = IndexSet::new();
        let new: Vec<_> = modules.units[followed..].values().collect();
        for (unit, imports) in Vec::from_par_iter(new.into_par_iter().map(|it| (it, it.imports())))
        {
            // A sub-module's initialisers run though nothing imports it.
            let is_whole = inputs.is_runnable && unit.role != Role::Library;
            let companions = unit.source().filter(|_| is_whole).map(SourceModule::companions);
            let imports = imports.iter().map(|import| import.module);
            for module in imports.chain(companions.unwrap_or_default()) {
                if !modules.units.contains_key(&module)
                    && !found.contains(&module)
                    && let Some(location) = finder.find(module, unit.folder.as_deref())
                {
                    found.insert(module);
                    tried.insert(location);
                }
            }
        }
        followed = modules.units.len();
        requests = tried[first_new..].iter().cloned().map(FileRequest::import).collect();
    }
    modules.report_missing(&finder, inputs);
    modules
}

impl Modules {
    fn named_files<'a>(&mut self, inputs: &'a Inputs) -> Vec<FileRequest<'a>> {
        let mut requests = Vec::new();
        let mut seen = IndexSet::new();
        let mut request = |origin, if_useless| {
            if let FileOrigin::Disk(path) = &origin
                && !seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone()))
            {
                return;
            }
            requests.push(FileRequest { origin, role: Role::Named, if_useless });
        };
        for root in &inputs.roots {
            match root {
                Root::Path(named) if or_current(named).is_dir() => {
                    for folder in project::folders_of(named) {
                        let why = match modules_in(&folder) {
                            Ok(files) if files.is_empty() => {
                                "there is no .m, .hlds or .hlds.json file in the folder or below it"
                                    .to_owned()
                            }
                            Ok(files) => {
                                for (_, path) in files {
                                    request(FileOrigin::Disk(path), Severity::Warning);
                                }
                                continue;
                            }
                            Err(error) => format!("cannot read the folder: {error}"),
                        };
                        let name = source::name_of(or_current(&folder));
                        self.diagnostics.push(whole_file_error(name, why));
                    }
                }
                Root::Path(path) => request(FileOrigin::Disk(path.clone()), Severity::Error),
                Root::Text { file, text } => {
                    request(FileOrigin::Memory { file, text }, Severity::Error)
                }
                Root::Module(module) => request(FileOrigin::Built(module), Severity::Error),
            }
        }
        requests
    }

    /// Adds the files that were read for `requests`. When several files have the same module, a
    /// file that was asked for by name wins over one found in a folder; then the file whose name
    /// fits best wins, and then the first.
    pub(super) fn add_all(
        &mut self,
        requests: &[FileRequest<'_>],
        files: Vec<FileRead>,
        inputs: &Inputs,
    ) {
        let mut claims = Vec::new();
        for (request, read) in requests.iter().zip(&files) {
            for module in read.contents.iter().map(Content::name) {
                let name_fit = NameFit::of(Path::new(&*read.file), module);
                claims.push(((request.if_useless != Severity::Error, name_fit), module, read.file));
            }
        }
        claims.sort_by_key(|&(rank, ..)| rank);
        let winners = claims.into_iter().rev().map(|(_, module, file)| (module, file)).collect();
        for (request, read) in requests.iter().zip(files) {
            self.add(request, read, &winners, inputs);
        }
    }

    /// Adds one file's modules and diagnostics. `winners` has the file to take each new module
    /// from.
    fn add(
        &mut self,
        request: &FileRequest<'_>,
        read: FileRead,
        winners: &FxHashMap<Symbol, Symbol>,
        inputs: &Inputs,
    ) {
        let FileRead { file, text, fingerprint, contents, mut diagnostics } = read;
        self.files.extend(SourceFile::new(request, file, fingerprint, contents.len()));
        let useless = |message: String| {
            let mut diagnostic = whole_file_error(file, message);
            diagnostic.severity = request.if_useless;
            diagnostic
        };
        let is_mercury = frontend::IS_PRESENT && FileKind::of(&file) == Some(FileKind::Mercury);
        if contents.is_empty() && is_mercury && text.is_some() {
            let message = "this is not a Mercury module: it does not start with `:- module`";
            diagnostics = vec![useless(message.to_owned())];
        }
        if request.role == Role::Library {
            diagnostics.iter_mut().for_each(|diagnostic| diagnostic.severity = Severity::Warning);
        }
        let folder = match &request.origin {
            FileOrigin::Disk(path) if FileKind::of(&file) != Some(FileKind::Summary) => {
                path.parent()
            }
            _ => None,
        };
        let is_stdlib = folder.zip(inputs.stdlib.as_deref()).is_some_and(|(folder, stdlib)| {
            *self.is_stdlib_folder.entry(folder.to_owned()).or_insert_with(|| {
                let [folder, stdlib] = [or_current(folder), stdlib].map(Path::canonicalize);
                folder.is_ok_and(|folder| stdlib.is_ok_and(|stdlib| folder == stdlib))
            })
        });
        for (position, content) in contents.into_iter().enumerate() {
            let name = content.name();
            let role = request.role;
            let previous = self.units.get(&name).map(|unit| unit.file);
            let Some(rival) = previous.or(Some(winners[&name]).filter(|&winner| winner != file))
            else {
                let folder = folder.map(Path::to_owned);
                let hides_primitives =
                    inputs.is_runnable && !is_stdlib && frontend::embedded_module(&name).is_some();
                let is_embedded = matches!(request.origin, FileOrigin::Embedded(_));
                let unit =
                    Unit { role, content, file, folder, is_stdlib, is_embedded, hides_primitives };
                self.units.insert(name, unit);
                continue;
            };
            let message = format!("module `{name}` is also in {rival}, so this one is left out");
            let notice = (role == Role::Named).then(|| useless(message));
            // The nested modules and the faults of a stray copy are left out with its top module.
            if is_mercury && position == 0 {
                diagnostics = Vec::from_iter(notice);
                break;
            }
            diagnostics.extend(notice);
        }
        self.diagnostics.append(&mut diagnostics);
        if let Some(text) = text {
            self.sources.insert(file, text);
        }
    }

    /// Adds an error for each required import that was not found.
    pub(super) fn report_missing(&mut self, finder: &Finder<'_>, inputs: &Inputs) {
        for unit in self.units.values() {
            let mut reported = IndexSet::new();
            for Import { module, span, optional } in unit.imports() {
                if optional || self.units.contains_key(&module) || !reported.insert(module) {
                    continue;
                }
                let error = |missing| Diagnostic::missing(unit.file, span, missing);
                self.diagnostics.push(match inputs.library() {
                    Library::Embedded if frontend::is_standard_module(&module) => {
                        let part = Symbol::new(&format!("the module `{module}`"));
                        error(Missing::FromLibrary(part)).with_note(Missing::LIBRARY_ADVICE)
                    }
                    _ => error(Missing::Module(module))
                        .with_note(format!(
                            "looked in {}",
                            finder.searched_places(unit.folder.as_deref())
                        ))
                        .with_note("give its folder with -I or --summaries"),
                });
            }
        }
    }

    /// All that the modules directly in a folder import.
    pub(super) fn imports_of_folder(folder: &Path) -> BTreeSet<Symbol> {
        let inputs = &Inputs::new().path(folder);
        let mut modules = Self::default();
        let requests = modules.named_files(inputs);
        let files = requests.par_iter().map(|request| request.read(inputs)).collect();
        modules.add_all(&requests, files, inputs);
        modules.units.values().flat_map(Unit::imports).map(|import| import.module).collect()
    }
}

impl FileRequest<'_> {
    fn import(location: Location) -> Self {
        let (origin, role) = match location {
            Location::User(path) => (FileOrigin::Disk(path), Role::Imported),
            Location::Stdlib(path) => (FileOrigin::Disk(path), Role::Library),
            Location::Embedded(module) => (FileOrigin::Embedded(module), Role::Library),
        };
        Self { origin, role, if_useless: Severity::Error }
    }

    /// The name that diagnostics give the file.
    pub(super) fn name(&self) -> Symbol {
        match &self.origin {
            FileOrigin::Disk(path) => source::name_of(path),
            FileOrigin::Memory { file, .. } => Symbol::new(file),
            FileOrigin::Embedded(module) => Symbol::new(&format!("<embedded>/{module}.m")),
            FileOrigin::Built(module) => module.file,
        }
    }

    pub(super) fn read(&self, inputs: &Inputs) -> FileRead {
        let mut diagnostics = Vec::new();
        let mut contents = Vec::new();
        let mut fingerprint = Fingerprint::default();
        let file = self.name();
        let text = match &self.origin {
            FileOrigin::Disk(path) => match read_fingerprinted(path, inputs, &mut fingerprint) {
                Ok(decoded) => {
                    diagnostics.extend(decoded.warning);
                    Some(Cow::Owned(decoded.text))
                }
                Err(error) => {
                    diagnostics.push(error);
                    None
                }
            },
            FileOrigin::Memory { text, .. } => Some(Cow::Owned((*text).into())),
            FileOrigin::Embedded(module) => frontend::embedded_module(module).map(Cow::Borrowed),
            FileOrigin::Built(module) => {
                contents.push(Content::Hlds(Box::new((*module).clone()), None));
                None
            }
        };
        if let Some(text) = &text {
            match self.parse(file, text, &inputs.library(), &mut diagnostics) {
                Ok(parsed) => contents = parsed,
                Err(error) => diagnostics.push(error),
            }
        }
        FileRead { file, text, fingerprint, contents, diagnostics }
    }

    fn parse(
        &self,
        file: Symbol,
        text: &str,
        library: &Library,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Content>, Diagnostic> {
        let document = match FileKind::of(&file) {
            Some(FileKind::Mercury) => {
                let parsed = match self.origin {
                    FileOrigin::Embedded(_) => source::parse_embedded(file, text),
                    _ => frontend::parse(file, text),
                };
                diagnostics.extend(parsed.diagnostics);
                return Ok(parsed.modules.into_iter().map(Content::Mercury).collect());
            }
            Some(FileKind::HldsText) => text::read(file, text)?,
            Some(FileKind::HldsJson) => json::read(file, text)?,
            Some(FileKind::Summary) if self.role != Role::Named => {
                return read_summary(file, text, library).map(|content| vec![content]);
            }
            Some(FileKind::Summary) => {
                let error = whole_file_error(file, "a summary has no code to analyse".to_owned());
                return Err(
                    error.with_note("give its folder with --summaries to use it for an import")
                );
            }
            None => {
                let message = "the name does not end in .m, .hlds or .hlds.json";
                return Err(whole_file_error(file, message.to_owned()));
            }
        };
        let document = Arc::new(document);
        let content =
            |module: &Module| Content::Hlds(Box::new(module.clone()), Some(document.clone()));
        Ok(document.modules.iter().map(content).collect())
    }
}

fn read_summary(file: Symbol, text: &str, library: &Library) -> Result<Content, Diagnostic> {
    let summary = ModuleSummary::read(file, text)?;
    let again = "write it again with `ctgc summarize`";
    // The two libraries lay out their types differently, so the summary's selectors would mean
    // other cells.
    if discriminant(&summary.library) != discriminant(library) {
        let message =
            format!("the summary rests on {}, but this run on {library}", summary.library);
        return Err(whole_file_error(file, message).with_note(again));
    }
    let interface = summary.interface.as_ref().filter(|_| frontend::IS_PRESENT).map(|lines| {
        let parsed = frontend::parse(file, &lines.join("\n"));
        let own = parsed.modules.into_iter().find(|module| module.name() == summary.module());
        own.filter(|_| parsed.diagnostics.iter().all(|found| found.severity != Severity::Error))
            .ok_or_else(|| whole_file_error(file, "the summary's interface is damaged".into()))
    });
    let interface = interface.transpose().map_err(|error| error.with_note(again))?;
    Ok(Content::Summary(Box::new(summary), interface))
}

fn whole_file_error(file: Symbol, message: String) -> Diagnostic {
    Diagnostic::error(file, Span::default(), message)
}
