//! Explains why two variables may share a cell.
//!
//! A pair comes about at the goal that binds the later of its two variables. That goal pairs the
//! new variable with an old one, which is either the other end or was paired with the other end
//! already. So the pair is unwound one binding at a time. A pair that a call makes is a pair at its
//! callee's exit.

use ctgc_hlds::{GoalKind, Point, VarId};

use super::Label;
use super::explainer::{Chain, Explainer, ProcView};
use crate::analysis::{CellNode, GoalPair, Place};
use crate::present::naming::paths::path;

impl<'a> Explainer<'a> {
    /// The goals that pair `a` with `b` at `place`, in the order in which they run.
    pub(super) fn sharing(
        &self,
        view: &ProcView<'a>,
        a: CellNode,
        b: CellNode,
        place: Place,
    ) -> Option<Chain> {
        let mut binders = [view.binders(a.var(), place), view.binders(b.var(), place)].concat();
        binders.sort_unstable();
        binders.dedup();
        let tried = binders.into_iter().rev().take_while(|_| self.may_try());
        let made = tried.filter(|&point| are_paired(view, a, b, Place::After(point)));
        Chain::best(made.filter_map(|point| self.made_by(view, a, b, point)))
    }

    /// How the goal at `point` comes to pair `a` with `b`: by a pair of its own, or through an
    /// earlier pair.
    fn made_by(
        &self,
        view: &ProcView<'a>,
        a: CellNode,
        b: CellNode,
        point: Point,
    ) -> Option<Chain> {
        let inspector = view.inspector();
        let before = Place::Before(point);
        let pairs = inspector.links(point);
        let bound = view.bound_by(point);
        let is_new = |node: CellNode| bound.contains(&node.var());
        let (new, other) = if is_new(a) { (a, b) } else { (b, a) };
        let crossings = |node| -> Vec<_> {
            let ends = |pair| inspector.across(pair, node).into_iter().map(move |end| (pair, end));
            pairs.iter().flat_map(ends).collect()
        };
        let mut near = crossings(new);
        let mut far = Vec::new();
        let direct = near.iter().filter(|(_, end)| inspector.overlap(*end, other));
        let direct = Chain::best(direct.map(|(pair, _)| self.pair_chain(view, point, pair)));
        if direct.as_ref().is_some_and(|chain| !chain.is_circular) {
            return direct;
        }
        near.retain(|&(_, end)| !is_new(end));
        if is_new(other) {
            far.extend(crossings(other).into_iter().map(|(pair, end)| (Some(pair), end)));
            far.retain(|&(_, end)| !is_new(end));
        } else {
            far.push((None, other));
        }
        let ways = near.iter().flat_map(|near| far.iter().map(move |far| (*near, *far)));
        let indirect =
            ways.take_while(|_| self.may_try()).filter_map(|((pair, x), (second, y))| {
                let earlier = match second {
                    Some(second) if second != pair && inspector.overlap(x, y) => Chain::default(),
                    _ if are_paired(view, x, y, before) => self.sharing(view, x, y, before)?,
                    _ => return None,
                };
                let pairs =
                    [Some(pair), second.filter(|&second| second != pair)].into_iter().flatten();
                Some(
                    pairs.fold(earlier, |chain, pair| {
                        chain.then(self.pair_chain(view, point, pair))
                    }),
                )
            });
        Chain::best(direct.into_iter().chain(indirect))
    }

    /// Words for one pair that a goal makes and, for a call, how its callee comes to make that
    /// pair.
    pub(super) fn pair_chain(&self, view: &ProcView<'a>, point: Point, pair: &GoalPair) -> Chain {
        let own = Chain::of(describe(view, point, pair));
        let (GoalKind::Call { proc, .. }, Some([a, b])) = (&view.goal(point).kind, &pair.promised)
        else {
            return own;
        };
        own.then(self.within(*proc, |callee| {
            let inspector = callee.inspector();
            self.sharing(callee, inspector.of_head(a)?, inspector.of_head(b)?, callee.exit())
        }))
    }
}

fn are_paired(view: &ProcView<'_>, a: CellNode, b: CellNode, place: Place) -> bool {
    view.inspector().aliases(a, place).into_iter().any(|alias| view.inspector().overlap(alias, b))
}

