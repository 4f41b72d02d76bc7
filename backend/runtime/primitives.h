/* The primitives, one for each row of the table in the crate ctgc-hlds. A part of ctgc.h.
 *
 * A primitive returns its values as a procedure does. The kinds that some take first are constants
 * at every call, so the C compiler keeps only the code for that type. */

#define CT_SCALAR CT_UNUSED ct_kind first, CT_UNUSED ct_kind last

CT_INLINE void prim_succeed(void) {}
CT_INLINE Word prim_identity(Word value) { return value; }
_Noreturn CT_COLD void prim_throw(Word exception);

/* ---------------------------------------------------------------------------------------------
 * Tests.
 */

CT_INLINE bool ct_is_unsigned(ct_kind kind) { return kind >= CT_UINT8 && kind <= CT_UINT; }

#define CT_TEST(name, operator)                                                                    \
    CT_INLINE bool name(CT_SCALAR, Word x, Word y) {                                               \
        if (first == CT_FLOAT) return ct_float(x) operator ct_float(y);                            \
        if (first == CT_STRING) return ct_strcmp(x, y) operator 0;                                 \
        return ct_is_unsigned(first) ? x operator y : (Int) x operator(Int) y;                     \
    }

CT_TEST(prim_equal, ==)
CT_TEST(prim_less, <)
CT_TEST(prim_greater, >)
CT_TEST(prim_less_or_equal, <=)
CT_TEST(prim_greater_or_equal, >=)

CT_INLINE bool prim_unsigned_less(Word x, Word y) { return x < y; }
CT_INLINE bool prim_unsigned_less_or_equal(Word x, Word y) { return x <= y; }

/* ---------------------------------------------------------------------------------------------
 * Integers. Each is held in 64 bits, extended as its sign demands. All arithmetic wraps.
 */

CT_INLINE unsigned ct_width(ct_kind kind) {
    if (kind == CT_INT8 || kind == CT_UINT8) return 8;
    if (kind == CT_INT16 || kind == CT_UINT16) return 16;
    return kind == CT_INT32 || kind == CT_UINT32 ? 32 : 64;
}

/* The value of an integer type that has the low bits of `bits`. */
CT_INLINE Word ct_wrap(ct_kind kind, Word bits) {
    unsigned spare = 64 - ct_width(kind);
    return ct_is_unsigned(kind) ? bits << spare >> spare : (Word) ((Int) (bits << spare) >> spare);
}

#define CT_UNARY(name, result) \
    CT_INLINE Word name(CT_SCALAR, Word x) { return ct_wrap(last, result); }
#define CT_BINARY(name, result) \
    CT_INLINE Word name(CT_SCALAR, Word x, Word y) { return ct_wrap(last, result); }

CT_INLINE Word ct_quotient(ct_kind kind, Word x, Word y) {
    if (y == 0) return 0;
    if (ct_is_unsigned(kind)) return x / y;
    return (Int) y == -1 ? 0 - x : (Word) ((Int) x / (Int) y);
}

CT_INLINE Word ct_remainder(ct_kind kind, Word x, Word y) {
    if (y == 0) return 0;
    if (ct_is_unsigned(kind)) return x % y;
    return (Int) y == -1 ? 0 : (Word) ((Int) x % (Int) y);
}

CT_INLINE Word ct_rotate(Word bits, Word places, unsigned width) {
    places %= width;
    return places == 0 ? bits : bits << places | bits >> (width - places);
}

CT_INLINE Word ct_leading_zeros(Word bits, unsigned width) {
    unsigned zeros = bits == 0 ? 64 : (unsigned) __builtin_clzll(bits);
    return zeros < 64 - width ? 0 : zeros - (64 - width);
}

Word ct_reverse_bits(Word bits);

CT_BINARY(prim_add, x + y)
CT_BINARY(prim_subtract, x - y)
CT_BINARY(prim_subtract_from, y - x)
CT_BINARY(prim_multiply, x * y)
CT_BINARY(prim_quotient, ct_quotient(first, x, y))
CT_BINARY(prim_remainder, ct_remainder(first, x, y))
CT_BINARY(prim_and, x & y)
CT_BINARY(prim_or, x | y)
CT_BINARY(prim_xor, x ^ y)
CT_BINARY(prim_shift_left, x << (y & 63))
CT_BINARY(prim_shift_right, ct_is_unsigned(first) ? x >> (y & 63) : (Word) ((Int) x >> (y & 63)))
CT_BINARY(prim_rotate_left, ct_rotate(x, y, ct_width(first)))
CT_BINARY(prim_rotate_right, ct_rotate(x, 0 - y, ct_width(first)))
CT_BINARY(prim_from_two_bytes, x | y << 8)
CT_UNARY(prim_negate, 0 - x)
CT_UNARY(prim_complement, ~x)
CT_UNARY(prim_cast_integer, x)
CT_UNARY(prim_count_ones, (Word) __builtin_popcountll(x))
CT_UNARY(prim_leading_zeros, ct_leading_zeros(x, ct_width(first)))
CT_UNARY(prim_trailing_zeros, x == 0 ? ct_width(first) : (Word) __builtin_ctzll(x))
CT_UNARY(prim_reverse_bytes, __builtin_bswap64(x) >> (64 - ct_width(first)))
CT_UNARY(prim_reverse_bits, ct_reverse_bits(x) >> (64 - ct_width(first)))

