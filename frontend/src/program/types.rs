//! Type expressions and definitions.
//!
//! A resolved type still names subtypes, and equivalences that their module keeps private, because
//! overloading tells those apart. [`Program::erase`] removes both on the way to the HLDS.

use std::sync::LazyLock;

use ctgc_hlds::{Functor, PredKind, Primitive, Substitution, Symbol, Type, TypeKind, TypeName};
use rustc_hash::FxHashMap;

use super::{Constraint, Inst, Program, Scope, TypeId};
use crate::fault::Fault;
use crate::items::{Section, TypeItem, TypeItemBody};
use crate::limits;
use crate::syntax::{Name, Term};

/// The constructors of a discriminated union.
pub(crate) struct Union {
    /// The type, with its parameters as the first variables.
    pub ty: Type,
    pub constructors: Vec<Constructor>,
    positions: FxHashMap<Functor, usize>,
    pub faults: Vec<Fault>,
    /// False for a subtype that is not part of its base type: its terms have no form in the HLDS.
    pub is_usable: bool,
}

pub(crate) struct Constructor {
    pub functor: Functor,
    pub fields: Vec<Type>,
    /// The inst that each field's type carries, if any; empty if no field has a higher-order type.
    pub insts: Vec<Option<Inst>>,
    /// The number of type variables: the type's parameters, and then the existential ones.
    pub vars: usize,
    pub constraints: Vec<Constraint>,
}

impl Union {
    pub fn constructor(&self, functor: Functor) -> Option<&Constructor> {
        self.positions.get(&functor).map(|&position| &self.constructors[position])
    }
}

/// The type variables in scope, numbered by position, and the faults met while resolving.
#[derive(Default)]
pub(crate) struct TypeVars {
    pub names: Vec<Symbol>,
    pub faults: Vec<Fault>,
    /// Whether a new name is a fault, as it is in a definition.
    closed: bool,
    /// The types whose targets are being resolved.
    enclosing: Vec<TypeId>,
}

impl TypeVars {
    pub fn open(names: Vec<Symbol>) -> Self {
        Self { names, ..Self::default() }
    }

    fn closed(names: Vec<Symbol>) -> Self {
        Self { names, closed: true, ..Self::default() }
    }

    pub fn number(&mut self, name: Symbol) -> u32 {
        let known = self.names.iter().position(|&it| it == name && &*name != "_");
        known.unwrap_or_else(|| {
            self.names.push(name);
            self.names.len() - 1
        }) as u32
    }

    /// Records `fault`, and gives the unknown type, so that resolution can go on.
    fn fail(&mut self, fault: Fault) -> Type {
        self.faults.push(fault);
        unknown_type()
    }
}

pub(crate) fn builtin_type(name: &str) -> Type {
    Type::named(TypeName::new("builtin", name, 0), Vec::new())
}

/// The stand-in for a type that could not be resolved.
pub(crate) fn unknown_type() -> Type {
    static UNKNOWN: LazyLock<Type> = LazyLock::new(|| builtin_type("unknown"));
    *UNKNOWN
}

pub(crate) fn io_state() -> Type {
    Type::named(TypeName::new("io", "state", 0), Vec::new())
}

/// The kind and the arguments of a higher-order type, inst or lambda head, without its purity.
pub(crate) fn closure_parts(term: &Term) -> Option<(PredKind, Vec<&Term>)> {
    match term.shape() {
        ("impure" | "semipure", [inner]) => closure_parts(inner),
        ("pred" | "any_pred", args) => Some((PredKind::Pred, args.iter().collect())),
        ("=", [call, result]) => match call.shape() {
            ("func" | "any_func", args) => {
                Some((PredKind::Func, args.iter().chain([result]).collect()))
            }
            _ => None,
        },
        _ => None,
    }
}

fn without_determinism(term: &Term) -> &Term {
    match term.shape() {
        ("is", [inner, _]) | ("impure" | "semipure", [inner]) => without_determinism(inner),
        _ => term,
    }
}

