//! Runs annotated HLDS with real destructive update, on a heap that checks every reuse.
//!
//! The machine is the judge of the analysis, so it shares no logic with it and trusts no pragma:
//! reading a cell that has been overwritten or freed, using a token twice, or building in too
//! narrow a cell stops the run with a [`Fault`] that names the places involved.

// Each group of modules uses only itself and the groups before it.

// Plain data.
mod api;
mod counts;
mod float_text;
mod ids;
mod ops;
mod trap;
mod value;

// The state of a run.
mod heap;
mod hindsight;
mod runtime;
mod world;

// Operations on that state.
mod generic;
mod primitives;

// Compiling a program, and running it.
mod code;
mod compile;
mod exec;

use ctgc_hlds::execution::{catalog, types};
use ctgc_hlds::{Module, ProcName};

pub use api::{
    ConjunctOrder, Fault, FaultKind, Options, Outcome, ProfileLine, Site, Stats, Streams,
};

/// Runs a program: the initialisers of `modules` in order, then `entry`, then the finalisers.
///
/// The modules must have passed validation, and come with their dependencies first. They need all
/// the program's type definitions, but only the procedures that it reaches.
///
/// Loading takes stack in step with the nesting of goals; see [`ctgc_hlds::STACK_BYTES`]. Running
/// the program takes almost no native stack.
pub fn run(
    modules: &[Module],
    entry: ProcName,
    options: &Options,
    streams: Streams<'_>,
) -> Outcome {
    let mut definitions = types::Definitions::new(modules);
    let mut heap = heap::Heap::new(options.heap_limit);
    heap.hindsight = options.hindsight.then(Box::default);
    let (program, catalog) =
        compile::compile(modules, entry, options.conjunct_order, &mut definitions, &mut heap);
    let runtime = runtime::Runtime::new(heap, definitions, options, streams);
    exec::Machine::new(&program, &catalog, runtime, options).run()
}
