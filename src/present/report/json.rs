//! The report as JSON, laid out for tools that work by lines.

use std::io::{self, Write};

use rayon::prelude::*;

use super::{Procedure, Report};

/// How many procedures one thread serialises at a time, and how many such pieces are held at once.
const PIECE: usize = 128;
const PIECES: usize = 16;

impl Report {
    /// Writes the report as JSON, with one procedure on each line. A large report is serialised on
    /// all the threads of the current [rayon](https://docs.rs/rayon) pool.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { format, options, work, .. } = *self;
        let library = self.library.clone();
        let opaque_imports = self.opaque_imports.clone();
        let rest = Self { format, library, options, procedures: Vec::new(), opaque_imports, work };
        let rest = serde_json::to_string_pretty(&rest)?;
        // JSON escapes the line ends in strings, so this text can only be the field itself.
        let start = "\n  \"procedures\": [";
        let (before, after) = rest.split_once(start).expect("the field is never left out");
        write!(out, "{before}{start}")?;
        let mut skipped = 1;
        for batch in self.procedures.chunks(PIECE * PIECES) {
            let pieces = match batch.len() {
                0..=PIECE => vec![lines(batch)?],
                _ => batch.par_chunks(PIECE).map(lines).collect::<io::Result<_>>()?,
            };
            for piece in pieces {
                out.write_all(&piece[std::mem::take(&mut skipped)..])?;
            }
        }
        writeln!(out, "\n  {after}")
    }
}

/// The procedures as JSON, each on a line of its own and preceded by a comma.
fn lines(procedures: &[Procedure]) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(1024 * procedures.len());
    for procedure in procedures {
        bytes.extend_from_slice(b",\n    ");
        serde_json::to_writer(&mut bytes, procedure)?;
    }
    Ok(bytes)
}
