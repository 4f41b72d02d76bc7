//! Puts the definitions into C files.
//!
//! A small program is one file, so that the C compiler sees all of it. A large one has a file for
//! each module. A file declares only what it uses and shares no generated header with the others, so
//! it changes only if its own code does.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use ctgc_hlds::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::generator::{Definition, Generator, Items, Linkage};
use crate::items::foreign::header_name;
use crate::runtime;
use crate::spelling::{self, comment, identifier};
use crate::symbols::{Item, ItemId};

/// A program of at most this size, in goals, is one file.
const MOST_IN_ONE_FILE: usize = 4_000;
/// A module of more than this size gets several files.
const MOST_PER_FILE: usize = 12_000;
/// The most that a function may bring into a file when it is copied there, with its callees.
const MOST_TO_COPY: usize = 48;

/// The C of a whole program, with the runtime. All the files belong in one folder.
#[derive(Clone, Debug)]
pub struct CProgram {
    files: Vec<CFile>,
}

/// One file of a [`CProgram`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CFile {
    /// The file's name, without a folder.
    pub name: String,
    /// The file's contents.
    pub text: String,
    pub(crate) role: Role,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A header that generated code or the runtime includes.
    Header,
    /// A header that only users' C includes.
    ForeignHeader,
    Code,
    /// A module's own C, and the folder in which its includes are looked for.
    Foreign(PathBuf),
}

impl CProgram {
    /// The headers, and the files to compile, whose names end in `.c`.
    pub fn files(&self) -> &[CFile] {
        &self.files
    }
}

pub fn assemble(generator: &Generator<'_>, items: &Items) -> CProgram {
    let mut files = runtime_files(generator);
    let units = units(items);
    let copyable = copyable(items);
    let contents: Vec<_> = units.values().map(|own| with_copies(own, items, &copyable)).collect();
    // The items that the table of the program, or another file, names.
    let mut public: FxHashSet<_> = (items.keys().copied())
        .filter(|&id| matches!(generator.symbols.item(id), Item::Driver | Item::Type(_)))
        .collect();
    for defined in &contents {
        public.extend(
            defined.iter().flat_map(|id| &items[id].uses).filter(|id| !defined.contains(id)),
        );
    }
    public.extend(
        items.values().filter(|it| it.placement == Linkage::Foreign).flat_map(|it| &it.uses),
    );
    for ((name, own), defined) in units.iter().zip(&contents) {
        let own: FxHashSet<_> = own.iter().collect();
        let text =
            unit_text(generator, items, defined, |id| own.contains(&id) && public.contains(&id));
        files.push(CFile { name: format!("{name}.c"), text, role: Role::Code });
    }
    files.push(CFile {
        name: "program.c".to_owned(),
        text: program_table(generator, items),
        role: Role::Code,
    });
    files.extend(foreign_files(generator, items));
    CProgram { files }
}

fn runtime_files(generator: &Generator<'_>) -> Vec<CFile> {
    let file =
        |name: &str, text: &str, role| CFile { name: name.to_owned(), text: text.to_owned(), role };
    let role = |name: &str| if name.ends_with(".c") { Role::Code } else { Role::Header };
    let mut files: Vec<_> =
        runtime::FILES.iter().map(|(name, text)| file(name, text, role(name))).collect();
    let counts = generator.options.counts;
    let spare = if counts { generator.layouts.spare_words() } else { 0 };
    let config =
        format!("#define CT_COUNTS {}\n#define CT_SPARE_WORDS {spare}\n", u8::from(counts));
    files.push(file("ctgc_config.h", &config, Role::Header));
    files.push(file("operators.h", &runtime::operator_rows(), Role::Header));
    files
}

/// A part of a file's name that differs for each module, even where case does not count.
fn file_stem(module: &str) -> String {
    match module.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || "._".contains(c))
        && module.len() < 100
    {
        true => module.to_owned(),
        false => format!(
            "{}-{:08x}",
            identifier(module),
            xxhash_rust::xxh3::xxh3_64(module.as_bytes()) >> 32
        ),
    }
}

/// The items that belong in each file, by the file's name without its ending.
fn units(items: &Items) -> BTreeMap<String, Vec<ItemId>> {
    let placed = || {
        items.iter().filter(|(_, it)| matches!(it.placement, Linkage::Single | Linkage::Inlinable))
    };
    if placed().map(|(_, it)| it.size).sum::<usize>() <= MOST_IN_ONE_FILE {
        return BTreeMap::from([("code".to_owned(), placed().map(|(&id, _)| id).collect())]);
    }
    let mut modules = BTreeMap::<Symbol, Vec<_>>::new();
    placed().for_each(|(&id, definition)| modules.entry(definition.home).or_default().push(id));
    let mut units = BTreeMap::<_, Vec<_>>::new();
    for (module, mut own) in modules {
        own.sort_by_key(|id| &items[id].declaration);
        let mut size = 0;
        for id in own {
            let part = if size < MOST_PER_FILE {
                String::new()
            } else {
                format!("-{}", size / MOST_PER_FILE + 1)
            };
            units.entry(format!("code-{}{part}", file_stem(&module))).or_default().push(id);
            size += items[&id].size;
        }
    }
    units
}

/// The functions that are small even with all the small functions that they call.
fn copyable(items: &Items) -> FxHashSet<ItemId> {
    let is_inlinable = |id: &ItemId| items[id].placement == Linkage::Inlinable;
    let is_small = |&start: &ItemId| {
        let mut seen = vec![start];
        let mut size = 0;
        let mut done = 0;
        while let Some(id) = seen.get(done).filter(|_| size <= MOST_TO_COPY) {
            let definition = &items[id];
            if definition.uses.contains(&start) {
                return false;
            }
            size += definition.size;
            done += 1;
            let callees: Vec<_> = definition
                .uses
                .iter()
                .filter(|it| is_inlinable(it) && !seen.contains(it))
                .collect();
            seen.extend(callees);
        }
        size <= MOST_TO_COPY
    };
    items.keys().copied().filter(is_inlinable).filter(is_small).collect()
}

