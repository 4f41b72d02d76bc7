% A module with one of each thing that an importer may depend on.
:- module shapes.
:- interface.

:- type id.
:- type shape
    --->    circle(radius :: float)
    ;       labelled(id, shape).
:- type box ---> some [T] box(T) => measured(T).
:- inst round for shape/0 ---> circle(ground).

:- typeclass measured(T) where [ func area(T) = float ].
:- instance measured(shape).

:- pred relabel(id::in, shape::in, shape::out) is det.
:- func (shape::in) + (shape::in) = (shape::out) is semidet.

:- implementation.
:- import_module list.

:- type id == list({int, string}).

:- instance measured(shape) where [ area(_) = 1.0 ].

relabel(Id, Shape, labelled(Id, Shape)) :- helper.
Shape + Shape = Shape.

:- pred helper is det.
helper.
