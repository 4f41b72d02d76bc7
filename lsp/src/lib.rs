//! The language server of ctgc: the protocol, the open documents, and the order of the work.
//!
//! The command `ctgc` is in the package of the library, so this crate cannot depend on that library.
//! The command gives it an [`Analyser`] instead. The crate serves only that command, and its API may change
//! at any time.
//!
//! One thread reads messages, and answers at once what needs no analysis. Another does the analysis,
//! in this order: the document that was edited last, the requests, the other documents, and then the
//! rest of the project. An edit cancels whichever is running.

mod analyser;
mod documents;
mod protocol;
mod server;
mod state;
mod worker;

pub use analyser::{Analyser, Cancel, Diagnostic, Explanation, Fix, Hint, Place, Severity, View};
pub use lsp_server::Connection;
pub use server::{Ending, serve, serve_stdio};
