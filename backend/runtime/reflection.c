/* Terms and types as data: the primitives behind type_desc, construct, deconstruct and copy.
 *
 * A type constructor is a type whose arguments are unknown. In a pseudo-type, the existential
 * variables of a constructor are numbered from FIRST_EXISTENTIAL. Functors are numbered in the order
 * of their names and arities. */

#include "internal.h"

#include <inttypes.h>

enum { FIRST_EXISTENTIAL = 513 };

/* The places of two constructors of deconstruct.noncanon_handling. */
enum { DO_NOT_ALLOW = 0, INCLUDE_DETAILS = 2 };

static Word list_of_types(ct_type *const *types, uint32_t count) {
    Word list = NIL;
    while (count > 0) list = ct_cons((Word) types[--count], list);
    return list;
}

static Word list_of_univs(const ct_parts *parts) {
    Word list = NIL;
    for (uint32_t at = parts->arity; at-- > 0;) {
        list = ct_cons(ct_univ(parts->types[at], parts->fields[at]), list);
    }
    return list;
}

Word prim_type_name(Word type) {
    ct_buffer name = {0};
    ct_add_type_name(&name, CT_TYPE_OF(type));
    return ct_finish(&name);
}

ct_pair prim_name_of_type(Word word) {
    const ct_type *type = CT_TYPE_OF(word);
    ct_results[2] = ct_arity(type);
    return CT_PAIR((Word) type->definition->module, (Word) type->definition->name);
}

ct_pair prim_type_parts(Word word) {
    const ct_type *type = CT_TYPE_OF(word);
    Word arguments = list_of_types(type->arguments, ct_arity(type));
    ct_pair names = prim_name_of_type(word);
    ct_results[2] = arguments;
    return names;
}

ct_pair prim_split_type(Word word) {
    ct_type *type = CT_TYPE_OF(word);
    uint32_t arity = ct_arity(type);
    ct_type **unknown = ct_allocate_zeroed(arity);
    for (uint32_t at = 0; at < arity; at++) unknown[at] = &ct_unknown;
    ct_type *constructor = ct_apply(type->definition, type->arity, unknown);
    return CT_PAIR((Word) constructor, list_of_types(type->arguments, arity));
}

ct_pair prim_join_type(Word constructor, Word list) {
    ct_type *type = CT_TYPE_OF(constructor);
    if (ct_list_length(list) != ct_arity(type)) return CT_FAILED;
    ct_type **arguments = ct_allocate_zeroed(ct_arity(type));
    for (size_t at = 0; list != NIL; list = TAIL(list)) arguments[at++] = CT_TYPE_OF(HEAD(list));
    return CT_PAIR(true, (Word) ct_apply(type->definition, type->arity, arguments));
}

ct_pair prim_existential(Word word) {
    const ct_type *type = CT_TYPE_OF(word);
    return CT_PAIR(ct_kind_of(type) == CT_VARIABLE && type != &ct_unknown, type->arity);
}

/* --------------------------------------------------------------------------------------------- */

static uint32_t functor_count(const ct_type *type) {
    return ct_kind_of(type) == CT_TUPLE ? 1 : type->definition->count;
}

static ct_constructor constructor_at(const ct_type *type, uint32_t position) {
    if (ct_kind_of(type) == CT_TUPLE) return (ct_constructor){.name = "{}", .arity = type->arity};
    return type->definition->constructors[position];
}

static uint32_t functor_number(const ct_type *type, uint32_t position) {
    ct_constructor own = constructor_at(type, position);
    uint32_t number = 0;
    for (uint32_t at = 0; at < functor_count(type); at++) {
        ct_constructor other = constructor_at(type, at);
        int order = strcmp(other.name, own.name);
        number += order < 0 || (order == 0 && other.arity < own.arity);
    }
    return number;
}

/* Says whether a functor has this number, and finds its place in the declaration. */
static bool find_functor(const ct_type *type, Word number, uint32_t *position) {
    for (*position = 0; *position < functor_count(type); ++*position) {
        if (functor_number(type, *position) == number) return true;
    }
    return false;
}

