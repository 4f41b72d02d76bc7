//! How the terms of each type are laid out. `runtime/ctgc.h` states the rules, and `runtime/types.c`
//! applies the same rules at run time.

use ctgc_hlds::execution::types::existentials;
use ctgc_hlds::{Functor, Type, TypeDef, TypeKind, TypeName, TypeTable};
use rustc_hash::FxHashMap;

/// The last tag, which the constructors share that get none of their own.
const SHARED_TAG: u32 = 7;

/// How the terms of one functor are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// A constant of an enumeration, or the empty tuple: the position itself.
    Position(u32),
    /// A constant of a type that also has cells, by its number.
    Constant(u32),
    /// As the term's one field.
    Wrapper,
    Cell(Cell),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    pub tag: u32,
    /// The word before the fields, if the tag is shared.
    pub secondary: Option<u32>,
    pub fields: u32,
    /// The existential types after the fields.
    pub hidden: u32,
    /// The number that `ct_functor` gives.
    pub number: u32,
    pub class: CellClass,
}

/// Two cells can be one cell only if their classes are equal, whatever casts lie between.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CellClass {
    alternatives: u32,
    position: u32,
    fields: u32,
}

impl Cell {
    /// The index of the first field.
    pub fn offset(self) -> u32 {
        self.secondary.is_some().into()
    }

    pub fn words(self) -> u32 {
        self.offset() + self.fields + self.hidden
    }
}

/// The layout of a type that has constructors.
pub struct Union {
    /// Indexed by position.
    pub functors: Vec<Layout>,
    pub constants: u32,
    pub shares_tag: bool,
}

impl Union {
    fn new(definition: &TypeDef) -> Self {
        let constructors = definition.constructors();
        let alternatives = constructors.len() as u32;
        let constants = constructors.iter().filter(|it| it.fields.is_empty()).count() as u32;
        let first_tag = u32::from(constants > 0);
        let shares_tag = first_tag + alternatives - constants > SHARED_TAG + 1;
        let mut cells_so_far = 0;
        let functors = (0..).zip(constructors).map(|(position, constructor)| {
            let fields = constructor.fields.len() as u32;
            match fields {
                _ if definition.is_wrapper() => return Layout::Wrapper,
                0 if constants == alternatives => return Layout::Position(position),
                0 => return Layout::Constant(position - cells_so_far),
                _ => cells_so_far += 1,
            }
            let tag = first_tag + cells_so_far - 1;
            Layout::Cell(Cell {
                tag: tag.min(SHARED_TAG),
                secondary: tag.checked_sub(SHARED_TAG).filter(|_| shares_tag),
                fields,
                hidden: existentials(constructor, definition.name.arity as usize).len() as u32,
                number: constants + cells_so_far - 1,
                class: CellClass { alternatives, position, fields },
            })
        });
        Self { functors: functors.collect(), constants, shares_tag }
    }

    pub fn is_enumeration(&self) -> bool {
        self.constants as usize == self.functors.len()
    }

    /// The C expression for the number of a term's functor.
    pub fn number_of(&self, term: &str) -> String {
        match self.constants {
            _ if self.is_enumeration() => term.to_owned(),
            0 | 1 if !self.shares_tag => format!("CT_TAG({term})"),
            constants => format!("ct_functor({term}, {constants}, {})", self.shares_tag),
        }
    }

    /// The C expression for whether a term has another functor than this one.
    pub fn differs(&self, term: &str, layout: Layout) -> String {
        match layout {
            Layout::Position(position) => format!("{term} != {position}"),
            Layout::Constant(number) => format!("{term} != CT_CONSTANT({number})"),
            Layout::Wrapper => "false".to_owned(),
            Layout::Cell(_) if self.constants == 1 && self.functors.len() == 2 => {
                format!("{term} == CT_CONSTANT(0)")
            }
            Layout::Cell(Cell { tag, secondary: None, .. }) => format!("CT_TAG({term}) != {tag}"),
            Layout::Cell(Cell { tag, secondary: Some(secondary), .. }) => {
                format!("CT_TAG({term}) != {tag} || CT_FIELD({term}, {tag}, 0) != {secondary}")
            }
        }
    }
}

impl Layout {
    /// What [`Union::number_of`] gives for a term of this functor.
    pub fn number(self) -> u32 {
        match self {
            Self::Position(number) | Self::Constant(number) => number,
            Self::Wrapper => 0,
            Self::Cell(cell) => cell.number,
        }
    }

    pub fn cell(self) -> Option<Cell> {
        if let Self::Cell(cell) = self { Some(cell) } else { None }
    }
}

pub struct Layouts<'m> {
    table: &'m TypeTable,
    unions: FxHashMap<TypeName, Union>,
}

impl<'m> Layouts<'m> {
    pub fn new(table: &'m TypeTable, all: impl Iterator<Item = &'m TypeDef>) -> Self {
        let unions = all.filter(|it| !it.constructors().is_empty());
        Self { table, unions: unions.map(|it| (it.name, Union::new(it))).collect() }
    }

    pub fn union(&self, ty: Type) -> Option<&Union> {
        if let TypeKind::Named(name, _) = ty.kind() { self.unions.get(name) } else { None }
    }

    /// `None` for a literal, and for a constructor whose type has no definition.
    pub fn of(&self, ty: Type, functor: Functor) -> Option<Layout> {
        match functor {
            Functor::Tuple(fields) => Some(tuple(fields)),
            _ => Some(self.union(ty)?.functors[self.table.constructor(ty, functor)?.0]),
        }
    }

    /// The layouts of all the functors of a union or a tuple.
    pub fn all_of(&self, ty: Type) -> Vec<Layout> {
        match ty.kind() {
            TypeKind::Tuple(elements) => vec![tuple(elements.len() as u32)],
            _ => self.union(ty).map(|union| union.functors.clone()).unwrap_or_default(),
        }
    }

    /// The most words that any cell has besides its fields. A `univ` has one, and the runtime builds
    /// those whatever the program's types are.
    pub fn spare_words(&self) -> u32 {
        let cells = self.unions.values().flat_map(|it| &it.functors).filter_map(|it| it.cell());
        cells.map(|cell| cell.words() - cell.fields).fold(1, u32::max)
    }
}

fn tuple(fields: u32) -> Layout {
    let class = CellClass { alternatives: 0, position: 0, fields };
    match fields {
        0 => Layout::Position(0),
        _ => Layout::Cell(Cell { tag: 0, secondary: None, fields, hidden: 0, number: 0, class }),
    }
}
