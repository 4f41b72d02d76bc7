//! Checks where a procedure says it comes from. Reports follow origins back to the source, so each
//! must name a procedure of the right kind, and following them must come to an end.

use super::declarations::accepts;
use super::{Checked, Environment, ensure};
use crate::{Body, Origin, Proc, ProcName};

/// How many origins may lie between a procedure and a declared one.
const MAX_ORIGINS: usize = 64;

impl Environment {
    /// Whether [`validate_proc`](crate::validate_proc) finds no fault in the origin of `proc`.
    pub fn admits_origin(&self, proc: &Proc) -> bool {
        check(proc, self).is_ok()
    }
}

pub(super) fn check(proc: &Proc, env: &Environment) -> Checked {
    ensure!(
        env.origin(proc.name).is_none_or(|plain| plain == proc.origin),
        "the origin differs from the plain version's"
    );
    match proc.origin {
        Origin::Lambda(parent) => lambda(proc, parent, env)?,
        Origin::Instance(method) => instance(proc, method, env)?,
        Origin::Clone(original) => _ = env.require(original)?,
        Origin::Declared | Origin::Generated => {}
    }
    let ancestors = std::iter::successors(parent(proc.origin), |&name| parent(env.origin(name)?));
    for (count, ancestor) in (1..).zip(ancestors) {
        ensure!(ancestor != proc.name, "the origin leads back to the procedure itself");
        ensure!(
            count <= MAX_ORIGINS,
            "the origin does not lead to a declared procedure within {MAX_ORIGINS} steps"
        );
    }
    Ok(())
}

fn parent(origin: Origin) -> Option<ProcName> {
    match origin {
        Origin::Lambda(name) | Origin::Instance(name) | Origin::Clone(name) => Some(name),
        Origin::Declared | Origin::Generated => None,
    }
}

fn lambda(proc: &Proc, parent: ProcName, env: &Environment) -> Checked {
    env.require(parent)?;
    ensure!(
        parent.pred().module == proc.name.pred().module
            && parent != proc.name
            && !matches!(env.origin(parent), Some(Origin::Lambda(_))),
        "a lambda must be in a procedure of its module that is not a lambda itself"
    );
    Ok(())
}

fn instance(proc: &Proc, name: ProcName, env: &Environment) -> Checked {
    let method = env.require(name)?;
    let own = &proc.signature;
    ensure!(env.may_be_method(name), "`{name}` is not a method");
    ensure!(proc.body != Body::Method, "an instance cannot be a method itself");
    ensure!(
        accepts(&method.params, &own.params),
        "the parameters do not have the types and modes of the method `{name}`"
    );
    let promised = method.determinism;
    let actual = own.determinism;
    ensure!(
        actual.can_fail() <= promised.can_fail()
            && actual.can_succeed() <= promised.can_succeed()
            && actual.leaves_choice() <= promised.leaves_choice(),
        "the instance is {actual}, but the method `{name}` is {promised}"
    );
    Ok(())
}
