//! Builds cells, and carries out the pragmas.
//!
//! What is known on the path to a construction decides its code: whether its token can be empty,
//! and which fields of a reused cell hold the right values already.

use ctgc_hlds::execution::needs;
use ctgc_hlds::{Functor, GoalKind, Placement, TokenId, VarId};

use super::Body;
use super::unify::{constants, literal};
use super::variables::{Slot, Value};
use super::writer::Target;
use crate::layout::{Cell, Layout};
use crate::symbols::{Constant, Item};

/// A term that has been deconstructed.
#[derive(Clone)]
pub struct Opened {
    pub term: Value,
    pub cell: Cell,
    pub fields: Vec<Value>,
}

/// What holds on every path to the current goal.
#[derive(Default)]
pub struct Known {
    functors: Vec<(Value, Functor)>,
    opened: Vec<Opened>,
    /// The tokens whose slots are filled, perhaps with null. Each has the deconstruction of its cell,
    /// if all paths agree on that.
    tokens: Vec<(TokenId, Option<Opened>)>,
}

/// How much was known at some point.
#[derive(Clone, Copy)]
pub struct Mark([usize; 3]);

impl Known {
    pub fn mark(&self) -> Mark {
        Mark([self.functors.len(), self.opened.len(), self.tokens.len()])
    }

    pub fn restore(&mut self, Mark([functors, opened, tokens]): Mark) {
        self.functors.truncate(functors);
        self.opened.truncate(opened);
        self.tokens.truncate(tokens);
    }

    pub fn note_functor(&mut self, term: Value, functor: Functor) {
        self.functors.push((term, functor));
    }

    pub fn functor(&self, term: &Value) -> Option<Functor> {
        self.functors.iter().rev().find(|it| it.0 == *term).map(|it| it.1)
    }

    pub fn note_opened(&mut self, term: Value, cell: Cell, fields: Vec<Value>) {
        self.opened.push(Opened { term, cell, fields });
    }

    /// The deconstruction that has given this field.
    pub fn parent(&self, field: &Value) -> Option<&Opened> {
        self.opened.iter().rev().find(|it| it.fields.contains(field))
    }

    /// Notes a token that may hold any cell, or none.
    pub fn bind_token(&mut self, token: TokenId) {
        self.tokens.push((token, None));
    }

    pub fn note_token(&mut self, token: TokenId, cell: Opened) {
        self.tokens.push((token, Some(cell)));
    }

    pub fn is_bound(&self, token: TokenId) -> bool {
        self.tokens.iter().any(|it| it.0 == token)
    }

    pub fn cell_of(&self, token: TokenId) -> Option<&Opened> {
        self.tokens.iter().rev().find(|it| it.0 == token)?.1.as_ref()
    }
}

impl Body<'_, '_> {
    /// Empties those of the tokens that only other paths bind. A branch that failed, or an earlier
    /// round of a loop, may have left something in their slots.
    pub(super) fn empty_unbound(&mut self, tokens: &[TokenId]) {
        for &token in tokens {
            if !self.known.is_bound(token) {
                self.set(Slot::Token(token), "0");
            }
        }
    }

    fn may_be_static(&self, cell: Cell) -> bool {
        self.generator.static_cells.contains(&cell.class)
    }

    /// The expression for the token of a term with this layout.
    fn token_of(&mut self, var: VarId, cell: Cell) -> String {
        let term = self.term(var);
        match self.may_be_static(cell) {
            true => format!("ct_token({term}, {})", cell.tag),
            false => format!("(Word) CT_CELL({term}, {})", cell.tag),
        }
    }

    fn opened(&self, var: VarId) -> Option<Opened> {
        let term = self.value(var);
        self.known.opened.iter().rev().find(|it| it.term == term).cloned()
    }

    pub(super) fn reuse(&mut self, var: VarId, token: TokenId) {
        let layouts = self.generator.layouts.all_of(self.ty(var));
        let has_cells = layouts.iter().any(|it| it.cell().is_some());
        // The cell behind a wrapper belongs to its field, so the token is empty.
        let opened = self.opened(var).filter(|_| has_cells);
        let expression = match &opened {
            Some(opened) => self.token_of(var, opened.cell),
            None if has_cells => {
                let has_constants = layouts.iter().any(|it| it.cell().is_none());
                format!("ct_any_token({}, {has_constants})", self.term(var))
            }
            None => "0".to_owned(),
        };
        self.set(Slot::Token(token), &expression);
        self.known.tokens.push((token, opened));
    }

    pub(super) fn free(&mut self, var: VarId) {
        let release = |body: &mut Self, cell: Cell| {
            let token = body.token_of(var, cell);
            body.emit(format_args!("ct_release({token}, {}, {});", cell.words(), cell.fields));
        };
        let has_cells =
            self.generator.layouts.all_of(self.ty(var)).iter().any(|it| it.cell().is_some());
        if let Some(opened) = self.opened(var).filter(|_| has_cells) {
            return release(self, opened.cell);
        }
        // The deconstruction lies in branches that have ended, so the functor is tested again.
        let deconstructed = self.code.goal.walk().filter_map(|goal| match goal.kind {
            GoalKind::Deconstruct { var: own, functor, .. } if own == var => Some(functor),
            _ => None,
        });
        let done = self.label("freed");
        for functor in std::collections::BTreeSet::from_iter(deconstructed) {
            if let Some(Layout::Cell(cell)) = self.generator.layouts.of(self.ty(var), functor) {
                let other = self.label("other");
                let test = self.differs(var, functor);
                self.jump_if(test, Target::Label(other));
                release(self, cell);
                self.jump(Target::Label(done));
                self.out.place(other);
            }
        }
        self.out.place(done);
    }

