//! Says whether a module still translates as it did, without translating it.
//!
//! A module's translation depends on its own text, and on what the names in that text mean. The
//! *meaning* of a name covers each declaration of the name that the module can see, and then the
//! types, insts, modes and classes that those declarations mention, however indirectly. The meaning of
//! a class covers its instances in all modules. So a new predicate concerns only the modules that have
//! its name in their text, and a private type only the modules that can hold a value of that type.
//!
//! Names are compared without their qualifiers and arities, which can only make a meaning cover more.
//! A pass that looks up a name which is not in the source must find the name in an implicit import.

use std::sync::OnceLock;

use ctgc_hlds::{Span, Symbol};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use xxhash_rust::xxh3::xxh3_64;

use super::{ModuleId, Program};
use crate::items::{Items, Section, SourceModule, TypeItemBody};
use crate::syntax::{Term, TermKind};

/// The meanings of the names in one [`Program`].
#[doc(hidden)]
pub struct Meanings<'p> {
    program: &'p Program,
    /// The declarations of types, insts, modes, classes and instances, which may mention each other.
    definitions: Vec<Declaration<'p>>,
    /// The declarations of predicates and their modes, which nothing but clauses can mention.
    predicates: Vec<Declaration<'p>>,
    by_name: FxHashMap<u32, SmallVec<[Binding; 2]>>,
    modules: Vec<ModuleHashes>,
}

struct Declaration<'p> {
    module: ModuleId,
    /// `None` for an instance, which counts wherever its class does.
    section: Option<Section>,
    term: &'p Term,
    /// Covers the declaration and all that it leads to.
    hash: OnceLock<u64>,
}

/// What a name may stand for, as an index into one of the two lists of declarations.
#[derive(Clone, Copy)]
enum Binding {
    Definition(usize),
    /// A constructor or field of a type.
    Member(usize),
    Predicate(usize),
}

struct ModuleHashes {
    /// Covers what is true of all the module's declarations, such as its file.
    identity: u64,
    /// Covers the whole interface, for the modules that import this one implicitly.
    interface: OnceLock<u64>,
    /// Covers the inferred signatures, for sub-modules.
    inferred: OnceLock<u64>,
}

impl SourceModule {
    /// A hash of each name in the module's text, sorted.
    #[doc(hidden)]
    pub fn mentions(&self) -> Vec<u32> {
        mentions(all_terms(&self.0))
    }

    /// The same hash of each name that the module has a predicate or function of, exported or not.
    #[doc(hidden)]
    pub fn predicate_names(&self) -> Vec<u32> {
        let Items { preds, pred_modes, clauses, .. } = &*self.0;
        let declared = preds.iter().map(|it| it.name).chain(pred_modes.iter().map(|it| it.name));
        sorted_hashes(declared.chain(clauses.iter().map(|clause| clause.key.name)))
    }
}

impl Program {
    /// Indexes the declarations by name.
    #[doc(hidden)]
    pub fn meanings(&self) -> Meanings<'_> {
        let mut meanings = Meanings {
            program: self,
            definitions: Vec::new(),
            predicates: Vec::new(),
            by_name: FxHashMap::default(),
            modules: Vec::new(),
        };
        (0..self.modules.len() as u32).for_each(|module| meanings.add(ModuleId(module)));
        meanings.hash_definitions();
        meanings
    }
}

impl<'p> Meanings<'p> {
    /// A hash of all that the translation of a module depends on outside its text. `mentions` are those
    /// of the whole module, though the program may have only the module's outline.
    pub fn of(&self, module: Symbol, mentions: &[u32]) -> u64 {
        let program = self.program;
        let Some(id) = program.module_id(module) else { return 0 };
        let scope = program.scope(id, Section::Implementation);
        let mut bytes = Bytes::default();
        let mut open: Vec<_> = scope.open_modules().collect();
        open.sort_unstable_by_key(|module| module.0);
        for module in open {
            bytes.number(self.hashes(module).identity).number(scope.access_code(module).into());
        }
        for &name in mentions {
            for (binding, declaration) in self.visible(id, name) {
                // An outline lacks the module's own private predicates.
                if !matches!(binding, Binding::Predicate(_)) || declaration.module != id {
                    bytes.number(name.into()).number(self.hash(declaration));
                }
            }
        }
        let items = program.items(id);
        for implicit in items.implicit.iter().filter_map(|&name| program.module_id(name)) {
            bytes.number(self.interface_hash(implicit));
        }
        for ancestor in items.ancestors().filter_map(|name| program.module_id(name)) {
            bytes.number(self.inferred_hash(ancestor));
        }
        bytes.number(self.hashes(id).identity).hash()
    }

