% Directed graphs. Each vertex has a key, by which edges name it.

:- module digraph.
:- interface.

:- import_module assoc_list.
:- import_module list.
:- import_module pair.
:- import_module set.

:- type digraph(T).
:- type digraph_key(T).

:- func init = digraph(T).
:- pred init(digraph(T)::out) is det.

    % Adding a vertex again gives its old key.
:- pred add_vertex(T::in, digraph_key(T)::out, digraph(T)::in, digraph(T)::out)
    is det.
:- func add_edge(digraph_key(T), digraph_key(T), digraph(T)) = digraph(T).
:- pred add_edge(digraph_key(T)::in, digraph_key(T)::in, digraph(T)::in,
    digraph(T)::out) is det.
:- func add_vertices_and_edge(T, T, digraph(T)) = digraph(T).
:- pred add_vertices_and_edge(T::in, T::in, digraph(T)::in, digraph(T)::out)
    is det.
:- func add_vertex_pair(pair(T), digraph(T)) = digraph(T).
:- pred add_vertex_pair(pair(T)::in, digraph(T)::in, digraph(T)::out) is det.
:- func add_assoc_list(assoc_list(digraph_key(T), digraph_key(T)), digraph(T))
    = digraph(T).
:- pred add_assoc_list(assoc_list(digraph_key(T), digraph_key(T))::in,
    digraph(T)::in, digraph(T)::out) is det.
:- func delete_edge(digraph_key(T), digraph_key(T), digraph(T)) = digraph(T).
:- pred delete_edge(digraph_key(T)::in, digraph_key(T)::in, digraph(T)::in,
    digraph(T)::out) is det.
:- func delete_assoc_list(assoc_list(digraph_key(T), digraph_key(T)),
    digraph(T)) = digraph(T).
:- pred delete_assoc_list(assoc_list(digraph_key(T), digraph_key(T))::in,
    digraph(T)::in, digraph(T)::out) is det.

    % Looking up vertices, keys and edges.
:- pred search_key(digraph(T)::in, T::in, digraph_key(T)::out) is semidet.
:- func lookup_key(digraph(T), T) = digraph_key(T).
:- pred lookup_key(digraph(T)::in, T::in, digraph_key(T)::out) is det.
:- func lookup_vertex(digraph(T), digraph_key(T)) = T.
:- pred lookup_vertex(digraph(T)::in, digraph_key(T)::in, T::out) is det.
:- func lookup_from(digraph(T), digraph_key(T)) = set(digraph_key(T)).
:- pred lookup_from(digraph(T)::in, digraph_key(T)::in,
    set(digraph_key(T))::out) is det.
:- func lookup_to(digraph(T), digraph_key(T)) = set(digraph_key(T)).
:- pred lookup_to(digraph(T)::in, digraph_key(T)::in, set(digraph_key(T))::out)
    is det.
:- pred is_edge(digraph(T), digraph_key(T), digraph_key(T)).
:- mode is_edge(in, in, out) is nondet.
:- mode is_edge(in, in, in) is semidet.
:- pred is_edge_rev(digraph(T), digraph_key(T), digraph_key(T)).
:- mode is_edge_rev(in, out, in) is nondet.
:- mode is_edge_rev(in, in, in) is semidet.
:- func vertices(digraph(T)) = set(T).
:- pred vertices(digraph(T)::in, set(T)::out) is det.
:- pred is_dag(digraph(T)::in) is semidet.
:- func to_assoc_list(digraph(T)) = assoc_list(T, T).
:- pred to_assoc_list(digraph(T)::in, assoc_list(T, T)::out) is det.
:- func to_key_assoc_list(digraph(T)) = assoc_list(digraph_key(T),
    digraph_key(T)).
:- pred to_key_assoc_list(digraph(T)::in, assoc_list(digraph_key(T),
    digraph_key(T))::out) is det.
