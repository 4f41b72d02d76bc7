//! The summary file of a module: all that an importer needs in place of the source, and all that is
//! needed to tell whether the summary still holds.

mod fields;
mod library;

use std::io;
use std::path::{Component, Path, PathBuf};

use ctgc_hlds::{Diagnostic, PredKind, Proc, ProcName, Span, Symbol, TypeDef, json};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::analysis::{ConditionSet, Options, Summary};
use crate::support::atomic;
use crate::support::fingerprint::Fingerprint;

pub(crate) use fields::{
    Basis as Dependency, Entry as ProcEntry, Stamp as SourceFingerprint, Used as UsedProc,
};
pub use library::Library;

/// The newest format. In format 2, types, code and conditions are in HLDS format 2, and a procedure's
/// summary has the fields that [`Summary::format`] tests.
const FORMAT_VERSION: u32 = 2;
/// How the name of a summary file ends.
pub(crate) const ENDING: &str = ".summary.json";
pub(crate) const TOOL_VERSION: &str = env!("CARGO_PKG_VERSION");

/// A module's interface and, for each exported procedure, the aliases that the procedure creates,
/// what it leaves in backward use, what escapes, and the conditions of its versions. The summary
/// also records what these facts rest on, which makes it the module's file in the
/// [registry](crate::registry).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ModuleSummary {
    pub(crate) format: u32,
    pub(crate) tool: String,
    pub(crate) module: Symbol,
    pub(crate) source: SourceFingerprint,
    pub(crate) library: Library,
    pub(crate) options: Options,
    pub(crate) imports: Vec<Symbol>,
    /// The lines of a Mercury module that declares what this one exports.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) interface: Option<Vec<String>>,
    /// All the module's types. Selectors lead through the private types too.
    pub(crate) types: Vec<TypeDef>,
    pub(crate) procedures: Vec<ProcEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) uses: Vec<UsedProc>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) rests_on: Vec<Dependency>,
    /// The fingerprint of all the other fields. Only a file has a checksum, and other writers may
    /// leave it out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) checksum: Option<Fingerprint>,
}

/// The oldest format that holds these types, entries and uses.
pub(crate) fn oldest_format(types: &[TypeDef], procedures: &[ProcEntry], uses: &[UsedProc]) -> u32 {
    let code = procedures.iter().filter_map(|entry| entry.code.as_ref()).map(Proc::format);
    let used = uses.iter().filter_map(|used| used.summary.as_ref());
    let summaries = procedures.iter().map(|entry| &entry.summary).chain(used).map(Summary::format);
    types.iter().map(TypeDef::format).chain(code).chain(summaries).max().unwrap_or(1)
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

    /// The text of the summary's file: JSON, with one line for each declaration, type and
    /// procedure. The text names source files as they were given, so it suits the current folder.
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

    /// Replaces the summary's file in `folder`, whole or not at all. The file gives the path from
    /// `folder` to the source, so that a later edit of the source is noticed.
    pub fn write(&self, folder: impl AsRef<Path>) -> io::Result<()> {
        let folder = folder.as_ref().canonicalize()?;
        let mut moved = self.clone();
        for source in moved.sources_mut() {
            let path = Path::new(&source.file).canonicalize().map(|it| relative(&it, &folder));
            source.file = path.map(|path| path.display().to_string()).unwrap_or_default();
        }
        atomic::write(&folder.join(self.file_name()), moved.to_json().as_bytes())
    }

    /// Like [`write`](Self::write), but the file keeps its modification time if no importer that was
    /// valid against the old summary can be invalid against this one. A build tool then redoes no importer.
    pub fn write_keeping_time(&self, folder: impl AsRef<Path>) -> io::Result<()> {
        let path = folder.as_ref().join(self.file_name());
        let read = || {
            Self::read(self.file_name().as_str().into(), &std::fs::read_to_string(&path).ok()?).ok()
        };
        let old =
            read().map(Self::into_promises).zip(path.metadata().and_then(|it| it.modified()).ok());
        self.write(folder)?;
        match old.filter(|(old, _)| read().map(Self::into_promises).as_ref() == Some(old)) {
            Some((_, time)) => std::fs::File::options().write(true).open(path)?.set_modified(time),
            None => Ok(()),
        }
    }

    /// Leaves only what importers rely on. They rely on the text only of a module whose code they may
    /// clone, and a version that an importer calls is never taken away.
    fn into_promises(mut self) -> Self {
        if self.procedures.iter().all(|entry| entry.code.is_none()) {
            self.source.text = Fingerprint::default();
        }
        for entry in &mut self.procedures {
            (entry.summary.versions, entry.considered, entry.uses) = Default::default();
        }
        Self { uses: Vec::new(), rests_on: Vec::new(), ..self }
    }

    /// Makes the names of source files suit the current folder, for a summary read from `folder`.
    pub(crate) fn resolve_files(&mut self, folder: &Path) {
        self.sources_mut().for_each(|source| *source = std::mem::take(source).resolved(folder));
    }

    fn sources_mut(&mut self) -> impl Iterator<Item = &mut SourceFingerprint> {
        self.rests_on.iter_mut().map(|dependency| &mut dependency.source).chain([&mut self.source])
    }

    /// Parses a summary, and checks its file name, its entries and its checksum.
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
            // Conditions are compared by what they ask of callers, which the names are no part of.
            let entries = summary.procedures.iter_mut().map(|entry| &mut entry.summary);
            entries.flat_map(|it| &mut it.conditions).for_each(|it| it.reuse_variables.clear());
            return Ok(summary);
        };
        let error = Diagnostic::error(file, Span::default(), message);
        Err(error.with_note("write it again with `ctgc summarize`"))
    }

    /// Whether the checksum is right. It covers the fields as the file has them, and another
    /// release of ctgc may write the same summary with other fields.
    fn matches(&self, checksum: Fingerprint, file: Symbol, text: &str) -> bool {
        let as_written = |mut fields: serde_json::Map<_, _>| {
            fields.shift_remove("checksum");
            Fingerprint::of_json(&fields)
        };
        checksum == Fingerprint::of_json(self)
            || json::parse(file, text, FORMAT_VERSION).map(as_written) == Ok(checksum)
    }

    /// The first procedure whose entry or use is inconsistent, so that indexing by it could fail.
    fn first_ill_formed(&self) -> Option<ProcName> {
        let is_sound = |summary: Option<&Summary>, sets: &[ConditionSet]| {
            let count = summary.map_or(0, |summary| summary.conditions.len());
            summary.is_none_or(Summary::is_well_formed)
                && sets.iter().flat_map(ConditionSet::iter).all(|number| number < count)
        };
        let mut seen = FxHashSet::default();
        let own =
            self.procedures.iter().find(|ProcEntry { name, summary, considered, uses, code }| {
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

/// The name of a module's summary file. Characters that could mean something in a path are written
/// as `%` and their bytes in hex.
pub(crate) fn file_name(module: Symbol) -> String {
    let escape = |byte: u8| match byte {
        b'_' | b'.' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
        _ => format!("%{byte:02x}"),
    };
    module.bytes().map(escape).collect::<String>() + ENDING
}

/// The relative path from `folder` to `path`, which are both canonical.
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
