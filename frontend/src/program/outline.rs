//! A module's declarations as HLDS, and the faults in them.

use std::collections::BTreeSet;

use ctgc_hlds::{
    Constructor, Diagnostic, Field, Mode, Module, Mutable, PredKind, ProcName, Span, Substitution,
    Symbol, Type, TypeBody, TypeDef, TypeName, TypeVar,
};
use rustc_hash::FxHashMap;

use super::{ModuleId, Program, Scope, TypeId, builtin_type, io_state};
use crate::fault::{Fault, Result};
use crate::items::{PredSpec, Section, TypeItem, TypeItemBody};
use crate::syntax::Name;

impl Program {
    /// The faults in a module's declarations, in source order.
    pub fn diagnostics(&self, module: Symbol) -> Vec<Diagnostic> {
        self.module_id(module).map(|id| diagnostics(self, id)).unwrap_or_default()
    }

    /// All of a module but its procedures.
    pub fn outline(&self, module: Symbol) -> Module {
        match self.module_id(module) {
            Some(id) => outline(self, id, &mut Vec::new()),
            None => Module::new(module, module),
        }
    }
}

fn diagnostics(program: &Program, id: ModuleId) -> Vec<Diagnostic> {
    let entry = program.module_entry(id);
    let mut faults = entry.faults.clone();
    outline(program, id, &mut faults);
    for &ty in &entry.types {
        faults.extend(
            program.types[ty].target.get().iter().flat_map(|(_, faults)| faults.iter().cloned()),
        );
        faults.extend(program.union(ty).faults.iter().cloned());
    }
    faults.extend(entry.insts.iter().filter_map(|&inst| program.inst_body(inst).clone().err()));
    faults.extend(entry.insts.iter().filter_map(|&inst| program.circular_inst(inst)));
    faults.extend(entry.modes.iter().filter_map(|&mode| program.mode_body(mode, 1).err()));
    faults.extend(entry.classes.iter().flat_map(|&class| program.class(class).faults.clone()));
    faults.extend(entry.preds.iter().flat_map(|&it| program.declared_signature(it).faults.clone()));
    let file = program.items(id).file;
    let sorted: BTreeSet<_> = faults.iter().map(|fault| fault.in_file(file)).collect();
    sorted.into_iter().collect()
}

fn outline(program: &Program, id: ModuleId, faults: &mut Vec<Fault>) -> Module {
    let items = program.items(id);
    let scope = program.scope(id, Section::Implementation);
    let mut module = Module::new(items.name, items.file);
    let dependencies =
        program.module_entry(id).source.dependencies().into_iter().map(|it| it.module);
    let inherited = items.ancestors().filter_map(|name| program.module_id(name));
    let inherited = inherited.flat_map(|id| &program.items(id).imports).map(|it| it.module);
    let imports: BTreeSet<_> = dependencies.chain(inherited).collect();
    let is_import = |name: &Symbol| *name != items.name && program.module_id(*name).is_some();
    module.imports = imports.into_iter().filter(is_import).collect();

    let mut alternatives: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for item in &items.types {
        alternatives.entry((item.header.name, item.header.params.len())).or_default().push(item);
    }
    let cache = &mut FxHashMap::default();
    for &ty in &program.module_entry(id).types {
        let name = program.types[ty].name;
        if program.is_subtype(name) {
            module.types.push(subtype_definition(program, name, cache));
        } else if program.target(name).is_none() {
            let mut definition = TypeDef::new(name, type_body(program, ty, cache));
            let all = &alternatives[&(name.name, name.arity as usize)];
            let is_native =
                |item: &&TypeItem| matches!(item.body, TypeItemBody::Foreign { native: true });
            definition.foreign = !definition.constructors().is_empty() && all.iter().any(is_native);
            let special = |pick: fn(&TypeItem) -> Option<Name>, params: &[_]| {
                let found = all.iter().find_map(|item| Some((pick(item)?, item.header.span)));
                found.map(|(name, span)| procedure(scope, name, params, span)).transpose()
            };
            let mut report = |found: Result<_>| found.map_err(|it| faults.push(it)).ok().flatten();
            let value = (program.union(ty).ty, Mode::In);
            let result = (builtin_type("comparison_result"), Mode::Out);
            definition.equality = report(special(|item| item.equality, &[value, value]));
            definition.comparison =
                report(special(|item| item.comparison, &[result, value, value]));
            module.types.push(definition);
        }
    }

    for item in &items.mutables {
        let Some(initial) = program.local_pred(id, item.initial) else { continue };
        let ty = program.erase(program.declared_signature(initial).types[0], cache);
        let mut mutable = Mutable::new(item.name, ty, program.pred_name(initial).mode(0));
        mutable.trailed = item.trailed;
        module.mutables.push(mutable);
    }
    let mut hooks = |specs: &[PredSpec]| {
        let io = [(io_state(), Mode::In), (io_state(), Mode::Out)];
        let find = |it: &PredSpec| match it.arity {
            Some(arity @ (0 | 2)) => procedure(scope, Name::plain(it.name), &io[..arity], it.span),
            _ => Err(Fault::error(
                it.span,
                "this predicate must have no arguments, or the I/O state pair",
            )),
        };
        specs.iter().filter_map(|spec| find(spec).map_err(|it| faults.push(it)).ok()).collect()
    };
    module.initialisers = hooks(&items.initialisers);
    module.finalisers = hooks(&items.finalisers);
    module
}

