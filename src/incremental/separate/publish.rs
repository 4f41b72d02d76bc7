//! Builds a module's summary, with what the summary rests on.
//!
//! A call from the module's own code leads to one of two things. A procedure that has a summary of
//! its own is a *use*, and can be checked against that summary later. Any other procedure is code
//! of another module, and the summary then rests on that module as a whole.
//!
//! An importer clones higher-order and class-constrained code for its own closures and types. So
//! the summary carries that code, and also has entries for the private procedures that the code
//! names.

use std::collections::{BTreeMap, BTreeSet};

use ctgc_hlds::{Body, GoalKind, Origin, Proc, ProcName, Symbol};
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::call_graph::ComponentId;
use crate::analysis::{ConditionSet, ProcId, Summary, Transfer};
use crate::load::link::ONLY_SUMMARY;
use crate::load::modules::Content;
use crate::solve::Analysis;
use crate::summary::{
    Dependency, ModuleSummary, ProcEntry, SourceFingerprint, TOOL_VERSION, UsedProc, oldest_format,
};

/// The procedures that have an entry in their module's summary, and whether the entry has their
/// code.
type PublishedProcs = FxHashMap<ProcName, bool>;

/// What the code of one module leads to.
#[derive(Default)]
struct ModuleReach {
    /// The procedures whose code the module rests on, its own procedures first.
    code: IndexSet<ProcId>,
    /// The procedures that the module knows by their summaries, each with the sets of its
    /// conditions that calls meet.
    uses: BTreeMap<ProcName, BTreeSet<Vec<usize>>>,
    /// The procedures to which some call passes a token, or from which it receives one.
    with_tokens: FxHashSet<ProcName>,
}

