//! Reads `Mercury.modules`, which `mmc -f` writes. Each line has a module's name, a tab, and the path
//! of the module's file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ctgc_hlds::Symbol;

use super::inputs::Inputs;
use super::source;

const FILE_NAME: &str = "Mercury.modules";

pub(super) type ModuleMap = BTreeMap<Symbol, PathBuf>;

/// The entries for the folders that are named. Of two entries for one module, the first counts.
pub(super) fn of(inputs: &Inputs) -> ModuleMap {
    inputs.root_folders().iter().rev().flat_map(|folder| nearest(folder)).collect()
}

/// The entries of the file in `folder`, or else in the nearest folder above it on its path.
pub(super) fn nearest(folder: &Path) -> ModuleMap {
    let read = |folder| {
        let file = Some(Path::join(folder, FILE_NAME)).filter(|file| file.is_file())?;
        Some((folder, source::read(&file).ok()?.text))
    };
    let Some((folder, text)) = folder.ancestors().find_map(read) else { return ModuleMap::new() };
    let entries = text.lines().filter_map(|line| line.trim().split_once(['\t', ' ']));
    entries.map(|(module, file)| (Symbol::new(module), folder.join(file.trim_start()))).collect()
}
