//! The summary of a module: all that an importer needs, without the source.

use ctgc_hlds::{Diagnostic, ProcName, Span, Symbol, TypeDef, json};
use serde::{Deserialize, Serialize};

use crate::analysis::Summary;
use crate::{Library, Options};

pub(crate) const FORMAT_VERSION: u32 = 1;
pub(crate) const ENDING: &str = ".summary.json";

/// A module's interface and, for each exported procedure, the aliases that it creates, what it
/// leaves in backward use, what escapes, and the conditions of its reuse version.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ModuleSummary {
    pub(crate) format: u32,
    pub(crate) module: Symbol,
    pub(crate) library: Library,
    pub(crate) options: Options,
    pub(crate) imports: Vec<Symbol>,
    /// The lines of a Mercury module that declares what this one exports.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) interface: Option<Vec<String>>,
    /// Private ones too: selectors lead through them.
    pub(crate) types: Vec<TypeDef>,
    pub(crate) procedures: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    pub name: ProcName,
    pub summary: Summary,
}

impl ModuleSummary {
    /// The module's name.
    pub fn module(&self) -> Symbol {
        self.module
    }

    /// The name that the file must have in a folder given to
    /// [`Inputs::summaries`](crate::Inputs::summaries).
    pub fn file_name(&self) -> String {
        file_name(self.module)
    }

    /// The text of that file: JSON, with one line for each declaration, type and procedure.
    pub fn to_json(&self) -> String {
        let serde_json::Value::Object(fields) = serde_json::json!(self) else {
            unreachable!("a struct is an object")
        };
        let fields = fields.iter().map(|(key, value)| match value.as_array() {
            Some(items) if key != "imports" && !items.is_empty() => {
                let items: Vec<_> = items.iter().map(|item| format!("    {item}")).collect();
                format!("  \"{key}\": [\n{}\n  ]", items.join(",\n"))
            }
            _ => format!("  \"{key}\": {value}"),
        });
        format!("{{\n{}\n}}\n", fields.collect::<Vec<_>>().join(",\n"))
    }

    pub(crate) fn read(file: Symbol, text: &str) -> Result<Self, Diagnostic> {
        let summary: Self = json::parse(file, text, FORMAT_VERSION)?;
        let is_own = |module: Symbol| module == summary.module;
        let is_sound =
            |entry: &&Entry| is_own(entry.name.pred().module) && entry.summary.is_well_formed();
        let message = if !file.ends_with(&summary.file_name()) {
            format!(
                "this is the summary of `{}`, so its name should be {}",
                summary.module,
                summary.file_name()
            )
        } else if let Some(entry) = summary.procedures.iter().find(|entry| !is_sound(entry)) {
            format!("the summary of {} is damaged", entry.name)
        } else {
            return Ok(summary);
        };
        Err(Diagnostic::error(file, Span::default(), message))
    }
}

/// Characters that could mean something in a path are written as `%` and their bytes in hex.
pub(crate) fn file_name(module: Symbol) -> String {
    let escape = |byte: u8| match byte {
        b'_' | b'.' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
        _ => format!("%{byte:02x}"),
    };
    module.bytes().map(escape).collect::<String>() + ENDING
}
