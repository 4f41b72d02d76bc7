% Lays out documents within a width, after Wadler's "A prettier printer". The
% line breaks of a group are left out if it then fits.

:- module pprint.
:- interface.

:- import_module char.
:- import_module io.
:- import_module list.
:- import_module string.
:- import_module univ.

:- type doc.

:- typeclass doc(T) where [
    func doc(int, T) = doc
].
:- instance doc(doc).
:- instance doc(string).
:- instance doc(int).
:- instance doc(uint).
:- instance doc(float).
:- instance doc(char).

:- func nil = doc.
:- func text(string) = doc.
:- func line = doc.
:- func comma = doc.
:- func semic = doc.
:- func colon = doc.
:- func space = doc.
:- func comma_space = doc.
:- func semic_space = doc.
:- func colon_space = doc.
:- func comma_line = doc.
:- func semic_line = doc.
:- func colon_line = doc.
:- func space_line = doc.
:- func comma_space_line = doc.
:- func semic_space_line = doc.
:- func colon_space_line = doc.
:- func ellipsis = doc.
:- func doc(T) = doc <= (doc(T)).

    % Any value, down to a depth. Operators are written as other functors are.
:- func to_doc(T) = doc.
:- func to_doc(int, T) = doc.
:- func doc `<>` doc = doc.
:- func T1 ++ T2 = doc <= (doc(T1), doc(T2)).

    % Starts each new line inside with spaces, or with a label.
:- func nest(int, T) = doc <= (doc(T)).
:- func label(string, T) = doc <= (doc(T)).
:- func group(T) = doc <= (doc(T)).
:- func doc `</>` doc = doc.
:- func bracketed(T1, T2, T3) = doc <= (doc(T1), doc(T2), doc(T3)).
:- func parentheses(T) = doc <= (doc(T)).
:- func brackets(T) = doc <= (doc(T)).
:- func braces(T) = doc <= (doc(T)).

    % As many items on each line as fit, up to a number of items.
:- func packed(T1, list(T2)) = doc <= (doc(T1), doc(T2)).
:- func packed(int, T1, list(T2)) = doc <= (doc(T1), doc(T2)).
:- func packed_cs(list(T)) = doc <= (doc(T)).
:- func packed_cs(int, list(T)) = doc <= (doc(T)).
:- func packed_cs_to_depth(int, list(T)) = doc.
:- func packed_cs_univ_args(int, list(univ)) = doc.
:- func separated(func(T1) = doc, T2, list(T1)) = doc <= (doc(T2)).
:- func word_wrapped(string) = doc.

    % The int is the width.
:- func to_string(int, doc) = string.
:- pred write(int::in, T::in, io::di, io::uo) is det <= doc(T).

:- implementation.

:- import_module deconstruct.
:- import_module int.

:- type doc
    --->    empty
    ;       words(string)
    ;       break
    ;       both(doc, doc)
    ;       prefixed(string, doc)
    ;       grouped(doc).

:- instance doc(doc) where [doc(_, Doc) = Doc].
:- instance doc(string) where [doc(_, String) = words(String)].
:- instance doc(char) where [doc(_, Char) = words(from_char(Char))].
:- instance doc(int) where [doc(_, Int) = words(from_int(Int))].
:- instance doc(uint) where [doc(_, Uint) = words(uint_to_string(Uint))].
:- instance doc(float) where [doc(_, Float) = words(from_float(Float))].

doc(X) = doc(max_int, X).
nil = empty.
text(String) = words(String).
line = break.

comma = words(",").
semic = words(";").
colon = words(":").
space = words(" ").
comma_space = words(", ").
semic_space = words("; ").
colon_space = words(": ").
ellipsis = words("...").

comma_line = both(comma, break).
semic_line = both(semic, break).
colon_line = both(colon, break).
space_line = both(space, break).
comma_space_line = both(comma_space, break).
semic_space_line = both(semic_space, break).
colon_space_line = both(colon_space, break).

X `<>` Y = both(X, Y).
X `</>` Y = both(X, both(break, Y)).
X ++ Y = both(doc(X), doc(Y)).

nest(Width, X) = prefixed(duplicate_char(' ', Width), doc(X)).
label(Prefix, X) = prefixed(Prefix, doc(X)).
group(X) = grouped(doc(X)).

bracketed(Open, Close, X) = both(doc(Open), both(doc(X), doc(Close))).
parentheses(X) = bracketed("(", ")", X).
brackets(X) = bracketed("[", "]", X).
braces(X) = bracketed("{", "}", X).

