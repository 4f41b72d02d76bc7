//! Where the values of a JSON text stand, which serde does not tell. All of this runs on text that
//! is known to be well formed.

use crate::validate::document::{Item, Positions};
use crate::{Goal, GoalKind, Module, Span};

/// The brackets, braces, colons and strings of `text`, with their offsets.
fn marks(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let bytes = text.as_bytes();
    let mut next = 0;
    std::iter::from_fn(move || {
        let is_mark = |byte: &u8| matches!(byte, b'[' | b']' | b'{' | b'}' | b':' | b'"');
        let start = next + bytes.get(next..)?.iter().position(is_mark)?;
        next = start + 1;
        if bytes[start] == b'"' {
            while *bytes.get(next)? != b'"' {
                next += if bytes[next] == b'\\' { 2 } else { 1 };
            }
            next += 1;
        }
        Some((start, &text[start..next]))
    })
}

/// The offset of the first array or object that has `limit` others around it.
pub(super) fn first_deeper_than(text: &str, limit: usize) -> Option<usize> {
    let mut depth = 0usize;
    let found = marks(text).find(|&(_, mark)| {
        match mark {
            "[" | "{" => depth += 1,
            "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > limit
    });
    found.map(|(offset, _)| offset)
}

pub(super) fn position(text: &str, offset: usize) -> Span {
    Span::new(1, 1).after(&text[..offset])
}

/// An array, an object, or a string in an array.
struct Value<'a> {
    /// The value's key as written, without the quotes; empty in an array.
    key: &'a str,
    at: Span,
    /// The index of the first value that follows this one and is not inside it.
    end: usize,
}

/// The values of a text, each before those inside it.
pub(super) struct ValueIndex<'a>(Vec<Value<'a>>);

impl<'a> ValueIndex<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut values: Vec<Value<'a>> = Vec::new();
        let mut open = Vec::new();
        let mut passed = 0;
        let mut at = Span::new(1, 1);
        let mut string = "";
        let mut key = "";
        for (offset, mark) in marks(text) {
            at = at.after(&text[passed..offset]);
            passed = offset;
            let index = values.len();
            let in_array = matches!(open.last(), Some((_, "[")));
            match mark {
                "[" | "{" => {
                    values.push(Value { key: if in_array { "" } else { key }, at, end: index + 1 });
                    open.push((index, mark));
                }
                "]" | "}" => {
                    open.pop().into_iter().for_each(|(start, _)| values[start].end = index)
                }
                ":" => key = string,
                _ if in_array => values.push(Value { key: "", at, end: index + 1 }),
                _ => string = &mark[1..mark.len() - 1],
            }
        }
        Self(values)
    }

    fn children(&self, parent: Option<usize>) -> impl Iterator<Item = usize> {
        let (first, end) = parent.map_or((0, 0), |parent| (parent + 1, self.0[parent].end));
        let inside = move |index| (index < end).then_some(index);
        std::iter::successors(inside(first), move |&index| inside(self.0[index].end))
    }

    fn find(&self, from: Option<usize>, keys: &[&str]) -> Option<usize> {
        let child = |value, key: &&str| self.children(Some(value)).find(|&i| self.0[i].key == *key);
        keys.iter().try_fold(from?, child)
    }

    /// The elements of the array under `keys`, and then `None` for ever. A value is not found if
    /// the file spells its key with escapes; it then counts as standing where its parent does.
    fn elements(
        &self,
        from: Option<usize>,
        keys: &[&str],
    ) -> impl Iterator<Item = Option<usize>> + use<'_, 'a> {
        self.children(self.find(from, keys)).map(Some).chain(std::iter::repeat(None))
    }

    fn at(&self, value: Option<usize>, otherwise: Span) -> Span {
        value.map_or(otherwise, |value| self.0[value].at)
    }

    /// The positions in the text of each of `modules`, which were read from this text.
    pub(super) fn positions(&self, modules: &[Module]) -> Vec<Positions> {
        let values = self.elements(Some(0), &["modules"]);
        modules.iter().zip(values).map(|(module, value)| self.module(module, value)).collect()
    }

    fn module(&self, module: &Module, value: Option<usize>) -> Positions {
        let start = self.at(value, self.0[0].at);
        let mut positions = Positions::new(start);
        for (key, item) in [
            ("types", Item::Type as fn(usize) -> Item),
            ("mutables", Item::Mutable),
            ("initialisers", Item::Initialiser),
            ("finalisers", Item::Finaliser),
        ] {
            for (position, element) in self.children(self.find(value, &[key])).enumerate() {
                positions.add(item(position), self.0[element].at);
            }
        }
        for (proc, value) in module.procs.iter().zip(self.elements(value, &["procs"])) {
            let at = self.at(value, start);
            let root = self.find(value, &["body", "code", "goal"]);
            let goals = proc.code().map(|code| self.goals(&code.goal, root, at));
            positions.add_proc(proc, at, goals.unwrap_or_default());
        }
        positions
    }

    /// The positions of the goals in the order of their points, which need not be their order in
    /// the file.
    fn goals(&self, root: &Goal, value: Option<usize>, otherwise: Span) -> Vec<Span> {
        let mut positions = Vec::new();
        let mut pending = vec![(root, value)];
        while let Some((goal, value)) = pending.pop() {
            positions.push(self.at(value, otherwise));
            let fields = |kind, keys: &[&str]| -> Vec<_> {
                keys.iter().map(|key| self.find(value, &[kind, key])).collect()
            };
            let children = goal.children();
            let elements = |keys| self.elements(value, keys).take(children.len());
            let values = match goal.kind {
                GoalKind::Conj(_) => elements(&["conj"][..]).collect(),
                GoalKind::Disj(_) => elements(&["disj"]).collect(),
                GoalKind::Parallel(_) => elements(&["par"]).collect(),
                GoalKind::Switch { .. } => {
                    elements(&["switch", "cases"]).map(|case| self.find(case, &["goal"])).collect()
                }
                GoalKind::IfThenElse { .. } => fields("if", &["cond", "then", "else"]),
                GoalKind::Not(_) => vec![self.find(value, &["not"])],
                GoalKind::Scope { .. } => fields("scope", &["goal"]),
                GoalKind::Try { .. } => fields("try", &["body", "then", "else", "handler"]),
                _ => Vec::new(),
            };
            pending.extend(children.iter().copied().zip(values).rev());
        }
        positions
    }
}
