//! Bounds that keep every pass within its stack, and its time in step with its input.
//! `docs/language.md` lists them.

/// How deeply terms and goals may nest. Lists, conjunctions and disjunctions count as one level.
pub(crate) const NESTING: u32 = 10_000;

/// How many definitions of equivalence types, subtypes, insts or modes may form a chain, each
/// defined by the next.
pub(crate) const DEFINITION_CHAIN: usize = 500;

/// How many names a type may have when it is written out.
pub(crate) const TYPE_SIZE: u32 = 10_000;

/// How many parts a list may have in an inst.
pub(crate) const LIST_INST: usize = 1_000;

/// How many goals and terms the clauses of one predicate may have. The reader applies the same
/// limit to each item, before a larger item can exhaust the memory.
pub(crate) const SUBTERMS: usize = 3_000_000;

/// How many guesses type checking may make in one clause, where the types leave overloading
/// ambiguous.
pub(crate) const GUESSES: u32 = 2_000;

/// How many rounds the inference of undeclared types, modes and determinisms may take.
pub(crate) const INFERENCE_ROUNDS: usize = 60;

/// How many modes inference may try for one predicate.
pub(crate) const INFERRED_MODES: usize = 32;

/// How deeply switches, and the deconstructions that disjuncts share, may nest.
pub(crate) const SWITCH_DEPTH: u32 = 2_000;

/// How many goals switch detection may look at in a procedure with `vars` variables, and still
/// share deconstructions. Each shared deconstruction costs another scan of all its disjuncts.
pub(crate) const fn scan_budget(vars: usize) -> usize {
    2_000_000 + 16 * vars
}

/// How many goals switch detection may copy in one procedure, to give overlapping disjuncts to
/// several arms.
pub(crate) const COPIED_GOALS: usize = 200_000;
