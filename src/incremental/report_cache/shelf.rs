//! The ledger's files: one record for each source file, and a table of contents that has their
//! fingerprints. That is written last, so a record that is damaged, missing, or from another run at
//! the same time is found out, and costs only a whole run.

use std::borrow::Cow;
use std::io;
use std::path::PathBuf;

use ctgc_hlds::Diagnostic;
use rayon::prelude::*;

use super::record::{Links, Part};
use super::stored::Stored;
use crate::analysis::Options;
use crate::load::Inputs;
use crate::load::reload::SourceFile;
use crate::solve::Cache;
use crate::solve::cache::{folder, salt};
use crate::support::atomic;
use crate::support::fingerprint::{Digest, Fingerprint};

pub(super) struct Contents {
    pub files: Vec<SourceFile>,
    /// Of the folders that they were found in.
    pub survey: Fingerprint,
    /// For each file.
    pub records: Vec<Fingerprint>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Contents {
    pub fn new(files: Vec<SourceFile>, diagnostics: Vec<Diagnostic>) -> Self {
        let records = vec![Fingerprint::default(); files.len()];
        Self { files, survey: Fingerprint::default(), records, diagnostics }
    }
}

/// The length of the links, the links, and the part of the report.
pub(super) struct Record(Vec<u8>);

impl Record {
    pub fn links(&self) -> Option<Links> {
        postcard::from_bytes(self.sections()?.0).ok()
    }

    pub fn part(&self) -> Option<Part> {
        Part::take(&mut self.sections()?.1)
    }

    pub fn sections(&self) -> Option<(&[u8], &[u8])> {
        let mut bytes = &self.0[..];
        let length = usize::take(&mut bytes)?;
        bytes.split_at_checked(length)
    }
}

/// Where the ledger of some inputs and options is.
pub(super) struct Shelf<'a> {
    cache: &'a Cache,
    key: Fingerprint,
}

impl<'a> Shelf<'a> {
    pub fn new(cache: &'a Cache, inputs: &Inputs, options: &Options) -> io::Result<Self> {
        let key = Digest::default().part(salt(options)?).part(inputs.stamp()).finish();
        Ok(Self { cache, key })
    }

    pub fn contents(&self) -> Option<Contents> {
        let bytes = self.read(None)?;
        let (&checksum, mut rest) = bytes.split_first_chunk()?;
        (Fingerprint::from_bytes(checksum) == Fingerprint::of(rest)).then_some(())?;
        Contents::take(&mut rest)
    }

    /// Reads the record of each file and hands it to `take`, with the file's number.
    pub fn each_record<T: Send>(
        &self,
        contents: &Contents,
        take: impl Fn(usize, Record) -> Option<T> + Sync,
    ) -> Option<Vec<T>> {
        let records = contents.records.par_iter().enumerate().map(|(file, &expected)| {
            let bytes = self.read(Some(file)).filter(|bytes| Fingerprint::of(bytes) == expected);
            take(file, Record(bytes?))
        });
        records.collect()
    }

    /// Writes the records of some files, each from its number, the bytes of its links and its part.
    pub fn write<'r>(
        &self,
        contents: &mut Contents,
        records: impl ParallelIterator<Item = (usize, Cow<'r, [u8]>, &'r Part)>,
    ) -> io::Result<()> {
        folder::prepare(self.cache.folder())?;
        let written = records.map(|(file, links, part)| {
            let mut bytes = Vec::with_capacity(2 * links.len());
            links.len().put(&mut bytes);
            bytes.extend_from_slice(&links);
            part.put(&mut bytes);
            atomic::write(&self.path(Some(file)), &bytes).map(|()| (file, Fingerprint::of(&bytes)))
        });
        for (file, fingerprint) in written.collect::<io::Result<Vec<_>>>()? {
            contents.records[file] = fingerprint;
        }
        let mut bytes = Vec::new();
        contents.put(&mut bytes);
        atomic::write(
            &self.path(None),
            &[&Fingerprint::of(&bytes).to_bytes()[..], &bytes].concat(),
        )?;
        folder::trim(self.cache.folder(), self.cache.limit)
    }

    fn read(&self, file: Option<usize>) -> Option<Vec<u8>> {
        let path = self.path(file);
        std::fs::read(&path).ok().inspect(|_| folder::note_use(&path))
    }

    fn path(&self, file: Option<usize>) -> PathBuf {
        let number = file.map_or(0, |file| file + 1);
        folder::path(self.cache.folder(), Digest::default().part(self.key).count(number).finish())
    }
}
