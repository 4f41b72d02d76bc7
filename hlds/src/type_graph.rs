//! The graph of which types hold which, built only as far as questions need it.
//!
//! A node is a type whose values can hold cells, and an edge leads to the type of a field. Type
//! variables, closures, abstract and foreign types, and existential fields are leaves.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Functor, Type, TypeBody, TypeDef, TypeKind, TypeName, TypeTable};

/// One question adds at most this many types to the graph; past that, the answer is "anything".
const MAX_NEW_TYPES: usize = 20_000;

/// What lies in one field of a functor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FieldType<T = Type> {
    Known(T),
    /// The field exists, but its type is existential, or grows at each level.
    Hidden,
    /// The type has no such field that we know of.
    Absent,
}

/// The kinds of node that a value can be or hold, as far as definitions show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contents {
    /// A value of a type variable.
    pub variable: bool,
    /// A field whose type is existential, or grows at each level.
    pub hidden_field: bool,
    /// A closure, or a value of an abstract or foreign type.
    pub opaque: bool,
    /// A value of a type whose definition is missing here, though other runs may have had it.
    pub undefined: bool,
    /// A value of a type with its own equality or comparison.
    pub own_comparison: bool,
}

impl Contents {
    const ANYTHING: Self = Self {
        variable: true,
        hidden_field: true,
        opaque: true,
        undefined: true,
        own_comparison: true,
    };

    fn include(&mut self, other: Self) {
        self.variable |= other.variable;
        self.hidden_field |= other.hidden_field;
        self.opaque |= other.opaque;
        self.undefined |= other.undefined;
        self.own_comparison |= other.own_comparison;
    }
}

/// The types strictly below some type.
#[derive(Default)]
pub(crate) struct Reach {
    types: FixedBitSet,
    anything: bool,
    /// The contents of the type itself and of the types below it.
    pub contents: Contents,
}

impl Reach {
    /// The number of types below.
    pub fn count(&self) -> usize {
        if self.anything { usize::MAX } else { self.types.count_ones(..) }
    }

    /// Whether the type with this number is among the types below.
    #[inline]
    pub fn has(&self, number: usize) -> bool {
        self.anything || self.types.contains(number)
    }
}

/// Answers questions about types, and remembers the answers.
pub struct TypeGraph<'t> {
    table: &'t TypeTable,
    /// Maps each type met so far to its number and the types below it.
    reach: FxHashMap<Type, (usize, Rc<Reach>)>,
    has_cells: FxHashMap<Type, bool>,
    expanding: FxHashMap<TypeName, bool>,
}

impl<'t> TypeGraph<'t> {
    /// An empty graph over these definitions.
    pub fn new(table: &'t TypeTable) -> Self {
        Self {
            table,
            reach: FxHashMap::default(),
            has_cells: FxHashMap::default(),
            expanding: FxHashMap::default(),
        }
    }

    /// Whether a value of the type can be, or hold, a cell.
    pub fn has_cells(&mut self, ty: Type) -> bool {
        let name = match ty.kind() {
            TypeKind::Primitive(_) => return false,
            TypeKind::Tuple(elements) => return !elements.is_empty(),
            TypeKind::Var(_) | TypeKind::Closure(..) => return true,
            TypeKind::Named(name, _) => *name,
        };
        if let Some(&known) = self.has_cells.get(&ty) {
            return known;
        }
        // This provisional answer stands while the real one is worked out, in case a wrapper wraps
        // itself.
        self.has_cells.insert(ty, true);
        let answer = match self.table.get(name) {
            Some(TypeDef { foreign: true, .. }) => true,
            Some(wrapper) if wrapper.is_wrapper() => {
                match self.field(ty, wrapper.constructors()[0].functor(), 0) {
                    FieldType::Known(inner) => self.has_cells(inner),
                    FieldType::Hidden | FieldType::Absent => true,
                }
            }
            Some(TypeDef { body: TypeBody::Union(constructors), .. }) => {
                constructors.iter().any(|constructor| !constructor.fields.is_empty())
            }
            Some(TypeDef { body: TypeBody::Atomic, .. }) => false,
            Some(TypeDef { body: TypeBody::Abstract, .. }) | None => true,
        };
        self.has_cells.insert(ty, answer);
        answer
    }

    /// Whether some path of one or more fields leads from `outer` to `inner`, a type with cells.
    pub fn holds(&mut self, outer: Type, inner: Type) -> bool {
        let (_, below_outer) = self.node(outer);
        let (inner_number, _) = self.node(inner);
        below_outer.has(inner_number)
    }

    /// What a value of the type can be or hold.
    pub fn contents(&mut self, ty: Type) -> Contents {
        let (_, reach) = self.node(ty);
        reach.contents
    }

