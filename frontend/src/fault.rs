//! What a pass reports when it cannot go on.

use ctgc_hlds::{Diagnostic, Missing, Severity, Span, Symbol};

/// A [`Diagnostic`] that does not know its file yet. It is boxed to keep results small.
#[derive(Clone, Debug)]
pub(crate) struct Fault(Box<Diagnostic>);

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

impl Fault {
    /// The input is not valid Mercury.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self(Box::new(Diagnostic::error(Symbol::default(), span, message)))
    }

    /// The input may be valid Mercury, but the HLDS cannot express it.
    pub fn unsupported(span: Span, message: impl Into<String>) -> Self {
        Self::error(span, message).into_warning()
    }

    /// The input uses this `part` of Mercury's library, which the embedded library lacks.
    pub fn library_gap(span: Span, part: &str) -> Self {
        let missing = Missing::FromLibrary(Symbol::new(part));
        Self(Box::new(Diagnostic::missing(Symbol::default(), span, missing)))
            .note(Missing::LIBRARY_ADVICE)
    }

    pub fn is_library_gap(&self) -> bool {
        self.0.missing.is_some()
    }

    /// Lowers the fault to a warning, for when the program may be valid after all.
    pub fn into_warning(mut self) -> Self {
        self.0.severity = Severity::Warning;
        self
    }

    /// Lowers the fault to a note, for code that Mercury would not look at.
    pub fn into_note(mut self) -> Self {
        self.0.severity = Severity::Note;
        self
    }

    /// Gives the fault the severity of `cause`, and adds the message of `cause` as a note.
    pub fn caused_by(mut self, cause: &Self) -> Self {
        self.0.severity = cause.0.severity;
        self.note(cause.message())
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Whether the fault is at `span`, or has `name` in its text.
    pub fn concerns(&self, span: Span, name: &str) -> bool {
        let mut texts = self.0.notes.iter().chain([&self.0.message]);
        self.0.span == span || texts.any(|text| text.contains(name))
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn in_file(&self, file: Symbol) -> Diagnostic {
        let mut diagnostic = (*self.0).clone();
        diagnostic.file = file;
        diagnostic
    }
}
