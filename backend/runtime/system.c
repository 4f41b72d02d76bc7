/* The process and the file system. A negative result is the system's number for an error, negated. */

#include "internal.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static Word exit_status;
static Word started;

static Word string_of(const char *text) {
    return ct_valid_string(text, strlen(text));
}

static Word zero_or_error(int result) {
    return result == 0 ? 0 : (Word) (Int) -errno;
}

Word prim_arguments(void) {
    Word list = NIL;
    for (int at = ct_argc - 1; at > 0; at--) list = ct_cons(string_of(ct_argv[at]), list);
    return list;
}

Word prim_program_name(void) {
    return (Word) ct_program.name;
}

Word prim_get_exit_status(void) {
    return exit_status;
}

void prim_set_exit_status(Word status) {
    exit_status = status;
}

ct_pair prim_get_variable(Word name) {
    const char *value = getenv(TEXT(name));
    return CT_PAIR(value != NULL, string_of(value != NULL ? value : ""));
}

bool ct_is_set(const char *variable) {
    return getenv(variable) != NULL;
}

bool prim_set_variable(Word name, Word value) {
    return setenv(TEXT(name), TEXT(value), 1) == 0;
}

Word prim_seconds_since1970(void) {
    return (Word) time(NULL);
}

Word prim_microseconds_run(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (Word) now.tv_sec * 1000000 + (Word) now.tv_nsec / 1000 - started;
}

void ct_start_clock(void) {
    started = prim_microseconds_run();
}

Word prim_file_kind(Word path, Word follows_links) {
    struct stat status;
    int result = follows_links == 1 ? stat(TEXT(path), &status) : lstat(TEXT(path), &status);
    if (result != 0) return zero_or_error(result);
    return S_ISREG(status.st_mode) ? 0 : S_ISDIR(status.st_mode) ? 1 : S_ISLNK(status.st_mode) ? 2 : 3;
}

Word prim_error_text(Word number) {
    return string_of(strerror((int) number));
}

Word prim_unlink(Word path) {
    return unlink(TEXT(path)) == 0 ? (Word) "" : prim_error_text((Word) errno);
}

Word prim_remove(Word path) {
    return zero_or_error(remove(TEXT(path)));
}

Word prim_rename(Word from, Word to) {
    return zero_or_error(rename(TEXT(from), TEXT(to)));
}

ct_pair prim_current_folder(void) {
    char *path = getcwd(NULL, 0);
    if (path == NULL) return CT_PAIR(zero_or_error(-1), (Word) "");
    Word text = string_of(path);
    free(path);
    return CT_PAIR(0, text);
}

Word prim_make_folder(Word path) {
    return zero_or_error(mkdir(TEXT(path), 0777));
}

ct_pair prim_list_folder(Word path) {
    DIR *folder = opendir(TEXT(path));
    if (folder == NULL) return CT_PAIR(zero_or_error(-1), NIL);
    Word names = NIL;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        const char *name = entry->d_name;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0) names = ct_cons(string_of(name), names);
    }
    closedir(folder);
    return CT_PAIR(0, names);
}

Word prim_run_in_shell(Word command) {
    enum { SIGNALLED = 256 };
    ct_flush_streams();
    int status = system(TEXT(command));
    if (status == -1) return zero_or_error(status);
    return (Word) (WIFSIGNALED(status) ? SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status));
}
