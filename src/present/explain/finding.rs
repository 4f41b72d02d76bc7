//! The data of an explanation, which serialises to the JSON of `ctgc explain --format json`.

use ctgc_hlds::Diagnostic;
use serde::Serialize;

use super::edits::Help;

/// What there is to say about some lines.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The version of the JSON form.
    pub format: u32,
    /// One finding for each construction or call, in each mode, in the order of the source.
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
    /// The construction or call itself.
    pub site: Label,
    /// The goals that lead to the verdict, from the cells in question to what keeps them live.
    pub steps: Vec<Label>,
    /// For a cell that has escaped, the goal at the end of its way. The text says what keeps the cell,
    /// such as "the mutable shop.cache".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kept_by: Option<Label>,
    /// What the procedure's callers must ensure for the reuse, in words.
    pub conditions: Vec<String>,
    /// The calls of the procedure, and whether they meet the conditions. The calls that fall short
    /// come first.
    pub callers: Vec<Caller>,
    /// For a call, where its callee is declared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub callee: Option<Line>,
    /// For a call that must copy, the constructions in its callees that allocate in consequence.
    pub copies: Vec<Line>,
    /// Further facts.
    pub notes: Vec<String>,
    /// What would free the cell.
    pub help: Vec<String>,
    /// The edits of the source that follow some of the `help`. They are not part of the JSON.
    #[serde(skip)]
    pub edits: Vec<Edit>,
}

/// Replaces some whole lines of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The advice that the edit follows.
    pub title: String,
    /// The source file.
    pub file: String,
    /// The first line that is replaced, counted from 1.
    pub first_line: u32,
    /// The last line that is replaced.
    pub last_line: u32,
    /// The new lines, without their line endings.
    pub lines: Vec<String>,
}

/// How much is reused at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// All the possible reuse happens, whoever calls the procedure.
    Always,
    /// All the possible reuse happens if the caller meets the conditions.
    Conditional,
    /// A call gets only some of its callee's reuse.
    Partial,
    /// Nothing is reused, though a cell that fits the construction was taken apart, or the callee
    /// has a reuse version.
    Missed,
    /// Nothing is reused, since no cell fits the construction, or none is left for it.
    Fresh,
    /// Nothing is reused, since the procedure could not be analysed.
    Opaque,
    /// There is nothing to reuse.
    Nothing,
}

/// A remark on a part of one source line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Label {
    /// The source file.
    pub file: String,
    /// The line, counted from 1; 0 when unknown.
    pub line: u32,
    /// The column, in characters, counted from 1; 0 when unknown.
    pub column: u32,
    /// The length of the marked part, in characters.
    pub length: u32,
    /// The procedure that the line is in, in words; empty if there is none.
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
    /// The line, counted from 1.
    pub line: u32,
}

/// A call that leads to a conditional reuse.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Caller {
    /// Whether the call meets the conditions.
    pub meets: Meets,
    /// The call.
    pub site: Label,
    /// Why the call falls short. Only the first few calls that fall short have a cause.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<Finding>,
}

/// Whether a call meets some conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Meets {
    /// The call meets none of the conditions.
    Never,
    /// The call meets only some of the conditions.
    Partly,
    /// The call meets all the conditions, if its own caller meets others.
    Conditionally,
    /// The call meets all the conditions.
    Always,
}

impl Finding {
    pub(super) fn new(verdict: Verdict, message: String, site: Label) -> Self {
        Self {
            verdict,
            message,
            site,
            steps: Vec::new(),
            kept_by: None,
            conditions: Vec::new(),
            callers: Vec::new(),
            callee: None,
            copies: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            edits: Vec::new(),
        }
    }

    /// Stands for all the findings of a procedure whose explanation has panicked.
    pub(super) fn of_internal_error(Diagnostic { file, span, message, .. }: Diagnostic) -> Self {
        let site = Label {
            file: file.to_string(),
            line: span.line,
            column: span.column,
            length: 1,
            procedure: String::new(),
            text: String::new(),
        };
        Self::new(Verdict::Opaque, message, site)
    }

    pub(super) fn add_help(&mut self, help: Vec<Help>) {
        for Help { text, edit } in help {
            self.edits.extend(edit.map(|edit| Edit { title: text.clone(), ..edit }));
            self.help.push(text);
        }
    }

    pub(super) fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}
