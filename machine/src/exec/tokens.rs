//! Carries tokens across calls.
//!
//! Tokens are no arguments, since a closure calls a version without knowing which tokens the version
//! takes. They wait in the machine from the instruction before a call to the start of the callee's
//! body, and no collection runs in between.

use smallvec::SmallVec;

use super::Machine;
use crate::code::{Destination, Operand, Slot};
use crate::value::Value;

/// What a call hands to its callee besides the arguments. Both lists are empty at any other time.
#[derive(Default)]
pub(super) struct PassedTokens {
    tokens: SmallVec<[Value; 8]>,
    /// Each is an index into the stack, as an integer, or nothing.
    destinations: SmallVec<[Value; 4]>,
}

impl Machine<'_, '_> {
    #[inline]
    pub(super) fn pass_tokens(&mut self, tokens: &[Operand], destinations: &[Destination]) {
        for &token in tokens {
            self.passed.tokens.push(self.get(token));
        }
        for &destination in destinations {
            let address = match destination {
                Destination::Nowhere => Value::Nothing,
                Destination::Forwarded(slot) => self.get(slot),
                Destination::Here(slot) => {
                    self.set(slot, Value::Nothing);
                    Value::Int(Operand::from(slot).address(self.frame) as i64)
                }
            };
            self.passed.destinations.push(address);
        }
    }

    #[inline]
    pub(super) fn receive_tokens(&mut self, tokens: &[Slot], destinations: &[Slot]) {
        for (at, &slot) in tokens.iter().enumerate() {
            self.set(slot, self.passed.tokens.get(at).copied().unwrap_or(Value::Nothing));
        }
        for (at, &slot) in destinations.iter().enumerate() {
            self.set(slot, self.passed.destinations.get(at).copied().unwrap_or(Value::Nothing));
        }
        self.passed.tokens.clear();
        self.passed.destinations.clear();
    }

    pub(super) fn give_token(&mut self, token: Slot, destination: Slot) {
        if let Value::Int(address) = self.get(destination) {
            self.stack[address as usize] = self.get(token);
        }
    }
}
