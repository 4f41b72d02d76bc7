//! The signatures of predicates, classes and instances.

use ctgc_hlds::{Determinism, Mode, PredKind, Span, Symbol, Type, TypeKind, TypeVar};

use super::{ArgMode, ClassId, Declaration, Inst, PredId, Program, Scope, TypeVars, same_flows};
use crate::fault::{Fault, Result};
use crate::items::{InstanceItem, ModeItem, PredItem, Role};
use crate::syntax::Term;

/// Whether the programmer has stated something, or inference supplies it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Provenance {
    #[default]
    Declared,
    Inferred,
    /// Inference had nothing to go on, or met code that it could not translate.
    Guessed,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Signature {
    /// The names of the type variables, by number.
    pub vars: Vec<Symbol>,
    /// A function's result is last.
    pub types: Vec<Type>,
    pub existential: Vec<TypeVar>,
    pub required: Vec<Constraint>,
    pub provided: Vec<Constraint>,
    pub modes: Vec<ProcMode>,
    pub types_are: Provenance,
    pub modes_are: Provenance,
    /// A predicate with a faulty signature is opaque.
    pub faults: Vec<Fault>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ProcMode {
    pub args: Vec<ArgMode>,
    pub determinism: Determinism,
    pub determinism_is: Provenance,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub class: ClassId,
    pub args: Vec<Type>,
}

pub(crate) struct Class {
    pub superclasses: Vec<Constraint>,
    /// The functional dependencies: the positions of the determining parameters, and of the
    /// determined ones.
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    /// The number of type variables, the parameters first.
    pub vars: usize,
    pub faults: Vec<Fault>,
}

pub(crate) struct Instance {
    pub head: Constraint,
    pub vars: Vec<Symbol>,
    pub constraints: Vec<Constraint>,
}

impl Signature {
    /// The declared mode that a clause or pragma means by `args`. The two may name their insts
    /// differently, so this is the most similar of the modes that have the same inputs and outputs.
    pub fn find_mode(&self, program: &Program, args: &[ArgMode]) -> Option<usize> {
        let distance = |mode: &ProcMode| {
            let pairs = mode.args.iter().zip(args);
            let insts = pairs.flat_map(|(a, b)| [(&a.initial, &b.initial), (&a.last, &b.last)]);
            let differing = insts.filter(|(a, b)| a != b);
            differing
                .map(|(a, b)| if program.expand(a) == program.expand(b) { 1 } else { 100 })
                .sum::<u32>()
        };
        let candidates =
            self.modes.iter().enumerate().filter(|(_, mode)| same_flows(&mode.args, args));
        candidates.min_by_key(|(_, mode)| distance(mode)).map(|(index, _)| index)
    }

    pub fn needs_inference(&self) -> bool {
        self.faults.is_empty()
            && (self.types_are == Provenance::Inferred
                || self.modes_are == Provenance::Inferred
                || self.modes.iter().any(|mode| mode.determinism_is == Provenance::Inferred))
    }
}

impl ProcMode {
    pub fn takes_closure(&self) -> bool {
        self.args.iter().any(|arg| !matches!(arg.initial, Inst::Free | Inst::Ground(_)))
    }

    /// A mode whose determinism is yet to be inferred. Until then the mode counts as `nondet`.
    pub fn undetermined(args: Vec<ArgMode>, span: Span) -> Self {
        Self { args, determinism: Determinism::Nondet, determinism_is: Provenance::Inferred, span }
    }

    pub fn is_supported(&self) -> bool {
        self.args.iter().all(|arg| arg.flow.is_some())
    }
}

impl Constraint {
    fn map(&self, change: &impl Fn(Type) -> Type) -> Self {
        Self { class: self.class, args: self.args.iter().copied().map(change).collect() }
    }
}

impl<'p> Scope<'p> {
    /// A predicate's signature, with whatever its declarations leave to inference filled in.
    pub fn signature(self, id: PredId) -> &'p Signature {
        let program = self.program;
        let declared = self.program.declared_signature(id);
        if !declared.needs_inference() {
            return declared;
        }
        let module = program.preds.label(id).module;
        let inferred = match self.provisional {
            Some(provisional) if module == self.module => provisional,
            _ => {
                let entry = program.module_entry(module);
                entry.inferred.get_or_init(|| (entry.infer)(program, module))
            }
        };
        inferred.signature(id).unwrap_or(declared)
    }

    pub(super) fn constraints(self, terms: &[Term], vars: &mut TypeVars) -> Vec<Constraint> {
        terms.iter().filter_map(|term| self.constraint(term, vars)).collect()
    }

    fn constraint(self, term: &Term, vars: &mut TypeVars) -> Option<Constraint> {
        let find = || -> Result<_> {
            let expected = || Fault::error(term.span, "expected a class constraint");
            let (name, args) = term.functor().ok_or_else(expected)?;
            let classes = &self.program.classes;
            let key = (name, args.len());
            let class = self.lookup(classes, "class", key, term.span)?;
            Ok((
                class.ok_or_else(|| self.unknown("class", key, term.span, classes.labels()))?,
                args,
            ))
        };
        let (class, args) = find().map_err(|fault| vars.faults.push(fault)).ok()?;
        Some(Constraint {
            class,
            args: args.iter().map(|it| self.resolve_type(it, vars)).collect(),
        })
    }

    pub(super) fn instance(self, item: &InstanceItem, faults: &mut Vec<Fault>) -> Option<Instance> {
        let mut vars = TypeVars::default();
        let head =
            self.constraint(&Term::new(item.class, item.types.clone(), item.span), &mut vars);
        let constraints = self.constraints(&item.constraints, &mut vars);
        faults.append(&mut vars.faults);
        Some(Instance { head: head?, vars: vars.names, constraints })
    }

    fn item_signature(self, item: &PredItem) -> Signature {
        let mut vars = TypeVars::default();
        let mut required = Vec::new();
        if let Role::Method(name, arity) = item.role
            && let Some(class) = self.program.classes.find(self.module, name, arity)
        {
            vars.names =
                self.items().classes[self.program.classes[class].item].header.params.clone();
            required.push(Constraint { class, args: (0..arity as u32).map(Type::var).collect() });
        }
        let mut types: Vec<_> =
            item.types.iter().map(|it| self.resolve_type(it, &mut vars)).collect();
        if let Some(term) = &item.with_type {
            match self.program.expose(self.resolve_type(term, &mut vars)).kind() {
                TypeKind::Closure(kind, args) if *kind == item.kind => types.extend(args),
                _ => {
                    let message = format!("expected a higher-order `{}` type", item.kind);
                    vars.faults.push(Fault::error(term.span, message));
                }
            }
        }
        required.extend(self.constraints(&item.required, &mut vars));
        let provided = self.constraints(&item.provided, &mut vars);
        let existential = item.existential.iter().map(|&name| TypeVar(vars.number(name))).collect();
        let TypeVars { names: vars, faults, .. } = vars;
        Signature { vars, types, existential, required, provided, faults, ..Signature::default() }
    }

    /// A mode that cannot be resolved counts as an input, so that the other arguments keep their
    /// positions.
    fn proc_mode(self, item: &ModeItem, faults: &mut Vec<Fault>) -> ProcMode {
        let resolve = |term| {
            self.resolve_mode(term, &item.bounds)
                .map_err(|it| faults.push(it))
                .unwrap_or(ArgMode::IN)
        };
        let mut mode = ProcMode::undetermined(item.modes.iter().map(resolve).collect(), item.span);
        let mut determinism = item.determinism;
        match item.with_inst.as_ref().map(|term| self.closure_inst(term, &item.bounds)) {
            Some(Ok(closure)) => {
                mode.args.extend(closure.args.iter().cloned());
                determinism = Some(closure.determinism);
            }
            Some(Err(fault)) => faults.push(fault),
            None => {}
        }
        if let Some(determinism) = determinism {
            mode.determinism = determinism;
            mode.determinism_is = Provenance::Declared;
        }
        mode
    }

    /// Gives plain `in` and `out` arguments the insts that their types carry.
    fn add_insts_of_types(self, item: &PredItem, signature: &mut Signature) {
        for (position, term) in item.types.iter().enumerate() {
            let is_closure = matches!(signature.types[position].kind(), TypeKind::Closure(..));
            let Some(inst) = is_closure.then(|| self.inst_of_type(term)).flatten() else {
                continue;
            };
            for arg in signature.modes.iter_mut().map(|mode| &mut mode.args[position]) {
                if arg.last == Inst::GROUND {
                    arg.last = inst.clone();
                }
                if arg.flow == Some(Mode::In) && arg.initial == Inst::GROUND {
                    arg.initial = inst.clone();
                }
            }
        }
    }
}

