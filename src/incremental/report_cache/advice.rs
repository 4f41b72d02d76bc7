//! Tells when cached diagnostics may have stale advice. The advice for an unknown name may say that
//! another module has a private predicate of that name. The report cache does not record private
//! names, so such advice can take a whole run.

use ctgc_hlds::{Diagnostic, Severity};

use crate::load::modules::Unit;

/// Whether a diagnostic may come with such advice. An unknown name is not an error where the fault
/// is excused, but gets the same advice.
pub(super) fn may_name_private(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error || diagnostic.message.starts_with("unknown ")
}

/// Whether the `edited` modules may change the advice of any `kept` diagnostic: the advice mentions
/// one of the modules, or one of them now has a predicate that the message names.
pub(super) fn may_be_stale<'a>(
    kept: impl Iterator<Item = &'a Diagnostic>,
    mut edited: impl Iterator<Item = &'a Unit>,
) -> bool {
    let kept: Vec<_> = kept.filter(|diagnostic| may_name_private(diagnostic)).collect();
    let affects = |unit: &Unit| {
        let module = format!("`{}`", unit.name());
        let names = Vec::from_iter(unit.preds().iter().map(|pred| format!("{}/", pred.name)));
        kept.iter().any(|Diagnostic { message, notes, .. }| {
            notes.iter().any(|note| note.contains(&module))
                || names.iter().any(|name| message.contains(name))
        })
    };
    !kept.is_empty() && edited.any(affects)
}
