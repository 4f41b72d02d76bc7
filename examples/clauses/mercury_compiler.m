% Clauses for the C that Mercury's compiler reaches on its way to target code. The environment is
% empty, every file may be accessed, and all were last changed at the same moment.

:- module io.environment.

get_environment_var_assoc_list(Variables, Variables, !IO).

:- module io.file.

check_file_accessibility_2(_, _, _, _, no_error, !IO).

file_modification_time_2(_, Time, no_error, !IO) :-
    private_builtin.unsafe_type_cast(0, Time).

:- module time.

target_gmtime(_, yes, 100, 0, 1, 0, 0, 0, 0, 6, 0, "").

:- module libs.timestamp.

gmtime_to_timestamp_string(_, _, _, _, _, _, _, _, _) = "2000-01-01 00:00:00".

:- module library.

mercury_version = "unknown".
architecture = "unknown".

:- module mdbcomp.

version("unknown").
