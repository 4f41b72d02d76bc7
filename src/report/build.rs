//! Turns the analysis's findings into the report.

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{Body, Code, GoalKind, Origin, Point, Proc, ProcName};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::names::Names;
use super::{
    DirectSite, IndirectSite, MissedSite, OpaqueImport, Procedure, Report, Status, Work,
    conditions, reasons,
};
use crate::Analysis;
use crate::analysis::{Choices, Findings, Outcome};

const FORMAT_VERSION: u32 = 1;

pub(crate) fn build(analysis: &Analysis<'_>) -> Report {
    let linked = &analysis.program.linked;
    let named: FxHashSet<_> = analysis.program.named().collect();
    let mut owners: IndexMap<ProcName, Vec<(&Proc, &Outcome)>> = IndexMap::new();
    let mut lambdas = Vec::new();
    let mut opaque_imports = Vec::new();
    for (found, outcome) in linked.procs.values().zip(&analysis.outcomes) {
        let proc = &found.proc;
        match (&proc.body, proc.origin) {
            (_, Origin::Lambda(owner)) if named.contains(&owner.pred().module) => {
                lambdas.push((owner, (proc, outcome)));
            }
            (_, Origin::Generated) if proc.code().is_some() => {}
            _ if named.contains(&proc.name.pred().module) => {
                owners.insert(proc.name, vec![(proc, outcome)]);
            }
            (Body::Opaque(reason), _) if found.summary.is_none() => {
                let name = proc.name.pred().to_string();
                opaque_imports.push(OpaqueImport { name, reason: reason.clone() });
            }
            _ => {}
        }
    }
    for (owner, lambda) in lambdas {
        owners.entry(owner).and_modify(|parts| parts.push(lambda));
    }
    opaque_imports.sort();
    opaque_imports.dedup();

    let owners: Vec<_> = owners.into_values().collect();
    let chunk = owners.len().div_ceil(rayon::current_num_threads()).max(1);
    let procedures = owners.par_chunks(chunk).flat_map_iter(|owners| {
        let mut selectors = Selectors::new(&linked.env.types, analysis.options.unfold);
        let entries = owners.iter().map(|parts| procedure(analysis, parts, &mut selectors));
        entries.collect::<Vec<_>>()
    });
    let analysed = analysis.outcomes.iter().filter(|outcome| outcome.findings.is_some());
    Report {
        format: FORMAT_VERSION,
        library: analysis.program.library.clone(),
        options: analysis.options,
        procedures: procedures.collect(),
        opaque_imports,
        work: Work { procedures_analysed: analysed.count() },
    }
}

/// `parts` holds a procedure and then its lambdas.
fn procedure(
    analysis: &Analysis<'_>,
    parts: &[(&Proc, &Outcome)],
    selectors: &mut Selectors<'_>,
) -> Procedure {
    let linked = &analysis.program.linked;
    let (proc, pred) = (parts[0].0, parts[0].0.name.pred());
    let reason = parts.iter().find_map(|(part, _)| match &part.body {
        Body::Opaque(reason) => Some(reason.clone()),
        _ => None,
    });
    let mut entry = Procedure {
        module: pred.module.to_string(),
        name: pred.name.to_string(),
        arity: pred.arity,
        kind: pred.kind,
        mode: proc.name.mode(),
        file: linked.outlines[&pred.module].file.to_string(),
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
        conditions: Vec::new(),
        widened: false,
    };
    for (part, outcome) in parts {
        let (Some(code), Some(findings)) = (part.code(), &outcome.findings) else { continue };
        entry.widened |= findings.widened;
        let has_sites = |c: &Choices| c.direct.len() + c.indirect.len() + c.missed.len() > 0;
        if has_sites(&findings.plain) || findings.reuse.is_some() {
            let names = Names::new(part, code, &linked.env);
            add_sites(&mut entry, code, findings, &names);
            let asked = outcome.summary.conditions.iter();
            entry
                .conditions
                .extend(asked.map(|c| conditions::in_words(c, code, &names, selectors)));
        }
    }
    entry.direct.sort_by_key(|site| (site.line, site.column));
    entry.indirect.sort_by_key(|site| (site.line, site.column));
    entry.missed.sort_by_key(|site| (site.line, site.column));
    entry.missed.dedup();
    entry
}

/// Lists each site once. It is conditional unless the plain version has it too.
fn add_sites(entry: &mut Procedure, code: &Code, findings: &Findings, names: &Names<'_>) {
    let mut listed: FxHashSet<Point> = FxHashSet::default();
    let versions = [(Some(&findings.plain), false), (findings.reuse.as_ref(), true)];
    for (choices, conditional) in versions.into_iter().filter_map(|(c, is)| Some((c?, is))) {
        for site in choices.direct.iter().filter(|site| listed.insert(site.construction)) {
            let goal = names.goal(site.construction);
            let mut cells: Vec<_> =
                site.sources.iter().map(|source| names.of(source.cell)).collect();
            let mut seen = FxHashSet::default();
            cells.retain(|name| seen.insert(name.clone()));
            entry.direct.push(DirectSite {
                line: goal.span.line,
                column: goal.span.column,
                functor: functor_of(&goal.kind).unwrap_or_default(),
                variable: cells.remove(0),
                alternatives: cells,
                conditional,
            });
        }
        for site in choices.indirect.iter().filter(|site| listed.insert(site.call)) {
            let span = names.goal(site.call).span;
            entry.indirect.push(IndirectSite {
                line: span.line,
                column: span.column,
                callee: site.callee.pred().to_string(),
                variables: site.args.iter().map(|&arg| names.of(arg)).collect(),
                conditional,
            });
        }
    }
    let most_hopeful = findings.reuse.as_ref().unwrap_or(&findings.plain);
    for miss in most_hopeful.missed.iter().filter(|miss| listed.insert(miss.site)) {
        let goal = names.goal(miss.site);
        entry.missed.push(MissedSite {
            line: goal.span.line,
            column: goal.span.column,
            functor: functor_of(&goal.kind),
            callee: goal.callees().next().map(|callee| callee.pred().to_string()),
            variable: names.of(miss.var),
            reason: reasons::in_words(miss.var, miss.reason, code, names),
        });
    }
}

fn functor_of(kind: &GoalKind) -> Option<String> {
    match kind {
        GoalKind::Construct { functor, .. } => Some(functor.to_string()),
        _ => None,
    }
}
