//! The table of [facts](LibraryFact) about the embedded library and Mercury's own.
//!
//! A fact about a slot is used only for two calls with equal keys, of a type whose comparison is a
//! total order, and only if no goal in between can reach the slot. The procedures that merely wrap
//! these, such as `map.det_update` in Mercury's library, need no entry.

use ctgc_hlds::{PredKind, Proc};

use crate::analysis::LibraryFact;

/// The fact about a procedure of the library, if there is one.
pub(crate) fn fact(proc: &Proc) -> Option<LibraryFact> {
    use PredKind::{Func, Pred};
    let pred = proc.name.pred();
    let search = LibraryFact::Search { container: 0, key: 1, value: 2 };
    let store = LibraryFact::Store { container: 2, key: 0, result: 3 };
    let fact = match (&*pred.module, pred.kind, &*pred.name, pred.arity) {
        (
            "int" | "uint",
            Func,
            "+" | "-" | "*" | "/" | "//" | "div" | "mod" | "rem" | "min" | "max",
            2,
        )
        | ("int" | "uint", Func, "<<" | ">>" | "/\\" | "\\/", 2)
        | ("int", Func, "-" | "abs", 1) => LibraryFact::Arithmetic,

        // The embedded map is a tree of its own, and Mercury's is a tree234.
        ("map" | "tree234", Pred, "search" | "lookup", 3) => search,
        ("map" | "tree234", Pred, "set" | "update", 4) | ("map", Pred, "det_update", 4) => store,
        ("map", Func, "update", 3) => LibraryFact::Store { container: 0, key: 1, result: 3 },

        ("array", Pred, "lookup" | "semidet_lookup", 3) => search,
        ("array", Pred, "set" | "semidet_set", 4) => store,
        ("array", Pred, "unsafe_lookup", 3) => LibraryFact::ArrayLookup,
        ("array", Pred, "unsafe_set", 4) => LibraryFact::ArraySet,
        ("array", Func, "size", 1) | ("array", Pred, "size" | "min" | "max", 2) => {
            LibraryFact::ArraySize
        }
        ("array", Pred, "make_empty_array", 1) => LibraryFact::EmptyArray,
        ("array", Func, "filled", 2) | ("array", Pred, "init_2", 3) => {
            LibraryFact::FilledArray { item: 1, array: 2 }
        }
        ("array", Func, "unfinished", 2) => LibraryFact::UnfinishedArray { item: 1, array: 2 },
        ("array", Pred, "unsafe_init", 4) => LibraryFact::UnfinishedArray { item: 1, array: 3 },
        _ => return None,
    };
    fact.suits(&proc.signature).then_some(fact)
}

/// Whether every element that comes out of this module's procedures was among their inputs, unless
/// they are given code that can make one.
pub(crate) fn is_container(module: &str) -> bool {
    matches!(
        module,
        "assoc_list" | "cord" | "list" | "map" | "maybe" | "pair" | "queue" | "stack" | "tree234"
    )
}
