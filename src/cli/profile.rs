//! Reads the counts of words for each line, which `run --profile --stats` or a counting build wrote.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use ctgc::Program;
use serde::{Deserialize, Serialize};

use super::failure::Failure;
use super::side_file::SideFile;

pub struct Profile<'a> {
    file: SideFile<'a>,
    totals: Totals,
    lines: Vec<Line>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Totals {
    pub words_allocated: u64,
    pub words_reused: u64,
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
    /// A counting build leaves this out.
    #[serde(default)]
    pub words_lost: u64,
}

/// The counts of each line of each file.
pub type LineCounts = BTreeMap<String, BTreeMap<u32, Words>>;

impl<'a> Profile<'a> {
    pub fn read(path: &'a Path) -> Result<Self, Failure> {
        #[derive(Deserialize)]
        struct Stats {
            #[serde(flatten)]
            totals: Totals,
            lines: Option<Vec<Line>>,
        }
        let help = "a profile is what `ctgc run --profile --stats FILE` writes, or a program made by `ctgc build --stats`";
        let file = SideFile { path, role: "a profile", help };
        let Stats { totals, lines } = file.parse(&file.text()?)?;
        let lines = lines.ok_or_else(|| file.refuse("it has no counts for lines"))?;
        Ok(Self { file, totals, lines })
    }

    /// The counts, keyed by the names that these programs give the files. The run may have been given
    /// other paths, so each file's counts go to the name that shares the most trailing components with
    /// its path.
    pub fn of(&self, programs: &[&Program]) -> Result<Run, Failure> {
        let files = programs.iter().flat_map(|program| program.source_files());
        let names: BTreeSet<_> = files.map(|path| path.display().to_string()).collect();
        let likeness = |a: &str, b: &str| {
            let parts = Path::new(a).components().rev().zip(Path::new(b).components().rev());
            (a == b, parts.take_while(|(a, b)| a == b).count())
        };
        let mut counts = LineCounts::new();
        let mut has_own = self.lines.is_empty();
        for lines in self.lines.chunk_by(|a, b| a.file == b.file) {
            let file = &lines[0].file;
            // A module of the embedded library is not the user's module of that name.
            let like =
                names.iter().filter(|name| !file.starts_with('<') && likeness(name, file).1 > 0);
            let name = like.max_by_key(|name| likeness(name, file));
            has_own |= name.is_some() || file.starts_with('<');
            // The library's files, and the sources of HLDS, have the same names in every run.
            let name = name.unwrap_or(file).clone();
            counts.entry(name).or_default().extend(lines.iter().map(|it| (it.line, it.words)));
        }
        let is_source =
            |program: &&Program| program.modules().iter().any(|it| counts.contains_key(&*it.file));
        if !has_own && !programs.iter().any(is_source) {
            return Err(self.file.refuse("it counts none of the files of this program"));
        }
        Ok(Run { totals: self.totals, lines: counts })
    }
}

/// A run's counts, for the files of the programs that are being reported.
pub struct Run {
    pub totals: Totals,
    pub lines: LineCounts,
}

impl Run {
    pub fn line(&self, file: &str, line: u32) -> Option<Words> {
        self.lines.get(file)?.get(&line).copied()
    }

    /// The words that a file allocated, and those that it reused.
    pub fn file(&self, file: &str) -> Words {
        self.lines.get(file).into_iter().flat_map(BTreeMap::values).copied().sum()
    }
}

impl std::iter::Sum for Words {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, it| Self {
            words_allocated: sum.words_allocated.saturating_add(it.words_allocated),
            words_reused: sum.words_reused.saturating_add(it.words_reused),
            words_lost: sum.words_lost.saturating_add(it.words_lost),
        })
    }
}
