/* The types and macros that Mercury's reference manual documents for a program's own C. */

#ifndef CTGC_MERCURY_H
#define CTGC_MERCURY_H

#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef uintptr_t MR_Word;
typedef intptr_t MR_Integer;
typedef uintptr_t MR_Unsigned;
typedef double MR_Float;
typedef int32_t MR_Char;
typedef uint32_t MR_UnsignedChar;
typedef char *MR_String;
typedef const char *MR_ConstString;
typedef void *MR_Tuple;
typedef void *MR_Box;

/* A truth value of C. */
typedef int MR_bool;
#define MR_TRUE 1
#define MR_FALSE 0

/* The values of bool.bool. */
typedef MR_Word MR_Bool;
#define MR_NO 0
#define MR_YES 1

typedef MR_Word MR_Comparison_Result;
#define MR_COMPARE_EQUAL 0
#define MR_COMPARE_LESS 1
#define MR_COMPARE_GREATER 2

#define MR_INTEGER_LENGTH_MODIFIER "l"

/* ---------------------------------------------------------------------------------------------
 * Lists, and the elements that are not words in every Mercury system.
 */

MR_Word ct_cons(MR_Word head, MR_Word tail);

#define MR_list_is_empty(list) ((MR_Word) (list) == 0)
#define MR_list_head(list) (((MR_Word *) ((MR_Word) (list) - 1))[0])
#define MR_list_tail(list) (((MR_Word *) ((MR_Word) (list) - 1))[1])
#define MR_list_empty() ((MR_Word) 0)
#define MR_list_cons(head, tail) ct_cons((MR_Word) (head), (MR_Word) (tail))

#define MR_word_to_float(word) (((union { MR_Word bits; MR_Float value; }){.bits = (MR_Word) (word)}).value)
#define MR_float_to_word(number) (((union { MR_Word bits; MR_Float value; }){.value = (number)}).bits)
#define MR_word_to_int64(word) ((int64_t) (word))
#define MR_word_to_uint64(word) ((uint64_t) (word))
#define MR_int64_to_word(number) ((MR_Word) (number))
#define MR_uint64_to_word(number) ((MR_Word) (number))

/* ---------------------------------------------------------------------------------------------
 * Memory. The collector finds a block by a pointer into its first two words, and never looks into
 * memory from malloc.
 */

void *MR_GC_malloc(size_t bytes);
void *MR_GC_malloc_uncollectable(size_t bytes);
void *MR_GC_realloc(void *block, size_t bytes);
void MR_GC_free(void *block);
void MR_GC_register_finalizer(void *block, void (*finalise)(void *block, void *data), void *data);
void *ct_allocate_bytes(size_t bytes);
_Noreturn void ct_stop(const char *format, ...);

#define MR_GC_malloc_atomic ct_allocate_bytes
#define MR_GC_NEW(type) ((type *) MR_GC_malloc(sizeof(type)))
#define MR_GC_NEW_UNCOLLECTABLE(type) ((type *) MR_GC_malloc_uncollectable(sizeof(type)))
#define MR_GC_NEW_ARRAY(type, count) ((type *) MR_GC_malloc((count) * sizeof(type)))
#define MR_GC_RESIZE_ARRAY(block, type, count) ((type *) MR_GC_realloc(block, (count) * sizeof(type)))

#define MR_malloc malloc
#define MR_realloc realloc
#define MR_free free
#define MR_NEW(type) ((type *) malloc(sizeof(type)))
#define MR_NEW_ARRAY(type, count) ((type *) malloc((count) * sizeof(type)))

/* Mercury's memory profiler tells allocations apart by this. */
#define MR_ALLOC_ID NULL
#define MR_GC_NEW_ATTRIB(type, id) MR_GC_NEW(type)
#define MR_GC_NEW_ARRAY_ATTRIB(type, count, id) MR_GC_NEW_ARRAY(type, count)
#define MR_list_empty_msg(id) MR_list_empty()
#define MR_list_cons_msg(head, tail, id) MR_list_cons(head, tail)

/* ---------------------------------------------------------------------------------------------
 * Strings. Any text that ends in a null byte, and stays as it is, is a string.
 */

static inline __attribute__((unused)) MR_String MR_copy_string(const char *text) {
    return strcpy((char *) ct_allocate_bytes(strlen(text) + 1), text);
}

#define MR_allocate_aligned_string_msg(string, length, id) \
    ((string) = (MR_String) ct_allocate_bytes((size_t) (length) + 1))
#define MR_make_aligned_string(string, text) ((string) = (MR_String) (text))
#define MR_make_aligned_string_copy(string, text) ((string) = MR_copy_string(text))
#define MR_make_aligned_string_copy_msg(string, text, id) MR_make_aligned_string_copy(string, text)
#define MR_make_string_const(text) ((MR_String) (text))

#define MR_fatal_error ct_stop

/* ---------------------------------------------------------------------------------------------
 * For the generated code.
 */

extern MR_Word ct_results[];
struct ct_code;
int ct_call_from_c(const MR_Word *closure);

/* A value of a foreign type is its own word, or lies in a block if it is larger. */
static inline __attribute__((unused)) MR_Word ct_box(const void *value, size_t size) {
    MR_Word word = 0;
    if (size > sizeof word) return (MR_Word) memcpy(MR_GC_malloc(size), value, size);
    memcpy(&word, value, size);
    return word;
}

static inline __attribute__((unused)) void ct_unbox(MR_Word word, void *value, size_t size) {
    memcpy(value, size > sizeof word ? (const void *) word : &word, size);
}

/* The position of the constructor of a foreign enumeration that has this value. */
static inline __attribute__((unused)) MR_Word ct_enumerated(
    MR_Integer value, const MR_Integer *values, MR_Word count, const char *type) {
    for (MR_Word at = 0; at < count; at++) {
        if (values[at] == value) return at;
    }
    ct_stop("C code gives %" PRIdPTR ", which is no value of `%s`", value, type);
}

#endif
