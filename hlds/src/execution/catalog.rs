//! The program's procedures, and how each is called.

use crate::{
    Body, Determinism, Module, Origin, Proc, ProcName, Substitution, Symbol, Type, TypeVar, Version,
};
use rustc_hash::FxHashMap;

use super::needs::Need;
use super::primitives::Builtin;
use super::types::{self, Types};

/// An index into the procedures of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProcId(pub u32);

impl ProcId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Callee<'m> {
    pub module: &'m Module,
    pub proc: &'m Proc,
    /// The file that the procedure's spans are in.
    pub file: Symbol,
    /// The primitive that replaces a foreign body.
    pub primitive: Option<Builtin>,
    /// The determinism that callers go by: for an instance, its method's.
    pub determinism: Determinism,
    /// The type variables whose types are passed before the inputs.
    pub passed: Vec<TypeVar>,
    /// What each of the `passed` types is needed for.
    pub needs: Vec<Need>,
    /// The other type variables whose types the body needs.
    pub local: Vec<TypeVar>,
    /// The types that follow the outputs: one for each existential variable that callers see.
    pub returned: Vec<Type>,
    /// A method's instances; empty for other procedures.
    pub instances: Vec<ProcId>,
}

impl Callee<'_> {
    pub fn param_types(&self) -> impl DoubleEndedIterator<Item = Type> + Clone {
        self.proc.signature.params.iter().map(|param| param.ty)
    }

    /// The types to pass, given what the procedure's type variables stand for.
    pub fn type_arguments(&self, substitution: &Substitution) -> Types {
        self.passed
            .iter()
            .map(|&var| substitution.get(var).unwrap_or_else(types::unknown))
            .collect()
    }
}

/// The instance that serves a call of a method.
pub struct Instance {
    pub proc: ProcId,
    /// The run-time types to pass to the instance.
    pub types: Types,
    /// The method's type arguments as the instance has them. A caller learns from these the types
    /// that only a functional dependency fixes.
    pub method_types: Types,
}

pub struct Catalog<'m> {
    /// Indexed by [`ProcId`].
    pub callees: Vec<Callee<'m>>,
    ids: FxHashMap<(ProcName, Version), ProcId>,
}

impl<'m> Catalog<'m> {
    /// The procedures of `modules`, as yet passing no types.
    pub fn new(modules: &'m [Module]) -> Self {
        let mut catalog = Self { callees: Vec::new(), ids: FxHashMap::default() };
        for module in modules {
            for proc in &module.procs {
                catalog.ids.insert((proc.name, proc.version), ProcId(catalog.callees.len() as u32));
                catalog.callees.push(Callee {
                    module,
                    proc,
                    file: module.file,
                    primitive: match proc.body {
                        Body::Foreign(_) => Builtin::find(proc.name),
                        _ => None,
                    },
                    determinism: proc.signature.determinism,
                    passed: Vec::new(),
                    needs: Vec::new(),
                    local: Vec::new(),
                    returned: proc
                        .signature
                        .existential
                        .iter()
                        .map(|var| Type::var(var.0))
                        .collect(),
                    instances: Vec::new(),
                });
            }
        }
        for id in catalog.ids() {
            let proc = catalog[id].proc;
            if let Some(home) = catalog.home(proc)
                && let Some(module) = modules.iter().find(|module| module.name == home)
            {
                catalog.callees[id.index()].file = module.file;
            }
            if let (Origin::Instance(method), Version::PLAIN) = (proc.origin, proc.version)
                && let Some(method) = catalog.plain(method)
            {
                catalog.add_instance(method, id);
            }
        }
        catalog
    }

    /// The module of the procedure that a clone was first copied from; `None` if `proc` is no
    /// clone.
    fn home(&self, proc: &Proc) -> Option<Symbol> {
        let original = |proc: &Proc| match proc.origin {
            Origin::Clone(original) => Some(original),
            _ => None,
        };
        let earlier = |&name: &ProcName| original(self[self.plain(name)?].proc);
        let originals = std::iter::successors(original(proc), earlier).take(self.callees.len());
        originals.last().map(|name| name.pred().module)
    }

    /// Makes an instance keep its method's calling convention.
    fn add_instance(&mut self, method: ProcId, instance: ProcId) {
        let substitution =
            types::matching(self[method].param_types().zip(self[instance].param_types()));
        let returned = (self[method].proc.signature.existential.iter())
            .map(|&var| substitution.get(var).unwrap_or_else(types::unknown))
            .collect();
        if !self[method].determinism.leaves_choice() && self[instance].determinism.leaves_choice() {
            self.callees[instance.index()].determinism = Determinism::CcNondet;
        }
        self.callees[instance.index()].returned = returned;
        self.callees[method.index()].instances.push(instance);
    }

    pub fn ids(&self) -> impl Iterator<Item = ProcId> + use<> {
        (0..self.callees.len() as u32).map(ProcId)
    }

    pub fn find(&self, name: ProcName, version: Version) -> Option<ProcId> {
        self.ids.get(&(name, version)).copied()
    }

    pub fn plain(&self, name: ProcName) -> Option<ProcId> {
        self.find(name, Version::PLAIN)
    }

    /// The instance that serves a call of `method` with these type arguments. If there is none, the
    /// error holds the types of the call's arguments.
    pub fn instance(&self, method: ProcId, arguments: &[Type]) -> Result<Instance, Types> {
        let method = &self[method];
        let actual = |var| {
            let position = method.passed.iter().position(|&passed| passed == var);
            Some(position.and_then(|at| arguments.get(at).copied()).unwrap_or_else(types::unknown))
        };
        let actuals: Types = method.param_types().map(|ty| ty.replace_vars(&actual)).collect();
        let serves = |&id: &ProcId| {
            let mut substitution = Substitution::default();
            (self[id].param_types().zip(&actuals))
                .all(|(pattern, &actual)| types::fits(&mut substitution, pattern, actual))
                .then_some((id, substitution))
        };
        let Some((proc, substitution)) = method.instances.iter().find_map(serves) else {
            return Err(actuals);
        };
        let known = |var| Some(substitution.get(var).unwrap_or_else(types::unknown));
        let served = self[proc].param_types().map(|ty| ty.replace_vars(&known));
        Ok(Instance {
            proc,
            types: self[proc].type_arguments(&substitution),
            method_types: method.type_arguments(&types::matching(method.param_types().zip(served))),
        })
    }
}

impl<'m> std::ops::Index<ProcId> for Catalog<'m> {
    type Output = Callee<'m>;

    fn index(&self, id: ProcId) -> &Callee<'m> {
        &self.callees[id.index()]
    }
}
