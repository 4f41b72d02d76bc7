//! The primitives that Mercury's own `type_desc`, `construct` and `deconstruct` rest on.
//!
//! A type constructor is a type whose arguments are unknown. In a pseudo-type, the existential
//! variables of a constructor are numbered from [`FIRST_EXISTENTIAL`]. Functors are numbered in the
//! order of their names and arities.

use ctgc_hlds::execution::primitives::Builtin;
use ctgc_hlds::{Constructor, Field, Type, TypeDef, TypeKind};

use super::Primitive;
use super::convert::Univ;
use crate::generic::{self, Typed};
use crate::heap::Text;
use crate::runtime::Runtime;
use crate::trap::{Result, Trap, unsupported};
use crate::types::{self, Types};
use crate::value::{Value, character};

const FIRST_EXISTENTIAL: u32 = 513;

/// The places of two constructors of `deconstruct.noncanon_handling`.
const DO_NOT_ALLOW: i64 = 0;
const INCLUDE_DETAILS: i64 = 2;

pub fn reflection(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::SplitType => plain!(|rt, ty: Type| {
            (with_args(ty, vec![types::unknown(); ty.args().len()]), ty.args().to_vec())
        }),
        Builtin::JoinType => plain!(|rt, ty: Type, args: Vec<Type>| {
            (args.len() == ty.args().len()).then(|| with_args(ty, args))
        }),
        Builtin::NameOfType => plain!(|rt, ty: Type| types::constructor_name(ty)),
        Builtin::Existential => plain!(|rt, ty: Type| match ty.kind() {
            TypeKind::Var(var) if ty != types::unknown() => Some(i64::from(var.0)),
            _ => None,
        }),
        Builtin::FunctorOrdinals => plain!(|rt, ty: Type| {
            let ordinals: Vec<_> = functors(rt, ty).iter().map(|it| it.0).collect();
            Some(ordinals).filter(|ordinals| !ordinals.is_empty())
        }),
        Builtin::FunctorParts => plain!(|rt, ty: Type, number: usize| {
            functors(rt, ty).into_iter().nth(number).map(|(ordinal, constructor)| {
                let hidden = types::existentials(&constructor, ty.args().len());
                let vars: Types = (FIRST_EXISTENTIAL..).take(hidden.len()).map(Type::var).collect();
                let types = rt.definitions.field_types(ty, ordinal as u32, &vars).to_vec();
                let names =
                    constructor.fields.iter().map(|it| it.name.unwrap_or_default().as_str());
                (constructor.name.as_str(), types, names.collect::<Vec<_>>())
            })
        }),
        Builtin::Build => {
            plain!(|rt, ty: Type, number: usize, args: Vec<Univ>| build(rt, ty, number, &args))
        }
        Builtin::BuildTuple => plain!(|rt, args: Vec<Univ>| {
            let ty = Type::new(TypeKind::Tuple(args.iter().map(|arg| arg.0).collect()));
            build(rt, ty, 0, &args)
        }),
        Builtin::TakeApart => typed!(|rt, ty: Type, value: Value, handling: i64| {
            let (name, fields) = take_apart(rt, (ty, value), handling)?;
            let is_it = |(_, it): &(usize, Constructor)| {
                *it.name == name && it.fields.len() == fields.len()
            };
            let number = functors(rt, ty).iter().position(is_it).map_or(-1, |at| at as i64);
            (name, number, fields.into_iter().map(|(ty, it)| Univ(ty, it)).collect::<Vec<_>>())
        }),
        Builtin::FieldPosition => plain!(|rt, ty: Type, number: usize, name: Text| {
            let is_it = |field: &Field| field.name.is_some_and(|own| *own == *name);
            functors(rt, ty).get(number).and_then(|it| it.1.fields.iter().position(is_it))
        }),
        _ => return None,
    })
}

fn with_args(ty: Type, args: Vec<Type>) -> Type {
    Type::new(match *ty.kind() {
        TypeKind::Named(name, _) => TypeKind::Named(name, args),
        TypeKind::Tuple(_) => TypeKind::Tuple(args),
        TypeKind::Closure(kind, _) => TypeKind::Closure(kind, args),
        _ => return ty,
    })
}

