//! Prints the library's tracing on standard error, as far as the variable `CTGC_LOG` asks.

use std::env::VarError;

use tracing_subscriber::EnvFilter;

use super::escaping::Escaping;
use super::output;

const VARIABLE: &str = "CTGC_LOG";

/// A filter that cannot be read gives a warning, and no log.
pub fn start() {
    let filter = match std::env::var(VARIABLE) {
        Err(VarError::NotPresent) => return,
        Err(error) => Err(error.to_string()),
        Ok(text) => EnvFilter::try_new(text).map_err(|error| error.to_string()),
    };
    match filter {
        Ok(filter) => tracing_subscriber::fmt()
            .with_env_filter(filter)
            .with_writer(|| Escaping::new(std::io::stderr().lock()))
            .with_target(false)
            .without_time()
            .init(),
        Err(why) => output::tell(&format!("warning: {VARIABLE} is ignored: {why}")),
    }
}
