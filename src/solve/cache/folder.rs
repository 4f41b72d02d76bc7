//! Makes and trims the cache's folder. The user may keep other things in that folder, so only files
//! that are named like the cache's own are ever removed.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::support::atomic;
use crate::support::fingerprint::Fingerprint;

const ENDING: &str = ".pack";
const HOUR: Duration = Duration::from_secs(3600);
/// A file that has not been used for this long is removed.
const MAX_AGE: Duration = Duration::from_secs(30 * 24 * 3600);

/// The names and texts of the files that tell git and backup programs to skip the folder.
const MARKERS: [(&str, &str); 2] = [
    (".gitignore", "*\n"),
    ("CACHEDIR.TAG", "Signature: 8a477f597d28d172789f06886806bc55\n# A cache made by ctgc.\n"),
];

pub(crate) fn path(folder: &Path, name: Fingerprint) -> PathBuf {
    folder.join(format!("{name}{ENDING}"))
}

fn is_pack(name: &str) -> bool {
    name.strip_suffix(ENDING).is_some_and(|stem| stem.parse::<Fingerprint>().is_ok())
}

/// Makes the folder, and marks it as a cache if nothing else is in it.
pub(crate) fn prepare(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let is_ours = |name: &str| {
        is_pack(name)
            || name.starts_with(atomic::UNFINISHED)
            || MARKERS.iter().any(|&(marker, _)| marker == name)
    };
    let missing: Vec<_> = MARKERS.iter().filter(|(name, _)| !folder.join(name).exists()).collect();
    if !missing.is_empty()
        && folder.read_dir()?.flatten().all(|entry| is_ours(&entry.file_name().to_string_lossy()))
    {
        for (name, text) in missing {
            atomic::write(&folder.join(name), text.as_bytes())?;
        }
    }
    Ok(())
}

/// Marks a file as used. Its modification time is that of its last use, to within an hour.
pub(crate) fn note_use(path: &Path) {
    let modified = path.metadata().and_then(|file| file.modified());
    if modified.is_ok_and(|time| age(time) > HOUR) {
        _ = File::options().append(true).open(path).map(|it| it.set_modified(SystemTime::now()));
    }
}

/// Removes what killed runs have left, and the oldest files until the rest fit in `limit` bytes.
pub(crate) fn trim(folder: &Path, limit: u64) -> io::Result<()> {
    atomic::remove_abandoned_files(folder);
    let mut packs = Vec::new();
    // Another run may be removing files too, so one that is gone is no fault.
    for entry in folder.read_dir()?.flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let Ok(file) = entry.metadata() else { continue };
        let age = age(file.modified()?);
        if is_pack(&name) {
            packs.push((age, file.len(), entry.path()));
        }
    }
    packs.sort();
    let mut total = 0;
    for (age, bytes, path) in packs {
        if age > MAX_AGE || total + bytes > limit {
            _ = fs::remove_file(path);
        } else {
            total += bytes;
        }
    }
    Ok(())
}

fn age(time: SystemTime) -> Duration {
    time.elapsed().unwrap_or_default()
}
