//! Integers of every size and sign. Each is held in 64 bits, extended as its sign demands.

use ctgc_hlds::execution::primitives::Builtin;
use ctgc_hlds::{Type, TypeKind};

use super::Primitive;
use crate::runtime::Outputs;
use crate::trap::{Result, Trap};
use crate::value::Value;

/// A [`Primitive::Numeric`] from a function of the operands' bits, whose result is cut down to the
/// last argument's type. An identifier and a `;` before the function bind the width of the first
/// argument.
macro_rules! on_bits {
    ($($width:ident;)? |$($operand:ident),*| $body:expr) => {
        Primitive::Numeric(native!(|rt, _first: Type, last: Type $(, $operand: Value)*| {
            $(let $width = width(_first)?;)?
            $(let $operand = $operand.bits()?;)*
            wrap($body, last)?
        }))
    };
}

/// The operations that Mercury's modules for integers have in common.
pub fn any_size(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::Add => on_bits!(|x, y| x.wrapping_add(y)),
        Builtin::SubtractFrom => on_bits!(|x, y| y.wrapping_sub(x)),
        Builtin::Subtract => on_bits!(|x, y| x.wrapping_sub(y)),
        Builtin::Multiply => on_bits!(|x, y| x.wrapping_mul(y)),
        Builtin::Negate => on_bits!(|x| x.wrapping_neg()),
        Builtin::Complement => on_bits!(|x| !x),
        Builtin::And => on_bits!(|x, y| x & y),
        Builtin::Or => on_bits!(|x, y| x | y),
        Builtin::Xor => on_bits!(|x, y| x ^ y),
        Builtin::ShiftLeft => {
            on_bits!(|x, n| x.wrapping_shl(n as u32))
        }
        Builtin::ShiftRight => {
            plain!(|rt, x: Value, n: Value| match x {
                Value::Uint(x) => Value::Uint(x.wrapping_shr(n.bits()? as u32)),
                _ => Value::Int(x.int()?.wrapping_shr(n.bits()? as u32)),
            })
        }
        Builtin::Quotient => {
            Primitive::Numeric(native!(|rt, ty: Type, _last: Type, x: Value, y: Value| {
                wrap(exact(x)?.checked_div(exact(y)?).unwrap_or(0) as i64, ty)?
            }))
        }
        Builtin::Remainder => {
            Primitive::Numeric(native!(|rt, ty: Type, _last: Type, x: Value, y: Value| {
                wrap(exact(x)?.checked_rem(exact(y)?).unwrap_or(0) as i64, ty)?
            }))
        }
        Builtin::CastInteger => on_bits!(|x| x),
        Builtin::ConvertInteger => {
            Primitive::Numeric(native!(|rt, _first: Type, ty: Type, x: Value| {
                let cast = wrap(x.bits()?, ty)?;
                (exact(cast)? == exact(x)?).then_some(cast)
            }))
        }
        Builtin::CountOnes => on_bits!(|x| x.count_ones().into()),
        Builtin::LeadingZeros => {
            on_bits!(width; |x| x.leading_zeros().saturating_sub(64 - width).into())
        }
        Builtin::TrailingZeros => {
            on_bits!(width; |x| x.trailing_zeros().min(width).into())
        }
        Builtin::ReverseBytes => on_bits!(width; |x| x.swap_bytes() >> (64 - width)),
        Builtin::ReverseBits => on_bits!(width; |x| x.reverse_bits() >> (64 - width)),
        Builtin::RotateLeft => on_bits!(width; |x, n| rotate(x, n, width)),
        Builtin::RotateRight => {
            on_bits!(width; |x, n| rotate(x, n.wrapping_neg(), width))
        }
        Builtin::FromTwoBytes | Builtin::FromFourBytes | Builtin::FromEightBytes => {
            Primitive::Numeric(|_, inputs| {
                let [_, ty, bytes @ ..] = inputs else { return Err(Trap::IllTyped.into()) };
                let bits = bytes
                    .iter()
                    .try_rfold(0, |bits, byte| byte.bits().map(|byte| bits << 8 | byte))?;
                Ok(Some(Outputs::from_iter([wrap(bits, ty.ty()?)?])))
            })
        }
        Builtin::CastByType => typed!(|rt, _from: Type, to: Type, x: Value| wrap(x.bits()?, to)?),
        Builtin::MaxInt => plain!(|rt| i64::MAX),
        Builtin::MinInt => plain!(|rt| i64::MIN),
        Builtin::MaxUint => plain!(|rt| u64::MAX),
        Builtin::BitsPerWord => plain!(|rt| 64_i64),
        Builtin::UnsignedBitsPerWord => plain!(|rt| 64_u64),
        _ => return None,
    })
}

fn exact(value: Value) -> Result<i128> {
    if let Value::Uint(value) = value { Ok(value.into()) } else { value.int().map(i128::from) }
}

/// Rotates an unsigned number to the left.
fn rotate(bits: i64, places: i64, width: u32) -> i64 {
    let shifted = u128::from(bits as u64) << places.rem_euclid(width.into());
    (shifted | shifted >> width) as i64
}

/// The bits in a value of an integer type.
fn width(ty: Type) -> Result<u32> {
    use ctgc_hlds::Primitive::*;
    Ok(match ty.kind() {
        TypeKind::Primitive(Int8 | Uint8) => 8,
        TypeKind::Primitive(Int16 | Uint16) => 16,
        TypeKind::Primitive(Int32 | Uint32) => 32,
        TypeKind::Primitive(Int | Uint | Int64 | Uint64) => 64,
        _ => return Err(Trap::IllTyped.into()),
    })
}

/// The value of an integer type that has the low bits of `bits`.
fn wrap(bits: i64, ty: Type) -> Result<Value> {
    use ctgc_hlds::Primitive::*;
    Ok(match ty.kind() {
        TypeKind::Primitive(Int8) => Value::Int((bits as i8).into()),
        TypeKind::Primitive(Int16) => Value::Int((bits as i16).into()),
        TypeKind::Primitive(Int32) => Value::Int((bits as i32).into()),
        TypeKind::Primitive(Int | Int64) => Value::Int(bits),
        TypeKind::Primitive(Uint8) => Value::Uint((bits as u8).into()),
        TypeKind::Primitive(Uint16) => Value::Uint((bits as u16).into()),
        TypeKind::Primitive(Uint32) => Value::Uint((bits as u32).into()),
        TypeKind::Primitive(Uint | Uint64) => Value::Uint(bits as u64),
        _ => return Err(Trap::IllTyped.into()),
    })
}
