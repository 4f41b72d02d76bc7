//! Reads JSON that an earlier run wrote.

use std::path::Path;

use ctgc::system::read_input;
use encoding_rs::UTF_8;
use serde::de::DeserializeOwned;

use super::failure::Failure;

/// A file, what it is meant to be, and how to make one.
#[derive(Clone, Copy)]
pub struct Saved<'a> {
    pub path: &'a Path,
    pub role: &'static str,
    pub help: &'static str,
}

impl Saved<'_> {
    /// The text. Some shells redirect into UTF-16, which a byte-order mark tells.
    pub fn text(self) -> Result<String, Failure> {
        let bytes = read_input(self.path).map_err(|error| self.refuse(error))?;
        Ok(UTF_8.decode(&bytes).0.into_owned())
    }

    pub fn parse<T: DeserializeOwned>(self, text: &str) -> Result<T, Failure> {
        serde_json::from_str(text).map_err(|error| match error.classify() {
            _ if text.trim().is_empty() => self.refuse("it is empty"),
            serde_json::error::Category::Eof => self.refuse("it is cut short"),
            serde_json::error::Category::Syntax => self.refuse(format!("it is not JSON: {error}")),
            _ => self.refuse(format!("it is JSON of another kind: {error}")),
        })
    }

    pub fn refuse(self, why: impl ToString) -> Failure {
        let (file, why) = (self.path.display().to_string(), why.to_string());
        Failure::Unusable { file, role: self.role, why, help: self.help }
    }
}
