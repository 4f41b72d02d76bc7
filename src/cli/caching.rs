//! The flags that say where results are kept between runs.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::FalseyValueParser;
use ctgc::{Cache, Library};

use super::{config, output};

const DEFAULT_FOLDER: &str = ".ctgc-cache";

#[derive(Args)]
pub struct Caching {
    /// Keep results between runs in DIR [default: .ctgc-cache, beside any ctgc.toml]
    #[arg(
        long,
        value_name = "DIR",
        env = "CTGC_CACHE_DIR",
        hide_env_values = true,
        help_heading = "Cache"
    )]
    cache_dir: Option<PathBuf>,
    /// Neither read nor write the cache
    #[arg(long, env = "CTGC_NO_CACHE", hide_env_values = true, help_heading = "Cache")]
    #[arg(value_parser = FalseyValueParser::new())]
    no_cache: bool,
    /// The most room for the cache, in MiB
    #[arg(long, value_name = "MIB", default_value_t = Cache::DEFAULT_LIMIT >> 20, help_heading = "Cache")]
    cache_limit: u64,
}

impl Caching {
    /// The cache to use, if any. Inside the standard library's folder, which is not the user's,
    /// there is none unless `--cache-dir` names one.
    pub fn cache(&self, library: &Library) -> Option<Cache> {
        let is_in_library = || {
            let Library::Stdlib { path, .. } = library else { return None };
            Some(
                Path::new(".")
                    .canonicalize()
                    .ok()?
                    .starts_with(Path::new(path).canonicalize().ok()?),
            )
        };
        let is_off = self.no_cache || self.cache_dir.is_none() && is_in_library() == Some(true);
        (!is_off).then(|| Cache::new(self.folder()).limit(self.limit()))
    }

    /// The most room for the cache, in bytes.
    pub fn limit(&self) -> u64 {
        self.cache_limit.saturating_mul(1 << 20)
    }

    /// Warns that the cache could not be written. A read-only folder gets no warning, unless
    /// `--cache-dir` asked for it.
    pub fn warn(&self, error: Option<&io::Error>) {
        let Some(error) = error else { return };
        let is_read_only =
            matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem);
        if self.cache_dir.is_some() || !is_read_only {
            let folder = self.folder();
            output::tell(&format!(
                "warning: cannot keep the cache in {}: {error}",
                folder.display()
            ));
        }
    }

    fn folder(&self) -> PathBuf {
        let root = config::current().root.as_deref().unwrap_or(Path::new(""));
        self.cache_dir.clone().unwrap_or_else(|| root.join(DEFAULT_FOLDER))
    }
}
