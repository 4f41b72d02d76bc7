//! Compiles annotated HLDS to C, and that C to an executable.
//!
//! The back end obeys the pragmas and proves nothing about cells, so it shares no logic with the
//! analysis. `runtime/ctgc.h` describes the layout of values and the calling conventions.

// Each group of modules uses only itself and the groups before it.

// Plain data and text.
mod layout;
mod spelling;
mod symbols;

// The program's procedures as C functions, and the data that they refer to.
mod body;
mod generator;
mod items;
mod last_calls;

// Files, and the C compiler.
mod files;
mod objects;
mod runtime;
mod toolchain;

use std::path::PathBuf;

use ctgc_hlds::c::CModule;
use ctgc_hlds::execution::catalog::Catalog;
use ctgc_hlds::execution::needs::{self, Values};
use ctgc_hlds::execution::types::Definitions;
use ctgc_hlds::{Diagnostic, Module, ProcName};

pub use files::{CFile, CProgram};
pub use toolchain::{BuildError, Toolchain};

/// What to generate.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether the program counts the words that it allocates and reuses, as the machine does.
    pub counts: bool,
    /// Where a counting program writes its counts; standard error if `None`.
    pub counts_file: Option<PathBuf>,
    /// Whether objects or libraries of the user's are linked in. They may name any of the program's
    /// own C, so all of that C is then compiled.
    pub links_user_code: bool,
}

/// The C for a program that runs the initialisers of `modules` in order, then `entry`, then the
/// finalisers. `own_c` is the C of the program's foreign pragmas.
///
/// The modules must have passed validation, and come with their dependencies first. They need all
/// the program's type definitions, but only the procedures that it reaches. This takes stack in step
/// with the nesting of goals; see [`ctgc_hlds::STACK_BYTES`].
pub fn generate(
    modules: &[Module],
    own_c: &[CModule],
    entry: ProcName,
    options: &Options,
) -> Result<CProgram, Vec<Diagnostic>> {
    let definitions = Definitions::new(modules);
    let mut catalog = Catalog::new(modules);
    needs::find(&mut catalog, &definitions, Values::Untagged);
    let mut generator =
        generator::Generator::new(modules, own_c, entry, &catalog, &definitions, options);
    // How a function is called depends on the last calls of the whole program, which show only
    // once its code has been made.
    generator.define_all();
    generator.plan = last_calls::Plan::new(&generator.survey, &catalog);
    let items = generator.define_all();
    match generator.errors.is_empty() {
        true => Ok(files::assemble(&generator, &items)),
        false => Err(generator.errors.into_iter().collect()),
    }
}
