//! What the C in Mercury's library does with the cells that it is given.
//!
//! The table holds for release 22.01.8 and for commit f546ea89357d. Foreign code that takes and
//! gives only numbers, strings and the [types without cells](mark_atomic_types) needs no entry.

use ctgc_hlds::{
    ArgNode, Body, Determinism, ForeignSharing, Goal, GoalKind, Mode, Module, Origin, Param,
    PredKind, PredName, Proc, Signature, Span, Step, Type, TypeBody,
};

/// A type variable with a higher number than any that a foreign procedure in the library has.
const UNUSED_TYPE_VARIABLE: u32 = 99;

/// What a foreign procedure does with the cells of its arguments.
#[derive(Clone, Copy)]
enum ForeignEffect {
    /// The code keeps nothing, and its outputs hold no cell of its inputs or of one another.
    Reads,
    /// The code keeps nothing, and its one output is its one input.
    Returns,
    /// The code keeps nothing, and its outputs may hold any part of its inputs, at that part's own type.
    Exposes,
    /// The code keeps an input, whatever its attributes say.
    Keeps,
}

fn effect(module: &str, name: &str) -> Option<ForeignEffect> {
    let family = |stems: &[&str]| {
        let stem = ["_dna", "_can", "_idcc"].iter().find_map(|ending| name.strip_suffix(ending));
        stem.is_some_and(|stem| stems.contains(&stem))
    };
    Some(match (module, name) {
        // These store their argument in a C variable, yet promise `no_sharing`.
        ("io", "unsafe_set_globals") | ("io" | "io.stream_db", "set_stream_db") => {
            ForeignEffect::Keeps
        }
        // The old array holds the new item too, which no promise can say. A fact in facts.rs can.
        ("array", "unsafe_set") => ForeignEffect::Keeps,

        // These build terms of any type, so perhaps of one with its own equality.
        ("builtin", "copy") | ("construct", "construct") => ForeignEffect::Keeps,

        ("builtin", "cc_multi_equal" | "unsafe_cast_any_to_ground")
        | ("parsing_utils", "unsafe_skip_ws_pred_cast")
        | ("hash_table" | "version_hash_table", "unsafe_hash_pred_cast") => ForeignEffect::Returns,

        // `solutions` copies only in some grades.
        ("builtin", "tuple_arg")
        | ("solutions", "partial_deep_copy")
        | ("array", "unsafe_init")
        | ("version_array", "get_if_in_range")
        | ("deconstruct", "local_deconstruct" | "local_univ_named_arg")
        | ("construct", "construct_tuple_2")
        | ("ctgc_builtin", "take_apart" | "build_tuple")
        | ("io" | "io.environment", "get_environment_var_assoc_list") => ForeignEffect::Exposes,
        ("deconstruct", _)
            if family(&["deconstruct", "limited_deconstruct", "univ_arg", "univ_named_arg"]) =>
        {
            ForeignEffect::Exposes
        }

        ("deconstruct", _) if family(&["functor"]) => ForeignEffect::Reads,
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
        ) => ForeignEffect::Reads,
        _ => return None,
    })
}

/// Any node of an argument, at the type that the other end of the alias has too. The path expresses
/// that by a type variable that occurs in no signature.
fn any_part(arg: u32) -> ArgNode {
    ArgNode::new(arg, vec![Step::Within(Some(Type::var(UNUSED_TYPE_VARIABLE)))])
}

/// The predicate that replaces `unsafe_type_cast` within the library. Each of the library's casts
/// follows a test of the types, changes only a phantom type, or is between descriptions of types.
fn checked_cast() -> PredName {
    PredName::new(PredKind::Pred, "private_builtin", "checked_type_cast", 2)
}

/// The procedure for [`checked_cast`], if `pred` is that.
pub(in crate::load) fn generated(pred: PredName) -> Option<Proc> {
    (pred == checked_cast()).then(|| {
        let params = vec![Param::new(Type::var(0), Mode::In), Param::new(Type::var(1), Mode::Out)];
        let body = Body::Foreign(ForeignSharing::Pairs(vec![(any_part(0), any_part(1))]));
        let signature = Signature::new(params, Determinism::Det);
        let mut proc = Proc::new(pred.mode(0), Span::default(), signature, body);
        proc.origin = Origin::Generated;
        proc.exported = true;
        proc
    })
}

/// Turns the calls of `unsafe_type_cast` into calls of [`checked_cast`].
fn trust_casts(body: &mut Goal) {
    body.walk_mut(|goal| {
        if let GoalKind::Call { proc, .. } = &mut goal.kind
            && (&*proc.pred().module, &*proc.pred().name) == ("private_builtin", "unsafe_type_cast")
        {
            *proc = checked_cast().mode(0);
        }
    });
}

/// Gives a library procedure's foreign code the sharing of its [`ForeignEffect`], if the table has
/// one and the code makes no trustworthy promise of its own. Also trusts the procedure's casts.
pub(in crate::load) fn apply_known_sharing(proc: &mut Proc) {
    let pred = proc.name.pred();
    if let Body::Code(code) = &mut proc.body {
        trust_casts(&mut code.goal);
    }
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
    let Some((promise, effect)) = promise.zip(effect(&pred.module, &pred.name)) else { return };
    let params = &proc.signature.params;
    let anywhere = |mode| {
        let args = (0..).zip(params).filter(move |(_, param)| param.mode == mode);
        args.map(|(arg, _)| any_part(arg))
    };
    let pairs = match effect {
        ForeignEffect::Keeps => return *promise = ForeignSharing::Unknown,
        _ if *promise != ForeignSharing::Unknown => return,
        ForeignEffect::Reads => Vec::new(),
        ForeignEffect::Returns => match params[..] {
            [from, to] if from.ty == to.ty => {
                vec![(ArgNode::new(0, Vec::new()), ArgNode::new(1, Vec::new()))]
            }
            _ => return,
        },
        ForeignEffect::Exposes => anywhere(Mode::In)
            .flat_map(|input| anywhere(Mode::Out).map(move |output| (input.clone(), output)))
            .collect(),
    };
    *promise = ForeignSharing::Pairs(pairs);
}

/// Marks the types of a library module that are C structures with no Mercury cell in them. A
/// `c_pointer` is not among them, since a program may point one at anything.
pub(in crate::load) fn mark_atomic_types(module: &mut Module) {
    for definition in &mut module.types {
        let constructors = definition.constructors();
        let is_enumeration =
            !constructors.is_empty() && constructors.iter().all(|it| it.fields.is_empty());
        if matches!(
            (&*definition.name.module, &*definition.name.name),
            ("type_desc", "type_desc" | "pseudo_type_desc" | "type_ctor_desc")
                | ("io", "state" | "stream" | "system_error")
                | ("store", "store")
                | ("bitmap", "bitmap")
        ) && !is_enumeration
        {
            definition.body = TypeBody::Atomic;
            definition.foreign = false;
        }
    }
}
