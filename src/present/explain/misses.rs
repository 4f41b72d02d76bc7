//! Finds the whole chain of goals behind one miss.

use ctgc_hlds::{GoalKind, Point};

use super::Label;
use super::explainer::{Chain, Explainer, ProcView};
use crate::analysis::{Blocker, CellNode, Miss, NextUse, Place, Reason, Use};
use crate::present::naming::reasons;

impl<'a> Explainer<'a> {
    /// The reason in one sentence, and the goals behind it. `cells` are the cells that could not be
    /// reused.
    pub(super) fn miss(
        &self,
        view: &ProcView<'a>,
        miss: &Miss,
        cells: &[CellNode],
    ) -> (String, Chain) {
        let search = || self.cause(view, miss, cells);
        let Reason::Live(Blocker { how: Use::Escaped, .. }) = miss.reason else {
            return self.with_short_chain(search);
        };
        let (reason, chain) = self.to_the_source(search);
        let keeper = chain.kept_by.as_ref().map_or(reasons::ANY_KEEPER, |it| &it.text);
        (reason.replace(reasons::ANY_KEEPER, keeper), chain)
    }

    fn cause(&self, view: &ProcView<'a>, miss: &Miss, cells: &[CellNode]) -> (String, Chain) {
        let names = &view.names;
        let inspector = view.inspector();
        let here = Place::Before(miss.site);
        let died = || view.taken_apart(miss.var, miss.site).into_iter();
        let chain = match miss.reason {
            Reason::Live(blocker) => self.live(view, miss, blocker, cells),
            Reason::Taken(by) => {
                let text = match &view.goal(by).kind {
                    GoalKind::Call { proc, .. } => {
                        format!("{} may overwrite it first", names.callee(*proc))
                    }
                    _ if view.precedes(by, here) => "this term is built in it first".to_owned(),
                    _ => {
                        "this term is built in it first, and failure does not undo that".to_owned()
                    }
                };
                Chain::of(died().chain([view.label(by, None, text)]))
            }
            Reason::Reserved(by) => {
                let text = "this term gets it, and has fewer fields to write";
                Chain::of(died().chain([view.label(by, None, text)]))
            }
            Reason::ChoicePoint(choice) => {
                let text = format!(
                    "{}, and every solution would be built in that one cell",
                    view.retry(choice)
                );
                let mut chain = Chain::of(died().chain([view.label(choice, None, text)]));
                chain.help.extend(self.choose_first(view, miss, choice));
                chain
            }
            Reason::Linked(other) => {
                let pairs = cells.iter().flat_map(|&cell| {
                    let aliases = inspector.aliases(cell, here).into_iter();
                    aliases.filter(|alias| alias.var() == other).map(move |alias| (cell, alias))
                });
                self.shared(view, miss, pairs, here)
            }
            Reason::Unsettled => Chain::of(died()),
            Reason::CallersCell | Reason::NothingToGain => {
                let text = match self.analysis.options.max_versions {
                    1 => "--max-versions 1 leaves it only the version that suits every caller",
                    _ => {
                        "it is only called as a closure, which always runs the version that suits every caller"
                    }
                };
                Chain::of(died().chain([self.declaration(names.proc, text)]))
            }
        };
        (reasons::in_words(miss, names), chain)
    }

    /// How one of the pairs comes about, or else a step which says that this is not known.
    fn shared(
        &self,
        view: &ProcView<'a>,
        miss: &Miss,
        pairs: impl IntoIterator<Item = (CellNode, CellNode)>,
        place: Place,
    ) -> Chain {
        let chains = pairs.into_iter().filter_map(|(a, b)| self.sharing(view, a, b, place));
        Chain::best(chains).unwrap_or_else(|| {
            let text =
                "the goals that make this share are too many to follow, or were merged by widening";
            Chain::of([view.label(miss.site, Some(miss.var), text)])
        })
    }

