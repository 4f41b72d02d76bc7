//! Projects: the modules in a tree of folders, and the programs that those modules make up.
//!
//! A module's name is unique within a program, but a project may hold several programs that each have
//! a module of one name. The folder is the unit here: a folder's imports are its own modules, or else
//! those of the nearest folder that has them. Folders are analysed together if all the folders that
//! they need agree on every name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use ctgc_hlds::Symbol;
use indexmap::IndexSet;
use rayon::prelude::*;

use super::buffers::FileIdentity;
use super::finder::{declared_in, modules_in, or_current};
use super::frontend::is_standard_module;
use super::inputs::{Inputs, Root};
use super::module_map;
use super::modules::Modules;
use super::source::FileKind;
use super::threads::thread_pool;
use crate::summary::CODE_ENDING;

/// The folder in which Mercury's compiler keeps what it makes.
const BUILD_FOLDER: &str = "Mercury";

/// The most folders that are searched for a module that no search path has.
const MAX_SEARCHED: usize = 5000;

/// The folders that a named folder stands for: the folder itself if it has modules, and otherwise all
/// those below it that have any.
pub(super) fn folders_of(named: &Path) -> Vec<PathBuf> {
    // The paths below `.` are shown without it.
    let root = if named == Path::new(".") { Path::new("") } else { named };
    let below = || Vec::from_iter(tree(root).filter(|folder| has_modules(folder)));
    let below = if has_modules(named) { Vec::new() } else { below() };
    if below.is_empty() { vec![named.to_owned()] } else { below }
}

fn has_modules(folder: &Path) -> bool {
    modules_in(folder).unwrap_or_default().iter().any(|(kind, path)| match kind {
        FileKind::Mercury => !declared_in(path, *kind).is_empty(),
        _ => !path.to_string_lossy().ends_with(CODE_ENDING),
    })
}

/// `root` and the folders below it, in the order of their paths. Hidden folders, build folders and
/// links are passed over.
fn tree(root: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let mut pending = vec![root.to_owned()];
    std::iter::from_fn(move || {
        let folder = pending.pop()?;
        let entries = or_current(&folder).read_dir().into_iter().flatten().flatten();
        let mut names: Vec<_> = entries
            .filter(|entry| entry.file_type().is_ok_and(|it| it.is_dir()))
            .map(|entry| entry.file_name())
            .filter(|name| name != BUILD_FOLDER && !name.as_encoded_bytes().starts_with(b"."))
            .collect();
        names.sort();
        pending.extend(names.iter().rev().map(|name| folder.join(name)));
        Some(folder)
    })
}

fn modules_of(folder: &Path) -> BTreeSet<Symbol> {
    let files = modules_in(folder).unwrap_or_default();
    files.iter().flat_map(|(kind, path)| declared_in(path, *kind)).collect()
}

impl Inputs {
    /// Makes the modules named so far part of the project that has these files and folders. Their
    /// imports are then also looked for in the project, after the [`include`](Self::include) folders.
    #[must_use]
    pub fn project(mut self, paths: &[PathBuf]) -> Self {
        let folder_of = |path: &PathBuf| match path.is_file() {
            true => Vec::from_iter(path.parent().map(Path::to_owned)),
            false => folders_of(path),
        };
        let named = self.root_folders();
        let project =
            Project::new(named.iter().cloned().chain(paths.iter().flat_map(folder_of)), &self);
        let needed: IndexSet<_> = (0..named.len()).flat_map(|it| project.needed_by(it)).collect();
        // A named file's folder is searched already, and a named folder is part of the program.
        let others = needed.into_iter().filter(|&folder| folder >= named.len());
        self.include.extend(others.map(|folder| project.folders[folder].path.clone()));
        self.is_project = true;
        self
    }

