//! Small numbers for the types and fields that selectors are made of, so that the tables of
//! selectors stay compact and a question about types is a bit test.

use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::type_graph::{FieldType, Reach};
use crate::{Functor, Step, Type, TypeGraph, TypeTable};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TypeNumber(NonZeroU32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FieldNumber(NonZeroU32);

impl FieldNumber {
    /// The field's bit in a 32-bit filter of fields. Different fields may share a bit.
    pub fn bit(self) -> u32 {
        1 << (self.0.get() % u32::BITS)
    }
}

/// A [`Step`], in numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EncodedStep {
    Field(FieldNumber),
    Within(Option<TypeNumber>),
    Below(Option<TypeNumber>),
}

impl Hash for EncodedStep {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let number = |to: Option<TypeNumber>| to.map_or(0, |to| to.0.get());
        state.write_u32(match *self {
            Self::Field(field) => field.0.get() << 2,
            Self::Within(to) => number(to) << 2 | 1,
            Self::Below(to) => number(to) << 2 | 2,
        });
    }
}

impl EncodedStep {
    /// The type that a type step ends in.
    pub fn target(self) -> Option<TypeNumber> {
        match self {
            Self::Field(_) => None,
            Self::Within(target) | Self::Below(target) => target,
        }
    }

    /// The type step to `to`: `Within` if the step may stay at the current node, and otherwise
    /// `Below`.
    pub fn to_type(to: Option<TypeNumber>, may_stay: bool) -> Self {
        if may_stay { Self::Within(to) } else { Self::Below(to) }
    }
}

struct TypeFacts {
    has_cells: bool,
    /// The type's node in the type graph, once that node is asked for.
    node: Option<(usize, Rc<Reach>)>,
}

pub(super) struct Alphabet<'t> {
    pub graph: TypeGraph<'t>,
    types: IndexMap<Type, TypeFacts, FxBuildHasher>,
    fields: IndexSet<(Functor, u32), FxBuildHasher>,
    field_types: FxHashMap<(TypeNumber, FieldNumber), FieldType<TypeNumber>>,
}

impl<'t> Alphabet<'t> {
    pub fn new(table: &'t TypeTable) -> Self {
        Self {
            graph: TypeGraph::new(table),
            types: IndexMap::default(),
            fields: IndexSet::default(),
            field_types: FxHashMap::default(),
        }
    }

    pub fn number(&mut self, ty: Type) -> TypeNumber {
        let entry = self.types.entry(ty);
        let number = TypeNumber(from_index(entry.index()));
        entry.or_insert_with(|| TypeFacts { has_cells: self.graph.has_cells(ty), node: None });
        number
    }

    pub fn ty(&self, number: TypeNumber) -> Type {
        *self.types.get_index(index(number.0)).expect("numbers are our own").0
    }

    pub fn encode(&mut self, step: Step) -> EncodedStep {
        match step {
            Step::Field(functor, at) => EncodedStep::Field(FieldNumber(from_index(
                self.fields.insert_full((functor, at)).0,
            ))),
            Step::Within(to) => EncodedStep::Within(to.map(|ty| self.number(ty))),
            Step::Below(to) => EncodedStep::Below(to.map(|ty| self.number(ty))),
        }
    }

    pub fn decode(&self, step: EncodedStep) -> Step {
        match step {
            EncodedStep::Field(field) => {
                let (functor, at) = self.fields[index(field.0)];
                Step::Field(functor, at)
            }
            EncodedStep::Within(to) => Step::Within(to.map(|number| self.ty(number))),
            EncodedStep::Below(to) => Step::Below(to.map(|number| self.ty(number))),
        }
    }

    #[inline]
    pub fn has_cells(&self, ty: TypeNumber) -> bool {
        self.types[index(ty.0)].has_cells
    }

    /// See [`TypeGraph::holds`].
    #[inline]
    pub fn holds(&mut self, outer: TypeNumber, inner: TypeNumber) -> bool {
        let (inner_number, _) = *self.node(inner);
        self.reach(outer).has(inner_number)
    }

    /// Whether a value of the type can be, or hold, a value of a type whose definition is missing.
    pub fn holds_undefined(&mut self, ty: TypeNumber) -> bool {
        self.reach(ty).contents.undefined
    }

    /// How many types with cells a value of the type can hold.
    pub fn breadth(&mut self, ty: TypeNumber) -> usize {
        self.reach(ty).count()
    }

    pub fn field(&mut self, ty: TypeNumber, field: FieldNumber) -> FieldType<TypeNumber> {
        if let Some(&known) = self.field_types.get(&(ty, field)) {
            return known;
        }
        let (functor, at) = self.fields[index(field.0)];
        let found = match self.graph.field(self.ty(ty), functor, at) {
            FieldType::Known(inner) => FieldType::Known(self.number(inner)),
            FieldType::Hidden => FieldType::Hidden,
            FieldType::Absent => FieldType::Absent,
        };
        self.field_types.insert((ty, field), found);
        found
    }

    #[inline]
    fn reach(&mut self, ty: TypeNumber) -> &Reach {
        let (_, reach) = self.node(ty);
        reach
    }

    #[inline]
    fn node(&mut self, ty: TypeNumber) -> &(usize, Rc<Reach>) {
        let (&ty, facts) = self.types.get_index_mut(index(ty.0)).expect("numbers are our own");
        facts.node.get_or_insert_with(|| self.graph.node(ty))
    }
}

fn from_index(index: usize) -> NonZeroU32 {
    NonZeroU32::MIN.saturating_add(index as u32)
}

#[inline]
fn index(number: NonZeroU32) -> usize {
    number.get() as usize - 1
}
