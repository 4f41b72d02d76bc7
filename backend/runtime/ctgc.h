/* What generated code needs: the layout of values, allocation, and the calling conventions. */

#ifndef CTGC_H
#define CTGC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "ctgc_config.h"

#if UINTPTR_MAX != UINT64_MAX
#error "programs that ctgc builds need a 64-bit target"
#endif

/* A Mercury procedure may well never return. */
#if defined(__clang__) || __GNUC__ >= 12
#pragma GCC diagnostic ignored "-Winfinite-recursion"
#endif

#define CT_INLINE static inline __attribute__((always_inline, unused))
#define CT_COLD __attribute__((cold))
#define CT_UNUSED __attribute__((unused))
#define CT_UNLIKELY(test) __builtin_expect(!!(test), 0)

/* ---------------------------------------------------------------------------------------------
 * Values. Each is one word.
 *
 * A number, a character and the bits of a float stand for themselves. A string is the address of
 * its UTF-8 text, which ends in a null byte. A constant of an enumeration is its position.
 *
 * In a type that has a constructor with fields, the low three bits are a tag. The constants have
 * tag 0, and their numbers above it. A term with fields is the address of its cell plus a tag. A
 * cell has no header, but constructors that have to share the last tag start with a number.
 *
 * The collector aligns cells to 16 bytes. A static term lies 8 bytes off, so one bit shows it.
 */

typedef uintptr_t Word;
typedef intptr_t Int;

/* Declares variables of a procedure, which the code need not read. */
#define CT_LOCAL CT_UNUSED Word

enum { CT_TAG_MASK = 7, CT_SHARED_TAG = 7, CT_STATIC_BIT = 8 };

/* The values of builtin.comparison_result. */
enum { CT_EQUAL, CT_LESS, CT_GREATER };

#define CT_TAG(term) ((term) & CT_TAG_MASK)
#define CT_CONSTANT(number) ((Word) (number) << 3)
#define CT_CELL(term, tag) ((Word *) ((term) - (tag)))
#define CT_FIELD(term, tag, index) (CT_CELL(term, tag)[index])
#define CT_TERM(cell, tag) ((Word) (cell) + (tag))

/* The words of a static term come after one that is not used. */
#define CT_STATIC_CELL _Alignas(16) const Word
#define CT_STATIC_TERM(words, tag) ((Word) (words) + CT_STATIC_BIT + (tag))

/* Numbers the functors of a type: first its constants, then its constructors with fields. */
CT_INLINE Word ct_functor(Word term, Word constants, bool shares_tag) {
    Word tag = CT_TAG(term);
    if (constants > 1 && tag == 0) return term >> 3;
    Word number = constants > 1 ? constants - 1 + tag : tag;
    return shares_tag && tag == CT_SHARED_TAG ? number + CT_FIELD(term, CT_SHARED_TAG, 0) : number;
}

/* The same word, of which the C compiler then knows nothing. */
CT_INLINE Word ct_opaque(Word word) {
    __asm__("" : "+r"(word));
    return word;
}

CT_INLINE double ct_float(Word bits) {
    double value;
    __builtin_memcpy(&value, &bits, sizeof value);
    return value;
}

CT_INLINE Word ct_float_bits(double value) {
    Word bits;
    __builtin_memcpy(&bits, &value, sizeof bits);
    return bits;
}

CT_INLINE int ct_strcmp(Word left, Word right) {
    return __builtin_strcmp((const char *) left, (const char *) right);
}

/* The position of `text` among the sorted `texts`, or else `count`. */
Word ct_find_string(Word text, const char *const *texts, Word count);

/* ---------------------------------------------------------------------------------------------
 * Faults. Each ends the program with a message and status 69.
 */

