//! Removing one selector from the front of another.
//!
//! The rests of `whole` after `front` are the paths r such that p·r is a path of `whole` for some
//! path p of `front`. If Y is somewhere in L's tail and Xs is L's tail, then the rests say that Y
//! is Xs itself or somewhere in its tail.
//!
//! They are found by reading `front` with `whole` as an automaton. A state is either *at* a step
//! of `whole`, with all of that step to come, or *inside* a type step, free to finish it.

use smallvec::SmallVec;

use super::{Prefixes, SelectorId, Selectors, target};
use crate::{Step, Type};

/// What is left of one selector after another.
#[derive(Clone, Debug, Default)]
pub struct Rests {
    paths: SmallVec<[SelectorId; 4]>,
    overlap: bool,
}

impl Rests {
    /// Selectors to give to [`Selectors::append`], which together denote every rest.
    pub fn paths(&self) -> &[SelectorId] {
        &self.paths
    }
}

/// Sets of positions in `whole`, as bits.
#[derive(Clone, Copy, Default)]
struct States {
    at: u32,
    inside: u32,
}

impl States {
    fn is_at(self, position: usize) -> bool {
        self.at >> position & 1 == 1
    }

    fn is_inside(self, position: usize) -> bool {
        self.inside >> position & 1 == 1
    }

    fn first(self) -> usize {
        (self.at | self.inside).trailing_zeros() as usize
    }
}

/// `whole`, as its steps and the selector before each and after the last.
struct Automaton {
    steps: Vec<Step>,
    prefixes: Prefixes,
}

impl Selectors<'_> {
    /// The rests of `whole` after `front`; none if `whole` is never at or below `front`.
    #[inline]
    pub fn rests(&mut self, front: SelectorId, whole: SelectorId) -> Rests {
        if self.diverge(front, whole) {
            return Rests::default();
        }
        if let Some(known) = self.rests.get(&(front, whole)) {
            return known.clone();
        }
        let rests = self.find_rests(front, whole);
        self.rests.insert((front, whole), rests.clone());
        rests
    }

    /// Whether some path of `lower` may be at or below some path of `upper`.
    pub fn reaches(&mut self, upper: SelectorId, lower: SelectorId) -> bool {
        self.split_last(upper).is_none() || !self.rests(upper, lower).paths.is_empty()
    }

    /// Whether the two may denote a path in common.
    pub fn overlap(&mut self, a: SelectorId, b: SelectorId) -> bool {
        a == b || (self.rests(a, b).overlap && self.rests(b, a).overlap)
    }

    fn find_rests(&mut self, front: SelectorId, whole: SelectorId) -> Rests {
        let whole = Automaton { steps: self.steps(whole), prefixes: self.prefixes(whole) };
        let mut states = States { at: 1, inside: 0 };
        for &read in &self.prefixes(front) {
            let here = self.end_type(read);
            states = match self.last_step(read) {
                None => states,
                Some(step @ Step::Field(..)) => self.read_field(&whole, states, step, here),
                Some(step) => match target(step) {
                    Some(to) => self.read_type(&whole, states, step, to),
                    None => return self.read_wildcard(&whole, states, step),
                },
            };
            states = whole.close(states, here);
        }
        let here = self.end_type(front);
        let mut rests = Rests { overlap: states.is_at(whole.steps.len()), ..Rests::default() };
        for position in 0..=whole.steps.len() {
            let just_left = position > 0
                && states.is_inside(position - 1)
                && finishes(whole.steps[position - 1], here);
            if states.is_inside(position) || (states.is_at(position) && !just_left) {
                let mut rest = self.root_of(here);
                for (index, &step) in whole.steps.iter().enumerate().skip(position) {
                    let begun = index == position && states.is_inside(position);
                    let step = if begun { Step::Within(target(step)) } else { step };
                    rest = self.child(rest, step, self.end_type(whole.prefixes[index + 1]));
                }
                rests.paths.push(rest);
            }
        }
        rests
    }

    fn read_field(
        &mut self,
        whole: &Automaton,
        states: States,
        field: Step,
        to: Option<Type>,
    ) -> States {
        let mut next = States::default();
        for (position, &step) in whole.steps.iter().enumerate() {
            if let Step::Field(..) = step {
                next.at |= u32::from(states.is_at(position) && step == field) << (position + 1);
            } else if states.is_at(position) || states.is_inside(position) {
                next.inside |= u32::from(self.can_finish(step, to)) << position;
            }
        }
        next
    }

    /// Descending to any node of type `to` may skip any part of `whole` that the types allow.
    fn read_type(&mut self, whole: &Automaton, states: States, read: Step, to: Type) -> States {
        let mut next = if let Step::Within(_) = read { states } else { States::default() };
        for position in states.first()..=whole.steps.len() {
            let before = self.end_type(whole.prefixes[position]);
            if position > states.first() && before == Some(to) {
                next.at |= 1 << position;
            }
            if let Some(&step @ (Step::Within(_) | Step::Below(_))) = whole.steps.get(position)
                && before.is_some_and(|before| self.types.holds(before, to))
                && self.can_finish(step, Some(to))
            {
                next.inside |= 1 << position;
            }
        }
        next
    }

    fn read_wildcard(&mut self, whole: &Automaton, states: States, read: Step) -> Rests {
        let descends = usize::from(matches!(read, Step::Below(_)));
        let Some(left) = whole.steps.get(states.first()..).filter(|left| left.len() >= descends)
        else {
            return Rests::default();
        };
        let mut rest = self.root_of(None);
        if left.len() > descends || left.iter().any(|step| !matches!(step, Step::Field(..))) {
            rest = self.child(rest, Step::Within(None), None);
        }
        Rests { paths: SmallVec::from_slice(&[rest]), overlap: true }
    }

    /// Whether a type step that has come to a node of type `here` can end there or below.
    fn can_finish(&mut self, step: Step, here: Option<Type>) -> bool {
        finishes(step, here)
            || here.zip(target(step)).is_some_and(|(here, target)| self.types.holds(here, target))
    }
}

impl Automaton {
    /// Adds the states that are reached without moving from a node of type `here`.
    fn close(&self, mut states: States, here: Option<Type>) -> States {
        for (position, &step) in self.steps.iter().enumerate() {
            if states.is_at(position) && matches!(step, Step::Within(_)) {
                states.inside |= 1 << position;
            }
            if states.is_inside(position) && finishes(step, here) {
                states.at |= 1 << (position + 1);
            }
        }
        states
    }
}

/// Whether a type step can end at a node of type `here`.
fn finishes(step: Step, here: Option<Type>) -> bool {
    target(step).is_none() || target(step) == here
}
