//! Writes down a module's summary, with what it rests on.
//!
//! Following the calls from the module's own code leads either to a procedure that has a summary of
//! its own, which is a *use* and can be checked against that summary later, or into the code of
//! another module, which the summary then rests on as a whole.
//!
//! An importer clones higher-order and class-constrained code for its own closures and types, so the
//! summary carries that code, and *offers* the private procedures that it names too.

use std::collections::{BTreeMap, BTreeSet};

use ctgc_hlds::{Body, GoalKind, Origin, Proc, ProcName, Symbol};
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::call_graph::ComponentId;
use crate::analysis::{ConditionSet, ProcId, Summary};
use crate::load::link::ONLY_SUMMARY;
use crate::load::modules::Content;
use crate::solve::Analysis;
use crate::summary::{Basis, Entry, ModuleSummary, Stamp, TOOL_VERSION, Used, oldest_format};

/// The procedures that have an entry in their module's summary, and whether it has their code.
type Offered = FxHashMap<ProcName, bool>;

/// What the code of one module leads to.
#[derive(Default)]
struct Reach {
    /// The procedures whose code it rests on, its own first.
    code: IndexSet<ProcId>,
    /// The procedures that it knows by their summaries, and the call patterns for each.
    uses: BTreeMap<ProcName, BTreeSet<Vec<usize>>>,
}