_Noreturn CT_COLD void ct_stop(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* `place` is FILE:LINE. */
_Noreturn CT_COLD void ct_stop_at(const char *place, const char *message);

/* ---------------------------------------------------------------------------------------------
 * Counts, in a program that is built with --stats. Each goes to the line that was last named.
 */

#if CT_COUNTS
typedef struct ct_line {
    const char *file;
    uint32_t line;
    uint64_t words_allocated, words_reused;
    struct ct_line *next;
} ct_line;

extern ct_line *ct_current_line;
#define CT_AT(in_file, number)                                                                    \
    do {                                                                                           \
        static ct_line here = {.file = (in_file), .line = (number)};                               \
        ct_current_line = &here;                                                                   \
    } while (0)

void ct_count_allocated(Word fields);
void ct_count_reused(Word fields);
void ct_count_released(Word fields);
#else
#define ct_count_allocated(fields) ((void) (fields))
#define ct_count_reused(fields) ((void) (fields))
#define ct_count_released(fields) ((void) (fields))
#endif

/* ---------------------------------------------------------------------------------------------
 * The heap. Small cells come from free lists, one for each size in units of two words.
 */

enum { CT_FREE_LISTS = 17 };
extern Word *ct_free_lists[CT_FREE_LISTS];

/* Fills an empty free list, and gives its first cell. */
Word *ct_refill(size_t list);
Word *ct_allocate_large(size_t words);
/* Memory that the collector does not look into. */
void *ct_allocate_bytes(size_t bytes);

CT_INLINE Word *ct_allocate(size_t words) {
    size_t list = (words + 1) / 2;
    if (list >= CT_FREE_LISTS) return ct_allocate_large(words);
    Word *cell = ct_free_lists[list];
    if (CT_UNLIKELY(cell == NULL)) cell = ct_refill(list);
    ct_free_lists[list] = (Word *) cell[0];
    return cell;
}

/* A fresh cell of `words` words for a term with this many fields. In a counting program, all cells
 * of one width have room for any constructor of that width. */
CT_INLINE Word *ct_new_cell(size_t words, size_t fields) {
    ct_count_allocated(fields);
    return ct_allocate(CT_COUNTS ? fields + CT_SPARE_WORDS : words);
}

/* A cell for a static term whose fields are known only at run time. */
CT_INLINE Word *ct_new_static_cell(size_t words) {
    Word *room = ct_allocate(words + 1);
    room[0] = 0;
    return room + 1;
}

/* The pragma `reuse`: the cell of a term, or null if the term is static. */
CT_INLINE Word ct_token(Word term, Word tag) {
    return (term & CT_STATIC_BIT) != 0 ? 0 : term - tag;
}

/* The same for a term whose functor is not known. */
CT_INLINE Word ct_any_token(Word term, bool has_constants) {
    return has_constants && CT_TAG(term) == 0 ? 0 : ct_token(term, CT_TAG(term));
}

/* Gives a token to a caller, which has named the place for it unless it has no use for it. */
CT_INLINE void ct_give(Word place, Word token) {
    if (place != 0) *(Word *) place = token;
}

/* Clears a word that a construction is going to overwrite, so that the word keeps nothing alive. */
CT_INLINE void ct_clear(Word token, size_t index) {
    if (token != 0) ((Word *) token)[index] = 0;
}

/* The cell of a token that may be null. */
CT_INLINE Word *ct_token_or_new(Word token, size_t words, size_t fields) {
    if (token == 0) return ct_new_cell(words, fields);
    ct_count_reused(fields);
    return (Word *) token;
}

/* The cell of a dead term with the fields as they are, or a copy of a static one. */
CT_INLINE Word *ct_own_or_copy(Word term, Word tag, size_t words, size_t fields) {
    Word *own = CT_CELL(term, tag);
    if (CT_UNLIKELY(term & CT_STATIC_BIT)) {
        Word *copy = ct_new_cell(words, fields);
        __builtin_memcpy(copy, own, words * sizeof(Word));
        return copy;
    }
    ct_count_reused(fields);
    return own;
}

/* The pragma `free`. The lists are emptied before each collection, so that the fields of a released
 * cell keep nothing alive. */
CT_INLINE void ct_release(Word token, size_t words, size_t fields) {
    size_t list = ((CT_COUNTS ? fields + CT_SPARE_WORDS : words) + 1) / 2;
    if (token == 0) return;
    ct_count_released(fields);
    if (list >= CT_FREE_LISTS) return;
    ((Word *) token)[0] = (Word) ct_free_lists[list];
    ct_free_lists[list] = (Word *) token;
}

/* ---------------------------------------------------------------------------------------------
 * Calls.
 *
 * A procedure with at most one solution returns a list of values: a flag if it can fail, and then
 * its results. The first two values are the C function's result. Any further result number N is in
 * ct_results[N], and the caller reads it before it allocates.
 *
 * A procedure with several solutions calls a continuation with each. It returns true as soon as the
 * continuation does, which means that no further solution is wanted.
 */

typedef struct {
    Word first, second;
} ct_pair;

#define CT_PAIR(first, second) ((ct_pair){(first), (second)})
#define CT_FAILED CT_PAIR(false, 0)

/* What the statements of a function use for the cell that is being built and for what a call returns. */
#define CT_SCRATCH \
    CT_UNUSED Word *cell; \
    CT_UNUSED ct_pair returned

extern Word ct_results[];
extern Word ct_arguments[];

typedef struct ct_continuation {
    /* Takes the first two results. */
    bool (*code)(const struct ct_continuation *, Word, Word);
    void *frame;
} ct_continuation;

/* A continuation is passed by its address, as a word. */
#define CT_THEN(function, frame) ((Word) &(ct_continuation){function, frame})

CT_INLINE bool ct_continue(Word next, Word first, Word second) {
    const ct_continuation *continuation = (const ct_continuation *) next;
    return continuation->code(continuation, first, second);
}

/* Puts the first two results into ct_results too, and wants no more. */
extern const ct_continuation ct_first_solution;

/* A closure is the address of a block: that of its code, the types that the code needs, and the
 * captured values. The code takes four inputs, and any further input number N in ct_arguments[N].
 * `once` always returns a flag. */
typedef struct {
    ct_pair (*once)(Word closure, Word, Word, Word, Word);
    bool (*all)(Word closure, Word, Word, Word, Word, Word next);
    /* The words after the first in the block, and the number of results. */
    uint32_t held, results;
} ct_code;

#define CT_INPUTS CT_LOCAL closure, CT_LOCAL a0, CT_LOCAL a1, CT_LOCAL a2, CT_LOCAL a3
#define CT_CODE(closure) ((const ct_code *) CT_FIELD(closure, 0, 0))

/* Each stands in for the entry that a procedure lacks. */
ct_pair ct_once_by_all(Word closure, Word, Word, Word, Word);
bool ct_all_by_once(Word closure, Word, Word, Word, Word, Word next);

/* A last call of a closure that may lead back to its caller is not made, but left here. The nearest
 * caller that has more to do makes the call. */
extern struct ct_pending_call {
    Word closure, inputs[4];
} ct_pending;

ct_pair ct_make_pending_calls(void);
bool ct_make_pending_searches(Word next);

CT_INLINE void ct_postpone(Word closure, Word a, Word b, Word c, Word d) {
    ct_pending = (struct ct_pending_call){closure, {a, b, c, d}};
}

CT_INLINE ct_pair ct_settle(ct_pair returned) {
    return CT_UNLIKELY(ct_pending.closure) ? ct_make_pending_calls() : returned;
}

CT_INLINE bool ct_settle_search(bool is_done, Word next) {
    return CT_UNLIKELY(ct_pending.closure) ? ct_make_pending_searches(next) : is_done;
}

CT_INLINE ct_pair ct_call(Word closure, Word a, Word b, Word c, Word d) {
    return ct_settle(CT_CODE(closure)->once(closure, a, b, c, d));
}

CT_INLINE bool ct_search(Word closure, Word a, Word b, Word c, Word d, Word next) {
    return ct_settle_search(CT_CODE(closure)->all(closure, a, b, c, d, next), next);
}

/* ---------------------------------------------------------------------------------------------
 * Exceptions and mutables.
 */

typedef enum { CT_TRY_FAILED, CT_TRY_SUCCEEDED, CT_TRY_THREW } ct_outcome;

/* After a throw, the exception is in ct_results[0]. */
ct_outcome ct_try(bool (*body)(void *frame), void *frame);

typedef struct {
    Word value;
    bool has_value;
} ct_mutable;

CT_INLINE Word ct_get_mutable(const ct_mutable *variable, const char *name) {
    if (CT_UNLIKELY(!variable->has_value)) {
        ct_stop("the mutable `%s` is read before it has a value", name);
    }
    return variable->value;
}

/* Whether an environment variable is set, for the guard of a trace goal. */
bool ct_is_set(const char *variable);

/* The trail has the earlier values of trailed mutables. Its length marks a place to go back to. */
extern Word ct_trail_length;
void ct_trail(ct_mutable *variable);
void ct_undo_trail(Word mark);

#include "types.h"

#include "primitives.h"

/* ---------------------------------------------------------------------------------------------
 * What the generated code gives the runtime.
 */

typedef struct {
    const char *name;
    /* Gives the mutables their values, and runs the initialisers, main and the finalisers. */
    void (*run)(void);
    /* The types that the code names, and a null pointer. */
    ct_type *const *types;
    /* The length of ct_results and of ct_arguments. */
    size_t registers;
    /* Where a counting program writes its counts, or null for standard error. */
    const char *counts_file;
} ct_program_parts;

extern const ct_program_parts ct_program;

#endif
