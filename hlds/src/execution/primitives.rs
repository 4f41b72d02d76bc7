//! The procedures that a library leaves to whatever runs it, found by name.
//!
//! What each primitive must do is stated beside its declaration: in the embedded library, in the
//! module `ctgc_builtin`, or in Mercury's own library, where it is a builtin or is written in C. No
//! primitive may share or keep more than that declaration promises. The I/O state is left out of
//! their arguments.

use crate::PredKind::{Func, Pred};
use crate::{PredKind, ProcName};

/// The types that a primitive takes before its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeArguments {
    Untyped,
    /// The types of this many type variables, in order of first occurrence.
    Typed(usize),
    /// The types of the procedure's first and last argument, which are numbers, characters or
    /// strings.
    Scalar,
}

/// How a primitive is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Convention {
    pub types: TypeArguments,
    pub inputs: usize,
    /// The outputs, and any existential types that the procedure returns.
    pub outputs: usize,
    pub can_fail: bool,
}

/// A group of primitives that one or more modules declare.
#[derive(Clone, Copy)]
enum Family {
    Array,
    Builtin,
    Cast,
    Char,
    Deconstruct,
    Exception,
    Float,
    Format,
    Int,
    /// What the modules for integers of every size have in common.
    Integer,
    Io,
    Math,
    Mutvar,
    Private,
    Reflection,
    Sized,
    Text,
    TypeDesc,
    Uint,
}

fn families(module: &str) -> &'static [Family] {
    use Family::*;
    match module {
        "array" => &[Array],
        "builtin" => &[Builtin],
        "char" => &[Char],
        "ctgc_builtin" => &[Array, Io, Math, Reflection, Text, Cast],
        "deconstruct" => &[Deconstruct],
        "dir" | "time" => &[Io],
        "exception" => &[Exception],
        "float" => &[Float],
        "int" => &[Int, Integer],
        "int8" | "int16" | "int32" | "int64" | "uint8" | "uint16" | "uint32" | "uint64" => {
            &[Integer]
        }
        "io" => &[Io],
        "io.term_reader" => &[Reflection],
        "math" => &[Math],
        "mutvar" => &[Mutvar],
        "private_builtin" => &[Private],
        "sized_integer" => &[Sized],
        "string" => &[Text],
        "string.format" => &[Format],
        "type_desc" => &[TypeDesc],
        "uint" => &[Uint, Integer],
        _ => &[],
    }
}

/// Each row gives a primitive's name, its [`Convention`], and the procedures that stand for it, by
/// family, kind, name, arity and mode. `?` marks a primitive that can fail.
macro_rules! table {
    ($($name:ident: $types:expr, $inputs:literal $arrow:tt $outputs:literal, $($key:tt $(if $guard:expr)?),+;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($name),*
        }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub fn convention(self) -> Convention {
                use TypeArguments::*;
                match self {
                    $(Self::$name => Convention {
                        types: $types,
                        inputs: $inputs,
                        outputs: $outputs,
                        can_fail: stringify!($arrow) == "?",
                    }),*
                }
            }

            fn with_key(key: (Family, PredKind, &str, u32, u32)) -> Option<Self> {
                use Family::*;
                match key {
                    $($($key $(if $guard)? => Some(Self::$name),)+)*
                    _ => None,
                }
            }
        }
    };
}

impl Builtin {
    /// The primitive for a procedure that has a foreign body.
    pub fn find(name: ProcName) -> Option<Self> {
        let pred = name.pred();
        let key = |&family| (family, pred.kind, pred.name.as_str(), pred.arity, name.mode());
        families(&pred.module).iter().map(key).find_map(Self::with_key)
    }
}

