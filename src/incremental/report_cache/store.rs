//! The ledger, and its form on the disk: one record for each source file, and a manifest with the
//! records' fingerprints.
//!
//! The manifest is written last. So a record that is damaged, missing, or from another run at the
//! same time fails its fingerprint, and costs only a whole run.

use std::io;
use std::path::PathBuf;

use ctgc_hlds::{Diagnostic, Symbol};
use rayon::prelude::*;
use typed_index_collections::TiVec;

use super::encoding::{self, Encode};
use super::record::{FileDeps, FileReport};
use crate::analysis::Options;
use crate::load::Inputs;
use crate::load::reload::{FileId, SearchPathSnapshot, SourceFile};
use crate::solve::Cache;
use crate::solve::cache::{folder, salt};
use crate::support::atomic;
use crate::support::fingerprint::{Digest, Fingerprint};

/// All that a run leaves for the next one.
pub(super) struct Ledger {
    pub manifest: Manifest,
    /// Empty if only the report was asked for.
    pub deps: TiVec<FileId, FileDeps>,
    pub reports: TiVec<FileId, FileReport>,
}

/// What a run read, and which records it left.
pub(super) struct Manifest {
    pub files: TiVec<FileId, SourceFile>,
    /// The state of the folders in which the files were found.
    pub search_path: SearchPathSnapshot,
    /// The fingerprint of each file's record on the disk, or [`UNWRITTEN`].
    pub records: TiVec<FileId, Fingerprint>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether no part of the program can be redone alone: the program has HLDS modules, or an edit
    /// of any file can change what a mutable's cell is used for.
    pub is_indivisible: bool,
}

pub(super) const UNWRITTEN: Fingerprint = Fingerprint::from_bytes([0; Fingerprint::BYTES]);

/// The manifest and the records for one choice of inputs and options.
pub(super) struct RecordStore<'a> {
    cache: &'a Cache,
    key: Fingerprint,
}

#[derive(Clone, Copy)]
enum StoreFile {
    Manifest,
    /// The length of the file's [`FileDeps`], those dependencies, and its [`FileReport`].
    Record(Symbol),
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

    /// Reads every record; `None` if any is not the one that the manifest names.
    pub fn ledger(&self, manifest: Manifest, wants_deps: bool) -> Option<Ledger> {
        let each =
            manifest.files.raw.par_iter().zip(&manifest.records.raw).map(|(file, &expected)| {
                let bytes = self.read(StoreFile::Record(file.name))?;
                let mut rest = (Fingerprint::of(&bytes) == expected).then_some(&bytes[..])?;
                let length = usize::take(&mut rest)?;
                let (deps, mut report) = rest.split_at_checked(length)?;
                let deps = if wants_deps { Some(postcard::from_bytes(deps).ok()?) } else { None };
                Some((deps, FileReport::take(&mut report)?))
            });
        let (deps, reports): (Vec<_>, _) = each.collect::<Option<Vec<_>>>()?.into_iter().unzip();
        Some(Ledger { manifest, deps: deps.into_iter().flatten().collect(), reports })
    }

    /// Writes the records that are not on the disk yet, and then the manifest.
    pub fn write(&self, Ledger { manifest, deps, reports }: &mut Ledger) -> io::Result<()> {
        folder::prepare(self.cache.folder())?;
        let records = manifest.records.raw.par_iter_mut().enumerate();
        records.filter(|(_, record)| **record == UNWRITTEN).try_for_each(|(file, record)| {
            let file = FileId::from(file);
            let deps = encoding::bytes(&deps[file]);
            let mut bytes = Vec::with_capacity(2 * deps.len());
            deps.len().put(&mut bytes);
            bytes.extend_from_slice(&deps);
            reports[file].put(&mut bytes);
            atomic::write(&self.path(StoreFile::Record(manifest.files[file].name)), &bytes)?;
            *record = Fingerprint::of(&bytes);
            io::Result::Ok(())
        })?;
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
        let mut digest = Digest::default();
        if let StoreFile::Record(name) = file {
            digest.text(&name);
        }
        folder::path(self.cache.folder(), digest.part(self.key).finish())
    }
}
