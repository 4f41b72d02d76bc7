% Each foreign pragma, with the types and macros that the reference manual documents.
:- module own_c.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module bool, char, float, int, list, string.

:- pragma foreign_decl("C", "
#include <ctype.h>
typedef struct { double x, y, z; } point;
typedef struct { MR_Word kept; } holder;
enum { LOW = 10, HIGH = 20 };
extern int calls;
").
:- pragma foreign_decl("C", local, "static int twice(int n);").
:- pragma foreign_code("C", "
int calls = 0;
static int twice(int n) { calls++; return 2 * n; }
").

:- type point.
:- pragma foreign_type("C", point, "point").
:- type holder(T).
:- pragma foreign_type("C", holder(T), "holder *").
:- type level ---> high ; low.
:- pragma foreign_enum("C", level/0, [low - "LOW", high - "HIGH"]).
:- type side ---> left ; right.
:- pragma foreign_export_enum("C", side/0, [prefix("SIDE_"), uppercase(yes)]).

:- func point(float, float, float) = point.
:- pragma foreign_proc("C", point(X::in, Y::in, Z::in) = (P::out), [promise_pure],
    "P = (point){X, Y, Z};").

:- func norm(point) = float.
:- pragma foreign_proc("C", norm(P::in) = (N::out), [promise_pure],
    "N = sqrt(P.x * P.x + P.y * P.y + P.z * P.z);").

:- func hold(T) = holder(T).
:- pragma foreign_proc("C", hold(X::in) = (H::out), [promise_pure],
    "H = MR_GC_NEW(holder); H->kept = X;").

:- func held(holder(T)) = T.
:- pragma foreign_proc("C", held(H::in) = (X::out), [promise_pure], "X = H->kept").

:- pred halve(int::in, int::out) is semidet.
:- pragma foreign_proc("C", halve(N::in, H::out), [promise_pure],
    "H = N / 2; SUCCESS_INDICATOR = twice(H) == N;").

:- pred calls(int::out, io::di, io::uo) is det.
:- pragma foreign_proc("C", calls(N::out, _IO0::di, _IO::uo), [promise_pure], "N = calls;").

:- func shout(string, char) = string.
:- pragma foreign_proc("C", shout(S::in, End::in) = (T::out), [promise_pure], "
    size_t length = strlen(S);
    MR_allocate_aligned_string_msg(T, length + 1, MR_ALLOC_ID);
    for (size_t i = 0; i < length; i++) T[i] = toupper(S[i]);
    T[length] = End;
    T[length + 1] = 0;
").

:- func halves_reversed(list(float)) = list(float).
:- pragma foreign_proc("C", halves_reversed(Xs::in) = (Ys::out), [promise_pure], "
    for (Ys = MR_list_empty(); !MR_list_is_empty(Xs); Xs = MR_list_tail(Xs)) {
        Ys = MR_list_cons(MR_float_to_word(MR_word_to_float(MR_list_head(Xs)) / 2), Ys);
    }
").

:- pred raise(level::in, int::out, level::out, side::out, bool::out) is det.
:- pragma foreign_proc("C", raise(L::in, N::out, M::out, S::out, B::out), [promise_pure],
    "N = L; M = HIGH; S = SIDE_RIGHT; B = L == LOW ? MR_YES : MR_NO;").

:- func square(int) = int.
:- pragma foreign_export("C", square(in) = out, "square").
square(N) = N * N.

:- pred first(list(int)::in, int::out) is semidet.
:- pragma foreign_export("C", first(in, out), "first").
first([X | _], X).

:- func first_squared(list(int)) = int.
:- pragma foreign_proc("C", first_squared(Xs::in) = (N::out), [promise_pure, may_call_mercury],
    "N = first(Xs, &N) ? square(N) : -1;").

:- pragma foreign_export("C", io.write_string(in, di, uo), "write_text").

:- pred greet(io::di, io::uo) is det.
:- pragma foreign_proc("C", greet(_IO0::di, _IO::uo), [promise_pure, may_call_mercury],
    "write_text((MR_String) \"from C\\n\");").

:- func increment(list(int)) = list(int).
increment([]) = [].
increment([X | Xs]) = [X + 1 | increment(Xs)].

main(!IO) :-
    greet(!IO),
    io.print_line(norm(point(2.0, 3.0, 6.0)), !IO),
    Numbers = 1 .. 3,
    Holder = hold(Numbers),
    io.print_line(increment(Numbers), !IO),
    io.print_line(length(1 .. 500000) : int, !IO),
    io.print_line(held(Holder), !IO),
    io.print_line(filter_map(func(N) = H is semidet :- halve(N, H), [4, 5, 6]), !IO),
    calls(Calls, !IO),
    io.print_line(Calls, !IO),
    io.print_line(shout("hello", '!'), !IO),
    io.print_line(halves_reversed([1.0, 5.0]), !IO),
    raise(low, Number, Level, Side, Bool),
    io.print_line({Number, Level, Side, Bool}, !IO),
    io.print_line([first_squared([7, 8]), first_squared([])], !IO).
