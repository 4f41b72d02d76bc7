/* Streams, by handle. They rest on stdio, so what users' C prints comes out in order. */

#include "internal.h"

#include <errno.h>
#include <sys/stat.h>

enum { INPUT, OUTPUT, ERROR, SLOTS = 4, CLOSED_PIPE = 141 };

typedef struct {
    /* Null once the stream is closed. */
    FILE *file;
    Word name, line;
    bool is_for_reading;
    /* The bytes that were put back, with the next to be read last. */
    ct_buffer put_back;
} stream;

static stream **streams;
static size_t count, room;

/* The handles of the current input and output streams: for text, and then for bytes. */
static Word current[SLOTS] = {INPUT, OUTPUT, INPUT, OUTPUT};

static Word add(FILE *file, Word name, bool is_for_reading) {
    if (count == room) {
        stream **grown = ct_allocate_zeroed(room = 2 * room + 8);
        for (size_t at = 0; at < count; at++) grown[at] = streams[at];
        streams = grown;
    }
    stream *added = ct_allocate_zeroed(sizeof *added / sizeof(Word));
    *added = (stream){.file = file, .name = name, .line = 1, .is_for_reading = is_for_reading};
    streams[count] = added;
    return count++;
}

void ct_start_streams(void) {
    add(stdin, (Word) "<standard input>", true);
    add(stdout, (Word) "<standard output>", false);
    add(stderr, (Word) "<standard error>", false);
}

static stream *find(Word handle) {
    if (handle >= count) ct_stop("there is no such stream");
    return streams[handle];
}

static void check(bool is_done, const char *action, const stream *own) {
    if (is_done) return;
    if (errno == EPIPE) _Exit(CLOSED_PIPE);
    ct_stop("cannot %s %s: %s", action, TEXT(own->name), strerror(errno));
}

/* What goes to standard error comes after all that has gone to standard output. */
static stream *writer(Word handle) {
    stream *own = find(handle);
    if (own->file == NULL || own->is_for_reading) {
        ct_stop("cannot write to %s: it is not open for writing", TEXT(own->name));
    }
    if (handle == ERROR) prim_flush(OUTPUT);
    return own;
}

/* A prompt is shown before the program waits for its reply. */
static bool has_unflushed_output;

static stream *reader(Word handle) {
    stream *own = find(handle);
    if (own->file == NULL || !own->is_for_reading) {
        ct_stop("cannot read %s: it is not open for reading", TEXT(own->name));
    }
    if (handle == INPUT && has_unflushed_output) prim_flush(OUTPUT);
    return own;
}

void prim_flush(Word handle) {
    stream *own = find(handle);
    if (handle == OUTPUT) has_unflushed_output = false;
    if (own->file != NULL && !own->is_for_reading) check(fflush(own->file) == 0, "write to", own);
}

void ct_flush_streams(void) {
    for (Word handle = 0; handle < count; handle++) prim_flush(handle);
}

/* Takes a mode as fopen does, or "x" for a file that must be new. */
Word prim_open(Word path, Word mode) {
    char kind = *TEXT(mode);
    struct stat status;
    FILE *file = fopen(TEXT(path), kind == 'r' ? "r" : kind == 'a' ? "a" : kind == 'x' ? "wx" : "w");
    if (file == NULL) return (Word) (Int) -errno;
    if (fstat(fileno(file), &status) == 0 && S_ISDIR(status.st_mode)) {
        fclose(file);
        return (Word) (Int) -EISDIR;
    }
    return add(file, path, kind == 'r');
}

ct_pair prim_handle_open(Word path, Word mode) {
    Word handle = prim_open(path, mode);
    return (Int) handle < 0 ? CT_PAIR((Word) -1, prim_error_text(0 - handle)) : CT_PAIR(handle, (Word) "");
}

void prim_close(Word handle) {
    stream *own = find(handle);
    prim_flush(handle);
    if (own->file != NULL && handle > ERROR) fclose(own->file);
    own->file = NULL;
}

static void put(stream *own, const char *bytes, size_t length) {
    has_unflushed_output |= own->file == stdout;
    check(length == 1 ? putc_unlocked(*bytes, own->file) != EOF : fwrite(bytes, 1, length, own->file) == length,
        "write to", own);
}

