//! Which names a module can see.
//!
//! A module sees all of itself and of its ancestors, and the interfaces of what any of them
//! imports. A declaration in the interface prefers what the interface imports.

use ctgc_hlds::{Span, Symbol, TypeName};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::table::Labels;
use super::{ConstructorEntry, Id, Inferred, Label, ModuleId, Program, Table};
use crate::fault::{Fault, Result};
use crate::gaps::{self, Gap, Kind as GapKind};
use crate::items::{Items, Naming, Section};
use crate::syntax::Name;

#[derive(Default)]
pub(super) struct Imports {
    access: FxHashMap<ModuleId, Access>,
    /// An imported module that the program lacks.
    missing: Option<Symbol>,
}

#[derive(Clone, Copy)]
struct Access {
    /// The most private section that is seen.
    depth: Section,
    naming: Naming,
    /// The naming that the imports of the interface section allow; `None` if only the
    /// implementation imports the module.
    in_interface: Option<Naming>,
}

/// A place from which names are looked up.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'p> {
    pub program: &'p Program,
    pub module: ModuleId,
    section: Section,
    imports: &'p Imports,
    /// The signatures so far, while this module's undeclared ones are being inferred.
    pub provisional: Option<&'p Inferred>,
}

impl Program {
    pub(crate) fn scope(&self, module: ModuleId, section: Section) -> Scope<'_> {
        let imports = self.module_entry(module).imports.get_or_init(|| self.imports(module));
        Scope { program: self, module, section, imports, provisional: None }
    }

    fn imports(&self, module: ModuleId) -> Imports {
        let mut imports = Imports::default();
        let own = self.items(module);
        let mut open = |name, depth, naming, section| {
            let Some(id) = self.module_id(name) else { return false };
            let access = imports.access.entry(id);
            let access = access.or_insert(Access { depth, naming, in_interface: None });
            access.depth = access.depth.max(depth);
            access.naming = access.naming.max(naming);
            if section == Section::Interface {
                access.in_interface = access.in_interface.max(Some(naming));
            }
            true
        };
        let mut missing = None;
        for name in [own.name].into_iter().chain(own.ancestors()) {
            open(name, Section::Implementation, Naming::Plain, Section::Interface);
            let Some(id) = self.module_id(name) else {
                missing = Some(name);
                continue;
            };
            for import in &self.items(id).imports {
                let section = if id == module { import.section } else { Section::Interface };
                if !open(import.module, Section::Interface, import.naming, section) {
                    missing = missing.or(Some(import.module));
                }
            }
        }
        for &name in &own.implicit {
            let naming = if &*name == "builtin" { Naming::Plain } else { Naming::Qualified };
            open(name, Section::Interface, naming, Section::Interface);
        }
        Imports { missing, ..imports }
    }
}

