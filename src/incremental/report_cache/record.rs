//! What the ledger has of one file: its part of the report, and its links with the other files.

use ctgc_hlds::{Body, Origin, Point, PredKind, PredName, Proc, ProcName};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use typed_index_collections::{TiSlice, TiVec};

use super::Places;
use crate::analysis::call_graph::calls;
use crate::analysis::{ConditionSet, Grant, Plannable, ProcId, ProcVersions};
use crate::load::Program;
use crate::load::modules::{Role, Unit};
use crate::load::reload::SourceFile;
use crate::present::report::{self, OpaqueImport, Procedure};
use crate::solve::Analysis;
use crate::solve::cache::{Codec, Keys};
use crate::support::fingerprint::Digest;

/// Stands for the name of a procedure or predicate, and is far quicker to read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct Id(#[serde(with = "postcard::fixint::le")] u64);

impl Id {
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

#[derive(Default)]
pub(super) struct Part {
    pub procedures: Vec<Procedure>,
    pub opaque_imports: Vec<OpaqueImport>,
}

impl Part {
    /// The report, file by file.
    pub fn split(analysis: &Analysis<'_>, places: &Places) -> Vec<Self> {
        let program = analysis.program;
        let mut parts: Vec<Self> =
            (0..program.files.len().max(1)).map(|_| Self::default()).collect();
        let (mut module, mut file) = (String::new(), 0);
        for entry in report::build(analysis, &FxHashMap::default()).procedures {
            if entry.module != module {
                module.clone_from(&entry.module);
                // What was given in memory has no file, and goes with the one before it.
                file = places.get(&module.as_str().into()).copied().unwrap_or(file);
            }
            parts[file].procedures.push(entry);
        }
        for linked in program.linked.procs.values() {
            let module = linked.proc.name.pred().module;
            if let Some(entry) = report::opaque_import(linked)
                && program.units.get(&module).is_none_or(|unit| unit.role != Role::Named)
            {
                parts[places.get(&module).copied().unwrap_or(0)].opaque_imports.push(entry);
            }
        }
        parts
    }
}

pub(super) fn places(program: &Program) -> Places {
    let files: FxHashMap<_, _> = program.files.iter().map(|file| file.name).zip(0..).collect();
    program.units.iter().filter_map(|(&name, unit)| Some((name, *files.get(&unit.file)?))).collect()
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Links {
    /// `None` unless it has Mercury source.
    pub declarations: Option<Declarations>,
    pub preds: Vec<Pred>,
    /// Module by module, with clones last.
    pub procs: Vec<Member>,
    /// The predicates that its declarations name.
    pub hooks: Vec<Id>,
    /// The predicates of other files that its results depend on.
    pub relies_on: Vec<Id>,
    /// The files that have procedures in one component with one of its own.
    pub partners: Vec<usize>,
}

/// What other files are translated against. If it changes, any of them may.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Declarations {
    /// For each module; `None` if it takes the clauses to tell, or if the file is embedded.
    pub outlines: Option<Vec<String>>,
    imports: u64,
}

impl Declarations {
    pub fn of<'u>(file: &SourceFile, units: impl Iterator<Item = &'u Unit>) -> Option<Self> {
        let sources: Vec<_> = units.map(Unit::source).collect::<Option<_>>()?;
        let mut imports = Digest::default();
        for dependency in sources.iter().flat_map(|source| source.dependencies()) {
            imports.text(&dependency.module);
        }
        let outlines =
            sources.iter().map(|it| (!file.is_embedded()).then(|| it.outline_text())?).collect();
        Some(Self { outlines, imports: imports.finish().short() })
    }
}

/// A predicate that is linked, with its modes and its lambdas.
#[derive(Serialize, Deserialize)]
pub(super) struct Pred {
    pub id: Id,
    pub needs: Vec<Id>,
    pub role: Cloning,
    /// Of all that another file's results can depend on; `None` if no other file can name it.
    pub face: Option<u64>,
}

/// What cloning needs of a predicate.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Cloning {
    Nothing,
    Instances,
    Code,
}

