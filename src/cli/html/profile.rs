//! Reads the counts of words for each line, which `run --profile --stats` wrote.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::cli::failure::Failure;
use crate::cli::saved::SavedJson;

pub struct Profile<'a> {
    file: SavedJson<'a>,
    pub totals: Totals,
    lines: Vec<Line>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Totals {
    words_allocated: u64,
    words_reused: u64,
    /// Present only if the run had `--hindsight`.
    words_reusable: Option<u64>,
}

#[derive(Deserialize)]
struct Line {
    file: String,
    line: u32,
    #[serde(flatten)]
    words: Words,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Words {
    pub words_allocated: u64,
    pub words_reused: u64,
    pub words_lost: u64,
}

/// The counts of each line of each file.
pub type Counts<'n> = BTreeMap<&'n str, BTreeMap<u32, Words>>;

impl<'a> Profile<'a> {
    pub fn read(path: &'a Path) -> Result<Self, Failure> {
        #[derive(Deserialize)]
        struct Stats {
            #[serde(flatten)]
            totals: Totals,
            lines: Option<Vec<Line>>,
        }
        let help = "a profile is what `ctgc run --profile --stats FILE` writes";
        let file = SavedJson { path, role: "a profile", help };
        let Stats { totals, lines } = file.parse(&file.text()?)?;
        let lines = lines.ok_or_else(|| file.refuse("it has no counts for lines"))?;
        Ok(Self { file, totals, lines })
    }

    /// The counts, keyed by the names that this analysis gives the files. The run may have been
    /// given other paths, so each file's counts go to the one of `names` that shares the most
    /// trailing components with its path.
    pub fn counts<'n>(&self, names: &BTreeSet<&'n str>) -> Result<Counts<'n>, Failure> {
        let likeness = |a: &str, b: &str| {
            let parts = Path::new(a).components().rev().zip(Path::new(b).components().rev());
            (a == b, parts.take_while(|(a, b)| a == b).count())
        };
        // A module of the embedded library is not the user's module of that name.
        let is_embedded = |file: &str| file.starts_with("<embedded>");
        let is_like = |a: &str, b: &str| {
            let (_, shared_components) = likeness(a, b);
            is_embedded(a) == is_embedded(b) && shared_components > 0
        };
        let mut counts = Counts::new();
        for lines in self.lines.chunk_by(|a, b| a.file == b.file) {
            let like = names.iter().filter(|name| is_like(name, &lines[0].file));
            if let Some(name) = like.max_by_key(|name| likeness(name, &lines[0].file)) {
                counts.entry(name).or_default().extend(lines.iter().map(|it| (it.line, it.words)));
            }
        }
        if counts.is_empty() && !self.lines.is_empty() {
            return Err(self.file.refuse("it counts none of the files of this program"));
        }
        Ok(counts)
    }
}
