//! `--format short`: one line for each finding, in the form that editors read from a compiler.

use std::io::{self, Write};

use super::Results;

/// Writes a `missed` line for each root cause, a `note` line for each further miss that it causes, and an
/// `opaque` line for each procedure that was not analysed. With a profile the costliest causes come
/// first, and otherwise the lines are in the order of the source.
pub fn write(out: &mut dyn Write, Results { report, causes, run, .. }: &Results) -> io::Result<()> {
    let mut lines = Vec::new();
    for cause in causes {
        let first = &cause.misses[0];
        let cost = run.as_ref().map(|_| format!(" ({} words)", cause.weight)).unwrap_or_default();
        let help: String = cause.help.iter().map(|help| format!("; help: {help}")).collect();
        lines.push((
            &first.file,
            first.line,
            first.column,
            format!("missed: {}{cost}{help}", first.text),
        ));
        for miss in &cause.misses[1..] {
            let text =
                format!("note: {}; the cause is that of {}:{}", miss.text, first.file, first.line);
            let is_repeat =
                (&miss.file, miss.line, miss.column) == (&first.file, first.line, first.column);
            lines.extend((!is_repeat).then_some((&miss.file, miss.line, miss.column, text)));
        }
    }
    for it in &report.procedures {
        let text =
            |reason| format!("opaque: {}/{} could not be analysed: {reason}", it.name, it.arity);
        lines.extend(it.reason.as_ref().map(|reason| (&it.file, it.line, 1, text(reason))));
    }
    if run.is_none() {
        lines.sort();
    }
    lines.dedup();
    lines.iter().try_for_each(|(file, line, column, text)| {
        writeln!(out, "{}", format!("{file}:{line}:{}: {text}", column.max(&1)).replace('\n', " "))
    })
}