/// The constructors of a type by number, each with its place in the declaration.
fn functors(runtime: &Runtime<'_>, ty: Type) -> Vec<(usize, Constructor)> {
    if let TypeKind::Tuple(args) = ty.kind() {
        let fields = (0..args.len() as u32).map(|at| Field::new(None, Type::var(at)));
        return vec![(0, Constructor::new("{}", fields.collect()))];
    }
    let definition = runtime.definitions.table.definition(ty);
    let constructors = definition.map_or(&[][..], TypeDef::constructors);
    let mut functors: Vec<_> = constructors.iter().cloned().enumerate().collect();
    functors.sort_by_key(|(_, it)| (it.name, it.fields.len()));
    functors
}

/// The term of a functor, if the arguments have the types of its fields.
fn build(runtime: &mut Runtime<'_>, ty: Type, number: usize, args: &[Univ]) -> Option<Univ> {
    let ordinal = u16::try_from(functors(runtime, ty).get(number)?.0).ok()?;
    let fields = runtime.definitions.field_types(ty, ordinal.into(), &[]);
    let fits = fields.iter().eq(args.iter().map(|arg| &arg.0)) && args.len() <= u16::MAX.into();
    let is_wrapper = runtime.definitions.table.definition(ty).is_some_and(TypeDef::is_wrapper);
    let term = || match args {
        [] => Value::Int(ordinal.into()),
        [only] if is_wrapper => only.1,
        _ => runtime.heap.allocate(runtime.at, ordinal, args.iter().map(|arg| arg.1)),
    };
    fits.then(term).map(|term| Univ(ty, term))
}

/// The name of a value's functor, and its arguments.
fn take_apart(
    runtime: &mut Runtime<'_>,
    (ty, value): Typed,
    handling: i64,
) -> Result<(String, Vec<Typed>)> {
    let Runtime { heap, definitions, .. } = runtime;
    let is_custom = definitions.table.definition(ty).is_some_and(TypeDef::has_own_comparison);
    let (module, name, arity) = types::constructor_name(ty);
    let name = match (generic::representation(heap, definitions, (ty, value))?, value) {
        (Some((name, fields)), _) if !is_custom || handling == INCLUDE_DETAILS => {
            return Ok((name.to_owned(), fields));
        }
        (Some(_), _) if handling == DO_NOT_ALLOW => {
            return unsupported(format!(
                "a term of `{ty}`, which has its own equality, is taken apart"
            ));
        }
        (Some(_), _) => format!("<<{module}.{name}/{arity}>>"),
        (_, Value::Array(index)) if (module, name, arity) == ("array", "array", 1) => {
            let elements = heap.block(index).iter().map(|&element| (ty.args()[0], element));
            return Ok(("<<array>>".to_owned(), elements.collect()));
        }
        (_, Value::Array(index)) if (module, name) == ("bitmap", "bitmap") => {
            let numbers: Vec<_> =
                heap.block(index).iter().map(|it| it.index()).collect::<Result<_>>()?;
            let (bits, bytes) = numbers.split_first().ok_or(Trap::IllTyped)?;
            let digits = bytes.iter().take(bits.div_ceil(8)).map(|byte| format!("{byte:02X}"));
            format!("\"<{bits}:{}>\"", digits.collect::<String>())
        }
        (_, Value::Type(held)) => {
            let args = held.args().iter().map(|&arg| (ty, Value::Type(arg)));
            return Ok((types::constructor_name(held).1.to_owned(), args.collect()));
        }
        (_, Value::String(_)) => generic::quoted('"', heap.string(value)?, &['"']),
        _ => match (module, name) {
            ("builtin", "character") => {
                generic::quoted('\'', &character(value.int()?).to_string(), &['\''])
            }
            ("builtin", "pred") => "<<predicate>>".to_owned(),
            ("builtin", "func") => "<<function>>".to_owned(),
            ("private_builtin", "ref") => "<<reference>>".to_owned(),
            _ if matches!(ty.kind(), TypeKind::Primitive(_)) => {
                generic::written(runtime, ty, value)?
            }
            _ => "<<foreign>>".to_owned(),
        },
    };
    Ok((name, Vec::new()))
}
