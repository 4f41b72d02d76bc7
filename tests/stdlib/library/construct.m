:- module construct.
:- interface.
:- import_module list, type_desc, univ.

:- pred construct(type_desc::in, int::in, list(univ)::in, univ::out) is semidet.

:- implementation.

:- pragma external_pred(construct/4).