CT_INLINE Word prim_from_four_bytes(CT_SCALAR, Word a, Word b, Word c, Word d) {
    return ct_wrap(last, a | b << 8 | c << 16 | d << 24);
}

CT_INLINE Word prim_from_eight_bytes(
    CT_SCALAR, Word a, Word b, Word c, Word d, Word e, Word f, Word g, Word h) {
    return a | b << 8 | c << 16 | d << 24 | e << 32 | f << 40 | g << 48 | h << 56;
}

CT_INLINE Word prim_cast_by_type(CT_UNUSED Word from, Word to, Word x) {
    return ct_wrap(CT_TYPE_OF(to)->definition->kind, x);
}

CT_INLINE ct_pair prim_convert_integer(CT_SCALAR, Word x) {
    bool keeps_sign = ct_is_unsigned(first) == ct_is_unsigned(last) || (Int) x >= 0;
    return CT_PAIR(keeps_sign && ct_wrap(last, x) == x, x);
}

CT_INLINE Word prim_max_int(void) { return INT64_MAX; }
CT_INLINE Word prim_min_int(void) { return (Word) INT64_MIN; }
CT_INLINE Word prim_max_uint(void) { return UINT64_MAX; }
CT_INLINE Word prim_bits_per_word(void) { return 64; }
CT_INLINE Word prim_unsigned_bits_per_word(void) { return 64; }

/* ---------------------------------------------------------------------------------------------
 * Floating-point numbers.
 */

#define CT_FLOAT_UNARY(name, function) \
    CT_INLINE Word name(Word x) { return ct_float_bits(function(ct_float(x))); }
#define CT_FLOAT_BINARY(name, result)                                                              \
    CT_INLINE Word name(Word left, Word right) {                                                   \
        double x = ct_float(left), y = ct_float(right);                                            \
        return ct_float_bits(result);                                                              \
    }

CT_FLOAT_BINARY(prim_float_add, x + y)
CT_FLOAT_BINARY(prim_float_subtract, x - y)
CT_FLOAT_BINARY(prim_float_multiply, x * y)
CT_FLOAT_BINARY(prim_float_divide, x / y)
CT_FLOAT_BINARY(prim_atan2, __builtin_atan2(x, y))
CT_FLOAT_BINARY(prim_pow, __builtin_pow(x, y))
CT_FLOAT_UNARY(prim_float_negate, -)
CT_FLOAT_UNARY(prim_floor, __builtin_floor)
CT_FLOAT_UNARY(prim_ceiling, __builtin_ceil)
CT_FLOAT_UNARY(prim_exp, __builtin_exp)
CT_FLOAT_UNARY(prim_sin, __builtin_sin)
CT_FLOAT_UNARY(prim_cos, __builtin_cos)
CT_FLOAT_UNARY(prim_tan, __builtin_tan)
CT_FLOAT_UNARY(prim_atan, __builtin_atan)
CT_FLOAT_UNARY(prim_sinh, __builtin_sinh)
CT_FLOAT_UNARY(prim_cosh, __builtin_cosh)
CT_FLOAT_UNARY(prim_tanh, __builtin_tanh)
CT_FLOAT_UNARY(prim_sqrt, __builtin_sqrt)
CT_FLOAT_UNARY(prim_ln, __builtin_log)
CT_FLOAT_UNARY(prim_log10, __builtin_log10)
CT_FLOAT_UNARY(prim_log2, __builtin_log2)
CT_FLOAT_UNARY(prim_asin, __builtin_asin)
CT_FLOAT_UNARY(prim_acos, __builtin_acos)

CT_INLINE Word prim_fma(Word x, Word y, Word z) {
    return ct_float_bits(__builtin_fma(ct_float(x), ct_float(y), ct_float(z)));
}