impl Program {
    pub(crate) fn pred_item(&self, id: PredId) -> Option<&PredItem> {
        match self.preds[id].declaration {
            Declaration::Item(index) => Some(&self.items(self.preds.label(id).module).preds[index]),
            _ => None,
        }
    }

    pub(crate) fn declared_signature(&self, id: PredId) -> &Signature {
        self.preds[id].signature.get_or_init(|| match self.preds[id].declaration {
            Declaration::Instance { instance, method } => at_instance(
                self.declared_signature(method),
                &self.instances[instance],
                self.preds.label(id).span,
            ),
            _ => self.own_signature(id),
        })
    }

    fn own_signature(&self, id: PredId) -> Signature {
        let label = self.preds.label(id);
        let key = self.pred_key(id);
        let item = self.pred_item(id);
        let scope = self.scope(label.module, label.section);
        let width = key.width();
        let mut signature = match item {
            Some(item) => scope.item_signature(item),
            None => Signature {
                vars: (1..=width).map(|number| Symbol::new(&format!("T{number}"))).collect(),
                types: (0..width as u32).map(Type::var).collect(),
                types_are: Provenance::Inferred,
                ..Signature::default()
            },
        };
        signature.types.resize(width, super::unknown_type());
        for item in &self.preds[id].modes {
            let mut mode =
                self.scope(label.module, item.section).proc_mode(item, &mut signature.faults);
            if mode.args.len() != width {
                signature
                    .faults
                    .push(Fault::error(item.span, "expected one mode for each argument"));
                mode.args.resize(width, ArgMode::IN);
            }
            signature.modes.push(mode);
        }
        if signature.modes.is_empty() && key.kind == PredKind::Func {
            let args = ArgMode::function(width);
            let span = label.span;
            let determinism = Determinism::Det;
            signature.modes.push(ProcMode {
                args,
                determinism,
                determinism_is: Provenance::Declared,
                span,
            });
        }
        if signature.modes.is_empty() {
            signature.modes_are = Provenance::Inferred;
        }
        if let Some(item) = item {
            scope.add_insts_of_types(item, &mut signature);
            ground_value(item, &mut signature);
        }
        let is_method = item.is_some_and(|item| matches!(item.role, Role::Method(..)));
        if signature.needs_inference() && (label.is_exported() || is_method) {
            let message = format!("{} needs a declared type, mode and determinism", key.describe());
            let note = "these are inferred only for predicates that are local to their module";
            signature.faults.push(Fault::error(label.span, message).note(note));
        }
        if signature.modes.is_empty() && !signature.faults.is_empty() {
            signature.modes.push(ProcMode::undetermined(vec![ArgMode::IN; width], label.span));
        }
        signature
    }

