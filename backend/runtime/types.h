/* Types at run time, and what rests on them: instances of classes, and memo tables. A part of ctgc.h. */

typedef enum {
    CT_INT8, CT_INT16, CT_INT32, CT_INT64, CT_INT,
    CT_UINT8, CT_UINT16, CT_UINT32, CT_UINT64, CT_UINT,
    CT_FLOAT, CT_CHAR, CT_STRING,
    CT_UNION, CT_ENUMERATION, CT_WRAPPER, CT_TUPLE, CT_PRED, CT_FUNC,
    /* Types that a library leaves to the runtime. */
    CT_ARRAY, CT_BITMAP, CT_MUTVAR, CT_TYPE,
    /* Any other type without constructors, and a type variable. */
    CT_OPAQUE, CT_VARIABLE
} ct_kind;

typedef struct ct_type ct_type;

typedef struct {
    const char *name;
    uint32_t arity;
    /* How many existential types the cell has after the fields. */
    uint32_t hidden;
    /* Its number, as ct_functor gives it. */
    uint32_t number;
    /* In these types, the existential variables are numbered after the type's parameters. */
    ct_type *const *fields;
    /* Null if no field has a name. */
    const char *const *field_names;
} ct_constructor;

typedef struct {
    const char *module, *name;
    ct_kind kind;
    /* The constructors in the order of their declaration. */
    uint32_t count, constants;
    const ct_constructor *constructors;
    /* For each number, the position of its constructor. */
    const uint32_t *positions;
    /* A foreign enumeration is ordered by these values, one for each constructor. */
    const Int *foreign_values;
    /* The program's own equality and comparison. Either both are null, or neither is. */
    bool (*equal)(ct_type *, Word, Word);
    Word (*compare)(ct_type *, Word, Word);
} ct_definition;

/* Equal types are one object. */
struct ct_type {
    const ct_definition *definition;
    /* For a type variable, its number. */
    uint32_t arity;
    bool is_ground;
    ct_type *const *arguments;
    /* Code that was made for this very type, if any was. */
    bool (*equal)(Word, Word);
    Word (*compare)(Word, Word);
    /* The types of each constructor's fields, filled in on first use. */
    ct_type *const **fields;
};

extern const ct_definition ct_tuple, ct_pred, ct_func, ct_variable;
/* The type of a variable whose type nothing fixes. */
extern ct_type ct_unknown;

#define CT_TYPE_OF(word) ((ct_type *) (word))

Word ct_make_type(const ct_definition *definition, uint32_t arity, const Word *arguments);

/* Replaces variable N by `values[N]`. A variable without a value becomes the unknown type. */
ct_type *ct_substitute(ct_type *pattern, ct_type *const *values, size_t count);

bool ct_equal_by_type(ct_type *type, Word left, Word right);
Word ct_compare_by_type(ct_type *type, Word left, Word right);

CT_INLINE bool ct_equal(Word type, Word left, Word right) {
    bool (*own)(Word, Word) = CT_TYPE_OF(type)->equal;
    return own != NULL ? own(left, right) : ct_equal_by_type(CT_TYPE_OF(type), left, right);
}

CT_INLINE Word ct_compare(Word type, Word left, Word right) {
    Word (*own)(Word, Word) = CT_TYPE_OF(type)->compare;
    return own != NULL ? own(left, right) : ct_compare_by_type(CT_TYPE_OF(type), left, right);
}

#define CT_ORDER(left, right) ((left) < (right) ? CT_LESS : (left) > (right) ? CT_GREATER : CT_EQUAL)

CT_INLINE Word ct_compare_ints(Word left, Word right) {
    return CT_ORDER((Int) left, (Int) right);
}

CT_INLINE Word ct_compare_uints(Word left, Word right) {
    return CT_ORDER(left, right);
}

CT_INLINE Word ct_compare_floats(Word left, Word right) {
    return CT_ORDER(ct_float(left), ct_float(right));
}

CT_INLINE Word ct_compare_strings(Word left, Word right) {
    int order = ct_strcmp(left, right);
    return CT_ORDER(order, 0);
}

CT_INLINE bool ct_equal_words(Word left, Word right) {
    return left == right;
}

CT_INLINE bool ct_equal_floats(Word left, Word right) {
    return ct_float(left) == ct_float(right);
}

CT_INLINE bool ct_equal_strings(Word left, Word right) {
    return ct_strcmp(left, right) == 0;
}

/* Throws the error for comparing values of a type that has only an equality of its own. */
_Noreturn void ct_throw_unordered(ct_type *software_error, ct_type *type);

/* ---------------------------------------------------------------------------------------------
 * Methods.
 */

typedef struct {
    const ct_code *code;
    /* The types of the arguments. The code takes the types of these variables of theirs. */
    ct_type *const *parameters;
    const uint32_t *passed;
} ct_instance;

typedef struct {
    /* The types that a call gave, and the same as the instance has them. */
    const Word *given, *found;
    Word closure;
} ct_choice;

typedef struct {
    const char *name;
    /* A call gives the types of the variables 0 to `variables` - 1 of the parameters. */
    uint32_t arity, variables, count;
    ct_type *const *parameters;
    const ct_instance *instances;
    const ct_choice *last;
} ct_method;

const ct_choice *ct_choose_instance(ct_method *method, const Word *types);

/* The instance for a call. `count` is the method's number of variables. */
CT_INLINE const ct_choice *ct_dispatch(ct_method *method, size_t count, const Word *types) {
    const ct_choice *last = method->last;
    bool is_same = last != NULL;
    for (size_t at = 0; at < count && is_same; at++) is_same = last->given[at] == types[at];
    return is_same ? last : ct_choose_instance(method, types);
}

/* A type as a call of a method leaves it: an instance may show what a functional dependency decides. */
CT_INLINE Word ct_refine(Word given, Word found) {
    return !CT_TYPE_OF(given)->is_ground && CT_TYPE_OF(found)->is_ground ? found : given;
}

/* ---------------------------------------------------------------------------------------------
 * Memo tables.
 */

typedef struct {
    /* The address of something that only this procedure has. */
    const void *table;
    /* A closure that has captured all the inputs. */
    Word body;
    size_t key_length;
    const Word *key, *key_types, *result_types;
} ct_memo_call;

ct_pair ct_memo_once(const ct_memo_call *call);
bool ct_memo_all(const ct_memo_call *call, Word next);
