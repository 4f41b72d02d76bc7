//! Turns the analysis's findings into the report.

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{Body, Origin, ProcName};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::sites::Sites;
use super::{OpaqueImport, Procedure, Report, Status, patterns, silence};
use crate::analysis::{CallVariant, Options, ProcId};
use crate::load::link::LinkedProc;
use crate::present::naming::{SourceMap, conditions};
use crate::solve::Analysis;
use crate::summary::Library;
use crate::support::Work;
use crate::support::internal_error::Stage;

const FORMAT_VERSION: u32 = 1;

impl Report {
    pub(crate) fn new(
        (library, options): (Library, Options),
        procedures: Vec<Procedure>,
        mut opaque_imports: Vec<OpaqueImport>,
        work: Work,
    ) -> Self {
        opaque_imports.sort();
        opaque_imports.dedup();
        Self { format: FORMAT_VERSION, library, options, procedures, opaque_imports, work }
    }
}

/// The report's entry for a procedure outside the named modules, if the procedure is opaque and has
/// no summary.
pub(crate) fn opaque_import(LinkedProc { proc, summary }: &LinkedProc) -> Option<OpaqueImport> {
    let (Body::Opaque(reason), None) = (&proc.body, summary) else { return None };
    Some(OpaqueImport { name: proc.name.pred().to_string(), reason: reason.clone() })
}

pub(crate) fn build(
    analysis: &Analysis<'_>,
    variants: &FxHashMap<ProcName, Vec<CallVariant>>,
) -> Report {
    let linked = &analysis.program.linked;
    let procs = &analysis.procs;
    let source_map = &SourceMap::new(analysis.program, procs);
    let named: FxHashSet<_> = analysis.program.named().collect();
    // An entry's members are a procedure, then its lambdas, then those clones of either that are in
    // the same module.
    let mut entries: IndexMap<ProcName, Vec<ProcId>> = IndexMap::new();
    let mut members = Vec::new();
    for (index, proc) in procs.iter_enumerated() {
        match (named.contains(&proc.name.pred().module), proc.origin, &proc.body) {
            (true, Origin::Lambda(owner), _) => members.push((owner, index)),
            (true, Origin::Clone(original), _)
                if original.pred().module == proc.name.pred().module =>
            {
                members.push((source_map.owner(proc), index));
            }
            (true, Origin::Clone(_) | Origin::Generated, Body::Code(_)) => {}
            (true, Origin::Generated, Body::Foreign(_)) => {}
            (true, ..) => _ = entries.insert(proc.name, vec![index]),
            (false, ..) => {}
        }
    }
    for (owner, member) in members {
        entries.entry(owner).and_modify(|members| members.push(member));
    }
    let imported = linked.procs.values().filter(|it| !named.contains(&it.proc.name.pred().module));
    let opaque_imports = imported.filter_map(opaque_import).collect();

    let entries: Vec<_> = entries.into_values().collect();
    let new_selectors = || Selectors::new(&linked.env.types, analysis.options.unfold);
    let procedures =
        entries.par_iter().with_min_len(256).map_init(new_selectors, |selectors, members| {
            let word = || procedure(analysis, source_map, members, variants, selectors);
            analysis.program.contain(Stage::Wording, &procs[members[0]], word).unwrap_or_else(
                |warning| {
                    // The panic may have left the selectors' tables half updated.
                    *selectors = new_selectors();
                    without_sites(analysis, members[0], Some(warning.message))
                },
            )
        });
    let basis = (analysis.program.library.clone(), analysis.options);
    Report::new(basis, procedures.collect(), opaque_imports, analysis.work)
}

/// The entry for a procedure, which is the first of `members`, and for its lambdas and clones.
fn procedure<'a>(
    analysis: &'a Analysis<'a>,
    source_map: &'a SourceMap<'a>,
    members: &[ProcId],
    variants: &FxHashMap<ProcName, Vec<CallVariant>>,
    selectors: &mut Selectors<'_>,
) -> Procedure {
    let Analysis { program, procs, outcomes, versions, .. } = analysis;
    let proc = &procs[members[0]];
    let outcome = &outcomes[members[0]];
    let own_versions = &versions[members[0]];
    let types = &program.linked.env.types;
    let reason = members.iter().find_map(|&member| match &procs[member].body {
        Body::Opaque(reason) => Some(reason.clone()),
        _ => None,
    });
    let mut entry = without_sites(analysis, members[0], reason);
    let mut sites = Sites::default();
    for &member in members {
        entry.widened |= outcomes[member].findings.as_ref().is_some_and(|it| it.widened);
        sites.add(analysis, member, source_map);
    }
    if let Some(full) = own_versions.fullest().map(|full| &own_versions[full])
        && let Some(names) = source_map.names(proc)
    {
        let asked = || full.conditions.iter().map(|number| &outcome.summary.conditions[number]);
        entry.conditions = conditions::in_words(asked(), &names, selectors);
        let reused = asked().map(|condition| condition.cells[0].arg).collect();
        entry.modes = conditions::modes(&outcome.summary, &reused, types, selectors);
    }
    sites.finish(&mut entry);
    if !entry.missed.is_empty() || entry.indirect.iter().any(|site| site.partial.is_some()) {
        silence::mark(&mut entry, source_map.lines(proc));
    }
    let own_variants = variants.get(&proc.name).into_iter().flatten();
    entry.patterns =
        own_variants.map(|variant| patterns::pattern(variant, outcome, types)).collect();
    entry
}

/// An entry with no sites yet. With a `reason`, the procedure is opaque.
fn without_sites(analysis: &Analysis<'_>, index: ProcId, reason: Option<String>) -> Procedure {
    let proc = &analysis.procs[index];
    let pred = proc.name.pred();
    Procedure {
        module: pred.module.to_string(),
        name: pred.name.to_string(),
        arity: pred.arity,
        kind: pred.kind,
        mode: proc.name.mode(),
        file: analysis.program.linked.outlines[&pred.module].file.to_string(),
        line: proc.span.line,
        status: match (&reason, proc.code()) {
            (Some(_), _) => Status::Opaque,
            (None, Some(_)) => Status::Analysed,
            (None, None) => Status::Foreign,
        },
        reason,
        direct: Vec::new(),
        indirect: Vec::new(),
        missed: Vec::new(),
        fresh: Vec::new(),
        freed: Vec::new(),
        conditions: Vec::new(),
        modes: Vec::new(),
        versions: analysis.versions[index].used().count(),
        patterns: Vec::new(),
        widened: false,
    }
}