void prim_write(Word handle, Word word) {
    stream *own = writer(handle);
    const char *text = TEXT(word);
    for (const char *end = text;; end++) {
        own->line += *end == '\n';
        bool is_null_character = end[0] == '\xc0' && end[1] == '\x80';
        if (*end != '\0' && !is_null_character) continue;
        put(own, text, (size_t) (end - text));
        if (!is_null_character) return;
        put(own, "", 1);
        text = ++end + 1;
    }
}

void prim_write_byte(Word handle, Word value) {
    char byte = (char) value;
    put(writer(handle), &byte, 1);
}

static int next_byte(stream *own) {
    if (own->put_back.length > 0) return (unsigned char) own->put_back.bytes[--own->put_back.length];
    int byte = getc_unlocked(own->file);
    if (byte == EOF) {
        check(!ferror(own->file), "read", own);
        clearerr(own->file);
    }
    return byte;
}

static void unread(stream *own, Word value) {
    char byte = (char) value;
    ct_add_bytes(&own->put_back, &byte, 1);
}

/* Bytes that do not make a character give U+FFFD. */
static Int next_char(stream *own) {
    int byte = next_byte(own);
    own->line += byte == '\n';
    if (byte < 0x80) return byte;
    char bytes[5] = {(char) byte};
    size_t length = ct_sequence_length((unsigned char) byte);
    for (size_t at = 1; at < length && (byte = next_byte(own)) != EOF; at++) {
        if ((byte & 0xc0) != 0x80) {
            unread(own, (Word) byte);
            break;
        }
        bytes[at] = (char) byte;
        if (ct_decode(bytes).second <= at) break;
    }
    return (Int) ct_decode(bytes).first;
}

Word prim_read_byte(Word handle) {
    return (Word) (Int) next_byte(reader(handle));
}

Word prim_read_char(Word handle) {
    return (Word) next_char(reader(handle));
}

/* Reads up to and including `last`, or to the end. */
static Word read_until(stream *own, Int last) {
    ct_buffer text = {0};
    for (Int next; (next = next_char(own)) != EOF;) {
        ct_add_char(&text, (Word) next);
        if (next == last) break;
    }
    return ct_finish(&text);
}

Word prim_read_line(Word handle) {
    return read_until(reader(handle), '\n');
}

Word prim_read_rest(Word handle) {
    return read_until(reader(handle), EOF);
}

void prim_put_back_byte(Word handle, Word byte) {
    unread(find(handle), byte);
}

void prim_put_back(Word handle, Word character) {
    stream *own = find(handle);
    char bytes[4] = {0};
    own->line -= character == '\n';
    for (size_t left = character == 0 ? 1 : ct_encode(character, bytes); left > 0; left--) {
        unread(own, (Word) bytes[left - 1]);
    }
}

Word prim_get_line(Word handle) {
    return find(handle)->line;
}

void prim_set_line(Word handle, Word line) {
    find(handle)->line = line;
}

Word prim_stream_name(Word handle) {
    return find(handle)->name;
}

Word prim_offset(Word handle) {
    stream *own = find(handle);
    if (own->file == NULL) return (Word) (Int) -EINVAL;
    off_t offset = ftello(own->file);
    if (offset < 0) return (Word) (Int) -errno;
    return (Word) offset > own->put_back.length ? (Word) offset - own->put_back.length : 0;
}

/* Moves from the start (0), the current place (1) or the end (2), and forgets what was put back. */
Word prim_seek(Word handle, Word whence, Word offset) {
    stream *own = find(handle);
    Word now = prim_offset(handle);
    if ((Int) now < 0) return now;
    if (fseeko(own->file, (off_t) (whence == 1 ? now + offset : offset), whence > 1 ? SEEK_END : SEEK_SET)) {
        return (Word) (Int) -errno;
    }
    own->put_back.length = 0;
    return prim_offset(handle);
}

Word prim_get_current(Word slot) {
    return current[slot % SLOTS];
}

void prim_set_current(Word slot, Word handle) {
    current[slot % SLOTS] = handle;
}
