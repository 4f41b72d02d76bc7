//! Incremental fixpoints, for any abstract domain.
//!
//! A [`Table`] finds the least answers to some calls and keeps them up to date as the program
//! changes, after Puebla and Hermenegildo, "Optimized algorithms for incremental analysis of logic
//! programs" (1996). Hidden items serve the crate `ctgc`, and may change at any time.
//!
//! ```
//! use ctgc_engine::{Rules, Table, Visit};
//!
//! /// Whether a path leads from a node of a graph to node 0.
//! struct Reaches(Vec<Vec<usize>>);
//!
//! impl Rules for Reaches {
//!     type Call = usize;
//!     type Answer = bool;
//!
//!     fn bottom(&mut self, _: &usize) -> bool {
//!         false
//!     }
//!
//!     fn evaluate(&mut self, visit: &mut Visit<'_, usize, bool>) -> bool {
//!         let node = *visit.call();
//!         let reaches = node == 0 || self.0[node].iter().any(|next| visit.lookup(next) == Some(&true));
//!         reaches && !std::mem::replace(visit.answer(), true)
//!     }
//! }
//!
//! let mut graph = Reaches(vec![vec![], vec![2], vec![1, 0]]);
//! let mut table = Table::default();
//! table.solve(&mut graph, [1]);
//! assert_eq!(table.answer(&1), Some(&true));
//!
//! graph.0[2] = vec![1];
//! table.change(&mut graph, |&node| node == 2);
//! table.solve(&mut graph, [1]);
//! assert_eq!(table.answer(&1), Some(&false));
//! ```

mod components;
#[doc(hidden)]
pub mod registry;
mod table;

pub use table::{Rules, Table, Visit, Work};
