/* Memo tables. They keep the very terms that they are given, and hand out those same terms. */

#include "internal.h"

/* The key of a call, or one of its answers. */
typedef struct row {
    ct_link link;
    /* The table that a key is in, or the entry that an answer is of. */
    const void *owner;
    /* For a key, its newest entry. For an answer, the next answer. */
    void *next;
    Word values[];
} row;

typedef struct {
    row *first, *last;
    bool is_complete;
} entry;

static ct_table rows;

/* The owner's row with these values. `*is_new` says whether it had to be added. */
static row *intern(const void *owner, size_t count, const Word *values, const Word *types, bool *is_new) {
    Word hash = (Word) owner;
    for (size_t at = 0; at < count; at++) hash = ct_hash(CT_TYPE_OF(types[at]), values[at], hash);
    *is_new = false;
    for (ct_link *link = ct_bucket(&rows, hash); link != NULL; link = link->next) {
        row *known = (row *) link;
        bool is_same = link->hash == hash && known->owner == owner;
        for (size_t at = 0; at < count && is_same; at++) {
            is_same = ct_same_structure(CT_TYPE_OF(types[at]), known->values[at], values[at]);
        }
        if (is_same) return known;
    }
    row *added = ct_allocate_zeroed(sizeof *added / sizeof(Word) + count);
    added->owner = owner;
    for (size_t at = 0; at < count; at++) added->values[at] = values[at];
    ct_insert(&rows, &added->link, hash);
    *is_new = true;
    return added;
}

/* The complete entry for a call, or else a fresh one. */
static entry *find(const ct_memo_call *call) {
    bool is_new;
    row *key = intern(call->table, call->key_length, call->key, call->key_types, &is_new);
    if (is_new || !((entry *) key->next)->is_complete) {
        key->next = ct_allocate_zeroed(sizeof(entry) / sizeof(Word));
    }
    return key->next;
}

/* Adds the answer that is in ct_results. Gives its row, or null if the entry has it already. */
static row *add_answer(const ct_memo_call *call, entry *to) {
    size_t count = CT_CODE(call->body)->results;
    Word values[count + 1];
    bool is_new;
    memcpy(values, ct_results, (count + 1) * sizeof(Word));
    row *answer = intern(to, count, values, call->result_types, &is_new);
    if (!is_new) return NULL;
    if (to->last == NULL) {
        to->first = answer;
    } else {
        to->last->next = answer;
    }
    return to->last = answer;
}

static void put_in_results(const ct_memo_call *call, const row *answer) {
    memcpy(ct_results, answer->values, CT_CODE(call->body)->results * sizeof(Word));
}

ct_pair ct_memo_once(const ct_memo_call *call) {
    entry *found = find(call);
    if (!found->is_complete) {
        ct_pair returned = ct_call(call->body, 0, 0, 0, 0);
        ct_results[0] = returned.second;
        if (returned.first) add_answer(call, found);
        found->is_complete = true;
    }
    if (found->first == NULL) return CT_FAILED;
    put_in_results(call, found->first);
    return CT_PAIR(true, ct_results[0]);
}

typedef struct {
    const ct_memo_call *call;
    entry *found;
    Word next;
} search;

static bool hand_on(const search *state, const row *answer) {
    put_in_results(state->call, answer);
    return ct_continue(state->next, ct_results[0], ct_results[1]);
}

static bool on_answer(const ct_continuation *self, Word first, Word second) {
    const search *state = self->frame;
    ct_results[0] = first;
    ct_results[1] = second;
    const row *answer = add_answer(state->call, state->found);
    return answer != NULL && hand_on(state, answer);
}

bool ct_memo_all(const ct_memo_call *call, Word next) {
    search state = {call, find(call), next};
    if (state.found->is_complete) {
        for (const row *answer = state.found->first; answer != NULL; answer = answer->next) {
            if (hand_on(&state, answer)) return true;
        }
        return false;
    }
    if (ct_search(call->body, 0, 0, 0, 0, CT_THEN(on_answer, &state))) return true;
    state.found->is_complete = true;
    return false;
}
