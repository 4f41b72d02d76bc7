//! Programs of the idioms that the analysis has a rule for: a term that is rebuilt as it was, a cell
//! that dies in one procedure and suits another, a lookup that is changed and stored back, and so on.
//!
//! Random goals seldom form such an idiom, and then seldom with just one thing wrong. So these programs
//! have [fixed types and helpers](BASE), and each [step](body::Step) writes an idiom, with other steps
//! between its parts and now and then a departure that makes the reuse wrong.

mod body;
mod containers;
mod control;
mod terms;

use std::fmt::{self, Write};

use self::body::{Body, Line, Step};
use crate::dice::Dice;
use crate::{Sample, SourceFile};

const BASE: &str = include_str!("base.m");

/// The types of the variables, which `base.m` defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Type {
    Int,
    Pair,
    Rec,
    Tree,
    Map,
    Array,
    World,
    Op,
}

impl Type {
    /// The type as written, and the function that reads a value whole.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Int => ("int", "int.abs"),
            Self::Pair => ("pair", "weigh_pair"),
            Self::Rec => ("rec", "weigh_rec"),
            Self::Tree => ("tree", "weigh_tree"),
            Self::Map => ("map(key, rec)", "weigh_map"),
            Self::Array => ("array(rec)", "weigh_array"),
            Self::World => ("world", "weigh_world"),
            Self::Op => ("op", "weigh_op"),
        }
    }
}

/// A predicate's first input is an int that bounds recursion. It is not among the `inputs`.
#[derive(Clone, Debug)]
struct Signature {
    name: String,
    inputs: Vec<Type>,
    outputs: Vec<Type>,
    can_fail: bool,
}

/// What all the bodies of one program have in common.
struct Theme {
    steps: Vec<(Step, u32)>,
    /// The types of arguments and of the results of branches.
    types: Vec<Type>,
    /// How often, in percent, a choice is the one that makes a reuse wrong.
    risk: u32,
}

impl Theme {
    fn new(dice: &mut Dice) -> Self {
        use {Step::*, Type::*};
        let topics: [(&[Step], &[Type]); 12] = [
            (&[Reopen, Close], &[Rec, Pair]),
            (&[Reopen, Close, Retry], &[Rec]),
            (&[Constant, Constant], &[Tree, Tree]),
            (&[Call, Open, Close], &[Rec, Pair, Tree]),
            (&[Call, Attempt, Retry], &[Rec, Pair]),
            (&[Attempt, Attempt], &[Rec, Tree]),
            (&[Catch, Throw], &[Rec]),
            (&[Field, Glance], &[Rec, World]),
            (&[MapEntry, MapEntry], &[Map, World]),
            (&[ArrayElement, ArrayStore], &[Array, Array]),
            (&[Mutable, Mutable], &[Rec]),
            (&[Apply, Apply], &[Op, Op, Rec]),
        ];
        let mut steps = vec![
            (Change, 6),
            (Observe, 3),
            (Call, 3),
            (Branch, 2),
            (Attempt, 1),
            (Open, 1),
            (Close, 1),
        ];
        let mut types = vec![Rec];
        for _ in 0..*dice.pick(&[1, 1, 2, 3]) {
            let (own_steps, own_types) = dice.pick(&topics);
            steps.extend(own_steps.iter().map(|&step| (step, 6)));
            types.extend(*own_types);
        }
        Self { steps, types, risk: *dice.pick(&[3, 8, 15, 30]) }
    }

    fn has(&self, step: Step) -> bool {
        self.steps.iter().any(|&(other, _)| other == step)
    }
}

#[derive(Clone, Debug)]
struct Pred {
    signature: Signature,
    head: String,
    lines: Vec<Line>,
}

impl Pred {
    fn declaration(&self) -> String {
        let Signature { name, inputs, outputs, can_fail } = &self.signature;
        let inputs = inputs.iter().map(|ty| format!(", {}::in", ty.names().0));
        let outputs = outputs.iter().map(|ty| format!(", {}::out", ty.names().0));
        let args: String = inputs.chain(outputs).collect();
        let determinism = if *can_fail { "semidet" } else { "det" };
        format!(":- impure pred {name}(int::in{args}) is {determinism}.\n")
    }
}

impl fmt::Display for Pred {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} :-", self.head)?;
        for Line { depth, text } in &self.lines {
            writeln!(f, "{:1$}{text}", "", 4 * (depth + 1))?;
        }
        writeln!(f, "    impure note(0).\n")
    }
}

/// A random Mercury program that is made of idioms.
#[derive(Clone, Debug)]
pub struct Idioms {
    /// A predicate calls only itself and earlier ones. `main` calls those without arguments.
    preds: Vec<Pred>,
    /// How many of the first predicates are in a module of their own.
    imported: usize,
    has_mutable: bool,
    /// Whether comparing two keys gives another answer now and then.
    has_fickle_keys: bool,
}

