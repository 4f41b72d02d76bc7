//! Enters the items of all modules in the symbol tables.
//!
//! Types, insts and modes go first, because `with_type` and `with_inst` need them to tell a
//! predicate's arity. Instances go last, because they need every class's methods.

use std::sync::OnceLock;

use ctgc_hlds::{PredKind, Span, Symbol, TypeKind, TypeName};

use super::{
    ClassEntry, ConstructorEntry, Declaration, FieldEntry, Id, Infer, InstEntry, Label, ModeEntry,
    ModuleEntry, ModuleId, PredEntry, PredId, Program, Table, TypeEntry,
};
use crate::fault::Fault;
use crate::items::{
    Header, InstanceItem, Items, PragmaKind, PredKey, PredSpec, Role, Section, SourceModule,
    TypeItemBody,
};

/// Enters the items of one name space. Of several items with one name and arity, the one with the
/// highest [`Rank`] is used: a definition beats an abstract declaration. Two definitions are an
/// error.
fn add_all<'a, T>(
    table: &mut Table<T>,
    module: ModuleId,
    items: impl Iterator<Item = (&'a Header, Rank)>,
    entry: impl Fn(&Header, usize) -> T,
    faults: &mut Vec<Fault>,
) -> Vec<Id<T>> {
    let mut ids = Vec::new();
    let mut ranks = rustc_hash::FxHashMap::default();
    for (item, (header, rank)) in items.enumerate() {
        let label = Label::of(module, header);
        let Some((id, best)) = ranks.get_mut(&(label.name, label.arity)) else {
            let id = table.add(label, entry(header, item));
            ranks.insert((label.name, label.arity), (id, rank));
            ids.push(id);
            continue;
        };
        let section = &mut table.label_mut(*id).section;
        *section = label.section.min(*section);
        if rank > *best {
            table[*id] = entry(header, item);
            *best = rank;
        } else if rank == Rank::Defined {
            let message = format!("`{}/{}` is defined twice", label.name, label.arity);
            faults.push(Fault::error(label.span, message));
        }
    }
    ids
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    Abstract,
    Foreign,
    Defined,
}

impl Rank {
    fn of(has_body: bool) -> Self {
        if has_body { Self::Defined } else { Self::Abstract }
    }
}

impl Program {
    pub(crate) fn build(mut modules: Vec<SourceModule>, infer: Infer) -> Program {
        // The order of the tables decides ties, so it must not depend on how the modules were
        // found.
        modules.sort_by_key(SourceModule::name);
        modules.dedup_by_key(|module| module.name());
        let mut program = Program::default();
        let ids = || (0..).map(ModuleId).zip(&modules);
        for (id, source) in ids() {
            program.module_ids.insert(source.name(), id);
            let entry = program.definitions(id, source, infer);
            program.modules.push(entry);
        }
        for id in program.modules.iter().flat_map(|entry| &entry.types) {
            program.resolve_target(*id, &[]);
        }
        for (id, source) in ids() {
            program.declarations(id, &source.0);
            program.clauses(id, &source.0);
        }
        for (id, source) in ids() {
            source.0.instances.iter().for_each(|item| program.instance(id, item));
            let labels = &program.preds;
            program.modules[id.0 as usize].preds.sort_by_key(|&pred| labels.label(pred).span);
        }
        program
    }

