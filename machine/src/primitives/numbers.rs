//! Arithmetic: the modules `int`, `float` and `math`.

use ctgc_hlds::execution::primitives::Builtin;

use super::Primitive;
use crate::ops::{FloatOp, IntOp, Test};
use crate::value::Value;

pub fn comparison(builtin: Builtin) -> Option<Primitive> {
    Some(Primitive::Test(match builtin {
        Builtin::Equal => Test::Equal,
        Builtin::Less => Test::Less,
        Builtin::LessOrEqual => Test::LessOrEqual,
        Builtin::Greater => Test::Greater,
        Builtin::GreaterOrEqual => Test::GreaterOrEqual,
        _ => return None,
    }))
}

/// The operations that have instructions of their own if all their arguments are of type `int`.
pub fn int(builtin: Builtin) -> Option<Primitive> {
    Some(Primitive::Int(match builtin {
        Builtin::Add => IntOp::Add,
        Builtin::SubtractFrom => IntOp::SubtractFrom,
        Builtin::Subtract => IntOp::Subtract,
        Builtin::Multiply => IntOp::Multiply,
        Builtin::Quotient => IntOp::Quotient,
        Builtin::Remainder => IntOp::Remainder,
        Builtin::And => IntOp::And,
        Builtin::Or => IntOp::Or,
        Builtin::Xor => IntOp::Xor,
        Builtin::ShiftLeft => IntOp::ShiftLeft,
        Builtin::ShiftRight => IntOp::ShiftRight,
        _ => return None,
    }))
}

pub fn float(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::FloatAdd => Primitive::Float(FloatOp::Add),
        Builtin::FloatSubtract => Primitive::Float(FloatOp::Subtract),
        Builtin::FloatMultiply => Primitive::Float(FloatOp::Multiply),
        Builtin::FloatDivide => Primitive::Float(FloatOp::Divide),
        Builtin::TruncateToInt => plain!(|rt, x: f64| x as i64),
        Builtin::CeilingToInt => plain!(|rt, x: f64| x.ceil() as i64),
        Builtin::FloorToInt => plain!(|rt, x: f64| x.floor() as i64),
        Builtin::RoundToInt => plain!(|rt, x: f64| (x + 0.5).floor() as i64),
        Builtin::FloatNegate => plain!(|rt, x: f64| -x),
        Builtin::ToFloat => {
            plain!(|rt, x: Value| if let Value::Uint(x) = x { x as f64 } else { x.int()? as f64 })
        }
        Builtin::FloatHash => plain!(|rt, x: f64| x.abs().to_bits() as i64),
        Builtin::MaxFloat => plain!(|rt| f64::MAX),
        Builtin::SingleBitsString => {
            plain!(|rt, x: f64| ((x as f32).to_bits() as i32).to_string())
        }
        Builtin::DoubleBitsString => {
            plain!(|rt, x: f64| (x.to_bits() as i64).to_string())
        }
        Builtin::IsNan => plain!(|rt, x: f64| x.is_nan()),
        Builtin::IsInfinite => plain!(|rt, x: f64| x.is_infinite()),
        _ => return None,
    })
}

pub fn math(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::Floor => plain!(|rt, x: f64| x.floor()),
        Builtin::Ceiling => plain!(|rt, x: f64| x.ceil()),
        Builtin::Fma => plain!(|rt, x: f64, y: f64, z: f64| x.mul_add(y, z)),
        Builtin::Exp => plain!(|rt, x: f64| x.exp()),
        Builtin::Sin => plain!(|rt, x: f64| x.sin()),
        Builtin::Cos => plain!(|rt, x: f64| x.cos()),
        Builtin::Tan => plain!(|rt, x: f64| x.tan()),
        Builtin::Atan => plain!(|rt, x: f64| x.atan()),
        Builtin::Sinh => plain!(|rt, x: f64| x.sinh()),
        Builtin::Cosh => plain!(|rt, x: f64| x.cosh()),
        Builtin::Tanh => plain!(|rt, x: f64| x.tanh()),
        Builtin::Sqrt => plain!(|rt, x: f64| x.sqrt()),
        Builtin::Ln => plain!(|rt, x: f64| x.ln()),
        Builtin::Log10 => plain!(|rt, x: f64| x.log10()),
        Builtin::Log2 => plain!(|rt, x: f64| x.log2()),
        Builtin::Asin => plain!(|rt, x: f64| x.asin()),
        Builtin::Acos => plain!(|rt, x: f64| x.acos()),
        Builtin::Atan2 => plain!(|rt, y: f64, x: f64| y.atan2(x)),
        Builtin::Pow => plain!(|rt, x: f64, y: f64| x.powf(y)),
        _ => return None,
    })
}
