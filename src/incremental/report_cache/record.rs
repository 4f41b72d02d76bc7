//! What the report cache keeps of one file: the file's entries in the report ([`FileReport`]), and
//! what the file needs from other files and offers to them ([`FileDeps`]).

use ctgc_hlds::{Body, Origin, Point, PredKind, PredName, Proc, ProcName, Symbol};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use typed_index_collections::{TiSlice, TiVec, ti_vec};

use crate::analysis::call_graph::calls;
use crate::analysis::{ConditionSet, Grant, Plannable, ProcId, ProcVersions};
use crate::load::Program;
use crate::load::meanings::{FileMeanings, Mentions};
use crate::load::modules::{Role, Unit};
use crate::load::reload::FileId;
use crate::present::report::{self, OpaqueImport, Procedure};
use crate::solve::Analysis;
use crate::solve::cache::{Codec, DefinitionFingerprints, Keys};
use crate::support::fingerprint::{Digest, Fingerprint};

/// Stands for the name of a procedure or predicate, and is far quicker to read than the name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct NameHash(#[serde(with = "postcard::fixint::le")] u64);

impl NameHash {
    pub fn of_pred(pred: PredName) -> Self {
        Self::new(&pred.module, &pred.name, pred.arity, pred.kind, 0)
    }

    pub fn of_proc(proc: ProcName) -> Self {
        let pred = proc.pred();
        Self::new(&pred.module, &pred.name, pred.arity, pred.kind, proc.mode())
    }

    pub fn of_entry(entry: &Procedure) -> Self {
        Self::new(&entry.module, &entry.name, entry.arity, entry.kind, entry.mode)
    }

    fn new(module: &str, name: &str, arity: u32, kind: PredKind, mode: u32) -> Self {
        let numbers = u64::from(arity) << 32 | u64::from(mode) << 1 | kind as u64;
        let hash = xxhash_rust::xxh3::xxh3_64_with_seed;
        Self(hash(name.as_bytes(), hash(module.as_bytes(), numbers)))
    }
}

/// The file of each module, except for the modules that were given in memory.
pub(super) type ModuleFiles = FxHashMap<Symbol, FileId>;

pub(super) fn module_files(program: &Program) -> ModuleFiles {
    let ids: FxHashMap<_, _> =
        program.files.iter_enumerated().map(|(id, file)| (file.name, id)).collect();
    program.units.iter().filter_map(|(&name, unit)| Some((name, *ids.get(&unit.file)?))).collect()
}

/// The entries of the report that come from one file.
#[derive(Default)]
pub(super) struct FileReport {
    pub procedures: Vec<Procedure>,
    pub opaque_imports: Vec<OpaqueImport>,
}

impl FileReport {
    /// Builds the report, file by file.
    pub fn of_each_file(analysis: &Analysis<'_>, files: &ModuleFiles) -> TiVec<FileId, Self> {
        let program = analysis.program;
        let mut reports: TiVec<FileId, Self> =
            (0..program.files.len().max(1)).map(|_| Self::default()).collect();
        let first_file = FileId::from(0);
        let mut module = String::new();
        let mut file = first_file;
        for entry in report::build(analysis, &FxHashMap::default()).procedures {
            if entry.module != module {
                module.clone_from(&entry.module);
                // A module that was given in memory has no file, and goes with the module before.
                file = files.get(&module.as_str().into()).copied().unwrap_or(file);
            }
            reports[file].procedures.push(entry);
        }
        for linked in program.linked.procs.values() {
            let module = linked.proc.name.pred().module;
            if let Some(entry) = report::opaque_import(linked)
                && program.units.get(&module).is_none_or(|unit| unit.role != Role::Named)
            {
                let file = files.get(&module).copied().unwrap_or(first_file);
                reports[file].opaque_imports.push(entry);
            }
        }
        reports
    }
}

