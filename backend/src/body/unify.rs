//! Compiles unifications other than the building of cells, and the test at the head of a switch.

use std::fmt::Write;

use ctgc_hlds::execution::needs::{self, Need};
use ctgc_hlds::execution::shape::Shape;
use ctgc_hlds::{Case, Functor, GoalKind, Mode, ProcName, Type, TypeDef, TypeKind, VarId};

use super::Body;
use super::variables::{Slot, Value};
use super::writer::{Label, Target};
use crate::items::comparison::by_descriptor;
use crate::layout::{Cell, Layout};
use crate::spelling::{self, elements};
use crate::symbols::{Constant, Function, Item, Relation};

/// A switch on more strings than this searches a sorted table.
const MOST_STRINGS_IN_TURN: usize = 4;

pub(super) fn literal(functor: Functor) -> Option<Constant> {
    Some(match functor {
        Functor::Int(value) => Constant::Int(value),
        Functor::Uint(value) => Constant::Int(value as i64),
        Functor::Char(value) => Constant::Int(u32::from(value).into()),
        Functor::Float(value) => Constant::Float(value.value().to_bits()),
        Functor::String(text) => Constant::String(text),
        _ => return None,
    })
}

impl Body<'_, '_> {
    fn is_wrapper(&self, var: VarId) -> bool {
        self.generator.types.table.definition(self.ty(var)).is_some_and(TypeDef::is_wrapper)
    }

    /// The destination and the source of a goal that only copies a value.
    pub(super) fn copy(&self, goal: &GoalKind) -> Option<(VarId, VarId)> {
        match goal {
            GoalKind::Assign { to, from } => Some((*to, *from)),
            GoalKind::Cast { to, from } if self.callee.local.is_empty() => Some((*to, *from)),
            GoalKind::Construct { var, args, .. } if self.is_wrapper(*var) => {
                Some((*var, *args.first()?))
            }
            GoalKind::Deconstruct { var, args, .. } if self.is_wrapper(*var) => {
                Some((*args.first()?, *var))
            }
            _ => None,
        }
    }

    pub(super) fn atomic(&mut self, shape: &Shape<'_>, fail: Target) {
        let goal = &shape.goal.kind;
        self.line = shape.goal.span.line;
        if let Some((to, from)) = self.copy(goal) {
            return self.assign(to, self.value(from));
        }
        match goal {
            GoalKind::Cast { to, from } => {
                for (var, ty) in needs::cast_types(self.code, *to, *from) {
                    if self.callee.local.contains(&var) {
                        let ty = self.type_value(self.specialised(ty));
                        let ty = self.text(&ty);
                        self.set(Slot::Type(var), &ty);
                    }
                }
                self.assign(*to, self.value(*from));
            }
            GoalKind::Test { left, right } => {
                let ty = self.specialised(self.ty(*left));
                let test =
                    self.relate(Relation::Equality, ty, &self.value(*left), &self.value(*right));
                self.jump_if(format_args!("!{test}"), fail);
            }
            GoalKind::Construct { var, functor, args, placement } => {
                self.construct(*var, *functor, args, *placement, None);
            }
            GoalKind::Deconstruct { var, functor, args } => {
                self.deconstruct(*var, *functor, args, shape.can_fail.then_some(fail));
            }
            GoalKind::Closure { var, proc, captured } => self.closure(goal, *var, *proc, captured),
            GoalKind::OpenClosure { var, proc, captured } => {
                self.open_closure(*var, *proc, captured, fail)
            }
            GoalKind::Reuse { cell, token } => self.reuse(*cell, *token),
            GoalKind::Free { cell } => self.free(*cell),
            _ => self.stop("the back end does not know this kind of goal"),
        }
    }

    /// The expression that decides a relation between two values of a specialised type.
    pub(super) fn relate(
        &mut self,
        relation: Relation,
        ty: Type,
        left: &Value,
        right: &Value,
    ) -> String {
        let [left, right] = [left, right].map(|value| self.text(value));
        match self.generator.relation_name(relation, ty) {
            Some(function) => format!("{function}({left}, {right})"),
            None => {
                let ty = self.passed_type(ty, Need::IDENTITY);
                by_descriptor(relation, &self.text(&ty), &left, &right)
            }
        }
    }

