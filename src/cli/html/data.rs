//! The JSON that the page is built from: the report's sites, each with its explanation and the
//! words that it allocated in a run.

use std::collections::BTreeMap;

use ctgc::Options;
use ctgc::explain::{Finding, Label, Verdict};
use ctgc::hlds::PredKind;
use ctgc::report::{Counts, Procedure, Remark, RemarkKind, Status};
use indexmap::IndexSet;
use serde::Serialize;

use crate::cli::analyze::Results;
use crate::cli::profile::{Run, Totals, Words};

/// All the data of the page. Files and procedures are referred to by their indices in these lists.
#[derive(Serialize)]
pub struct Page<'a> {
    library: String,
    options: Options,
    run: Option<Totals>,
    files: Vec<File<'a>>,
    procs: Vec<Proc<'a>>,
    sites: Vec<Site<'a>>,
}

#[derive(Serialize)]
struct File<'a> {
    name: &'a str,
    text: Option<&'a str>,
    words: Option<&'a BTreeMap<u32, Words>>,
    /// An estimate of the words of each line that allocates.
    estimates: BTreeMap<u32, f64>,
}

#[derive(Serialize)]
struct Proc<'a> {
    module: &'a str,
    name: &'a str,
    arity: u32,
    kind: PredKind,
    mode: u32,
    file: usize,
    line: u32,
    status: Status,
    reason: Option<&'a str>,
    conditions: &'a [String],
    modes: &'a [String],
    widened: bool,
    counts: Counts,
    /// The line, column and functor of each construction that no cell fits.
    fresh: Vec<(u32, u32, &'a str)>,
}

#[derive(Serialize)]
struct Site<'a> {
    proc: usize,
    #[serde(flatten)]
    remark: Remark,
    #[serde(flatten)]
    detail: Option<Detail<'a>>,
    /// For a miss, what the constructions that it concerns allocated in the run.
    #[serde(skip_serializing_if = "Option::is_none")]
    words: Option<Words>,
    /// For a miss, the rank of its root cause, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<usize>,
}

/// The explanation of a site.
#[derive(Serialize)]
struct Detail<'a> {
    length: u32,
    /// The file, line, column, length and text of each step.
    steps: Vec<(usize, u32, u32, u32, &'a str)>,
    /// The file and line that declare the callee.
    callee: Option<(usize, u32)>,
    conditions: &'a [String],
    notes: &'a [String],
    help: &'a [String],
}

impl<'a> Page<'a> {
    pub fn new(results: &'a Results, source: &dyn Fn(&str) -> Option<&'a str>) -> Self {
        let Results { report, run, .. } = results;
        let mut findings: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for finding @ Finding { site, .. } in &results.findings {
            findings.entry((&*site.file, site.line, site.column)).or_default().push(finding);
        }
        let mut ranked = BTreeMap::new();
        for (cause, rank) in results.causes.iter().zip(1..) {
            ranked.extend(
                cause.misses.iter().map(|it| ((it.procedure, it.line, it.column), (rank, it))),
            );
        }

        let mut files = IndexSet::new();
        let mut procs = Vec::new();
        let mut sites = Vec::new();
        for (number, procedure) in report.procedures.iter().enumerate() {
            procs.push(Proc::new(procedure, files.insert_full(&*procedure.file).0));
            for mut remark in procedure.remarks() {
                let here = findings.get(&(&*procedure.file, remark.line, remark.column));
                let finding = here.and_then(|here| matching_finding(here, procedure, &remark));
                let miss =
                    ranked.get(&(number, remark.line, remark.column)).filter(|_| remark.is_miss());
                let words = run.as_ref().zip(miss).map(|(run, (_, miss))| {
                    let words_allocated = miss.weight as u64;
                    let words_lost =
                        lost_in_hindsight(run, procedure, &remark, finding).min(words_allocated);
                    Words { words_allocated, words_reused: 0, words_lost }
                });
                // The ranking has found what keeps a cell that has escaped.
                miss.filter(|(_, it)| it.text.split(' ').next() == remark.text.split(' ').next())
                    .inspect(|(_, miss)| remark.text.clone_from(&miss.text));
                let detail = finding.map(|finding| Detail::new(finding, &mut files));
                sites.push(Site {
                    proc: number,
                    remark,
                    detail,
                    words,
                    cause: miss.map(|&(rank, _)| rank),
                });
            }
        }
        let mut estimates: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        for (place, words) in &results.estimates {
            estimates.entry(&*place.file).or_default().insert(place.line, *words);
        }
        let file = |name| File {
            name,
            text: source(name),
            words: run.as_ref().and_then(|run| run.lines.get(name)),
            estimates: estimates.remove(name).unwrap_or_default(),
        };
        Self {
            library: report.library.to_string(),
            options: report.options,
            run: run.as_ref().map(|run| run.totals),
            files: files.into_iter().map(file).collect(),
            procs,
            sites,
        }
    }
}