    fn definitions(
        &mut self,
        module: ModuleId,
        source: &SourceModule,
        infer: Infer,
    ) -> ModuleEntry {
        let items = &*source.0;
        let mut faults = Vec::new();
        let type_rank = |body: &TypeItemBody| match body {
            TypeItemBody::Abstract => Rank::Abstract,
            TypeItemBody::Foreign { .. } | TypeItemBody::Solver => Rank::Foreign,
            TypeItemBody::Equivalence(_) | TypeItemBody::Union { .. } => Rank::Defined,
        };
        let types = add_all(
            &mut self.types,
            module,
            items.types.iter().map(|item| (&item.header, type_rank(&item.body))),
            |header, item| TypeEntry {
                name: TypeName::new(items.name, header.name, header.params.len() as u32),
                item,
                target: OnceLock::new(),
                union: OnceLock::new(),
            },
            &mut faults,
        );
        let insts = add_all(
            &mut self.insts,
            module,
            items.insts.iter().map(|item| (&item.header, Rank::of(item.body.is_some()))),
            |_, item| InstEntry { item, body: OnceLock::new(), without_closures: OnceLock::new() },
            &mut faults,
        );
        let modes = add_all(
            &mut self.modes,
            module,
            items.modes.iter().map(|item| (&item.header, Rank::Defined)),
            |_, item| ModeEntry { item, body: OnceLock::new() },
            &mut faults,
        );
        let classes = add_all(
            &mut self.classes,
            module,
            items.classes.iter().map(|item| (&item.header, Rank::of(item.has_body))),
            |_, item| ClassEntry {
                item,
                methods: Vec::new(),
                instances: Vec::new(),
                instances_for: Default::default(),
                class: OnceLock::new(),
            },
            &mut faults,
        );
        for &ty in &types {
            self.type_ids.insert(self.types[ty].name, ty);
            if let TypeItemBody::Solver = items.types[self.types[ty].item].body {
                self.solver_types.push(ty);
            }
            self.constructors_of(module, items, ty);
        }
        ModuleEntry {
            source: source.clone(),
            types,
            insts,
            modes,
            classes,
            preds: Vec::new(),
            faults,
            imports: OnceLock::new(),
            inferred: OnceLock::new(),
            infer,
        }
    }

    fn constructors_of(&mut self, module: ModuleId, items: &Items, ty: Id<TypeEntry>) {
        let item = &items.types[self.types[ty].item];
        let TypeItemBody::Union { constructors, .. } = &item.body else { return };
        let label = |name, arity| Label { name, arity, ..Label::of(module, &item.header) };
        for (position, constructor) in constructors.iter().enumerate() {
            let entry = ConstructorEntry { ty, position };
            self.constructors.add(label(constructor.name, constructor.fields.len()), entry);
            for (field, &(name, _)) in constructor.fields.iter().enumerate() {
                let Some(name) = name else { continue };
                let known = self.fields.named(name).last().copied();
                let id = known.filter(|&id| self.fields[id].ty == ty).unwrap_or_else(|| {
                    self.fields.add(label(name, 1), FieldEntry { ty, places: Vec::new() })
                });
                self.fields[id].places.push((position, field));
            }
        }
    }

    fn fault(&mut self, module: ModuleId, fault: Fault) {
        self.modules[module.0 as usize].faults.push(fault);
    }

    fn add_pred(
        &mut self,
        module: ModuleId,
        key: PredKey,
        (section, span): (Section, Span),
        declaration: Declaration,
    ) -> PredId {
        let entry = PredEntry {
            kind: key.kind,
            declaration,
            modes: Vec::new(),
            clauses: Vec::new(),
            pragmas: Vec::new(),
            lost_clause: None,
            definitions: Vec::new(),
            signature: OnceLock::new(),
        };
        let label = Label { module, name: key.name, arity: key.arity, section, span };
        let id = self.preds.add(label, entry);
        self.pred_ids.insert(self.pred_name(id), id);
        self.modules[module.0 as usize].preds.push(id);
        id
    }

    fn declarations(&mut self, module: ModuleId, items: &Items) {
        for (index, item) in items.preds.iter().enumerate() {
            let scope = self.scope(module, item.section);
            let more = item.with_type.as_ref().map_or(0, |ty| scope.closure_width(ty));
            let key = PredKey::with_width(item.kind, item.name, item.types.len() + more);
            if self.local_pred(module, key).is_some() {
                let message = format!("{} is declared twice", key.describe());
                self.fault(module, Fault::error(item.span, message));
                continue;
            }
            let id =
                self.add_pred(module, key, (item.section, item.span), Declaration::Item(index));
            self.preds[id].modes.extend(item.mode.clone());
            if let Role::Method(class, arity) = item.role
                && let Some(class) = self.classes.find(module, class, arity)
            {
                self.classes[class].methods.push(id);
            }
        }
        for item in &items.pred_modes {
            let scope = self.scope(module, item.section);
            let (kind, more) = match item.with_inst.as_ref().map(|it| scope.closure_inst(it, &[])) {
                None => (item.kind.unwrap_or(PredKind::Pred), 0),
                Some(Ok(closure)) => (closure.kind, closure.args.len()),
                Some(Err(fault)) => {
                    self.fault(module, fault);
                    continue;
                }
            };
            let key = PredKey::with_width(kind, item.name, item.modes.len() + more);
            let id = self.local_pred(module, key).unwrap_or_else(|| {
                self.add_pred(module, key, (item.section, item.span), Declaration::Missing)
            });
            self.preds[id].modes.push(item.clone());
        }
    }

