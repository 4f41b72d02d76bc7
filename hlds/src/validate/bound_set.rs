//! Which variables are bound at the current point of a walk over a body.
//!
//! Copying a set at each branch, or undoing and redoing a trail, costs the depth of the body for
//! each variable. Instead each binding is recorded once, in the *region* of the branch that makes
//! it, and whole regions change state. A region is open while its branch is walked, suspended while
//! the later branches of the same goal are, and then either merged into the enclosing region or, if
//! its end cannot be reached, discarded.
//!
//! Only a variable's latest binding that is not discarded matters: an earlier binding was suspended
//! when the latest was made, and can become open again only by merging into the same region as the
//! latest.

use rustc_hash::FxHashMap;

/// On which of the paths that lead here something has been bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Paths {
    None,
    Some,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Region(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    Suspended,
    Discarded,
    MergedInto(Region),
}

struct Binding {
    slot: usize,
    region: Region,
    paths: Paths,
    /// The binding of the same slot before this one.
    previous: Option<usize>,
}

/// The state of a set of numbered slots.
pub(super) struct BoundSet {
    bindings: Vec<Binding>,
    /// The index in `bindings` of each slot's latest binding.
    latest: Vec<Option<usize>>,
    states: Vec<State>,
    /// The bindings of each region that hold on all of the region's paths.
    certain: Vec<Vec<usize>>,
    current: Region,
    enclosing: Vec<Region>,
}

impl BoundSet {
    pub(super) fn new() -> Self {
        Self {
            bindings: Vec::new(),
            latest: Vec::new(),
            states: vec![State::Open],
            certain: vec![Vec::new()],
            current: Region(0),
            enclosing: Vec::new(),
        }
    }

    pub(super) fn paths(&mut self, slot: usize) -> Paths {
        while let Some(&Some(latest)) = self.latest.get(slot) {
            let Binding { region, paths, previous, .. } = self.bindings[latest];
            match self.state(region) {
                State::Open => return paths,
                State::Discarded => self.latest[slot] = previous,
                _ => break,
            }
        }
        Paths::None
    }

    /// The state of the region that `region` is now part of.
    fn state(&mut self, mut region: Region) -> State {
        let mut root = region;
        while let State::MergedInto(outer) = self.states[root.0] {
            root = outer;
        }
        while let State::MergedInto(outer) = self.states[region.0] {
            self.states[region.0] = State::MergedInto(root);
            region = outer;
        }
        self.states[root.0]
    }

    pub(super) fn bind(&mut self, slot: usize) {
        if self.latest.len() <= slot {
            self.latest.resize(slot + 1, None);
        }
        let previous = self.latest[slot].replace(self.bindings.len());
        self.certain[self.current.0].push(self.bindings.len());
        self.bindings.push(Binding { slot, region: self.current, paths: Paths::All, previous });
    }

    /// Starts a branch.
    pub(super) fn enter(&mut self) {
        self.enclosing.push(self.current);
        self.current = Region(self.states.len());
        self.states.push(State::Open);
        self.certain.push(Vec::new());
    }

    /// Ends a branch whose bindings are to be joined with those of the other branches.
    pub(super) fn suspend(&mut self) -> Region {
        self.leave(State::Suspended)
    }

    /// Ends a branch whose bindings do not reach the goals that follow.
    pub(super) fn discard(&mut self) {
        self.leave(State::Discarded);
    }

    fn leave(&mut self, state: State) -> Region {
        let region = self.current;
        self.states[region.0] = state;
        self.current = self.enclosing.pop().expect("each branch is entered before it is left");
        region
    }

    /// Ends a branched goal, given the branches whose ends can be reached.
    pub(super) fn join(&mut self, branches: &[Region]) {
        for branch in branches {
            debug_assert!(self.states[branch.0] == State::Suspended, "a branch is joined once");
            self.states[branch.0] = State::MergedInto(self.current);
        }
        if let [only] = branches {
            let mut moved = std::mem::take(&mut self.certain[only.0]);
            let kept = &mut self.certain[self.current.0];
            if kept.len() < moved.len() {
                std::mem::swap(kept, &mut moved);
            }
            return kept.append(&mut moved);
        }
        // At most half of these bindings stay certain, which pays for visiting them all.
        let mut counts = FxHashMap::<usize, usize>::default();
        for branch in branches {
            for binding in std::mem::take(&mut self.certain[branch.0]) {
                self.bindings[binding].paths = Paths::Some;
                let slot = self.bindings[binding].slot;
                let count = counts.entry(slot).or_default();
                *count += 1;
                if *count == branches.len() {
                    self.bind(slot);
                }
            }
        }
    }
}
