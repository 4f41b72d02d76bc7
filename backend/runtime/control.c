/* Closures, exceptions and the trail. */

#include "internal.h"

#include <setjmp.h>

struct ct_pending_call ct_pending;

static bool keep_first(CT_UNUSED const ct_continuation *self, Word first, Word second) {
    ct_results[0] = first;
    ct_results[1] = second;
    return true;
}

const ct_continuation ct_first_solution = {keep_first, NULL};

ct_pair ct_once_by_all(Word closure, Word a, Word b, Word c, Word d) {
    bool is_found = ct_search(closure, a, b, c, d, (Word) &ct_first_solution);
    return CT_PAIR(is_found, ct_results[0]);
}

bool ct_all_by_once(Word closure, Word a, Word b, Word c, Word d, Word next) {
    ct_pair returned = ct_call(closure, a, b, c, d);
    return returned.first && ct_continue(next, returned.second, ct_results[1]);
}

/* For an exported procedure. `closure` has captured all the inputs, and all the results end up in
 * ct_results. */
int ct_call_from_c(const Word *closure) {
    ct_pair returned = ct_call((Word) closure, 0, 0, 0, 0);
    ct_results[0] = returned.second;
    return returned.first != 0;
}

static struct ct_pending_call take_pending(void) {
    struct ct_pending_call call = ct_pending;
    ct_pending.closure = 0;
    return call;
}

ct_pair ct_make_pending_calls(void) {
    ct_pair returned;
    do {
        struct ct_pending_call call = take_pending();
        const Word *in = call.inputs;
        returned = CT_CODE(call.closure)->once(call.closure, in[0], in[1], in[2], in[3]);
    } while (ct_pending.closure != 0);
    return returned;
}

bool ct_make_pending_searches(Word next) {
    bool is_done;
    do {
        struct ct_pending_call call = take_pending();
        const Word *in = call.inputs;
        is_done = CT_CODE(call.closure)->all(call.closure, in[0], in[1], in[2], in[3], next);
    } while (ct_pending.closure != 0);
    return is_done;
}

/* --------------------------------------------------------------------------------------------- */

static jmp_buf *innermost_handler;

ct_outcome ct_try(bool (*body)(void *frame), void *frame) {
    jmp_buf handler;
    jmp_buf *const outer = innermost_handler;
    if (_setjmp(handler) != 0) {
        innermost_handler = outer;
        return CT_TRY_THREW;
    }
    innermost_handler = &handler;
    bool has_succeeded = body(frame);
    innermost_handler = outer;
    return has_succeeded ? CT_TRY_SUCCEEDED : CT_TRY_FAILED;
}

_Noreturn void prim_throw(Word exception) {
    if (innermost_handler != NULL) {
        ct_results[0] = exception;
        _longjmp(*innermost_handler, 1);
    }
    ct_type *type = UNIV_TYPE(exception);
    Word value = UNIV_VALUE(exception);
    bool is_error = ct_is_named(type, "exception", "software_error");
    ct_buffer report = {0};
    ct_add_format(&report, "Uncaught Mercury exception:\n%s%s\n", is_error ? "Software Error: " : "",
        TEXT(is_error ? value : prim_written((Word) type, value)));
    prim_write(2, ct_finish(&report));
    ct_exit(1);
}

_Noreturn void ct_throw_unordered(ct_type *software_error, ct_type *type) {
    ct_buffer message = {0};
    ct_add_format(&message, "call to compare/3 for non-canonical type `%s.%s'",
        type->definition->module, type->definition->name);
    /* No line of the program builds this univ, so it is not counted. */
    Word *univ = ct_allocate(2);
    univ[0] = ct_finish(&message);
    univ[1] = (Word) software_error;
    prim_throw((Word) univ);
}

/* --------------------------------------------------------------------------------------------- */

typedef struct trail_entry {
    struct trail_entry *earlier;
    ct_mutable *variable;
    ct_mutable before;
} trail_entry;

static trail_entry *trail;
Word ct_trail_length;

void ct_trail(ct_mutable *variable) {
    trail_entry *entry = (trail_entry *) ct_allocate(sizeof *entry / sizeof(Word));
    *entry = (trail_entry){trail, variable, *variable};
    trail = entry;
    ct_trail_length++;
}

void ct_undo_trail(Word mark) {
    for (; ct_trail_length > mark; ct_trail_length--, trail = trail->earlier) {
        *trail->variable = trail->before;
    }
}