table! {
    Succeed: Untyped, 0 => 0,
        (Array, Pred, "bounds_checks", 0, 0),
        (Int, Pred, "int_domain_checks", 0, 0),
        (Float, Pred, "float_domain_checks", 0, 0),
        (Math, Pred, "math_domain_checks", 0, 0),
        (Io, Pred, "unsafe_get_io_state" | "unsafe_set_io_state", 1, 0),
        (Private, Pred, "imp" | "semip", 0, 0),
        (Private, Pred, "trace_get_io_state" | "trace_set_io_state", 1, 0);
    Identity: Untyped, 1 => 1,
        (Builtin, Pred, "cc_multi_equal", 2, 0 | 1),
        (Builtin, _, "unsafe_promise_unique" | "unsafe_cast_any_to_ground", ..),
        (Cast, Func, "as_number" | "from_number", 1, 0),
        (Char, Func, "to_int" | "unsafe_from_int", 1, 0),
        (Char, Pred, "to_int", 2, 0),
        (Float, Func, "+", 1, 0),
        (Private, Pred, "unsafe_type_cast" | "checked_type_cast" | "partial_inst_copy", 2, _),
        (TypeDesc, Pred, "has_type", 2, 0);
    Throw: Untyped, 1 => 0, (Exception, Pred, "throw_univ" | "builtin_throw", 1, 0);

    // Tests of numbers, characters and strings.
    Equal: Scalar, 2 ? 0, (Char, Pred, "to_int", 2, 1);
    Less: Scalar, 2 ? 0,
        (Integer | Float, Pred, "<", 2, 0),
        (Private, Pred, name, 2, 0) if name.starts_with("builtin_") && name.ends_with("_lt");
    Greater: Scalar, 2 ? 0,
        (Integer | Float, Pred, ">", 2, 0),
        (Private, Pred, name, 2, 0) if name.starts_with("builtin_") && name.ends_with("_gt");
    LessOrEqual: Scalar, 2 ? 0, (Integer | Float, Pred, "=<", 2, 0);
    GreaterOrEqual: Scalar, 2 ? 0, (Integer | Float, Pred, ">=", 2, 0);
    UnsignedLess: Untyped, 2 ? 0, (Private, Pred, "unsigned_lt" | "in_range", 2, 0);
    UnsignedLessOrEqual: Untyped, 2 ? 0, (Private, Pred, "unsigned_le", 2, 0);

    // Integers.
    Add: Scalar, 2 => 1, (Integer, Func, "+" | "plus", 2, 0), (Integer, Func, "-", 2, 1);
    SubtractFrom: Scalar, 2 => 1, (Integer, Func, "+", 2, 1 | 2);
    Subtract: Scalar, 2 => 1, (Integer, Func, "-" | "minus", 2, 0 | 2);
    Multiply: Scalar, 2 => 1, (Integer, Func, "*" | "times", 2, 0);
    Quotient: Scalar, 2 => 1, (Integer, Func, "unchecked_quotient", 2, 0);
    Remainder: Scalar, 2 => 1, (Integer, Func, "unchecked_rem", 2, 0);
    Negate: Scalar, 1 => 1, (Integer, Func, "-", 1, 0);
    Complement: Scalar, 1 => 1, (Integer, Func, "\\", 1, 0);
    And: Scalar, 2 => 1, (Integer, Func, "/\\", 2, 0);
    Or: Scalar, 2 => 1, (Integer, Func, "\\/", 2, 0);
    Xor: Scalar, 2 => 1, (Integer, Func, "xor", 2, 0..=2);
    ShiftLeft: Scalar, 2 => 1, (Integer, Func, "unchecked_left_shift" | "unchecked_left_ushift", 2, 0);
    ShiftRight: Scalar, 2 => 1, (Integer, Func, "unchecked_right_shift" | "unchecked_right_ushift", 2, 0);
    RotateLeft: Scalar, 2 => 1, (Integer, Func, "unchecked_rotate_left", 2, 0);
    RotateRight: Scalar, 2 => 1, (Integer, Func, "unchecked_rotate_right", 2, 0);
    CastInteger: Scalar, 1 => 1,
        (Int, Func, "from_uint", 1, 0),
        (Integer, Func, "+" | "to_int", 1, 0),
        (Integer, Func, name, 1, 0) if name.starts_with("cast_");
    CastByType: Typed(2), 1 => 1, (Sized, Func, "cast", 1, 0);
    ConvertInteger: Scalar, 1 ? 1, (Integer, Pred, "from_int" | "from_uint" | "to_int", 2, 0);
    CountOnes: Scalar, 1 => 1, (Integer, Func, "num_ones", 1, 0);
    LeadingZeros: Scalar, 1 => 1, (Integer, Func, "num_leading_zeros", 1, 0);
    TrailingZeros: Scalar, 1 => 1, (Integer, Func, "num_trailing_zeros", 1, 0);
    ReverseBytes: Scalar, 1 => 1, (Integer, Func, "reverse_bytes", 1, 0);
    ReverseBits: Scalar, 1 => 1, (Integer, Func, "reverse_bits", 1, 0);
    FromTwoBytes: Scalar, 2 => 1, (Integer, Func, "from_bytes_le", 2, 0);
    FromFourBytes: Scalar, 4 => 1, (Integer, Func, "from_bytes_le", 4, 0);
    FromEightBytes: Scalar, 8 => 1, (Integer, Func, "from_bytes_le", 8, 0);
    MaxInt: Untyped, 0 => 1, (Int, Pred, "max_int", 1, 0);
    MinInt: Untyped, 0 => 1, (Int, Pred, "min_int", 1, 0);
    MaxUint: Untyped, 0 => 1, (Uint, Func, "max_uint", 0, 0);
    BitsPerWord: Untyped, 0 => 1, (Int, Pred, "bits_per_int", 1, 0), (Uint, Func, "bits_per_uint", 0, 0);
    UnsignedBitsPerWord: Untyped, 0 => 1,
        (Int, Pred, "ubits_per_int", 1, 0), (Uint, Func, "ubits_per_uint", 0, 0);

    // Floating-point numbers.
    FloatAdd: Untyped, 2 => 1, (Float, Func, "+", 2, 0);
    FloatSubtract: Untyped, 2 => 1, (Float, Func, "-", 2, 0);
    FloatMultiply: Untyped, 2 => 1, (Float, Func, "*", 2, 0);
    FloatDivide: Untyped, 2 => 1, (Float, Func, "unchecked_quotient", 2, 0);
    FloatNegate: Untyped, 1 => 1, (Float, Func, "-", 1, 0);
    ToFloat: Scalar, 1 => 1,
        (Float, Func, "float", 1, 0),
        (Float, Func, name, 1, 0) if name.starts_with("from_") || name.starts_with("cast_from_");
    TruncateToInt: Untyped, 1 => 1, (Float, Func, "truncate_to_int", 1, 0);
    CeilingToInt: Untyped, 1 => 1, (Float, Func, "ceiling_to_int", 1, 0);
    FloorToInt: Untyped, 1 => 1, (Float, Func, "floor_to_int", 1, 0);
    RoundToInt: Untyped, 1 => 1, (Float, Func, "round_to_int", 1, 0);
    FloatHash: Untyped, 1 => 1, (Float, Func, "hash", 1, 0);
    MaxFloat: Untyped, 0 => 1, (Float, Func, "max", 0, 0);
    SingleBitsString: Untyped, 1 => 1, (Float, Func, "float32_bits_string", 1, 0);
    DoubleBitsString: Untyped, 1 => 1, (Float, Func, "float64_bits_string", 1, 0);
    IsNan: Untyped, 1 ? 0, (Float, Pred, "is_nan", 1, 0);
    IsInfinite: Untyped, 1 ? 0, (Float, Pred, "is_inf", 1, 0);
    Floor: Untyped, 1 => 1, (Math, Func, "floor", 1, 0);
    Ceiling: Untyped, 1 => 1, (Math, Func, "ceiling", 1, 0);
    Fma: Untyped, 3 => 1, (Math, Func, "fma", 3, 0);
    Exp: Untyped, 1 => 1, (Math, Func, "exp", 1, 0);
    Sin: Untyped, 1 => 1, (Math, Func, "sin", 1, 0);
    Cos: Untyped, 1 => 1, (Math, Func, "cos", 1, 0);
    Tan: Untyped, 1 => 1, (Math, Func, "tan", 1, 0);
    Atan: Untyped, 1 => 1, (Math, Func, "atan", 1, 0);
    Sinh: Untyped, 1 => 1, (Math, Func, "sinh", 1, 0);
    Cosh: Untyped, 1 => 1, (Math, Func, "cosh", 1, 0);
    Tanh: Untyped, 1 => 1, (Math, Func, "tanh", 1, 0);
    Sqrt: Untyped, 1 => 1, (Math, Func, "unchecked_sqrt", 1, 0);
    Ln: Untyped, 1 => 1, (Math, Func, "unchecked_ln", 1, 0);
    Log10: Untyped, 1 => 1, (Math, Func, "unchecked_log10", 1, 0);
    Log2: Untyped, 1 => 1, (Math, Func, "unchecked_log2", 1, 0);
    Asin: Untyped, 1 => 1, (Math, Func, "unchecked_asin", 1, 0);
    Acos: Untyped, 1 => 1, (Math, Func, "unchecked_acos", 1, 0);
    Atan2: Untyped, 2 => 1, (Math, Func, "atan2", 2, 0);
    Pow: Untyped, 2 => 1, (Math, Func, "unchecked_pow", 2, 0);

    // Characters and strings. Offsets count bytes of UTF-8.
    CharFromCode: Untyped, 1 ? 1, (Char, Pred, "to_int" | "from_uint", 2, _);
    MaxChar: Untyped, 0 => 1, (Char, Pred, "max_char_value", 1, 0);
    CompareStrings: Untyped, 2 => 1, (Private, Pred, "builtin_strcmp", 3, 0);
    Written: Typed(1), 1 => 1, (Text, Func, "string", 1, 0);
    Printed: Typed(1), 1 => 1, (Io, Func, "printed", 1, 0);
    Length: Untyped, 1 => 1, (Text, Func, "length", 1, 0);
    Index: Untyped, 2 => 1, (Text, Pred, "unsafe_index", 3, 0);
    IndexNext: Untyped, 2 ? 2, (Text, Pred, "unsafe_index_next", 4, 0);
    IndexNextOrStray: Untyped, 2 ? 3, (Text, Pred, "unsafe_index_next_repl_2", 5, 0);
    IndexPreviousOrStray: Untyped, 2 ? 3, (Text, Pred, "unsafe_prev_index_repl_2", 5, 0);
    CodeUnit: Untyped, 2 => 1, (Text, Pred, "unsafe_index_code_unit", 3, 0);
    FromChar: Untyped, 1 => 1, (Text, Func, "from_char", 1, 0);
    FromChars: Untyped, 1 => 1, (Text, Func, "from_char_list", 1, 0);
    FromCodes: Untyped, 1 ? 1, (Text, Pred, "from_codes", 2, 0);
    FromReversedCodes: Untyped, 1 ? 1, (Text, Pred, "from_reversed_codes", 2, 0);
    FromCodeUnits: Untyped, 2 ? 1, (Text, Pred, "do_from_code_unit_list", 3, 0);
    Append: Untyped, 2 => 1, (Text, Func, "++", 2, 0), (Text, Pred, "append_iio", 3, 0);
    Join: Untyped, 2 => 1, (Text, Func, "join_list", 2, 0);
    Between: Untyped, 3 => 1, (Text, Func, "unsafe_between", 3, 0), (Text, Pred, "unsafe_between", 4, 0);
    Search: Untyped, 3 ? 1, (Text, Pred, "unsafe_sub_string_search_start", 4, 0);
    FindFirstChar: Untyped, 3 ? 1, (Text, Pred, "unsafe_find_first_char_start", 4, 0);
    FindLastChar: Untyped, 2 ? 1, (Text, Pred, "find_last_char_2", 3, 0);
    SetChar: Untyped, 4 => 1, (Text, Pred, "unsafe_set_char_copy_string", 5, 0);
    ParseFloat: Untyped, 1 ? 1, (Text, Pred, "to_float", 2, 0);
    IntToString: Untyped, 1 => 1, (Text, Func, "int_to_string", 1, 0);
    Digits: Untyped, 2 => 1, (Text, Func, "digits", 2, 0);
    AsInt: Untyped, 1 => 1, (Text, Func, "as_int", 1, 0);
    ShortestFloat: Untyped, 1 => 1, (Text, Func, "shortest", 1, 0);
    Sprintf: Untyped, 2 => 1, (Text, Func, "sprintf", 2, 0);
    PrintfFloat: Untyped, 4 => 1, (Format, Func, "printf_float", 4, 0);

    // Blocks that are updated in place.
    ArrayEmpty: Untyped, 0 => 1, (Array, Func, "make_empty_array", 0, 0), (Array, Pred, "make_empty_array", 1, 0);
    ArrayFilled: Untyped, 2 => 1, (Array, Func, "filled" | "unfinished", 2, 0), (Array, Pred, "init_2", 3, 0);
    ArrayUnsafeInit: Untyped, 3 => 1, (Array, Pred, "unsafe_init", 4, 0);
    ArraySize: Untyped, 1 => 1, (Array, Func, "size", 1, 0), (Array, Pred, "size", 2, 0);
    ArrayMin: Untyped, 1 => 1, (Array, Pred, "min", 2, 0);
    ArrayMax: Untyped, 1 => 1, (Array, Pred, "max", 2, 0);
    ArrayCopy: Untyped, 1 => 1, (Array, Pred, "copy", 2, 0);
    ArrayResize: Untyped, 3 => 1, (Array, Pred, "do_resize", 4, 0);
    ArrayShrink: Untyped, 2 => 1, (Array, Pred, "do_shrink" | "shrink_2", 3, 0);
    ArrayLookup: Untyped, 2 => 1, (Array, Pred, "unsafe_lookup", 3, 0);
    ArraySet: Untyped, 3 => 1, (Array, Pred, "unsafe_set", 4, 0);
    MutvarNew: Untyped, 1 => 1, (Mutvar, Pred, "new_mutvar", 2, 0);
    MutvarNewEmpty: Untyped, 0 => 1, (Mutvar, Pred, "new_mutvar0", 1, 0);
    MutvarClear: Untyped, 1 => 0, (Mutvar, Pred, "clear_mutvar", 1, 0);
    MutvarGet: Untyped, 1 => 1, (Mutvar, Pred, "get_mutvar", 2, 0);
    MutvarSet: Untyped, 2 => 0, (Mutvar, Pred, "set_mutvar", 2, 0);

    // Terms and types as data.
    Compare: Typed(1), 2 => 1, (Builtin, Pred, "compare", 3, 0..=3);
    CompareRepresentation: Typed(1), 2 => 1, (Builtin, Pred, "compare_representation", 3, 0);
    PointerEqual: Untyped, 2 ? 0, (Private, Pred, "pointer_equal", 2, 0);
    Copy: Typed(1), 1 => 1, (Builtin, Pred, "copy", 2, 0 | 1);
    DynamicCast: Typed(2), 1 ? 1, (Builtin, Pred, "dynamic_cast", 2, 0);
    TopFunctor: Typed(1), 1 => 2, (Deconstruct, Pred, "top_functor", 3, 0);
    Fields: Typed(1), 1 => 1, (Deconstruct, Func, "fields", 1, 0);
    TypeOf: Typed(1), 0 => 1, (TypeDesc, Func, "type_of", 1, 0);
    TypeName: Untyped, 1 => 1, (TypeDesc, Func, "type_name", 1, 0);
    TypeParts: Untyped, 1 => 3, (TypeDesc, Pred, "type_parts", 4, 0);
    SplitType: Untyped, 1 => 2, (Reflection, Pred, "split_type", 3, 0);
    JoinType: Untyped, 2 ? 1, (Reflection, Pred, "join_type", 3, 0);
    NameOfType: Untyped, 1 => 3, (Reflection, Pred, "name_of_type", 4, 0);
    Existential: Untyped, 1 ? 1, (Reflection, Pred, "existential", 2, 0);
    FunctorOrdinals: Untyped, 1 ? 1, (Reflection, Pred, "functor_ordinals", 2, 0);
    FunctorParts: Untyped, 2 ? 3, (Reflection, Pred, "functor_parts", 5, 0);
    FieldPosition: Untyped, 3 ? 1, (Reflection, Pred, "field_position", 4, 0);
    Build: Untyped, 3 ? 1, (Reflection, Pred, "build", 4, 0);
    BuildTuple: Untyped, 1 ? 1, (Reflection, Func, "build_tuple", 1, 0);
    TakeApart: Typed(1), 2 => 3, (Reflection, Pred, "take_apart", 5, 0);

    // Streams, which the primitives know by their handles.
    HandleOpen: Untyped, 2 => 2, (Io, Pred, "handle_open", 6, 0);
    Open: Untyped, 2 => 1, (Io, Pred, "open", 5, 0);
    Close: Untyped, 1 => 0, (Io, Pred, "handle_close", 3, 0);
    Flush: Untyped, 1 => 0, (Io, Pred, "handle_flush", 3, 0);
    Write: Untyped, 2 => 0, (Io, Pred, "handle_write", 4, 0);
    WriteByte: Untyped, 2 => 0, (Io, Pred, "handle_write_byte", 4, 0);
    ReadChar: Untyped, 1 => 1, (Io, Pred, "handle_read_char", 4, 0);
    ReadByte: Untyped, 1 => 1, (Io, Pred, "handle_read_byte", 4, 0);
    ReadLine: Untyped, 1 => 1, (Io, Pred, "handle_read_line", 4, 0);
    ReadRest: Untyped, 1 => 1, (Io, Pred, "handle_read_rest", 4, 0);
    PutBack: Untyped, 2 => 0, (Io, Pred, "handle_putback", 4, 0);
    PutBackByte: Untyped, 2 => 0, (Io, Pred, "handle_putback_byte", 4, 0);
    GetLine: Untyped, 1 => 1, (Io, Pred, "handle_get_line", 4, 0);
    SetLine: Untyped, 2 => 0, (Io, Pred, "handle_set_line", 4, 0);
    StreamName: Untyped, 1 => 1, (Io, Pred, "handle_name", 4, 0);
    Offset: Untyped, 1 => 1, (Io, Pred, "handle_offset", 4, 0);
    Seek: Untyped, 3 => 1, (Io, Pred, "handle_seek", 6, 0);
    GetCurrent: Untyped, 1 => 1, (Io, Pred, "get_current", 4, 0);
    SetCurrent: Untyped, 2 => 0, (Io, Pred, "set_current", 4, 0);

    // The process and the file system.
    Arguments: Untyped, 0 => 1, (Io, Pred, "command_line_arguments", 3, 0);
    ProgramName: Untyped, 0 => 1, (Io, Pred, "program_name", 3, 0);
    GetExitStatus: Untyped, 0 => 1, (Io, Pred, "get_exit_status", 3, 0);
    SetExitStatus: Untyped, 1 => 0, (Io, Pred, "set_exit_status", 3, 0);
    GetVariable: Untyped, 1 => 2, (Io, Pred, "getenv", 5, 0);
    SetVariable: Untyped, 2 ? 0, (Io, Pred, "setenv", 2, 0);
    SecondsSince1970: Untyped, 0 => 1, (Io, Pred, "seconds_since_1970", 3, 0);
    MicrosecondsRun: Untyped, 0 => 1, (Io, Pred, "microseconds_run", 1, 0);
    FileKind: Untyped, 2 => 1, (Io, Pred, "file_kind", 5, 0);
    Unlink: Untyped, 1 => 1, (Io, Pred, "unlink", 4, 0);
    Remove: Untyped, 1 => 1, (Io, Pred, "remove", 4, 0);
    Rename: Untyped, 2 => 1, (Io, Pred, "rename", 5, 0);
    CurrentFolder: Untyped, 0 => 2, (Io, Pred, "current_folder", 4, 0);
    MakeFolder: Untyped, 1 => 1, (Io, Pred, "make_folder", 4, 0);
    ListFolder: Untyped, 1 => 2, (Io, Pred, "list_folder", 5, 0);
    RunInShell: Untyped, 1 => 1, (Io, Pred, "run_in_shell", 4, 0);
    ErrorText: Untyped, 1 => 1, (Io, Func, "error_text", 1, 0);
}
