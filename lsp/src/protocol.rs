//! The parts of the protocol that the server reads and writes.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::analyser::{Diagnostic, Hint, Place, Severity};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Both count from 0, and `character` is in UTF-16 code units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    pub fn touches(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    /// The whole of the lines that the range is on.
    pub fn lines(self) -> Self {
        Self {
            start: Position { character: 0, ..self.start },
            end: Position { character: u32::MAX, ..self.end },
        }
    }
}

/// The parameters of every notification and request about a document, each of which has some of these.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParams {
    pub text_document: TextDocument,
    #[serde(default)]
    pub content_changes: Vec<Change>,
    position: Option<Position>,
    range: Option<Range>,
}

#[derive(Deserialize)]
pub struct TextDocument {
    pub uri: String,
    pub version: Option<i32>,
    pub text: Option<String>,
}

/// The new text of a range, or else of the whole document.
#[derive(Deserialize)]
pub struct Change {
    pub range: Option<Range>,
    pub text: String,
}

impl DocumentParams {
    pub fn range(&self) -> Option<Range> {
        self.range.or(self.position.map(|start| Range { start, end: start }))
    }
}

pub fn capabilities() -> Value {
    const WHOLE_TEXT: u8 = 1;
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
        "hoverProvider": true,
        "inlayHintProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
    })
}

/// `None` unless the URI is of a file on this machine.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let path = uri.strip_prefix("file:")?;
    let path =
        path.strip_prefix("//").map_or(path, |rest| rest.strip_prefix("localhost").unwrap_or(rest));
    let rest = percent_decode_str(path.strip_prefix('/')?).decode_utf8().ok()?;
    Some(if cfg!(windows) { PathBuf::from(&*rest) } else { Path::new("/").join(&*rest) })
}

fn uri_of(path: &Path) -> String {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}

impl Place {
    pub(crate) fn range(&self) -> Range {
        let position = |characters: u32| Position {
            line: self.line.saturating_sub(1),
            character: self
                .text
                .chars()
                .take(characters as usize)
                .map(char::len_utf16)
                .sum::<usize>() as u32,
        };
        let before = self.column.saturating_sub(1);
        Range { start: position(before), end: position(before.saturating_add(self.length)) }
    }
}

impl Diagnostic {
    /// `uri` is that of the diagnostic's own document.
    pub(crate) fn to_json(&self, uri: &str) -> Value {
        let related = self.related.iter().map(|(place, message)| {
            let uri = place.file.as_deref().map_or_else(|| uri.to_owned(), uri_of);
            json!({ "location": { "uri": uri, "range": place.range() }, "message": message })
        });
        let (severity, code) = match self.severity {
            Severity::Error => (1, "input"),
            Severity::Warning => (2, "input"),
            Severity::Note => (3, "input"),
            Severity::Miss => (3, "missed-reuse"),
            Severity::FurtherMiss => (4, "missed-reuse"),
        };
        json!({
            "range": self.place.range(),
            "severity": severity,
            "code": code,
            "source": "ctgc",
            "message": self.message,
            "relatedInformation": Vec::from_iter(related),
        })
    }
}

impl Hint {
    pub(crate) fn to_json(&self) -> Value {
        let (is_after, position) = (self.place.length > 0, self.place.range().end);
        json!({
            "position": position,
            "label": self.label,
            "tooltip": self.tooltip,
            "paddingLeft": is_after,
            "paddingRight": !is_after,
        })
    }
}

/// Markdown that shows the text as it is. The fence is longer than any in the text.
pub fn hover(text: &str, range: Range) -> Value {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    let value = format!("{fence}text\n{}\n{fence}", text.trim_end());
    json!({ "contents": { "kind": "markdown", "value": value }, "range": range })
}
