/* Writes a term in Mercury's syntax, as io.write does. */

#include "internal.h"

#include <inttypes.h>

/* A higher priority binds more tightly. `first` and `last` are the least priorities of the operands. */
typedef struct {
    const char *name;
    enum { INFIX, PREFIX, BINARY_PREFIX } form;
    unsigned priority, first, last;
} operator;

static const operator operators[] = {
#include "operators.h"
};

/* The priorities of a term that stands alone, and of an argument or an element. */
enum { TOP = 0, ARGUMENT = 500 };

enum { ANY_FORM = -1 };

static const operator *find_operator(const char *name, int form) {
    for (size_t at = 0; at < sizeof operators / sizeof *operators; at++) {
        const operator *op = &operators[at];
        if (op->name[0] != name[0] || (form != ANY_FORM && form != (int) op->form)) continue;
        if (strcmp(op->name, name) == 0) return op;
    }
    return NULL;
}

static void add_term(ct_buffer *out, ct_type *type, Word value, unsigned priority);

static bool is_made_of(const char *name, const char *characters) {
    return name[strspn(name, characters)] == '\0';
}

/* A name of symbols, such as +, needs quotes where it could run together with its neighbour. */
static void add_atom(ct_buffer *out, const char *name, bool is_spaced) {
    bool is_word = *name >= 'a' && *name <= 'z'
        && is_made_of(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    bool is_symbols = *name != '\0' && *name != '#' && is_made_of(name, "!#$&*+-./:<=>?@\\^~");
    bool is_special = !strcmp(name, ";") || !strcmp(name, "!") || !strcmp(name, "[]") || !strcmp(name, "{}");
    if (is_word || (is_symbols && is_spaced) || is_special) {
        ct_add_text(out, name);
    } else {
        ct_add_quoted(out, '\'', name, "'\"");
    }
}

static void add_arguments(ct_buffer *out, const char *open, const ct_parts *parts, const char *close) {
    ct_add_text(out, open);
    for (uint32_t at = 0; at < parts->arity; at++) {
        if (at > 0) ct_add_text(out, ", ");
        add_term(out, parts->types[at], parts->fields[at], ARGUMENT);
    }
    ct_add_text(out, close);
}

/* The representation of a type with its own equality stays hidden. */
static bool open_visible(ct_type *type, const Word *value, ct_parts *parts) {
    return type->definition->equal == NULL && ct_open(type, value, parts);
}

static bool is_functor(const ct_parts *parts, const char *name, uint32_t arity) {
    return parts->arity == arity && strcmp(parts->name, name) == 0;
}

static void add_list(ct_buffer *out, ct_parts parts) {
    ct_add_text(out, "[");
    for (;;) {
        add_term(out, parts.types[0], parts.fields[0], ARGUMENT);
        ct_type *type = parts.types[1];
        const Word *tail = &parts.fields[1];
        bool is_open = open_visible(type, tail, &parts);
        if (is_open && is_functor(&parts, "[]", 0)) break;
        if (!is_open || !is_functor(&parts, "[|]", 2)) {
            ct_add_text(out, " | ");
            add_term(out, type, *tail, TOP);
            break;
        }
        ct_add_text(out, ", ");
    }
    ct_add_text(out, "]");
}

/* A number, character or string, with no quotes and no suffix. */
static Word plain_text(ct_kind kind, Word value) {
    if (kind == CT_STRING) return value;
    if (kind == CT_CHAR) return prim_from_char(value);
    if (kind == CT_FLOAT) return prim_shortest_float(value);
    return ct_is_unsigned(kind) ? prim_digits(value, 10) : prim_int_to_string(value);
}

static void add_leaf(ct_buffer *out, ct_type *type, Word value) {
    static const char *const suffixes[] = {"i8", "i16", "i32", "i64", "", "u8", "u16", "u32", "u64", "u", ""};
    const ct_definition *definition = type->definition;
    ct_kind kind = definition->kind;
    ct_buffer name = {0};
    if (kind <= CT_FLOAT) {
        ct_add_text(out, TEXT(plain_text(kind, value)));
        ct_add_text(out, suffixes[kind]);
    } else if (kind <= CT_STRING) {
        ct_add_quoted(out, kind == CT_CHAR ? '\'' : '"', TEXT(plain_text(kind, value)), "'\"");
    } else if (kind == CT_PRED || kind == CT_FUNC) {
        ct_add_text(out, kind == CT_PRED ? "'<<predicate>>'" : "'<<function>>'");
    } else if (kind == CT_ARRAY) {
        ct_add_text(out, "array([");
        for (Word at = 0; at < prim_array_size(value); at++) {
            if (at > 0) ct_add_text(out, ", ");
            add_term(out, type->arguments[0], *ct_element(value, at), ARGUMENT);
        }
        ct_add_text(out, "])");
    } else if (definition->equal != NULL) {
        ct_add_format(&name, "<<%s.%s/%" PRIu32 ">>", definition->module, definition->name, type->arity);
        ct_add_quoted(out, '\'', TEXT(ct_finish(&name)), "'\"");
    } else if (kind == CT_TYPE) {
        ct_add_type_name(out, CT_TYPE_OF(value));
    } else {
        ct_add_text(out, "'<<foreign>>'");
    }
}

/* The embedded library's type_ctor_desc(Module, Name, Arity). */
static void add_type_constructor(ct_buffer *out, const Word *fields) {
    bool is_builtin = strcmp(TEXT(fields[0]), "builtin") == 0;
    bool is_func = is_builtin && strcmp(TEXT(fields[1]), "func") == 0;
    if (!is_builtin) ct_add_format(out, "%s.", TEXT(fields[0]));
    ct_add_format(out, "%s/%" PRIdPTR, TEXT(fields[1]), (Int) (fields[2] - is_func));
}

static void add_operation(ct_buffer *out, const operator *op, const ct_parts *parts, unsigned priority) {
    uint32_t last = parts->arity - 1;
    if (op->priority < priority) ct_add_text(out, "(");
    if (op->form != INFIX) {
        add_atom(out, parts->name, true);
        ct_add_text(out, " ");
    }
    if (op->form != PREFIX) {
        add_term(out, parts->types[0], parts->fields[0], op->first);
        ct_add_text(out, strcmp(parts->name, ",") == 0 ? ", " : " ");
    }
    if (op->form == INFIX && strcmp(parts->name, ",") != 0) {
        add_atom(out, parts->name, true);
        ct_add_text(out, " ");
    }
    add_term(out, parts->types[last], parts->fields[last], op->last);
    if (op->priority < priority) ct_add_text(out, ")");
}

/* The term gets brackets if its operator binds less tightly than `priority`. */
static void add_term(ct_buffer *out, ct_type *type, Word value, unsigned priority) {
    ct_parts parts;
    if (!open_visible(type, &value, &parts)) {
        add_leaf(out, type, value);
        return;
    }
    const operator *op = parts.arity == 1 ? find_operator(parts.name, PREFIX)
        : parts.arity == 2                ? find_operator(parts.name, INFIX)
                                          : NULL;
    if (op == NULL && parts.arity == 2) op = find_operator(parts.name, BINARY_PREFIX);

    if (is_functor(&parts, "[|]", 2)) {
        add_list(out, parts);
    } else if (is_functor(&parts, "type_ctor_desc", 3) && ct_is_named(type, "type_desc", "type_ctor_desc")
        && ct_kind_of(parts.types[0]) == CT_STRING && ct_kind_of(parts.types[1]) == CT_STRING) {
        add_type_constructor(out, parts.fields);
    } else if (is_functor(&parts, "{}", 1)) {
        ct_add_text(out, "{ ");
        add_term(out, parts.types[0], parts.fields[0], TOP);
        ct_add_text(out, " }");
    } else if (parts.arity > 0 && strcmp(parts.name, "{}") == 0) {
        add_arguments(out, "{", &parts, "}");
    } else if (parts.arity == 0 && priority > TOP && find_operator(parts.name, ANY_FORM) != NULL) {
        ct_add_text(out, "(");
        add_atom(out, parts.name, true);
        ct_add_text(out, ")");
    } else if (op != NULL) {
        add_operation(out, op, &parts, priority);
    } else {
        add_atom(out, parts.name, false);
        if (parts.arity > 0) add_arguments(out, "(", &parts, ")");
    }
}

Word prim_written(Word type, Word value) {
    ct_buffer out = {0};
    add_term(&out, CT_TYPE_OF(type), value, TOP);
    return ct_finish(&out);
}

/* As io.write, except that a number, character or string stands for itself, and a univ for what it
 * holds. A program's own univ.univ that hides no type is an ordinary type. */
Word prim_printed(Word type_word, Word value) {
    ct_type *type = CT_TYPE_OF(type_word);
    ct_parts parts;
    if (ct_kind_of(type) <= CT_STRING) return plain_text(ct_kind_of(type), value);
    if (ct_is_named(type, "univ", "univ") && open_visible(type, &value, &parts) && parts.hidden > 0) {
        return prim_written((Word) parts.types[0], parts.fields[0]);
    }
    return prim_written(type_word, value);
}
