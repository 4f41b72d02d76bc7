//! Making selectors longer or coarser, in normal form.

use super::alphabet::{EncodedStep, FieldNumber};
use super::{Entry, SelectorId, Selectors};
use crate::type_graph::FieldType;
use crate::{Step, Substitution, Type};

/// How many steps a selector may have beyond the unfolded levels. The second limit is for selectors
/// whose root type is vast.
const MAX_FOLDED_STEPS: u8 = 8;
const MAX_VAST_STEPS: u8 = 4;

/// How much of a path widening keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Coarseness {
    /// The first field, and the type at the end.
    FirstField,
    /// The type at the end.
    Type,
    /// Only whether the node is the top.
    Wildcard,
}

impl Coarseness {
    /// From finest to coarsest.
    pub const ALL: [Self; 3] = [Self::FirstField, Self::Type, Self::Wildcard];
}

impl Selectors<'_> {
    /// The normal form of `selector` followed by `step`.
    pub fn push(&mut self, selector: SelectorId, step: Step) -> SelectorId {
        let step = self.alphabet.encode(step);
        self.step(selector, step)
    }

    /// The normal form of `selector` followed by `rest`. If `rest` starts from another type than
    /// `selector` ends in, as after a cast, only the wildcard is safe.
    pub fn append(&mut self, selector: SelectorId, rest: SelectorId) -> SelectorId {
        let Entry { last, root, has_top, len, .. } = *self.entry(rest);
        let Some((front, step)) = last else { return selector };
        if root.is_none() || root != self.entry(selector).end {
            return self.step(selector, EncodedStep::to_type(None, has_top));
        }
        if len == 1 {
            return self.step(selector, step);
        }
        if let Some(&known) = self.appended.get(&(selector, rest)) {
            return known;
        }
        let front = self.append(selector, front);
        let appended = self.step(front, step);
        self.appended.insert((selector, rest), appended);
        appended
    }

    /// A callee's path on the caller's type `ty`; `None` if it leads to no cells there.
    ///
    /// The callee's summary may have been made with a definition that is missing here. A type step
    /// could then lead through a value of that type, so the step becomes a wildcard.
    pub fn instantiate(
        &mut self,
        ty: Type,
        path: &[Step],
        types: &Substitution,
    ) -> Option<SelectorId> {
        let ty = self.alphabet.number(ty);
        let mut selector = self.alphabet.has_cells(ty).then(|| self.root_of(Some(ty)))?;
        for &step in path {
            let step = self.alphabet.encode(match step {
                Step::Field(..) => step,
                Step::Within(target) => Step::Within(target.and_then(|ty| types.apply(ty))),
                Step::Below(target) => Step::Below(target.and_then(|ty| types.apply(ty))),
            });
            if step.target().is_some_and(|ty| !self.alphabet.has_cells(ty)) {
                return None;
            }
            let here = self.entry(selector).end;
            let step = match step {
                EncodedStep::Within(to) | EncodedStep::Below(to)
                    if here.is_some_and(|here| self.alphabet.holds_undefined(here)) =>
                {
                    let may_stay =
                        matches!(step, EncodedStep::Within(_)) && (to.is_none() || to == here);
                    EncodedStep::to_type(None, may_stay)
                }
                step => step,
            };
            selector = self.step(selector, step);
            if self.entry(selector).end.is_some_and(|ty| !self.alphabet.has_cells(ty)) {
                return None;
            }
        }
        Some(selector)
    }

    /// A selector that subsumes this one and keeps no more than `coarseness` says.
    pub fn coarsen(&mut self, selector: SelectorId, coarseness: Coarseness) -> SelectorId {
        let Entry { first_field, end, len, .. } = *self.entry(selector);
        let kept = u8::from(coarseness == Coarseness::FirstField && first_field.is_some());
        let mut front = selector;
        let mut may_stay = true;
        for _ in kept..len {
            let (before, step) = self.entry(front).last.expect("it has that many steps");
            front = before;
            may_stay = may_stay && matches!(step, EncodedStep::Within(_));
        }
        if front == selector {
            return selector;
        }
        let end = end.filter(|_| coarseness != Coarseness::Wildcard);
        self.step(front, EncodedStep::to_type(end, may_stay))
    }

    #[inline]
    pub(super) fn step(&mut self, selector: SelectorId, step: EncodedStep) -> SelectorId {
        if let Some((_, EncodedStep::Within(None) | EncodedStep::Below(None))) =
            self.entry(selector).last
        {
            return selector;
        }
        self.pushed.get(&(selector, step)).copied().unwrap_or_else(|| self.new_step(selector, step))
    }

    #[inline(never)]
    fn new_step(&mut self, selector: SelectorId, step: EncodedStep) -> SelectorId {
        let pushed = match step {
            EncodedStep::Field(field) => self.push_field(selector, field),
            EncodedStep::Within(_) | EncodedStep::Below(_) => self.push_type(selector, step),
        };
        let pushed = self.shorten(pushed);
        self.pushed.insert((selector, step), pushed);
        pushed
    }

    fn push_field(&mut self, selector: SelectorId, field: FieldNumber) -> SelectorId {
        let end = match self.entry(selector).end.map(|ty| self.alphabet.field(ty, field)) {
            Some(FieldType::Known(ty)) => Some(ty),
            Some(FieldType::Hidden) => None,
            Some(FieldType::Absent) | None => return self.step(selector, EncodedStep::Below(None)),
        };
        let child = self.child(selector, EncodedStep::Field(field), end);
        let Entry { len, exact, .. } = *self.entry(child);
        if end.is_none() || (exact && len < self.unfold) {
            return child;
        }
        self.push_type(child, EncodedStep::Within(end))
    }

    fn push_type(&mut self, selector: SelectorId, step: EncodedStep) -> SelectorId {
        let from = self.entry(selector).end;
        let may_stay =
            matches!(step, EncodedStep::Within(to) if to.is_none() || from.is_none() || to == from);
        let to = match (from, step.target()) {
            (Some(from), Some(to))
                if self.alphabet.has_cells(to) && self.alphabet.holds(from, to) =>
            {
                Some(to)
            }
            (Some(_), Some(_)) if may_stay => return selector,
            _ => None,
        };
        for &prefix in &self.prefixes(selector)[1..] {
            let (front, earlier) = self.entry(prefix).last.expect("it is not the root");
            let Some(earlier_type) = earlier.target() else { continue };
            if prefix == selector || to.is_some_and(|to| self.alphabet.holds(to, earlier_type)) {
                let stays = earlier == EncodedStep::Within(to)
                    || (to.is_none() && may_stay && matches!(earlier, EncodedStep::Within(_)));
                return self.child(front, EncodedStep::to_type(to, stays), to);
            }
        }
        self.child(selector, EncodedStep::to_type(to, may_stay), to)
    }

    fn shorten(&mut self, selector: SelectorId) -> SelectorId {
        let Entry { len, end, is_vast, .. } = *self.entry(selector);
        let limit = self.unfold + if is_vast { MAX_VAST_STEPS } else { MAX_FOLDED_STEPS };
        if len <= limit {
            return selector;
        }
        // Type steps are never adjacent, so a field is among the steps cut off.
        self.push_type(self.prefixes(selector)[usize::from(limit) - 1], EncodedStep::Below(end))
    }
}
