//! A loaded program, and the steps that load it: read the modules, check the summaries, and link.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use ctgc_hlds::c::CModule;
use ctgc_hlds::{
    Condition, Diagnostic, Module, PredKind, PredName, Proc, ProcName, Severity, Symbol,
};
use indexmap::IndexMap;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use rayon::ThreadPool;
use rustc_hash::FxHashSet;
use typed_index_collections::TiVec;

use super::fingerprints::LoadedSources;
use super::link::{LinkScope, Linked, OwnC, link};
use super::modules::{self, Content, Modules, Role, Unit};
use super::registry::Registry;
use super::reload::{FileId, SourceFile};
use super::separate::{Imports, OpaqueModules, drop_doubtful_summaries};
use super::source::Sources;
use super::threads::thread_pool;
use super::{Inputs, LoadError, echoes};
use crate::analysis::VersionRequests;
use crate::summary::Library;
use crate::support::{Progress, Timings};

/// The named modules in HLDS, with as much of their imports as they reach.
pub struct Program {
    pub(crate) units: IndexMap<Symbol, Unit>,
    pub(crate) linked: Linked,
    pub(crate) library: Library,
    pub(crate) threads: Arc<ThreadPool>,
    pub(crate) timings: Timings,
    pub(crate) registry: Registry,
    pub(crate) progress: Progress,
    pub(crate) opaque_modules: OpaqueModules,
    pub(crate) sources: Sources,
    pub(crate) files: TiVec<FileId, SourceFile>,
    pub(crate) clauses: Option<PathBuf>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The newest format of HLDS that the caller reads.
    pub(crate) hlds_format: u32,
}

impl Program {
    /// Reads and translates the inputs. A fault in them becomes a diagnostic and costs as little as
    /// it can: a procedure that cannot be translated is opaque, and the others are kept.
    pub fn load(inputs: &Inputs) -> Result<Self, LoadError> {
        let scope = if inputs.is_runnable { LinkScope::Runnable } else { LinkScope::Whole };
        Self::load_with(inputs, Imports::FromSource, scope)
    }

    /// Like [`Program::load`], but no imported module is analysed, the standard library apart. Each
    /// import is known by its summary, even if its source is there too. An import that has no
    /// trustworthy summary gets its declarations from its source, and its procedures count as
    /// opaque.
    pub fn load_separately(inputs: &Inputs) -> Result<Self, LoadError> {
        Self::load_with(inputs, Imports::FromSummaries, LinkScope::Whole)
    }

    pub(crate) fn load_with(
        inputs: &Inputs,
        imports: Imports,
        scope: LinkScope<'_>,
    ) -> Result<Self, LoadError> {
        inputs.check_folders()?;
        let threads = thread_pool(inputs.jobs)?;
        Ok(threads.install(|| Self::new(inputs, &threads, modules::load, imports, scope)))
    }

    /// Loads the modules that `read` gives. The caller must be running on one of the `threads`.
    pub(crate) fn new(
        inputs: &Inputs,
        threads: &Arc<ThreadPool>,
        read: impl FnOnce(&Inputs) -> Modules,
        imports: Imports,
        scope: LinkScope<'_>,
    ) -> Self {
        let mut timings = Timings::default();
        let mut start = Instant::now();
        let mut modules = read(inputs);
        let (registry, opaque_modules) = modules.check_summaries(inputs, imports);
        let Modules { units, sources, mut diagnostics, files, .. } = modules;
        timings.lap("reading", &mut start, format!("{} modules", units.len()));
        let progress = inputs.progress.clone().unwrap_or_default();
        let mut linked = link(&units, &opaque_modules, scope, &progress);
        drop_doubtful_summaries(&mut linked, &registry);
        if diagnostics.iter().any(|it| it.missing.is_some()) {
            echoes::silence(&mut linked, &units);
        }
        timings.lap("front end", &mut start, format!("{} procedures", linked.procs.len()));
        diagnostics.append(&mut linked.diagnostics);
        diagnostics.sort();
        diagnostics.dedup();
        Self {
            units,
            linked,
            library: inputs.library(),
            threads: threads.clone(),
            timings,
            registry,
            progress,
            opaque_modules,
            sources,
            files,
            clauses: inputs.clauses.clone(),
            diagnostics,
            hlds_format: inputs.hlds_format.unwrap_or(1),
        }
    }

    /// The standard library that the program rests on.
    pub fn library(&self) -> &Library {
        &self.library
    }

