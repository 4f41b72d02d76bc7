//! Analyses each program of a project, and joins what is found.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use ctgc::explain::{Finding, Line, LineProfile, RootCause};
use ctgc::hlds::Diagnostic;
use ctgc::{Inputs, Program, Report, Reported};

use crate::cli::failure::Failure;
use crate::cli::loading::{self, Paths};
use crate::cli::messages::Messages;
use crate::cli::profile::{Profile, Run};
use crate::cli::progress;
use crate::cli::settings::Settings;

/// What is asked for beside the report.
pub struct Wanted<'a> {
    pub entries: &'a [String],
    pub required: &'a [String],
    pub profile: Option<&'a Profile<'a>>,
    pub ranking: bool,
    /// The findings, the estimates and the ranking, for the page.
    pub explanations: bool,
}

/// All that `analyze` shows. What was not [wanted](Wanted) is empty.
pub struct Results {
    /// Never freed, like the programs.
    pub report: ManuallyDrop<Report>,
    /// The findings of `--require-reuse`.
    pub unmet: Vec<Diagnostic>,
    pub causes: Vec<RootCause>,
    pub findings: Vec<Finding>,
    /// An estimate of the words that each line allocates.
    pub estimates: Vec<(Line, f64)>,
    pub run: Option<Run>,
}

/// The programs, as far as they had to be loaded. The report cache gives a report without the code.
pub enum Loaded {
    /// The procedures of each report are moved into the second list, which [`Self::analyse`] empties.
    Reports(Vec<ManuallyDrop<Reported>>, Cell<Vec<Report>>),
    Code(Vec<ManuallyDrop<Program>>),
}

impl Loaded {
    pub fn new(
        programs: &[Inputs],
        wanted: &Wanted<'_>,
        paths: &Paths,
        settings: &Settings,
    ) -> Result<Self, Failure> {
        let needs_code = paths.separate
            || wanted.ranking
            || wanted.explanations
            || !(wanted.entries.is_empty() && wanted.required.is_empty());
        if !needs_code {
            let reports = programs.iter().map(|inputs| loading::report(inputs, settings));
            if let Some(mut all) = reports.collect::<Result<Option<Vec<_>>, _>>()? {
                let reports = all.iter_mut().map(|it| {
                    let procedures = std::mem::take(&mut it.report.procedures);
                    let mut report = it.report.clone();
                    report.procedures = procedures;
                    report
                });
                let reports = Cell::new(reports.collect());
                return Ok(Self::Reports(all, reports));
            }
        }
        programs.iter().map(|inputs| paths.read(inputs)).collect::<Result<_, _>>().map(Self::Code)
    }

    pub fn programs(&self) -> Vec<&Program> {
        match self {
            Self::Reports(..) => Vec::new(),
            Self::Code(programs) => programs.iter().map(|it| &**it).collect(),
        }
    }

    pub fn messages(&self) -> Messages<'_> {
        match self {
            Self::Reports(all, _) => Messages::of(all.iter().map(|it| &**it as _)),
            Self::Code(all) => Messages::of(all.iter().map(|it| &**it as _)),
        }
    }

    pub fn source(&self, file: &str) -> Option<&str> {
        self.programs().into_iter().find_map(|program| program.source(file))
    }

    /// The diagnostic with its source line. The longest text is that of a program which has the line.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let texts: Vec<_> = match self {
            Self::Reports(all, _) => all.iter().map(|it| it.render(diagnostic)).collect(),
            Self::Code(all) => all.iter().map(|it| it.render(diagnostic)).collect(),
        };
        texts.into_iter().max_by_key(String::len).unwrap_or_default()
    }

    pub fn analyse(&self, wanted: &Wanted<'_>, settings: &Settings) -> Result<Results, Failure> {
        let programs = self.programs();
        let entries = loading::find(&programs, wanted.entries)?;
        let required = loading::find(&programs, wanted.required)?;
        let run = wanted
            .profile
            .filter(|_| !programs.is_empty())
            .map(|it| it.of(&programs))
            .transpose()?;
        let mut reports =
            if let Self::Reports(_, cached) = self { cached.take() } else { Vec::new() };
        let mut unmet = Vec::new();
        let mut causes = Vec::new();
        let mut findings = Vec::new();
        let mut estimates = Vec::new();
        for ((program, entries), required) in programs.into_iter().zip(entries).zip(required) {
            let analysis = loading::analysis(program, settings);
            let report = analysis.report_from(&entries);
            unmet.extend(analysis.check_in_place(&required));
            if wanted.ranking || wanted.explanations {
                let words =
                    |file: &str, line| Some(run.as_ref()?.line(file, line)?.words_allocated);
                let profile = run.as_ref().map(|_| &words as LineProfile<'_>);
                let mut own = progress::during("Ranking", None, || analysis.rank(&report, profile));
                let earlier: usize = reports.iter().map(|it| it.procedures.len()).sum();
                own.iter_mut().flat_map(|it| &mut it.misses).for_each(|it| it.procedure += earlier);
                causes.append(&mut own);
            }
            if wanted.explanations {
                findings.extend(
                    progress::during("Explaining", None, || analysis.explain_all()).findings,
                );
                estimates.extend(analysis.estimate_allocation());
            }
            loading::tell_internal_errors(program);
            reports.push(report);
        }
        causes.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let report =
            ManuallyDrop::new(reports.into_iter().reduce(join).expect("there is a program"));
        Ok(Results { report, unmet, causes, findings, estimates, run })
    }
}

fn join(mut all: Report, mut next: Report) -> Report {
    all.procedures.append(&mut next.procedures);
    all.opaque_imports.append(&mut next.opaque_imports);
    all.opaque_imports.sort();
    all.opaque_imports.dedup();
    all.work.procedures_analysed += next.work.procedures_analysed;
    all
}
