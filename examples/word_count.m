% Counts the words on standard input in a search tree that is updated in place.

:- module word_count.
:- interface.
:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.
:- import_module int.
:- import_module list.
:- import_module string.

:- type counts
    --->    tip
    ;       node(before :: counts, word :: string, count :: int, after :: counts).

main(!IO) :-
    read_counts(tip, Counts, !IO),
    write_counts(Counts, !IO).

:- pred read_counts(counts::in, counts::out, io::di, io::uo) is det.

read_counts(!Counts, !IO) :-
    io.read_line_as_string(Result, !IO),
    ( if Result = ok(Line) then
        add_words(string.words(Line), !Counts),
        read_counts(!Counts, !IO)
    else
        true
    ).

:- pred add_words(list(string)::in, counts::in, counts::out) is det.

add_words([], !Counts).
add_words([Word | Words], !Counts) :-
    add_word(Word, !Counts),
    add_words(Words, !Counts).

:- pred add_word(string::in, counts::in, counts::out) is det.

add_word(Word, Old, New) :-
    (
        Old = tip,
        New = node(tip, Word, 1, tip)
    ;
        Old = node(Before0, Here, Count, After0),
        compare(Order, Word, Here),
        (
            Order = (<),
            add_word(Word, Before0, Before),
            New = node(Before, Here, Count, After0)
        ;
            Order = (=),
            New = node(Before0, Here, Count + 1, After0)
        ;
            Order = (>),
            add_word(Word, After0, After),
            New = node(Before0, Here, Count, After)
        )
    ).

:- pred write_counts(counts::in, io::di, io::uo) is det.

write_counts(tip, !IO).
write_counts(node(Before, Word, Count, After), !IO) :-
    write_counts(Before, !IO),
    io.format("%5d %s\n", [i(Count), s(Word)], !IO),
    write_counts(After, !IO).