ct_pair prim_functor_ordinals(Word word) {
    const ct_type *type = CT_TYPE_OF(word);
    uint32_t count = functor_count(type);
    Word *positions = ct_allocate_zeroed(count);
    for (uint32_t at = 0; at < count; at++) positions[functor_number(type, at)] = at;
    return CT_PAIR(count > 0, ct_list(positions, count));
}

ct_pair prim_functor_parts(Word word, Word number) {
    ct_type *type = CT_TYPE_OF(word);
    uint32_t position;
    if (!find_functor(type, number, &position)) return CT_FAILED;
    ct_constructor constructor = constructor_at(type, position);
    ct_type **hidden = ct_allocate_zeroed(constructor.hidden);
    for (uint32_t at = 0; at < constructor.hidden; at++) hidden[at] = ct_type_variable(FIRST_EXISTENTIAL + at);
    Word types = list_of_types(ct_field_types(type, position, hidden), constructor.arity);
    Word names = NIL;
    for (uint32_t at = constructor.arity; at-- > 0;) {
        names = ct_cons((Word) (constructor.field_names != NULL ? constructor.field_names[at] : ""), names);
    }
    ct_results[1] = types;
    ct_results[2] = names;
    return CT_PAIR(true, (Word) constructor.name);
}

ct_pair prim_field_position(Word word, Word number, Word name) {
    const ct_type *type = CT_TYPE_OF(word);
    uint32_t position;
    if (!find_functor(type, number, &position) || *TEXT(name) == '\0') return CT_FAILED;
    ct_constructor constructor = constructor_at(type, position);
    for (uint32_t at = 0; constructor.field_names != NULL && at < constructor.arity; at++) {
        if (strcmp(constructor.field_names[at], TEXT(name)) == 0) return CT_PAIR(true, at);
    }
    return CT_FAILED;
}

ct_pair prim_build(Word word, Word number, Word univs) {
    ct_type *type = CT_TYPE_OF(word);
    uint32_t position;
    if (!find_functor(type, number, &position)) return CT_FAILED;
    ct_constructor constructor = constructor_at(type, position);
    if (constructor.hidden > 0 || ct_list_length(univs) != constructor.arity) return CT_FAILED;
    ct_type *const *types = ct_field_types(type, position, NULL);
    Word *fields = ct_allocate_zeroed(constructor.arity);
    for (size_t at = 0; univs != NIL; univs = TAIL(univs), at++) {
        if (UNIV_TYPE(HEAD(univs)) != types[at]) return CT_FAILED;
        fields[at] = UNIV_VALUE(HEAD(univs));
    }
    return CT_PAIR(true, ct_univ(type, ct_build(type, position, fields)));
}

ct_pair prim_build_tuple(Word univs) {
    uint32_t arity = 0;
    ct_type **types = ct_allocate_zeroed(ct_list_length(univs));
    for (Word rest = univs; rest != NIL; rest = TAIL(rest)) types[arity++] = UNIV_TYPE(HEAD(rest));
    return prim_build((Word) ct_apply(&ct_tuple, arity, types), 0, univs);
}

/* --------------------------------------------------------------------------------------------- */

ct_pair prim_top_functor(Word word, Word value) {
    ct_type *type = CT_TYPE_OF(word);
    ct_parts parts;
    if (type->definition->equal == NULL && ct_open(type, &value, &parts)) {
        return CT_PAIR((Word) parts.name, parts.arity);
    }
    return CT_PAIR(prim_written(word, value), 0);
}

Word prim_fields(Word word, Word value) {
    ct_type *type = CT_TYPE_OF(word);
    ct_parts parts;
    return type->definition->equal == NULL && ct_open(type, &value, &parts) ? list_of_univs(&parts) : NIL;
}