:- func from_assoc_list(assoc_list(T, T)) = digraph(T).
:- pred from_assoc_list(assoc_list(T, T)::in, digraph(T)::out) is det.

    % Depth-first orders: in `dfs' a key follows those that it leads to.
:- func dfs(digraph(T), digraph_key(T)) = list(digraph_key(T)).
:- pred dfs(digraph(T)::in, digraph_key(T)::in, list(digraph_key(T))::out)
    is det.
:- func dfsrev(digraph(T), digraph_key(T)) = list(digraph_key(T)).
:- pred dfsrev(digraph(T)::in, digraph_key(T)::in, list(digraph_key(T))::out)
    is det.
:- func dfs(digraph(T)) = list(digraph_key(T)).
:- pred dfs(digraph(T)::in, list(digraph_key(T))::out) is det.
:- func dfsrev(digraph(T)) = list(digraph_key(T)).
:- pred dfsrev(digraph(T)::in, list(digraph_key(T))::out) is det.
:- pred reachable_vertices_from(digraph(T)::in, T::in, set(T)::out) is det.
:- func inverse(digraph(T)) = digraph(T).
:- pred inverse(digraph(T)::in, digraph(T)::out) is det.

    % The connected parts, and the strongly connected ones.
:- func components(digraph(T)) = set(set(digraph_key(T))).
:- pred components(digraph(T)::in, set(set(digraph_key(T)))::out) is det.
:- func cliques(digraph(T)) = set(set(digraph_key(T))).
:- pred cliques(digraph(T)::in, set(set(digraph_key(T)))::out) is det.

    % Topological orders. Those of vertices fail on a cycle.
:- pred return_vertices_in_from_to_order(digraph(T)::in, list(T)::out)
    is semidet.
:- pred return_vertices_in_to_from_order(digraph(T)::in, list(T)::out)
    is semidet.
:- pred tsort(digraph(T)::in, list(T)::out) is semidet.
:- func return_sccs_in_from_to_order(digraph(T)) = list(set(T)).
:- func return_sccs_in_to_from_order(digraph(T)) = list(set(T)).
:- func atsort(digraph(T)) = list(set(T)).
:- pred atsort(digraph(T)::in, list(set(T))::out) is det.

    % Closures.
:- func symmetric_closure(digraph(T)) = digraph(T).
:- func sc(digraph(T)) = digraph(T).
:- pred sc(digraph(T)::in, digraph(T)::out) is det.
:- func transitive_closure(digraph(T)) = digraph(T).
:- func tc(digraph(T)) = digraph(T).
:- pred tc(digraph(T)::in, digraph(T)::out) is det.
:- func reflexive_transitive_closure(digraph(T)) = digraph(T).
:- func rtc(digraph(T)) = digraph(T).
:- pred rtc(digraph(T)::in, digraph(T)::out) is det.

:- implementation.

:- import_module bimap.
:- import_module int.
:- import_module map.

:- type digraph_key(T)
    --->    digraph_key(int).

:- type edges(T) == map(digraph_key(T), set(digraph_key(T))).

    % The next key, the vertices, and the edges by source and by target.
:- type digraph(T)
    --->    digraph(int, bimap(T, digraph_key(T)), edges(T), edges(T)).

init(digraph(0, bimap.init, map.init, map.init)).

add_vertex(Vertex, Key, digraph(!.Next, !.Keys, Out, In), Graph) :-
    ( if bimap.forward_search(!.Keys, Vertex, Old) then
        Key = Old
    else
        Key = digraph_key(!.Next),
        !:Next = !.Next + 1,
        bimap.det_insert(Vertex, Key, !Keys)
    ),
    Graph = digraph(!.Next, !.Keys, Out, In).

:- func neighbours(edges(T), digraph_key(T)) = set(digraph_key(T)).
neighbours(Edges, Key) =
    ( if map.search(Edges, Key, Found) then Found else set.init ).

add_edge(From, To, digraph(Next, Keys, !.Out, !.In), Graph) :-
    map.set(From, set.insert(neighbours(!.Out, From), To), !Out),
    map.set(To, set.insert(neighbours(!.In, To), From), !In),
    Graph = digraph(Next, Keys, !.Out, !.In).

delete_edge(From, To, digraph(Next, Keys, !.Out, !.In), Graph) :-
    map.set(From, set.delete(neighbours(!.Out, From), To), !Out),
    map.set(To, set.delete(neighbours(!.In, To), From), !In),
    Graph = digraph(Next, Keys, !.Out, !.In).

add_vertices_and_edge(From, To, !Graph) :-
    add_vertex(From, FromKey, !Graph),
    add_vertex(To, ToKey, !Graph),
    add_edge(FromKey, ToKey, !Graph).

add_vertex_pair(From - To, !Graph) :-
    add_vertices_and_edge(From, To, !Graph).

add_assoc_list([], !Graph).
add_assoc_list([From - To | Edges], !Graph) :-
    add_edge(From, To, !Graph),
    add_assoc_list(Edges, !Graph).

delete_assoc_list([], !Graph).
delete_assoc_list([From - To | Edges], !Graph) :-
    delete_edge(From, To, !Graph),
    delete_assoc_list(Edges, !Graph).

search_key(digraph(_, Keys, _, _), Vertex, forward_search(Keys, Vertex)).
lookup_key(digraph(_, Keys, _, _), Vertex, bimap.lookup(Keys, Vertex)).
lookup_vertex(digraph(_, Keys, _, _), Key, reverse_lookup(Keys, Key)).
lookup_from(digraph(_, _, Out, _), Key, neighbours(Out, Key)).
lookup_to(digraph(_, _, _, In), Key, neighbours(In, Key)).
vertices(digraph(_, Keys, _, _), set.sorted_list_to_set(ordinates(Keys))).
inverse(digraph(Next, Keys, Out, In), digraph(Next, Keys, In, Out)).

:- func all_keys(digraph(T)) = list(digraph_key(T)).
all_keys(digraph(_, Keys, _, _)) = coordinates(Keys).

is_edge(Graph, From, To) :-
    set.member(To, lookup_from(Graph, From)).

is_edge_rev(Graph, From, To) :-
    set.member(From, lookup_to(Graph, To)).

to_key_assoc_list(Graph, list.condense(list.map(From, all_keys(Graph)))) :-
    From = (func(Key) = edges_to(Key, lookup_from(Graph, Key))).

:- func edges_to(K, set(K)) = assoc_list(K, K).
edges_to(From, Targets) =
    list.map((func(To) = From - To), set.to_sorted_list(Targets)).

to_assoc_list(Graph, list.map(Name, to_key_assoc_list(Graph))) :-
    Name = (func(A - B) = lookup_vertex(Graph, A) - lookup_vertex(Graph, B)).

from_assoc_list(Edges, list.foldl(add_vertex_pair, Edges, digraph.init)).

    % Puts each key that is reached for the first time ahead of those that it
    % leads to.
:- pred visit(digraph(T)::in, digraph_key(T)::in,
    map(digraph_key(T), int)::in, map(digraph_key(T), int)::out,
    list(digraph_key(T))::in, list(digraph_key(T))::out) is det.
visit(Graph, Key, !Seen, !Order) :-
    ( if map.insert(Key, 0, !Seen) then
        set.fold2(visit(Graph), lookup_from(Graph, Key), !Seen, !Order),
        !:Order = [Key | !.Order]
    else
        true
    ).

:- func reached(digraph(T), list(digraph_key(T))) = list(digraph_key(T)).
reached(Graph, Roots) = Order :-
    list.foldl2(visit(Graph), Roots, map.init, _, [], Order).

dfsrev(Graph, Root, reached(Graph, [Root])).
dfsrev(Graph, reached(Graph, all_keys(Graph))).
dfs(Graph, Root, list.reverse(reached(Graph, [Root]))).
dfs(Graph, list.reverse(reached(Graph, all_keys(Graph)))).

reachable_vertices_from(Graph, Vertex, named(Graph, Keys)) :-
    Keys = set.from_list(reached(Graph, [lookup_key(Graph, Vertex)])).

:- func named(digraph(T), set(digraph_key(T))) = set(T).
named(Graph, Keys) = set.map(lookup_vertex(Graph), Keys).

    % The keys that each root reaches and no earlier root does, if any.
:- func territories(digraph(T), list(digraph_key(T)), map(digraph_key(T), int))
    = list(set(digraph_key(T))).
territories(_, [], _) = [].
territories(Graph, [Root | Roots], !.Seen) = Sets :-
    visit(Graph, Root, !Seen, [], Keys),
    Later = territories(Graph, Roots, !.Seen),
    Sets = ( if Keys = [] then Later else [set.from_list(Keys) | Later] ).

    % Kosaraju's algorithm. No edge leads from a set to an earlier one.
:- func sccs(digraph(T)) = list(set(digraph_key(T))).
sccs(Graph) =
    territories(inverse(Graph), reached(Graph, all_keys(Graph)), map.init).

components(Graph, set.from_list(Sets)) :-
    Sets = territories(symmetric_closure(Graph), all_keys(Graph), map.init).

cliques(Graph, set.from_list(sccs(Graph))).

return_sccs_in_from_to_order(Graph) = list.map(named(Graph), sccs(Graph)).
return_sccs_in_to_from_order(Graph) = list.reverse(atsort(Graph)).

atsort(Graph, return_sccs_in_from_to_order(Graph)).

is_dag(Graph) :-
    tsort(Graph, _).

tsort(Graph, list.map(lookup_vertex(Graph), Keys)) :-
    list.map(set.is_singleton, sccs(Graph), Keys),
    not ( list.member(Key, Keys), set.contains(lookup_from(Graph, Key), Key) ).

return_vertices_in_from_to_order(Graph, Vertices) :-
    tsort(Graph, Vertices).

return_vertices_in_to_from_order(Graph, list.reverse(Vertices)) :-
    tsort(Graph, Vertices).

symmetric_closure(Graph) =
    add_assoc_list(reverse_members(to_key_assoc_list(Graph)), Graph).

transitive_closure(Graph) = list.foldl(Close, all_keys(Graph), Graph) :-
    Close =
        (func(Key, Closed) = link(Key, Beyond, Closed) :-
            Beyond = reached(Graph, set.to_sorted_list(lookup_from(Graph, Key)))
        ).

reflexive_transitive_closure(Graph) = list.foldl(Loop, Keys, tc(Graph)) :-
    Keys = all_keys(Graph),
    Loop = (func(Key, Closed) = add_edge(Key, Key, Closed)).

:- func link(digraph_key(T), list(digraph_key(T)), digraph(T)) = digraph(T).
link(From, Targets, Graph) = list.foldl(add_edge(From), Targets, Graph).

sc(Graph, symmetric_closure(Graph)).
tc(Graph, transitive_closure(Graph)).
rtc(Graph, reflexive_transitive_closure(Graph)).

init = Result :-
    digraph.init(Result).

add_edge(Key1, Key2, Graph) = Result :-
    digraph.add_edge(Key1, Key2, Graph, Result).

add_vertices_and_edge(X1, X2, Graph) = Result :-
    digraph.add_vertices_and_edge(X1, X2, Graph, Result).

add_vertex_pair(Pair, Graph) = Result :-
    digraph.add_vertex_pair(Pair, Graph, Result).

add_assoc_list(Pairs, Graph) = Result :-
    digraph.add_assoc_list(Pairs, Graph, Result).

delete_edge(Key1, Key2, Graph) = Result :-
    digraph.delete_edge(Key1, Key2, Graph, Result).

delete_assoc_list(Pairs, Graph) = Result :-
    digraph.delete_assoc_list(Pairs, Graph, Result).

lookup_key(Graph, X) = Result :-
    digraph.lookup_key(Graph, X, Result).

lookup_vertex(Graph, Key) = Result :-
    digraph.lookup_vertex(Graph, Key, Result).

lookup_from(Graph, Key) = Result :-
    digraph.lookup_from(Graph, Key, Result).

lookup_to(Graph, Key) = Result :-
    digraph.lookup_to(Graph, Key, Result).

vertices(Graph) = Result :-
    digraph.vertices(Graph, Result).

to_assoc_list(Graph) = Result :-
    digraph.to_assoc_list(Graph, Result).

to_key_assoc_list(Graph) = Result :-
    digraph.to_key_assoc_list(Graph, Result).

from_assoc_list(Pairs) = Result :-
    digraph.from_assoc_list(Pairs, Result).

dfs(Graph, Key) = Result :-
    digraph.dfs(Graph, Key, Result).

dfsrev(Graph, Key) = Result :-
    digraph.dfsrev(Graph, Key, Result).

dfs(Graph) = Result :-
    digraph.dfs(Graph, Result).

dfsrev(Graph) = Result :-
    digraph.dfsrev(Graph, Result).

inverse(Graph) = Result :-
    digraph.inverse(Graph, Result).

components(Graph) = Result :-
    digraph.components(Graph, Result).

cliques(Graph) = Result :-
    digraph.cliques(Graph, Result).

atsort(Graph) = Result :-
    digraph.atsort(Graph, Result).

sc(Graph) = Result :-
    digraph.sc(Graph, Result).

tc(Graph) = Result :-
    digraph.tc(Graph, Result).

rtc(Graph) = Result :-
    digraph.rtc(Graph, Result).
