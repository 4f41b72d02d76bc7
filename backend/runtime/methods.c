/* Finds the instance for a call of a method whose types are known only at run time. */

#include "internal.h"

typedef struct {
    ct_link link;
    const ct_method *method;
    ct_choice choice;
} known_choice;

static ct_table known_choices;

/* The values of the variables of a pattern, by number. */
typedef struct {
    ct_type **values;
    size_t count;
} bindings;

static size_t count_variables(ct_type *const *patterns, uint32_t arity) {
    size_t count = 0;
    for (uint32_t at = 0; at < arity; at++) {
        const ct_type *pattern = patterns[at];
        size_t own = ct_kind_of(pattern) == CT_VARIABLE
            ? (size_t) pattern->arity + 1
            : count_variables(pattern->arguments, pattern->arity);
        if (own > count) count = own;
    }
    return count;
}

static bindings no_bindings(ct_type *const *patterns, uint32_t arity) {
    size_t count = count_variables(patterns, arity);
    return (bindings){ct_allocate_zeroed(count), count};
}

/* Binds the variables of `pattern`. An unknown part of `actual` fits any pattern. */
static bool fits(bindings bound, const ct_type *pattern, ct_type *actual) {
    if (ct_kind_of(actual) == CT_VARIABLE) return true;
    if (ct_kind_of(pattern) == CT_VARIABLE) {
        ct_type **value = &bound.values[pattern->arity];
        if (*value == NULL) *value = actual;
        return *value == actual || !actual->is_ground;
    }
    bool is_fit = pattern->definition == actual->definition && pattern->arity == actual->arity;
    for (uint32_t at = 0; at < pattern->arity && is_fit; at++) {
        is_fit = fits(bound, pattern->arguments[at], actual->arguments[at]);
    }
    return is_fit;
}

static Word value_of(bindings bound, size_t variable) {
    bool has_value = variable < bound.count && bound.values[variable] != NULL;
    return (Word) (has_value ? bound.values[variable] : &ct_unknown);
}

static void choose(const ct_method *method, const ct_instance *instance, bindings bound, ct_choice *to) {
    Word *closure = ct_allocate(1 + instance->code->held);
    closure[0] = (Word) instance->code;
    for (uint32_t at = 0; at < instance->code->held; at++) {
        closure[1 + at] = value_of(bound, instance->passed[at]);
    }
    bindings shown = no_bindings(method->parameters, method->arity);
    for (uint32_t at = 0; at < method->arity; at++) {
        ct_type *served = ct_substitute(instance->parameters[at], bound.values, bound.count);
        fits(shown, method->parameters[at], served);
    }
    Word *found = ct_allocate_zeroed(method->variables);
    for (uint32_t at = 0; at < method->variables; at++) found[at] = value_of(shown, at);
    to->found = found;
    to->closure = (Word) closure;
}

static void search(const ct_method *method, const Word *types, ct_choice *to) {
    Word *given = ct_allocate_zeroed(method->variables);
    ct_type **values = ct_allocate_zeroed(method->variables);
    ct_type **actual = ct_allocate_zeroed(method->arity);
    for (uint32_t at = 0; at < method->variables; at++) values[at] = CT_TYPE_OF(given[at] = types[at]);
    for (uint32_t at = 0; at < method->arity; at++) {
        actual[at] = ct_substitute(method->parameters[at], values, method->variables);
    }
    to->given = given;
    for (uint32_t number = 0; number < method->count; number++) {
        const ct_instance *instance = &method->instances[number];
        bindings bound = no_bindings(instance->parameters, method->arity);
        uint32_t at = 0;
        while (at < method->arity && fits(bound, instance->parameters[at], actual[at])) at++;
        if (at == method->arity) {
            choose(method, instance, bound, to);
            return;
        }
    }
    ct_buffer names = {0};
    for (uint32_t at = 0; at < method->arity; at++) {
        if (at > 0) ct_add_text(&names, ", ");
        ct_add_type_name(&names, actual[at]);
    }
    ct_stop("no instance of %s takes (%s)", method->name, TEXT(ct_finish(&names)));
}

const ct_choice *ct_choose_instance(ct_method *method, const Word *types) {
    Word hash = (Word) method;
    for (uint32_t at = 0; at < method->variables; at++) hash = ct_mix(hash, types[at]);
    known_choice *known = NULL;
    for (ct_link *link = ct_bucket(&known_choices, hash); link != NULL && !known; link = link->next) {
        known_choice *other = (known_choice *) link;
        bool is_same = other->method == method;
        for (uint32_t at = 0; at < method->variables && is_same; at++) {
            is_same = other->choice.given[at] == types[at];
        }
        if (is_same) known = other;
    }
    if (known == NULL) {
        known = ct_allocate_zeroed(sizeof *known / sizeof(Word));
        known->method = method;
        search(method, types, &known->choice);
        ct_insert(&known_choices, &known->link, hash);
    }
    return method->last = &known->choice;
}
