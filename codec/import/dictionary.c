#include "import/dictionary.h"

#include <ctype.h>
#include <stdlib.h>

#include "source/id_text.h"

/* One byte too many marks it as too long. */
typedef struct string {
    size_t length;
    char text[HF_MAX_NAME + 4];
} string;

static void skip(hf_word *rest, size_t count) {
    *rest = (hf_word){rest->text + count, rest->length - count};
}

static bool take_sign(hf_word *rest, const char *sign) {
    *rest = hf_word_trim(*rest);
    return hf_word_drop(rest, sign);
}

/* What follows a backslash. 0 if it stands for no character. */
static uint32_t take_escape(hf_word *rest) {
    static const char letters[] = "\\'\"/nrt", meanings[] = "\\'\"/\n\r\t";
    if (!rest->length) return 0;
    char letter = *rest->text, digits[9] = "";
    skip(rest, 1);
    const char *known = strchr(letters, letter);
    if (known) return (uint32_t)meanings[known - letters];
    size_t count = letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
    if (count > rest->length) return 0;
    for (size_t i = 0; i < count; i++)
        if (!isxdigit((uint8_t)(digits[i] = rest->text[i]))) return 0;
    skip(rest, count);
    unsigned long code = strtoul(digits, NULL, 16);
    return code <= 0x10ffff ? (uint32_t)code : 0;
}

static bool at_string(hf_word *rest) {
    *rest = hf_word_trim(*rest);
    return hf_word_starts(*rest, "'") || hf_word_starts(*rest, "\"");
}

static bool take_string(hf_word *rest, string *room, hf_word *found) {
    char quote = *rest->text;
    room->length = 0;
    for (skip(rest, 1); rest->length;) {
        char byte = *rest->text;
        skip(rest, 1);
        *found = (hf_word){room->text, room->length};
        if (byte == quote) return true;
        uint32_t code = byte == '\\' ? take_escape(rest) : 0;
        if (byte == '\\' && !code) return false;
        if (room->length > HF_MAX_NAME) continue;
        if (code)
            room->length += hf_write_character(code, room->text + room->length);
        else
            room->text[room->length++] = byte;
    }
    return false;
}

/* Anything but a string stays as it is written, up to the comma or brace that ends it. */
static bool take_expression(hf_word *rest, string *room, hf_word *found) {
    const char *start = rest->text;
    for (size_t depth = 0; rest->length && (depth || !strchr(",}", *rest->text));) {
        char byte = *rest->text;
        depth += strchr("([{", byte) != NULL;
        depth -= depth && strchr(")]}", byte);
        if (byte != '\'' && byte != '"')
            skip(rest, 1);
        else if (!take_string(rest, room, found))
            return false;
    }
    *found = hf_word_trim(hf_word_between(start, rest->text));
    if (hf_word_in(*found, "None null")) found->length = 0;
    return true;
}

/* NumPy's numbers come as np.float64(0.5). */
static bool take_value(hf_word *rest, string *room, hf_word *found) {
    if (at_string(rest)) return take_string(rest, room, found);
    if (!take_expression(rest, room, found)) return false;
    const char *open = memchr(found->text, '(', found->length), *end = found->text + found->length;
    if (!open || !hf_word_starts(*found, "np.") || end[-1] != ')') return true;
    hf_word inside = *found = hf_word_between(open + 1, end - 1);
    return !at_string(&inside) || take_string(&inside, room, found);
}

hf_status hf_read_dictionary(hf_extras *extras, hf_word text) {
    hf_word rest = text, key, value;
    string rooms[2];
    bool fine = take_sign(&rest, "{");
    for (bool more = fine && at_string(&rest); more; more = fine && take_sign(&rest, ",")) {
        fine = at_string(&rest) && take_string(&rest, &rooms[0], &key) && take_sign(&rest, ":") &&
               take_value(&rest, &rooms[1], &value);
        if (fine) HF_TRY(hf_put_attribute(extras, key, value));
    }
    if (!text.length || (fine && hf_word_in(hf_word_trim(rest), "}"))) return HF_OK;
    extras->others = true;
    if (!extras->wanted->count) return HF_OK;
    return HF_MALFORMED(
        extras->text, "'%s' is no dictionary like {'weight': 3}: the line is cut off or malformed",
        hf_show(text).text);
}
