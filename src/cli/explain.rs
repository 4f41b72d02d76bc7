//! `ctgc explain`: an explanation as a compiler's diagnostic, with labelled source lines.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use clap::Args;
use ctgc::explain::{Finding, Label, Verdict};
use ctgc::hlds::Missing;
use ctgc::query::Position;
use ctgc::system::read_input;
use ctgc::{Inputs, LoadError, Program};
use indexmap::IndexMap;

use super::args::Format;
use super::failure::Failure;
use super::query::Common;
use super::search::Search;
use super::{config, loading, output};

/// More findings than this are only counted.
const MAX_SHOWN: usize = 50;

#[derive(Args)]
pub struct Explain {
    /// A construction or a call; or a declaration, for all of that procedure
    #[arg(value_name = "FILE:LINE[:COLUMN]")]
    position: Position,
    /// Further files or folders, in which to look for callers; or, if FILE is in another language, the
    /// HLDS that was made from it [default: the paths in ctgc.toml]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub fn explain(args: &Explain) -> Result<ExitCode, Failure> {
    let Common { format, search, settings } = &args.common;
    let position = &in_project(&args.position);
    let file = PathBuf::from(&position.file);
    let is_module = is_module(&position.file);
    let paths = if args.paths.is_empty() { &config::current().paths } else { &args.paths };
    // A line of another language is sought in the HLDS modules that name its file as their source.
    let named = (is_module || paths.is_empty()).then_some(&file);
    let program = loading::load(|| load(search, named, paths))?;
    let explanation = loading::analysis(&program, settings).explain(position)?;
    let foreign = (!is_module).then(|| read_input(&file).ok()).flatten();
    let foreign = foreign.as_deref().map(String::from_utf8_lossy);
    let source =
        |name: &str| program.source(name).or(foreign.as_deref().filter(|_| name == position.file));
    match format {
        Format::Json => output::print_json(&explanation)?,
        Format::Text => {
            let text = |renderer| in_words(&explanation.findings, renderer, &source);
            output::print_coloured(text(Renderer::plain()), text(Renderer::styled()))?;
            if let Some(rest @ 1..) = explanation.findings.len().checked_sub(MAX_SHOWN) {
                output::print(format_args!(
                    "\nand {rest} more; give a narrower place, or --format json\n"
                ))?;
            }
        }
    }
    Ok(loading::status(&program))
}

pub fn is_module(file: &str) -> bool {
    [".m", ".hlds", ".hlds.json"].iter().any(|ending| file.to_lowercase().ends_with(ending))
}

/// The first findings, each as a diagnostic.
pub fn in_words<'a>(
    findings: &'a [Finding],
    renderer: Renderer,
    sources: Sources<'a, '_>,
) -> String {
    let has_several =
        findings.windows(2).any(|pair| pair[0].site.procedure != pair[1].site.procedure);
    let each = findings
        .iter()
        .take(MAX_SHOWN)
        .map(|it| renderer.render(&groups(it, has_several, sources)) + "\n");
    each.collect::<Vec<_>>().join("\n")
}

/// The position as it is seen from here. A file that is not here may be named from the project's root, as
/// a report that was made there names it.
fn in_project(position: &Position) -> Position {
    let mut position = position.clone();
    let from_root = config::current().root.as_ref().map(|root| root.join(&position.file));
    if let Some(path) = from_root.filter(|it| it.is_file() && !Path::new(&position.file).exists()) {
        position.file = path.display().to_string();
    }
    position
}

/// Loads the file with those of the `paths` that are part of the same program. If nothing else has an
/// import of the file, the project in the current folder is tried, as `ctgc analyze .` would.
fn load(search: &Search, file: Option<&PathBuf>, paths: &[PathBuf]) -> Result<Program, LoadError> {
    let inputs = search.inputs(file.into_iter().chain(paths));
    let inputs = match (file, inputs.programs()) {
        (Some(file), several) if several.len() > 1 => search.inputs([file]).project(paths),
        _ => inputs,
    };
    let program = Program::load(&inputs)?;
    let missing = program.diagnostics().iter().filter_map(|it| match it.missing {
        Some(Missing::Module(module)) => Some(module),
        _ => None,
    });
    let is_nearby = !Inputs::folders_with(Path::new(""), &Vec::from_iter(missing)).is_empty();
    if paths.is_empty() && is_nearby {
        Program::load(&inputs.project(&[".".into()]))
    } else {
        Ok(program)
    }
}

/// Gives the text of a source file, by its name.
type Sources<'a, 'f> = &'f dyn Fn(&str) -> Option<&'a str>;

