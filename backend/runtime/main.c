/* Starts the program on a large stack, and ends it. */

#include "internal.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    MIB = 1 << 20,
    DEFAULT_STACK = 1024 * MIB,
    /* No frame is as large as the guard below the stack. */
    GUARD = 2 * MIB,
    SIGNAL_STACK = 1 << 17
};

int ct_argc;
char **ct_argv;

/* Read only under the address sanitizer, which must keep frames where the collector sees them, and
 * leave stack overflow to this file. */
const char *__asan_default_options(void) {
    return "detect_stack_use_after_return=0:detect_leaks=0:use_sigaltstack=0";
}

static char *guard;
static char overflow_message[160];

_Noreturn void ct_exit(int status) {
    static bool is_ending;
    if (!is_ending) {
        is_ending = true;
        ct_write_counts();
        ct_flush_streams();
    }
    exit(status);
}

_Noreturn void ct_stop(const char *format, ...) {
    va_list arguments;
    fflush(stdout);
    fputs("error: ", stderr);
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    ct_exit(CANNOT_RUN);
}

_Noreturn void ct_stop_at(const char *place, const char *message) {
    ct_stop("%s\n  at %s", message, place);
}

size_t ct_limit(const char *variable, size_t otherwise) {
    const char *text = getenv(variable);
    char *end;
    if (text == NULL || *text == '\0') return otherwise;
    unsigned long long mebibytes = strtoull(text, &end, 10);
    if (*end != '\0' || mebibytes == 0 || mebibytes > SIZE_MAX / MIB / 2) {
        ct_stop("%s must be a number of MiB, and not `%s`", variable, text);
    }
    return mebibytes * MIB;
}

/* Any other fault happens again once this returns, and then has its usual effect. */
static void on_fault(int number, siginfo_t *info, CT_UNUSED void *context) {
    Word address = (Word) info->si_addr;
    if (address - (Word) guard < GUARD) {
        fflush(NULL);
        CT_UNUSED ssize_t written = write(STDERR_FILENO, overflow_message, strlen(overflow_message));
        _exit(CANNOT_RUN);
    }
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_overflow(void) {
    stack_t spare = {.ss_sp = malloc(SIGNAL_STACK), .ss_size = SIGNAL_STACK};
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    if (spare.ss_sp != NULL && sigaltstack(&spare, NULL) == 0) {
        sigaction(SIGSEGV, &action, NULL);
        sigaction(SIGBUS, &action, NULL);
    }
}

static void *run(CT_UNUSED void *nothing) {
    catch_overflow();
    ct_start_heap(__builtin_frame_address(0));
    ct_start_clock();
    ct_start_streams();
    ct_start_types();
    ct_program.run();
    ct_exit((int) prim_get_exit_status());
}

/* Reserves the stack, whose pages cost nothing until they are used. Under a limit on the address
 * space it takes at most a quarter of what it can get, and leaves the rest to the heap. */
static size_t reserve_stack(size_t size) {
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    for (size_t share = 1;; size /= 2, share = 4) {
        size_t asked = share * size + GUARD;
        guard = mmap(NULL, asked, PROT_READ | PROT_WRITE, flags, -1, 0);
        if (guard != MAP_FAILED) {
            if (share > 1) munmap(guard + GUARD + size, asked - GUARD - size);
            mprotect(guard, GUARD, PROT_NONE);
            return size;
        }
        if (size <= MIB) ct_stop("cannot reserve a stack: %s", strerror(errno));
        size -= size % (2 * MIB);
    }
}

int main(int argc, char **argv) {
    pthread_attr_t attributes;
    pthread_t thread;
    ct_argc = argc;
    ct_argv = argv;
    size_t size = reserve_stack(ct_limit("CTGC_STACK_LIMIT", DEFAULT_STACK));
    snprintf(overflow_message, sizeof overflow_message,
        "error: the program needs more than its stack limit of %zu MiB\n"
        "help: the variable CTGC_STACK_LIMIT sets the limit, in MiB\n",
        size / MIB);
    int error = pthread_attr_init(&attributes);
    if (error == 0) error = pthread_attr_setstack(&attributes, guard + GUARD, size);
    if (error == 0) error = pthread_create(&thread, &attributes, run, NULL);
    if (error == 0) error = pthread_join(thread, NULL);
    ct_stop("cannot start the program's thread: %s", strerror(error));
}
