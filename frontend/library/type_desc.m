% Types as values.

:- module type_desc.
:- interface.

:- import_module list.

:- type type_desc.
:- type type_ctor_desc.

:- func type_of(T::unused) = (type_desc::out) is det.
:- func type_name(type_desc) = string.
:- pred same_type(T::unused, T::unused) is det.

    % The outermost type constructor, and what it is applied to.
:- pred type_ctor_and_args(type_desc::in, type_ctor_desc::out,
    list(type_desc)::out) is det.
:- func type_ctor(type_desc) = type_ctor_desc.
:- func type_args(type_desc) = list(type_desc).
:- func type_ctor_module_name(type_ctor_desc) = string.
:- func type_ctor_name(type_ctor_desc) = string.
:- func type_ctor_arity(type_ctor_desc) = int.
:- pred type_ctor_name_and_arity(type_ctor_desc::in, string::out, string::out,
    int::out) is det.

:- implementation.

    % Two of these are equal if their types are, and one is written as its
    % type_name.
:- pragma foreign_type("ctgc", type_desc, "type_desc").

:- type type_ctor_desc
    --->    type_ctor_desc(string, string, int).

    % The type T. The argument is not read, and may be unbound.
:- pragma foreign_proc("ctgc",
    type_of(Value::unused) = (Type::out),
    [promise_pure, no_sharing], "").

    % The type with module qualifiers, as in `list.list(int)', `{int, string}',
    % `pred(int)' and `func(int) = int'. Built-in types have no qualifier.
:- pragma foreign_proc("ctgc",
    type_name(Type::in) = (Name::out),
    [promise_pure, no_sharing], "").

    % The module, name and arguments of the outermost type constructor. The
    % module of a built-in type is "builtin", and a tuple's name is "{}".
:- pred type_parts(type_desc::in, string::out, string::out,
    list(type_desc)::out) is det.
:- pragma foreign_proc("ctgc",
    type_parts(Type::in, Module::out, Name::out, Args::out),
    [promise_pure, no_sharing], "").

same_type(_, _).

type_ctor_and_args(Type, type_ctor_desc(Module, Name, length(Args)), Args) :-
    type_parts(Type, Module, Name, Args).

type_ctor(Type) = Ctor :-
    type_ctor_and_args(Type, Ctor, _).

type_args(Type) = Args :-
    type_parts(Type, _, _, Args).

type_ctor_module_name(type_ctor_desc(Module, _, _)) = Module.
type_ctor_name(type_ctor_desc(_, Name, _)) = Name.
type_ctor_arity(type_ctor_desc(_, _, Arity)) = Arity.
type_ctor_name_and_arity(type_ctor_desc(Module, Name, Arity), Module, Name,
    Arity).
