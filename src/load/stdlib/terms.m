% Types and terms as data, and exceptions.

:- module builtin.

unify(X, X).

:- module type_desc.
:- use_module ctgc_builtin, private_builtin.

type_desc_to_pseudo_type_desc(Type) = Pseudo :-
    private_builtin.unsafe_type_cast(Type, Pseudo).

    % A pseudo-type comes from a ground type, so its variables are existential.
is_univ_pseudo_type_desc(_, 0) :- semidet_fail.
is_exist_pseudo_type_desc(Pseudo, Number) :-
    ctgc_builtin.existential(Pseudo, Number).

type_ctor_and_args(Type, Constructor, Args) :-
    ctgc_builtin.split_type(Type, Constructor, Args).

pseudo_type_ctor_and_args(Pseudo, Constructor, Args) :-
    not ctgc_builtin.existential(Pseudo, _),
    ctgc_builtin.split_type(Pseudo, Constructor, Args).

type_ctor(Type) = Constructor :-
    ctgc_builtin.split_type(Type, Constructor, _).

pseudo_type_ctor(Pseudo) = Constructor :-
    pseudo_type_ctor_and_args(Pseudo, Constructor, _).
pseudo_type_ctor(Pseudo, Constructor) :-
    pseudo_type_ctor_and_args(Pseudo, Constructor, _).

type_ctor_name_and_arity(Constructor, Module, Name, Arity) :-
    ctgc_builtin.name_of_type(Constructor, Module, Name, Arity).

make_type(Constructor::in, Args::in) = (Type::out) :-
    ctgc_builtin.join_type(Constructor, Args, Type).
make_type(Constructor::out, Args::out) = (Type::in) :-
    ctgc_builtin.split_type(Type, Constructor, Args).
make_type(Constructor::in, Args::in, Type::out) :-
    ctgc_builtin.join_type(Constructor, Args, Type).
make_type(Constructor::out, Args::out, Type::in) :-
    ctgc_builtin.split_type(Type, Constructor, Args).

%---------------------------------------------------------------------------%

:- module construct.
:- use_module ctgc_builtin.
:- import_module int.

num_functors(Type) = list.length(Ordinals) :-
    ctgc_builtin.functor_ordinals(Type, Ordinals).
num_functors(Type, list.length(Ordinals)) :-
    ctgc_builtin.functor_ordinals(Type, Ordinals).

get_functor_internal(Type, Number, Name, list.length(Types), Types) :-
    ctgc_builtin.functor_parts(Type, Number, Name, Types, _).

get_functor_with_names_internal(Type, Number, Name, list.length(Types), Types,
        Names) :-
    ctgc_builtin.functor_parts(Type, Number, Name, Types, Names).

null("").

get_functor_ordinal(Type, Number, Ordinal) :-
    ctgc_builtin.functor_ordinals(Type, Ordinals),
    list.index0(Ordinals, Number, Ordinal).

get_functor_lex(Type, Ordinal) = number_of(Type, Ordinal).
get_functor_lex(Type, Ordinal, number_of(Type, Ordinal)).

:- func number_of(type_desc::in, int::in) = (int::out) is semidet.
number_of(Type, Ordinal) = Number :-
    ctgc_builtin.functor_ordinals(Type, Ordinals),
    list.index0_of_first_occurrence(Ordinals, Ordinal, Number).

construct(Type, Number, Args) = Term :-
    ctgc_builtin.build(Type, Number, Args, Term).
construct(Type, Number, Args, Term) :-
    ctgc_builtin.build(Type, Number, Args, Term).

construct_tuple(Args) = ctgc_builtin.build_tuple(Args).

%---------------------------------------------------------------------------%

:- module deconstruct.
:- use_module ctgc_builtin.
:- import_module int.

local_deconstruct(Term, Handling, Name, Number, list.length(Args), Args) :-
    ctgc_builtin.take_apart(Term, ctgc_builtin.as_number(Handling), Name,
        Number, Args).

local_univ_named_arg(Term, Handling, Field, Arg) :-
    ctgc_builtin.take_apart(Term, ctgc_builtin.as_number(Handling), _, Number,
        Args),
    ctgc_builtin.field_position(type_of(Term), Number, Field, Position),
    list.index0(Args, Position, Arg).

functor_number(Term, Number, Arity) :-
    local_deconstruct(Term, do_not_allow, _, Number, Arity, _),
    Number >= 0.

functor_number_cc(Term, Number, list.length(Args)) :-
    ctgc_builtin.take_apart(Term, ctgc_builtin.as_number(include_details_cc), _,
        Number, Args),
    Number >= 0.

%---------------------------------------------------------------------------%

:- module exception.
:- import_module mutvar.

use(_).

builtin_catch(Goal::in(pred(out) is det), Handler::in(handler), Result::out) :-
    promise_equivalent_solutions [Result]
    ( try [] Goal(Value)
    then Result = Value
    catch_any Thrown -> Handler(univ(Thrown), Result)
    ).
builtin_catch(Goal::in(pred(out) is semidet), Handler::in(handler),
        Result::out) :-
    promise_equivalent_solutions [Result]
    ( try [] Goal(Value)
    then Result = Value
    else fail
    catch_any Thrown -> Handler(univ(Thrown), Result)
    ).
builtin_catch(Goal::in(pred(out) is cc_multi), Handler::in(handler),
        Result::out) :-
    ( try [] Goal(Value)
    then Result = Value
    catch_any Thrown -> Handler(univ(Thrown), Result)
    ).
builtin_catch(Goal::in(pred(out) is cc_nondet), Handler::in(handler),
        Result::out) :-
    ( try [] Goal(Value)
    then Result = Value
    else fail
    catch_any Thrown -> Handler(univ(Thrown), Result)
    ).
builtin_catch(Goal::in(pred(out) is multi), Handler::in(handler),
        Result::out) :-
    results(Goal, Handler, Results),
    ( if list.member(Found, Results) then Result = Found else unreachable ).
builtin_catch(Goal::in(pred(out) is nondet), Handler::in(handler),
        Result::out) :-
    results(Goal, Handler, Results),
    list.member(Result, Results).

    % A try goal keeps one solution, so all are found before any is given.
:- pred results(pred(T), handler(T), list(T)).
:- mode results(in(pred(out) is multi), in(handler), out) is det.
:- mode results(in(pred(out) is nondet), in(handler), out) is det.
results(Goal, Handler, Results) :-
    promise_pure (
        impure new_mutvar([], Var),
        promise_equivalent_solutions [Last]
        ( try []
            promise_pure (
                Goal(Value),
                impure get_mutvar(Var, Earlier),
                impure set_mutvar(Var, [Value | Earlier]),
                semidet_fail
            )
        then
            Last = []
        else
            Last = []
        catch_any Thrown ->
            Handler(univ(Thrown), Handled),
            Last = [Handled]
        ),
        impure get_mutvar(Var, Found),
        Results = list.reverse(Found) ++ Last
    ).
