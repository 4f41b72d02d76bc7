/* Arrays, mutvars, lists and the runtime's own hash tables. */

#include "internal.h"

#include <inttypes.h>

static Word *new_array(Word size) {
    if ((Int) size < 0) ct_stop("an array cannot have %" PRIdPTR " elements", (Int) size);
    Word *array = ct_allocate(size + 1);
    array[0] = size;
    return array;
}

Word prim_array_filled(Word size, Word item) {
    Word *array = new_array(size);
    for (Word at = 1; at <= size; at++) array[at] = item;
    return (Word) array;
}

Word prim_array_resize(Word size, Word item, Word old) {
    Word *array = new_array(size);
    Word kept = prim_array_size(old) < size ? prim_array_size(old) : size;
    memcpy(array + 1, CT_CELL(old, 0) + 1, kept * sizeof(Word));
    for (Word at = kept + 1; at <= size; at++) array[at] = item;
    return (Word) array;
}

_Noreturn void ct_bad_index(Word array, Word at) {
    ct_stop("an unchecked index, %" PRIdPTR ", is outside an array of %" PRIuPTR " elements",
        (Int) at, prim_array_size(array));
}

Word prim_mutvar_new(Word value) {
    static Word made;
    Word *mutvar = ct_allocate(2);
    mutvar[0] = ++made;
    mutvar[1] = value;
    return (Word) mutvar;
}

Word ct_cons(Word head, Word tail) {
    Word *cell = ct_new_cell(2, 2);
    cell[0] = head;
    cell[1] = tail;
    return CT_TERM(cell, 1);
}

Word ct_list(const Word *elements, size_t count) {
    Word list = NIL;
    while (count > 0) list = ct_cons(elements[--count], list);
    return list;
}

size_t ct_list_length(Word list) {
    size_t length = 0;
    for (; list != NIL; list = TAIL(list)) length++;
    return length;
}

Word ct_univ(ct_type *type, Word value) {
    Word *cell = ct_new_cell(2, 1);
    cell[0] = value;
    cell[1] = (Word) type;
    return (Word) cell;
}

static void link_in(ct_table *table, ct_link *entry) {
    ct_link **bucket = &table->buckets[entry->hash & (table->size - 1)];
    entry->next = *bucket;
    *bucket = entry;
}

void ct_insert(ct_table *table, ct_link *entry, Word hash) {
    if (table->count == table->size) {
        ct_table old = *table;
        size_t size = old.size == 0 ? 64 : 2 * old.size;
        table->buckets = ct_allocate_zeroed(size);
        table->size = size;
        for (size_t at = 0; at < old.size; at++) {
            for (ct_link *moved = old.buckets[at], *next; moved != NULL; moved = next) {
                next = moved->next;
                link_in(table, moved);
            }
        }
    }
    entry->hash = hash;
    link_in(table, entry);
    table->count++;
}
