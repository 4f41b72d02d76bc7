//! The text of one C function, with its labels and `#line` directives.
//!
//! Control flow is all `goto`, so deeply nested goals meet no limit of a C compiler. Indentation
//! shows the branches.

use std::collections::BTreeSet;
use std::fmt::{Display, Write};

use ctgc_hlds::Symbol;

use super::variables::Slot;
use crate::spelling::line_directive;

/// The statements of one source line share a line of C up to about this length.
const LINE_LENGTH: usize = 100;
const MOST_INDENTS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label {
    purpose: &'static str,
    number: u32,
}

/// Where failure leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// Out of the C function.
    Exit,
    Label(Label),
}

impl Label {
    pub fn new(purpose: &'static str, number: u32) -> Self {
        Self { purpose, number }
    }
}

pub struct Writer {
    file: Symbol,
    /// The statement for [`Target::Exit`].
    pub exit: String,
    pub is_reachable: bool,
    pub depth: usize,
    /// The slots that the function names.
    pub slots: BTreeSet<Slot>,
    text: String,
    /// The source line that the last line of the text has, once a directive has given one.
    line: Option<u32>,
    /// Whether a statement may be added to the last line of the text.
    is_line_open: bool,
    line_start: usize,
    used_labels: BTreeSet<u32>,
}

impl Writer {
    pub fn new(file: Symbol, exit: String) -> Self {
        Self {
            file,
            exit,
            is_reachable: true,
            depth: 1,
            slots: BTreeSet::new(),
            text: String::new(),
            line: None,
            is_line_open: false,
            line_start: 0,
            used_labels: BTreeSet::new(),
        }
    }

    pub fn statement(&mut self, line: u32, statement: impl Display) {
        if !self.is_reachable {
            return;
        }
        let is_short = self.text.len() - self.line_start < LINE_LENGTH;
        if self.is_line_open && self.line == Some(line) && is_short {
            self.text.push(' ');
        } else {
            self.end_line();
            let directive = line_directive(&self.file, line);
            match self.line {
                _ if directive.is_empty() => {}
                Some(last) if last.checked_add(1) == Some(line) => {}
                Some(_) => _ = writeln!(self.text, "#line {line}"),
                None => self.text.push_str(&directive),
            }
            self.line = if directive.is_empty() { None } else { Some(line) };
            self.start_line(self.depth);
        }
        _ = write!(self.text, "{statement}");
    }

    fn start_line(&mut self, depth: usize) {
        self.line_start = self.text.len();
        self.text.extend(std::iter::repeat_n("    ", depth.min(MOST_INDENTS)));
        self.is_line_open = true;
    }

    fn end_line(&mut self) {
        if std::mem::take(&mut self.is_line_open) {
            self.text.push('\n');
        }
    }

    /// The statement that goes to `target`.
    pub fn jump(&mut self, target: Target) -> String {
        let Target::Label(Label { purpose, number }) = target else { return self.exit.clone() };
        self.used_labels.extend(self.is_reachable.then_some(number));
        format!("goto {purpose}{number};")
    }

    /// Every jump to a label comes before the label.
    pub fn place(&mut self, Label { purpose, number }: Label) {
        if self.used_labels.remove(&number) {
            self.end_line();
            self.start_line(self.depth - 1);
            _ = write!(self.text, "{purpose}{number}:;");
            self.end_line();
            self.line = self.line.map(|line| line.saturating_add(1));
            self.is_reachable = true;
        }
    }

    pub fn finish(&mut self) -> String {
        self.end_line();
        std::mem::take(&mut self.text)
    }
}
