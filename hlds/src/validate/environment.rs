//! What the validator knows of the whole program.

use rustc_hash::FxHashMap;

use crate::{Body, Module, Origin, Proc, ProcName, Signature, TokenParam, TypeTable, Version};

/// What is known of a procedure beyond its signature.
#[derive(Clone, Copy, Debug)]
struct Role {
    origin: Origin,
    /// An opaque procedure may stand for a method of which only the summary is known.
    may_be_method: bool,
}

/// The widths of the tokens that one version takes and gives.
#[derive(Clone, Debug, Default)]
pub(super) struct TokenWidths {
    pub taken: Vec<u32>,
    pub given: Vec<u32>,
}

/// The types and procedures that a module may name, its own included.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    /// The type definitions.
    pub types: TypeTable,
    signatures: FxHashMap<ProcName, Signature>,
    roles: FxHashMap<ProcName, Role>,
    versions: FxHashMap<(ProcName, Version), TokenWidths>,
}

impl Environment {
    /// Adds the types and procedures of `module`. Calls to these procedures may go only to the
    /// versions that have been added.
    pub fn add_module(&mut self, module: &Module) {
        self.types.extend(module.types.iter().cloned());
        for proc in &module.procs {
            self.add_version(proc);
            if proc.version == Version::PLAIN {
                self.add_origin(proc);
                self.add_signature(proc.name, proc.signature.clone());
            }
        }
    }

    /// Adds one version of a procedure, with the tokens that it takes and gives.
    #[doc(hidden)]
    pub fn add_version(&mut self, proc: &Proc) {
        let widths = |tokens: &[TokenParam]| tokens.iter().map(|it| it.width).collect();
        let widths = TokenWidths { taken: widths(&proc.takes), given: widths(&proc.gives) };
        self.versions.insert((proc.name, proc.version), widths);
    }

    /// Adds a procedure of which only the signature is known. Calls may go to any version of it.
    pub fn add_signature(&mut self, name: ProcName, signature: Signature) {
        self.signatures.insert(name, signature);
    }

    /// Adds the origin of a procedure's plain version, and whether it is a method. Without these,
    /// an origin that names the procedure is checked only against its signature.
    pub fn add_origin(&mut self, proc: &Proc) {
        let is_unseen = matches!((&proc.body, proc.origin), (Body::Opaque(_), Origin::Declared));
        let may_be_method = proc.body == Body::Method || is_unseen;
        self.roles.insert(proc.name, Role { origin: proc.origin, may_be_method });
    }

    /// The signature of a procedure.
    pub fn signature(&self, name: ProcName) -> Option<&Signature> {
        self.signatures.get(&name)
    }

    /// The signature of a procedure that must exist.
    pub(super) fn require(&self, name: ProcName) -> Result<&Signature, String> {
        self.signature(name).ok_or_else(|| format!("`{name}` is not defined"))
    }

    /// The origin of a procedure; `None` if only the signature is known.
    pub(super) fn origin(&self, name: ProcName) -> Option<Origin> {
        self.roles.get(&name).map(|role| role.origin)
    }

    pub(super) fn may_be_method(&self, name: ProcName) -> bool {
        self.roles.get(&name).is_none_or(|role| role.may_be_method)
    }

    pub(super) fn lacks_version(&self, name: ProcName, version: Version) -> bool {
        self.versions.contains_key(&(name, Version::PLAIN))
            && !self.versions.contains_key(&(name, version))
    }

    /// Both lists are empty if the version is not known.
    pub(super) fn token_widths(&self, name: ProcName, version: Version) -> &TokenWidths {
        static NONE: TokenWidths = TokenWidths { taken: Vec::new(), given: Vec::new() };
        self.versions.get(&(name, version)).unwrap_or(&NONE)
    }
}
