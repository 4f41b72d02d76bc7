//! The text for more than a few modules: the totals, a table of modules, and the misses that are most
//! worth fixing. With `{:#}`, it is in colour.

use std::fmt::{self, Display, Formatter};

use anstyle::{AnsiColor, Style};
use ctgc::explain::RootCause;
use ctgc::report::{Counts, Procedure};
use indexmap::IndexSet;

use super::Results;
use crate::cli::profile::Words;

const MAX_MODULES: usize = 12;
const MAX_CAUSES: usize = 10;
/// How many further lines with one cause are named.
const MAX_PLACES: usize = 3;

pub struct Overview<'a>(pub &'a Results);

/// One row of the table.
struct Row {
    name: String,
    counts: Counts,
    words: Words,
    /// The sum of the weights of the row's misses.
    weight: f64,
}

impl Display for Overview<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Results { report, run, causes, .. } = self.0;
        let Counts { constructions, direct, missed, .. } = Counts::of(&report.procedures);
        writeln!(f, "{}", report.totals())?;
        match run.as_ref().map(|run| run.totals) {
            Some(it) => writeln!(
                f,
                "The run allocated {} words, and built {} more in dead cells: {} of all.",
                it.words_allocated,
                it.words_reused,
                percent(it.words_reused, it.words_allocated.saturating_add(it.words_reused)),
            )?,
            None if constructions == 0 => {}
            None => {
                let share = percent(direct as u64, constructions as u64);
                writeln!(f, "Of {constructions} constructions, {share} can build in a dead cell.")?;
            }
        }
        self.table(f)?;
        if causes.is_empty() {
            return writeln!(f, "\nNo reuse is missed. --all lists the reuse that is found.");
        }
        let basis = if run.is_some() {
            "the words that they cost in the run"
        } else {
            "an estimate of their cost"
        };
        let bold = style(f, Style::new().bold());
        let plural = |count: usize, ending| if count == 1 { "" } else { ending };
        writeln!(
            f,
            "\n{bold}Where to look first{bold:#}: {missed} miss{} with {} cause{}, by {basis}\n",
            plural(missed, "es"),
            causes.len(),
            plural(causes.len(), "s"),
        )?;
        let costly =
            causes.iter().take(MAX_CAUSES).take_while(|it| run.is_none() || it.weight > 0.0);
        costly.clone().try_for_each(|cause| self.cause(f, cause))?;
        if costly.count() == 0 {
            writeln!(f, "None of them allocated anything in this run.")?;
        }
        let first = &causes[0].misses[0];
        writeln!(
            f,
            "\n`ctgc explain {}:{}` says why. `% ctgc: ignore` on a line silences its misses.",
            first.file, first.line
        )?;
        let profile = if run.is_some() { "" } else { ", and --profile ranks by a real run" };
        writeln!(f, "--all lists every site, --html FILE writes a page{profile}.")
    }
}