    /// The layout of a constructor. The program stops here if the type has no such constructor.
    pub(super) fn layout(&mut self, var: VarId, functor: Functor) -> Option<Layout> {
        let layout = self.generator.layouts.of(self.ty(var), functor);
        if layout.is_none() {
            self.stop(&format!("the type `{}` has no known constructor {functor}", self.ty(var)));
        }
        layout
    }

    /// The expression for whether a term has another functor than this one.
    pub(super) fn differs(&mut self, var: VarId, functor: Functor) -> String {
        if let Some(literal) = literal(functor) {
            let test = self.relate(
                Relation::Equality,
                self.ty(var),
                &self.value(var),
                &Value::Constant(literal),
            );
            return format!("!{test}");
        }
        let layout = self.layout(var, functor);
        let term = self.term(var);
        let union = self.generator.layouts.union(self.ty(var));
        union.zip(layout).map_or("false".to_owned(), |(union, layout)| union.differs(&term, layout))
    }

    /// A term that is about to be taken apart. C compilers warn about tests and loads that name a
    /// constant outright, though those are never reached or always right.
    pub(super) fn term(&mut self, var: VarId) -> String {
        let text = self.read(var);
        match self.value(var) {
            Value::Slot(_) => text,
            Value::Constant(_) => format!("ct_opaque({text})"),
        }
    }

    fn deconstruct(&mut self, var: VarId, functor: Functor, args: &[VarId], fail: Option<Target>) {
        if let Some(fail) = fail.filter(|_| self.known.functor(&self.value(var)) != Some(functor)) {
            let test = self.differs(var, functor);
            self.jump_if(test, fail);
        }
        let Some(Layout::Cell(cell)) =
            literal(functor).is_none().then(|| self.layout(var, functor)).flatten()
        else {
            return;
        };
        let term = self.term(var);
        let field = |index: u32| format!("CT_FIELD({term}, {}, {index})", cell.tag);
        for (index, &arg) in (cell.offset()..).zip(args) {
            let slot = self.bind(arg);
            if self.variables[arg.index()].is_read {
                self.set(slot, &field(index));
            }
        }
        let hidden = needs::packed_types(self.code, self.generator.types, var, functor, args);
        for (index, ty) in (cell.offset() + cell.fields..).zip(hidden) {
            if let TypeKind::Var(var) = *ty.kind()
                && self.callee.local.contains(&var)
            {
                self.set(Slot::Type(var), &field(index));
            }
        }
        self.known.note_functor(self.value(var), functor);
        self.known.note_opened(self.value(var), cell, self.values(args));
    }

    fn closure(&mut self, goal: &GoalKind, var: VarId, name: ProcName, captured: &[VarId]) {
        let catalog = self.generator.catalog;
        let Some((id, substitution)) = needs::target(goal, self.code, catalog) else {
            return self.missing(name);
        };
        let function = Function::general(id, catalog);
        self.generator.survey.closure_of(&function);
        let code = self.generator.intern(Item::Code(function, captured.len()));
        let mut words = vec![Value::Constant(Constant::Address(code))];
        for (ty, &need) in
            catalog[id].type_arguments(&substitution).into_iter().zip(&catalog[id].needs)
        {
            words.push(self.passed_type(self.specialised(ty), need));
        }
        words.extend(self.values(captured));
        if let Some(constants) = constants(&words) {
            let closure = self.generator.intern(Item::Closure(constants));
            return self.assign(var, Value::Constant(Constant::Address(closure)));
        }
        self.emit(format_args!("cell = ct_allocate({});", words.len()));
        for (index, word) in self.texts(&words).into_iter().enumerate() {
            self.emit(format_args!("cell[{index}] = {word};"));
        }
        let slot = self.bind(var);
        self.set(slot, "(Word) cell");
    }

