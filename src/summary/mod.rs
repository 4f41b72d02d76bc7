//! The summary of a module: all that an importer needs, without the source, and all that is needed
//! to tell whether it still holds.

mod library;

use std::io;
use std::path::{Component, Path, PathBuf};

use ctgc_hlds::{Diagnostic, PredKind, Proc, ProcName, Span, Symbol, TypeDef, json};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::analysis::{ConditionSet, Options, Summary};
use crate::support::fingerprint::Fingerprint;
pub use library::Library;

use crate::support::atomic;

/// The newest format. Format 2 differs only in that its types and code are in HLDS format 2.
const FORMAT_VERSION: u32 = 2;
pub(crate) const ENDING: &str = ".summary.json";
pub(crate) const TOOL_VERSION: &str = env!("CARGO_PKG_VERSION");

/// A module's interface and, for each exported procedure, the aliases that it creates, what it
/// leaves in backward use, what escapes, and the conditions of its versions. It also records what
/// these rest on, which makes it the module's file in the [registry](crate::registry).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ModuleSummary {
    pub(crate) format: u32,
    pub(crate) tool: String,
    pub(crate) module: Symbol,
    pub(crate) source: Stamp,
    pub(crate) library: Library,
    pub(crate) options: Options,
    pub(crate) imports: Vec<Symbol>,
    /// The lines of a Mercury module that declares what this one exports.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) interface: Option<Vec<String>>,
    /// Private ones too: selectors lead through them.
    pub(crate) types: Vec<TypeDef>,
    pub(crate) procedures: Vec<Entry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) uses: Vec<Used>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) rests_on: Vec<Basis>,
    /// Of all the rest. It is there only in a file, and may be left out by other writers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) checksum: Option<Fingerprint>,
}

/// A module's source as it was at some time. Comments and layout make no difference.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stamp {
    /// In a summary's file, it is relative to that file's folder. It is empty if unknown.
    pub file: String,
    pub text: Fingerprint,
    /// Of what importers are compiled against.
    pub declarations: Fingerprint,
}

impl Stamp {
    /// With a file name that suits the current folder, for a stamp that was read from `folder`.
    pub fn resolved(self, folder: &Path) -> Self {
        let here = Path::new(".").canonicalize().unwrap_or_default();
        let path = folder.join(&self.file).canonicalize().ok().filter(|path| path.is_file());
        let path = path.unwrap_or_default();
        Self { file: path.strip_prefix(here).unwrap_or(&path).display().to_string(), ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    pub name: ProcName,
    pub summary: Summary,
    /// The call patterns that were asked for and have no version of their own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub considered: Vec<ConditionSet>,
    /// What it rests on, as indices into the module's `uses`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub uses: Vec<usize>,
    /// For importers to clone. An instance that is not worth cloning has just its origin here.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub code: Option<Proc>,
}

/// A procedure of another module that this one's code calls.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Used {
    pub name: ProcName,
    /// What was known of it. Without one, the worst was assumed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub summary: Option<Summary>,
    /// The sets of its conditions that calls meet. Each goes to the nearest version, and is a
    /// request unless that is its own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub calls: Vec<ConditionSet>,
    /// Whether its entry had code.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub code: bool,
}

/// A module that this one depends on, however indirectly.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Basis {
    pub module: Symbol,
    pub source: Stamp,
    /// Whether its code was analysed or cloned for this one, so that any edit of it counts.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub code: bool,
}

