//! The summary of foreign code, from the aliases that it promises.
//!
//! A promise is written in terms of types, and may say things that a pair of selectors cannot. No
//! promised alias is ever dropped: [`Alias`] has no value for that.
//!
//! | The two ends of a promised alias | Become |
//! |---|---|
//! | Have the same layout | A pair |
//! | One has an abstract type, or no known type | A pair of wildcards |
//! | Otherwise, or one may be a number | Two escapes |
//!
//! A step to "any node of this type" also means the nodes behind arrays, closures and other leaves,
//! which a typed selector leaves out. Where the type has such a leaf, the step becomes a wildcard.
//!
//! Foreign code can also build a term with its own equality, which must escape like any other. So
//! an output escapes if its type shows that it may hold such a term, or does not show what it holds.

use ctgc_hlds::{ArgNode, Mode, Signature, Step, Type, TypeBody, TypeGraph, TypeKind};

use super::representation;
use super::summary::{Summary, args_with_cells};

/// What one promised alias comes to.
enum Alias {
    Pair(ArgNode, ArgNode),
    BothEscape(ArgNode, ArgNode),
}

/// One end of a promised alias.
struct End {
    /// Denotes every node that the promise means.
    node: ArgNode,
    /// The type that the promise gives those nodes, if it gives one.
    ty: Option<Type>,
    /// The last type that is known on the way there.
    known: Type,
}

/// The summary of foreign code that retains nothing and makes only the `promised` aliases.
pub(super) fn summary(
    signature: &Signature,
    promised: &[(ArgNode, ArgNode)],
    types: &mut TypeGraph<'_>,
) -> Summary {
    let mut reader = Reader { signature, types };
    let mut summary = Summary::best(signature);
    let mut passed_on = Vec::new();
    for (a, b) in promised {
        let a = reader.end(a);
        let b = reader.end(b);
        if reader.passes_on_polymorphic_value(&a, &b) {
            passed_on.extend([a.node.arg, b.node.arg]);
        }
        match reader.alias(a, b) {
            Alias::Pair(a, b) if reader.is_output(&a) || reader.is_output(&b) => {
                summary.pairs.push((a, b));
            }
            // An alias between two inputs takes an update in place, which pairs cannot express.
            Alias::Pair(a, b) | Alias::BothEscape(a, b) => summary.escapes.extend([a, b]),
        }
    }
    for output in args_with_cells(signature, reader.types, |mode| mode == Mode::Out) {
        let is_paired = summary.pairs.iter().any(|(a, b)| [a.arg, b.arg].contains(&output.arg));
        let ty = signature.params[output.arg as usize].ty;
        if reader.may_hold_own_comparison(ty)
            || (!passed_on.contains(&output.arg) && reader.may_hold_unknown(ty, is_paired))
        {
            summary.escapes.push(output);
        }
    }
    let unused = |node: &ArgNode| signature.params[node.arg as usize].mode == Mode::Unused;
    summary.escapes.retain(|node| !unused(node));
    spread_escapes(&mut summary, &reader);
    pair_outputs(&mut summary, &reader);
    if signature.determinism.leaves_choice() {
        summary.backward_use =
            args_with_cells(signature, reader.types, |mode| mode != Mode::Unused);
    }
    summary
}

/// Whatever is paired with an output that escapes, escapes too.
fn spread_escapes(summary: &mut Summary, reader: &Reader<'_, '_>) {
    let mut next = 0;
    while let Some(escaped) = summary.escapes.get(next).cloned() {
        next += 1;
        for (near, far) in summary.pairs.iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
            if near.arg == escaped.arg && reader.is_output(near) && !summary.escapes.contains(far) {
                summary.escapes.push(far.clone());
            }
        }
    }
}

/// A promise says where an output comes from, so outputs that may come from one place may be one
/// cell.
fn pair_outputs(summary: &mut Summary, reader: &Reader<'_, '_>) {
    let ends = summary.pairs.iter().flat_map(|(a, b)| [(a.clone(), b.arg), (b.clone(), a.arg)]);
    let outputs: Vec<_> = ends.filter(|(end, _)| reader.is_output(end)).collect();
    for (index, (first, source)) in outputs.iter().enumerate() {
        summary.pairs.push((first.clone(), first.clone()));
        let others = outputs[index + 1..].iter().filter(|(_, other)| other == source);
        summary.pairs.extend(others.map(|(second, _)| (anywhere(first), anywhere(second))));
    }
}

fn followed_by(node: &ArgNode, steps: &[Step]) -> ArgNode {
    ArgNode::new(node.arg, [&node.path[..], steps].concat())
}

fn anywhere(node: &ArgNode) -> ArgNode {
    followed_by(node, &[Step::Within(None)])
}

/// Whether `part` is `whole`, or occurs in it.
fn mentions(whole: Type, part: Type) -> bool {
    whole == part || whole.args().iter().any(|&arg| mentions(arg, part))
}

struct Reader<'a, 't> {
    signature: &'a Signature,
    types: &'a mut TypeGraph<'t>,
}

