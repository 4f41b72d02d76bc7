//! Arithmetic: the modules `int`, `uint`, `sized_integer`, `float` and `math`.

use ctgc_hlds::PredKind::{Func, Pred};
use ctgc_hlds::{Type, TypeKind};

use super::{Key, Primitive};
use crate::code::Test;
use crate::trap::{Result, Trap};
use crate::value::Value;

/// An operation on two integers. All wrap on overflow.
#[derive(Clone, Copy, Debug)]
pub enum IntOp {
    Add,
    Subtract,
    /// The right less the left.
    SubtractFrom,
    Multiply,
    Quotient,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl IntOp {
    #[inline(always)]
    pub fn apply(self, left: i64, right: i64) -> i64 {
        match self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::SubtractFrom => right.wrapping_sub(left),
            Self::Multiply => left.wrapping_mul(right),
            Self::Quotient | Self::Remainder if right == 0 => 0,
            Self::Quotient => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::ShiftLeft => left.wrapping_shl(right as u32),
            Self::ShiftRight => left.wrapping_shr(right as u32),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum FloatOp {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl FloatOp {
    #[inline(always)]
    pub fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
        }
    }
}

fn comparison(key: Key<'_>) -> Option<Primitive> {
    Some(Primitive::Test(match key {
        (Pred, "<", 2, 0) => Test::Less,
        (Pred, "=<", 2, 0) => Test::LessOrEqual,
        (Pred, ">", 2, 0) => Test::Greater,
        (Pred, ">=", 2, 0) => Test::GreaterOrEqual,
        _ => return None,
    }))
}

pub fn int(key: Key<'_>) -> Option<Primitive> {
    Some(Primitive::Int(match key {
        (Func, "+", 2, 0) | (Func, "-", 2, 1) => IntOp::Add,
        (Func, "+", 2, 1 | 2) => IntOp::SubtractFrom,
        (Func, "-", 2, 0 | 2) => IntOp::Subtract,
        (Func, "*", 2, 0) => IntOp::Multiply,
        (Func, "unchecked_quotient", 2, 0) => IntOp::Quotient,
        (Func, "unchecked_rem", 2, 0) => IntOp::Remainder,
        (Func, "/\\", 2, 0) => IntOp::And,
        (Func, "\\/", 2, 0) => IntOp::Or,
        (Func, "xor", 2, 0..=2) => IntOp::Xor,
        (Func, "unchecked_left_shift", 2, 0) => IntOp::ShiftLeft,
        (Func, "unchecked_right_shift", 2, 0) => IntOp::ShiftRight,
        (Func, "from_uint", 1, 0) => return Some(plain!(|rt, x: u64| x as i64)),
        _ => return comparison(key),
    }))
}

pub fn uint(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Func, "cast_from_int", 1, 0) => plain!(|rt, x: i64| x as u64),
        (Func, "cast_to_int", 1, 0) => plain!(|rt, x: u64| x as i64),
        (Func, "unchecked_quotient", 2, 0) => {
            plain!(|rt, x: u64, y: u64| x.checked_div(y).unwrap_or(0))
        }
        _ => return comparison(key),
    })
}

pub fn sized_integer(key: Key<'_>) -> Option<Primitive> {
    match key {
        (Func, "cast", 1, 0) => {
            Some(typed!(|rt, _from: Type, to: Type, x: Value| wrap(x.bits()?, to)?))
        }
        _ => None,
    }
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

pub fn float(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Func, "+", 2, 0) => Primitive::Float(FloatOp::Add),
        (Func, "-", 2, 0) => Primitive::Float(FloatOp::Subtract),
        (Func, "*", 2, 0) => Primitive::Float(FloatOp::Multiply),
        (Func, "unchecked_quotient", 2, 0) => Primitive::Float(FloatOp::Divide),
        (Func, "float", 1, 0) => plain!(|rt, x: i64| x as f64),
        (Func, "truncate_to_int", 1, 0) => plain!(|rt, x: f64| x as i64),
        _ => return comparison(key),
    })
}

pub fn math(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Func, "floor", 1, 0) => plain!(|rt, x: f64| x.floor()),
        (Func, "exp", 1, 0) => plain!(|rt, x: f64| x.exp()),
        (Func, "sin", 1, 0) => plain!(|rt, x: f64| x.sin()),
        (Func, "cos", 1, 0) => plain!(|rt, x: f64| x.cos()),
        (Func, "tan", 1, 0) => plain!(|rt, x: f64| x.tan()),
        (Func, "atan", 1, 0) => plain!(|rt, x: f64| x.atan()),
        (Func, "sinh", 1, 0) => plain!(|rt, x: f64| x.sinh()),
        (Func, "cosh", 1, 0) => plain!(|rt, x: f64| x.cosh()),
        (Func, "tanh", 1, 0) => plain!(|rt, x: f64| x.tanh()),
        (Func, "unchecked_sqrt", 1, 0) => plain!(|rt, x: f64| x.sqrt()),
        (Func, "unchecked_ln", 1, 0) => plain!(|rt, x: f64| x.ln()),
        (Func, "unchecked_log10", 1, 0) => plain!(|rt, x: f64| x.log10()),
        (Func, "unchecked_log2", 1, 0) => plain!(|rt, x: f64| x.log2()),
        (Func, "unchecked_asin", 1, 0) => plain!(|rt, x: f64| x.asin()),
        (Func, "unchecked_acos", 1, 0) => plain!(|rt, x: f64| x.acos()),
        (Func, "atan2", 2, 0) => plain!(|rt, y: f64, x: f64| y.atan2(x)),
        (Func, "unchecked_pow", 2, 0) => plain!(|rt, x: f64, y: f64| x.powf(y)),
        _ => return None,
    })
}