/// What one file needs from the other files, and what they can depend on in this file.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct FileDeps {
    /// The text of each module's declarations, which can be parsed in place of the file. `None` if
    /// the declarations depend on the clauses, or if any of the file's modules is left out.
    pub outlines: Option<Vec<String>>,
    pub mentions: Vec<Mentions>,
    /// Covers what the file is translated against: the meanings of the names that it mentions.
    pub meaning: u64,
    pub preds: Vec<PredRecord>,
    /// Module by module, with each module's clones last.
    pub procs: Vec<ProcRecord>,
    /// The predicates that the file's declarations name.
    pub hooks: Vec<NameHash>,
    /// The predicates of other files that this file's results depend on, sorted.
    pub relies_on: Vec<NameHash>,
    /// The other files that have a procedure in one component with a procedure of this file.
    pub recursive_with: Vec<Symbol>,
}

/// A linked predicate, taken together with its modes and its lambdas.
#[derive(Serialize, Deserialize)]
pub(super) struct PredRecord {
    pub name: NameHash,
    /// The predicates that running this one may lead to directly.
    pub needs: Vec<NameHash>,
    pub cloning: CloningNeeds,
    /// Covers all that another file's results can depend on: the signatures, the summaries and any
    /// code to clone. `None` if no other file can name the predicate. A pass that starts to read
    /// more of a callee must add that to the hash.
    pub interface_hash: Option<u64>,
}

/// What the cloning of a caller needs of a predicate, beyond its signatures.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum CloningNeeds {
    Nothing,
    /// The predicate is a method, and a call of it may be resolved to an instance.
    Instances,
    /// The predicate may be copied.
    Code,
}

/// A procedure, a lambda or a clone.
#[derive(Serialize, Deserialize)]
pub(super) struct ProcRecord {
    pub name: NameHash,
    pub is_exported: bool,
    pub is_inert: bool,
    /// Whether a lambda was analysed as one that is called directly; `None` for other procedures.
    pub is_called: Option<bool>,
    pub callees: Vec<NameHash>,
    /// The encoded summary. It is empty unless the predicate has an interface hash.
    pub summary: ByteBuf,
    /// See [`Plannable::needs`].
    pub needs: Vec<ConditionSet>,
    /// See [`Plannable::offered`].
    pub offered: Vec<ConditionSet>,
    /// The calls that grant conditions in the plain version.
    pub plain_calls: Vec<GrantingCall>,
    /// The calls that grant conditions in the reuse versions.
    pub conditional_calls: Vec<GrantingCall>,
    /// See [`version_calls_hash`].
    pub version_calls_hash: u64,
}

/// A call that meets some of its callee's conditions.
#[derive(Serialize, Deserialize)]
pub(super) struct GrantingCall {
    pub point: Point,
    pub callee: NameHash,
    pub grants: Vec<Grant>,
}

/// Hashes which calls go to a reuse version, in a procedure's plain and fullest versions. The sites
/// in the procedure's report entry depend on the plan of versions in no other way.
pub(super) fn version_calls_hash(versions: &ProcVersions) -> u64 {
    let calls = versions.extremes().zip(0u64..).flat_map(|(version, number)| {
        version.calls.keys().map(move |point| number << 32 | u64::from(point.0))
    });
    // A sum does not depend on the order of the map.
    calls.fold(0, |sum, call| sum.wrapping_add(xxhash_rust::xxh3::xxh3_64(&call.to_le_bytes())))
}

