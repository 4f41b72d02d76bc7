% The parser behind `io.read'. Mercury's library has no such module.
%
% Characters become tokens, tokens a term, and the term a value of the type
% that the caller expects.

:- module io.term_reader.
:- interface.

    % The value that the characters have before their first full stop, and the
    % characters after the stop. Fails if there is no full stop. The characters
    % start on the given line.
:- pred first_term(int::in, list(char)::in, io.read_result(T)::out,
    list(char)::out) is semidet.

    % The result for the last characters of the input, which have no full stop.
:- func unfinished(int, list(char)) = io.read_result(T).

:- implementation.

:- import_module float.
:- import_module type_desc.

first_term(Line, Chars, Result, Rest) :-
    tokens(Chars, Tokens, Rest),
    Used = list.take_upto(list.length(Chars) - list.length(Rest), Chars),
    EndLine = Line + list.length(list.filter(unify('\n'), Used)),
    ( if term(1200, Term, Tokens, []) then
        ( if value(type_of(Value), Term, Univ), univ_to_type(Univ, Value) then
            Result = ok(Value)
        else
            Result = error("io.read: the term read did not have the right type",
                EndLine)
        )
    else
        Result = error("syntax error", EndLine)
    ).

unfinished(Line, Chars) =
    ( if after_layout(Chars) = [] then
        eof
    else
        error("syntax error: the input ends within a term", Line)
    ).

%---------------------------------------------------------------------------%

:- type token
    --->    name(string)
    ;       functor(string)     % A name with its opening parenthesis.
    ;       mark(char)          % A bracket, a comma or a bar.
    ;       literal(term)
    ;       junk.

:- type term
    --->    compound(string, list(term))
    ;       integer(int)
    ;       float(float)
    ;       text(string).

:- pred tokens(list(char)::in, list(token)::out, list(char)::out) is semidet.
tokens(Chars, Tokens, Rest) :-
    after_layout(Chars) = [First | Others],
    ( if First = '.', ( Others = [] ; Others = [Next | _], is_layout(Next) ) then
        Tokens = [],
        Rest = Others
    else
        token(First, Token, Others, Later),
        tokens(Later, LaterTokens, Rest),
        Tokens = [Token | LaterTokens]
    ).

:- pred is_layout(char::in) is semidet.
is_layout(Char) :-
    ( char.is_whitespace(Char) ; Char = '%' ).

:- func after_layout(list(char)) = list(char).
after_layout(Chars) =
    ( if Chars = [First | Others], char.is_whitespace(First) then
        after_layout(Others)
    else if Chars = ['%' | Comment] then
        after_layout(list.drop_while((pred(C::in) is semidet :- C \= '\n'),
            Comment))
    else
        Chars
    ).

    % Fails in a quotation that is not closed.
:- pred token(char::in, token::out, list(char)::in, list(char)::out) is semidet.
token(First, Token, !Chars) :-
    ( if char.is_digit(First) then
        number(First, Token, !Chars)
    else if First = '"' then
        quoted(First, Text, !Chars),
        Token = literal(text(from_char_list(Text)))
    else if First = '\'' then
        quoted(First, Text, !Chars),
        name_token(Text, Token, !Chars)
    else if string.contains_char("()[]{},|", First) then
        Token = mark(First)
    else if char.is_lower(First) then
        list.take_while(char.is_alnum_or_underscore, !.Chars, Text, !:Chars),
        ( if !.Chars = ['.', Next | Later], char.is_lower(Next) then
            % That was a module's name.
            token(Next, Token, Later, !:Chars)
        else
            name_token([First | Text], Token, !Chars)
        )
    else if is_symbol(First) then
        list.take_while(is_symbol, !.Chars, Text, !:Chars),
        name_token([First | Text], Token, !Chars)
    else if ( First = (;) ; First = ('!') ) then
        name_token([First], Token, !Chars)
    else
        Token = junk
    ).

:- pred is_symbol(char::in) is semidet.
is_symbol(Char) :-
    string.contains_char("+-*/\\^<>=~:.?@#&$", Char).

:- pred name_token(list(char)::in, token::out, list(char)::in, list(char)::out)
    is det.
name_token(Text, Token, !Chars) :-
    ( if !.Chars = ['(' | !:Chars] then
        Token = functor(from_char_list(Text))
    else
        Token = name(from_char_list(Text))
    ).

:- pred number(char::in, token::out, list(char)::in, list(char)::out) is det.
number(First, Token, !Chars) :-
    number_rest(First, Others, !Chars),
    Text = from_char_list([First | Others]),
    ( if string.to_int(Text, Int) then
        Token = literal(integer(Int))
    else if string.to_float(Text, Float) then
        Token = literal(float(Float))
    else
        Token = junk
    ).

:- pred number_rest(char::in, list(char)::out, list(char)::in, list(char)::out)
    is det.
number_rest(Previous, Text, !Chars) :-
    ( if
        !.Chars = [Char | !:Chars],
        ( char.is_alnum(Char)
        ; Char = '.', !.Chars = [Digit | _], char.is_digit(Digit)
        ; ( Char = (+) ; Char = (-) ), char.to_lower(Previous) = 'e'
        )
    then
        number_rest(Char, Others, !Chars),
        Text = [Char | Others]
    else
        Text = []
    ).

:- pred quoted(char::in, list(char)::out, list(char)::in, list(char)::out)
    is semidet.
quoted(Quote, Text, [First | Others], Rest) :-
    ( if First = Quote, not Others = [Quote | _] then
        Text = [],
        Rest = Others
    else
        ( if First = Quote then
            Others = [Char | Later]
        else if First = ('\\') then
            escaped(Char, Others, Later)
        else
            Char = First,
            Later = Others
        ),
        quoted(Quote, More, Later, Rest),
        Text = [Char | More]
    ).

:- pred escaped(char::out, list(char)::in, list(char)::out) is semidet.
escaped(Char, [First | Others], Rest) :-
    ( if string.find_first_char("abfnrtve", First, At) then
        list.index0([7, 8, 12, 10, 13, 9, 11, 27], At, Code),
        Rest = Others
    else if
        ( if First = 'x' then
            Base = 16, Start = Others
        else
            Base = 8, Start = [First | Others]
        ),
        list.take_while(char.is_base_digit(Base), Start, Digits, ['\\' | Later]),
        string.base_string_to_int(Base, from_char_list(Digits), Number)
    then
        Code = Number,
        Rest = Later
    else
        Code = char.to_int(First),
        Rest = Others
    ),
    char.from_int(Code, Char).

%---------------------------------------------------------------------------%

    % A term whose operators have at most this priority.
:- pred term(int::in, term::out, list(token)::in, list(token)::out) is semidet.
term(Most, Term, [First | Others], Rest) :-
    operand(First, Left, Others, Later),
    operations(Most, 0, Left, Term, Later, Rest).

:- pred operand(token::in, term::out, list(token)::in, list(token)::out)
    is semidet.
operand(literal(Term), Term, !Tokens).
operand(functor(Name), compound(Name, Args), !Tokens) :-
    arguments(Args, !Tokens),
    !.Tokens = [mark(')') | !:Tokens].
operand(name(Name), Term, !Tokens) :-
    ( if Name = "-", !.Tokens = [literal(integer(Int)) | !:Tokens] then
        Term = integer(-Int)
    else if Name = "-", !.Tokens = [literal(float(Float)) | !:Tokens] then
        Term = float(-Float)
    else if prefix(Name, Priority), term(Priority, Arg, !Tokens) then
        Term = compound(Name, [Arg])
    else
        Term = compound(Name, [])
    ).
operand(mark('('), Term, !Tokens) :-
    term(1200, Term, !Tokens),
    !.Tokens = [mark(')') | !:Tokens].
operand(mark('{'), compound("{}", Args), !Tokens) :-
    ( if !.Tokens = [mark('}') | _] then Args = [] else arguments(Args, !Tokens) ),
    !.Tokens = [mark('}') | !:Tokens].
operand(mark('['), Term, !Tokens) :-
    ( if !.Tokens = [mark(']') | _] then Xs = [] else arguments(Xs, !Tokens) ),
    ( if !.Tokens = [mark('|') | !:Tokens] then
        term(999, Tail, !Tokens)
    else
        Tail = compound("[]", [])
    ),
    !.Tokens = [mark(']') | !:Tokens],
    Term = list.foldr((func(X, Later) = compound("[|]", [X, Later])), Xs, Tail).

:- pred arguments(list(term)::out, list(token)::in, list(token)::out)
    is semidet.
arguments([Arg | Args], !Tokens) :-
    term(1200, Arg, !Tokens),
    ( if !.Tokens = [mark(',') | !:Tokens] then
        arguments(Args, !Tokens)
    else
        Args = []
    ).

    % Applies the infix operators that follow Left, which has priority Own.
:- pred operations(int::in, int::in, term::in, term::out, list(token)::in,
    list(token)::out) is semidet.
operations(Most, Own, Left, Term, !Tokens) :-
    ( if
        !.Tokens = [Token | Others],
        (
            Token = name(Name),
            Later = Others
        ;
            Token = functor(Name),
            Later = [mark('(') | Others]
        ),
        infix(Name, Priority, LeftMost, RightMost),
        Priority =< Most,
        Own =< LeftMost
    then
        term(RightMost, Right, Later, !:Tokens),
        operations(Most, Priority, compound(Name, [Left, Right]), Term, !Tokens)
    else
        Term = Left
    ).

    % An operator's priority, and the highest that its operands may have.
:- pred infix(string::in, int::out, int::out, int::out) is semidet.
infix(Name, Priority, Left, Right) :-
    ( if list.member(Name, ["+", "-", "/\\", "\\/", "--"]) then
        {Priority, Left, Right} = {500, 500, 499}
    else if list.member(Name, ["*", "/", "//", "<<", ">>", "div"]) then
        {Priority, Left, Right} = {400, 400, 399}
    else if list.member(Name, ["mod", "rem"]) then
        {Priority, Left, Right} = {400, 399, 399}
    else if
        list.member(Name, ["=", "\\=", "==", "<", ">", "=<", ">=", "@<", "@>"])
    then
        {Priority, Left, Right} = {700, 699, 699}
    else
        ( Name = "**", Priority = 200
        ; Name = "++", Priority = 500
        ; Name = "and", Priority = 720
        ; Name = "or", Priority = 740
        ; Name = "=>", Priority = 920
        ; Name = "&", Priority = 1025
        ; Name = "->", Priority = 1050
        ; Name = ";", Priority = 1100
        ),
        Left = Priority - 1,
        Right = Priority
    ).

:- pred prefix(string::in, int::out) is semidet.
prefix("-", 199).
prefix("\\", 199).
prefix("+", 499).
prefix("not", 900).

%---------------------------------------------------------------------------%

:- pred value(type_desc::in, term::in, univ::out) is semidet.
value(Type, integer(Int), univ(Int)) :-
    Type = type_of(Int).
value(Type, float(Float), univ(Float)) :-
    Type = type_of(Float).
value(Type, text(Text), univ(Text)) :-
    Type = type_of(Text).
value(Type, compound(Name, Args), Value) :-
    ( if Type = type_of('a' : char) then
        Args = [],
        to_char_list(Name) = [Char],
        Value = univ(Char)
    else
        find_functor(Type, Name, list.length(Args), 0, Number, Types),
        list.map_corresponding(value, Types, Args, Fields),
        build(Type, Number, Fields, Value)
    ).

:- pred find_functor(type_desc::in, string::in, int::in, int::in, int::out,
    list(type_desc)::out) is semidet.
find_functor(Type, Name, Arity, Next, Number, Types) :-
    functor_parts(Type, Next, Own, Fields, _),
    ( if Own = Name, list.length(Fields) = Arity then
        Number = Next,
        Types = Fields
    else
        find_functor(Type, Name, Arity, Next + 1, Number, Types)
    ).

    % The name of a type's functor, and the types and names of its fields. Fails
    % past the last functor.
:- pred functor_parts(type_desc::in, int::in, string::out, list(type_desc)::out,
    list(string)::out) is semidet.
:- pragma foreign_proc("ctgc",
    functor_parts(Type::in, Number::in, Name::out, Types::out, Names::out),
    [promise_pure, no_sharing], "").

    % The term with this functor and these fields.
:- pred build(type_desc::in, int::in, list(univ)::in, univ::out) is semidet.
:- pragma foreign_proc("ctgc",
    build(Type::in, Number::in, Fields::in, Term::out),
    [promise_pure], "").
