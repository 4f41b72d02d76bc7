//! Why two variables may share a cell.
//!
//! A pair comes about at the goal that binds the later of its two variables. That goal links the
//! new variable to an old one, which is either the other end or was paired with it already. So the
//! pair is unwound one binding at a time. A call's link is a pair at its callee's exit.

use ctgc_hlds::{GoalKind, Point, VarId};

use super::Label;
use super::frame::{Chain, Explainer, Frame};
use crate::analysis::{CellNode, GoalPair, Place};
use crate::present::naming::paths::path;

impl<'a> Explainer<'a> {
    /// The goals that pair `a` with `b` at `place`, in the order in which they run.
    pub(super) fn sharing(
        &self,
        frame: &Frame<'a>,
        a: CellNode,
        b: CellNode,
        place: Place,
    ) -> Option<Chain> {
        let mut binders = [frame.binders(a.var(), place), frame.binders(b.var(), place)].concat();
        binders.sort_unstable();
        binders.dedup();
        let tried = binders.into_iter().rev().take_while(|_| self.may_try());
        let made = tried.filter(|&point| are_paired(frame, a, b, Place::After(point)));
        Chain::best(made.filter_map(|point| self.made_by(frame, a, b, point)))
    }

    fn made_by(&self, frame: &Frame<'a>, a: CellNode, b: CellNode, point: Point) -> Option<Chain> {
        let (heap, before) = (frame.heap(), Place::Before(point));
        let (links, bound) = (heap.links(point), heap.flow(point).1);
        let is_new = |part: CellNode| bound.contains(&part.var());
        let (new, other) = if is_new(a) { (a, b) } else { (b, a) };
        let crossings = |part| -> Vec<_> {
            let ends = |link| heap.across(link, part).into_iter().map(move |end| (link, end));
            links.iter().flat_map(ends).collect()
        };
        let (mut near, mut far) = (crossings(new), Vec::new());
        let direct = near.iter().filter(|(_, end)| heap.overlap(*end, other));
        let direct = Chain::best(direct.map(|(link, _)| self.link(frame, point, link)));
        if direct.as_ref().is_some_and(|chain| !chain.is_circular) {
            return direct;
        }
        near.retain(|&(_, end)| !is_new(end));
        if is_new(other) {
            far.extend(crossings(other).into_iter().map(|(link, end)| (Some(link), end)));
            far.retain(|&(_, end)| !is_new(end));
        } else {
            far.push((None, other));
        }
        let ways = near.iter().flat_map(|near| far.iter().map(move |far| (*near, *far)));
        let indirect =
            ways.take_while(|_| self.may_try()).filter_map(|((link, x), (second, y))| {
                let earlier = match second {
                    Some(second) if second != link && heap.overlap(x, y) => Chain::default(),
                    _ if are_paired(frame, x, y, before) => self.sharing(frame, x, y, before)?,
                    _ => return None,
                };
                let links =
                    [Some(link), second.filter(|&second| second != link)].into_iter().flatten();
                Some(links.fold(earlier, |chain, link| chain.then(self.link(frame, point, link))))
            });
        Chain::best(direct.into_iter().chain(indirect))
    }

    /// What one link says and, for a call, how its callee comes to make it.
    pub(super) fn link(&self, frame: &Frame<'a>, point: Point, link: &GoalPair) -> Chain {
        let own = Chain::of(describe(frame, point, link));
        let (GoalKind::Call { proc, .. }, Some([a, b])) = (&frame.goal(point).kind, &link.promised)
        else {
            return own;
        };
        own.then(self.within(*proc, |callee| {
            let heap = callee.heap();
            self.sharing(callee, heap.of_head(a)?, heap.of_head(b)?, callee.exit())
        }))
    }
}

fn are_paired(frame: &Frame<'_>, a: CellNode, b: CellNode, place: Place) -> bool {
    frame.heap().aliases(a, place).into_iter().any(|alias| frame.heap().overlap(alias, b))
}

/// `None` if the variables' own descriptions say it all.
pub(super) fn describe(frame: &Frame<'_>, point: Point, link: &GoalPair) -> Option<Label> {
    let (names, [outer, inner]) = (&frame.names, link.ends.map(CellNode::var));
    let name = |var| names.at(var, point);
    let is_unnamed = |var| names.code.var(var).name.is_none() && names.as_argument(var).is_none();
    let (var, text) = match &frame.goal(point).kind {
        GoalKind::Call { proc, .. } => {
            return Some(describe_call(frame, point, link, names.callee(*proc)));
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
                renewed(frame, outer, inner, point)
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
        _ if is_repeat(frame, outer, inner) => {
            (inner, format!("{} appears twice here", name(inner)))
        }
        _ => return None,
    };
    Some(frame.label(point, Some(var), text))
}

fn describe_call(frame: &Frame<'_>, point: Point, link: &GoalPair, callee: String) -> Label {
    let (names, heap) = (&frame.names, frame.heap());
    let bound = heap.flow(point).1;
    let [new, old] = match link.ends {
        [a, b] if bound.contains(&a.var()) => [a, b],
        [a, b] => [b, a],
    };
    let result = match names.code.var(new.var()).name.is_some() || names.is_output(new.var()) {
        true => renewed(frame, new.var(), old.var(), point),
        false => "its result".to_owned(),
    };
    let source = names.at(old.var(), point);
    // Only a path of plain fields is worth showing.
    let (steps, ty) = (heap.steps(old), names.code.var(old.var()).ty);
    let fields = path(ty, &steps, names.written.types());
    let is_plain = !fields.contains(['*', '.']) && !source.contains(' ');
    let part = match is_plain && !fields.contains("^head") && !fields.contains("^tail") {
        _ if steps.is_empty() => source,
        true => source + &fields,
        false => format!("a part of {source}"),
    };
    let text = match heap.steps(new).is_empty() {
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
    frame.label(point, Some(new.var()), text)
}

/// The name of a variable that is made from `old`, which may be a value of the same state variable.
fn renewed(frame: &Frame<'_>, new: VarId, old: VarId, point: Point) -> String {
    match frame.names.at(new, point) {
        name if new == old || name != frame.names.at(old, point) => name,
        name if name.starts_with('!') => format!("the new {name}"),
        name => frame.names.as_argument(new).unwrap_or(name),
    }
}

/// Whether `copy` exists only because a goal names `original` twice.
fn is_repeat(frame: &Frame<'_>, copy: VarId, original: VarId) -> bool {
    let mentions = frame.names.layout.mentions(copy);
    matches!(mentions, [_, user] if frame.goal(*user).vars().contains(&original))
}
