//! Steps that build, take apart, change and read terms.

use super::Type;
use super::body::{Body, Opened, Var, listed};

impl Body<'_> {
    /// An expression for a number.
    pub fn number(&mut self) -> String {
        format!("{} + {}", self.peek(Type::Int), self.dice.between(0, 3))
    }

    /// A term that is not static. A container sometimes has one value twice.
    pub fn fresh(&mut self, ty: Type) -> Var {
        let number = self.number();
        let term = match ty {
            Type::Int => number,
            Type::Pair => format!("pair({number}, {})", self.number()),
            Type::Rec if self.dice.chance(50) => format!("new_rec({number})"),
            Type::Rec => format!("rec({number}, {})", self.take(Type::Pair)),
            Type::Tree => {
                let [constant, last] = [(); 2].map(|()| *self.dice.pick(&["tip", "stub"]));
                let rec = self.take(Type::Rec);
                let node = format!("node(node({last}, new_rec({number})), {rec})");
                if self.dice.chance(60) {
                    node
                } else {
                    format!("either({number}, {constant}, {node})")
                }
            }
            Type::Array if self.is_risky() => format!("array.init(3, {})", self.take(Type::Rec)),
            Type::Array if self.dice.chance(30) => {
                format!("array.generate(3, func(I) = new_rec(I + {number}))")
            }
            Type::Map | Type::Array => {
                let values = [(); 3].map(|()| self.take(Type::Rec));
                format!(
                    "{}({})",
                    if ty == Type::Map { "new_map" } else { "new_array" },
                    listed(&values)
                )
            }
            Type::World => {
                format!(
                    "world({})",
                    listed(&[Type::Map, Type::Array, Type::Rec].map(|ty| self.take(ty)))
                )
            }
            Type::Op => {
                let function = match self.dice.between(0, 5) {
                    0 | 1 => "bump_rec".to_owned(),
                    2 => "copy_rec".to_owned(),
                    3 => format!("with_num({number})"),
                    4 => format!("add_recs({})", self.take(Type::Rec)),
                    _ => format!("first_rec({})", self.take(Type::Rec)),
                };
                format!("op({number}, {function})")
            }
        };
        self.bind(ty, term)
    }

    pub fn observe(&mut self, var: Var) {
        self.goal(format!("impure note({}({var}))", self.ty(var).names().1));
    }

    pub fn observe_any(&mut self) {
        let ty = self.some_type();
        let var = self.peek(ty);
        self.observe(var);
    }

    pub fn glance(&mut self) {
        let (ty, part) = *self.dice.pick(&[
            (Type::Rec, "num(#)"),
            (Type::Rec, "weigh_pair(inner_of(#))"),
            (Type::Rec, "num(with_inner(pair(1, 1), #))"),
            (Type::Rec, "weigh_rec(with_num(1, #))"),
            (Type::World, "num(spare(#))"),
            (Type::World, "weigh_rec(spare(#))"),
            (Type::World, "weigh_map(table(#))"),
        ]);
        let var = self.take(ty);
        self.goal(format!("impure note({})", part.replace('#', &var.to_string())));
    }

    pub fn change_any(&mut self) {
        let ty = self.some_type();
        let var = self.peek(ty);
        self.change(var);
    }

    /// A term of the same type, which could mostly be built in the cells of `var`.
    pub fn change(&mut self, var: Var) -> Var {
        self.retire(var);
        let ty = self.ty(var);
        let term = match (ty, self.dice.between(0, 9)) {
            (_, 0) => format!("either({}, {var}, {})", self.number(), self.take(ty)),
            (Type::Pair | Type::Rec, 1..=3) => {
                let opened = self.open(var);
                self.interlude();
                return self.close(&opened, 40);
            }
            (Type::Pair, _) => format!("bump_pair({var})"),
            (Type::Rec, 4) => format!("add_recs({var}, {})", self.peek(ty)),
            (Type::Rec, 5) => format!("add_recs({}, {var})", self.peek(ty)),
            (Type::Rec, 6) => match self.dice.between(0, 3) {
                0 => format!("with_num({}, {var})", self.number()),
                1 => format!("copy_rec({var})"),
                2 => format!("measure(copier, {var})"),
                _ => format!("measure(keeper, {var})"),
            },
            (Type::Rec, _) => format!("bump_rec({var})"),
            (Type::Tree, 1 | 2) => format!("node({var}, {})", self.take(Type::Rec)),
            (Type::Tree, _) => format!("bump_tree({var})"),
            (Type::World, _) => format!("({var} ^ spare := {})", self.take(Type::Rec)),
            (Type::Op, 1..=4) => format!("list.det_head([{var}, {}])", self.take(ty)),
            _ => var.to_string(),
        };
        self.bind(ty, term)
    }

    pub fn open_any(&mut self) -> Opened {
        let ty = *self.dice.pick(&[Type::Rec, Type::Rec, Type::Pair]);
        let var = self.take(ty);
        self.open(var)
    }

    /// `whole` is a pair, a record, or a tree in a place where the goal may fail.
    pub fn open(&mut self, whole: Var) -> Opened {
        let (functor, types) = match self.ty(whole) {
            Type::Pair => ("pair", [Type::Int, Type::Int]),
            Type::Rec => ("rec", [Type::Int, Type::Pair]),
            _ => ("node", [Type::Tree, Type::Rec]),
        };
        let fields = types.map(|ty| self.bound(ty)).to_vec();
        self.goal(format!("{whole} = {functor}({})", listed(&fields)));
        self.opened.push(Opened { whole, functor, fields });
        self.opened[self.opened.len() - 1].clone()
    }

    pub fn close_any(&mut self) {
        if self.opened.is_empty() || self.dice.chance(30) {
            let ty = *self.dice.pick(&[Type::Pair, Type::Rec]);
            self.fresh(ty);
        } else {
            let opened = self.dice.pick(&self.opened).clone();
            self.close(&opened, 70);
        }
    }

    pub fn close(&mut self, opened: &Opened, percent_kept: u32) -> Var {
        let term = self.rebuilt(opened, percent_kept);
        self.bind(self.ty(opened.whole), term)
    }

    /// The text of a term like the opened one, in which some fields have changed.
    pub fn rebuilt(&mut self, opened: &Opened, percent_kept: u32) -> String {
        let mut field = |&old: &Var| {
            if !self.dice.chance(percent_kept) {
                return match self.ty(old) {
                    Type::Int => format!("{old} + 1"),
                    _ => {
                        let new = self.change(old);
                        self.retire(new).to_string()
                    }
                };
            }
            let inner = self.opened.iter().find(|it| it.whole == old).cloned();
            match inner.filter(|_| self.dice.chance(70)) {
                Some(inner) => self.rebuilt(&inner, 90),
                None => self.retire(old).to_string(),
            }
        };
        let fields: Vec<_> = opened.fields.iter().map(&mut field).collect();
        format!("{}({})", opened.functor, listed(&fields))
    }

    pub fn reopen(&mut self) {
        let rec = if self.dice.chance(50) { self.peek(Type::Rec) } else { self.take(Type::Rec) };
        let opened = self.open(rec);
        if self.dice.chance(50) {
            let inner = self.retire(opened.fields[1]);
            self.open(inner);
        }
        self.steps(0, 1);
        let again = self.close(&opened, 95);
        if self.dice.chance(50) {
            let victim = *self.dice.pick(&[again, rec]);
            self.change(victim);
        }
    }

    pub fn apply(&mut self) {
        let op = self.peek(Type::Op);
        let rec = self.take(Type::Rec);
        let function = self.hidden(Type::Op);
        self.goal(format!("{op} = op(_, {function})"));
        let result = self.bind(Type::Rec, format!("{function}({rec})"));
        if self.dice.chance(60) {
            self.change(result);
        }
    }
}
