//! The text that stands for a module in its importers.

use std::fmt::Write;

use ctgc_hlds::{PredKind, Span};
use rustc_hash::FxHashSet;

use super::parts::split;
use super::{Items, ModeItem, PragmaKind, PredItem, Section};
use crate::syntax::{Name, Term};

/// How much of each instance declaration the text keeps.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Instances {
    Abstract,
    /// Every instance, even a private one, is kept with an empty list of methods.
    Empty,
}

/// Whether every predicate that other modules can see declares its modes and determinism, so that
/// its signature does not depend on its clauses.
pub(super) fn is_all_declared(items: &Items) -> bool {
    let is_visible = |section| section == Section::Interface || !items.children.is_empty();
    let is_whole = |mode: &ModeItem| mode.determinism.is_some() || mode.with_inst.is_some();
    let modes = items.pred_modes.iter().filter(|mode| is_visible(mode.section));
    let mode_key =
        |mode: &ModeItem| (mode.kind.unwrap_or(PredKind::Pred), mode.name, mode.modes.len());
    let pred_key = |pred: &PredItem| (pred.kind, pred.name, pred.types.len());
    let moded: FxHashSet<_> = modes.clone().map(mode_key).collect();
    let is_declared = |pred: &PredItem| match &pred.mode {
        Some(mode) => is_whole(mode),
        None => pred.kind == PredKind::Func || moded.contains(&pred_key(pred)),
    };
    // Sub-modules also see the predicates that only clauses, modes or a tabling pragma bring about.
    let has_no_others = || {
        let typed: FxHashSet<_> = items.preds.iter().map(pred_key).collect();
        let clauses = items.clauses.iter().map(|it| (it.key.kind, it.key.name, it.key.width()));
        clauses.chain(moded.iter().copied()).all(|key| typed.contains(&key))
            && !items.pragmas.iter().any(|it| matches!(it.kind, PragmaKind::Tabled(_)))
    };
    modes.into_iter().all(is_whole)
        && items.preds.iter().filter(|pred| is_visible(pred.section)).all(is_declared)
        && (items.children.is_empty() || has_no_others())
}

pub(super) fn text(items: &Items, instances: Instances) -> String {
    let name = match items.name.rsplit_once('.') {
        Some((parent, base)) => Name::qualified(parent, base),
        None => Name::plain(items.name),
    };
    let mut text = format!(":- module {}.\n", Term::new(name, Vec::new(), items.span));
    let mut current = None;
    let comparisons = comparisons(items);
    for (section, declaration) in &items.declarations {
        let needed = comparisons.contains(&declaration.span).then(|| declaration.clone());
        let Some(declaration) =
            needed.or_else(|| published(items, *section, declaration, instances))
        else {
            continue;
        };
        if current.replace(*section) != Some(*section) {
            text.push_str(match section {
                Section::Interface => ":- interface.\n",
                Section::Implementation => ":- implementation.\n",
            });
        }
        let item = Term::apply(":-", vec![declaration], items.span);
        _ = writeln!(text, "{item}.");
    }
    text
}

/// Where the predicates that replace a type's equality or comparison are declared.
fn comparisons(items: &Items) -> Vec<Span> {
    let names = items.types.iter().flat_map(|ty| ty.equality.into_iter().chain(ty.comparison));
    let names: Vec<_> = names.map(|name| name.base).collect();
    let preds = items.preds.iter().map(|item| (item.name, item.span));
    let modes = items.pred_modes.iter().map(|item| (item.name, item.span));
    preds.chain(modes).filter(|(name, _)| names.contains(name)).map(|(_, span)| span).collect()
}

/// The part of a declaration that other modules may depend on. Sub-modules see private declarations
/// too.
fn published(
    items: &Items,
    section: Section,
    declaration: &Term,
    instances: Instances,
) -> Option<Term> {
    let visible = section == Section::Interface || !items.children.is_empty();
    match declaration.shape() {
        ("instance", [instance]) if instances == Instances::Empty => {
            let (head, methods) = split(instance, "where");
            let none = || Term::apply("[]", Vec::new(), declaration.span);
            let empty =
                methods.map(|_| Term::apply("where", vec![head.clone(), none()], declaration.span));
            Some(Term::apply(
                "instance",
                vec![empty.unwrap_or_else(|| head.clone())],
                declaration.span,
            ))
        }
        ("typeclass", _) if instances == Instances::Empty => Some(declaration.clone()),
        ("instance", [instance]) if visible => {
            let head = split(instance, "where").0.clone();
            Some(Term::apply("instance", vec![head], declaration.span))
        }
        ("pragma", [pragma]) => {
            (split(pragma, "where").0.syntax_name() == "foreign_type").then(|| declaration.clone())
        }
        ("initialise" | "initialize" | "finalise" | "finalize" | "promise", _) => None,
        ("import_module" | "use_module" | "type" | "solver" | "inst", _) => {
            Some(declaration.clone())
        }
        ("mode", [mode]) if matches!(mode.syntax_name(), "==" | "::") => Some(declaration.clone()),
        ("typeclass", [class]) if !visible => {
            let head = split(class, "where").0.clone();
            Some(Term::apply("typeclass", vec![head], declaration.span))
        }
        _ => visible.then(|| declaration.clone()),
    }
}
