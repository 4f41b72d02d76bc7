/* What the parts of the runtime share, and generated code does not see. */

#ifndef CTGC_INTERNAL_H
#define CTGC_INTERNAL_H

#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ctgc.h"

#define TEXT(word) ((const char *) (word))

enum { CANNOT_RUN = 69, REPLACEMENT_CHARACTER = 0xfffd };

/* ---------------------------------------------------------------------------------------------
 * The process and the heap.
 */

extern int ct_argc;
extern char **ct_argv;

/* Flushes the streams, writes any counts, and ends the process. */
_Noreturn void ct_exit(int status);
/* A limit in bytes, from an environment variable that gives it in MiB. */
size_t ct_limit(const char *variable, size_t otherwise);
void ct_start_clock(void);
void ct_start_heap(void *stack_bottom);
void ct_start_streams(void);
void ct_flush_streams(void);
void ct_write_counts(void);
Word ct_collections(void);

/* Zeroed memory for this many pointers or words. */
static inline void *ct_allocate_zeroed(size_t words) {
    return ct_allocate_large(words);
}

/* ---------------------------------------------------------------------------------------------
 * Lists, whose constructors are [] and [|] in that order, and values of univ.univ.
 */

#define NIL ((Word) 0)
#define HEAD(list) CT_FIELD(list, 1, 0)
#define TAIL(list) CT_FIELD(list, 1, 1)
#define UNIV_VALUE(univ) CT_FIELD(univ, 0, 0)
#define UNIV_TYPE(univ) CT_TYPE_OF(CT_FIELD(univ, 0, 1))

Word ct_cons(Word head, Word tail);
Word ct_list(const Word *elements, size_t count);
size_t ct_list_length(Word list);
Word ct_univ(ct_type *type, Word value);

/* ---------------------------------------------------------------------------------------------
 * Text. A null character is held as the two bytes 0xc0 0x80, so that it does not end its string.
 */

typedef struct {
    char *bytes;
    size_t length, room;
} ct_buffer;

void ct_add_bytes(ct_buffer *buffer, const char *bytes, size_t count);
void ct_add_text(ct_buffer *buffer, const char *text);
void ct_add_char(ct_buffer *buffer, Word character);
void ct_add_format(ct_buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Adds `text` between quotes, with a backslash before each of `escaped`. */
void ct_add_quoted(ct_buffer *buffer, char quote, const char *text, const char *escaped);
Word ct_finish(ct_buffer *buffer);
/* A new string, in which each part of `bytes` that is not UTF-8 has become U+FFFD. */
Word ct_valid_string(const char *bytes, size_t count);
/* Writes at most four bytes, and says how many. */
size_t ct_encode(Word character, char *bytes);
/* How many bytes the character has that starts with this byte; 0 if none can start so. */
size_t ct_sequence_length(unsigned char first);

/* ---------------------------------------------------------------------------------------------
 * Types and terms.
 */

static inline ct_kind ct_kind_of(const ct_type *type) {
    return type->definition->kind;
}

static inline uint32_t ct_arity(const ct_type *type) {
    return ct_kind_of(type) == CT_VARIABLE ? 0 : type->arity;
}

void ct_start_types(void);
ct_type *ct_apply(const ct_definition *definition, uint32_t arity, ct_type *const *arguments);
ct_type *ct_type_variable(uint32_t number);
bool ct_is_named(const ct_type *type, const char *module, const char *name);
Word ct_compare_types(const ct_type *left, const ct_type *right);
void ct_add_type_name(ct_buffer *buffer, const ct_type *type);

/* A term of a union or a tuple, taken apart. */
typedef struct {
    const char *name;
    uint32_t position, arity, hidden;
    /* The fields, and after them the existential types. */
    const Word *fields;
    ct_type *const *types;
} ct_parts;

/* Says whether the value has constructors. The field of a wrapper is `*value` itself. */
bool ct_open(ct_type *type, const Word *value, ct_parts *parts);
ct_type *const *ct_field_types(ct_type *type, uint32_t position, ct_type *const *hidden);
/* Builds the term of the constructor at `position`. `words` are as in ct_parts.fields. */
Word ct_build(ct_type *type, uint32_t position, const Word *words);

/* Equality by structure alone, and a hash on which such values agree. */
bool ct_same_structure(ct_type *type, Word left, Word right);
Word ct_hash(ct_type *type, Word value, Word seed);

static inline Word ct_mix(Word hash, Word value) {
    hash = (hash ^ value) * 0x9e3779b97f4a7c15;
    return hash ^ hash >> 32;
}

/* A hash table whose entries start with a ct_link. */
typedef struct ct_link {
    struct ct_link *next;
    Word hash;
} ct_link;

typedef struct {
    ct_link **buckets;
    size_t size, count;
} ct_table;

/* The entries that may have this hash, linked by `next`. */
static inline ct_link *ct_bucket(const ct_table *table, Word hash) {
    return table->size == 0 ? NULL : table->buckets[hash & (table->size - 1)];
}

void ct_insert(ct_table *table, ct_link *entry, Word hash);

#endif
