/* The symbols that coded names are made of, and their prefix code. See docs/format-ids.md.
 *
 * A name is a cut, which keeps the start of the name before it, and then bytes and holes:
 *
 *     user:3f29c1.png
 *     user:3fb07e.png    = [keep 7, raise by 48] [hole] [hole] [hole] [.] [p] [n] [g]
 *
 * A hole is a hex digit, whose four bits follow the symbol's code. A symbol is one of these atoms,
 * or two earlier symbols in a row, so the whole of that line may be one. */
#ifndef HF_FORMAT_SYMBOLS_H
#define HF_FORMAT_SYMBOLS_H

#include "coder/prefix.h"
#include "hyperfast.h"

enum {
    HF_MAX_SYMBOLS = 4096,
    HF_MAX_SYMBOL_ATOMS = 255,
    HF_MAX_TABLE_ATOMS = 61440, /* in all symbols together */
    HF_CODE_LENGTH_BITS = 4,
    HF_ATOM_KIND_BITS = 3,
    HF_AMOUNT_BITS = 13, /* enough for any length of a name */
    HF_CHUNK = 16,       /* text is written in chunks of this size, whatever its length */
};

typedef enum hf_atom_kind {
    HF_ATOM_BYTE,
    HF_ATOM_LOWER_HOLE,
    HF_ATOM_UPPER_HOLE,
    HF_ATOM_OPEN_CUT, /* how much it keeps follows the code */
    HF_ATOM_CUT,
    HF_ATOM_RAISE, /* a cut that also keeps the next byte, and adds to it */
} hf_atom_kind;

static inline bool hf_atom_has_amount(unsigned kind) {
    return kind >= HF_ATOM_CUT;
}

static inline bool hf_atom_has_byte(unsigned kind) {
    return kind == HF_ATOM_BYTE || kind == HF_ATOM_RAISE;
}

/* A symbol as the table has it. */
typedef struct hf_rule {
    bool pair, cuts; /* `cuts`: its first atom is a cut, as no other may be */
    uint8_t kind, byte;
    uint16_t amount, left, right;
    uint8_t atoms;
    uint8_t code_length; /* 0 for one that is only a part of others */
} hf_rule;

/* Gives each rule its code, with the first bit lowest. False unless the code is complete. */
bool hf_assign_codes(const hf_rule *rules, unsigned count, uint16_t *codes);

/* Some holes, and the bytes after them. */
typedef struct hf_piece {
    char text[HF_CHUNK]; /* zeros follow the bytes */
    uint8_t holes, length;
    uint8_t letters; /* what a digit above 9 adds to '0' beside itself */
} hf_piece;

/* A symbol made ready to apply without a branch, which is the same work whether it cuts or not. */
typedef struct hf_symbol {
    char text[HF_CHUNK]; /* the bytes before any piece, and at least one zero */
    uint16_t keep;       /* at most HF_MAX_NAME, which is all */
    bool open;           /* its cut is */
    uint8_t cuts;        /* 1 if it starts a name */
    uint8_t raises;      /* all ones if text[0] is added to the byte that it replaces */
    uint8_t length;      /* of `text` */
    bool rare;           /* it has pieces or an open cut */
    uint8_t piece_count;
    uint8_t piece_length, piece_holes; /* in all of them */
    uint32_t first_piece;
} hf_symbol;

typedef struct hf_symbols {
    /* By the stream's next bits: a symbol above its code's length. */
    uint16_t *table;
    uint32_t mask;
    hf_symbol *symbols;
    hf_piece *pieces;
} hf_symbols;

/* Reads a table of `count` symbols from the start of `bytes`, and takes it off `size`. 8 readable
 * bytes follow them. Close it even after a failure. */
hf_status hf_symbols_open(hf_symbols *symbols, unsigned count, unsigned amount_bits,
                          const uint8_t *bytes, size_t *size, hf_error *error);
void hf_symbols_close(hf_symbols *symbols);

/* Sets the lengths of a short code for the two or more rules whose count is not 0. False without
 * memory. */
bool hf_choose_code_lengths(hf_rule *rules, const uint32_t *counts, unsigned count);

/* Returns the width that it gave the amounts. */
unsigned hf_symbols_write(const hf_rule *rules, unsigned count, hf_bit_buffer *bits);

#endif
