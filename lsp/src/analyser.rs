//! What the server asks of the analysis. Lines and columns count from 1, and columns are in characters.

use std::path::{Path, PathBuf};

/// The analysis of a project. A method may panic, which costs only its own answer.
pub trait Analyser: Send {
    /// Ends a method early. The method then gives `None`, or any result.
    type Cancel: Cancel;

    /// Learns the folder that the editor has open, before any other call.
    fn start(&mut self, root: Option<&Path>);

    /// Puts a text in the place of a file. With `None`, the file on the disk counts again.
    fn set_text(&mut self, file: &Path, text: Option<&str>);

    /// What to show in a file, as soon as it can be known.
    fn view(&mut self, file: &Path, cancel: &Self::Cancel) -> Option<View>;

    /// Explains the site that starts at a line and column.
    fn explain(
        &mut self,
        file: &Path,
        line: u32,
        column: u32,
        cancel: &Self::Cancel,
    ) -> Option<Explanation>;

    /// Brings the rest of the project up to date, and says whether any view may now differ.
    fn update(&mut self, cancel: &Self::Cancel) -> bool;
}

/// A signal to one piece of work. Its clones are the same signal.
pub trait Cancel: Clone + Default + Send {
    /// Asks the work to end soon.
    fn cancel(&self);

    /// Whether the work has been asked to end.
    fn is_cancelled(&self) -> bool;
}

/// A part of one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The file; `None` for the file that was asked about.
    pub file: Option<PathBuf>,
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
    /// The number of characters.
    pub length: u32,
    /// The whole line, from which positions in UTF-16 are worked out.
    pub text: String,
}

/// All that is shown in a file without being asked for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct View {
    /// The errors and the misses.
    pub diagnostics: Vec<Diagnostic>,
    /// The inlay hints.
    pub hints: Vec<Hint>,
    /// The places that have an explanation.
    pub sites: Vec<Place>,
}

/// An error or a miss.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Where it is.
    pub place: Place,
    /// What kind it is.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// The steps of its explanation.
    pub related: Vec<(Place, String)>,
}

/// The kinds of [`Diagnostic`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The code is not valid.
    Error,
    /// The code cannot be analysed.
    Warning,
    /// A remark on the code.
    Note,
    /// The costliest miss of one root cause.
    Miss,
    /// Another miss of the same cause.
    FurtherMiss,
}

/// Text that is shown inside a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    /// The hint stands at the end of this place.
    pub place: Place,
    /// The text.
    pub label: String,
    /// More about it.
    pub tooltip: String,
}

/// Why a site does or does not reuse a cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    /// Plain text, for a font of fixed width.
    pub text: String,
    /// The edits that are known to free the cell.
    pub fixes: Vec<Fix>,
}

/// Replaces some whole lines of the file that was asked about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What the edit does.
    pub title: String,
    /// The first line that is replaced.
    pub first_line: u32,
    /// The last line that is replaced.
    pub last_line: u32,
    /// The new lines, without their line endings.
    pub lines: Vec<String>,
}
