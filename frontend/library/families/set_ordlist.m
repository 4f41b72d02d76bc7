% Finite sets as lists: `set' under another name.

:- module set_ordlist.

%include list_set