    /// The programs that the inputs make up. There are several only for a project in which two folders
    /// have a module of the same name, or only some folders hide a module of the standard library.
    pub fn programs(&self) -> Vec<Self> {
        let is_folder = |root: &Root| matches!(root, Root::Path(it) if or_current(it).is_dir());
        let (folders, files): (Vec<_>, Vec<_>) = self.roots.iter().cloned().partition(is_folder);
        let named = Self { roots: folders, ..Self::default() };
        let folders = named.root_folders();
        let is_named = |path: &PathBuf| {
            named.roots.iter().any(|it| matches!(it, Root::Path(own) if own == path))
        };
        if folders.len() < 2 || !self.is_project && folders.iter().all(is_named) {
            return vec![self.clone()];
        }
        let project = Project::new(folders, self);
        let mut programs: Vec<ProgramFolders> = Vec::new();
        for folder in 0..project.folders.len() {
            let own = project.program_of(folder);
            match programs.iter_mut().find(|other| other.agrees_with(&own)) {
                Some(other) => other.absorb(own),
                None => programs.push(own),
            }
        }
        if programs.len() == 1 {
            return vec![self.clone()];
        }
        let mut files = Some(files);
        let inputs = |program: ProgramFolders| {
            let path = |&folder: &usize| project.folders[folder].path.clone();
            let mut inputs = Self { roots: files.take().unwrap_or_default(), ..self.clone() };
            inputs.roots.extend(program.named.iter().map(path).map(Root::Path));
            inputs.include.extend(program.needed.difference(&program.named).map(path));
            inputs
        };
        programs.into_iter().map(inputs).collect()
    }

    /// Whether the file is named, or lies in a folder that is.
    pub fn names(&self, file: &Path) -> bool {
        let identity = FileIdentity::of(file);
        let is_in =
            |folder: &PathBuf| file.file_name().is_some_and(|name| identity.is(&folder.join(name)));
        self.roots.iter().any(|root| match root {
            Root::Path(path) if or_current(path).is_dir() => {
                file.is_file() && folders_of(path).iter().any(is_in)
            }
            Root::Path(path) => identity.is(path),
            Root::Text { .. } | Root::Module(_) => false,
        })
    }

    /// How many files and modules are named, with each folder standing for its files.
    pub fn named_count(&self) -> usize {
        let count = |root: &Root| match root {
            Root::Path(folder) if or_current(folder).is_dir() => {
                folders_of(folder).iter().map(|it| modules_in(it).map_or(0, |all| all.len())).sum()
            }
            _ => 1,
        };
        self.roots.iter().map(count).sum()
    }

    /// For each of the `modules` that a folder at or below `root` has, the first such folder. The
    /// search is cut short in a very large tree.
    pub fn folders_with(root: &Path, modules: &[Symbol]) -> BTreeMap<Symbol, PathBuf> {
        let mut found = BTreeMap::new();
        for folder in tree(root).take(if modules.is_empty() { 0 } else { MAX_SEARCHED }) {
            for module in modules_of(&folder).into_iter().filter(|it| modules.contains(it)) {
                found.entry(module).or_insert_with(|| or_current(&folder).to_owned());
            }
        }
        found
    }

    /// The folders that are named or hold a named file, each once.
    pub(super) fn root_folders(&self) -> Vec<PathBuf> {
        let folders = self.roots.iter().flat_map(|root| match root {
            Root::Path(folder) if or_current(folder).is_dir() => folders_of(folder),
            Root::Path(file) => Vec::from_iter(file.parent().map(Path::to_owned)),
            Root::Text { .. } | Root::Module(_) => Vec::new(),
        });
        distinct(folders).into_iter().map(|(path, _)| path).collect()
    }
}

/// Each folder once, under its first name, with its canonical path.
fn distinct(folders: impl IntoIterator<Item = PathBuf>) -> Vec<(PathBuf, PathBuf)> {
    let mut seen = BTreeSet::new();
    let real = |path: PathBuf| {
        let real = or_current(&path).canonicalize().unwrap_or_else(|_| path.clone());
        seen.insert(real.clone()).then_some((path, real))
    };
    folders.into_iter().filter_map(real).collect()
}

