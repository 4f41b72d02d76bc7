//! Fingerprints of types, which cover the definitions of all the types that they can hold.

use ctgc_hlds::{Type, TypeBody, TypeDef, TypeKind, TypeName};
use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::load::link::Linked;
use crate::support::fingerprint::{Digest, Fingerprint};

/// Maps each defined type constructor to a fingerprint of all the definitions that it leads to.
#[derive(Default)]
pub(crate) struct DefinitionFingerprints(FxHashMap<TypeName, Fingerprint>);

impl DefinitionFingerprints {
    pub fn of(linked: &Linked) -> Self {
        let table = &linked.env.types;
        let definitions = linked.outlines.values().flat_map(|module| &module.types);
        let names: IndexSet<_> = definitions.map(|definition| definition.name).collect();
        let mut graph = DiGraph::<Fingerprint, ()>::new();
        let nothing = Self::default();
        let mut shallow = TypeFingerprints::new(&nothing);
        for &name in &names {
            graph.add_node(table.get(name).map(|def| shallow.definition(def)).unwrap_or_default());
        }
        for (from, &name) in names.iter().enumerate() {
            let constructors = table.get(name).map_or(&[][..], TypeDef::constructors);
            let fields = constructors.iter().flat_map(|constructor| &constructor.fields);
            let mut types: IndexSet<_> = fields.map(|field| field.ty).collect();
            let mut next = 0;
            while let Some(&ty) = types.get_index(next) {
                next += 1;
                types.extend(ty.args());
                if let TypeKind::Named(mentioned, _) = ty.kind()
                    && let Some(to) = names.get_index_of(mentioned)
                {
                    graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
                }
            }
        }
        // Components come bottom-up. So a member's node still has the fingerprint of its own
        // definition, while a node below the component already covers all that it leads to.
        for members in kosaraju_scc(&graph) {
            let reached =
                members.iter().flat_map(|&member| graph.neighbors(member).chain([member]));
            let mut parts: Vec<_> = reached.map(|node| graph[node]).collect();
            parts.sort_unstable();
            parts.dedup();
            let mut digest = Digest::default();
            parts.into_iter().for_each(|part| _ = digest.part(part));
            let whole = digest.finish();
            members.into_iter().for_each(|member| graph[member] = whole);
        }
        Self(names.into_iter().zip(graph.node_weights().copied()).collect())
    }
}

/// The fingerprints of the types met so far.
pub(super) struct TypeFingerprints<'a> {
    definitions: &'a DefinitionFingerprints,
    known: FxHashMap<Type, Fingerprint>,
}

impl<'a> TypeFingerprints<'a> {
    pub fn new(definitions: &'a DefinitionFingerprints) -> Self {
        Self { definitions, known: FxHashMap::default() }
    }

    pub fn of(&mut self, ty: Type) -> Fingerprint {
        if let Some(&known) = self.known.get(&ty) {
            return known;
        }
        let mut digest = Digest::default();
        match ty.kind() {
            TypeKind::Named(name, _) => {
                let definition = self.definitions.0.get(name).copied().unwrap_or_default();
                digest.number(0).text(&name.module).text(&name.name).part(definition)
            }
            TypeKind::Tuple(_) => digest.number(1),
            TypeKind::Closure(kind, _) => digest.number(2).number(*kind as u64),
            _ => digest.number(3).text(&ty.to_string()),
        };
        ty.args().iter().for_each(|&arg| _ = digest.part(self.of(arg)));
        *self.known.entry(ty).or_insert(digest.finish())
    }

    /// The fingerprint of one definition. The names of fields are left out, since only reports use
    /// them.
    fn definition(&mut self, definition: &TypeDef) -> Fingerprint {
        let TypeDef { name, body, foreign, equality, comparison, .. } = definition;
        let mut digest = Digest::default();
        digest.text(&name.module).text(&name.name).number(name.arity.into());
        digest.number(equality.is_some().into()).number(comparison.is_some().into());
        digest.number((*foreign).into());
        match body {
            TypeBody::Union(_) => digest.text(""),
            other => digest.text(&format!("{other:?}")),
        };
        for constructor in definition.constructors() {
            digest.text(&constructor.name).count(constructor.fields.len());
            constructor.fields.iter().for_each(|field| _ = digest.part(self.of(field.ty)));
        }
        digest.finish()
    }
}
