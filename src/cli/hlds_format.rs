//! The flag by which a back end asks for the constructs of a newer HLDS format.

use clap::{Args, value_parser};
use ctgc::hlds::FORMAT_VERSION;

#[derive(Args)]
pub struct HldsFormat {
    /// The newest HLDS format that the reader of the code knows. Format 2 keeps parallel
    /// conjunctions, foreign types and the arguments that a memo table leaves out of its key
    #[arg(
        long = "hlds-format",
        value_name = "N",
        default_value_t = 1,
        value_parser = value_parser!(u32).range(1..=i64::from(FORMAT_VERSION))
    )]
    pub version: u32,
}
