//! The empty files by which the rules know how each summary was made.

use std::fmt;

/// The folder of the stamps, inside that of the summaries.
pub const STAMPS: &str = ".steps";

/// A file which records that a step has succeeded. A stamp displays as its path inside the folder
/// of summaries: `.steps/SUMMARY-HASH`, followed by `-code` if the step wrote code.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stamp {
    /// The name of the summary's file, which never has a hyphen.
    pub summary: String,
    /// The hash of the step's flags and of the names of its sources and imports.
    pub hash: u64,
    pub has_code: bool,
}

impl Stamp {
    pub fn parse(file_name: &str) -> Option<Self> {
        let (summary, rest) = file_name.split_once('-')?;
        let (hash, has_code) = rest.strip_suffix("-code").map_or((rest, false), |it| (it, true));
        let hash = u64::from_str_radix(hash, 16).ok()?;
        Some(Self { summary: summary.to_owned(), hash, has_code })
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let code = if self.has_code { "-code" } else { "" };
        write!(f, "{STAMPS}/{}-{:016x}{code}", self.summary, self.hash)
    }
}
