//! Lets a primitive be written with Rust's types for its inputs and outputs.

use ctgc_hlds::Type;

use crate::heap::{Heap, Text};
use crate::runtime::{Outputs, Runtime};
use crate::trap::{Result, Trap};
use crate::value::{Value, character};

/// A [`Native`](crate::runtime::Native) from a closure over the runtime and typed inputs, which may
/// use `?`. The closure gives one output, a tuple of them, or an `Option` of either if it can fail.
macro_rules! native {
    (|$runtime:ident $(, $input:ident: $ty:ty)*| $body:expr) => {
        |$runtime, inputs| {
            use $crate::primitives::convert::Answer;
            let &[$($input),*] = inputs else { return Err($crate::trap::Trap::IllTyped.into()) };
            $(let $input = <$ty as $crate::primitives::convert::Input>::take(&$runtime.heap, $input)?;)*
            let answer = $body;
            Ok(answer.outputs($runtime))
        }
    };
}

/// A [`Primitive::Plain`](super::Primitive::Plain), written as for `native!`.
macro_rules! plain {
    ($($closure:tt)*) => { $crate::primitives::Primitive::Plain(native!($($closure)*)) };
}

/// A [`Primitive::Typed`](super::Primitive::Typed), written as for `native!`.
macro_rules! typed {
    ($($closure:tt)*) => { $crate::primitives::Primitive::Typed(native!($($closure)*)) };
}

/// The places of `[]` and `[|]` among the constructors of `list`.
const NIL: i64 = 0;
const CONS: u16 = 1;

pub trait Input: Sized {
    fn take(heap: &Heap, value: Value) -> Result<Self>;
}

pub trait Output {
    fn give(self, runtime: &mut Runtime<'_>) -> Value;
}

/// Converts in both directions.
macro_rules! convert {
    ($ty:ty, |$heap:tt, $value:ident| $take:expr, |$this:ident, $runtime:tt| $give:expr) => {
        impl Input for $ty {
            fn take($heap: &Heap, $value: Value) -> Result<Self> {
                $take
            }
        }

        impl Output for $ty {
            fn give(self, $runtime: &mut Runtime<'_>) -> Value {
                let $this = self;
                $give
            }
        }
    };
}

convert!(Value, |_, value| Ok(value), |it, _| it);
convert!(i64, |_, value| value.int(), |it, _| Value::Int(it));
convert!(u64, |_, value| value.uint(), |it, _| Value::Uint(it));
convert!(f64, |_, value| value.float(), |it, _| Value::Float(it));
convert!(Type, |_, value| value.ty(), |it, _| Value::Type(it));
convert!(char, |_, value| value.int().map(character), |it, _| Value::Int(it as i64));
convert!(Text, |heap, value| heap.string(value).cloned(), |it, rt| rt.heap.allocate_string(it));
// A negative offset becomes one that is past every end.
convert!(usize, |_, value| value.index(), |it, _| Value::Int(it as i64));

impl Output for String {
    fn give(self, runtime: &mut Runtime<'_>) -> Value {
        runtime.heap.allocate_string(self)
    }
}

impl Output for &str {
    fn give(self, runtime: &mut Runtime<'_>) -> Value {
        runtime.heap.allocate_string(self)
    }
}

/// The block of an array or of a mutable variable.
#[derive(Clone, Copy)]
pub struct Block(pub u32);

convert!(
    Block,
    |_, value| match value {
        Value::Array(index) | Value::Mutvar { index, .. } => Ok(Block(index)),
        _ => Err(Trap::IllTyped.into()),
    },
    |it, _| Value::Array(it.0)
);

/// A `univ`: a value with its type.
pub struct Univ(pub Type, pub Value);

convert!(
    Univ,
    |heap, value| match (heap.packed_types(value), heap.term(value)?.fields) {
        (&[ty], &[held, ..]) => Ok(Univ(ty, held)),
        _ => Err(Trap::IllTyped.into()),
    },
    |it, rt| {
        let cell = rt.heap.allocate(rt.at, 0, [it.1].into_iter());
        rt.heap.pack(cell, [it.0][..].into())
    }
);

impl<T: Input> Input for Vec<T> {
    fn take(heap: &Heap, mut list: Value) -> Result<Self> {
        let mut elements = Vec::new();
        while let &[head, tail, ..] = heap.term(list)?.fields {
            elements.push(T::take(heap, head)?);
            list = tail;
        }
        Ok(elements)
    }
}

impl<T: Output> Output for Vec<T> {
    fn give(self, runtime: &mut Runtime<'_>) -> Value {
        self.into_iter().rfold(Value::Int(NIL), |tail, element| {
            let head = element.give(runtime);
            runtime.heap.allocate(runtime.at, CONS, [head, tail].into_iter())
        })
    }
}

/// All that a primitive gives back.
pub trait Answer {
    fn outputs(self, runtime: &mut Runtime<'_>) -> Option<Outputs>;
}

impl<T: Output> Answer for T {
    fn outputs(self, runtime: &mut Runtime<'_>) -> Option<Outputs> {
        Some(Outputs::from_iter([self.give(runtime)]))
    }
}

impl Answer for () {
    fn outputs(self, _: &mut Runtime<'_>) -> Option<Outputs> {
        Some(Outputs::new())
    }
}

/// A test: `true` succeeds without outputs, and `false` fails.
impl Answer for bool {
    fn outputs(self, _: &mut Runtime<'_>) -> Option<Outputs> {
        self.then(Outputs::new)
    }
}

impl<A: Output, B: Output> Answer for (A, B) {
    fn outputs(self, runtime: &mut Runtime<'_>) -> Option<Outputs> {
        Some(Outputs::from_iter([self.0.give(runtime), self.1.give(runtime)]))
    }
}

impl<A: Output, B: Output, C: Output> Answer for (A, B, C) {
    fn outputs(self, runtime: &mut Runtime<'_>) -> Option<Outputs> {
        Some([self.0.give(runtime), self.1.give(runtime), self.2.give(runtime)].into())
    }
}

impl<T: Answer> Answer for Option<T> {
    fn outputs(self, runtime: &mut Runtime<'_>) -> Option<Outputs> {
        self?.outputs(runtime)
    }
}
