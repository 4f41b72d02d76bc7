//! Compiles the tokens that a procedure takes and gives, and those that its calls pass and receive.

use ctgc_hlds::{CallTokens, TokenId};

use super::assembler::Assembler;
use super::body::BodyCompiler;
use super::call::Position;
use crate::code::{Destination, Instr, Slot};
use crate::ids::ProcId;

impl BodyCompiler<'_, '_, '_> {
    /// Emits what a procedure that takes or gives tokens starts with.
    pub fn receive_tokens(&mut self) {
        let proc = self.callee.proc;
        if proc.takes.is_empty() && proc.gives.is_empty() {
            return;
        }
        self.bound_tokens.extend(proc.takes.iter().map(|taken| taken.token));
        let tokens = proc.takes.iter().map(|taken| self.token(taken.token)).collect();
        let destinations = self.asm().slots(proc.gives.len());
        let given = proc.gives.iter().map(|given| given.token);
        self.destinations = given.zip(destinations.iter().copied()).collect();
        self.emit(Instr::ReceiveTokens { tokens, destinations });
    }

    /// Emits the giving of the tokens that the path has bound so far. Only a return or a last call
    /// may follow, since failure within this procedure would have to undo it.
    pub fn give_tokens(&mut self) {
        for (token, destination) in self.destinations.clone() {
            if self.bound_tokens.contains(&token) {
                let token = self.token(token);
                self.emit(Instr::GiveToken { token, destination });
            }
        }
    }

    /// Emits what stands right before a call of `callee` that has tokens.
    pub fn pass_tokens(&mut self, call: &CallTokens, callee: ProcId, position: Position) {
        let callee = self.compiler.catalog[callee].proc;
        let passed = call.passed.iter().take(callee.takes.len());
        let tokens: Box<[_]> = passed
            .map(|token| match token.filter(|token| self.bound_tokens.contains(token)) {
                Some(token) => self.token(token).into(),
                None => Assembler::nothing(),
            })
            .collect();
        let mut destinations = Vec::new();
        for (at, &token) in call.received.iter().enumerate() {
            let destination = match (token, position) {
                (None, _) => Destination::Nowhere,
                (Some(token), Position::Last) => {
                    self.destination(token).map_or(Destination::Nowhere, Destination::Forwarded)
                }
                (Some(token), Position::Inner) => {
                    self.bound_tokens.push(token);
                    Destination::Here(self.token(token))
                }
            };
            match destination {
                _ if at < callee.gives.len() => destinations.push(destination),
                Destination::Here(to) => self.emit(Instr::Move { to, from: Assembler::nothing() }),
                _ => {}
            }
        }
        if !tokens.is_empty() || !destinations.is_empty() {
            self.emit(Instr::PassTokens { tokens, destinations: destinations.into() });
        }
    }

    /// The slot with the destination of a token that the procedure gives.
    fn destination(&self, token: TokenId) -> Option<Slot> {
        self.destinations.iter().find(|(given, _)| *given == token).map(|&(_, slot)| slot)
    }
}
