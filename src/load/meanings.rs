//! A fingerprint of all that a file's translation depends on outside the file.

use ctgc_hlds::{Diagnostic, Symbol};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::modules::Unit;
use super::{echoes, frontend};
use crate::support::fingerprint::Digest;

/// A module, and the hashes of the names in its text.
#[derive(Serialize, Deserialize)]
pub(crate) struct Mentions {
    pub module: Symbol,
    names: Vec<u32>,
    predicates: Vec<u32>,
}

impl Mentions {
    /// `None` unless the module is Mercury source.
    pub fn of(unit: &Unit) -> Option<Self> {
        unit.source().map(|source| Self {
            module: source.name(),
            names: source.mentions(),
            predicates: source.predicate_names(),
        })
    }

    /// Whether the module may have a predicate or function of this name, which may be qualified.
    pub fn may_define(&self, name: &str) -> bool {
        let mut bases = name.match_indices('.').map(|(dot, _)| &name[dot + 1..]).chain([name]);
        bases.any(|base| self.predicates.binary_search(&frontend::mention(base)).is_ok())
    }
}

pub(crate) struct FileMeanings<'a> {
    meanings: frontend::Meanings<'a>,
    /// The modules whose faults go unreported, each with the missing module that is blamed instead.
    wanting: FxHashMap<Symbol, Symbol>,
}

impl<'a> FileMeanings<'a> {
    /// `front` is the program of the `units`, and reading those gave the `diagnostics`.
    pub fn new(
        front: &'a frontend::Program,
        units: &IndexMap<Symbol, Unit>,
        diagnostics: &[Diagnostic],
    ) -> Self {
        let lacks_module = diagnostics.iter().any(|it| it.missing.is_some());
        let wanting = if lacks_module { echoes::wanting(units) } else { FxHashMap::default() };
        Self { meanings: front.meanings(), wanting }
    }

    /// The fingerprint for a file with these modules.
    pub fn of(&self, modules: &[Mentions]) -> u64 {
        let mut digest = Digest::default();
        for Mentions { module, names, .. } in modules {
            let blamed = self.wanting.get(module).copied().unwrap_or_default();
            digest.number(self.meanings.of(*module, names)).text(&blamed);
        }
        digest.finish().short()
    }
}
