//! Checks what a procedure says of itself: its origin, its conditions and tokens, what its foreign code
//! promises, and the mutable that it reaches.

use super::declarations::is_optional_state_pair;
use super::limits::MAX_TYPE_SIZE;
use super::types::{self, Fields, Matcher};
use super::{Checked, Environment, count, ensure, origin};
use crate::text::spelling::{self, Names};
use crate::{
    ArgNode, Body, Code, ForeignSharing, Mode, Module, Param, Proc, Step, Symbol, Type, TypeBody,
    TypeKind, Version,
};

pub(super) fn check(module: &Module, proc: &Proc, env: &Environment) -> [Checked; 4] {
    let interface = Interface { module, proc, env };
    [origin::check(proc, env), interface.conditions(), interface.tokens(), interface.body()]
}

struct Interface<'a> {
    module: &'a Module,
    proc: &'a Proc,
    env: &'a Environment,
}

impl Interface<'_> {
    fn conditions(&self) -> Checked {
        for condition in &self.proc.conditions {
            ensure!(
                self.proc.version != Version::PLAIN,
                "the plain version cannot have conditions"
            );
            let first = condition.cells.first().ok_or("a condition names no dead cells")?;
            for node in condition.cells.iter().chain(&condition.in_use).chain(&condition.taken) {
                ensure!(
                    self.node(node)?.mode == Mode::In,
                    "a condition names argument {}, which is not an input",
                    node.arg
                );
            }
            ensure!(
                condition.cells.iter().all(|node| node.arg == first.arg),
                "the dead cells of a condition must all be of one argument"
            );
        }
        Ok(())
    }

    fn tokens(&self) -> Checked {
        let Proc { takes, gives, memoised, signature, .. } = self.proc;
        let runs_its_code = self.proc.code().is_some_and(|code| code.foreign.is_none());
        ensure!(
            (runs_its_code && !memoised) || (takes.is_empty() && gives.is_empty()),
            "a procedure that is memoised, or may run anything but its own code, has no tokens"
        );
        ensure!(
            gives.is_empty() || !signature.determinism.leaves_choice(),
            "a procedure that may have several solutions gives no tokens"
        );
        Ok(())
    }

    fn body(&self) -> Checked {
        match &self.proc.body {
            Body::Foreign(ForeignSharing::Pairs(pairs))
            | Body::Code(Code { foreign: Some(ForeignSharing::Pairs(pairs)), .. }) => {
                let mut nodes = pairs.iter().flat_map(|(left, right)| [left, right]);
                nodes.try_for_each(|node| self.node(node).map(drop))
            }
            Body::GetMutable(name) => self.accessor(*name, Mode::Out),
            Body::SetMutable(name) => self.accessor(*name, Mode::In),
            _ => Ok(()),
        }
    }

    fn accessor(&self, name: Symbol, mode: Mode) -> Checked {
        let mutable = self.module.mutables.iter().find(|mutable| mutable.name == name);
        let ty = mutable.ok_or_else(|| format!("the module has no mutable `{name}`"))?.ty;
        ensure!(
            matches!(&self.proc.signature.params[..], [value, rest @ ..]
                if *value == Param::new(ty, mode) && is_optional_state_pair(rest)),
            "the parameters must be an {} of type {}, then the I/O state pair or nothing",
            if mode == Mode::In { "input" } else { "output" },
            types::show(Names(self.module.name), ty)
        );
        Ok(())
    }

    /// Checks that the node exists, and gives its parameter.
    fn node(&self, node: &ArgNode) -> Checked<Param> {
        let params = &self.proc.signature.params;
        let param = *params.get(node.arg as usize).ok_or_else(|| {
            let has = count(params.len(), "argument");
            format!(
                "a node names argument {}, counted from 0, but the procedure has {has}",
                node.arg
            )
        })?;
        let mut ty = Some(param.ty);
        for &step in node.path.iter() {
            ty = self
                .step(ty, step)
                .map_err(|why| format!("a node of argument {}: {why}", node.arg))?;
        }
        Ok(param)
    }

    /// The type that `step` leads to from `ty`. `None` stands for a type that is not known here,
    /// into which any field may lead.
    fn step(&self, ty: Option<Type>, step: Step) -> Checked<Option<Type>> {
        let (functor, field) = match step {
            Step::Field(functor, field) => (functor, field),
            Step::Within(ty) | Step::Below(ty) => return types::check_all(ty).map(|()| ty),
        };
        ensure!(
            field < functor.arity(),
            "`{}` has no field {field}, counted from 0",
            spelling::functor(functor)
        );
        let Some(ty) = ty.filter(|&ty| !self.hides_its_fields(ty)) else { return Ok(None) };
        Ok(match types::fields(Names(self.module.name), &self.env.types, ty, functor)? {
            Fields::Exactly(types) => Some(types[field as usize]),
            Fields::Of(constructor) => {
                let field = constructor.fields[field as usize].ty;
                Matcher::for_fields_of(ty).apply(field).filter(|ty| ty.size() <= MAX_TYPE_SIZE)
            }
        })
    }

    fn hides_its_fields(&self, ty: Type) -> bool {
        match ty.kind() {
            TypeKind::Var(_) => true,
            TypeKind::Named(name, _) => {
                self.env.types.get(*name).is_none_or(|found| found.body == TypeBody::Abstract)
            }
            _ => false,
        }
    }
}
