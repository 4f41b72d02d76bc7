/* UTF-8, and buffers in which strings are built. */

#include "internal.h"

#include <stdarg.h>

size_t ct_sequence_length(unsigned char first) {
    if (first < 0x80) return 1;
    if (first < 0xc2 || first > 0xf4) return 0;
    return first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
}

/* Decodes at most `count` bytes. Without a character there, it gives U+FFFD for the longest start of
 * one, or else for one byte. */
static ct_pair decode(const unsigned char *bytes, size_t count) {
    unsigned char first = bytes[0];
    if (first == 0xc0 && count > 1 && bytes[1] == 0x80) return CT_PAIR(0, 2);
    size_t length = ct_sequence_length(first);
    if (length <= 1) return CT_PAIR(length == 1 ? first : REPLACEMENT_CHARACTER, 1);
    /* These bounds leave out surrogates, codes that are too large, and needlessly long forms. */
    unsigned char least = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
    unsigned char most = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf;
    Word code = first & 0xff >> (length + 1);
    for (size_t at = 1; at < length; at++, least = 0x80, most = 0xbf) {
        if (at == count || bytes[at] < least || bytes[at] > most) {
            return CT_PAIR(REPLACEMENT_CHARACTER, at);
        }
        code = code << 6 | (bytes[at] & 0x3f);
    }
    return CT_PAIR(code, length);
}

ct_pair ct_decode(const char *text) {
    return decode((const unsigned char *) text, 4);
}

size_t ct_encode(Word code, char *bytes) {
    if (code > CT_MAX_CHAR || (code >= 0xd800 && code <= 0xdfff)) code = REPLACEMENT_CHARACTER;
    if (code > 0 && code < 0x80) {
        bytes[0] = (char) code;
        return 1;
    }
    size_t length = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t at = length - 1; at > 0; at--, code >>= 6) bytes[at] = (char) (0x80 | (code & 0x3f));
    bytes[0] = (char) (0xff00 >> length | code);
    return length;
}

/* Makes room for `count` more bytes and a null byte. */
static char *reserve(ct_buffer *buffer, size_t count) {
    if (count >= buffer->room - buffer->length) {
        size_t needed = buffer->length + count + 1;
        size_t room = buffer->room == 0 ? (needed + 15) / 16 * 16 : 2 * needed;
        char *bytes = ct_allocate_bytes(room);
        if (buffer->length > 0) memcpy(bytes, buffer->bytes, buffer->length);
        buffer->bytes = bytes;
        buffer->room = room;
    }
    return buffer->bytes + buffer->length;
}

void ct_add_bytes(ct_buffer *buffer, const char *bytes, size_t count) {
    memcpy(reserve(buffer, count), bytes, count);
    buffer->length += count;
}

void ct_add_text(ct_buffer *buffer, const char *text) {
    ct_add_bytes(buffer, text, strlen(text));
}

void ct_add_char(ct_buffer *buffer, Word character) {
    char bytes[4];
    ct_add_bytes(buffer, bytes, ct_encode(character, bytes));
}

void ct_add_format(ct_buffer *buffer, const char *format, ...) {
    char small[64];
    va_list arguments;
    va_start(arguments, format);
    int count = vsnprintf(small, sizeof small, format, arguments);
    va_end(arguments);
    if (count < 0) ct_stop("a conversion gives too long a text");
    if ((size_t) count < sizeof small) {
        ct_add_bytes(buffer, small, (size_t) count);
        return;
    }
    va_start(arguments, format);
    vsnprintf(reserve(buffer, (size_t) count), (size_t) count + 1, format, arguments);
    va_end(arguments);
    buffer->length += (size_t) count;
}

void ct_add_quoted(ct_buffer *buffer, char quote, const char *text, const char *escaped) {
    ct_add_char(buffer, (Word) quote);
    while (*text != '\0') {
        ct_pair next = ct_decode(text);
        Word code = next.first;
        text += next.second;
        if (code >= '\a' && code <= '\r') {
            ct_add_format(buffer, "\\%c", "abtnvfr"[code - '\a']);
        } else if (code == 0x1b) {
            ct_add_text(buffer, "\\e");
        } else if (code < ' ' || (code >= 0x7f && code <= 0x9f)) {
            ct_add_format(buffer, "\\%03o\\", (unsigned) code);
        } else {
            if (code == '\\' || (code < 0x80 && strchr(escaped, (int) code))) ct_add_char(buffer, '\\');
            ct_add_char(buffer, code);
        }
    }
    ct_add_char(buffer, (Word) quote);
}

Word ct_finish(ct_buffer *buffer) {
    *reserve(buffer, 0) = '\0';
    return (Word) buffer->bytes;
}

Word ct_valid_string(const char *bytes, size_t count) {
    const unsigned char *unread = (const unsigned char *) bytes;
    ct_buffer buffer = {0};
    size_t plain = 0;
    while (plain < count && unread[plain] > 0 && unread[plain] < 0x80) plain++;
    reserve(&buffer, count);
    ct_add_bytes(&buffer, bytes, plain);
    for (size_t at = plain; at < count;) {
        ct_pair next = decode(unread + at, count - at);
        ct_add_char(&buffer, next.first);
        at += next.second;
    }
    return ct_finish(&buffer);
}