static void add_bitmap(ct_buffer *name, Word bitmap) {
    Word bits = *ct_element(bitmap, 0);
    ct_add_format(name, "\"<%" PRIuPTR ":", bits);
    for (Word at = 1; at <= (bits + 7) / 8; at++) ct_add_format(name, "%02X", (unsigned) *ct_element(bitmap, at));
    ct_add_text(name, ">\"");
}

/* The functor's name for a value without constructors, and a list of its arguments. */
static Word take_leaf_apart(ct_type *type, Word value, ct_buffer *name) {
    ct_kind kind = ct_kind_of(type);
    Word arguments = NIL;
    if (kind == CT_ARRAY) {
        ct_add_text(name, "<<array>>");
        for (Word at = prim_array_size(value); at-- > 0;) {
            arguments = ct_cons(ct_univ(type->arguments[0], *ct_element(value, at)), arguments);
        }
    } else if (kind == CT_TYPE) {
        const ct_type *held = CT_TYPE_OF(value);
        ct_add_text(name, held->definition->name);
        for (uint32_t at = ct_arity(held); at-- > 0;) {
            arguments = ct_cons(ct_univ(type, (Word) held->arguments[at]), arguments);
        }
    } else if (kind == CT_BITMAP) {
        add_bitmap(name, value);
    } else if (kind == CT_STRING) {
        ct_add_quoted(name, '"', TEXT(value), "\"");
    } else if (kind == CT_CHAR) {
        ct_add_quoted(name, '\'', TEXT(prim_from_char(value)), "'");
    } else if (kind <= CT_FLOAT) {
        ct_add_text(name, TEXT(prim_written((Word) type, value)));
    } else if (kind == CT_PRED || kind == CT_FUNC) {
        ct_add_text(name, kind == CT_PRED ? "<<predicate>>" : "<<function>>");
    } else {
        ct_add_text(name, ct_is_named(type, "private_builtin", "ref") ? "<<reference>>" : "<<foreign>>");
    }
    return arguments;
}

ct_pair prim_take_apart(Word word, Word value, Word handling) {
    ct_type *type = CT_TYPE_OF(word);
    const ct_definition *definition = type->definition;
    ct_buffer name = {0};
    ct_parts parts;
    Word arguments = NIL;
    if (!ct_open(type, &value, &parts)) {
        arguments = take_leaf_apart(type, value, &name);
    } else if (definition->equal == NULL || handling == INCLUDE_DETAILS) {
        arguments = list_of_univs(&parts);
        ct_results[2] = arguments;
        return CT_PAIR((Word) parts.name, functor_number(type, parts.position));
    } else if (handling == DO_NOT_ALLOW) {
        ct_stop("a term of `%s`, which has its own equality, is taken apart", TEXT(prim_type_name(word)));
    } else {
        ct_add_format(&name, "<<%s.%s/%" PRIu32 ">>", definition->module, definition->name, type->arity);
    }
    Word text = ct_finish(&name);
    ct_results[2] = arguments;
    return CT_PAIR(text, (Word) -1);
}

/* A deep copy: fresh cells and arrays throughout. Closures and mutvars are shared. */
Word prim_copy(Word word, Word value) {
    ct_type *type = CT_TYPE_OF(word);
    ct_parts parts;
    if (ct_kind_of(type) == CT_BITMAP) return prim_array_copy(value);
    if (ct_kind_of(type) == CT_ARRAY) {
        Word array = prim_array_copy(value);
        for (Word at = 0; at < prim_array_size(array); at++) {
            prim_array_set(at, prim_copy((Word) type->arguments[0], *ct_element(value, at)), array);
        }
        return array;
    }
    if (!ct_open(type, &value, &parts) || parts.arity == 0) return value;
    Word words[parts.arity + parts.hidden];
    for (uint32_t at = 0; at < parts.arity + parts.hidden; at++) {
        words[at] = at < parts.arity ? prim_copy((Word) parts.types[at], parts.fields[at]) : parts.fields[at];
    }
    return ct_build(type, parts.position, words);
}
