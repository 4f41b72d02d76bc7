% A subtype has instances of its own, however the call comes to choose one.

:- module subtype_instances.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, list, string.

:- type fruit ---> apple(int) ; lemon(int) ; lime(int).
:- type citrus =< fruit ---> lemon(int) ; lime(int).
:- type just_lime =< citrus ---> lime(int).
:- type some_of(T) =< list(T) ---> [T | list(T)].

:- typeclass named(T) where [func name(T) = string, func ripen(T) = T].
:- instance named(fruit) where [name(_) = "fruit", ripen(F) = F].
:- instance named(citrus) where [
    name(_) = "citrus",
    ripen(lemon(N)) = lime(N + 1),
    ripen(lime(N)) = lemon(N + 1)
].
:- instance named(just_lime) where [name(_) = "lime", ripen(lime(N)) = lime(N * 2)].
:- instance named(list(T)) <= named(T) where [
    name(Xs) = "list of " ++ join_list(" ", map(name, Xs)),
    ripen(Xs) = map(ripen, Xs)
].
:- instance named(some_of(T)) <= named(T) where [
    name([X | _]) = "some " ++ name(X),
    ripen([X | Xs]) = [ripen(X) | Xs]
].

:- type box ---> some [T] box(T) => named(T).

:- func describe(T) = string <= named(T).
describe(X) = name(X) ++ " " ++ string(X).

:- some [T] pred hidden(T::out) is det => named(T).
hidden(lime(9) : just_lime).

inferred(X) = name(X).

main(!IO) :-
    Citrus = lemon(1) : citrus,
    Fruit = coerce(Citrus) : fruit,
    print_line(describe(Citrus), !IO),
    print_line(describe(Fruit), !IO),
    write_line({ripen(Citrus), ripen(Fruit), ripen(lime(4) : just_lime)}, !IO),
    print_line(describe([Citrus, Citrus] : list(citrus)), !IO),
    print_line(describe(ripen([Citrus] : some_of(citrus))), !IO),
    write_line(map(name, [Citrus]), !IO),
    Boxes = ['new box'(lime(2) : citrus), 'new box'(lime(2) : fruit)],
    write_line(map(func(box(X)) = describe(X), Boxes), !IO),
    hidden(Hidden),
    print_line(name(Hidden), !IO),
    print_line(inferred(Citrus), !IO).