struct Folder {
    path: PathBuf,
    canonical: PathBuf,
    modules: BTreeSet<Symbol>,
    /// The positions of the folders that have this folder's imports.
    needs: BTreeSet<usize>,
}

struct Project {
    folders: Vec<Folder>,
}

impl Project {
    fn new(paths: impl IntoIterator<Item = PathBuf>, inputs: &Inputs) -> Self {
        let folder = |(path, canonical): (PathBuf, _)| Folder {
            modules: modules_of(&path),
            path,
            canonical,
            needs: BTreeSet::new(),
        };
        let mut project = Self { folders: distinct(paths).into_iter().map(folder).collect() };
        let mut seen = BTreeSet::new();
        let mut modules = project.folders.iter().flat_map(|folder| &folder.modules);
        let has_rivals = modules.any(|module| !seen.insert(module) || is_standard_module(module));
        let all = 0..project.folders.len();
        // Without rivals for a name, any folder may be searched, and no file need be parsed.
        let needs: Vec<_> = match thread_pool(inputs.jobs) {
            Ok(threads) if has_rivals && all.len() > 1 => {
                threads.install(|| all.into_par_iter().map(|it| project.providers(it)).collect())
            }
            _ => vec![all.clone().collect(); all.len()],
        };
        project.folders.iter_mut().zip(needs).for_each(|(folder, needs)| folder.needs = needs);
        project
    }

    /// The folders that have the imports of one folder's modules.
    fn providers(&self, importer: usize) -> BTreeSet<usize> {
        let own = &self.folders[importer];
        let mapped = module_map::nearest(&own.path);
        let imports = Modules::imports_of_folder(&own.path);
        let provider = |module: &Symbol| {
            let listed =
                mapped.get(module).and_then(|file| or_current(file.parent()?).canonicalize().ok());
            let nearness = |other: &Folder| {
                let parts = own.canonical.components().zip(other.canonical.components());
                (
                    Some(&other.canonical) == listed.as_ref(),
                    parts.take_while(|(a, b)| a == b).count(),
                )
            };
            let having =
                self.folders.iter().enumerate().filter(|(_, it)| it.modules.contains(module));
            let (position, _) = having.rev().max_by_key(|(_, folder)| nearness(folder))?;
            (listed.is_some() || !is_standard_module(module)).then_some(position)
        };
        imports.difference(&own.modules).filter_map(provider).collect()
    }

    /// The folder, and then all that it needs, the nearest first.
    fn needed_by(&self, folder: usize) -> IndexSet<usize> {
        let mut needed = IndexSet::from([folder]);
        let mut next = 0;
        while let Some(&folder) = needed.get_index(next) {
            needed.extend(&self.folders[folder].needs);
            next += 1;
        }
        needed
    }

    fn program_of(&self, folder: usize) -> ProgramFolders {
        let needed = self.needed_by(folder);
        let modules =
            |&at: &usize| self.folders[at].modules.iter().map(move |&module| (module, at));
        let homes = needed.iter().rev().flat_map(modules).collect();
        ProgramFolders { named: IndexSet::from([folder]), needed, homes }
    }
}

/// Some folders that can be analysed as one program.
struct ProgramFolders {
    named: IndexSet<usize>,
    /// The named folders, and those that they import from.
    needed: IndexSet<usize>,
    /// The folder of each module.
    homes: BTreeMap<Symbol, usize>,
}

impl ProgramFolders {
    /// Whether each name means the same in both programs. A name of the standard library that only one
    /// of them has a module for does not.
    fn agrees_with(&self, other: &Self) -> bool {
        let accepts = |one: &Self, other: &Self| {
            one.homes.iter().all(|(module, home)| {
                other.homes.get(module).map_or_else(|| !is_standard_module(module), |it| it == home)
            })
        };
        accepts(self, other) && accepts(other, self)
    }

    fn absorb(&mut self, other: Self) {
        self.named.extend(other.named);
        self.needed.extend(other.needed);
        self.homes.extend(other.homes);
    }
}
