//! The JSON that the page is built from: the report's sites, each with its explanation and the
//! words that it allocated in a run.

use std::collections::{BTreeMap, BTreeSet};

use ctgc::explain::{Explanation, Finding, Label, Verdict};
use ctgc::hlds::PredKind;
use ctgc::report::{Procedure, Remark, RemarkKind, Status};
use ctgc::{Options, Program, Report};
use indexmap::IndexSet;
use serde::Serialize;

use super::profile::{Counts, Profile, Totals, Words};
use crate::cli::failure::Failure;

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
    words: BTreeMap<u32, Words>,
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
    pub fn new(
        program: &'a Program,
        report: &'a Report,
        explanation: &'a Explanation,
        profile: Option<&Profile<'_>>,
    ) -> Result<Self, Failure> {
        let mut findings: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for finding @ Finding { site, .. } in &explanation.findings {
            findings.entry((&*site.file, site.line, site.column)).or_default().push(finding);
        }
        let copies = explanation.findings.iter().flat_map(|it| &it.copies).map(|it| &*it.file);
        let counted: BTreeSet<_> =
            report.procedures.iter().map(|it| &*it.file).chain(copies).collect();
        let counts = profile.map(|profile| profile.counts(&counted)).transpose()?;

        let mut files = IndexSet::new();
        let mut procs = Vec::new();
        let mut sites = Vec::new();
        for (number, procedure) in report.procedures.iter().enumerate() {
            procs.push(Proc::new(procedure, files.insert_full(&*procedure.file).0));
            for remark in procedure.remarks() {
                let here = findings.get(&(&*procedure.file, remark.line, remark.column));
                let finding = here.and_then(|here| matching_finding(here, procedure, &remark));
                let words = counts.as_ref().and_then(|it| words(it, procedure, &remark, finding));
                let detail = finding.map(|finding| Detail::new(finding, &mut files));
                sites.push(Site { proc: number, remark, detail, words });
            }
        }
        let file = |name| {
            let words = counts.as_ref().and_then(|counts| counts.get(name)).cloned();
            File { name, text: program.source(name), words: words.unwrap_or_default() }
        };
        Ok(Self {
            library: report.library.to_string(),
            options: report.options,
            run: profile.map(|profile| profile.totals),
            files: files.into_iter().map(file).collect(),
            procs,
            sites,
        })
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

/// The counts of words for a miss: for a construction, the counts of its own line; for a call,
/// those of the lines below it that allocate because it must copy.
fn words(
    counts: &Counts<'_>,
    procedure: &Procedure,
    remark: &Remark,
    finding: Option<&Finding>,
) -> Option<Words> {
    let lines = match finding.filter(|finding| finding.callee.is_some()) {
        _ if !matches!(remark.kind, RemarkKind::Missed | RemarkKind::Partial) => return None,
        Some(call) => call.copies.iter().map(|it| (&*it.file, it.line)).collect(),
        None => vec![(&*procedure.file, remark.line)],
    };
    let found = lines.into_iter().filter_map(|(file, line)| counts.get(file)?.get(&line));
    Some(found.fold(Words::default(), |sum, it| Words {
        words_allocated: sum.words_allocated.saturating_add(it.words_allocated),
        words_reused: sum.words_reused.saturating_add(it.words_reused),
        words_lost: sum.words_lost.saturating_add(it.words_lost),
    }))
}