impl Sample for Idioms {
    fn generate(seed: u64) -> Self {
        let dice = &mut Dice::new(seed);
        let theme = Theme::new(dice);
        let mut preds = Vec::new();
        let mut callable = Vec::new();
        for number in 0..dice.between(2, 4) {
            let mut types = |least, most| -> Vec<_> {
                (0..dice.between(least, most)).map(|_| *dice.pick(&theme.types)).collect()
            };
            let inputs = types(1, 3);
            let mut outputs = types(0, 1);
            if dice.chance(80) {
                outputs.insert(0, inputs[0]);
            }
            let can_fail = dice.chance(if theme.has(Step::Retry) { 45 } else { 25 });
            callable.push(Signature { name: format!("p{number}"), inputs, outputs, can_fail });
            preds.push(Body::pred(dice, &theme, &callable, &callable[number]));
        }
        let has_mutable = theme.has(Step::Mutable);
        let imported = if has_mutable { 0 } else { dice.between(0, preds.len()) };
        for number in 0..dice.between(2, 4) {
            let name = format!("scenario{number}");
            let signature =
                Signature { name, inputs: Vec::new(), outputs: Vec::new(), can_fail: false };
            preds.push(Body::pred(dice, &theme, &callable, &signature));
        }
        let has_fickle_keys = theme.has(Step::MapEntry) && dice.chance(15);
        Self { preds, imported, has_mutable, has_fickle_keys }
    }

    fn sources(&self) -> Vec<SourceFile> {
        let (imported, own) = self.preds.split_at(self.imported);
        let mut main = module("prog", ":- pred main(io::di, io::uo) is det.\n".to_owned());
        main.text +=
            ":- import_module part.\n:- pragma promise_pure(pred(main/2)).\n\nmain(!IO) :-\n";
        let scenarios = own.iter().filter(|pred| pred.signature.inputs.is_empty());
        for (pred, fuel) in scenarios.flat_map(|pred| [(pred, 1), (pred, 2)]) {
            let name = &pred.signature.name;
            _ = writeln!(
                main.text,
                "    ( try [] impure {name}({fuel}) then true catch_any _ -> true ),"
            );
        }
        main.text += "    impure take_notes(Notes),\n    io.write_int(Notes, !IO).\n\n";
        if self.has_mutable {
            main.text += ":- mutable(held, rec, rec(0, pair(1, 2)), ground, [untrailed]).\n\n";
        }
        own.iter().for_each(|pred| _ = write!(main.text, "{}{pred}", pred.declaration()));
        let mut part = module("part", imported.iter().map(Pred::declaration).collect());
        imported.iter().for_each(|pred| _ = write!(part.text, "{pred}"));
        let key = if self.has_fickle_keys { FICKLE_KEY } else { INT_KEY };
        vec![main, part, SourceFile { name: "base.m".to_owned(), text: format!("{BASE}{key}") }]
    }

    fn expected_output(&self) -> Option<String> {
        None
    }

    /// Deletes one line, or one goal that spans lines, at a time. A program that no longer compiles
    /// fails in another way, and so is not kept.
    fn shrink(mut self, mut fails: impl FnMut(&Self) -> bool) -> Self {
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for pred in (0..self.preds.len()).rev() {
                for first in (0..self.preds[pred].lines.len()).rev() {
                    let mut smaller = self.clone();
                    let lines = &mut smaller.preds[pred].lines;
                    let depth = lines[first].depth;
                    let is_end = |line: &Line| line.depth <= depth && line.text.ends_with(',');
                    let Some(length) = lines[first..].iter().position(is_end) else { continue };
                    lines.drain(first..=first + length);
                    if fails(&smaller) {
                        self = smaller;
                        has_shrunk = true;
                    }
                }
            }
        }
        self
    }
}

impl fmt::Display for Idioms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sources().iter().try_for_each(|file| writeln!(f, "% {}\n{}", file.name, file.text))
    }
}

/// The start of a module, up to its first clause.
fn module(name: &str, interface: String) -> SourceFile {
    let text = format!(
        ":- module {name}.\n:- interface.\n:- import_module array, base, io, map.\n{interface}\
         :- implementation.\n:- import_module exception, int, list.\n"
    );
    SourceFile { name: format!("{name}.m"), text }
}

const INT_KEY: &str = "
key_of(N) = N mod 3.

:- interface.
:- type key == int.
";

const FICKLE_KEY: &str = "
key_of(N) = key(N mod 3).

:- mutable(comparisons, int, 0, ground, [untrailed]).
:- pragma promise_pure(pred(compare_keys/3)).

compare_keys(Result, key(A), key(B)) :-
    semipure get_comparisons(Count),
    impure set_comparisons(Count + 1),
    ( if Count mod 5 = 4 then Result = (<) else compare(Result, A, B) ).

:- interface.
:- type key ---> key(int) where comparison is compare_keys.
:- pred compare_keys(comparison_result::uo, key::in, key::in) is det.
";
