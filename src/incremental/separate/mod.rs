//! Separate analysis: a folder of summaries, and what each of them rests on.
//!
//! A module can be analysed from its imports' summaries alone ([`Program::load_separately`]), in
//! any order. What has no summary yet counts as opaque, and a call that wants a version that does
//! not exist goes to the nearest safe one and leaves a request. [`Status`] says which modules are
//! then invalid or could improve, and [`Steps`] gives the order that wastes least.
//!
//! [`Program::load_separately`]: crate::Program::load_separately

mod publish;
mod status;
mod steps;

pub use status::{ModuleStatus, Status};
pub use steps::{Step, Steps};

pub use crate::load::registry::Standing;
pub use crate::summary::code_file_name;
