//! The flags that say where modules are found.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use ctgc::Inputs;

#[derive(Args)]
pub struct Search {
    /// Look for imported modules in DIR
    #[arg(short = 'I', long = "include", value_name = "DIR", help_heading = "Imports")]
    include: Vec<PathBuf>,
    /// Look for summaries of imported modules in DIR
    #[arg(long, value_name = "DIR", help_heading = "Imports")]
    pub summaries: Vec<PathBuf>,
    /// Use the source of Mercury's own library in DIR, ahead of the embedded one
    #[arg(long, value_name = "DIR", help_heading = "Imports")]
    stdlib: Option<PathBuf>,
    /// Take Mercury clauses for foreign procedures from FILE
    #[arg(long, value_name = "FILE", help_heading = "Imports")]
    clauses: Option<PathBuf>,
    /// The most threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

impl Search {
    pub fn inputs<'a>(&self, paths: impl IntoIterator<Item = &'a PathBuf>) -> Inputs {
        self.add_to(Inputs::new(), paths)
    }

    /// Adds `paths` and these flags to `inputs`. The folders that `inputs` has already are searched
    /// first.
    pub fn add_to<'a>(
        &self,
        inputs: Inputs,
        paths: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Inputs {
        let inputs = paths.into_iter().fold(inputs, Inputs::path);
        let inputs = self.include.iter().fold(inputs, Inputs::include);
        let inputs = self.summaries.iter().fold(inputs, Inputs::summaries);
        let inputs = self.stdlib.iter().fold(inputs, Inputs::stdlib);
        let inputs = self.clauses.iter().fold(inputs, Inputs::clauses);
        self.jobs.into_iter().fold(inputs, Inputs::jobs)
    }
}