    /// The chain for cells that are still in use: how they come to share with the blocker's holder,
    /// and where the holder is needed.
    fn live(
        &self,
        view: &ProcView<'a>,
        miss: &Miss,
        blocker: Blocker,
        cells: &[CellNode],
    ) -> Chain {
        let Blocker { holder, how, at, next_use } = blocker;
        let inspector = view.inspector();
        let (place, from) = match next_use {
            NextUse::Goal(_) => (Place::Before(miss.site), miss.site),
            NextUse::Unlocated | NextUse::Past => where_found_live(view, miss, at),
        };
        let is_call = matches!(view.goal(at).kind, GoalKind::Call { .. });
        let when = match how {
            Use::Forward if is_call => Place::After(at),
            Use::OnFailure if next_use == NextUse::Past => Place::Before(at),
            _ => place,
        };
        let need = if let NextUse::Goal(need) = next_use { Some(need) } else { None };
        let all_held = cells.iter().flat_map(|&cell| {
            let all = [cell].into_iter().chain(inspector.aliases(cell, place));
            let held = all.filter(|&it| it.var() == holder && inspector.is_in_use(it, how, when));
            held.map(move |held| (cell, held))
        });
        let is_needed =
            |(_, held): &(CellNode, CellNode)| view.next_need(*held, miss.site, how) == need;
        let held = all_held.clone().find(is_needed).or_else(|| all_held.clone().next());
        // After a call that never returns, there is no state to ask.
        let (cell, held) = held.unwrap_or((inspector.top(miss.var), inspector.top(holder)));
        let mut chain = if cell == held {
            Chain::default()
        } else {
            self.shared(view, miss, [(cell, held)], place)
        };
        match how {
            _ if next_use == NextUse::Past => {
                chain.steps.extend(live_at_branch_end(view, miss, held, from, how))
            }
            Use::Forward => {
                chain.steps.extend(view.reading(held, need, miss.site));
                chain.help.extend(need.and_then(|need| {
                    self.read_first(view, miss, holder, need)
                        .or_else(|| self.compute_first(view, miss, holder, need).map(Into::into))
                }));
            }
            Use::OnFailure => {
                chain.steps.extend(view.attempt(miss.site, need));
                chain.steps.extend(view.reading(held, need, miss.site));
                chain.help.extend(self.test_first(view, miss));
            }
            Use::InParallel => chain.steps.extend(need.map(|need| {
                let name = view.names.at(holder, need);
                view.label(need, Some(holder), format!("{name} may be read here at the same time"))
            })),
            Use::OnRetry => {
                if let Some(choice) = view.choice_point(held, place) {
                    chain = chain.then(self.retrying(view, held, choice));
                    chain.help.extend(self.choose_first(view, miss, choice));
                }
            }
            Use::Escaped => chain = chain.then(self.escape(view, held, place).unwrap_or_default()),
        }
        chain
    }
}

/// Why a cell was given up at the end of `branch`, though nothing needs it by the time of the miss.
fn live_at_branch_end(
    view: &ProcView<'_>,
    miss: &Miss,
    held: CellNode,
    branch: Point,
    how: Use,
) -> Vec<Label> {
    let name = |var, point| view.names.at(var, point);
    let taken_apart = view.deconstruction(miss.var, miss.site).unwrap_or(branch);
    let text = format!(
        "{} is taken apart in only some branches, so its cell must be dead when this branch ends",
        name(miss.var, taken_apart)
    );
    let read = view.next_need(held, branch, how).map(|read| {
        let text =
            format!("{} may be read here once that branch has ended", name(held.var(), read));
        view.label(read, Some(held.var()), text)
    });
    [view.label(taken_apart, Some(miss.var), text)].into_iter().chain(read).collect()
}

/// Where the cell was found live, and the goal after which to look for its use. A cell that only
/// one branch of the goal at `at` takes apart was tested at the end of that branch.
fn where_found_live(view: &ProcView<'_>, miss: &Miss, at: Point) -> (Place, Point) {
    let layout = &view.names.layout;
    let branch = layout.mentions(miss.var).iter().find_map(|&inside| {
        let path = layout.outwards(inside).zip(layout.outwards(inside).skip(1));
        let (branch, _) = path.into_iter().find(|&(_, outer)| outer == at)?;
        match &view.goal(at).kind {
            _ if !matches!(view.goal(inside).kind, GoalKind::Deconstruct { .. }) => None,
            GoalKind::IfThenElse { cond: first, then, .. }
            | GoalKind::Try { body: first, then, .. }
                if first.point == branch =>
            {
                Some(then.point)
            }
            _ => Some(branch),
        }
    });
    branch.map_or((Place::Before(at), at), |branch| (Place::After(branch), branch))
}
