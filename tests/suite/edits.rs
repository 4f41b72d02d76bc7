//! A seeded program of several modules that can be edited at random, and stays valid.

use std::fmt::Write;

/// Each module has this many predicates, of two lists in and two out. Module `m0` is the lowest.
pub const PREDS: usize = 4;

/// A body of `pI(A, B, C, D)`, one goal a line. `P` and `Q` stand for calls of other predicates.
const BODIES: [&str; 20] = [
    "C = A,\nD = B",
    "C = A,\nD = A",
    "C = [cell(1, 2) | B],\nD = A",
    "turn(A, C),\nD = B",
    "turn(A, C),\nturn(B, D)",
    "turn(A, C),\nturn(B, T),\nD = join(T, B)",
    "turn(A, C),\nD = join(A, B)",
    "P(A, B, C, D)",
    "P(B, A, T, U),\nQ(T, U, C, D)",
    "P(A, B, C, _),\nturn(B, D)",
    "P(A, B, _, D),\nC = A",
    "P(A, A, T, C),\nQ(T, B, D, _)",
    "P(A, B, T, U),\nturn(T, C),\nturn(U, D)",
    "( if A = [X | Xs] then\nSELF(Xs, B, T, D),\nC = [X | T]\nelse\nP(B, A, C, D)\n)",
    "( if A = [X, Y | Xs] then\nBACK(Xs, B, T, D),\nC = [Y, X | T]\nelse\nC = A,\nD = B\n)",
    "each((pred(cell(X, Y)::in, cell(Y, X + 1)::out) is det), A, C),\nD = B",
    "each((pred(X::in, X::out) is det), B, T),\nP(A, T, C, D)",
    "twice((pred(cell(X, Y)::in, cell(Y, X + 1)::out) is det), A, C),\nD = B",
    "P(A, B, T, D),\ntwice((pred(X::in, X::out) is det), T, C)",
    "C = spin_all(A),\nP(B, [], D, _)",
];

/// Definitions of a type that `tag` rebuilds: with a cell, without one, and with a wider one.
const TAGS: [(&str, &str); 3] = [
    ("tag(int, int)", "tag(tag(X, Y)) = tag(Y, X)."),
    ("tag(int)", "tag(tag(X)) = tag(X + 1)."),
    (
        "tag(int, int) ; other(int, int, int)",
        "tag(T) = ( if T = tag(X, Y) then tag(Y, X) else T ).",
    ),
];

/// `CTGC_SEEDS=N` makes a longer run.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("CTGC_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

/// Which modules a module may call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Imports {
    Lower,
    /// Higher modules too, on a shorter list, so that every call ends.
    Cyclic,
}

#[derive(Clone, Default)]
struct Module {
    bodies: [String; PREDS],
    remarks: usize,
    tag: usize,
}

pub struct Project {
    modules: Vec<Module>,
    imports: Imports,
    pub random: Random,
    /// Whether a module imports all that it may, so that no edit of a body changes its imports.
    pub imports_ahead: bool,
}

impl Project {
    pub fn new(seed: u64, modules: usize, imports: Imports) -> Self {
        let mut project = Self {
            modules: vec![Module::default(); modules],
            imports,
            random: Random(seed),
            imports_ahead: false,
        };
        for at in 0..modules * PREDS {
            project.rewrite(at / PREDS, at % PREDS);
        }
        project
    }

    /// Makes one edit, and gives the number of the module.
    pub fn edit(&mut self) -> usize {
        let module = self.random.below(self.modules.len());
        match self.random.below(6) {
            0 => self.modules[module].remarks = self.random.below(5),
            1 => self.modules[module].tag = self.random.below(TAGS.len()),
            _ => {
                let pred = self.random.below(PREDS);
                self.rewrite(module, pred);
            }
        }
        module
    }

    /// Gives a predicate a random body, in which `P` and `Q` become earlier predicates, and `BACK`
    /// becomes any predicate that may be imported.
    fn rewrite(&mut self, module: usize, pred: usize) {
        let own = module * PREDS + pred;
        let choices = if own == 0 { 7 } else { BODIES.len() };
        let mut body = BODIES[self.random.below(choices)].to_owned();
        let modules = if self.imports == Imports::Cyclic { self.modules.len() } else { module + 1 };
        let name = |number: usize| format!("m{}.p{}(", number / PREDS, number % PREDS);
        for (word, bound) in [("P(", own), ("Q(", own), ("BACK(", modules * PREDS)] {
            // Calls of the module just below make long chains.
            let back = self.random.below(bound.clamp(1, 2 * PREDS));
            body = body.replace(word, &name(bound.saturating_sub(back + 1)));
        }
        self.modules[module].bodies[pred] = body.replace("SELF(", &name(own));
    }