    fn open_closure(&mut self, var: VarId, name: ProcName, captured: &[VarId], fail: Target) {
        let catalog = self.generator.catalog;
        let inputs =
            |id| catalog[id].proc.signature.params.iter().filter(|it| it.mode == Mode::In).count();
        let Some(id) = catalog.plain(name).filter(|&id| captured.len() <= inputs(id)) else {
            return self.jump(fail);
        };
        let code = self.generator.name(Item::Code(Function::general(id, catalog), captured.len()));
        let closure = self.term(var);
        self.jump_if(format_args!("CT_CODE({closure}) != &{code}"), fail);
        for (index, &held) in (1 + catalog[id].passed.len()..).zip(captured) {
            let slot = self.bind(held);
            self.set(slot, &format!("CT_FIELD({closure}, 0, {index})"));
        }
    }

    /// Emits the jump to the right one of `cases`, and gives their labels.
    pub(super) fn switch(&mut self, var: VarId, cases: &[Case], fail: Target) -> Vec<Label> {
        let labels: Vec<_> = cases.iter().map(|_| self.label("case")).collect();
        let arms = cases.iter().zip(&labels);
        let mut arms: Vec<_> = arms
            .flat_map(|(case, &label)| {
                case.functors.iter().map(move |&it| (it, Target::Label(label)))
            })
            .collect();
        let mut otherwise = fail;
        if let Some(&(_, last)) =
            arms.last().filter(|_| arms.len() == self.generator.layouts.all_of(self.ty(var)).len())
        {
            arms.retain(|&(_, target)| target != last);
            otherwise = last;
        }
        let in_turn = match arms.first() {
            Some((Functor::Float(_), _)) => usize::MAX,
            Some((Functor::String(_), _)) => MOST_STRINGS_IN_TURN,
            _ => 1,
        };
        if arms.len() <= in_turn {
            for (functor, target) in arms {
                let test = self.differs(var, functor);
                self.jump_if(format_args!("!({test})"), target);
            }
        } else {
            self.jump_table(var, arms);
        }
        self.jump(otherwise);
        labels
    }

    fn jump_table(&mut self, var: VarId, mut arms: Vec<(Functor, Target)>) {
        let term = self.term(var);
        let text = |functor| if let Functor::String(text) = functor { Some(text) } else { None };
        arms.sort_by_cached_key(|&(functor, _)| sort_key(functor));
        let texts: Vec<_> = arms.iter().filter_map(|&(functor, _)| text(functor)).collect();
        let mut code = match self.generator.layouts.union(self.ty(var)) {
            Some(union) => format!("switch ({}) {{", union.number_of(&term)),
            None if texts.is_empty() => format!("switch ({term}) {{"),
            None => format!(
                "static const char *const texts[] = {}; switch (ct_find_string({term}, texts, {})) {{",
                elements(texts.iter().map(|text| spelling::string(text))),
                texts.len()
            ),
        };
        for (position, (functor, target)) in arms.into_iter().enumerate() {
            let number = match literal(functor) {
                Some(Constant::Int(value)) => format!("{}u", value as u64),
                Some(_) => position.to_string(),
                None => self.layout(var, functor).map_or(0, Layout::number).to_string(),
            };
            _ = write!(code, " case {number}: {}", self.out.jump(target));
        }
        self.emit(format_args!("{{ {code} }} }}"));
    }
}

/// The bytes of a string as the runtime compares them.
fn sort_key(functor: Functor) -> Vec<u8> {
    let Functor::String(text) = functor else { return Vec::new() };
    text.bytes().flat_map(|byte| if byte == 0 { vec![0xc0, 0x80] } else { vec![byte] }).collect()
}

/// The values, if all are constants.
pub(super) fn constants(values: &[Value]) -> Option<Vec<Constant>> {
    let constant =
        |value: &Value| if let Value::Constant(it) = value { Some(it.clone()) } else { None };
    values.iter().map(constant).collect()
}

impl Cell {
    /// The words of a cell of this layout.
    pub(super) fn contents(self, fields: Vec<Value>, hidden: Vec<Value>) -> Vec<Value> {
        let secondary = self.secondary.map(|number| Value::Constant(Constant::Int(number.into())));
        secondary.into_iter().chain(fields).chain(hidden).collect()
    }
}
