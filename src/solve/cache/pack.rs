//! One file of the component cache. It holds a checksum of the rest, the most entries that one run
//! has used, and then each entry's key, length and bytes, with the most recently used entries
//! first.
//!
//! When two runs write a file at once, one run wins, and the other's new entries are only lost
//! time.

use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::support::atomic;
use crate::support::fingerprint::Fingerprint;

/// A file has room for twice the entries that one run has used, and this many more. The room is for
/// earlier states of an edit, and for the parts of a library that other programs reach.
const SPARE_ENTRIES: usize = 256;

#[derive(Default)]
pub(super) struct Pack {
    bytes: Vec<u8>,
    most_used: usize,
    /// Where each entry is in `bytes`, and whether this run has used the entry.
    entries: IndexMap<Fingerprint, (Range<usize>, AtomicBool), FxBuildHasher>,
}

impl Pack {
    /// A file that is missing or damaged counts as empty.
    pub fn read(path: &Path) -> Self {
        std::fs::read(path).ok().and_then(Self::parse).unwrap_or_default()
    }

    fn parse(bytes: Vec<u8>) -> Option<Self> {
        let (&checksum, rest) = bytes.split_first_chunk()?;
        (Fingerprint::from_bytes(checksum) == Fingerprint::of(rest)).then_some(())?;
        let (most_used, mut rest) = split_count(rest)?;
        let mut entries = IndexMap::default();
        while let Some((&key, after)) = rest.split_first_chunk() {
            let (length, after) = split_count(after)?;
            let start = bytes.len() - after.len();
            rest = after.get(length..)?;
            entries.insert(Fingerprint::from_bytes(key), (start..start + length, false.into()));
        }
        Some(Self { bytes, most_used, entries })
    }

    pub fn get(&self, key: Fingerprint) -> Option<&[u8]> {
        let (range, is_used) = self.entries.get(&key)?;
        is_used.store(true, Ordering::Relaxed);
        Some(&self.bytes[range.clone()])
    }

    /// Writes the entries that this run has used, then the `new` entries, and then as many of the
    /// others as fit.
    pub fn write_with(&self, new: &[(Fingerprint, Vec<u8>)], path: &Path) -> io::Result<()> {
        let old = |wanted: bool| {
            let entries = self.entries.iter();
            let chosen =
                entries.filter(move |(_, (_, is_used))| is_used.load(Ordering::Relaxed) == wanted);
            chosen.map(|(&key, (range, _))| (key, &self.bytes[range.clone()]))
        };
        let mut entries: IndexMap<_, _, FxBuildHasher> = old(true).collect();
        entries.extend(new.iter().map(|(key, bytes)| (*key, &bytes[..])));
        let most_used = self.most_used.max(entries.len());
        entries.extend(old(false));
        entries.truncate(2 * most_used + SPARE_ENTRIES);

        let mut bytes = vec![0; Fingerprint::BYTES];
        bytes.extend((most_used as u64).to_le_bytes());
        for (key, entry) in entries {
            bytes.extend(key.to_bytes());
            bytes.extend((entry.len() as u64).to_le_bytes());
            bytes.extend(entry);
        }
        let (checksum, rest) = bytes.split_at_mut(Fingerprint::BYTES);
        checksum.copy_from_slice(&Fingerprint::of(rest).to_bytes());
        atomic::write(path, &bytes)
    }
}

fn split_count(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let (&count, rest) = bytes.split_first_chunk()?;
    Some((u64::from_le_bytes(count).try_into().ok()?, rest))
}
