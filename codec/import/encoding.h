/* Turning any text file into valid UTF-8 without NUL. */
#ifndef HF_IMPORT_ENCODING_H
#define HF_IMPORT_ENCODING_H

#include <iconv.h>

#include "import/byte_stream.h"

typedef struct hf_decoder {
    hf_byte_stream *stream;
    char name[48]; /* of the encoding */
    bool open;     /* nothing has settled the encoding yet: all bytes so far were ASCII */
    bool guessed;  /* it was not UTF-8, so the commonest code page was assumed */
    bool converting, ended;
    iconv_t converter;
    char *raw; /* raw[used .. size) is read but not decoded */
    size_t used, size;
    const char *fault; /* what is wrong with the next bytes, or NULL */
} hf_decoder;

bool hf_encoding_is_known(const char *name);

/* Whether a peeked stream starts like text, in any encoding. */
bool hf_looks_like_text(const hf_byte_stream *stream);

/* Stricter: it has a byte-order mark, or starts as UTF-8 without strange controls. */
bool hf_starts_as_text(const hf_byte_stream *stream);

/* `encoding` may be NULL. The decoder must be closed even if this fails. */
hf_status hf_decoder_open(hf_decoder *decoder, hf_byte_stream *stream, const char *encoding,
                          hf_error *error);
void hf_decoder_close(hf_decoder *decoder);

enum { HF_DECODER_CHUNK = 1 << 14, HF_DECODER_ROOM = 4 * HF_DECODER_CHUNK };

/* Gives some whole characters. Afterwards `ended` or `fault` may be set. */
hf_status hf_decode(hf_decoder *decoder, char text[HF_DECODER_ROOM], size_t *got, hf_error *error);

/* As UTF-8, in at most four bytes. Returns how many. */
static inline size_t hf_write_character(uint32_t code, char *text) {
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    unsigned more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text[0] = (char)(leads[more] | code >> 6 * more);
    for (unsigned i = 1; i <= more; i++) text[i] = (char)(0x80 | (code >> 6 * (more - i) & 0x3f));
    return more + 1;
}

#endif
