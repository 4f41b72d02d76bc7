//! `analyze --baseline`: the reuse that an earlier report has, and this one has lost.
//!
//! Lines move and variables are renamed, so sites are not matched one by one. For each procedure,
//! and each thing that it builds or calls, the sites that reuse and those that do not are counted.
//! Reuse is lost when the first count falls and the second rises. So neither deleting a site nor
//! adding one is a loss.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use ctgc::Report;
use ctgc::hlds::{Diagnostic, PredKind, Span};
use ctgc::report::{Procedure, Status};
use serde::Deserialize;

use super::failure::Failure;
use super::side_file::SideFile;

/// An earlier report to compare with.
pub struct Baseline<'a> {
    file: SideFile<'a>,
    report: Report,
}

impl<'a> Baseline<'a> {
    pub fn read(path: &'a Path) -> Result<Self, Failure> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let help = "a baseline is what `ctgc analyze --format json` prints";
        let file = SideFile { path, role: "a baseline", help };
        let text = file.text()?;
        match file.parse::<Versioned>(&text)?.format {
            1 => Ok(Self { file, report: file.parse(&text)? }),
            other => Err(file.refuse(format!("it has format {other}, and this ctgc reads 1"))),
        }
    }

    /// An error for each loss, and a warning for whatever makes the two reports hard to compare.
    pub fn compare(&self, now: &Report) -> Result<Vec<Diagnostic>, Failure> {
        let then = &self.report;
        let file = self.file.path.display().to_string();
        let warning = |text: String| Diagnostic::warning((*file).into(), Span::default(), text);
        let modules = |report: &Report| -> BTreeSet<_> {
            report.procedures.iter().map(|procedure| procedure.module.clone()).collect()
        };
        let old_modules = modules(then);
        let new_modules = modules(now);
        if old_modules.is_disjoint(&new_modules) && !new_modules.is_empty() {
            return Err(self.file.refuse("it has none of the named modules"));
        }
        let mut found = Vec::new();
        let gone: Vec<_> = old_modules.difference(&new_modules).map(String::as_str).collect();
        if !gone.is_empty() {
            let gone = gone.join(", ");
            found.push(warning(format!("the baseline has modules that were not analysed: {gone}")));
        }
        let kind = std::mem::discriminant;
        if then.options != now.options || kind(&then.library) != kind(&now.library) {
            found.push(warning(
                "the baseline was made with other settings or another library".into(),
            ));
        }

        let mut before: BTreeMap<_, Vec<_>> = BTreeMap::new();
        then.procedures.iter().for_each(|it| before.entry(key(it)).or_default().push(it));
        // The programs of one project may each have a module of the same name.
        let pairs = now.procedures.iter().filter_map(|new| {
            let shared = |old: &&&Procedure| {
                let parts = old.file.rsplit(['/', '\\']).zip(new.file.rsplit(['/', '\\']));
                parts.take_while(|(a, b)| a == b).count()
            };
            Some((*before.get(&key(new))?.iter().max_by_key(shared)?, new))
        });
        let changed = pairs.clone().filter(|(old, new)| old.conditions != new.conditions);
        let changed = changed.map(|(_, new)| name(new)).collect();
        let opaque = now.opaque_imports.iter().map(|import| import.name.as_str()).collect();
        let callees = Callees { changed, opaque };
        pairs.for_each(|(old, new)| losses(old, new, &callees, &mut found));
        Ok(found)
    }
}

/// What the new report says of callees, by name.
struct Callees<'a> {
    /// The callees whose conditions have changed. A call of one may now get only part of its reuse
    /// just because the callee has gained more, which is no loss.
    changed: BTreeSet<String>,
    /// The imported callees that cannot be analysed.
    opaque: BTreeSet<&'a str>,
}

/// How much reuse a site has, from most to least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grade {
    Full,
    /// A construction that needs its caller's help, or a call that gets only some.
    Limited,
    None,
}

/// A construction or a call, reduced to what the comparison needs.
struct Site<'a> {
    grade: Grade,
    span: Span,
    /// The variable helps to tell which of several sites is the one that changed.
    variable: &'a str,
    reason: &'a str,
}