separated(_, _, []) = empty.
separated(F, Separator, [X | Xs]) =
    ( if Xs = [] then
        F(X)
    else
        both(F(X), both(doc(Separator), separated(F, Separator, Xs)))
    ).

packed(Separator, Xs) = packed(max_int, Separator, Xs).

packed(_, _, []) = empty.
packed(Most, Separator, [X | Xs]) = Doc :-
    ( if Most =< 0 then
        Doc = grouped(both(break, ellipsis))
    else if Xs = [] then
        Doc = grouped(both(break, doc(X)))
    else
        First = grouped(both(break, both(doc(X), doc(Separator)))),
        Doc = both(First, packed(Most - 1, Separator, Xs))
    ).

packed_cs(Xs) = packed(", ", Xs).
packed_cs(Most, Xs) = packed(Most, ", ", Xs).
packed_cs_to_depth(Depth, Xs) = packed_cs(Depth, list.map(to_doc(Depth), Xs)).

packed_cs_univ_args(Depth, Univs) = packed_cs(Depth, list.map(Show, Univs)) :-
    Show = (func(Univ) = to_doc(Depth, univ_value(Univ))).

word_wrapped(String) = packed(space, string.words(String)).

to_doc(X) = to_doc(max_int, X).

to_doc(Depth, X) = Doc :-
    deconstruct(X, canonicalize, Name, Arity, Args),
    Inside = (func(Items) = nest(2, packed_cs_univ_args(Depth - 1, Items))),
    ( if dynamic_cast(X, Given) then
        Doc = Given
    else if Arity = 0 then
        Doc = words(string.string(X))
    else if Depth =< 0 then
        Doc = words(string.format("%s/%d", [s(Name), i(Arity)]))
    else if Name = "[|]" then
        Doc = grouped(brackets(Inside(elements(Args))))
    else if Name = "{}" then
        Doc = grouped(braces(Inside(Args)))
    else
        Doc = grouped(both(words(Name), parentheses(Inside(Args))))
    ).

    % The elements of a list, given the arguments of its first cell.
:- func elements(list(univ)) = list(univ).
elements(Args) = Elements :-
    ( if Args = [Head, Tail] then
        deconstruct(univ_value(Tail), canonicalize, _, _, Next),
        Elements = [Head | elements(Next)]
    else
        Elements = []
    ).

write(Width, X, !IO) :-
    io.write_string(to_string(Width, doc(X)), !IO).

to_string(Width, Doc) = append_list(lay_out(Width, 0, [{"", Doc}])).

    % Each document that is still to come has the prefix of its lines.
:- func lay_out(int, int, list({string, doc})) = list(string).
lay_out(_, _, []) = [].
lay_out(Width, Column, [{Prefix, Doc} | Rest]) = Pieces :-
    (
        Doc = empty,
        Pieces = lay_out(Width, Column, Rest)
    ;
        Doc = words(Text),
        Pieces = [Text | lay_out(Width, Column + count_code_points(Text), Rest)]
    ;
        Doc = break,
        Later = lay_out(Width, count_code_points(Prefix), Rest),
        Pieces = ["\n", Prefix | Later]
    ;
        Doc = both(X, Y),
        Pieces = lay_out(Width, Column, [{Prefix, X}, {Prefix, Y} | Rest])
    ;
        Doc = prefixed(More, X),
        Pieces = lay_out(Width, Column, [{string.append(Prefix, More), X} | Rest])
    ;
        Doc = grouped(X),
        Chosen = ( if fits(X, Width - Column, _) then flat(X) else X ),
        Pieces = lay_out(Width, Column, [{Prefix, Chosen} | Rest])
    ).

    % Takes the width of the document, without its line breaks, from the room.
:- pred fits(doc::in, int::in, int::out) is semidet.
fits(empty, !Room).
fits(break, !Room).
fits(words(Text), Room, Left) :-
    Left = Room - count_code_points(Text),
    Left >= 0.
fits(both(X, Y), !Room) :-
    fits(X, !Room),
    fits(Y, !Room).
fits(prefixed(_, X), !Room) :-
    fits(X, !Room).
fits(grouped(X), !Room) :-
    fits(X, !Room).

:- func flat(doc) = doc.
flat(empty) = empty.
flat(break) = empty.
flat(Doc @ words(_)) = Doc.
flat(both(X, Y)) = both(flat(X), flat(Y)).
flat(prefixed(_, X)) = flat(X).
flat(grouped(X)) = flat(X).
