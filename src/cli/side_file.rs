//! Reads the files that a command takes beside its sources: baselines, profiles and settings.

use std::path::Path;

use ctgc::system::read_input;
use encoding_rs::UTF_8;
use serde::de::DeserializeOwned;

use super::failure::Failure;

/// For error messages, `role` says what the file is meant to be, and
/// `help` how to make one.
#[derive(Clone, Copy)]
pub struct SideFile<'a> {
    pub path: &'a Path,
    pub role: &'static str,
    pub help: &'static str,
}

impl SideFile<'_> {
    /// The file's text. Some shells redirect output into UTF-16, which is known by its byte-order
    /// mark.
    pub fn text(self) -> Result<String, Failure> {
        let bytes = read_input(self.path).map_err(|error| self.refuse(error))?;
        let (text, ..) = UTF_8.decode(&bytes);
        Ok(text.into_owned())
    }

    /// Parses the text as JSON.
    pub fn parse<T: DeserializeOwned>(self, text: &str) -> Result<T, Failure> {
        serde_json::from_str(text).map_err(|error| match error.classify() {
            _ if text.trim().is_empty() => self.refuse("it is empty"),
            serde_json::error::Category::Eof => self.refuse("it is cut short"),
            serde_json::error::Category::Syntax => self.refuse(format!("it is not JSON: {error}")),
            _ => self.refuse(format!("it is JSON of another kind: {error}")),
        })
    }

    /// The error that the file cannot be used, for the reason `why`.
    pub fn refuse(self, why: impl ToString) -> Failure {
        let file = self.path.display().to_string();
        let why = why.to_string();
        Failure::Unusable { file, role: self.role, why, help: self.help }
    }
}
