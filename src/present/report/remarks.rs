//! The sites of a procedure as sentences, which every form of the report shares.

use serde::Serialize;

use super::{Cause, Procedure};
use crate::present::naming::tokens::is_again;
use crate::present::naming::{OWN_CELLS, builds, listed, with_quoted_operator};

/// One site, in words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Remark {
    /// The kind of site.
    pub kind: RemarkKind,
    /// The line of the site.
    pub line: u32,
    /// The column of the site; 0 if it has none.
    pub column: u32,
    /// Whether only a reuse version has this reuse.
    pub conditional: bool,
    /// Whether the site is a miss that a comment in the source silences.
    pub silenced: bool,
    /// What happens there, such as "builds \[|\]/2 in the cell of List".
    pub text: String,
}

/// The kinds of [`Remark`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RemarkKind {
    /// A construction builds in a dead cell.
    Direct,
    /// A call gets all of its callee's reuse.
    Indirect,
    /// A call gets only some of its callee's reuse.
    Partial,
    /// A dead cell goes to the cell cache.
    Freed,
    /// A construction or a call gets no reuse.
    Missed,
    /// A construction follows a cell that fits it, but is [no miss](Cause::is_miss).
    Allocated,
}

impl Remark {
    /// Whether the site is a miss that a person should see.
    pub fn is_miss(&self) -> bool {
        matches!(self.kind, RemarkKind::Missed | RemarkKind::Partial) && !self.silenced
    }
}

impl Procedure {
    /// The procedure's direct, indirect, freed and missed sites, in that order.
    pub fn remarks(&self) -> Vec<Remark> {
        let local = |callee: &str| callee.replacen(&format!(" {}.", self.module), " ", 1);
        let local = |callee: &str| with_quoted_operator(&local(&format!(" {callee}"))[1..]);
        let mut remarks = Vec::new();
        let mut add = |kind, (line, column), conditional, silenced, text| {
            remarks.push(Remark { kind, line, column, conditional, silenced, text });
        };
        for site in &self.direct {
            let cells = [&site.variable].into_iter().chain(&site.alternatives).cloned();
            let text = match site.same_term {
                true => is_again(&site.functor, &site.variable),
                false => builds(&site.functor, cells, &site.unchanged_fields),
            };
            add(RemarkKind::Direct, (site.line, site.column), site.conditional, false, text);
        }
        for site in &self.indirect {
            let args = site.variables.iter().filter(|it| !site.passed.contains(it));
            // A name reads badly after a clause such as "a term that pop/3 is done with".
            let mut passed = site.passed.clone();
            passed.sort_by_key(|term| term.contains(' '));
            let builds =
                if passed.len() > 1 { "build in the cells of" } else { "build in the cell of" };
            let gains =
                [(builds, listed(passed, "and")), ("overwrite", listed(args.cloned(), "and"))];
            let gains = gains
                .iter()
                .filter(|(_, terms)| !terms.is_empty())
                .map(|(verb, terms)| format!("{verb} {terms}"));
            let gains = Some(Vec::from_iter(gains).join(", and ")).filter(|it| !it.is_empty());
            let text =
                format!("lets {} {}", local(&site.callee), gains.as_deref().unwrap_or(OWN_CELLS));
            let (kind, text) = match &site.partial {
                Some(why) => (RemarkKind::Partial, format!("{text} in part only, since {why}")),
                None => (RemarkKind::Indirect, text),
            };
            add(kind, (site.line, site.column), site.conditional, site.silenced, text);
        }
        for cell in &self.freed {
            let text = format!("frees the cell of {}", cell.variable);
            add(RemarkKind::Freed, (cell.line, 0), cell.conditional, false, text);
        }
        for site in &self.missed {
            let what = match (&site.callee, &site.functor) {
                (Some(callee), _) => format!("{} must copy", local(callee)),
                (_, functor) => format!("{} is allocated", functor.as_deref().unwrap_or("a term")),
            };
            let text = format!("{what}, since {}", site.reason);
            let is_miss = site.cause.is_none_or(Cause::is_miss);
            let kind = if is_miss { RemarkKind::Missed } else { RemarkKind::Allocated };
            add(kind, (site.line, site.column), false, site.silenced && is_miss, text);
        }
        remarks
    }
}