impl Overview<'_> {
    /// The modules that allocate most in the run, or else whose misses weigh most; then the others in
    /// one row.
    fn rows(&self) -> Vec<Row> {
        let Results { report, run, causes, .. } = self.0;
        let mut weights = vec![0.0; report.procedures.len()];
        causes.iter().flat_map(|it| &it.misses).for_each(|it| weights[it.procedure] += it.weight);
        let mut weights = weights.into_iter();
        let mut files = IndexSet::new();
        let modules =
            report.procedures.chunk_by(|a, b| (&a.module, &a.file) == (&b.module, &b.file));
        let all = Vec::from_iter(modules);
        let has_namesake =
            |own: &Procedure| all.iter().filter(|it| it[0].module == own.module).count() > 1;
        let rows = all.iter().map(|&procedures| {
            let first = &procedures[0];
            // The words of a file go to the first of its modules.
            let words =
                run.as_ref().filter(|_| files.insert(&first.file)).map(|run| run.file(&first.file));
            let row = Row {
                name: if has_namesake(first) { &first.file } else { &first.module }.clone(),
                counts: Counts::of(procedures),
                words: words.unwrap_or_default(),
                weight: weights.by_ref().take(procedures.len()).sum(),
            };
            (row, procedures)
        });
        let mut rows = Vec::from_iter(rows);
        rows.sort_by(|(a, _), (b, _)| {
            let by_words = b.words.words_allocated.cmp(&a.words.words_allocated);
            by_words
                .then(b.weight.total_cmp(&a.weight))
                .then(b.counts.constructions.cmp(&a.counts.constructions))
        });
        let others =
            rows.split_off(if rows.len() > MAX_MODULES + 1 { MAX_MODULES } else { rows.len() });
        let rest = (!others.is_empty()).then(|| Row {
            name: format!("{} others", others.len()),
            counts: Counts::of(others.iter().flat_map(|&(_, procedures)| procedures)),
            words: others.iter().map(|(row, _)| row.words).sum(),
            weight: 0.0,
        });
        rows.into_iter().map(|(row, _)| row).chain(rest).collect()
    }

    fn table(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rows = self.rows();
        let width =
            rows.iter().map(|row| row.name.chars().count()).fold("Imported code".len(), usize::max);
        let bold = style(f, Style::new().bold());
        write!(f, "\n{bold}{:width$}  Constructions  In place  Missed", "Module")?;
        writeln!(
            f,
            "{}{bold:#}",
            if self.0.run.is_some() { "  Words allocated  Reused" } else { "" }
        )?;
        let words = |f: &mut Formatter<'_>, allocated: u64, reused| {
            write!(f, "  {allocated:15}  {:>6}", percent(reused, allocated.saturating_add(reused)))
        };
        for Row {
            name, counts: Counts { constructions, direct, missed, .. }, words: own, ..
        } in &rows
        {
            let share = percent(*direct as u64, *constructions as u64);
            write!(f, "{name:width$}  {constructions:13}  {share:>8}  {missed:6}")?;
            if self.0.run.is_some() {
                words(f, own.words_allocated, own.words_reused)?;
            }
            writeln!(f)?;
        }
        if let Some(run) = &self.0.run {
            let named: Words = rows.iter().map(|row| row.words).sum();
            write!(f, "{:width$}  {:31}", "Imported code", "")?;
            let allocated = run.totals.words_allocated.saturating_sub(named.words_allocated);
            words(f, allocated, run.totals.words_reused.saturating_sub(named.words_reused))?;
            writeln!(f)?;
        }
        Ok(())
    }

    fn cause(&self, f: &mut Formatter<'_>, cause: &RootCause) -> fmt::Result {
        let first = &cause.misses[0];
        let place = style(f, AnsiColor::Yellow.on_default().bold());
        let cost =
            self.0.run.as_ref().map(|_| format!("{} words: ", cause.weight)).unwrap_or_default();
        writeln!(f, "{place}{}:{}{place:#}: {cost}{}", first.file, first.line, first.text)?;
        if let Some(keeper) =
            cause.kept_by.as_ref().filter(|it| (&it.file, it.line) != (&first.file, first.line))
        {
            writeln!(f, "    it escapes at {}:{}", keeper.file, keeper.line)?;
        }
        let places = IndexSet::<_>::from_iter(
            cause.misses.iter().map(|it| format!("{}:{}", it.file, it.line)),
        );
        if places.len() > 1 {
            let named = Vec::from_iter(places.iter().skip(1).take(MAX_PLACES).cloned()).join(", ");
            let rest = places.len().checked_sub(MAX_PLACES + 1).filter(|&rest| rest > 0);
            let rest = rest.map(|rest| format!(" and {rest} more")).unwrap_or_default();
            writeln!(f, "    the same cause: {named}{rest}")?;
        }
        let help = style(f, AnsiColor::Cyan.on_default());
        cause.help.iter().take(1).try_for_each(|text| writeln!(f, "    {help}help{help:#}: {text}"))
    }
}

fn style(f: &Formatter<'_>, style: Style) -> Style {
    if f.alternate() { style } else { Style::new() }
}

/// The share, rounded down, so that only the whole is 100%.
fn percent(part: u64, whole: u64) -> String {
    let share = (u128::from(part) * 100).checked_div(whole.into());
    share.map_or("-".to_owned(), |share| format!("{share}%"))
}