    fn add(&mut self, module: ModuleId) {
        let program = self.program;
        let items = program.items(module);
        let missing = program.scope(module, Section::Implementation).missing_import();
        let mut identity = Bytes::default();
        identity.text(&items.name).text(&items.file).text(&missing.unwrap_or_default());
        identity.number(items.embedded.into()).number(program.is_library(items.name).into());
        let identity = identity.hash();
        self.modules.push(ModuleHashes {
            identity,
            interface: OnceLock::new(),
            inferred: OnceLock::new(),
        });

        let Self { definitions, predicates, by_name, .. } = self;
        let mut bind =
            |name: Symbol, binding| by_name.entry(mention(&name)).or_default().push(binding);
        let declare = |list: &mut Vec<Declaration<'p>>, span: Span, section| {
            let position = items.declarations.partition_point(|(_, term)| term.span <= span);
            let (_, term) = items.declarations.get(position.checked_sub(1)?)?;
            list.push(Declaration { module, section, term, hash: OnceLock::new() });
            Some(list.len() - 1)
        };
        for item in &items.types {
            let header = &item.header;
            let Some(index) = declare(definitions, header.span, Some(header.section)) else {
                continue;
            };
            bind(header.name, Binding::Definition(index));
            let TypeItemBody::Union { constructors, .. } = &item.body else { continue };
            let fields = constructors.iter().flat_map(|it| &it.fields).filter_map(|field| field.0);
            let names = constructors.iter().map(|it| it.name).chain(fields);
            names.for_each(|name| bind(name, Binding::Member(index)));
        }
        let headers = items.insts.iter().chain(&items.modes).map(|it| &it.header);
        let headers = headers.chain(items.classes.iter().map(|it| &it.header));
        let instances = items.instances.iter().map(|it| (it.class.base, it.span, None));
        for (name, span, section) in
            headers.map(|it| (it.name, it.span, Some(it.section))).chain(instances)
        {
            declare(definitions, span, section).inspect(|&it| bind(name, Binding::Definition(it)));
        }
        let modes = items.pred_modes.iter().map(|it| (it.name, it.span, it.section));
        for (name, span, section) in
            items.preds.iter().map(|it| (it.name, it.span, it.section)).chain(modes)
        {
            declare(predicates, span, Some(section))
                .inspect(|&it| bind(name, Binding::Predicate(it)));
        }
    }

    /// Hashes the definitions bottom-up. Those that mention each other cover each other.
    fn hash_definitions(&self) {
        let mut graph = DiGraph::<u64, ()>::new();
        self.definitions.iter().for_each(|_| _ = graph.add_node(0));
        for (from, declaration) in graph.node_indices().zip(&self.definitions) {
            let (mut own, mentioned) = self.describe(declaration);
            graph[from] = own.hash();
            mentioned.into_iter().for_each(|to| _ = graph.add_edge(from, NodeIndex::new(to), ()));
        }
        for members in kosaraju_scc(&graph) {
            let reached =
                members.iter().flat_map(|&member| graph.neighbors(member).chain([member]));
            let mut parts: Vec<_> = reached.map(|node| graph[node]).collect();
            parts.sort_unstable();
            parts.dedup();
            let whole = parts.into_iter().fold(&mut Bytes::default(), Bytes::number).hash();
            for member in members {
                graph[member] = Bytes::default().number(graph[member]).number(whole).hash();
                self.definitions[member.index()].hash.get_or_init(|| graph[member]);
            }
        }
    }

    /// The declaration itself with the way that it sees other modules, and the definitions that it
    /// mentions.
    fn describe(&self, declaration: &Declaration<'p>) -> (Bytes, Vec<usize>) {
        let Declaration { module, section, mut term, .. } = *declaration;
        let scope = self.program.scope(module, Section::Implementation);
        let mut bytes = Bytes::default();
        bytes.number(self.hashes(module).identity).number(section.map_or(2, |it| it as u64));
        let mut names_equality = false;
        match term.shape() {
            // The methods of an instance are code.
            ("instance", [instance]) if let ("where", [head, _]) = instance.shape() => term = head,
            ("type" | "pragma" | "solver", _) => {
                names_equality = term.walk().any(|it| it.syntax_name() == "where");
            }
            _ => {}
        }
        bytes.term(term);
        let mut mentioned = Vec::new();
        for (binding, other) in mentions([term]).into_iter().flat_map(|it| self.visible(module, it))
        {
            match binding {
                Binding::Definition(index) => mentioned.push(index),
                Binding::Predicate(_)
                    if names_equality && self.is_equality(module, term, other) =>
                {
                    bytes.term(other.term);
                }
                Binding::Predicate(_) | Binding::Member(_) => continue,
            }
            bytes
                .number(self.hashes(other.module).identity)
                .number(scope.access_code(other.module).into());
        }
        (bytes, mentioned)
    }

    /// Whether the `predicate` may be the equality or comparison of the type that `term` declares. An
    /// outline keeps no other private predicate.
    fn is_equality(&self, module: ModuleId, term: &Term, predicate: &Declaration<'p>) -> bool {
        let types =
            self.program.items(module).types.iter().filter(|it| it.header.span >= term.span);
        let names = types.take(1).flat_map(|it| it.equality.into_iter().chain(it.comparison));
        let mut bindings = names.flat_map(|name| self.visible(module, mention(&name.base)));
        bindings.any(|(_, other)| std::ptr::eq(other, predicate))
    }

    fn hash(&self, declaration: &Declaration<'p>) -> u64 {
        *declaration.hash.get_or_init(|| {
            let (mut bytes, mentioned) = self.describe(declaration);
            let hashes = mentioned.into_iter().map(|index| self.hash(&self.definitions[index]));
            hashes.fold(&mut bytes, Bytes::number).hash()
        })
    }

    fn visible(
        &self,
        from: ModuleId,
        name: u32,
    ) -> impl Iterator<Item = (Binding, &Declaration<'p>)> {
        let scope = self.program.scope(from, Section::Implementation);
        self.by_name.get(&name).into_iter().flatten().filter_map(move |&binding| {
            let declaration = match binding {
                Binding::Definition(index) | Binding::Member(index) => &self.definitions[index],
                Binding::Predicate(index) => &self.predicates[index],
            };
            let is_seen =
                declaration.section.is_none_or(|it| scope.reaches(declaration.module, it));
            is_seen.then_some((binding, declaration))
        })
    }

    fn hashes(&self, module: ModuleId) -> &ModuleHashes {
        &self.modules[module.0 as usize]
    }

    fn interface_hash(&self, module: ModuleId) -> u64 {
        *self.hashes(module).interface.get_or_init(|| {
            let all = self.definitions.iter().chain(&self.predicates);
            let own =
                all.filter(|it| it.module == module && it.section == Some(Section::Interface));
            own.map(|it| self.hash(it)).fold(&mut Bytes::default(), Bytes::number).hash()
        })
    }

    /// An inferred signature may follow from any clause of its module, and from all that they name.
    fn inferred_hash(&self, module: ModuleId) -> u64 {
        *self.hashes(module).inferred.get_or_init(|| {
            let source = &self.program.module_entry(module).source;
            if source.is_all_declared() {
                return 0;
            }
            let mut bytes = Bytes::default();
            all_terms(&source.0).fold(&mut bytes, Bytes::term).number(source.0.lost.len() as u64);
            bytes.number(self.of(source.name(), &source.mentions())).hash()
        })
    }
}

