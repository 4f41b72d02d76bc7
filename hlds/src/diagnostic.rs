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
    /// What could not be found, if that is the fault. Many places may miss the same thing.
    pub missing: Option<Missing>,
}

/// Something that a program needs, and that is not there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Missing {
    /// A part of Mercury's standard library that the embedded library lacks, in words: "the module
    /// `bitmap`", "a mode of `list.append/3`".
    FromLibrary(Symbol),
    /// Any other module.
    Module(Symbol),
}

impl Missing {
    /// The cure for whatever the embedded library lacks.
    #[doc(hidden)]
    pub const LIBRARY_ADVICE: &str = "run `ctgc stdlib fetch` to get Mercury's own library, or name its source with `--stdlib DIR`";
}

impl Diagnostic {
    /// A fault in the input.
    pub fn error(file: Symbol, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { file, span, severity: Severity::Error, message, notes: Vec::new(), missing: None }
    }

    /// The error for a use of something that is not there.
    pub fn missing(file: Symbol, span: Span, missing: Missing) -> Self {
        let message = match missing {
            Missing::FromLibrary(part) => format!("the embedded library lacks {part}"),
            Missing::Module(module) => format!("cannot find module `{module}`"),
        };
        Self { missing: Some(missing), ..Self::error(file, span, message) }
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