CT_INLINE Word prim_to_float(CT_SCALAR, Word x) {
    return ct_float_bits(ct_is_unsigned(first) ? (double) x : (double) (Int) x);
}

/* A number outside the range of int gives the nearest end of that range, and a NaN gives 0. */
CT_INLINE Word prim_truncate_to_int(Word bits) {
    double x = ct_float(bits);
    if (x > -0x1p63 && x < 0x1p63) return (Word) (Int) x;
    return x > 0 ? prim_max_int() : x < 0 ? prim_min_int() : 0;
}

CT_INLINE Word prim_ceiling_to_int(Word x) { return prim_truncate_to_int(prim_ceiling(x)); }
CT_INLINE Word prim_floor_to_int(Word x) { return prim_truncate_to_int(prim_floor(x)); }
CT_INLINE Word prim_round_to_int(Word x) {
    return prim_floor_to_int(ct_float_bits(ct_float(x) + 0.5));
}
CT_INLINE Word prim_float_hash(Word x) { return x & INT64_MAX; }
CT_INLINE Word prim_max_float(void) { return ct_float_bits(__DBL_MAX__); }
CT_INLINE bool prim_is_nan(Word x) { return __builtin_isnan(ct_float(x)); }
CT_INLINE bool prim_is_infinite(Word x) { return __builtin_isinf(ct_float(x)); }
Word prim_single_bits_string(Word x);
Word prim_double_bits_string(Word x);

/* ---------------------------------------------------------------------------------------------
 * Characters and strings.
 */

enum { CT_MAX_CHAR = 0x10ffff };

CT_INLINE ct_pair prim_char_from_code(Word code) { return CT_PAIR(code <= CT_MAX_CHAR, code); }
CT_INLINE Word prim_max_char(void) { return CT_MAX_CHAR; }
CT_INLINE Word prim_as_int(Word value) { return value; }
CT_INLINE Word prim_code_unit(Word text, Word at) { return ((const unsigned char *) text)[at]; }

CT_INLINE Word prim_compare_strings(Word left, Word right) {
    int order = ct_strcmp(left, right);
    return (Word) (Int) ((order > 0) - (order < 0));
}

/* The character at `text`, and how many bytes it has. */
ct_pair ct_decode(const char *text);

CT_INLINE ct_pair prim_index_next(Word text, Word at) {
    Word byte = prim_code_unit(text, at);
    ct_pair next = CT_UNLIKELY(byte > 0x7f) ? ct_decode((const char *) text + at) : CT_PAIR(byte, 1);
    ct_results[1] = next.first;
    return CT_PAIR(byte != 0, at + next.second);
}

CT_INLINE Word prim_index(Word text, Word at) {
    Word byte = prim_code_unit(text, at);
    return CT_UNLIKELY(byte > 0x7f) ? ct_decode((const char *) text + at).first : byte;
}

CT_INLINE ct_pair prim_index_next_or_stray(Word text, Word at) {
    Word byte = prim_code_unit(text, at);
    ct_results[2] = (byte & 0xc0) == 0x80 ? byte : (Word) -1;
    return prim_index_next(text, at);
}

Word prim_length(Word text);
ct_pair prim_index_previous_or_stray(Word text, Word at);
Word prim_from_char(Word character);
Word prim_from_chars(Word characters);
ct_pair prim_from_codes(Word codes);
ct_pair prim_from_reversed_codes(Word codes);
ct_pair prim_from_code_units(Word codes, Word verify);
Word prim_append(Word left, Word right);
Word prim_join(Word separator, Word parts);
Word prim_between(Word text, Word start, Word end);
ct_pair prim_search(Word text, Word part, Word start);
ct_pair prim_find_first_char(Word text, Word code, Word start);
ct_pair prim_find_last_char(Word text, Word character);
Word prim_set_char(Word character, Word at, Word length, Word text);

ct_pair prim_parse_float(Word text);
Word prim_int_to_string(Word value);
Word prim_digits(Word bits, Word base);
Word prim_shortest_float(Word value);
Word prim_sprintf(Word format, Word value);
Word prim_printf_float(Word value, Word letter, Word precision, Word is_alternate);

Word prim_written(Word type, Word value);
Word prim_printed(Word type, Word value);

/* ---------------------------------------------------------------------------------------------
 * Blocks that are updated in place. The first word is the number of elements.
 */

_Noreturn CT_COLD void ct_bad_index(Word array, Word at);

CT_INLINE Word *ct_element(Word array, Word at) {
    if (CT_UNLIKELY(at >= CT_FIELD(array, 0, 0))) ct_bad_index(array, at);
    return &CT_FIELD(array, 0, 1 + at);
}