/// The oldest format that holds these types and entries.
pub(crate) fn oldest_format(types: &[TypeDef], procedures: &[Entry]) -> u32 {
    let code = procedures.iter().filter_map(|entry| entry.code.as_ref());
    types.iter().map(TypeDef::format).chain(code.map(Proc::format)).max().unwrap_or(1)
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

    /// The text of that file: JSON, with one line for each declaration, type and procedure. It names
    /// source files as they were given, so it suits the current folder.
    pub fn to_json(&self) -> String {
        let serde_json::Value::Object(mut fields) = serde_json::json!(self) else {
            unreachable!("a struct is an object")
        };
        fields.insert("checksum".to_owned(), Fingerprint::of_json(self).to_string().into());
        let fields = fields.iter().map(|(key, value)| match value.as_array() {
            Some(items) if key != "imports" && !items.is_empty() => {
                let items: Vec<_> = items.iter().map(|item| format!("    {item}")).collect();
                format!("  \"{key}\": [\n{}\n  ]", items.join(",\n"))
            }
            _ => format!("  \"{key}\": {value}"),
        });
        format!("{{\n{}\n}}\n", fields.collect::<Vec<_>>().join(",\n"))
    }

    /// Replaces its file in `folder`, whole or not at all. The file says how to get from there to
    /// the source, so that a later edit is noticed.
    pub fn write(&self, folder: impl AsRef<Path>) -> io::Result<()> {
        let (folder, mut moved) = (folder.as_ref().canonicalize()?, self.clone());
        for stamp in moved.stamps() {
            let path = Path::new(&stamp.file).canonicalize().map(|it| relative(&it, &folder));
            stamp.file = path.map(|path| path.display().to_string()).unwrap_or_default();
        }
        atomic::write(&folder.join(self.file_name()), moved.to_json().as_bytes())
    }

    /// Makes the names of source files suit the current folder, for a summary read from `folder`.
    pub(crate) fn resolve_files(&mut self, folder: &Path) {
        self.stamps().for_each(|stamp| *stamp = std::mem::take(stamp).resolved(folder));
    }

    fn stamps(&mut self) -> impl Iterator<Item = &mut Stamp> {
        self.rests_on.iter_mut().map(|basis| &mut basis.source).chain([&mut self.source])
    }

    pub(crate) fn read(file: Symbol, text: &str) -> Result<Self, Diagnostic> {
        let mut summary: Self = json::parse(file, text, FORMAT_VERSION)?;
        let checksum = summary.checksum.take();
        let message = if !file.ends_with(&summary.file_name()) {
            format!(
                "this is the summary of `{}`, so its name should be {}",
                summary.module,
                summary.file_name()
            )
        } else if let Some(name) = summary.first_ill_formed() {
            format!("the summary of {name} is damaged")
        } else if checksum.is_some_and(|checksum| !summary.matches(checksum, file, text)) {
            "the summary is damaged: it does not match its checksum".to_owned()
        } else {
            return Ok(summary);
        };
        let error = Diagnostic::error(file, Span::default(), message);
        Err(error.with_note("write it again with `ctgc summarize`"))
    }

    /// The checksum is of the fields in the file, which another release may not write just so.
    fn matches(&self, checksum: Fingerprint, file: Symbol, text: &str) -> bool {
        let as_written = |mut fields: serde_json::Map<_, _>| {
            fields.shift_remove("checksum");
            Fingerprint::of_json(&fields)
        };
        checksum == Fingerprint::of_json(self)
            || json::parse(file, text, FORMAT_VERSION).map(as_written) == Ok(checksum)
    }

    fn first_ill_formed(&self) -> Option<ProcName> {
        let is_sound = |summary: Option<&Summary>, sets: &[ConditionSet]| {
            let count = summary.map_or(0, |summary| summary.conditions.len());
            summary.is_none_or(Summary::is_well_formed)
                && sets.iter().flat_map(ConditionSet::iter).all(|number| number < count)
        };
        let mut seen = FxHashSet::default();
        let own = self.procedures.iter().find(|Entry { name, summary, considered, uses, code }| {
            let pred = name.pred();
            let width = pred.arity as usize + usize::from(pred.kind == PredKind::Func);
            pred.module != self.module
                || !seen.insert(*name)
                || summary.signature.params.len() != width
                || !is_sound(Some(summary), considered)
                || code
                    .as_ref()
                    .is_some_and(|it| (it.name, &it.signature) != (*name, &summary.signature))
                || uses.iter().any(|&index| index >= self.uses.len())
        });
        let used = self.uses.iter().find(|used| !is_sound(used.summary.as_ref(), &used.calls));
        own.map(|entry| entry.name).or(used.map(|used| used.name))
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

/// The way from `folder` to `path`, which are both canonical.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).filter(|_| shared > 0).map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}

/// How the name of the file with a module's annotated code ends.
pub(crate) const CODE_ENDING: &str = ".annotated.hlds";

/// The name of the file for a module's annotated code, beside the summary called `summary`.
pub fn code_file_name(summary: &str) -> String {
    format!("{}{CODE_ENDING}", summary.strip_suffix(ENDING).unwrap_or(summary))
}