    /// The errors and warnings, by file and line.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// A diagnostic as text for a person, with its source line.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        self.sources.render(diagnostic)
    }

    /// The text of a file that was read, by the name that reports and diagnostics give it.
    pub fn source(&self, file: &str) -> Option<&str> {
        self.sources.get(file.into())
    }

    /// The source files that loading read or tried to read: those of the named and the imported
    /// modules, the file of clauses, and the sources that summaries were checked against. Annotated
    /// code that was only found in a named folder, and gave no module, does not count.
    pub fn source_files(&self) -> impl Iterator<Item = &Path> {
        let gave_module = |file: &SourceFile| self.units.values().any(|it| it.file == file.name);
        let files = self.files.iter().filter(move |file| {
            !file.is_imported_summary() && (!file.is_stray_code() || gave_module(file))
        });
        let files = files.filter_map(SourceFile::path);
        files.chain(self.clauses.as_deref()).chain(self.registry.source_files())
    }

    /// The summary files that loading read or tried to read.
    pub fn summary_files(&self) -> impl Iterator<Item = &Path> {
        self.registry.summary_files()
    }

    /// The file names that the summaries of the named modules will have, in the order of
    /// [`Analysis::summaries`](crate::Analysis::summaries).
    pub fn summary_names(&self) -> Vec<String> {
        self.named().map(crate::summary::file_name).collect()
    }

    /// How far the program's analysis has come, for another thread to watch.
    pub fn progress(&self) -> Progress {
        self.progress.clone()
    }

    /// The time and the counted work of loading the program.
    pub fn timings(&self) -> &Timings {
        &self.timings
    }

    /// Every mode of the predicates and functions of the named modules that `name` stands for. The
    /// name is written `name/arity` or `module.name/arity`.
    pub fn find(&self, name: &str) -> Vec<ProcName> {
        let is_meant = |proc: &ProcName| {
            let pred = proc.pred();
            self.units[&pred.module].role == Role::Named && is_name_of(pred, name)
        };
        self.linked.procs.keys().copied().filter(is_meant).collect()
    }

    /// The `main/2` of the first named module that has one.
    pub fn main(&self) -> Option<ProcName> {
        let main = |module| PredName::new(PredKind::Pred, module, "main", 2).mode(0);
        self.named().map(main).find(|main| self.linked.procs.contains_key(main))
    }

    /// The C in the foreign pragmas of all modules but the library's, or the errors in those pragmas.
    /// Only a program that is loaded as [runnable](Inputs::runnable) has any.
    pub fn own_c(&self) -> Result<&[CModule], &[Diagnostic]> {
        let OwnC { modules, errors } = &self.linked.own_c;
        if errors.is_empty() { Ok(modules) } else { Err(errors) }
    }

    /// The named modules, without reuse.
    pub fn modules(&self) -> Vec<Module> {
        self.as_written(self.named())
    }

    /// All that is needed to run the program without reuse: every module, after those that it
    /// imports, with the procedures that the named modules reach.
    pub fn plain_program(&self) -> Vec<Module> {
        self.as_written(self.imports_first())
    }

    fn as_written(&self, names: impl Iterator<Item = Symbol>) -> Vec<Module> {
        let names: Vec<_> = names.collect();
        let procs = self.linked.procs.values().map(|linked| &linked.proc);
        let wanted: FxHashSet<_> = names.iter().collect();
        let own = procs.filter(|proc| wanted.contains(&proc.name.pred().module));
        self.modules_with_procs(&names, || own.cloned().collect())
    }

    /// The modules that were asked for, and are reported.
    pub(crate) fn named(&self) -> impl Iterator<Item = Symbol> {
        self.units.iter().filter(|(_, unit)| unit.role == Role::Named).map(|(&name, _)| name)
    }

    /// Whether a module's code is made by another run, and its procedures are known here by their
    /// summaries or not at all.
    pub(crate) fn is_separate(&self, module: Symbol) -> bool {
        let is_given =
            |it: &Unit| it.role == Role::Kept || matches!(it.content, Content::Summary(..));
        self.opaque_modules.contains_key(&module) || self.units.get(&module).is_some_and(is_given)
    }

    /// The versions that the code of other runs asks of a named module's procedure.
    pub(crate) fn version_requests(
        &self,
        proc: ProcName,
        conditions: &[Condition],
    ) -> VersionRequests {
        let is_named = |module| self.units.get(&module).is_some_and(|it| it.role == Role::Named);
        self.registry.version_requests(proc, conditions, is_named)
    }

    pub(crate) fn loaded_sources(&self) -> LoadedSources<'_> {
        LoadedSources::new(&self.units, &self.sources)
    }

    /// All modules, each after its imports as far as cycles allow.
    pub(crate) fn imports_first(&self) -> impl Iterator<Item = Symbol> {
        let outlines = &self.linked.outlines;
        let mut graph = DiGraph::<Symbol, ()>::new();
        outlines.keys().for_each(|&name| _ = graph.add_node(name));
        for (importer, outline) in outlines.values().enumerate() {
            for import in outline.imports.iter().filter_map(|name| outlines.get_index_of(name)) {
                graph.add_edge(NodeIndex::new(importer), NodeIndex::new(import), ());
            }
        }
        let mut order = Vec::new();
        let mut search = DfsPostOrder::empty(&graph);
        for start in graph.node_indices() {
            search.move_to(start);
            order.extend(std::iter::from_fn(|| search.next(&graph)).map(|node| graph[node]));
        }
        order.into_iter()
    }

    /// The modules called `names`, each with its own among the procedures that `procs` makes.
    pub(crate) fn modules_with_procs(
        &self,
        names: &[Symbol],
        procs: impl FnOnce() -> Vec<Proc> + Send,
    ) -> Vec<Module> {
        let mut modules: IndexMap<_, _> =
            names.iter().map(|name| (*name, self.linked.outlines[name].clone())).collect();
        self.threads.install(|| {
            for proc in procs() {
                modules[&proc.name.pred().module].procs.push(proc);
            }
            modules.values_mut().for_each(|module| module.downgrade(self.hlds_format));
        });
        modules.into_values().collect()
    }
}

/// Whether `name`, which is `name/arity` or `module.name/arity`, stands for `pred`.
pub(crate) fn is_name_of(pred: PredName, name: &str) -> bool {
    name.contains(&*pred.name)
        && (name == pred.to_string() || name == format!("{}/{}", pred.name, pred.arity))
}
