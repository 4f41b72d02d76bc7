//! Facts that follow from a body and its callees' summaries without a fixpoint.
//! [`ProcInfo`](super::proc_info::ProcInfo) gathers them for the passes.

pub(super) mod demand;
pub(super) mod failure;
pub(super) mod functors;
mod keys;
pub(super) mod slots;
