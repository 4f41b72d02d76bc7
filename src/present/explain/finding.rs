//! An explanation. It serialises to the JSON of `ctgc explain --format json`.

use ctgc_hlds::Diagnostic;
use serde::Serialize;

/// What there is to say about some lines.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The version of the JSON form.
    pub format: u32,
    /// One for each construction or call, in each mode, in the order of the source.
    pub findings: Vec<Finding>,
}

/// What happens at one place, and why.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// How much is reused.
    pub verdict: Verdict,
    /// The gist, in one sentence.
    pub message: String,
    /// The place itself.
    pub site: Label,
    /// The goals that make it so, from the cells in question to what keeps them live.
    pub steps: Vec<Label>,
    /// What the procedure's callers must ensure for the reuse, in words.
    pub conditions: Vec<String>,
    /// How the calls of the procedure stand to those conditions; those that fall short come first.
    pub callers: Vec<Caller>,
    /// For a call, where its callee is declared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub callee: Option<Line>,
    /// For a call that must copy, the constructions below it that allocate in consequence.
    pub copies: Vec<Line>,
    /// Further facts.
    pub notes: Vec<String>,
    /// What would free the cell.
    pub help: Vec<String>,
}

/// How much is reused at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// All that could be, whoever calls the procedure.
    Always,
    /// All that could be, if the caller meets the conditions.
    Conditional,
    /// A call gets only some of its callee's reuse.
    Partial,
    /// Nothing, though a construction follows a cell that fits, or a callee has a reuse version.
    Missed,
    /// Nothing, since a construction has no cell that fits it.
    Fresh,
    /// Nothing, since the procedure could not be analysed.
    Opaque,
    /// There is nothing to reuse.
    Nothing,
}

/// Words about a stretch of one source line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Label {
    /// The source file.
    pub file: String,
    /// Counted from 1; 0 when unknown.
    pub line: u32,
    /// In characters, counted from 1; 0 when unknown.
    pub column: u32,
    /// In characters.
    pub length: u32,
    /// The procedure that it is in, in words; empty if there is none.
    pub procedure: String,
    /// What happens there.
    pub text: String,
}

/// A line of a source file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Line {
    /// The source file.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
}

/// A call that leads to a conditional reuse.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Caller {
    /// Whether it meets the conditions.
    pub meets: Meets,
    /// The call.
    pub site: Label,
    /// Why it falls short, for the first few that do.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<Finding>,
}

/// Whether a call meets some conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Meets {
    /// None of them.
    Never,
    /// Only some.
    Partly,
    /// All, if its own caller meets others.
    Conditionally,
    /// All.
    Always,
}

impl Finding {
    pub(super) fn new(verdict: Verdict, message: String, site: Label) -> Self {
        Self {
            verdict,
            message,
            site,
            steps: Vec::new(),
            conditions: Vec::new(),
            callers: Vec::new(),
            callee: None,
            copies: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
        }
    }

    /// Stands for all the findings of a procedure whose explanation has panicked.
    pub(super) fn of_internal_error(Diagnostic { file, span, message, .. }: Diagnostic) -> Self {
        let (line, column, (procedure, text)) = (span.line, span.column, Default::default());
        let site = Label { file: file.to_string(), line, column, length: 1, procedure, text };
        Self::new(Verdict::Opaque, message, site)
    }

    pub(super) fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}
