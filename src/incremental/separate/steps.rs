//! The steps of a separate analysis, and their order.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::Path;

use ctgc_hlds::{Severity, Symbol};
use indexmap::IndexMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::load::fingerprints::LoadedSources;
use crate::load::modules::{self, Content, Modules, Role};
use crate::load::registry::Registry;
use crate::load::reload::SourceFile;
use crate::load::threads::thread_pool;
use crate::load::{Inputs, LoadError};
use crate::summary::file_name;

/// How to summarise the named modules, and those that they import from source, a few at a time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Steps {
    /// The steps, each after the steps that it needs.
    pub steps: Vec<Step>,
    /// The faults met in finding the modules, as text for a person.
    pub messages: Vec<String>,
    /// Whether any of the messages is an error.
    pub has_errors: bool,
    /// The files of the standard library that the steps read, and the file of clauses.
    pub common: Vec<String>,
    /// The modules of the program, each with the file that it was read from.
    modules: FxHashMap<Symbol, Symbol>,
    jobs: Option<NonZeroUsize>,
}

/// One step: a source file, or several files whose modules import each other. Analysing such files
/// together gives their least fixpoint, and leaves no cycle between steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The files to summarise.
    pub sources: Vec<String>,
    /// The names of the summaries that this step writes.
    pub summaries: Vec<String>,
    /// The names of the summaries that other steps write for the modules that this step imports.
    pub needs: Vec<String>,
    /// The summaries of imported modules that no step writes.
    pub given: Vec<String>,
}

impl Steps {
    /// Finds and parses the modules, but translates none. A standard library gets no steps.
    pub fn of(inputs: &Inputs) -> Result<Self, LoadError> {
        inputs.check_folders()?;
        thread_pool(inputs.jobs)?.install(|| Ok(Self::new(modules::load(inputs), inputs)))
    }

    /// The names of the summaries in `folder` that no step writes or is given, and that would
    /// mislead: a summary whose source is gone or edited, or that would hide a module of the program.
    pub fn obsolete_in(&self, folder: &Path) -> Result<Vec<String>, LoadError> {
        let open = || Registry::open(&[folder.to_owned()], Vec::new(), &LoadedSources::none());
        let registry = thread_pool(self.jobs)?.install(open);
        let written: FxHashSet<_> = self.steps.iter().flat_map(|step| &step.summaries).collect();
        let obsolete =
            registry.files.iter().filter(|(module, file)| match self.modules.get(module) {
                Some(source) => {
                    Path::new(&**source).canonicalize().ok() != file.path.canonicalize().ok()
                }
                None => !registry.has_source(**module) || !file.edits.is_empty(),
            });
        let names = obsolete.map(|(&module, _)| file_name(module));
        Ok(names.filter(|name| !written.contains(name)).collect())
    }

    fn new(
        Modules { units, sources, mut diagnostics, files: read, .. }: Modules,
        inputs: &Inputs,
    ) -> Self {
        let mut files: IndexMap<Symbol, Vec<Symbol>> = IndexMap::new();
        for (&name, unit) in units.iter().filter(|(_, unit)| unit.is_own_source()) {
            files.entry(unit.file).or_default().push(name);
        }
        // A step also summarises the clauses that are given for its modules.
        for modules in files.values_mut() {
            let clauses = modules.iter().flat_map(|module| units[module].supplement_names());
            modules.extend(Vec::from_iter(clauses.filter(|name| units.contains_key(name))));
        }
        files.sort_keys();
        let imports = |file: usize| {
            let imported = files[file].iter().flat_map(|module| units[module].imported());
            imported.filter_map(|module| Some((module, units.get(&module)?)))
        };
        let mut graph = DiGraph::<(), ()>::new();
        files.keys().for_each(|_| _ = graph.add_node(()));
        for from in 0..files.len() {
            for to in imports(from).filter_map(|(_, unit)| files.get_index_of(&unit.file)) {
                graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
            }
        }
        let steps = kosaraju_scc(&graph).into_iter().map(|members| {
            let members: BTreeSet<_> = members.into_iter().map(NodeIndex::index).collect();
            let own: Vec<_> = members.iter().flat_map(|&file| &files[file]).copied().collect();
            let mut needs = BTreeSet::new();
            let mut given = BTreeSet::new();
            for (module, unit) in members.iter().flat_map(|&file| imports(file)) {
                if let Content::Summary(..) = unit.content {
                    given.insert(unit.file.to_string());
                } else if unit.is_own_source() && !own.contains(&module) {
                    needs.insert(file_name(module));
                }
            }
            Step {
                sources: members.iter().map(|&file| files.keys()[file].to_string()).collect(),
                summaries: own.into_iter().map(file_name).collect(),
                needs: needs.into_iter().collect(),
                given: given.into_iter().collect(),
            }
        });
        let library = read.iter().filter(|file| file.role == Role::Library);
        let common = library.filter_map(SourceFile::path).chain(inputs.clauses.as_deref());
        // Clauses that are no longer given leave a summary, which counts as hiding their module.
        let own = units.values().filter(|unit| unit.is_own_source());
        let clauses = own.flat_map(|unit| unit.supplement_names().map(|name| (name, unit.file)));
        let modules = clauses.chain(units.iter().map(|(&name, unit)| (name, unit.file))).collect();
        diagnostics.sort();
        diagnostics.dedup();
        Self {
            steps: steps.collect(),
            messages: diagnostics.iter().map(|found| sources.render(found)).collect(),
            has_errors: diagnostics.iter().any(|found| found.severity == Severity::Error),
            common: common.map(|path| path.display().to_string()).collect(),
            modules,
            jobs: inputs.jobs,
        }
    }
}
