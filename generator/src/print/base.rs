//! Writes the module `base`: the types, the mutables, the class with its instances, and the
//! carriers.

use std::collections::BTreeSet;

use super::{ClausePrinter, SourceFile, declaration, file, list};
use crate::program::{Action, Goal, Node, PredId, Program, Role};
use crate::types::{Field, Functor, Type};

/// Text for the two sections of a module.
#[derive(Default)]
pub(super) struct Sections {
    pub interface: String,
    pub implementation: String,
}

impl Program {
    pub(super) fn base(&self, own: &[PredId]) -> SourceFile {
        let mut text = Sections { interface: self.definitions(), ..Sections::default() };
        if self.has_class() {
            self.class(own, &mut text);
        }
        self.accessors(&mut text);
        self.carriers(&mut text);
        if self.declares_field_functions {
            text.interface += &self.field_functions();
        }
        file("base", "list", &text.interface, &text.implementation)
    }

    /// Whether any method is called. If so, every type parameter is constrained by the class.
    pub(super) fn has_class(&self) -> bool {
        self.reachable().iter().any(|id| self.preds[id.0].signature.role == Role::Method)
    }

    fn definitions(&self) -> String {
        let mut text = String::new();
        for head in self.types.heads().skip(1) {
            let alternative = |(position, fields): (usize, Vec<Type>)| {
                let functor = Functor::of(&head, position);
                let named = |(place, ty)| format!("{} :: {ty}", Field(functor, place));
                functor.apply(&fields.iter().enumerate().map(named).collect::<Vec<_>>())
            };
            let alternatives = self.types.constructors(&head).into_iter().enumerate();
            let alternatives = alternatives.map(alternative).collect::<Vec<_>>().join(" ; ");
            text += &format!(":- type {head} ---> {alternatives}.\n");
        }
        let constraint = if self.has_class() { " => shape(U)" } else { "" };
        text += &format!(":- type box ---> some [U] (box(U, U){constraint}).\n");
        text + &format!(":- type oops ---> oops({}).\n", self.thrown)
    }

    /// The declarations of the functions that read and update each field.
    fn field_functions(&self) -> String {
        let mut text = String::new();
        for head in self.types.heads().skip(1) {
            let constructors = self.types.constructors(&head);
            let determinism = if constructors.len() == 1 { "det" } else { "semidet" };
            for (position, fields) in constructors.iter().enumerate() {
                for (place, ty) in fields.iter().enumerate() {
                    let field = Field(Functor::of(&head, position), place);
                    text += &format!(
                        ":- func {field}({head}::in) = ({ty}::out) is {determinism}.\n\
                         :- func '{field} :='({head}::in, {ty}::in) = ({head}::out) is {determinism}.\n"
                    );
                }
            }
        }
        text
    }

    /// Writes the class and its instances. The predicates that implement the methods are private.
    fn class(&self, own: &[PredId], text: &mut Sections) {
        let signature = |id: &PredId| &self.preds[id.0].signature;
        let (methods, instances): (Vec<PredId>, Vec<PredId>) =
            own.iter().partition(|id| signature(id).role == Role::Method);
        let (inherited, others) = methods.split_at(usize::from(self.has_superclasses));
        // Each class with its superclasses and its methods.
        let classes: &[(&str, &str, &[PredId])] = match self.has_superclasses {
            false => &[("shape", "", others)],
            true => &[
                ("figure", "", inherited),
                ("flat", " <= figure(T)", &[]),
                ("closed", " <= figure(T)", &[]),
                ("shape", " <= (flat(T), closed(T))", others),
            ],
        };
        for (class, superclasses, methods) in classes {
            let declared = list(methods.iter().map(|id| declaration(*id, signature(id))));
            text.interface +=
                &format!(":- typeclass {class}(T){superclasses} where [{declared}].\n");
        }
        text.implementation += &format!(":- import_module {}.\n", list(self.imports(&instances)));

        for ty in self.types.heads().chain([Type::Int]) {
            let constraint = if ty.has_param() { " <= shape(T)" } else { "" };
            let binding = |&method: &PredId| {
                let id = self.instances(method).find(|id| signature(id).inputs[1] == ty);
                let id = id.expect("each defined type has an instance");
                let arity = signature(&id).inputs.len() + signature(&id).outputs.len();
                format!("pred(p{}/{arity}) is p{}", method.0, id.0)
            };
            for (class, _, methods) in classes {
                let head = format!(":- instance {class}({ty}){constraint}");
                text.interface += &format!("{head}.\n");
                text.implementation +=
                    &format!("{head} where [{}].\n", list(methods.iter().map(binding)));
            }
        }
        for id in instances {
            text.implementation += &format!("\n{}{}", self.declared(id), self.defined(id));
        }
    }

    /// Writes each mutable that is used, with pure predicates that set and get it.
    fn accessors(&self, text: &mut Sections) {
        let mut used = BTreeSet::new();
        self.walk(&mut |node| {
            if let Node::Goal(Goal { action: Action::Store(n, _) | Action::Load(n), .. }) = node {
                used.insert(*n);
            }
        });
        for n in used {
            let (ty, first) = &self.mutables[n];
            let first = ClausePrinter { read: Vec::new() }.term(first);
            text.interface += &format!(
                ":- pred store{n}({ty}::in) is det.\n:- pred load{n}({ty}::out) is det.\n"
            );
            text.implementation += &format!(
                ":- mutable(m{n}, {ty}, {first}, ground, [untrailed]).\n\
                 :- pragma promise_pure(pred(store{n}/1)).\n\
                 store{n}(X) :- impure set_m{n}(X).\n\
                 :- pragma promise_pure(pred(load{n}/1)).\n\
                 load{n}(X) :- semipure get_m{n}(X).\n"
            );
        }
    }
}
