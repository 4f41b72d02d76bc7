//! Source positions, and messages about them.

use std::fmt;

use crate::Symbol;

/// Where something starts in its module's source file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Span {
    /// The line, counted from 1; 0 when unknown.
    pub line: u32,
    /// The column in characters, counted from 1; 0 when unknown.
    pub column: u32,
}

impl Span {
    /// The position at `line` and `column`.
    pub const fn new(line: u32, column: u32) -> Self {
        Self { line, column }
    }
}

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The input is wrong.
    Error,
    /// The input may be right, but part of it cannot be analysed.
    Warning,
    /// Worth knowing, though nothing is wrong; or a place that another message speaks of.
    Note,
}

/// A located message about the input.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file that the span is in.
    pub file: Symbol,
    /// Where the fault is.
    pub span: Span,
    /// How serious the fault is.
    pub severity: Severity,
    /// One line, in lower case and without a full stop.
    pub message: String,
    /// Further lines: context, or what would help.
    pub notes: Vec<String>,
}

impl Diagnostic {
    /// A fault in the input.
    pub fn error(file: Symbol, span: Span, message: impl Into<String>) -> Self {
        Self { file, span, severity: Severity::Error, message: message.into(), notes: Vec::new() }
    }

    /// Input that may be valid but cannot be analysed.
    pub fn warning(file: Symbol, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(file, span, message) }
    }

    /// A place that another message speaks of.
    pub fn note(file: Symbol, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(file, span, message) }
    }

    /// Adds a line of context or advice.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        };
        let Span { line, column } = self.span;
        write!(f, "{}:{line}:{column}: {severity}: {}", self.file, self.message)?;
        self.notes.iter().try_for_each(|note| write!(f, "\n  {note}"))
    }
}

impl std::error::Error for Diagnostic {}
