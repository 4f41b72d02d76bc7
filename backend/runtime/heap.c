/* Allocation, on the Boehm-Demers-Weiser collector. No other file names the collector. */

#include "internal.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>
#include <unistd.h>

#if GC_VERSION_MAJOR * 100 + GC_VERSION_MINOR < 802
#error "gc/gc.h is older than version 8.2"
#endif

enum {
    MIB = 1 << 20,
    /* The least that is allocated between two collections. Less than this stays in the caches. */
    LEAST_BETWEEN_COLLECTIONS = 2 * MIB,
    /* A collection starts once twice the live data, divided by this, has been allocated. */
    FREE_SPACE_DIVISOR = 2
};

Word *ct_free_lists[CT_FREE_LISTS];

static size_t heap_limit;

static void *GC_CALLBACK out_of_memory(CT_UNUSED size_t bytes) {
    ct_stop("the program has run out of memory, with a heap of %zu MiB and a limit of %zu MiB\n"
            "help: the variable CTGC_HEAP_LIMIT sets the limit, in MiB",
        GC_get_heap_size() / MIB, heap_limit / MIB);
}

/* No value in these is needed across an allocation. The cells on the free lists are then
 * unreachable, and the collector takes them back. */
static void GC_CALLBACK forget_dead_values(void) {
    memset(ct_free_lists, 0, sizeof ct_free_lists);
    memset(ct_results, 0, ct_program.registers * sizeof(Word));
    memset(ct_arguments, 0, ct_program.registers * sizeof(Word));
    memset(&ct_pending, 0, sizeof ct_pending);
}

/* Three quarters of the memory that the machine, or the process's control group, has. Beyond that
 * the system would end the process without a word. */
static size_t default_limit(void) {
    size_t memory = (size_t) sysconf(_SC_PHYS_PAGES) * (size_t) sysconf(_SC_PAGESIZE);
    size_t allowed;
    FILE *group = fopen("/sys/fs/cgroup/memory.max", "r");
    if (group != NULL) {
        if (fscanf(group, "%zu", &allowed) == 1 && allowed < memory) memory = allowed;
        fclose(group);
    }
    return memory / 4 * 3;
}

void ct_start_heap(void *stack_bottom) {
    struct GC_stack_base base = {.mem_base = stack_bottom};
    GC_set_stackbottom(NULL, &base);
    /* This also saves the byte that the collector would add to each cell. */
    GC_set_all_interior_pointers(0);
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_INIT();
    for (size_t offset = 1; offset <= CT_STATIC_BIT + CT_TAG_MASK; offset++) {
        GC_register_displacement(offset);
    }
    heap_limit = ct_limit("CTGC_HEAP_LIMIT", default_limit());
    GC_set_max_heap_size(heap_limit);
    GC_set_max_retries(1);
    GC_set_oom_fn(out_of_memory);
    GC_set_start_callback(forget_dead_values);
    GC_set_min_bytes_allocd(LEAST_BETWEEN_COLLECTIONS);
    if (getenv("GC_FREE_SPACE_DIVISOR") == NULL) GC_set_free_space_divisor(FREE_SPACE_DIVISOR);
}

Word ct_collections(void) {
    return GC_get_gc_no();
}

Word *ct_refill(size_t list) {
    size_t bytes = (list == 0 ? 1 : list) * 2 * sizeof(Word);
    Word *cells = GC_malloc_many(bytes);
    return cells != NULL ? cells : out_of_memory(bytes);
}

Word *ct_allocate_large(size_t words) {
    return words > SIZE_MAX / sizeof(Word) ? out_of_memory(words) : GC_malloc(words * sizeof(Word));
}

void *ct_allocate_bytes(size_t bytes) {
    return GC_malloc_atomic(bytes);
}

void *MR_GC_malloc(size_t bytes) {
    return GC_malloc(bytes);
}

void *MR_GC_malloc_uncollectable(size_t bytes) {
    return GC_malloc_uncollectable(bytes);
}

void *MR_GC_realloc(void *block, size_t bytes) {
    return GC_realloc(block, bytes);
}

void MR_GC_free(void *block) {
    GC_free(block);
}

void MR_GC_register_finalizer(void *block, void (*finalise)(void *, void *), void *data) {
    GC_register_finalizer(block, finalise, data, NULL, NULL);
}
