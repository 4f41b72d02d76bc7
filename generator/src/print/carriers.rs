//! Writes the type of each carrier, and its functions `pack` and `unpack`.
//!
//! In the templates, `$N` is the carrier's number, `$T` the type of its content, and `$D` some other
//! term of that type. The C code is never run, so it is left empty.

use super::base::Sections;
use super::{ClausePrinter, SourceFile};
use crate::carrier::{Builder, Carrier, Conversion, Leaf, Placeholder, Route};
use crate::program::Program;

/// The suffix of the name of the function that has the Mercury clauses for a function in C.
pub const CLAUSES_SUFFIX: &str = "_in_mercury";
/// The comment that ends each line that the analysis is not to see.
pub const HIDDEN_MARK: &str = "% hidden from the analysis";

const CAST: &str = "private_builtin.unsafe_type_cast(X, Y)";

/// The module `private_builtin`. The embedded library lacks it, but ctgc knows the builtin by its
/// name.
pub(super) fn private_builtin() -> SourceFile {
    let text = ":- module private_builtin.\n:- interface.\n\
        :- pred unsafe_type_cast(T1::in, T2::out) is det.\n";
    SourceFile { name: "private_builtin.m".to_owned(), text: text.to_owned() }
}

impl Program {
    pub(super) fn carriers(&self, text: &mut Sections) {
        for (number, carrier) in self.types.carriers.iter().enumerate() {
            let mut writer = Writer { carrier, text: Sections::default() };
            writer.write();
            let other = self.types.simplest(&carrier.content).expect("the content is ground");
            let other = ClausePrinter { read: Vec::new() }.term(&other);
            let fill = |template: &str| {
                let text = template.replace("$N", &number.to_string());
                text.replace("$T", &carrier.content.to_string()).replace("$D", &other)
            };
            text.interface += &fill(&writer.text.interface);
            text.implementation += &fill(&writer.text.implementation);
        }
    }
}

struct Writer<'a> {
    carrier: &'a Carrier,
    text: Sections,
}

