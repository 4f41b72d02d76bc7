:- module literals.
:- implementation.
:- import_module list.

:- func numbers = {int, int, int, int8, int8, uint16, float, float}.
numbers = {-1_000, 0'a, 0b101, -128i8, 0xff_i8, 0o17u16, 1.5e3, -2e-1}.

:- func text = {string, character, character, string, string, int}.
text = {"a""b\x41\\u00e9\n\
c", 'x', (+), $pred, $module, $line}.

    % Only the cells that have no variable in them are static.
:- type wrapper ---> wrapper(list(int)).
:- func terms(int) = list(wrapper).
terms(X) = list.[wrapper([X]), literals__wrapper([1])].