impl Analysis<'_> {
    /// The summary of each named module.
    pub fn summaries(&self) -> Vec<ModuleSummary> {
        let mut own: FxHashMap<Symbol, Vec<ProcId>> = FxHashMap::default();
        for (index, proc) in self.procs.iter_enumerated() {
            own.entry(proc.name.pred().module).or_default().push(index);
        }
        let named: Vec<_> = self.program.named().collect();
        self.program.threads.install(|| {
            let own = |module| own.get(module).map_or(&[][..], Vec::as_slice);
            let offered = self.offered();
            let reaches: Vec<_> =
                named.par_iter().map(|it| self.reach(*it, own(it), &offered)).collect();
            let mut requests: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for (&callee, calls) in reaches.iter().flat_map(|reach| &reach.uses) {
                requests.entry(callee).or_default().extend(calls);
            }
            let stamps = self.program.stamps().all();
            let modules = named.par_iter().zip(&reaches);
            modules
                .map(|(&name, reach)| self.summary_of(name, reach, &offered, &requests, &stamps))
                .collect()
        })
    }

    fn summary_of(
        &self,
        module: Symbol,
        reach: &Reach,
        offered: &Offered,
        requests: &FxHashMap<ProcName, Vec<&Vec<usize>>>,
        stamps: &FxHashMap<Symbol, Stamp>,
    ) -> ModuleSummary {
        let program = self.program;
        let below = self.uses_below(reach);
        let own = reach.code.iter().map(|&index| (index, &self.procs[index]));
        let own =
            own.filter(|(_, it)| it.name.pred().module == module && offered.contains_key(&it.name));
        let procedures = own.map(|(index, proc)| {
            let summary = self.published(index);
            let asked = program.version_requests(proc.name, &summary.conditions).requests;
            let here = requests.get(&proc.name).into_iter().flatten().map(|&set| set.clone());
            let all: BTreeSet<Vec<usize>> =
                here.chain(asked.iter().map(|set| set.iter().collect())).collect();
            let mut considered: Vec<_> = all.into_iter().map(ConditionSet::from_iter).collect();
            considered.retain(|set| !set.is_empty() && !summary.versions.contains(set));
            let uses = below[&self.graph.component_of(index)].iter().copied().collect();
            let code = offered[&proc.name].then(|| {
                let mut code = program.linked.procs[&proc.name].proc.clone();
                if !self.specialisable.contains_key(&proc.name) {
                    code.body = Body::Opaque(ONLY_SUMMARY.to_owned());
                }
                code
            });
            Entry { name: proc.name, summary, considered, uses, code }
        });
        let has_code = |name: ProcName| match &program.units[&name.pred().module].content {
            Content::Summary(file, _) => {
                file.procedures.iter().any(|it| it.name == name && it.code.is_some())
            }
            _ => offered.get(&name) == Some(&true),
        };
        let uses = reach.uses.iter().map(|(&name, calls)| {
            let is_known =
                offered.contains_key(&name) || program.linked.procs[&name].summary.is_some();
            let summary = is_known.then(|| self.published(self.id_of(name)));
            let calls = calls.iter().cloned().map(ConditionSet::from_iter).collect();
            Used { name, summary, calls, code: is_known && has_code(name) }
        });
        let interface = match &program.units[&module].content {
            Content::Mercury(source) => {
                Some(source.interface_text().lines().map(String::from).collect())
            }
            Content::Hlds(..) | Content::Summary(..) => None,
        };
        let types = program.linked.outlines[&module].types.clone();
        let procedures: Vec<_> = procedures.collect();
        ModuleSummary {
            format: oldest_format(&types, &procedures),
            tool: TOOL_VERSION.to_owned(),
            module,
            source: stamps.get(&module).cloned().unwrap_or_default(),
            library: program.library.clone(),
            options: self.options,
            imports: program.linked.outlines[&module].imports.clone(),
            interface,
            types,
            procedures,
            uses: uses.collect(),
            rests_on: self.rests_on(module, reach, stamps),
            checksum: None,
        }
    }

    fn offered(&self) -> Offered {
        let (linked, named): (_, FxHashSet<_>) =
            (&self.program.linked.procs, self.program.named().collect());
        let is_instance =
            |proc: &Proc| self.options.cloning && matches!(proc.origin, Origin::Instance(_));
        let own =
            linked.values().map(|it| &it.proc).filter(|it| named.contains(&it.name.pred().module));
        let mut pending: Vec<_> = own.filter(|proc| proc.exported || is_instance(proc)).collect();
        let mut offered = Offered::default();
        while let Some(proc) = pending.pop() {
            let is_worthwhile = self.specialisable.contains_key(&proc.name);
            let has_code = is_worthwhile || is_instance(proc);
            if offered.insert(proc.name, has_code).is_none() && has_code {
                let code = proc.code().filter(|_| is_worthwhile);
                let origin = match proc.origin {
                    Origin::Instance(other) | Origin::Lambda(other) => Some(other),
                    _ => None,
                };
                let others = code.into_iter().flat_map(|code| code.goal.callees()).chain(origin);
                let own = others.filter(|other| other.pred().module == proc.name.pred().module);
                pending.extend(own.filter_map(|other| Some(&linked.get(&other)?.proc)));
            }
        }
        offered
    }

    /// The summary that importers see. A version that has no code asks for nothing, so no call goes
    /// to it, and those after it keep their numbers.
    fn published(&self, index: ProcId) -> Summary {
        let mut summary = Summary { needs: Vec::new(), ..self.outcomes[index].summary.clone() };
        if self.outcomes[index].findings.is_none() && !summary.versions.is_empty() {
            return summary;
        }
        let versions = self.versions[index].reuse_versions();
        let last = versions.iter().rposition(|version| version.is_used);
        let sets = versions.iter().map(|it| it.is_used.then(|| it.conditions.clone()));
        // With no version in use, the conditions are still there to be requested.
        let count = last.map_or(usize::from(!versions.is_empty()), |last| last + 1);
        summary.versions = sets.take(count).map(Option::unwrap_or_default).collect();
        if self.versions[index].fullest().is_none() {
            summary.conditions.clear();
        }
        summary
    }

    fn reach(&self, module: Symbol, own: &[ProcId], offered: &Offered) -> Reach {
        let mut reach = Reach { code: own.iter().copied().collect(), ..Reach::default() };
        let is_use = |index: ProcId| {
            let (name, owner) = (self.procs[index].name, self.procs[index].name.pred().module);
            owner != module && (offered.contains_key(&name) || self.program.is_separate(owner))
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

    /// A call has two patterns: what it grants in each version, and, where it had to make do with
    /// the versions in a summary, all that it meets.
    fn add_call_patterns(&self, caller: ProcId, reach: &mut Reach) {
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
                    && !self.published(self.id_of(site.callee)).conditions.is_empty()
                {
                    calls.insert(granted);
                }
            }
            let missed =
                decisions.missed.iter().filter_map(|miss| Some((miss.site, miss.condition?)));
            let missed: FxHashSet<_> = missed.collect();
            for goal in self.procs[caller].code().into_iter().flat_map(|code| code.goal.walk()) {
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

    /// For each component that is reached, the uses that it leads to, by number.
    fn uses_below(&self, reach: &Reach) -> FxHashMap<ComponentId, BTreeSet<usize>> {
        let numbers: FxHashMap<_, _> = reach.uses.keys().zip(0..).collect();
        let component = |index: ProcId| self.graph.component_of(index);
        let mut bottom_up: Vec<_> = reach.code.iter().copied().collect();
        bottom_up.sort_unstable_by_key(|&index| component(index));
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

    fn rests_on(
        &self,
        module: Symbol,
        reach: &Reach,
        stamps: &FxHashMap<Symbol, Stamp>,
    ) -> Vec<Basis> {
        let program = self.program;
        let sources = reach.code.iter().map(|&index| match self.procs[index].origin {
            Origin::Clone(original) => original.pred().module,
            _ => self.procs[index].name.pred().module,
        });
        let code: FxHashSet<_> = sources.collect();
        let used = reach.uses.keys().map(|name| name.pred().module);
        let mut modules: IndexSet<_> = code.iter().copied().chain(used).chain([module]).collect();
        let mut next = 0;
        while let Some(&name) = modules.get_index(next) {
            next += 1;
            modules.extend(program.units.get(&name).into_iter().flat_map(|unit| unit.imported()));
            let filed = program.registry.file(name).filter(|_| program.is_separate(name));
            modules.extend(filed.iter().flat_map(|it| &it.summary.rests_on).map(|it| it.module));
        }
        modules.sort_unstable();
        let others = modules.into_iter().filter(|&name| name != module).filter_map(|name| {
            let source = stamps.get(&name).or_else(|| program.registry.current.get(&name))?;
            Some(Basis { module: name, source: source.clone(), code: code.contains(&name) })
        });
        others.collect()
    }
}
