//! The comparisons and the arithmetic that instructions do without calling a primitive.

/// What a `Test` instruction asks of its operands: a bit for each of greater, equal and less.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Equal = 0b010,
    Less = 0b001,
    LessOrEqual = 0b011,
    Greater = 0b100,
    GreaterOrEqual = 0b110,
}

impl Test {
    #[inline(always)]
    pub fn accepts(self, order: std::cmp::Ordering) -> bool {
        (self as u8 >> (order as i8 + 1)) & 1 == 1
    }
}

/// What a walk over two terms is to find out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equality,
    Order,
}

/// An operation on two integers. All wrap on overflow.
#[derive(Clone, Copy, Debug)]
pub enum IntOp {
    Add,
    Subtract,
    /// The right operand minus the left.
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
