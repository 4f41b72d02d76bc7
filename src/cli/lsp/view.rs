//! The diagnostics and inlay hints of one file.

use ctgc::explain::{Label, RankedMiss, RootCause};
use ctgc::report::{Procedure, RemarkKind};
use ctgc::{FileProgram, Program, Workspace, hlds};
use ctgc_lsp::{Diagnostic, Hint, Place, Severity, View};

/// The misses of only this many causes are shown in one file.
const MAX_CAUSES: usize = 25;

/// `None` if the analysis is cancelled.
pub fn of(
    workspace: &Workspace,
    FileProgram { program, file, lacks_summaries, .. }: &FileProgram,
) -> Option<View> {
    let text =
        Text { program, file, lines: program.source(file).unwrap_or_default().lines().collect() };
    let mut view = View::default();
    let mut faults = program.diagnostics().to_vec();
    if !lacks_summaries {
        let analysis = workspace.analyze(program);
        (!program.progress().is_cancelled()).then_some(())?;
        let mut report = analysis.report();
        report.procedures.retain(|it| it.file == *file);
        report.procedures.iter().for_each(|procedure| text.add_sites(procedure, &mut view));
        let causes = analysis.rank_without_advice(&report);
        view.diagnostics
            .extend(causes.iter().take(MAX_CAUSES).flat_map(|cause| text.misses(cause)));
        faults.extend(program.internal_errors());
    }
    view.diagnostics.extend(faults.iter().filter(|it| *it.file == **file).map(|it| text.fault(it)));
    // The modes of a predicate have the same text.
    view.diagnostics.sort_by(|a, b| {
        (a.place.line, a.place.column, &a.message).cmp(&(b.place.line, b.place.column, &b.message))
    });
    view.diagnostics.dedup_by(|a, b| (&a.place, &a.message) == (&b.place, &b.message));
    view.hints.sort_by(|a, b| {
        (a.place.line, a.place.column, &a.label).cmp(&(b.place.line, b.place.column, &b.label))
    });
    view.hints.dedup_by(|a, b| (&a.place, &a.label) == (&b.place, &b.label));
    Some(view)
}

/// The view of a file whose project cannot be loaded.
pub fn of_failure(message: &str) -> View {
    let place = Place { file: None, line: 1, column: 1, length: 0, text: String::new() };
    let failure = Diagnostic {
        place,
        severity: Severity::Error,
        message: message.to_owned(),
        related: Vec::new(),
    };
    View { diagnostics: vec![failure], ..View::default() }
}

struct Text<'a> {
    program: &'a Program,
    file: &'a str,
    lines: Vec<&'a str>,
}

impl Text<'_> {
    /// The name, qualified or not, that starts at a position; or else the one character there.
    fn word(&self, line: u32, column: u32) -> Place {
        let text = self.lines.get((line as usize).wrapping_sub(1)).copied().unwrap_or_default();
        let rest = text.chars().skip(column.saturating_sub(1) as usize);
        let name: String =
            rest.take_while(|&it| it.is_alphanumeric() || "_.".contains(it)).collect();
        let length = name.trim_end_matches('.').chars().count().max(1) as u32;
        Place { file: None, line, column, length, text: text.to_owned() }
    }

    /// `None` for a label in a file that the editor cannot open.
    fn place(&self, Label { file, line, column, length, .. }: &Label) -> Option<Place> {
        if file == self.file {
            return Some(Place { length: *length, ..self.word(*line, *column) });
        }
        let text =
            self.program.source(file)?.lines().nth(line.checked_sub(1)? as usize)?.to_owned();
        Some(Place {
            file: Some(std::fs::canonicalize(file).ok()?),
            line: *line,
            column: *column,
            length: *length,
            text,
        })
    }

    fn fault(
        &self,
        hlds::Diagnostic { span, severity, message, notes, .. }: &hlds::Diagnostic,
    ) -> Diagnostic {
        let severity = match severity {
            hlds::Severity::Error => Severity::Error,
            hlds::Severity::Warning => Severity::Warning,
            _ => Severity::Note,
        };
        let message = [std::slice::from_ref(message), notes].concat().join("\n");
        Diagnostic {
            place: self.word(span.line, span.column),
            severity,
            message,
            related: Vec::new(),
        }
    }

    fn misses(&self, cause: &RootCause) -> impl Iterator<Item = Diagnostic> {
        let severities =
            [Severity::Miss].into_iter().chain(std::iter::repeat(Severity::FurtherMiss));
        cause.misses.iter().zip(severities).map(
            |(RankedMiss { line, column, text, finding, .. }, severity)| {
                let steps = finding.iter().flat_map(|it| &it.steps);
                let related =
                    steps.filter_map(|step| Some((self.place(step)?, step.text.clone()))).collect();
                Diagnostic {
                    place: self.word(*line, *column),
                    severity,
                    message: text.clone(),
                    related,
                }
            },
        )
    }

    fn add_sites(&self, procedure: &Procedure, View { hints, sites, .. }: &mut View) {
        let remarks = procedure.remarks();
        let positions =
            remarks.iter().map(|it| (it.line, it.column)).filter(|&(_, column)| column > 0);
        let fresh = procedure.fresh.iter().map(|it| (it.line, it.column));
        sites.extend(positions.chain(fresh).map(|(line, column)| self.word(line, column)));

        let conditions = procedure.conditions.join(", and ");
        for remark in &remarks {
            let is_here = |line, column| (line, column) == (remark.line, remark.column);
            let (verb, mut variables) = match remark.kind {
                RemarkKind::Direct => {
                    let site = procedure.direct.iter().find(|it| is_here(it.line, it.column));
                    ("reuses", Vec::from_iter(site.map(|it| &*it.variable)))
                }
                RemarkKind::Indirect => {
                    let site = procedure.indirect.iter().find(|it| is_here(it.line, it.column));
                    (
                        "overwrites",
                        site.iter().flat_map(|it| &it.variables).map(String::as_str).collect(),
                    )
                }
                _ => continue,
            };
            // A term without a name is described by a phrase, which is too long for a hint.
            variables.retain(|name| !name.contains(' '));
            let label = if variables.is_empty() {
                "in place".to_owned()
            } else {
                format!("{verb} {}", variables.join(", "))
            };
            let tooltip = match remark.conditional && !conditions.is_empty() {
                true => format!("This {}, if {conditions}.", remark.text),
                false => format!("This {}.", remark.text),
            };
            hints.push(Hint {
                place: Place { length: 0, ..self.word(remark.line, remark.column) },
                label,
                tooltip,
            });
        }
        if !procedure.modes.is_empty() {
            hints.push(Hint {
                place: Place { length: u32::MAX, ..self.word(procedure.line, 1) },
                label: format!("as {}({})", procedure.name, procedure.modes.join(", ")),
                tooltip: format!("A version has these modes, for when {conditions}."),
            });
        }
    }
}