/// A procedure, a lambda or a clone.
#[derive(Serialize, Deserialize)]
pub(super) struct Member {
    pub id: Id,
    pub is_exported: bool,
    pub is_inert: bool,
    /// For a lambda, whether it was analysed as one that calls can name.
    pub is_called: Option<bool>,
    pub callees: Vec<Id>,
    /// Empty unless its predicate has a face.
    pub summary: ByteBuf,
    pub needs: Vec<ConditionSet>,
    /// Those of the plain version, and those of the others.
    pub calls: [Vec<Call>; 2],
    /// See [`listed`].
    pub listed: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Call {
    pub point: Point,
    pub callee: Id,
    pub grants: Vec<Grant>,
}

/// Stands for all that the sites in a procedure's entry take from its versions.
pub(super) fn listed(versions: &ProcVersions) -> u64 {
    let calls = versions.extremes().zip(0u64..).flat_map(|(version, number)| {
        version.calls.keys().map(move |call| number << 32 | u64::from(call.0))
    });
    calls.fold(0, |sum, call| sum.wrapping_add(xxhash_rust::xxh3::xxh3_64(&call.to_le_bytes())))
}

impl Links {
    /// For each file, its links and where its members are among the procedures of the analysis.
    /// Both are empty unless the file `is_wanted`.
    pub fn of(
        analysis: &Analysis<'_>,
        places: &Places,
        is_wanted: impl Fn(usize) -> bool + Sync,
    ) -> Vec<(Self, Vec<ProcId>)> {
        let (program, procs) = (analysis.program, &analysis.procs);
        let names = procs.par_ids().map(|index| Names {
            id: Id::of_proc(procs[index].name),
            pred: Id::of_pred(owner(&procs[index])),
            file: places.get(&procs[index].name.pred().module).copied(),
        });
        let names: TiVec<ProcId, _> = Vec::from_par_iter(names).into();
        let mut files = vec![(Vec::new(), Vec::new()); program.files.len()];
        for index in analysis.order() {
            names[index].file.inspect(|&file| files[file].0.push(index));
        }
        for (module, unit) in &program.units {
            places.get(module).inspect(|&&file| files[file].1.push(unit));
        }
        let writer = || Writer {
            analysis,
            names: &names,
            keys: Keys::of_names(&program.linked.env.types),
            codec: Codec::default(),
        };
        let files = files.into_par_iter().enumerate().with_min_len(32);
        let links =
            files.map_init(writer, |writer, (file, (indices, units))| match is_wanted(file) {
                true => (writer.links(file, &indices, &units), indices),
                false => Default::default(),
            });
        links.collect()
    }

    /// Takes the versions of each member.
    pub fn note_versions<'v>(&mut self, versions: impl Iterator<Item = &'v ProcVersions>) {
        self.procs.iter_mut().zip(versions).for_each(|(member, own)| member.listed = listed(own));
    }
}

/// The predicate that a procedure is translated with.
fn owner(proc: &Proc) -> PredName {
    if let Origin::Lambda(owner) = proc.origin { owner.pred() } else { proc.name.pred() }
}

struct Names {
    id: Id,
    pred: Id,
    file: Option<usize>,
}

struct Writer<'a> {
    analysis: &'a Analysis<'a>,
    /// For each procedure of the analysis.
    names: &'a TiSlice<ProcId, Names>,
    keys: Keys<'a>,
    codec: Codec,
}