    /// Every file, with `main.m` last.
    pub fn files(&self) -> Vec<(String, String)> {
        let own = (0..self.modules.len()).map(|at| (format!("m{at}.m"), self.text(at)));
        let fixed = [("base.m".to_owned(), BASE.to_owned()), ("main.m".to_owned(), self.main())];
        own.chain(fixed).collect()
    }

    pub fn text(&self, number: usize) -> String {
        let Module { bodies, remarks, tag } = &self.modules[number];
        let mut text = "% A remark.\n".repeat(*remarks);
        _ = writeln!(text, ":- module m{number}.\n:- interface.\n:- import_module base, list.");
        for pred in 0..PREDS {
            let input = "list(cell)::in";
            let output = "list(cell)::out";
            _ = writeln!(text, ":- pred p{pred}({input}, {input}, {output}, {output}) is det.");
        }
        text +=
            ":- type tag.\n:- func tag(tag) = tag.\n:- implementation.\n:- import_module int.\n";
        for other in (0..self.modules.len()).filter(|&other| other != number) {
            let may_call =
                self.imports_ahead && (other < number || self.imports == Imports::Cyclic);
            if may_call || bodies.iter().any(|body| body.contains(&format!("m{other}."))) {
                _ = writeln!(text, ":- use_module m{other}.");
            }
        }
        _ = writeln!(text, ":- type tag ---> {}.\n{}", TAGS[*tag].0, TAGS[*tag].1);
        for (pred, body) in bodies.iter().enumerate() {
            _ = writeln!(text, "p{pred}(A, B, C, D) :-\n{body}.");
        }
        text + EACH
    }

    /// Calls the top module's predicates with dead arguments and with live ones, and sums up.
    fn main(&self) -> String {
        let top = self.modules.len() - 1;
        let mut text = format!(
            ":- module main.\n:- interface.\n:- import_module io.\n\
             :- pred main(io::di, io::uo) is det.\n:- implementation.\n\
             :- import_module base, list.\n:- use_module m{top}.\nmain(!IO) :-\n"
        );
        for at in 0..2 * PREDS {
            let kept = if at < PREDS { "[]".to_owned() } else { format!("B{at}") };
            _ = writeln!(
                text,
                "B{at} = cells(3),\nm{top}.p{}(cells(4), B{at}, C{at}, D{at}),\n\
                 io.write_int(sum(join(C{at}, join(D{at}, {kept}))), !IO),",
                at % PREDS
            );
        }
        text + "true.\n"
    }
}

const EACH: &str = "\
:- pred each(pred(cell, cell)::in(pred(in, out) is det), list(cell)::in, list(cell)::out) is det.
each(_, [], []).
each(P, [X | Xs], [Y | Ys]) :- P(X, Y), each(P, Xs, Ys).
";

const BASE: &str = "\
:- module base.
:- interface.
:- import_module list.
:- type cell ---> cell(int, int).
:- pred turn(list(cell)::in, list(cell)::out) is det.
:- func join(list(cell), list(cell)) = list(cell).
:- func cells(int) = list(cell).
:- func sum(list(cell)) = int.
:- pred twice(pred(T, T)::in(pred(in, out) is det), list(T)::in, list(T)::out) is det.
:- typeclass spins(T) where [ func spin(T) = T ].
:- instance spins(cell).
:- func spin_all(list(T)) = list(T) <= spins(T).
:- implementation.
:- import_module int.
twice(P, Xs, Zs) :-
    all((pred(X::in, Z::out) is det :- P(X, Y), P(Y, Z)), Xs, Ys),
    Zs = backwards(Ys, []).
:- pred all(pred(T, T)::in(pred(in, out) is det), list(T)::in, list(T)::out) is det.
all(_, [], []).
all(P, [X | Xs], [Y | Ys]) :- P(X, Y), all(P, Xs, Ys).
:- func backwards(list(T), list(T)) = list(T).
backwards([], Ys) = Ys.
backwards([X | Xs], Ys) = backwards(Xs, [X | Ys]).
:- instance spins(cell) where [ spin(cell(X, Y)) = cell(Y, X + 2) ].
spin_all([]) = [].
spin_all([X | Xs]) = [spin(X) | spin_all(Xs)].
turn([], []).
turn([cell(X, Y) | Cs], [cell(Y, X) | Ds]) :- turn(Cs, Ds).
join([], Ys) = Ys.
join([X | Xs], Ys) = [X | join(Xs, Ys)].
cells(N) = ( if N = 0 then [] else [cell(N, 2 * N) | cells(N - 1)] ).
sum([]) = 0.
sum([cell(X, Y) | Cs]) = (3 * sum(Cs) + 2 * X + Y) /\\ 65535.
";
