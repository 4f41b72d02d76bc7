/* The counts of a program that is built with --stats. They are kept as the machine keeps its own. */

#include "internal.h"

#if CT_COUNTS

#include <errno.h>
#include <inttypes.h>

enum { WIDTHS = 1 << 16 };

static ct_line no_line = {.file = ""};
ct_line *ct_current_line = &no_line;

/* The lines that have built a cell. */
static ct_line *lines;
static size_t line_count;
static uint64_t cells_allocated, cells_reused;
/* For each width, the released cells that no allocation has drawn on yet. */
static uint64_t released[WIDTHS];

static ct_line *counted_line(void) {
    ct_line *line = ct_current_line;
    if (line->words_allocated + line->words_reused == 0) {
        line->next = lines;
        lines = line;
        line_count++;
    }
    return line;
}

void ct_count_reused(Word fields) {
    counted_line()->words_reused += fields;
    cells_reused++;
}

void ct_count_allocated(Word fields) {
    if (fields < WIDTHS && released[fields] > 0) {
        released[fields]--;
        ct_count_reused(fields);
        return;
    }
    counted_line()->words_allocated += fields;
    cells_allocated++;
}

void ct_count_released(Word fields) {
    if (fields < WIDTHS) released[fields]++;
}

static int by_place(const void *left, const void *right) {
    const ct_line *a = left, *b = right;
    int order = strcmp(a->file, b->file);
    return order != 0 ? order : (a->line > b->line) - (a->line < b->line);
}

static void write_json_string(FILE *out, const char *text) {
    fputc('"', out);
    for (; *text != '\0'; text++) {
        unsigned char byte = (unsigned char) *text;
        bool is_plain = byte >= ' ' && byte != 0x7f && byte != '"' && byte != '\\';
        fprintf(out, is_plain ? "%c" : "\\u%04x", byte);
    }
    fputc('"', out);
}

static void write_json(FILE *out, ct_line *sorted) {
    uint64_t allocated = 0, reused = 0;
    for (size_t at = 0; at < line_count; at++) {
        allocated += sorted[at].words_allocated;
        reused += sorted[at].words_reused;
    }
    fprintf(out,
        "{\n  \"words_allocated\": %" PRIu64 ",\n  \"cells_allocated\": %" PRIu64
        ",\n  \"cells_reused\": %" PRIu64 ",\n  \"words_reused\": %" PRIu64
        ",\n  \"collections\": %" PRIuPTR ",\n  \"lines\": [",
        allocated, cells_allocated, cells_reused, reused, ct_collections());
    const char *separator = "";
    for (ct_line *line = sorted, *end = sorted + line_count; line < end; line++) {
        if (line + 1 < end && by_place(line, line + 1) == 0) {
            line[1].words_allocated += line->words_allocated;
            line[1].words_reused += line->words_reused;
            continue;
        }
        fprintf(out, "%s\n    {\"file\": ", separator);
        write_json_string(out, line->file);
        fprintf(out, ", \"line\": %" PRIu32 ", \"words_allocated\": %" PRIu64 ", \"words_reused\": %" PRIu64 "}",
            line->line, line->words_allocated, line->words_reused);
        separator = ",";
    }
    fputs("\n  ]\n}\n", out);
}

void ct_write_counts(void) {
    const char *path = getenv("CTGC_STATS");
    if (path == NULL || *path == '\0') path = ct_program.counts_file;
    ct_line *sorted = calloc(line_count + 1, sizeof *sorted);
    if (sorted == NULL) ct_stop("there is no memory for the counts");
    size_t count = 0;
    for (const ct_line *line = lines; line != NULL; line = line->next) sorted[count++] = *line;
    qsort(sorted, count, sizeof *sorted, by_place);
    fflush(stdout);
    FILE *out = path != NULL ? fopen(path, "w") : stderr;
    if (out != NULL) write_json(out, sorted);
    if (out == NULL || fflush(out) != 0) {
        ct_stop("cannot write %s: %s", path != NULL ? path : "the counts", strerror(errno));
    }
    free(sorted);
}

#else

void ct_write_counts(void) {}

#endif
