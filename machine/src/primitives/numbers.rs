//! Arithmetic: the modules `int`, `uint`, `float` and `math`.

use ctgc_hlds::PredKind::{Func, Pred};

use super::{Key, Primitive};
use crate::ops::{FloatOp, IntOp, Test};
use crate::value::Value;

pub fn comparison(key: Key<'_>) -> Option<Primitive> {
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
        (Func, "+" | "plus", 2, 0) | (Func, "-", 2, 1) => IntOp::Add,
        (Func, "+", 2, 1 | 2) => IntOp::SubtractFrom,
        (Func, "-" | "minus", 2, 0 | 2) => IntOp::Subtract,
        (Func, "*" | "times", 2, 0) => IntOp::Multiply,
        (Func, "unchecked_quotient", 2, 0) => IntOp::Quotient,
        (Func, "unchecked_rem", 2, 0) => IntOp::Remainder,
        (Func, "/\\", 2, 0) => IntOp::And,
        (Func, "\\/", 2, 0) => IntOp::Or,
        (Func, "xor", 2, 0..=2) => IntOp::Xor,
        (Func, "unchecked_left_shift", 2, 0) => IntOp::ShiftLeft,
        (Func, "unchecked_right_shift", 2, 0) => IntOp::ShiftRight,
        (Func, "from_uint", 1, 0) => return Some(plain!(|rt, x: u64| x as i64)),
        (Pred, "int_domain_checks", 0, 0) => return Some(plain!(|rt| ())),
        (Pred, "max_int", 1, 0) => return Some(plain!(|rt| i64::MAX)),
        (Pred, "min_int", 1, 0) => return Some(plain!(|rt| i64::MIN)),
        (Pred, "bits_per_int", 1, 0) => return Some(plain!(|rt| 64_i64)),
        (Pred, "ubits_per_int", 1, 0) => return Some(plain!(|rt| 64_u64)),
        _ => return comparison(key),
    }))
}

pub fn uint(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Func, "cast_from_int", 1, 0) => plain!(|rt, x: i64| x as u64),
        (Func, "cast_to_int", 1, 0) => plain!(|rt, x: u64| x as i64),
        (Func, "max_uint", 0, 0) => plain!(|rt| u64::MAX),
        (Func, "bits_per_uint", 0, 0) => plain!(|rt| 64_i64),
        (Func, "ubits_per_uint", 0, 0) => plain!(|rt| 64_u64),
        _ => return comparison(key),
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
        (Func, "ceiling_to_int", 1, 0) => plain!(|rt, x: f64| x.ceil() as i64),
        (Func, "floor_to_int", 1, 0) => plain!(|rt, x: f64| x.floor() as i64),
        (Func, "round_to_int", 1, 0) => plain!(|rt, x: f64| (x + 0.5).floor() as i64),
        (Func, "+", 1, 0) => Primitive::Identity,
        (Func, "-", 1, 0) => plain!(|rt, x: f64| -x),
        (Func, name, 1, 0) if name.starts_with("from_") || name.starts_with("cast_from_") => {
            plain!(|rt, x: Value| if let Value::Uint(x) = x { x as f64 } else { x.int()? as f64 })
        }
        (Func, "hash", 1, 0) => plain!(|rt, x: f64| x.abs().to_bits() as i64),
        (Func, "max", 0, 0) => plain!(|rt| f64::MAX),
        (Func, "float32_bits_string", 1, 0) => {
            plain!(|rt, x: f64| ((x as f32).to_bits() as i32).to_string())
        }
        (Func, "float64_bits_string", 1, 0) => {
            plain!(|rt, x: f64| (x.to_bits() as i64).to_string())
        }
        (Pred, "is_nan", 1, 0) => plain!(|rt, x: f64| x.is_nan()),
        (Pred, "is_inf", 1, 0) => plain!(|rt, x: f64| x.is_infinite()),
        (Pred, "float_domain_checks", 0, 0) => plain!(|rt| ()),
        _ => return comparison(key),
    })
}

pub fn math(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Func, "floor", 1, 0) => plain!(|rt, x: f64| x.floor()),
        (Func, "ceiling", 1, 0) => plain!(|rt, x: f64| x.ceil()),
        (Func, "fma", 3, 0) => plain!(|rt, x: f64, y: f64, z: f64| x.mul_add(y, z)),
        (Pred, "math_domain_checks", 0, 0) => plain!(|rt| ()),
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
