//! An open document: its text, and the edits that the server offers for that text.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::analyser::{Diagnostic, Fix, Place, Severity, View};
use crate::protocol::{Change, Position, Range};

pub struct Document {
    pub uri: String,
    pub path: PathBuf,
    pub version: Option<i32>,
    /// Every line ends in a line feed alone, so that the editor and the analysis count lines alike.
    pub text: String,
    line_ending: &'static str,
    /// The view of this text; `None` until there is one.
    pub view: Option<View>,
    /// Whether the view may have changed with another file.
    pub is_outdated: bool,
}

impl Document {
    pub fn new(uri: String, path: PathBuf) -> Self {
        Self {
            uri,
            path,
            version: None,
            text: String::new(),
            line_ending: "\n",
            view: None,
            is_outdated: false,
        }
    }

    pub fn apply(&mut self, Change { range, text }: Change) {
        let replaced = range.map_or(0..self.text.len(), |it| {
            self.offset(it.start)..self.offset(it.end.max(it.start))
        });
        if range.is_none() {
            self.line_ending =
                ["\r\n", "\n", "\r"].into_iter().find(|it| text.contains(it)).unwrap_or("\n");
        }
        self.text.replace_range(replaced, &text.replace("\r\n", "\n").replace('\r', "\n"));
        self.view = None;
    }

    /// The misses on the lines of a range.
    pub fn misses_in(&self, range: Range) -> impl Iterator<Item = &Diagnostic> {
        let is_miss =
            |it: &&Diagnostic| matches!(it.severity, Severity::Miss | Severity::FurtherMiss);
        let diagnostics = self.view.iter().flat_map(|view| &view.diagnostics);
        diagnostics.filter(is_miss).filter(move |it| it.place.range().touches(range.lines()))
    }

    /// The narrowest site that has a position.
    pub fn site_at(&self, at: Range) -> Option<&Place> {
        self.view
            .as_ref()?
            .sites
            .iter()
            .filter(|site| site.range().touches(at))
            .min_by_key(|site| site.length)
    }

    /// The code action that makes a fix for a miss.
    pub fn action(&self, fix: &Fix, miss: &Diagnostic, is_preferred: bool) -> Value {
        let last = fix.last_line.saturating_sub(1);
        let width =
            self.text.lines().nth(last as usize).map_or(0, |line| line.encode_utf16().count());
        let range = Range {
            start: Position { line: fix.first_line.saturating_sub(1), character: 0 },
            end: Position { line: last, character: width as u32 },
        };
        json!({
            "title": fix.title,
            "kind": "quickfix",
            "isPreferred": is_preferred,
            "diagnostics": [miss.to_json(&self.uri)],
            "edit": { "changes": { &self.uri: [{ "range": range, "newText": fix.lines.join(self.line_ending) }] } },
        })
    }

    /// A position past the end of its line stands for that end.
    fn offset(&self, Position { line, character }: Position) -> usize {
        let start: usize = self.text.split_inclusive('\n').take(line as usize).map(str::len).sum();
        let mut units = 0;
        let before = self.text[start..].chars().take_while(|&it| {
            units += it.len_utf16() as u32;
            it != '\n' && units <= character
        });
        start + before.map(char::len_utf8).sum::<usize>()
    }
}

/// The fix that puts the comment for a known miss above the miss.
pub fn silencing(Place { line, text, .. }: &Place) -> Fix {
    let indent = &text[..text.len() - text.trim_start().len()];
    let lines = vec![format!("{indent}% ctgc: ignore"), text.clone()];
    Fix { title: "Silence this miss".to_owned(), first_line: *line, last_line: *line, lines }
}