impl FileDeps {
    /// Gives each file's dependencies, with the ids that its [`procs`](Self::procs) have in the
    /// `analysis`. Both are empty unless the file `is_wanted`.
    pub fn of_each_file(
        analysis: &Analysis<'_>,
        files: &ModuleFiles,
        is_wanted: impl Fn(FileId) -> bool + Sync,
    ) -> TiVec<FileId, (Self, Vec<ProcId>)> {
        let Analysis { program, procs, .. } = analysis;
        let names = procs.par_ids().map(|id| ProcNames {
            proc: NameHash::of_proc(procs[id].name),
            pred: NameHash::of_pred(owner(&procs[id])),
            file: files.get(&procs[id].name.pred().module).copied(),
        });
        let names: TiVec<ProcId, _> = Vec::from_par_iter(names).into();
        let mut file_procs: TiVec<FileId, _> = ti_vec![Vec::new(); program.files.len()];
        for id in analysis.order() {
            names[id].file.inspect(|&file| file_procs[file].push(id));
        }
        let mut file_units: TiVec<FileId, _> = ti_vec![Vec::new(); program.files.len()];
        for (module, unit) in &program.units {
            files.get(module).inspect(|&&file| file_units[file].push(unit));
        }
        let front =
            program.linked.front.as_ref().expect("a recorded run keeps the front end's tables");
        let (meanings, definitions) = rayon::join(
            || FileMeanings::new(front, &program.units, program.diagnostics()),
            || DefinitionFingerprints::of(&program.linked),
        );
        let new_builder = || DepsBuilder {
            analysis,
            names: &names,
            meanings: &meanings,
            keys: Keys::new(Fingerprint::default(), &definitions, &program.linked.env.types),
            codec: Codec::default(),
        };
        let file_procs = file_procs.raw.into_par_iter().enumerate().with_min_len(32);
        let deps = file_procs.map_init(new_builder, |builder, (file, ids)| {
            let file = FileId::from(file);
            match is_wanted(file) {
                true => (builder.deps(file, &ids, &file_units[file]), ids),
                false => Default::default(),
            }
        });
        Vec::from_par_iter(deps).into()
    }

    /// Sets the [`version_calls_hash`] of each procedure, once the versions are planned. `ids` are
    /// the procedures' ids in `versions`.
    pub fn hash_versions(&mut self, ids: &[ProcId], versions: &TiSlice<ProcId, ProcVersions>) {
        debug_assert_eq!(self.procs.len(), ids.len());
        for (record, &id) in self.procs.iter_mut().zip(ids) {
            record.version_calls_hash = version_calls_hash(&versions[id]);
        }
    }
}

/// The predicate that a procedure is translated with: for a lambda, the one that contains it.
fn owner(proc: &Proc) -> PredName {
    if let Origin::Lambda(owner) = proc.origin { owner.pred() } else { proc.name.pred() }
}

/// How the records refer to a procedure of the analysis.
struct ProcNames {
    proc: NameHash,
    /// The procedure's [`owner`].
    pred: NameHash,
    file: Option<FileId>,
}

/// Builds [`FileDeps`] on one thread.
struct DepsBuilder<'a> {
    analysis: &'a Analysis<'a>,
    names: &'a TiSlice<ProcId, ProcNames>,
    meanings: &'a FileMeanings<'a>,
    keys: Keys<'a>,
    codec: Codec,
}

