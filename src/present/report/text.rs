//! The report as text for a person; with `{:#}`, in colour.

use std::fmt::{self, Display, Formatter};

use anstyle::{AnsiColor, Style};
use rustc_hash::FxHashSet;

use super::{Counts, Procedure, Remark, RemarkKind, Report};
use crate::present::naming::counted;
use crate::present::naming::paths::KEY;

/// More opaque imports than this are only counted.
const MAX_IMPORTS_SHOWN: usize = 10;
/// The widest column of a table. A longer text pushes the next one along instead.
const MAX_COLUMN: usize = 40;

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let has_colour = f.alternate();
        let style = |style: Style| if has_colour { style } else { Style::new() };
        let bold = style(Style::new().bold());
        for module in self.procedures.chunk_by(|a, b| (&a.module, &a.file) == (&b.module, &b.file))
        {
            writeln!(f, "{bold}module {}{bold:#} ({})\n", module[0].module, module[0].file)?;
            let later_modes = module.iter().filter(|procedure| procedure.mode > 0);
            let with_modes: FxHashSet<_> =
                later_modes.map(|it| (it.kind, &it.name, it.arity)).collect();
            let mut quiet = 0;
            for procedure in module {
                let lines = lines(procedure);
                if lines.is_empty() {
                    quiet += 1;
                    continue;
                }
                let Procedure { kind, name, arity, mode, line, .. } = procedure;
                let has_modes = with_modes.contains(&(*kind, name, *arity));
                let mode = if has_modes { format!(" mode {mode}") } else { String::new() };
                writeln!(f, "  {bold}{kind} {name}/{arity}{mode}{bold:#}, line {line}")?;
                for (label, text) in lines {
                    let colour = style(colour_of(label));
                    writeln!(f, "    {colour}{label:<7}{colour:#} {text}")?;
                }
                writeln!(f)?;
            }
            if quiet > 0 {
                let other = if quiet < module.len() { "other procedure" } else { "procedure" };
                writeln!(f, "  Nothing to reuse in {}.\n", counted(quiet, other))?;
            }
            write_patterns(f, module)?;
        }
        if !self.opaque_imports.is_empty() {
            let imports = counted(self.opaque_imports.len(), "imported procedure");
            writeln!(f, "{imports} could not be analysed, so callers assume the worst:")?;
            for import in self.opaque_imports.iter().take(MAX_IMPORTS_SHOWN) {
                writeln!(f, "  {}: {}", import.name, import.reason)?;
            }
            if self.opaque_imports.len() > MAX_IMPORTS_SHOWN {
                writeln!(f, "  and others, which --format json lists")?;
            }
            writeln!(f)?;
        }
        if self.procedures.iter().any(|procedure| !procedure.patterns.is_empty()) {
            writeln!(f, "{KEY}\nH1 is argument 1, and so on.\n")?;
        }
        writeln!(f, "{}", self.totals())
    }
}

impl Report {
    /// The report's last line: the library, and the [`Counts`] of procedures and sites.
    pub fn totals(&self) -> String {
        let Counts { procedures, opaque, direct, indirect, missed, silenced, .. } =
            Counts::of(&self.procedures);
        let widened = self.procedures.iter().filter(|procedure| procedure.widened).count();
        let aside = |counts: &[(usize, &str)]| {
            let present = counts.iter().filter(|&&(count, _)| count > 0);
            let marks = Vec::from_iter(present.map(|(count, mark)| format!("{count} {mark}")));
            if marks.is_empty() { String::new() } else { format!(" ({})", marks.join(", ")) }
        };
        format!(
            "{}{} on {}: {direct} direct, {indirect} indirect, {missed} missed{}.",
            counted(procedures, "procedure"),
            aside(&[(opaque, "opaque"), (widened, "widened")]),
            self.library,
            aside(&[(silenced, "more silenced")]),
        )
    }
}

/// What there is to say about a procedure, as labels and texts.
fn lines(procedure: &Procedure) -> Vec<(&'static str, String)> {
    let lacks_cell = |it: &Remark| matches!(it.kind, RemarkKind::Missed | RemarkKind::Allocated);
    let (missed, mut sites): (Vec<_>, Vec<_>) =
        procedure.remarks().into_iter().partition(lacks_cell);
    sites.sort_by_key(|site| (site.conditional, site.line));
    let mut lines = Vec::from_iter(procedure.reason.clone().map(|reason| ("opaque", reason)));
    for site in sites {
        let label = if site.conditional { "reuses" } else { "always" };
        lines.push((label, format!("line {}: {}", site.line, site.text)));
    }
    for (index, condition) in procedure.conditions.iter().enumerate() {
        lines.push((if index == 0 { "  if" } else { "  and" }, condition.clone()));
    }
    if !procedure.modes.is_empty() {
        lines.push(("  as", format!("{}({})", procedure.name, procedure.modes.join(", "))));
    }
    for site in missed.iter().filter(|site| !site.silenced) {
        let label = if site.is_miss() { "misses" } else { "new" };
        lines.push((label, format!("line {}: {}", site.line, site.text)));
    }
    if procedure.widened {
        lines.push(("widened", "its sharing was coarsened to save time".into()));
    }
    lines
}

fn colour_of(label: &str) -> Style {
    match label {
        "always" => AnsiColor::Green.on_default().bold(),
        "reuses" => AnsiColor::Green.on_default(),
        "misses" => AnsiColor::Yellow.on_default().bold(),
        "opaque" => AnsiColor::Red.on_default().bold(),
        _ => AnsiColor::Cyan.on_default(),
    }
}

/// Writes a table with one row for each call pattern, if there are any.
fn write_patterns(f: &mut Formatter<'_>, procedures: &[Procedure]) -> fmt::Result {
    let sets = |live: &[String], aliases: &[[String; 2]]| {
        let aliases: Vec<_> = aliases.iter().map(|[a, b]| format!("({a}, {b})")).collect();
        format!("{{{}}} {{{}}}", live.join(", "), aliases.join(", "))
    };
    let mut rows = vec![
        ["Procedure", "Reuse", "Call: live, aliases", "Exit adds: live, aliases"].map(String::from),
    ];
    for Procedure { name, arity, patterns, .. } in procedures {
        rows.extend(patterns.iter().map(|pattern| {
            let reuse = match (pattern.direct, pattern.indirect) {
                (0, 0) => "none",
                (_, 0) => "direct",
                (0, _) => "indirect",
                _ => "both",
            };
            let exit = sets(&pattern.exit_live, &pattern.exit_aliases);
            [
                format!("{name}/{arity}"),
                reuse.to_owned(),
                sets(&pattern.live, &pattern.aliases),
                exit,
            ]
        }));
    }
    if rows.len() > 1 {
        let width =
            |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let first = width(0);
        let third = width(2).min(MAX_COLUMN);
        for [name, reuse, call, exit] in &rows {
            writeln!(f, "  {name:first$}  {reuse:8}  {call:third$}  {exit}")?;
        }
        writeln!(f)?;
    }
    Ok(())
}
