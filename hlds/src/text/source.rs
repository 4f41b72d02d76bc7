//! What the readers of both forms need to know of a file's characters.

use crate::{Diagnostic, Span, Symbol};

/// `text` without its byte-order mark. UTF-16 with no mark passes for UTF-8 with NULs in it, and
/// would otherwise draw a puzzling syntax error.
pub(crate) fn contents(file: Symbol, text: &str) -> Result<&str, Diagnostic> {
    if text.bytes().take(2).any(|byte| byte == 0) {
        let message = "the file seems to be UTF-16 or binary; it must be UTF-8";
        return Err(Diagnostic::error(file, Span::new(1, 1), message));
    }
    Ok(text.strip_prefix('\u{feff}').unwrap_or(text))
}

impl Span {
    /// The position after `text`, which starts at this one.
    pub(crate) fn after(self, text: &str) -> Self {
        text.chars().fold(self, |at, c| match c {
            '\n' => Self::new(at.line.saturating_add(1), 1),
            _ => Self::new(at.line, at.column.saturating_add(1)),
        })
    }
}
