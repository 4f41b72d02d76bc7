//! Builds a program in two steps, the second of which sees only the summaries of the first.

use std::error::Error;
use std::fs;

use ctgc::hlds::Module;
use ctgc::{Inputs, Options};

use crate::SourceFile;
use crate::trial::load;

/// The annotated modules of both steps, linked. The first step has all but the main module. If one
/// of those modules imports the main module, the first step has only `base` and its imports.
pub fn build(files: &[SourceFile], options: &Options) -> Result<Vec<Module>, Box<dyn Error>> {
    let is_cyclic = files.iter().any(SourceFile::imports_main);
    let basic = files.iter().position(SourceFile::is_basic).filter(|_| is_cyclic);
    let (importers, imported) = files.split_at(basic.unwrap_or(1));

    let first = load(Inputs::new(), imported)?;
    let analysis = first.analyze(options);
    let folder = tempfile::tempdir()?;
    for summary in analysis.summaries() {
        fs::write(folder.path().join(summary.file_name()), summary.to_json())?;
    }
    let second = load(Inputs::new().summaries(folder.path()), importers)?;

    let mut linked = analysis.annotated_program();
    for module in second.analyze(options).annotated_program() {
        match linked.iter_mut().find(|known| known.name == module.name) {
            Some(known) => complete(known, module),
            None => linked.push(module),
        }
    }
    match [&first, &second].into_iter().flat_map(ctgc::Program::internal_errors).next() {
        Some(error) => Err(error.to_string().into()),
        None => Ok(linked),
    }
}

/// Adds the procedures of `other` that `known` lacks. Each step has only the library procedures
/// that it reaches.
fn complete(known: &mut Module, mut other: Module) {
    other.procs.retain(|proc| known.procs.iter().all(|ours| ours.name != proc.name));
    known.procs.extend(other.procs);
}
