//! The report as text for a person.

use std::fmt::{self, Display, Formatter};

use super::conditions::listed;
use super::{Procedure, Report, Status};

/// More opaque imports than this are only counted.
const MAX_IMPORTS_SHOWN: usize = 10;
/// A longer cell of a table pushes the next one along, and does not widen its column.
const MAX_COLUMN: usize = 40;

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for module in self.procedures.chunk_by(|a, b| a.module == b.module) {
            writeln!(f, "module {} ({})\n", module[0].module, module[0].file)?;
            let mut quiet = 0;
            for procedure in module {
                let lines = lines(procedure);
                if lines.is_empty() {
                    quiet += 1;
                    continue;
                }
                let Procedure { kind, name, arity, mode, line, .. } = procedure;
                let is_mode_of = |other: &Procedure| {
                    (other.kind, &other.name, other.arity) == (*kind, name, *arity)
                };
                let has_modes = module.iter().any(|other| other.mode > 0 && is_mode_of(other));
                let mode = if has_modes { format!(" mode {mode}") } else { String::new() };
                writeln!(f, "  {kind} {name}/{arity}{mode}, line {line}")?;
                lines.iter().try_for_each(|(label, text)| writeln!(f, "    {label:<7} {text}"))?;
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
        let total =
            |count: fn(&Procedure) -> usize| self.procedures.iter().map(count).sum::<usize>();
        write!(f, "{}", counted(self.procedures.len(), "procedure"))?;
        match total(|p| usize::from(p.status == Status::Opaque)) {
            0 => {}
            opaque => write!(f, " ({opaque} opaque)")?,
        }
        writeln!(
            f,
            " on {}: {} direct, {} indirect, {} missed.",
            self.library,
            total(|p| p.direct.len()),
            total(|p| p.indirect.len()),
            total(|p| p.missed.len()),
        )
    }
}

/// What there is to say about a procedure, as labels and texts.
fn lines(procedure: &Procedure) -> Vec<(&'static str, String)> {
    let local = |callee: &str| {
        let own = callee.strip_prefix(&procedure.module).and_then(|name| name.strip_prefix('.'));
        own.unwrap_or(callee).to_owned()
    };
    let direct = procedure.direct.iter().map(|site| {
        let cells = listed([&site.variable].into_iter().chain(&site.alternatives).cloned(), "or");
        let kept = match &site.unchanged_fields[..] {
            [] => String::new(),
            [field] => format!(", leaving field {field}"),
            fields => format!(", leaving fields {}", ranges(fields)),
        };
        (
            site.conditional,
            site.line,
            format!("builds {} in the cell of {cells}{kept}", site.functor),
        )
    });
    let indirect = procedure.indirect.iter().map(|site| {
        let args = listed(site.variables.iter().cloned(), "and");
        let limit = site
            .partial
            .as_ref()
            .map_or(String::new(), |why| format!(" in part only, since {why}"));
        (
            site.conditional,
            site.line,
            format!("lets {} overwrite {args}{limit}", local(&site.callee)),
        )
    });
    let freed = procedure.freed.iter();
    let freed = freed
        .map(|cell| (cell.conditional, cell.line, format!("frees the cell of {}", cell.variable)));
    let mut sites: Vec<_> = direct.chain(indirect).chain(freed).collect();
    sites.sort_by_key(|&(conditional, line, _)| (conditional, line));

    let mut lines = Vec::from_iter(procedure.reason.clone().map(|reason| ("opaque", reason)));
    for (conditional, line, text) in sites {
        lines.push((if conditional { "reuses" } else { "always" }, format!("line {line}: {text}")));
    }
    for (index, condition) in procedure.conditions.iter().enumerate() {
        lines.push((if index == 0 { "  if" } else { "  and" }, condition.clone()));
    }
    if !procedure.modes.is_empty() {
        lines.push(("  as", format!("{}({})", procedure.name, procedure.modes.join(", "))));
    }
    for site in &procedure.missed {
        let what = match (&site.callee, &site.functor) {
            (Some(callee), _) => format!("{} must copy", local(callee)),
            (None, functor) => format!("{} is allocated", functor.as_deref().unwrap_or("a term")),
        };
        lines.push(("misses", format!("line {}: {what}, since {}", site.line, site.reason)));
    }
    if procedure.widened && !procedure.missed.is_empty() {
        lines.push((
            "note",
            "its sharing was widened; a larger --widening may find more".to_owned(),
        ));
    }
    lines
}

/// "1, 3-5".
fn ranges(numbers: &[usize]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(", ")
}

/// One row for each call pattern.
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
        let (first, third) = (width(0), width(2).min(MAX_COLUMN));
        for [name, reuse, call, exit] in &rows {
            writeln!(f, "  {name:first$}  {reuse:8}  {call:third$}  {exit}")?;
        }
        writeln!(f)?;
    }
    Ok(())
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
