//! Keeps compiled files between builds, each under a hash of all that it was made from.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const ENDING: &str = "o";

pub struct ObjectCache {
    folder: PathBuf,
}

impl ObjectCache {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.to_owned() }
    }

    fn path(&self, key: u128) -> PathBuf {
        self.folder.join(format!("{key:032x}.{ENDING}"))
    }

    /// Copies the object with this key to `path`, and says whether a sound one was there. An entry is
    /// the object followed by a hash of the object.
    pub fn fetch(&self, key: u128, path: &Path) -> bool {
        let Ok(entry) = fs::read(self.path(key)) else { return false };
        let Some((object, hash)) = entry.split_last_chunk() else { return false };
        if xxhash_rust::xxh3::xxh3_64(object) != u64::from_le_bytes(*hash) {
            return false;
        }
        // The time only decides what is dropped first.
        _ = File::open(self.path(key)).and_then(|file| file.set_modified(SystemTime::now()));
        fs::write(path, object).is_ok()
    }

    pub fn keep(&self, key: u128, object: &Path) -> io::Result<()> {
        let mut entry = fs::read(object)?;
        entry.extend(xxhash_rust::xxh3::xxh3_64(&entry).to_le_bytes());
        fs::create_dir_all(&self.folder)?;
        let new = tempfile::NamedTempFile::new_in(&self.folder)?;
        fs::write(new.path(), entry)?;
        new.persist(self.path(key)).map(drop).map_err(|error| error.error)
    }

    /// Drops the objects that were used longest ago, until the rest take at most `limit` bytes.
    pub fn trim(&self, limit: u64) {
        let is_own = |path: &Path| {
            let stem = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
            u128::from_str_radix(stem, 16).is_ok_and(|key| self.path(key) == path)
        };
        let paths =
            fs::read_dir(&self.folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let described = paths.filter(|path| is_own(path)).filter_map(|path| {
            let about = path.metadata().ok()?;
            Some((about.modified().ok()?, about.len(), path))
        });
        let mut entries: Vec<_> = described.collect();
        entries.sort();
        let mut total = 0;
        for (_, size, path) in entries.into_iter().rev() {
            total += size;
            if total > limit {
                _ = fs::remove_file(path);
            }
        }
    }
}
