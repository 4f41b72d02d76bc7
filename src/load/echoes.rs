//! Keeps a missing module to one error.
//!
//! Without a module, any name, type or mode in the modules that depend on it may seem wrong. Mercury's
//! compiler checks no further in that case, so the faults in such modules are not reported either.

use ctgc_hlds::{Body, Symbol};
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::link::Linked;
use super::modules::Unit;

/// Drops the faults that a missing module may have caused, and names that module in the reason of each
/// opaque procedure concerned.
pub(super) fn silence(linked: &mut Linked, units: &IndexMap<Symbol, Unit>) {
    let wanting = wanting(units);
    if wanting.is_empty() {
        return;
    }
    let files: FxHashSet<_> = wanting.keys().map(|module| units[module].file).collect();
    linked.diagnostics.retain(|it| !files.contains(&it.file) || it.missing.is_some());
    for found in linked.procs.values_mut().filter(|it| it.summary.is_none()) {
        if let (Body::Opaque(reason), Some(module)) =
            (&mut found.proc.body, wanting.get(&found.proc.name.pred().module))
        {
            *reason += &format!(" (the module `{module}` was not found)");
        }
    }
}

/// Each module that depends on a missing module, directly or not, with one such module.
pub(super) fn wanting(units: &IndexMap<Symbol, Unit>) -> FxHashMap<Symbol, Symbol> {
    let mut importers: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let mut missing = Vec::new();
    for (&name, unit) in units {
        for import in unit.imports().into_iter().filter(|import| !import.optional) {
            importers.entry(import.module).or_default().push(name);
            missing.extend((!units.contains_key(&import.module)).then_some(import.module));
        }
    }
    let mut wanting = FxHashMap::default();
    for cause in missing {
        let mut pending = importers.remove(&cause).unwrap_or_default();
        while let Some(module) = pending.pop() {
            wanting.entry(module).or_insert(cause);
            pending.extend(importers.remove(&module).into_iter().flatten());
        }
    }
    wanting
}
