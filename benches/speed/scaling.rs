//! Programs that grow along one axis, and a small one.

use std::fmt::Write;

/// The files of a program, by name.
pub type Files = Vec<(String, String)>;

pub struct Axis {
    pub name: &'static str,
    /// The smaller of the two sizes that are compared, large enough to outweigh starting up.
    pub size: usize,
    pub program: fn(usize) -> Files,
}

pub const AXES: [Axis; 10] = [
    Axis { name: "procedures", size: 2000, program: procedures },
    Axis { name: "modules", size: 200, program: modules },
    Axis { name: "procedures in one component", size: 1000, program: component },
    Axis { name: "calls in one clause", size: 3000, program: calls },
    Axis { name: "branches in one clause", size: 500, program: branches },
    Axis { name: "if-then-elses in one chain", size: 300, program: chain },
    Axis { name: "arguments that a recursion rotates", size: 40, program: rotation },
    Axis { name: "functors in a type", size: 500, program: functors },
    Axis { name: "fields in a record", size: 300, program: fields },
    Axis { name: "updates of one record in one clause", size: 500, program: updates },
];

const LISTS: &str = "(list(point)::in, list(point)::out) is det";

fn each(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn single(items: String) -> Files {
    let start = ":- module m.\n:- interface.\n:- implementation.\n:- import_module int, list.\n\
                 :- type point ---> point(int, int).\n";
    vec![("m.m".to_owned(), format!("{start}{items}\n"))]
}

/// A predicate that turns each point round, and hands the tail to `next`.
fn mapping(name: &str, next: &str) -> String {
    format!("{name}([], []).\n{name}([point(X, Y) | Ps], [point(Y, X) | Qs]) :- {next}(Ps, Qs).\n")
}

fn procedures(count: usize) -> Files {
    single(each(count, "", |at| {
        let name = format!("p{at}");
        format!(":- pred {name}{LISTS}.\n{}", mapping(&name, &format!("p{}", at.saturating_sub(1))))
    }))
}

/// A hundred lines, with the imports that most programs have.
pub fn small() -> String {
    let main = ":- import_module io, map, string.\n:- pred main(io::di, io::uo) is det.\nmain(!IO) :-\n    \
                p29([point(1, 2)], Ps), map.set(1, Ps, map.init, Map),\n    \
                io.format(\"%d\\n\", [i(map.count(Map))], !IO).";
    let (_, text) = procedures(30).remove(0);
    text.trim_end().to_owned() + "\n" + main + "\n"
}

/// Each module imports the first module and the one before itself.
fn modules(count: usize) -> Files {
    let module = |at: usize| {
        let mut text = format!(":- module m{at}.\n:- interface.\n:- import_module list.\n");
        match at {
            0 => text += ":- type point ---> point(int, int).\n",
            _ => text += ":- import_module m0.\n",
        }
        text += &each(10, "", |pred| format!(":- pred p{at}_{pred}{LISTS}.\n"));
        let below = at.saturating_sub(1);
        _ = writeln!(text, ":- implementation.\n:- import_module m{below}.");
        text +=
            &each(10, "", |pred| mapping(&format!("p{at}_{pred}"), &format!("p{below}_{pred}")));
        (format!("m{at}.m"), text)
    };
    (0..count).map(module).collect()
}

/// One component of the call graph: a ring of calls, with further calls across the ring.
fn component(count: usize) -> Files {
    single(each(count, "", |at| {
        let next = (at + 1) % count;
        let far = (7 * at + 3) % count;
        format!(
            ":- pred p{at}{LISTS}.\np{at}([], []).\np{at}([point(X, Y) | Ps], [point(Y, X) | Qs]) :-\n    \
             ( if X = Y then p{next}(Ps, Qs) else p{far}(Ps, Qs) ).\n"
        )
    }))
}

fn calls(count: usize) -> Files {
    let body = each(count, ",\n", |_| "    turn(!Ps)".to_owned());
    single(format!(
        ":- pred turn{LISTS}.\n{}:- pred p{LISTS}.\np(!Ps) :-\n{body}.",
        mapping("turn", "turn")
    ))
}

fn branches(count: usize) -> Files {
    let body = each(count, ",\n", |at| {
        format!(
            "    ( if !.Ps = [point({at}, Y{at}) | T{at}] then !:Ps = [point(Y{at}, 0) | T{at}] else true )"
        )
    });
    single(format!(":- pred p{LISTS}.\np(!Ps) :-\n{body}."))
}

/// The list is still used after the chain, so each branch has a miss to explain.
fn chain(count: usize) -> Files {
    let branches = each(count, "", |at| {
        format!(
            "if Ps = [point({at}, Y{at}) | T{at}] then Qs = [point(Y{at}, 0) | T{at}]\n    else "
        )
    });
    single(format!(
        ":- pred p{LISTS}.\np(Ps, Rs) :-\n    ( {branches}Qs = Ps ),\n    Rs = [point(0, 0) | Qs ++ Ps]."
    ))
}

fn rotation(count: usize) -> Files {
    let names = |letter: char| each(count, ", ", |at| format!("{letter}{at}"));
    let modes = |mode: &str| each(count, ", ", |_| format!("list(int)::{mode}"));
    let inputs = names('A');
    let outputs = names('B');
    let rotated = inputs.replacen("A0, ", "", 1) + ", [1 | T]";
    let copies = each(count, ", ", |at| format!("B{at} = A{at}"));
    single(format!(
        ":- pred p({}, {}) is det.\np({inputs}, {outputs}) :-\n    \
         ( if A0 = [_ | T] then p({rotated}, {outputs}) else {copies} ).",
        modes("in"),
        modes("out")
    ))
}

fn functors(count: usize) -> Files {
    let functors = each(count, "", |at| format!("\n    ; f{at}(t, point)"));
    let clauses = each(count, "", |at| format!("p(f{at}(A, P), f{at}(B, P)) :- p(A, B).\n"));
    single(format!(
        ":- type t ---> z{functors}.\n:- pred p(t::in, t::out) is det.\np(z, z).\n{clauses}"
    ))
}

fn record(fields: usize, updates: usize) -> Files {
    let definition = each(fields, ",\n", |at| format!("    f{at} :: list(point)"));
    let body = each(updates, ",\n", |at| {
        format!("    !R ^ f{0} := [point(N, {at}) | !.R ^ f{0}]", at % fields)
    });
    single(format!(
        ":- type r ---> r(\n{definition}).\n:- pred p(int::in, r::in, r::out) is det.\np(N, !R) :-\n{body}."
    ))
}

fn fields(count: usize) -> Files {
    record(count, 10)
}

fn updates(count: usize) -> Files {
    record(10, count)
}
