//! Reads only those summaries of a folder that bear on the modules of a run.

use std::path::PathBuf;

use ctgc_hlds::{Diagnostic, Symbol};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::load::fingerprints::{LoadedSources, read_summary};
use crate::load::modules::Role;
use crate::load::source;
use crate::summary::{ModuleSummary, file_name};

type Read = (PathBuf, ModuleSummary);

/// Gives the summaries of the loaded modules and of all that those summaries rest on; and apart from
/// them, the other summaries that may call a named module. With no module loaded, all count as the first kind.
pub(super) fn read(
    paths: &[PathBuf],
    loaded: &[Read],
    sources: &LoadedSources<'_>,
) -> (Vec<Result<Read, Diagnostic>>, Vec<Read>) {
    let read = |path: &PathBuf| Ok((path.clone(), read_summary(path)?));
    let Some(units) = sources.units() else {
        return (paths.par_iter().map(read).collect(), Vec::new());
    };
    let rested_on =
        |(_, summary): &Read| Vec::from_iter(summary.rests_on.iter().map(|it| it.module));
    let mut wanted: FxHashSet<Symbol> =
        units.keys().copied().chain(loaded.iter().flat_map(rested_on)).collect();
    let mut unread: Vec<_> = paths.iter().collect();
    let mut needed = Vec::new();
    while !wanted.is_empty() && !unread.is_empty() {
        let names: FxHashSet<_> = wanted.into_iter().map(file_name).collect();
        let is_wanted = |path: &&PathBuf| {
            path.file_name().and_then(|it| it.to_str()).is_some_and(|it| names.contains(it))
        };
        let wave: Vec<_>;
        (wave, unread) = unread.into_iter().partition(is_wanted);
        let mut wave: Vec<Result<Read, _>> = wave.into_par_iter().map(read).collect();
        wanted = wave.iter().flatten().flat_map(rested_on).collect();
        needed.append(&mut wave);
    }
    // A call names its module somewhere above `rests_on`, in the same letters unless those need escapes.
    let named = units.iter().filter(|(_, unit)| unit.role == Role::Named).map(|(name, _)| name);
    let is_plain = |name: &str| name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
    let signs = Vec::from_iter(
        named.map(|name| name.rsplit('.').next().filter(|it| is_plain(it)).unwrap_or("")),
    );
    let importers = unread.into_par_iter().filter_map(|path| {
        let text = source::read(path).ok()?.text;
        let uses = text.split_once("\n  \"rests_on\": [\n").map_or(&*text, |(before, _)| before);
        signs.iter().any(|sign| uses.contains(sign)).then_some(())?;
        Some((path.clone(), ModuleSummary::read(source::name_of(path), &text).ok()?))
    });
    (needed, importers.collect())
}
