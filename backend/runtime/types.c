/* Makes and names types, and takes terms apart and builds them by their types. */

#include "internal.h"

const ct_definition ct_tuple = {.module = "builtin", .name = "{}", .kind = CT_TUPLE};
const ct_definition ct_pred = {.module = "builtin", .name = "pred", .kind = CT_PRED};
const ct_definition ct_func = {.module = "builtin", .name = "func", .kind = CT_FUNC};
const ct_definition ct_variable = {.module = "builtin", .name = "void", .kind = CT_VARIABLE};

ct_type ct_unknown = {.definition = &ct_variable, .arity = UINT32_MAX};

typedef struct {
    ct_link link;
    ct_type *type;
} known_type;

static ct_table known_types;

static Word hash_of(const ct_type *type) {
    Word hash = ct_mix((Word) type->definition, type->arity);
    for (uint32_t at = 0; at < ct_arity(type); at++) hash = ct_mix(hash, (Word) type->arguments[at]);
    return hash;
}

static void remember(ct_type *type) {
    known_type *entry = (known_type *) ct_allocate(sizeof *entry / sizeof(Word));
    entry->type = type;
    ct_insert(&known_types, &entry->link, hash_of(type));
}

void ct_start_types(void) {
    remember(&ct_unknown);
    for (ct_type *const *type = ct_program.types; *type != NULL; type++) remember(*type);
}

ct_type *ct_apply(const ct_definition *definition, uint32_t arity, ct_type *const *arguments) {
    ct_type wanted = {.definition = definition, .arity = arity, .arguments = arguments};
    uint32_t count = ct_arity(&wanted);
    Word hash = hash_of(&wanted);
    for (ct_link *link = ct_bucket(&known_types, hash); link != NULL; link = link->next) {
        ct_type *known = ((known_type *) link)->type;
        bool is_same = known->definition == definition && known->arity == arity;
        for (uint32_t at = 0; at < count && is_same; at++) {
            is_same = known->arguments[at] == arguments[at];
        }
        if (is_same) return known;
    }
    ct_type **own = ct_allocate_zeroed(count);
    wanted.is_ground = definition->kind != CT_VARIABLE;
    for (uint32_t at = 0; at < count; at++) {
        own[at] = arguments[at];
        wanted.is_ground &= own[at]->is_ground;
    }
    ct_type *type = ct_allocate_zeroed(sizeof *type / sizeof(Word));
    *type = wanted;
    type->arguments = own;
    remember(type);
    return type;
}

Word ct_make_type(const ct_definition *definition, uint32_t arity, const Word *arguments) {
    ct_type *types[arity + 1];
    for (uint32_t at = 0; at < arity; at++) types[at] = CT_TYPE_OF(arguments[at]);
    types[arity] = NULL;
    return (Word) ct_apply(definition, arity, types);
}

ct_type *ct_type_variable(uint32_t number) {
    return ct_apply(&ct_variable, number, NULL);
}

ct_type *ct_substitute(ct_type *pattern, ct_type *const *values, size_t count) {
    if (pattern->is_ground) return pattern;
    if (ct_kind_of(pattern) == CT_VARIABLE) {
        bool has_value = pattern->arity < count && values[pattern->arity] != NULL;
        return has_value ? values[pattern->arity] : &ct_unknown;
    }
    ct_type *arguments[pattern->arity + 1];
    for (uint32_t at = 0; at < pattern->arity; at++) {
        arguments[at] = ct_substitute(pattern->arguments[at], values, count);
    }
    arguments[pattern->arity] = NULL;
    return ct_apply(pattern->definition, pattern->arity, arguments);
}

bool ct_is_named(const ct_type *type, const char *module, const char *name) {
    return strcmp(type->definition->name, name) == 0 && strcmp(type->definition->module, module) == 0;
}

/* Mercury's order on types: by module, name and arity, then by arguments. */
Word ct_compare_types(const ct_type *left, const ct_type *right) {
    if (left == right) return CT_EQUAL;
    Word order = ct_compare_strings((Word) left->definition->module, (Word) right->definition->module);
    if (order == CT_EQUAL) {
        order = ct_compare_strings((Word) left->definition->name, (Word) right->definition->name);
    }
    if (order == CT_EQUAL) order = ct_compare_uints(ct_arity(left), ct_arity(right));
    for (uint32_t at = 0; order == CT_EQUAL && at < ct_arity(left); at++) {
        order = ct_compare_types(left->arguments[at], right->arguments[at]);
    }
    return order;
}

static void add_type_names(ct_buffer *buffer, ct_type *const *types, uint32_t count) {
    for (uint32_t at = 0; at < count; at++) {
        if (at > 0) ct_add_text(buffer, ", ");
        ct_add_type_name(buffer, types[at]);
    }
}

