//! Writes Graphviz's language. Nodes are named by number and every label is escaped here, so no
//! name from the program is ever read as syntax.

use std::fmt::{self, Display, Formatter, Write};

/// A longer text is cut short.
const MAX_CHARS: usize = 90;

pub const HEAD: &str = "#dde4ee";
pub const REUSE: &str = "#d5f0d5";
pub const PLAIN: &str = "white";
pub const REUSE_EDGE: &str = "color=\"#1a7f37\", penwidth=1.8";

pub struct Dot(String);

/// One row of a node. Edges can start and end at it, by its number.
pub struct Row {
    pub text: String,
    pub colour: &'static str,
}

impl Row {
    pub fn new(text: impl Into<String>, colour: &'static str) -> Self {
        Self { text: text.into(), colour }
    }
}

/// A node's number, and that of one of its rows.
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

    /// The first row is its heading.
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

    /// `style` is ours, never the program's. Graphviz draws a loop across whatever lies beside its
    /// node, so what leads back to the same node is better said in words.
    pub fn edge(&mut self, from: Port, to: Port, style: &str) {
        _ = writeln!(self.0, "  n{}:r{}:e -> n{}:r{}:w [{style}]", from.0, from.1, to.0, to.1);
    }

    /// Draws a frame around the nodes that `fill` adds.
    pub fn frame(&mut self, number: usize, title: &str, fill: impl FnOnce(&mut Self)) {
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

/// Graphviz reads a backslash as an escape even in these labels, and refuses an empty one.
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
