//! The domain Pos: a pattern is a Boolean function of which arguments are ground, held as its set
//! of models. Bit `m` is set if the arguments in the bit set `m` may be just the ground ones.

use ctgc_engine::{Rules, Visit};

pub type Pos = u8;
/// A predicate of three arguments, of which it may ignore some, and a call pattern.
pub type Call = (usize, Pos);

pub const TRUE: Pos = 0xff;
/// The first three variables of a clause are its arguments.
pub const VARS: usize = 7;

pub fn pos(holds: impl Fn(bool, bool, bool) -> bool) -> Pos {
    (0..8).filter(|m| holds(m & 1 != 0, m & 2 != 0, m & 4 != 0)).map(|m| 1 << m).sum()
}

#[derive(Clone, Debug)]
pub enum Literal {
    /// A variable equals a term that has these variables.
    Unify(usize, Vec<usize>),
    Call(usize, Vec<usize>),
}

pub type Clause = Vec<Literal>;

/// Gives the answer to a call that is not the analysed module's own.
pub type Imports<'a> = &'a dyn Fn(Call) -> Option<Pos>;

pub struct Groundness<'a> {
    /// The clauses of each predicate.
    pub program: &'a [Vec<Clause>],
    pub imports: Imports<'a>,
}

impl<'a> Groundness<'a> {
    pub fn whole(program: &'a [Vec<Clause>]) -> Self {
        Self { program, imports: &|_| None }
    }
}

/// The answer of one clause, given those of its calls.
pub fn clause_answer(clause: &Clause, call: Pos, mut answer: impl FnMut(Call) -> Pos) -> Pos {
    let part = |model: usize, vars: &[usize]| -> usize {
        vars.iter().enumerate().map(|(at, var)| (model >> var & 1) << at).sum()
    };
    // Arguments that a call leaves out may be anything.
    let project = |models: &[usize], vars: &[usize]| {
        let is_possible =
            |own: &usize| models.iter().any(|&model| part(model, vars) == own % (1 << vars.len()));
        (0..8).filter(is_possible).map(|own| 1 << own).sum::<Pos>()
    };
    let mut models: Vec<_> = (0..1 << VARS).filter(|model| call >> (model % 8) & 1 == 1).collect();
    for literal in clause {
        match literal {
            _ if models.is_empty() => break,
            Literal::Unify(var, parts) => models.retain(|model| {
                (model >> var & 1 == 1) == parts.iter().all(|part| model >> part & 1 == 1)
            }),
            Literal::Call(pred, args) => {
                let answer = answer((*pred, project(&models, args)));
                models.retain(|&model| answer >> part(model, args) & 1 == 1);
            }
        }
    }
    project(&models, &[0, 1, 2])
}

impl Rules for Groundness<'_> {
    type Call = Call;
    type Answer = Pos;

    fn bottom(&mut self, _: &Call) -> Pos {
        0
    }

    fn evaluate(&mut self, visit: &mut Visit<'_, Call, Pos>) -> bool {
        let (pred, call) = *visit.call();
        let found = (self.imports)((pred, call)).unwrap_or_else(|| {
            self.program[pred].iter().fold(0, |found, clause| {
                found | clause_answer(clause, call, |to| visit.lookup(&to).copied().unwrap_or(0))
            })
        });
        let old = *visit.answer();
        *visit.answer() |= found;
        old | found != old
    }

    fn is_same(&self, old: &Pos, new: &Pos) -> bool {
        old == new
    }
}

pub const MAIN: usize = 0;
pub const REV: usize = 1;
pub const APP: usize = 2;

/// Naive reverse of a ground list, with one module for each predicate.
pub fn naive_reverse() -> Vec<Vec<Clause>> {
    use Literal::{Call, Unify};
    let main = vec![vec![Unify(3, vec![]), Call(REV, vec![3, 0])]];
    let rev = vec![
        vec![Unify(0, vec![]), Unify(1, vec![])],
        vec![
            Unify(0, vec![3, 4]),
            Call(REV, vec![4, 5]),
            Unify(6, vec![3]),
            Call(APP, vec![5, 6, 1]),
        ],
    ];
    let app = vec![
        vec![Unify(0, vec![]), Unify(1, vec![2])],
        vec![Unify(0, vec![3, 4]), Unify(2, vec![3, 5]), Call(APP, vec![4, 1, 5])],
    ];
    vec![main, rev, app]
}
