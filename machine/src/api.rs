//! What goes into a run, and what comes out of it.

use std::fmt;
use std::io::{BufRead, Write};

use ctgc_hlds::{Span, Symbol};
use serde::Serialize;

/// How to run a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The program's command-line arguments.
    pub arguments: Vec<String>,
    /// The name that the program sees as its own.
    pub program_name: String,
    /// The most bytes that frames and choice points may take.
    pub stack_limit: usize,
    /// The most bytes that reachable cells, strings, closures and arrays may take.
    pub heap_limit: usize,
    /// Whether to fill [`Outcome::profile`].
    pub profile: bool,
    /// Whether to count [`Stats::words_reusable`] and [`ProfileLine::words_lost`].
    pub hindsight: bool,
    /// In which order the conjuncts of a parallel conjunction run.
    pub conjunct_order: ConjunctOrder,
}

/// The machine has one thread, so it runs a parallel conjunction in one of the allowed orders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConjunctOrder {
    /// Each conjunct in turn.
    #[default]
    Forward,
    /// Always the next goal of the last conjunct that need not wait for a variable. An overwrite in
    /// one conjunct then comes before the reads in the conjuncts to its left.
    Backward,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            arguments: Vec::new(),
            program_name: "main".to_owned(),
            stack_limit: 1 << 30,
            heap_limit: 2 << 30,
            profile: false,
            hindsight: false,
            conjunct_order: ConjunctOrder::Forward,
        }
    }
}

/// The program's standard streams.
pub struct Streams<'a> {
    /// Standard input.
    pub input: &'a mut dyn BufRead,
    /// Standard output.
    pub output: &'a mut dyn Write,
    /// Standard error.
    pub error: &'a mut dyn Write,
}

/// How a run ended, and what it counted until then.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The program's exit status, or why the machine stopped it. An uncaught exception is printed
    /// on the error stream and gives 1.
    pub result: Result<i32, Fault>,
    /// The counts of the whole run.
    pub stats: Stats,
    /// The counts of each line that built a cell, in order of file and line.
    pub profile: Vec<ProfileLine>,
}

/// What a run built. A cell takes one word for each field of the term that is built in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// Words of freshly allocated constructor and tuple cells.
    pub words_allocated: u64,
    /// The number of those cells.
    pub cells_allocated: u64,
    /// Constructions that built in a dead or a released cell.
    pub cells_reused: u64,
    /// The words of those constructions.
    pub words_reused: u64,
    /// With [`Options::hindsight`], the words that perfect knowledge would have saved by reuse
    /// within procedures.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub words_reusable: Option<u64>,
    /// With [`Options::hindsight`], the words that perfect knowledge would have saved if any dead
    /// cell could go to any later construction of its width.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub words_reusable_in_whole_run: Option<u64>,
    /// Words of closures: one for the procedure, and one for each captured value.
    pub closure_words: u64,
    /// Words of arrays: one for each element.
    pub array_words: u64,
    /// Bytes of strings, literals left out.
    pub string_bytes: u64,
    /// Runs of the garbage collector.
    pub collections: u64,
}

/// The cells that one source line built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ProfileLine {
    /// The source file.
    pub file: Symbol,
    /// The line, counted from 1.
    pub line: u32,
    /// Words built in fresh cells.
    pub words_allocated: u64,
    /// Words built in dead cells.
    pub words_reused: u64,
    /// With [`Options::hindsight`], the words in fresh cells that perfect knowledge would have
    /// saved.
    pub words_lost: u64,
}

/// Why the machine stopped a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The category of the fault.
    pub kind: FaultKind,
    /// One line, in lower case and without a full stop.
    pub message: String,
    /// The places involved, starting with where the program stopped.
    pub sites: Vec<Site>,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.sites.iter().try_for_each(|Site { label, file, span }| {
            write!(f, "\n  {file}:{}:{}: {label}", span.line, span.column)
        })
    }
}

impl std::error::Error for Fault {}

/// The kinds of [`Fault`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// A reuse was wrong.
    HeapCheck,
    /// The program needs something that the machine lacks.
    Unsupported,
    /// The program ran out of stack or heap.
    Limit,
}

/// A place in the source that had a part in a [`Fault`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Site {
    /// What happened there.
    pub label: String,
    /// The source file.
    pub file: Symbol,
    /// The position in the file.
    pub span: Span,
}
