//! What a name may mean, and what each meaning asks of the types around it.

use ctgc_hlds::{PredKind, Primitive, Span, Type, VarId};
use smallvec::SmallVec;

use super::TypeChecker;
use super::store::{Frame, Ty};
use crate::clauses::Application;
use crate::fault::{Fault, Result};
use crate::gaps::{Gap, Kind as GapKind};
use crate::items::PredKey;
use crate::program::{Constructor, ConstructorEntry, FieldEntry, Id, Label, PredId, Union};
use crate::syntax::Name;

/// An occurrence of a name: a term if it has a result, and otherwise a goal.
#[derive(Clone, Copy)]
pub(super) struct NameUse<'g> {
    pub application: &'g Application,
    pub result: Option<VarId>,
    pub span: Span,
}

impl NameUse<'_> {
    /// Whether this is `F(X)`, which has the empty name and the closure as its first argument.
    fn is_application_of_a_closure(self) -> bool {
        self.application.name.base.is_empty() && !self.application.args.is_empty()
    }

    fn describe(self) -> String {
        match self.is_application_of_a_closure() {
            true => "this higher-order call".to_owned(),
            false => format!("`{}/{}`", self.application.name, self.application.args.len()),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Constructor(ConstructorEntry),
    /// `'new f'`: the term that is built chooses the existential types.
    NewConstructor(ConstructorEntry),
    Tuple,
    Char(char),
    /// A call of a predicate or function.
    Call(PredId),
    /// A predicate or function with some of its arguments.
    Closure(PredId),
    /// A call of the function that is the first argument.
    Apply,
    GetField(Id<FieldEntry>),
    SetField(Id<FieldEntry>),
}

/// An argument, or with `None` the result, that does not have the type that a meaning expects.
pub(super) struct Clash {
    position: Option<usize>,
    actual: Ty,
    expected: Ty,
}

impl<'g> TypeChecker<'_, 'g> {
    /// The meanings that have the right name and arity, the likeliest first.
    pub(super) fn meanings_of(&self, site: NameUse<'g>) -> Result<SmallVec<[Meaning; 4]>> {
        let scope = self.scope;
        let program = self.scope.program;
        let name = site.application.name;
        let arity = site.application.args.len();
        let mut found: SmallVec<[(u8, Meaning); 4]> = SmallVec::new();
        let mut add = |label: &Label, meaning| found.push((scope.distance(label, name), meaning));
        // A generated field access clause must not call its own function.
        let is_supplied = self.is_supplied();
        for id in scope.visible(&program.preds, name).filter(|_| !is_supplied) {
            let label = program.preds.label(id);
            match (program.preds[id].kind, site.result) {
                (PredKind::Pred, None) | (PredKind::Func, Some(_)) if label.arity == arity => {
                    add(label, Meaning::Call(id));
                }
                (_, Some(_)) if label.arity >= arity => add(label, Meaning::Closure(id)),
                _ => {}
            }
        }
        if let Some(result) = site.result {
            let new = name.base.strip_prefix("new ").map(|base| name.with_base(base));
            for id in scope.constructors(new.unwrap_or(name), || self.store.name(self.ty(result))) {
                let label = program.constructors.label(id);
                let entry = program.constructors[id];
                if label.arity == arity && program.union(entry.ty).is_usable {
                    add(
                        label,
                        new.map_or(Meaning::Constructor(entry), |_| Meaning::NewConstructor(entry)),
                    );
                }
            }
            self.field_meanings(name, arity, &mut add);
            let mut chars = name.base.chars();
            found.extend(match (&*name.base, chars.next(), chars.next()) {
                ("{}", ..) => Some((3, Meaning::Tuple)),
                _ if name.qualifier.is_some() => None,
                ("" | "apply" | "impure_apply" | "semipure_apply", ..) if arity > 0 => {
                    Some((3, Meaning::Apply))
                }
                (_, Some(only), None) if arity == 0 => Some((3, Meaning::Char(only))),
                _ => None,
            });
        }
        if found.is_empty() {
            return Err(self.unknown(site));
        }
        found
            .sort_by_key(|&(distance, meaning)| (matches!(meaning, Meaning::Closure(_)), distance));
        Ok(found.into_iter().map(|(_, meaning)| meaning).collect())
    }

    /// Whether the current clause was generated for a field's access function that has no clauses.
    fn is_supplied(&self) -> bool {
        self.scope.program.preds[self.pred].clauses.is_empty()
    }

    /// Adds the meanings of `name` as a field access or update. If the field's module declares a
    /// function of that name, the function hides the field, except in the clause that is generated
    /// for that function.
    fn field_meanings(&self, name: Name, arity: usize, add: &mut impl FnMut(&Label, Meaning)) {
        let program = self.scope.program;
        let (field, meaning): (_, fn(_) -> _) = match (arity, name.base.strip_suffix(" :=")) {
            (1, None) => (name, Meaning::GetField),
            (2, Some(base)) => (name.with_base(base), Meaning::SetField),
            _ => return,
        };
        for id in self.scope.visible(&program.fields, field) {
            let label = program.fields.label(id);
            let key = PredKey { kind: PredKind::Func, name: name.base, arity };
            let replaced = program.local_pred(label.module, key).is_some_and(|declared| {
                let is_supplied = declared == self.pred && self.is_supplied();
                let record = program.declared_signature(declared).types[0];
                !is_supplied
                    && self.scope.reaches(label.module, program.preds.label(declared).section)
                    && program
                        .union_of(record)
                        .is_some_and(|it| it.ty == program.union(program.fields[id].ty).ty)
            });
            if !replaced && program.union(program.fields[id].ty).is_usable {
                add(label, meaning(id));
            }
        }
    }

    /// A meaning that the name would have with Mercury's own library, and lacks with the embedded one.
    pub(super) fn gap_at(&self, site: NameUse<'g>) -> Option<&'static Gap> {
        let Application { name, args, .. } = site.application;
        let arity = args.len() - usize::from(name.base.ends_with(" :=") && !args.is_empty());
        let fits = |gap: &&Gap| match (gap.kind, site.result) {
            (GapKind::Pred, None) => gap.arity == arity,
            (GapKind::Pred | GapKind::Func, Some(_)) => gap.arity >= arity,
            _ => false,
        };
        self.scope.gaps(*name).filter(fits).min_by_key(|gap| gap.arity)
    }

    fn unknown(&self, site: NameUse<'g>) -> Fault {
        if let Some(gap) = self.gap_at(site) {
            return Fault::library_gap(site.span, &gap.describe());
        }
        let program = self.scope.program;
        let name = site.application.name;
        let key = (name, site.application.args.len());
        let preds = program.preds.labels();
        // Mercury's compiler generates the predicates with these names.
        if name.base.starts_with("representation ") {
            return Fault::unsupported(site.span, "solver types are not supported");
        }
        if name.base.starts_with("table_statistics_for_") {
            return Fault::unsupported(site.span, "statistics of memo tables are not supported");
        }
        match site.result {
            None => self.scope.unknown("predicate", key, site.span, preds),
            Some(_) => {
                let labels =
                    preds.chain(program.constructors.labels()).chain(program.fields.labels());
                self.scope.unknown("function or constructor", key, site.span, labels)
            }
        }
    }

    /// Unifies the types at `site` with the types that `meaning` expects. A clash leaves bindings
    /// behind.
    pub(super) fn try_meaning(&mut self, site: NameUse<'g>, meaning: Meaning) -> Result<(), Clash> {
        let args = &site.application.args[..];
        let program = self.scope.program;
        match meaning {
            Meaning::Constructor(entry) | Meaning::NewConstructor(entry) => {
                let union = program.union(entry.ty);
                let constructor = &union.constructors[entry.position];
                let frame = match meaning {
                    Meaning::Constructor(_) => self.unpack(union, constructor),
                    _ => {
                        let frame = self.store.frame(constructor.vars);
                        self.want(&constructor.constraints, frame, site.span);
                        frame
                    }
                };
                self.expect_result(site, frame.at(union.ty))?;
                self.expect_arguments(args, constructor.fields.iter().map(|&ty| frame.at(ty)))
            }
            Meaning::Tuple => {
                let parts: SmallVec<[_; 8]> = args.iter().map(|&arg| self.ty(arg)).collect();
                let tuple = self.store.tuple(&parts);
                self.expect_result(site, tuple)
            }
            Meaning::Char(_) => {
                self.expect_result(site, Ty::closed(Type::primitive(Primitive::Char)))
            }
            Meaning::Call(pred) | Meaning::Closure(pred) => {
                let signature = self.scope.signature(pred);
                let frame = self.store.frame(signature.vars.len());
                for var in &signature.existential {
                    self.store.make_rigid(frame, var.0 as usize);
                }
                self.constraints_are = self.constraints_are.max(signature.types_are);
                self.want(&signature.required, frame, site.span);
                self.assume(&signature.provided, frame);
                let mut types = signature.types.iter().map(|&ty| frame.at(ty));
                self.expect_arguments(args, types.by_ref())?;
                let rest: SmallVec<[_; 8]> = types.collect();
                let result = match meaning {
                    Meaning::Closure(_) => {
                        Some(self.store.closure(program.preds[pred].kind, &rest))
                    }
                    _ => rest.first().copied(),
                };
                result.map_or(Ok(()), |ty| self.expect_result(site, ty))
            }
            Meaning::Apply => {
                let rest: SmallVec<[_; 8]> = args[1..].iter().copied().chain(site.result).collect();
                let function = self.closure_type(PredKind::Func, &rest);
                self.expect_arguments(&args[..1], [function].into_iter())
            }
            Meaning::GetField(id) | Meaning::SetField(id) => {
                let union = program.union(program.fields[id].ty);
                let (position, field) = program.fields[id].places[0];
                let constructor = &union.constructors[position];
                let old = self.unpack(union, constructor);
                if let Meaning::GetField(_) = meaning {
                    self.expect_arguments(args, [old.at(union.ty)].into_iter())?;
                    return self.expect_result(site, old.at(constructor.fields[field]));
                }
                // A type variable that only this field has may change when the field is updated.
                let new = self.store.frame(constructor.vars);
                for number in 0..constructor.vars {
                    let has = |at: &usize| {
                        constructor.fields[*at].has_var(&|var| var.0 as usize == number)
                    };
                    if !(0..constructor.fields.len()).filter(has).eq([field]) {
                        self.store.unify(self.store.var(old, number), self.store.var(new, number));
                    }
                }
                self.expect_arguments(
                    args,
                    [old.at(union.ty), new.at(constructor.fields[field])].into_iter(),
                )?;
                self.expect_result(site, new.at(union.ty))
            }
        }
    }

    /// The type variables for taking a term apart: the existential ones are unknown types.
    fn unpack(&mut self, union: &Union, constructor: &Constructor) -> Frame {
        let frame = self.store.frame(constructor.vars);
        for number in union.ty.args().len()..constructor.vars {
            self.store.make_rigid(frame, number);
        }
        self.assume(&constructor.constraints, frame);
        frame
    }

    fn expect(&mut self, position: Option<usize>, var: VarId, expected: Ty) -> Result<(), Clash> {
        let actual = self.ty(var);
        let mark = self.store.mark();
        if self.store.unify(actual, expected) {
            return Ok(());
        }
        self.store.undo(mark);
        Err(Clash { position, actual, expected })
    }

    fn expect_result(&mut self, site: NameUse<'g>, expected: Ty) -> Result<(), Clash> {
        site.result.map_or(Ok(()), |result| self.expect(None, result, expected))
    }

    fn expect_arguments(
        &mut self,
        args: &[VarId],
        types: impl Iterator<Item = Ty>,
    ) -> Result<(), Clash> {
        let mut pairs = args.iter().zip(types).enumerate();
        pairs.try_for_each(|(position, (&arg, ty))| self.expect(Some(position), arg, ty))
    }

    pub(super) fn clash(&self, site: NameUse<'g>, clash: &Clash) -> Fault {
        let name = site.describe();
        let actual = self.show(clash.actual);
        let expected = self.show(clash.expected);
        let Some(position) = clash.position else {
            return Fault::error(site.span, format!("type error: {name} has the wrong type"))
                .note(format!("its type is `{expected}`"))
                .note(format!("expected `{actual}`"));
        };
        let what = match (site.is_application_of_a_closure(), position) {
            (true, 0) => format!("the closure of {name}"),
            (true, _) => format!("argument {position} of {name}"),
            (false, _) => format!("argument {} of {name}", position + 1),
        };
        Fault::error(site.span, format!("type error in {what}"))
            .note(format!(
                "{} has the type `{actual}`",
                self.describe(site.application.args[position])
            ))
            .note(format!("expected `{expected}`"))
    }

    pub(super) fn no_meaning_fits(&mut self, site: NameUse<'g>, meanings: &[Meaning]) -> Fault {
        let message = format!("type error: no {} fits here", site.describe());
        let mut fault = Fault::error(site.span, message);
        for &meaning in meanings.iter().take(6) {
            let saved = self.save();
            if let Err(Clash { position, actual, expected }) = self.try_meaning(site, meaning) {
                let actual = self.show(actual);
                let expected = self.show(expected);
                let problem = match position {
                    Some(at) => {
                        format!("takes `{expected}` as argument {}, not `{actual}`", at + 1)
                    }
                    None => format!("gives `{expected}`, not `{actual}`"),
                };
                fault = fault.note(format!("{} {problem}", self.describe_meaning(meaning)));
            }
            self.restore(saved);
        }
        fault
    }

    fn describe_meaning(&self, meaning: Meaning) -> String {
        let program = self.scope.program;
        match meaning {
            Meaning::Constructor(entry) | Meaning::NewConstructor(entry) => {
                format!("the constructor of `{}`", program.types.label(entry.ty).name)
            }
            Meaning::Tuple => "the tuple".into(),
            Meaning::Char(_) => "the character".into(),
            Meaning::Call(pred) => format!("`{}`", program.pred_name(pred)),
            Meaning::Closure(pred) => format!("a closure of `{}`", program.pred_name(pred)),
            Meaning::Apply => "the higher-order call".into(),
            Meaning::GetField(id) | Meaning::SetField(id) => {
                format!("the field of `{}`", program.types.label(program.fields[id].ty).name)
            }
        }
    }
}
