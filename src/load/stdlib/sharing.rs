//! What the C in Mercury's library does with the cells that it is given.
//!
//! The facts hold for release 22.01.8 and for commit f546ea89357d. Foreign code that takes and gives
//! only numbers, strings and the [types without cells](mark_atomic_types) needs none.

use ctgc_hlds::{ArgNode, Body, ForeignSharing, Mode, Module, Proc, Step, TypeBody};

#[derive(Clone, Copy)]
enum Fact {
    /// It keeps nothing, and its outputs hold no cell of its inputs or of one another.
    Reads,
    /// It keeps nothing, and its one output is its one input.
    Returns,
    /// It keeps nothing, and its outputs may hold any cell of its inputs.
    Exposes,
    /// It keeps an input, whatever its attributes say.
    Keeps,
}

fn fact(module: &str, name: &str) -> Option<Fact> {
    let family = |stems: &[&str]| {
        let stem = ["_dna", "_can", "_idcc"].iter().find_map(|ending| name.strip_suffix(ending));
        stem.is_some_and(|stem| stems.contains(&stem))
    };
    Some(match (module, name) {
        // These store their argument in a C variable, yet promise `no_sharing`.
        ("io", "unsafe_set_globals") | ("io" | "io.stream_db", "set_stream_db") => Fact::Keeps,
        // The old array holds the new item too, and Mercury does not check that it is unique.
        ("array", "unsafe_set") => Fact::Keeps,

        ("builtin", "cc_multi_equal" | "unsafe_cast_any_to_ground")
        | ("parsing_utils", "unsafe_skip_ws_pred_cast")
        | ("hash_table" | "version_hash_table", "unsafe_hash_pred_cast") => Fact::Returns,

        // A copy shares what it cannot look into, and `solutions` copies only in some grades.
        ("builtin", "copy" | "tuple_arg")
        | ("solutions", "partial_deep_copy")
        | ("array", "unsafe_init")
        | ("version_array", "get_if_in_range")
        | ("deconstruct", "local_deconstruct" | "local_univ_named_arg")
        | ("construct", "construct" | "construct_tuple_2")
        | ("io" | "io.environment", "get_environment_var_assoc_list") => Fact::Exposes,
        ("deconstruct", _)
            if family(&["deconstruct", "limited_deconstruct", "univ_arg", "univ_named_arg"]) =>
        {
            Fact::Exposes
        }

        ("deconstruct", _) if family(&["functor"]) => Fact::Reads,
        ("builtin", "tuple_arity")
        | ("deconstruct", "functor_number" | "functor_number_cc")
        | ("construct", "get_functor_internal" | "get_functor_with_names_internal")
        | ("construct", "num_functors" | "get_functor_ordinal" | "get_functor_lex")
        | ("type_desc", "type_ctor_and_args" | "pseudo_type_ctor_and_args" | "make_type")
        | ("rtti_implementation", "get_type_info" | "same_pointer_value_untyped" | "null")
        | ("rtti_implementation", "get_target_lang_rep" | "functor_number_cc")
        | ("version_array", "empty" | "unsafe_empty" | "size" | "has_lock")
        | (
            "io" | "io.primitives_read",
            "do_read_binary_uint16" | "do_read_binary_uint32" | "do_read_binary_uint64",
        ) => Fact::Reads,
        _ => return None,
    })
}

/// Gives the foreign code of a library procedure its fact, if it has one and makes no promise of
/// its own that can be trusted.
pub(in crate::load) fn apply_facts(proc: &mut Proc) {
    let pred = proc.name.pred();
    // Only the clauses for other back ends call these, and they lead to those back ends' own code.
    if matches!(
        (&*pred.module, &*pred.name),
        ("deconstruct", "local_deconstruct" | "local_univ_named_arg")
            | ("rtti_implementation", "functor_number_cc")
    ) {
        proc.body = Body::Foreign(ForeignSharing::Unknown);
    }
    let promise = match &mut proc.body {
        Body::Foreign(promise) => Some(promise),
        Body::Code(code) => code.foreign.as_mut(),
        _ => None,
    };
    let Some((promise, fact)) = promise.zip(fact(&pred.module, &pred.name)) else { return };
    let params = &proc.signature.params;
    let anywhere = |mode| {
        let args = (0..).zip(params).filter(move |(_, param)| param.mode == mode);
        args.map(|(arg, _)| ArgNode::new(arg, vec![Step::Within(None)]))
    };
    let pairs = match fact {
        Fact::Keeps => return *promise = ForeignSharing::Unknown,
        _ if *promise != ForeignSharing::Unknown => return,
        Fact::Reads => Vec::new(),
        Fact::Returns => match params[..] {
            [from, to] if from.ty == to.ty => {
                vec![(ArgNode::new(0, Vec::new()), ArgNode::new(1, Vec::new()))]
            }
            _ => return,
        },
        Fact::Exposes => anywhere(Mode::In)
            .flat_map(|input| anywhere(Mode::Out).map(move |output| (input.clone(), output)))
            .collect(),
    };
    *promise = ForeignSharing::Pairs(pairs);
}

/// Marks the types of a library module that are C structures with no Mercury cell in them. A
/// `c_pointer` is not among them, since a program may point one at anything.
pub(in crate::load) fn mark_atomic_types(module: &mut Module) {
    for definition in &mut module.types {
        if matches!(
            (&*definition.name.module, &*definition.name.name),
            ("type_desc", "type_desc" | "pseudo_type_desc" | "type_ctor_desc")
                | ("io", "stream" | "system_error")
                | ("bitmap", "bitmap")
        ) {
            definition.body = TypeBody::Atomic;
        }
    }
}
