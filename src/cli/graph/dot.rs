//! Writes Graphviz's language. Nodes are named by number and every label is escaped here, so no
//! name from the program is ever read as syntax.

use std::fmt::{self, Display, Formatter, Write};

/// A longer text is cut short.
const MAX_CHARS: usize = 90;

pub const HEADING: &str = "#dde4ee";
pub const REUSE: &str = "#d5f0d5";
pub const PLAIN: &str = "white";
pub const REUSE_EDGE: &str = "color=\"#1a7f37\", penwidth=1.8";

/// The text of a graph that is being built.
pub struct Dot(String);

/// One row of a node. Edges can start and end at a row, by its number.
pub struct Row {
    pub text: String,
    pub colour: &'static str,
}

impl Row {
    pub fn new(text: impl Into<String>, colour: &'static str) -> Self {
        Self { text: text.into(), colour }
    }
}

/// A node's number, and the number of one of its rows.
pub type Port = (usize, usize);

impl Dot {
    pub fn new(title: &str) -> Self {
        Self(format!(
            "digraph {{\n  graph [rankdir=LR, fontname=Helvetica, labelloc=t, label=<{}>]\n  \
             node [shape=plain, fontname=Helvetica, fontsize=11]\n  \
             edge [fontname=Helvetica, fontsize=10, color=\"#57606a\", arrowsize=0.7]\n",
            escaped(title)
        ))
    }

    /// Adds a node, whose first row is its heading.
    pub fn node(&mut self, number: usize, rows: &[Row]) {
        _ = writeln!(
            self.0,
            "  n{number} [label=<<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"4\">"
        );
        for (at, Row { text, colour }) in rows.iter().enumerate() {
            let text = if at == 0 { format!("<b>{}</b>", escaped(text)) } else { escaped(text) };
            _ = writeln!(
                self.0,
                "    <tr><td port=\"r{at}\" align=\"left\" bgcolor=\"{colour}\">{text}</td></tr>"
            );
        }
        self.0 += "  </table>>]\n";
    }

    /// Adds an edge. `style` is not escaped, so it must never come from the program. Graphviz draws
    /// a loop across whatever lies beside its node, so callers say in words what leads back to the
    /// same node.
    pub fn edge(&mut self, (from, from_row): Port, (to, to_row): Port, style: &str) {
        _ = writeln!(self.0, "  n{from}:r{from_row}:e -> n{to}:r{to_row}:w [{style}]");
    }

    /// Draws a box around the nodes that `fill` adds.
    pub fn cluster(&mut self, number: usize, title: &str, fill: impl FnOnce(&mut Self)) {
        _ = writeln!(
            self.0,
            "  subgraph cluster{number} {{\n  label=<{}>; color=\"#8c959f\"; fontsize=12",
            escaped(title)
        );
        fill(self);
        self.0 += "  }\n";
    }
}

impl Display for Dot {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}}}", self.0)
    }
}

/// The text as an HTML-like label. Graphviz reads a backslash as an escape even in such a label,
/// and refuses an empty label.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\\\".to_owned(),
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        '[' | ']' => format!("&#{};", u32::from(c)),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => '\u{fffd}'.to_string(),
        _ => c.to_string(),
    };
    let shown: String = text.chars().take(MAX_CHARS).map(escape).collect();
    match text.chars().count() {
        0 => " ".to_owned(),
        count if count > MAX_CHARS => shown + "…",
        _ => shown,
    }
}
