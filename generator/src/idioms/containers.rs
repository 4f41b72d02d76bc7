//! Steps that fetch a value, change it and store it back.

use super::Type;
use super::body::{Body, Var};

impl Body<'_> {
    /// The changed value, after whatever comes between the fetch and the store.
    fn updated(&mut self, old: Var) -> Var {
        self.interlude();
        let new = self.change(old);
        self.interlude();
        self.retire(new)
    }

    /// The index for a store, which is mostly the one that was looked up.
    fn same_or_other(&mut self, number: &str) -> String {
        if self.is_risky() { self.number() } else { number.to_owned() }
    }

    /// Mostly `container`, which is then consumed.
    fn same_container(&mut self, container: Var) -> Var {
        match self.is_risky() {
            true => self.take(self.ty(container)),
            false => self.retire(container),
        }
    }

    pub fn field(&mut self) {
        let rec = self.take(Type::Rec);
        let getter = self.dice.pick(&["inner", "inner_of"]);
        let old = self.bind(Type::Pair, format!("{getter}({rec})"));
        let new = self.updated(old);
        let number = self.number();
        let passed = match self.dice.between(0, 3) {
            0 => format!("with_num({number}, {rec})"),
            1 => format!("({rec} ^ num := {number})"),
            2 if self.is_risky() => format!("copy_rec({rec})"),
            _ => rec.to_string(),
        };
        let passed = self.bind(Type::Rec, passed);
        if !self.is_risky() {
            self.retire(passed);
        }
        self.bind(Type::Rec, format!("with_inner({new}, {passed})"));
    }

    pub fn map_entry(&mut self) {
        let ty = *self.dice.pick(&[Type::Map, Type::World]);
        let container = self.take(ty);
        let number = self.number();
        let key = self.hidden(Type::Int);
        self.goal(format!("{key} = key_of({number})"));
        let map = match ty {
            Type::World if self.dice.chance(60) => {
                let getter =
                    self.dice.pick(&["table(#)", "# ^ table"]).replace('#', &container.to_string());
                let map = self.bind(Type::Map, getter);
                Some(self.retire(map))
            }
            Type::World => None,
            _ => Some(container),
        };
        let [old, result] = [Type::Rec, ty].map(|ty| self.hidden(ty));
        let search = |body: &mut Self| {
            match map {
                Some(map) => body.goal(format!("map.search({map}, {key}, {old})")),
                None => body.goal(format!("get_entry({container}, {key}, {old})")),
            }
            body.reveal(old);
        };
        let store = |body: &mut Self, new: Var| {
            let key = if body.is_risky() {
                format!("key_of({})", body.number())
            } else {
                key.to_string()
            };
            let goal = match map.filter(|_| ty == Type::Map || body.dice.chance(70)) {
                Some(map) => {
                    let stored = format!("map.set({}, {key}, {new})", body.same_container(map));
                    match ty {
                        Type::Map => format!("{result} = {stored}"),
                        _ => format!("set_table({stored}, {container}, {result})"),
                    }
                }
                None if body.is_risky() => match body.dice.chance(50) {
                    true => format!("demote_entry({key}, {new}, {container}, {result})"),
                    false => format!("set_next_entry({number}, {new}, {container}, {result})"),
                },
                None => format!("set_entry({key}, {new}, {container}, {result})"),
            };
            body.goal(goal);
        };
        let otherwise = |body: &mut Self| match body.dice.chance(50) {
            true => body.goal(format!("{result} = {container}")),
            false => {
                let new = body.fresh(Type::Rec);
                body.retire(new);
                store(body, new);
            }
        };
        if self.dice.chance(25) {
            let new = self.hidden(Type::Rec);
            let condition = |body: &mut Self| {
                search(body);
                let changed = body.updated(old);
                body.goal(format!("{new} = {changed}"));
                body.test();
            };
            self.branches(&[], condition, |body| store(body, new), otherwise);
        } else {
            let then = |body: &mut Self| {
                let new = body.updated(old);
                store(body, new);
            };
            self.branches(&[], search, then, otherwise);
        }
        self.reveal(result);
    }

    pub fn array_element(&mut self) {
        let array = self.take(Type::Array);
        let number = self.number();
        let old = self.bind(Type::Rec, format!("array.lookup({array}, ({number}) mod 3)"));
        let new = self.updated(old);
        let (number, array) = (self.same_or_other(&number), self.same_container(array));
        self.store_element(array, &number, new);
    }

    pub fn array_store(&mut self) {
        let array =
            if self.dice.chance(40) { self.peek(Type::Array) } else { self.take(Type::Array) };
        let number = self.number();
        let rec = self.peek(Type::Rec);
        let result = self.store_element(array, &number, rec);
        if self.dice.chance(50) {
            self.retire(result);
            self.change(rec);
        }
    }

    fn store_element(&mut self, array: Var, number: &str, rec: Var) -> Var {
        let setter = self.dice.pick(&["array.set", "array.set", "put_cell"]);
        let result = self.bound(Type::Array);
        self.goal(format!("{setter}(({number}) mod 3, {rec}, {array}, {result})"));
        result
    }

    /// One departure anywhere in the program costs the mutable its cell, so departures are rare.
    pub fn mutable(&mut self) {
        let departure = if self.is_risky() { self.dice.between(1, 5) } else { 0 };
        let old = self.hidden(Type::Rec);
        self.goal(format!("semipure get_held({old})"));
        if departure == 1 {
            self.steps(1, 1);
        }
        let opened = self.open(old);
        self.opened.pop();
        match departure {
            2 => self.reveal(old),
            3 => self.steps(1, 1),
            _ => {}
        }
        let inner = match self.dice.chance(50) {
            true => format!("bump_pair({})", opened.fields[1]),
            false => opened.fields[1].to_string(),
        };
        let new = format!("rec({} + 1, {inner})", opened.fields[0]);
        let new = match departure {
            4 => self.bind(Type::Rec, new).to_string(),
            5 => self.peek(Type::Rec).to_string(),
            _ => new,
        };
        self.goal(format!("impure set_held({new})"));
        self.goal(format!("impure note({})", opened.fields[0]));
    }
}