impl Reader<'_, '_> {
    fn is_output(&self, node: &ArgNode) -> bool {
        self.signature.params[node.arg as usize].mode == Mode::Out
    }

    fn param_type(&self, end: &End) -> Type {
        self.signature.params[end.node.arg as usize].ty
    }

    fn end(&mut self, promised: &ArgNode) -> End {
        let mut known = self.signature.params[promised.arg as usize].ty;
        let mut ty = Some(known);
        let mut path = Vec::new();
        for &step in promised.path.iter() {
            let from = ty;
            ty = match step {
                Step::Field(functor, index) => {
                    from.and_then(|from| self.types.field_type(from, functor, index))
                }
                Step::Within(to) | Step::Below(to) => to,
                _ => None,
            };
            path.push(match (step, from, ty) {
                (Step::Field(..), ..) => step,
                (_, Some(from), Some(to)) if self.shows_every(from, to) => step,
                (Step::Within(_), Some(from), Some(to)) if from != to && mentions(from, to) => {
                    Step::Below(None)
                }
                (Step::Within(_), Some(from), Some(to))
                    if from != to && from.is_ground() && to.is_ground() =>
                {
                    Step::Below(None)
                }
                (Step::Below(_), ..) => Step::Below(None),
                _ => Step::Within(None),
            });
            known = ty.unwrap_or(known);
        }
        End { node: ArgNode::new(promised.arg, path), ty, known }
    }

    /// Whether every node of type `inner` in a value of type `outer` is reached through fields.
    fn shows_every(&mut self, outer: Type, inner: Type) -> bool {
        let contents = self.types.contents(outer);
        let has_other_variable = outer.has_var(&|var| Type::var(var.0) != inner);
        !(contents.hidden_field
            || contents.opaque
            || contents.undefined
            || (contents.variable && has_other_variable))
    }

    fn alias(&mut self, a: End, b: End) -> Alias {
        if self.is_lost_in_a_number(&a) || self.is_lost_in_a_number(&b) {
            return Alias::BothEscape(a.node, b.node);
        }
        if let (Some(of_a), Some(of_b)) = (a.ty, b.ty)
            && let Some([to_a, to_b]) = representation::shared(of_a, of_b, self.types)
        {
            return Alias::Pair(followed_by(&a.node, &to_a), followed_by(&b.node, &to_b));
        }
        if (self.is_opaque(&a) || self.is_opaque(&b))
            && self.keeps_its_cells(&a, &b)
            && self.keeps_its_cells(&b, &a)
        {
            return Alias::Pair(anywhere(&a.node), anywhere(&b.node));
        }
        Alias::BothEscape(a.node, b.node)
    }

    /// A type variable that the signature lacks stands for "some type, the same at both ends".
    fn is_any_type(&self, ty: Type) -> bool {
        matches!(ty.kind(), TypeKind::Var(_))
            && !self.signature.params.iter().any(|param| mentions(param.ty, ty))
    }

    /// Whether the promise puts a node with cells in an argument that has none.
    fn is_lost_in_a_number(&mut self, end: &End) -> bool {
        let param = self.param_type(end);
        end.ty.is_some_and(|ty| !self.is_any_type(ty) && self.types.has_cells(ty))
            && !self.types.has_cells(param)
    }

    fn is_opaque(&mut self, end: &End) -> bool {
        end.ty.is_none_or(|ty| {
            let (content, _) = representation::unwrapped(ty, self.types);
            let definition = self.types.table().definition(content);
            matches!(content.kind(), TypeKind::Named(..))
                && definition.is_none_or(|it| it.foreign || it.body == TypeBody::Abstract)
        })
    }

    /// Whether `end` has cells in every call in which its alias at `other` does.
    fn keeps_its_cells(&mut self, end: &End, other: &End) -> bool {
        let (content, _) = representation::unwrapped(end.known, self.types);
        match content.kind() {
            TypeKind::Var(_) => other.ty.is_none() && mentions(other.known, content),
            _ => self.types.has_cells(content),
        }
    }

    /// Whether the alias hands on a value of a type that the caller chooses, as it is. The foreign
    /// code cannot have built that value.
    fn passes_on_polymorphic_value(&self, a: &End, b: &End) -> bool {
        let both_mention = |var: ctgc_hlds::TypeVar| {
            [a, b].iter().all(|end| mentions(self.param_type(end), Type::var(var.0)))
        };
        let is_callers = |ty: Type| self.is_any_type(ty) || ty.has_var(&both_mention);
        match (a.ty, b.ty) {
            (Some(of_a), Some(of_b)) => of_a == of_b && is_callers(of_a),
            _ => a.known.has_var(&both_mention),
        }
    }

    fn may_hold_own_comparison(&mut self, ty: Type) -> bool {
        self.types.contents(ty).own_comparison
            || ty.args().iter().any(|&arg| self.may_hold_own_comparison(arg))
    }

    /// An abstract type that shares with nothing is taken to be an empty container.
    fn may_hold_unknown(&mut self, ty: Type, is_paired: bool) -> bool {
        let contents = self.types.contents(ty);
        contents.variable || contents.hidden_field || (is_paired && !ty.is_ground())
    }
}
