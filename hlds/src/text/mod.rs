//! The text form: `.hlds` files, for people to read and write.
//!
//! ```
//! let source = "
//!     :- hlds 1.
//!     :- module demo.
//!
//!     :- pred swap(in Pair: {A, B}, out Swapped: {B, A}) is det
//!         vars X: A, Y: B
//!     :-
//!         Pair => {X, Y},
//!         reuse(Pair) as $0,
//!         Swapped <= {Y, X} in $0.
//! ";
//! let modules = ctgc_hlds::text::read("demo.hlds".into(), source)?.modules;
//! let written = ctgc_hlds::text::write(&modules);
//! assert_eq!(ctgc_hlds::text::read("copy.hlds".into(), &written)?.modules, modules);
//! # Ok::<(), ctgc_hlds::Diagnostic>(())
//! ```
//!
//! Every module within the limits reads back equal, valid or not, so that a faulty one can be
//! printed and looked at. That is why most constructs have a long form, such as `f/2(X)` for a
//! functor with the wrong number of arguments, which valid code never needs.

mod lexer;
mod parser;
mod read_goal;
mod read_module;
mod read_term;
pub(crate) mod source;
pub(crate) mod spelling;
mod write_goal;
mod write_module;

use crate::{Diagnostic, Document, Module, Symbol, format};

/// The text form of `modules`, in the oldest format that holds them.
pub fn write(modules: &[Module]) -> String {
    let mut out = format!(":- hlds {}.\n", format::oldest_for(modules));
    for module in modules {
        write_module::module(&mut out, module);
    }
    out
}

/// Reads the text form, without validating it. `file` names the text in errors, and is the source
/// file of each module that names none.
///
/// Reading takes stack in step with the nesting of goals; see [`STACK_BYTES`](crate::STACK_BYTES).
pub fn read(file: Symbol, text: &str) -> Result<Document, Diagnostic> {
    let text = source::contents(file, text)?;
    parser::Parser::new(file, text).document().map_err(|fault| *fault)
}
