/* Equality, the standard order and hashing, for the types that have no code of their own.
 *
 * Two terms are walked in step, depth first and from the left, until a pair differs. The last field
 * is a loop, so a list takes no stack. */

#include "internal.h"

typedef struct {
    /* Whether only equality matters. Any other answer than CT_EQUAL then says no more than that. */
    bool is_equality;
    /* Whether a type's own equality and comparison count. */
    bool heeds_own;
} relation;

static Word relate(relation how, ct_type *type, Word left, Word right);

static Word relate_blocks(relation how, ct_type *element, Word left, Word right) {
    Word size = prim_array_size(left);
    Word order = ct_compare_uints(size, prim_array_size(right));
    for (Word at = 0; at < size && order == CT_EQUAL; at++) {
        order = relate(how, element, *ct_element(left, at), *ct_element(right, at));
    }
    return order;
}

/* The types of what a closure has captured are not known, so only its very words are compared. */
static Word relate_closures(Word left, Word right) {
    Word order = CT_EQUAL;
    for (uint32_t at = 0; order == CT_EQUAL && at <= CT_CODE(left)->held; at++) {
        order = ct_compare_uints(CT_FIELD(left, 0, at), CT_FIELD(right, 0, at));
    }
    return order;
}

static Word relate_leaves(relation how, ct_type *type, Word left, Word right) {
    ct_kind kind = ct_kind_of(type);
    switch (kind) {
    case CT_FLOAT:
        /* A float that is not a number equals nothing, yet is neither less nor greater. */
        return how.is_equality ? !ct_equal_floats(left, right) : ct_compare_floats(left, right);
    case CT_STRING:
        return ct_compare_strings(left, right);
    case CT_PRED:
    case CT_FUNC:
        return relate_closures(left, right);
    case CT_ARRAY:
        return relate_blocks(how, type->arguments[0], left, right);
    case CT_BITMAP:
        return relate_blocks(how, &ct_unknown, left, right);
    case CT_MUTVAR:
        return ct_compare_uints(CT_FIELD(left, 0, 0), CT_FIELD(right, 0, 0));
    case CT_TYPE:
        return ct_compare_types(CT_TYPE_OF(left), CT_TYPE_OF(right));
    default:
        return ct_is_unsigned(kind) ? ct_compare_uints(left, right) : ct_compare_ints(left, right);
    }
}

static Word relate(relation how, ct_type *type, Word left, Word right) {
    for (;;) {
        const ct_definition *definition = type->definition;
        ct_parts first, second;
        if (how.heeds_own && how.is_equality) {
            if (type->equal != NULL) return !type->equal(left, right);
            if (definition->equal != NULL) return !definition->equal(type, left, right);
        } else if (how.heeds_own) {
            if (type->compare != NULL) return type->compare(left, right);
            if (definition->compare != NULL) return definition->compare(type, left, right);
        }
        if (definition->foreign_values != NULL) {
            return CT_ORDER(definition->foreign_values[left], definition->foreign_values[right]);
        }
        if (!ct_open(type, &left, &first) || !ct_open(type, &right, &second)) {
            return relate_leaves(how, type, left, right);
        }
        Word order = ct_compare_uints(first.position, second.position);
        for (uint32_t at = first.arity; order == CT_EQUAL && at < first.arity + first.hidden; at++) {
            order = ct_compare_types(CT_TYPE_OF(first.fields[at]), CT_TYPE_OF(second.fields[at]));
        }
        for (uint32_t at = 0; order == CT_EQUAL && at + 1 < first.arity; at++) {
            order = relate(how, first.types[at], first.fields[at], second.fields[at]);
        }
        if (order != CT_EQUAL || first.arity == 0) return order;
        type = first.types[first.arity - 1];
        left = first.fields[first.arity - 1];
        right = second.fields[first.arity - 1];
    }
}

bool ct_equal_by_type(ct_type *type, Word left, Word right) {
    return relate((relation){.is_equality = true, .heeds_own = true}, type, left, right) == CT_EQUAL;
}

Word ct_compare_by_type(ct_type *type, Word left, Word right) {
    return relate((relation){.heeds_own = true}, type, left, right);
}

bool ct_same_structure(ct_type *type, Word left, Word right) {
    return relate((relation){.is_equality = true}, type, left, right) == CT_EQUAL;
}

Word prim_compare_representation(Word type, Word left, Word right) {
    return relate((relation){.is_equality = false}, CT_TYPE_OF(type), left, right);
}

static Word hash_leaf(ct_type *type, Word value, Word hash) {
    switch (ct_kind_of(type)) {
    case CT_FLOAT:
        return ct_mix(hash, ct_float_bits(ct_float(value) + 0.0));
    case CT_STRING:
        for (const char *byte = TEXT(value); *byte != '\0'; byte++) hash = ct_mix(hash, (Word) *byte);
        return hash;
    case CT_PRED:
    case CT_FUNC:
        for (uint32_t at = 0; at <= CT_CODE(value)->held; at++) {
            hash = ct_mix(hash, CT_FIELD(value, 0, at));
        }
        return hash;
    case CT_ARRAY:
    case CT_BITMAP:
        for (Word at = 0; at < prim_array_size(value); at++) {
            ct_type *element = type->arity > 0 ? type->arguments[0] : &ct_unknown;
            hash = ct_hash(element, *ct_element(value, at), hash);
        }
        return hash;
    default:
        return ct_mix(hash, value);
    }
}

Word ct_hash(ct_type *type, Word value, Word hash) {
    ct_parts parts;
    while (ct_open(type, &value, &parts)) {
        hash = ct_mix(hash, parts.position);
        if (parts.arity == 0) return hash;
        for (uint32_t at = 0; at + 1 < parts.arity; at++) {
            hash = ct_hash(parts.types[at], parts.fields[at], hash);
        }
        type = parts.types[parts.arity - 1];
        value = parts.fields[parts.arity - 1];
    }
    return hash_leaf(type, value, hash);
}
