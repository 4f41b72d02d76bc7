//! The component cache, which keeps the outcome of each component of the call graph between runs.
//!
//! An outcome is stored under a [key](keys) that covers all that the outcome depends on, so an
//! entry is never out of date: an edit leads to another key. A caller's key covers what the caller
//! relies on of its callees' summaries, and not their code, so the work stops where summaries come
//! out the same.
//!
//! Nothing here can fail a run. What cannot be read is analysed again.

mod codec;
pub(crate) mod folder;
mod keys;
mod pack;
mod types;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use ctgc_hlds::Symbol;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(crate) use codec::Codec;
pub(crate) use keys::{Callee, Keys, SummaryFingerprint};
use pack::Pack;
pub(crate) use types::DefinitionFingerprints;

use crate::analysis::{Options, Outcome, Task};
use crate::load::Program;
use crate::support::fingerprint::{Digest, Fingerprint};

/// A folder in which results are kept between runs, and may be shared by runs at the same time.
#[derive(Clone, Debug)]
pub struct Cache {
    folder: PathBuf,
    pub(crate) limit: u64,
}

impl Cache {
    /// How many bytes a cache may take, unless [`Cache::limit`] says otherwise.
    pub const DEFAULT_LIMIT: u64 = 512 << 20;

    /// The cache in `folder`, which is made when there is something to keep.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), limit: Self::DEFAULT_LIMIT }
    }

    /// Sets how many bytes the cache may take. The files that have been unused for longest go
    /// first.
    #[must_use]
    pub fn limit(mut self, bytes: u64) -> Self {
        self.limit = bytes;
        self
    }

    /// The cache's folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Makes the cache's folder, and gives the folder within it for a C compiler's object files.
    pub fn folder_for_objects(&self) -> io::Result<PathBuf> {
        folder::prepare(&self.folder).map(|()| self.folder.join("objects"))
    }
}

/// The component entries in a [`Cache`], as one analysis uses them.
pub(crate) struct ComponentCache<'a> {
    cache: &'a Cache,
    program: &'a Program,
    salt: Fingerprint,
    definitions: DefinitionFingerprints,
    entries: FxHashMap<Symbol, ModuleEntries>,
}

/// The entries of the components whose first member is in one module. They share a file.
#[derive(Default)]
struct ModuleEntries {
    /// The module's file, which is read when it is first needed.
    old: OnceLock<Pack>,
    new: Mutex<Vec<(Fingerprint, Vec<u8>)>>,
}

impl<'a> ComponentCache<'a> {
    pub fn open(cache: &'a Cache, program: &'a Program, options: &Options) -> io::Result<Self> {
        let outlines = &program.linked.outlines;
        Ok(Self {
            cache,
            program,
            salt: salt(options)?,
            definitions: DefinitionFingerprints::of(&program.linked),
            entries: outlines.keys().map(|&module| (module, ModuleEntries::default())).collect(),
        })
    }

    pub fn handle(&self) -> CacheHandle<'_> {
        let keys = Keys::new(self.salt, &self.definitions, &self.program.linked.env.types);
        CacheHandle { component_cache: self, keys, codec: Codec::default() }
    }

    /// Writes the files that have new entries, and says how many there were.
    pub fn save(mut self) -> io::Result<usize> {
        let mut changed = Vec::new();
        for (module, ModuleEntries { old, new }) in std::mem::take(&mut self.entries) {
            let new = new.into_inner().unwrap_or_default();
            match old.into_inner() {
                Some(old) if !new.is_empty() => changed.push((self.path(module), old, new)),
                Some(_) => folder::note_use(&self.path(module)),
                None => {}
            }
        }
        if changed.is_empty() {
            return Ok(0);
        }
        folder::prepare(&self.cache.folder)?;
        let written = changed.par_iter().try_for_each(|(path, old, new)| old.write_with(new, path));
        written.and(folder::trim(&self.cache.folder, self.cache.limit)).map(|()| changed.len())
    }

    fn path(&self, module: Symbol) -> PathBuf {
        folder::path(&self.cache.folder, Digest::default().part(self.salt).text(&module).finish())
    }
}

/// One thread's access to a [`ComponentCache`], with the thread's own memo tables.
pub(crate) struct CacheHandle<'a> {
    component_cache: &'a ComponentCache<'a>,
    pub keys: Keys<'a>,
    codec: Codec,
}

impl CacheHandle<'_> {
    pub fn get(&mut self, tasks: &[Task<'_>], key: Fingerprint) -> Option<Vec<Outcome>> {
        let component_cache = self.component_cache;
        let module = tasks[0].proc.name.pred().module;
        let pack = component_cache
            .entries
            .get(&module)?
            .old
            .get_or_init(|| Pack::read(&component_cache.path(module)));
        self.codec.decode(pack.get(key)?, tasks)
    }

    pub fn put(&mut self, tasks: &[Task<'_>], key: Fingerprint, outcomes: &[Outcome]) {
        if let Some(entries) = self.component_cache.entries.get(&tasks[0].proc.name.pred().module)
            && let Some(bytes) = self.codec.encode(outcomes)
            && let Ok(mut new) = entries.new.lock()
        {
            new.push((key, bytes));
        }
    }
}

/// A fingerprint of the tool and the options, which is part of every key. Two builds of one version
/// may analyse differently, and may have the same size and time, so the contents of the executable
/// count.
pub(crate) fn salt(options: &Options) -> io::Result<Fingerprint> {
    static EXECUTABLE: OnceLock<Fingerprint> = OnceLock::new();
    let executable = match EXECUTABLE.get() {
        Some(&known) => known,
        None => {
            let found = Fingerprint::of_file(&std::env::current_exe()?)?;
            *EXECUTABLE.get_or_init(|| found)
        }
    };
    Ok(Fingerprint::of_json(&(env!("CARGO_PKG_VERSION"), executable, options)))
}
