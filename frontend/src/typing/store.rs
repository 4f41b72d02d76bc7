//! Types under inference, and their unification.
//!
//! A type is an interned pattern whose variables stand for consecutive slots, so instantiating a
//! signature copies nothing. A trail lets a trial be undone.

use ctgc_hlds::{PredKind, Symbol, Type, TypeKind, TypeName, TypeVar};
use rustc_hash::FxHashMap;

use crate::limits;
use crate::program::{Scope, builtin_type, unknown_type};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ty {
    pattern: Type,
    /// The slot of the pattern's variable 0.
    base: u32,
}

impl Ty {
    pub fn closed(pattern: Type) -> Self {
        Self { pattern, base: 0 }
    }
}

/// The slots for the type variables of one use of a declaration.
#[derive(Clone, Copy)]
pub(super) struct Frame(u32);

impl Frame {
    pub fn at(self, pattern: Type) -> Ty {
        Ty { pattern, base: self.0 }
    }
}

#[derive(Clone, Copy)]
enum Slot {
    Unbound,
    /// A type that the caller, or an existential quantifier, has chosen.
    Rigid,
    Bound(Ty),
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    slots: usize,
    trail: usize,
}

pub(super) struct Store<'p> {
    scope: Scope<'p>,
    slots: Vec<Slot>,
    trail: Vec<u32>,
    first_var: Type,
    /// The steps left to the current unification.
    fuel: u32,
    /// Whether a unification has failed for want of fuel.
    pub overflowed: bool,
    /// Whether a unification has failed on the stand-in for a type whose fault is reported
    /// elsewhere.
    pub met_unknown: bool,
}

/// What becomes of a type that nothing constrains.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unconstrained {
    Void,
    Variable,
}

/// Reads finished types out of a store.
pub(super) struct Export {
    unconstrained: Unconstrained,
    done: FxHashMap<u32, Type>,
    /// The number of slots that are the signature's own type variables.
    own: u32,
    /// The number of type variables given out.
    pub vars: u32,
    /// The type variables given out that stand for existential types.
    pub existential: Vec<TypeVar>,
}

impl Export {
    /// The first `vars` slots, where rigid, keep their numbers.
    pub fn new(unconstrained: Unconstrained, vars: usize) -> Self {
        let (done, existential) = Default::default();
        Self { unconstrained, done, own: vars as u32, vars: vars as u32, existential }
    }

    pub fn fresh_var(&mut self) -> Type {
        self.vars += 1;
        Type::var(self.vars - 1)
    }
}

impl<'p> Store<'p> {
    pub fn new(scope: Scope<'p>) -> Self {
        let (slots, trail, fuel, overflowed, met_unknown) = Default::default();
        Self { scope, slots, trail, first_var: Type::var(0), fuel, overflowed, met_unknown }
    }

    pub fn frame(&mut self, vars: usize) -> Frame {
        let base = self.slots.len();
        self.slots.resize(base + vars, Slot::Unbound);
        Frame(base as u32)
    }

    pub fn var(&self, frame: Frame, number: usize) -> Ty {
        Ty { pattern: self.first_var, base: frame.0 + number as u32 }
    }

    pub fn make_rigid(&mut self, frame: Frame, number: usize) {
        let slot = &mut self.slots[frame.0 as usize + number];
        debug_assert!(!matches!(slot, Slot::Bound(_)), "a bound slot cannot become rigid");
        *slot = Slot::Rigid;
    }

    /// A frame whose variables stand for `types`.
    pub fn frame_of(&mut self, types: impl IntoIterator<Item = Ty>) -> Frame {
        let base = self.slots.len() as u32;
        self.slots.extend(types.into_iter().map(Slot::Bound));
        Frame(base)
    }

    fn compound(&mut self, parts: &[Ty], kind: impl FnOnce(Vec<Type>) -> TypeKind) -> Ty {
        let pattern = Type::new(kind((0..parts.len() as u32).map(Type::var).collect()));
        self.frame_of(parts.iter().copied()).at(pattern)
    }

    pub fn tuple(&mut self, parts: &[Ty]) -> Ty {
        self.compound(parts, TypeKind::Tuple)
    }

    pub fn closure(&mut self, kind: PredKind, parts: &[Ty]) -> Ty {
        self.compound(parts, |args| TypeKind::Closure(kind, args))
    }

