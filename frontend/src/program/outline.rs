//! A module's declarations as HLDS, and the faults in them.

use std::collections::BTreeSet;

use ctgc_hlds::{
    Constructor, Diagnostic, Field, Module, Mutable, PredKind, ProcName, Span, Symbol, TypeBody,
    TypeDef, TypeName,
};
use rustc_hash::FxHashMap;

use super::{ModuleId, Program, Scope, TypeId};
use crate::fault::{Fault, Result};
use crate::items::{PredSpec, Section, TypeItem, TypeItemBody};
use crate::syntax::Name;

pub(super) fn module(program: &Program, id: ModuleId) -> Module {
    outline(program, id, &mut Vec::new())
}

pub(super) fn diagnostics(program: &Program, id: ModuleId) -> Vec<Diagnostic> {
    let unit = program.unit(id);
    let mut faults = unit.faults.clone();
    outline(program, id, &mut faults);
    for &ty in &unit.types {
        faults.extend(program.types[ty].target.get().iter().flat_map(|it| it.1.iter().cloned()));
        faults.extend(program.union(ty).faults.iter().cloned());
    }
    faults.extend(unit.insts.iter().filter_map(|&inst| program.inst_body(inst).clone().err()));
    faults.extend(unit.insts.iter().filter_map(|&inst| program.circular_inst(inst)));
    faults.extend(unit.modes.iter().filter_map(|&mode| program.mode_body(mode, 1).err()));
    faults.extend(unit.classes.iter().flat_map(|&class| program.class(class).faults.clone()));
    faults.extend(unit.preds.iter().flat_map(|&it| program.declared_signature(it).faults.clone()));
    let file = program.items(id).file;
    let sorted: BTreeSet<_> = faults.iter().map(|fault| fault.in_file(file)).collect();
    sorted.into_iter().collect()
}

fn outline(program: &Program, id: ModuleId, faults: &mut Vec<Fault>) -> Module {
    let (items, scope) = (program.items(id), program.scope(id, Section::Implementation));
    let mut module = Module::new(items.name, items.file);
    let dependencies = program.unit(id).source.dependencies().into_iter().map(|it| it.module);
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
    for &ty in &program.unit(id).types {
        let name = program.types[ty].name;
        if program.target(name).is_none() {
            let mut definition = TypeDef::new(name, type_body(program, ty, cache));
            let all = &alternatives[&(name.name, name.arity as usize)];
            let special = |pick: fn(&TypeItem) -> Option<Name>, arity| {
                let found = all.iter().find_map(|item| Some((pick(item)?, item.header.span)));
                found.map(|(name, span)| procedure(scope, name, arity, span)).transpose()
            };
            let mut report = |found: Result<_>| found.map_err(|it| faults.push(it)).ok().flatten();
            definition.equality = report(special(|item| item.equality, 2));
            definition.comparison = report(special(|item| item.comparison, 3));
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
        let find =
            |it: &PredSpec| procedure(scope, Name::plain(it.name), it.arity.unwrap_or(0), it.span);
        specs.iter().filter_map(|spec| find(spec).map_err(|it| faults.push(it)).ok()).collect()
    };
    module.initialisers = hooks(&items.initialisers);
    module.finalisers = hooks(&items.finalisers);
    module
}

/// The states of I/O and of stores are tokens that hold nothing, however a library defines them.
fn is_atomic(name: TypeName) -> bool {
    matches!((&*name.module, &*name.name), ("io", "state") | ("store", "store"))
}

fn type_body(
    program: &Program,
    id: TypeId,
    cache: &mut FxHashMap<ctgc_hlds::Type, ctgc_hlds::Type>,
) -> TypeBody {
    let constructors = &program.union(id).constructors;
    let is_enumeration =
        !constructors.is_empty() && constructors.iter().all(|it| it.fields.is_empty());
    if is_atomic(program.types[id].name) && !is_enumeration {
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

/// The first mode of the predicate that a declaration names.
fn procedure(scope: Scope<'_>, name: Name, arity: usize, span: Span) -> Result<ProcName> {
    let preds = &scope.program.preds;
    let fits = |&id: &_| preds[id].kind == PredKind::Pred && preds.label(id).arity == arity;
    let found = scope.visible(preds, name).filter(fits);
    match found.min_by_key(|&id| scope.distance(preds.label(id), name)) {
        Some(id) => Ok(scope.program.pred_name(id).mode(0)),
        None => Err(scope.unknown("predicate", (name, arity), span, preds.labels())),
    }
}