impl Analysis<'_> {
    /// The summary of each named module.
    pub fn summaries(&self) -> Vec<ModuleSummary> {
        let mut own: FxHashMap<Symbol, Vec<ProcId>> = FxHashMap::default();
        for (id, proc) in self.procs.iter_enumerated() {
            own.entry(proc.name.pred().module).or_default().push(id);
        }
        let named: Vec<_> = self.program.named().collect();
        self.program.threads.install(|| {
            let own = |module| own.get(module).map_or(&[][..], Vec::as_slice);
            let published_procs = self.published_procs();
            let reaches: Vec<_> =
                named.par_iter().map(|it| self.reach(*it, own(it), &published_procs)).collect();
            let mut requests: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for (&callee, calls) in reaches.iter().flat_map(|reach| &reach.uses) {
                requests.entry(callee).or_default().extend(calls);
            }
            let fingerprints =
                self.program.loaded_sources().all_fingerprints(&self.program.registry.current);
            let modules = named.par_iter().zip(&reaches);
            modules
                .map(|(&name, reach)| {
                    self.summary_of(name, reach, &published_procs, &requests, &fingerprints)
                })
                .collect()
        })
    }

    fn summary_of(
        &self,
        module: Symbol,
        reach: &ModuleReach,
        published_procs: &PublishedProcs,
        requests: &FxHashMap<ProcName, Vec<&Vec<usize>>>,
        fingerprints: &FxHashMap<Symbol, SourceFingerprint>,
    ) -> ModuleSummary {
        let program = self.program;
        let below = self.uses_below(reach);
        let own = reach.code.iter().map(|&id| (id, &self.procs[id]));
        let own = own.filter(|(_, it)| {
            it.name.pred().module == module && published_procs.contains_key(&it.name)
        });
        let procedures = own.map(|(id, proc)| {
            let mut summary = self.published_summary(id);
            let asked = program.version_requests(proc.name, &summary.conditions).requests;
            let here = requests.get(&proc.name).into_iter().flatten().map(|&set| set.clone());
            let all: BTreeSet<Vec<usize>> =
                here.chain(asked.iter().map(|set| set.iter().collect())).collect();
            let mut considered: Vec<_> = all.into_iter().map(ConditionSet::from_iter).collect();
            considered.retain(|set| !set.is_empty() && !summary.versions.contains(set));
            let uses = below[&self.graph.component_of(id)].iter().copied().collect();
            let code = published_procs[&proc.name].then(|| {
                let mut code = program.linked.procs[&proc.name].proc.clone();
                if !self.specialisable.contains_key(&proc.name) {
                    code.body = Body::Opaque(ONLY_SUMMARY.to_owned());
                }
                code
            });
            for (number, condition) in summary.conditions.iter_mut().enumerate() {
                *condition = self.outcomes[id].named_condition(number, proc);
            }
            ProcEntry { name: proc.name, summary, considered, uses, code }
        });
        let has_code = |name: ProcName| match &program.units[&name.pred().module].content {
            Content::Summary(file, _) => {
                file.procedures.iter().any(|it| it.name == name && it.code.is_some())
            }
            _ => published_procs.get(&name) == Some(&true),
        };
        let uses = reach.uses.iter().map(|(&name, calls)| {
            let is_known = published_procs.contains_key(&name)
                || program.linked.procs[&name].summary.is_some();
            let summary = is_known.then(|| self.published_summary(self.id_of(name)));
            let calls = calls.iter().cloned().map(ConditionSet::from_iter).collect();
            let tokens = program.hlds_format > 1 && reach.with_tokens.contains(&name);
            UsedProc { name, summary, calls, code: is_known && has_code(name), tokens }
        });
        let interface = match &program.units[&module].content {
            Content::Mercury(source) => {
                Some(source.interface_text().lines().map(String::from).collect())
            }
            Content::Hlds(..) | Content::Summary(..) => None,
        };
        let types = program.linked.outlines[&module].types.clone();
        let procedures: Vec<_> = procedures.collect();
        let uses: Vec<_> = uses.collect();
        ModuleSummary {
            format: oldest_format(&types, &procedures, &uses),
            tool: TOOL_VERSION.to_owned(),
            module,
            source: fingerprints.get(&module).cloned().unwrap_or_default(),
            library: program.library.clone(),
            options: self.options,
            imports: program.linked.outlines[&module].imports.clone(),
            interface,
            types,
            procedures,
            uses,
            rests_on: self.rests_on(module, reach, fingerprints),
            checksum: None,
        }
    }

    /// The named modules' exported procedures and instances, and the private procedures that their
    /// carried code names.
    fn published_procs(&self) -> PublishedProcs {
        let linked = &self.program.linked.procs;
        let named: FxHashSet<_> = self.program.named().collect();
        let is_instance =
            |proc: &Proc| self.options.cloning && matches!(proc.origin, Origin::Instance(_));
        let own =
            linked.values().map(|it| &it.proc).filter(|it| named.contains(&it.name.pred().module));
        let mut pending: Vec<_> = own.filter(|proc| proc.exported || is_instance(proc)).collect();
        let mut published_procs = PublishedProcs::default();
        while let Some(proc) = pending.pop() {
            let is_specialisable = self.specialisable.contains_key(&proc.name);
            let has_code = is_specialisable || is_instance(proc);
            if published_procs.insert(proc.name, has_code).is_none() && has_code {
                let code = proc.code().filter(|_| is_specialisable);
                let origin = match proc.origin {
                    Origin::Instance(other) | Origin::Lambda(other) => Some(other),
                    _ => None,
                };
                let others = code.into_iter().flat_map(|code| code.goal.callees()).chain(origin);
                let own = others.filter(|other| other.pred().module == proc.name.pred().module);
                pending.extend(own.filter_map(|other| Some(&linked.get(&other)?.proc)));
            }
        }
        published_procs
    }

    /// The summary that importers see. An unused version gets no code, and is listed with no
    /// conditions: no call then goes to it, and the later versions keep their numbers.
    fn published_summary(&self, id: ProcId) -> Summary {
        let mut summary = Summary { needs: Vec::new(), ..self.outcomes[id].summary.clone() };
        if self.outcomes[id].findings.is_none() && !summary.versions.is_empty() {
            return summary;
        }
        let versions = self.versions[id].reuse_versions();
        let last = versions.iter().rposition(|version| version.is_used);
        let sets = versions.iter().map(|it| it.is_used.then(|| it.conditions.clone()));
        // With no version in use, the conditions are still there to be requested.
        let has_conditions = !self.outcomes[id].summary.needs.is_empty();
        let count =
            last.map_or(usize::from(has_conditions || !versions.is_empty()), |last| last + 1);
        summary.versions = sets.chain([None]).take(count).map(Option::unwrap_or_default).collect();
        if !has_conditions {
            summary.conditions.clear();
            summary.purposes.clear();
            summary.tokens.gives.iter_mut().for_each(|given| given.needs = ConditionSet::default());
        }
        summary
    }

    /// Follows the calls from a module's `own` procedures, and stops at each use.
    fn reach(
        &self,
        module: Symbol,
        own: &[ProcId],
        published_procs: &PublishedProcs,
    ) -> ModuleReach {
        let mut reach =
            ModuleReach { code: own.iter().copied().collect(), ..ModuleReach::default() };
        let is_use = |id: ProcId| {
            let name = self.procs[id].name;
            let owner = name.pred().module;
            owner != module
                && (published_procs.contains_key(&name) || self.program.is_separate(owner))
        };
        let mut next = 0;
        while let Some(&caller) = reach.code.get_index(next) {
            next += 1;
            let mut has_uses = false;
            for callee in self.graph.callees(caller) {
                if is_use(callee) {
                    has_uses = true;
                    reach.uses.entry(self.procs[callee].name).or_default();
                } else {
                    reach.code.insert(callee);
                }
            }
            if has_uses {
                self.add_call_patterns(caller, &mut reach);
            }
        }
        reach
    }

    /// Records the call patterns of the uses in `caller`. A call has two kinds: the conditions that
    /// it grants in each version and, if it had to make do with the versions in a summary file, all
    /// the conditions that it meets.
    fn add_call_patterns(&self, caller: ProcId, reach: &mut ModuleReach) {
        let used = self.versions[caller].used().map(|(_, version)| version);
        for (version, decisions) in
            used.filter_map(|it| Some((it, it.decisions(&self.outcomes[caller])?)))
        {
            for site in &decisions.indirect {
                let granted =
                    site.grants.iter().filter(|it| it.needs.is_subset(&version.conditions));
                let granted: Vec<_> = granted.map(|grant| grant.condition).collect();
                if let Some(calls) = reach.uses.get_mut(&site.callee)
                    && !granted.is_empty()
                    && !self.published_summary(self.id_of(site.callee)).conditions.is_empty()
                {
                    calls.insert(granted);
                }
            }
            let missed =
                decisions.missed.iter().filter_map(|miss| Some((miss.site, miss.condition?)));
            let missed: FxHashSet<_> = missed.collect();
            let with_tokens: FxHashSet<_> =
                decisions.transfers.iter().flat_map(Transfer::calls).collect();
            for goal in self.procs[caller].code().into_iter().flat_map(|code| code.goal.walk()) {
                if with_tokens.contains(&goal.point) {
                    reach.with_tokens.extend(goal.callees());
                }
                if let GoalKind::Call { proc, .. } = goal.kind
                    && let Some(calls) = reach.uses.get_mut(&proc)
                    && let Some(given) = &self.program.linked.procs[&proc].summary
                {
                    let all = 0..given.conditions.len();
                    let met: Vec<_> =
                        all.filter(|&it| !missed.contains(&(goal.point, it))).collect();
                    calls.extend((!met.is_empty()).then_some(met));
                }
            }
        }
    }

    /// Maps each reached component to the uses that it leads to, as indices into the summary's
    /// `uses`.
    fn uses_below(&self, reach: &ModuleReach) -> FxHashMap<ComponentId, BTreeSet<usize>> {
        let numbers: FxHashMap<_, _> = reach.uses.keys().zip(0..).collect();
        let component = |id: ProcId| self.graph.component_of(id);
        let mut bottom_up: Vec<_> = reach.code.iter().copied().collect();
        bottom_up.sort_unstable_by_key(|&id| component(id));
        let mut below: FxHashMap<ComponentId, BTreeSet<usize>> = FxHashMap::default();
        for members in bottom_up.chunk_by(|&a, &b| component(a) == component(b)) {
            let mut uses = BTreeSet::new();
            for callee in members.iter().flat_map(|&member| self.graph.callees(member)) {
                match numbers.get(&self.procs[callee].name) {
                    Some(&number) => _ = uses.insert(number),
                    None => uses.extend(below.get(&component(callee)).into_iter().flatten()),
                }
            }
            below.insert(component(members[0]), uses);
        }
        below
    }

    /// Every other module that `module` depends on, however indirectly, and whose source is known.
    fn rests_on(
        &self,
        module: Symbol,
        reach: &ModuleReach,
        fingerprints: &FxHashMap<Symbol, SourceFingerprint>,
    ) -> Vec<Dependency> {
        let program = self.program;
        let sources = reach.code.iter().map(|&id| match self.procs[id].origin {
            Origin::Clone(original) => original.pred().module,
            _ => self.procs[id].name.pred().module,
        });
        let code: FxHashSet<_> = sources.collect();
        let used = reach.uses.keys().map(|name| name.pred().module);
        let mut modules: IndexSet<_> = code.iter().copied().chain(used).chain([module]).collect();
        let mut next = 0;
        while let Some(&name) = modules.get_index(next) {
            next += 1;
            modules.extend(program.units.get(&name).into_iter().flat_map(|unit| unit.imported()));
            let file = program.registry.file(name).filter(|_| program.is_separate(name));
            modules.extend(file.iter().flat_map(|it| &it.summary.rests_on).map(|it| it.module));
        }
        modules.sort_unstable();
        let others = modules.into_iter().filter(|&name| name != module).filter_map(|name| {
            let source = fingerprints.get(&name).or_else(|| program.registry.current.get(&name))?;
            Some(Dependency { module: name, source: source.clone(), code: code.contains(&name) })
        });
        others.collect()
    }
}