/// The states of I/O and of stores hold no cells, however a library defines them.
fn is_atomic(program: &Program, name: TypeName) -> bool {
    matches!((&*name.module, &*name.name), ("io", "state") | ("store", "store"))
        && program.is_library(name.module)
}

fn type_body(program: &Program, id: TypeId, cache: &mut FxHashMap<Type, Type>) -> TypeBody {
    let constructors = &program.union(id).constructors;
    let is_enumeration =
        !constructors.is_empty() && constructors.iter().all(|it| it.fields.is_empty());
    if is_atomic(program, program.types[id].name) && !is_enumeration {
        return TypeBody::Atomic;
    }
    let TypeItemBody::Union { constructors, .. } = &program.type_item(id).body else {
        return TypeBody::Abstract;
    };
    let resolved = constructors.iter().zip(&program.union(id).constructors).map(|(item, own)| {
        let fields = item.fields.iter().zip(&own.fields);
        let fields = fields.map(|((name, _), &ty)| Field::new(*name, program.erase(ty, cache)));
        Constructor::new(item.name, fields.collect())
    });
    TypeBody::Union(resolved.collect())
}

/// The procedure that a declaration names, which must be able to take these arguments.
fn procedure(
    scope: Scope<'_>,
    name: Name,
    params: &[(Type, Mode)],
    span: Span,
) -> Result<ProcName> {
    let program = scope.program;
    let preds = &scope.program.preds;
    let has_arity =
        |&id: &_| preds[id].kind == PredKind::Pred && preds.label(id).arity == params.len();
    let mut found: Vec<_> = scope.visible(preds, name).filter(has_arity).collect();
    if found.is_empty() {
        return Err(scope.unknown("predicate", (name, params.len()), span, preds.labels()));
    }
    found.sort_by_key(|&id| scope.distance(preds.label(id), name));
    let fitting = found.into_iter().find_map(|id| {
        let signature = scope.signature(id);
        let mut types = Substitution::default();
        let mut pairs = signature.types.iter().zip(params);
        let is_typed = pairs.all(|(&ty, &(actual, _))| {
            types.bind(program.erase(ty, &mut FxHashMap::default()), actual)
        });
        let flows = || params.iter().map(|&(_, mode)| Some(mode));
        let mode =
            signature.modes.iter().position(|mode| mode.args.iter().map(|it| it.flow).eq(flows()));
        Some(program.pred_name(id).mode(mode.filter(|_| is_typed)? as u32))
    });
    fitting.ok_or_else(|| {
        let params = params
            .iter()
            .map(|(ty, mode)| format!("{ty}::{}", if *mode == Mode::In { "in" } else { "out" }));
        let expected = format!("expected `{name}({})`", params.collect::<Vec<_>>().join(", "));
        Fault::error(span, format!("`{name}` has the wrong types or modes for this")).note(expected)
    })
}

/// A subtype as the HLDS has it: with all the constructors of its base type, so that values of the
/// two are laid out alike. If the base type has its own equality, the subtype wraps it instead.
fn subtype_definition(
    program: &Program,
    name: TypeName,
    cache: &mut FxHashMap<Type, Type>,
) -> TypeDef {
    let base = program.erase(Type::named(name, (0..name.arity).map(Type::var).collect()), cache);
    if program.has_own_equality(base) {
        let wrapper = Constructor::new(name.name, vec![Field::new(None, base)]);
        return TypeDef::new(name, TypeBody::Union(vec![wrapper]));
    }
    let mut body =
        program.type_id(base).map_or(TypeBody::Abstract, |id| type_body(program, id, cache));
    if let TypeBody::Union(constructors) = &mut body {
        // The existential variables follow the parameters.
        let existential = |var: TypeVar| Type::var(var.0 - base.args().len() as u32 + name.arity);
        let value = |var: TypeVar| {
            base.args().get(var.0 as usize).copied().or_else(|| Some(existential(var)))
        };
        for field in constructors.iter_mut().flat_map(|constructor| &mut constructor.fields) {
            field.ty = field.ty.replace_vars(&value);
        }
    }
    TypeDef::new(name, body)
}