Word prim_array_filled(Word size, Word item);
Word prim_array_resize(Word size, Word item, Word array);
CT_INLINE Word prim_array_empty(void) { return prim_array_filled(0, 0); }
CT_INLINE Word prim_array_unsafe_init(Word size, Word item, CT_UNUSED Word at) {
    return prim_array_filled(size, item);
}
CT_INLINE Word prim_array_size(Word array) { return CT_FIELD(array, 0, 0); }
CT_INLINE Word prim_array_min(CT_UNUSED Word array) { return 0; }
CT_INLINE Word prim_array_max(Word array) { return prim_array_size(array) - 1; }
CT_INLINE Word prim_array_shrink(Word size, Word array) { return prim_array_resize(size, 0, array); }
CT_INLINE Word prim_array_copy(Word array) { return prim_array_shrink(prim_array_size(array), array); }
CT_INLINE Word prim_array_lookup(Word array, Word at) { return *ct_element(array, at); }
CT_INLINE Word prim_array_set(Word at, Word item, Word array) {
    *ct_element(array, at) = item;
    return array;
}

/* A mutvar has a serial number, by which mutvars are ordered, and its value. */
Word prim_mutvar_new(Word value);
CT_INLINE Word prim_mutvar_new_empty(void) { return prim_mutvar_new(0); }
CT_INLINE Word prim_mutvar_get(Word mutvar) { return CT_FIELD(mutvar, 0, 1); }
CT_INLINE void prim_mutvar_set(Word mutvar, Word value) { CT_FIELD(mutvar, 0, 1) = value; }
CT_INLINE void prim_mutvar_clear(Word mutvar) { prim_mutvar_set(mutvar, 0); }

/* ---------------------------------------------------------------------------------------------
 * Terms and types as data.
 */

CT_INLINE Word prim_compare(Word type, Word x, Word y) { return ct_compare(type, x, y); }
CT_INLINE bool prim_pointer_equal(Word x, Word y) { return x == y; }
CT_INLINE ct_pair prim_dynamic_cast(Word from, Word to, Word x) { return CT_PAIR(from == to, x); }
CT_INLINE Word prim_type_of(Word type) { return type; }

Word prim_compare_representation(Word type, Word left, Word right);
Word prim_copy(Word type, Word value);
ct_pair prim_top_functor(Word type, Word value);
Word prim_fields(Word type, Word value);
Word prim_type_name(Word type);
ct_pair prim_type_parts(Word type);
ct_pair prim_split_type(Word type);
ct_pair prim_join_type(Word constructor, Word arguments);
ct_pair prim_name_of_type(Word type);
ct_pair prim_existential(Word type);
ct_pair prim_functor_ordinals(Word type);
ct_pair prim_functor_parts(Word type, Word number);
ct_pair prim_field_position(Word type, Word number, Word name);
ct_pair prim_build(Word type, Word number, Word arguments);
ct_pair prim_build_tuple(Word arguments);
ct_pair prim_take_apart(Word type, Word value, Word handling);

/* ---------------------------------------------------------------------------------------------
 * Streams, the process and the file system.
 */

ct_pair prim_handle_open(Word path, Word mode);
Word prim_open(Word path, Word mode);
void prim_close(Word handle);
void prim_flush(Word handle);
void prim_write(Word handle, Word text);
void prim_write_byte(Word handle, Word byte);
Word prim_read_char(Word handle);
Word prim_read_byte(Word handle);
Word prim_read_line(Word handle);
Word prim_read_rest(Word handle);
void prim_put_back(Word handle, Word character);
void prim_put_back_byte(Word handle, Word byte);
Word prim_get_line(Word handle);
void prim_set_line(Word handle, Word line);
Word prim_stream_name(Word handle);
Word prim_offset(Word handle);
Word prim_seek(Word handle, Word whence, Word offset);
Word prim_get_current(Word slot);
void prim_set_current(Word slot, Word handle);

Word prim_arguments(void);
Word prim_program_name(void);
Word prim_get_exit_status(void);
void prim_set_exit_status(Word status);
ct_pair prim_get_variable(Word name);
bool prim_set_variable(Word name, Word value);
Word prim_seconds_since1970(void);
Word prim_microseconds_run(void);
Word prim_file_kind(Word path, Word follows_links);
Word prim_unlink(Word path);
Word prim_remove(Word path);
Word prim_rename(Word from, Word to);
ct_pair prim_current_folder(void);
Word prim_make_folder(Word path);
ct_pair prim_list_folder(Word path);
Word prim_run_in_shell(Word command);
Word prim_error_text(Word number);
