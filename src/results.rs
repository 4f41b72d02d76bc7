//! The result of analysing a program, and the forms that it can be had in.

use ctgc_hlds::{Module, Proc, Symbol};
use rustc_hash::FxHashSet;

use crate::analysis::{Outcome, versions};
use crate::load::modules::Content;
use crate::summary_file::{Entry, FORMAT_VERSION};
use crate::{ModuleSummary, Options, Program, Report, report};

/// What [`Program::analyze`] found.
pub struct Analysis<'p> {
    pub(crate) program: &'p Program,
    pub(crate) options: Options,
    /// In the order of the linked procedures.
    pub(crate) outcomes: Vec<Outcome>,
}

impl Analysis<'_> {
    /// The reuse found and missed in the named modules.
    pub fn report(&self) -> Report {
        self.program.threads.install(|| report::build(self))
    }

    /// The named modules, with their versions and reuse pragmas.
    pub fn annotated(&self) -> Vec<Module> {
        self.program.assemble(self.program.named(), |index| self.versions(index))
    }

    /// Like [`Program::plain_program`], with versions and reuse pragmas. A named HLDS module that
    /// came with annotations keeps them, so that running it tests those.
    pub fn annotated_program(&self) -> Vec<Module> {
        let written = &self.program.linked.annotated;
        let mut modules =
            self.program.assemble(self.program.imports_first(), |at| self.versions(at));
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
            .install(|| self.program.named().map(|name| self.summary(name)).collect())
    }

    fn versions(&self, index: usize) -> Vec<Proc> {
        versions(&self.program.linked.procs[index].proc, &self.outcomes[index])
    }

    fn summary(&self, module: Symbol) -> ModuleSummary {
        let Program { units, linked, library, .. } = self.program;
        let procs = linked.procs.values().map(|linked| &linked.proc).zip(&self.outcomes);
        let procedures = procs
            .filter(|(proc, _)| proc.exported && proc.name.pred().module == module)
            .map(|(proc, outcome)| Entry { name: proc.name, summary: outcome.summary.clone() });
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
