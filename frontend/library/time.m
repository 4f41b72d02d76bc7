% Clocks and the calendar. Local time is UTC, and `clock' measures real time.

:- module time.
:- interface.

:- import_module io.
:- import_module maybe.

:- type clock_t == int.
:- type time_t.

    % The user and system time of the process, and then of its children.
:- type tms
    --->    tms(clock_t, clock_t, clock_t, clock_t).

:- type tm
    --->    tm(
                tm_year :: int,     % Since 1900.
                tm_mon  :: int,     % From 0.
                tm_mday :: int,     % From 1.
                tm_hour :: int,
                tm_min  :: int,
                tm_sec  :: int,
                tm_yday :: int,     % From 0.
                tm_wday :: int,     % From 0, for Sunday.
                tm_dst  :: maybe(dst)
            ).

:- type dst
    --->    standard_time
    ;       daylight_time.

:- type time_error
    --->    time_error(string).

:- pred clock(clock_t::out, io::di, io::uo) is det.
:- func clocks_per_sec = int.
:- func clock_t_to_int(clock_t) = int.
:- pred times(tms::out, clock_t::out, io::di, io::uo) is det.
:- func clk_tck = int.

:- pred time(time_t::out, io::di, io::uo) is det.

    % The seconds from the second time to the first.
:- func difftime(time_t, time_t) = float.

:- func gmtime(time_t) = tm.
:- pred localtime(time_t::in, tm::out, io::di, io::uo) is det.

    % Fields that are out of their range carry over.
:- pred mktime(tm::in, time_t::out, io::di, io::uo) is det.

    % As in "Thu Jan  1 00:00:00 1970\n".
:- func asctime(tm) = string.

:- implementation.

:- import_module float.
:- import_module int.
:- import_module list.
:- import_module string.

    % The seconds since the start of 1970.
:- type time_t
    --->    time_t(int).

:- pragma promise_pure(pred(clock/3)).
clock(Time, !IO) :-
    impure microseconds_run(Time).

clocks_per_sec = 1000000.

clock_t_to_int(Time) = Time.

times(tms(Time, 0, 0, 0), Time, !IO) :-
    clock(Time, !IO).

clk_tck = clocks_per_sec.

time(time_t(Seconds), !IO) :-
    seconds_since_1970(Seconds, !IO).

difftime(time_t(Later), time_t(Earlier)) = float(Later - Earlier).

gmtime(time_t(Seconds)) = Tm :-
    Day = Seconds div 86400,
    Second = Seconds mod 86400,
    % The guess is at most a year late.
    Guess = 1970 + (Day * 400) div 146097 + 1,
    Year = last_year_by(Day, Guess),
    Month = list.length(list.filter(
        (pred(M::in) is semidet :- first_day(Year, M) =< Day), 1 .. 11)),
    Tm = tm(Year - 1900, Month, Day - first_day(Year, Month) + 1,
        Second // 3600, (Second // 60) mod 60, Second mod 60,
        Day - first_day(Year, 0), (Day + 4) mod 7, yes(standard_time)).

:- func last_year_by(int, int) = int.
last_year_by(Day, Year) =
    ( if first_day(Year, 0) =< Day then Year else last_year_by(Day, Year - 1) ).

    % The days from the start of 1970 to the first of a month. Years are counted
    % from March, so that a leap day comes last.
:- func first_day(int, int) = int.
first_day(Year, Month) = Day :-
    Y = Year + (Month - 2) div 12,
    M = (Month - 2) mod 12,
    Day = 365 * Y + Y div 4 - Y div 100 + Y div 400 + (153 * M + 2) // 5 - 719468.

localtime(Time, gmtime(Time), !IO).

mktime(tm(Year, Month, Day, Hour, Minute, Second, _, _, _), Time, !IO) :-
    Days = first_day(Year + 1900, Month) + Day - 1,
    Time = time_t(((Days * 24 + Hour) * 60 + Minute) * 60 + Second).

asctime(tm(Year, Month, Day, Hour, Minute, Second, _, Weekday, _)) =
    string.format("%s %s%3d %02d:%02d:%02d %d\n", [
        s(nth_name("SunMonTueWedThuFriSat", Weekday)),
        s(nth_name("JanFebMarAprMayJunJulAugSepOctNovDec", Month)),
        i(Day), i(Hour), i(Minute), i(Second), i(Year + 1900)]).

:- func nth_name(string, int) = string.
nth_name(Names, N) = between(Names, 3 * N, 3 * N + 3).

    % The time since the program started.
:- impure pred microseconds_run(int::out) is det.
:- pragma foreign_proc("ctgc", microseconds_run(Time::out), [no_sharing], "").

:- pred seconds_since_1970(int::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    seconds_since_1970(Seconds::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").
