//! `analyze --html`: the report as one page.
//!
//! The page is fixed text around one piece of JSON, from which the page's script builds each view
//! on demand. All that comes from the program is in that JSON, and is only ever shown as text.

mod data;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::analyze::Results;
use super::failure::Failure;
use super::output;

/// `source` gives the text of a file, by its name.
pub fn write<'a>(
    path: &Path,
    results: &'a Results,
    source: &dyn Fn(&str) -> Option<&'a str>,
) -> Result<(), Failure> {
    let page = data::Page::new(results, source);
    output::write_file(path, |out| {
        out.write_all(include_bytes!("page.html"))?;
        write!(out, "<style>\n{}</style>\n", include_str!("page.css"))?;
        write!(out, "<script id=\"data\" type=\"application/json\">")?;
        let mut json = BufWriter::new(ScriptEscaping(&mut *out));
        serde_json::to_writer(&mut json, &page)?;
        json.into_inner().map_err(io::IntoInnerError::into_error)?;
        let script =
            [include_str!("page.js"), include_str!("tables.js"), include_str!("source.js")];
        write!(out, "</script>\n<script>\n{}start();\n</script>\n", script.join("\n"))
    })
}

/// A writer that escapes each `<` in JSON, since one could end the `script` element. JSON has `<`
/// only in strings, where the escape is valid.
struct ScriptEscaping<W>(W);

impl<W: Write> Write for ScriptEscaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for (number, part) in bytes.split(|&byte| byte == b'<').enumerate() {
            self.0.write_all(if number == 0 { b"" } else { b"\\u003c" })?;
            self.0.write_all(part)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