    /// The definitions that the graph is over.
    pub fn table(&self) -> &'t TypeTable {
        self.table
    }

    /// The type of one field of a functor; `None` if the field is a leaf without a type.
    pub fn field_type(&mut self, ty: Type, functor: Functor, index: u32) -> Option<Type> {
        match self.field(ty, functor, index) {
            FieldType::Known(field) => Some(field),
            FieldType::Hidden | FieldType::Absent => None,
        }
    }

    /// The type's number, and what lies below it.
    pub(crate) fn node(&mut self, ty: Type) -> (usize, Rc<Reach>) {
        if !self.reach.contains_key(&ty) {
            self.explore(ty);
        }
        self.reach[&ty].clone()
    }

    pub(crate) fn field(&mut self, ty: Type, functor: Functor, index: u32) -> FieldType {
        let (name, args) = match ty.kind() {
            TypeKind::Tuple(elements) if functor == Functor::Tuple(elements.len() as u32) => {
                let element = elements.get(index as usize);
                return element.map_or(FieldType::Absent, |&element| FieldType::Known(element));
            }
            TypeKind::Named(name, args) => (*name, args),
            _ => return FieldType::Absent,
        };
        let is_foreign = self.table.get(name).is_some_and(|definition| definition.foreign);
        let constructor = self.table.constructor(ty, functor).filter(|_| !is_foreign);
        let Some(field) = constructor.and_then(|(_, found)| found.fields.get(index as usize))
        else {
            return FieldType::Absent;
        };
        if field.ty.is_ground() {
            return FieldType::Known(field.ty);
        }
        if field.ty.has_var(&|var| var.0 as usize >= args.len()) || self.is_expanding(name) {
            return FieldType::Hidden;
        }
        FieldType::Known(field.ty.replace_vars(&|var| Some(args[var.0 as usize])))
    }

    /// The types with cells in the fields of `ty`, and the contents that `ty` itself adds.
    fn children(&mut self, ty: Type) -> (Vec<Type>, Contents) {
        let mut contents = Contents::default();
        match (ty.kind(), self.table.definition(ty)) {
            (TypeKind::Var(_), _) => contents.variable = true,
            (TypeKind::Closure(..), _) => contents.opaque = true,
            // No module gives constructors to `builtin.void` or similar builtin types.
            (TypeKind::Named(name, _), None) if &*name.module == "builtin" => {
                contents.opaque = true
            }
            (TypeKind::Named(..), None) => contents.undefined = true,
            (_, Some(definition)) => {
                contents.opaque = definition.foreign || definition.body == TypeBody::Abstract;
                contents.own_comparison = definition.has_own_comparison() && self.has_cells(ty);
            }
            _ => {}
        }
        let functors = match (ty.kind(), self.table.definition(ty)) {
            (TypeKind::Tuple(elements), _) => vec![Functor::Tuple(elements.len() as u32)],
            (_, Some(definition)) => {
                definition.constructors().iter().map(|c| c.functor()).collect()
            }
            _ => Vec::new(),
        };
        let mut children = Vec::new();
        for functor in functors {
            for index in 0..functor.arity() {
                match self.field(ty, functor, index) {
                    FieldType::Known(child) if self.has_cells(child) => children.push(child),
                    FieldType::Hidden => contents.hidden_field = true,
                    FieldType::Known(_) | FieldType::Absent => {}
                }
            }
        }
        (children, contents)
    }

    /// Adds `root` and the new types below it, and works out what each holds, one strongly
    /// connected component at a time.
    fn explore(&mut self, root: Type) {
        let mut graph = DiGraph::<Type, ()>::new();
        let mut nodes = FxHashMap::from_iter([(root, graph.add_node(root))]);
        let mut explored = 0;
        let mut own_contents = FxHashMap::default();
        while explored < graph.node_count().min(MAX_NEW_TYPES) {
            let node = NodeIndex::new(explored);
            explored += 1;
            if !self.reach.contains_key(&graph[node]) {
                let (children, contents) = self.children(graph[node]);
                own_contents.insert(node, contents);
                for child in children {
                    let target = *nodes.entry(child).or_insert_with(|| graph.add_node(child));
                    graph.add_edge(node, target, ());
                }
            }
        }
        for component in kosaraju_scc(&graph) {
            if self.reach.contains_key(&graph[component[0]]) {
                continue;
            }
            let unfinished = Rc::new(Reach::default());
            for &member in &component {
                self.reach.insert(graph[member], (self.reach.len(), unfinished.clone()));
            }
            let mut reach =
                Reach { anything: component[0].index() >= explored, ..Reach::default() };
            for member in &component {
                reach.contents.include(own_contents.remove(member).unwrap_or(Contents::ANYTHING));
            }
            for child in component.iter().flat_map(|&member| graph.neighbors(member)) {
                let (number, below) = &self.reach[&graph[child]];
                if !reach.types.contains(*number) {
                    reach.types.grow_and_insert(*number);
                    reach.types.union_with(&below.types);
                    reach.anything |= below.anything;
                    reach.contents.include(below.contents);
                }
            }
            let reach = Rc::new(reach);
            for &member in &component {
                self.reach.entry(graph[member]).and_modify(|(_, below)| *below = reach.clone());
            }
        }
    }

    /// Whether the definition comes back to itself with larger arguments, as
    /// `t(T) ---> c(t(list(T)))` does. The graph of such a type never folds.
    fn is_expanding(&mut self, name: TypeName) -> bool {
        if let Some(&known) = self.expanding.get(&name) {
            return known;
        }
        let grows = |arg: &Type| !arg.is_ground() && !matches!(arg.kind(), TypeKind::Var(_));
        let mut pending = self.polymorphic_mentions(name);
        pending.retain(|(_, args)| args.iter().any(grows));
        let mut seen = FxHashSet::default();
        while let Some((next, _)) = pending.pop() {
            if seen.insert(next) {
                pending.extend(self.polymorphic_mentions(next));
            }
        }
        self.expanding.insert(name, seen.contains(&name));
        seen.contains(&name)
    }

    /// The type constructors that the fields of `name` apply to arguments with variables.
    fn polymorphic_mentions(&self, name: TypeName) -> Vec<(TypeName, &'static [Type])> {
        let constructors = self.table.get(name).map_or(&[][..], TypeDef::constructors);
        let mut pending: Vec<_> =
            constructors.iter().flat_map(|c| &c.fields).map(|f| f.ty).collect();
        let mut mentions = Vec::new();
        while let Some(ty) = pending.pop() {
            if !ty.is_ground() {
                if let TypeKind::Named(name, args) = ty.kind() {
                    mentions.push((*name, &args[..]));
                }
                pending.extend(ty.args());
            }
        }
        mentions
    }
}