    pub fn mark(&self) -> Mark {
        Mark { slots: self.slots.len(), trail: self.trail.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        for slot in self.trail.drain(mark.trail..) {
            self.slots[slot as usize] = Slot::Unbound;
        }
        self.slots.truncate(mark.slots);
    }

    /// Whether anything that existed at `mark` has been bound since.
    pub fn changed_since(&self, mark: Mark) -> bool {
        self.trail[mark.trail..].iter().any(|&slot| (slot as usize) < mark.slots)
    }

    /// Follows bindings, and gives the slot too if they end in a variable.
    fn walk(&self, mut ty: Ty) -> (Ty, Option<u32>) {
        while let TypeKind::Var(var) = ty.pattern.kind() {
            match self.slots[(ty.base + var.0) as usize] {
                Slot::Bound(next) => ty = next,
                _ => return (ty, Some(ty.base + var.0)),
            }
        }
        (ty, None)
    }

    /// The type constructor at the top of `ty`, if that is known.
    pub fn name(&self, ty: Ty) -> Option<TypeName> {
        match self.walk(ty).0.pattern.kind() {
            TypeKind::Named(name, _) => Some(*name),
            _ => None,
        }
    }

    pub fn is_primitive(&self, ty: Ty) -> bool {
        matches!(self.walk(ty).0.pattern.kind(), TypeKind::Primitive(_))
    }

    fn parts(ty: Ty) -> impl Iterator<Item = Ty> {
        ty.pattern.args().iter().map(move |&pattern| Ty { pattern, base: ty.base })
    }

    /// Whether the bindings of `ty` end in a variable, be it unbound or rigid.
    fn is_variable(&self, ty: Ty) -> bool {
        let (_, slot) = self.walk(ty);
        slot.is_some()
    }

    fn is_unbound(&self, slot: u32) -> bool {
        matches!(self.slots[slot as usize], Slot::Unbound)
    }

    /// A failure may leave bindings behind.
    pub fn unify(&mut self, one: Ty, other: Ty) -> bool {
        self.fuel = 2 * limits::TYPE_SIZE;
        self.unify_within(one, other)
    }

    fn spend(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.overflowed |= self.fuel == 0;
        self.fuel > 0
    }

    fn unify_within(&mut self, one: Ty, other: Ty) -> bool {
        let (one, one_slot) = self.walk(one);
        let (other, other_slot) = self.walk(other);
        if one_slot.is_some() && one_slot == other_slot {
            return true;
        }
        // Binding the younger slot keeps chains short, and lets a match leave the older slot
        // unbound.
        let [one_free, other_free] =
            [one_slot, other_slot].map(|it| it.filter(|&it| self.is_unbound(it)));
        if let Some(slot) = one_free.max(other_free) {
            let value = if one_free == Some(slot) { other } else { one };
            if self.any_slot(value, &|_, inner| inner == slot) {
                return false;
            }
            self.slots[slot as usize] = Slot::Bound(value);
            self.trail.push(slot);
            return true;
        }
        if one.pattern == other.pattern && (one.base == other.base || one.pattern.is_ground()) {
            return true;
        }
        if !self.spend() {
            return false;
        }
        let same_top = match (one.pattern.kind(), other.pattern.kind()) {
            (TypeKind::Named(a, _), TypeKind::Named(b, _)) => a == b,
            (TypeKind::Tuple(a), TypeKind::Tuple(b)) => a.len() == b.len(),
            (TypeKind::Closure(f, a), TypeKind::Closure(g, b)) => f == g && a.len() == b.len(),
            _ => false,
        };
        if same_top {
            return Self::parts(one).zip(Self::parts(other)).all(|(a, b)| self.unify_within(a, b));
        }
        for (hidden, rest) in [(one, other), (other, one)] {
            if let TypeKind::Named(name, _) = hidden.pattern.kind()
                && let Some(target) = self.scope.private_equivalence(*name)
            {
                let revealed = self.frame_of(Self::parts(hidden)).at(target);
                return self.unify_within(revealed, rest);
            }
        }
        self.met_unknown |= [one.pattern, other.pattern].contains(&unknown_type());
        false
    }

    /// Whether some variable in `ty` passes `test`; true as well if the fuel runs out.
    fn any_slot(&mut self, ty: Ty, test: &impl Fn(&Self, u32) -> bool) -> bool {
        match self.walk(ty) {
            (_, Some(slot)) => test(self, slot),
            (ty, None) if ty.pattern.is_ground() => false,
            (ty, None) => !self.spend() || Self::parts(ty).any(|part| self.any_slot(part, test)),
        }
    }

    pub fn has_unbound(&mut self, ty: Ty) -> bool {
        self.fuel = limits::TYPE_SIZE;
        self.any_slot(ty, &Self::is_unbound)
    }

    /// `ty` with each subtype and equivalence at its top replaced by the type that it is defined
    /// as.
    fn base_type(&mut self, ty: Ty) -> Ty {
        let mut ty = self.walk(ty).0;
        while let TypeKind::Named(name, _) = ty.pattern.kind()
            && let Some(target) = self.scope.program.target(*name)
        {
            let replaced = self.frame_of(Self::parts(ty)).at(target);
            ty = self.walk(replaced).0;
        }
        ty
    }

    /// Unifies two types as far as they must agree for one to be coerced to the other.
    pub fn unify_bases(&mut self, one: Ty, other: Ty) -> bool {
        self.fuel = 2 * limits::TYPE_SIZE;
        let mut pending = vec![(one, other)];
        while let Some((one, other)) = pending.pop() {
            if self.is_variable(one) || self.is_variable(other) {
                if !self.unify_within(one, other) {
                    return false;
                }
                continue;
            }
            let one = self.base_type(one);
            let other = self.base_type(other);
            match (one.pattern.kind(), other.pattern.kind()) {
                _ if !self.spend() => return false,
                (TypeKind::Named(a, _), TypeKind::Named(b, _)) if a == b => {}
                (TypeKind::Tuple(a), TypeKind::Tuple(b)) if a.len() == b.len() => {}
                _ if self.unify_within(one, other) => continue,
                _ => return false,
            }
            pending.extend(Self::parts(one).zip(Self::parts(other)));
        }
        true
    }

    /// The finished type, unless it is past the limit on size.
    pub fn export(&self, ty: Ty, export: &mut Export) -> Option<Type> {
        self.export_within(ty, export, 0)
    }

    fn export_within(&self, ty: Ty, export: &mut Export, depth: u32) -> Option<Type> {
        if ty.pattern.is_ground() {
            return Some(ty.pattern);
        }
        if depth > 2 * limits::TYPE_SIZE {
            return None;
        }
        let mut parts = || -> Option<Vec<_>> {
            Self::parts(ty).map(|part| self.export_within(part, export, depth + 1)).collect()
        };
        let finished = match *ty.pattern.kind() {
            TypeKind::Named(name, _) => Type::named(name, parts()?),
            TypeKind::Closure(kind, _) => Type::new(TypeKind::Closure(kind, parts()?)),
            TypeKind::Var(var) => {
                let slot = ty.base + var.0;
                if let Some(&done) = export.done.get(&slot) {
                    return Some(done);
                }
                let finished = match self.slots[slot as usize] {
                    Slot::Bound(next) => self.export_within(next, export, depth + 1)?,
                    Slot::Rigid if slot < export.own => Type::var(slot),
                    Slot::Unbound if export.unconstrained == Unconstrained::Void => {
                        builtin_type("void")
                    }
                    Slot::Unbound => export.fresh_var(),
                    Slot::Rigid => {
                        export.existential.push(TypeVar(export.vars));
                        export.fresh_var()
                    }
                };
                export.done.insert(slot, finished);
                finished
            }
            _ => Type::new(TypeKind::Tuple(parts()?)),
        };
        (finished.size() <= limits::TYPE_SIZE).then_some(finished)
    }

    /// The type for a message. `names` are the names of the first slots.
    pub fn show(&self, ty: Ty, names: &[Symbol]) -> String {
        self.show_within(ty, names, &mut 40)
    }

    fn show_within(&self, ty: Ty, names: &[Symbol], room: &mut u32) -> String {
        let (ty, slot) = self.walk(ty);
        if let Some(slot) = slot {
            return match names.get(slot as usize) {
                _ if self.is_unbound(slot) => "_".into(),
                Some(name) => name.to_string(),
                None => "(some type)".into(),
            };
        }
        let Some(left) = room.checked_sub(1) else { return "...".into() };
        *room = left;
        let mut parts: Vec<_> =
            Self::parts(ty).map(|it| self.show_within(it, names, room)).collect();
        match ty.pattern.kind() {
            TypeKind::Named(name, _) if parts.is_empty() => {
                format!("{}.{}", name.module, name.name)
            }
            TypeKind::Named(name, _) => {
                format!("{}.{}({})", name.module, name.name, parts.join(", "))
            }
            TypeKind::Tuple(_) => format!("{{{}}}", parts.join(", ")),
            TypeKind::Closure(PredKind::Pred, _) => format!("pred({})", parts.join(", ")),
            TypeKind::Closure(PredKind::Func, _) => {
                let result = parts.pop().unwrap_or_default();
                format!("func({}) = {result}", parts.join(", "))
            }
            _ => ty.pattern.to_string(),
        }
    }
}
