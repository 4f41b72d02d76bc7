//! The flags that say where modules are found.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use ctgc::Inputs;

use super::{config, stdlib};

#[derive(Args)]
pub struct Search {
    /// Look for imported modules in DIR
    #[arg(short = 'I', long = "include", value_name = "DIR", help_heading = "Imports")]
    include: Vec<PathBuf>,
    /// Look for summaries of imported modules in DIR
    #[arg(long, value_name = "DIR", help_heading = "Imports")]
    pub summaries: Vec<PathBuf>,
    /// Use Mercury's own library, ahead of the embedded one: the source in DIR, or a release that
    /// `ctgc stdlib fetch` got [default: CTGC_STDLIB, or ctgc.toml's, or the last one fetched]
    #[arg(long, value_name = "DIR", help_heading = "Imports")]
    stdlib: Option<PathBuf>,
    /// Use only the embedded library, whatever has been fetched or set
    #[arg(long, conflicts_with = "stdlib", help_heading = "Imports")]
    no_stdlib: bool,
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

    /// Adds `paths`, these flags and the project's settings to `inputs`. The folders that `inputs` has
    /// already are searched first.
    pub fn add_to<'a>(
        &self,
        inputs: Inputs,
        paths: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Inputs {
        let config = config::current();
        let inputs = paths.into_iter().fold(inputs, Inputs::path);
        let inputs = self.include.iter().chain(&config.include).fold(inputs, Inputs::include);
        let inputs = self.summaries.iter().chain(&config.summaries).fold(inputs, Inputs::summaries);
        let inputs = self.library().into_iter().fold(inputs, Inputs::checked_stdlib);
        let inputs =
            self.clauses.iter().chain(&config.clauses).take(1).fold(inputs, Inputs::clauses);
        let inputs = self.jobs.into_iter().fold(inputs, Inputs::jobs);
        if config.root.is_some() { inputs.project(&config.paths) } else { inputs }
    }

    /// The folder of Mercury's own library, if one is to be used.
    fn library(&self) -> Option<PathBuf> {
        let config = config::current();
        // A folder of that name goes before a fetched release.
        let locate = |name: &Path, base: &Path| {
            let folder = base.join(name);
            if folder.is_dir() { folder } else { stdlib::fetched(name).unwrap_or(folder) }
        };
        let variable =
            std::env::var_os("CTGC_STDLIB").filter(|it| !it.is_empty()).map(PathBuf::from);
        let given = self.stdlib.clone().or(variable).map(|name| locate(&name, Path::new("")));
        let set = || Some(locate(config.stdlib.as_ref()?, config.root.as_ref()?));
        given.or_else(set).or_else(stdlib::current).filter(|_| !self.no_stdlib)
    }
}
