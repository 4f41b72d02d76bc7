//! The signatures that inference supplies for one module, and the modes that calls ask it to try.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::{ArgMode, ModuleId, PredId, Program, Provenance, Signature};
use crate::limits::INFERRED_MODES;

/// Infers the signatures that a module leaves undeclared.
///
/// Inference runs the passes, and the passes look signatures up here. A [`Program`] is given this
/// function when it is built, so that the symbol tables need not import the passes.
pub(crate) type Infer = fn(&Program, ModuleId) -> Inferred;

/// A mode that a call has asked of a predicate.
type RequestedMode = (PredId, Vec<ArgMode>);

#[derive(Default)]
pub(crate) struct Inferred {
    pub signatures: FxHashMap<PredId, Signature>,
    /// The requested modes that have failed mode analysis.
    pub refused: FxHashMap<PredId, Vec<Vec<ArgMode>>>,
    /// The modes that calls have just asked for; `None` unless modes are being inferred.
    pub requests: Option<Mutex<Vec<RequestedMode>>>,
}

/// What is known of a mode that a call asks for.
pub(crate) enum Request {
    Granted,
    Refused,
    New,
}

impl Inferred {
    pub fn signature(&self, pred: PredId) -> Option<&Signature> {
        self.signatures.get(&pred)
    }

    pub fn takes_requests(&self, pred: PredId) -> bool {
        self.requests.is_some()
            && self.signature(pred).is_some_and(|it| it.modes_are == Provenance::Inferred)
    }

    pub fn request(&self, pred: PredId, args: &[ArgMode]) -> Request {
        if self.signatures[&pred].modes.iter().any(|mode| mode.args == args) {
            return Request::Granted;
        }
        let refused = self.refused.get(&pred).map_or(&[][..], Vec::as_slice);
        if refused.len() >= INFERRED_MODES || refused.iter().any(|mode| mode == args) {
            return Request::Refused;
        }
        if let Some(Ok(mut requests)) = self.requests.as_ref().map(Mutex::lock) {
            requests.push((pred, args.to_vec()));
        }
        Request::New
    }
}