impl DepsBuilder<'_> {
    fn deps(&mut self, file: FileId, ids: &[ProcId], units: &[&Unit]) -> FileDeps {
        let Analysis { program, procs, graph, .. } = self.analysis;
        let hooks = program.linked.hooks.iter();
        let hooks = hooks.filter(|hook| units.iter().any(|unit| unit.name() == hook.module));
        let is_complete = !units.is_empty() && units.len() == program.files[file].modules;
        let outlines = || units.iter().map(|unit| unit.source()?.outline_text()).collect();
        let mentions: Vec<_> = units.iter().filter_map(|unit| Mentions::of(unit)).collect();
        let mut deps = FileDeps {
            outlines: is_complete.then(outlines).flatten(),
            meaning: self.meanings.of(&mentions),
            mentions,
            procs: ids.iter().map(|&id| self.proc_record(id)).collect(),
            hooks: hooks.map(|hook| NameHash::of_pred(hook.pred)).collect(),
            ..FileDeps::default()
        };
        deps.preds = self.pred_records(ids, &mut deps.procs);

        let mut relies_on: Vec<_> = deps.preds.iter().flat_map(|it| it.needs.clone()).collect();
        let mut components = FxHashSet::default();
        for &id in ids {
            let proc = &procs[id];
            let original =
                if let Origin::Clone(original) = proc.origin { Some(original) } else { None };
            let named =
                proc.code().into_iter().flat_map(|code| code.goal.callees()).chain(original);
            relies_on.extend(named.filter_map(|it| procs.id_of(&it)).map(|it| self.names[it].pred));
            components.insert(graph.component_of(id));
        }
        let own: FxHashSet<_> = ids.iter().map(|&id| self.names[id].pred).collect();
        deps.relies_on = sorted_set(relies_on.into_iter().filter(|pred| !own.contains(pred)));
        let members = components.into_iter().flat_map(|component| &graph.components[component]);
        let others = members.filter_map(|&it| self.names[it].file).filter(|&it| it != file);
        deps.recursive_with = sorted_set(others.map(|it| program.files[it].name));
        deps
    }

    fn proc_record(&self, id: ProcId) -> ProcRecord {
        let Analysis { procs, graph, outcomes, .. } = self.analysis;
        let proc = &procs[id];
        let name_of = |id: ProcId| self.names[id].proc;
        let granting_calls = |is_plain| {
            let calls = self.analysis.calls(id, is_plain).map(|(point, callee, grants)| {
                GrantingCall { point, callee: name_of(callee), grants: grants.to_vec() }
            });
            calls.collect()
        };
        ProcRecord {
            name: name_of(id),
            is_exported: proc.exported,
            is_inert: graph.inert[id].is_some(),
            is_called: matches!(proc.origin, Origin::Lambda(_)).then(|| graph.is_called[id]),
            callees: sorted_set(calls(proc).filter_map(|name| procs.id_of(&name)).map(name_of)),
            summary: ByteBuf::new(),
            needs: outcomes[id].summary.needs.clone(),
            offered: self.analysis.offered(id),
            plain_calls: granting_calls(true),
            conditional_calls: granting_calls(false),
            version_calls_hash: 0,
        }
    }

    /// The predicates of the procedures `ids`. Where a predicate gets an interface hash, this also
    /// puts its procedures' summaries into `records`, which is parallel to `ids`.
    fn pred_records(&mut self, ids: &[ProcId], records: &mut [ProcRecord]) -> Vec<PredRecord> {
        let Analysis { program, outcomes, specialisable, .. } = self.analysis;
        let mut groups = IndexMap::<PredName, Vec<(usize, &Proc)>, FxBuildHasher>::default();
        for (position, &id) in ids.iter().enumerate() {
            if let Some(linked) = program.linked.proc(id) {
                groups.entry(owner(&linked.proc)).or_default().push((position, &linked.proc));
            }
        }
        let record = |(&name, procs): (&PredName, &Vec<(usize, &Proc)>)| {
            let needs = program.linked.needs.get(&name).into_iter().flatten();
            let mut modes = procs.iter().map(|&(_, proc)| proc).filter(|it| it.name.pred() == name);
            let cloning = match modes.find(|proc| specialisable.contains_key(&proc.name)) {
                None => CloningNeeds::Nothing,
                Some(Proc { body: Body::Method, .. }) => CloningNeeds::Instances,
                Some(_) => CloningNeeds::Code,
            };
            let needs = needs.copied().map(NameHash::of_pred).collect();
            PredRecord { name: NameHash::of_pred(name), needs, cloning, interface_hash: None }
        };
        let mut preds: Vec<_> = groups.iter().map(record).collect();
        let cloned = preds.iter().filter(|pred| pred.cloning != CloningNeeds::Nothing);
        let named_in_clones: FxHashSet<_> = cloned.flat_map(|it| &it.needs).copied().collect();

        for (pred, procs) in preds.iter_mut().zip(groups.values()) {
            let is_exported = procs.iter().any(|(_, proc)| proc.exported);
            if !is_exported && !named_in_clones.contains(&pred.name) {
                continue;
            }
            let may_be_cloned = pred.cloning != CloningNeeds::Nothing;
            let mut interface = Digest::default();
            for &(position, proc) in procs {
                if !may_be_cloned && matches!(proc.origin, Origin::Lambda(_)) {
                    continue;
                }
                let ProcRecord { name: NameHash(name), summary, .. } = &mut records[position];
                let encoded = self.codec.encode_summary(&outcomes[ids[position]].summary);
                *summary = encoded.unwrap_or_default().into();
                interface.number(*name).bytes(summary);
                self.keys.signature(&mut interface, &proc.signature);
                if may_be_cloned {
                    interface.text(&format!("{:?}", specialisable.get(&proc.name)));
                    interface.part(self.keys.cloned_code(proc).unwrap_or_default());
                }
            }
            pred.interface_hash = Some(interface.finish().short());
        }
        preds
    }
}

fn sorted_set<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}
