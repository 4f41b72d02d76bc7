//! The JSON form: `.hlds.json` files, for compilers to write and read.
//!
//! ```
//! let source = r#"{"format": 1, "modules": [{"name": "demo", "file": "demo.m", "procs": [{
//!     "name": "func demo.one/0",
//!     "signature": {"params": [{"type": "int", "mode": "out"}], "determinism": "det"},
//!     "body": {"code": {
//!         "vars": [{"name": "N", "type": "int"}],
//!         "head": [0],
//!         "goal": {"construct": {"var": 0, "functor": {"int": 1}, "args": []}, "span": [3, 7]}
//!     }}
//! }]}]}"#;
//! let modules = ctgc_hlds::json::read("demo.hlds.json".into(), source)?.modules;
//! assert!(ctgc_hlds::text::write(&modules).contains("N <= 1."));
//! # Ok::<(), ctgc_hlds::Diagnostic>(())
//! ```

pub(crate) mod goals;
mod layout;
mod names;
mod outline;
mod terms;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::outline::ValueIndex;
use crate::text::source;
use crate::validate::limits::{MAX_NESTING, check_format};
use crate::{Diagnostic, Document, FORMAT_VERSION, Module, Span, Symbol, format};

/// How deeply arrays and objects may nest. A goal takes up to four levels, and a few lie outside.
const MAX_DEPTH: usize = 4 * MAX_NESTING as usize + 16;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File<Modules> {
    format: u32,
    modules: Modules,
}

/// The JSON form of `modules`, with about one goal a line, in the oldest format that holds them.
pub fn write(modules: &[Module]) -> String {
    layout::to_string(&File { format: format::oldest_for(modules), modules })
}

/// Reads the JSON form, without validating it. `file` names the text in errors.
///
/// Reading takes stack in step with the nesting of goals; see [`STACK_BYTES`](crate::STACK_BYTES).
pub fn read(file: Symbol, text: &str) -> Result<Document, Diagnostic> {
    let File { format, modules } = parse::<File<Vec<Module>>>(file, text, FORMAT_VERSION)?;
    let outline = ValueIndex::new(source::contents(file, text)?);
    let positions = outline.positions(&modules);
    let mut document = Document::new(file, format);
    for (module, positions) in modules.into_iter().zip(positions) {
        document.push(module, positions)?;
    }
    Ok(document)
}

/// Reads any JSON object whose field `format` is a number from 1 to `newest`. `T` sees that field
/// too. The format is checked first, so that a newer file is not reported as a damaged one.
///
/// Like [`read`], this refuses input that is nested too deeply for a stack of
/// [`STACK_BYTES`](crate::STACK_BYTES).
#[doc(hidden)]
pub fn parse<T: DeserializeOwned>(file: Symbol, text: &str, newest: u32) -> Result<T, Diagnostic> {
    #[derive(Deserialize)]
    struct Heading {
        format: Option<u64>,
    }

    let text = source::contents(file, text)?;
    let error = |offset, message| Diagnostic::error(file, outline::position(text, offset), message);
    let start = text.len() - text.trim_start().len();
    if !text[start..].starts_with('{') {
        return Err(error(start, "expected a JSON object with a \"format\" number".to_owned()));
    }
    let format = deserialize::<Heading>(file, text)?.format;
    (format.ok_or_else(|| "the \"format\" number is missing".to_owned()))
        .and_then(|format| check_format(format, newest))
        .map_err(|message| error(start, message))?;
    if let Some(offset) = outline::first_deeper_than(text, MAX_DEPTH) {
        return Err(error(
            offset,
            format!("arrays and objects are nested more than {MAX_DEPTH} deep"),
        ));
    }
    deserialize(file, text)
}

fn deserialize<T: DeserializeOwned>(file: Symbol, text: &str) -> Result<T, Diagnostic> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    deserializer.disable_recursion_limit();
    let value = T::deserialize(&mut deserializer);
    value.and_then(|value| deserializer.end().map(|()| value)).map_err(|error| {
        let line = error.line();
        let byte = error.column();
        let message = error.to_string();
        let suffix = format!(" at line {line} column {byte}");
        let message = message.strip_suffix(&suffix).unwrap_or(&message).replace('\n', "\\n");
        let on_line = text.split('\n').nth(line.saturating_sub(1)).unwrap_or_default();
        let column = on_line.char_indices().take_while(|&(offset, _)| offset < byte).count();
        Diagnostic::error(file, Span::new(line.max(1) as u32, column.max(1) as u32), message)
    })
}

/// For `skip_serializing_if`.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
