/* The code of one column in one direction: its keys, and a prefix code for each context. */
#ifndef HF_FORMAT_VALUES_CODE_H
#define HF_FORMAT_VALUES_CODE_H

#include "format/container.h"
#include "format/values/keys.h"
#include "format/values/tokens.h"

/* As the file has it. */
typedef struct hf_value_code {
    hf_keying keying;
    hf_keyed usual; /* stands before every list; it has no nudge */
    unsigned common_count;
    uint64_t common[HF_COMMON_KEYS];
    /* Bit c: context c has lengths of its own. The others use those of context 0. */
    uint32_t own_contexts;
    uint8_t lengths[HF_VALUE_CONTEXTS][HF_VALUE_TOKENS];
} hf_value_code;

static inline unsigned hf_code_context(const hf_value_code *code, unsigned context) {
    return code->own_contexts >> context & 1 ? context : 0;
}

void hf_value_code_write(const hf_value_code *code, hf_buffer *bytes);

/* What one look-up tells a reader. */
typedef struct hf_token_entry {
    uint32_t length : 4; /* of its code */
    uint32_t bits : 7;   /* with its plain bits */
    uint32_t token : 11;
    uint32_t back : 3;
    uint32_t next : 7; /* the table of the next token */
} hf_token_entry;

/* Made ready to read. Starts as {0}. */
typedef struct hf_value_tables {
    hf_keying keying;
    hf_keyed usual;
    unsigned bits;           /* of the longest code */
    hf_token_entry *entries; /* by table, and then by the stream's next bits */
    uint64_t *lows;          /* of each token's range */
    int64_t usual_value;
} hf_value_tables;

/* Close them even after a failure. */
hf_status hf_value_tables_open(hf_value_tables *tables, hf_section section, hf_error *error);
void hf_value_tables_close(hf_value_tables *tables);

#endif