    fn matching(&self, module: ModuleId, spec: PredSpec) -> Vec<PredId> {
        self.preds.local(module, spec.name).filter(|&id| spec.covers(self.pred_key(id))).collect()
    }

    fn clauses(&mut self, module: ModuleId, items: &Items) {
        for clause in &items.clauses {
            let id = self.local_pred(module, clause.key).unwrap_or_else(|| {
                let place = (Section::Implementation, clause.term.span);
                self.add_pred(module, clause.key, place, Declaration::Missing)
            });
            self.preds[id].clauses.push(clause.term.clone());
        }
        for lost in &items.lost {
            for id in self.matching(module, lost.pred) {
                self.preds[id].lost_clause.get_or_insert(lost.line);
            }
        }
        for pragma in &items.pragmas {
            let ids = self.matching(module, pragma.pred);
            if ids.is_empty() && !matches!(pragma.kind, PragmaKind::ForeignExport) {
                let message =
                    format!("this pragma is for `{}`, which is not declared", pragma.pred.name);
                self.fault(module, Fault::error(pragma.pred.span, message));
            }
            ids.into_iter().for_each(|id| self.preds[id].pragmas.push(pragma.kind.clone()));
        }
    }

    /// Each method's definition is a predicate with a name such as `area:shape(circle)`.
    fn instance(&mut self, module: ModuleId, item: &InstanceItem) {
        let mut faults = Vec::new();
        let instance = self.scope(module, item.section).instance(item, &mut faults);
        self.modules[module.0 as usize].faults.extend(faults);
        let Some(instance) = instance else { return };
        let class = instance.head.class;
        let index = self.instances.len();
        self.classes[class].instances.push(index);
        if let Some(TypeKind::Named(name, _)) = instance.head.args.first().map(|ty| ty.kind()) {
            self.classes[class].instances_for.entry(*name).or_default().push(index);
        }
        self.instances.push(instance);

        let Some(clauses) = &item.clauses else { return };
        // In release 22.01, the method `from_int` of `enum` is a function.
        let owner = self.items(self.classes.label(class).module);
        let is_enum = owner.embedded && &*owner.name == "enum";
        let updated = clauses.iter().map(|clause| match &*clause.key.name {
            "from_int" if is_enum => clause.as_predicate(),
            _ => clause.clone(),
        });
        let clauses = &Vec::from_iter(updated);
        let head = crate::syntax::Term::new(item.class, item.types.clone(), item.span);
        let methods = self.classes[class].methods.clone();
        for &method in &methods {
            let method_key = self.pred_key(method);
            let name = Symbol::new(&format!("{}:{head}", method_key.name));
            let key = PredKey { name, ..method_key };
            if self.local_pred(module, key).is_some() {
                let message = format!("the instance `{head}` is defined twice");
                return self.fault(module, Fault::error(item.span, message));
            }
            let own = clauses.iter().filter(|clause| clause.key == method_key);
            let own: Vec<_> = own.map(|clause| clause.term.clone()).collect();
            let place = (Section::Interface, own.first().map_or(item.span, |clause| clause.span));
            let id = self.add_pred(
                module,
                key,
                place,
                Declaration::Instance { instance: index, method },
            );
            self.preds[id].clauses = own;
            self.preds[method].definitions.push(id);
        }
        for clause in clauses {
            if !methods.iter().any(|&method| self.pred_key(method) == clause.key) {
                let message =
                    format!("{} is not a method of `{}`", clause.key.describe(), item.class);
                self.fault(module, Fault::error(clause.term.span, message));
            }
        }
    }
}