impl<'p> Scope<'p> {
    pub fn items(self) -> &'p Items {
        self.program.items(self.module)
    }

    /// Whether what `module` has in `section` can be seen from here, by whatever name.
    pub fn reaches(self, module: ModuleId, section: Section) -> bool {
        self.imports.access.get(&module).is_some_and(|access| section <= access.depth)
    }

    /// How `module` is imported here, as a number that differs whenever a lookup may.
    pub(super) fn access_code(self, module: ModuleId) -> u8 {
        self.imports.access.get(&module).map_or(0, |Access { depth, naming, in_interface }| {
            let in_interface = in_interface.map_or(0, |naming| 1 + naming as u8);
            1 + *depth as u8 + 2 * *naming as u8 + 4 * in_interface
        })
    }

    /// The modules that can be seen from here, in no fixed order.
    pub(super) fn open_modules(self) -> impl Iterator<Item = ModuleId> {
        self.imports.access.keys().copied()
    }

    pub(super) fn missing_import(self) -> Option<Symbol> {
        self.imports.missing
    }

    fn sees(self, label: &Label, name: Name) -> bool {
        self.imports.access.get(&label.module).is_some_and(|access| {
            label.section <= access.depth
                && match name.qualifier {
                    Some(_) => name.fits(self.program.items(label.module).name),
                    None => access.naming == Naming::Plain,
                }
        })
    }

    fn interface_sees(self, label: &Label, name: Name) -> bool {
        let least = if name.qualifier.is_some() { Naming::Qualified } else { Naming::Plain };
        self.imports.access[&label.module].in_interface >= Some(least)
            && (label.module != self.module || label.is_exported())
    }

    /// All that `name` may stand for, with any arity.
    pub fn visible<T>(self, table: &'p Table<T>, name: Name) -> impl Iterator<Item = Id<T>> {
        table.named(name.base).iter().copied().filter(move |&id| self.sees(table.label(id), name))
    }

    /// The constructors that `name` may stand for. If many types have a constructor of this name
    /// and `ty` is among those types, only the constructors of `ty` are returned.
    pub fn constructors(
        self,
        name: Name,
        ty: impl FnOnce() -> Option<TypeName>,
    ) -> impl Iterator<Item = Id<ConstructorEntry>> {
        const MANY: usize = 32;
        let table = &self.program.constructors;
        let all = table.named(name.base);
        let own = (all.len() > MANY).then(ty).flatten().and_then(|ty| {
            let ty = *self.program.type_ids.get(&ty)?;
            let rest = &all[all.partition_point(|&id| table[id].ty.is_before(ty))..];
            Some(&rest[..rest.partition_point(|&id| table[id].ty == ty)])
        });
        let likely = own.filter(|own| !own.is_empty()).unwrap_or(all);
        likely.iter().copied().filter(move |&id| self.sees(table.label(id), name))
    }

    /// Ranks a meaning of `name`: 0 if the qualifier is its module's full name, 1 if it is in this
    /// module, and 2 otherwise. Where the types leave a choice, the lowest wins.
    pub fn distance(self, label: &Label, name: Name) -> u8 {
        match name.qualifier {
            Some(qualifier) if qualifier == self.program.items(label.module).name => 0,
            _ if label.module == self.module => 1,
            _ => 2,
        }
    }

    /// The one type, inst, mode or class that `name` stands for.
    pub fn lookup<T>(
        self,
        table: &'p Table<T>,
        noun: &str,
        (name, arity): (Name, usize),
        span: Span,
    ) -> Result<Option<Id<T>>> {
        let found = self.visible(table, name).filter(|&id| table.label(id).arity == arity);
        let mut found: SmallVec<[_; 2]> = found.collect();
        if found.len() > 1 {
            let rank = |&id: &Id<T>| {
                let label = table.label(id);
                let hidden =
                    self.section == Section::Interface && !self.interface_sees(label, name);
                (hidden, self.distance(label, name))
            };
            let best = found.iter().map(rank).min();
            found.retain(|id| Some(rank(id)) == best);
        }
        if let [first, second, ..] = found[..] {
            let module = |id| self.program.items(table.label(id).module).name;
            let note = format!("both `{}` and `{}` define it", module(first), module(second));
            return Err(
                Fault::error(span, format!("the {noun} `{name}/{arity}` is ambiguous")).note(note)
            );
        }
        Ok(found.first().copied())
    }

    /// Lowers a fault to a warning if an imported module is missing, since that module may have
    /// what was not found.
    pub fn soften_if_import_missing(self, fault: Fault) -> Fault {
        match self.imports.missing {
            Some(module) => {
                fault.into_warning().note(format!("the module `{module}` was not found"))
            }
            None => fault,
        }
    }

    /// What `name` could stand for here with Mercury's own library, and cannot with the embedded one.
    pub fn gaps(self, name: Name) -> impl Iterator<Item = &'static Gap> {
        gaps::named(&name.base).iter().filter(move |gap| {
            let module = Symbol::new(gap.module);
            self.program.module_id(module).is_some_and(|id| {
                let is_open = |it: &Access| name.qualifier.is_some() || it.naming == Naming::Plain;
                self.program.items(id).embedded
                    && name.fits(module)
                    && self.imports.access.get(&id).is_some_and(is_open)
            })
        })
    }

    /// The gap of this kind that an entry of the tables has, if the entry is the embedded library's.
    pub fn gap_in(self, label: &Label, kind: GapKind) -> Option<&'static Gap> {
        let module = self.program.items(label.module);
        let is_own =
            |gap: &&Gap| (gap.kind, gap.module, gap.arity) == (kind, &*module.name, label.arity);
        module.embedded.then(|| gaps::named(&label.name).iter().find(is_own))?
    }

    /// The fault for a name that means nothing here. `labels` are searched for names to suggest.
    pub fn unknown(
        self,
        noun: &str,
        (name, arity): (Name, usize),
        span: Span,
        labels: Labels<'_>,
    ) -> Fault {
        let kind = match noun {
            "type" => Some(GapKind::Type),
            "inst" => Some(GapKind::Inst),
            "mode" => Some(GapKind::Mode),
            "class" => Some(GapKind::Class),
            _ => None,
        };
        if let Some(gap) = self.gaps(name).find(|gap| (Some(gap.kind), gap.arity) == (kind, arity))
        {
            return Fault::library_gap(span, &gap.describe());
        }
        let mut fault = Fault::error(span, format!("unknown {noun} `{name}/{arity}`"));
        if self.imports.missing.is_some() {
            return self.soften_if_import_missing(fault);
        }
        let tolerance = (name.base.len() / 3).clamp(1, 3);
        let mut near = Vec::new();
        let mut elsewhere = Vec::new();
        let ancestors = self.items().ancestors().filter_map(|name| self.program.module_id(name));
        for label in
            labels.near(name.base, tolerance, &Vec::from_iter(ancestors.chain([self.module])))
        {
            let module = self.program.items(label.module).name;
            if self.sees(label, name) {
                // A typo seldom changes both ends of a name, and the full comparison is slow.
                let ends = |text: &str| (text.bytes().next(), text.bytes().next_back());
                let (own_first, own_last) = ends(&name.base);
                let (other_first, other_last) = ends(&label.name);
                if own_first != other_first && own_last != other_last {
                    continue;
                }
                let distance = strsim::osa_distance(&label.name, &name.base);
                if distance <= tolerance && distance < name.base.len() {
                    near.push((distance, label.arity.abs_diff(arity), label.name, label.arity));
                }
            } else if (label.name, label.arity) == (name.base, arity) && name.fits(module) {
                elsewhere.push(match self.imports.access.get(&label.module) {
                    _ if !label.is_exported() && !self.reaches(label.module, label.section) => {
                        format!("`{module}` has one, but does not export it")
                    }
                    Some(_) => format!("write `{module}.{}`, or import `{module}`", label.name),
                    None => format!("`{module}` has one; add `:- import_module {module}.`"),
                });
            }
        }
        near.sort();
        near.dedup();
        let near: Vec<_> =
            near.iter().take(3).map(|(_, _, name, arity)| format!("`{name}/{arity}`")).collect();
        if !near.is_empty() {
            fault = fault.note(format!("did you mean {}?", near.join(" or ")));
        }
        elsewhere.sort();
        elsewhere.dedup();
        elsewhere.into_iter().take(2).fold(fault, Fault::note)
    }
}