impl<'a> Proc<'a> {
    fn new(it: &'a Procedure, file: usize) -> Self {
        Self {
            module: &it.module,
            name: &it.name,
            arity: it.arity,
            kind: it.kind,
            mode: it.mode,
            file,
            line: it.line,
            status: it.status,
            reason: it.reason.as_deref(),
            conditions: &it.conditions,
            modes: &it.modes,
            widened: it.widened,
            counts: Counts::of([it]),
            fresh: it.fresh.iter().map(|site| (site.line, site.column, &*site.functor)).collect(),
        }
    }
}

impl<'a> Detail<'a> {
    fn new(finding: &'a Finding, files: &mut IndexSet<&'a str>) -> Self {
        let mut number = |file: &'a str| files.insert_full(file).0;
        let step = |it: &'a Label| (number(&it.file), it.line, it.column, it.length, &*it.text);
        Self {
            length: finding.site.length,
            steps: finding.steps.iter().map(step).collect(),
            callee: finding.callee.as_ref().map(|it| (number(&it.file), it.line)),
            conditions: &finding.conditions,
            notes: &finding.notes,
            help: &finding.help,
        }
    }
}

/// The finding, among those `here`, that best matches a remark. Several goals may start at one
/// column, and each goal has a finding for each mode.
fn matching_finding<'f>(
    here: &[&'f Finding],
    procedure: &Procedure,
    remark: &Remark,
) -> Option<&'f Finding> {
    let is_alike = |finding: &&Finding| match remark.kind {
        RemarkKind::Missed | RemarkKind::Partial => {
            matches!(finding.verdict, Verdict::Missed | Verdict::Partial)
        }
        RemarkKind::Allocated => finding.verdict == Verdict::Fresh,
        _ => matches!(finding.verdict, Verdict::Always | Verdict::Conditional),
    };
    here.iter().copied().filter(is_alike).max_by_key(|finding| {
        let mode = finding
            .site
            .procedure
            .rsplit_once(" mode ")
            .and_then(|(_, number)| number.parse().ok());
        let text = finding.message.trim_start_matches("this ").chars().zip(remark.text.chars());
        (mode.unwrap_or(0) == procedure.mode, text.take_while(|(a, b)| a == b).count())
    })
}

/// The words for which the run had a dead cell at hand: for a construction, on its own line; for a call,
/// on the lines below it that allocate because it must copy.
fn lost_in_hindsight(
    run: &Run,
    procedure: &Procedure,
    remark: &Remark,
    finding: Option<&Finding>,
) -> u64 {
    let lines = match finding.filter(|finding| finding.callee.is_some()) {
        Some(call) => call.copies.iter().map(|it| (&*it.file, it.line)).collect(),
        None => vec![(&*procedure.file, remark.line)],
    };
    lines.into_iter().filter_map(|(file, line)| run.line(file, line)).sum::<Words>().words_lost
}