/// The items that a file defines: its own, and copies of what those use.
fn with_copies(own: &[ItemId], items: &Items, copyable: &FxHashSet<ItemId>) -> BTreeSet<ItemId> {
    let mut defined = BTreeSet::from_iter(own.iter().copied());
    let mut pending = own.to_vec();
    while let Some(id) = pending.pop() {
        let copies = items[&id]
            .uses
            .iter()
            .filter(|&it| items[it].placement == Linkage::Copied || copyable.contains(it));
        pending.extend(copies.filter(|&&it| defined.insert(it)));
    }
    defined
}

fn unit_text(
    generator: &Generator<'_>,
    items: &Items,
    defined: &BTreeSet<ItemId>,
    is_public: impl Fn(ItemId) -> bool,
) -> String {
    let storage = |id: ItemId| match items[&id].placement {
        _ if is_public(id) => "",
        Linkage::Inlinable => "static inline CT_UNUSED ",
        _ => "static CT_UNUSED ",
    };
    let mut named: Vec<_> =
        defined.iter().flat_map(|id| items[id].uses.iter().chain([id])).copied().collect();
    named.sort_by_key(|&id| generator.symbols.name(id));
    named.dedup();
    let mut text = String::from("#include \"ctgc.h\"\n\n");
    for id in named.iter().filter(|id| !items[*id].declaration.is_empty()) {
        let storage =
            if defined.contains(id) && !is_public(*id) { storage(*id) } else { "extern " };
        _ = writeln!(text, "{storage}{};", items[id].declaration);
    }
    // A `#line` directive holds until the next, so the definitions that have none come first.
    named.retain(|id| defined.contains(id));
    named.sort_by_key(|id| !items[id].heading.is_empty());
    for id in named {
        let Definition { helpers, heading, declaration, rest, .. } = &items[&id];
        _ = write!(text, "\n{helpers}{heading}{}{declaration}{rest}", storage(id));
    }
    text
}

/// The file with all that depends on the whole program.
fn program_table(generator: &Generator<'_>, items: &Items) -> String {
    let names = |is_wanted: fn(&Item) -> bool| {
        let wanted = items.keys().filter(|&&id| is_wanted(generator.symbols.item(id)));
        BTreeSet::from_iter(wanted.map(|&id| generator.symbols.name(id)))
    };
    let types = names(|item| matches!(item, Item::Type(_)));
    let driver = names(|item| *item == Item::Driver).pop_first().unwrap_or_default();
    let mut text = format!("#include \"ctgc.h\"\n\nvoid {driver}(void);\n");
    types.iter().for_each(|name| _ = writeln!(text, "extern ct_type {name};"));
    text.push_str("\nstatic ct_type *const types[] = {\n");
    types.iter().for_each(|name| _ = writeln!(text, "    &{name},"));
    let registers = generator.registers;
    let name = spelling::string(&generator.entry.pred().module);
    let counts_file = generator
        .options
        .counts_file
        .as_ref()
        .map(|it| spelling::bytes(it.as_os_str().as_encoded_bytes()));
    _ = writeln!(
        text,
        "    NULL\n}};\n\nWord ct_results[{registers}], ct_arguments[{registers}];\n\n\
         const ct_program_parts ct_program = {{{name}, {driver}, types, {registers}, {}}};",
        counts_file.as_deref().unwrap_or("NULL")
    );
    text
}

fn foreign_files(generator: &Generator<'_>, items: &Items) -> Vec<CFile> {
    let mut modules = FxHashMap::<Symbol, Vec<ItemId>>::default();
    for (&id, definition) in items.iter().filter(|(_, it)| it.placement == Linkage::Foreign) {
        modules.entry(definition.home).or_default().push(id);
    }
    let mut files = Vec::new();
    for (module, mut own) in BTreeMap::from_iter(modules) {
        // The module's declarations and definitions come before the code that uses them.
        own.sort_by_key(|id| (!items[id].declaration.is_empty(), generator.symbols.name(*id)));
        let header = header_name(&module);
        let mut text = format!(
            "{}\n\n#include \"{header}\"\n\n",
            comment(&format!("The C of the module {module}."))
        );
        for id in BTreeSet::from_iter(own.iter().flat_map(|id| &items[id].uses)) {
            if let Item::ForeignValues(_) = generator.symbols.item(*id) {
                _ = writeln!(text, "extern const MR_Integer {}[];", generator.symbols.name(*id));
            }
        }
        own.iter().for_each(|id| text.push_str(&items[id].rest));
        let source = generator.own_c.module(module).map(|it| it.file).unwrap_or_default();
        let folder = Path::new(source.as_str())
            .parent()
            .map(|it| Path::new(".").join(it))
            .unwrap_or_default();
        files.push(CFile {
            name: format!("foreign-{}.c", file_stem(&module)),
            text,
            role: Role::Foreign(folder),
        });
        files.push(CFile {
            name: header,
            text: items[&own[0]].heading.clone(),
            role: Role::ForeignHeader,
        });
    }
    let stand_in = |name: &str| CFile {
        name: name.to_owned(),
        text: "#include \"mercury.h\"\n".to_owned(),
        role: Role::ForeignHeader,
    };
    let has_foreign = !files.is_empty();
    files.extend(runtime::MERCURY_HEADERS.into_iter().filter(|_| has_foreign).map(stand_in));
    files
}
