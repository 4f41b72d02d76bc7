/* The primitives on strings. Offsets count bytes of UTF-8. */

#include "internal.h"

/* A string has no length word, since users' C makes strings too. So the lengths of the last long
 * strings are kept, and a loop that asks for one again and again is not quadratic. */
Word prim_length(Word text) {
    enum { SHORT = 128 };
    static struct {
        Word text, length;
    } known[2];
    Word length = strnlen(TEXT(text), SHORT);
    if (length < SHORT) return length;
    if (known[0].text == text) return known[0].length;
    length = known[1].text == text ? known[1].length : strlen(TEXT(text));
    known[1] = known[0];
    known[0].text = text;
    return known[0].length = length;
}

static bool is_inside_char(const char *text, size_t at) {
    return (text[at] & 0xc0) == 0x80;
}

static bool is_allowed(Word code) {
    return code > 0 && code <= CT_MAX_CHAR && (code < 0xd800 || code > 0xdfff);
}

ct_pair prim_index_previous_or_stray(Word text, Word at) {
    if ((Int) at <= 0) return CT_FAILED;
    Word start = at - 1;
    bool is_stray = is_inside_char(TEXT(text), at);
    while (!is_stray && start > 0 && is_inside_char(TEXT(text), start)) start--;
    ct_results[1] = is_stray ? REPLACEMENT_CHARACTER : prim_index(text, start);
    ct_results[2] = is_stray ? prim_code_unit(text, start) : (Word) -1;
    return CT_PAIR(true, start);
}

Word prim_from_char(Word character) {
    ct_buffer buffer = {0};
    ct_add_char(&buffer, character);
    return ct_finish(&buffer);
}

static Word encode_all(Word codes, bool is_reversed) {
    char bytes[4];
    size_t length = 0;
    for (Word rest = codes; rest != NIL; rest = TAIL(rest)) length += ct_encode(HEAD(rest), bytes);
    char *text = ct_allocate_bytes(length + 1);
    text[length] = '\0';
    for (size_t done = 0; codes != NIL; codes = TAIL(codes)) {
        size_t count = ct_encode(HEAD(codes), bytes);
        memcpy(text + (is_reversed ? length - done - count : done), bytes, count);
        done += count;
    }
    return (Word) text;
}

static ct_pair encode_if_allowed(Word codes, bool is_reversed) {
    for (Word rest = codes; rest != NIL; rest = TAIL(rest)) {
        if (!is_allowed(HEAD(rest))) return CT_FAILED;
    }
    return CT_PAIR(true, encode_all(codes, is_reversed));
}

Word prim_from_chars(Word characters) {
    return encode_all(characters, false);
}

ct_pair prim_from_codes(Word codes) {
    return encode_if_allowed(codes, false);
}

ct_pair prim_from_reversed_codes(Word codes) {
    return encode_if_allowed(codes, true);
}

ct_pair prim_from_code_units(Word codes, Word verify) {
    ct_buffer buffer = {0};
    for (; codes != NIL; codes = TAIL(codes)) {
        char byte = (char) HEAD(codes);
        if (HEAD(codes) == 0 || HEAD(codes) > 0xff) return CT_FAILED;
        ct_add_bytes(&buffer, &byte, 1);
    }
    Word given = ct_finish(&buffer);
    Word valid = ct_valid_string(buffer.bytes, buffer.length);
    return CT_PAIR(verify == 0 || (ct_equal_strings(given, valid) && !strchr(TEXT(given), 0xc0)), valid);
}

Word prim_append(Word left, Word right) {
    size_t first = strlen(TEXT(left)), second = strlen(TEXT(right));
    char *text = ct_allocate_bytes(first + second + 1);
    memcpy(text, TEXT(left), first);
    memcpy(text + first, TEXT(right), second + 1);
    return (Word) text;
}

Word prim_join(Word separator, Word parts) {
    size_t gap = strlen(TEXT(separator)), length = 0;
    for (Word rest = parts; rest != NIL; rest = TAIL(rest)) length += strlen(TEXT(HEAD(rest))) + gap;
    char *text = ct_allocate_bytes(length + 1);
    char *end = text;
    *end = '\0';
    for (; parts != NIL; parts = TAIL(parts)) {
        end = stpcpy(end, TEXT(HEAD(parts)));
        if (TAIL(parts) != NIL) end = stpcpy(end, TEXT(separator));
    }
    return (Word) text;
}

Word prim_between(Word text, Word start, Word end) {
    if (start >= end || end > prim_length(text)) return (Word) "";
    return ct_valid_string(TEXT(text) + start, end - start);
}

ct_pair prim_search(Word text, Word part, Word start) {
    if (*TEXT(part) == '\0') return CT_PAIR(true, start);
    const char *found = start <= prim_length(text) ? strstr(TEXT(text) + start, TEXT(part)) : NULL;
    return CT_PAIR(found != NULL, (Word) found - text);
}

ct_pair prim_find_first_char(Word text, Word code, Word start) {
    char part[5] = {0};
    ct_encode(code, part);
    return is_allowed(code) ? prim_search(text, (Word) part, start) : CT_FAILED;
}

ct_pair prim_find_last_char(Word text, Word character) {
    char part[4];
    size_t count = ct_encode(character, part);
    for (size_t end = prim_length(text); end >= count; end--) {
        if (memcmp(TEXT(text) + end - count, part, count) == 0) return CT_PAIR(true, end - count);
    }
    return CT_FAILED;
}

Word prim_set_char(Word character, Word at, CT_UNUSED Word given_length, Word text) {
    ct_buffer buffer = {0};
    size_t length = prim_length(text);
    size_t start = at < length ? at : length;
    while (start > 0 && is_inside_char(TEXT(text), start)) start--;
    ct_add_bytes(&buffer, TEXT(text), start);
    ct_add_char(&buffer, character);
    if (start < length) ct_add_text(&buffer, TEXT(text) + start + ct_decode(TEXT(text) + start).second);
    return ct_finish(&buffer);
}

Word ct_find_string(Word text, const char *const *texts, Word count) {
    for (Word low = 0, high = count; low < high;) {
        Word middle = low + (high - low) / 2;
        int order = strcmp(TEXT(text), texts[middle]);
        if (order == 0) return middle;
        if (order < 0) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return count;
}
