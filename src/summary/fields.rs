//! The objects inside a summary file.
//!
//! Serde puts the names of these structs into its messages about a damaged file, so they are part
//! of the output. The rest of the crate uses the fuller names under which they are re-exported.

use std::path::Path;

use ctgc_hlds::{Proc, ProcName, Symbol};
use serde::{Deserialize, Serialize};

use crate::analysis::{ConditionSet, Summary};
use crate::support::fingerprint::Fingerprint;

/// Identifies a module's source as it was at some time. In Mercury source, comments and layout make
/// no difference.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stamp {
    /// The source file, or empty if unknown. A summary file gives it relative to its own folder.
    pub file: String,
    pub text: Fingerprint,
    /// Covers only the declarations that importers are compiled against.
    pub declarations: Fingerprint,
}

impl Stamp {
    /// Turns a file name that is relative to `folder` into one that suits the current folder. The
    /// name becomes empty if there is no such file.
    pub fn resolved(self, folder: &Path) -> Self {
        let here = Path::new(".").canonicalize().unwrap_or_default();
        let path = folder.join(&self.file).canonicalize().ok().filter(|path| path.is_file());
        let path = path.unwrap_or_default();
        Self { file: path.strip_prefix(here).unwrap_or(&path).display().to_string(), ..self }
    }
}

/// A procedure of the summarised module.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    pub name: ProcName,
    pub summary: Summary,
    /// The call patterns that were asked for and have no version of their own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub considered: Vec<ConditionSet>,
    /// The procedures of other modules that this one rests on, as indices into the module's `uses`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub uses: Vec<usize>,
    /// The code, for importers to clone. An instance that is not worth cloning has an opaque body
    /// here, and serves only to give its origin.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub code: Option<Proc>,
}

/// A procedure of another module that the summarised module's code calls.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Used {
    pub name: ProcName,
    /// The callee's summary as the caller saw it; `None` if the worst was assumed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub summary: Option<Summary>,
    /// The sets of the callee's conditions that calls meet. Each call goes to the nearest version,
    /// and a set that has no version of its own is a request for one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub calls: Vec<ConditionSet>,
    /// Whether the callee's entry had code to clone.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub code: bool,
    /// Whether the module's code passes tokens to the callee or receives some, and so relies on the
    /// callee's lists of tokens.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub tokens: bool,
}

/// A module that the summarised module depends on, however indirectly.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Basis {
    pub module: Symbol,
    pub source: Stamp,
    /// Whether the dependency's code was analysed or cloned for the summary, so that any edit of
    /// the dependency invalidates the summary.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub code: bool,
}