fn all_terms(items: &Items) -> impl Iterator<Item = &Term> {
    let declarations = items.declarations.iter().map(|(_, term)| term);
    declarations.chain(items.clauses.iter().map(|clause| &clause.term))
}

/// The hash of a name. The setter of a field goes by the name of the field, as it does in the source.
#[doc(hidden)]
pub fn mention(name: &str) -> u32 {
    xxh3_64(name.strip_suffix(" :=").unwrap_or(name).as_bytes()) as u32
}

fn mentions<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Vec<u32> {
    let names = terms.into_iter().flat_map(Term::walk).filter_map(|term| match &term.kind {
        TermKind::Atom(name) | TermKind::Compound(name, _) => Some(name.base),
        TermKind::List(_) => Some(Symbol::new("[|]")),
        TermKind::Var(_) | TermKind::Literal(_) | TermKind::Context(_) => None,
    });
    sorted_hashes(names)
}

fn sorted_hashes(names: impl Iterator<Item = Symbol>) -> Vec<u32> {
    let mut hashes = Vec::from_iter(FxHashSet::from_iter(names).iter().map(|name| mention(name)));
    hashes.sort_unstable();
    hashes.dedup();
    hashes
}

/// The input of a hash.
#[derive(Default)]
struct Bytes(Vec<u8>);

impl Bytes {
    fn number(&mut self, number: u64) -> &mut Self {
        self.0.extend(number.to_le_bytes());
        self
    }

    fn text(&mut self, text: &str) -> &mut Self {
        // No UTF-8 has this byte.
        self.0.extend(text.bytes().chain([0xff]));
        self
    }

    /// Adds a term, without its positions.
    fn term(&mut self, term: &Term) -> &mut Self {
        for part in term.walk() {
            match &part.kind {
                TermKind::Var(name) => self.text("V").text(name),
                TermKind::Atom(name) => {
                    self.text(&name.qualifier.unwrap_or_default()).text(&name.base).text("")
                }
                TermKind::Compound(name, args) => self
                    .text(&name.qualifier.unwrap_or_default())
                    .text(&name.base)
                    .number(args.len() as u64),
                TermKind::List(items) => self.text("[").number(items.len() as u64),
                TermKind::Literal(literal) => self.text("L").text(&format!("{literal:?}")),
                TermKind::Context(name) => self.text("$").text(name),
            };
        }
        self
    }

    fn hash(&mut self) -> u64 {
        xxh3_64(&self.0)
    }
}