impl Scope<'_> {
    pub fn resolve_type(self, term: &Term, vars: &mut TypeVars) -> Type {
        if let Some(name) = term.var() {
            if vars.closed && !vars.names.contains(&name) {
                let message = format!("the type variable `{name}` is not a parameter of the type");
                return vars.fail(Fault::error(term.span, message));
            }
            return Type::var(vars.number(name));
        }
        if let Some((kind, args)) = closure_parts(without_determinism(term)) {
            let types = args.into_iter().map(|arg| match arg.shape() {
                ("::", [ty, _]) => self.resolve_type(ty, vars),
                _ => self.resolve_type(arg, vars),
            });
            return Type::new(TypeKind::Closure(kind, types.collect()));
        }
        let Some((name, args)) = term.functor() else {
            return vars.fail(Fault::error(term.span, "expected a type"));
        };
        let types = &self.program.types;
        let id = match self.lookup(types, "type", (name, args.len()), term.span) {
            Ok(id) => id,
            Err(fault) => return vars.fail(fault),
        };
        if id.is_none() && &*name.base != "{}" {
            return builtin(name, args.len()).unwrap_or_else(|| {
                vars.fail(self.unknown("type", (name, args.len()), term.span, types.labels()))
            });
        }
        let args: Vec<_> = args.iter().map(|arg| self.resolve_type(arg, vars)).collect();
        let Some(id) = id else { return Type::new(TypeKind::Tuple(args)) };
        if vars.enclosing.contains(&id) {
            let message = format!("the type `{name}` is defined in terms of itself");
            return vars.fail(Fault::error(term.span, message));
        }
        if vars.enclosing.len() > limits::DEFINITION_CHAIN {
            let limit = limits::DEFINITION_CHAIN;
            let message =
                format!("the type `{name}` ends a chain of more than {limit} equivalences");
            return vars.fail(Fault::error(term.span, message));
        }
        let item = self.program.type_item(id);
        let is_public = item.header.section == types.label(id).section;
        let ty = match (self.program.resolve_target(id, &vars.enclosing), &item.body) {
            (Some(target), TypeItemBody::Equivalence(_)) if is_public => instantiate(target, &args),
            _ => Type::named(types[id].name, args),
        };
        if ty.size() > limits::TYPE_SIZE {
            let message = format!("this type has more than {} parts", limits::TYPE_SIZE);
            return vars.fail(Fault::error(term.span, message));
        }
        ty
    }

    /// The inst that a type such as `pred(int::in) is semidet` carries.
    pub(super) fn inst_of_type(self, term: &Term) -> Option<Inst> {
        let mut scope = self;
        let mut term = term;
        for _ in 0..limits::DEFINITION_CHAIN {
            if !std::ptr::eq(without_determinism(term), term) {
                return scope.resolve_inst(term, &[]).ok();
            }
            let (name, args) = term.functor()?;
            let types = &self.program.types;
            let id = scope.lookup(types, "type", (name, args.len()), term.span).ok()??;
            let item = self.program.type_item(id);
            let TypeItemBody::Equivalence(target) = &item.body else { return None };
            scope = self.program.scope(types.label(id).module, item.header.section);
            term = target;
        }
        None
    }

    /// The number of arguments of a higher-order type; 0 for any other.
    pub(super) fn closure_width(self, term: &Term) -> usize {
        match self.program.expose(self.resolve_type(term, &mut TypeVars::default())).kind() {
            TypeKind::Closure(_, args) => args.len(),
            _ => 0,
        }
    }

    /// What the private equivalence `name` stands for, if that can be seen from here.
    pub fn private_equivalence(self, name: TypeName) -> Option<Type> {
        let id = *self.program.type_ids.get(&name)?;
        let owner = self.program.types.label(id).module;
        self.program.equivalence(id).filter(|_| self.reaches(owner, Section::Implementation))
    }
}

fn builtin(name: Name, arity: usize) -> Option<Type> {
    if arity > 0 || !name.fits(Symbol::new("builtin")) {
        return None;
    }
    let special = || matches!(&*name.base, "void" | "c_pointer").then(|| builtin_type(&name.base));
    Primitive::from_name(&name.base).map(Type::primitive).or_else(special)
}