    /// The field that is the variable `hole` gets no value yet. Gives the address of that field.
    pub(super) fn construct(
        &mut self,
        var: VarId,
        functor: Functor,
        args: &[VarId],
        placement: Placement,
        hole: Option<VarId>,
    ) -> Option<String> {
        let named = |word: String| match functor {
            Functor::Named(name, _) => Constant::Named { word, name },
            _ => Constant::Int(0),
        };
        let constant = match literal(functor) {
            Some(literal) => literal,
            None => match self.layout(var, functor)? {
                Layout::Position(position) => named(format!("{position}u")),
                Layout::Constant(number) => named(format!("CT_CONSTANT({number})")),
                Layout::Cell(cell) => {
                    return self.build(var, (functor, cell), args, placement, hole);
                }
                Layout::Wrapper => return None,
            },
        };
        self.assign(var, Value::Constant(constant));
        None
    }

    fn build(
        &mut self,
        var: VarId,
        (functor, cell): (Functor, Cell),
        args: &[VarId],
        placement: Placement,
        hole: Option<VarId>,
    ) -> Option<String> {
        if let (Placement::Existing(old), 0) = (placement, cell.hidden) {
            self.count_reused(cell);
            self.assign(var, self.value(old));
            return None;
        }
        let hidden = needs::packed_types(self.code, self.generator.types, var, functor, args);
        let hidden = hidden.into_iter().map(|ty| self.type_value(self.specialised(ty))).collect();
        let hole = args.iter().position(|&arg| Some(arg) == hole);
        let mut fields = self.values(args);
        hole.inspect(|&at| fields[at] = Value::ZERO);
        let hole = hole.map(|at| at + cell.offset() as usize);
        let words = cell.contents(fields, hidden);
        let is_static = matches!(placement, Placement::Static | Placement::Elided);
        if let Some(constants) = constants(&words).filter(|_| is_static) {
            let words = self.generator.intern(Item::StaticTerm(constants));
            self.assign(var, Value::Constant(Constant::Term { words, tag: cell.tag }));
            return None;
        }
        let mut writes: Vec<_> = words.into_iter().map(Some).collect();
        let source = match placement {
            Placement::Reuse(token) if self.known.is_bound(token) => {
                self.reused_cell(token, cell, hole, &mut writes)
            }
            _ if is_static => Some(format!("ct_new_static_cell({})", cell.words())),
            _ => None,
        };
        self.count_here();
        let source =
            source.unwrap_or_else(|| format!("ct_new_cell({}, {})", cell.words(), cell.fields));
        self.emit(format_args!("cell = {source};"));
        for (index, word) in writes.iter().enumerate() {
            if let Some(word) = word {
                let word = self.text(word);
                self.emit(format_args!("cell[{index}] = {word};"));
            }
        }
        let slot = self.bind(var);
        self.set(slot, &format!("CT_TERM(cell, {})", cell.tag));
        hole.map(|index| format!("&cell[{index}]"))
    }

    /// The expression for the cell of a token, unless the term may not fit in it. Takes the words
    /// that need no store out of `writes`, and adds zeros for the rest of a wider cell.
    fn reused_cell(
        &mut self,
        token: TokenId,
        cell: Cell,
        hole: Option<usize>,
        writes: &mut Vec<Option<Value>>,
    ) -> Option<String> {
        let old = self.known.cell_of(token).cloned();
        // A token has a word for each field, and the collector rounds sizes up to two words.
        let room = old.as_ref().map_or(cell.fields, |it| it.cell.words()).next_multiple_of(2);
        let is_counted = self.generator.options.counts;
        if cell.words() > room && !is_counted {
            return None;
        }
        let sizes = format!("{}, {}", cell.words(), cell.fields);
        let any_token = |body: &mut Self| {
            format!("ct_token_or_new({}, {sizes})", body.slot(Slot::Token(token)))
        };
        let Some(old) = old else { return Some(any_token(self)) };
        let may_be_static = self.may_be_static(old.cell);
        if may_be_static && old.cell.words() != cell.words() {
            return Some(any_token(self));
        }
        let held = old.cell.contents(old.fields, Vec::new());
        let mut is_any_kept = false;
        for (index, (write, held)) in writes.iter_mut().zip(held).enumerate() {
            is_any_kept |= write.take_if(|new| *new == held && Some(index) != hole).is_some();
        }
        if may_be_static && !is_any_kept {
            return Some(any_token(self));
        }
        // The old value in a hole is soon overwritten.
        hole.inspect(|&index| writes[index] = None);
        writes.resize(writes.len().max(old.cell.words() as usize), Some(Value::ZERO));
        if may_be_static {
            let term = self.text(&old.term);
            return Some(format!("ct_own_or_copy({term}, {}, {sizes})", old.cell.tag));
        }
        self.count_reused(cell);
        Some(format!("(Word *) {}", self.slot(Slot::Token(token))))
    }

    fn count_reused(&mut self, cell: Cell) {
        if self.generator.options.counts {
            self.count_here();
            self.emit(format_args!("ct_count_reused({});", cell.fields));
        }
    }
}