impl Writer<'_> {
    fn write(&mut self) {
        self.text.interface += ":- type carrier$N.\n:- func pack$N($T) = carrier$N.\n:- func unpack$N(carrier$N) = $T.\n";
        match self.carrier.route {
            Route::Array => self.add(
                ":- import_module array.
:- type carrier$N == array($T).
pack$N(X) = array.set(array.init(2, $D), 1, X).
unpack$N(Array) = array.lookup(Array, 1).",
            ),
            Route::Store => self.add(
                ":- import_module store.
:- type carrier$N ---> some [S] kept$N(store_mutvar($T, S), store(S)).
pack$N(X) = 'new kept$N'(Var, S) :- store.init(S0), new_mutvar(X, Var, S0, S).
unpack$N(kept$N(Var, S)) = X :- get_mutvar(Var, X, unsafe_promise_unique(S), _).",
            ),
            Route::Subtype => self.subtype(),
            Route::Number(conversion) => {
                self.add(":- type carrier$N ---> number$N(int).");
                self.converter("to_number$N", ["$T", "int"], conversion);
                self.converter("from_number$N", ["int", "$T"], conversion);
                self.add("pack$N(X) = number$N(to_number$N(X)).");
                self.add("unpack$N(number$N(Number)) = from_number$N(Number).");
            }
            Route::Wrapper(conversion) => {
                self.add(":- type carrier$N ---> wrapper$N($T).");
                self.converter("unwrap$N", ["carrier$N", "$T"], conversion);
                self.add("pack$N(X) = wrapper$N(X).\nunpack$N(Wrapper) = unwrap$N(Wrapper).");
            }
            Route::Behind(leaf) => self.behind(leaf),
            Route::Foreign(placeholder) => {
                if placeholder == Placeholder::Constant {
                    self.add(":- type carrier$N ---> placeholder$N.");
                }
                self.add(":- pragma foreign_type(\"C\", carrier$N, \"MR_Word\").");
                self.in_c("put$N", ["$T", "carrier$N"], "cel(X, []) - cel(Y, [$T])", CAST);
                self.in_c("get$N", ["carrier$N", "$T"], "cel(X, [$T]) - cel(Y, [])", CAST);
                self.add("pack$N(X) = put$N(X).\nunpack$N(Foreign) = get$N(Foreign).");
            }
            Route::Equality(builder) => self.equality(builder),
        }
    }

    fn add(&mut self, items: &str) {
        self.text.implementation += &format!("{items}\n");
    }

    /// A function `name(X) = Y` in C with a promise, and a `goal` that does the same in Mercury.
    fn in_c(&mut self, name: &str, [from, to]: [&str; 2], promise: &str, goal: &str) {
        let mark = if self.carrier.hides_clauses { HIDDEN_MARK } else { "" };
        self.text.interface += &format!(":- func {name}{CLAUSES_SUFFIX}({from}) = {to}.\n");
        self.add(&format!(
            ":- func {name}({from}) = {to}.
:- pragma foreign_proc(\"C\", {name}(X::in) = (Y::out),
    [promise_pure, will_not_call_mercury, sharing(yes({from}, {to}), [{promise}])], \"\").
{name}(X) = {name}{CLAUSES_SUFFIX}(X). {mark}
{name}{CLAUSES_SUFFIX}(X) = Y :- {goal}."
        ));
    }

    /// A function that gives its argument another type.
    fn converter(&mut self, name: &str, [from, to]: [&str; 2], conversion: Conversion) {
        let same = "cel(X, []) - cel(Y, [])";
        match conversion {
            Conversion::Cast => {
                self.add(&format!(":- func {name}({from}) = {to}.\n{name}(X) = Y :- {CAST}."))
            }
            Conversion::Promise => self.in_c(name, [from, to], same, CAST),
            Conversion::PolymorphicPromise => self.in_c(name, ["A", "B"], same, CAST),
        }
    }

    fn subtype(&mut self) {
        self.add(
            ":- type crate$N ---> empty$N ; crate$N(int, $T).
:- type full$N =< crate$N ---> crate$N(int, $T).
:- type carrier$N == full$N.
:- typeclass holder$N(C) where [func contents$N(C) = $T].
:- typeclass sealed$N(C) <= holder$N(C) where [].
:- instance holder$N(crate$N) where [contents$N(_) = $D].
:- instance holder$N(full$N) where [contents$N(crate$N(_, X)) = X].
:- instance sealed$N(crate$N) where [].
:- instance sealed$N(full$N) where [].
:- func open$N(C) = $T <= sealed$N(C).
open$N(Crate) = contents$N(Crate).
pack$N(X) = crate$N(0, X).
unpack$N(Full) = open$N(Full : full$N).",
        );
    }

    fn behind(&mut self, leaf: Leaf) {
        let (import, field, put, get) = match leaf {
            Leaf::Array => ("array", "array($T)", "array.init(1, X)", "Y = array.lookup(Leaf, 0)"),
            Leaf::Closure => ("list", "((func) = $T)", "((func) = X)", "Y = apply(Leaf)"),
            Leaf::Existential => ("univ", "univ", "univ(X)", "det_univ_to_type(Leaf, Y)"),
        };
        self.add(&format!(
            ":- import_module {import}.\n:- type carrier$N ---> shelf$N($T, {field})."
        ));
        let goal = format!("X = shelf$N(_, Leaf), {get}");
        self.in_c("take$N", ["carrier$N", "$T"], "cel(X, [$T]) - cel(Y, [])", &goal);
        self.add(&format!("pack$N(X) = shelf$N($D, {put}).\nunpack$N(Shelf) = take$N(Shelf)."));
    }

    /// Writes a carrier whose `pack` compares a tag with itself, and gives the position of the term
    /// in the list of all that the equality predicate has seen.
    fn equality(&mut self, builder: Builder) {
        let holds = "cel(X, []) - cel(Y, [$T])";
        self.text.interface += ":- type tag$N.\n";
        if builder == Builder::ForeignType {
            self.add(":- pragma foreign_type(\"C\", tag$N, \"MR_Word\") where equality is same$N.");
            self.in_c("untag$N", ["tag$N", "$T"], "cel(X, [$T]) - cel(Y, [])", CAST);
        } else {
            self.add(
                ":- type tag$N ---> tag$N($T, int) where equality is same$N.
:- func untag$N(tag$N) = $T.
untag$N(Tag) = X :- promise_equivalent_solutions [X] Tag = tag$N(X, _).",
            );
        }
        match builder {
            Builder::Construction => {
                self.add(":- func make$N($T) = tag$N.\nmake$N(X) = tag$N(X, 0).")
            }
            Builder::Cast => self.add(&format!(
                ":- func make$N($T) = tag$N.\nmake$N(Content) = Y :- X = {{Content, 0}}, {CAST}."
            )),
            Builder::Promise => self.in_c("make$N", ["$T", "tag$N"], holds, "Y = tag$N(X, 0)"),
            Builder::ForeignType => self.in_c("make$N", ["$T", "tag$N"], holds, CAST),
            Builder::InUniv => {
                self.text.interface += ":- import_module univ.\n";
                self.in_c("make$N", ["$T", "univ"], holds, "Y = univ(tag$N(X, 0))");
            }
        }
        self.add(
            ":- import_module int.
:- type carrier$N ---> place$N(int).
:- mutable(seen$N, list($T), [], ground, [untrailed]).
:- pred same$N(tag$N::in, tag$N::in) is semidet.
same$N(Tag, _) :-
    trace [state(seen$N, !Seen)] !:Seen = [untag$N(Tag) | !.Seen],
    semidet_true.
:- pragma promise_pure(func(pack$N/1)).
pack$N(X) = place$N(length(Seen)) :-
    Tag = make$N(X),
    ( if unify(Tag, Tag) then semipure get_seen$N(Seen) else Seen = [] ).
:- pragma promise_pure(func(unpack$N/1)).
unpack$N(place$N(Place)) = det_index0(Seen, length(Seen) - Place) :-
    semipure get_seen$N(Seen).",
        );
    }
}
