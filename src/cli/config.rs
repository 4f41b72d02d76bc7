//! `ctgc.toml`: a project's paths, library, settings and required reuse.
//!
//! The file is looked for in the current folder and then in each folder above. Flags and environment
//! variables take precedence over it.

use std::num::NonZeroUsize;
use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;

use ctgc::Constraint;
use ctgc::hlds::selector::MAX_UNFOLD;
use serde::Deserialize;
use toml::Spanned;

use super::failure::Failure;
use super::side_file::SideFile;

pub const FILE_NAME: &str = "ctgc.toml";

/// Once the file is read, its paths are relative to the current folder.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Config {
    /// The folder of the file; `None` if there is no file.
    #[serde(skip)]
    pub root: Option<PathBuf>,
    pub paths: Vec<PathBuf>,
    pub include: Vec<PathBuf>,
    pub summaries: Vec<PathBuf>,
    /// A folder, or the name of a fetched release. This is left as it was written.
    pub stdlib: Option<PathBuf>,
    pub clauses: Option<PathBuf>,
    pub require_reuse: Vec<String>,
    pub constraint: Option<Constraint>,
    pub unfold: Option<Spanned<u32>>,
    pub widening: Option<usize>,
    pub max_versions: Option<NonZeroUsize>,
    pub cloning: Option<bool>,
    pub cell_cache: bool,
}

static CURRENT: OnceLock<Config> = OnceLock::new();

/// The project's settings; all empty unless [`load`] has found a file.
pub fn current() -> &'static Config {
    CURRENT.get_or_init(Config::default)
}

/// Reads the nearest file, if there is one. Nothing may have asked for the settings yet.
pub fn load() -> Result<(), Failure> {
    let here = std::env::current_dir().unwrap_or_default();
    if let Some(levels) = here.ancestors().position(|folder| folder.join(FILE_NAME).is_file()) {
        let config = Config::read(&std::iter::repeat_n("..", levels).collect::<PathBuf>(), &here)?;
        assert!(CURRENT.set(config).is_ok(), "the settings are read before they are used");
    }
    Ok(())
}

impl Config {
    /// `root` leads from `here`, the current folder, to the folder of the file.
    fn read(root: &Path, here: &Path) -> Result<Self, Failure> {
        let path = &root.join(FILE_NAME);
        let help = "mend the file, or pass over it with --no-config";
        let text = SideFile { path, role: "the project's settings", help }.text()?;
        let refuse = |offset: usize, why: &str| {
            let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
            Failure::Config { file: path.display().to_string(), line, why: why.to_owned() }
        };
        let mut config: Self = toml::from_str(&text)
            .map_err(|error| refuse(error.span().map_or(0, |it| it.start), error.message()))?;
        if let Some(unfold) = config.unfold.as_ref().filter(|it| *it.get_ref() > MAX_UNFOLD) {
            return Err(refuse(
                unfold.span().start,
                &format!("`unfold` may be at most {MAX_UNFOLD}"),
            ));
        }
        if config.paths.is_empty() {
            config.paths.push(".".into());
        }
        let Self { paths, include, summaries, clauses, .. } = &mut config;
        for path in paths.iter_mut().chain(include).chain(summaries).chain(clauses) {
            *path = shortened(&root.join(&*path), here);
        }
        Ok(Self { root: Some(root.to_owned()), ..config })
    }
}

/// The path without `.`, and without going up only to come down again: in `src`, `../src/a.m` is `a.m`.
fn shortened(path: &Path, here: &Path) -> PathBuf {
    let parts: Vec<_> = path.components().filter(|&part| part != Component::CurDir).collect();
    let up = parts.iter().take_while(|&&part| part == Component::ParentDir).count();
    let Some(top) = here.components().count().checked_sub(up) else { return path.to_owned() };
    let down =
        parts[up..].iter().zip(here.components().skip(top)).take_while(|(a, b)| *a == b).count();
    let short: PathBuf = parts[..up - down].iter().chain(&parts[up + down..]).collect();
    if short.as_os_str().is_empty() { ".".into() } else { short }
}
