//! Translates Mercury source to HLDS.
