% Finite sets as lists: `set' under another name.

:- module set_unordlist.

%include list_set