/// The step for a pair that the goal at `point` makes; `None` if the variables' own descriptions
/// say it all.
pub(super) fn describe(view: &ProcView<'_>, point: Point, pair: &GoalPair) -> Option<Label> {
    let names = &view.names;
    let [outer, inner] = pair.ends.map(CellNode::var);
    let name = |var| names.at(var, point);
    let is_unnamed = |var| names.code.var(var).name.is_none() && names.as_argument(var).is_none();
    let (var, text) = match &view.goal(point).kind {
        GoalKind::Call { proc, .. } => {
            return Some(describe_call(view, point, pair, names.callee(*proc)));
        }
        GoalKind::Deconstruct { .. } if is_unnamed(inner) => return None,
        GoalKind::Deconstruct { functor, args, .. } => {
            let field = names.field(outer, *functor, args.iter().position(|&arg| arg == inner)?);
            (inner, format!("{} is {field} of {}", name(inner), name(outer)))
        }
        GoalKind::Construct { .. }
            if is_unnamed(outer)
                && is_unnamed(inner)
                && names.line(names.layout.mentions(inner)[0]) == names.line(point) =>
        {
            return None;
        }
        GoalKind::Construct { .. } => {
            let whole = if is_unnamed(outer) {
                "this term".into()
            } else {
                name_of_new(view, outer, inner, point)
            };
            (inner, format!("{} goes into {whole}", name(inner)))
        }
        GoalKind::Closure { .. } if is_unnamed(outer) => {
            (inner, format!("this closure holds {}", name(inner)))
        }
        GoalKind::Closure { .. } => {
            (inner, format!("the closure {} holds {}", name(outer), name(inner)))
        }
        _ if name(outer) != name(inner) => {
            (inner, format!("{} is the same term as {}", name(outer), name(inner)))
        }
        _ if names.is_output(outer) => {
            (inner, format!("{} is returned as {}", name(inner), names.as_argument(outer)?))
        }
        _ if is_repeat(view, outer, inner) => {
            (inner, format!("{} appears twice here", name(inner)))
        }
        _ => return None,
    };
    Some(view.label(point, Some(var), text))
}

fn describe_call(view: &ProcView<'_>, point: Point, pair: &GoalPair, callee: String) -> Label {
    let names = &view.names;
    let inspector = view.inspector();
    let bound = view.bound_by(point);
    let [new, old] = match pair.ends {
        [a, b] if bound.contains(&a.var()) => [a, b],
        [a, b] => [b, a],
    };
    let result = match names.code.var(new.var()).name.is_some() || names.is_output(new.var()) {
        true => name_of_new(view, new.var(), old.var(), point),
        false => "its result".to_owned(),
    };
    let source = names.at(old.var(), point);
    // Only a path of plain fields is worth showing.
    let steps = inspector.steps(old);
    let ty = names.code.var(old.var()).ty;
    let fields = path(ty, &steps, names.source_map.types());
    let is_plain = !fields.contains(['*', '.']) && !source.contains(' ');
    let part = match is_plain && !fields.contains("^head") && !fields.contains("^tail") {
        _ if steps.is_empty() => source,
        true => source + &fields,
        false => format!("a part of {source}"),
    };
    let text = match inspector.steps(new).is_empty() {
        _ if new.var() == old.var() => {
            format!("{callee} may put one cell in two places of {result}")
        }
        _ if bound.contains(&old.var()) => format!(
            "{callee} may return the same cells in {result} and {}",
            names.at(old.var(), point)
        ),
        true => format!("{callee} may return {part} as {result}"),
        false => format!("{callee} may put {part} into {result}"),
    };
    view.label(point, Some(new.var()), text)
}

/// The name of a variable that is made from `old`. Both may be values of one state variable.
fn name_of_new(view: &ProcView<'_>, new: VarId, old: VarId, point: Point) -> String {
    match view.names.at(new, point) {
        name if new == old || name != view.names.at(old, point) => name,
        name if name.starts_with('!') => format!("the new {name}"),
        name => view.names.as_argument(new).unwrap_or(name),
    }
}

/// Whether `copy` exists only because a goal names `original` twice.
fn is_repeat(view: &ProcView<'_>, copy: VarId, original: VarId) -> bool {
    let mentions = view.names.layout.mentions(copy);
    matches!(mentions, [_, user] if view.goal(*user).vars().contains(&original))
}
