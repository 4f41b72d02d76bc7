/* Numbers to text, and back. */

#include "internal.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>

Word ct_reverse_bits(Word bits) {
    Word reversed = 0;
    for (int count = 0; count < 64; count++, bits >>= 1) reversed = reversed << 1 | (bits & 1);
    return reversed;
}

static Word digits(Word magnitude, Word base, bool is_negative) {
    char bytes[66];
    char *start = bytes + sizeof bytes;
    do {
        *--start = "0123456789abcdefghijklmnopqrstuvwxyz"[magnitude % base];
        magnitude /= base;
    } while (magnitude > 0);
    if (is_negative) *--start = '-';
    return ct_valid_string(start, (size_t) (bytes + sizeof bytes - start));
}

Word prim_int_to_string(Word value) {
    return (Int) value < 0 ? digits(0 - value, 10, true) : digits(value, 10, false);
}

Word prim_digits(Word bits, Word base) {
    return digits(bits, (Int) base < 2 ? 2 : base > 36 ? 36 : base, false);
}

Word prim_single_bits_string(Word x) {
    float single = (float) ct_float(x);
    int32_t bits;
    memcpy(&bits, &single, sizeof bits);
    return prim_int_to_string((Word) (Int) bits);
}

Word prim_double_bits_string(Word x) {
    return prim_int_to_string(x);
}

/* Decimal notation and the names of infinity and NaN, without the other forms that strtod takes. */
ct_pair prim_parse_float(Word word) {
    const char *text = TEXT(word);
    char *end;
    if (isspace((unsigned char) *text) || strpbrk(text, "xX(") != NULL) return CT_FAILED;
    double value = strtod(text, &end);
    return CT_PAIR(end != text && *end == '\0', ct_float_bits(value));
}

/* What Mercury prints: the fewest digits, from 15 on, that read back as the same number, and with
 * ".0" added if it would look like an integer. */
Word prim_shortest_float(Word bits) {
    double value = ct_float(bits);
    char text[40];
    if (isnan(value)) return (Word) "nan";
    if (isinf(value)) return (Word) (value > 0 ? "infinity" : "-infinity");
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(text, sizeof text, "%.*g", precision, value);
        if (strtod(text, NULL) == value) break;
    }
    return prim_append((Word) text, (Word) (strpbrk(text, ".e") == NULL ? ".0" : ""));
}

Word prim_printf_float(Word bits, Word letter, Word precision, Word is_alternate) {
    char format[8];
    ct_buffer buffer = {0};
    if (isnan(ct_float(bits))) return (Word) "nan";
    snprintf(format, sizeof format, "%%%s.*%c", is_alternate ? "#" : "",
        letter == 'e' || letter == 'f' ? (int) letter : 'g');
    ct_add_format(&buffer, format, precision > INT_MAX ? INT_MAX : (int) precision, ct_float(bits));
    return ct_finish(&buffer);
}

/* Reads digits, and stops counting where printf would refuse the number. */
static int read_size(const char **text) {
    long long size = 0;
    for (; isdigit((unsigned char) **text); ++*text) {
        size = size * 10 + (**text - '0');
        if (size > INT_MAX) size = INT_MAX;
    }
    return (int) size;
}

/* The width and the precision of a string count characters. A negative precision is none. */
static void add_padded(ct_buffer *buffer, const char *text, bool is_left, int width, int precision) {
    size_t length = 0;
    int count = 0;
    for (; text[length] != '\0' && count != precision; count++) length += ct_decode(text + length).second;
    int gap = width > count ? width - count : 0;
    ct_add_format(buffer, "%*s", is_left ? 0 : gap, "");
    ct_add_bytes(buffer, text, length);
    ct_add_format(buffer, "%*s", is_left ? gap : 0, "");
}

/* One conversion of C's printf, such as "%-8.3f". Its letter says what the value is. The format is
 * taken apart and made anew, so no text of the program's reaches printf. */
Word prim_sprintf(Word format, Word value) {
    const char *unread = TEXT(format);
    size_t length = strlen(unread);
    int letter = length > 0 ? unread[length - 1] : 'd';
    if (strcmp(unread, "%d") == 0) return prim_int_to_string(value);
    unread += *unread == '%';
    size_t flag_count = strspn(unread, "#0+- ");
    char own[16] = "%";
    for (const char *flag = "#0+- "; *flag != '\0'; flag++) {
        if (memchr(unread, *flag, flag_count) != NULL) own[strlen(own)] = *flag;
    }
    unread += flag_count;
    int width = read_size(&unread), precision = -1;
    if (*unread == '.' && *++unread != '-') precision = read_size(&unread);

    ct_buffer buffer = {0};
    size_t end = strlen(own);
    if (letter == 's') {
        add_padded(&buffer, TEXT(value), strchr(own, '-') != NULL, width, precision);
    } else if (strchr("eEfFgG", letter) != NULL) {
        snprintf(own + end, sizeof own - end, "*.*%c", letter);
        ct_add_format(&buffer, own, width, precision, ct_float(value));
    } else if (letter == 'p') {
        ct_add_format(&buffer, "0x%llx", (unsigned long long) value);
        Word address = ct_finish(&buffer);
        buffer = (ct_buffer){0};
        add_padded(&buffer, TEXT(address), strchr(own, '-') != NULL, width, -1);
    } else {
        snprintf(own + end, sizeof own - end, "*.*ll%c", strchr("dioxX", letter) ? letter : 'u');
        ct_add_format(&buffer, own, width, precision, (long long) value);
    }
    return ct_finish(&buffer);
}
