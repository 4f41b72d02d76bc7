//! The report cache on the disk: one record for each source file, and a manifest with the records'
//! fingerprints.
//!
//! The manifest is written last. So a record that is damaged, missing, or from another run at the
//! same time fails its fingerprint, and costs only a whole run.

use std::borrow::Cow;
use std::io;
use std::path::PathBuf;

use ctgc_hlds::Diagnostic;
use rayon::prelude::*;
use typed_index_collections::{TiVec, ti_vec};

use super::encoding::Encode;
use super::record::{FileDeps, FileReport};
use crate::analysis::Options;
use crate::load::Inputs;
use crate::load::reload::{FileId, SearchPathSnapshot, SourceFile};
use crate::solve::Cache;
use crate::solve::cache::{folder, salt};
use crate::support::atomic;
use crate::support::fingerprint::{Digest, Fingerprint};

/// What a run read, and which records it left.
pub(super) struct Manifest {
    pub files: TiVec<FileId, SourceFile>,
    /// The state of the folders in which the files were found.
    pub search_path: SearchPathSnapshot,
    /// The fingerprint of each file's record.
    pub records: TiVec<FileId, Fingerprint>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether an edit of any file can change what a mutable's cell is used for.
    pub has_swap_candidate: bool,
}

impl Manifest {
    /// A manifest whose search path and records are still to be filled in.
    pub fn new(files: TiVec<FileId, SourceFile>, diagnostics: Vec<Diagnostic>) -> Self {
        let records = ti_vec![Fingerprint::default(); files.len()];
        Self {
            files,
            search_path: SearchPathSnapshot::default(),
            records,
            diagnostics,
            has_swap_candidate: false,
        }
    }
}

/// The bytes of one file's record: the length of its [`FileDeps`], those dependencies, and its
/// [`FileReport`]. Each is decoded only on demand.
pub(super) struct Record(Vec<u8>);

impl Record {
    pub fn deps(&self) -> Option<FileDeps> {
        postcard::from_bytes(self.deps_bytes()?).ok()
    }

    pub fn deps_bytes(&self) -> Option<&[u8]> {
        self.sections().map(|(deps, _)| deps)
    }

    pub fn report(&self) -> Option<FileReport> {
        self.sections().and_then(|(_, mut report)| FileReport::take(&mut report))
    }

    fn sections(&self) -> Option<(&[u8], &[u8])> {
        let mut bytes = &self.0[..];
        let length = usize::take(&mut bytes)?;
        bytes.split_at_checked(length)
    }
}

/// The manifest and the records for one choice of inputs and options.
pub(super) struct RecordStore<'a> {
    cache: &'a Cache,
    key: Fingerprint,
}

#[derive(Clone, Copy)]
enum StoreFile {
    Manifest,
    Record(FileId),
}

impl<'a> RecordStore<'a> {
    pub fn new(cache: &'a Cache, inputs: &Inputs, options: &Options) -> io::Result<Self> {
        let key = Digest::default().part(salt(options)?).part(inputs.fingerprint()).finish();
        Ok(Self { cache, key })
    }

    /// `None` if the manifest is missing or damaged.
    pub fn manifest(&self) -> Option<Manifest> {
        let bytes = self.read(StoreFile::Manifest)?;
        let (&checksum, mut rest) = bytes.split_first_chunk()?;
        (Fingerprint::from_bytes(checksum) == Fingerprint::of(rest)).then_some(())?;
        Manifest::take(&mut rest)
    }

    /// Reads and decodes every record; `None` if any is not the one that the manifest names.
    pub fn read_records<T: Send>(
        &self,
        manifest: &Manifest,
        decode: impl Fn(Record) -> Option<T> + Sync,
    ) -> Option<TiVec<FileId, T>> {
        debug_assert_eq!(manifest.records.len(), manifest.files.len());
        let records = manifest.records.raw.par_iter().enumerate().map(|(file, &expected)| {
            let bytes = self.read(StoreFile::Record(file.into()));
            decode(Record(bytes.filter(|bytes| Fingerprint::of(bytes) == expected)?))
        });
        records.collect::<Option<Vec<_>>>().map(TiVec::from)
    }

    /// Writes some files' records, each given as its encoded [`FileDeps`] and its report, and then
    /// the updated manifest.
    pub fn write<'r>(
        &self,
        manifest: &mut Manifest,
        records: impl ParallelIterator<Item = (FileId, Cow<'r, [u8]>, &'r FileReport)>,
    ) -> io::Result<()> {
        folder::prepare(self.cache.folder())?;
        let written = records.map(|(file, deps, report)| {
            let mut bytes = Vec::with_capacity(2 * deps.len());
            deps.len().put(&mut bytes);
            bytes.extend_from_slice(&deps);
            report.put(&mut bytes);
            atomic::write(&self.path(StoreFile::Record(file)), &bytes)?;
            Ok((file, Fingerprint::of(&bytes)))
        });
        for (file, fingerprint) in written.collect::<io::Result<Vec<_>>>()? {
            manifest.records[file] = fingerprint;
        }
        let mut bytes = Vec::new();
        manifest.put(&mut bytes);
        let checksum = Fingerprint::of(&bytes).to_bytes();
        atomic::write(&self.path(StoreFile::Manifest), &[&checksum[..], &bytes].concat())?;
        folder::trim(self.cache.folder(), self.cache.limit)
    }

    fn read(&self, file: StoreFile) -> Option<Vec<u8>> {
        let path = self.path(file);
        std::fs::read(&path).ok().inspect(|_| folder::note_use(&path))
    }

    fn path(&self, file: StoreFile) -> PathBuf {
        let number = match file {
            StoreFile::Manifest => 0,
            StoreFile::Record(file) => usize::from(file) + 1,
        };
        folder::path(self.cache.folder(), Digest::default().part(self.key).count(number).finish())
    }
}
