//! Builds a program in two steps, the second of which sees only the summaries of the first.

use std::error::Error;
use std::fs;

use ctgc::hlds::{Body, GoalKind, Module, Proc, ProcName, Symbol, Version};
use ctgc::{Inputs, Options};

use crate::SourceFile;
use crate::trial::load;

/// More than any procedure has versions.
const FIRST_STEP_VERSIONS: u32 = 100;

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
    let is_library = |module: Symbol| files.iter().all(|it| it.name != format!("{module}.m"));
    for mut module in second.analyze(options).annotated_program() {
        module.procs.iter_mut().for_each(|proc| renumber(proc, is_library));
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

/// Each step numbers the library's reuse versions for itself, so the second step's numbers are moved
/// past the first step's.
fn renumber(proc: &mut Proc, is_library: impl Fn(Symbol) -> bool) {
    let renumber = |name: ProcName, version: &mut Version| {
        if *version != Version::PLAIN && is_library(name.pred().module) {
            version.0 += FIRST_STEP_VERSIONS;
        }
    };
    renumber(proc.name, &mut proc.version);
    if let Body::Code(code) = &mut proc.body {
        code.goal.walk_mut(|goal| {
            if let GoalKind::Call { proc, version, .. } = &mut goal.kind {
                renumber(*proc, version);
            }
        });
    }
}

/// Adds the versions of `other` that `known` lacks. Each step has only the library procedures that it
/// reaches.
fn complete(known: &mut Module, mut other: Module) {
    let is_known = |proc: &Proc| {
        known.procs.iter().any(|it| (it.name, it.version) == (proc.name, proc.version))
    };
    other.procs.retain(|proc| !is_known(proc));
    known.procs.extend(other.procs);
}
