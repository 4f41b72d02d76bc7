//! Chooses which diagnostics a person sees, and in what order.
//!
//! What is missing comes first, since the rest may follow from it: one message for all that the embedded
//! library lacks, and one for each other module. Then come the errors, and then the warnings.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use ctgc::hlds::{Diagnostic, Missing, Severity, Symbol};
use ctgc::{Inputs, Program, Reported};
use indexmap::IndexMap;

use super::{config, output};

/// Messages are only counted once this many of them, or this many lines, have been printed.
const MAX_MESSAGES: usize = 20;
const MAX_LINES: usize = 130;

/// How many of the things that the embedded library lacks are named.
const MAX_GAPS: usize = 8;

static SHOWS_ALL: AtomicBool = AtomicBool::new(false);

/// Lifts the limits for the rest of the process.
pub fn show_all() {
    SHOWS_ALL.store(true, Ordering::Relaxed);
}

/// Something that has diagnostics, and the source lines to show with them.
pub trait Diagnosed {
    fn diagnostics(&self) -> &[Diagnostic];
    fn render(&self, diagnostic: &Diagnostic) -> String;
}

impl Diagnosed for Program {
    fn diagnostics(&self) -> &[Diagnostic] {
        self.diagnostics()
    }

    fn render(&self, diagnostic: &Diagnostic) -> String {
        self.render(diagnostic)
    }
}

impl Diagnosed for Reported {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn render(&self, diagnostic: &Diagnostic) -> String {
        self.render(diagnostic)
    }
}

/// How messages are printed.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// With their source lines.
    Full,
    /// The same, but only the errors.
    ErrorsOnly,
    /// Each on one line, and all of them.
    Short,
}

type Message<'a> = (Diagnostic, &'a dyn Diagnosed);

/// The diagnostics of some programs, in order and without repeats.
pub struct Messages<'a>(Vec<Message<'a>>);

impl<'a> Messages<'a> {
    pub fn of(programs: impl IntoIterator<Item = &'a dyn Diagnosed>) -> Self {
        let each = |program: &'a dyn Diagnosed| {
            program.diagnostics().iter().map(move |it| (it.clone(), program))
        };
        let mut all: Vec<_> = programs.into_iter().flat_map(each).collect();
        all.sort_by(|(a, _), (b, _)| (a.severity, a).cmp(&(b.severity, b)));
        all.dedup_by(|(a, _), (b, _)| a == b);
        let (missing, others): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|(it, _)| it.missing.is_some());
        let mut gaps: IndexMap<Symbol, Message<'a>> = IndexMap::new();
        let mut modules: IndexMap<Symbol, (Message<'a>, usize)> = IndexMap::new();
        for message in missing {
            match message.0.missing {
                Some(Missing::FromLibrary(part)) => _ = gaps.entry(part).or_insert(message),
                Some(Missing::Module(name)) => modules.entry(name).or_insert((message, 0)).1 += 1,
                _ => unreachable!("nothing else is reported as missing"),
            }
        }
        Self(
            library_message(gaps)
                .into_iter()
                .chain(module_messages(modules))
                .chain(others)
                .collect(),
        )
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.0.iter().map(|(diagnostic, _)| diagnostic.clone()).collect()
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|(it, _)| it.severity == Severity::Error)
    }

    /// Whether the program needs Mercury's own library, and has only the embedded one.
    pub fn needs_library(&self) -> bool {
        matches!(
            self.0.first(),
            Some((Diagnostic { missing: Some(Missing::FromLibrary(_)), .. }, _))
        )
    }

    pub fn tell(&self, style: Style) {
        let shows_all = style == Style::Short || SHOWS_ALL.load(Ordering::Relaxed);
        let is_wanted =
            |(it, _): &&Message<'_>| style != Style::ErrorsOnly || it.severity == Severity::Error;
        let wanted: Vec<_> = self.0.iter().filter(is_wanted).collect();
        let mut lines = 0;
        for (told, (diagnostic, program)) in wanted.iter().enumerate() {
            // With the real library, most other messages would go or change.
            let may_be_echo = self.needs_library() && diagnostic.missing.is_none();
            if !shows_all && (told == MAX_MESSAGES || lines >= MAX_LINES || may_be_echo) {
                let rest = wanted.len() - told;
                let (noun, verb) = if rest == 1 { ("message", "is") } else { ("messages", "are") };
                return output::tell(&format!(
                    "note: {rest} more {noun} {verb} left out; --all-messages shows all\n"
                ));
            }
            let text = match style {
                Style::Short => one_line(diagnostic),
                _ => program.render(diagnostic) + "\n",
            };
            lines += text.lines().count() + 1;
            output::tell(&text);
        }
    }
}

/// `FILE:LINE:COLUMN: SEVERITY: text`.
pub fn one_line(diagnostic: &Diagnostic) -> String {
    diagnostic.to_string().replace("\n  ", "; ").replace('\n', " ")
}

/// One message for all that the embedded library lacks. Whole modules come first.
fn library_message(mut gaps: IndexMap<Symbol, Message<'_>>) -> Option<Message<'_>> {
    gaps.sort_by_cached_key(|part, _| !part.starts_with("the module"));
    let (_, (mut first, program)) = gaps.shift_remove_index(0)?;
    let most = if SHOWS_ALL.load(Ordering::Relaxed) { gaps.len() } else { MAX_GAPS };
    let named = gaps.iter().take(most).map(|(part, (it, _))| {
        format!("it also lacks {part}, used at {}:{}", it.file, it.span.line)
    });
    let rest = gaps.len().checked_sub(most).filter(|&rest| rest > 0);
    first.notes.splice(..0, named.chain(rest.map(|rest| format!("and {rest} more"))));
    Some((first, program))
}

/// One message for each missing module, which says where the module is if a folder nearby has it.
fn module_messages(modules: IndexMap<Symbol, (Message<'_>, usize)>) -> Vec<Message<'_>> {
    let root = config::current().root.as_deref().unwrap_or(Path::new(""));
    let folders = Inputs::folders_with(root, &Vec::from_iter(modules.keys().copied()));
    let mut messages = Vec::new();
    for (module, ((mut error, program), importers)) in modules {
        error.notes.extend((importers > 1).then(|| format!("{importers} modules import it")));
        let folder = folders.get(&module).map(|it| it.display());
        error.notes.extend(folder.map(|folder| format!("it is in {folder}, so add `-I {folder}`")));
        messages.push((error, program));
    }
    messages
}
