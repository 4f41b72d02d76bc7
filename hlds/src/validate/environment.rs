//! What the validator knows of the whole program.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Body, Module, Origin, ProcName, Signature, TypeTable, Version};

/// What a module shows of a procedure beyond its signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Method,
    Lambda,
    Other,
}

/// The types and procedures that a module may name, its own included.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    /// The type definitions.
    pub types: TypeTable,
    signatures: FxHashMap<ProcName, Signature>,
    roles: FxHashMap<ProcName, Role>,
    versions: FxHashSet<(ProcName, Version)>,
}

impl Environment {
    /// Adds the types and procedures of `module`. Calls to these procedures may go only to the
    /// versions that have been added.
    pub fn add_module(&mut self, module: &Module) {
        self.types.extend(module.types.iter().cloned());
        for proc in &module.procs {
            self.versions.insert((proc.name, proc.version));
            if proc.version == Version::PLAIN {
                let role = match (&proc.body, proc.origin) {
                    (Body::Method, _) => Role::Method,
                    (_, Origin::Lambda(_)) => Role::Lambda,
                    _ => Role::Other,
                };
                self.roles.insert(proc.name, role);
                self.add_signature(proc.name, proc.signature.clone());
            }
        }
    }

    /// Adds a procedure of which only the signature is known. Calls may go to any version of it.
    pub fn add_signature(&mut self, name: ProcName, signature: Signature) {
        self.signatures.insert(name, signature);
    }

    /// The signature of a procedure.
    pub fn signature(&self, name: ProcName) -> Option<&Signature> {
        self.signatures.get(&name)
    }

    /// The signature of a procedure that must exist.
    pub(super) fn require(&self, name: ProcName) -> Result<&Signature, String> {
        self.signature(name).ok_or_else(|| format!("`{name}` is not defined"))
    }

    /// `None` if only the signature is known.
    pub(super) fn role(&self, name: ProcName) -> Option<Role> {
        self.roles.get(&name).copied()
    }

    pub(super) fn lacks_version(&self, name: ProcName, version: Version) -> bool {
        self.roles.contains_key(&name) && !self.versions.contains(&(name, version))
    }
}