fn instantiate(body: Type, args: &[Type]) -> Type {
    body.replace_vars(&|var| args.get(var.0 as usize).copied())
}

impl Program {
    pub(super) fn type_item(&self, id: TypeId) -> &TypeItem {
        &self.items(self.types.label(id).module).types[self.types[id].item]
    }

    pub(crate) fn type_id(&self, ty: Type) -> Option<TypeId> {
        match ty.kind() {
            TypeKind::Named(name, _) => self.type_ids.get(name).copied(),
            _ => None,
        }
    }

    /// Resolves what an equivalence type stands for, or a subtype's supertype. All targets are
    /// resolved while the tables are built, in one order, so that it is always the same reference
    /// that breaks a cycle.
    pub(super) fn resolve_target(&self, id: TypeId, enclosing: &[TypeId]) -> Option<Type> {
        let item = self.type_item(id);
        let (TypeItemBody::Equivalence(term) | TypeItemBody::Union { supertype: Some(term), .. }) =
            &item.body
        else {
            return None;
        };
        if let Some((target, _)) = self.types[id].target.get() {
            return Some(*target);
        }
        let mut vars = TypeVars::closed(item.header.params.clone());
        vars.enclosing = enclosing.iter().copied().chain([id]).collect();
        let scope = self.scope(self.types.label(id).module, item.header.section);
        let target = scope.resolve_type(term, &mut vars);
        Some(self.types[id].target.get_or_init(|| (target, vars.faults)).0)
    }

    fn equivalence(&self, id: TypeId) -> Option<Type> {
        let &(target, _) = self.types[id].target.get()?;
        matches!(self.type_item(id).body, TypeItemBody::Equivalence(_)).then_some(target)
    }

    /// What the equivalence type or subtype `name` is replaced by in the HLDS.
    pub(crate) fn target(&self, name: TypeName) -> Option<Type> {
        let id = *self.type_ids.get(&name)?;
        self.types[id].target.get().map(|&(target, _)| target)
    }

    pub(crate) fn is_subtype(&self, name: TypeName) -> bool {
        let item = self.type_ids.get(&name).map(|&id| self.type_item(id));
        item.is_some_and(|it| matches!(it.body, TypeItemBody::Union { supertype: Some(_), .. }))
    }

    /// `ty` with any equivalence at its top expanded.
    pub(crate) fn expose(&self, mut ty: Type) -> Type {
        while let Some(target) = self.type_id(ty).and_then(|id| self.equivalence(id)) {
            ty = instantiate(target, ty.args());
        }
        ty
    }

    /// `ty` as the HLDS has it: without equivalences and subtypes.
    pub(crate) fn erase(&self, ty: Type, cache: &mut FxHashMap<Type, Type>) -> Type {
        self.expand_targets(ty, &|_| true, cache)
    }

    /// `ty` without equivalences, but with its subtypes.
    pub(crate) fn without_equivalences(&self, ty: Type) -> Type {
        self.expand_targets(ty, &|name| !self.is_subtype(name), &mut FxHashMap::default())
    }

    fn expand_targets(
        &self,
        ty: Type,
        expands: &impl Fn(TypeName) -> bool,
        cache: &mut FxHashMap<Type, Type>,
    ) -> Type {
        if matches!(ty.kind(), TypeKind::Var(_) | TypeKind::Primitive(_)) {
            return ty;
        }
        if let Some(&erased) = cache.get(&ty) {
            return erased;
        }
        let args: Vec<_> =
            ty.args().iter().map(|&arg| self.expand_targets(arg, expands, cache)).collect();
        let erased = match *ty.kind() {
            TypeKind::Named(name, _)
                if let Some(target) = self.target(name)
                    && expands(name) =>
            {
                instantiate(self.expand_targets(target, expands, cache), &args)
            }
            _ if args == ty.args() => ty,
            TypeKind::Named(name, _) => Type::named(name, args),
            TypeKind::Closure(kind, _) => Type::new(TypeKind::Closure(kind, args)),
            _ => Type::new(TypeKind::Tuple(args)),
        };
        cache.insert(ty, erased);
        erased
    }

