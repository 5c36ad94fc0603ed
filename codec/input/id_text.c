#include "input/id_text.h"

#include "common/bits.h"

bool hf_decimal_parse(const char *text, size_t length, uint64_t *value) {
    if (!length || length > HF_MAX_DIGITS || (text[0] == '0' && length > 1)) return false;
    uint64_t sum = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned digit = (unsigned char)text[i] - (unsigned)'0';
        if (digit > 9 || __builtin_mul_overflow(sum, 10, &sum) ||
            __builtin_add_overflow(sum, digit, &sum))
            return false;
    }
    *value = sum;
    return true;
}

size_t hf_decimal_write(uint64_t value, char *text) {
    size_t length = 1;
    for (uint64_t power = 10; length < HF_MAX_DIGITS && value >= power; power *= 10) length++;
    for (size_t i = length; i--; value /= 10) text[i] = (char)('0' + value % 10);
    return length;
}

/* The length of the character beyond ASCII that `bytes` starts with, or 0. */
static size_t wide_character(const uint8_t *bytes, size_t left) {
    uint8_t lead = bytes[0];
    size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc2 || lead > 0xf4 || length > left) return 0;
    /* The second byte's range rules out overlong forms, surrogates and values above U+10FFFF. */
    uint8_t least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    uint8_t most = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    if (bytes[1] < least || bytes[1] > most) return 0;
    for (size_t i = 2; i < length; i++)
        if ((bytes[i] & 0xc0) != 0x80) return 0;
    return length;
}

static bool is_plain_ascii(uint64_t word) {
    return !((word | (word - 0x0101010101010101u)) & 0x8080808080808080u);
}

size_t hf_utf8_span(const char *text, size_t length) {
    const uint8_t *bytes = (const uint8_t *)text;
    size_t done = 0;
    for (;;) {
        while (length - done >= 8 && is_plain_ascii(hf_load64(bytes + done))) done += 8;
        if (done == length || !bytes[done]) return done;
        size_t step = bytes[done] < 0x80 ? 1 : wide_character(bytes + done, length - done);
        if (!step) return done;
        done += step;
    }
}

int hf_name_order(const char *a, size_t a_length, const char *b, size_t b_length) {
    int order = memcmp(a, b, hf_min(a_length, b_length));
    return order ? order : (a_length > b_length) - (a_length < b_length);
}