impl Writer<'_> {
    fn links(&mut self, file: usize, indices: &[ProcId], units: &[&Unit]) -> Links {
        let Analysis { program, procs, graph, .. } = self.analysis;
        let hooks = program.linked.hooks.iter();
        let hooks = hooks.filter(|hook| units.iter().any(|unit| unit.name() == hook.0));
        let mut links = Links {
            declarations: Declarations::of(&program.files[file], units.iter().copied()),
            procs: indices.iter().map(|&index| self.member(index)).collect(),
            hooks: hooks.map(|hook| Id::of_pred(hook.1)).collect(),
            ..Links::default()
        };
        links.preds = self.preds(indices, &mut links.procs);

        let mut relies_on: Vec<_> = links.preds.iter().flat_map(|it| it.needs.clone()).collect();
        let mut components = FxHashSet::default();
        for &index in indices {
            let proc = &procs[index];
            let original =
                if let Origin::Clone(original) = proc.origin { Some(original) } else { None };
            let named =
                proc.code().into_iter().flat_map(|code| code.goal.callees()).chain(original);
            relies_on.extend(named.filter_map(|it| procs.id_of(&it)).map(|it| self.names[it].pred));
            components.insert(graph.component_of(index));
        }
        let own: FxHashSet<_> = indices.iter().map(|&index| self.names[index].pred).collect();
        links.relies_on = sorted(relies_on.into_iter().filter(|pred| !own.contains(pred)));
        let members = components.into_iter().flat_map(|component| &graph.components[component]);
        links.partners =
            sorted(members.filter_map(|&it| self.names[it].file).filter(|&it| it != file));
        links
    }

    fn member(&self, index: ProcId) -> Member {
        let Analysis { procs, graph, outcomes, .. } = self.analysis;
        let (proc, id) = (&procs[index], |index: ProcId| self.names[index].id);
        let granting = |is_plain| {
            let calls = self.analysis.calls(index, is_plain);
            calls.map(|(point, to, grants)| Call { point, callee: id(to), grants: grants.to_vec() })
        };
        Member {
            id: id(index),
            is_exported: proc.exported,
            is_inert: graph.inert[index].is_some(),
            is_called: matches!(proc.origin, Origin::Lambda(_)).then(|| graph.is_called[index]),
            callees: sorted(calls(proc).filter_map(|name| procs.id_of(&name)).map(id)),
            summary: ByteBuf::new(),
            needs: outcomes[index].summary.needs.clone(),
            calls: [true, false].map(|is_plain| granting(is_plain).collect()),
            listed: 0,
        }
    }

    /// Also gives the `members` of a predicate with a face their summaries.
    fn preds(&mut self, indices: &[ProcId], members: &mut [Member]) -> Vec<Pred> {
        let Analysis { program, outcomes, specialisable, .. } = self.analysis;
        let mut groups = IndexMap::<PredName, Vec<(usize, &Proc)>, FxBuildHasher>::default();
        for (place, &index) in indices.iter().enumerate() {
            // Clones come after the procedures that were linked.
            if let Some(linked) = program.linked.proc(index) {
                groups.entry(owner(&linked.proc)).or_default().push((place, &linked.proc));
            }
        }
        let pred = |(name, procs): (&PredName, &Vec<(usize, &Proc)>)| {
            let needs = program.linked.needs.get(name).into_iter().flatten();
            let mut modes = procs.iter().map(|it| it.1).filter(|proc| proc.name.pred() == *name);
            let role = match modes.find(|proc| specialisable.contains_key(&proc.name)) {
                None => Cloning::Nothing,
                Some(Proc { body: Body::Method, .. }) => Cloning::Instances,
                Some(_) => Cloning::Code,
            };
            let needs = needs.copied().map(Id::of_pred).collect();
            Pred { id: Id::of_pred(*name), needs, role, face: None }
        };
        let mut preds: Vec<_> = groups.iter().map(pred).collect();
        let cloned = preds.iter().filter(|pred| pred.role != Cloning::Nothing);
        let named_in_clones: FxHashSet<_> = cloned.flat_map(|it| &it.needs).copied().collect();

        for (pred, procs) in preds.iter_mut().zip(groups.values()) {
            if !procs.iter().any(|it| it.1.exported) && !named_in_clones.contains(&pred.id) {
                continue;
            }
            let mut face = Digest::default();
            for &(place, proc) in procs {
                if pred.role == Cloning::Nothing && matches!(proc.origin, Origin::Lambda(_)) {
                    continue;
                }
                let summary = &outcomes[indices[place]].summary;
                members[place].summary =
                    self.codec.encode_summary(summary).unwrap_or_default().into();
                face.number(members[place].id.0).bytes(&members[place].summary);
                self.keys.signature(&mut face, &proc.signature);
                if pred.role != Cloning::Nothing {
                    face.text(&format!("{:?}", specialisable.get(&proc.name)));
                    face.part(self.keys.template(proc).unwrap_or_default());
                }
            }
            pred.face = Some(face.finish().short());
        }
        preds
    }
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}