    pub(crate) fn has_solver_types(&self) -> bool {
        !self.solver_types.is_empty()
    }

    /// Whether a solver type is named anywhere in `ty`.
    pub(crate) fn has_solver_type(&self, ty: Type) -> bool {
        let ty = self.expose(ty);
        self.type_id(ty).is_some_and(|id| self.solver_types.contains(&id))
            || ty.args().iter().any(|&arg| self.has_solver_type(arg))
    }

    pub(crate) fn has_own_equality(&self, ty: Type) -> bool {
        let item = self.type_id(self.expose(ty)).map(|id| self.type_item(id));
        item.is_some_and(|item| item.equality.or(item.comparison).is_some())
    }

    /// Whether the values of `ty` have no cell of their own.
    pub(crate) fn is_wrapper(&self, ty: Type) -> bool {
        let Some([only]) = self.union_of(ty).map(|union| &union.constructors[..]) else {
            return false;
        };
        matches!(only.fields[..], [field] if !field.has_var(&|var| var.0 as usize >= ty.args().len()))
    }

    /// The constructors of `ty`, if it is a discriminated union.
    pub(crate) fn union_of(&self, ty: Type) -> Option<&Union> {
        Some(self.union(self.type_id(self.expose(ty))?)).filter(|it| !it.constructors.is_empty())
    }

    /// The constructors of a type definition; none if the type is not a discriminated union.
    pub(crate) fn union(&self, id: TypeId) -> &Union {
        self.types[id].union.get_or_init(|| {
            let item = self.type_item(id);
            let name = self.types[id].name;
            let scope = self.scope(self.types.label(id).module, item.header.section);
            let mut union = Union {
                ty: Type::named(name, (0..name.arity).map(Type::var).collect()),
                constructors: Vec::new(),
                positions: FxHashMap::default(),
                faults: Vec::new(),
                is_usable: true,
            };
            let TypeItemBody::Union { constructors, .. } = &item.body else { return union };
            for (position, constructor) in constructors.iter().enumerate() {
                let names = [&item.header.params[..], &constructor.existential].concat();
                let mut vars = TypeVars::closed(names);
                let terms = || constructor.fields.iter().map(|field| &field.1);
                let fields: Vec<_> = terms().map(|it| scope.resolve_type(it, &mut vars)).collect();
                let is_closure = |ty: &Type| matches!(ty.kind(), TypeKind::Closure(..));
                let insts = match fields.iter().any(is_closure) {
                    true => terms().map(|term| scope.inst_of_type(term)).collect(),
                    false => Vec::new(),
                };
                let functor = Functor::Named(constructor.name, fields.len() as u32);
                let constraints = scope.constraints(&constructor.constraints, &mut vars);
                union.positions.insert(functor, position);
                union.faults.append(&mut vars.faults);
                let vars = vars.names.len();
                union.constructors.push(Constructor { functor, fields, insts, vars, constraints });
            }
            if let Some(stray) = self.outside_base_type(&union) {
                let message = format!("the supertype has no constructor that covers `{stray}`");
                union
                    .faults
                    .push(scope.soften_if_import_missing(Fault::error(item.header.span, message)));
                union.is_usable = false;
            }
            union
        })
    }

    /// A constructor of a subtype that its base type lacks, or has with other fields.
    fn outside_base_type(&self, union: &Union) -> Option<Functor> {
        let cache = &mut FxHashMap::default();
        let base = Some(self.erase(union.ty, cache)).filter(|&base| base != union.ty)?;
        let mut is_covered = |own: &Constructor| {
            let Some(wider) = self.union_of(base).and_then(|it| it.constructor(own.functor)) else {
                return false;
            };
            let mut types = Substitution::default();
            (0..).zip(base.args()).all(|(number, &arg)| types.bind(Type::var(number), arg))
                && (wider.fields.iter().zip(&own.fields)).all(|(&wide, &narrow)| {
                    types.bind(self.erase(wide, cache), self.erase(narrow, cache))
                })
        };
        union.constructors.iter().find(|own| !is_covered(own)).map(|own| own.functor)
    }
}
