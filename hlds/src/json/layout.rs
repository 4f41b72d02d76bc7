//! Lays JSON out with each object that is in an array on a line of its own. That gives each
//! procedure, variable and conjunct a line for errors to point to, at little cost in size.

use std::io::{Result, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

/// Deeper lines are indented no further, which keeps the output linear in the number of goals.
const MAX_INDENT: usize = 16;

pub(super) fn to_string(value: &impl Serialize) -> String {
    let mut serializer = serde_json::Serializer::with_formatter(Vec::new(), Layout::default());
    value.serialize(&mut serializer).expect("the HLDS has no value that JSON cannot hold");
    String::from_utf8(serializer.into_inner()).expect("JSON is UTF-8") + "\n"
}

#[derive(Default)]
struct Layout {
    open_arrays: usize,
    at_element: bool,
}

impl Formatter for Layout {
    fn begin_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        self.open_arrays += 1;
        self.at_element = false;
        writer.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        self.open_arrays -= 1;
        self.at_element = false;
        writer.write_all(b"]")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> Result<()> {
        self.at_element = true;
        writer.write_all(if first { b"" } else { b"," })
    }

    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        if std::mem::take(&mut self.at_element) {
            write!(writer, "\n{:1$}", "", self.open_arrays.min(MAX_INDENT))?;
        }
        writer.write_all(b"{")
    }
}
