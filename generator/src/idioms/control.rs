//! Steps that call, branch, fail, retry and throw.

use super::Type;
use super::body::{Body, FUEL, Var, listed};

impl Body<'_> {
    pub fn test(&mut self) {
        let number = self.number();
        self.goal(format!("({number}) mod 2 = 0"));
    }

    pub fn call(&mut self) {
        let callee = self.dice.pick(self.callable);
        if !self.may_call() {
            return;
        }
        let is_recursive = callee.name == self.own.name;
        if self.dice.chance(30) {
            self.open_any();
        }
        let call = |body: &mut Self| {
            let fuel = if is_recursive {
                format!("{FUEL} - 1")
            } else {
                format!("({}) mod 2", body.number())
            };
            let mut args: Vec<_> = callee.inputs.iter().map(|&ty| body.take(ty)).collect();
            args.extend(callee.outputs.iter().map(|&ty| body.bound(ty)));
            body.goal(format!("impure {}({fuel}, {})", callee.name, listed(&args)));
            if body.dice.chance(30) {
                body.close_any();
            }
        };
        if is_recursive || callee.can_fail {
            self.if_then_else(|body| {
                if is_recursive {
                    body.goal(format!("{FUEL} > 0"));
                }
                call(body);
            });
        } else {
            call(self);
        }
    }

    pub fn if_then_else(&mut self, condition: impl FnOnce(&mut Self)) {
        let results = self.results();
        self.branches(&results, condition, |body| body.steps(0, 2), |body| body.steps(0, 1));
    }

    /// The else branch starts as if the condition had consumed nothing.
    pub fn branches(
        &mut self,
        results: &[Var],
        condition: impl FnOnce(&mut Self),
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let before = self.uses();
        self.line("( if");
        self.local(|body, first| {
            body.indented(condition);
            body.line("then");
            body.indented(|body| {
                then(body);
                body.finish(first, results);
            });
        });
        self.line("else");
        self.alternative(&before, |body| body.block(results, otherwise));
        self.goal(")");
        results.iter().for_each(|&result| self.reveal(result));
    }

    pub fn attempt(&mut self) {
        self.if_then_else(|body| {
            body.steps(0, 1);
            match body.dice.between(0, 4) {
                0 | 1 => body.test(),
                2 if body.theme.types.contains(&Type::Tree) => {
                    let tree = body.take(Type::Tree);
                    let parts = [Type::Rec, Type::Tree].map(|ty| body.bound(ty));
                    body.goal(format!("pop({tree}, {})", listed(&parts)));
                }
                _ => {
                    let name = body.dice.pick(&["bump_if_even", "bump_then_test"]);
                    let old = body.take(Type::Rec);
                    let new = body.bound(Type::Rec);
                    body.goal(format!("{name}({old}, {new})"));
                }
            }
            body.steps(0, 1);
            if body.dice.chance(25) {
                body.test();
            }
        });
    }

    pub fn retry(&mut self) {
        self.if_then_else(|body| {
            let [choice, kept] = [Type::Int, Type::Rec].map(|ty| body.hidden(ty));
            body.line(format!("promise_equivalent_solutions [{kept}] ("));
            body.block(&[kept], |body| {
                body.steps(0, 1);
                body.goal(format!("( {choice} = 0 ; {choice} = 1 )"));
                body.reveal(choice);
                body.steps(1, 2);
                body.goal(format!("{choice} > 0"));
            });
            body.goal(")");
            body.reveal(kept);
        });
    }

    pub fn throw(&mut self) {
        let number = self.number();
        let rec = self.peek(Type::Rec);
        self.goal(format!("throw_if_even({number}, {rec})"));
    }

    pub fn catch(&mut self) {
        let results = [self.hidden(Type::Rec)];
        let before = self.uses();
        self.line("( try [] (");
        self.local(|body, first| {
            body.indented(|body| {
                body.steps(0, 1);
                if body.dice.chance(50) {
                    body.throw()
                } else {
                    body.call()
                }
                body.steps(0, 1);
            });
            body.line(") then");
            body.indented(|body| body.finish(first, &results));
        });
        let caught = self.hidden(Type::Rec);
        self.line(format!("catch thrown({caught}) ->"));
        self.alternative(&before, |body| {
            body.block(&results, |body| {
                body.change_any();
                body.reveal(caught);
            });
        });
        self.goal(")");
        self.reveal(results[0]);
    }

    /// In some arms the tree is a constant, and in others it only seems to be one.
    pub fn constant(&mut self) {
        let tree = self.peek(Type::Tree);
        let result = self.hidden(Type::Tree);
        let hand_on = |body: &mut Self| {
            let value = match body.dice.between(0, 3) {
                0 => format!("node({tree}, {})", body.take(Type::Rec)),
                1 => body.take(Type::Tree).to_string(),
                _ => tree.to_string(),
            };
            body.goal(format!("{result} = {value}"));
        };
        let take_apart = |body: &mut Self| {
            let opened = body.open(tree);
            let term = body.rebuilt(&opened, 50);
            body.goal(format!("{result} = {term}"));
        };
        let [a, b] = if self.dice.chance(50) { ["tip", "stub"] } else { ["stub", "tip"] };
        match self.dice.between(0, 3) {
            0 => {
                self.line(format!("( ( {tree} = {a} ; {tree} = {b} ),"));
                self.block(&[], hand_on);
                self.line(";");
                self.block(&[], take_apart);
            }
            1 => {
                self.line(format!("( ( {tree} = {a} ; {tree} = node(_, _) ),"));
                self.block(&[], hand_on);
                self.line(format!("; {tree} = {b},"));
                self.block(&[], hand_on);
            }
            _ => {
                let test = match self.dice.between(0, 3) {
                    0 => format!("{tree} = {a}"),
                    1 => format!("{tree} = node(_, _)"),
                    2 => format!("{tree} = node(_, _), ({}) mod 2 = 0", self.number()),
                    _ => format!("({}) mod 2 = 0, {tree} = node(_, _)", self.number()),
                };
                self.line(format!("( if {test} then"));
                self.block(&[], |body| body.goal(format!("{result} = {b}")));
                self.line("else");
                self.block(&[], hand_on);
            }
        }
        self.goal(")");
        self.reveal(result);
        if self.dice.chance(60) {
            let victim = *self.dice.pick(&[result, tree]);
            self.change(victim);
        }
    }
}
