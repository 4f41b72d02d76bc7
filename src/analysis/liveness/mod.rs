pub(super) mod data_flow;
pub(super) mod local_use;
pub(super) mod need;
