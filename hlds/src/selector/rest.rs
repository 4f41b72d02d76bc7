//! Removing one selector from the front of another: the left quotient of their sets of paths.
//!
//! The rests of `whole` after `front` are the paths r such that p·r is a path of `whole` for some
//! path p of `front`. If Y is somewhere in L's tail and Xs is L's tail, then the rests say that Y
//! is Xs itself or somewhere in its tail.
//!
//! The rests are found by reading `front` with `whole` as an automaton. A state is either *at* a
//! step of `whole`, with all of that step to come, or *inside* a type step, free to finish it.

use smallvec::SmallVec;

use super::alphabet::{EncodedStep, TypeNumber};
use super::{SelectorId, Selectors};

/// What is left of one selector after another: a range of the pool of rests.
#[derive(Clone, Copy, Default)]
pub(super) struct Rests {
    start: u32,
    count: u8,
    overlap: bool,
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

/// `whole`, as its steps, with the type before each step and the type after the last.
struct Automaton {
    steps: SmallVec<[EncodedStep; 20]>,
    types: SmallVec<[Option<TypeNumber>; 20]>,
}

impl Selectors<'_> {
    /// Gives `onto` followed by each rest of `whole` after `front`; nothing if `whole` is never at
    /// or below `front`.
    #[inline]
    pub fn follow(
        &mut self,
        front: SelectorId,
        whole: SelectorId,
        onto: SelectorId,
        mut found: impl FnMut(SelectorId),
    ) {
        let Rests { start, count, .. } = self.rests(front, whole);
        for at in start..start + u32::from(count) {
            found(self.append(onto, self.rest_pool[at as usize]));
        }
    }

    /// Whether some path of `lower` may be at or below some path of `upper`.
    #[inline]
    pub fn reaches(&mut self, upper: SelectorId, lower: SelectorId) -> bool {
        self.is_root(upper) || self.rests(upper, lower).count > 0
    }

    /// Whether the two selectors may denote a path in common.
    #[inline]
    pub fn overlap(&mut self, a: SelectorId, b: SelectorId) -> bool {
        a == b || (self.rests(a, b).overlap && self.rests(b, a).overlap)
    }

    #[inline]
    fn rests(&mut self, front: SelectorId, whole: SelectorId) -> Rests {
        if self.diverge(front, whole) { Rests::default() } else { self.related_rests(front, whole) }
    }

    fn related_rests(&mut self, front: SelectorId, whole: SelectorId) -> Rests {
        if let (Some(upper), Some(lower)) = (self.entry(front).end, self.entry(whole).end)
            && upper != lower
            && !self.is_root(front)
            && self.alphabet.has_cells(lower)
            && !self.alphabet.holds(upper, lower)
        {
            return Rests::default();
        }
        self.rests.get(&(front, whole)).copied().unwrap_or_else(|| self.new_rests(front, whole))
    }

    #[inline(never)]
    fn new_rests(&mut self, front: SelectorId, whole: SelectorId) -> Rests {
        let start = self.rest_pool.len();
        let overlap = self.find_rests(front, whole);
        let rests =
            Rests { start: start as u32, count: (self.rest_pool.len() - start) as u8, overlap };
        self.rests.insert((front, whole), rests);
        rests
    }

    /// Adds the rests to the pool, and says whether the empty path is among them.
    fn find_rests(&mut self, front: SelectorId, whole: SelectorId) -> bool {
        let prefixes = self.prefixes(whole);
        debug_assert!(prefixes.len() <= u32::BITS as usize, "each position needs a bit");
        let whole = Automaton {
            steps: prefixes[1..].iter().map(|&prefix| self.last_step(prefix)).collect(),
            types: prefixes.iter().map(|&prefix| self.entry(prefix).end).collect(),
        };
        let mut states = States { at: 1, inside: 0 };
        for &read in &self.prefixes(front) {
            let here = self.entry(read).end;
            states = match self.entry(read).last {
                None => states,
                Some((_, step @ EncodedStep::Field(_))) => {
                    self.read_field(&whole, states, step, here)
                }
                Some((_, step)) => match step.target() {
                    Some(to) => self.read_type(&whole, states, step, to),
                    None => return self.read_wildcard(&whole, states, step),
                },
            };
            if states.at | states.inside == 0 {
                return false;
            }
            states = whole.close(states, here);
        }
        let here = self.entry(front).end;
        for position in 0..=whole.steps.len() {
            let just_left = position > 0
                && states.is_inside(position - 1)
                && finishes(whole.steps[position - 1], here);
            if states.is_inside(position) || (states.is_at(position) && !just_left) {
                let mut rest = self.root_of(here);
                for (index, &step) in whole.steps.iter().enumerate().skip(position) {
                    let begun = index == position && states.is_inside(position);
                    let step = if begun { EncodedStep::Within(step.target()) } else { step };
                    rest = self.child(rest, step, whole.types[index + 1]);
                }
                self.rest_pool.push(rest);
            }
        }
        states.is_at(whole.steps.len())
    }

    fn read_field(
        &mut self,
        whole: &Automaton,
        states: States,
        field: EncodedStep,
        to: Option<TypeNumber>,
    ) -> States {
        let mut next = States::default();
        for (position, &step) in whole.steps.iter().enumerate() {
            if let EncodedStep::Field(_) = step {
                next.at |= u32::from(states.is_at(position) && step == field) << (position + 1);
            } else if states.is_at(position) || states.is_inside(position) {
                next.inside |= u32::from(self.can_finish(step, to)) << position;
            }
        }
        next
    }

    /// Descending to any node of type `to` may skip any part of `whole` that the types allow.
    fn read_type(
        &mut self,
        whole: &Automaton,
        states: States,
        read: EncodedStep,
        to: TypeNumber,
    ) -> States {
        let mut next = if let EncodedStep::Within(_) = read { states } else { States::default() };
        for position in states.first()..=whole.steps.len() {
            let before = whole.types[position];
            if position > states.first() && before == Some(to) {
                next.at |= 1 << position;
            }
            if let Some(&step @ (EncodedStep::Within(_) | EncodedStep::Below(_))) =
                whole.steps.get(position)
                && before.is_some_and(|before| self.alphabet.holds(before, to))
                && self.can_finish(step, Some(to))
            {
                next.inside |= 1 << position;
            }
        }
        next
    }

    fn read_wildcard(&mut self, whole: &Automaton, states: States, read: EncodedStep) -> bool {
        let descends = usize::from(matches!(read, EncodedStep::Below(_)));
        let Some(left) = whole.steps.get(states.first()..).filter(|left| left.len() >= descends)
        else {
            return false;
        };
        let mut rest = self.root_of(None);
        if left.len() > descends || left.iter().any(|step| !matches!(step, EncodedStep::Field(_))) {
            rest = self.child(rest, EncodedStep::Within(None), None);
        }
        self.rest_pool.push(rest);
        true
    }

    /// Whether a type step that has come to a node of type `here` can end there or below.
    fn can_finish(&mut self, step: EncodedStep, here: Option<TypeNumber>) -> bool {
        finishes(step, here)
            || here
                .zip(step.target())
                .is_some_and(|(here, target)| self.alphabet.holds(here, target))
    }
}

impl Automaton {
    /// Adds the states that are reached without moving from a node of type `here`.
    fn close(&self, mut states: States, here: Option<TypeNumber>) -> States {
        for (position, &step) in self.steps.iter().enumerate() {
            if states.is_at(position) && matches!(step, EncodedStep::Within(_)) {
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
fn finishes(step: EncodedStep, here: Option<TypeNumber>) -> bool {
    step.target().is_none() || step.target() == here
}
