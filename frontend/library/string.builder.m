% Builds a string piece by piece, in time linear in its length.

:- module string.builder.
:- interface.

:- import_module char.
:- import_module list.

:- type handle ---> handle.
:- type state.

:- func init = (string.builder.state::uo) is det.
:- pred append_string(string::in, string.builder.state::di,
    string.builder.state::uo) is det.
:- pred append_strings(list(string)::in, string.builder.state::di,
    string.builder.state::uo) is det.
:- pred append_char(char::in, string.builder.state::di,
    string.builder.state::uo) is det.
:- pred format(string::in, list(poly_type)::in, string.builder.state::di,
    string.builder.state::uo) is det.
:- func to_string(string.builder.state) = string.

:- implementation.

:- type state
    --->    state(newest_first :: list(string)).

init = state([]).

append_string(String, state(Pieces), state([String | Pieces])).

append_strings(Strings, !State) :-
    append_string(string.append_list(Strings), !State).

append_char(Char, !State) :-
    append_string(string.from_char(Char), !State).

format(Template, Values, !State) :-
    append_string(string.format(Template, Values), !State).

to_string(state(Pieces)) = string.append_list(list.reverse(Pieces)).