void ct_add_type_name(ct_buffer *buffer, const ct_type *type) {
    const ct_definition *definition = type->definition;
    uint32_t arity = ct_arity(type);
    if (strcmp(definition->module, "builtin") != 0) ct_add_format(buffer, "%s.", definition->module);
    if (arity == 0) {
        ct_add_text(buffer, definition->name);
    } else if (definition->kind == CT_FUNC) {
        ct_add_text(buffer, arity == 1 ? "((func" : "func(");
        add_type_names(buffer, type->arguments, arity - 1);
        ct_add_text(buffer, ") = ");
        ct_add_type_name(buffer, type->arguments[arity - 1]);
        if (arity == 1) ct_add_text(buffer, ")");
    } else {
        bool is_tuple = definition->kind == CT_TUPLE;
        ct_add_format(buffer, "%s%c", is_tuple ? "" : definition->name, is_tuple ? '{' : '(');
        add_type_names(buffer, type->arguments, arity);
        ct_add_text(buffer, is_tuple ? "}" : ")");
    }
}

/* --------------------------------------------------------------------------------------------- */

ct_type *const *ct_field_types(ct_type *type, uint32_t position, ct_type *const *hidden) {
    if (ct_kind_of(type) == CT_TUPLE) return type->arguments;
    const ct_constructor *constructor = &type->definition->constructors[position];
    if (type->arity == 0 && constructor->hidden == 0) return constructor->fields;
    if (type->fields == NULL) type->fields = ct_allocate_zeroed(type->definition->count);
    if (type->fields[position] != NULL) return type->fields[position];

    size_t count = type->arity + constructor->hidden;
    ct_type *values[count];
    for (size_t at = 0; at < count; at++) {
        values[at] = at < type->arity ? type->arguments[at] : hidden ? hidden[at - type->arity] : NULL;
    }
    ct_type **fields = ct_allocate_zeroed(constructor->arity);
    for (uint32_t at = 0; at < constructor->arity; at++) {
        fields[at] = ct_substitute(constructor->fields[at], values, count);
    }
    if (constructor->hidden == 0) type->fields[position] = fields;
    return fields;
}

/* The tag that the constructor with this number would have, if tags had no limit. */
static Word unlimited_tag(const ct_definition *definition, Word number) {
    return number - definition->constants + (definition->constants > 0);
}

static bool shares_tag(const ct_definition *definition) {
    return unlimited_tag(definition, definition->count - 1) > CT_SHARED_TAG;
}

bool ct_open(ct_type *type, const Word *value, ct_parts *parts) {
    const ct_definition *definition = type->definition;
    uint32_t position = 0;
    const Word *fields = value;
    switch (definition->kind) {
    case CT_TUPLE:
        *parts = (ct_parts){"{}", 0, type->arity, 0, CT_CELL(*value, 0), type->arguments};
        return true;
    case CT_WRAPPER:
        break;
    case CT_ENUMERATION:
        /* The I/O state of a library that defines it as a constant is any word. */
        position = definition->count == 1 ? 0 : (uint32_t) *value;
        break;
    case CT_UNION: {
        bool is_shared = shares_tag(definition);
        Word tag = CT_TAG(*value);
        position = definition->positions[ct_functor(*value, definition->constants, is_shared)];
        fields = (const Word *) (*value - tag + (is_shared && tag == CT_SHARED_TAG ? sizeof(Word) : 0));
        break;
    }
    default:
        return false;
    }
    const ct_constructor *constructor = &definition->constructors[position];
    ct_type *hidden[constructor->hidden + 1];
    for (uint32_t at = 0; at < constructor->hidden; at++) {
        hidden[at] = CT_TYPE_OF(fields[constructor->arity + at]);
    }
    hidden[constructor->hidden] = NULL;
    ct_type *const *types = constructor->arity > 0 ? ct_field_types(type, position, hidden) : NULL;
    *parts = (ct_parts){constructor->name, position, constructor->arity, constructor->hidden, fields, types};
    return true;
}

Word ct_build(ct_type *type, uint32_t position, const Word *words) {
    const ct_definition *definition = type->definition;
    size_t arity = type->arity, count = arity;
    Word tag = 0;
    bool is_numbered = false;
    if (definition->kind == CT_WRAPPER) return words[0];
    if (definition->kind == CT_ENUMERATION) return position;
    if (definition->kind == CT_UNION) {
        const ct_constructor *constructor = &definition->constructors[position];
        if (constructor->arity == 0) return CT_CONSTANT(constructor->number);
        arity = constructor->arity;
        count = arity + constructor->hidden;
        tag = unlimited_tag(definition, constructor->number);
        is_numbered = shares_tag(definition) && tag >= CT_SHARED_TAG;
    }
    if (arity == 0) return 0;
    Word *cell = ct_new_cell(count + is_numbered, arity);
    if (is_numbered) cell[0] = tag - CT_SHARED_TAG;
    memcpy(cell + is_numbered, words, count * sizeof(Word));
    return CT_TERM(cell, is_numbered ? CT_SHARED_TAG : tag);
}