/// What a site builds or calls. Sites are counted for each target.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Target<'a> {
    Functor(&'a str),
    Callee(&'a str),
}

/// Adds to `found` an error for each reuse that the procedure had in `old` and lacks in `new`.
fn losses(old: &Procedure, new: &Procedure, callees: &Callees<'_>, found: &mut Vec<Diagnostic>) {
    let title = format!("{} {}", new.kind, name(new));
    let error = |span, what: String| {
        Diagnostic::error((*new.file).into(), span, format!("{title} has lost reuse: {what}"))
    };
    let declaration = Span::new(new.line, 1);
    if new.status != Status::Analysed && new.direct.is_empty() && new.indirect.is_empty() {
        let why = new.reason.as_deref().unwrap_or("it has no Mercury body");
        let had_reuse = !old.direct.is_empty() || !old.indirect.is_empty();
        return found
            .extend(had_reuse.then(|| error(declaration, format!("it is not analysed: {why}"))));
    }
    let now = sites(new);
    for (target, then) in sites(old) {
        let now = now.get(&target).map_or(&[][..], |sites| sites);
        let (none, limited) = match target {
            Target::Functor(functor) => (
                format!("{functor} is now allocated"),
                Some(format!("{functor} now gets a cell only if the caller gives one up")),
            ),
            Target::Callee(callee) if callees.opaque.contains(callee) => {
                if then.iter().any(|site| site.grade < Grade::None) {
                    found.push(error(declaration, format!("{callee} can no longer be analysed")));
                }
                continue;
            }
            Target::Callee(callee) => (
                format!("{callee} must now copy"),
                (!callees.changed.contains(callee))
                    .then(|| format!("{callee} must now copy in part")),
            ),
        };
        for (grade, what) in [(Grade::None, Some(none)), (Grade::Limited, limited)] {
            let Some(what) = what else { continue };
            for site in downgraded(&then, now, grade) {
                let since = if site.reason.is_empty() { "" } else { ", since " };
                found.push(error(site.span, format!("{what}{since}{}", site.reason)));
            }
        }
    }
}

/// The sites of `now` that had a better grade `then`, and have come down to `grade`.
fn downgraded<'s, 'a>(then: &[Site<'_>], now: &'s [Site<'a>], grade: Grade) -> Vec<&'s Site<'a>> {
    let better = |sites: &[Site<'_>]| sites.iter().filter(|site| site.grade < grade).count();
    let mut were: Vec<_> = then.iter().filter(|site| site.grade == grade).collect();
    let mut are: Vec<_> = now.iter().filter(|site| site.grade == grade).collect();
    let count = better(then).saturating_sub(better(now)).min(are.len().saturating_sub(were.len()));
    // The likeliest come first: the sites whose variable no old site of this grade has.
    are.sort_by_cached_key(|site| {
        let like = were.iter().position(|old| old.variable == site.variable);
        like.map(|at| were.remove(at)).is_some()
    });
    are.truncate(count);
    are
}

fn sites(procedure: &Procedure) -> BTreeMap<Target<'_>, Vec<Site<'_>>> {
    let mut sites: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let mut add = |target, grade, (line, column), variable, reason| {
        let site = Site { grade, span: Span::new(line, column), variable, reason };
        sites.entry(target).or_default().push(site);
    };
    for it in &procedure.direct {
        let grade = if it.conditional { Grade::Limited } else { Grade::Full };
        add(Target::Functor(&it.functor), grade, (it.line, it.column), &*it.variable, "");
    }
    for it in &procedure.indirect {
        let (grade, why) =
            it.partial.as_ref().map_or((Grade::Full, ""), |why| (Grade::Limited, why));
        let variable = it.variables.first().map_or("", |first| first);
        add(Target::Callee(&it.callee), grade, (it.line, it.column), variable, why);
    }
    for it in &procedure.missed {
        let built = || Target::Functor(it.functor.as_deref().unwrap_or_default());
        let target = it.callee.as_deref().map_or_else(built, Target::Callee);
        add(target, Grade::None, (it.line, it.column), &it.variable, &it.reason);
    }
    for it in &procedure.fresh {
        let why = "no dead cell that fits it is at hand";
        add(Target::Functor(&it.functor), Grade::None, (it.line, it.column), "", why);
    }
    sites
}

fn key(procedure: &Procedure) -> (&str, &str, u32, PredKind, u32) {
    (&procedure.module, &procedure.name, procedure.arity, procedure.kind, procedure.mode)
}

fn name(procedure: &Procedure) -> String {
    format!("{}.{}/{}", procedure.module, procedure.name, procedure.arity)
}
