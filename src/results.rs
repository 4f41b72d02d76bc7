//! The result of analysing a program, and the forms that it can be had in.

use std::borrow::Cow;

use ctgc_hlds::{Module, Proc, ProcName, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{
    Outcome, Planned, Summaries, Summary, annotated, call_patterns, plan_versions,
};
use crate::cloning::{Procs, specialise};
use crate::load::link::Linked;
use crate::load::modules::Content;
use crate::schedule::{self, Plan};
use crate::summary_file::{Entry, FORMAT_VERSION};
use crate::{ModuleSummary, Options, Program, Report, report};

/// What [`Program::analyze`] found.
pub struct Analysis<'p> {
    pub(crate) program: &'p Program,
    pub(crate) options: Options,
    /// The program's procedures in their order, and then the clones.
    pub(crate) procs: Procs<'p>,
    /// For each procedure.
    pub(crate) outcomes: Vec<Outcome>,
    /// For each procedure, by number.
    pub(crate) versions: Vec<Vec<Planned>>,
}

impl<'p> Analysis<'p> {
    pub(crate) fn new(program: &'p Program, options: Options) -> Self {
        let Linked { procs: linked, env, .. } = &program.linked;
        let mut procs: Procs =
            linked.iter().map(|(&name, found)| (name, Cow::Borrowed(&found.proc))).collect();
        if options.cloning {
            specialise(&mut procs, &env.types);
        }
        let plan = Plan::new(&procs);
        let given = |index| linked.get_index(index).and_then(|(_, found)| found.summary.as_ref());
        let outcomes = schedule::analyse(&procs, &plan, given, &env.types, options);
        let named: FxHashSet<_> = program.named().collect();
        let is_root = |index: usize| {
            let proc = &procs[index];
            named.contains(&proc.name.pred().module) && (proc.exported || !plan.is_called[index])
        };
        let index_of = |name| procs.get_index_of(&name).expect("callees are linked");
        let versions = plan_versions(&outcomes, index_of, is_root, options.max_versions);
        Self { program, options, procs, outcomes, versions }
    }

    /// The reuse found and missed in the named modules.
    pub fn report(&self) -> Report {
        self.report_from(&[])
    }

    /// Like [`Analysis::report`], with the call patterns that follow from calling `entries`, which
    /// [`Program::find`] gives. An entry's inputs are taken to be dead and not to share.
    pub fn report_from(&self, entries: &[ProcName]) -> Report {
        self.program.threads.install(|| {
            let mut patterns = FxHashMap::default();
            if !entries.is_empty() {
                let procs = self.procs.iter().map(|(&name, proc)| (name, &**proc)).collect();
                patterns = call_patterns(
                    entries,
                    &procs,
                    self,
                    &self.program.linked.env.types,
                    &self.options,
                );
            }
            report::build(self, &patterns)
        })
    }

    /// The named modules, with their versions, clones and pragmas.
    pub fn annotated(&self) -> Vec<Module> {
        self.assemble(self.program.named())
    }

    /// Like [`Program::plain_program`], with versions, clones and pragmas. A named HLDS module that
    /// came with annotations keeps them, so that running it tests those.
    pub fn annotated_program(&self) -> Vec<Module> {
        let written = &self.program.linked.annotated;
        let mut modules = self.assemble(self.program.imports_first());
        let kept: FxHashSet<Symbol> = written.iter().map(|proc| proc.name.pred().module).collect();
        for module in modules.iter_mut().filter(|module| kept.contains(&module.name)) {
            let own = written.iter().filter(|proc| proc.name.pred().module == module.name);
            module.procs = own.cloned().collect();
        }
        modules
    }

    /// The summary of each named module.
    pub fn summaries(&self) -> Vec<ModuleSummary> {
        self.program
            .threads
            .install(|| self.program.named().map(|name| self.module_summary(name)).collect())
    }

    fn assemble(&self, modules: impl Iterator<Item = Symbol>) -> Vec<Module> {
        self.program.assemble(modules, self.procs.keys().copied().collect(), |index| {
            self.used_versions(index)
        })
    }

    fn used_versions(&self, index: usize) -> Vec<Proc> {
        let used = self.versions[index].iter().enumerate().filter(|(_, version)| version.is_used);
        used.map(|(number, version)| {
            annotated(&self.procs[index], &self.outcomes[index], number, version)
        })
        .collect()
    }

    fn module_summary(&self, module: Symbol) -> ModuleSummary {
        let Program { units, linked, library, .. } = self.program;
        let exported = self
            .procs
            .values()
            .enumerate()
            .filter(|(_, p)| p.exported && p.name.pred().module == module);
        let procedures = exported.map(|(index, proc)| {
            let mut summary = self.outcomes[index].summary.clone();
            let used = self.versions[index][1..].iter().take_while(|version| version.is_used);
            summary.versions = used.map(|version| version.conditions.clone()).collect();
            if summary.versions.is_empty() {
                summary.conditions.clear();
            }
            Entry { name: proc.name, summary }
        });
        let interface = match &units[&module].content {
            Content::Mercury(source) => {
                Some(source.interface_text().lines().map(String::from).collect())
            }
            Content::Hlds(..) | Content::Summary(..) => None,
        };
        ModuleSummary {
            format: FORMAT_VERSION,
            module,
            library: library.clone(),
            options: self.options,
            imports: linked.outlines[&module].imports.clone(),
            interface,
            types: linked.outlines[&module].types.clone(),
            procedures: procedures.collect(),
        }
    }
}

impl Summaries for Analysis<'_> {
    fn summary(&self, name: ProcName) -> &Summary {
        &self.outcomes[self.procs.get_index_of(&name).expect("callees are linked")].summary
    }
}