/// One finding as the groups of a diagnostic. If the line `has_several` procedures, as it may with
/// modes and lambdas, the finding says which procedure it is in.
fn groups<'a>(finding: &'a Finding, has_several: bool, sources: Sources<'a, '_>) -> Vec<Group<'a>> {
    let level = match finding.verdict {
        Verdict::Always | Verdict::Conditional => Level::NOTE.with_name("reuse"),
        Verdict::Partial | Verdict::Missed => Level::WARNING.with_name("missed"),
        Verdict::Fresh => Level::WARNING.with_name("allocates"),
        Verdict::Opaque => Level::WARNING.with_name("opaque"),
        _ => Level::INFO,
    };
    let mut first =
        chain(Group::with_title(level.primary_title(&finding.message)), finding, sources);
    let lead = if finding.verdict == Verdict::Always { "more if" } else { "if" };
    for (number, condition) in finding.conditions.iter().enumerate() {
        let name = if number == 0 { lead } else { "and" };
        first = first.element(Level::NOTE.with_name(name).message(condition));
    }
    if has_several {
        first = first.element(Level::NOTE.with_name("in").message(&finding.site.procedure));
    }
    let mut groups = vec![remarks(first, finding)];
    if !finding.callers.is_empty() {
        let title =
            Group::with_title(Level::NOTE.secondary_title("which calls meet the condition?"));
        let labels = finding
            .callers
            .iter()
            .map(|it| (&it.site, it.site.text.clone(), AnnotationKind::Context));
        groups.push(snippets(title, labels, sources));
    } else if !finding.conditions.is_empty() {
        groups.push(Group::with_title(Level::NOTE.secondary_title("no call of it was found")));
    }
    for cause in finding.callers.iter().filter_map(|caller| caller.cause.as_ref()) {
        let title = format!("in {}, {}", cause.site.procedure, cause.message);
        let title = Group::with_title(Level::WARNING.with_name("missed").secondary_title(title));
        groups.push(remarks(chain(title, cause, sources), cause));
    }
    groups
}

/// Adds the finding's site and steps. The steps are numbered, since the source has them in another
/// order.
fn chain<'a>(group: Group<'a>, finding: &'a Finding, sources: Sources<'a, '_>) -> Group<'a> {
    let site = (&finding.site, finding.site.text.clone(), AnnotationKind::Primary);
    let steps = finding.steps.iter().zip(1..).map(|(step, number)| {
        let number = if finding.steps.len() > 1 { format!("({number}) ") } else { String::new() };
        (step, number + &step.text, AnnotationKind::Context)
    });
    snippets(group, [site].into_iter().chain(steps), sources)
}

/// Adds the finding's notes and help.
fn remarks<'a>(group: Group<'a>, finding: &'a Finding) -> Group<'a> {
    let group = group.elements(finding.notes.iter().map(|note| Level::NOTE.message(note)));
    group.elements(finding.help.iter().map(|help| Level::HELP.message(help)))
}

/// Adds one snippet for each file. A label whose source line is not available is shown as
/// `FILE:LINE:COLUMN` alone.
fn snippets<'a>(
    mut group: Group<'a>,
    labels: impl Iterator<Item = (&'a Label, String, AnnotationKind)>,
    sources: Sources<'a, '_>,
) -> Group<'a> {
    let mut files: IndexMap<&str, Vec<_>> = IndexMap::new();
    for (label, text, kind) in labels {
        files.entry(&label.file).or_default().push((label, text, kind));
    }
    for (file, labels) in files {
        let source = sources(file).unwrap_or_default();
        let (shown, bare): (Vec<_>, Vec<_>) =
            labels.into_iter().partition(|(label, ..)| bytes(source, label).is_some());
        let marks = shown.into_iter().filter_map(|(label, text, kind)| {
            Some(kind.span(bytes(source, label)?).label(Some(text).filter(|it| !it.is_empty())))
        });
        let marks: Vec<_> = marks.collect();
        if !marks.is_empty() {
            group = group.element(Snippet::source(source).path(file).annotations(marks));
        }
        for (label, text, _) in bare {
            let place = format!("{file}:{}:{}", label.line, label.column.max(1));
            group = match text.is_empty() {
                true => group.element(Origin::path(place)),
                false => group.element(Level::NOTE.with_name(place).message(text)),
            };
        }
    }
    group
}

/// The bytes of `source` that a label marks: the text of the whole line if the label has no column.
fn bytes(source: &str, label: &Label) -> Option<Range<usize>> {
    let mut lines = source.split_inclusive('\n');
    let start: usize =
        lines.by_ref().take((label.line as usize).checked_sub(1)?).map(str::len).sum();
    let line = lines.next()?.trim_end();
    let at =
        |column: u32| line.char_indices().nth(column as usize).map_or(line.len(), |(byte, _)| byte);
    let within = match label.column.checked_sub(1) {
        Some(column) => at(column)..at(column.saturating_add(label.length)),
        None => line.len() - line.trim_start().len()..line.len(),
    };
    Some(start + within.start..start + within.end)
}