    pub(crate) fn class(&self, id: ClassId) -> &Class {
        self.classes[id].class.get_or_init(|| {
            let module = self.classes.label(id).module;
            let item = &self.items(module).classes[self.classes[id].item];
            let params = &item.header.params;
            let scope = self.scope(module, item.header.section);
            let positions = |list: &Term| {
                let vars = list.operands(",").into_iter().filter_map(Term::var);
                vars.filter_map(|var| params.iter().position(|&param| param == var)).collect()
            };
            let mut vars = TypeVars::open(params.clone());
            let mut superclasses = Vec::new();
            let mut dependencies = Vec::new();
            for term in &item.constraints {
                match term.shape() {
                    ("->", [from, to]) => dependencies.push((positions(from), positions(to))),
                    _ => superclasses.extend(scope.constraint(term, &mut vars)),
                }
            }
            Class { superclasses, dependencies, vars: vars.names.len(), faults: vars.faults }
        })
    }
}

/// The value of a mutable is passed whole, whatever inst its declaration gives it.
fn ground_value(item: &PredItem, signature: &mut Signature) {
    let wanted = match item.role {
        Role::GetMutable(_) | Role::InitialValue => ArgMode::OUT,
        Role::SetMutable(_) => ArgMode::IN,
        _ => return,
    };
    let value = &mut signature.modes[0].args[0];
    if value.flow != wanted.flow {
        signature.faults.push(Fault::error(item.span, "a mutable's inst must be ground"));
        *value = wanted;
    }
}

/// A method's signature at the types of an instance. The instance's type variables come first, and
/// then the method's own.
fn at_instance(method: &Signature, instance: &Instance, span: Span) -> Signature {
    let params = &instance.head.args;
    let offset = instance.vars.len();
    let own = |var: TypeVar| (var.0 as usize + offset).saturating_sub(params.len()) as u32;
    let specialise = |ty: Type| {
        ty.replace_vars(&|var| {
            params.get(var.0 as usize).copied().or_else(|| Some(Type::var(own(var))))
        })
    };
    let required = method.required.iter().map(|constraint| constraint.map(&specialise));
    let faults = method.faults.first().map(|cause| {
        Fault::error(span, "the declaration of this method is faulty").caused_by(cause)
    });
    Signature {
        vars: instance.vars.iter().chain(method.vars.iter().skip(params.len())).copied().collect(),
        types: method.types.iter().copied().map(specialise).collect(),
        existential: method.existential.iter().map(|&var| TypeVar(own(var))).collect(),
        required: required.chain(instance.constraints.iter().cloned()).collect(),
        provided: method.provided.iter().map(|constraint| constraint.map(&specialise)).collect(),
        modes: method.modes.iter().map(|mode| ProcMode { span, ..mode.clone() }).collect(),
        faults: faults.into_iter().collect(),
        ..Signature::default()
    }
}
